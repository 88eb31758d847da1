//! What the line editor shows at each key.

use std::borrow::Cow;
use std::cell::RefCell;

use boscage::Error;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::live::Live;
use crate::drawing::amount;
use crate::terminal::{BAD, Canvas, FAINT, printable};

const COMMANDS: [&str; 5] = [":explain", ":help", ":next", ":prev", ":quit"];

pub struct Assistant<'a> {
    pub live: &'a RefCell<Live<'a>>,
    pub canvas: Canvas,
}

/// A hint that the arrow key does not insert.
pub struct Status(String);

impl Hint for Status {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

pub fn is_command(line: &str) -> bool {
    line.strip_prefix(':').is_some_and(|name| !name.starts_with(|c: char| !c.is_alphabetic()))
}

impl Assistant<'_> {
    fn status(&self, line: &str) -> Result<String, Error> {
        let live = &mut *self.live.borrow_mut();
        let status = match live.follow(line)? {
            Some(start) => format!("✗ dead at \"{}\"", line[start..].split_whitespace().next().unwrap_or("")),
            None if live.session.is_sentence()? => format!("✓ {}", amount(&live.session.parse()?)),
            None => "…".to_owned(),
        };
        let news = live
            .news
            .as_ref()
            .map_or("", |news| if news.is_ok() { " (reloaded)" } else { " (the edited grammar has errors)" });
        Ok(format!("{status}{news}"))
    }

    /// Where the word before the cursor starts, and what it can become.
    fn words(&self, line: &str) -> Result<(usize, Vec<Pair>), Error> {
        let live = &mut *self.live.borrow_mut();
        let words = live.follow(line).and_then(|_| live.session.next_words())?;
        let pair = |word: String, replacement| Pair { display: printable(&word).into_owned(), replacement };
        if live.session_has_spaces() {
            let start = line.trim_end_matches(|c: char| !c.is_whitespace()).len();
            return Ok((start, words.into_iter().map(|word| pair(word.clone(), word + " ")).collect()));
        }
        // Words that have been begun are offered before any that would start here.
        let begun = |word: &str| {
            word.char_indices().rev().map(|(at, _)| at).find(|&at| line.ends_with(&word[..at])).unwrap_or(0)
        };
        let most = words.iter().map(|word| begun(word)).max().unwrap_or(0);
        Ok((
            line.len() - most,
            words.into_iter().filter(|word| begun(word) == most).map(|word| pair(word.clone(), word)).collect(),
        ))
    }
}

impl Hinter for Assistant<'_> {
    type Hint = Status;

    fn hint(&self, line: &str, _: usize, _: &Context<'_>) -> Option<Status> {
        let status = (!line.trim().is_empty() && !is_command(line))
            .then(|| self.status(line).unwrap_or_else(|_| "(too long to follow; Enter parses it)".to_owned()));
        status.map(|status| Status(format!("   {}", printable(&status))))
    }
}

impl Highlighter for Assistant<'_> {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        match (!is_command(line)).then(|| self.live.borrow_mut().follow(line)) {
            Some(Ok(Some(start))) => {
                format!("{}{}", &line[..start], self.canvas.paint(BAD.underline(), &line[start..])).into()
            }
            _ => line.into(),
        }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.canvas.paint(FAINT, hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Completer for Assistant<'_> {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        if is_command(line) {
            let commands = COMMANDS.iter().filter(|command| command.starts_with(&line[..cursor]));
            return Ok((
                0,
                commands
                    .map(|&command| Pair { display: command.to_owned(), replacement: command.to_owned() })
                    .collect(),
            ));
        }
        // At a limit there is nothing to offer, and the hint says why.
        Ok(self.words(&line[..cursor]).unwrap_or((cursor, Vec::new())))
    }
}

impl Validator for Assistant<'_> {}

impl Helper for Assistant<'_> {}
