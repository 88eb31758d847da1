//! What tells readings apart, counted on the packed forest, and narrowing the forest by an answer.

use std::collections::BTreeMap;

use boscage_features::{Budget, Exhausted};
use boscage_grammar::{FunctionId, Grammar, Symbol, SymbolKind};
use num_bigint::BigUint;

use super::scores::Stop;
use super::{Alternative, Count, Forest, Node, Source};
use crate::NONE;

/// Something that a reading has or lacks. The order is from the plainest to ask about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trait {
    /// A daughter starts at the second vertex, and her mother at the first.
    Attachment(u32, u32),
    /// There is a constituent of this category between these vertices.
    Constituent(u32, u32, Symbol),
    /// A daughter between these vertices is taken with one choice of a transition.
    Daughter(u32, u32, u32, u32),
    /// A constituent between these vertices is built by one choice of a rule or an edge.
    Built(u32, u32, Source, u32),
}

/// A trait that some readings have, and others lack.
#[derive(Clone, Debug)]
pub struct Split {
    /// The trait.
    pub key: Trait,
    /// How many readings have it.
    pub with: Count,
    /// How many lack it.
    pub without: Count,
    /// The first vertex and the last at which the daughter of an attachment may end.
    pub ends: (u32, u32),
}

impl Forest {
    /// The traits that a reading has if it uses this alternative.
    fn traits(&self, node: usize, at: usize, grammar: &Grammar) -> impl Iterator<Item = Trait> + use<> {
        let (Node { symbol, start, end, .. }, alternative) = (self.nodes[node], self.alternatives[at]);
        let shown = symbol != NONE && grammar.kind(Symbol(symbol)) == SymbolKind::Category;
        let split = self.nodes.get(alternative.right as usize).map(|right| right.start);
        let annotated = |_: &u32| {
            alternative.label != NONE
                && grammar[boscage_grammar::TransitionId(alternative.label)].function != FunctionId::TRIVIAL
        };
        [
            split.filter(|&split| start < split && split < end).map(|split| Trait::Attachment(start, split)),
            shown.then_some(Trait::Constituent(start, end, Symbol(symbol))),
            split.filter(annotated).map(|split| Trait::Daughter(split, end, alternative.label, alternative.choice)),
            shown.then(|| Trait::Built(start, end, alternative.source(), alternative.choice)),
        ]
        .into_iter()
        .flatten()
    }

    /// Every trait that tells readings apart, those that split them most evenly first.
    pub fn splits(&self, grammar: &Grammar, budget: &mut Budget) -> Result<Vec<Split>, Stop> {
        let (order, cycle) = self.postorder();
        if cycle {
            return Err(Stop::Infinite(self.cycle(|_| true)));
        }
        let one = BigUint::from(1u8);
        let mut inside = vec![BigUint::ZERO; self.nodes.len()];
        for node in order.iter().map(|&node| node as usize) {
            let product = |at: usize| self.alternatives[at].children().map(|child| &inside[child]).product::<BigUint>();
            inside[node] = self.nodes[node].alternatives.range().map(product).sum();
            budget.hold(48 + inside[node].bits() as usize / 4);
            budget.check()?;
        }
        let (mut outside, mut uses) =
            (vec![BigUint::ZERO; self.nodes.len()], BTreeMap::<Trait, (BigUint, u32, u32)>::new());
        outside[0] = one.clone();
        for node in order.iter().rev().map(|&node| node as usize) {
            for at in self.nodes[node].alternatives.range() {
                let (Alternative { left, right, .. }, end) = (self.alternatives[at], self.nodes[node].end);
                let [beside_left, beside_right] =
                    [right, left].map(|other| &outside[node] * inside.get(other as usize).unwrap_or(&one));
                let readings = &beside_left * inside.get(left as usize).unwrap_or(&one);
                for key in self.traits(node, at, grammar) {
                    let entry = uses.entry(key).or_insert((BigUint::ZERO, end, end));
                    *entry = (std::mem::take(&mut entry.0) + &readings, entry.1.min(end), entry.2.max(end));
                }
                budget.spend(200 + (readings.bits() as usize / 64).pow(2));
                for (child, beside) in [(left, beside_left), (right, beside_right)] {
                    outside.get_mut(child as usize).into_iter().for_each(|sum| *sum += &beside);
                }
            }
            budget.check()?;
        }
        let (total, repeating, mut splits) = (&inside[0], self.repeating_spans(), Vec::new());
        for (key, (mut with, first, last)) in uses {
            if let Trait::Constituent(start, end, _) | Trait::Daughter(start, end, ..) | Trait::Built(start, end, ..) =
                key
                && (start == end || repeating.contains(&(start, end)))
            {
                with = self.narrow(key, true, grammar, budget)?.count(budget)?.into_finite();
            }
            if with != *total {
                splits.push((with.clone().max(total - &with), key, with, (first, last)));
            }
        }
        splits.sort_unstable();
        Ok(splits
            .into_iter()
            .map(|(_, key, with, ends)| Split { key, without: (total - &with).into(), with: with.into(), ends })
            .collect())
    }

    /// The spans over which a category can stand above itself, so that one reading may have a trait twice.
    fn repeating_spans(&self) -> hashbrown::HashSet<(u32, u32)> {
        let span = |node: usize| (self.nodes[node].start, self.nodes[node].end);
        let stands_above_itself = |&top: &usize| {
            let (mut stack, mut seen) = (vec![top], hashbrown::HashSet::new());
            while let Some(node) = stack.pop() {
                let children =
                    self.alternatives[self.nodes[node].alternatives.range()].iter().flat_map(Alternative::children);
                stack.extend(children.filter(|&child| span(child) == span(top) && seen.insert(child)));
            }
            seen.iter().any(|&node| self.nodes[node].symbol == self.nodes[top].symbol)
        };
        (0..self.nodes.len())
            .filter(|&node| !self.nodes[node].is_item())
            .filter(stands_above_itself)
            .map(span)
            .collect()
    }

    /// The forest of the readings that have a trait, or of those that lack it.
    pub fn narrow(&self, key: Trait, wanted: bool, grammar: &Grammar, budget: &mut Budget) -> Result<Self, Exhausted> {
        self.split_by(|node, at| self.traits(node, at, grammar).any(|other| other == key), wanted, budget)
    }

    /// The forest of the readings that have a constituent between two vertices, of a symbol that `fits`.
    pub fn with_constituent(
        &self,
        start: u32,
        end: u32,
        fits: impl Fn(Symbol) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let is_wanted =
            |node: Node| !node.is_item() && (node.start, node.end) == (start, end) && fits(Symbol(node.symbol));
        self.split_by(|node, _| is_wanted(self.nodes[node]), true, budget)
    }

    /// Each node is split in two, for its derivations that use no alternative that is `marked` and for those that do.
    fn split_by(
        &self,
        marked: impl Fn(usize, usize) -> bool,
        wanted: bool,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        budget.spend(48 * self.alternatives.len());
        let mut possible = vec![[false; 2]; self.nodes.len()];
        let ways = |possible: &[[bool; 2]], node: usize, at: usize| {
            let (own, Alternative { left, right, .. }) = (marked(node, at), self.alternatives[at]);
            let [lefts, rights] =
                [left, right].map(|child| possible.get(child as usize).copied().unwrap_or([true, false]));
            let pairs =
                [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(move |&(left, right)| lefts[left] && rights[right]);
            pairs.map(move |(left, right)| (usize::from(own) | left | right, left, right))
        };
        self.saturate(budget, |node| {
            let before = possible[node];
            for at in self.nodes[node].alternatives.range() {
                ways(&possible, node, at).for_each(|way| possible[node][way.0] = true);
            }
            possible[node] != before
        })?;
        let variant = |child: u32, has: usize| if child == NONE { NONE } else { 2 * child + has as u32 };
        Ok(self.rebuild(u32::from(wanted), 2, |variant_of, alternatives| {
            let (node, has) = (variant_of as usize / 2, variant_of as usize % 2);
            for at in self.nodes[node].alternatives.range() {
                let old = self.alternatives[at];
                let fitting = ways(&possible, node, at).filter(|way| way.0 == has);
                alternatives.extend(fitting.map(|(_, left, right)| Alternative {
                    left: variant(old.left, left),
                    right: variant(old.right, right),
                    ..old
                }));
            }
        }))
    }
}
