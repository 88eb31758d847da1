//! What the command, the workbench and the Python package need beyond the library. Internal: nothing here is stable.

mod check;
mod document;
mod project;
pub(crate) mod rules;
mod slips;
mod table;
mod trace;
mod unpacking;

pub use check::check;
pub use document::Document;
pub use project::Project;
pub use rules::Coverage;
pub use table::table;
pub use trace::{Trace, trace};
pub use unpacking::Unpacking;

use std::path::Path;

use boscage_notation::Files;

use crate::output::Picture;
use crate::{Error, Grammar, Loader, Reading, Value};

/// Some readings, one below another, as one SVG document.
pub fn svg(readings: &[Reading]) -> String {
    Picture::column(readings.iter().map(Reading::picture), 32.0).document()
}

/// Whether a grammar has a category.
pub fn has_category(grammar: &Grammar, name: &str) -> bool {
    grammar.model().category(name).is_some()
}

/// The sentences that a built-in grammar is tested with.
pub fn builtin_tests(name: &str) -> Option<&'static str> {
    crate::builtin::tests(name)
}

/// Whether a parser looks for words between white space.
pub fn has_spaces(parser: &crate::Parser) -> bool {
    parser.has_spaces()
}

/// How many characters a diagnostic marks.
pub fn marked_length(diagnostic: &crate::Diagnostic) -> usize {
    diagnostic.0.text[diagnostic.0.marked.clone()].chars().count()
}

/// Loads a grammar, or adds a table to `base`, reading only through `files`.
///
/// # Errors
///
/// If a file cannot be read or has faults.
pub fn load(loader: &Loader, base: Option<&Grammar>, path: &Path, files: &dyn Files) -> Result<Grammar, Error> {
    let text = loader.file(path, files)?;
    match base {
        Some(base) => base.extend(path, text),
        None => loader.named(path, text, files),
    }
}

/// A number that two structures, sets or lists of one reading have in common only if they are one and the same.
pub fn identity(value: Value<'_>) -> Option<usize> {
    value.identity()
}
