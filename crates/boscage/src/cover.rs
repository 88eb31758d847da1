//! What is left of a sentence that has no reading.

use std::ops::Range;

use crate::Reading;

/// One part of the cheapest cover of a sentence that has no reading.
///
/// It is serialised with its `start` and `end`, and either the fields of a reading or the `skipped` word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Piece {
    /// A phrase of any category that is a reading by itself.
    Fragment(Box<Reading>),
    /// A word that is in no fragment, and its place.
    Skipped(String, Range<usize>),
}

impl serde::Serialize for Piece {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Fields<'a> {
            start: usize,
            end: usize,
            #[serde(skip_serializing_if = "Option::is_none")]
            skipped: Option<&'a str>,
            #[serde(flatten)]
            reading: Option<&'a Reading>,
        }
        let (span, skipped, reading) = match self {
            Self::Fragment(reading) => (reading.tree().span(), None, Some(&**reading)),
            Self::Skipped(word, span) => (span.clone(), Some(word.as_str()), None),
        };
        Fields { start: span.start, end: span.end, skipped, reading }.serialize(serializer)
    }
}
