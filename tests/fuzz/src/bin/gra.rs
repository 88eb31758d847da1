//! Grammars in `.gra`, and parsing with them.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| boscage_fuzz::grammar(text, boscage::Notation::Gra));
