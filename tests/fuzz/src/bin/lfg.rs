//! Grammars in `.lfg`, and parsing with them.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| boscage_fuzz::grammar(text, boscage::Notation::Lfg));
