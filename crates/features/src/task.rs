//! Defining equations that cannot be carried out until more is known.
//!
//! A task travels on a value until what it waits for is there. An uncertainty guesses its next step as soon as it can,
//! and then waits for that step to exist. Each guess is a **pick**. When picks are made depends on the derivation
//! alone and not on the cut, so the same picks rebuild the same structure.

use crate::heap::{Heap, Kind, PATH_ONLY, PLACEHOLDER};
use crate::run::Frame;
use crate::settle::Judge;
use crate::unify::Clash;
use crate::{Attribute, Budget, Cell, Claim, Label, Place, Step, Test, Vocabulary};

/// What a task does. The result is unified with the task's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    /// Follows some path of the vocabulary's search with this number.
    Seek(u32),
    /// Joins the atoms that it is given.
    Concatenate,
    /// Follows the attribute named by the atom that it is given.
    Lookup,
}

#[derive(Clone, Debug)]
pub(crate) struct Task {
    pub job: Job,
    /// Where it has got to.
    pub at: Place<Cell>,
    pub end: Cell,
    pub given: Vec<Place<Cell>>,
    pub state: u32,
    /// The label that it has picked, while it looks for a member or an owner.
    pub choosing: Option<u32>,
    /// Where it has been in each state, which it may not come back to, and the candidates that it has passed over.
    pub seen: Vec<(u32, Place<Cell>)>,
}

/// In `seen`, the state of a candidate that was passed over.
const PASSED: u32 = u32::MAX;

enum Progress {
    Waiting,
    Moved,
    Done,
}

impl Task {
    pub fn cells_mut(&mut self) -> impl Iterator<Item = &mut Cell> {
        let places =
            [&mut self.at].into_iter().chain(&mut self.given).chain(self.seen.iter_mut().map(|seen| &mut seen.1));
        places.map(|place| &mut place.anchor).chain([&mut self.end])
    }

    /// A claim that stays open for as long as what the task waits for may come.
    pub fn hope(&self, heap: &Heap, vocabulary: &Vocabulary) -> Claim<Cell> {
        let exists = |place: Place<Cell>| Claim::Is(true, Test::Exists(place));
        match (self.job, self.choosing) {
            (Job::Seek(search), Some(label)) => {
                let place = self.candidates(self.label(search, label, vocabulary));
                let set = (place.path.iter())
                    .try_fold(heap.find(place.anchor), |cell, &attribute| heap.get(cell.as_node()?, attribute));
                // A placeholder becomes a candidate with no change to the set.
                let mut members = set.and_then(Cell::as_node).into_iter().flat_map(|set| heap.members(set));
                if members.any(|member| is_placeholder(heap, member)) {
                    Claim::TRUE
                } else {
                    exists(place.then(Attribute::MEMBER))
                }
            }
            (Job::Seek(_), None) => exists(self.at.clone()),
            _ => Claim::All(self.given.iter().cloned().map(exists).collect()),
        }
    }

    fn label<'a>(&self, search: u32, label: u32, vocabulary: &'a Vocabulary) -> &'a Label {
        &vocabulary.searches[search as usize].states[self.state as usize].1[label as usize]
    }

    /// The set that a step chooses from.
    fn candidates(&self, label: &Label) -> Place<Cell> {
        if let Step::Owner(inverse, _) = label.step { self.at.then(inverse) } else { self.at.clone() }
    }

    pub fn write(&self, words: &mut Vec<u32>) {
        let job = match self.job {
            Job::Concatenate => 0,
            Job::Lookup => 1,
            Job::Seek(search) => search + 2,
        };
        words.extend([
            job,
            self.end.0,
            self.state,
            self.choosing.unwrap_or(u32::MAX),
            self.given.len() as u32,
            self.seen.len() as u32,
        ]);
        words.extend(self.seen.iter().map(|seen| seen.0));
        [&self.at]
            .into_iter()
            .chain(&self.given)
            .chain(self.seen.iter().map(|seen| &seen.1))
            .for_each(|place| place.write(words));
    }

    /// Takes what `write` wrote off the front of `words`, for a graph whose nodes are numbered from `base`.
    pub fn read(words: &mut &[u32], base: usize) -> Self {
        let (head, rest) = words.split_at(6);
        let (states, rest) = rest.split_at(head[5] as usize);
        *words = rest;
        Self {
            job: [Job::Concatenate, Job::Lookup]
                .get(head[0] as usize)
                .copied()
                .unwrap_or_else(|| Job::Seek(head[0] - 2)),
            end: Cell(head[1]).moved(base),
            state: head[2],
            choosing: Some(head[3]).filter(|&label| label != u32::MAX),
            at: Place::read(words, base),
            given: (0..head[4]).map(|_| Place::read(words, base)).collect(),
            seen: states.iter().map(|&state| (state, Place::read(words, base))).collect(),
        }
    }
}

fn is_placeholder(heap: &Heap, cell: Cell) -> bool {
    cell.as_node().is_some_and(|node| heap.nodes[node].flags & PLACEHOLDER != 0)
}

/// The picks of one run. Runs go through all the possible picks like an odometer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Picks {
    pub made: Vec<u32>,
    /// How many options there were for each pick that this run has come to.
    options: Vec<u32>,
}

impl Picks {
    pub fn replay(&mut self, picks: &[u32]) {
        self.made.clear();
        self.made.extend(picks);
        self.options.clear();
    }

    fn pick(&mut self, options: usize) -> usize {
        if options < 2 {
            return 0;
        }
        self.options.push(options as u32);
        self.made.resize(self.made.len().max(self.options.len()), 0);
        self.made[self.options.len() - 1] as usize
    }

    /// Moves on to the next run, if there is one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        self.made.truncate(self.options.len());
        while let Some((last, options)) = self.made.pop().zip(self.options.pop()) {
            if last + 1 < options {
                self.made.push(last + 1);
                self.options.clear();
                return true;
            }
        }
        false
    }
}

impl Frame {
    /// Distributes the features of sets, and takes each task as far as it can go.
    pub fn resolve(&mut self, vocabulary: &Vocabulary, budget: &mut Budget) -> Result<(), Clash> {
        let (mut next, mut distributed) = (0, None);
        loop {
            if vocabulary.distributes && distributed != Some(self.heap.changes) {
                self.heap.distribute(vocabulary, budget)?;
                distributed = Some(self.heap.changes);
            }
            if next == self.tasks.len() || !self.heap.touched.is_empty() || budget.check().is_err() {
                return Ok(());
            }
            let mut task = self.tasks.remove(next);
            budget.spend(64 + 4 * task.seen.len());
            let progress = self.advance(&mut task, vocabulary, budget)?;
            if !matches!(progress, Progress::Done) {
                self.tasks.insert(next, task);
            }
            next = if matches!(progress, Progress::Waiting) { next + 1 } else { 0 };
        }
    }

    fn advance(&mut self, task: &mut Task, vocabulary: &Vocabulary, budget: &mut Budget) -> Result<Progress, Clash> {
        let Job::Seek(search) = task.job else { return self.compute(task, vocabulary) };
        if let Some(label) = task.choosing {
            return self.choose(task, task.label(search, label, vocabulary), vocabulary);
        } else if !task.at.path.is_empty() && !self.holds_now(&task.hope(&self.heap, vocabulary), vocabulary, budget) {
            return Ok(Progress::Waiting);
        }
        let (accepts, labels) = &vocabulary.searches[search as usize].states[task.state as usize];
        let states = &vocabulary.searches[search as usize].states;
        // Each option is a label and whether it is the last. A path that ends with a value ends as it takes that step.
        let mut options = Vec::from_iter((*accepts && task.at.path.is_empty()).then_some(None));
        for (number, label) in labels.iter().enumerate() {
            let ((ends, goes_on), is_value) = (&states[label.target as usize], matches!(label.step, Step::Value(_)));
            options.extend((is_value && *ends).then_some(Some((number, true))));
            options.extend((!is_value || !goes_on.is_empty()).then_some(Some((number, false))));
        }
        task.seen.retain(|seen| seen.0 != PASSED);
        self.shorten(&mut task.at, vocabulary);
        if !self.is_new(task, vocabulary, budget) {
            return Err(Clash);
        } else if !self.heap.touched.is_empty() {
            return Ok(Progress::Waiting);
        }
        task.seen.push((task.state, task.at.clone()));
        let Some((number, is_last)) = *options.get(self.picks.pick(options.len())).ok_or(Clash)? else {
            return self.land(task);
        };
        let label = &labels[number];
        let Step::Value(attribute) = label.step else {
            task.choosing = Some(number as u32);
            return Ok(Progress::Moved);
        };
        let value = task.at.then(attribute);
        self.claim(label.guard.fill(&value, &task.at, &task.given));
        (task.at, task.state) = (value, label.target);
        if is_last { self.land(task) } else { Ok(Progress::Moved) }
    }

    /// The end is shared among the members of a set only if an equation names it, and not if a path goes on from it.
    fn land(&mut self, task: &Task) -> Result<Progress, Clash> {
        let mut value = task.at.anchor;
        for (step, &attribute) in task.at.path.iter().enumerate() {
            // A set's members had the inner steps when they were looked for, but it may get more members.
            let Some(node) = self.heap.pass(value, step > 0)? else { return Ok(Progress::Done) };
            value = self.heap.step(node, attribute);
        }
        self.heap.unify(value, task.end).map(|()| Progress::Done)
    }

    /// Takes the first candidate that has not been passed over, or passes over it too.
    fn choose(&mut self, task: &mut Task, label: &Label, vocabulary: &Vocabulary) -> Result<Progress, Clash> {
        let place = task.candidates(label);
        let mut set = Some(self.heap.find(place.anchor));
        for &attribute in &place.path {
            set = set.and_then(|cell| self.heap.look(cell, attribute));
        }
        let mut touched = Vec::new();
        let mut candidates = set.map(|set| self.heap.candidates(set, label.step, &mut touched)).unwrap_or_default();
        self.heap.touched.append(&mut touched);
        candidates.retain(|&cell| !is_placeholder(&self.heap, cell));
        let passed = |task: &Task| {
            task.seen.iter().filter(|seen| seen.0 == PASSED).map(|seen| seen.1.clone()).collect::<Vec<_>>()
        };
        let is_new = |cell: &Cell| passed(task).iter().all(|other| self.heap.find(other.anchor) != *cell);
        let Some(chosen) = candidates.into_iter().find(is_new).filter(|_| self.heap.touched.is_empty()).map(Place::at)
        else {
            return Ok(Progress::Waiting);
        };
        if self.picks.pick(2) == 0 {
            // Should two candidates turn out to be one, only the first counts.
            passed(task).into_iter().for_each(|other| self.claim(Claim::Is(false, Test::Same(chosen.clone(), other))));
            if let (Step::Owner(_, sets), true) = (label.step, vocabulary.distributes) {
                self.claim(Claim::Is(false, Test::Proxy(chosen.clone(), sets)));
            }
            let (value, owner) = if label.step == Step::Member { (&chosen, &task.at) } else { (&task.at, &chosen) };
            self.claim(label.guard.fill(value, owner, &task.given));
            (task.at, task.state, task.choosing) = (chosen.clone(), label.target, None);
        }
        task.seen.push((PASSED, chosen));
        Ok(Progress::Moved)
    }

    fn compute(&mut self, task: &mut Task, vocabulary: &Vocabulary) -> Result<Progress, Clash> {
        let mut text = String::new();
        for part in task.given.iter().map(|place| self.heap.find(place.anchor)).collect::<Vec<_>>() {
            self.heap.touched.extend(part.as_mark());
            if part.as_mark().is_some() || self.heap.is_variable(part) {
                return Ok(Progress::Waiting);
            }
            text.push_str(self.words.constant(part.as_atom().ok_or(Clash)?, vocabulary).as_str());
        }
        task.at = match task.job {
            Job::Lookup => task.at.then(self.words.attribute(&text, vocabulary)),
            _ => Place::at(Cell::atom(self.words.atom(&text, vocabulary))),
        };
        self.land(task)
    }

    fn claim(&mut self, claim: Claim<Cell>) {
        self.claims.extend((self.strict && !claim.is_true()).then_some(claim));
    }

    fn holds_now(&mut self, claim: &Claim<Cell>, vocabulary: &Vocabulary, budget: &mut Budget) -> bool {
        let mut judge = Judge::new(&self.heap, None, vocabulary, budget.allowance());
        let holds = judge.settle(claim).is_true();
        budget.spend(judge.work);
        let mut touched = judge.touched;
        self.heap.touched.append(&mut touched);
        holds
    }

    /// Whether the task is somewhere that it has not been in this state. That must stay so in the finished analysis.
    fn is_new(&mut self, task: &Task, vocabulary: &Vocabulary, budget: &mut Budget) -> bool {
        let form = |frame: &Self, place: &Place<Cell>| {
            let form = frame
                .heap
                .get(frame.heap.find(place.anchor).as_node().filter(|_| place.path.is_empty())?, Attribute::PRED)?;
            form.as_node().filter(|&node| frame.heap.nodes[node].kind == Kind::Form)
        };
        let own = form(self, &task.at);
        for (_, before) in task.seen.iter().filter(|seen| seen.0 == task.state) {
            if own.zip(form(self, before)).is_none_or(|(own, other)| own == other) {
                let claim = Claim::Is(false, Test::Same(before.clone(), task.at.clone()));
                if !self.holds_now(&claim, vocabulary, budget) && self.heap.touched.is_empty() {
                    return false;
                }
                self.claim(claim);
            }
        }
        true
    }

    /// Moves the anchor along the steps that are sure to go the same way, even if a node becomes a set.
    fn shorten(&self, place: &mut Place<Cell>, vocabulary: &Vocabulary) {
        while let Some(&attribute) = place.path.first()
            && let Some(owner) = self.heap.find(place.anchor).as_node()
            && let Some(value) = self.heap.get(owner, attribute).and_then(Cell::as_node)
            && !(vocabulary.distributes && self.heap.nodes[value].flags & PATH_ONLY != 0)
        {
            place.anchor = Cell::node(value);
            place.path.remove(0);
        }
    }
}
