//! Trees, matrices and forests as SVG.
//!
//! A picture has no script and no style sheet. Its colour is `currentColor`, so it suits the page that it is put in.

mod forest;
mod matrix;
mod tree;

use std::fmt::{Arguments, Write};

use unicode_width::UnicodeWidthChar;

use crate::{Node, Reading, Value};

/// The size of the type, in the units of the picture.
const SIZE: f64 = 15.0;
const MARGIN: f64 = 8.0;

/// Some elements, within a box whose top left corner is the origin.
#[derive(Default)]
pub(crate) struct Picture {
    width: f64,
    height: f64,
    body: String,
}

impl Node<'_> {
    /// The tree below it, as an SVG document.
    pub fn to_svg(self) -> String {
        self.picture().document()
    }
}

impl Value<'_> {
    /// Its attribute-value matrix, as an SVG document.
    pub fn to_svg(self) -> String {
        self.picture().document()
    }
}

impl Reading {
    /// Its tree beside its features, as an SVG document.
    pub fn to_svg(&self) -> String {
        self.picture().document()
    }

    pub(crate) fn picture(&self) -> Picture {
        let mut picture = self.tree().picture();
        if !self.features().is_blank() {
            picture.place(&self.features().picture(), picture.width + 2.0 * SIZE, 0.0);
        }
        picture
    }
}

impl Picture {
    /// Some pictures, one below another.
    pub(crate) fn column(pictures: impl IntoIterator<Item = Self>, gap: f64) -> Self {
        let mut column = Self::default();
        for (at, picture) in pictures.into_iter().enumerate() {
            column.place(&picture, 0.0, if at == 0 { 0.0 } else { column.height + gap });
        }
        column
    }

    pub(crate) fn document(&self) -> String {
        let (width, height) = ((self.width + 2.0 * MARGIN).ceil(), (self.height + 2.0 * MARGIN).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" \
             font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" font-size=\"{SIZE}\" fill=\"currentColor\">{}</svg>",
            self.body
        )
    }

    fn add(&mut self, element: Arguments<'_>) {
        self.body.write_fmt(element).expect("a string takes whatever is written to it");
    }

    fn place(&mut self, other: &Self, x: f64, y: f64) {
        self.add(format_args!("<g transform=\"translate({x:.1} {y:.1})\">{}</g>", other.body));
        (self.width, self.height) = (self.width.max(x + other.width), self.height.max(y + other.height));
    }

    fn stroke(&mut self, path: Arguments<'_>) {
        self.add(format_args!("<path d=\"{path}\" fill=\"none\" stroke=\"currentColor\" stroke-width=\"0.9\"/>"));
    }

    /// Writes text on a line whose middle is at `y`.
    fn text(&mut self, text: &str, (x, y): (f64, f64), attributes: &str) {
        self.add(format_args!("<text x=\"{x:.1}\" y=\"{:.1}\"{attributes}>{}</text>", y + 0.35 * SIZE, escape(text)));
    }
}

const CENTRED: &str = " text-anchor=\"middle\"";
const WORD: &str = " text-anchor=\"middle\" font-style=\"italic\" class=\"word\"";

/// About how wide text is in Helvetica, erring on the wide side.
fn width(text: &str) -> f64 {
    let of = |c: char| match c {
        'i' | 'j' | 'l' | '\'' | '|' | '‘' | '’' => 0.24,
        'f' | 't' | 'I' | ' ' | '.' | ',' | ':' | ';' | '!' | '/' | '\\' | '[' | ']' => 0.29,
        'r' | '-' | '(' | ')' | '{' | '}' | '"' | '⟨' | '⟩' => 0.38,
        'm' | 'M' | 'W' | '@' | '%' => 0.95,
        'w' | 'C' | 'D' | 'G' | 'H' | 'N' | 'O' | 'Q' | 'R' | 'U' => 0.76,
        _ if c.is_uppercase() || c == '&' => 0.68,
        _ if c.is_ascii() => 0.57,
        _ => [0.0, 0.66, 1.0][c.width().unwrap_or(1).min(2)],
    };
    SIZE * text.chars().map(of).sum::<f64>()
}

/// XML has no way at all to write most control characters.
fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}
