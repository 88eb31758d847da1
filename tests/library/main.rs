//! The library, end to end.

mod context_free;
mod faults;
mod lfg;
mod limits;
mod nltk;
mod output;
mod packing;
mod support;
mod words;
