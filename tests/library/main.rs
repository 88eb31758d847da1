//! The library, end to end.

mod context_free;
mod coordination;
mod faults;
mod gra;
mod inputs;
mod lexicons;
mod lfg;
mod limits;
mod nltk;
mod output;
mod packing;
mod questions;
mod ranking;
mod semantics;
mod support;
mod uncertainty;
mod words;
