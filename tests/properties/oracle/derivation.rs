//! One derivation with all of its structure, and how a rule builds it from its daughters.

use super::graph::{Clash, Graph, Id, Node, Seen};
use super::{Anchor, Description, Name, Path, Rejection, Rule, Symbol, Term};
use crate::analysis::draw;

/// A choice of rule and disjuncts at each node, whose defining equations hold.
#[derive(Clone, Debug, Default)]
pub struct Derivation<'g> {
    pub tree: String,
    pub words: Vec<Name>,
    pub graph: Graph<'g>,
    /// The value of each node of the tree, in preorder.
    pub values: Vec<Id>,
    /// The same in postorder, each after the number of its first word.
    starts: Vec<(usize, Id)>,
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
        self.values.iter().map(move |&id| Seen { graph: &self.graph, id, starts: &self.starts, variables })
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
            mother.marks.extend(&daughter.marks);
            mother.cost += daughter.cost;
            downs.push(daughter.values[0] + base);
        }
        mother.tree.push(')');
        mother.inherited = mother.graph.size();
        mother.values.insert(0, mother.graph.add(Node::Structure(Vec::new())));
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
                let left = self.create(path, scope)?;
                let right = match term {
                    Term::Path(path) => self.create(path, scope)?,
                    Term::Atom(atom) => self.derivation.graph.add(Node::Atom(*atom)),
                    Term::Form(form) => self.derivation.graph.add(Node::Form(form)),
                    Term::Empty => self.derivation.graph.add(Node::Structure(Vec::new())),
                };
                self.derivation.graph.unify(left, right)?;
            }
            Description::Member(member, set) => {
                let (member, set) = (self.create(member, scope)?, self.create(set, scope)?);
                let singleton = self.derivation.graph.add(Node::Set(vec![member]));
                self.derivation.graph.unify(set, singleton)?;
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

    /// The end of a path, which is created if need be.
    fn create(&mut self, path: &Path, scope: Scope) -> Result<Id, Clash> {
        let graph = &mut self.derivation.graph;
        let start = match path.anchor {
            Anchor::Up => scope.up,
            Anchor::Down => scope.down,
            Anchor::Local(number) => {
                self.locals.extend((self.locals.len()..=number).map(|_| graph.add(Node::Open)));
                self.locals[number]
            }
        };
        path.steps.iter().try_fold(start, |id, step| graph.step(id, step))
    }
}
