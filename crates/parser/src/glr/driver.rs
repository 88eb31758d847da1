//! Does all the shifts and reduces that end at one vertex.

use boscage_features::{Exhausted, Value};
use boscage_grammar::{Grammar, RuleId, Symbol};

use super::Glr;
use super::actions::Wait;
use super::expectations::Waiter;
use super::stack::{Origins, Way};
use crate::evaluator::{Evaluator, Sign};
use crate::forest::rule_label;
use crate::lookahead::{Allowed, Corners, Lookahead, has};
use crate::{Lattice, NONE, Run};

pub(super) struct Driver<'a> {
    pub glr: &'a mut Glr,
    grammar: &'a Grammar,
    evaluator: &'a mut Evaluator,
    corners: &'a mut Corners,
    /// What the next word allows.
    allowed: Allowed<'a>,
    vertex: u32,
}

impl<'a> Driver<'a> {
    /// Starts a vertex, before words of the class with this number.
    #[inline]
    pub fn new(
        glr: &'a mut Glr,
        (vertex, class): (u32, usize),
        grammar: &'a Grammar,
        evaluator: &'a mut Evaluator,
        lookahead: &'a mut Lookahead,
    ) -> Self {
        let (allowed, corners) = lookahead.split(class);
        glr.start_vertex(vertex);
        Self { glr, grammar, evaluator, corners, allowed, vertex }
    }

    /// Shifts one edge that ends here.
    pub fn shift(&mut self, lattice: &Lattice, number: u32) -> Result<(), Exhausted> {
        let edge = &lattice.edges[number as usize];
        let (entry, origins) = (&self.grammar[edge.entry], Origins::only(edge.from));
        if self.may_end(entry.symbol)
            && self.glr.expectations.get(origins.block, entry.symbol).predicted & origins.mask != 0
        {
            let results = self.evaluator.entry(self.grammar, lattice, edge)?;
            self.add_constituents(results, origins, number, NONE);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn predict(&mut self, symbol: Symbol) {
        self.corners.predict(self.grammar, symbol, &mut self.glr.predicted, &mut self.evaluator.budget);
    }

    /// Reduces until nothing is new, and then notes what is expected next. Only empty rules make that a loop.
    pub fn close(&mut self) -> Result<(), Exhausted> {
        self.glr.empties.clear();
        self.glr.unseeded.clear();

        let may_apply = |rule: &&RuleId| has(self.allowed.ends, self.grammar[**rule].mother);
        self.glr.unseeded.extend(self.grammar.analysis.empty_rules.iter().filter(may_apply));
        loop {
            self.drain()?;
            for node in self.glr.nodes.current..self.glr.nodes.all.len() {
                self.wait(node as u32)?;
            }
            self.seed_empty_rules()?;
            self.evaluator.budget.spend(self.glr.nodes.all.len() - self.glr.nodes.current + self.glr.unseeded.len());
            if self.glr.nodes.agenda.is_empty() && self.glr.constituents.agenda.is_empty() {
                break;
            }
        }
        self.glr.expectations.predict(self.vertex, &self.glr.predicted, self.allowed.starts);
        self.glr.charge(&mut self.evaluator.budget)
    }

    /// Takes the two agendas in turn, so that origins gather in a mask before it is passed on.
    fn drain(&mut self) -> Result<(), Exhausted> {
        while !self.glr.constituents.agenda.is_empty() || !self.glr.nodes.agenda.is_empty() {
            while let Some(constituent) = self.glr.constituents.agenda.pop() {
                self.attach(constituent)?;
                if self.glr.nodes.ways.len() > self.glr.checked_ways + (1 << 16) {
                    self.glr.charge(&mut self.evaluator.budget)?;
                }
            }
            while let Some(node) = self.glr.nodes.agenda.pop() {
                self.reduce(node)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn may_end(&self, symbol: Symbol) -> bool {
        has(self.allowed.ends, symbol)
    }

    /// Gives a constituent to the nodes that wait for it, and opens the rules that start with it.
    #[inline]
    fn attach(&mut self, constituent: u32) -> Result<(), Exhausted> {
        let bundle = &mut self.glr.constituents.all[constituent as usize];
        let (sign, origins) =
            (Sign(bundle.key), Origins { block: bundle.block, mask: std::mem::take(&mut bundle.fresh) });
        let symbol = self.evaluator.symbol(sign);
        let moves = self.glr.table.open(sign, self.grammar, self.evaluator)?;
        self.add_nodes(moves, origins, NONE, constituent, NONE);
        if origins.mask & origins.bit(self.vertex) != 0 {
            self.glr.empties.push((symbol, sign, constituent));
        }
        let (expectation, mut work) = (self.glr.expectations.get(origins.block, symbol), 0);
        let mut splits = origins.mask & expectation.awaited;
        while splits != 0 {
            let bit = splits.trailing_zeros();
            splits &= splits - 1;
            let mut next = self.glr.expectations.last_waiter(expectation, bit);
            while let Some(waiter) = self.glr.expectations.waiters.get(next as usize) {
                (next, work) = (waiter.previous, work + 2);
                if !self.glr.table.refuses(waiter.ordinal, sign) {
                    self.join(*waiter, sign, constituent, origins.block * 64 + bit)?;
                }
            }
        }
        self.evaluator.budget.spend(work);
        self.evaluator.budget.check()
    }

    #[inline(always)]
    fn join(&mut self, waiter: Waiter, sign: Sign, constituent: u32, split: u32) -> Result<(), Exhausted> {
        let moves = self.glr.table.goto(waiter.want, sign, self.grammar, self.evaluator)?;
        self.add_nodes(moves, Origins { block: waiter.block, mask: waiter.mask }, waiter.node, constituent, split);
        Ok(())
    }

    #[inline(always)]
    fn add_nodes(&mut self, moves: Run, origins: Origins, left: u32, right: u32, split: u32) {
        for at in moves.range() {
            let step = self.glr.table.moves[at];
            if !self.glr.table.is_viable(step.state, &self.allowed, &mut self.evaluator.budget) {
                continue;
            }
            let way = Way {
                mask: origins.mask,
                label: step.transition,
                choice: step.choice,
                left,
                right,
                split,
                previous: NONE,
            };
            self.glr.nodes.add(step.state, origins.block, way);
        }
    }

    #[inline(always)]
    fn add_constituents(&mut self, results: Run, origins: Origins, label: u32, left: u32) {
        for &(sign, choice) in &self.evaluator.mothers[results.range()] {
            let way = Way { mask: origins.mask, label, choice, left, right: NONE, split: self.vertex, previous: NONE };
            self.glr.constituents.add(sign.0, origins.block, way);
        }
    }

    /// Runs the function of each rule that is complete in a node's state. A reduce that gets no value is dropped.
    ///
    /// Predictions for this very vertex are not complete yet, so here and in `wait` it passes as an origin unchecked.
    #[inline]
    fn reduce(&mut self, node: u32) -> Result<(), Exhausted> {
        let bundle = &mut self.glr.nodes.all[node as usize];
        let origins = Origins { block: bundle.block, mask: std::mem::take(&mut bundle.fresh) };
        let state = &self.glr.table.states[bundle.key as usize];
        if !state.action.may_reduce {
            return Ok(());
        }
        let (reduces, here) = (state.reduces, origins.bit(self.vertex));
        self.evaluator.budget.spend(reduces.range().len());
        for at in reduces.range() {
            let mut reduce = self.glr.table.reduces[at];
            let mask = origins.mask & (here | self.glr.expectations.get(origins.block, reduce.mother).predicted);
            if mask == 0 || !self.may_end(reduce.mother) {
                continue;
            }
            if reduce.results.is_pending() {
                let function = self.grammar[reduce.rule].finish;
                reduce.results = self.evaluator.finish(self.grammar, function, reduce.mother, reduce.value, None)?;
                self.glr.table.reduces[at] = reduce;
            }
            self.add_constituents(reduce.results, origins.with(mask), rule_label(reduce.rule), node);
        }
        Ok(())
    }

    /// Sets a node to wait for each symbol that the lookahead allows, from the origins where its rule was predicted.
    #[inline]
    fn wait(&mut self, node: u32) -> Result<(), Exhausted> {
        let bundle = &mut self.glr.nodes.all[node as usize];
        let origins = Origins { block: bundle.block, mask: std::mem::take(&mut bundle.idle) };
        if origins.mask == 0 {
            return Ok(());
        }
        let (waits, here) = (self.glr.table.states[bundle.key as usize].action.waits, origins.bit(self.vertex));
        self.evaluator.budget.spend(2 * waits.range().len());
        for at in waits.range() {
            let Wait { want, symbol, ordinal, mothers } = self.glr.table.actions.waits[at];
            let mut mask = origins.mask & here;
            for &mother in &self.glr.table.mothers[mothers.range()] {
                mask |= origins.mask & self.glr.expectations.get(origins.block, mother).predicted;
                if mask == origins.mask {
                    break;
                }
            }
            if mask == 0 {
                continue;
            }
            if mask != here {
                self.predict(symbol);
            }
            let waiter = Waiter { mask, block: origins.block, node, want, ordinal, previous: NONE };
            self.glr.expectations.wait(self.vertex, symbol, waiter);
            if !self.glr.empties.is_empty() {
                self.join_empties(waiter, symbol)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn join_empties(&mut self, waiter: Waiter, symbol: Symbol) -> Result<(), Exhausted> {
        self.evaluator.budget.spend(self.glr.empties.len());
        for at in 0..self.glr.empties.len() {
            let (empty, sign, constituent) = self.glr.empties[at];
            if empty == symbol && !self.glr.table.refuses(waiter.ordinal, sign) {
                self.join(waiter, sign, constituent, self.vertex)?;
            }
        }
        Ok(())
    }

    /// Reduces by each empty rule whose mother has come to be predicted.
    fn seed_empty_rules(&mut self) -> Result<(), Exhausted> {
        for at in (0..self.glr.unseeded.len()).rev() {
            let rule = &self.grammar[self.glr.unseeded[at]];
            if self.glr.predicted.contains(rule.mother.index()) {
                let results = self.evaluator.finish(self.grammar, rule.finish, rule.mother, Value::EMPTY, None)?;
                let label = rule_label(self.glr.unseeded.swap_remove(at));
                self.add_constituents(results, Origins::only(self.vertex), label, NONE);
            }
        }
        Ok(())
    }
}
