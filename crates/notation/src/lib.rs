//! Readers for the grammar notations. Internal to `boscage`: nothing here is stable.
//!
//! Each notation has a folder, with its pest grammar and the code that lowers it to the one grammar model. This crate
//! knows no parser.

mod diagnostic;
mod gra;
mod lfg;
mod nltk;
mod report;
mod source;
mod syntax;

use std::path::Path;

use boscage_features::Callback;
use boscage_grammar::Grammar;
pub use diagnostic::{Diagnostic, Severity};
use report::Report;
pub use report::nearest;
pub use source::{Disk, Files, decode};

/// A way of writing grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `.lfg`: Lexical-Functional Grammar, as XLE spells it.
    Lfg,
    /// `.cfg`: NLTK's context-free grammars.
    Cfg,
    /// `.pcfg`: NLTK's grammars with probabilities.
    Pcfg,
    /// `.fcfg`: NLTK's feature grammars.
    Fcfg,
    /// `.gra`: Tomita's own notation.
    Gra,
}

/// The outcome of reading a grammar.
#[derive(Debug)]
pub struct Loaded {
    /// The grammar, unless there was an error.
    pub grammar: Option<Grammar>,
    /// Every error and warning, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads the grammar in `text`, which came from `path`. Any files that it names are read through `files`.
pub fn read(
    notation: Notation,
    path: &Path,
    text: String,
    files: &dyn Files,
    functions: &[(String, Callback)],
) -> Loaded {
    let mut report = Report::default();
    let source = report.add_source(path, text);
    let grammar = match notation {
        _ if report.has_errors() => None,
        Notation::Lfg => lfg::read(source, files, &mut report),
        Notation::Cfg | Notation::Pcfg | Notation::Fcfg => nltk::read(&source, notation, &mut report),
        Notation::Gra => gra::read(&source, functions, &mut report),
    };
    let mut grammar = grammar.filter(|_| !report.has_errors());
    grammar.iter_mut().for_each(|grammar| grammar.files = report.file_names());
    Loaded { grammar, diagnostics: report.into_diagnostics() }
}
