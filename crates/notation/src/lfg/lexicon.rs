//! Lowers lexical entries.

use boscage_features::Attribute;
use boscage_grammar::Symbol;
use hashbrown::HashSet;

use super::Lowering;
use super::ast::Subentry;
use super::description::{Description, Form, Root, Term};
use super::emit::Role;
use super::templates::Bindings;
use crate::report::Fault;
use crate::source::Span;

/// The headword of the entry for words that have none.
const UNKNOWN: &str = "-unknown";

/// The lexical categories, and the lists of arguments that their semantic forms have, in the order first met.
#[derive(Default)]
pub(super) struct Frames {
    seen: HashSet<(Symbol, Option<Form>)>,
    order: Vec<(Symbol, Option<Form>, Span)>,
}

impl Frames {
    fn note(&mut self, category: Symbol, description: &Description, span: Span) {
        let pred = Term::at(Root::Up, &[Attribute::PRED]);
        let mut forms = vec![None];
        description.visit(false, &mut |part, negated| {
            if let (Description::Equal { defining: true, left, right }, false) = (part, negated)
                && let (place, Term::Form(form)) | (Term::Form(form), place) = (left, right)
                && *place == pred
            {
                forms.push(Some(Form { name: Term::Stem, ..(**form).clone() }));
            }
        });
        for form in forms {
            if self.seen.insert((category, form.clone())) {
                self.order.push((category, form, span));
            }
        }
    }
}

impl Lowering<'_> {
    pub fn entry(&mut self, headword: &str, parts: &[&Subentry]) {
        let mut seen = Vec::new();
        for part in parts {
            let lowered = self.subentry(headword, part, &mut seen);
            self.report.check(lowered);
        }
    }

    fn subentry(
        &mut self,
        headword: &str,
        part: &Subentry,
        seen: &mut Vec<(Symbol, Description)>,
    ) -> Result<(), Fault> {
        let span = part.category.span;
        let name = part.category.spelling();
        let symbol = self.builder.category(&name);
        match &part.morphcode {
            Some(code) if &*code.text == "*" => {}
            Some(code) if &*code.text == "XLE" => {
                let fault =
                    Fault::new(code.span, "this entry needs a finite-state transducer, which Boscage does not run");
                return Err(fault.help("list each form of the word, with `*` here"));
            }
            code => {
                return Err(Fault::new(
                    code.as_ref().map_or(span, |code| code.span),
                    "expected `*` after the category",
                ));
            }
        }
        let expanded = self.templates.expand(&part.description, &Bindings::new(), self.report)?;
        let key = (symbol, self.describe(&expanded, true, span)?);
        if seen.contains(&key) {
            self.report.warn(Fault::new(span, "this repeats a part of the same entry, and counts once"));
            return Ok(());
        }
        self.frames.note(symbol, &key.1, span);
        let function = self.compile(&key.1, Role::Entry([&name; 2]), span)?;
        let entry = self.builder.entry(symbol, function, Some(self.report.origin(span)));
        if headword == UNKNOWN {
            self.builder.grammar.lexicon.declared.push(entry);
        } else {
            self.builder.list(headword, entry);
        }
        seen.push(key);
        Ok(())
    }

    /// Adds the entries that let an unknown word take each lexical category, once for each list of arguments.
    pub fn open_entries(&mut self) -> Result<(), Fault> {
        let frames = std::mem::take(&mut self.frames).order;
        let with_forms: HashSet<_> = frames.iter().filter(|frame| frame.1.is_some()).map(|frame| frame.0).collect();
        for (symbol, form, span) in frames {
            let description = match form {
                Some(form) => {
                    Description::equal(true, Term::at(Root::Up, &[Attribute::PRED]), Term::Form(Box::new(form)))
                }
                None if with_forms.contains(&symbol) => continue,
                None => Description::TRUE,
            };
            let name = self.builder.grammar.name(symbol).to_owned();
            let function = self.compile(&description, Role::Entry([&name; 2]), span)?;
            let entry = self.builder.entry(symbol, function, None);
            self.builder.grammar.lexicon.open.push(entry);
        }
        Ok(())
    }
}
