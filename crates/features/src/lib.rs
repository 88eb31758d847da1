//! Feature structures, unification and compiled rule functions. Internal to `boscage`: nothing here is stable.
//!
//! This crate knows no grammar. Its words:
//!
//! - A **value** is an immutable, interned graph with one or more roots, and the claims that travel with it.
//! - A **function** maps the value of a rule so far, and that of its next daughter, to new values. Each way through
//!   its disjunctions is a **choice**.
//! - A **claim** is a constraint that only the finished analysis can settle, such as `=c` or completeness.
//! - A **task** is a defining equation that has to wait, such as an uncertainty.
//! - A **site** is a place in the grammar where values are packed. A **slot** is one path at one site. A slot is
//!   **live** once some test has needed it.
//! - The **cut** replaces what is not live with an opaque **mark**. A **miss** is a function looking inside a mark. It
//!   makes the mark's slot live, and the caller must redo its work.

mod along;
mod budget;
mod cell;
mod claim;
mod cut;
mod difference;
mod distribute;
mod function;
mod heap;
mod ids;
mod live;
mod logic;
mod machine;
mod names;
mod pseudo;
mod relax;
mod replay;
mod routes;
mod run;
mod search;
mod settle;
mod signature;
mod store;
mod structure;
mod summary;
mod task;
mod unify;
mod vocabulary;
mod words;
mod write;

pub use budget::{Budget, Exhausted};
pub use cell::Cell;
pub use claim::{Along, Claim, Place, Test};
pub use function::{Block, Cost, Function, Op, Operand, Register, Shape, Weight};
pub use live::Site;
pub use logic::{Binder, Connective, Operator, Piece};
pub use machine::{Call, Keep, Machine, Outcome, PICKED};
pub use names::{Names, Sequences};
pub use pseudo::{Callback, Datum, Equation, Expression, Path};
pub use relax::Waiver;
pub use replay::{Application, Breach, Mention, Replay, Side};
pub use search::{Label, Routes, Search, Step};
pub use signature::Signature;
pub use store::Value;
pub use structure::{Flaw, Structure, View};
pub use task::Job;
pub use vocabulary::{Atom, Attribute, Constant, Traits, Vocabulary};
pub use words::Words;
