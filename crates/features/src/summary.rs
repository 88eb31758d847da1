//! Keeps of a set only what distribution can tell apart.
//!
//! All that can happen to the members of a set happens to each alike. So a set inside a set can give way to its own
//! members, and of members that are alike two are enough: one more cannot clash in any new way. That is what keeps the
//! bracketings of a coordination packed. A path that picks out one member needs them all, and learns so by a miss.

use crate::cut::{Cut, Fate, UNNUMBERED};
use crate::heap::Heap;
use crate::live::{Liveness, Slot};
use crate::{Attribute, Cell, Claim, Vocabulary};

/// While a member is described, a node outside it is named by its place in the heap, from here up.
const OUTSIDE: u32 = 1 << 28;

/// Whether the members of the set at `slot` are summarised.
pub(crate) fn is_summarised(slot: Option<Slot>, live: &mut Liveness, vocabulary: &Vocabulary) -> bool {
    slot.is_some_and(|slot| {
        !vocabulary.enumerates || {
            let each = live.child(slot, Attribute::EACH, vocabulary);
            !live.is_live(each)
        }
    })
}

/// The members of a set, with each set among them replaced by its members unless it `stays`. The sets that gave way
/// come second.
pub(crate) fn flatten(heap: &Heap, set: usize, stays: impl Fn(usize) -> bool) -> (Vec<Cell>, Vec<usize>) {
    let (mut members, mut sets, mut next) = (Vec::new(), vec![set], 0);
    while let Some(&set) = sets.get(next) {
        next += 1;
        for member in heap.members(set) {
            match member
                .as_node()
                .filter(|&node| heap.members(node).any(|inner| inner.as_atom().is_none()) && !stays(node))
            {
                Some(inner) if sets.contains(&inner) => {}
                Some(inner) => sets.push(inner),
                None => members.push(member),
            }
        }
    }
    (members, sets.split_off(1))
}

impl Cut {
    /// Sorts the members of each summarised set, and drops those that are not needed, with their claims.
    pub fn summarise(
        &mut self,
        heap: &Heap,
        roots: &[Cell],
        claim: &mut Claim<Cell>,
        live: &mut Liveness,
        vocabulary: &Vocabulary,
    ) -> usize {
        let is_worth = |members: &[Cell]| {
            members.iter().filter(|member| member.as_node().is_some_and(|node| self.fate(node) == Fate::Kept)).count()
                > 1
        };
        let sets: Vec<_> =
            self.kept().rev().filter(|set| self.lists.get(set).is_some_and(|members| is_worth(members))).collect();
        if sets.is_empty() {
            return 0;
        }
        let mut arrivals = vec![0u32; heap.nodes.len()];
        let from_roots = roots.iter().chain(&self.held).filter_map(|&root| heap.find(root).as_node());
        from_roots
            .chain(self.kept().flat_map(|node| self.kept_children(heap, node, vocabulary)))
            .for_each(|node| arrivals[node] += 1);
        self.notes.iter_mut().zip(OUTSIDE..).for_each(|(note, name)| note.number = name);
        let mut claims = match std::mem::replace(claim, Claim::TRUE) {
            Claim::All(parts) => parts,
            only => vec![only],
        };
        let mut work = heap.size();
        for set in sets {
            let mut described = Vec::new();
            for member in self.lists[&set].clone() {
                let own = self.own_nodes(heap, member, &arrivals, vocabulary);
                described.push((self.describe(heap, member, &own, &claims, live, vocabulary), member, own));
                work += 32 + 4 * self.words.len() + 4 * claims.len();
            }
            described.sort_unstable();
            let mut members = Vec::new();
            for (at, (words, member, own)) in described.iter().enumerate() {
                if at < 2 || own.is_empty() || described[at - 2].0 != *words {
                    members.push(*member);
                } else {
                    claims.retain(|claim| !mentions(claim, own));
                }
            }
            self.lists.insert(set, members);
        }
        self.notes.iter_mut().for_each(|note| note.number = UNNUMBERED);
        *claim = Claim::all(claims);
        work
    }

    /// The kept nodes that can be reached only through `member`, itself first.
    fn own_nodes(&self, heap: &Heap, member: Cell, arrivals: &[u32], vocabulary: &Vocabulary) -> Vec<usize> {
        let mut own =
            Vec::from_iter(member.as_node().filter(|&node| self.fate(node) == Fate::Kept && arrivals[node] == 1));
        let (mut counts, mut next) = (hashbrown::HashMap::<usize, u32>::new(), 0);
        while let Some(&node) = own.get(next) {
            next += 1;
            for child in self.kept_children(heap, node, vocabulary) {
                let count = counts.entry(child).or_default();
                *count += 1;
                own.extend((*count == arrivals[child]).then_some(child));
            }
        }
        own
    }

    /// Words that are the same for two members if they are alike, claims and all.
    fn describe(
        &mut self,
        heap: &Heap,
        member: Cell,
        own: &[usize],
        claims: &[Claim<Cell>],
        live: &mut Liveness,
        vocabulary: &Vocabulary,
    ) -> Vec<u32> {
        self.words.clear();
        self.order.clear();
        own.iter().for_each(|&node| self.notes[node].number = UNNUMBERED);
        let first = self.renumber(member);
        self.words.push(first.0);
        self.write_nodes(heap, 0, live, vocabulary);
        let about = claims
            .iter()
            .filter(|claim| mentions(claim, own))
            .map(|claim| claim.map(&mut |&anchor| self.renumber(anchor)).canonical());
        Claim::all(about.collect::<Vec<_>>()).write(&mut self.words);
        own.iter().for_each(|&node| self.notes[node].number = OUTSIDE + node as u32);
        self.words.clone()
    }
}

fn mentions(claim: &Claim<Cell>, nodes: &[usize]) -> bool {
    claim.any_anchor(|anchor| anchor.as_node().is_some_and(|node| nodes.contains(&node)))
}
