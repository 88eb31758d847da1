//! Repeats attempts until nothing more is learned, and keeps the caches within bounds.

use boscage_features::{Budget, Exhausted};
use boscage_grammar::{FunctionId, Grammar, Symbol};

use crate::evaluator::Evaluator;
use crate::glr::Glr;
use crate::lookahead::Lookahead;
use crate::{Forest, Lattice};

/// What a whole sentence must be.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// Its category.
    pub symbol: Symbol,
    /// The test on its value.
    pub function: FunctionId,
}

/// How far the analyses of a lattice get.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// The last vertex up to which it may be the start of a sentence.
    pub vertex: u32,
    /// Whether all of it is a sentence.
    pub whole: bool,
}

/// Figures about the last sentence. They depend on what was parsed before it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    /// How many attempts it took.
    pub attempts: usize,
    /// How many nodes the stack had.
    pub stack_nodes: usize,
    /// How many states the table has by now.
    pub states: usize,
    /// How many distinct values there are by now.
    pub values: usize,
    /// How many paths are live by now.
    pub live_paths: usize,
}

/// Once the tables and memos hold this many bytes, they are dropped before the next sentence.
const MOST_CACHED: u64 = 96 << 20;

/// All that one parser has learned about one grammar, and its scratch space.
#[derive(Debug)]
pub struct Engine {
    strict: bool,
    evaluator: Evaluator,
    lookahead: Lookahead,
    glr: Glr,
    cached: u64,
    attempts: usize,
}

impl Engine {
    /// An engine for `grammar`, and for no other. Unless it is `strict`, it unifies but ignores every constraint.
    pub fn new(grammar: &Grammar, strict: bool) -> Self {
        let evaluator = Evaluator::new(grammar, strict);
        Self { strict, evaluator, lookahead: Lookahead::default(), glr: Glr::default(), cached: 0, attempts: 0 }
    }

    /// Fills `forest` with every reading of the lattice.
    pub fn parse(
        &mut self,
        grammar: &Grammar,
        lattice: &Lattice,
        goal: Goal,
        budget: &mut Budget,
        forest: &mut Forest,
    ) -> Result<(), Exhausted> {
        self.within(grammar, budget, |engine| {
            engine.settle(grammar, lattice, goal, false)?;
            engine.glr.extract(lattice.end, &mut engine.evaluator, forest)
        })
    }

    /// How far the analyses of the lattice get.
    ///
    /// When a constraint is settled depends on what is live, so only an engine that is not strict gives an answer that
    /// is the same whatever it has parsed before.
    pub fn reach(
        &mut self,
        grammar: &Grammar,
        lattice: &Lattice,
        goal: Goal,
        budget: &mut Budget,
    ) -> Result<Reach, Exhausted> {
        self.within(grammar, budget, |engine| engine.settle(grammar, lattice, goal, true))
    }

    fn settle(&mut self, grammar: &Grammar, lattice: &Lattice, goal: Goal, blind: bool) -> Result<Reach, Exhausted> {
        loop {
            self.attempts += 1;
            let reached = self.glr.attempt(grammar, lattice, goal, blind, &mut self.evaluator, &mut self.lookahead)?;
            if !self.evaluator.machine.learn(&mut self.evaluator.budget) {
                return Ok(reached);
            }
            self.glr.release(&mut self.evaluator.budget);
            self.glr.forget();
        }
    }

    /// Does a job on `budget`. What it still holds afterwards, the stack aside, is in the caches.
    fn within<T>(
        &mut self,
        grammar: &Grammar,
        budget: &mut Budget,
        job: impl FnOnce(&mut Self) -> Result<T, Exhausted>,
    ) -> Result<T, Exhausted> {
        if self.cached > MOST_CACHED {
            *self = Self::new(grammar, self.strict);
        }
        (self.evaluator.budget, self.attempts) = (budget.clone(), 0);
        let result = job(self);
        self.glr.release(&mut self.evaluator.budget);
        self.cached += self.evaluator.budget.held().saturating_sub(budget.held());
        *budget = self.evaluator.budget.clone();
        if result.is_err() {
            *self = Self::new(grammar, self.strict);
        }
        result
    }

    /// Figures about the last sentence.
    pub fn statistics(&self) -> Statistics {
        Statistics {
            attempts: self.attempts,
            stack_nodes: self.glr.node_count(),
            states: self.glr.state_count(),
            values: self.evaluator.machine.value_count(),
            live_paths: self.evaluator.machine.live_count(),
        }
    }
}
