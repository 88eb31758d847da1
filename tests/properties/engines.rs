//! GLR and Earley give the same answers.

use boscage::{Engine, Grammar, Options};

use crate::case::{Case, Source, impatient_parser};
use crate::tally::{Tally, Trait};
use crate::transcript::Transcript;

/// The engines write the same bytes: counts, failures, and readings in each order.
pub fn engines_agree<S: Source>(case: &Case<S>, grammar: &Grammar, tally: &mut Tally) -> Result<(), String> {
    let mut parsers =
        [Engine::Glr, Engine::Earley].map(|engine| impatient_parser(grammar, Options::new().engine(engine)));
    for sentence in case.sentences.iter().map(|words| words.join(" ")) {
        match parsers.each_mut().map(|parser| Transcript::new(parser, &sentence)) {
            [Some(glr), Some(earley)] => {
                if let Some((glr, earley)) = glr.difference(&earley) {
                    return Err(format!("for {sentence:?}, GLR gives\n  {glr}\nand Earley gives\n  {earley}"));
                }
                tally.add([Trait::Compared, glr.outcome]);
            }
            _ => tally.add([]),
        }
    }
    Ok(())
}
