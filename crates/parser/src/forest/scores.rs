//! The score of each alternative, and the best score of each node.

use std::cmp::Ordering;

use boscage_features::{Budget, Cost, Exhausted, Sequences};
use boscage_grammar::{Grammar, Symbol};

use super::Forest;
use crate::Lattice;

/// Categories that are built from one another over the same words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle(pub Vec<Symbol>);

/// Why a question about a forest has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A limit was met.
    Limit(Exhausted),
    /// Each turn of a cycle gives an earlier reading, so none is first.
    NoFirst(Cycle),
    /// The sum of the probabilities over a cycle has no limit.
    NoSum(Cycle),
    /// The question needs a finite forest.
    Infinite(Cycle),
}

impl From<Exhausted> for Stop {
    fn from(limit: Exhausted) -> Self {
        Self::Limit(limit)
    }
}

/// What derivations are ordered by, before their shapes: optimality marks, then cost, then size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Score {
    pub cost: Cost,
    /// The number of forest nodes, which grows with the number of tree nodes.
    pub size: u64,
    /// The number of the count of marks at each rank. Number 0 has none.
    pub marks: u32,
}

/// The arithmetic of scores, for one forest.
#[derive(Clone, Debug)]
pub(super) struct Scores {
    tallies: Sequences<i32>,
    tally: Vec<i32>,
    /// The score of each alternative by itself. Empty if the grammar has no weights.
    own: Vec<Score>,
}

const UNIT: Score = Score { cost: Cost(0), size: 1, marks: 0 };

impl Scores {
    /// If they are `reversed`, what is worst by marks and cost scores best.
    pub fn new(forest: &Forest, grammar: &Grammar, lattice: &Lattice, reversed: bool) -> Self {
        let tally = vec![0; grammar.optimality.unwrap_or(0) as usize];
        let mut scores = Self { tallies: Sequences::default(), tally, own: Vec::new() };
        if !grammar.weighted && !lattice.weighted {
            return scores;
        }
        scores.tallies.intern(&scores.tally);
        scores.own.resize(forest.alternatives.len(), UNIT);
        let sign = if reversed { -1 } else { 1 };
        for (node, at) in forest.all_alternatives() {
            let weight = forest.weigh(node, at, grammar, lattice);
            scores.own[at].cost = Cost(weight.cost.0 * i128::from(sign));
            if !weight.marks.is_empty() {
                scores.tally.fill(0);
                weight.marks.iter().for_each(|&(rank, count)| scores.tally[rank as usize] += count * sign);
                scores.own[at].marks = scores.tallies.intern(&scores.tally).0;
            }
        }
        scores
    }

    /// The count of marks at each rank.
    pub fn marks(&self, score: Score) -> &[i32] {
        if score.marks == 0 { &[] } else { self.tallies.get(score.marks) }
    }

    /// The score of an alternative with the given derivations of its children.
    #[inline]
    pub fn total(&mut self, alternative: usize, left: Score, right: Score) -> Score {
        let own = self.own.get(alternative).copied().unwrap_or(UNIT);
        let children = self.add(left, right);
        self.add(own, children)
    }

    #[inline]
    pub fn add(&mut self, a: Score, b: Score) -> Score {
        Score {
            cost: Cost(a.cost.0.saturating_add(b.cost.0)),
            size: a.size.saturating_add(b.size),
            marks: self.add_marks(a.marks, b.marks),
        }
    }

    #[inline]
    fn add_marks(&mut self, a: u32, b: u32) -> u32 {
        if a == 0 || b == 0 {
            return a | b;
        }
        self.tally.clear();
        self.tally.extend(self.tallies.get(a).iter().zip(self.tallies.get(b)).map(|(a, b)| a.saturating_add(*b)));
        self.tallies.intern(&self.tally).0
    }

    #[inline]
    pub fn compare(&self, a: &Score, b: &Score) -> Ordering {
        if a.marks != b.marks {
            return self.tallies.get(a.marks).cmp(self.tallies.get(b.marks));
        }
        (a.cost, a.size).cmp(&(b.cost, b.size))
    }

    /// The best score of each node, and the nodes in an order in which each follows those in its best derivations.
    pub fn best(&mut self, forest: &Forest, budget: &mut Budget) -> Result<(Vec<Score>, Vec<u32>), Stop> {
        let (mut best, mut order) =
            (vec![Score::default(); forest.nodes.len()], Vec::with_capacity(forest.nodes.len()));
        let cycle = forest.walk(
            |_| true,
            |node| {
                self.improve(forest, node, &mut best);
                order.push(node as u32);
            },
        );
        if !cycle {
            return Ok((best, order));
        }
        // Bellman and Ford's algorithm, a span at a time.
        let mut chosen = vec![usize::MAX; forest.nodes.len()];
        for nodes in forest.by_span(&mut order) {
            for round in 0.. {
                let mut changed = None;
                for &node in nodes {
                    budget.spend(4 * forest.nodes[node as usize].alternatives.range().len());
                    if let Some(alternative) = self.improve(forest, node as usize, &mut best) {
                        (chosen[node as usize], changed) = (alternative, Some(node));
                    }
                }
                budget.check()?;
                if changed.is_none() {
                    break;
                } else if round > nodes.len() {
                    let chosen: hashbrown::HashSet<_> = nodes.iter().map(|&node| chosen[node as usize]).collect();
                    return Err(Stop::NoFirst(forest.cycle(|at| chosen.contains(&at))));
                }
            }
        }
        order.sort_by_key(|&node| best[node as usize].size);
        Ok((best, order))
    }

    /// Gives the alternative that betters a node's score, if one does. A size of zero means no derivation yet.
    #[inline]
    fn improve(&mut self, forest: &Forest, node: usize, best: &mut [Score]) -> Option<usize> {
        let mut improved = None;
        for at in forest.nodes[node].alternatives.range() {
            let alternative = forest.alternatives[at];
            if alternative.children().all(|child| best[child].size > 0) {
                let score = self.best_with(forest, at, best);
                if best[node].size == 0 || self.compare(&score, &best[node]).is_lt() {
                    (best[node], improved) = (score, Some(at));
                }
            }
        }
        improved
    }

    /// The best score that an alternative can have.
    #[inline]
    pub fn best_with(&mut self, forest: &Forest, alternative: usize, best: &[Score]) -> Score {
        let score = |child: u32| best.get(child as usize).copied().unwrap_or_default();
        self.total(
            alternative,
            score(forest.alternatives[alternative].left),
            score(forest.alternatives[alternative].right),
        )
    }
}
