//! Regular paths, for functional uncertainty and inside-out designators.

use std::collections::BTreeSet;

use super::{Description, Name};

/// A regular path: its legs, in the order in which they are followed.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// Whether it goes from a value to its owner.
    pub is_outward: bool,
    pub legs: Vec<Leg>,
}

/// A choice of steps, and how often one is taken.
#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    pub steps: Vec<Step>,
    pub times: Times,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Times {
    Once,
    AtMostOnce,
    Any,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// With none, this is `$`, the step between a set and a member.
    pub attribute: Option<Name>,
    /// An off-path constraint with one designator. `Up` is the owner of the step, and `Down` its value.
    pub guard: Option<Description>,
}

/// The legs that may come next. The number after the last stands for the end.
pub type State = BTreeSet<usize>;

impl Route {
    pub fn start(&self) -> State {
        self.skipping(0).collect()
    }

    pub fn may_end(&self, state: &State) -> bool {
        state.contains(&self.legs.len())
    }

    /// Each distinct step that may come next, and the state after it.
    pub fn moves(&self, state: &State) -> Vec<(&Step, State)> {
        let mut moves: Vec<(&Step, State)> = Vec::new();
        for (at, leg) in self.legs.iter().enumerate().filter(|(at, _)| state.contains(at)) {
            for step in &leg.steps {
                let after = self.skipping(if leg.times == Times::Any { at } else { at + 1 });
                match moves.iter_mut().find(|known| known.0 == step) {
                    Some(known) => known.1.extend(after),
                    None => moves.push((step, after.collect())),
                }
            }
        }
        moves
    }

    /// The legs from `first` up to the next that cannot be left out.
    fn skipping(&self, first: usize) -> impl Iterator<Item = usize> + use<> {
        first..=first + self.legs[first..].iter().take_while(|leg| leg.times != Times::Once).count()
    }
}
