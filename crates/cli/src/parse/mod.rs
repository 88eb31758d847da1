//! `boscage parse`.

mod json;
mod selection;
mod text;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

use boscage::{Parser, Statistics};
use clap::ValueEnum;
use selection::{Problem, Selection};

use crate::fault::Fault;
use crate::lines::Lines;
use crate::pipeline::{self, Job, Verdict};
use crate::progress::Progress;
use crate::setup::{Settings, Source};
use crate::terminal::{Canvas, printable};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// With none, one sentence a line is read from standard input
    #[arg(value_name = "SENTENCE")]
    sentences: Vec<String>,
    /// What to write for each sentence
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    selection: Selection,
    /// Give the features and the rule of every node, and not only the root's features
    #[arg(long)]
    nodes: bool,
    /// Exit with status 1 if any sentence has no reading
    #[arg(long)]
    strict: bool,
    /// Say on standard error how much work each sentence took
    #[arg(long)]
    stats: bool,
    /// Parse on this many threads, keeping the order; 0 means one for each core
    #[arg(long, short, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=1024))]
    jobs: u16,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Trees and matrices, for people
    Text,
    /// One line of JSON
    Json,
    /// The number of readings alone
    Count,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Fault> {
    let (grammar, options, canvas) = (arguments.source.load()?, arguments.settings.options(), Canvas::stdout());
    let Arguments { format, selection, nodes, stats, .. } = *arguments;
    let threads = match arguments.jobs {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        jobs => usize::from(jobs),
    };
    let job = |_| {
        Ok(Answerer {
            parser: Parser::with_options(&grammar, &options)?,
            canvas: canvas.clone(),
            format,
            selection,
            nodes,
            stats,
        })
    };
    let jobs = (0..threads).map(job).collect::<Result<_, Fault>>()?;
    let failed = pipeline::run(Lines::new(&arguments.sentences), jobs, Progress::new(&arguments.sentences))?;
    Ok(ExitCode::from(u8::from(failed && arguments.strict)))
}

struct Answerer {
    parser: Parser,
    canvas: Canvas,
    format: Format,
    selection: Selection,
    nodes: bool,
    stats: bool,
}

impl Job for Answerer {
    fn answer(&mut self, number: usize, line: &str, out: &mut impl Write) -> io::Result<Verdict> {
        let (started, mut verdict) = (self.stats.then(Instant::now), Verdict::default());
        let problem = match self.format {
            Format::Text => self.text(number, line, out)?,
            Format::Json => self.json(line, out)?,
            Format::Count => match self.parser.count(line) {
                Ok(count) => {
                    verdict.failed = count.is_zero();
                    writeln!(out, "{count}").map(|()| None)?
                }
                Err(error) => writeln!(out, "?").map(|()| Some(Problem::from(error)))?,
            },
        };
        verdict.failed |= problem.is_some();
        if let Some(problem) = problem.filter(|problem| problem.is_stop() && self.format != Format::Text) {
            verdict.messages.push(format!("sentence {number}: {}", printable(&problem.message)));
        }
        verdict.messages.extend(started.map(|started| statistics(number, started, &self.parser.statistics())));
        Ok(verdict)
    }
}

fn statistics(number: usize, started: Instant, figures: &Statistics) -> String {
    let Statistics {
        work, passes, stack_nodes, constituents, unpacked, alternatives, states, values, live_paths, ..
    } = figures;
    format!(
        "sentence {number}: {:.3} ms, work {work}, passes {passes}, stack nodes {stack_nodes}, constituents {constituents}, \
         unpacked {unpacked}, alternatives {alternatives}; so far: states {states}, values {values}, live paths {live_paths}",
        started.elapsed().as_secs_f64() * 1e3
    )
}
