//! Unification, with an explicit stack.

use crate::heap::{EXPOSED, Heap, Kind, PATH_ONLY, PATTERN};
use crate::{Attribute, Cell};

/// Two values that cannot be one.
#[derive(Debug)]
pub(crate) struct Clash;

impl Heap {
    /// Makes two cells one. Looking into a mark is recorded and passed over, since a clash elsewhere settles the
    /// matter without a miss.
    pub fn unify(&mut self, a: Cell, b: Cell) -> Result<(), Clash> {
        self.pending.push((a, b));
        self.drain()
    }

    /// Unifies every pending pair.
    pub fn drain(&mut self) -> Result<(), Clash> {
        while let Some((a, b)) = self.pending.pop() {
            if let Err(clash) = self.join(a, b) {
                self.pending.clear();
                return Err(clash);
            }
        }
        Ok(())
    }

    fn join(&mut self, a: Cell, b: Cell) -> Result<(), Clash> {
        let (a, b) = (self.find_and_shorten(a), self.find_and_shorten(b));
        match (a.as_node(), b.as_node()) {
            (Some(x), Some(y)) if x == y => Ok(()),
            // The older node survives, so that the order of nodes is the order of words.
            (Some(x), Some(y)) => self.join_nodes(x.min(y), x.max(y)),
            (Some(x), None) if self.is_variable(a) => self.bind(x, b),
            (None, Some(y)) if self.is_variable(b) => self.bind(y, a),
            _ if a.as_mark().is_some() || b.as_mark().is_some() => {
                self.touched.extend(a.as_mark().into_iter().chain(b.as_mark()));
                Ok(())
            }
            _ => match (a.as_atom(), b.as_atom()) {
                (Some(x), Some(y)) if x.class() == y.class() => Ok(()),
                _ => Err(Clash),
            },
        }
    }

    fn bind(&mut self, variable: usize, value: Cell) -> Result<(), Clash> {
        self.nodes[variable].forward = value;
        self.changes += 1;
        Ok(())
    }

    fn join_nodes(&mut self, kept: usize, lost: usize) -> Result<(), Clash> {
        let (old, new) = (self.nodes[kept], self.nodes[lost]);
        match (old.kind, new.kind) {
            (_, Kind::Variable) => {}
            (Kind::Variable, kind) => {
                let node = &mut self.nodes[kept];
                (node.kind, node.start, node.len) = (kind, new.start, new.len);
            }
            (Kind::Structure, Kind::Structure) => self.join_arcs(kept, lost),
            (Kind::List, Kind::List) if old.len == new.len => self.join_arcs(kept, lost),
            (Kind::Term, Kind::Term) => {
                self.comparisons.push((kept, lost));
                return Ok(());
            }
            _ => return Err(Clash),
        }
        let (both, either) = (old.flags & new.flags, old.flags | new.flags);
        self.nodes[kept].flags =
            either & EXPOSED | if both & PATH_ONLY == 0 { 0 } else { either & (PATH_ONLY | PATTERN) };
        self.take_members(kept, lost);
        self.bind(lost, Cell::node(kept))
    }

    fn join_arcs(&mut self, kept: usize, lost: usize) {
        let (mut left, mut right) = (self.nodes[kept].arcs(), self.nodes[lost].arcs());
        if right.is_empty() {
            return;
        }
        let start = self.arcs.len();
        while !left.is_empty() && !right.is_empty() {
            let (a, b) = (self.arcs[left.start], self.arcs[right.start]);
            self.arcs.push(if a.0 <= b.0 { a } else { b });
            if a.0 == b.0 && (a.1 != b.1 || a.1.as_mark().is_some()) {
                self.pending.push((a.1, b.1));
            }
            left.start += usize::from(a.0 <= b.0);
            right.start += usize::from(a.0 >= b.0);
        }
        self.arcs.extend_from_within(left);
        self.arcs.extend_from_within(right);
        self.set_arcs(kept, start);
    }

    /// Gives `node` the arcs from `start` to the end of the arena.
    #[inline]
    pub fn set_arcs(&mut self, node: usize, start: usize) {
        let len = (self.arcs.len() - start) as u32;
        (self.nodes[node].start, self.nodes[node].len) = (start as u32, len);
    }

    /// Makes `cell` a structure. Gives no node if it is a mark.
    #[inline]
    pub fn structure(&mut self, cell: Cell) -> Result<Option<usize>, Clash> {
        let cell = self.find_and_shorten(cell);
        if let Some(slot) = cell.as_mark() {
            self.touched.push(slot);
            return Ok(None);
        }
        let node = cell.as_node().ok_or(Clash)?;
        match self.nodes[node].kind {
            Kind::Structure => {}
            Kind::Variable => {
                self.nodes[node].kind = Kind::Structure;
                self.changes += 1;
            }
            Kind::List | Kind::Form | Kind::Term => return Err(Clash),
        }
        Ok(Some(node))
    }

    /// The value of an attribute of a structure, which is a new path-only variable if it has none.
    pub fn step(&mut self, node: usize, attribute: Attribute) -> Cell {
        let arcs = self.nodes[node].arcs();
        match self.arcs[arcs.clone()].binary_search_by_key(&attribute, |arc| arc.0) {
            Ok(at) => self.arcs[arcs.start + at].1,
            Err(at) => {
                let (value, start) = (self.add(Kind::Variable, PATH_ONLY), self.arcs.len());
                self.arcs.extend_from_within(arcs);
                self.arcs.insert(start + at, (attribute, value));
                self.set_arcs(node, start);
                self.changes += 1;
                value
            }
        }
    }
}
