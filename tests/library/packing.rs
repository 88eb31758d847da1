//! A node is unpacked only where a test tells its analyses apart.

use crate::support::{catalan, fcfg, lfg};

const ATTACHMENT: &str = "
    RULES
    NP --> { N | NP PP: ! $ (^ ADJUNCT) }.
    PP --> P NP: (^ OBJ)=!.
    LEXICON
    cat N * (^ PRED)='cat' (^ NUM)=sg.
    cats N * (^ PRED)='cat' (^ NUM)=pl.
    on P * (^ PRED)='on<(^ OBJ)>'.
    among P * (^ PRED)='among<(^ OBJ)>' (^ OBJ NUM)=c pl.";

#[test]
fn structures_that_all_differ_stay_packed() {
    let mut parser = lfg(ATTACHMENT).parser();
    assert_eq!(parser.count(&format!("cat{}", " on cat".repeat(45))).unwrap().to_string(), catalan(45).to_string());
    assert_eq!(parser.statistics().unpacked, 0);
}

#[test]
fn a_test_deep_inside_still_counts() {
    let sentence = |last| format!("cat{} among {last}{}", " on cat".repeat(15), " on cats".repeat(14));
    lfg(ATTACHMENT).counts(&[&format!("{}:{}", catalan(30), sentence("cats")), &format!("0:{}", sentence("cat"))]);
}

/// Each tree is its own value, and only the root asks about its shape.
#[test]
fn only_the_tested_part_of_a_value_is_unpacked() {
    let grammar = fcfg(
        "S -> X[T=[L=[L=[LEAF=yes]]]]
         X[T=[L=?l, R=?r, LEAF=no]] -> X[T=?l] X[T=?r]
         X[T=[LEAF=yes, L=none]] -> 'a'",
    );
    // The left spine has two forks, whose right branches share 29 leaves.
    grammar.counts(&[&format!("{}:{}", catalan(28), " a".repeat(30)), "1: a a a", "0: a a"]);
}

#[test]
fn values_that_go_together_stay_together() {
    let grammar = fcfg(
        "S -> X[A=?x, B=?x]
         X[A=?a, B=?b] -> W[A=?a, B=?b]
         W[A=1, B=2] -> 'crossed' | 'any'
         W[A=2, B=1] -> 'crossed' | 'any'
         W[A=2, B=2] -> 'any'",
    );
    grammar.counts(&["0: crossed", "1: any"]);
}
