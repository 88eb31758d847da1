//! Random grammars in NLTK's notation.

use boscage::Notation;
use fastrand::Rng;

use super::{Category, Daughter, Features, Nltk, Rule, Value};
use crate::case::Source;
use crate::dice::Dice;
use crate::oracle::{Atom, Name};

const CATEGORIES: [Name; 4] = ["S", "A", "B", "C"];
const WORDS: [Name; 3] = ["x", "y", "z"];
/// The features that mostly hold atoms, and those that mostly hold structures.
const SIMPLE: [Name; 2] = ["F", "G"];
const COMPLEX: [Name; 2] = ["H", "K"];
/// Variables come in the same two kinds, so that few rules are doomed from the start.
const SIMPLE_VARIABLES: [Name; 2] = ["?u", "?v"];
const COMPLEX_VARIABLES: [Name; 3] = ["?p", "?q", "?r"];

/// A `.cfg` with empty rules, every kind of recursion, and now and then a cycle.
pub fn context_free(rng: &mut Rng) -> Nltk {
    let mut grammar = backbone(rng, 35);
    repeat_rules(rng, &mut grammar);
    grammar
}

/// A `.pcfg` with no cycle. No product of its probabilities is another, so readings tie only by using the same ones.
pub fn probabilistic(rng: &mut Rng) -> Nltk {
    let mut grammar = Nltk { notation: Notation::Pcfg, ..backbone(rng, 0) };
    let mut seen = Vec::new();
    grammar.rules.retain(|rule| {
        seen.push(rule.lower());
        !seen[..seen.len() - 1].contains(&rule.lower())
    });
    grammar.rules.iter_mut().for_each(|rule| rule.probability = Some(rng.pick(&[0.3, 0.5, 0.7, 1.0])));
    grammar
}

/// A `.fcfg` over such a grammar.
pub fn with_features(rng: &mut Rng) -> Nltk {
    let mut grammar = Nltk { notation: Notation::Fcfg, ..backbone(rng, 20) };
    // Rules that differ only in their features put several values on one category and span.
    grammar.rules.extend(rng.several(1..=3, |rng| rng.pick(&grammar.rules)));
    let style = Style { noise: rng.pick(&[5, 15, 40]), threads: rng.percent(75) };
    grammar.rules.iter_mut().for_each(|rule| style.decorate(rng, rule));
    if rng.percent(30) {
        add_gaps(rng, &mut grammar);
    }
    if let Some(start) = grammar.start.as_mut().filter(|_| rng.percent(15)) {
        start.features = probe(rng);
    }
    repeat_rules(rng, &mut grammar);
    grammar
}

/// A grammar without features, which has a cycle in so many cases out of a hundred.
fn backbone(rng: &mut Rng, cyclic: u32) -> Nltk {
    let is_cyclic = rng.percent(cyclic);
    loop {
        let names = &CATEGORIES[..rng.usize(2..=4)];
        let mut rules = vec![phrasal_rule(rng, "S", names)];
        for &name in names {
            rules.extend(rng.several(1..=2, |rng| phrasal_rule(rng, name, names)));
            rules.extend(rng.several(0..=2, |rng| Rule::new(Category::bare(name), vec![word(rng)])));
            rules.extend(rng.percent(25).then(|| Rule::new(Category::bare(name), Vec::new())));
        }
        if rng.percent(25) {
            let (mother, empty) = (rng.pick(names), rng.pick(names));
            rules.push(Rule::new(Category::bare(empty), Vec::new()));
            rules.push(Rule::new(Category::bare(mother), vec![bare(empty), bare(mother), word(rng)]));
        }
        rng.shuffle(&mut rules[1..]);
        let grammar = Nltk { notation: Notation::Cfg, start: rng.percent(75).then(|| Category::bare("S")), rules };
        if grammar.lower().is_cyclic() == is_cyclic {
            return grammar;
        }
    }
}

fn phrasal_rule(rng: &mut Rng, mother: Name, names: &[Name]) -> Rule {
    let any = |rng: &mut Rng| if rng.percent(25) { word(rng) } else { bare(rng.pick(names)) };
    let daughters = match rng.u8(..10) {
        0 | 1 => vec![bare(mother), any(rng)],
        2 | 3 => vec![any(rng), bare(mother)],
        4 => rng.several(3..=4, any),
        _ => rng.several(1..=2, any),
    };
    Rule::new(Category::bare(mother), daughters)
}

fn bare(name: Name) -> Daughter {
    Daughter::Category(Category::bare(name))
}

fn word(rng: &mut Rng) -> Daughter {
    Daughter::Word(rng.pick(&WORDS))
}

/// Adds a filler, a gap, and copies of rules that pass the gap from one daughter to the mother.
fn add_gaps(rng: &mut Rng, grammar: &mut Nltk) {
    let slash = |rng: &mut Rng, name| Some((name, features(rng, 20, 1, &mut None)));
    let (missing, host) = (rng.pick(&CATEGORIES[..2]), rng.pick(&CATEGORIES[..2]));
    for mut rule in rng.several(3..=6, |rng| rng.pick(&grammar.rules)) {
        let mut categories: Vec<_> = rule.categories().collect();
        if let [mother, daughters @ ..] = &mut categories[..]
            && let Some(daughter) = rng.choice(daughters)
        {
            let name = rng.pick(&["?g", "?g", "?g", "S", "A"]);
            (mother.slash, daughter.slash) = (slash(rng, name), slash(rng, name));
            grammar.rules.push(rule);
        }
    }
    let gap = Category { slash: slash(rng, missing), ..Category::bare(missing) };
    grammar.rules.push(Rule::new(gap, rng.several(0..=1, word)));
    let host = Daughter::Category(Category { slash: slash(rng, missing), ..Category::bare(host) });
    grammar.rules.push(Rule::new(Category::bare("S"), vec![word(rng), host]));
}

/// Writes some rules again, perhaps with two variables swapped or the mother's features in another order.
fn repeat_rules(rng: &mut Rng, grammar: &mut Nltk) {
    fn rename(features: &mut Features) {
        for (_, value) in features {
            match value {
                Value::Variable(name @ "?p") => *name = "?u",
                Value::Variable(name @ "?u") => *name = "?p",
                Value::Structure { features, .. } => rename(features),
                _ => {}
            }
        }
    }
    for mut rule in rng.several(0..=2, |rng| rng.pick(&grammar.rules)) {
        if rng.bool() {
            rule.categories().flat_map(Category::parts).for_each(rename);
        }
        // A reference may not come before its tag.
        if rng.bool() && !rule.mother.to_string().contains("->") {
            rule.mother.features.reverse();
        }
        grammar.rules.push(rule);
    }
}

/// How the rules of one grammar get their features.
struct Style {
    /// The chance in a hundred of each arbitrary feature.
    noise: u32,
    /// Whether `H` carries structures up from the words, to be wrapped, unwrapped and tested on the way.
    threads: bool,
}

impl Style {
    fn decorate(&self, rng: &mut Rng, rule: &mut Rule) {
        let mut categories: Vec<_> = rule.categories().collect();
        for category in &mut categories {
            category.features = features(rng, self.noise, 2, &mut Some(0));
        }
        let (mother, daughters) = categories.split_first_mut().expect("a rule has a mother");
        if self.threads {
            thread(rng, mother, daughters);
        }
    }
}

/// Builds the mother's `H` from those of the daughters, and has some daughters test theirs.
fn thread(rng: &mut Rng, mother: &mut Category, daughters: &mut [&mut Category]) {
    let mut passed = Vec::new();
    for (daughter, name) in daughters.iter_mut().zip(COMPLEX_VARIABLES) {
        let variable = Value::Variable(if rng.percent(12) { COMPLEX_VARIABLES[0] } else { name });
        passed.push(variable.clone());
        match rng.u8(..10) {
            0..=3 => {
                passed.pop();
                set(daughter, probe(rng));
            }
            4 => set(daughter, vec![("H", structure(vec![(rng.pick(&COMPLEX), variable)]))]),
            _ => set(daughter, vec![("H", variable)]),
        }
    }
    rng.shuffle(&mut passed);
    let value = match passed.first() {
        Some(variable) if rng.percent(45) => variable.clone(),
        Some(_) => structure(COMPLEX.into_iter().zip(passed).chain(rng.bool().then(|| ("F", atom(rng)))).collect()),
        None => structure([vec![("F", atom(rng))], if rng.percent(60) { probe(rng) } else { Vec::new() }].concat()),
    };
    set(mother, vec![("H", value)]);
}

/// Adds features, in place of any that they would repeat or whose tags they would remove.
fn set(category: &mut Category, features: Features) {
    category.features.retain(|(name, value)| *name != "H" && !matches!(value, Value::Reference(_)));
    if category.to_string().contains("->") {
        category.features.clear();
    }
    category.features.extend(features);
}

/// `H`, with an atom two to four steps down.
fn probe(rng: &mut Rng) -> Features {
    let mut features = vec![("F", atom(rng))];
    for _ in 0..rng.pick(&[0, 0, 1, 1, 2]) {
        features = vec![(rng.pick(&["H", "H", "K"]), structure(features))];
    }
    vec![("H", structure(features))]
}

fn structure(features: Features) -> Value {
    Value::Structure { tag: None, kind: None, features }
}

fn atom(rng: &mut Rng) -> Value {
    Value::Atom(if rng.percent(4) { Atom::Integer(2) } else { Atom::Text(rng.pick(&["a", "b"])) })
}

/// Arbitrary features. `tags` is how many tags the category has so far, if it may have any.
fn features(rng: &mut Rng, chance: u32, depth: u32, tags: &mut Option<u8>) -> Features {
    let mut all = Vec::new();
    for name in SIMPLE.into_iter().chain(["P"]).chain(COMPLEX) {
        if !rng.percent(chance) {
            continue;
        }
        let is_simple = COMPLEX.contains(&name) == rng.percent(4);
        let known = tags.unwrap_or(0);
        let value = match rng.u8(..10) {
            0..=3 if is_simple => Value::Variable(rng.pick(&SIMPLE_VARIABLES)),
            _ if is_simple && name == "P" => Value::Atom(Atom::Boolean(rng.bool())),
            _ if is_simple => atom(rng),
            0..=6 if known > 0 => Value::Reference(rng.u8(1..=known)),
            choice if choice < 4 || depth == 0 => Value::Variable(rng.pick(&COMPLEX_VARIABLES)),
            _ => {
                let tag = tags.filter(|_| rng.bool()).map(|_| *tags.insert(known + 1));
                let kind = rng.percent(10).then(|| rng.pick(&["T", "U"]));
                Value::Structure { tag, kind, features: features(rng, 35, depth - 1, tags) }
            }
        };
        all.push((name, value));
    }
    all
}
