//! `--ask`: narrows a sentence's readings by questions.

use boscage::{Error, Parse};

use crate::source::Sentences;
use crate::terminal::{self, BOLD, FAINT, printable};

/// Asks until one reading is left, nothing tells the rest apart, or the answers end.
pub fn narrow(mut parse: Parse, answers: &mut Sentences) -> Result<Parse, Error> {
    let mut skipped = Vec::new();
    loop {
        let questions = parse.questions()?;
        let Some((question, text)) =
            questions.iter().map(|question| (question, question.to_string())).find(|(_, text)| !skipped.contains(text))
        else {
            return Ok(parse);
        };
        let yes = loop {
            terminal::prompt(format_args!(
                "{FAINT}{} readings.{FAINT:#} {BOLD}{}{BOLD:#} [y/n/s/q] ",
                parse.count(),
                printable(&text)
            ));
            match answers.next().transpose()?.map(|answer| answer.text().trim().to_lowercase()).as_deref() {
                Some("y" | "yes") => break Some(true),
                Some("n" | "no") => break Some(false),
                Some("s" | "skip") => break None,
                Some("q" | "quit") | None => return Ok(parse),
                Some(_) => terminal::say(
                    "answer y for yes, n for no, s to skip this question, or q to keep the readings that are left",
                ),
            }
        };
        match yes {
            Some(yes) => parse = question.answer(yes)?,
            None => skipped.push(text),
        }
    }
}
