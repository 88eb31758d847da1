//! `.lfg`: textbook LFG, as XLE spells it.
//!
//! Files are read into sections of statements. In the active ones, templates are expanded, expressions are resolved
//! into descriptions, lexical rules are carried out, and each description is compiled into a function.

mod ast;
mod automaton;
mod config;
mod constraints;
mod description;
mod emit;
mod layers;
mod lexicon;
mod macros;
mod needs;
mod order;
mod parameters;
mod paths;
mod resolve;
mod rewrite;
mod rules;
mod sections;
mod templates;
mod tree;
mod usage;

use std::collections::VecDeque;
use std::rc::Rc;

use ast::{Daughters, Definition, Expr, Name, SectionKind, Statement, Subentry};
use boscage_grammar::{Builder, FunctionId, Grammar, Symbol};
use config::{Config, Options};
use description::Description;
use emit::{Emitter, Role};
use hashbrown::HashMap;
use needs::Needs;
use templates::Templates;

use crate::report::{Fault, Report};
use crate::source::{Files, Source, Span};

pub(crate) fn read(source: Rc<Source>, files: &dyn Files, report: &mut Report) -> Option<Grammar> {
    let top = source.span(0, 0);
    let config = Config::read(source, files, report);
    let rule_sections = config.active(SectionKind::Rules, "RULES", report);
    let template_sections = config.active(SectionKind::Templates, "TEMPLATES", report);
    let entries = layers::entries(&config.active(SectionKind::Lexicon, "LEXENTRIES", report), report);
    warn_of_idle_sections(&config, report);
    let (mut templates, mut macros, mut rules) = (Templates::default(), HashMap::new(), Vec::new());
    templates.broken.extend(template_sections.iter().flat_map(|section| &section.broken).map(String::as_str));
    for statement in layers::latest(&[template_sections, rule_sections].concat(), report) {
        match statement {
            Statement::Template(template) => drop(templates.definitions.insert(&template.name.text, template)),
            Statement::Macro(definition) => drop(macros.insert(&*definition.name.text, definition)),
            Statement::Rule(rule) => rules.push(rule),
            _ => {}
        }
    }
    if rules.is_empty() && !report.has_errors() {
        let help = "start with a line that says `RULES`, and a rule such as `S --> NP: (^ SUBJ)=!; VP.`";
        report.error(Fault::new(top, "this grammar has no rules").help(help));
    }
    let (options, mut known) = (config.options(report), Needs::default());
    loop {
        let mut lowering = Lowering {
            options: &options,
            report,
            builder: Builder::default(),
            templates: &templates,
            macros: &macros,
            needs: known.clone(),
            known: &known,
            usage: usage::Usage::default(),
            frames: lexicon::Frames::default(),
            epsilon: None,
            uses: HashMap::new(),
            asked_for: VecDeque::new(),
        };
        let root = lowering.all(&rules, &entries, config.values("ROOTCAT").next(), top)?;
        if lowering.needs == known {
            return Some(lowering.finish(root));
        }
        known = lowering.needs;
    }
}

/// A grammar that is being lowered.
struct Lowering<'a> {
    options: &'a Options,
    report: &'a mut Report,
    builder: Builder,
    templates: &'a Templates<'a>,
    macros: &'a HashMap<&'a str, &'a Definition<Daughters>>,
    /// What the grammar was known to need at the start, and what it has been found to.
    known: &'a Needs,
    needs: Needs,
    usage: usage::Usage,
    frames: lexicon::Frames,
    epsilon: Option<Symbol>,
    /// Each category's first use as a daughter.
    uses: HashMap<Symbol, Span>,
    /// The categories with brackets that daughters use, for which a rule with parameters may have to be made.
    asked_for: VecDeque<String>,
}

impl Lowering<'_> {
    /// Lowers the rules and the entries, and gives the root unless there is an error.
    fn all(
        &mut self,
        rules: &[&ast::Rule],
        entries: &[(&Name, Vec<&Subentry>)],
        root: Option<&Name>,
        top: Span,
    ) -> Option<(String, Span)> {
        let root = root.map(|name| (name.text.to_string(), name.span));
        self.asked_for.extend(root.iter().map(|root| root.0.clone()));
        let first = self.rules(rules);
        for (headword, parts) in entries {
            if !self.report.is_full() {
                self.entry(&headword.text, parts);
            }
        }
        let opened = self.open_entries();
        self.report.check(opened).filter(|()| !self.report.has_errors())?;
        self.report.check(root.or(first).ok_or_else(|| {
            Fault::new(top, "no rule can serve as the root").help("name one with `ROOTCAT` in a `CONFIG` section")
        }))
    }

    /// What an annotation or an entry says, once its templates are expanded. `span` is the category that it belongs to.
    fn describe(&mut self, expanded: &[Expr], lexical: bool, span: Span) -> Result<Description, Fault> {
        let vocabulary = &mut self.builder.grammar.vocabulary;
        let description =
            resolve::Resolver { vocabulary, needs: &mut self.needs, lexical, off_path: false }.all(expanded)?;
        rewrite::apply(description).ok_or_else(|| {
            let limit = rewrite::MOST_COMBINATIONS;
            Fault::new(
                span,
                format!("with lexical rules, the limit is {limit} combinations of disjuncts, and this has more"),
            )
        })
    }

    fn compile(&mut self, description: &Description, role: Role<'_>, span: Span) -> Result<FunctionId, Fault> {
        self.usage.note(description);
        let function =
            Emitter::new(self.options, self.known, &mut self.builder.grammar.vocabulary).function(description, role);
        Ok(self.builder.function(function.map_err(|message| Fault::new(span, message))?))
    }

    fn finish(mut self, (root, root_span): (String, Span)) -> Grammar {
        let start = self.builder.category(&root);
        let (grammar, order) = (&mut self.builder.grammar, self.options.order.as_ref());
        self.usage.conclude(self.options, self.known, &mut grammar.vocabulary);
        (grammar.start, grammar.optimality) = (start, order.map(|order| order.ranks));
        grammar.stop_points.extend(order.iter().flat_map(|order| &order.stop_points));
        let (defined, grammar) = (self.builder.defined(), self.builder.finish());
        let mut uses: Vec<_> = self.uses.into_iter().chain([(start, root_span)]).collect();
        uses.sort_unstable();
        self.report.warn_of_undefined(&grammar, &defined, uses.into_iter());
        self.report.warn_of_cycles(&grammar);
        grammar
    }
}

/// Says what Boscage does in place of the transducers and declarations that a grammar names.
fn warn_of_idle_sections(config: &Config, report: &mut Report) {
    for section in config.active(SectionKind::Morphology, "MORPHOLOGY", report) {
        for statement in &section.statements {
            if let Statement::Line(line) = statement
                && line.text.contains(".fst")
            {
                let fault = Fault::new(line.span, "Boscage does not run finite-state transducers");
                report.warn(fault.help("the default tokenizer is used, and words are looked up as they are"));
            }
        }
    }
    for section in config.active(SectionKind::Features, "FEATURES", report) {
        report.warn(Fault::new(section.span, "feature declarations are not checked"));
    }
}
