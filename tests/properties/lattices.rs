//! The readings of a lattice are those of its paths.

use std::collections::BTreeMap;

use boscage::{Engine, ErrorKind, Grammar, Input, Options, Word};
use fastrand::Rng;

use crate::agreement::{compare, traits};
use crate::case::{Case, LONGEST, Source, impatient_parser};
use crate::dice::Dice;
use crate::oracle::{self, Answer, Name, Reading, Readings};
use crate::tally::{Tally, Trait};

/// How many lattices are tried with one grammar.
const LATTICES: usize = 3;
/// The most paths in one.
const MOST_PATHS: usize = 10;

/// A link with no word is empty.
#[derive(Clone, Copy, Debug)]
struct Link {
    from: usize,
    to: usize,
    word: Name,
    cost: f64,
}

/// The cost of a path and whether it takes an empty link, by the numbers of the links that have words.
type Paths = BTreeMap<Vec<usize>, (f64, bool)>;

/// A lattice woven from the sentences has the readings of each path, dearer by that path's cost, in one order.
pub fn lattice_is_its_paths<S: Source>(case: &Case<S>, grammar: &Grammar, tally: &mut Tally) -> Result<(), String> {
    let (model, mut rng) = (case.source.lower(), Rng::with_seed(case.seed));
    let engine = rng.pick(&[Engine::Glr, Engine::Earley]);
    let mut parser = impatient_parser(grammar, Options::new().engine(engine));
    for _ in 0..LATTICES {
        let (links, paths) = weave(&case.sentences, &mut rng);
        let Some((answer, found)) = expect(&model, &links, &paths) else {
            tally.add([]);
            continue;
        };
        let words = links.iter().map(|link| Word::new(link.from, link.to, link.word).cost(link.cost));
        match Input::lattice(words).and_then(|input| parser.parse_input(&input)) {
            Err(error) if error.kind() == ErrorKind::Limit => tally.add([]),
            parse => {
                (parse.map_err(|error| error.to_string()))
                    .and_then(|parse| compare(&parse, &answer.readings, model.order.is_some()))
                    .map_err(|fault| format!("{fault}\nwith {engine:?}, in the lattice {links:?}"))?;
                tally.add(traits(&answer).into_iter().chain(found));
            }
        }
    }
    Ok(())
}

/// Parses each path by itself, unless the oracle cannot list the readings of one.
fn expect(model: &oracle::Grammar, links: &[Link], paths: &Paths) -> Option<(Answer, Vec<Trait>)> {
    let (mut readings, mut found, mut good) = (Vec::new(), Vec::new(), 0);
    for (path, &(cost, takes_empty)) in paths {
        let words: Vec<_> = path.iter().map(|&link| links[link].word).collect();
        let Readings::Finite(all) = oracle::parse(model, &words)?.readings else { return None };
        good += usize::from(!all.is_empty());
        found.extend((takes_empty && !all.is_empty()).then_some(Trait::EmptyLink));
        let dearer = |own: Reading| Reading { analysis: own.analysis.paying(cost), cost: own.cost + cost, ..own };
        readings.extend(all.into_iter().map(dearer));
    }
    found.extend((good > 1).then_some(Trait::Paths));
    Some((Answer { readings: Readings::Finite(readings), rejections: Default::default() }, found))
}

/// One sentence, and detours from it: where another differs from it, or any words between any two of its points.
///
/// Every path has a word, since Boscage ignores one that has none.
fn weave(sentences: &[Vec<Name>], rng: &mut Rng) -> (Vec<Link>, Paths) {
    let first = Some(rng.pick(sentences)).filter(|words| !words.is_empty()).unwrap_or(vec!["um"]);
    let (end, mut links) = (first.len(), Vec::new());
    first.iter().enumerate().for_each(|(at, word)| add_chain(&mut links, at, at + 1, &[word], rng));
    for _ in 0..6 {
        let (other, size) = (rng.pick(sentences), links.len());
        if rng.percent(60) {
            let before = first.iter().zip(&other).take_while(|pair| pair.0 == pair.1).count().min(end - 1);
            let tails = first[before + 1..].iter().rev().zip(other[before..].iter().rev());
            let after = tails.take_while(|pair| pair.0 == pair.1).count();
            add_chain(&mut links, before, end - after, &other[before..other.len() - after], rng);
        } else {
            let (from, words) = (rng.usize(..end), &other[..rng.usize(..=other.len().min(2))]);
            add_chain(&mut links, from, rng.usize(from + 1..=end.min(from + 2)), words, rng);
        }
        let all = paths(&links, 0, end);
        if all.len() > MOST_PATHS || all.keys().any(|path| path.is_empty() || path.len() > LONGEST) {
            links.truncate(size);
        }
    }
    rng.shuffle(&mut links);
    let paths = paths(&links, 0, end);
    (links, paths)
}

/// Adds the words between two points, perhaps with an empty link among them.
fn add_chain(links: &mut Vec<Link>, mut from: usize, end: usize, words: &[Name], rng: &mut Rng) {
    let mut words = words.to_vec();
    if words.is_empty() || rng.percent(10) {
        words.insert(rng.usize(..=words.len()), "");
    }
    for (at, word) in words.iter().enumerate() {
        // The points of the first sentence have the lowest numbers.
        let to = if at + 1 == words.len() { end } else { LONGEST + 1 + links.len() };
        links.push(Link { from, to, word, cost: rng.pick(&[0.0, 0.0, 0.25, 1.0, 2.5, -0.5]) });
        from = to;
    }
}

/// Of paths that differ only in their empty links, the cheapest stands for all.
fn paths(links: &[Link], from: usize, end: usize) -> Paths {
    let mut all = Paths::from_iter((from == end).then_some((Vec::new(), (0.0, false))));
    for (number, link) in links.iter().enumerate().filter(|(_, link)| link.from == from) {
        for (rest, (cost, takes_empty)) in paths(links, link.to, end) {
            let path = (!link.word.is_empty()).then_some(number).into_iter().chain(rest).collect();
            let new = (cost + link.cost, takes_empty || link.word.is_empty());
            all.entry(path).and_modify(|old| *old = if new.0 < old.0 { new } else { *old }).or_insert(new);
        }
    }
    all
}
