//! The full structure of one derivation.

use crate::heap::{Heap, Kind};
use crate::run::Frame;
use crate::{Atom, Attribute, Budget, Cell, Exhausted, Function, Vocabulary};

/// A graph built by running the functions of one derivation with no cuts. The derivation is known to pass every test,
/// so constraints are not checked again.
#[derive(Clone, Debug, Default)]
pub struct Structure {
    frame: Frame,
}

/// What a cell of a [`Structure`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// Nothing: an unbound variable.
    Unbound,
    /// A constant.
    Atom(Atom),
    /// A structure. It may have members too.
    Structure,
    /// A list, whose arcs are its elements in order.
    List,
    /// A semantic form.
    Form,
}

impl Structure {
    /// Runs one choice of a function. `item` holds the roots of the rule so far, and is set to the result's.
    /// Gives the daughter's root, which is new if the daughter had none.
    pub fn run(
        &mut self,
        function: &Function,
        choice: u32,
        item: &mut Vec<Cell>,
        daughter: Cell,
        stem: Option<Atom>,
    ) -> Cell {
        self.frame.stem = stem;
        self.frame.enter(function, item.drain(..), daughter);
        let passed = self.frame.run(function, choice).is_ok();
        debug_assert!(passed, "a derivation in the forest passes every test");
        item.extend(function.outputs.iter().map(|register| self.frame.registers[register.index()]));
        function.daughter.map_or(daughter, |register| self.frame.registers[register.index()])
    }

    /// Completes the graph once every function has run.
    pub fn finish(&mut self, vocabulary: &Vocabulary, budget: &mut Budget) -> Result<(), Exhausted> {
        let heap = &mut self.frame.heap;
        if vocabulary.distributes {
            let passed = heap.distribute(vocabulary, budget).is_ok();
            debug_assert!(passed, "a derivation in the forest passes every test");
        }
        for node in 0..heap.nodes.len() {
            heap.find_and_shorten(Cell::node(node));
        }
        budget.check()
    }

    fn heap(&self) -> &Heap {
        &self.frame.heap
    }

    /// The number of the node that `cell` refers to. Two cells are shared exactly when their numbers are equal.
    pub fn identity(&self, cell: Cell) -> Option<usize> {
        self.heap().find(cell).as_node()
    }

    /// What `cell` holds.
    pub fn view(&self, cell: Cell) -> View {
        let cell = self.heap().find(cell);
        match cell.as_node().map(|node| self.heap().nodes[node].kind) {
            Some(Kind::Structure) => View::Structure,
            Some(Kind::List) => View::List,
            Some(Kind::Form) => View::Form,
            Some(Kind::Variable) | None => cell.as_atom().map_or(View::Unbound, View::Atom),
        }
    }

    /// The attributes of `cell` and their values.
    pub fn arcs(&self, cell: Cell) -> &[(Attribute, Cell)] {
        self.identity(cell).map_or(&[], |node| self.heap().arcs_of(node))
    }

    /// The value of one attribute.
    pub fn get(&self, cell: Cell, attribute: Attribute) -> Option<Cell> {
        self.heap().get(self.identity(cell)?, attribute)
    }

    /// Whether `cell` has members.
    pub fn is_set(&self, cell: Cell) -> bool {
        self.identity(cell).is_some_and(|node| self.heap().nodes[node].is_set())
    }

    /// The members of a set, each once: atoms first, and then structures in the order of the words.
    pub fn members(&self, cell: Cell) -> Vec<Cell> {
        let mut members: Vec<_> = self.identity(cell).into_iter().flat_map(|node| self.heap().members(node)).collect();
        members.sort_by_key(|member| member.as_node());
        let mut seen = hashbrown::HashSet::new();
        members.retain(|&member| seen.insert(member));
        members
    }
}
