//! The core of LFG.

use serde_json::json;

use crate::support::lfg;

const CLAUSES: &str = "
    RULES
    S --> NP: (^ SUBJ)=!; VP.
    VP --> V (NP: (^ OBJ)=!) (VP: (^ XCOMP)=!).
    NP --> N.
    TEMPLATES
    PASSIVE(_frame) = _frame { (^ FORM)=perfect | (^ FORM)=passive (^ OBJ)-->(^ SUBJ) (^ SUBJ)-->NULL }.
    LEXICON
    ann N * (^ PRED)='ann'.
    bees N * (^ PRED)='bee' (^ NUM)=pl.
    it N * (^ DUMMY)=+.
    naps V * (^ PRED)='nap<(^ SUBJ)>'.
    rains V * (^ PRED)='rain<>(^ SUBJ)' (^ SUBJ DUMMY).
    swarm V * (^ PRED)='swarm<(^ SUBJ)>' (^ SUBJ NUM)=c pl.
    seem V * (^ PRED)='seem<(^ XCOMP)>(^ SUBJ)' (^ SUBJ)=(^ XCOMP SUBJ).
    stung V * @(PASSIVE (^ PRED)='sting<(^ SUBJ) (^ OBJ)>').";

#[test]
fn structures_must_be_complete_and_coherent() {
    lfg(CLAUSES).counts(&[
        "1: ann naps",
        "0: ann naps bees",
        "0: ann seem",
        "0: it naps",
        "1: it rains",
        "0: ann rains",
    ]);
}

#[test]
fn a_constraint_waits_for_the_finished_structure() {
    lfg(CLAUSES).counts(&["1: bees seem seem seem swarm", "0: ann seem seem seem swarm", "0: it seem seem naps"]);
}

#[test]
fn control_shares_the_subject() {
    let subject = json!({"$id": 1, "PRED": "ann"});
    let features =
        json!([{"PRED": "seem<XCOMP>SUBJ", "SUBJ": subject, "XCOMP": {"PRED": "nap<SUBJ>", "SUBJ": subject}}]);
    assert_eq!(lfg(CLAUSES).features("ann seem naps"), features);
}

#[test]
fn a_lexical_rule_rewrites_the_semantic_form() {
    let grammar = lfg(CLAUSES);
    assert_eq!(
        grammar.features("ann stung"),
        json!([{"PRED": "sting<NULL,SUBJ>", "FORM": "passive", "SUBJ": {"PRED": "ann"}}])
    );
    assert_eq!(grammar.features("bees stung ann")[0]["FORM"], "perfect");
}

#[test]
fn two_instances_of_a_form_never_unify() {
    lfg("RULES\nS --> W+.\nLEXICON\nw W * (^ PRED)='w'.\nx W * (^ F)=x.").counts(&["1: w x x", "0: w w"]);
}

#[test]
fn negation_holds_of_what_is_absent() {
    let grammar = lfg("
        RULES
        S --> W T.
        LEXICON
        one W * (^ F)=1.
        none W * .
        unequal T * (^ F)~=1.
        absent T * ~(^ F).
        tested T * ~~(^ F)=1.
        neither T * ~{ (^ F)=1 | (^ F)=2 }.");
    grammar.counts(&["0: one unequal", "1: none unequal", "0: one absent", "1: none absent"]);
    grammar.counts(&["1: one tested", "0: none tested", "0: one neither", "1: none neither"]);
}

#[test]
fn two_ways_through_one_expression_are_one_analysis() {
    let grammar = lfg("RULES\nS --> { A* N | N A* | N: (^ F)=+ }.\nLEXICON\na A * .\nn N * .");
    grammar.counts(&["2: n", "1: a n", "1: n a a", "0: a n a"]);
}

#[test]
fn the_empty_symbol_makes_no_node_and_no_category_is_empty() {
    let grammar = lfg("RULES\nS --> e: (^ MOOD)=imp; X V.\nX --> (A).\nLEXICON\na A * .\ngo V * .");
    assert_eq!(grammar.trees("a go"), ["(S (X (A a)) (V go))"]);
    assert_eq!(grammar.features("a go"), json!([{"MOOD": "imp"}]));
    grammar.counts(&["0: go"]);
}

#[test]
fn marks_rank_readings_and_nogood_removes_them() {
    let grammar = lfg("
        CONFIG
        OPTIMALITYORDER Fatal NOGOOD Rare +Idiom.
        RULES
        S --> W.
        LEXICON
        w W * { (^ N)=rare Rare $ o::* Idiom $ o::* | (^ N)=plain Other $ o::* | (^ N)=idiom Idiom $ o::* | Fatal $ o::* }.");
    assert_eq!(grammar.features("w"), json!([{"N": "idiom"}, {"N": "plain"}, {"N": "rare"}]));
    assert_eq!(grammar.parse("w").optimal().unwrap().to_u64(), Some(1));
    assert_eq!(
        grammar.readings("w").iter().map(|reading| reading.is_optimal()).collect::<Vec<_>>(),
        [true, false, false]
    );
}

#[test]
fn later_sections_override_and_inactive_ones_are_harmless() {
    let grammar = lfg("
        A B CONFIG (1.0)
        ROOTCAT S. FILES . RULES (A B). LEXENTRIES (NEW B) (OLD B).
        ----
        A B RULES (1.0)
        S → W: ↓ ∈ (↑ ALL).
        ----
        IDLE B RULES (1.0)
        S --> ((( .
        ----
        OLD B LEXICON (1.0)
        w W * (^ AGE)=old.
        ----
        NEW B LEXICON (1.0)
        w W * (^ AGE)=new.
        ----");
    assert_eq!(grammar.features("w"), json!([{"ALL": [{"AGE": "old"}]}]));
}
