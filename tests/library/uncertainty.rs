//! Regular paths, inside-out designators and restriction.

use serde_json::json;

use crate::support::{Subject, lfg};

/// Clauses nest under `COMP`. `annotation` is on the first word, whose f-structure is `!`.
fn clauses(annotation: &str) -> Subject {
    lfg(&format!(
        "RULES
         ROOT --> N: {annotation}; S.
         S --> V (N: (^ OBJ)=!) (A: ! $ (^ ADJUNCT))* (S: (^ COMP)=!).
         LEXICON
         it N * (^ PRED)='it'.
         up N * (^ PRED)='up' ((OBJ ^) RAISED)=+.
         own N * (^ PRED)='own' ((COMP+ OBJ ^) LOUD).
         say V * (^ PRED)='say<(^ COMP)>' {{ (^ TENSE)=past | (^ MOOD)=sub | (^ MOOD)=ind (^ TENSE)=pres }}.
         yell V * (^ PRED)='yell<(^ COMP)>' (^ LOUD)=+.
         tell V * {{ (^ PRED)='tell<(^ COMP)>' | (^ PRED)='tell<(^ OBJ) (^ COMP)>' }}.
         eat V * {{ (^ PRED)='eat' | (^ PRED)='eat<(^ OBJ)>' }}.
         loop V * (^ PRED)='loop<(^ COMP)>' (^ COMP)=^.
         with A * {{ (^ PRED)='with' | (^ PRED)='with<(^ OBJ)>' }}."
    ))
}

#[test]
fn each_path_that_exists_is_a_reading() {
    let grammar = clauses("(^ COMP* OBJ)=!");
    grammar.counts(&["1: it eat", "3: it tell tell eat", "1: it tell eat it", "0: it yell eat it"]);
    let objects: Vec<_> =
        grammar.readings("it tell eat").iter().map(|reading| reading.features().get("COMP OBJ").is_some()).collect();
    assert!(objects.len() == 2 && objects[0] != objects[1]);
}

#[test]
fn only_the_last_step_is_created() {
    clauses("(^ TOPIC)=! (^ COMP+ MARK)=+").counts(&["0: it eat", "1: it yell eat", "2: it yell yell eat"]);
    clauses("(^ TOPIC)=! (^ (COMP) {A|B})=+").counts(&["2: it eat", "4: it yell yell eat"]);
}

#[test]
fn off_path_constraints_see_the_value_and_the_owner() {
    clauses("(^ {COMP: ~(<- LOUD);}* OBJ)=!").counts(&["0: it yell eat", "1: it tell yell eat"]);
    clauses("(^ COMP*: ~(-> LOUD); OBJ)=!").counts(&["1: it yell eat", "0: it yell yell eat"]);
    clauses("(^ TOPIC)=! (^ COMP+: (-> LOUD)=(^ LOUD); PRED)").counts(&["1: it yell yell eat", "0: it tell yell eat"]);
}

#[test]
fn a_constraint_holds_if_some_path_does_and_is_one_reading() {
    clauses("(^ TOPIC)=! (^ COMP* LOUD)=c +").counts(&["1: it yell yell eat", "1: it tell yell eat", "0: it tell eat"]);
    clauses("(^ TOPIC)=! ~(^ COMP* LOUD)").counts(&["0: it tell yell eat", "1: it tell eat"]);
}

#[test]
fn a_path_can_pick_out_a_member() {
    let grammar = clauses("(^ COMP* ADJUNCT $ OBJ)=!");
    grammar.counts(&["0: it eat", "5: it yell with with eat with with with"]);
    let stranded = |reading: &boscage::Reading| {
        reading.features().get("ADJUNCT").unwrap().members().position(|member| member.get("OBJ").is_some())
    };
    assert_eq!(
        grammar.readings("it eat with with with").iter().map(stranded).collect::<Vec<_>>(),
        [Some(0), Some(1), Some(2)]
    );
}

#[test]
fn an_uncertainty_over_a_cycle_ends() {
    clauses("(^ TOPIC)=! (^ COMP* MARK)=+").counts(&["1: it loop", "2: it yell loop"]);
    clauses("(^ TOPIC)=! (^ COMP* MARK)").counts(&["0: it loop"]);
}

#[test]
fn inside_out_designators_test_and_define() {
    let grammar = clauses("(^ TOPIC)=!");
    assert_eq!(
        grammar.features("it eat up"),
        json!([{"PRED": "eat<OBJ>", "RAISED": "+", "TOPIC": {"PRED": "it"}, "OBJ": {"PRED": "up"}}])
    );
    grammar.counts(&["0: up eat", "1: it yell tell tell eat own", "0: it tell eat own", "0: own yell eat"]);
    clauses("(^ OBJ)=! (^ COMP OBJ)=!").counts(&["2: up tell eat"]);
}

#[test]
fn a_gap_beneath_many_ambiguous_clauses_stays_packed() {
    clauses("(^ COMP* OBJ)=!").counts(&[&format!("{}: it{} eat", 3u64.pow(30), " say".repeat(30))]);
    clauses("(^ TOPIC)=!").counts(&[&format!("{}: it yell{} eat own", 3u64.pow(30), " say".repeat(30))]);
}

#[test]
fn restriction_shares_all_but_what_is_named() {
    let grammar = lfg("
        RULES
        S --> (N: (^ OBJ)=!) V: ^\\PRED=!\\PRED\\FORM (! PRED)=(^ PRED ARG1); L.
        LEXICON
        it N * (^ PRED)='it'.
        eat V * (^ PRED)='eat<(^ OBJ)>' (^ FORM)=base (^ TASTY)=+.
        nap V * (^ PRED)='nap'.
        let L * (^ PRED)='let<%what>' (^ FORM)=finite.");
    assert_eq!(
        grammar.features("it eat let"),
        json!([{"PRED": "let<eat<OBJ>>", "FORM": "finite", "TASTY": "+", "OBJ": {"PRED": "it"}}])
    );
    grammar.counts(&["0: eat let", "0: it nap let", "1: nap let"]);
}
