//! `.lfg`: textbook LFG, as XLE spells it.
//!
//! Files are read into sections of statements. In the active ones, templates are expanded, expressions are resolved
//! into descriptions, lexical rules are carried out, and each description is compiled into a function.

mod ast;
mod automaton;
mod config;
mod description;
mod emit;
mod lexicon;
mod order;
mod resolve;
mod rewrite;
mod rules;
mod sections;
mod templates;
mod tree;
mod usage;

use std::rc::Rc;

use ast::{Daughters, Definition, Expr, SectionKind, Statement};
use boscage_grammar::{Builder, FunctionId, Grammar, Symbol};
use config::{Config, Options};
use description::Description;
use hashbrown::{HashMap, HashSet};
use sections::Section;
use templates::Templates;

use crate::report::{Fault, Report};
use crate::source::{Files, Source, Span};

pub(crate) fn read(source: Rc<Source>, files: &dyn Files, report: &mut Report) -> Option<Grammar> {
    let top = source.span(0, 0);
    let config = Config::read(source, files, report);
    let rule_sections = config.active(SectionKind::Rules, "RULES", report);
    let template_sections = config.active(SectionKind::Templates, "TEMPLATES", report);
    let lexicon_sections = config.active(SectionKind::Lexicon, "LEXENTRIES", report);
    warn_of_idle_sections(&config, report);
    let (rules, templates, entries) =
        (latest(&rule_sections, report), latest(&template_sections, report), latest(&lexicon_sections, report));

    let mut lowering = Lowering {
        options: config.options(report),
        report,
        builder: Builder::default(),
        templates: Templates::default(),
        macros: HashMap::new(),
        usage: usage::Usage::default(),
        frames: lexicon::Frames::default(),
        epsilon: None,
        uses: HashMap::new(),
        lexical: HashSet::new(),
    };
    lowering.templates.broken.extend(template_sections.iter().flat_map(|section| &section.broken).map(String::as_str));
    for &statement in templates.iter().chain(&rules) {
        match statement {
            Statement::Template(template) => drop(lowering.templates.definitions.insert(&template.name.text, template)),
            Statement::Macro(definition) => drop(lowering.macros.insert(&definition.name.text, definition)),
            _ => {}
        }
    }
    if let Some(definition) = lowering.macros.get("METARULEMACRO") {
        lowering.report.error(Fault::unsupported(definition.name.span, "`METARULEMACRO`"));
    }
    let mut root = config.values("ROOTCAT").next().map(|name| (name.text.to_string(), name.span));
    for &statement in rules.iter().chain(&entries) {
        match statement {
            _ if lowering.report.is_full() => return None,
            Statement::Rule(rule) => {
                root.get_or_insert_with(|| (rule.mother.spelling(), rule.mother.span));
                let lowered = lowering.rule(rule);
                lowering.report.check(lowered);
            }
            Statement::Entry(entry) => lowering.entry(entry),
            _ => {}
        }
    }
    if root.is_none() && !lowering.report.has_errors() {
        let help = "start with a line that says `RULES`, and a rule such as `S --> NP: (^ SUBJ)=!; VP.`";
        lowering.report.error(Fault::new(top, "this grammar has no rules").help(help));
    }
    lowering.finish(root?)
}

/// A grammar that is being lowered.
struct Lowering<'a> {
    options: Options,
    report: &'a mut Report,
    builder: Builder,
    templates: Templates<'a>,
    macros: HashMap<&'a str, &'a Definition<Daughters>>,
    usage: usage::Usage,
    frames: lexicon::Frames,
    epsilon: Option<Symbol>,
    /// Each category's first use as a daughter.
    uses: HashMap<Symbol, Span>,
    lexical: HashSet<Symbol>,
}

impl Lowering<'_> {
    /// What an annotation or an entry says. `span` is the category that it belongs to.
    fn describe(&mut self, written: &[Expr], lexical: bool, span: Span) -> Result<Description, Fault> {
        let expanded = self.templates.expand(written, &Vec::new(), self.report)?;
        let description =
            resolve::Resolver { vocabulary: &mut self.builder.grammar.vocabulary, lexical }.all(&expanded)?;
        rewrite::apply(description).ok_or_else(|| {
            let limit = rewrite::MOST_COMBINATIONS;
            Fault::new(
                span,
                format!("with lexical rules, the limit is {limit} combinations of disjuncts, and this has more"),
            )
        })
    }

    fn compile(&mut self, description: &Description, span: Span) -> Result<FunctionId, Fault> {
        self.usage.note(description);
        let function = emit::function(description, &self.options, &mut self.builder.grammar.vocabulary);
        let fault =
            || Fault::new(span, format!("the limit is {} combinations of disjuncts, and this has more", u32::MAX));
        Ok(self.builder.function(function.ok_or_else(fault)?))
    }

    fn finish(mut self, (root, root_span): (String, Span)) -> Option<Grammar> {
        let opened = self.open_entries();
        self.report.check(opened).filter(|()| !self.report.has_errors())?;
        let start = self.builder.category(&root);
        let grammar = &mut self.builder.grammar;
        self.usage.conclude(&self.options, &mut grammar.vocabulary);
        (grammar.start, grammar.optimality) = (start, self.options.order.map(|order| order.ranks));
        let (defined, grammar) = (self.builder.defined(), self.builder.finish());
        let mut uses: Vec<_> = self.uses.into_iter().chain([(start, root_span)]).collect();
        uses.sort_unstable();
        self.report.warn_of_undefined(&grammar, &defined, uses.into_iter());
        self.report.warn_of_cycles(&grammar);
        Some(grammar)
    }
}

/// The last definition of each name in `sections`, in the place of the first. Overriding is what sections are for, so
/// only a repeat within one section gets a warning.
fn latest<'a>(sections: &[&'a Section], report: &mut Report) -> Vec<&'a Statement> {
    let (mut statements, mut places) = (Vec::new(), HashMap::new());
    for (section, statement) in
        sections.iter().flat_map(|section| section.statements.iter().map(|statement| (section.span, statement)))
    {
        let (name, span) = match statement {
            Statement::Rule(rule) => (rule.mother.spelling(), rule.mother.span),
            Statement::Macro(Definition { name, .. }) | Statement::Template(Definition { name, .. }) => {
                (name.text.to_string(), name.span)
            }
            Statement::Entry(entry) => (entry.headword.text.to_string(), entry.headword.span),
            Statement::Setting(_) | Statement::Line(_) => continue,
        };
        let place = places.entry((std::mem::discriminant(statement), name.clone())).or_insert((
            statements.len(),
            section,
            span,
        ));
        if place.0 == statements.len() {
            statements.push(statement);
            continue;
        }
        if place.1 == section {
            let fault =
                Fault::new(span, format!("this replaces the definition of `{name}` at {}", report.place(place.2)));
            report.warn(match statement {
                Statement::Rule(_) => fault.help("to keep both, write one rule with `{ … | … }`"),
                Statement::Entry(_) => fault.help("to keep both, write one entry with `;` between them"),
                _ => fault,
            });
        }
        statements[place.0] = statement;
        *place = (place.0, section, span);
    }
    statements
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
