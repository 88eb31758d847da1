//! The input.

use std::ops::Range;

use boscage_features::{Atom, Words};
use boscage_grammar::{EntryId, Word};

/// Tokens, and the entries that cover them. Vertices are numbered so that every edge leads to a higher one.
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    /// The text that the tokens are in.
    pub text: String,
    /// The tokens.
    pub tokens: Vec<Token>,
    /// The edges, sorted by where they start.
    pub edges: Vec<Edge>,
    /// The last vertex.
    pub end: u32,
    /// The stems that the grammar has no atom for. They are numbered afresh in each lattice, so that the values and memos
    /// for one unknown word serve for any other.
    pub stems: Words,
}

/// One word of the input.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its bytes in the text.
    pub bytes: Range<usize>,
    /// The lexicon's word for it.
    pub word: Option<Word>,
    /// Whether no entry of the lexicon covers it.
    pub unknown: bool,
}

/// One entry for a stretch of the input.
#[derive(Clone, Debug)]
pub struct Edge {
    /// The vertex where it starts.
    pub from: u32,
    /// The vertex where it ends.
    pub to: u32,
    /// Its symbol and its value.
    pub entry: EntryId,
    /// The word, if the value depends on it.
    pub stem: Option<Atom>,
    /// The tokens that it covers.
    pub tokens: Range<u32>,
}

impl Lattice {
    /// Empties the lattice, for the words of `text`.
    pub fn reset(&mut self, text: &str) {
        self.text.clear();
        self.text.push_str(text);
        self.tokens.clear();
        self.edges.clear();
        self.end = 0;
        if self.stems.bytes() > 0 {
            self.stems = Words::default();
        }
    }

    /// A token as it was typed.
    pub fn spelling(&self, token: usize) -> &str {
        &self.text[self.tokens[token].bytes.clone()]
    }
}
