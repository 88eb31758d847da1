//! The command, as scripts and people use it.

mod docs;
mod parse;
mod support;
