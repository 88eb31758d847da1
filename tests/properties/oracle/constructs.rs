//! Which constructs of the notation are at work in a reading.

use std::collections::BTreeSet;

use super::Description;
use super::constraints::Judge;
use super::equation::Relation;
use super::solve::Solution;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Construct {
    /// A defining equation passes from a set to its members.
    Distribution,
    /// A constraint does.
    DistributedConstraint,
    /// A set has a feature of its own.
    Nondistributive,
    NestedSet,
    /// A defining uncertainty takes two steps or more.
    Uncertainty,
    UncertaintyIntoSet,
    /// A constraint finds a path from the outside in.
    UncertainConstraint,
    /// A regular path stands under a negation.
    DeniedPath,
    /// A defining path passes an off-path constraint.
    OffPath,
    /// A defining equation goes out to an owner.
    InsideOut,
    /// A constraint finds a path from the inside out.
    InsideOutConstraint,
    /// A restriction keeps two structures apart in an attribute.
    Restriction,
}

pub fn constructs(Solution { derivation, walks }: &Solution<'_>, judge: &Judge<'_>) -> BTreeSet<Construct> {
    let (graph, mut found) = (judge.graph, BTreeSet::new());
    let mut note = |construct, is_used: bool| found.extend(is_used.then_some(construct));
    for &set in judge.visible.iter().filter(|&&id| graph.is_set(id)) {
        note(Construct::Nondistributive, graph.attributes(set).next().is_some());
        note(Construct::NestedSet, graph.members(set).into_iter().any(|member| graph.is_set(member)));
    }
    for equation in &derivation.equations {
        let (left, right) = (&equation.left, &equation.right);
        note(Construct::Distribution, left.enters_set(graph) || right.enters_set(graph));
        if let Relation::EqualsBut(lists) = equation.relation {
            let differs = |&name: &_| left.then(&[name]).values(graph) != right.then(&[name]).values(graph);
            note(Construct::Restriction, lists.iter().flatten().any(differs));
        }
    }
    for (uncertainty, walk) in derivation.uncertainties.iter().zip(walks) {
        note(Construct::InsideOut, uncertainty.route.is_outward && walk.len() > 1);
        note(Construct::Uncertainty, !uncertainty.route.is_outward && walk.len() > 2);
        note(Construct::UncertaintyIntoSet, walk.iter().any(|stop| stop.place.enters_set(graph)));
        note(Construct::OffPath, walk.iter().any(|stop| stop.step.is_some_and(|step| step.guard.is_some())));
    }
    for &(constraint, scope) in &derivation.constraints {
        for path in constraint.paths() {
            match &path.route {
                None => note(Construct::DistributedConstraint, graph.enters_set(scope.of(path.anchor), &path.steps)),
                Some(_) if matches!(constraint, Description::Not(_)) => note(Construct::DeniedPath, true),
                Some(route) if route.is_outward => note(Construct::InsideOutConstraint, true),
                Some(_) => note(Construct::UncertainConstraint, true),
            }
        }
    }
    found
}
