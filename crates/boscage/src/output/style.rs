//! Colour and width in a terminal.

use std::borrow::Cow;

use anstyle::AnsiColor;
use unicode_width::UnicodeWidthStr;

/// How things are drawn for a terminal.
#[derive(Clone, Debug)]
pub struct Style {
    pub(crate) colour: bool,
    pub(crate) width: usize,
}

impl Default for Style {
    fn default() -> Self {
        Self { colour: false, width: 100 }
    }
}

impl Style {
    /// No colour, and 100 columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to use ANSI colours.
    #[must_use]
    pub fn color(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// How many columns there are. What is wider is drawn in a narrower form, if it has one.
    #[must_use]
    pub fn width(self, width: usize) -> Self {
        Self { width, ..self }
    }
}

pub(super) const CATEGORY: anstyle::Style = AnsiColor::Cyan.on_default();
pub(super) const WORD: anstyle::Style = anstyle::Style::new().bold();
pub(super) const LINE: anstyle::Style = anstyle::Style::new().dimmed();
pub(super) const FORM: anstyle::Style = AnsiColor::Green.on_default();
pub(super) const TAG: anstyle::Style = AnsiColor::Yellow.on_default();
pub(super) const PLAIN: anstyle::Style = anstyle::Style::new();

/// One line of a drawing, which knows its width whatever colours it holds.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub text: String,
    pub width: usize,
}

impl Line {
    pub fn of(text: &str, paint: anstyle::Style, style: &Style) -> Self {
        let mut line = Self::default();
        line.push(text, paint, style);
        line
    }

    pub fn push(&mut self, text: &str, paint: anstyle::Style, style: &Style) {
        let text = printable(text);
        self.width += text.width();
        if style.colour {
            self.text.push_str(&format!("{paint}{text}{paint:#}"));
        } else {
            self.text.push_str(&text);
        }
    }

    pub fn append(&mut self, other: &Self) {
        self.text.push_str(&other.text);
        self.width += other.width;
    }

    pub fn pad_to(&mut self, width: usize) {
        self.text.extend(std::iter::repeat_n(' ', width.saturating_sub(self.width)));
        self.width = self.width.max(width);
    }
}

pub(super) fn join(lines: &[Line]) -> String {
    lines.iter().flat_map(|line| [line.text.trim_end(), "\n"]).collect()
}

pub(super) fn width(text: &str) -> usize {
    printable(text).width()
}

/// Control characters are spelt out, so that no word can drive the terminal.
fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() }).collect()
}
