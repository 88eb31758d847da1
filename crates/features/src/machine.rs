//! Applies functions to interned values.

use crate::cut::{Cut, Fate};
use crate::live::{Liveness, Slot};
use crate::logic::Evaluation;
use crate::run::Frame;
use crate::settle::Judge;
use crate::signature::Layouts;
use crate::store::Store;
use crate::{
    Atom, Attribute, Budget, Cell, Claim, Exhausted, Function, Op, Sequences, Signature, Site, Value, Vocabulary,
};

/// The values that one parser has met, what it has learned to be live, and its scratch space.
#[derive(Debug, Default)]
pub struct Machine {
    store: Store,
    live: Liveness,
    layouts: Layouts,
    frame: Frame,
    cut: Cut,
    roots: Vec<Cell>,
    /// The choices that have picks: each is a choice of the function, and then the picks.
    picked: Sequences<u32>,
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

/// A choice with this bit set has picks. The rest of it is a number in a table of such choices.
pub const PICKED: u32 = 1 << 31;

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
    pub fn new(strict: bool, vocabulary: &Vocabulary) -> Self {
        let mut frame = Frame { strict, ..Frame::default() };
        frame.heap.routes.clone_from(&vocabulary.routes);
        Self { frame, ..Self::default() }
    }

    /// Takes over what an old machine has learned to be live, unless that has more than `most` bytes. Gives the bytes taken.
    pub fn inherit(&mut self, old: Self, most: usize) -> usize {
        if old.live.bytes() <= most {
            self.live = old.live;
        }
        self.live.bytes()
    }

    /// The choice of the function and the picks that a choice with [`PICKED`] stands for.
    pub fn picked(&self, choice: u32) -> &[u32] {
        self.picked.get(choice & !PICKED)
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
                outcomes.push(Outcome { choice: self.with_picks(choice, budget), value });
            }
            if !self.frame.picks.advance() {
                choice = ran.err().unwrap_or(choice + 1);
            }
        }
        budget.hold(self.bytes() - bytes);
        budget.check().map(|()| self.live.misses.len() == misses)
    }

    #[inline]
    fn with_picks(&mut self, choice: u32, budget: &mut Budget) -> u32 {
        let picks = &self.frame.picks.made;
        if picks.is_empty() {
            return choice;
        }
        let (number, new) = self.picked.intern(&[&[choice], &picks[..]].concat());
        budget.hold(if new { 4 * picks.len() + 24 } else { 0 });
        number | PICKED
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
        self.frame.tasks.clear();
        let inputs = self.store.load(item, &mut self.frame);
        let daughter = self.store.load(daughter, &mut self.frame);
        self.frame.enter(function, inputs, daughter);
    }

    /// Turns the frame of a function that has run into a value.
    fn conclude(&mut self, call: Call<'_>, vocabulary: &Vocabulary, budget: &mut Budget) -> Option<Value> {
        if vocabulary.distributes || !self.frame.tasks.is_empty() {
            self.frame.resolve(vocabulary, budget).ok()?;
        }
        if !self.frame.heap.touched.is_empty() {
            self.live.misses.append(&mut self.frame.heap.touched);
            return None;
        }
        self.roots.clear();
        if call.keep != Keep::Nothing {
            self.roots.extend(call.function.outputs.iter().map(|register| self.frame.registers[register.index()]));
        }
        let slot = if let Keep::Live(site, leader) = call.keep { Some(self.live.root(site, leader)) } else { None };
        let mut claim = Claim::TRUE;
        if vocabulary.constrains {
            claim = self.judge(slot, call.keep == Keep::Nothing, vocabulary, budget)?;
            budget.spend(self.cut.summarise(&self.frame.heap, &self.roots, &mut claim, &mut self.live, vocabulary));
        } else {
            budget.spend(4 * self.cut.survey(&self.frame.heap, &self.roots, slot, &mut self.live, vocabulary));
        }
        self.cut.write(&self.frame.heap, &self.roots, &mut self.frame.tasks, &claim, &mut self.live, vocabulary);
        let (value, new) = self.store.intern(&self.cut.words);
        if new {
            budget.hold(4 * self.cut.words.len() + 24);
        }
        Some(value)
    }

    /// Makes the cut, and gives what is left of the claims unless they fail or there is a miss.
    ///
    /// A task that may yet go on, and a claim that is left, hold on to their nodes. That changes the cut, so it is made again.
    #[inline(never)]
    fn judge(
        &mut self,
        slot: Option<Slot>,
        finished: bool,
        vocabulary: &Vocabulary,
        budget: &mut Budget,
    ) -> Option<Claim<Cell>> {
        let Self { live, frame, cut, roots, .. } = self;
        cut.held.clear();
        // For each task, whether what it waits for may yet come without a miss.
        let mut open = vec![false; frame.tasks.len()];
        loop {
            budget.spend(4 * cut.survey(&frame.heap, roots, slot, live, vocabulary));
            cut.refine(&frame.heap, live, vocabulary);
            cut.freeze(&mut frame.heap, vocabulary);
            let (mut judge, mut held) =
                (Judge::new(&frame.heap, (!finished).then_some(cut), vocabulary, budget.allowance()), Vec::new());
            let (mut stuck, mut hopeless) = (false, false);
            for (task, open) in frame.tasks.iter_mut().zip(&mut open).filter(|(_, open)| !**open) {
                let hope = if finished { Claim::FALSE } else { judge.settle(&task.hope(&frame.heap, vocabulary)) };
                *open = !hope.is_false() && hope != Claim::Stuck;
                (stuck, hopeless) = (stuck || hope == Claim::Stuck, hopeless || hope.is_false());
                held.extend(task.cells_mut().filter(|_| *open).map(|cell| frame.heap.find(*cell)));
            }
            let needs =
                |held: &[Cell]| held.iter().any(|cell| cell.as_node().is_some_and(|node| cut.fate(node) != Fate::Kept));
            let mut claim = Claim::TRUE;
            if !needs(&held) {
                // A stuck task may go on after a miss, and then meet any claim or give another task what it waits for.
                claim = match (stuck, hopeless) {
                    // That a task can be carried out is a constraint too.
                    _ if !frame.strict => Claim::TRUE,
                    (true, _) => Claim::Stuck,
                    (false, true) => Claim::FALSE,
                    (false, false) => judge.settle_all(&frame.claims),
                };
                claim.visit_anchors(&mut |&anchor| held.extend(Some(anchor).filter(|&anchor| needs(&[anchor]))));
            }
            budget.spend(judge.work);
            let (mut touched, again) = (judge.touched, needs(&held));
            cut.held.extend(held.into_iter().filter(|cell| cell.as_node().is_some()));
            if !touched.is_empty() || claim.is_false() {
                live.misses.append(&mut touched);
                return None;
            } else if !again {
                // Open tasks stay even with a stuck claim, since they may be what looks into the mark.
                let mut open = open.into_iter();
                frame.tasks.retain(|_| open.next() == Some(true));
                return Some(claim);
            }
        }
    }

    /// The signature of a value. Only signatures of one `family` can be compared.
    pub fn sign_value(&mut self, value: Value, family: u32) -> Signature {
        self.frame.heap.clear();
        let root = self.store.load(value, &mut self.frame).next().unwrap_or(Cell::UNSET);
        self.frame.claims.clear();
        self.frame.tasks.clear();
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

    /// The shortest paths at which two values differ. If there are none, they differ in sharing or in what they still claim.
    pub fn differences(&mut self, a: Value, b: Value) -> Vec<Vec<Attribute>> {
        self.frame.heap.clear();
        let [a, b] = [a, b].map(|value| self.store.load(value, &mut self.frame).next().unwrap_or(Cell::UNSET));
        self.frame.heap.differences(a, b)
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
