//! One derivation with all of its structure, and how a rule builds it from its daughters.

use super::equation::{Equation, Place, Relation};
use super::graph::{Clash, Graph, Id, Node, Seen};
use super::solve::Uncertainty;
use super::{Anchor, Description, Form, Name, Path, Rejection, Rule, Symbol, Term};
use crate::analysis::draw;

/// A choice of rule and disjuncts at each node, whose defining equations hold as far as plain unification tells.
#[derive(Clone, Debug, Default)]
pub struct Derivation<'g> {
    pub tree: String,
    pub words: Vec<Name>,
    pub graph: Graph<'g>,
    /// The value of each node of the tree, in preorder.
    pub values: Vec<Id>,
    /// The same in postorder, each after the number of its first word.
    starts: Vec<(usize, Id)>,
    /// The defining equations. They are in the graph already, but for what sets and restriction add.
    pub equations: Vec<Equation<'g>>,
    pub uncertainties: Vec<Uncertainty<'g>>,
    /// Each semantic form, and the structure whose functions are its arguments.
    pub forms: Vec<(&'g Form, Id)>,
    /// The constraints, which wait for the finished analysis.
    pub constraints: Vec<(&'g Description, Scope)>,
    pub marks: Vec<Name>,
    pub cost: f64,
    /// The graph's nodes below this index were made by the daughters.
    inherited: Id,
}

/// What `^` and `!` stand for.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub up: Id,
    pub down: Id,
}

/// A derivation while its rule is being applied.
#[derive(Clone)]
struct Draft<'g> {
    derivation: Derivation<'g>,
    locals: Vec<Id>,
}

impl<'g> Derivation<'g> {
    /// Applies a rule to one derivation for each of its categories. Each choice of disjuncts that survives gives one.
    pub fn apply(rule: &'g Rule, daughters: &[&Self], reject: &mut impl FnMut(Rejection)) -> Vec<Self> {
        let (derivation, downs) = Self::join(rule, daughters);
        let up = derivation.values[0];
        let mut drafts = vec![Draft { derivation, locals: Vec::new() }];
        for part in &rule.parts {
            let scope = Scope { up, down: part.down.map_or(up, |position| downs[position]) };
            for draft in std::mem::take(&mut drafts) {
                for (mut draft, choice) in std::iter::repeat_n(draft, part.choices.len()).zip(part.choices.iter()) {
                    match choice.iter().try_for_each(|description| draft.state(description, scope)) {
                        Ok(()) => drafts.push(draft),
                        Err(Clash(nodes)) if nodes.iter().any(|&id| is_buried(id, daughters)) => {
                            reject(Rejection::DeepClash)
                        }
                        Err(_) => reject(Rejection::Clash),
                    }
                }
            }
        }
        drafts.into_iter().map(|draft| draft.derivation).collect()
    }

    /// The same derivation with more said of its root, if that is consistent.
    pub fn with(&self, descriptions: &'g [Description]) -> Option<Self> {
        let mut draft = Draft { derivation: self.clone(), locals: Vec::new() };
        let scope = Scope { up: self.values[0], down: self.values[0] };
        descriptions.iter().try_for_each(|description| draft.state(description, scope)).ok()?;
        Some(draft.derivation)
    }

    /// The value of each node, in preorder.
    pub fn seen(&self, variables: bool) -> impl Iterator<Item = Seen<'_>> {
        self.values.iter().map(move |&id| self.see(id, variables))
    }

    pub fn see(&self, id: Id, variables: bool) -> Seen<'_> {
        Seen { graph: &self.graph, id, starts: &self.starts, variables }
    }

    /// All that a rule above can find out by unifying with the root's value.
    pub fn value(&self) -> String {
        draw(self.seen(true).take(1))
    }

    /// Copies the daughters side by side below a new mother. Also gives the value at each position of the rule.
    fn join(rule: &Rule, daughters: &[&Self]) -> (Self, Vec<Id>) {
        let mut mother = Self { tree: format!("({}", rule.mother), ..Self::default() };
        let (mut daughters, mut downs) = (daughters.iter(), Vec::new());
        for &symbol in &rule.daughters {
            mother.tree.push(' ');
            if let Symbol::Word(word) = symbol {
                mother.tree.push_str(word);
                mother.words.push(word);
                downs.push(Id::MAX);
                continue;
            }
            let daughter = daughters.next().expect("there is a derivation for each category");
            let base = mother.graph.append(&daughter.graph);
            let moved = |scope: Scope| Scope { up: scope.up + base, down: scope.down + base };
            mother.tree.push_str(&daughter.tree);
            mother.starts.extend(daughter.starts.iter().map(|(start, id)| (start + mother.words.len(), id + base)));
            mother.words.extend(&daughter.words);
            mother.values.extend(daughter.values.iter().map(|id| id + base));
            mother.constraints.extend(daughter.constraints.iter().map(|&(test, scope)| (test, moved(scope))));
            mother.equations.extend(daughter.equations.iter().map(|equation| equation.moved(base)));
            mother.uncertainties.extend(daughter.uncertainties.iter().cloned().map(|mut uncertainty| {
                uncertainty.from += base;
                uncertainty.right.start += base;
                uncertainty
            }));
            mother.forms.extend(daughter.forms.iter().map(|&(form, id)| (form, id + base)));
            mother.marks.extend(&daughter.marks);
            mother.cost += daughter.cost;
            downs.push(daughter.values[0] + base);
        }
        mother.tree.push(')');
        mother.inherited = mother.graph.size();
        mother.values.insert(0, mother.graph.add(Node::EMPTY));
        mother.starts.push((0, mother.values[0]));
        (mother, downs)
    }
}

/// Whether a node of the joined graph lies two or more steps into a daughter, and was made further down the tree.
fn is_buried(mut id: Id, daughters: &[&Derivation<'_>]) -> bool {
    for daughter in daughters {
        if id < daughter.graph.size() {
            return id < daughter.inherited && !daughter.graph.is_near(daughter.values[0], id, 2);
        }
        id -= daughter.graph.size();
    }
    false
}

impl<'g> Draft<'g> {
    fn state(&mut self, description: &'g Description, scope: Scope) -> Result<(), Clash> {
        match description {
            Description::Equal(path, term) => {
                let right = match term {
                    Term::Path(path) => self.place(path, scope),
                    Term::Atom(atom) => Place::at(self.derivation.graph.add(Node::Atom(*atom))),
                    Term::Form(form) => {
                        self.derivation.forms.push((form, scope.up));
                        Place::at(self.derivation.graph.add(Node::Form(form)))
                    }
                    Term::Empty => Place::at(self.derivation.graph.add(Node::EMPTY)),
                };
                self.define(path, Relation::Equals, right, scope)?;
            }
            Description::Member(member, set) => {
                let member = self.place(member, scope);
                self.define(set, Relation::HasMember, member, scope)?;
            }
            Description::Restrict([left, right], lists) => {
                let right = self.place(right, scope);
                self.define(left, Relation::EqualsBut(lists), right, scope)?;
            }
            Description::Constrain(..) | Description::Exists(_) | Description::Not(_) => {
                self.derivation.constraints.push((description, scope));
            }
            Description::Mark(mark) => self.derivation.marks.push(mark),
            Description::Cost(cost) => self.derivation.cost += cost,
            Description::Either(_) | Description::Optional(_) | Description::Rewrite(..) => {
                unreachable!("lowering removes {description:?}")
            }
        }
        Ok(())
    }

    fn define(&mut self, path: &'g Path, relation: Relation<'g>, right: Place<'g>, scope: Scope) -> Result<(), Clash> {
        let left = self.place(path, scope);
        let Derivation { graph, equations, uncertainties, .. } = &mut self.derivation;
        let mut end = |place: &Place<'_>| place.steps.iter().try_fold(place.start, |id, step| graph.step(id, step));
        if let Some(route) = &path.route {
            uncertainties.push(Uncertainty { from: left.start, route, then: &path.steps, relation, right });
        } else {
            let ends = (end(&left)?, end(&right)?);
            graph.relate(ends.0, relation, ends.1)?;
            equations.push(Equation { left, relation, right });
        }
        Ok(())
    }

    fn place(&mut self, path: &'g Path, scope: Scope) -> Place<'g> {
        let start = if let Anchor::Local(number) = path.anchor {
            self.locals.extend((self.locals.len()..=number).map(|_| self.derivation.graph.add(Node::Open)));
            self.locals[number]
        } else {
            scope.of(path.anchor)
        };
        Place { start, steps: path.steps[..].into() }
    }
}
