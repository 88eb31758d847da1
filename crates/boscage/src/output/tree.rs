//! Draws trees in a terminal.

use super::style::{self, CATEGORY, LINE, Line, Style, WORD};
use crate::Node;
use crate::tree::Visit;

/// A tree that is deeper than this is written in brackets, since any drawing grows with the square of its depth.
const MOST_DEPTH: usize = 100;
/// The least space between two labels.
const GAP: usize = 2;

/// A node or a word, in preorder.
struct Label<'a> {
    text: &'a str,
    is_word: bool,
    depth: usize,
    daughters: Vec<usize>,
}

impl Node<'_> {
    /// Draws the tree below it for a terminal: from the top down if that fits the width, and otherwise as an outline.
    pub fn draw(self, style: &Style) -> String {
        let (mut labels, mut open) = (Vec::<Label<'_>>::new(), Vec::<usize>::new());
        let walked = self.walk(|visit| {
            let (text, is_word) = match visit {
                Visit::Enter(node) => (node.category(), false),
                Visit::Word(word) => (word, true),
                Visit::Leave => return open.pop().map(drop).ok_or(()),
            };
            let at = labels.len();
            open.last().into_iter().for_each(|&mother| labels[mother].daughters.push(at));
            labels.push(Label { text, is_word, depth: open.len(), daughters: Vec::new() });
            open.extend((!is_word).then_some(at));
            if open.len() > MOST_DEPTH { Err(()) } else { Ok(()) }
        });
        style::join(&match walked {
            Ok(()) => top_down(&labels, style).unwrap_or_else(|| outline(&labels, style)),
            Err(()) => vec![Line::of(&self.bracketed(), style::PLAIN, style)],
        })
    }
}

impl Label<'_> {
    fn paint(&self, line: &mut Line, style: &Style) {
        line.push(self.text, if self.is_word { WORD } else { CATEGORY }, style);
    }

    /// The columns that it takes before its centre, and from its centre on.
    fn halves(&self) -> (usize, usize) {
        let width = style::width(self.text).max(1);
        ((width - 1) / 2, width - (width - 1) / 2)
    }
}

/// The column of each label's centre, and the width of the whole. Each subtree has a band of columns to itself.
fn centres(labels: &[Label<'_>]) -> (Vec<usize>, usize) {
    // For each label, within its band: the band's width, its centre, and where the bands of its daughters start.
    let mut bands = vec![(0, 0, 0); labels.len()];
    for (at, label) in labels.iter().enumerate().rev() {
        let (mut width, mut ends) = (0, None);
        for &daughter in &label.daughters {
            let centre = width + bands[daughter].1;
            ends = Some((ends.map_or(centre, |(first, _)| first), centre));
            width += bands[daughter].0 + GAP;
        }
        let (centre, (before, after)) = (ends.map_or(0, |(first, last)| (first + last) / 2), label.halves());
        let shift = before.saturating_sub(centre);
        bands[at] = (shift + width.saturating_sub(GAP).max(centre + after), shift + centre, shift);
    }
    let mut starts = vec![0; labels.len()];
    for (at, label) in labels.iter().enumerate() {
        let mut start = starts[at] + bands[at].2;
        for &daughter in &label.daughters {
            starts[daughter] = start;
            start += bands[daughter].0 + GAP;
        }
    }
    (starts.iter().zip(&bands).map(|(start, band)| start + band.1).collect(), bands[0].0)
}

fn top_down(labels: &[Label<'_>], style: &Style) -> Option<Vec<Line>> {
    let (centres, _) = Some(centres(labels)).filter(|(_, width)| *width <= style.width)?;
    let bottom = 2 * labels.iter().map(|label| label.depth).max()?;
    let mut lines = vec![Line::default(); bottom + 1];
    for (label, &centre) in labels.iter().zip(&centres) {
        let row = if label.is_word { bottom } else { 2 * label.depth };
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
            line.push(if labels[at].is_word { " " } else { " ─ " }, LINE, style);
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
