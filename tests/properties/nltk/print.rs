//! Writes a grammar in NLTK's notation.

use std::fmt::{self, Display};

use super::{Category, Daughter, Features, Nltk, Value};
use crate::oracle::Atom;

impl Display for Nltk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.start.iter().try_for_each(|start| writeln!(f, "% start {start}"))?;
        let mut mother = String::new();
        for rule in &self.rules {
            let previous = std::mem::replace(&mut mother, rule.mother.to_string());
            if previous == mother { write!(f, " |") } else { write!(f, "\n{mother} ->") }?;
            rule.daughters.iter().try_for_each(|daughter| match daughter {
                Daughter::Word(word) => write!(f, " '{word}'"),
                Daughter::Category(category) => write!(f, " {category}"),
            })?;
            rule.probability.iter().try_for_each(|probability| write!(f, " [{probability}]"))?;
        }
        writeln!(f)
    }
}

impl Display for Category {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = |name, features: &Features| {
            if features.is_empty() { String::from(name) } else { format!("{name}{}", bracket(features)) }
        };
        f.write_str(&named(self.name, &self.features))?;
        self.slash.iter().try_for_each(|(name, features)| write!(f, "/{}", named(name, features)))
    }
}

fn bracket(features: &Features) -> String {
    let features = features.iter().map(|(name, value)| match value {
        Value::Atom(Atom::Boolean(truth)) => format!("{}{name}", if *truth { '+' } else { '-' }),
        Value::Atom(Atom::Integer(number)) => format!("{name}={number}"),
        Value::Atom(Atom::Text(text)) | Value::Variable(text) => format!("{name}={text}"),
        Value::Reference(tag) => format!("{name}->({tag})"),
        Value::Structure { tag, kind, features } => {
            let tag = tag.map(|tag| format!("({tag})")).unwrap_or_default();
            format!("{name}={tag}{}{}", kind.unwrap_or_default(), bracket(features))
        }
    });
    format!("[{}]", features.collect::<Vec<_>>().join(", "))
}
