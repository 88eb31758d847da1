//! The score of each alternative, and the best score of each node.

use std::cmp::Ordering;

use boscage_features::{Budget, Cost, Exhausted, Sequences};
use boscage_grammar::{FunctionId, Grammar, Symbol, TransitionId};

use super::{Alternative, Forest, Node, Source};
use crate::{Lattice, NONE};

/// Categories that are built from one another over the same words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle(pub Vec<Symbol>);

/// Why readings cannot be listed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A limit was met.
    Limit(Exhausted),
    /// Each turn of a cycle gives an earlier reading, so none is first.
    NoFirst(Cycle),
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
    pub fn new(forest: &Forest, grammar: &Grammar, lattice: &Lattice) -> Self {
        let tally = vec![0; grammar.optimality.unwrap_or(0) as usize];
        let mut scores = Self { tallies: Sequences::default(), tally, own: Vec::new() };
        if !grammar.weighted {
            return scores;
        }
        scores.tallies.intern(&scores.tally);
        scores.own.resize(forest.alternatives.len(), UNIT);
        for node in &forest.nodes {
            for at in node.alternatives.range() {
                let alternative = &forest.alternatives[at];
                let weight = grammar[function(node, alternative, grammar, lattice)].weigh(alternative.choice);
                scores.own[at].cost = weight.cost;
                if !weight.marks.is_empty() {
                    scores.tally.fill(0);
                    weight.marks.iter().for_each(|&(rank, count)| scores.tally[rank as usize] += count);
                    scores.own[at].marks = scores.tallies.intern(&scores.tally).0;
                }
            }
        }
        scores
    }

    /// The score of an alternative with the given derivations of its children.
    #[inline]
    pub fn total(&mut self, alternative: usize, left: Score, right: Score) -> Score {
        let own = self.own.get(alternative).copied().unwrap_or(UNIT);
        let marks = self.add_marks(left.marks, right.marks);
        Score {
            cost: Cost(own.cost.0.saturating_add(left.cost.0).saturating_add(right.cost.0)),
            size: left.size.saturating_add(right.size).saturating_add(1),
            marks: self.add_marks(own.marks, marks),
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
        if cycle.is_none() {
            return Ok((best, order));
        }
        // A cycle stays within one span, so Bellman and Ford's algorithm can take the spans one at a time.
        let span = |&node: &u32| {
            (forest.nodes[node as usize].end - forest.nodes[node as usize].start, forest.nodes[node as usize].start)
        };
        order.sort_by_key(span);
        let mut chosen = vec![NONE; forest.nodes.len()];
        for nodes in order.chunk_by(|a, b| span(a) == span(b)) {
            for round in 0.. {
                let mut changed = None;
                for &node in nodes {
                    budget.spend(4 * forest.nodes[node as usize].alternatives.range().len());
                    if let Some(alternative) = self.improve(forest, node as usize, &mut best) {
                        (chosen[node as usize], changed) = (alternative as u32, Some(node));
                    }
                }
                budget.check()?;
                if changed.is_none() {
                    break;
                } else if round > nodes.len() {
                    return Err(Stop::NoFirst(
                        gainful_cycle(forest, nodes, &chosen).or(cycle).unwrap_or(Cycle(Vec::new())),
                    ));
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

/// A cycle among the alternatives that last bettered each of `nodes`.
fn gainful_cycle(forest: &Forest, nodes: &[u32], chosen: &[u32]) -> Option<Cycle> {
    let mut pruned = Forest::default();
    pruned.reset(0);
    let number = |node: u32| nodes.iter().position(|&other| other == node).map_or(NONE, |at| at as u32 + 1);
    pruned.alternatives.extend((1..=nodes.len() as u32).map(|right| Alternative {
        label: NONE,
        choice: 0,
        left: NONE,
        right,
    }));
    pruned.close(0, 0);
    for &node in nodes {
        let first = pruned.alternatives.len();
        let renumber = |old: &Alternative| Alternative { left: number(old.left), right: number(old.right), ..*old };
        pruned.alternatives.extend(forest.alternatives.get(chosen[node as usize] as usize).map(renumber));
        pruned.nodes.push(forest.nodes[node as usize]);
        pruned.close(pruned.nodes.len() - 1, first);
    }
    pruned.walk(|_| true, |_| {})
}

/// The function whose choice an alternative records. The steps of a linear rule have no weight.
fn function(node: &Node, alternative: &Alternative, grammar: &Grammar, lattice: &Lattice) -> FunctionId {
    match alternative.source() {
        _ if alternative.label == NONE => FunctionId::TRIVIAL,
        _ if node.is_item() => grammar[TransitionId(alternative.label)].function,
        Source::Edge(edge) => grammar[lattice.edges[edge].entry].function,
        Source::Rule(rule) => grammar[rule].finish,
    }
}
