//! Lexicon tables.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| boscage_fuzz::table(text));
