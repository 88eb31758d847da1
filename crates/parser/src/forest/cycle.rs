//! Names a cycle of a forest.
//!
//! Which nodes are on cycles depends on how the forest is packed. Which mothers can stand over which daughters any number
//! of times does not, so the name is found among those.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use boscage_grammar::Symbol;

use super::{Cycle, Forest};
use crate::NONE;

impl Forest {
    /// The shortest cycle through the first symbol that is on any, along the alternatives that `keep` allows.
    pub(super) fn cycle(&self, keep: impl Fn(usize) -> bool) -> Cycle {
        let children = |node: usize| {
            self.nodes[node].alternatives.range().filter(|&at| keep(at)).flat_map(|at| self.alternatives[at].children())
        };
        let (components, mut daughters) = (self.components(&children), BTreeMap::<u32, BTreeSet<u32>>::new());
        for mother in (0..self.nodes.len()).filter(|&node| !self.nodes[node].is_item()) {
            let (mut stack, mut seen) = (vec![mother], BTreeSet::new());
            while let Some(node) = stack.pop() {
                for child in
                    children(node).filter(|&child| components[child] == components[mother] && seen.insert(child))
                {
                    match self.nodes[child].symbol {
                        NONE => stack.push(child),
                        symbol => _ = daughters.entry(self.nodes[mother].symbol).or_default().insert(symbol),
                    }
                }
            }
        }
        let (mut paths, mut seen): (VecDeque<_>, _) =
            (daughters.keys().take(1).map(|&first| vec![first]).collect(), BTreeSet::new());
        while let Some(path) = paths.pop_front() {
            let next = &daughters[&path[path.len() - 1]];
            if next.contains(&path[0]) {
                return Cycle(path.into_iter().map(Symbol).collect());
            }
            paths.extend(
                next.iter().filter(|&&symbol| seen.insert(symbol)).map(|&symbol| [&path[..], &[symbol]].concat()),
            );
        }
        Cycle(Vec::new())
    }

    /// For each node, one that stands for its strongly connected component: Kosaraju's algorithm.
    fn components<I: Iterator<Item = usize>>(&self, children: &impl Fn(usize) -> I) -> Vec<usize> {
        let (mut mothers, mut seen, mut order) =
            (vec![Vec::new(); self.nodes.len()], vec![false; self.nodes.len()], Vec::new());
        let mut stack: Vec<_> = (0..self.nodes.len()).map(|node| (node, false)).collect();
        while let Some((node, is_done)) = stack.pop() {
            if is_done {
                order.push(node);
            } else if !std::mem::replace(&mut seen[node], true) {
                stack.push((node, true));
                stack.extend(children(node).inspect(|&child| mothers[child].push(node)).map(|child| (child, false)));
            }
        }
        let (mut components, mut stack) =
            (vec![usize::MAX; self.nodes.len()], Vec::from_iter(order.into_iter().map(|node| (node, node))));
        while let Some((node, component)) = stack.pop() {
            if components[node] == usize::MAX {
                components[node] = component;
                stack.extend(mothers[node].iter().map(|&mother| (mother, component)));
            }
        }
        components
    }
}
