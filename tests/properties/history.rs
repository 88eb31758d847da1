//! What a parser has parsed before changes none of its answers.

use boscage::{ErrorKind, Grammar, Parser};
use fastrand::Rng;

use crate::case::{Case, Source, impatient_parser};
use crate::tally::{Tally, Trait};

/// How many readings of a sentence are compared.
const READINGS: usize = 25;
/// What a failure says when it names no word, which it also does when the search for that word meets the limit.
const GENERAL_FAILURE: &str = "every analysis fails a constraint";

/// A used parser writes the same bytes as a new one, whatever the order of the sentences.
pub fn ignores_history<S: Source>(case: &Case<S>, grammar: &Grammar, tally: &mut Tally) -> Result<(), String> {
    match compare(case, || impatient_parser(grammar), tally) {
        Err(fault) if fault.contains(GENERAL_FAILURE) => compare(case, || Parser::new(grammar), &mut Tally::default()),
        outcome => outcome,
    }
}

fn compare<S>(case: &Case<S>, new_parser: impl Fn() -> Parser, tally: &mut Tally) -> Result<(), String> {
    let sentences = case.sentences.iter().map(|words| words.join(" "));
    let fresh = sentences.map(|sentence| (transcribe(&mut new_parser(), &sentence), sentence));
    let mut fresh: Vec<_> = fresh.collect();
    let mut rng = Rng::with_seed(0);
    for passes in [1, 2] {
        let (mut used, mut before) = (new_parser(), Vec::new());
        for _ in 0..passes {
            for (expected, sentence) in &fresh {
                // Whether a sentence meets a limit may depend on history, but the sentences after it may not.
                match (expected, transcribe(&mut used, sentence)) {
                    (Some(expected), Some(found)) => {
                        if let Some((new, old)) = expected.lines.iter().zip(&found.lines).find(|pair| pair.0 != pair.1)
                        {
                            return Err(format!("{sentence:?} gives\n  {new}\nbut after {before:?} it gives\n  {old}"));
                        }
                        let repacked = (found.forest != expected.forest).then_some(Trait::Repacked);
                        tally.add([Trait::Compared, found.outcome].into_iter().chain(repacked));
                    }
                    _ => tally.add([]),
                }
                before.push(sentence.clone());
            }
            rng.shuffle(&mut fresh);
        }
    }
    Ok(())
}

struct Transcript {
    /// All that is answered. The last line says that it is the last, so a missing line is a difference too.
    lines: Vec<String>,
    outcome: Trait,
    /// The size of the forest, which is no part of the answer.
    forest: (usize, usize),
}

/// Parses a sentence, unless that meets a limit.
fn transcribe(parser: &mut Parser, sentence: &str) -> Option<Transcript> {
    let parse = match parser.parse(sentence) {
        Err(error) if error.kind() == ErrorKind::Limit => return None,
        parse => parse.expect("only a limit is an error"),
    };
    let failure = parse.failure().map(|error| (error.kind(), error.to_string()));
    let mut lines = vec![format!("count {}, optimal {:?}, failure {failure:?}", parse.count(), parse.optimal())];
    for reading in parse.readings().take(READINGS) {
        lines.push(match reading {
            Ok(reading) => serde_json::to_string(&(reading.is_optimal(), reading.with_nodes())).expect("it is JSON"),
            Err(error) if error.kind() == ErrorKind::Limit => return None,
            Err(error) => error.to_string(),
        });
    }
    lines.push("no more readings".to_owned());
    let outcome = match parse.count().to_u64() {
        Some(0) => Trait::Ungrammatical,
        Some(1) => Trait::Unambiguous,
        _ => Trait::Ambiguous,
    };
    let statistics = parser.statistics();
    Some(Transcript { lines, outcome, forest: (statistics.constituents, statistics.alternatives) })
}
