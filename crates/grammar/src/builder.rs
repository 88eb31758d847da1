//! Puts a grammar together, for the readers.

use std::hash::BuildHasher;

use boscage_features::{Equation, Expression, Function, Names, Op, Operand, Vocabulary};
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::model::{HIDDEN, TERMINAL};
use crate::{
    Analysis, Entry, EntryId, FunctionId, Grammar, Lexicon, Origin, Position, PositionId, Relation, Rule, RuleId,
    Symbol, Transition, Word,
};

/// No word has a space in it.
const WILDCARD: &str = "any word";

/// A grammar that is being read.
#[derive(Debug)]
pub struct Builder {
    /// What has been read so far. Its lexicon and analysis are not ready until `finish`.
    pub grammar: Grammar,
    functions: HashTable<(FunctionId, u64)>,
    hasher: DefaultHashBuilder,
    entries: Vec<(u32, EntryId)>,
    spelling: String,
}

/// The right-hand side of a rule. State 0 is the start.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// For each state, whether the rule may end there.
    pub accepts: Vec<bool>,
    /// For each state, its daughters, their annotations and the states that follow.
    pub transitions: Vec<Vec<(Symbol, FunctionId, u32)>>,
}

impl Default for Builder {
    fn default() -> Self {
        let grammar = Grammar {
            vocabulary: Vocabulary::initial(),
            lexicon: Lexicon::default(),
            analysis: Analysis::default(),
            start: Symbol(0),
            start_function: FunctionId::TRIVIAL,
            bare_function: FunctionId::TRIVIAL,
            optimality: None,
            stop_points: Vec::new(),
            weighted: false,
            has_features: false,
            files: Vec::new(),
            rules: Vec::new(),
            entries: Vec::new(),
            names: Names::default(),
            functions: vec![Function::default()],
            positions: Vec::new(),
            transitions: Vec::new(),
        };
        let hasher = DefaultHashBuilder::default();
        Self { grammar, functions: HashTable::new(), hasher, entries: Vec::new(), spelling: String::new() }
    }
}

impl Builder {
    /// The category called `name`.
    pub fn category(&mut self, name: &str) -> Symbol {
        Symbol(self.grammar.names.intern(name))
    }

    /// A symbol that never shows in a tree.
    pub fn hidden(&mut self, name: &str) -> Symbol {
        self.category(&format!("{HIDDEN}{name}"))
    }

    /// The symbol that matches exactly `word`.
    pub fn terminal(&mut self, word: &str) -> Symbol {
        self.spelling.clear();
        self.spelling.extend([TERMINAL, word]);
        let known = self.grammar.symbol_count();
        let symbol = Symbol(self.grammar.names.intern(&self.spelling));
        if symbol.index() == known {
            let entry = self.entry(symbol, FunctionId::TRIVIAL, None);
            self.list(word, entry);
        }
        symbol
    }

    /// The symbol that matches any word, and gives it a value.
    pub fn wildcard(&mut self, function: FunctionId) -> Symbol {
        let symbol = self.category(&format!("{TERMINAL}{WILDCARD}"));
        let entry = self.entry(symbol, function, None);
        self.grammar.lexicon.wildcards.push(entry);
        symbol
    }

    /// The word spelt `text`.
    pub fn word(&mut self, text: &str) -> Word {
        Word(self.grammar.lexicon.words.intern(text))
    }

    /// The number of a function. Equal functions get the same number.
    pub fn function(&mut self, function: Function) -> FunctionId {
        if function.is_trivial() {
            return FunctionId::TRIVIAL;
        }
        let (hash, functions) = (self.hasher.hash_one(&function), &mut self.grammar.functions);
        if let Some(&(id, _)) =
            self.functions.find(hash, |&(id, other)| other == hash && functions[id.index()] == function)
        {
            return id;
        }
        let id = FunctionId::at(functions.len());
        self.grammar.weighted |= function.body.any_op(&mut |op| matches!(op, Op::Mark(..) | Op::Cost(_) | Op::Star));
        self.grammar.has_features |= function.registers > 0;
        functions.push(function);
        self.functions.insert_unique(hash, (id, hash), |&(_, hash)| hash);
        id
    }

    /// Adds an entry, which no word has until it is listed.
    pub fn entry(&mut self, symbol: Symbol, function: FunctionId, origin: Option<Origin>) -> EntryId {
        let uses_stem = self.grammar[function].body.any_op(&mut |op| match op {
            Op::Merge(_, _, fields) => fields.iter().any(|field| field.1 == Operand::Stem),
            Op::Equate(a, b) => *a == Operand::Stem || *b == Operand::Stem,
            Op::Member(element, _) => *element == Operand::Stem,
            Op::Launch(.., given) => given.contains(&Operand::Stem),
            Op::Pseudo(equation) => matches!(**equation, Equation::Assign(_, Expression::Stem)),
            Op::Require(claim) => claim.any_anchor(|anchor| *anchor == Operand::Stem),
            _ => false,
        });
        self.grammar.entries.push(Entry { symbol, function, uses_stem, origin });
        EntryId::at(self.grammar.entries.len() - 1)
    }

    /// Lists an entry under a headword, which may be several words with spaces between.
    pub fn list(&mut self, headword: &str, entry: EntryId) {
        let lexicon = &mut self.grammar.lexicon;
        let mut words = headword.split_whitespace().map(|word| Word(lexicon.words.intern(word)));
        match (words.next(), words.next()) {
            (Some(word), None) => self.entries.push((word.0, entry)),
            (Some(first), Some(second)) => {
                let words = [first, second].into_iter().chain(words).collect();
                lexicon.phrases.entry(first).or_default().push((words, entry));
            }
            (None, _) => {}
        }
    }

    /// Adds a rule that is a plain sequence of daughters, whose functions have one choice each.
    pub fn sequence(&mut self, mother: Symbol, daughters: &[(Symbol, FunctionId)], finish: FunctionId, origin: Origin) {
        let start = self.start_rule(mother, finish, true, origin);
        for (at, &(symbol, function)) in daughters.iter().enumerate() {
            self.position(false, [Transition { symbol, function, target: PositionId(start.0 + at as u32 + 1) }]);
        }
        self.position(true, []);
    }

    /// Adds a rule with a regular right-hand side.
    pub fn regular(&mut self, mother: Symbol, automaton: &Automaton, finish: FunctionId, origin: Origin) {
        let start = self.start_rule(mother, finish, false, origin);
        for (&accepts, transitions) in automaton.accepts.iter().zip(&automaton.transitions) {
            let transition =
                |&(symbol, function, to)| Transition { symbol, function, target: PositionId(start.0 + to) };
            self.position(accepts, transitions.iter().map(transition));
        }
    }

    fn start_rule(&mut self, mother: Symbol, finish: FunctionId, linear: bool, origin: Origin) -> PositionId {
        let start = PositionId::at(self.grammar.positions.len());
        self.grammar.rules.push(Rule { mother, start, finish, linear, origin });
        start
    }

    fn position(&mut self, accepts: bool, transitions: impl IntoIterator<Item = Transition>) {
        let grammar = &mut self.grammar;
        let (rule, start) = (RuleId::at(grammar.rules.len() - 1), grammar.transitions.len() as u32);
        grammar.transitions.extend(transitions);
        grammar.positions.push(Position { rule, accepts, transitions: start..grammar.transitions.len() as u32 });
    }

    /// For each symbol, whether some rule or entry builds it.
    pub fn defined(&self) -> Vec<bool> {
        let mut defined = vec![false; self.grammar.symbol_count()];
        let mothers = self.grammar.rules.iter().map(|rule| rule.mother);
        mothers
            .chain(self.grammar.entries.iter().map(|entry| entry.symbol))
            .for_each(|symbol| defined[symbol.index()] = true);
        defined
    }

    /// The finished grammar.
    pub fn finish(self) -> Grammar {
        let mut grammar = self.grammar;
        grammar.lexicon.entries = Relation::new(grammar.lexicon.words.count(), &self.entries);
        grammar.lexicon.longest = grammar.lexicon.words.iter().map(str::len).max().unwrap_or(0);
        grammar.analysis = Analysis::new(&grammar);
        grammar
    }
}
