//! Parses many sentences on threads, while the caller's thread watches for Ctrl-C.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

use crate::fault::{Fault, caught, lock};
use crate::parse::Parse;
use crate::parser::{Pool, Sentence};

/// How long a signal may go unnoticed.
const WATCH: Duration = Duration::from_millis(50);

struct Queue {
    sentences: Vec<Sentence>,
    next: AtomicUsize,
}

/// The outcome for each sentence, in order. No jobs means one for each core.
///
/// After a signal the threads are not waited for: each ends by itself once it has finished the sentence that it has.
pub fn parse(
    py: Python<'_>,
    pool: &Arc<Pool>,
    sentences: Vec<Sentence>,
    jobs: usize,
) -> PyResult<Vec<Result<Parse, Fault>>> {
    let (total, queue) = (sentences.len(), Arc::new(Queue { sentences, next: AtomicUsize::new(0) }));
    let jobs = if jobs == 0 { thread::available_parallelism().map_or(1, usize::from) } else { jobs };
    let (sender, receiver) = mpsc::channel();
    let receiver = Mutex::new(receiver);
    let started = (0..jobs.min(total)).try_for_each(|_| {
        let (pool, queue, sender) = (Arc::clone(pool), Arc::clone(&queue), sender.clone());
        thread::Builder::new().spawn(move || drop(sender.send(queue.work(&pool)))).map(drop)
    });
    drop(sender);
    let mut outcomes = Vec::with_capacity(total);
    let waited = started.map_err(PyErr::from).and_then(|()| {
        loop {
            match py.detach(|| lock(&receiver).recv_timeout(WATCH)) {
                Ok(share) => outcomes.extend(share),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    });
    queue.next.store(total, Ordering::Relaxed);
    waited?;
    outcomes.sort_unstable_by_key(|outcome| outcome.0);
    Ok(outcomes.into_iter().map(|outcome| outcome.1).collect())
}

impl Queue {
    /// Takes sentences until there are none, and gives each one's place and outcome.
    fn work(&self, pool: &Pool) -> Vec<(usize, Result<Parse, Fault>)> {
        let places = std::iter::repeat_with(|| self.next.fetch_add(1, Ordering::Relaxed));
        places.map_while(|at| self.sentences.get(at).map(|sentence| (at, caught(|| pool.parse(sentence))))).collect()
    }
}
