//! Readings and explanations, for a terminal.

use std::io::{self, Write};

use boscage::{Explanation, Node, Parse, Reading};

use crate::terminal::{BOLD, Canvas, FAINT, printable};

/// How many readings there are, in words.
pub fn amount(parse: &Parse) -> String {
    let optimal = parse
        .optimal()
        .filter(|&optimal| optimal != parse.count())
        .map(|optimal| format!(", {optimal} optimal"))
        .unwrap_or_default();
    match parse.count() {
        count if count.to_u64() == Some(1) => "1 reading".to_owned(),
        count if count.is_infinite() => format!("infinitely many readings{optimal}"),
        count => format!("{count} readings{optimal}"),
    }
}

impl Canvas {
    /// A reading, under its rank and weight if there is anything to say of them.
    pub fn reading(
        &self,
        parse: &Parse,
        rank: usize,
        reading: &Reading,
        nodes: bool,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if parse.count().to_u64() != Some(1) || reading.cost() != 0.0 || reading.is_ungrammatical() {
            let cost = if reading.cost() == 0.0 {
                String::new()
            } else {
                format!(", cost {}", (reading.cost() * 1e4).round() / 1e4)
            };
            let beaten = if reading.is_optimal() { "" } else { ", not optimal" };
            let starred = if reading.is_ungrammatical() { ", marked ungrammatical" } else { "" };
            writeln!(out, "\n{}", self.paint(FAINT, &format!("reading {rank}{cost}{beaten}{starred}")))?;
        }
        self.drawing(reading, nodes, out)
    }

    /// A tree, its guesses, and the features of its root or of all its `nodes`.
    pub fn drawing(&self, reading: &Reading, nodes: bool, out: &mut impl Write) -> io::Result<()> {
        write!(out, "\n{}", reading.tree().draw(&self.style))?;
        let guesses: Vec<_> = reading
            .nodes()
            .filter(|node| node.is_guessed())
            .map(|node| format!("{} as {}", abridged(node), node.category()))
            .collect();
        if !guesses.is_empty() {
            writeln!(out, "\n{}", self.paint(FAINT, &format!("guessed: {}", guesses.join(", "))))?;
        }
        for node in reading.nodes().take(if nodes { usize::MAX } else { 1 }) {
            let features = node.features();
            if nodes {
                let rule = node.rule().map(|(file, line)| format!("  {file}:{line}")).unwrap_or_default();
                let title = format!("{} {}", node.category(), abridged(node));
                writeln!(out, "\n{}{}", self.paint(BOLD, &title), self.paint(FAINT, &rule))?;
            }
            if features.attributes().next().is_some() || features.members().next().is_some() {
                write!(out, "{}{}", if nodes { "" } else { "\n" }, features.draw(&self.style))?;
            }
        }
        Ok(())
    }

    pub fn explanation(&self, explanation: &Explanation) -> String {
        let mut text = format!("{}\n", printable(explanation.summary()));
        for (number, reason) in (1..).zip(explanation.reasons()) {
            text.push_str(&format!("\n{number}. {}\n", self.paint(BOLD, reason.message())));
            for note in reason.notes() {
                let place =
                    note.place().map(|(file, line)| self.paint(FAINT, &format!("{file}:{line}: "))).unwrap_or_default();
                text.push_str(&format!("   {place}{}\n", printable(note.message())));
            }
        }
        text
    }
}

fn abridged(node: Node<'_>) -> String {
    let words: Vec<_> = node.words().take(9).collect();
    if words.len() < 9 { format!("\"{}\"", words.join(" ")) } else { format!("\"{} …\"", words[..8].join(" ")) }
}
