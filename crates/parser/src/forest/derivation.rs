//! One reading, as a tree, and its full structure.

use boscage_features::{Budget, Cell, Exhausted, Structure};
use boscage_grammar::{FunctionId, Grammar, Symbol, TransitionId};

use super::{Forest, Ranking, Source};
use crate::{Goal, Lattice, NONE};

/// The constituents of one reading in preorder, terminals and helpers included.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The root is the first.
    pub nodes: Vec<DerivationNode>,
}

/// One constituent of a reading.
#[derive(Clone, Copy, Debug)]
pub struct DerivationNode {
    /// Its symbol.
    pub symbol: Symbol,
    /// The vertex where it starts.
    pub start: u32,
    /// The vertex where it ends.
    pub end: u32,
    /// What built it.
    pub source: Source,
    /// The number of the first node that is not below it.
    pub after: u32,
    choice: u32,
    /// The transition by which its mother took it, unless that is plain from the rule, and the choice there.
    attachment: (u32, u32),
}

impl Ranking {
    /// The reading at `rank`, which has been reached.
    pub fn derivation(&self, forest: &Forest, rank: u32, budget: &mut Budget) -> Result<Derivation, Exhausted> {
        let size = usize::try_from(self.pick(0, rank).score.size.min(1 << 40) / 2).unwrap_or(usize::MAX);
        let bytes = size.saturating_mul(size_of::<DerivationNode>());
        budget.hold(bytes);
        budget.check()?;
        let (mut nodes, mut stack) = (Vec::with_capacity(size), Vec::new());
        let (mut item, mut rank) = (0, rank);
        loop {
            while item != NONE {
                let pick = self.pick(item, rank);
                let alternative = forest.alternatives[pick.alternative as usize];
                stack.push((alternative.right, pick.ranks[1], (alternative.label, alternative.choice)));
                (item, rank) = (alternative.left, pick.ranks[0]);
            }
            let Some((constituent, own_rank, attachment)) = stack.pop() else { return Ok(Derivation { nodes }) };
            let (node, pick) = (forest.nodes[constituent as usize], self.pick(constituent, own_rank));
            let alternative = forest.alternatives[pick.alternative as usize];
            nodes.push(DerivationNode {
                symbol: Symbol(node.symbol),
                start: node.start,
                end: node.end,
                source: alternative.source(),
                after: nodes.len() as u32 + pick.score.size.div_ceil(2) as u32,
                choice: alternative.choice,
                attachment,
            });
            (item, rank) = (alternative.left, pick.ranks[0]);
        }
    }
}

/// A rule that has taken some of its daughters.
struct Open {
    node: usize,
    position: boscage_grammar::PositionId,
    item: Vec<Cell>,
}

impl Derivation {
    /// Runs the same functions as the parser did, with nothing cut. Gives the structure, and each node's part of it.
    pub fn build(
        &self,
        grammar: &Grammar,
        lattice: &Lattice,
        goal: Goal,
        budget: &mut Budget,
    ) -> Result<(Structure, Vec<Cell>), Exhausted> {
        let (mut structure, mut cells) = (Structure::default(), vec![Cell::UNSET; self.nodes.len()]);
        if !grammar.has_features {
            return Ok((structure, cells));
        }
        let mut open: Vec<Open> = Vec::new();
        for (at, node) in self.nodes.iter().enumerate() {
            let position = match node.source {
                Source::Rule(rule) => grammar[rule].start,
                Source::Edge(_) => boscage_grammar::PositionId(NONE),
            };
            open.push(Open { node: at, position, item: Vec::new() });
            while let Some(mut done) = open.pop_if(|top| self.nodes[top.node].after as usize == at + 1) {
                let node = &self.nodes[done.node];
                let (function, stem) = match node.source {
                    Source::Rule(rule) => (grammar[rule].finish, None),
                    Source::Edge(edge) => (grammar[lattice.edges[edge].entry].function, lattice.edges[edge].stem),
                };
                structure.run(&grammar[function], node.choice, &mut done.item, Cell::UNSET, stem);
                let root = done.item.first().copied().unwrap_or(Cell::UNSET);
                cells[done.node] = match open.last_mut() {
                    Some(mother) => {
                        let function = mother.take(grammar, node.attachment.0);
                        structure.run(&grammar[function], node.attachment.1, &mut mother.item, root, None)
                    }
                    None => structure.run(&grammar[goal.function], 0, &mut Vec::new(), root, None),
                };
            }
        }
        structure.finish(&grammar.vocabulary, budget)?;
        Ok((structure, cells))
    }
}

impl Open {
    /// Moves past the next daughter, and gives its function.
    fn take(&mut self, grammar: &Grammar, label: u32) -> FunctionId {
        let only = grammar.transitions(self.position).next().filter(|_| label == NONE);
        let transition = grammar[only.unwrap_or(TransitionId(label))];
        self.position = transition.target;
        transition.function
    }
}
