//! The experiments of Tomita (1985, 1987) and of Yamai and others. Each writes its plot to `docs/images`.

use std::collections::BTreeMap;

use boscage::{Engine, Grammar, Notation, Options, Parser};

use crate::grammars::{ATTACHMENT, SKELETON, attached, enlarged, suite};
use crate::measure::{parser, report, seconds};
use crate::plot::{Line, plot};

/// The microseconds that each engine takes for each size, once it is warm.
fn race(name: &str, across: &str, cases: &[(usize, String, String)]) {
    let line = |engine| {
        let time = |(size, text, sentence): &(usize, String, String)| {
            let mut parser = parser(text, Notation::Cfg, Options::new().engine(engine));
            (*size as f64, 1e6 * seconds(|| assert!(!parser.count(sentence).unwrap().is_zero())))
        };
        cases.iter().map(time).collect::<Vec<_>>()
    };
    let (glr, earley) = (line(Engine::Glr), line(Engine::Earley));
    glr.iter()
        .zip(&earley)
        .for_each(|(a, b)| println!("  {:5} {across}: GLR {:8.1} µs, Earley {:.2} times that", a.0, a.1, b.1 / a.1));
    plot(name, [across, "microseconds"], &[("GLR", glr), ("Earley", earley)]);
}

pub fn sentences() {
    race(
        "sentences",
        "words",
        &[0, 1, 2, 4, 8, 16, 32].map(|phrases| (5 + 3 * phrases, SKELETON.to_owned(), attached(phrases))),
    );
}

pub fn grammars() {
    race("grammars", "rules", &[0, 2, 5, 15, 55, 150, 500].map(|kinds| (6 + 7 * kinds, enlarged(kinds), attached(3))));
}

pub fn forest() {
    let (mut parser, mut sizes, mut nodes) =
        (parser(ATTACHMENT, Notation::Lfg, Options::new()), Vec::new(), Vec::new());
    for phrases in [0, 1, 2, 4, 8, 12, 16, 24, 32, 40] {
        let (count, figures): (f64, _) =
            (parser.count(&attached(phrases)).unwrap().to_string().parse().unwrap(), parser.statistics());
        println!(
            "  {count:9.2e} readings: {} constituents, {} unpacked, {} alternatives",
            figures.constituents, figures.unpacked, figures.alternatives
        );
        sizes.push((count, figures.alternatives as f64));
        nodes.push((count, figures.constituents as f64));
    }
    plot("forest", ["readings", "size of the forest"], &[("alternatives", sizes), ("constituents", nodes)]);
}

pub fn unpacking() {
    let lines = |name: &'static str| -> [Line; 1] {
        let (mut parser, mut by_size) =
            (Parser::new(&Grammar::builtin(name).unwrap()), BTreeMap::<usize, [usize; 3]>::new());
        for sentence in suite(name) {
            let figures = parser.count(&sentence).map(|_| parser.statistics()).unwrap();
            let sums = by_size.entry(figures.constituents.next_power_of_two()).or_default();
            *sums = [sums[0] + 1, sums[1] + figures.constituents, sums[2] + figures.unpacked];
        }
        let [sentences, all, unpacked] = [0, 1, 2].map(|at| by_size.values().map(|sums| sums[at]).sum::<usize>());
        println!("  {name}: {unpacked} of {all} constituents were unpacked, in {sentences} sentences");
        let means = by_size
            .values()
            .filter(|sums| sums[2] > 0)
            .map(|sums| (sums[1] as f64 / sums[0] as f64, 100.0 * sums[2] as f64 / sums[1] as f64));
        [(name, means.collect())]
    };
    plot(
        "unpacking",
        ["constituents in the forest", "per cent unpacked"],
        &[lines("english"), lines("japanese")].concat(),
    );
}

pub fn readings() {
    let parse = parser(ATTACHMENT, Notation::Lfg, Options::new()).parse(&attached(40)).unwrap();
    let time = |wanted: usize| {
        (wanted as f64, 1e3 * seconds(|| assert_eq!(parse.readings().take(wanted).flatten().count(), wanted)))
    };
    let points = [1, 10, 100, 1_000, 10_000, 100_000].map(time);
    report(&format!("the best of {} readings, each with its f-structure", parse.count()), "ms", &points);
    plot("readings", ["readings listed", "milliseconds"], &[("best first", points.into())]);
}
