//! The tests that only a finished analysis can take.

use super::derivation::{Derivation, Scope};
use super::graph::{Graph, Id, Node};
use super::{Anchor, Atom, Description, Form, Grammar, Name, Path, Term};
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
}

/// Judges a derivation of the root over the whole sentence.
pub fn finish<'g>(grammar: &'g Grammar, derivation: &Derivation<'g>) -> Result<Reading, Rejection> {
    let derivation = derivation.with(&grammar.root_features).ok_or(Rejection::Clash)?;
    let graph = &derivation.graph;
    if let Some((failed, _)) = derivation.constraints.iter().find(|&&(test, scope)| !holds(graph, test, scope)) {
        let is_deep = failed.paths().iter().any(|path| path.steps.len() >= 2);
        return Err(if is_deep { Rejection::DeepConstraint } else { Rejection::Constraint });
    }
    if !(0..graph.size()).all(|id| is_complete(graph, id)) {
        return Err(Rejection::Incomplete);
    }
    if !(0..graph.size()).all(|id| is_coherent(graph, id, &grammar.governable)) {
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
    Ok(Reading { analysis: Analysis::new(tree, derivation.cost, features), marks: marks.collect() })
}

/// Whether a description is true of the graph as it stands.
fn holds(graph: &Graph<'_>, description: &Description, scope: Scope) -> bool {
    let all = |parts: &[Description]| parts.iter().all(|part| holds(graph, part, scope));
    let value = |path| look_up(graph, path, scope);
    let same = |path, term: &Term| match (value(path), term) {
        (None, _) => false,
        (Some(found), Term::Atom(atom)) => found == Found::Atom(*atom),
        (Some(found), Term::Path(other)) => Some(found) == look_up(graph, other, scope),
        (_, Term::Form(_) | Term::Empty) => unreachable!("constraints compare with atoms and paths"),
    };
    match description {
        Description::Equal(path, term) | Description::Constrain(path, term) => same(path, term),
        Description::Exists(path) => value(path).is_some(),
        Description::Member(member, set) => match (value(member), value(set)) {
            (Some(Found::Node(member)), Some(Found::Node(set))) => {
                matches!(graph.node(set), Node::Set(members) if members.iter().any(|&id| graph.find(id) == member))
            }
            _ => false,
        },
        Description::Not(parts) => !all(parts),
        Description::Either(branches) => branches.iter().any(|branch| all(branch)),
        Description::Optional(_) | Description::Mark(_) | Description::Cost(_) | Description::Rewrite(..) => {
            unreachable!("{description:?} is never negated")
        }
    }
}

/// Atoms are the same when they are equal, and anything else only when it is shared.
#[derive(Clone, Copy, PartialEq)]
enum Found {
    Atom(Atom),
    Node(Id),
}

fn look_up(graph: &Graph<'_>, path: &Path, scope: Scope) -> Option<Found> {
    let start = match path.anchor {
        Anchor::Up => scope.up,
        Anchor::Down => scope.down,
        Anchor::Local(_) => unreachable!("constraints have no local names"),
    };
    let id = path.steps.iter().try_fold(graph.find(start), |id, step| graph.get(id, step))?;
    Some(if let Node::Atom(atom) = graph.node(id) { Found::Atom(*atom) } else { Found::Node(id) })
}

/// Whether a structure has a `PRED` and a function that it does not govern. No rule above can mend that.
pub fn is_doomed(grammar: &Grammar, graph: &Graph<'_>) -> bool {
    (0..graph.size()).any(|id| form(graph, id).is_some() && !is_coherent(graph, id, &grammar.governable))
}

fn form<'g>(graph: &Graph<'g>, id: Id) -> Option<&'g Form> {
    if let Node::Form(form) = graph.node(graph.get(id, "PRED")?) { Some(form) } else { None }
}

/// Every argument is present, and a thematic one has a `PRED`.
fn is_complete(graph: &Graph<'_>, id: Id) -> bool {
    form(graph, id).is_none_or(|Form { thematic, athematic, .. }| {
        thematic.iter().flatten().all(|name| graph.get(id, name).is_some_and(|value| form(graph, value).is_some()))
            && athematic.iter().flatten().all(|name| graph.get(id, name).is_some())
    })
}

/// Every governable function that is present is an argument of the local `PRED`.
fn is_coherent(graph: &Graph<'_>, id: Id, governable: &[Name]) -> bool {
    let governs = |form: &Form, name| form.thematic.contains(&Some(name)) || form.athematic.contains(&Some(name));
    let mut functions = graph.attributes(id).filter(|(name, _)| governable.contains(name));
    functions.all(|(name, _)| form(graph, id).is_some_and(|form| governs(form, name)))
}
