//! `boscage shell`.

mod editor;
mod live;
mod restore;

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use boscage::Parse;
use editor::Assistant;
use live::Live;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::drawing::amount;
use crate::fault::Fault;
use crate::setup::{Settings, Source};
use crate::terminal::{self, BAD, Canvas, FAINT, printable};

const HELP: &str = "Type a sentence. Tab lists the words that can come next.
  Enter or :next   the next reading
  :prev            the reading before
  :explain [TEXT]  why the last sentence, or this one, has no reading or several
  :help            this list
  :quit or Ctrl-D  leave";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Where the history is kept [default: .boscage_history in your home folder]
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

struct Shell<'a> {
    live: &'a RefCell<Live<'a>>,
    canvas: Canvas,
    /// The last sentence, and the rank from 0 of the reading that is shown.
    last: Option<(Parse, usize)>,
}

pub fn run(arguments: &Arguments) -> Result<u8, Fault> {
    let live = &RefCell::new(Live::new(&arguments.source, &arguments.settings)?);
    let mut shell = Shell { live, canvas: Canvas::stdout(), last: None };
    restore::on_signals()?;
    let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000).map_err(fault)?.build();
    let mut editor = Editor::<Assistant<'_>, FileHistory>::with_config(config).map_err(fault)?;
    editor.set_helper(Some(Assistant { live, canvas: shell.canvas.clone() }));
    let usual = || std::env::home_dir().filter(|_| io::stdin().is_terminal()).map(|home| home.join(".boscage_history"));
    let mut history = arguments.history.clone().or_else(usual);
    keep_history(&mut history, |path| if path.exists() { editor.load_history(path) } else { Ok(()) });
    writeln!(
        io::stdout(),
        "{}",
        shell.canvas.paint(FAINT, "Type a sentence. Tab completes, and :help lists the commands.")
    )?;
    loop {
        let line = match editor.readline("> ") {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(error) => return Err(fault(error)),
        };
        keep_history(&mut history, |path| editor.add_history_entry(&line).and_then(|_| editor.append_history(path)));
        editor.add_history_entry(&line).map_err(fault)?;
        live.borrow_mut().reload_and_tell();
        match shell.answer(line.trim(), &mut io::stdout()) {
            Ok(true) => {}
            Ok(false) => return Ok(0),
            Err(Fault::Boscage(error)) => terminal::error(error),
            Err(fault) => return Err(fault),
        }
    }
}

fn fault(error: ReadlineError) -> Fault {
    Fault::Other(format!("the terminal cannot be used: {error}"))
}

/// The shell goes on without a history file that cannot be used.
fn keep_history(history: &mut Option<PathBuf>, job: impl FnOnce(&PathBuf) -> Result<(), ReadlineError>) {
    if let Some((Err(error), path)) = history.as_ref().map(|path| (job(path), path.clone())) {
        terminal::say(format_args!("warning: the history is not kept in `{}`: {error}", path.display()));
        *history = None;
    }
}

impl Shell<'_> {
    /// Gives whether to go on.
    fn answer(&mut self, line: &str, out: &mut impl Write) -> Result<bool, Fault> {
        match line.split_once(char::is_whitespace).unwrap_or((line, "")) {
            (":quit" | ":q", _) => return Ok(false),
            (":help" | ":h", _) => writeln!(out, "{HELP}")?,
            ("" | ":next" | ":n", _) => self.step(1, out)?,
            (":prev" | ":p", _) => self.step(-1, out)?,
            (":explain" | ":e", text) => {
                match Some(text).filter(|text| !text.is_empty()).or(self.last.as_ref().map(|last| last.0.sentence())) {
                    Some(text) => self.explain(text, out)?,
                    None => writeln!(out, "there is no sentence to explain yet")?,
                }
            }
            (command, _) if editor::is_command(command) => {
                writeln!(out, "there is no command {}; :help lists them", printable(command))?
            }
            _ => {
                let parse = self.live.borrow_mut().parser.parse(line)?;
                self.last = Some((parse.clone(), 0));
                match parse.failure() {
                    Some(failure) => {
                        writeln!(out, "{}: {}", self.canvas.paint(BAD, "no reading"), printable(&failure.to_string()))?
                    }
                    None => writeln!(out, "{}", amount(&parse))?,
                }
                if parse.count().is_zero() { self.explain(line, out) } else { self.step(0, out) }?;
            }
        }
        Ok(true)
    }

    fn explain(&self, text: &str, out: &mut impl Write) -> Result<(), Fault> {
        let explanation = crate::explain::explain(&mut self.live.borrow_mut().parser, text, false)?;
        Ok(write!(out, "{}", self.canvas.explanation(&explanation))?)
    }

    fn step(&mut self, by: isize, out: &mut impl Write) -> Result<(), Fault> {
        let Some((parse, rank)) = &mut self.last else { return Ok(()) };
        let Some(reading) = rank.checked_add_signed(by).and_then(|rank| parse.readings().nth(rank)).transpose()? else {
            return Ok(writeln!(out, "there is no {} reading", if by < 0 { "earlier" } else { "further" })?);
        };
        *rank = rank.saturating_add_signed(by);
        self.canvas.reading(parse, *rank + 1, &reading, false, out)?;
        if parse.count().to_u64().is_none_or(|count| count > *rank as u64 + 1) {
            writeln!(out, "\n{}", self.canvas.paint(FAINT, "Enter shows the next reading"))?;
        }
        Ok(())
    }
}
