//! Lists derivations lazily and in order: algorithm 3 of Huang and Chiang (2005), with an explicit stack.
//!
//! Derivations are ordered by score. Ties go by rule or entry, then by where the last daughter starts, its transition
//! and its choice, then by the daughters before it, and then by that daughter. None of this depends on how the forest
//! is packed. Size is part of the score, so a cyclic forest has a first derivation too, and a next after each.

use std::cmp::Ordering;

use boscage_features::{Budget, Exhausted};
use boscage_grammar::Grammar;
use hashbrown::HashMap;

use super::derivation::Unfolded;
use super::scores::{Score, Scores, Stop};
use super::{Alternative, Count, Derivation, Forest};
use crate::{Lattice, NONE};

/// The derivations of a forest that have been found so far.
#[derive(Clone, Debug)]
pub struct Ranking {
    pub(super) scores: Scores,
    best: Vec<Score>,
    /// The alternative of each node's first derivation.
    firsts: Vec<u32>,
    /// The nodes that have been asked for more than their first.
    queues: HashMap<u32, Queue>,
}

/// A derivation of a node: an alternative, and the ranks of its children's derivations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pick {
    alternative: u32,
    ranks: [u32; 2],
    pub score: Score,
}

#[derive(Clone, Debug)]
struct Queue {
    found: Vec<Pick>,
    /// A binary heap. Its order needs the whole ranking, which rules out the standard one.
    candidates: Vec<Pick>,
    exhausted: bool,
}

impl Ranking {
    /// Finds the first derivation of each node, which is the worst if the order is `reversed`.
    pub fn new(
        forest: &Forest,
        grammar: &Grammar,
        lattice: &Lattice,
        reversed: bool,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        if reversed && forest.postorder().1 {
            return Err(Stop::Infinite(forest.cycle(|_| true)));
        }
        let mut scores = Scores::new(forest, grammar, lattice, reversed);
        let (best, order) = scores.best(forest, budget)?;
        let mut ranking = Self { scores, best, firsts: vec![NONE; forest.nodes.len()], queues: HashMap::new() };
        for node in order.into_iter().map(|node| node as usize) {
            let alternatives = forest.nodes[node].alternatives;
            if alternatives.range().len() == 1 {
                ranking.firsts[node] = alternatives.start;
                continue;
            }
            for alternative in alternatives.start..alternatives.end {
                let (pick, first) = (ranking.first_with(forest, alternative as usize), ranking.pick(node as u32, 0));
                if pick.score == first.score
                    && (first.alternative == NONE || ranking.compare(forest, pick, first).is_lt())
                {
                    ranking.firsts[node] = alternative;
                }
            }
        }
        Ok(ranking)
    }

    /// How often the first reading has a mark at each rank. It is empty if that is never.
    pub fn first_marks(&self) -> &[i32] {
        self.scores.marks(self.best[0])
    }

    /// How many readings no other beats by its optimality marks.
    pub fn count_optimal(&mut self, forest: &Forest, budget: &mut Budget) -> Result<Count, Exhausted> {
        let mut optimal = vec![false; forest.alternatives.len()];
        for (node, best) in forest.nodes.iter().zip(&self.best) {
            for at in node.alternatives.range() {
                optimal[at] = self.scores.best_with(forest, at, &self.best).marks == best.marks;
            }
        }
        forest.count_where(|at| optimal[at], budget)
    }

    /// Makes sure of the reading at `rank`, given all before it. Gives whether there is one.
    pub fn reach(&mut self, forest: &Forest, rank: u32, budget: &mut Budget) -> Result<bool, Exhausted> {
        if forest.is_empty() {
            return Ok(false);
        }
        let mut stack = vec![(0, rank)];
        while let Some(&(node, rank)) = stack.last() {
            budget.spend(32);
            budget.check()?;
            if self.has(node, rank).is_some() {
                stack.pop();
                continue;
            }
            let last = self.pick(node, rank - 1);
            match successors(forest, last).find(|&(_, child, rank)| self.has(child, rank).is_none()) {
                Some((_, child, rank)) => stack.push((child, rank)),
                None => self.advance(forest, node, last, budget),
            }
        }
        Ok(self.has(0, rank) == Some(true))
    }

    /// The reading at `rank`, which has been reached.
    pub fn derivation(&self, forest: &Forest, rank: u32, budget: &mut Budget) -> Result<Derivation, Exhausted> {
        self.unfold(forest, self.pick(0, rank), budget)
    }

    /// The reading that has this derivation of the root.
    pub(super) fn unfold(&self, forest: &Forest, root: Pick, budget: &mut Budget) -> Result<Derivation, Exhausted> {
        let unfold = |node, rank| {
            let Pick { alternative, ranks, score } = if node == 0 { root } else { self.pick(node, rank) };
            Unfolded { alternative, children: ranks, size: score.size }
        };
        Derivation::new(forest, 0, unfold, budget)
    }

    /// The first derivation that starts with an alternative.
    #[inline]
    pub(super) fn first_with(&mut self, forest: &Forest, alternative: usize) -> Pick {
        Pick {
            alternative: alternative as u32,
            ranks: [0, 0],
            score: self.scores.best_with(forest, alternative, &self.best),
        }
    }

    /// Whether a node has a derivation at `rank`, if that is known yet.
    fn has(&self, node: u32, rank: u32) -> Option<bool> {
        if rank == 0 {
            return Some(true);
        }
        let queue = self.queues.get(&node)?;
        let found = (rank as usize) < queue.found.len();
        (found || queue.exhausted).then_some(found)
    }

    #[inline]
    fn pick(&self, node: u32, rank: u32) -> Pick {
        match rank {
            0 => Pick { alternative: self.firsts[node as usize], ranks: [0, 0], score: self.best[node as usize] },
            _ => self.queues[&node].found[rank as usize],
        }
    }

    /// Finds the derivation of `node` after `last`, once those of the children that it may need are known.
    fn advance(&mut self, forest: &Forest, node: u32, last: Pick, budget: &mut Budget) {
        let mut heap =
            self.queues.get_mut(&node).map(|queue| std::mem::take(&mut queue.candidates)).unwrap_or_default();
        let before = heap.len();
        if !self.queues.contains_key(&node) {
            let alternatives = forest.nodes[node as usize].alternatives;
            for alternative in (alternatives.start..alternatives.end).filter(|&other| other != last.alternative) {
                self.offer(forest, alternative, [0, 0], &mut heap);
            }
            budget.hold(size_of::<Queue>() + size_of::<Pick>());
        }
        for (side, child, rank) in successors(forest, last) {
            if self.has(child, rank) == Some(true) {
                let mut ranks = last.ranks;
                ranks[side] = rank;
                self.offer(forest, last.alternative, ranks, &mut heap);
            }
        }
        budget.hold((heap.len() - before) * size_of::<Pick>());
        let next = self.take_least(forest, &mut heap);
        let queue = self.queues.entry(node).or_insert_with(|| Queue {
            found: vec![last],
            candidates: Vec::new(),
            exhausted: false,
        });
        queue.found.extend(next);
        (queue.candidates, queue.exhausted) = (heap, next.is_none());
    }

    fn offer(&mut self, forest: &Forest, alternative: u32, ranks: [u32; 2], heap: &mut Vec<Pick>) {
        let Alternative { left, right, .. } = forest.alternatives[alternative as usize];
        let score = |child, rank| if child == NONE { Score::default() } else { self.pick(child, rank).score };
        let (left, right) = (score(left, ranks[0]), score(right, ranks[1]));
        heap.push(Pick { alternative, ranks, score: self.scores.total(alternative as usize, left, right) });
        let mut at = heap.len() - 1;
        while at > 0 && self.compare(forest, heap[at], heap[(at - 1) / 2]).is_lt() {
            heap.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    fn take_least(&self, forest: &Forest, heap: &mut Vec<Pick>) -> Option<Pick> {
        let least = (!heap.is_empty()).then(|| heap.swap_remove(0));
        let mut at = 0;
        while let Some(child) =
            (2 * at + 1..heap.len().min(2 * at + 3)).min_by(|&a, &b| self.compare(forest, heap[a], heap[b]))
            && self.compare(forest, heap[child], heap[at]).is_lt()
        {
            heap.swap(at, child);
            at = child;
        }
        least
    }

    /// Compares two derivations of the same words. Those of different nodes always differ, so one loop finds where.
    pub(super) fn compare(&self, forest: &Forest, mut a: Pick, mut b: Pick) -> Ordering {
        loop {
            let (x, y) = (forest.alternatives[a.alternative as usize], forest.alternatives[b.alternative as usize]);
            let shapes = || forest.shape(a.alternative as usize).cmp(&forest.shape(b.alternative as usize));
            let order = self.scores.compare(&a.score, &b.score).then_with(shapes);
            let pairs = [((x.left, a.ranks[0]), (y.left, b.ranks[0])), ((x.right, a.ranks[1]), (y.right, b.ranks[1]))];
            match pairs.into_iter().find(|(p, q)| p != q) {
                Some((p, q)) if order.is_eq() && p.0 == q.0 => return p.1.cmp(&q.1),
                Some((p, q)) if order.is_eq() => (a, b) = (self.pick(p.0, p.1), self.pick(q.0, q.1)),
                _ => return order,
            }
        }
    }
}

/// The derivations that become candidates once `last` is taken, each as a side, the child there and its new rank. The
/// left rank moves only while the right one is 0, so that no pair of ranks is reached twice.
fn successors(forest: &Forest, last: Pick) -> impl Iterator<Item = (usize, u32, u32)> + use<> {
    let Alternative { left, right, .. } = forest.alternatives[last.alternative as usize];
    let left = (left != NONE && last.ranks[1] == 0).then_some((0, left, last.ranks[0] + 1));
    left.into_iter().chain((right != NONE).then_some((1, right, last.ranks[1] + 1)))
}
