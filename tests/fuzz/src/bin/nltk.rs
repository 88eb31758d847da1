//! Grammars in NLTK's three notations, and parsing with them.

#![no_main]

use boscage::Notation;

libfuzzer_sys::fuzz_target!(|text: &str| {
    [Notation::Cfg, Notation::Pcfg, Notation::Fcfg]
        .into_iter()
        .for_each(|notation| boscage_fuzz::grammar(text, notation));
});
