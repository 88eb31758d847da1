//! A session answers as a fresh parse of its words does, and what is generated parses.

use boscage::{Error, ErrorKind, Grammar, Options, Parser, Session};
use fastrand::Rng;

use crate::case::{Case, Source, impatient_parser};
use crate::tally::{Tally, Trait};
use crate::transcript::{lines, outcome};

/// How many sessions are kept at once.
const BRANCHES: usize = 3;

/// Each sentence is reached from some earlier branch, by taking back what differs and pushing the rest.
pub fn session_is_a_fresh_parse<S: Source>(case: &Case<S>, grammar: &Grammar, tally: &mut Tally) -> Result<(), String> {
    let (mut parser, mut rng) =
        (impatient_parser(grammar, Options::new()), Rng::with_seed(case.sentences.len() as u64));
    let mut branches = vec![(parser.session(), Vec::new())];
    for words in &case.sentences {
        let (mut session, mut typed) = branches[rng.usize(..branches.len())].clone();
        let mut visit = |session: &Session, typed: &[&str], sentence: Option<&[&str]>| {
            match compare(session, typed, sentence, &mut parser) {
                Ok(Ok(own)) => tally.add([Trait::Compared, own]),
                Ok(Err(fault)) => return Err(format!("after {typed:?}, {fault}")),
                Err(error) if error.kind() == ErrorKind::Limit => tally.add([]),
                Err(error) => return Err(error.to_string()),
            }
            Ok(())
        };
        while !words.starts_with(&typed) || rng.u8(..4) == 0 && !typed.is_empty() {
            if session.pop().as_deref() != typed.pop() {
                return Err("another word was taken back than was pushed".to_owned());
            }
            rng.bool().then(|| visit(&session, &typed, None)).transpose()?;
        }
        for &word in &words[typed.len()..] {
            rng.bool().then(|| visit(&session, &typed, Some(words))).transpose()?;
            session.push(word);
            typed.push(word);
        }
        visit(&session, &typed, None)?;
        branches.insert(0, (session, typed));
        branches.truncate(BRANCHES);
    }
    Ok(())
}

/// `sentence` is where the words are going, which they must be free to do if it has a reading.
fn compare(
    session: &Session,
    typed: &[&str],
    sentence: Option<&[&str]>,
    parser: &mut Parser,
) -> Result<Result<Trait, String>, Error> {
    let (expected, found, mut fresh) = (parser.parse(&typed.join(" "))?, session.parse()?, parser.session());
    typed.iter().for_each(|word| fresh.push(word));
    let outlook =
        |session: &Session| Ok::<_, Error>((session.is_dead()?, session.next_words()?, session.next_categories()?));
    let (own, is_sentence) = (outlook(session)?, !expected.count().is_zero());
    let next = sentence
        .map(|words| Ok::<_, Error>((!parser.count(&words.join(" "))?.is_zero()).then_some(words[typed.len()])))
        .transpose()?
        .flatten();
    // Where a sentence dies is looked for within a limit of its own, so only the readings are compared.
    let readings = |parse| lines(parse).map(|lines| lines[1..].to_vec());
    Ok(match readings(&expected).zip(readings(&found)) {
        _ if found.count() != expected.count() || session.is_sentence()? != is_sentence => {
            Err(format!("the count is {}, and afresh {}", found.count(), expected.count()))
        }
        Some((expected, found)) if expected != found => {
            Err(format!("the readings are {found:?}, and afresh {expected:?}"))
        }
        _ if own != outlook(&fresh)? => Err(format!("the outlook is {own:?}, and afresh {:?}", outlook(&fresh)?)),
        _ if own.0 && (is_sentence || next.is_some()) => Err("it is called dead".to_owned()),
        _ if next.is_some_and(|next| !own.1.iter().any(|word| word == next)) => {
            Err(format!("{next:?} is left out of {:?}", own.1))
        }
        _ => Ok(outcome(&expected)),
    })
}

/// The other engine accepts each generated sentence. Those listed come shortest first, once each, and with none passed over.
pub fn generated_sentences_parse<S: Source>(
    case: &Case<S>,
    grammar: &Grammar,
    tally: &mut Tally,
) -> Result<(), String> {
    let (mut parser, length) =
        (impatient_parser(grammar, Options::new()), |sentence: &String| sentence.split_whitespace().count());
    let items: Vec<_> = parser.generate(5).take(60).collect();
    let listed: Vec<_> = items.iter().flatten().cloned().collect();
    if !listed.is_sorted_by_key(length) || listed.iter().collect::<std::collections::BTreeSet<_>>().len() < listed.len()
    {
        return Err(format!("these are out of order or repeated: {listed:?}"));
    }
    for sentence in listed.iter().rev().take(10).cloned().chain(parser.generate_random(6, 1).take(3).flatten()) {
        match impatient_parser(grammar, Options::new().engine(boscage::Engine::Earley)).parse(&sentence) {
            Ok(parse) if parse.count().is_zero() => {
                return Err(format!("{sentence:?} is generated, and has no reading"));
            }
            parse => tally.add(parse.iter().flat_map(|parse| [Trait::Compared, outcome(parse)])),
        }
    }
    let is_exhausted = listed.len() == items.len() && listed.len() < 60;
    for sentence in case.sentences.iter().map(|words| words.join(" ")) {
        let is_due = is_exhausted || listed.last().is_some_and(|last| length(&sentence) < length(last));
        if is_due && !listed.contains(&sentence) && parser.count(&sentence).is_ok_and(|count| !count.is_zero()) {
            return Err(format!("{sentence:?} has a reading, and is not among {listed:?}"));
        }
    }
    Ok(())
}
