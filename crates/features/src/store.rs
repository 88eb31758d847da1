//! Interned values, and their form as words.
//!
//! A value is written as the number of its roots, the roots, the number of its nodes, each node, and then any tasks
//! and claims. A node is a header, its arcs, and for a set the number of its members and the members. Nodes are
//! numbered breadth first and arcs are sorted, so equal graphs are written alike.

use crate::heap::Kind;
use crate::run::Frame;
use crate::task::Task;
use crate::{Attribute, Cell, Claim, Sequences, index_type};

index_type! {
    /// An interned value. Two values of one machine are equal exactly when their numbers are.
    pub struct Value
}

impl Value {
    /// The value with no roots, which says nothing.
    pub const EMPTY: Self = Self(0);
}

const KINDS: [Kind; 6] = [Kind::Variable, Kind::Structure, Kind::List, Kind::Form, Kind::Term, Kind::Stub];
const IS_SET: u32 = 1 << 9;

#[inline]
pub(crate) fn header(kind: Kind, flags: u8, is_set: bool, arcs: usize) -> u32 {
    kind as u32 | u32::from(flags) << 3 | if is_set { IS_SET } else { 0 } | (arcs as u32) << 10
}

#[derive(Debug)]
pub(crate) struct Store(Sequences<u32>);

impl Default for Store {
    fn default() -> Self {
        let mut values = Sequences::default();
        values.intern(&[0, 0]);
        Self(values)
    }
}

impl Store {
    /// The value written as `words`, and whether it is new.
    pub fn intern(&mut self, words: &[u32]) -> (Value, bool) {
        let (id, new) = self.0.intern(words);
        (Value(id), new)
    }

    pub fn count(&self) -> usize {
        self.0.count()
    }

    /// Copies a value into a frame and gives its roots. Each copy has nodes of its own, so equal is not shared.
    pub fn load<'a>(&'a self, value: Value, frame: &mut Frame) -> impl Iterator<Item = Cell> + use<'a> {
        let words = self.0.get(value.0);
        let (roots, rest) = words[1..].split_at(words[0] as usize);
        let (heap, mut words) = (&mut frame.heap, &rest[1..]);
        let base = heap.nodes.len();
        for node in base..base + rest[0] as usize {
            let (header, start) = (words[0], heap.arcs.len());
            let (arcs, after) = words[1..].split_at(2 * (header >> 10) as usize);
            heap.arcs.extend(arcs.chunks_exact(2).map(|arc| (Attribute(arc[0]), Cell(arc[1]).moved(base))));
            heap.add_with_arcs(KINDS[(header & 7) as usize], (header >> 3 & 63) as u8, start);
            words = after;
            if header & IS_SET != 0 {
                let (members, after) = words[1..].split_at(words[0] as usize);
                members.iter().for_each(|&member| heap.add_member(node, Cell(member).moved(base)));
                words = after;
            }
        }
        if !words.is_empty() {
            let tasks = words[0];
            words = &words[1..];
            frame.tasks.extend((0..tasks).map(|_| Task::read(&mut words, base)));
            frame.claims.push(Claim::read(&mut words, base));
        }
        roots.iter().map(move |&root| Cell(root).moved(base))
    }
}
