//! A sentence with no reading gets the cheapest of all its covers.

use std::collections::BTreeMap;

use boscage::{Engine, ErrorKind, Grammar, Options, Piece};
use fastrand::Rng;

use crate::agreement::same;
use crate::analysis::Analysis;
use crate::case::{Case, Source, impatient_parser};
use crate::dice::Dice;
use crate::oracle::{self, Name, Reading, Readings};
use crate::tally::{Tally, Trait};

/// The most words in a sentence. The oracle parses each run of them as each category.
const LONGEST: usize = 5;

/// The readings of runs of words, as any category.
type Fragments = BTreeMap<Vec<Name>, Vec<Reading>>;

/// What covers are compared by, weightiest first.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
struct Price {
    skipped: usize,
    fragments: usize,
    marks: Vec<isize>,
    cost: f64,
}

/// The cover of a garbled sentence is made of readings, leaves no gap, and costs as little as any.
pub fn cover_is_cheapest<S: Source>(case: &Case<S>, grammar: &Grammar, tally: &mut Tally) -> Result<(), String> {
    let (model, mut rng, mut fragments) = (case.source.lower(), Rng::with_seed(case.seed), Fragments::new());
    let engine = rng.pick(&[Engine::Glr, Engine::Earley]);
    let mut parser = impatient_parser(grammar, Options::new().robust(true).engine(engine));
    for words in case.sentences.iter().step_by(2).map(|words| garble(words, &mut rng)) {
        let sentence = words.join(" ");
        let parse = match parser.parse(&sentence) {
            Err(error) if error.kind() == ErrorKind::Limit => None,
            parse => Some(parse.map_err(|error| format!("{sentence:?}: {error}"))?),
        };
        let traits = match parse {
            Some(parse) if !parse.count().is_zero() => same("the cover", parse.cover().len(), 0).map(|()| Vec::new()),
            Some(parse) if find_fragments(&model, &words, &mut fragments).is_some() => {
                let ranks = model.order.as_ref().map_or(0, |order| order.ranked.len());
                compare(parse.cover(), &words, &fragments, &Price::nothing(ranks))
            }
            _ => Ok(Vec::new()),
        };
        tally.add(traits.map_err(|fault| format!("{sentence:?}: {fault}\nthe cover is {engine:?}'s"))?);
    }
    Ok(())
}

/// Moves the end of a sentence to its front, and perhaps adds a word that no grammar knows.
fn garble(words: &[Name], rng: &mut Rng) -> Vec<Name> {
    let (mut words, turn) = (words.to_vec(), rng.usize(..=words.len()));
    words.rotate_left(turn);
    if rng.percent(30) {
        words.insert(rng.usize(..=words.len()), "um");
    }
    words.truncate(LONGEST);
    words
}

/// Adds every run of the words, unless the oracle cannot list the readings of one.
fn find_fragments(model: &oracle::Grammar, words: &[Name], fragments: &mut Fragments) -> Option<()> {
    for run in (1..=words.len()).flat_map(|length| words.windows(length)) {
        if !fragments.contains_key(run) {
            let mut readings = Vec::new();
            for category in model.categories() {
                let Readings::Finite(all) = oracle::parse_as(model, category, run)?.readings else { return None };
                readings.extend(all);
            }
            fragments.insert(run.to_vec(), readings);
        }
    }
    Some(())
}

fn compare(cover: &[Piece], words: &[Name], fragments: &Fragments, nothing: &Price) -> Result<Vec<Trait>, String> {
    let (mut price, mut end) = (nothing.clone(), 0);
    for piece in cover {
        let (span, reading) = match piece {
            Piece::Skipped(word, span) => {
                same("a skipped word", word.clone(), words[span.clone()].join(" "))?;
                (span.clone(), None)
            }
            Piece::Fragment(reading) => {
                let (span, analysis) = (reading.tree().span(), Analysis::from(&**reading));
                let readings = fragments.get(&words[span.clone()]).into_iter().flatten();
                // Marks cannot be seen, so it is taken for the best of those that look like it.
                let best = readings.filter(|known| known.analysis == analysis).min_by_key(|known| &known.marks);
                (span, Some(best.ok_or_else(|| format!("a fragment is no reading: {analysis}"))?))
            }
            other => return Err(format!("unexpected {other:?}")),
        };
        same("the start of a piece", span.start, end)?;
        (price, end) = (price.with(reading), span.end);
    }
    same("the end of the cover", end, words.len())?;

    let all = prices(words, fragments, nothing);
    if let Some(less) = all.iter().find(|other| other.rounded() < price.rounded()) {
        return Err(format!("the cover {cover:?} has\n  {price:?}\nbut another has\n  {less:?}"));
    }
    let is_rival = |other: &Price| (other.skipped, other.fragments) == (price.skipped, price.fragments);
    let tests = [
        (Trait::Compared, true),
        (Trait::Skips, price.skipped > 0),
        (Trait::Fragments, price.fragments > 1),
        (Trait::Weighed, all.iter().any(|other| is_rival(other) && other.rounded() != price.rounded())),
    ];
    Ok(tests.into_iter().filter(|test| test.1).map(|test| test.0).collect())
}

/// The price of every cover: each way to cut the words into pieces, with each reading for each piece.
fn prices(words: &[Name], fragments: &Fragments, before: &Price) -> Vec<Price> {
    if words.is_empty() {
        return vec![before.clone()];
    }
    let mut all = prices(&words[1..], fragments, &before.with(None));
    for length in 1..=words.len() {
        let mut distinct = Vec::new();
        for price in fragments[&words[..length]].iter().map(|reading| before.with(Some(reading))) {
            if !distinct.contains(&price) {
                all.extend(prices(&words[length..], fragments, &price));
                distinct.push(price);
            }
        }
    }
    all
}

impl Price {
    fn nothing(ranks: usize) -> Self {
        Self { skipped: 0, fragments: 0, marks: vec![0; ranks], cost: 0.0 }
    }

    /// With one more fragment, or one more skipped word.
    fn with(&self, fragment: Option<&Reading>) -> Self {
        let Some(Reading { marks, cost, .. }) = fragment else {
            return Self { skipped: self.skipped + 1, ..self.clone() };
        };
        let marks = self.marks.iter().zip(marks).map(|(a, b)| a + b).collect();
        Self { skipped: self.skipped, fragments: self.fragments + 1, marks, cost: self.cost + cost }
    }

    /// Without the digits that depend on the order of a sum.
    fn rounded(&self) -> Self {
        Self { cost: (self.cost * 1e6).round() / 1e6, ..self.clone() }
    }
}
