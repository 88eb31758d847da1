//! What the heap does for grammars with uncertainty, inside-out designators and restriction.

use crate::heap::{Heap, Kind, NARROW, PATTERN};
use crate::live::Slot;
use crate::unify::Clash;
use crate::{Attribute, Cell, Step, Vocabulary};

impl Heap {
    /// Records that `owner` has `value` under `attribute`, if some path goes back that way.
    #[inline]
    pub fn link(&mut self, owner: usize, attribute: Attribute, value: Cell) {
        if let Some(&Some(inverse)) = self.routes.as_ref().and_then(|routes| routes.inverses.get(attribute.index())) {
            self.link_back(owner, inverse, value);
        }
    }

    #[cold]
    fn link_back(&mut self, owner: usize, inverse: Attribute, value: Cell) {
        let value = self.find(value);
        self.touched.extend(value.as_mark());
        if let Some(node) =
            value.as_node().filter(|&node| matches!(self.nodes[node].kind, Kind::Variable | Kind::Structure))
        {
            let owners = self.step(node, inverse);
            if let Ok(Some(set)) = self.structure(owners) {
                self.add_member(set, Cell::node(owner));
            }
        }
    }

    pub fn is_inverse(&self, attribute: Attribute) -> bool {
        self.routes.as_ref().is_some_and(|routes| routes.inverses.contains(&Some(attribute)))
    }

    /// The slot that hides whether a node has an attribute which is not among its arcs.
    #[inline]
    pub fn hider(&self, node: usize, attribute: Attribute) -> Option<Slot> {
        let shown = self.nodes[node].flags & NARROW == 0 || self.routes.as_ref()?.shows(attribute);
        if shown { None } else { self.get(node, Attribute::REST)?.as_mark() }
    }

    /// Before two structures are unified, looks at whatever one hides of the other's attributes.
    #[cold]
    pub fn uncover(&mut self, a: usize, b: usize) {
        for (node, other) in [(a, b), (b, a)] {
            let unknown = self.arcs_of(other).iter().filter(|arc| self.get(node, arc.0).is_none());
            let hiders: Vec<_> = unknown.filter_map(|arc| self.hider(node, arc.0)).collect();
            self.touched.extend(hiders);
        }
    }

    /// The value of an attribute, if it is there to see.
    pub fn look(&mut self, cell: Cell, attribute: Attribute) -> Option<Cell> {
        self.touched.extend(cell.as_mark());
        let value = self.get(cell.as_node()?, attribute);
        self.touched.extend(cell.as_node().filter(|_| value.is_none()).and_then(|node| self.hider(node, attribute)));
        value
    }

    /// The members of a set one by one, in the order in which they were added. A summary of them is not enough.
    pub fn candidates(&self, set: Cell, step: Step, touched: &mut Vec<Slot>) -> Vec<Cell> {
        touched.extend(set.as_mark());
        let Some(set) = set.as_node() else { return Vec::new() };
        touched.extend(self.summaries(set).chain(self.members(set).filter_map(Cell::as_mark)));
        let is_proxy = |node: usize| match step {
            Step::Owner(_, sets) => sets && self.nodes[node].is_set() || self.nodes[node].flags & PATTERN != 0,
            _ => false,
        };
        let counts = |member: &Cell| !member.as_node().is_some_and(is_proxy);
        let mut seen = hashbrown::HashSet::new();
        self.members(set).filter(counts).filter(|&member| seen.insert(member)).collect()
    }

    /// Makes two structures share the value of every attribute of the grammar but those in `except`.
    pub fn restrict(&mut self, a: Cell, b: Cell, except: &[Attribute], vocabulary: &Vocabulary) -> Result<(), Clash> {
        self.structure(a)?;
        self.structure(b)?;
        for &attribute in vocabulary.restrictable.iter().filter(|attribute| !except.contains(attribute)) {
            let (a, b) = (self.walk(a, &[attribute])?, self.walk(b, &[attribute])?);
            self.equate(a, b)?;
        }
        Ok(())
    }
}
