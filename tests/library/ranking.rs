//! Weights, orders, sums and samples.

use boscage::{ErrorKind, Notation, Reading};

use crate::support::{Subject, cfg, lfg, load};

fn pcfg(text: &str) -> Subject {
    load(Notation::Pcfg, text)
}

fn probabilities(readings: impl Iterator<Item = Result<Reading, boscage::Error>>) -> Vec<f64> {
    readings.map(|reading| ((-reading.unwrap().cost()).exp() * 1e9).round() / 1e9).collect()
}

const COINS: &str = "S -> C C [1.0]\nC -> H [0.7] | T [2e-01]\nH -> 'x' [1]\nT -> 'x' [1]";

#[test]
fn probabilities_order_readings_both_ways_and_need_not_sum_to_one() {
    let parse = pcfg(COINS).parse("x x");
    assert_eq!(probabilities(parse.readings()), [0.49, 0.14, 0.14, 0.04]);
    assert_eq!(probabilities(parse.worst_readings()), [0.04, 0.14, 0.14, 0.49]);
    assert!((parse.log_probability().unwrap().exp() - 0.81).abs() < 1e-12);
    assert_eq!(pcfg(COINS).parse("x").log_probability().unwrap(), f64::NEG_INFINITY);
}

#[test]
fn marks_rank_first_and_costs_order_what_is_left() {
    let grammar = lfg("
        CONFIG
        OPTIMALITYORDER Odd.
        RULES
        S --> W: { cost::1 | cost::0.5 }.
        LEXICON
        w W * { Odd $ o::* cost::-10 | cost::2 }.");
    let costs = |readings: boscage::Readings| {
        readings.map(Result::unwrap).map(|reading| (reading.cost(), reading.is_optimal())).collect::<Vec<_>>()
    };
    assert_eq!(costs(grammar.parse("w").readings()), [(2.5, true), (3.0, true), (-9.5, false), (-9.0, false)]);
    assert_eq!(costs(grammar.parse("w").worst_readings()), [(-9.0, false), (-9.5, false), (3.0, true), (2.5, true)]);
}

#[test]
fn a_cycle_is_named_where_it_leaves_no_answer() {
    let looping = |weight| pcfg(&format!("S -> A [1]\nA -> B [{weight}] | 'a' [0.25]\nB -> A [1]")).parse("a");
    assert_eq!(probabilities(looping(0.5).readings().take(3)), [0.25, 0.125, 0.0625]);
    assert!((looping(0.5).log_probability().unwrap().exp() - 0.5).abs() < 1e-12);
    let errors = [
        looping(0.5).worst_readings().next().unwrap().unwrap_err(),
        looping(2.0).readings().next().unwrap().unwrap_err(),
        looping(1.0).log_probability().unwrap_err(),
        looping(1.0).sample(1).next().unwrap().unwrap_err(),
        looping(0.5).questions().unwrap_err(),
    ];
    for error in errors {
        assert!(error.kind() == ErrorKind::Cycle && error.to_string().contains("A -> B -> A"), "{error}");
    }
}

#[test]
fn samples_follow_the_weights_and_the_seed() {
    let parse = pcfg(COINS).parse("x x");
    let drawn = probabilities(parse.sample(7).take(10_000));
    let share = |probability| drawn.iter().filter(|&&own| own == probability).count() as f64 / 10_000.0;
    assert!((share(0.49) - 0.49 / 0.81).abs() < 0.02 && (share(0.04) - 0.04 / 0.81).abs() < 0.01);
    assert_eq!(probabilities(parse.sample(7).take(50)), drawn[..50]);
    assert_ne!(probabilities(parse.sample(8).take(50)), drawn[..50]);
}

#[test]
fn with_no_weights_each_reading_is_as_likely() {
    let mut times = std::collections::HashMap::new();
    for reading in cfg("S -> S S | 'a'").parse("a a a a a").sample(1).take(14_000) {
        *times.entry(reading.unwrap().tree().to_string()).or_insert(0) += 1;
    }
    assert!(times.len() == 14 && times.values().all(|times| (870..1130).contains(times)), "{times:?}");
}

#[test]
fn samples_do_not_depend_on_what_is_packed() {
    let grammar = lfg("
        RULES
        S --> X (T).
        X --> { W | X: (^ L)=!; X: (^ R)=! }.
        LEXICON
        w W * { (^ F)=a | (^ F)=b cost::1 }.
        t T * (^ R R F)=c a.");
    let (mut parser, sentence) = (grammar.parser(), "w w w w w");
    let mut draw = |sentence| {
        let drawn: Vec<_> = parser
            .parse(sentence)
            .unwrap()
            .sample(3)
            .take(40)
            .map(|reading| serde_json::to_string(&reading.unwrap()).unwrap())
            .collect();
        (drawn, parser.statistics().unpacked)
    };
    let (fresh, _, later) = (draw(sentence), draw("w w w w w t"), draw(sentence));
    assert!(fresh.1 < later.1);
    assert_eq!(fresh.0, later.0);
}
