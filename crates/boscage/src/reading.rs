//! One reading.

use std::fmt;
use std::sync::Arc;

use boscage_features::{Budget, Cell, Flaw, Structure};
use boscage_grammar::SymbolKind;
use boscage_parser::Derivation;

use crate::parse::Sentence;
use crate::{Error, ErrorKind, Node, Value};

/// One derivation that passes every test: a choice of rule, entry and disjunct at each node.
///
/// It is serialised as its `tree`, `cost` and `features`.
#[derive(Clone)]
pub struct Reading {
    pub(crate) sentence: Arc<Sentence>,
    pub(crate) derivation: Derivation,
    pub(crate) structure: Structure,
    /// For each node of the derivation, its part of the structure.
    pub(crate) cells: Vec<Cell>,
    pub(crate) cost: f64,
    pub(crate) optimal: bool,
    pub(crate) starred: bool,
}

impl Reading {
    pub(crate) fn new(sentence: &Arc<Sentence>, derivation: Derivation, budget: &mut Budget) -> Result<Self, Error> {
        let Sentence { grammar, lattice, forest, goal, limits, best_marks } = &**sentence;
        let (structure, cells) =
            derivation.build(forest, grammar.model(), lattice, *goal, budget).map_err(|flaw| match flaw {
                Flaw::Limit(limit) => limits.error(limit),
                Flaw::Formula => {
                    Error::new(ErrorKind::Grammar, "a variable in a formula is bound to something that is no formula")
                }
            })?;
        let (cost, marks, starred) = derivation.weigh(forest, grammar.model(), lattice);
        Ok(Self {
            sentence: Arc::clone(sentence),
            derivation,
            structure,
            cells,
            cost: cost.to_f64(),
            optimal: marks == *best_marks,
            starred,
        })
    }
    /// The root of its tree.
    pub fn tree(&self) -> Node<'_> {
        Node { reading: self, index: 0 }
    }

    /// Every node of its tree, in preorder.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        let nodes = (0..self.derivation.nodes.len()).map(|index| Node { reading: self, index });
        nodes.filter(|node| node.kind() == SymbolKind::Category)
    }

    /// The features of the root.
    pub fn features(&self) -> Value<'_> {
        self.tree().features()
    }

    /// The sum of the weights that it uses.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Whether no other reading beats it by optimality marks.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    /// Whether it has a mark that the optimality order writes with `*`, to show a reading as ungrammatical.
    pub fn is_ungrammatical(&self) -> bool {
        self.starred
    }

    pub(crate) fn model(&self) -> &boscage_grammar::Grammar {
        self.sentence.grammar.model()
    }
}

impl fmt::Debug for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reading").field("tree", &self.tree()).field("cost", &self.cost).finish_non_exhaustive()
    }
}
