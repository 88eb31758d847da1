//! Settles claims about regular paths.
//!
//! Such a claim stays whole while the node that it has got to is kept. Once that node can no longer change, the claim
//! takes one step, and what is left of it is the automaton's state at the nodes beyond.

use crate::claim::Along;
use crate::cut::Fate;
use crate::logic::deep;
use crate::settle::{Found, Judge, answer};
use crate::{Cell, Claim, Label, Place, Step};

impl Judge<'_> {
    pub fn along(&mut self, wanted: bool, along: &Along<Cell>) -> Claim<Cell> {
        self.work += 64 + self.trail.len();
        let moved = |at| Along { at, ..along.clone() };
        match self.follow(&along.at) {
            _ if self.work > self.allowance => Claim::Stuck,
            Found::Hidden => Claim::Stuck,
            Found::Absent(fate) => answer(wanted, false, fate),
            Found::Open(at) => self.postpone(wanted, moved(at)),
            Found::Members(set, path) => {
                let members: Vec<_> =
                    self.heap.members(set).map(|anchor| moved(Place { anchor, path: path.clone() })).collect();
                self.once(wanted, moved(Place { anchor: Cell::node(set), path }), Claim::TRUE, |judge, _| {
                    Claim::all(members.iter().map(|member| judge.along(wanted, member)))
                })
            }
            Found::Present(cell) if self.fate(cell) == Fate::Kept => {
                let may_be_copied =
                    self.vocabulary.distributes && self.fate(self.heap.find(along.at.anchor)) == Fate::Kept;
                self.postpone(wanted, if may_be_copied { along.clone() } else { moved(Place::at(cell)) })
            }
            Found::Present(cell) => {
                self.once(wanted, moved(Place::at(cell)), answer(wanted, false, Fate::Final), |judge, along| {
                    judge.step(wanted, along)
                })
            }
        }
    }

    /// Does `job` unless it is already being done further up, in which case the structure has a cycle.
    fn once(
        &mut self,
        wanted: bool,
        along: Along<Cell>,
        otherwise: Claim<Cell>,
        job: impl FnOnce(&mut Self, &Along<Cell>) -> Claim<Cell>,
    ) -> Claim<Cell> {
        if self.trail.iter().any(|earlier| earlier.0 == wanted && earlier.1 == along) {
            return otherwise;
        }
        self.trail.push((wanted, along.clone()));
        let claim = deep(|| job(self, &along));
        self.trail.pop();
        claim
    }

    fn postpone(&mut self, wanted: bool, mut along: Along<Cell>) -> Claim<Cell> {
        for place in &mut along.given {
            place.anchor = self.heap.find(place.anchor);
        }
        along.at.anchor = self.heap.find(along.at.anchor);
        Claim::Along(wanted, Box::new(along))
    }

    /// The ways to go on from a node that will not change. In a set, each member may go its own way.
    fn step(&mut self, wanted: bool, along: &Along<Cell>) -> Claim<Cell> {
        let (vocabulary, cell) = (self.vocabulary, along.at.anchor);
        let search = &vocabulary.searches[along.search as usize];
        let (accepts, labels) = &search.states[along.state as usize];
        let set = cell.as_node().filter(|&node| self.heap.nodes[node].is_set());
        let distributes = |label: &&Label| matches!(label.step, Step::Value(attribute) if !vocabulary.traits(attribute).nondistributive);
        let onward = |label: &Label, value: &Place<Cell>, owner: &Place<Cell>, at: &Place<Cell>| {
            let rest = match &search.states[label.target as usize] {
                (true, labels) if labels.is_empty() => search.goal.fill(at, at, &along.given),
                _ => Claim::Along(
                    true,
                    Box::new(Along { state: label.target, in_member: false, at: at.clone(), ..along.clone() }),
                ),
            };
            Claim::All(vec![label.guard.fill(value, owner, &along.given), rest])
        };
        let mut ways = Vec::from_iter(
            (*accepts && !along.in_member).then(|| search.goal.fill(&along.at, &along.at, &along.given)),
        );
        let mut unseen = self.fate(cell);
        for label in labels.iter().filter(|label| if distributes(label) { set.is_none() } else { !along.in_member }) {
            let candidates = match label.step {
                Step::Value(attribute) => {
                    let value = along.at.then(attribute);
                    ways.push(onward(label, &value, &along.at, &value));
                    continue;
                }
                Step::Member => cell,
                Step::Owner(inverse, _) => match self.follow(&along.at.then(inverse)) {
                    Found::Present(owners) => owners,
                    _ => continue,
                },
            };
            unseen = if self.fate(candidates) == Fate::Final { unseen } else { Fate::Frozen };
            for chosen in self.heap.candidates(candidates, label.step, &mut self.touched).into_iter().map(Place::at) {
                let (value, owner) =
                    if label.step == Step::Member { (&chosen, &along.at) } else { (&along.at, &chosen) };
                ways.push(onward(label, value, owner, &chosen));
            }
        }
        let mut ways: Vec<_> = ways.into_iter().map(|way| if wanted { way } else { way.negated() }).collect();
        if let Some(set) = set.filter(|_| labels.iter().any(|label| distributes(&label))) {
            let member = |member| {
                Claim::Along(wanted, Box::new(Along { in_member: true, at: Place::at(member), ..along.clone() }))
            };
            ways.push(Claim::All(self.heap.members(set).map(member).collect()));
        }
        let ways = [answer(wanted, false, unseen)].into_iter().chain(ways.iter().map(|way| self.settle(way)));
        if wanted { Claim::any(ways) } else { Claim::all(ways) }
    }
}
