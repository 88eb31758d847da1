//! All that a parser answers about one sentence, for comparing two parsers.

use boscage::{ErrorKind, Parse, Parser};

use crate::tally::Trait;

pub struct Transcript {
    /// Each list ends with a line that says so, and so a missing line is a difference too.
    lines: Vec<String>,
    pub outcome: Trait,
    /// The size of the forest, which is no part of the answer.
    pub forest: (usize, usize),
}

impl Transcript {
    /// Parses a sentence, unless that meets a limit.
    pub fn new(parser: &mut Parser, sentence: &str) -> Option<Self> {
        let parse = match parser.parse(sentence) {
            Err(error) if error.kind() == ErrorKind::Limit => return None,
            parse => parse.expect("only a limit is an error"),
        };
        let statistics = parser.statistics();
        Some(Self {
            lines: lines(&parse)?,
            outcome: outcome(&parse),
            forest: (statistics.constituents, statistics.alternatives),
        })
    }

    /// The first line in which the two differ.
    pub fn difference<'a>(&'a self, other: &'a Self) -> Option<(&'a String, &'a String)> {
        self.lines.iter().zip(&other.lines).find(|pair| pair.0 != pair.1)
    }
}

pub fn outcome(parse: &Parse) -> Trait {
    match parse.count().to_u64() {
        Some(0) => Trait::Ungrammatical,
        Some(1) => Trait::Unambiguous,
        Some(_) => Trait::Ambiguous,
        None => Trait::Infinite,
    }
}

/// The answers of a parse, unless listing them meets a limit.
pub fn lines(parse: &Parse) -> Option<Vec<String>> {
    let failure = parse.failure().map(|error| (error.kind(), error.to_string()));
    let mut lines = vec![format!("count {}, optimal {:?}, failure {failure:?}", parse.count(), parse.optimal())];
    // A draw from infinitely many readings need not end.
    let draws = if parse.count().is_infinite() { 0 } else { 3 };
    let lists =
        [("best", parse.readings(), 25), ("worst", parse.worst_readings(), 5), ("drawn", parse.sample(1), draws)];
    for (order, readings, most) in lists {
        for reading in readings.take(most) {
            let line = match reading {
                Ok(reading) => {
                    serde_json::to_string(&(reading.is_optimal(), reading.with_nodes())).expect("it is JSON")
                }
                Err(error) if error.kind() == ErrorKind::Limit => return None,
                Err(error) => error.to_string(),
            };
            lines.push(format!("{order}: {line}"));
        }
        lines.push(format!("{order}: no more"));
    }
    Some(lines)
}
