//! Tomita's notation, and pseudo-unification.

use boscage::{Datum, Loader, Notation, Options};
use serde_json::{Value as Json, json};

use crate::support::{Subject, catalan, load};

/// The root's features after `equations`, whose one daughter has `a` and `b`, two levels down from the word.
fn after(equations: &str) -> Json {
    let text = format!(
        "(<START> <--> (<Y>) ({equations})) ; a comment
         (<y> <== (<x>) ((x0 = x1)))
         (<x> <==> (w) (((x0 a) = one) ((x0 b c) = Two)))"
    );
    load(Notation::Gra, &text).features("W")
}

#[test]
fn equations_run_in_order_on_copies() {
    assert_eq!(after("(x0 = x1) ((x1 d) = \"Late\")"), json!([{"a": "one", "b": {"c": "two"}}]));
    assert_eq!(after("((x0 p) = (x1 b)) ((x0 q) = (x1 b))"), json!([{"p": {"c": "two"}, "q": {"c": "two"}}]));
    assert_eq!(after("((x0 a) = (x1 z)) ((x1 z) = late)"), json!([{}]));
    assert_eq!(after("((x0 z) = 1) ((x0 z) = (x1 z)) ((x1 z) =c 1)"), json!([{"z": "1"}]));
    assert_eq!(after("((x1 z) =c 1)"), json!([]));
    assert_eq!(after("((x1 b c) = one)"), json!([]));
}

#[test]
fn values_are_overwritten_moved_and_removed() {
    assert_eq!(after("(x0 = x1) ((x0 b) <= 3) ((x0 a) = *REMOVE*)"), json!([{"b": "3"}]));
    assert_eq!(after("(x0 = x1) ((x0 a) <= nil) ((x0 e) == (x0 b c)) ((x0 b) = *UNDEFINED*)"), json!([{"e": "two"}]));
}

#[test]
fn branches_are_all_taken_or_only_the_first() {
    assert_eq!(after("(*OR* (((x0 n) = 1)) (((x1 a) = two)) (((x0 n) = 3)))"), json!([{"n": "1"}, {"n": "3"}]));
    let nested = "(*EOR* (((x0 m) = 0) ((x1 b c) = one)) ((*OR* (((x0 n) = 1)) (((x0 n) = 2)))) (((x0 n) = 3)))";
    assert_eq!(after(nested), json!([{"n": "1"}, {"n": "2"}]));
    assert_eq!(
        after("(*CASE* (x1 b c) (one ((x0 n) = 1)) (two ((x0 n) = 2) ((x0 m) = 2)))"),
        json!([{"n": "2", "m": "2"}])
    );
    assert_eq!(after("(*CASE* (x1 a) (two))"), json!([]));
}

#[test]
fn special_values_unify_by_their_kinds() {
    let both = |a: &str, b: &str| after(&format!("((x0 v) = {a}) ((x0 v) = {b})")).get(0).map(|root| root["v"].clone());
    assert_eq!(both("(*OR* p q r)", "(*OR* q r s)"), Some(json!({"$or": ["q", "r"]})));
    assert_eq!(both("(*NOT* p)", "(*NOT* q)"), Some(json!({"$not": ["p", "q"]})));
    assert_eq!(both("(*NOT* p)", "(*OR* p q)"), Some(json!("q")));
    assert_eq!(both("(*OR* p q)", "r"), None);
    assert_eq!(both("(*MULTIPLE* p q)", "(*MULTIPLE* p)"), Some(json!(["p", "q", "p"])));
    assert_eq!(both("(*MULTIPLE* p q r)", "(*NOT* q)"), Some(json!(["p", "r"])));
    assert_eq!(
        after("((x0 v) > (x1 a)) ((x0 v) > (x1 b)) ((x0 h) < (x0 v))"),
        json!([{"h": "one", "v": [{"c": "two"}]}])
    );
}

#[test]
fn modifiers_that_nothing_tests_stay_packed() {
    let text = "(<start> <==> (<np>) ((x0 = x1) ((x0 n) = sg)))
                (<np> <==> (<np> of <np>) ((x0 = x1) ((x0 mods) > x3)))
                (<np> <==> (it) (((x0 n) = sg)))";
    let mut parser = load(Notation::Gra, text).parser();
    assert_eq!(parser.count(&format!("it{}", " of it".repeat(40))).unwrap().to_string(), catalan(40).to_string());
    assert!(parser.statistics().unpacked == 0);
}

#[test]
fn functions_see_the_words_themselves() {
    let text = "(<start> <==> (<n> <n>) ((*TEST* (< x1 x2)) ((x0 sum) <= (+ x1 x2 0.5))))
                (<n> <==> (%) ((*TEST* (numberp (x1 value))) (x0 = (x1 value))))";
    let grammar = load(Notation::Gra, text);
    grammar.counts(&["1: 1 2", "0: 4 3", "0: 1 x", "1: 5 60"]);
    assert_eq!(grammar.features("5 60"), json!([{"sum": "65.5"}]));
}

#[test]
fn a_registered_function_may_return_new_attributes() {
    let flip = |arguments: &[Datum]| match arguments {
        [Datum::Structure(map)] => {
            Datum::Structure(map.iter().map(|(name, value)| (name.chars().rev().collect(), value.clone())).collect())
        }
        _ => Datum::Undefined,
    };
    let text =
        "(<start> <==> (<w>) ((x0 = x1) ((x0 ba) = c))) (<w> <==> (%) (((x1 ab) = (x1 value)) (x0 <= (FLIP x1))))";
    let grammar = Subject {
        grammar: Loader::new().function("flip", flip).text(text, Notation::Gra).unwrap(),
        options: Options::new(),
    };
    assert_eq!(grammar.features("c"), json!([{"ba": "c", "eulav": "c"}]));
    grammar.counts(&["0: d"]);
}
