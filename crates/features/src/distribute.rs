//! Passes the features of sets to their members.

use crate::heap::{Heap, Kind, PATH_ONLY, PATTERN, TENTATIVE};
use crate::unify::Clash;
use crate::{Attribute, Budget, Cell, Vocabulary};

impl Heap {
    /// Distributes until nothing changes, or until the budget is spent. A set keeps its features, for the members
    /// that it may yet get.
    pub fn distribute(&mut self, vocabulary: &Vocabulary, budget: &mut Budget) -> Result<(), Clash> {
        let mut tasks = Vec::new();
        loop {
            let before = self.changes;
            // Outer sets are younger than inner ones, so this order needs the fewest rounds.
            for set in (0..self.nodes.len()).rev() {
                if !self.nodes[set].is_set() || self.nodes[set].forward != Cell::UNSET {
                    continue;
                }
                for &(attribute, value) in self.arcs_of(set) {
                    if !vocabulary.traits(attribute).nondistributive {
                        let members = self.members(set).filter(|member| member.as_atom().is_none());
                        tasks.extend(members.map(|member| (member, attribute, value)));
                    }
                }
                while let Some((owner, attribute, value)) = tasks.pop() {
                    budget.spend(8);
                    if budget.check().is_err() {
                        return Ok(());
                    }
                    let has_members = || self.find(value).as_node().is_some_and(|node| self.nodes[node].is_set());
                    if vocabulary.traits(attribute).owners_count
                        || vocabulary.traits(Attribute::MEMBER).owners_count && has_members()
                    {
                        self.touched.extend(self.summaries(set).collect::<Vec<_>>());
                    }
                    self.impose(owner, attribute, value, &mut tasks)?;
                }
            }
            if self.changes == before || !self.touched.is_empty() {
                return Ok(());
            }
        }
    }

    /// Makes `cell` a structure, but leaves a tentative one so. If it was none, `tentative` says which kind it becomes.
    pub fn pass(&mut self, cell: Cell, tentative: bool) -> Result<Option<usize>, Clash> {
        let cell = self.find(cell);
        if let Some(node) = cell.as_node().filter(|&node| self.nodes[node].flags & TENTATIVE != 0) {
            return Ok(Some(node));
        }
        let (is_new, node) = (self.is_variable(cell), self.structure(cell)?);
        node.into_iter().filter(|_| tentative && is_new).for_each(|node| self.nodes[node].flags |= TENTATIVE);
        Ok(node)
    }

    /// Gives `owner` the feature: a copy of what was only a path, and otherwise the value itself.
    fn impose(
        &mut self,
        owner: Cell,
        attribute: Attribute,
        value: Cell,
        tasks: &mut Vec<(Cell, Attribute, Cell)>,
    ) -> Result<(), Clash> {
        let value = self.find(value);
        self.touched.extend(value.as_mark());
        let Some(owner) = self.pass(owner, false)? else { return Ok(()) };
        let target = self.step(owner, attribute);
        let is_path =
            |&node: &usize| self.nodes[node].kind == Kind::Structure && self.nodes[node].flags & PATH_ONLY != 0;
        let Some(pattern) = value.as_node().filter(is_path) else {
            return if value.as_mark().is_some() { Ok(()) } else { self.unify(target, value) };
        };
        self.nodes[pattern].flags |= PATTERN;
        let is_tentative = self.nodes[pattern].flags & TENTATIVE != 0;
        let target = if is_tentative { self.pass(target, true)? } else { self.structure(target)? };
        let Some(target) = target.filter(|&target| target != pattern) else { return Ok(()) };
        tasks.extend(
            self.arcs_of(pattern)
                .iter()
                .filter(|arc| !self.is_inverse(arc.0))
                .map(|&(attribute, value)| (Cell::node(target), attribute, value)),
        );
        self.touched.extend(self.summaries(pattern).collect::<Vec<_>>());
        for member in self.members(pattern).collect::<Vec<_>>() {
            if !self.members(target).any(|present| present == member) {
                self.enrol(target, member);
            }
        }
        Ok(())
    }
}
