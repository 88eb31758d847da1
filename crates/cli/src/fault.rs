//! What ends a run early.

use std::io;

use crate::terminal;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Boscage(#[from] boscage::Error),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("{0}")]
    Other(String),
}

impl Fault {
    pub fn file(path: &std::path::Path, error: &io::Error) -> Self {
        Self::Other(format!("`{}`: {error}", path.display()))
    }

    /// Says what went wrong, and gives the exit status. A closed pipe means that the reader has seen enough.
    pub fn report(&self) -> u8 {
        match self {
            Self::Io(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
            Self::Boscage(error) if !error.diagnostics().is_empty() => terminal::diagnostics(error.diagnostics()),
            _ => terminal::error(self),
        }
        2
    }
}
