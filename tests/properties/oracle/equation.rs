//! Defining equations, as they apply once it is known which structures are sets.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::Name;
use super::graph::{Clash, Graph, Id};

/// A path from a node.
#[derive(Clone, Debug)]
pub struct Place<'g> {
    pub start: Id,
    pub steps: Cow<'g, [Name]>,
}

/// It holds between every end of the left place and every end of the right one.
#[derive(Clone, Debug)]
pub struct Equation<'g> {
    pub left: Place<'g>,
    pub relation: Relation<'g>,
    pub right: Place<'g>,
}

#[derive(Clone, Copy, Debug)]
pub enum Relation<'g> {
    Equals,
    HasMember,
    /// The two share every attribute that is in neither list.
    EqualsBut(&'g [Vec<Name>; 2]),
}

impl Place<'_> {
    pub fn at(start: Id) -> Self {
        Self { start, steps: Cow::Borrowed(&[]) }
    }

    pub fn then(&self, steps: &[Name]) -> Self {
        Self { start: self.start, steps: [&self.steps, steps].concat().into() }
    }

    pub fn values(&self, graph: &Graph<'_>) -> Vec<Option<Id>> {
        graph.values(self.start, &self.steps)
    }

    pub fn enters_set(&self, graph: &Graph<'_>) -> bool {
        graph.enters_set(self.start, &self.steps)
    }
}

impl Equation<'_> {
    /// The same equation in a graph whose nodes are numbered from `base`.
    pub fn moved(&self, base: Id) -> Self {
        let mut moved = self.clone();
        moved.left.start += base;
        moved.right.start += base;
        moved
    }

    fn impose(&self, graph: &mut Graph<'_>) -> Result<(), Clash> {
        if let Relation::EqualsBut(lists) = self.relation {
            let names: BTreeSet<_> = (0..graph.size()).flat_map(|id| graph.attributes(id)).map(|arc| arc.0).collect();
            for name in names.into_iter().filter(|name| !lists.iter().any(|list| list.contains(name))) {
                let (left, right) = (self.left.then(&[name]), self.right.then(&[name]));
                Equation { left, relation: Relation::Equals, right }.impose(graph)?;
            }
        }
        let rights = graph.create(self.right.start, &self.right.steps)?;
        for left in graph.create(self.left.start, &self.left.steps)? {
            rights.iter().try_for_each(|&right| graph.relate(left, self.relation, right))?;
        }
        Ok(())
    }
}

impl Graph<'_> {
    /// Relates two nodes, as far as that needs no more than the two. Of a restriction, that is only their kind.
    pub fn relate(&mut self, left: Id, relation: Relation<'_>, right: Id) -> Result<(), Clash> {
        match relation {
            Relation::Equals => self.unify(left, right),
            Relation::HasMember => self.enrol(left, right),
            Relation::EqualsBut(_) => [left, right].into_iter().try_for_each(|id| self.step(id, "PRED").map(drop)),
        }
    }

    /// Imposes all the equations again and again, until they add nothing.
    pub fn satisfy(&mut self, equations: &[Equation<'_>]) -> Result<(), Clash> {
        loop {
            let before = self.changes();
            equations.iter().try_for_each(|equation| equation.impose(self))?;
            if self.changes() == before {
                return Ok(());
            }
        }
    }
}
