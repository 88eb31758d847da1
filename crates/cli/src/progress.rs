//! The progress bar of a long run.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run that is shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(700);

/// Standard output, with a bar on standard error while that is a terminal.
pub struct Progress {
    bar: Option<ProgressBar>,
    started: Instant,
    sentences: u64,
    shares_terminal: bool,
}

impl Progress {
    /// For the given sentences, or if there are none, for standard input.
    pub fn new(sentences: &[String]) -> Self {
        let given = sentences.iter().map(|sentence| sentence.len() as u64 + 1).sum::<u64>();
        let mut progress = Self::of_length(if sentences.is_empty() { input_length() } else { Some(given) });
        progress.bar.take_if(|_| sentences.is_empty() && io::stdin().is_terminal());
        progress
    }

    /// For input of so many bytes, if that is known.
    pub fn of_length(length: Option<u64>) -> Self {
        let bar = io::stderr().is_terminal().then(|| {
            let template =
                if length.is_some() { "{wide_bar} {msg}, {eta} left" } else { "{spinner} {msg} in {elapsed}" };
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden()).with_style(style)
        });
        Self { bar, started: Instant::now(), sentences: 0, shares_terminal: io::stdout().is_terminal() }
    }

    /// Records that some sentences, of `bytes` in all, are done.
    pub fn advance(&mut self, sentences: usize, bytes: usize) {
        let Some(bar) = &self.bar else { return };
        self.sentences += sentences as u64;
        bar.set_message(format!("{} sentences", self.sentences));
        bar.inc((bytes + sentences) as u64);
        if bar.is_hidden() && self.started.elapsed() > PATIENCE {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }

    /// Does something that writes on the terminal, with the bar out of the way.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Write for Progress {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let write = || io::stdout().write_all(bytes).map(|()| bytes.len());
        if self.shares_terminal { self.suspend(write) } else { write() }
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// The size of standard input, if it is a file.
fn input_length() -> Option<u64> {
    let metadata = same_file::Handle::stdin().ok()?.as_file().metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}
