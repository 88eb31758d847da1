//! Descriptions with their templates expanded and their names resolved. Equal ones are the same annotation.

use boscage_features::{Atom, Attribute, Cost};

use super::ast::Text;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Description {
    All(Vec<Description>),
    Any(Vec<Description>),
    Not(Box<Description>),
    /// `=`, or `=c` if it is not defining.
    Equal {
        defining: bool,
        left: Term,
        right: Term,
    },
    Member {
        defining: bool,
        element: Term,
        set: Term,
    },
    Exists(Term),
    Mark(Text),
    Cost(Cost),
    /// A lexical rule.
    Rewrite(Term, Term),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Atom(Atom),
    Stem,
    Null,
    Designator(Designator),
    Form(Box<Form>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Designator {
    pub root: Root,
    pub path: Vec<Attribute>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Root {
    Up,
    Down,
    Local(Text),
}

/// A semantic form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Form {
    pub name: Term,
    pub arguments: Vec<Term>,
    /// How many of the arguments, from the first, are thematic.
    pub thematic: usize,
}

impl Term {
    pub fn at(root: Root, path: &[Attribute]) -> Self {
        Self::Designator(Designator { root, path: path.to_vec() })
    }

    /// Whether `test` holds of it, or of a term inside it.
    fn any(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self)
            || matches!(self, Self::Form(form) if form.arguments.iter().chain([&form.name]).any(|term| term.any(test)))
    }
}

impl Description {
    pub const TRUE: Self = Self::All(Vec::new());

    /// The conjunction of `parts`, flattened.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::All(inner) => flat.extend(inner),
                part => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.swap_remove(0) } else { Self::All(flat) }
    }

    pub fn define(left: Term, right: Term) -> Self {
        Self::Equal { defining: true, left, right }
    }

    /// Visits each part that is not made of others, with whether it is under a negation.
    pub fn visit<'a>(&'a self, negated: bool, visit: &mut impl FnMut(&'a Self, bool)) {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.visit(negated, visit)),
            Self::Not(inner) => inner.visit(true, visit),
            _ => visit(self, negated),
        }
    }

    /// The terms of a part that is not made of others.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        match self {
            Self::Equal { left: a, right: b, .. } | Self::Member { element: a, set: b, .. } | Self::Rewrite(a, b) => {
                [Some(a), Some(b)]
            }
            Self::Exists(term) => [Some(term), None],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }

    pub fn mentions_down(&self) -> bool {
        let is_down = |term: &Term| matches!(term, Term::Designator(Designator { root: Root::Down, .. }));
        let mut found = false;
        self.visit(false, &mut |part, _| found |= part.terms().any(|term| term.any(&is_down)));
        found
    }
}
