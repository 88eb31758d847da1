//! The output formats.

mod forest;
mod json;
mod matrix;
mod sharing;
mod style;
mod tree;

pub use forest::Forest;
pub use style::Style;
