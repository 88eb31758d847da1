//! Regular paths, for functional uncertainty and inside-out designators.

use crate::{Attribute, Claim, Operand, Place};

/// A deterministic automaton over steps. State 0 is the start.
///
/// In its claims, register 0 is the value that a step leads to, or the end of the path. Register 1 is the owner of that
/// value, and the rest are the operands that the search is given.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Search {
    /// For each state, whether a path may end there, and the steps that go on.
    pub states: Vec<(bool, Vec<Label>)>,
    /// In a constraint, what must hold at the end.
    pub goal: Claim<Operand>,
}

/// One step of a path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// Where it goes.
    pub step: Step,
    /// Its off-path constraint.
    pub guard: Claim<Operand>,
    /// The state after it.
    pub target: u32,
}

/// Where a step goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// To the value of an attribute.
    Value(Attribute),
    /// To a member of a set.
    Member,
    /// To an owner, which is a member of the value of this inverse attribute. If the flag is set, the attribute is
    /// distributive, and so a set is no owner: its members are.
    Owner(Attribute, bool),
}

impl Claim<Operand> {
    /// A claim of a search, with its registers filled in.
    pub(crate) fn fill(
        &self,
        value: &Place<crate::Cell>,
        owner: &Place<crate::Cell>,
        given: &[Place<crate::Cell>],
    ) -> Claim<crate::Cell> {
        self.map_places(&mut |place| {
            let start = match place.anchor {
                Operand::Register(register) => {
                    [value, owner].into_iter().chain(given).nth(register.index()).unwrap_or(value)
                }
                Operand::Atom(_) | Operand::Stem => value,
            };
            Place { anchor: start.anchor, path: [&start.path[..], &place.path].concat() }
        })
    }
}

/// What the heap itself must know of a grammar that searches.
#[derive(Clone, Debug, Default)]
pub struct Routes {
    /// For each attribute that some path follows from the inside out, the hidden attribute that leads back to the set
    /// of its owners. Inside-out paths so become ordinary ones, and the cut needs no special case for them.
    pub inverses: Vec<Option<Attribute>>,
    /// For each attribute, whether a node that paths only pass through still shows if it has it.
    pub shown: Vec<bool>,
}

impl Routes {
    pub(crate) fn shows(&self, attribute: Attribute) -> bool {
        self.shown.get(attribute.index()).copied().unwrap_or(false)
    }
}
