//! What the command and the workbench need beyond the library. Internal: nothing here is stable.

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

use crate::output::Picture;
use crate::{Grammar, Reading};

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
