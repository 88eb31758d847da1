//! Boscage gives the oracle's answers.

use boscage::{ErrorKind, Grammar, Notation, Options, Parse, Reading};

use crate::analysis::Analysis;
use crate::case::{Case, Source, impatient_parser, patient_parser};
use crate::oracle::{self, Answer, Readings, Rejection};
use crate::tally::{Tally, Trait};

/// One parser answers every sentence of a case as the oracle does.
pub fn agrees_with_oracle<S: Source>(case: &Case<S>, grammar: &Grammar, tally: &mut Tally) -> Result<(), String> {
    let model = case.source.lower();
    // The oracle visits only constituents of whole parses, so the parser can meet endless values that it does not.
    // Guessed paths, and members that tests tell apart, can also multiply the values of phrases that lead nowhere.
    let may_meet_limit =
        case.source.notation() != Notation::Cfg && model.is_cyclic() || model.searches_or_coordinates();
    let mut parser = if may_meet_limit { impatient_parser(grammar, Options::new()) } else { patient_parser(grammar) };
    for words in &case.sentences {
        let (sentence, Some(answer)) = (words.join(" "), oracle::parse(&model, words)) else {
            tally.add([]);
            continue;
        };
        match parser.parse(&sentence) {
            Err(error) if may_meet_limit && error.kind() == ErrorKind::Limit => tally.add([Trait::Limited]),
            parse => {
                (parse.map_err(|error| error.to_string()))
                    .and_then(|parse| {
                        compare(&parse, &answer.readings, model.order.is_some())?;
                        let alone = parser.count(&sentence).map_err(|error| error.to_string())?;
                        same("the count alone", &alone, parse.count())
                    })
                    .map_err(|fault| format!("{sentence:?}: {fault}"))?;
                tally.add(traits(&answer));
            }
        }
    }
    Ok(())
}

/// Checks the count, the readings, both their orders, and their total probability.
pub fn compare(parse: &Parse, expected: &Readings, has_order: bool) -> Result<(), String> {
    let count = match expected {
        Readings::Finite(all) => all.len().to_string(),
        Readings::Infinite { .. } => "inf".to_owned(),
    };
    same("the count", &parse.count().to_string(), &count)?;
    same("whether it fails", parse.failure().is_some(), count == "0")?;
    match expected {
        Readings::Finite(all) => compare_all(parse, all, has_order),
        Readings::Infinite { smallest, nodes } => compare_smallest(parse, smallest, *nodes),
    }
}

fn compare_all(parse: &Parse, expected: &[oracle::Reading], has_order: bool) -> Result<(), String> {
    let readings = first(parse.readings(), expected.len() + 1)?;
    let best: Vec<_> = readings.iter().map(Analysis::from).collect();
    same_readings("in all", &best, expected)?;
    let worst: Vec<_> = first(parse.worst_readings(), expected.len() + 1)?.iter().map(Analysis::from).collect();
    same_readings("when the worst come first", &worst, expected)?;

    // Marks cannot be seen in a reading, so the order is checked one class of ties at a time.
    let rank = |reading: &oracle::Reading| (reading.marks.clone(), reading.analysis.cost);
    let (mut ranked, mut best, mut worst) = (expected.to_vec(), &best[..], &worst[..]);
    ranked.sort_by_key(rank);
    for ties in ranked.chunk_by(|a, b| rank(a) == rank(b)) {
        let place = format!("at the marks and cost {:?}", rank(&ties[0]));
        let here = best.split_off(..ties.len()).expect("there are as many");
        same_readings(&format!("in their order, {place}"), here, ties)?;
        let there = worst.split_off(worst.len() - ties.len()..).expect("there are as many");
        same_readings(&format!("from the worst, {place}"), there, ties)?;
    }

    let optimal = ranked.iter().take_while(|reading| reading.marks == ranked[0].marks).count();
    same("optimal", parse.optimal().map(ToString::to_string), has_order.then(|| optimal.to_string()))?;
    let flagged: Vec<_> = (0..readings.len()).filter(|&at| readings[at].is_optimal()).collect();
    same("the list of optimal readings", flagged, (0..optimal).collect())?;

    let total = expected.iter().map(|reading| (-reading.cost).exp()).sum::<f64>().ln();
    let found = parse.log_probability().map_err(|error| error.to_string())?;
    if (found - total).abs() < 1e-9 { Ok(()) } else { same("the log probability", found, total) }
}

/// Checks the start of an endless list. `smallest` is every reading that has at most `nodes` nodes.
fn compare_smallest(parse: &Parse, smallest: &[oracle::Reading], nodes: usize) -> Result<(), String> {
    let wanted = smallest.len() + 30;
    let mut found: Vec<_> = first(parse.readings(), wanted)?.iter().map(Analysis::from).collect();
    same("the number of readings listed", found.len(), wanted)?;
    // Smaller trees come first, and a word may count towards the size. So only beyond this are the small ones all past.
    let is_past = found.iter().any(|analysis| analysis.nodes() > nodes + parse.tokens().count());
    found.retain(|analysis| analysis.nodes() <= nodes);
    let (surplus, missing) = differences(&found, smallest);
    report(&format!("up to {nodes} nodes"), &surplus, if is_past { &missing } else { &[] })
}

fn first(readings: boscage::Readings, most: usize) -> Result<Vec<Reading>, String> {
    readings.take(most).collect::<Result<_, _>>().map_err(|error| error.to_string())
}

pub fn same<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Result<(), String> {
    if found == expected { Ok(()) } else { Err(format!("{what} is {found:?}, and the oracle's is {expected:?}")) }
}

fn same_readings(place: &str, found: &[Analysis], expected: &[oracle::Reading]) -> Result<(), String> {
    let (surplus, missing) = differences(found, expected);
    report(place, &surplus, &missing)
}

/// What each of two multisets has more of than the other.
fn differences<'a>(found: &'a [Analysis], expected: &'a [oracle::Reading]) -> (Vec<&'a Analysis>, Vec<&'a Analysis>) {
    let mut missing: Vec<_> = expected.iter().map(|reading| &reading.analysis).collect();
    missing.sort();
    let surplus = found.iter().filter(|one| missing.binary_search(one).map(|at| missing.remove(at)).is_err());
    (surplus.collect(), missing)
}

fn report(place: &str, surplus: &[&Analysis], missing: &[&Analysis]) -> Result<(), String> {
    if surplus.is_empty() && missing.is_empty() {
        return Ok(());
    }
    let list = |analyses: &[&Analysis]| analyses.iter().take(3).map(|one| format!("\n  {one}")).collect::<String>();
    Err(format!(
        "the readings differ {place}\nonly Boscage has:{}\nonly the oracle has:{}",
        list(surplus),
        list(missing)
    ))
}

pub fn traits(answer: &Answer) -> Vec<Trait> {
    let (readings, is_infinite) = match &answer.readings {
        Readings::Finite(all) => (all, false),
        Readings::Infinite { smallest, .. } => (smallest, true),
    };
    let is_deep = [Rejection::DeepClash, Rejection::DeepConstraint].iter().any(|why| answer.rejections.contains(why));
    let any = |test: &dyn Fn(&Analysis) -> bool| readings.iter().any(|reading| test(&reading.analysis));
    let is_empty_node = |text: &str| text.split_once(')').is_some_and(|(inside, _)| !inside.contains(' '));
    let tests = [
        (Trait::Compared, true),
        (Trait::Ungrammatical, readings.is_empty()),
        (Trait::Unambiguous, !is_infinite && readings.len() == 1),
        (Trait::Ambiguous, !is_infinite && readings.len() >= 2),
        (Trait::VeryAmbiguous, !is_infinite && readings.len() >= 10),
        (Trait::Infinite, is_infinite),
        (Trait::Filtered, !answer.rejections.is_empty()),
        (Trait::SplitDeep, is_deep && !readings.is_empty()),
        (Trait::EmptyNode, any(&|analysis| analysis.tree.split('(').any(is_empty_node))),
        (Trait::Costs, any(&|analysis| analysis.cost != readings[0].analysis.cost)),
        (Trait::Beaten, readings.iter().any(|reading| reading.marks != readings[0].marks)),
    ];
    let shown = ["=#", "ADJ=", "$slash", "true", "XCOMP=", "NULL", ">SUBJ"].into_iter();
    let shown = shown.filter(|text| any(&|analysis| analysis.features.contains(text))).map(Trait::Shows);
    let held = tests.into_iter().filter(|test| test.1).map(|test| test.0);
    let used = readings.iter().flat_map(|reading| &reading.constructs).copied().map(Trait::Uses);
    held.chain(shown).chain(used).chain(answer.rejections.iter().copied().map(Trait::Rejected)).collect()
}
