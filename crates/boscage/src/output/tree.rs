//! Draws trees in a terminal.

use super::layout::{Label, centres};
use super::style::{self, CATEGORY, LINE, Line, Style, WORD};
use crate::Node;

/// A tree that is deeper than this is written in brackets, since any drawing grows with the square of its depth.
const MOST_DEPTH: usize = 100;
/// The least space between two labels.
const GAP: usize = 2;

impl Node<'_> {
    /// Draws the tree below it for a terminal: from the top down if that fits the width, and otherwise as an outline.
    pub fn draw(self, style: &Style) -> String {
        let labels = self.labels();
        style::join(&if labels.iter().any(|label| label.depth > MOST_DEPTH) {
            vec![Line::of(&self.bracketed(), style::PLAIN, style)]
        } else {
            top_down(&labels, style).unwrap_or_else(|| outline(&labels, style))
        })
    }
}

impl Label<'_> {
    fn paint(&self, line: &mut Line, style: &Style) {
        line.push(&self.text, if self.node.is_none() { WORD } else { CATEGORY }, style);
    }

    /// The columns that it takes before its centre, and from its centre on.
    fn halves(&self) -> (usize, usize) {
        let width = style::width(&self.text).max(1);
        ((width - 1) / 2, width - (width - 1) / 2)
    }
}

fn top_down(labels: &[Label<'_>], style: &Style) -> Option<Vec<Line>> {
    let (centres, _) = Some(centres(labels, GAP, |label| label.halves())).filter(|(_, width)| *width <= style.width)?;
    let bottom = 2 * labels.iter().map(|label| label.depth).max()?;
    let mut lines = vec![Line::default(); bottom + 1];
    for (label, &centre) in labels.iter().zip(&centres) {
        let row = if label.node.is_none() { bottom } else { 2 * label.depth };
        for line in &mut lines[2 * label.depth..row] {
            line.pad_to(centre);
            line.push("│", LINE, style);
        }
        lines[row].pad_to(centre - label.halves().0);
        label.paint(&mut lines[row], style);
        let columns: Vec<_> = label.daughters.iter().map(|&daughter| centres[daughter]).collect();
        if let (Some(&first), Some(&last)) = (columns.first(), columns.last()) {
            let glyph = |column| match (column == centre, columns.binary_search(&column).is_ok()) {
                _ if first == last => '│',
                _ if column == first => '┌',
                _ if column == last => '┐',
                (true, true) => '┼',
                (true, false) => '┴',
                (false, true) => '┬',
                (false, false) => '─',
            };
            lines[row + 1].pad_to(first);
            lines[row + 1].push(&(first..=last).map(glyph).collect::<String>(), LINE, style);
        }
    }
    Some(lines)
}

/// One line for each branch. An only daughter stays on her mother's line.
fn outline(labels: &[Label<'_>], style: &Style) -> Vec<Line> {
    let (mut lines, mut stack) = (Vec::new(), vec![(0, String::new(), ["", ""])]);
    while let Some((mut at, indent, [branch, below])) = stack.pop() {
        let mut line = Line::of(&format!("{indent}{branch}"), LINE, style);
        labels[at].paint(&mut line, style);
        while let [only] = labels[at].daughters[..] {
            at = only;
            line.push(if labels[at].node.is_none() { " " } else { " ─ " }, LINE, style);
            labels[at].paint(&mut line, style);
        }
        lines.push(line);
        for (place, &daughter) in labels[at].daughters.iter().rev().enumerate() {
            stack.push((
                daughter,
                format!("{indent}{below}"),
                if place == 0 { ["└─ ", "   "] } else { ["├─ ", "│  "] },
            ));
        }
    }
    lines
}
