//! Lowers lexical entries.
//!
//! Entries that differ only in their stems share their functions, so a large lexicon compiles few.

use boscage_features::Attribute;
use boscage_grammar::{EntryId, FunctionId, Guess, Symbol};
use hashbrown::{HashMap, HashSet};

use super::Lowering;
use super::ast::{Expr, ExprKind, Morphcode, Name, Relation, Subentry, Text};
use super::description::{Description, Form, Root, Term};
use super::emit::Role;
use super::habits::guess;
use super::inflection::Cell;
use super::sections::{COMMENTS, is_foreign_comment};
use super::templates::Bindings;
use crate::report::Fault;
use crate::source::Span;

/// The lexical categories, and the lists of arguments that their semantic forms have, in the order first met.
#[derive(Clone, Debug, Default)]
pub(super) struct Frames {
    seen: HashSet<(Symbol, Option<Form>)>,
    fresh: Vec<(Symbol, Option<Form>, Span)>,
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
                self.fresh.push((category, form, span));
            }
        }
    }
}

/// For a category, a description and a paradigm: a number of their own, and the category and the function of each form.
pub(super) type Compiled = HashMap<(String, Description, Option<Text>), (usize, Vec<(Symbol, FunctionId)>)>;

/// The forms of one part of an entry, ready for any stem.
#[derive(Clone)]
pub(super) struct Forms<'a> {
    /// The same for parts that are written alike. Those that differ only in a neutral mark have the same functions too.
    number: usize,
    /// None if it does not inflect.
    cells: &'a [Cell],
    functions: Vec<(Symbol, FunctionId)>,
}

impl<'a> Lowering<'a> {
    pub fn entry(&mut self, headword: &Name, parts: &[&Subentry]) {
        let mut seen = Vec::new();
        for part in parts.iter().take(if self.report.is_full() { 0 } else { usize::MAX }) {
            part.description.iter().filter_map(bare_equation).for_each(|fault| self.report.warn(fault));
            let explain = |fault: Fault| if is_foreign_comment(&headword.text) { fault.help(COMMENTS) } else { fault };
            let lowered = self.subentry(headword, part, &mut seen).map_err(explain);
            self.report.check(lowered);
        }
    }

    fn subentry(&mut self, headword: &Name, part: &Subentry, seen: &mut Vec<usize>) -> Result<(), Fault> {
        let span = part.category.span;
        let code = part.morphcode.as_ref().ok_or_else(|| Fault::new(span, "expected `*` after the category"))?;
        let forms = self.forms(part, code, Some(&headword.text))?;
        if seen.contains(&forms.number) && code.exceptions.is_empty() && !forms.functions.is_empty() {
            self.report.warn(Fault::new(span, "this repeats a part of the same entry, and counts once"));
            return Ok(());
        }
        seen.push(forms.number);
        let Some(guess) = guess(headword)? else {
            return self.list(&headword.text, &headword.text, &forms, code, span);
        };
        let entry = |(at, &(symbol, function)): (usize, _)| {
            let spelling = forms.cells.get(at).map(|cell| cell.spelling.clone()).unwrap_or_default();
            let is_left_out = forms
                .cells
                .get(at)
                .is_some_and(|cell| code.exceptions.iter().any(|exception| exception.0.text == cell.name));
            (!is_left_out).then(|| (spelling, self.builder.entry(symbol, function, Some(self.report.origin(span)))))
        };
        let forms = forms.functions.iter().enumerate().filter_map(entry).collect();
        self.builder.grammar.lexicon.guesses.push(Guess { forms, ..guess });
        Ok(())
    }

    /// Compiles one part of an entry. A semantic form that is named after `stem` is named by whatever the stem is.
    pub fn forms(&mut self, part: &Subentry, code: &Morphcode, stem: Option<&str>) -> Result<Forms<'a>, Fault> {
        let (span, paradigms) = (part.category.span, &self.inflection.paradigms);
        let cells = match (&*code.name.text, paradigms.get(&code.name.text)) {
            (_, Some(cells)) => &cells[..],
            ("*", _) => &[],
            ("XLE", _) => {
                let fault = Fault::new(
                    code.name.span,
                    "this entry needs a finite-state transducer, which Boscage does not run",
                );
                return Err(fault.help("list each form of the word with `*` here, or name a paradigm"));
            }
            (name, _) => {
                let fault = Fault::new(
                    code.name.span,
                    format!("expected `*` or a paradigm after the category, found `{name}`"),
                );
                return Err(fault.suggest(name, paradigms.keys().map(|name| &**name)));
            }
        };
        let expanded = self.templates.expand(&part.description, &Bindings::new(), self.report)?;
        let key = (
            part.category.spelling(),
            self.resolve(&expanded, true, stem)?,
            (!cells.is_empty()).then(|| code.name.text.clone()),
        );
        if let Some((number, functions)) = self.compiled.get(&key) {
            return Ok(Forms { number: *number, cells, functions: functions.clone() });
        }
        let mut functions = Vec::new();
        for cell in cells.iter().map(Some).chain(cells.is_empty().then_some(None)) {
            let added =
                self.templates.expand(cell.map_or(&[], |cell| &cell.description), &Bindings::new(), self.report)?;
            let description =
                super::rewritten(Description::all([key.1.clone(), self.resolve(&added, true, None)?]), span)?;
            let name = cell.and_then(|cell| cell.category.as_ref()).unwrap_or(&key.0);
            let symbol = self.symbol(name, span)?;
            self.state.frames.note(symbol, &description, span);
            functions.push((symbol, self.compile(&description, Role::Entry([name; 2]), span)?));
        }
        let number = self.compiled.len();
        self.compiled.insert(key, (number, functions.clone()));
        Ok(Forms { number, cells, functions })
    }

    fn symbol(&mut self, name: &str, span: Span) -> Result<Symbol, Fault> {
        let fault = || Fault::new(span, format!("the grammar has no category `{name}`"));
        if self.builder.is_extension() {
            self.builder.grammar.category(name).ok_or_else(fault)
        } else {
            Ok(self.builder.category(name))
        }
    }

    /// Lists each form of `word`.
    pub fn list(
        &mut self,
        word: &str,
        stem: &str,
        forms: &Forms<'_>,
        code: &Morphcode,
        span: Span,
    ) -> Result<(), Fault> {
        if let Some((name, _)) =
            code.exceptions.iter().find(|exception| !forms.cells.iter().any(|cell| cell.name == exception.0.text))
        {
            let fault = Fault::new(name.span, format!("`{}` has no form `{}`", code.name.text, name.text));
            return Err(fault.suggest(&name.text, forms.cells.iter().map(|cell| &*cell.name)));
        }
        let origin = Some(self.report.origin(span));
        let shared: Option<Text> = (word != stem || !forms.cells.is_empty()).then(|| stem.into());
        for (at, &(symbol, function)) in forms.functions.iter().enumerate() {
            let entry: EntryId = self.builder.entry_for(symbol, function, origin, shared.clone());
            let Some(cell) = forms.cells.get(at) else {
                self.builder.list(word, entry);
                continue;
            };
            match code.exceptions.iter().find(|exception| exception.0.text == cell.name) {
                Some((_, irregular)) => irregular.iter().for_each(|form| self.builder.list(form, entry)),
                None => {
                    let fault = || {
                        Fault::new(span, format!("no rewrite gives `{word}` its form `{}`", cell.name))
                            .help(format!("write it as `{}[{}=…]`", code.name.text, cell.name))
                    };
                    self.builder.list(&cell.spelling.form(word).ok_or_else(fault)?, entry);
                }
            }
        }
        Ok(())
    }

    /// Adds the entries that let an unknown word take each lexical category, once for each list of arguments.
    pub fn open_entries(&mut self) -> Result<(), Fault> {
        let with_forms: HashSet<_> =
            self.state.frames.seen.iter().filter(|frame| frame.1.is_some()).map(|frame| frame.0).collect();
        for (symbol, form, span) in std::mem::take(&mut self.state.frames.fresh) {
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

/// The warning for `NUM=sg` in an entry, which compares two atoms.
fn bare_equation(expr: &Expr) -> Option<Fault> {
    let ExprKind::Relation(Relation::Equal | Relation::ConstrainEqual, left, right) = &expr.kind else { return None };
    let (name, value) = left.symbol().zip(right.symbol()).filter(|(name, value)| name != value)?;
    let fault = Fault::new(expr.span, format!("this never holds, since `{name}` and `{value}` are two atoms"));
    Some(fault.help(format!("a feature is written `(^ {name})={value}`")))
}
