//! The forest as people draw it: each alternative lists all its daughters, unless that would repeat a choice.

use boscage_features::Cost;
use boscage_grammar::{Grammar, Symbol};

use super::{Forest, Source};
use crate::{Lattice, NONE};

/// A constituent, or some first daughters of a rule that can be built in several ways.
#[derive(Clone, Debug)]
pub struct ViewNode {
    /// The symbol of a constituent.
    pub symbol: Option<Symbol>,
    /// The vertex where it starts.
    pub start: u32,
    /// The vertex where it ends.
    pub end: u32,
    /// The ways to build it.
    pub alternatives: Vec<ViewAlternative>,
}

/// One way to build a node.
#[derive(Clone, Debug)]
pub struct ViewAlternative {
    /// What builds a constituent.
    pub source: Option<Source>,
    /// The weights that it adds.
    pub cost: Cost,
    /// The numbers of the nodes below it, from left to right.
    pub daughters: Vec<usize>,
}

/// The item below a constituent is spelt out in its alternatives, unless it has more users than this. So the view stays
/// within a constant factor of the forest, the lengths of rules aside.
const MOST_USERS: u32 = 4;

impl Forest {
    /// The nodes that the root leads to. Node 0 has an alternative for each root.
    pub fn view(&self, grammar: &Grammar, lattice: &Lattice) -> Vec<ViewNode> {
        let (mut numbers, mut users) = (vec![usize::MAX; self.nodes.len()], vec![0; self.nodes.len()]);
        self.alternatives.iter().flat_map(|alternative| alternative.children()).for_each(|child| users[child] += 1);
        let sorted = |node: usize| {
            let mut all: Vec<_> = self.nodes[node].alternatives.range().collect();
            all.sort_by_key(|&at| self.shape(at));
            all
        };
        let (mut sources, mut view) = (vec![0], Vec::new());
        while let Some(&node) = sources.get(view.len()) {
            let (data, mut alternatives) = (self.nodes[node], Vec::new());
            for at in sorted(node) {
                let (source, item) =
                    ((!data.is_item()).then(|| self.alternatives[at].source()), self.alternatives[at].left);
                let cost = self.weigh(node, at, grammar, lattice).cost;
                let spelt_out = source.is_some() && item != NONE && users[item as usize] <= MOST_USERS;
                let starts = if spelt_out {
                    sorted(item as usize).into_iter().map(|at| (item as usize, at, cost)).collect()
                } else {
                    vec![(node, at, Cost(0))]
                };
                for (mut owner, mut at, mut cost) in starts {
                    let mut daughters = Vec::new();
                    loop {
                        let alternative = self.alternatives[at];
                        cost.0 += self.weigh(owner, at, grammar, lattice).cost.0;
                        daughters.push(alternative.right);
                        match self.nodes.get(alternative.left as usize).map(|left| left.alternatives.range()) {
                            Some(only) if only.len() == 1 && daughters.len() < 32 => {
                                (owner, at) = (alternative.left as usize, only.start)
                            }
                            _ => break daughters.push(alternative.left),
                        }
                    }
                    let number = |daughter: u32| {
                        let number = numbers.get_mut(daughter as usize)?;
                        if *number == usize::MAX {
                            *number = sources.len();
                            sources.push(daughter as usize);
                        }
                        Some(*number)
                    };
                    alternatives.push(ViewAlternative {
                        source,
                        cost,
                        daughters: daughters.into_iter().rev().filter_map(number).collect(),
                    });
                }
            }
            view.push(ViewNode {
                symbol: (!data.is_item()).then_some(Symbol(data.symbol)),
                start: data.start,
                end: data.end,
                alternatives,
            });
        }
        view
    }
}
