//! A sentence's readings, for people.

use std::io::{self, Write};

use boscage::{Error, Node, Parse, Piece, Reading};

use super::selection::Problem;
use super::{Answerer, rounded};
use crate::terminal::{BAD, BOLD, FAINT, printable};

impl Answerer {
    pub fn text(
        &self,
        number: usize,
        sentence: &str,
        parse: Result<Parse, Error>,
        out: &mut impl Write,
    ) -> io::Result<Option<Problem>> {
        let shown = if sentence.trim().is_empty() { "(no words)" } else { sentence };
        writeln!(out, "{}{}", if number == 1 { "" } else { "\n" }, self.canvas.paint(BOLD, shown))?;
        let parse = match parse {
            Ok(parse) => parse,
            Err(error) => return self.problem(error.into(), out),
        };
        if parse.failure().is_none() {
            self.summary(&parse, out)?;
        }
        match (self.probability && parse.failure().is_none()).then(|| parse.log_probability()) {
            Some(Ok(sum)) => writeln!(out, "total probability {:e} (cost {:.6})", rounded(sum.exp()), 0.0 - sum)?,
            Some(Err(error)) => return self.problem(error.into(), out),
            None => {}
        }
        for (at, reading) in self.selection.readings(&parse).enumerate() {
            match reading {
                Ok(reading) => self.reading(&parse, at + 1, &reading, out)?,
                Err(problem) => {
                    return self.problem(problem, out).and_then(|problem| self.cover(&parse, out).map(|()| problem));
                }
            }
        }
        Ok(None)
    }

    fn cover(&self, parse: &Parse, out: &mut impl Write) -> io::Result<()> {
        for piece in parse.cover() {
            match piece {
                Piece::Fragment(reading) => writeln!(out, "\n{}", self.canvas.paint(FAINT, "fragment"))
                    .and_then(|()| self.drawing(reading, out))?,
                Piece::Skipped(word, _) => {
                    writeln!(out, "\n{} \"{}\"", self.canvas.paint(FAINT, "skipped"), printable(word))?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn problem(&self, problem: Problem, out: &mut impl Write) -> io::Result<Option<Problem>> {
        let label = self.canvas.paint(BAD, if problem.is_stop() { "error" } else { "no reading" });
        writeln!(out, "{label}: {}", printable(&problem.message)).map(|()| Some(problem))
    }

    fn summary(&self, parse: &Parse, out: &mut impl Write) -> io::Result<()> {
        let count = parse.count();
        match count.to_u64() {
            Some(1) => write!(out, "1 reading")?,
            _ if count.is_infinite() => write!(out, "infinitely many readings")?,
            _ => write!(out, "{count} readings")?,
        }
        if let Some(optimal) = parse.optimal().filter(|&optimal| optimal != count) {
            write!(out, ", {optimal} optimal")?;
        }
        if self.selection.is_default() && count.to_u64() != Some(1) {
            write!(out, " {}", self.canvas.paint(FAINT, "(--best N shows more than the first)"))?;
        }
        writeln!(out)
    }

    fn reading(&self, parse: &Parse, rank: usize, reading: &Reading, out: &mut impl Write) -> io::Result<()> {
        if parse.count().to_u64() != Some(1) || reading.cost() != 0.0 || reading.is_ungrammatical() {
            let cost = if reading.cost() == 0.0 {
                String::new()
            } else {
                format!(", cost {}", (reading.cost() * 1e4).round() / 1e4)
            };
            let beaten = if reading.is_optimal() { "" } else { ", not optimal" };
            let starred = if reading.is_ungrammatical() { ", marked ungrammatical" } else { "" };
            writeln!(out, "\n{}", self.canvas.paint(FAINT, &format!("reading {rank}{cost}{beaten}{starred}")))?;
        }
        self.drawing(reading, out)
    }

    fn drawing(&self, reading: &Reading, out: &mut impl Write) -> io::Result<()> {
        let style = &self.canvas.style;
        write!(out, "\n{}", reading.tree().draw(style))?;
        let guesses: Vec<_> = reading
            .nodes()
            .filter(|node| node.is_guessed())
            .map(|node| format!("{} as {}", abridged(node), node.category()))
            .collect();
        if !guesses.is_empty() {
            writeln!(out, "\n{}", self.canvas.paint(FAINT, &format!("guessed: {}", guesses.join(", "))))?;
        }
        for node in reading.nodes().take(if self.nodes { usize::MAX } else { 1 }) {
            let features = node.features();
            if self.nodes {
                let rule = node.rule().map(|(file, line)| format!("  {file}:{line}")).unwrap_or_default();
                let title = format!("{} {}", node.category(), abridged(node));
                writeln!(out, "\n{}{}", self.canvas.paint(BOLD, &title), self.canvas.paint(FAINT, &rule))?;
            }
            if features.attributes().next().is_some() || features.members().next().is_some() {
                write!(out, "{}{}", if self.nodes { "" } else { "\n" }, features.draw(style))?;
            }
        }
        Ok(())
    }
}

fn abridged(node: Node<'_>) -> String {
    let words: Vec<_> = node.words().take(9).collect();
    if words.len() < 9 { format!("\"{}\"", words.join(" ")) } else { format!("\"{} …\"", words[..8].join(" ")) }
}
