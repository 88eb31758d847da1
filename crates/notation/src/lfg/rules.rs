//! Lowers rules to automata whose transitions are annotated daughters.

use boscage_grammar::{Automaton, FunctionId, Symbol};

use super::ast::{Category, Daughters, Expr, Rule};
use super::automaton::{Dfa, MOST_SIZE, Regular};
use super::description::{Description, Root, Term};
use super::{Lowering, emit};
use crate::report::Fault;

/// The daughters of one rule. Two with the same category and the same annotation have the same number.
#[derive(Default)]
struct Labels {
    numbers: hashbrown::HashMap<(Symbol, Description), u32>,
    daughters: Vec<(Symbol, FunctionId)>,
}

impl Lowering<'_> {
    pub fn rule(&mut self, rule: &Rule) -> Result<(), Fault> {
        if rule.mother.arguments.iter().any(|argument| argument.1.is_some() || argument.0.starts_with('_')) {
            return Err(Fault::unsupported(rule.mother.span, "a category with parameters"));
        }
        let mother = self.builder.category(&rule.mother.spelling());
        let mut labels = Labels::default();
        let regular = self.daughters(&rule.daughters, &[], &mut labels);
        let is_real = |label: u32| Some(labels.daughters[label as usize].0) != self.epsilon;
        let dfa = Dfa::new(&regular).and_then(|dfa| dfa.requiring(is_real)).ok_or_else(|| {
            Fault::new(
                rule.mother.span,
                format!("this rule is over the size limit of {MOST_SIZE} states and transitions"),
            )
        })?;
        if !dfa.accepts.contains(&true) && !self.report.has_errors() {
            self.report
                .warn(Fault::new(rule.mother.span, "this rule never applies, since a category must cover some word"));
        }
        let transition =
            |&(label, to): &(u32, u32)| (labels.daughters[label as usize].0, labels.daughters[label as usize].1, to);
        let transitions = dfa.transitions.iter().map(|moves| moves.iter().map(transition).collect()).collect();
        let (finish, origin) = (self.builder.function(emit::finish()), self.report.origin(rule.mother.span));
        self.builder.regular(mother, &Automaton { accepts: dfa.accepts, transitions }, finish, origin);
        Ok(())
    }

    /// `outer` is the annotation on the groups around these daughters. A daughter with a fault is reported and left out.
    fn daughters(&mut self, daughters: &Daughters, outer: &[Expr], labels: &mut Labels) -> Regular {
        let mut all = |parts: &[Daughters]| parts.iter().map(|part| self.daughters(part, outer, labels)).collect();
        let result = match daughters {
            Daughters::Sequence(parts) => Ok(Regular::Sequence(all(parts))),
            Daughters::Choice(parts) => Ok(Regular::Choice(all(parts))),
            Daughters::Repeat(inner, least, most) => {
                Ok(Regular::Repeat(self.daughters(inner, outer, labels).into(), *least, *most))
            }
            Daughters::Annotated(inner, own) => Ok(self.daughters(inner, &[own, outer].concat(), labels)),
            Daughters::Category(category) if self.macros.contains_key(&*category.name) => {
                Err(Fault::unsupported(category.span, "a macro"))
            }
            Daughters::Category(category) => self.daughter(category, outer, labels),
            Daughters::Shuffle(_, span) => Err(Fault::unsupported(*span, "shuffle")),
            Daughters::Call(name, _) => Err(Fault::unsupported(name.span, "a macro")),
            Daughters::Operator(sign) => {
                Err(Fault::unsupported(sign.span, &format!("the regular operator `{}`", sign.text.trim())))
            }
        };
        self.report.check(result).unwrap_or(Regular::Sequence(Vec::new()))
    }

    fn daughter(&mut self, category: &Category, annotation: &[Expr], labels: &mut Labels) -> Result<Regular, Fault> {
        let mut description = self.describe(annotation, false, category.span)?;
        let symbol = if category.name == self.options.epsilon && category.arguments.is_empty() {
            if description == Description::TRUE {
                return Ok(Regular::Sequence(Vec::new()));
            }
            self.epsilon(category)
        } else {
            if !description.mentions_down() {
                description = Description::all([
                    Description::define(Term::at(Root::Up, &[]), Term::at(Root::Down, &[])),
                    description,
                ]);
            }
            let symbol = self.builder.category(&category.spelling());
            self.uses.entry(symbol).or_insert(category.span);
            symbol
        };
        let key = (symbol, description);
        if let Some(&label) = labels.numbers.get(&key) {
            return Ok(Regular::Label(label));
        }
        labels.daughters.push((symbol, self.compile(&key.1, category.span)?));
        labels.numbers.insert(key, labels.daughters.len() as u32 - 1);
        Ok(Regular::Label(labels.daughters.len() as u32 - 1))
    }

    /// The hidden category that carries the annotations of the empty symbol.
    fn epsilon(&mut self, first_use: &Category) -> Symbol {
        *self.epsilon.get_or_insert_with(|| {
            let symbol = self.builder.hidden(&first_use.name);
            self.builder.sequence(symbol, &[], FunctionId::TRIVIAL, self.report.origin(first_use.span));
            symbol
        })
    }
}
