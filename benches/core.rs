//! Loading, unification and parsing: `cargo bench --bench core`.

use std::hint::black_box;

use boscage::{Grammar, Notation, Parser};
use criterion::Criterion;

const SENTENCES: [&str; 4] =
    ["Kim tries to sleep", "the goat sleeps", "a goats slept", "I saw a man with a telescope with a telescope"];

/// A chain of 2,000 categories, each with agreement and some words.
fn large_grammar() -> String {
    let rules = |n: usize| {
        format!("C{n}[A=?a] -> C{0}[A=?a] W{n}[A=?a] | W{n}[A=?a]\nW{n}[A=[N=sg, P={n}]] -> 'w{n}' | 'v{n}'\n", n + 1)
    };
    format!("% start C0\n{}C2000 -> 'end'", (0..2000).map(rules).collect::<String>())
}

/// A binary tree of features, with an atom at each leaf.
fn structure(depth: usize) -> String {
    if depth == 0 { "leaf".to_owned() } else { format!("[L={0}, R={0}]", structure(depth - 1)) }
}

fn load(criterion: &mut Criterion) {
    let text = large_grammar();
    let mut group = criterion.benchmark_group("load");
    group.bench_function("english", |bencher| bencher.iter(|| Grammar::builtin("english").unwrap()));
    group.bench_function("8000 feature rules", |bencher| {
        bencher.iter(|| Grammar::from_text(&text, Notation::Fcfg).unwrap())
    });
}

/// Each run has a new parser, so that no memo hides the work.
fn unify(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("unify");
    for depth in [2, 5, 8] {
        let text = format!("S -> X[V=?v] X[V=?v]\nX[V={}] -> 'x'", structure(depth));
        let grammar = Grammar::from_text(&text, Notation::Fcfg).unwrap();
        group.bench_function(format!("{} leaves", 1 << depth), |bencher| {
            bencher.iter(|| Parser::new(&grammar).count("x x").unwrap())
        });
    }
}

fn parse(criterion: &mut Criterion) {
    let grammar = Grammar::builtin("english").unwrap();
    let count = |parser: &mut Parser| SENTENCES.map(|sentence| parser.count(black_box(sentence)).unwrap());
    let (mut group, mut parser) = (criterion.benchmark_group("parse"), Parser::new(&grammar));
    group.bench_function("count, new parser", |bencher| bencher.iter(|| count(&mut Parser::new(&grammar))));
    group.bench_function("count", |bencher| bencher.iter(|| count(&mut parser)));
    group.bench_function("first reading", |bencher| {
        bencher.iter(|| SENTENCES.map(|sentence| parser.parse(sentence).unwrap().readings().next()));
    });
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    load(&mut criterion);
    unify(&mut criterion);
    parse(&mut criterion);
    criterion.final_summary();
}
