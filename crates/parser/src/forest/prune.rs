//! Forests made from others.

use boscage_features::{Budget, Exhausted};
use boscage_grammar::Grammar;

use super::{Alternative, Forest};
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
        let mut order = self.postorder().0;
        for &stop in grammar.stop_points.iter().rev() {
            let mut possible = vec![false; self.nodes.len()];
            let allowed = |possible: &[bool], at: usize| {
                lowest[at] >= stop && self.alternatives[at].children().all(|child| possible[child])
            };
            for nodes in self.by_span(&mut order) {
                let mut changed = true;
                while std::mem::take(&mut changed) {
                    budget.spend(8 * nodes.len());
                    budget.check()?;
                    for node in nodes.iter().map(|&node| node as usize) {
                        if !possible[node] && self.nodes[node].alternatives.range().any(|at| allowed(&possible, at)) {
                            (possible[node], changed) = (true, true);
                        }
                    }
                }
            }
            if possible[0] {
                *self = self.rebuild(0, 1, |node, alternatives| {
                    alternatives.extend(
                        self.nodes[node as usize]
                            .alternatives
                            .range()
                            .filter(|&at| allowed(&possible, at))
                            .map(|at| self.alternatives[at]),
                    );
                });
                break;
            }
        }
        Ok(())
    }
}
