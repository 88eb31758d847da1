//! Applies functions to interned values.

use crate::cut::Cut;
use crate::live::Liveness;
use crate::logic::Evaluation;
use crate::run::Frame;
use crate::settle::Judge;
use crate::signature::Layouts;
use crate::store::Store;
use crate::{Atom, Budget, Cell, Claim, Exhausted, Function, Op, Signature, Site, Value, Vocabulary};

/// The values that one parser has met, what it has learned to be live, and its scratch space.
#[derive(Debug, Default)]
pub struct Machine {
    store: Store,
    live: Liveness,
    layouts: Layouts,
    frame: Frame,
    cut: Cut,
    roots: Vec<Cell>,
}

/// A function and its arguments.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    /// The function.
    pub function: &'a Function,
    /// The value of the rule so far.
    pub item: Value,
    /// The value of the daughter.
    pub daughter: Value,
    /// The word, for a lexical entry.
    pub stem: Option<Atom>,
    /// How much of the result to keep.
    pub keep: Keep,
}

/// How much of a result to keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// All of it.
    All,
    /// What is live at the first site. That includes what is live at the second, in which the value will end up.
    Live(Site, Option<Site>),
    /// Nothing: the analysis is finished, and every claim is settled.
    Nothing,
}

/// One result of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The way through the function's disjunctions.
    pub choice: u32,
    /// What it gave.
    pub value: Value,
}

impl Machine {
    /// A machine with no values. Unless it is `strict`, it only unifies and ignores every constraint.
    pub fn new(strict: bool) -> Self {
        Self { frame: Frame { strict, ..Frame::default() }, ..Self::default() }
    }

    /// Adds to `outcomes` a result for each choice that survives. Gives `false` if there was a miss, so that some may
    /// be lacking.
    pub fn apply(
        &mut self,
        call: Call<'_>,
        vocabulary: &Vocabulary,
        budget: &mut Budget,
        outcomes: &mut Vec<Outcome>,
    ) -> Result<bool, Exhausted> {
        let (misses, bytes, mut choice) = (self.live.misses.len(), self.bytes(), 0);
        while choice < call.function.body.choices {
            self.load(call.function, call.item, call.daughter);
            (self.frame.stem, self.frame.work, self.frame.allowance) = (call.stem, 0, budget.allowance());
            let ran = self.frame.run(call.function, choice, vocabulary);
            budget.spend(16 + 2 * self.frame.heap.size());
            budget.settle(self.frame.work, self.frame.allowance)?;
            if ran.is_ok()
                && self.compare_terms(vocabulary, budget)?
                && let Some(value) = self.conclude(call, vocabulary, budget)
            {
                budget.hold(size_of::<Outcome>());
                outcomes.push(Outcome { choice, value });
            }
            choice = ran.err().unwrap_or(choice + 1);
        }
        budget.hold(self.bytes() - bytes);
        budget.check().map(|()| self.live.misses.len() == misses)
    }

    fn bytes(&self) -> usize {
        self.live.bytes() + self.frame.words.bytes()
    }

    /// The atom for a word, for as long as this machine lasts.
    pub fn atom(&mut self, text: &str, vocabulary: &Vocabulary, budget: &mut Budget) -> Atom {
        let bytes = self.bytes();
        let atom = self.frame.words.atom(text, vocabulary);
        budget.hold(self.bytes() - bytes);
        atom
    }

    /// Gives `false` if two terms that were unified are sure to differ.
    #[inline]
    fn compare_terms(&mut self, vocabulary: &Vocabulary, budget: &mut Budget) -> Result<bool, Exhausted> {
        let heap = &mut self.frame.heap;
        if heap.comparisons.is_empty() {
            return Ok(true);
        }
        let (mut evaluation, held, mut equal) = (Evaluation::default(), budget.held(), true);
        for &(a, b) in &heap.comparisons {
            evaluation.evaluate(heap, a, vocabulary, budget)?;
            evaluation.evaluate(heap, b, vocabulary, budget)?;
            equal &= evaluation.equal(heap, Cell::node(a), Cell::node(b), budget)?;
        }
        budget.release((budget.held() - held) as usize);
        heap.touched.append(&mut evaluation.touched);
        Ok(equal || !heap.touched.is_empty())
    }

    fn load(&mut self, function: &Function, item: Value, daughter: Value) {
        self.frame.heap.clear();
        self.frame.claims.clear();
        let inputs = self.store.load(item, &mut self.frame);
        let daughter = self.store.load(daughter, &mut self.frame).next().unwrap_or(Cell::UNSET);
        self.frame.enter(function, inputs, daughter);
    }

    /// Turns the frame of a function that has run into a value.
    fn conclude(&mut self, call: Call<'_>, vocabulary: &Vocabulary, budget: &mut Budget) -> Option<Value> {
        let Self { store, live, frame, cut, roots, .. } = self;
        if vocabulary.distributes {
            frame.heap.distribute(vocabulary, budget).ok()?;
        }
        if !frame.heap.touched.is_empty() {
            live.misses.append(&mut frame.heap.touched);
            return None;
        }
        roots.clear();
        if call.keep != Keep::Nothing {
            roots.extend(call.function.outputs.iter().map(|register| frame.registers[register.index()]));
        }
        let slot = if let Keep::Live(site, leader) = call.keep { Some(live.root(site, leader)) } else { None };
        budget.spend(4 * cut.survey(&frame.heap, roots, slot, live, vocabulary));
        let mut claim = Claim::TRUE;
        if vocabulary.constrains && frame.strict {
            cut.freeze(&mut frame.heap, vocabulary);
            let finished = call.keep == Keep::Nothing;
            let mut judge = Judge { heap: &frame.heap, cut, vocabulary, finished, touched: Vec::new(), work: 0 };
            claim = judge.settle_all(&frame.claims);
            budget.spend(judge.work);
            if !judge.touched.is_empty() {
                live.misses.append(&mut judge.touched);
                return None;
            }
            if claim.is_false() {
                return None;
            }
        }
        cut.write(&frame.heap, roots, &claim, live, vocabulary);
        let (value, new) = store.intern(&cut.words);
        if new {
            budget.hold(4 * cut.words.len() + 24);
        }
        Some(value)
    }

    /// The signature of a value. Only signatures of one `family` can be compared.
    pub fn sign_value(&mut self, value: Value, family: u32) -> Signature {
        self.frame.heap.clear();
        let root = self.store.load(value, &mut self.frame).next().unwrap_or(Cell::UNSET);
        self.frame.claims.clear();
        self.layouts.sign(&self.frame.heap, root, family)
    }

    /// The signature of what every choice of `function` asks of its daughter, found by running it on an empty one.
    pub fn sign_demand(&mut self, function: &Function, item: Value, family: u32, vocabulary: &Vocabulary) -> Signature {
        let Some(daughter) = function.daughter else { return Signature::ANY };
        self.load(function, item, Value::EMPTY);
        let mut ops = function.body.ops.iter().filter(|op| !matches!(op, Op::Either(_) | Op::Require(_)));
        if ops.any(|op| self.frame.execute(op, vocabulary).is_err()) {
            return Signature::ANY;
        }
        self.layouts.sign(&self.frame.heap, self.frame.registers[daughter.index()], family)
    }

    /// Makes live whatever has been missed. Gives `false` if nothing was, so that all results stand.
    pub fn learn(&mut self, budget: &mut Budget) -> bool {
        let slots = self.live.grow();
        budget.spend(8 * slots);
        slots > 0
    }

    /// Changes whenever more becomes live at `site`, which outdates the values cut there.
    #[inline]
    pub fn version(&self, site: Site) -> u32 {
        self.live.version(site)
    }

    /// How many distinct values there are.
    pub fn value_count(&self) -> usize {
        self.store.count()
    }

    /// How many slots are live.
    pub fn live_count(&self) -> usize {
        self.live.live_count()
    }
}
