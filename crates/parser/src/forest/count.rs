//! Exact counts.

use boscage_features::{Budget, Exhausted};
use num_bigint::BigUint;

use super::{Alternative, Forest};

/// How many readings there are.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// Fewer than 2⁶⁴ - 1.
    Small(u64),
    /// More.
    Large(BigUint),
    /// Infinitely many.
    Infinite,
}

impl From<BigUint> for Count {
    fn from(count: BigUint) -> Self {
        u64::try_from(&count).ok().filter(|&count| count < u64::MAX).map_or(Self::Large(count), Self::Small)
    }
}

impl Count {
    /// The number, or zero if it is infinite.
    pub(super) fn into_finite(self) -> BigUint {
        match self {
            Self::Small(count) => count.into(),
            Self::Large(count) => count,
            Self::Infinite => BigUint::ZERO,
        }
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Small(count) => count.fmt(f),
            Self::Large(count) => count.fmt(f),
            Self::Infinite => f.pad("inf"),
        }
    }
}

impl Forest {
    /// How many readings there are.
    pub fn count(&self, budget: &mut Budget) -> Result<Count, Exhausted> {
        self.count_where(|_| true, budget)
    }

    /// How many readings use only the alternatives that `keep` allows. Those must leave each node a derivation.
    pub(super) fn count_where(
        &self,
        keep: impl Fn(usize) -> bool + Copy,
        budget: &mut Budget,
    ) -> Result<Count, Exhausted> {
        match self.count_small(keep) {
            None => Ok(Count::Infinite),

            Some(u64::MAX) => self.count_large(keep, budget).map(Count::Large),
            Some(count) => Ok(Count::Small(count)),
        }
    }

    /// The count in a machine word, which saturates. Gives nothing if it meets a cycle.
    fn count_small(&self, keep: impl Fn(usize) -> bool) -> Option<u64> {
        let Some(root) = self.nodes.first() else { return Some(0) };
        // Every node has a derivation, so a count of zero means that it is not known yet.
        let (mut counts, mut stack) = (vec![0u64; self.nodes.len()], Vec::with_capacity(64));
        let mut entered = vec![false; self.nodes.len()];
        let (mut node, mut rest, mut sum) = (0, root.alternatives, 0u64);
        loop {
            if rest.start == rest.end {
                counts[node as usize] = sum;
                let Some(mother) = stack.pop() else { return Some(sum) };
                (node, rest, sum) = mother;
            } else if !keep(rest.start as usize) {
                rest.start += 1;
                continue;
            }
            let Alternative { left, right, .. } = self.alternatives[rest.start as usize];
            let [a, b] = [left, right].map(|child| counts.get(child as usize).copied().unwrap_or(1));
            if a != 0 && b != 0 {
                (sum, rest.start) = (sum.saturating_add(a.saturating_mul(b)), rest.start + 1);
            } else if std::mem::replace(&mut entered[if a == 0 { left } else { right } as usize], true) {
                return None;
            } else {
                stack.push((node, rest, sum));
                node = if a == 0 { left } else { right };
                (rest, sum) = (self.nodes[node as usize].alternatives, 0);
            }
        }
    }

    /// Counts in large integers, and drops each once its last mother has used it.
    fn count_large(&self, keep: impl Fn(usize) -> bool + Copy, budget: &mut Budget) -> Result<BigUint, Exhausted> {
        let (mut counts, mut uses) = (vec![BigUint::ZERO; self.nodes.len()], vec![0u32; self.nodes.len()]);
        self.alternatives.iter().flat_map(|alternative| alternative.children()).for_each(|child| uses[child] += 1);
        let (one, words) = (BigUint::from(1u8), |count: &BigUint| count.bits() as usize / 64 + 1);
        self.walk(keep, |node| {
            let mut sum = BigUint::ZERO;
            for alternative in
                self.nodes[node].alternatives.range().filter(|&at| keep(at)).map(|at| self.alternatives[at])
            {
                let [left, right] =
                    [alternative.left, alternative.right].map(|child| counts.get(child as usize).unwrap_or(&one));
                budget.spend(8 + words(left).saturating_mul(words(right)) / 4);
                if budget.check().is_err() {
                    return;
                }
                sum += left * right;
                for child in alternative.children() {
                    uses[child] -= 1;
                    if uses[child] == 0 {
                        budget.release(8 * words(&std::mem::take(&mut counts[child])));
                    }
                }
            }
            budget.hold(8 * words(&sum));
            counts[node] = sum;
        });
        budget.check().map(|()| counts.swap_remove(0))
    }
}
