//! Runs a job on each line, on one thread or several, and writes the results in order.

use std::io::{self, BufWriter, Write};
use std::sync::mpsc::{self, Receiver, SyncSender, TryRecvError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use boscage::{Error, Input};

use crate::progress::Progress;
use crate::source::Sentences;
use crate::terminal;

/// Output is written at least this often, and whenever input runs dry.
const PROMPT: Duration = Duration::from_millis(50);
/// A thread takes at most this many lines at a time.
const BATCH: usize = 128;
/// A thread passes on its output in pieces of about this many bytes, and waits once a few are unread.
const PIECE: usize = 1 << 16;

/// A sentence, or the fault in its place.
pub type Line = Result<Input, Error>;

fn length(line: &Line) -> usize {
    line.as_ref().map_or(0, |input| input.text().len())
}

/// What is done with each line.
pub trait Job: Send + 'static {
    /// Writes the answer to the line numbered `number`, from 1.
    fn answer(&mut self, number: usize, input: &Line, out: &mut impl Write) -> io::Result<Verdict>;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    #[default]
    Parsed,
    /// It had no reading, or an error.
    Failed,
    /// It could not be read.
    Unreadable,
}

/// How some lines went.
#[derive(Debug, Default)]
pub struct Verdict {
    pub outcome: Outcome,
    /// What to say on standard error.
    pub messages: Vec<String>,
}

/// Answers every line, with a thread for each of `jobs`. Gives the worst outcome.
pub fn run<J: Job>(lines: Sentences, mut jobs: Vec<J>, progress: Progress) -> io::Result<Outcome> {
    let mut output =
        Output { out: BufWriter::with_capacity(PIECE, progress), flushed: Instant::now(), outcome: Outcome::Parsed };
    match &mut jobs[..] {
        [job] => alone(lines, job, &mut output)?,
        _ => together(lines, std::mem::take(&mut jobs), &mut output)?,
    }
    // The process is about to end, which frees the parsers' tables faster than dropping them would.
    std::mem::forget(jobs);
    output.out.flush().map(|()| output.outcome)
}

struct Output {
    out: BufWriter<Progress>,
    flushed: Instant,
    outcome: Outcome,
}

impl Output {
    fn note(&mut self, verdict: Verdict, lines: usize, bytes: usize) -> io::Result<()> {
        self.outcome = self.outcome.max(verdict.outcome);
        self.out.get_mut().advance(lines, bytes);
        if !verdict.messages.is_empty() || self.flushed.elapsed() > PROMPT {
            self.flush()?;
        }
        verdict.messages.iter().for_each(|message| self.out.get_ref().suspend(|| terminal::say(message)));
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.flushed = Instant::now();
        self.out.flush()
    }

    /// The next message, with the output flushed before any wait for it.
    fn receive<T>(&mut self, receiver: &Receiver<T>) -> io::Result<Option<T>> {
        match receiver.try_recv() {
            Err(TryRecvError::Empty) => self.flush().map(|()| receiver.recv().ok()),
            other => Ok(other.ok()),
        }
    }
}

fn alone(mut lines: Sentences, job: &mut impl Job, output: &mut Output) -> io::Result<()> {
    for number in 1.. {
        if !lines.is_ready() {
            output.flush()?;
        }
        let Some(line) = lines.next() else { break };
        let verdict = job.answer(number, &line, &mut output.out)?;
        output.note(verdict, 1, length(&line))?;
    }
    Ok(())
}

/// Some lines, the number of the first, and where their output goes.
struct Batch(Vec<Line>, usize, SyncSender<Piece>);

enum Piece {
    Bytes(Vec<u8>),
    /// The end of a batch, with how many lines and bytes it had.
    Done(io::Result<Verdict>, usize, usize),
}

/// The queues are bounded, so memory stays flat. The threads are not joined: the reader may be waiting for input that
/// never comes, and each ends when its channel closes.
fn together<J: Job>(lines: Sentences, jobs: Vec<J>, output: &mut Output) -> io::Result<()> {
    let (order, ordered) = mpsc::sync_channel(16 * jobs.len());
    let (hand_out, handed) = mpsc::channel();
    let handed = Arc::new(Mutex::new(handed));
    for mut job in jobs {
        let handed = Arc::clone(&handed);
        std::thread::Builder::new().spawn(move || {
            let take = || handed.lock().ok()?.recv().ok();
            std::iter::from_fn(take).for_each(|batch| work(batch, &mut job));
            std::mem::forget(job);
        })?;
    }
    std::thread::Builder::new().spawn(move || read(lines, &hand_out, &order))?;
    while let Some(pieces) = output.receive(&ordered)? {
        loop {
            match output.receive(&pieces)?.ok_or_else(|| io::Error::other("a thread stopped"))? {
                Piece::Bytes(bytes) => output.out.write_all(&bytes)?,
                Piece::Done(verdict, lines, bytes) => break output.note(verdict?, lines, bytes)?,
            }
        }
    }
    Ok(())
}

fn read(mut lines: Sentences, hand_out: &mpsc::Sender<Batch>, order: &SyncSender<Receiver<Piece>>) -> Option<()> {
    let (mut batch, mut number) = (Vec::new(), 1);
    while let Some(line) = lines.next() {
        batch.push(line);
        // Batches start small, so that a few slow sentences are spread over the threads too.
        if batch.len() >= BATCH.min(number / 8) || !lines.is_ready() {
            let ((sender, receiver), size) = (mpsc::sync_channel(4), batch.len());
            order.send(receiver).ok()?;
            hand_out.send(Batch(std::mem::take(&mut batch), number, sender)).ok()?;
            number += size;
        }
    }
    Some(())
}

fn work(Batch(lines, first, sender): Batch, job: &mut impl Job) {
    let mut out = BufWriter::with_capacity(PIECE, Channel(&sender));
    let verdict = lines.iter().zip(first..).try_fold(Verdict::default(), |mut all, (line, number)| {
        let verdict = job.answer(number, line, &mut out)?;
        all.outcome = all.outcome.max(verdict.outcome);
        all.messages.extend(verdict.messages);
        Ok(all)
    });
    let verdict = out.flush().and(verdict);
    // If nobody is listening, the run has already ended with an error of its own.
    let _ = sender.send(Piece::Done(verdict, lines.len(), lines.iter().map(length).sum()));
}

struct Channel<'a>(&'a SyncSender<Piece>);

impl Write for Channel<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(Piece::Bytes(bytes.to_vec())).map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
