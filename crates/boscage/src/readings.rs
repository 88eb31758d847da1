//! Listing readings lazily.

use std::fmt;
use std::sync::Arc;

use boscage_features::Budget;
use boscage_parser::{Chances, Derivation, Ranking, Stop};

use crate::parse::Sentence;
use crate::{Error, Parse, Reading};

/// Readings of a sentence, each built when it is asked for. It ends after an error.
pub struct Readings {
    sentence: Arc<Sentence>,
    order: Order,
    ranking: Option<Ranking>,
    chances: Option<Chances>,
    next: Option<u32>,
    /// The work is limited for each reading, and the memory for all together.
    budget: Budget,
}

pub(crate) enum Order {
    Best,
    Worst,
    Random(oorandom::Rand64),
}

impl Readings {
    pub(crate) fn new(parse: &Parse, order: Order) -> Self {
        let (next, budget) = ((!parse.count.is_zero()).then_some(0), parse.sentence.limits.budget());
        Self { sentence: Arc::clone(&parse.sentence), order, ranking: None, chances: None, next, budget }
    }

    fn derivation(&mut self, rank: u32) -> Result<Option<Derivation>, Stop> {
        let Sentence { grammar, lattice, forest, .. } = &*self.sentence;
        let (model, budget) = (grammar.model(), &mut self.budget);
        if let Order::Random(generator) = &mut self.order {
            let chances = match &mut self.chances {
                Some(chances) => chances,
                none => none.insert(Chances::new(forest, model, lattice, budget)?),
            };
            return Ok(Some(chances.draw(forest, &mut || generator.rand_float(), &mut budget.clone())?));
        }
        let ranking = match &mut self.ranking {
            Some(ranking) => ranking,
            none => none.insert(Ranking::new(forest, model, lattice, matches!(self.order, Order::Worst), budget)?),
        };
        Ok(ranking
            .reach(forest, rank, budget)?
            .then(|| ranking.derivation(forest, rank, &mut budget.clone()))
            .transpose()?)
    }
}

impl Iterator for Readings {
    type Item = Result<Reading, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let rank = self.next.take()?;
        self.budget.renew();
        let derivation = self.derivation(rank).map_err(|stop| self.sentence.error(stop)).transpose()?;
        let reading =
            derivation.and_then(|derivation| Reading::new(&self.sentence, derivation, &mut self.budget.clone()));
        self.next = reading.is_ok().then_some(rank.wrapping_add(1));
        Some(reading)
    }
}

impl std::iter::FusedIterator for Readings {}

impl fmt::Debug for Readings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings").field("next", &self.next).finish_non_exhaustive()
    }
}
