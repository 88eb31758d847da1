//! What an annotation can say.

use super::{Name, Route};

/// One statement about feature structures.
#[derive(Clone, Debug, PartialEq)]
pub enum Description {
    /// `p=t`
    Equal(Path, Term),
    /// `p $ q`
    Member(Path, Path),
    /// `p\A=q\B`, with the attributes that each side names
    Restrict([Path; 2], [Vec<Name>; 2]),
    /// `p=c t`
    Constrain(Path, Term),
    /// `p`
    Exists(Path),
    /// `~[a b]`, or `p~=t` for one equation
    Not(Vec<Description>),
    /// `{ a | b }`
    Either(Vec<Vec<Description>>),
    /// `{ a }`
    Optional(Vec<Description>),
    /// `Mark $ o::*`
    Mark(Name),
    /// `cost::1.5`
    Cost(f64),
    /// `(^ A)-->(^ B)` or `(^ A)-->NULL`. Lowering an entry applies these, so no rule has one.
    Rewrite(Name, Option<Name>),
}

/// A designator.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub anchor: Anchor,
    /// A regular path, which comes before the steps. Only the set in a membership, or the left of an equation, has one.
    pub route: Option<Route>,
    pub steps: Vec<Name>,
}

/// Where a path starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    /// The mother.
    Up,
    /// The annotated daughter.
    Down,
    /// A variable of the rule, by its number.
    Local(usize),
}

/// The right side of an equation.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Path(Path),
    Atom(Atom),
    Form(Form),
    /// A structure with no attributes, as in NLTK's `[]`.
    Empty,
}

/// A value with no parts and no identity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Atom {
    Text(Name),
    Boolean(bool),
    Integer(i64),
}

/// A semantic form. Each argument is a function of `^`, or `None` for `NULL`.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub name: Name,
    pub thematic: Vec<Option<Name>>,
    pub athematic: Vec<Option<Name>>,
}

impl Path {
    /// The path with these steps, which are separated by spaces.
    pub fn new(anchor: Anchor, steps: Name) -> Self {
        Self { anchor, route: None, steps: steps.split_whitespace().collect() }
    }

    /// This path, one step longer.
    pub fn then(&self, step: Name) -> Self {
        Self { steps: [&self.steps[..], &[step]].concat(), ..self.clone() }
    }
}

impl Description {
    /// Its designators, at any depth.
    pub fn paths(&self) -> Vec<&Path> {
        match self {
            Self::Equal(path, term) | Self::Constrain(path, term) => match term {
                Term::Path(other) => vec![path, other],
                _ => vec![path],
            },
            Self::Member(member, set) => vec![member, set],
            Self::Exists(path) => vec![path],
            Self::Restrict(sides, _) => sides.iter().collect(),
            Self::Not(parts) | Self::Optional(parts) => parts.iter().flat_map(Self::paths).collect(),
            Self::Either(branches) => branches.iter().flatten().flat_map(Self::paths).collect(),
            Self::Mark(_) | Self::Cost(_) | Self::Rewrite(..) => Vec::new(),
        }
    }
}

/// Multiplies a conjunction out: one list for each choice of disjuncts. Under a negation there is no choice to make.
pub fn choices(descriptions: &[Description]) -> Vec<Vec<Description>> {
    descriptions.iter().fold(vec![Vec::new()], |before, description| {
        let ways = match description {
            Description::Either(branches) => branches.iter().flat_map(|branch| choices(branch)).collect(),
            Description::Optional(parts) => [choices(parts), vec![Vec::new()]].concat(),
            plain => vec![vec![plain.clone()]],
        };
        before.iter().flat_map(|start| ways.iter().map(move |way| [&start[..], way].concat())).collect()
    })
}
