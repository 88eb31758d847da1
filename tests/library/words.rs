//! Tokens, unknown words, and where a parse dies.

use boscage::{ErrorKind, Options, Parser, Unknown};
use serde_json::json;

use crate::support::{cfg, fcfg, lfg};

const SMALL: &str = "
    RULES
    S --> N: (^ SUBJ)=!; V (N: (^ OBJ)=!) (STOP).
    LEXICON
    ann N * (^ PRED)='ann' (^ NUM)=sg.
    St. N * (^ PRED)='saint'.
    ice` cream N * (^ PRED)='%stem'.
    Nap` Town N * (^ PRED)='%stem'.
    naps V * (^ PRED)='nap<(^ SUBJ)>' (^ SUBJ NUM)=sg.
    nap V * (^ PRED)='nap<(^ SUBJ)>' (^ SUBJ NUM)=pl.
    likes V * (^ PRED)='like<(^ SUBJ) (^ OBJ)>'.
    `. STOP * .
    ! STOP * .";

#[test]
fn case_and_end_punctuation_are_forgiven_unless_exact() {
    let grammar = lfg(SMALL);
    assert_eq!(grammar.trees("Ann naps."), ["(S (N Ann) (V naps) (STOP .))"]);
    assert_eq!(grammar.parse("(ann likes St.!").tokens().collect::<Vec<_>>(), ["(", "ann", "likes", "St.", "!"]);
    assert_eq!(grammar.parse("ann blorfs.").unknown_words().collect::<Vec<_>>(), ["blorfs"]);
    grammar.with(Options::new().exact(true)).counts(&["0: Ann naps", "0: ann naps.", "1: ann naps ."]);
}

#[test]
fn an_entry_may_have_several_words() {
    let grammar = lfg(SMALL);
    assert_eq!(grammar.trees("Ice cream naps"), ["(S (N Ice cream) (V naps))"]);
    assert_eq!(grammar.features("ann likes ice cream")[0]["OBJ"]["PRED"], "ice cream");
    grammar.counts(&["1: Nap Town naps"]);
    assert_eq!(grammar.failure("ann likes ice"), "unknown word: \"ice\"");
}

#[test]
fn the_parse_shows_what_an_unknown_word_must_be() {
    let any = || Options::new().unknown(Unknown::Any);
    let grammar = lfg(SMALL).with(any());
    assert_eq!(grammar.features("wugs nap"), json!([{"PRED": "nap<SUBJ>", "SUBJ": {"PRED": "wugs", "NUM": "pl"}}]));
    assert_eq!(grammar.features("ann zibs ann")[0]["PRED"], "zibs<SUBJ,OBJ>");
    let grammar =
        fcfg("S -> N[NUM=?n] V[NUM=?n]\nN[NUM=sg] -> 'ann'\nV[NUM=sg] -> 'naps'\nV[NUM=pl] -> 'nap'").with(any());
    let readings = grammar.readings("ann zibs");
    let verb = readings[0].nodes().last().unwrap();
    assert_eq!((readings.len(), verb.category(), verb.features().get("NUM").unwrap().as_str()), (1, "V", Some("sg")));
}

#[test]
fn a_grammar_may_declare_what_unknown_words_are() {
    let grammar = lfg(&format!("{SMALL}\n-unknown N * (^ PRED)='%stem'."));
    assert_eq!(grammar.features("Bo likes Cy")[0]["OBJ"]["PRED"], "Cy");
    let parse = grammar.with(Options::new().unknown(Unknown::Reject)).parse("Bo likes Cy");
    assert_eq!(parse.failure().unwrap().kind(), ErrorKind::UnknownWord);
    assert_eq!(parse.failure().unwrap().to_string(), "unknown words: \"Bo\", \"Cy\"");
}

#[test]
fn a_failure_says_where_the_parse_died() {
    let grammar = lfg(SMALL);
    assert_eq!(grammar.failure("ann ann naps"), "the parse dies at word 2, \"ann\"");
    assert_eq!(grammar.failure("ann nap ."), "the parse dies at word 2, \"nap\"");
    assert_eq!(grammar.failure("ann naps . ann"), "the parse dies at word 4, \"ann\"");
    assert_eq!(grammar.failure("ann"), "the words are not a whole S, though they could start one");
    assert_eq!(grammar.failure("ann likes"), "every analysis fails a constraint, or is incomplete or incoherent");
}

#[test]
fn a_misspelt_start_gets_a_proposal() {
    let error =
        Parser::with_options(&cfg("S -> Noun\nNoun -> 'a'").grammar, &Options::new().start("noun")).unwrap_err();
    assert_eq!(error.to_string(), "the grammar has no category `noun`; did you mean `Noun`?");
}
