//! Exact counts.

use boscage_features::{Budget, Exhausted};
use num_bigint::BigUint;

use super::Forest;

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
        let mut counts = vec![0u64; self.nodes.len()];
        let cycle = self.walk(keep, |node| {
            let mut sum = 0u64;
            for at in self.nodes[node].alternatives.range().filter(|&at| keep(at)) {
                let count = |child: u32| counts.get(child as usize).copied().unwrap_or(1);
                sum = sum.saturating_add(
                    count(self.alternatives[at].left).saturating_mul(count(self.alternatives[at].right)),
                );
            }
            counts[node] = sum;
        });
        match counts.first().copied().unwrap_or(0) {
            _ if cycle.is_some() => Ok(Count::Infinite),
            u64::MAX => self.count_large(keep, budget).map(Count::Large),
            count => Ok(Count::Small(count)),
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
                budget.spend(words(left).saturating_mul(words(right)) / 4);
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
