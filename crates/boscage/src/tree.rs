//! Walking a tree.

use std::fmt;
use std::ops::Range;

use boscage_grammar::SymbolKind;
use boscage_parser::{DerivationNode, Source};

use crate::{Reading, Value};

/// A node of a reading's tree.
///
/// It is displayed in brackets on one line, as NLTK's `Tree.fromstring` reads it: `(NP (D the) (N goat))`.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) reading: &'a Reading,
    pub(crate) index: usize,
}

/// What stands directly below a [`Node`].
#[derive(Clone, Copy, Debug)]
pub enum Daughter<'a> {
    /// Another node.
    Node(Node<'a>),
    /// A token, as it was typed.
    Word(&'a str),
}

/// One step of a walk through a tree.
#[derive(Clone, Copy)]
pub(crate) enum Visit<'a> {
    Enter(Node<'a>),
    Word(&'a str),
    Leave,
}

impl<'a> Node<'a> {
    /// The name of its category.
    pub fn category(self) -> &'a str {
        self.reading.model().name(self.data().symbol)
    }

    /// The tokens that it covers, numbered from 0. In unsegmented text these are characters, and in a lattice, points.
    pub fn span(self) -> Range<usize> {
        self.data().start as usize..self.data().end as usize
    }

    /// Its daughters, from left to right.
    pub fn daughters(self) -> impl Iterator<Item = Daughter<'a>> {
        let (nodes, reading) = (&self.reading.derivation.nodes, self.reading);
        let below = move |index: usize| Some(index).filter(|&index| index < self.data().after as usize);
        let daughters = std::iter::successors(below(self.index + 1), move |&index| below(nodes[index].after as usize));
        let daughters = daughters.map(move |index| Node { reading, index }).flat_map(|node| {
            let is_node = node.kind() == SymbolKind::Category;
            is_node
                .then_some(Daughter::Node(node))
                .into_iter()
                .chain(node.own_words().filter(move |_| !is_node).map(Daughter::Word))
        });
        self.own_words().map(Daughter::Word).chain(daughters)
    }

    /// The words below it, as they were typed.
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        (self.index..self.data().after as usize).flat_map(move |index| Node { index, ..self }.own_words())
    }

    /// Whether it is a word whose entry was guessed.
    pub fn is_guessed(self) -> bool {
        matches!(self.data().source, Source::Edge(edge) if self.reading.sentence.lattice.edges[edge].guessed)
    }

    /// Its features, as they are in the finished analysis.
    pub fn features(self) -> Value<'a> {
        Value { reading: self.reading, cell: self.reading.cells[self.index] }
    }

    /// The file and line of the rule or entry that built it. An unknown word that may be anything has none.
    pub fn rule(self) -> Option<(&'a str, usize)> {
        self.reading.sentence.origin(self.data().source)
    }

    fn data(self) -> &'a DerivationNode {
        &self.reading.derivation.nodes[self.index]
    }

    pub(crate) fn kind(self) -> SymbolKind {
        self.reading.model().kind(self.data().symbol)
    }

    fn own_words(self) -> impl Iterator<Item = &'a str> {
        let lattice = &self.reading.sentence.lattice;
        let edge = if let Source::Edge(edge) = self.data().source { Some(edge) } else { None };
        edge.into_iter().flat_map(|edge| lattice.path(edge)).map(|token| lattice.spelling(token))
    }

    /// Walks the tree below this node, without recursion.
    pub(crate) fn walk<E>(self, mut visit: impl FnMut(Visit<'a>) -> Result<(), E>) -> Result<(), E> {
        let mut open = Vec::new();
        for index in self.index..self.data().after as usize {
            let node = Node { reading: self.reading, index };
            if node.kind() == SymbolKind::Category {
                visit(Visit::Enter(node))?;
                open.push(node.data().after as usize);
            }
            node.own_words().try_for_each(|word| visit(Visit::Word(word)))?;
            while open.pop_if(|after| *after == index + 1).is_some() {
                visit(Visit::Leave)?;
            }
        }
        Ok(())
    }

    /// The tree in brackets.
    pub(crate) fn bracketed(self) -> String {
        let mut text = String::with_capacity(16 * (self.data().after as usize - self.index));
        let Ok(()) = self.walk::<std::convert::Infallible>(|visit| {
            match visit {
                Visit::Enter(node) => {
                    push_escaped(&mut text, if node.index == self.index { "(" } else { " (" }, node.category())
                }
                Visit::Word(word) => push_escaped(&mut text, " ", word),
                Visit::Leave => text.push(')'),
            }
            Ok(())
        });
        text
    }
}

fn push_escaped(text: &mut String, before: &str, name: &str) {
    text.push_str(before);
    if name.bytes().any(|byte| matches!(byte, b'(' | b')' | b' ')) {
        text.push_str(&name.replace('(', "-LRB-").replace(')', "-RRB-").replace(' ', "_"));
    } else {
        text.push_str(name);
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.bracketed())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
