//! What can go wrong.

use std::fmt;

use boscage_notation::Severity;
use serde::Serialize;

use crate::Style;

/// A faulty grammar, a bad option, a limit that was met, or the reason why a sentence has no reading.
#[derive(Clone, PartialEq, Eq, Serialize, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    #[serde(skip)]
    diagnostics: Vec<Diagnostic>,
}

/// The kind of an [`Error`]. It is serialised in lower case with hyphens, such as `unknown-word`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// The grammar cannot be read, or has faults.
    Grammar,
    /// An option or an argument does not fit the grammar or the sentence.
    Usage,
    /// A file of sentences, tagged words or lattices has a fault.
    Input,
    /// The sentence has no reading, since the lexicon lacks one of its words.
    UnknownWord,
    /// The sentence has no reading, though each word has an entry.
    NoReading,
    /// A limit was met. This says nothing about whether the sentence is grammatical.
    Limit,
    /// A cycle in the grammar leaves what was asked for without an answer.
    Cycle,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), diagnostics: Vec::new() }
    }

    pub(crate) fn grammar(diagnostics: Vec<Diagnostic>) -> Self {
        let errors: Vec<_> = diagnostics.iter().filter(|each| each.is_error()).map(Diagnostic::to_string).collect();
        Self { kind: ErrorKind::Grammar, message: errors.join("\n\n"), diagnostics }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// For a faulty grammar, every error and warning, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

/// Shows the message as it is, since this is what `unwrap` and `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.kind, self.message)
    }
}

/// An error or a warning about one place in a grammar. It is displayed with its line, and the place marked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(pub(crate) boscage_notation::Diagnostic);

impl Diagnostic {
    /// Whether it stops the grammar from loading.
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What might put it right.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The file that it is about.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line, from 1, unless it is about the whole file.
    pub fn line(&self) -> Option<usize> {
        Some(self.0.line).filter(|&line| line > 0)
    }

    /// The column, in characters from 1, unless it is about the whole file.
    pub fn column(&self) -> Option<usize> {
        self.line().map(|_| self.0.column)
    }

    /// Draws it for a terminal.
    pub fn draw(&self, style: &Style) -> String {
        self.0.render(style.colour)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.render(false))
    }
}
