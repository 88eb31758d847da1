//! Writes the kept part of a heap as a value, with marks for the rest.

use crate::cut::{Cut, Fate, UNNUMBERED};
use crate::heap::{Heap, Kind, NARROW, PATH_ONLY};
use crate::live::{Liveness, Slot};
use crate::store::header;
use crate::task::Task;
use crate::{Attribute, Cell, Claim, Vocabulary};

impl Cut {
    /// Writes the kept nodes, `tasks` and `claim` into `words`.
    pub fn write(
        &mut self,
        heap: &Heap,
        roots: &[Cell],
        tasks: &mut [Task],
        claim: &Claim<Cell>,
        live: &mut Liveness,
        vocabulary: &Vocabulary,
    ) {
        claim.visit_anchors(&mut |anchor| anchor.as_node().into_iter().for_each(|node| self.notes[node].uses += 2));
        tasks
            .iter_mut()
            .flat_map(Task::cells_mut)
            .filter_map(|cell| heap.find(*cell).as_node())
            .for_each(|node| self.notes[node].uses += 2);
        self.order.clear();
        self.words.clear();
        self.words.push(roots.len() as u32);
        for &root in roots {
            let root = heap.find(root);
            let cell = if root.as_node().is_some_and(|node| self.is_idle(heap, node, vocabulary)) {
                Cell::UNSET
            } else {
                self.renumber(root)
            };
            self.words.push(cell.0);
        }
        self.words.push(0);
        let written = self.write_nodes(heap, 0, live, vocabulary);
        if !claim.is_true() || !tasks.is_empty() {
            tasks.iter_mut().flat_map(Task::cells_mut).for_each(|cell| *cell = self.renumber(heap.find(*cell)));
            let claim = claim.map(&mut |&anchor| self.renumber(anchor)).canonical();
            self.write_nodes(heap, written, live, vocabulary);
            self.words.push(tasks.len() as u32);
            tasks.iter().for_each(|task| task.write(&mut self.words));
            claim.write(&mut self.words);
        }
        self.words[roots.len() + 1] = self.order.len() as u32;
    }

    /// Writes the nodes that have been numbered from `next` on, and those that they lead to. Gives the next number.
    #[inline]
    pub fn write_nodes(&mut self, heap: &Heap, mut next: usize, live: &mut Liveness, vocabulary: &Vocabulary) -> usize {
        while let Some(&node) = self.order.get(next) {
            next += 1;
            self.write_node(heap, node, live, vocabulary);
        }
        next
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
        let mut flags = if vocabulary.distributes { data.flags } else { data.flags & !PATH_ONLY };
        if self.notes[node].narrow {
            flags |= NARROW;
            self.narrow(at + 1, slot, live, vocabulary);
        }
        self.words[at] = header(data.kind, flags, data.is_set(), (self.words.len() - at - 1) / 2);
        if data.is_set() {
            self.write_members(heap, node, live, vocabulary);
        }
    }

    /// Puts one mark in place of the marks written from `start` on, but for those that paths look at.
    #[cold]
    fn narrow(&mut self, start: usize, slot: Option<Slot>, live: &mut Liveness, vocabulary: &Vocabulary) {
        let is_shown = |arc: &&[u32]| {
            Cell(arc[1]).as_mark().is_none_or(|slot| live.is_live(slot))
                || vocabulary.routes.as_ref().is_some_and(|routes| routes.shows(Attribute(arc[0])))
        };
        let mut arcs: Vec<_> = self.words[start..]
            .chunks(2)
            .filter(is_shown)
            .filter(|arc| arc[0] != Attribute::REST.0)
            .map(|arc| [arc[0], arc[1]])
            .collect();
        arcs.extend(slot.map(|slot| [Attribute::REST.0, Cell::mark(live.child(slot, Attribute::REST, vocabulary)).0]));
        arcs.sort_unstable();
        self.words.truncate(start);
        self.words.extend(arcs.as_flattened());
    }

    #[cold]
    fn write_members(&mut self, heap: &Heap, set: usize, live: &mut Liveness, vocabulary: &Vocabulary) {
        let (slot, list) = (self.notes[set].slot, self.lists.get(&set).cloned());
        let (is_summary, mut cells) = (list.is_some(), Vec::new());
        for member in list.unwrap_or_else(|| heap.members(set).collect()) {
            let cell = self.cut_child(member, slot, Attribute::MEMBER, live, vocabulary).0;
            cells.extend((!cells.contains(&cell)).then_some(cell));
        }
        if is_summary {
            cells.sort_unstable();
        }
        if let Some(slot) =
            slot.filter(|_| vocabulary.enumerates && (is_summary || heap.summaries(set).next().is_some()))
        {
            let each = live.child(slot, Attribute::EACH, vocabulary);
            heap.summaries(set).for_each(|source| live.flow(source, each));
            cells.push(Cell::summary(each).0);
        }
        self.words.push(cells.len() as u32);
        self.words.extend(cells);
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
        if child.as_node().is_some_and(|node| self.fate(node) == Fate::Kept) {
            return self.renumber(child);
        }
        let Some(parent) = parent else { return child };
        let slot = live.child(parent, attribute, vocabulary);
        match child.as_mark() {
            Some(source) => live.flow(source, slot),
            None if child.as_atom().is_some() && live.is_live(slot) => return child,
            None => {}
        }
        Cell::mark(slot)
    }

    /// Whether a node is a variable that says nothing. Where sets distribute, being anchored says something.
    #[inline]
    fn is_idle(&self, heap: &Heap, node: usize, vocabulary: &Vocabulary) -> bool {
        let data = &heap.nodes[node];
        data.kind == Kind::Variable && self.notes[node].uses <= 1 && !vocabulary.distributes && data.len == 0
    }

    /// The cell as the value has it. A node gets its number when it is first asked for.
    #[inline]
    pub fn renumber(&mut self, cell: Cell) -> Cell {
        let Some(node) = cell.as_node() else { return cell };
        let note = &mut self.notes[node];
        if note.number == UNNUMBERED {
            note.number = self.order.len() as u32;
            self.order.push(node);
        }
        Cell::node(note.number as usize)
    }
}
