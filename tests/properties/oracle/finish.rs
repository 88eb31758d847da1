//! The tests that only a finished analysis can take.

use std::collections::BTreeSet;

use super::constraints::Judge;
use super::constructs::{Construct, constructs};
use super::derivation::Derivation;
use super::graph::{Graph, Id, Node};
use super::solve::{Solution, Walk, solve};
use super::{Description, Form, Grammar, Name};
use crate::analysis::{Analysis, draw};

/// Why a derivation is no reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rejection {
    /// Two values do not unify.
    Clash,
    /// The same, where one lies two or more steps into a daughter and was made further down the tree.
    DeepClash,
    /// A constraint does not hold.
    Constraint,
    /// The same, where the constraint has a path of two or more steps.
    DeepConstraint,
    /// A defining equation has a regular path that leads nowhere.
    NoPath,
    /// The path that it takes fails an off-path constraint.
    Guard,
    Incomplete,
    Incoherent,
    /// It has a mark that stands before `NOGOOD`.
    Nogood,
}

/// A reading, with how often it has each mark of the order. Preferred marks count down, so the least is the best.
#[derive(Clone, Debug)]
pub struct Reading {
    pub analysis: Analysis,
    pub marks: Vec<isize>,
    /// Its cost before rounding.
    pub cost: f64,
    pub constructs: BTreeSet<Construct>,
}

/// The readings of a derivation of the whole input, whose root must fit `features`, unless the oracle cannot tell.
pub fn finish<'g>(
    grammar: &'g Grammar,
    derivation: &Derivation<'g>,
    features: &'g [Description],
    reject: &mut impl FnMut(Rejection),
) -> Option<Vec<Reading>> {
    let Some(mut derivation) = derivation.with(features) else {
        reject(Rejection::Clash);
        return Some(Vec::new());
    };
    derivation.graph.nondistributive = &grammar.nondistributive;
    let solutions = solve(derivation, reject)?;
    Some(solutions.iter().filter_map(|solution| test(grammar, solution).map_err(&mut *reject).ok()).collect())
}

fn test(grammar: &Grammar, solution: &Solution<'_>) -> Result<Reading, Rejection> {
    let (derivation, graph) = (&solution.derivation, &solution.derivation.graph);
    let judge = Judge { graph, visible: graph.visible(&derivation.values) };
    if let Some((failed, _)) = derivation.constraints.iter().find(|&&(test, scope)| !judge.holds(true, test, scope)) {
        let is_deep = failed.paths().iter().any(|path| path.steps.len() >= 2 || path.route.is_some());
        return Err(if is_deep { Rejection::DeepConstraint } else { Rejection::Constraint });
    }
    let mut walks = derivation.uncertainties.iter().zip(&solution.walks);
    if !walks.all(|(uncertainty, walk)| passes_guards(&judge, walk, uncertainty.route.is_outward)) {
        return Err(Rejection::Guard);
    }
    if !derivation.forms.iter().all(|&(form, id)| is_complete(graph, form, id)) {
        return Err(Rejection::Incomplete);
    }
    if !judge.visible.iter().all(|&id| is_coherent(graph, id, &grammar.governable)) {
        return Err(Rejection::Incoherent);
    }

    let order = grammar.order.clone().unwrap_or_default();
    if derivation.marks.iter().any(|mark| order.nogood.contains(mark)) {
        return Err(Rejection::Nogood);
    }
    let marks = order.ranked.iter().map(|&(name, preferred)| {
        derivation.marks.iter().filter(|&&mark| mark == name).map(|_| if preferred { -1 } else { 1 }).sum()
    });
    let (tree, features) = (derivation.tree.clone(), draw(derivation.seen(false)));
    let (cost, constructs) = (derivation.cost, constructs(solution, &judge));
    Ok(Reading { analysis: Analysis::new(tree, cost, features), marks: marks.collect(), cost, constructs })
}

fn passes_guards(judge: &Judge<'_>, walk: &Walk<'_>, is_outward: bool) -> bool {
    walk.windows(2).all(|pair| {
        let step = pair[1].step.expect("only the start has no step");
        let order = if is_outward { [1, 0] } else { [0, 1] };
        let [owners, values] = order.map(|at| Vec::from_iter(pair[at].place.values(judge.graph).into_iter().flatten()));
        owners.iter().all(|&owner| values.iter().all(|&value| judge.passes(true, step, owner, value)))
    })
}

/// Whether a structure has a `PRED` and a function that it does not govern. No rule above can mend that.
pub fn is_doomed(grammar: &Grammar, graph: &Graph<'_>) -> bool {
    (0..graph.size()).any(|id| form(graph, id).is_some() && !is_coherent(graph, id, &grammar.governable))
}

fn form<'g>(graph: &Graph<'g>, id: Id) -> Option<&'g Form> {
    if let Node::Form(form) = graph.node(graph.get(id, "PRED")?) { Some(form) } else { None }
}

/// Every argument is present, and a thematic one has a `PRED`.
fn is_complete(graph: &Graph<'_>, Form { thematic, athematic, .. }: &Form, id: Id) -> bool {
    let exists = |steps: &[Name]| graph.values(id, steps).iter().all(Option::is_some);
    thematic.iter().flatten().all(|name| exists(&[name, "PRED"]))
        && athematic.iter().flatten().all(|name| exists(&[name]))
}

/// Every governable function that is present is an argument of the local `PRED`.
fn is_coherent(graph: &Graph<'_>, id: Id, governable: &[Name]) -> bool {
    let governs = |form: &Form, name| form.thematic.contains(&Some(name)) || form.athematic.contains(&Some(name));
    let mut functions = graph.attributes(id).filter(|(name, _)| governable.contains(name));
    functions.all(|(name, _)| form(graph, id).is_some_and(|form| governs(form, name)))
}
