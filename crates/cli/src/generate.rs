//! `boscage generate`.

use std::io::{self, Write};

use boscage::{ErrorKind, Parser};

use crate::fault::Fault;
use crate::setup::{Settings, Source};
use crate::terminal::{self, printable};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Draw sentences at random, in place of listing them shortest first
    #[arg(long)]
    random: bool,
    /// The seed for --random, which it implies [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The most sentences; 0 means no limit [default: 1000, or 10 at random]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// The most words in a sentence [default: 50, or 12 at random]
    #[arg(long, value_name = "N")]
    max_words: Option<usize>,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(arguments: &Arguments) -> Result<u8, Fault> {
    let parser = Parser::with_options(&arguments.source.load()?, &arguments.settings.options())?;
    let (seed, mut written) = (arguments.seed.or(arguments.random.then_some(0)), 0);
    let limit = Some(arguments.limit.unwrap_or(if seed.is_some() { 10 } else { 1000 }))
        .filter(|&limit| limit > 0)
        .unwrap_or(usize::MAX);
    let sentences = match seed {
        Some(seed) => parser.generate_random(arguments.max_words.unwrap_or(12), seed).take(limit),
        None => parser.generate(arguments.max_words.unwrap_or(50)).take(limit.saturating_add(1)),
    };
    for sentence in sentences {
        match sentence {
            _ if written == limit => {
                terminal::say(format_args!("stopped at the limit of {limit} sentences; --limit raises it"))
            }
            Ok(sentence) => writeln!(io::stdout(), "{}", printable(&sentence))?,
            Err(stop) if stop.kind() == ErrorKind::Limit => terminal::say(stop),
            Err(error) => return Err(error.into()),
        }
        written += 1;
    }
    if written == 0 {
        terminal::say("the grammar accepts no sentence of the words that it lists");
    }
    Ok(0)
}
