//! NLTK's feature grammars.

use boscage::{Options, ValueKind};
use serde_json::json;

use crate::support::fcfg;

#[test]
fn every_kind_of_value_is_written_out() {
    let grammar = fcfg("% start S\nS[+A, -B, C=3, D='x y', E=None, F=[1, z], G=T[H=h], I=?free] -> 'a'");
    let features =
        json!([{"A": true, "B": false, "C": 3, "D": "x y", "E": null, "F": [1, "z"], "G": {"$type": "T", "H": "h"}}]);
    assert_eq!(grammar.features("a"), features);
    let reading = grammar.readings("a").remove(0);
    let get = |path| reading.features().get(path).unwrap();
    assert_eq!((get("A").as_bool(), get("C").as_i64(), get("G H").as_str()), (Some(true), Some(3), Some("h")));
    assert_eq!((get("E").kind(), get("F").kind()), (ValueKind::None, ValueKind::List));
    assert!(reading.features().get("I").is_none());
}

#[test]
fn a_tag_shares_and_does_not_copy() {
    let grammar = fcfg(
        "S -> X[P=[N=1], Q=[N=2]]
         X[P=(1)[], Q->(1)] -> 'shared'
         X[P=[], Q=[]] -> 'alike'",
    );
    grammar.counts(&["0: shared", "1: alike"]);
}

#[test]
fn a_category_without_a_slash_has_none() {
    let grammar = fcfg(
        "S -> N V N | N S/N
         S/?x -> N V N/?x
         N/N ->
         N -> 'n'
         V -> 'v'",
    );
    grammar.counts(&["1: n v n", "1: n n v", "0: n v"]);
}

#[test]
fn every_node_shows_its_final_values() {
    let grammar = fcfg("S -> N[NUM=?n] V[NUM=?n]\nN -> 'sheep'\nV[NUM=pl] -> 'graze'");
    let reading = grammar.readings("sheep graze").remove(0);
    assert_eq!(reading.nodes().nth(1).unwrap().features().get("NUM").unwrap().as_str(), Some("pl"));
}

#[test]
fn the_root_keeps_its_features_unless_another_is_named() {
    let grammar = fcfg("S[+FIN] -> 'goes'\nS[-FIN] -> 'going'");
    grammar.counts(&["1: goes", "0: going"]);
    assert_eq!(grammar.grammar.warnings().len(), 1);
    grammar.with(Options::new().start("S")).counts(&["1: goes", "1: going"]);
}

#[test]
fn rules_that_differ_only_in_variable_names_are_one() {
    fcfg("S -> A[F=?x] A[F=?x]\nS -> A[F=?y] A[F=?y]\nS -> A[F=1] A\nA[F=1] -> 'a'").counts(&["2: a a"]);
}
