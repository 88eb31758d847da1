//! `boscage words`.

use std::io::{self, Write};
use std::path::PathBuf;

use boscage::{ErrorKind, Parser, Unknown, Wordlist};

use crate::fault::Fault;
use crate::progress::Progress;
use crate::setup::{Settings, Source};
use crate::source::{Format, Sentences};
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The corpus; with none, standard input is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How the corpus is written
    #[arg(long, value_name = "FORMAT", default_value = "lines")]
    input: Format,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(arguments: &Arguments) -> Result<u8, Fault> {
    let (grammar, encoding) = (arguments.source.load()?, arguments.source.encoding.as_deref());
    let open = |path: &PathBuf| {
        let file = std::fs::File::open(path).map_err(|error| Fault::file(path, &error))?;
        Ok(Sentences::read(file, &path.display().to_string(), arguments.input, encoding, &grammar)?)
    };
    let mut corpora = arguments.files.iter().map(open).collect::<Result<Vec<_>, Fault>>()?;
    if corpora.is_empty() {
        corpora.push(Sentences::new(&[], arguments.input, encoding, &grammar)?);
    }
    let options = arguments.settings.options().robust(true);
    let (mut parser, mut open_parser) =
        (Parser::with_options(&grammar, &options)?, Parser::with_options(&grammar, &options.unknown(Unknown::Any))?);
    let (mut list, mut progress, mut faulty) = (Wordlist::new(), Progress::of_length(None), false);
    for (number, input) in (1..).zip(corpora.into_iter().flatten()) {
        let added = input.and_then(|input| {
            let parse = parser.parse_input(&input)?;
            let has_no_guess = parse.failure().is_some_and(|failure| failure.kind() == ErrorKind::UnknownWord);
            list.add(&if has_no_guess { open_parser.parse_input(&input)? } else { parse })
        });
        if let Err(error) = added {
            faulty |= error.kind() == ErrorKind::Input;
            progress.suspend(|| {
                terminal::say(format_args!("sentence {number}: {}", terminal::printable(&error.to_string())))
            });
        }
        progress.advance(1, 0);
    }
    drop(progress);
    io::stdout().write_all(list.to_string().as_bytes())?;
    Ok(2 * u8::from(faulty))
}
