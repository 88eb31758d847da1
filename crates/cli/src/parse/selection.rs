//! Which readings are written out.

use boscage::{Error, ErrorKind, Parse, Reading};

use crate::pipeline::Outcome;

/// `--all` refuses more readings than this, since it would seem never to end.
const MOST_FOR_ALL: u64 = 10_000_000;

#[derive(Clone, Copy, clap::Args)]

pub struct Selection {
    /// Write out the N best readings [default: 1]
    #[arg(long, value_name = "N", group = "which")]
    best: Option<usize>,
    /// Write out the N worst readings
    #[arg(long, value_name = "N", group = "which")]
    worst: Option<usize>,
    /// Write out every reading
    #[arg(long, group = "which")]
    all: bool,
    /// Write out N readings drawn at random, each as likely as its weights make it
    #[arg(long, value_name = "N", group = "which")]
    sample: Option<usize>,
    /// The seed for --sample
    #[arg(long, value_name = "N", default_value_t = 0, requires = "sample")]
    seed: u64,
}

/// Why a sentence has no readings, or why they were not all written out.
#[derive(serde::Serialize)]
pub struct Problem {
    kind: ErrorKind,
    pub message: String,
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self { kind: error.kind(), message: error.to_string() }
    }
}

impl Problem {
    pub fn outcome(&self) -> Outcome {
        if self.kind == ErrorKind::Input { Outcome::Unreadable } else { Outcome::Failed }
    }

    /// Whether something stopped the answer from being complete.
    pub fn is_stop(&self) -> bool {
        !matches!(self.kind, ErrorKind::UnknownWord | ErrorKind::NoReading)
    }
}

impl Selection {
    /// Whether the user left the choice to us.
    pub fn is_default(self) -> bool {
        self.best.or(self.worst).or(self.sample).is_none() && !self.all
    }

    /// The readings to write out. A problem comes last.
    pub fn readings(self, parse: &Parse) -> impl Iterator<Item = Result<Reading, Problem>> {
        let problem = parse.failure().cloned().map(Problem::from).or_else(|| self.refusal(parse));
        let (readings, wanted) = match (self.worst, self.sample) {
            (Some(wanted), _) => (parse.worst_readings(), wanted),
            (_, Some(wanted)) => (parse.sample(self.seed), wanted),
            _ => (parse.readings(), if self.all { usize::MAX } else { self.best.unwrap_or(1) }),
        };
        let readings = readings.take(if problem.is_some() { 0 } else { wanted });
        readings.map(|reading| reading.map_err(Problem::from)).chain(problem.map(Err))
    }

    fn refusal(self, parse: &Parse) -> Option<Problem> {
        let (kind, amount) = match parse.count() {
            count if !self.all || count.to_u64().is_some_and(|count| count <= MOST_FOR_ALL) => return None,
            count if count.is_infinite() => (ErrorKind::Cycle, "infinitely many".to_owned()),
            _ => (ErrorKind::Limit, format!("more than the limit of {MOST_FOR_ALL}")),
        };
        Some(Problem { kind, message: format!("--all cannot list {amount} readings; use --best N") })
    }
}
