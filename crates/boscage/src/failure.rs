//! Says in a line why a sentence has no reading.

use boscage_parser::{Lattice, Reach};
use hashbrown::HashSet;

use crate::{Error, ErrorKind};

/// The error for words that have no entry, not even a guessed one, if there are any.
pub(crate) fn unknown_words(lattice: &Lattice) -> Option<Error> {
    let mut covered = vec![false; lattice.tokens.len()];
    lattice.edges.iter().flat_map(|edge| edge.tokens.clone()).for_each(|token| covered[token as usize] = true);
    let mut seen = HashSet::new();
    let words = (0..covered.len()).filter(|&token| !covered[token]).map(|token| lattice.spelling(token));
    let words: Vec<_> = words.filter(|&word| seen.insert(word)).map(|word| format!("\"{word}\"")).collect();
    let message = format!("unknown word{}: {}", if words.len() == 1 { "" } else { "s" }, words.join(", "));
    (!words.is_empty()).then(|| Error::new(ErrorKind::UnknownWord, message))
}

/// The error for a sentence whose analyses get as far as `reach`, if that is known, when constraints are ignored.
pub(crate) fn no_reading(lattice: &Lattice, root: &str, reach: Option<Reach>) -> Error {
    let message = match reach {
        None => "no analysis passes every test".to_owned(),
        Some(Reach { whole: true, .. }) => {
            "every analysis fails a constraint, or is incomplete or incoherent".to_owned()
        }
        Some(_) if lattice.tokens.is_empty() => format!("there are no words, and {root} needs some"),
        Some(Reach { vertex, .. }) if vertex == lattice.end => {
            format!("the words run out before any {root} is complete")
        }
        Some(Reach { vertex, .. }) => {
            format!("the parse dies at word {}, \"{}\"", vertex + 1, lattice.spelling(vertex as usize))
        }
    };
    Error::new(ErrorKind::NoReading, message)
}
