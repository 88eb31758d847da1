//! A sentence's readings, for people.

use std::io::{self, Write};

use boscage::{Error, Parse, Reading};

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
                Err(problem) => return self.problem(problem, out),
            }
        }
        Ok(None)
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
        let unknown: Vec<_> = parse.unknown_words().map(|word| format!("\"{}\"", printable(word))).collect();
        if unknown.is_empty() { writeln!(out) } else { writeln!(out, "\nnot in the lexicon: {}", unknown.join(", ")) }
    }

    fn reading(&self, parse: &Parse, rank: usize, reading: &Reading, out: &mut impl Write) -> io::Result<()> {
        let style = &self.canvas.style;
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
        write!(out, "\n{}", reading.tree().draw(style))?;
        let words: Vec<_> = parse.tokens().collect();
        for node in reading.nodes().take(if self.nodes { usize::MAX } else { 1 }) {
            let features = node.features();
            if self.nodes {
                let rule = node.rule().map(|(file, line)| format!("  {file}:{line}")).unwrap_or_default();
                let title = format!("{} {}", node.category(), abridged(&words[node.span()]));
                writeln!(out, "\n{}{}", self.canvas.paint(BOLD, &title), self.canvas.paint(FAINT, &rule))?;
            }
            if features.attributes().next().is_some() || features.members().next().is_some() {
                write!(out, "{}{}", if self.nodes { "" } else { "\n" }, features.draw(style))?;
            }
        }
        Ok(())
    }
}

fn abridged(words: &[&str]) -> String {
    match words.len() {
        0..=10 => format!("\"{}\"", words.join(" ")),
        length => format!("\"{} … {}\"", words[..4].join(" "), words[length - 4..].join(" ")),
    }
}
