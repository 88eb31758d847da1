//! Draws attribute-value matrices in a terminal.

use std::collections::VecDeque;

use boscage_features::View;
use hashbrown::HashMap;

use super::sharing::Sharing;
use super::style::{self, CATEGORY, FORM, LINE, Line, PLAIN, Style, TAG};
use crate::{Value, ValueKind};

/// Each bracket as it is on one line, and then its top, middle and bottom.
const SQUARE: [[&str; 4]; 2] = [["[", "⎡", "⎢", "⎣"], ["]", "⎤", "⎥", "⎦"]];
const CURLY: [[&str; 4]; 2] = [["{", "⎧", "⎪", "⎩"], ["}", "⎫", "⎪", "⎭"]];
const ROUND: [[&str; 4]; 2] = [["(", "⎛", "⎜", "⎝"], [")", "⎞", "⎟", "⎠"]];

/// A matrix is not started with fewer columns than this left. It gets a tag, and is drawn below.
const LEAST_ROOM: usize = 32;

impl Value<'_> {
    /// Draws it for a terminal. A shared value has a tag such as `#1`, and is drawn once.
    pub fn draw(self, style: &Style) -> String {
        let mut painter =
            Painter { style, sharing: Sharing::new(self), tags: HashMap::new(), postponed: VecDeque::new() };
        let width = style.width.min(400);
        let mut text = style::join(&painter.value(self, width.max(LEAST_ROOM)));
        while let Some((tag, value)) = painter.postponed.pop_front() {
            text.push('\n');
            text.push_str(&style::join(&painter.tagged(tag, value, width)));
        }
        text
    }
}

struct Painter<'a> {
    style: &'a Style,
    sharing: Sharing,
    tags: HashMap<usize, usize>,
    postponed: VecDeque<(usize, Value<'a>)>,
}

impl<'a> Painter<'a> {
    /// Recurses only while there is `room`, which each level lessens.
    fn value(&mut self, value: Value<'a>, room: usize) -> Vec<Line> {
        let Some(identity) = value.identity() else {
            return vec![match value.text() {
                Some(text) if value.view() == View::Form => Line::of(&format!("'{text}'"), FORM, self.style),
                Some(text) if value.view() == View::Formula => Line::of(&format!("<{text}>"), FORM, self.style),
                Some(text) if text.is_empty() => Line::of("''", PLAIN, self.style),
                Some(text) => Line::of(&text, PLAIN, self.style),
                None => Line::of("[ ]", LINE, self.style),
            }];
        };
        if let Some(&tag) = self.tags.get(&identity) {
            return vec![self.tag(tag)];
        }
        if room >= LEAST_ROOM && !self.sharing.is_shared(identity) {
            return self.body(value, room);
        }
        let tag = self.tags.len() + 1;
        self.tags.insert(identity, tag);
        if room >= LEAST_ROOM {
            return self.tagged(tag, value, room);
        }
        self.postponed.push_back((tag, value));
        vec![self.tag(tag)]
    }

    fn tag(&self, tag: usize) -> Line {
        Line::of(&format!("#{tag}"), TAG, self.style)
    }

    fn tagged(&mut self, tag: usize, value: Value<'a>, room: usize) -> Vec<Line> {
        let label = self.tag(tag);
        let indent = label.width + 1;
        beside(label, indent, self.body(value, room.saturating_sub(indent)))
    }

    fn body(&mut self, value: Value<'a>, room: usize) -> Vec<Line> {
        let attributes: Vec<_> = value.attributes().collect();
        let indent = attributes.iter().map(|pair| style::width(&pair.0) + 2).max().unwrap_or(0);
        let mut rows = Vec::new();
        for (name, value) in &attributes {
            let lines = self.value(*value, room.saturating_sub(indent + 4));
            rows.extend(beside(Line::of(name, CATEGORY, self.style), indent, lines));
        }
        if value.kind() != ValueKind::Structure {
            let mut members: Vec<_> =
                value.members().flat_map(|member| self.value(member, room.saturating_sub(8))).collect();
            if value.members().all(|member| member.identity().is_none())
                && members.iter().map(|line| line.width + 2).sum::<usize>() < room
            {
                members = members
                    .into_iter()
                    .reduce(|mut all, next| {
                        all.push(", ", LINE, self.style);
                        all.append(&next);
                        all
                    })
                    .into_iter()
                    .collect();
            }
            let members = self.bracket(members, if value.kind() == ValueKind::Set { CURLY } else { ROUND });
            if attributes.is_empty() {
                return members;
            }
            rows.extend(members);
        }
        self.bracket(rows, SQUARE)
    }

    fn bracket(&self, rows: Vec<Line>, [left, right]: [[&str; 4]; 2]) -> Vec<Line> {
        let Some(width) = rows.iter().map(|row| row.width).max() else {
            return vec![Line::of(&format!("{} {}", left[0], right[0]), LINE, self.style)];
        };
        let frame = |(at, row): (usize, &Line)| {
            let part = if rows.len() == 1 { 0 } else { 2 - usize::from(at == 0) + usize::from(at + 1 == rows.len()) };
            let mut line = Line::of(left[part], LINE, self.style);
            line.pad_to(2);
            line.append(row);
            line.pad_to(width + 3);
            line.push(right[part], LINE, self.style);
            line
        };
        rows.iter().enumerate().map(frame).collect()
    }
}

/// Puts `lines` at the column `indent`, with `label` before the first.
fn beside(mut label: Line, indent: usize, lines: Vec<Line>) -> Vec<Line> {
    let shift = |line: &Line| {
        let mut start = std::mem::take(&mut label);
        start.pad_to(indent);
        start.append(line);
        start
    };
    lines.iter().map(shift).collect()
}
