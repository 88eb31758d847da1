//! Constraints that wait for the finished analysis.

use crate::{Attribute, Cell};

/// A constraint in negation normal form. `A` is what its paths start from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Claim<A> {
    /// A test, and the answer that it must give.
    Is(bool, Test<A>),
    /// Whether some path of a search ends where its goal holds.
    Along(bool, Box<Along<A>>),
    /// Every part holds. With no parts, this is true.
    All(Vec<Claim<A>>),
    /// Some part holds. With no parts, this is false.
    Any(Vec<Claim<A>>),
    /// It fails inside a mark. That stands unless something looks into the mark, so the value must travel on.
    Stuck,
}

/// A question about a structure. Each is false of a value that is absent.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Test<A> {
    /// The place has a value.
    Exists(Place<A>),
    /// The places have equal atoms, or the very same node.
    Same(Place<A>, Place<A>),
    /// The first is a member of the second.
    Member(Place<A>, Place<A>),
    /// The node only stands in for others: it is a pattern for the members of a set or, if the flag is set, a set.
    Proxy(Place<A>, bool),
}

/// A path from a starting point.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place<A> {
    /// Where the path starts.
    pub anchor: A,
    /// Its steps.
    pub path: Vec<Attribute>,
}

/// How far a claim about a regular path has got.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Along<A> {
    /// The number of the search in the vocabulary.
    pub search: u32,
    /// Its state.
    pub state: u32,
    /// Whether it has just passed from a set to a member, and so must go on by a distributive attribute.
    pub in_member: bool,
    /// Where it is.
    pub at: Place<A>,
    /// The operands of the search.
    pub given: Vec<Place<A>>,
}

impl<A: Copy> Place<A> {
    /// The anchor itself.
    pub fn at(anchor: A) -> Self {
        Self { anchor, path: Vec::new() }
    }

    /// The place one step further.
    pub fn then(&self, step: Attribute) -> Self {
        Self { anchor: self.anchor, path: [&self.path[..], &[step]].concat() }
    }
}

impl Place<Cell> {
    pub(crate) fn write(&self, words: &mut Vec<u32>) {
        words.extend([self.anchor.0, self.path.len() as u32]);
        words.extend(self.path.iter().map(|step| step.0));
    }

    pub(crate) fn read(words: &mut &[u32], base: usize) -> Self {
        let (anchor, (path, after)) = (Cell(words[0]).moved(base), words[2..].split_at(words[1] as usize));
        *words = after;
        Self { anchor, path: path.iter().map(|&step| Attribute(step)).collect() }
    }
}

impl<A> Claim<A> {
    /// The claim that always holds.
    pub const TRUE: Self = Self::All(Vec::new());
    /// The claim that never holds.
    pub const FALSE: Self = Self::Any(Vec::new());

    pub(crate) fn is_true(&self) -> bool {
        matches!(self, Self::All(parts) if parts.is_empty())
    }

    pub(crate) fn is_false(&self) -> bool {
        matches!(self, Self::Any(parts) if parts.is_empty())
    }

    /// The same claim about other anchors.
    pub(crate) fn map<B>(&self, change: &mut impl FnMut(&A) -> B) -> Claim<B> {
        self.map_places(&mut |place| Place { anchor: change(&place.anchor), path: place.path.clone() })
    }

    /// The same claim about other places.
    pub fn map_places<B>(&self, place: &mut impl FnMut(&Place<A>) -> Place<B>) -> Claim<B> {
        match self {
            Self::Is(wanted, Test::Exists(a)) => Claim::Is(*wanted, Test::Exists(place(a))),
            Self::Is(wanted, Test::Same(a, b)) => Claim::Is(*wanted, Test::Same(place(a), place(b))),
            Self::Is(wanted, Test::Member(a, b)) => Claim::Is(*wanted, Test::Member(place(a), place(b))),
            Self::Is(wanted, Test::Proxy(a, sets)) => Claim::Is(*wanted, Test::Proxy(place(a), *sets)),
            Self::Along(wanted, along) => {
                let Along { search, state, in_member, ref at, ref given } = **along;
                Claim::Along(
                    *wanted,
                    Box::new(Along {
                        search,
                        state,
                        in_member,
                        at: place(at),
                        given: given.iter().map(place).collect(),
                    }),
                )
            }
            Self::All(parts) => Claim::All(parts.iter().map(|part| part.map_places(place)).collect()),
            Self::Any(parts) => Claim::Any(parts.iter().map(|part| part.map_places(place)).collect()),
            Self::Stuck => Claim::Stuck,
        }
    }

    /// The opposite of a claim that has not been settled.
    pub fn negated(self) -> Self {
        match self {
            Self::Is(wanted, test) => Self::Is(!wanted, test),
            Self::Along(wanted, along) => Self::Along(!wanted, along),
            Self::All(parts) => Self::Any(parts.into_iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.into_iter().map(Self::negated).collect()),
            Self::Stuck => Self::Stuck,
        }
    }

    /// Whether `test` holds of any of its anchors.
    pub fn any_anchor(&self, test: impl Fn(&A) -> bool) -> bool {
        let mut found = false;
        self.visit_anchors(&mut |anchor| found |= test(anchor));
        found
    }

    pub(crate) fn visit_anchors(&self, visit: &mut impl FnMut(&A)) {
        match self {
            Self::Is(_, Test::Exists(a) | Test::Proxy(a, _)) => visit(&a.anchor),
            Self::Is(_, Test::Same(a, b) | Test::Member(a, b)) => {
                visit(&a.anchor);
                visit(&b.anchor);
            }
            Self::Along(_, along) => along.given.iter().chain([&along.at]).for_each(|place| visit(&place.anchor)),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.visit_anchors(visit)),
            Self::Stuck => {}
        }
    }
}

impl Claim<Cell> {
    /// The conjunction of `parts`, simplified.
    pub(crate) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let (mut kept, mut stuck) = (Vec::new(), false);
        for part in parts {
            match part {
                Self::All(inner) => kept.extend(inner),
                Self::Stuck => stuck = true,
                part if part.is_false() => return part,
                part => kept.push(part),
            }
        }
        if stuck { Self::Stuck } else { Self::tidy(kept, Self::All) }
    }

    /// The disjunction of `parts`, simplified.
    pub(crate) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::Any(inner) => kept.extend(inner),
                part if part.is_true() => return part,
                part => kept.push(part),
            }
        }
        Self::tidy(kept, Self::Any)
    }

    fn tidy(mut parts: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        parts.sort_unstable();
        parts.dedup();
        if parts.len() == 1 { parts.swap_remove(0) } else { join(parts) }
    }

    /// The same claim with its parts in a fixed order, so that equal claims are written alike.
    pub(crate) fn canonical(self) -> Self {
        match self {
            Self::All(parts) => Self::all(parts.into_iter().map(Self::canonical)),
            Self::Any(parts) => Self::any(parts.into_iter().map(Self::canonical)),
            other => other,
        }
    }

    pub(crate) fn write(&self, words: &mut Vec<u32>) {
        let mut test = |tag: u32, wanted: bool, places: &[&Place<Cell>]| {
            words.push(tag | u32::from(wanted) << 3);
            places.iter().for_each(|place| place.write(words));
        };
        match self {
            Self::Is(wanted, Test::Exists(a)) => test(0, *wanted, &[a]),
            Self::Is(wanted, Test::Same(a, b)) => test(1, *wanted, &[a, b]),
            Self::Is(wanted, Test::Member(a, b)) => test(2, *wanted, &[a, b]),
            Self::Is(wanted, Test::Proxy(a, sets)) => test(7 | u32::from(*sets) << 4, *wanted, &[a]),
            Self::Along(wanted, along) => {
                words.extend([
                    6 | u32::from(*wanted) << 3,
                    along.search,
                    along.state,
                    u32::from(along.in_member),
                    along.given.len() as u32,
                ]);
                [&along.at].into_iter().chain(&along.given).for_each(|place| place.write(words));
            }
            Self::Stuck => words.push(3),
            Self::All(parts) | Self::Any(parts) => {
                words.push(if matches!(self, Self::All(_)) { 4 } else { 5 } | (parts.len() as u32) << 3);
                parts.iter().for_each(|part| part.write(words));
            }
        }
    }

    /// Takes what `write` wrote off the front of `words`, for a graph whose nodes are numbered from `base`.
    pub(crate) fn read(words: &mut &[u32], base: usize) -> Self {
        let (tag, rest) = (words[0] & 7, words[0] >> 3);
        *words = &words[1..];
        let mut place = || Place::read(words, base);
        match tag {
            0 => Self::Is(rest == 1, Test::Exists(place())),
            1 => Self::Is(rest == 1, Test::Same(place(), place())),
            2 => Self::Is(rest == 1, Test::Member(place(), place())),
            7 => Self::Is(rest & 1 == 1, Test::Proxy(place(), rest > 1)),
            3 => Self::Stuck,
            4 => Self::All((0..rest).map(|_| Self::read(words, base)).collect()),
            6 => {
                let (head, after) = words.split_at(4);
                *words = after;
                let (at, given) = (Place::read(words, base), (0..head[3]).map(|_| Place::read(words, base)).collect());
                Self::Along(
                    rest == 1,
                    Box::new(Along { search: head[0], state: head[1], in_member: head[2] == 1, at, given }),
                )
            }
            _ => Self::Any((0..rest).map(|_| Self::read(words, base)).collect()),
        }
    }
}
