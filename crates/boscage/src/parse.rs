//! The outcome of parsing one sentence.

use std::fmt;
use std::sync::Arc;

use boscage_features::Budget;
use boscage_parser::{Cycle, Forest, Goal, Lattice, Ranking, Stop};

use crate::options::Limits;
use crate::{Count, Error, ErrorKind, Grammar, Reading};

/// Every reading of one sentence, packed. It is cheap to clone.
#[derive(Clone)]
pub struct Parse {
    pub(crate) sentence: Arc<Sentence>,
    pub(crate) count: Count,
    pub(crate) optimal: Option<Count>,
    pub(crate) failure: Option<Error>,
}

/// What a parse and its readings share.
pub(crate) struct Sentence {
    pub grammar: Grammar,
    pub lattice: Lattice,
    pub forest: Forest,
    pub goal: Goal,
    pub limits: Limits,
}

impl Parse {
    /// The text that was parsed.
    pub fn sentence(&self) -> &str {
        &self.sentence.lattice.text
    }

    /// The tokens that it was split into.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        (0..self.sentence.lattice.tokens.len()).map(|token| self.sentence.lattice.spelling(token))
    }

    /// The tokens that the lexicon lacks.
    pub fn unknown_words(&self) -> impl Iterator<Item = &str> {
        self.tokens().zip(&self.sentence.lattice.tokens).filter(|(_, token)| token.unknown).map(|(word, _)| word)
    }

    /// How many readings there are.
    pub fn count(&self) -> &Count {
        &self.count
    }

    /// How many readings no other beats, if the grammar has an optimality order.
    pub fn optimal(&self) -> Option<&Count> {
        self.optimal.as_ref()
    }

    /// Why there is no reading, if there is none.
    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    /// The readings, best first. Each is built when it is asked for, so there may be infinitely many.
    ///
    /// They are ordered by optimality marks, then by cost, then by the number of nodes. Any tie is broken from the root
    /// down: by the rule or entry that is written first, the earliest start of the last daughter, and the first disjunct.
    pub fn readings(&self) -> Readings {
        let budget = self.sentence.limits.budget();
        Readings { sentence: Arc::clone(&self.sentence), ranking: None, next: Some(0), budget }
    }
}

impl fmt::Debug for Parse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse").field("sentence", &self.sentence()).field("count", &self.count).finish_non_exhaustive()
    }
}

impl Sentence {
    pub fn error(&self, stop: Stop) -> Error {
        match stop {
            Stop::Limit(limit) => self.limits.error(limit),
            Stop::NoFirst(cycle) => {
                let message = format!(
                    "no reading is first, since each turn of the cycle {} betters the last",
                    self.spell(&cycle)
                );
                Error::new(ErrorKind::Cycle, message)
            }
        }
    }

    fn spell(&self, cycle: &Cycle) -> String {
        let names: Vec<_> =
            cycle.0.iter().chain(cycle.0.first()).map(|&symbol| self.grammar.model().name(symbol)).collect();
        names.join(" -> ")
    }
}

/// The readings of a sentence, in order. It ends after an error, which is a limit or a cycle that leaves none first.
pub struct Readings {
    sentence: Arc<Sentence>,
    ranking: Option<Ranking>,
    next: Option<u32>,
    budget: Budget,
}

impl Readings {
    fn at(&mut self, rank: u32) -> Result<Option<Reading>, Stop> {
        let Sentence { grammar, lattice, forest, goal, .. } = &*self.sentence;
        self.budget.renew();
        let ranking = match &mut self.ranking {
            Some(ranking) => ranking,
            none => none.insert(Ranking::new(forest, grammar.model(), lattice, &mut self.budget)?),
        };
        let Some((cost, optimal)) = ranking.reach(forest, rank, &mut self.budget)? else { return Ok(None) };
        let budget = &mut self.budget.clone();
        let derivation = ranking.derivation(forest, rank, budget)?;
        let (structure, cells) = derivation.build(grammar.model(), lattice, *goal, budget)?;
        Ok(Some(Reading {
            sentence: Arc::clone(&self.sentence),
            derivation,
            structure,
            cells,
            cost: cost.to_f64(),
            optimal,
        }))
    }
}

impl Iterator for Readings {
    type Item = Result<Reading, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let rank = self.next.take()?;
        let reading = self.at(rank).map_err(|stop| self.sentence.error(stop)).transpose()?;
        self.next = reading.is_ok().then_some(rank + 1);
        Some(reading)
    }
}

impl std::iter::FusedIterator for Readings {}

impl fmt::Debug for Readings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings").field("next", &self.next).finish_non_exhaustive()
    }
}
