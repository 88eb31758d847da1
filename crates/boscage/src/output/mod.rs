//! The output formats.

mod json;
mod matrix;
mod sharing;
mod style;
mod tree;

pub use style::Style;
