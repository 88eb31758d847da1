//! Readers for the grammar notations. Internal to `boscage`: nothing here is stable.
//!
//! Each notation has a folder, with its pest grammar and the code that lowers it to the one grammar model. This crate
//! knows no parser.

mod diagnostic;
mod lfg;
mod nltk;
mod report;
mod source;
mod syntax;

use std::path::Path;

use boscage_grammar::Grammar;
pub use diagnostic::{Diagnostic, Severity};
use report::Report;
pub use report::nearest;
pub use source::{Disk, Files, decode};

/// A way of writing grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// LFG, as XLE spells it.
    Lfg,
    /// NLTK's context-free grammars.
    Cfg,
    /// NLTK's feature grammars.
    Fcfg,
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
pub fn read(notation: Notation, path: &Path, text: String, files: &dyn Files) -> Loaded {
    let mut report = Report::default();
    let source = report.add_source(path, text);
    let grammar = match notation {
        _ if report.has_errors() => None,
        Notation::Lfg => lfg::read(source, files, &mut report),
        Notation::Cfg => nltk::read(&source, false, &mut report),
        Notation::Fcfg => nltk::read(&source, true, &mut report),
    };
    let mut grammar = grammar.filter(|_| !report.has_errors());
    grammar.iter_mut().for_each(|grammar| grammar.files = report.file_names());
    Loaded { grammar, diagnostics: report.into_diagnostics() }
}
