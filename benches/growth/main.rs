//! How time and memory grow, as ratios from one run, and the papers' experiments with their plots.
//!
//! `cargo bench --bench growth` runs all of it, and `cargo bench --bench growth -- lists` one part.

mod experiments;
mod grammars;
mod measure;
mod plot;
mod scaling;

const PARTS: [(&str, fn()); 13] = [
    ("lists", scaling::lists),
    ("dense", scaling::dense),
    ("conjuncts", scaling::conjuncts),
    ("gap", scaling::gap),
    ("annotations", scaling::annotations),
    ("sessions", scaling::sessions),
    ("tables", scaling::tables),
    ("english", scaling::english),
    ("experiment-sentences", experiments::sentences),
    ("experiment-grammars", experiments::grammars),
    ("experiment-forest", experiments::forest),
    ("experiment-unpacking", experiments::unpacking),
    ("experiment-readings", experiments::readings),
];

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, part) in PARTS.iter().filter(|part| wanted.is_empty() || wanted.iter().any(|word| part.0.contains(word)))
    {
        println!("\n{name}");
        part();
    }
}
