//! `boscage explain`.

use std::io::{self, Write};

use boscage::{Error, Explanation, Parser};
use clap::ValueEnum;

use crate::fault::Fault;
use crate::setup::{Settings, Source};
use crate::source::{self, Sentences};
use crate::terminal::{self, Canvas};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// A sentence, or one with the brackets that you expect: "Kim saw [NP the goat with a bell]". With none, one a line
    /// is read from standard input
    #[arg(value_name = "SENTENCE")]
    sentences: Vec<String>,
    /// Take brackets as a bracketing even if the grammar has them as words
    #[arg(long)]
    tree: bool,
    /// What to write for each sentence
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A numbered list, for people
    Text,
    /// One line of JSON
    Json,
}

pub fn run(arguments: &Arguments) -> Result<u8, Fault> {
    let (grammar, canvas, out) = (arguments.source.load()?, Canvas::stdout(), &mut io::stdout());
    let mut parser = Parser::with_options(&grammar, &arguments.settings.options())?;
    let mut status = 0;
    for (at, input) in
        Sentences::new(&arguments.sentences, source::Format::Lines, arguments.source.encoding.as_deref(), &grammar)?
            .enumerate()
    {
        let explanation = match input.and_then(|input| explain(&mut parser, input.text(), arguments.tree)) {
            Ok(explanation) => explanation,
            Err(error) => {
                terminal::error(format_args!("sentence {}: {error}", at + 1));
                if matches!(arguments.format, Format::Json) {
                    writeln!(out, "{}", serde_json::json!({ "error": error }))?;
                }
                status = 2;
                continue;
            }
        };
        match arguments.format {
            Format::Text => write!(out, "{}{}", if at == 0 { "" } else { "\n" }, canvas.explanation(&explanation))?,
            Format::Json => writeln!(out, "{}", serde_json::to_string(&explanation).map_err(io::Error::from)?)?,
        }
    }
    Ok(status)
}

/// Brackets are words if the sentence parses so, or if they are parentheses within a sentence that the grammar knows.
pub fn explain(parser: &mut Parser, text: &str, is_tree: bool) -> Result<Explanation, Error> {
    let is_bracketing = is_tree
        || text.contains(['(', '[']) && {
            let parse = parser.parse(text)?;
            parse.count().is_zero()
                && (text.trim_start().starts_with('(')
                    || text.contains('[')
                    || parse.unknown_words().any(|word| word.contains('(')))
        };
    if is_bracketing { parser.explain_tree(text) } else { parser.explain(text) }
}
