//! Sentences, bracketings, running text, tagged words and lattices, in any encoding.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| boscage_fuzz::inputs(bytes));
