//! Solves the defining equations of a whole derivation, in every way that its regular paths allow.
//!
//! A path can be taken once its inner steps exist. Taking one may create a step that another needs, so they are tried in
//! every order, and the outcomes that differ only in that order count once.

use std::collections::BTreeSet;

use super::derivation::Derivation;
use super::equation::{Equation, Place, Relation};
use super::graph::{Graph, Id};
use super::route::State;
use super::{Name, Rejection, Route, Step};
use crate::analysis::draw;

/// The oracle gives up after trying this many paths for one derivation.
const MOST_TRIES: usize = 200;

/// A defining equation whose left side starts at `from`, follows a regular path, and `then` takes some plain steps.
#[derive(Clone, Debug)]
pub struct Uncertainty<'g> {
    pub from: Id,
    pub route: &'g Route,
    pub then: &'g [Name],
    pub relation: Relation<'g>,
    pub right: Place<'g>,
}

/// A derivation in which every defining equation holds, and the path that each of its uncertainties took.
#[derive(Clone)]
pub struct Solution<'g> {
    pub derivation: Derivation<'g>,
    pub walks: Vec<Walk<'g>>,
}

/// The start of a path, and where each step leads. It is empty while no path has been chosen.
pub type Walk<'g> = Vec<Stop<'g>>;

#[derive(Clone, Debug)]
pub struct Stop<'g> {
    pub step: Option<&'g Step>,
    pub place: Place<'g>,
    state: State,
    /// The other owners or members that the step could have led to.
    rivals: Vec<Id>,
}

/// Every solution, unless there are too many to try or the notation leaves them open.
pub fn solve<'g>(derivation: Derivation<'g>, reject: &mut impl FnMut(Rejection)) -> Option<Vec<Solution<'g>>> {
    let walks = vec![Walk::new(); derivation.uncertainties.len()];
    let (mut agenda, mut seen, mut solutions) = (vec![Solution { derivation, walks }], BTreeSet::new(), Vec::new());
    for _ in 0..MOST_TRIES {
        let Some(mut solution) = agenda.pop() else { return Some(solutions) };
        let Derivation { graph, equations, .. } = &mut solution.derivation;
        if graph.satisfy(equations).is_err() {
            reject(Rejection::Clash);
            continue;
        } else if solution.is_left_open() {
            return None;
        } else if !solution.walks.is_empty() && !seen.insert(solution.signature()) {
            continue;
        }
        for at in (0..solution.walks.len()).filter(|&at| solution.walks[at].is_empty()) {
            let walks = Walker::new(&solution.derivation, at).walks()?;
            walks.is_empty().then(|| reject(Rejection::NoPath));
            agenda.extend(walks.into_iter().map(|walk| solution.taking(at, walk)));
        }
        if (0..solution.walks.len()).all(|at| Walker::new(&solution.derivation, at).allows(&solution.walks[at])) {
            solutions.push(solution);
        }
    }
    None
}

impl<'g> Solution<'g> {
    fn taking(&self, at: usize, walk: Walk<'g>) -> Self {
        let (mut next, uncertainty) = (self.clone(), &self.derivation.uncertainties[at]);
        let left = walk[walk.len() - 1].place.then(uncertainty.then);
        let (relation, right) = (uncertainty.relation, uncertainty.right.clone());
        next.derivation.equations.push(Equation { left, relation, right });
        next.walks[at] = walk;
        next
    }

    /// Whether a set is in itself, or two paths have become one by being taken. The notation gives neither a meaning.
    fn is_left_open(&self) -> bool {
        let graph = &self.derivation.graph;
        let is_merged = |stop: &Stop<'_>| stop.rivals.iter().any(|&id| graph.find(id) == graph.find(stop.place.start));
        (0..graph.size()).any(|id| graph.contains_itself(id)) || self.walks.iter().flatten().any(is_merged)
    }

    /// The same for two solutions just when they take the same steps through the same structures.
    fn signature(&self) -> (Vec<Vec<State>>, String, String) {
        let stops = || self.walks.iter().flatten();
        let nodes = self.derivation.values.iter().copied().chain(stops().map(|stop| stop.place.start));
        let states = self.walks.iter().map(|walk| walk.iter().map(|stop| stop.state.clone()).collect()).collect();
        let steps = stops().map(|stop| format!("{:?}", stop.step)).collect();
        (states, steps, draw(nodes.map(|id| self.derivation.see(id, false))))
    }
}

/// Finds the paths that one uncertainty can take in a graph as it stands.
struct Walker<'a, 'g> {
    graph: &'a Graph<'g>,
    visible: BTreeSet<Id>,
    uncertainty: &'a Uncertainty<'g>,
}

impl<'a, 'g> Walker<'a, 'g> {
    fn new(derivation: &'a Derivation<'g>, at: usize) -> Self {
        let graph = &derivation.graph;
        Self { graph, visible: graph.visible(&derivation.values), uncertainty: &derivation.uncertainties[at] }
    }

    fn walks(&self) -> Option<Vec<Walk<'g>>> {
        let route = self.uncertainty.route;
        let start =
            Stop { step: None, place: Place::at(self.uncertainty.from), state: route.start(), rivals: Vec::new() };
        let (mut agenda, mut walks) = (vec![vec![start]], Vec::new());
        while let Some(walk) = agenda.pop() {
            let here = &walk[walk.len() - 1];
            let is_inner = here.place.values(self.graph).iter().all(Option::is_some) && self.is_new(&walk);
            for (step, state) in route.moves(&here.state).into_iter().filter(|_| is_inner) {
                let places = self.places(&here.place, step)?;
                for place in places.iter().cloned() {
                    let rivals = places.iter().map(|other| other.start).filter(|&id| id != place.start).collect();
                    agenda
                        .push([&walk[..], &[Stop { step: Some(step), place, state: state.clone(), rivals }]].concat());
                }
            }
            if route.may_end(&here.state) && self.allows(&walk) {
                walks.push(walk);
            }
            (agenda.len() + walks.len() < MOST_TRIES).then_some(())?;
        }
        Some(walks)
    }

    /// Where a step can lead. Which member it would be for each member of an outer set, the notation does not say.
    fn places(&self, from: &Place<'g>, step: &Step) -> Option<Vec<Place<'g>>> {
        let nodes = match (self.uncertainty.route.is_outward, step.attribute) {
            (true, attribute) => self.graph.owners(&self.visible, attribute, from.start),
            (false, Some(name)) => return Some(vec![from.then(&[name])]),
            (false, None) if from.enters_set(self.graph) => return None,
            (false, None) => self.graph.members(from.values(self.graph)[0]?),
        };
        Some(nodes.into_iter().map(Place::at).collect())
    }

    /// Whether a path never comes back, and goes out by true owners. A last step that it may create can lead anywhere.
    fn allows(&self, walk: &[Stop<'g>]) -> bool {
        let Some(last) = walk.last() else { return false };
        let is_owned = |pair: &[Stop<'g>]| {
            let owners =
                self.graph.owners(&self.visible, pair[1].step.and_then(|step| step.attribute), pair[0].place.start);
            owners.contains(&self.graph.find(pair[1].place.start))
        };
        (1..=walk.len() - usize::from(!last.place.steps.is_empty())).all(|length| self.is_new(&walk[..length]))
            && (!self.uncertainty.route.is_outward || walk.windows(2).all(is_owned))
    }

    /// Whether a path ends at structures where it has not been in the same state.
    fn is_new(&self, walk: &[Stop<'g>]) -> bool {
        let (last, before) = walk.split_last().expect("a path has a start");
        let here = last.place.values(self.graph);
        let mut alike = before.iter().filter(|stop| stop.state == last.state);
        alike.all(|stop| stop.place.values(self.graph).iter().all(|there| !here.contains(there)))
    }
}
