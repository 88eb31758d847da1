//! The cheapest cover of a lattice by fragments and skipped words.

use boscage_features::{Budget, Cost, Exhausted};

use super::ranking::Pick;
use super::scores::Score;
use super::{Derivation, Forest, Ranking};
use crate::Lattice;

/// One part of a cover.
#[derive(Clone, Debug)]
pub enum Patch {
    /// A constituent that is a reading by itself.
    Fragment(Derivation),
    /// The vertices around a word that is left out, and its token unless the text is unsegmented.
    Skipped(u32, u32, Option<usize>),
}

#[derive(Clone, Copy)]
enum Last {
    Fragment(Pick),
    Skipped(Option<usize>),
}

/// The best way found to some vertex.
#[derive(Clone, Copy)]
struct Way {
    skipped: u32,
    fragments: u32,
    score: Score,
    from: u32,
    last: Last,
}

impl Ranking {
    /// The cover that skips the fewest words, then has the fewest fragments, and then the best marks and cost. Each
    /// alternative of the forest's root is a fragment.
    pub fn cover(&mut self, forest: &Forest, lattice: &Lattice, budget: &mut Budget) -> Result<Vec<Patch>, Exhausted> {
        let mut steps = Vec::new();
        for alternative in forest.nodes[0].alternatives.range() {
            let node = forest.nodes[forest.alternatives[alternative].right as usize];
            steps.push((node.start, node.end, Last::Fragment(self.first_with(forest, alternative))));
        }
        if lattice.is_unsegmented() {
            steps.extend((0..lattice.end).map(|vertex| (vertex, vertex + 1, Last::Skipped(None))));
        } else {
            steps.extend(
                lattice.tokens.iter().enumerate().map(|(at, token)| (token.from, token.to, Last::Skipped(Some(at)))),
            );
        }
        steps.sort_by_key(|step| step.0);
        let mut ways: Vec<Option<Way>> = vec![None; lattice.end as usize + 1];
        ways[0] = Some(Way { skipped: 0, fragments: 0, score: Score::default(), from: 0, last: Last::Skipped(None) });
        for (from, to, last) in steps {
            let Some(before) = ways[from as usize] else { continue };
            let (is_fragment, own) = match last {
                Last::Fragment(pick) => (true, pick.score),
                Last::Skipped(token) => (
                    false,
                    Score { cost: token.map_or(Cost(0), |token| lattice.tokens[token].cost), ..Score::default() },
                ),
            };
            let (skipped, fragments) =
                (before.skipped + u32::from(!is_fragment), before.fragments + u32::from(is_fragment));
            let way = Way { skipped, fragments, score: self.scores.add(before.score, own), from, last };
            let is_better = |old: Way| {
                let order = (skipped, fragments)
                    .cmp(&(old.skipped, old.fragments))
                    .then_with(|| self.scores.compare(&way.score, &old.score));
                match (last, old.last) {
                    (Last::Fragment(new), Last::Fragment(old_pick)) if old.from == from => {
                        order.then_with(|| self.compare(forest, new, old_pick)).is_lt()
                    }
                    _ => order.is_lt(),
                }
            };
            if ways[to as usize].is_none_or(is_better) {
                ways[to as usize] = Some(way);
            }
        }
        let (mut patches, mut end) = (Vec::new(), lattice.end);
        while let Some(way) = ways[end as usize].filter(|_| end > 0) {
            let patch = match (way.last, patches.last_mut()) {
                (Last::Skipped(None), Some(Patch::Skipped(start, _, None))) => {
                    (*start, end) = (way.from, way.from);
                    continue;
                }
                (Last::Skipped(token), _) => Patch::Skipped(way.from, end, token),
                (Last::Fragment(pick), _) => Patch::Fragment(self.unfold(forest, pick, budget)?),
            };
            patches.push(patch);
            end = way.from;
        }
        patches.reverse();
        Ok(patches)
    }
}
