//! Short ways to state what a grammar should do.

use boscage::{Engine, Grammar, Notation, Options, Parse, Parser, Reading};
use serde_json::Value as Json;

pub struct Subject {
    pub grammar: Grammar,
    pub options: Options,
}

#[track_caller]
pub fn load(notation: Notation, text: &str) -> Subject {
    Subject { grammar: Grammar::from_text(text, notation).unwrap(), options: Options::new() }
}

#[track_caller]
pub fn cfg(text: &str) -> Subject {
    load(Notation::Cfg, text)
}

#[track_caller]
pub fn fcfg(text: &str) -> Subject {
    load(Notation::Fcfg, text)
}

#[track_caller]
pub fn lfg(text: &str) -> Subject {
    load(Notation::Lfg, text)
}

/// The number of binary trees with `n + 1` leaves.
pub fn catalan(n: u32) -> u128 {
    (0..u128::from(n)).fold(1, |number, k| number * (4 * k + 2) / (k + 2))
}

impl Subject {
    pub fn with(self, options: Options) -> Self {
        Self { options, ..self }
    }

    pub fn parser(&self) -> Parser {
        Parser::with_options(&self.grammar, &self.options).unwrap()
    }

    #[track_caller]
    pub fn parse(&self, sentence: &str) -> Parse {
        self.parser().parse(sentence).unwrap()
    }

    /// Each case is a count, a colon and a sentence. Both engines must agree with it.
    #[track_caller]
    pub fn counts(&self, cases: &[&str]) {
        for engine in [Engine::Glr, Engine::Earley] {
            let mut parser = Parser::with_options(&self.grammar, &self.options.clone().engine(engine)).unwrap();
            for case in cases {
                let (count, sentence) = case.split_once(':').unwrap();
                assert_eq!(parser.count(sentence).unwrap().to_string(), count, "{engine:?}:{sentence}");
            }
        }
    }

    #[track_caller]
    pub fn readings(&self, sentence: &str) -> Vec<Reading> {
        self.parse(sentence).readings().take(100).map(Result::unwrap).collect()
    }

    #[track_caller]
    pub fn trees(&self, sentence: &str) -> Vec<String> {
        self.readings(sentence).iter().map(|reading| reading.tree().to_string()).collect()
    }

    /// The root's features in each reading.
    #[track_caller]
    pub fn features(&self, sentence: &str) -> Json {
        self.readings(sentence).iter().map(|reading| serde_json::to_value(reading.features()).unwrap()).collect()
    }

    #[track_caller]
    pub fn failure(&self, sentence: &str) -> String {
        self.parse(sentence).failure().unwrap().to_string()
    }
}
