//! Settles claims as far as a cut allows. What is left of them mentions kept nodes only.

use crate::cut::{Cut, Fate};
use crate::heap::{Heap, Kind, PATH_ONLY, PATTERN, TENTATIVE};
use crate::live::Slot;
use crate::{Along, Attribute, Cell, Claim, Place, Test, Vocabulary};

pub(crate) struct Judge<'a> {
    pub heap: &'a Heap,
    /// The cut, unless the analysis is taken as finished, so that nothing will look into a mark again.
    cut: Option<&'a Cut>,
    pub vocabulary: &'a Vocabulary,
    /// The slots of the marks that hid an answer.
    pub touched: Vec<Slot>,
    pub work: usize,
    pub allowance: usize,
    /// The claims about regular paths that are being followed.
    pub trail: Vec<(bool, Along<Cell>)>,
}

/// Where a path leads.
pub(crate) enum Found {
    /// To a value, for good.
    Present(Cell),
    /// Nowhere. The fate is that of the node at which it stopped, and is not `Kept`.
    Absent(Fate),
    /// Not known yet. The place is what remains to be followed.
    Open(Place<Cell>),
    /// Into a set that will get no more members, with the steps that each member must take.
    Members(usize, Vec<Attribute>),
    /// Into a mark.
    Hidden,
}

impl<'a> Judge<'a> {
    pub fn new(heap: &'a Heap, cut: Option<&'a Cut>, vocabulary: &'a Vocabulary, allowance: usize) -> Self {
        Self { heap, cut, vocabulary, touched: Vec::new(), work: 0, allowance, trail: Vec::new() }
    }
    /// What is left of `claims`, and of the coherence of every f-structure in the heap.
    pub fn settle_all(&mut self, claims: &[Claim<Cell>]) -> Claim<Cell> {
        let mut parts: Vec<_> = claims.iter().map(|claim| self.settle(claim)).collect();
        for (node, data) in self.heap.nodes.iter().enumerate() {
            if data.forward == Cell::UNSET && data.kind == Kind::Structure && data.flags & PATTERN == 0 {
                if data.flags & TENTATIVE != 0 && self.fate(Cell::node(node)) != Fate::Kept {
                    parts.push(answer(true, false, self.fate(Cell::node(node))));
                }
                self.coherence(node, &mut parts);
            }
        }
        Claim::all(parts)
    }

    /// A kept node is judged again at the next cut, so only a sure failure is reported for it.
    fn coherence(&mut self, node: usize, parts: &mut Vec<Claim<Cell>>) {
        let vocabulary = self.vocabulary;
        for &(attribute, _) in self.heap.arcs_of(node).iter().filter(|arc| vocabulary.traits(arc.0).licence.is_some()) {
            let part = self.governed(node, attribute);
            if part.is_false() || self.fate(Cell::node(node)) != Fate::Kept {
                parts.push(part);
            }
        }
    }

    /// What is left of the claim that an f-structure may have an attribute.
    pub fn governed(&mut self, node: usize, attribute: Attribute) -> Claim<Cell> {
        let traits = self.vocabulary.traits(attribute);
        let Some(licence) = traits.licence.filter(|_| !self.heap.nodes[node].is_set() || traits.nondistributive) else {
            return Claim::TRUE;
        };
        let exists = |path| Test::Exists(Place { anchor: Cell::node(node), path });
        let absent = self.test(false, &exists(vec![attribute]));
        let lent = if traits.governed_from_above { self.test(true, &exists(vec![licence])) } else { Claim::FALSE };
        let governors =
            self.vocabulary.governors.iter().map(|path| [&[Attribute::PRED], &path[..], &[licence]].concat());
        Claim::any([absent, lent].into_iter().chain(governors.map(|path| self.test(true, &exists(path)))))
    }

    pub fn settle(&mut self, claim: &Claim<Cell>) -> Claim<Cell> {
        match claim {
            Claim::Is(wanted, test) => self.test(*wanted, test),
            Claim::Along(wanted, along) => self.along(*wanted, along),
            Claim::All(parts) => Claim::all(parts.iter().map(|part| self.settle(part))),
            Claim::Any(parts) => Claim::any(parts.iter().map(|part| self.settle(part))),
            Claim::Stuck => answer(true, false, self.fate(Cell::GONE)),
        }
    }

    /// A test on a set is that test on each member. Sets can nest as deep as the input, hence the agenda.
    fn test(&mut self, wanted: bool, test: &Test<Cell>) -> Claim<Cell> {
        let mut agenda = Vec::new();
        let first = self.test_or_expand(wanted, test, &mut agenda);
        if agenda.is_empty() {
            return first;
        }
        let (mut parts, mut seen) = (vec![first], hashbrown::HashSet::new());
        while let Some(test) = agenda.pop() {
            if seen.insert(test.clone()) {
                parts.push(self.test_or_expand(wanted, &test, &mut agenda));
            }
        }
        Claim::all(parts)
    }

    fn test_or_expand(&mut self, wanted: bool, test: &Test<Cell>, agenda: &mut Vec<Test<Cell>>) -> Claim<Cell> {
        self.work += 16;
        let (a, b) = match test {
            Test::Exists(place) => {
                return match self.follow(place) {
                    Found::Present(_) => answer(wanted, true, Fate::Final),
                    Found::Absent(fate) => answer(wanted, false, fate),
                    Found::Open(place) => Claim::Is(wanted, Test::Exists(place)),
                    Found::Members(set, path) => self.expand(set, &path, Test::Exists, agenda),
                    Found::Hidden => Claim::Stuck,
                };
            }
            Test::Proxy(place, sets) => return self.proxy(wanted, self.heap.find(place.anchor), *sets),
            Test::Same(a, b) | Test::Member(a, b) => (a, b),
        };
        let rebuild = if matches!(test, Test::Same(..)) { Test::Same } else { Test::Member };
        match (self.follow(a), self.follow(b)) {
            (Found::Members(set, path), _) => self.expand(set, &path, |a| rebuild(a, b.clone()), agenda),
            (_, Found::Members(set, path)) => self.expand(set, &path, |b| rebuild(a.clone(), b), agenda),
            (Found::Hidden, _) | (_, Found::Hidden) => Claim::Stuck,
            (Found::Absent(fate), _) | (_, Found::Absent(fate)) => answer(wanted, false, fate),
            (Found::Present(x), Found::Present(y)) => {
                let known = if matches!(test, Test::Same(..)) { self.same(x, y) } else { self.member(x, y) };
                match known {
                    Some((holds, fate)) => answer(wanted, holds, fate),
                    None => Claim::Is(wanted, rebuild(self.remainder(a), self.remainder(b))),
                }
            }
            // A set that is not kept has all its members, so the element must turn out to be one of them.
            (Found::Open(element), Found::Present(set))
                if matches!(test, Test::Member(..)) && self.fate(set) != Fate::Kept =>
            {
                self.one_of(wanted, &element, set)
            }
            _ => Claim::Is(wanted, rebuild(self.remainder(a), self.remainder(b))),
        }
    }

    /// A set stays one. A pattern stops being one when an equation names it.
    fn proxy(&self, wanted: bool, cell: Cell, sets: bool) -> Claim<Cell> {
        match (cell.as_node().map(|node| &self.heap.nodes[node]), self.fate(cell)) {
            (Some(data), _) if sets && data.is_set() => answer(wanted, true, Fate::Final),
            (_, Fate::Kept) => Claim::Is(wanted, Test::Proxy(Place::at(cell), sets)),
            (data, fate) => answer(wanted, data.is_some_and(|data| data.flags & PATTERN != 0), fate),
        }
    }

    fn expand(
        &mut self,
        set: usize,
        path: &[Attribute],
        test: impl Fn(Place<Cell>) -> Test<Cell>,
        agenda: &mut Vec<Test<Cell>>,
    ) -> Claim<Cell> {
        agenda.extend(self.heap.members(set).map(|anchor| test(Place { anchor, path: path.to_vec() })));
        Claim::TRUE
    }

    /// Whether two present values are the same, and how firmly. No answer means that they may yet be unified.
    fn same(&mut self, x: Cell, y: Cell) -> Option<(bool, Fate)> {
        if x.as_mark().is_some() || y.as_mark().is_some() {
            self.touched.extend(x.as_mark().into_iter().chain(y.as_mark()));
            return Some((false, Fate::Frozen));
        }
        if x == Cell::GONE && y == Cell::GONE {
            return Some((false, self.fate(x)));
        }
        match (self.fate(x), self.fate(y)) {
            _ if x == y => Some((true, Fate::Final)),
            (Fate::Final, _) | (_, Fate::Final) => Some((false, Fate::Final)),
            (Fate::Kept, Fate::Kept) => None,
            _ => Some((false, Fate::Frozen)),
        }
    }

    fn member(&mut self, element: Cell, set: Cell) -> Option<(bool, Fate)> {
        self.touched.extend(set.as_mark().into_iter().chain(element.as_mark()));
        self.touched.extend(set.as_node().into_iter().flat_map(|set| self.heap.summaries(set)));
        let (mut fate, mut open) = (self.fate(set), false);
        for member in set.as_node().into_iter().flat_map(|set| self.heap.members(set)) {
            match self.same(element, member) {
                Some((true, _)) => return Some((true, Fate::Final)),
                Some((false, Fate::Frozen)) if fate == Fate::Final => fate = Fate::Frozen,
                Some(_) => {}
                None => open = true,
            }
        }
        (fate != Fate::Kept && !open).then_some((false, fate))
    }

    fn one_of(&mut self, wanted: bool, element: &Place<Cell>, set: Cell) -> Claim<Cell> {
        self.touched.extend(set.as_node().into_iter().flat_map(|set| self.heap.summaries(set)).chain(set.as_mark()));
        let mut parts = vec![answer(wanted, false, self.fate(set))];
        for anchor in set.as_node().into_iter().flat_map(|set| self.heap.members(set)) {
            parts.push(self.test(wanted, &Test::Same(element.clone(), Place { anchor, path: Vec::new() })));
        }
        if wanted { Claim::any(parts) } else { Claim::all(parts) }
    }

    /// The place as the value will hold it.
    fn remainder(&mut self, place: &Place<Cell>) -> Place<Cell> {
        let anchor = match self.follow(place) {
            Found::Open(place) => return place,
            Found::Present(cell) if cell.as_node().is_none() || self.fate(cell) == Fate::Kept => cell,
            _ => Cell::GONE,
        };
        self.touched.extend(anchor.as_mark());
        Place { anchor, path: Vec::new() }
    }

    pub fn follow(&mut self, place: &Place<Cell>) -> Found {
        let mut cell = self.heap.find(place.anchor);
        // The last point from which the path is sure to go the same way, even if a node becomes a set.
        let (mut anchor, mut taken) = (cell, 0);
        let open = |anchor, taken: usize| Found::Open(Place { anchor, path: place.path[taken..].to_vec() });
        for (step, &attribute) in place.path.iter().enumerate() {
            if let Some(slot) = cell.as_mark() {
                self.touched.push(slot);
                return Found::Hidden;
            }
            let Some(node) = cell.as_node() else { return Found::Absent(Fate::Final) };
            let (data, fate) = (&self.heap.nodes[node], self.fate(cell));
            let child = self.heap.get(node, attribute);
            let is_path =
                |child: Cell| child.as_node().is_some_and(|child| self.heap.nodes[child].flags & PATH_ONLY != 0);
            let shared = child.filter(|&child| !(self.vocabulary.distributes && is_path(child)));
            if data.is_set() && !self.vocabulary.traits(attribute).nondistributive && shared.is_none() {
                return if fate == Fate::Kept {
                    open(anchor, taken)
                } else {
                    Found::Members(node, place.path[step..].to_vec())
                };
            }
            match child {
                Some(child) => cell = child,
                None if data.kind == Kind::Form => return Found::Absent(Fate::Final),
                None if self.heap.hider(node, attribute).is_some() => {
                    self.touched.extend(self.heap.hider(node, attribute));
                    return Found::Hidden;
                }
                // Giving a narrow node such an attribute would be a miss.
                None if self.cut.is_some_and(|cut| cut.notes[node].narrow)
                    && self.vocabulary.routes.as_ref().is_some_and(|routes| !routes.shows(attribute)) =>
                {
                    return Found::Absent(Fate::Frozen);
                }
                None if fate == Fate::Kept => return open(anchor, taken),
                None => return Found::Absent(fate),
            }
            if shared.is_some() || fate != Fate::Kept {
                (anchor, taken) = (cell, step + 1);
            }
        }
        match self.fate(cell) {
            _ if !self.heap.is_variable(cell) => Found::Present(cell),
            Fate::Kept => open(anchor, taken),
            fate => Found::Absent(fate),
        }
    }

    pub fn fate(&self, cell: Cell) -> Fate {
        match (self.cut, cell.as_node()) {
            (Some(cut), Some(node)) => cut.fate(node),
            (Some(_), None) if cell.as_atom().is_none() => Fate::Frozen,
            _ => Fate::Final,
        }
    }
}

/// What remains of a test that gave `got`, as far as nodes with this fate can tell.
pub(crate) fn answer(wanted: bool, got: bool, fate: Fate) -> Claim<Cell> {
    match fate {
        _ if wanted == got => Claim::TRUE,
        Fate::Final => Claim::FALSE,
        Fate::Kept | Fate::Frozen => Claim::Stuck,
    }
}
