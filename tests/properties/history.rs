//! What a parser has parsed before changes none of its answers.

use boscage::{Grammar, Options, Parser};
use fastrand::Rng;

use crate::case::{Case, Source, impatient_parser, patient_parser};
use crate::tally::{Tally, Trait};
use crate::transcript::Transcript;

/// What a failure says when it names no word, which it also does when the search for that word meets the limit.
const GENERAL_FAILURE: &str = "every analysis fails a constraint";

/// A used parser writes the same bytes as a new one, whatever the order of the sentences.
pub fn ignores_history<S: Source>(case: &Case<S>, grammar: &Grammar, tally: &mut Tally) -> Result<(), String> {
    match compare(case, || impatient_parser(grammar, Options::new()), tally) {
        Err(fault) if fault.contains(GENERAL_FAILURE) => {
            compare(case, || patient_parser(grammar), &mut Tally::default())
        }
        outcome => outcome,
    }
}

fn compare<S>(case: &Case<S>, new_parser: impl Fn() -> Parser, tally: &mut Tally) -> Result<(), String> {
    let sentences = case.sentences.iter().map(|words| words.join(" "));
    let fresh = sentences.map(|sentence| (Transcript::new(&mut new_parser(), &sentence), sentence));
    let mut fresh: Vec<_> = fresh.collect();
    let mut rng = Rng::with_seed(case.seed);
    for passes in [1, 2] {
        let (mut used, mut before) = (new_parser(), Vec::new());
        for _ in 0..passes {
            for (expected, sentence) in &fresh {
                // Whether a sentence meets a limit may depend on history, but the sentences after it may not.
                match (expected, Transcript::new(&mut used, sentence)) {
                    (Some(expected), Some(found)) => {
                        if let Some((new, old)) = expected.difference(&found) {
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
