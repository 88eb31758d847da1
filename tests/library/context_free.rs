//! Every context-free grammar works.

use boscage::Daughter;

use crate::support::{catalan, cfg};

#[test]
fn counts_are_exact_past_64_bits_and_past_64_words() {
    let grammar = cfg("S -> S S | 'a'");
    for words in [1, 2, 5, 36, 37, 38, 63, 64, 65, 66] {
        grammar.counts(&[&format!("{}:{}", catalan(words - 1), " a".repeat(words as usize))]);
    }
}

#[test]
fn empty_rules_hidden_left_recursion_and_the_empty_sentence() {
    cfg("S -> E S 'b' | 'a'\nE -> ").counts(&["1: a b b b", "0: b", "0:"]);
    cfg("S -> O O O O\nO -> 'a' | ").counts(&["1:", "4: a", "6: a a", "1: a a a a", "0: a a a a a"]);
    cfg("S -> 'a' S E | 'b'\nE -> F | G\nF -> \nG -> ").counts(&["1: b", "8: a a a b"]);
    assert_eq!(cfg("S -> E 'a' E\nE -> ").trees("a"), ["(S (E) a (E))"]);
}

#[test]
fn a_cycle_counts_only_where_a_reading_can_use_it() {
    cfg("S -> A 'x' | B 'y'\nA -> A | 'a'\nB -> 'a'").counts(&["inf: a x", "1: a y"]);
}

#[test]
fn infinitely_many_readings_come_smallest_first() {
    let trees = cfg("S -> S E | 'a'\nE -> ").trees("a");
    assert_eq!(trees[..3], ["(S a)", "(S (S a) (E))", "(S (S (S a) (E)) (E))"]);
    assert_eq!(trees.len(), 100);
}

#[test]
fn ties_go_by_rule_and_then_by_split() {
    let trees = cfg("S -> B | A | S S\nA -> 'a'\nB -> 'a'").trees("a");
    assert_eq!(trees, ["(S (B a))", "(S (A a))"]);
    assert_eq!(cfg("S -> S S | 'a'").trees("a a a"), ["(S (S a) (S (S a) (S a)))", "(S (S (S a) (S a)) (S a))"]);
}

#[test]
fn a_repeated_rule_counts_once_with_a_warning() {
    let grammar = cfg("S -> A | A\nA -> 'a'\nA -> 'a'");
    grammar.counts(&["1: a"]);
    assert_eq!(grammar.grammar.warnings().iter().map(|warning| warning.line()).collect::<Vec<_>>(), [Some(1), Some(3)]);
}

#[test]
fn long_lists_do_not_overflow_the_stack() {
    for rules in ["S -> S 'a' | 'a'", "S -> 'a' S | 'a'"] {
        let reading = cfg(rules).readings(&"a ".repeat(100_000)).remove(0);
        assert_eq!(reading.nodes().count(), 100_000);
        assert_eq!(reading.tree().to_string().len(), 6 * 100_000 - 1);
        assert_eq!(reading.tree().draw(&boscage::Style::new()).lines().count(), 1);
    }
}

#[test]
fn a_tree_can_be_walked() {
    let reading = cfg("S -> N 'is in' N\nN -> 'Soho' | 'New York'").readings("Soho is in New York").remove(0);
    let show = |daughter| match daughter {
        Daughter::Node(node) => format!("{} {:?} {:?}", node.category(), node.span(), node.rule().unwrap()),
        Daughter::Word(word) => word.to_owned(),
    };
    let daughters: Vec<_> = reading.tree().daughters().map(show).collect();
    assert_eq!(daughters, ["N 0..1 (\"<text>\", 2)", "is", "in", "N 3..5 (\"<text>\", 2)"]);
}

#[test]
fn treebank_symbols_load_and_brackets_are_escaped() {
    let grammar = cfg("S -> PRP$ S|<X-.>\nS|<X-.> -> '(' ')'\nPRP$ -> 'my'");
    assert_eq!(grammar.trees("my ( )"), ["(S (PRP$ my) (S|<X-.> -LRB- -RRB-))"]);
}
