//! A naive parser, written from the definition of the notations. It shares no code with Boscage.
//!
//! It packs nothing and cuts nothing: each derivation has a whole feature graph of its own, and constraints are checked
//! only on the finished analysis. A notation is added by lowering it to [`Grammar`], a kind of annotation in
//! `description` and `derivation`, and a kind of input in `skeleton`.

mod derivation;
mod description;
mod enumerate;
mod finish;
mod grammar;
mod graph;
mod sample;
mod skeleton;

pub use description::{Anchor, Atom, Description, Form, Path, Term, choices};
pub use enumerate::{Answer, Readings, parse};
pub use finish::{Reading, Rejection};
pub use grammar::{Grammar, Order, Part, Rule, Symbol};
pub use sample::sample;

/// A category, word, attribute or mark. The generators draw them from fixed lists.
pub type Name = &'static str;
