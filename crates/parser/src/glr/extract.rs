//! Reads the forest off the stack, from the root down.

use boscage_features::Exhausted;

use super::Glr;
use super::stack::Bundle;
use crate::NONE;
use crate::evaluator::{Evaluator, Sign};
use crate::forest::{Alternative, Forest, Node};

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// For each origin of each bundle that has been met, its node in the forest.
    numbers: Vec<u32>,
    /// For each node of the forest, its bundle.
    bundles: Vec<u32>,
}

impl Glr {
    /// Fills `forest` from the last attempt, which ended at the vertex `end`.
    pub fn extract(&mut self, end: u32, evaluator: &mut Evaluator, forest: &mut Forest) -> Result<(), Exhausted> {
        let Self { nodes, constituents, extraction: scratch, roots, .. } = self;
        scratch.numbers.clear();
        scratch.bundles.clear();
        scratch.bundles.push(NONE);
        forest.reset(end);
        for &(root, start, end) in roots.iter() {
            let bundle = &mut constituents.all[root as usize];
            let symbol = evaluator.symbol(Sign(bundle.key)).0;
            let right = scratch.node(bundle, root, Node::new(symbol, start, end), forest);
            forest.alternatives.push(Alternative { label: NONE, choice: 0, left: NONE, right });
        }
        forest.close(0, 0);
        let (mut next, mut charged) = (1, 0);
        while let Some(&node) = forest.nodes.get(next) {
            let (first, bit, mut work) = (forest.alternatives.len(), 1 << (node.start % 64), 0);
            let own = if node.is_item() { &*nodes } else { &*constituents };
            let mut at = own.all[scratch.bundles[next] as usize].last_way;
            while let Some(&way) = if node.is_item() { &nodes.ways } else { &constituents.ways }.get(at as usize) {
                (at, work) = (way.previous, work + 1);
                if way.mask & bit == 0 {
                    continue;
                }
                let mut alternative = Alternative { label: way.label, choice: way.choice, left: NONE, right: NONE };
                let mut split = node.start;
                if let Some(bundle) = nodes.all.get_mut(way.left as usize) {
                    split = way.split;
                    alternative.left = scratch.node(bundle, way.left, Node::new(NONE, node.start, split), forest);
                }
                if let Some(bundle) = constituents.all.get_mut(way.right as usize) {
                    let symbol = evaluator.symbol(Sign(bundle.key)).0;
                    alternative.right = scratch.node(bundle, way.right, Node::new(symbol, split, node.end), forest);
                }
                forest.alternatives.push(alternative);
            }
            forest.close(next, first);
            evaluator.budget.spend(work);
            if next % 256 == 0 {
                evaluator.budget.hold(forest.bytes() - std::mem::replace(&mut charged, forest.bytes()));
                evaluator.budget.check()?;
            }
            next += 1;
        }
        evaluator.budget.release(charged);
        Ok(())
    }

    /// Lets the same stack be read again.
    pub fn forget_places(&mut self) {
        self.nodes.all.iter_mut().chain(&mut self.constituents.all).for_each(|bundle| bundle.place = NONE);
    }
}

impl Scratch {
    /// The number of `node`, which stands for one origin of a bundle, and is added to the forest if it is new.
    #[inline(always)]
    fn node(&mut self, bundle: &mut Bundle, id: u32, node: Node, forest: &mut Forest) -> u32 {
        let lowest = bundle.mask.trailing_zeros();
        if bundle.place == NONE {
            bundle.place = self.numbers.len() as u32;
            let width = 64 - bundle.mask.leading_zeros() - lowest;
            self.numbers.extend(std::iter::repeat_n(NONE, width as usize));
        }
        let number = &mut self.numbers[(bundle.place + node.start % 64 - lowest) as usize];
        if *number == NONE {
            *number = forest.nodes.len() as u32;
            forest.nodes.push(node);
            self.bundles.push(id);
        }
        *number
    }
}
