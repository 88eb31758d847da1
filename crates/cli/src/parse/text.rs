//! A sentence's readings, for people.

use std::io::{self, Write};

use boscage::{Error, Parse, Piece};

use super::selection::Problem;
use super::{Answerer, rounded};
use crate::drawing::amount;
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
                Ok(reading) => self.canvas.reading(&parse, at + 1, &reading, self.nodes, out)?,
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
                    .and_then(|()| self.canvas.drawing(reading, self.nodes, out))?,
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
        let hint = if problem.is_stop() || self.is_split {
            String::new()
        } else {
            self.canvas.paint(FAINT, " (`boscage explain` says more)")
        };
        writeln!(out, "{label}: {}{hint}", printable(&problem.message)).map(|()| Some(problem))
    }

    fn summary(&self, parse: &Parse, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{}", amount(parse))?;
        if self.selection.is_default() && parse.count().to_u64() != Some(1) {
            write!(out, " {}", self.canvas.paint(FAINT, "(--best N shows more than the first)"))?;
        }
        writeln!(out)
    }
}
