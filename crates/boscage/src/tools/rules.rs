//! Rules in words, and which of them some sentences use.

use std::collections::VecDeque;

use boscage_grammar::{RuleId, SymbolKind};
use hashbrown::HashSet;

use crate::explain::pieces::label;
use crate::{Grammar, Parse};

/// How many right-hand sides of a regular rule are spelt out.
const MOST_SIDES: usize = 4;

/// A rule's skeleton. One with a regular right-hand side shows the shortest few that it stands for.
pub(crate) fn spell(rule: RuleId, model: &boscage_grammar::Grammar) -> String {
    let (mut queue, mut sides) = (VecDeque::from([(model[rule].start, String::new())]), Vec::new());
    for _ in 0..2000 {
        let Some((position, side)) = queue.pop_front().filter(|_| sides.len() <= MOST_SIDES) else { break };
        sides.extend((model[position].accepts && !sides.contains(&side)).then(|| side.clone()));
        queue.extend(
            model
                .transitions(position)
                .map(|id| (model[id].target, format!("{side} {}", label(model[id].symbol, model)))),
        );
    }
    let more = if sides.len() > MOST_SIDES || !queue.is_empty() { " | …" } else { "" };
    format!("{} ->{}{more}", model.name(model[rule].mother), sides[..sides.len().min(MOST_SIDES)].join(" |"))
}

/// The rules that the readings of some sentences have used.
#[derive(Debug)]
pub struct Coverage {
    grammar: Grammar,
    rules: Vec<bool>,
    /// The daughters that regular rules have taken, by their symbols.
    daughters: HashSet<(RuleId, boscage_grammar::Symbol)>,
}

impl Coverage {
    /// No rule has been used yet.
    pub fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), rules: vec![false; grammar.model().rules.len()], daughters: HashSet::new() }
    }

    /// Notes what any reading uses.
    pub fn add(&mut self, parse: &Parse) {
        let (model, (rules, transitions)) = (self.grammar.model(), parse.sentence.forest.uses());
        rules.into_iter().for_each(|rule| self.rules[rule.index()] = true);
        self.daughters.extend(transitions.into_iter().map(|id| (model[model[id].target].rule, model[id].symbol)));
    }

    /// A line for each rule that was not used, and for each that was but never took some of its daughters.
    pub fn unused(&self) -> Vec<String> {
        let model = self.grammar.model();
        let mut missed = vec![Vec::new(); self.rules.len()];
        for transition in model.all_transitions() {
            let (rule, name) = (model[transition.target].rule, model.name(transition.symbol));
            if !model[rule].linear
                && model.kind(transition.symbol) != SymbolKind::Hidden
                && !self.daughters.contains(&(rule, transition.symbol))
                && !missed[rule.index()].contains(&name)
            {
                missed[rule.index()].push(name);
            }
        }
        let line = |rule: RuleId| {
            let ((file, line), mother) = (self.grammar.place(model[rule].origin), model[rule].mother);
            let text = match &missed[rule.index()] {
                _ if model.kind(mother) != SymbolKind::Category => return None,
                _ if !self.rules[rule.index()] => spell(rule, model),
                missed if missed.is_empty() => return None,
                missed => format!("{} never took {}", model.name(mother), missed.join(", ")),
            };
            Some(format!("{file}:{line}: {text}"))
        };
        (0..self.rules.len()).map(RuleId::at).filter_map(line).collect()
    }
}
