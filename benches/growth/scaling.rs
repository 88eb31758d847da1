//! How the cost of each job grows.

use boscage::{Grammar, Notation, Options, Parser};

use crate::grammars::{ATTACHMENT, COORDINATION, GAP, SKELETON, attached, suite};
use crate::measure::{bytes, parser, report, seconds};

/// The time to count a sentence of each size, which must have readings.
fn times(what: &str, text: &str, notation: Notation, sizes: &[usize], sentence: impl Fn(usize) -> String) {
    let mut parser = parser(text, notation, Options::new());
    let mut time = |sentence: String| seconds(|| assert!(!parser.count(&sentence).unwrap().is_zero()));
    report(what, "ms", &sizes.iter().map(|&size| (size as f64, 1e3 * time(sentence(size)))).collect::<Vec<_>>());
}

pub fn lists() {
    let sizes = [1_000, 10_000, 100_000];
    for (what, text) in [("left-recursive", "S -> S 'a' | 'a'"), ("right-recursive", "S -> 'a' S | 'a'")] {
        times(&format!("{what}, by words"), text, Notation::Cfg, &sizes, |size| "a ".repeat(size));
        let held =
            |size: usize| bytes(|| parser(text, Notation::Cfg, Options::new()).count(&"a ".repeat(size)).unwrap());
        report("its memory", "MB", &sizes.map(|size| (size as f64, held(size) / 1e6)));
    }
}

/// The cycle makes the count infinite, so that no arithmetic on huge numbers is timed.
pub fn dense() {
    let (text, sizes) = ("S -> S S S | S S | S | 'a'", [25, 50, 100, 200]);
    times("S -> S S S | S S | S, by words", text, Notation::Cfg, &sizes, |size| "a ".repeat(size));
    let work = |size: usize| {
        let mut parser = parser(text, Notation::Cfg, Options::new());
        parser.count(&"a ".repeat(size)).map(|_| (size as f64, parser.statistics().work as f64 / 1e6)).unwrap()
    };
    report("its work, which the processor's caches do not affect", "million steps", &sizes.map(work));
}

pub fn conjuncts() {
    times("by conjuncts", COORDINATION, Notation::Lfg, &[8, 16, 32, 64, 128], |size| {
        format!("{}she sleep", "she and ".repeat(size - 1))
    });
}

pub fn gap() {
    times("by depth, with as many adverbs", GAP, Notation::Lfg, &[8, 16, 32, 64, 128], |size| {
        format!("Kim {}Kim sees{}", "Kim says ".repeat(size), " today".repeat(size))
    });
}

pub fn annotations() {
    let (mut annotated, mut bare) =
        (parser(ATTACHMENT, Notation::Lfg, Options::new()), parser(SKELETON, Notation::Cfg, Options::new()));
    for sentence in [4, 12, 40].map(attached) {
        assert_eq!(annotated.count(&sentence), bare.count(&sentence));
        let ratio = seconds(|| annotated.count(&sentence)) / seconds(|| bare.count(&sentence));
        println!("  {:3} words: {ratio:.2} times as long with annotations", sentence.split(' ').count());
    }
}

pub fn sessions() {
    let time = |words: usize| {
        let mut session = parser("S -> S 'a' | 'a'", Notation::Cfg, Options::new()).session();
        for at in 0..words {
            session.push("a");
            assert!(at + 2 < words || session.is_sentence().unwrap());
        }
        let take_back = |_: &usize| {
            let mut branch = session.clone();
            branch.pop().is_some() && branch.is_sentence().unwrap()
        };
        (words as f64, 1e6 * seconds(|| assert_eq!((0..1000).filter(take_back).count(), 1000)) / 1000.0)
    };
    report("branching, taking a word back and asking again, by words", "µs", &[10, 100, 1_000, 10_000].map(time));
}

pub fn tables() {
    let english = Grammar::builtin("english").unwrap();
    let time = |rows: usize| {
        let table = (0..rows).fold("word,category,template\n".to_owned(), |table, row| {
            table + &format!("word{row},ADV,(^ PRED)='%stem'\n")
        });
        (rows as f64, seconds(|| english.with_words(&table).unwrap()))
    };
    report("adding a table, by entries", "s", &[2_000, 20_000, 200_000].map(time));
}

/// The sentences are the project's own, or those of the file that `SENTENCES` names, one a line.
pub fn english() {
    let given = std::env::var("SENTENCES")
        .map(|path| std::fs::read_to_string(path).unwrap().lines().map(str::to_owned).collect());
    let mut parser = Parser::new(&Grammar::builtin("english").unwrap());
    let time = |sentence: &String| {
        let start = std::time::Instant::now();
        parser.parse(sentence).unwrap().readings().next().transpose().unwrap();
        1e3 * start.elapsed().as_secs_f64()
    };
    let mut times: Vec<_> = given.unwrap_or_else(|_| suite("english")).iter().map(time).collect();
    times.sort_by(f64::total_cmp);
    println!("  loading: {:.3} s", seconds(|| Grammar::builtin("english").unwrap()));
    println!(
        "  the first reading of {} sentences, once each: median {:.2} ms, longest {:.0} ms",
        times.len(),
        times[times.len() / 2],
        times[times.len() - 1]
    );
}
