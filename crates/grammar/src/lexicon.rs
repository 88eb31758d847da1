//! The entries for each word.

use boscage_features::{Names, index_type};
use hashbrown::HashMap;

use crate::{EntryId, Relation};

index_type! {
    /// A word that the grammar mentions.
    pub struct Word
}

/// The words of a grammar, and what it declares for words that it lacks.
#[derive(Debug, Default)]
pub struct Lexicon {
    pub(crate) words: Names,
    pub(crate) entries: Relation<EntryId>,
    pub(crate) phrases: HashMap<Word, Vec<(Vec<Word>, EntryId)>>,
    pub(crate) longest: usize,
    /// The entries that the grammar declares for unknown words.
    pub declared: Vec<EntryId>,
    /// The entries that let an unknown word be anything that a known one is.
    pub open: Vec<EntryId>,
    /// The entries that match every word.
    pub wildcards: Vec<EntryId>,
}

impl Lexicon {
    /// The word spelt `text`, which may be known only as part of a phrase.
    #[inline]
    pub fn word(&self, text: &str) -> Option<Word> {
        self.words.get(text).map(Word)
    }

    /// How a word is spelt.
    pub fn spelling(&self, word: Word) -> &str {
        self.words.name(word.0)
    }

    /// How many words there are.
    pub fn word_count(&self) -> usize {
        self.words.count()
    }

    /// The length in bytes of the longest word.
    pub fn longest(&self) -> usize {
        self.longest
    }

    /// The entries for a word alone.
    #[inline]
    pub fn entries(&self, word: Word) -> &[EntryId] {
        self.entries.row(word.0)
    }

    /// Whether any entry is of several words.
    pub fn has_phrases(&self) -> bool {
        !self.phrases.is_empty()
    }

    /// The entries of several words that start with `word`, each with all its words.
    #[inline]
    pub fn phrases(&self, word: Word) -> &[(Vec<Word>, EntryId)] {
        self.phrases.get(&word).map_or(&[], Vec::as_slice)
    }
}
