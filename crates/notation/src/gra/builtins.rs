//! The functions that every `.gra` grammar can call. Given arguments that do not suit it, each has no value.

use std::sync::Arc;

use boscage_features::{Callback, Datum};

type Builtin = fn(&[Datum]) -> Option<Datum>;

const BUILTINS: [(&str, Builtin); 13] = [
    ("+", |arguments| number(numbers(arguments)?.iter().sum())),
    ("*", |arguments| number(numbers(arguments)?.iter().product())),
    ("-", |arguments| match numbers(arguments)?.split_first()? {
        (only, []) => number(-only),
        (first, rest) => number(first - rest.iter().sum::<f64>()),
    }),
    ("<", |arguments| truth(numbers(arguments)?.is_sorted_by(|a, b| a < b))),
    (">", |arguments| truth(numbers(arguments)?.is_sorted_by(|a, b| a > b))),
    ("numberp", |arguments| truth(numbers(arguments).is_some())),
    ("equal", |arguments| truth(arguments.is_sorted_by(|a, b| a == b))),
    ("not", |arguments| truth(!arguments.iter().any(is_defined))),
    ("and", |arguments| arguments.last().filter(|_| arguments.iter().all(is_defined)).cloned()),
    ("or", |arguments| arguments.iter().find(|argument| is_defined(argument)).cloned()),
    ("concat", |arguments| arguments.iter().map(text).collect::<Option<String>>().map(Datum::Atom)),
    ("length", |arguments| number(arguments.iter().map(|argument| members(argument).len() as f64).sum())),
    ("member", |arguments| {
        let (element, lists) = arguments.split_first()?;
        truth(lists.iter().any(|list| members(list).contains(element)))
    }),
];

pub(super) fn all() -> Vec<(String, Callback)> {
    let total =
        |function: Builtin| Callback(Arc::new(move |arguments| function(arguments).unwrap_or(Datum::Undefined)));
    BUILTINS.map(|(name, function)| (name.to_owned(), total(function))).into()
}

fn is_defined(datum: &Datum) -> bool {
    *datum != Datum::Undefined
}

fn text(datum: &Datum) -> Option<&str> {
    if let Datum::Atom(text) = datum { Some(text) } else { None }
}

fn members(datum: &Datum) -> &[Datum] {
    match datum {
        Datum::Undefined => &[],
        Datum::Multiple(members) => members,
        one => std::slice::from_ref(one),
    }
}

fn numbers(arguments: &[Datum]) -> Option<Vec<f64>> {
    arguments.iter().map(|argument| text(argument)?.parse().ok().filter(|number: &f64| number.is_finite())).collect()
}

/// Adding zero turns a negative zero into a plain one.
fn number(value: f64) -> Option<Datum> {
    value.is_finite().then(|| Datum::Atom((value + 0.0).to_string()))
}

fn truth(holds: bool) -> Option<Datum> {
    holds.then(|| Datum::Atom("t".to_owned()))
}
