//! Splits a line into tokens, and looks them up.

use std::ops::Range;

use boscage_features::{Budget, Exhausted};
use boscage_grammar::{EntryId, Grammar, Lexicon, Word};

use crate::{Edge, Lattice, Token};

/// What an unknown word may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    /// What the grammar declares, if anything.
    Declared,
    /// Any lexical category, as in section 4 of Tomita (1987).
    Any,
    /// Nothing.
    Reject,
}

/// How words are looked up.
#[derive(Clone, Copy, Debug)]
pub struct Lookup {
    /// Whether a token must be spelt just as the lexicon has it.
    pub exact: bool,
    /// What an unknown word may be.
    pub unknown: Unknown,
}

/// At most this many characters are peeled off each end of a token.
const MOST_PEELED: usize = 32;

impl Lookup {
    /// Fills `lattice` with the tokens of `text` and their entries.
    pub fn fill(
        self,
        lattice: &mut Lattice,
        text: &str,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        lattice.reset(text);
        for piece in text.split_whitespace() {
            let start = piece.as_ptr().addr() - text.as_ptr().addr();
            self.split(text, start..start + piece.len(), &grammar.lexicon, &mut lattice.tokens);
        }
        lattice.end = lattice.tokens.len() as u32;
        let mut covered = 0;
        for at in 0..lattice.tokens.len() {
            let before = lattice.edges.len();
            if let Some(word) = lattice.tokens[at].word {
                for &entry in grammar.lexicon.entries(word) {
                    add(lattice, grammar, entry, at..at + 1, || grammar.lexicon.spelling(word).to_owned());
                    covered = covered.max(at + 1);
                }
            }
            covered = covered.max(self.add_phrases(lattice, grammar, at));
            if covered <= at {
                lattice.tokens[at].unknown = true;
                let bytes = lattice.tokens[at].bytes.clone();
                for &entry in self.guesses(&grammar.lexicon) {
                    add(lattice, grammar, entry, at..at + 1, || text[bytes.clone()].to_owned());
                }
            }
            for &entry in &grammar.lexicon.wildcards {
                let bytes = lattice.tokens[at].bytes.clone();
                add(lattice, grammar, entry, at..at + 1, || text[bytes].to_owned());
            }
            budget.hold(size_of::<Token>() + (lattice.edges.len() - before) * size_of::<Edge>());
            budget.check()?;
        }
        Ok(())
    }

    fn guesses(self, lexicon: &Lexicon) -> &[EntryId] {
        match self.unknown {
            Unknown::Declared => &lexicon.declared,
            Unknown::Any => &lexicon.open,
            Unknown::Reject => &[],
        }
    }

    /// Adds the entries of several words that start at a token, and gives where the longest ends.
    fn add_phrases(self, lattice: &mut Lattice, grammar: &Grammar, at: usize) -> usize {
        let (lexicon, mut end) = (&grammar.lexicon, 0);
        if !lexicon.has_phrases() {
            return end;
        }
        let spellings = |lattice: &Lattice, at: usize| {
            let typed = (at < lattice.tokens.len()).then(|| lattice.spelling(at));
            let own = typed.and_then(|typed| lexicon.word(typed));
            let lower = typed.filter(|_| !self.exact).and_then(|typed| lexicon.word(&typed.to_lowercase()));
            [own, lower.filter(|&lower| Some(lower) != own)]
        };
        for (words, entry) in spellings(lattice, at).into_iter().flatten().flat_map(|first| lexicon.phrases(first)) {
            if words.iter().enumerate().all(|(place, &word)| spellings(lattice, at + place).contains(&Some(word))) {
                let headword = || words.iter().map(|&word| lexicon.spelling(word)).collect::<Vec<_>>().join(" ");
                add(lattice, grammar, *entry, at..at + words.len(), headword);
                end = end.max(at + words.len());
            }
        }
        end
    }

    /// The word for a token. One that has entries of its own is preferred to one that is only part of a phrase.
    fn find(self, text: &str, lexicon: &Lexicon) -> Option<Word> {
        let own = lexicon.word(text);
        let stands_alone = |word: &Word| !lexicon.entries(*word).is_empty();
        if self.exact || own.as_ref().is_some_and(stands_alone) || text.len() > 3 * lexicon.longest() {
            return own;
        }
        let lower = lexicon.word(&text.to_lowercase());
        lower.filter(stands_alone).or(own).or(lower)
    }

    /// Adds the tokens of one piece of text with no white space in it.
    fn split(self, text: &str, piece: Range<usize>, lexicon: &Lexicon, tokens: &mut Vec<Token>) {
        let token =
            |bytes: Range<usize>| Token { word: self.find(&text[bytes.clone()], lexicon), bytes, unknown: false };
        let whole = token(piece.clone());
        if whole.word.is_some() || self.exact {
            return tokens.push(whole);
        }
        let characters =
            || text[piece.clone()].char_indices().map(|(at, c)| (piece.start + at..piece.start + at + c.len_utf8(), c));
        let front: Vec<_> =
            characters().take_while(|c| is_punctuation(c.1)).take(MOST_PEELED).map(|c| token(c.0)).collect();
        let back: Vec<_> =
            characters().rev().take_while(|c| is_punctuation(c.1)).take(MOST_PEELED).map(|c| token(c.0)).collect();
        let core = |(ahead, behind): (usize, usize)| {
            let start = front[..ahead].last().map_or(piece.start, |token| token.bytes.end);
            let end = back[..behind].last().map_or(piece.end, |token| token.bytes.start);
            (start < end).then(|| (ahead, token(start..end), behind))
        };
        let peelings = (0..=front.len()).flat_map(|ahead| (0..=back.len()).map(move |behind| (ahead, behind)));
        let longest = peelings.filter_map(core).filter(|core| core.1.word.is_some()).min_by_key(|core| core.0 + core.2);
        // An unknown word still loses the punctuation that the lexicon knows.
        let known = |marks: &[Token]| marks.iter().take_while(|token| token.word.is_some()).count();
        let (ahead, core, behind) = longest.or_else(|| core((known(&front), known(&back)))).unwrap_or((0, whole, 0));
        tokens.extend(front[..ahead].iter().cloned().chain([core]).chain(back[..behind].iter().rev().cloned()));
    }
}

fn add(lattice: &mut Lattice, grammar: &Grammar, entry: EntryId, tokens: Range<usize>, stem: impl FnOnce() -> String) {
    let stem = grammar[entry].uses_stem.then(|| lattice.stems.atom(&stem(), &grammar.vocabulary));
    let (from, to) = (tokens.start as u32, tokens.end as u32);
    lattice.edges.push(Edge { from, to, entry, stem, tokens: from..to });
}

fn is_punctuation(c: char) -> bool {
    use unicode_properties::{GeneralCategoryGroup::Punctuation, UnicodeGeneralCategory};
    c.is_ascii_punctuation() || !c.is_ascii() && c.general_category_group() == Punctuation
}
