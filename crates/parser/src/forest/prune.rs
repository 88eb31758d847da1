//! Forests made from others.

use boscage_features::{Budget, Exhausted};
use boscage_grammar::{Grammar, RuleId, TransitionId};

use super::{Alternative, Forest, Source};
use crate::{Lattice, NONE};

impl Forest {
    /// A forest with up to `copies` variants of each node, numbered one node after another. `expand` adds the
    /// alternatives of a variant, whose children are variants too.
    pub(super) fn rebuild(&self, root: u32, copies: usize, expand: impl Fn(u32, &mut Vec<Alternative>)) -> Self {
        let (mut new, mut numbers) =
            (Self { picked: self.picked.clone(), ..Self::default() }, vec![NONE; copies * self.nodes.len()]);
        new.reset(self.nodes[0].end);
        let (mut variants, mut next) = (vec![root], 0);
        while let Some(&variant) = variants.get(next) {
            let first = new.alternatives.len();
            expand(variant, &mut new.alternatives);
            for child in new.alternatives[first..].iter_mut().flat_map(|each| [&mut each.left, &mut each.right]) {
                let Some(number) = numbers.get_mut(*child as usize) else { continue };
                if *number == NONE {
                    *number = variants.len() as u32;
                    variants.push(*child);
                    new.nodes.push(self.nodes[*child as usize / copies]);
                }
                *child = *number;
            }
            new.close(next, first);
            next += 1;
        }
        new
    }

    /// Keeps only the readings with no mark before a stop point, for the last stop point that leaves any.
    pub(crate) fn apply_stop_points(
        &mut self,
        grammar: &Grammar,
        lattice: &Lattice,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        if grammar.stop_points.is_empty() {
            return Ok(());
        }
        let mut lowest = vec![NONE; self.alternatives.len()];
        for (node, at) in self.all_alternatives() {
            lowest[at] = self.weigh(node, at, grammar, lattice).marks.iter().map(|mark| mark.0).min().unwrap_or(NONE);
        }
        for &stop in grammar.stop_points.iter().rev() {
            if let Some(pruned) =
                Some(self.restrict(|_, at| lowest[at] >= stop, budget)?).filter(|pruned| !pruned.is_empty())
            {
                *self = pruned;
                break;
            }
        }
        Ok(())
    }

    /// The forest of the readings whose edges `keep` all allows.
    pub fn with_edges(&self, keep: impl Fn(usize) -> bool, budget: &mut Budget) -> Result<Self, Exhausted> {
        self.restrict(|node, at| self.edge(node, at).is_none_or(&keep), budget)
    }

    /// The edges that some reading uses, perhaps with repeats.
    pub fn edges(&self) -> impl Iterator<Item = usize> + '_ {
        self.all_alternatives().filter_map(|(node, at)| self.edge(node, at))
    }

    /// The rules and the transitions of regular rules that some reading uses, perhaps with repeats.
    pub fn uses(&self) -> (Vec<RuleId>, Vec<TransitionId>) {
        let (mut rules, mut transitions) = (Vec::new(), Vec::new());
        for (node, at) in self.all_alternatives().filter(|&(_, at)| self.alternatives[at].label != NONE) {
            match self.alternatives[at].source() {
                _ if self.nodes[node].is_item() => transitions.push(TransitionId(self.alternatives[at].label)),
                Source::Rule(rule) => rules.push(rule),
                Source::Edge(_) => {}
            }
        }
        (rules, transitions)
    }

    fn edge(&self, node: usize, at: usize) -> Option<usize> {
        match self.alternatives[at].source() {
            Source::Edge(edge) if !self.nodes[node].is_item() => Some(edge),
            _ => None,
        }
    }

    /// The forest of the readings that use only the alternatives that `keep` allows, each of which it is given with its node.
    fn restrict(&self, keep: impl Fn(usize, usize) -> bool, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut possible = vec![false; self.nodes.len()];
        let allowed = |possible: &[bool], node, at: usize| {
            keep(node, at) && self.alternatives[at].children().all(|child| possible[child])
        };
        self.saturate(budget, |node| {
            let is_new =
                !possible[node] && self.nodes[node].alternatives.range().any(|at| allowed(&possible, node, at));
            possible[node] |= is_new;
            is_new
        })?;
        Ok(self.rebuild(0, 1, |node, alternatives| {
            let kept =
                self.nodes[node as usize].alternatives.range().filter(|&at| allowed(&possible, node as usize, at));
            alternatives.extend(kept.map(|at| self.alternatives[at]));
        }))
    }

    /// Updates each node after its children. In a cycle it does so again, for as long as `update` changes anything.
    pub(super) fn saturate(&self, budget: &mut Budget, mut update: impl FnMut(usize) -> bool) -> Result<(), Exhausted> {
        let (mut order, cycle) = self.postorder();
        budget.spend(16 * self.alternatives.len());
        if !cycle {
            order.iter().for_each(|&node| _ = update(node as usize));
            return budget.check();
        }
        for nodes in self.by_span(&mut order) {
            while nodes.iter().fold(false, |changed, &node| update(node as usize) | changed) {
                budget.spend(8 * nodes.len());
                budget.check()?;
            }
        }
        Ok(())
    }
}
