//! On-line parsing, and generation.

use boscage::{ErrorKind, Options, Split, Unknown};

use crate::support::{cfg, fcfg, lfg};

const AGREEING: &str = "S -> NP[N=?n] V[N=?n]
    NP[N=?n] -> D[N=?n] N[N=?n] | NP[N=?n] 'in' NP
    D -> 'the'
    D[N=sg] -> 'a'
    N[N=sg] -> 'goat' | 'goose'
    N[N=pl] -> 'goats'
    V[N=sg] -> 'sleeps'
    V[N=pl] -> 'sleep'";

#[test]
fn features_narrow_what_comes_next() {
    let mut session = fcfg(AGREEING).parser().session();
    assert_eq!(session.next_categories().unwrap(), ["D", "NP", "S"]);
    session.push("a");
    assert_eq!(session.next_words().unwrap(), ["goat", "goose"]);
    let mut branch = session.clone();
    session.push("goat");
    branch.push("goats");
    assert_eq!(session.next_words().unwrap(), ["in", "sleeps"]);
    assert_eq!((branch.is_dead(), branch.next_words()), (Ok(true), Ok(Vec::new())));
    session.push("sleeps");
    assert_eq!((session.is_sentence(), session.text().as_str()), (Ok(true), "a goat sleeps"));
    assert_eq!((branch.pop().as_deref(), branch.is_dead()), (Some("goats"), Ok(false)));
}

/// How many characters are typed before the input is dead.
fn lifetime(mut session: boscage::Session, text: &str) -> Option<usize> {
    text.chars().position(|c| {
        session.push_char(c);
        session.is_dead().unwrap()
    })
}

#[test]
fn a_word_is_dead_once_it_can_become_none_that_fits() {
    let parser = fcfg(AGREEING).parser();
    assert_eq!(
        ["The goats sleep", "a goats", "a gx", "a go "].map(|text| lifetime(parser.session(), text)),
        [None, Some(6), Some(3), Some(4)]
    );
    let open = fcfg(AGREEING).with(Options::new().unknown(Unknown::Any)).parser();
    assert_eq!(["a gx sleeps", "a goats "].map(|text| lifetime(open.session(), text)), [None, Some(7)]);
}

#[test]
fn the_start_of_a_phrase_is_alive() {
    let mut session = lfg("RULES\nS --> N V.\nLEXICON\nNew` York` City N * . sleeps V * .").parser().session();
    for word in ["New", "York", "City", "sleeps"] {
        assert_eq!((session.is_dead(), session.next_words().unwrap()), (Ok(false), vec![word.to_owned()]));
        session.push(word);
    }
    assert_eq!(session.is_sentence(), Ok(true));
}

#[test]
fn unsegmented_text_is_followed_by_the_character() {
    let parser =
        cfg("S -> N 'が' V\nN -> 'ねこ' | 'ね'\nV -> 'ねる'").with(Options::new().split(Split::Anywhere)).parser();
    assert_eq!(["ねこがねる", "ねがねこ"].map(|text| lifetime(parser.session(), text)), [None, Some(3)]);
    let mut session = parser.session();
    session.push_char('ね');
    assert_eq!(session.next_words().unwrap(), ["が", "ねこ"]);
}

#[test]
fn words_are_taken_back_across_blocks_of_the_stack() {
    let subject = cfg("S -> S S | 'a' | '(' S ')'");
    let mut session = subject.parser().session();
    for (pushed, popped) in [(70, 5), (64, 66), (2, 1), (70, 70)] {
        (0..pushed).for_each(|at| session.push(["(", "a", ")", "a"][at % 4]));
        assert_eq!(session.parse().unwrap().count(), subject.parse(&session.text()).count());
        (0..popped).for_each(|_| drop(session.pop()));
        assert_eq!(session.parse().unwrap().count(), subject.parse(&session.text()).count());
    }
}

#[test]
fn generation_is_shortest_first_and_ends() {
    let finite = fcfg(&AGREEING.replace("| NP[N=?n] 'in' NP", "")).parser();
    let all = ["the goat sleeps", "the goose sleeps", "the goats sleep", "a goat sleeps", "a goose sleeps"];
    assert_eq!(finite.generate(50).map(Result::unwrap).collect::<Vec<_>>(), all);
    let listed: Vec<_> =
        cfg("S -> S S | 'a' |").parser().generate(2).map(|sentence| sentence.map_err(|error| error.kind())).collect();
    assert_eq!(listed, [Ok(String::new()), Ok("a".into()), Ok("a a".into()), Err(ErrorKind::Limit)]);
    assert_eq!(
        cfg("S -> S 'a'").parser().generate(9).chain(cfg("S -> S 'a'").parser().generate_random(9, 0)).count(),
        0
    );
}

#[test]
fn generation_respects_constraints_and_phrases() {
    let subject = lfg("RULES\nS --> N: (^ SUBJ)=!; V (N: (^ OBJ)=!).
        LEXICON\nSan` Juan N * (^ PRED)='sj'. naps V * (^ PRED)='nap<(^ SUBJ)>'. sees V * (^ PRED)='see<(^ SUBJ) (^ OBJ)>'.");
    assert_eq!(
        subject.parser().generate(9).map(Result::unwrap).collect::<Vec<_>>(),
        ["San Juan naps", "San Juan sees San Juan"]
    );
}

#[test]
fn a_seed_settles_random_sentences() {
    let parser = fcfg(AGREEING).parser();
    let draw = |seed| parser.generate_random(9, seed).take(30).map(Result::unwrap).collect::<Vec<_>>();
    assert!(draw(1) == draw(1) && draw(1) != draw(2));
    let lengths: std::collections::BTreeSet<_> = draw(1).iter().map(|sentence| sentence.split(' ').count()).collect();
    assert_eq!(Vec::from_iter(lengths), [3, 6, 9]);
}
