//! Cuts a heap down to its live part, and writes that as a value.

use hashbrown::HashSet;

use crate::heap::{EXPOSED, Heap, Kind, PATH_ONLY};
use crate::live::{Liveness, Slot};
use crate::store::header;
use crate::{Attribute, Cell, Claim, Vocabulary};

/// What can still happen to a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It is in the value, and later functions can add to it.
    Kept,
    /// It is behind a mark, and stays as it is unless there is a miss.
    Frozen,
    /// Nothing above can reach it.
    Final,
}

#[derive(Clone, Copy, Debug)]
struct Note {
    fate: Fate,
    /// The first slot at which it was reached, if the value is cut at all.
    slot: Option<Slot>,
    /// How many arcs, roots and claims of the value refer to it.
    uses: u32,
    /// Its number in the value.
    number: u32,
}

const UNNUMBERED: u32 = u32::MAX;

/// Scratch space for cuts.
#[derive(Debug, Default)]
pub(crate) struct Cut {
    notes: Vec<Note>,
    queue: Vec<(usize, Option<Slot>)>,
    revisited: HashSet<(usize, Slot)>,
    order: Vec<usize>,
    members: Vec<u32>,
    pub words: Vec<u32>,
}

impl Cut {
    #[inline]
    pub fn fate(&self, node: usize) -> Fate {
        self.notes[node].fate
    }

    /// Decides each node's fate. A node is kept if any live path reaches it. Gives the work done.
    pub fn survey(
        &mut self,
        heap: &Heap,
        roots: &[Cell],
        slot: Option<Slot>,
        live: &mut Liveness,
        vocabulary: &Vocabulary,
    ) -> usize {
        self.notes.clear();
        self.notes.resize(heap.nodes.len(), Note { fate: Fate::Final, slot: None, uses: 0, number: UNNUMBERED });
        self.queue.clear();
        if !self.revisited.is_empty() {
            self.revisited.clear();
        }
        for node in roots.iter().filter_map(|&root| heap.find(root).as_node()) {
            self.notes[node].uses += 1;
            self.keep(node, slot);
        }
        let mut next = 0;
        while let Some(&(node, slot)) = self.queue.get(next) {
            next += 1;
            let first_visit = self.notes[node].slot == slot;
            for (attribute, child) in children(heap, node, vocabulary) {
                let Some(child) = child.as_node() else { continue };
                self.notes[child].uses += u32::from(first_visit);
                let slot = slot.map(|slot| live.child(slot, attribute, vocabulary));
                // A mark stands for something present, so a variable cannot be one. A form is small, and always tested.
                let always = matches!(heap.nodes[child].kind, Kind::Variable | Kind::Form);
                if slot.is_none_or(|slot| live.is_live(slot)) || always && self.fate(child) != Fate::Kept {
                    self.keep(child, slot);
                }
            }
        }
        next
    }

    fn keep(&mut self, node: usize, slot: Option<Slot>) {
        let note = &mut self.notes[node];
        if note.fate != Fate::Kept {
            (note.fate, note.slot) = (Fate::Kept, slot);
            self.queue.push((node, slot));
        } else if let Some(slot) = slot.filter(|_| note.slot != slot)
            && self.revisited.insert((node, slot))
        {
            self.queue.push((node, Some(slot)));
        }
    }

    /// Tells frozen nodes from final ones, and flags the kept nodes that frozen ones lead to.
    pub fn freeze(&mut self, heap: &mut Heap, vocabulary: &Vocabulary) {
        self.order.clear();
        for (node, data) in heap.nodes.iter().enumerate().filter(|(_, data)| data.forward == Cell::UNSET) {
            if self.fate(node) == Fate::Final && data.flags & EXPOSED != 0 {
                self.notes[node].fate = Fate::Frozen;
            }
            if self.fate(node) != Fate::Final {
                self.order.push(node);
            }
        }
        self.members.clear();
        while let Some(node) = self.order.pop() {
            for child in children(heap, node, vocabulary).filter_map(|(_, child)| child.as_node()) {
                match self.fate(child) {
                    Fate::Final => {
                        self.notes[child].fate = Fate::Frozen;
                        self.order.push(child);
                    }
                    Fate::Kept if self.fate(node) == Fate::Frozen => self.members.push(child as u32),
                    Fate::Kept | Fate::Frozen => {}
                }
            }
        }
        self.members.iter().for_each(|&node| heap.nodes[node as usize].flags |= EXPOSED);
    }

    /// Writes the kept nodes and `claim` into `words`.
    pub fn write(
        &mut self,
        heap: &Heap,
        roots: &[Cell],
        claim: &Claim<Cell>,
        live: &mut Liveness,
        vocabulary: &Vocabulary,
    ) {
        claim.visit_anchors(&mut |anchor| anchor.as_node().into_iter().for_each(|node| self.notes[node].uses += 2));
        self.order.clear();
        self.words.clear();
        self.words.push(roots.len() as u32);
        for &root in roots {
            let root = heap.find(root);
            let cell = match root.as_node() {
                Some(node) if self.is_idle(heap, node, vocabulary) => Cell::UNSET,
                Some(node) => self.number(node),
                None => root,
            };
            self.words.push(cell.0);
        }
        self.words.push(0);
        let mut next = 0;
        while let Some(&node) = self.order.get(next) {
            next += 1;
            self.write_node(heap, node, live, vocabulary);
        }
        self.words[roots.len() + 1] = next as u32;
        if !claim.is_true() {
            let renumber = &mut |&anchor: &Cell| anchor.as_node().map_or(anchor, |node| self.number(node));
            claim.map(renumber).canonical().write(&mut self.words);
        }
    }

    fn write_node(&mut self, heap: &Heap, node: usize, live: &mut Liveness, vocabulary: &Vocabulary) {
        let (data, slot, at) = (heap.nodes[node], self.notes[node].slot, self.words.len());
        self.words.push(0);
        for &(attribute, child) in heap.arcs_of(node) {
            let child = heap.find(child);
            let idle =
                data.kind == Kind::Structure && child.as_node().is_some_and(|n| self.is_idle(heap, n, vocabulary));
            if !idle && !vocabulary.traits(attribute).inert {
                let cell = self.cut_child(child, slot, attribute, live, vocabulary);
                self.words.extend([attribute.0, cell.0]);
            }
        }
        let flags = if vocabulary.distributes { data.flags } else { data.flags & !PATH_ONLY };
        self.words[at] = header(data.kind, flags, data.is_set(), (self.words.len() - at - 1) / 2);
        if data.is_set() {
            self.members.clear();
            for member in heap.members(node) {
                let cell = self.cut_child(member, slot, Attribute::MEMBER, live, vocabulary);
                self.members.push(cell.0);
            }
            self.members.sort_unstable();
            self.members.dedup();
            self.words.push(self.members.len() as u32);
            self.words.extend(&self.members);
        }
    }

    /// What stands in the value for `child`, which is at `attribute` below the slot `parent`.
    #[inline]
    fn cut_child(
        &mut self,
        child: Cell,
        parent: Option<Slot>,
        attribute: Attribute,
        live: &mut Liveness,
        vocabulary: &Vocabulary,
    ) -> Cell {
        if let Some(node) = child.as_node().filter(|&node| self.fate(node) == Fate::Kept) {
            return self.number(node);
        }
        let Some(parent) = parent else { return child };
        let slot = live.child(parent, attribute, vocabulary);
        match child.as_mark() {
            Some(source) => live.flow(source, slot),
            None if live.is_live(slot) => return child,
            None => {}
        }
        Cell::mark(slot)
    }

    /// Whether a node is a variable that says nothing. Where sets distribute, being anchored says something.
    #[inline]
    fn is_idle(&self, heap: &Heap, node: usize, vocabulary: &Vocabulary) -> bool {
        let data = &heap.nodes[node];
        data.kind == Kind::Variable && self.notes[node].uses <= 1 && !vocabulary.distributes
    }

    #[inline]
    fn number(&mut self, node: usize) -> Cell {
        let note = &mut self.notes[node];
        if note.number == UNNUMBERED {
            note.number = self.order.len() as u32;
            self.order.push(node);
        }
        Cell::node(note.number as usize)
    }
}

/// The values of a node's attributes that tests can see, and its members.
#[inline]
fn children<'a>(
    heap: &'a Heap,
    node: usize,
    vocabulary: &'a Vocabulary,
) -> impl Iterator<Item = (Attribute, Cell)> + 'a {
    let arcs = heap.arcs_of(node).iter().filter(|arc| arc.1.as_node().is_some() && !vocabulary.traits(arc.0).inert);
    let members = heap.members(node).map(|member| (Attribute::MEMBER, member));
    arcs.map(|&(attribute, child)| (attribute, heap.find(child))).chain(members)
}
