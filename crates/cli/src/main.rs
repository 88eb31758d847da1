//! The `boscage` command.

mod fault;
mod parse;
mod pipeline;
mod progress;
mod setup;
mod source;
mod terminal;
mod words;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Parses natural language with feature grammars.
#[derive(Parser)]
#[command(name = "boscage", version, after_help = "Try: boscage parse english \"Kim tries to sleep\"")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 900)]
    color: clap::ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    /// Parse sentences, and show their trees and features
    Parse(parse::Arguments),
    /// List a corpus's unknown words, as a table to add to the lexicon
    Words(words::Arguments),
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    terminal::choose_colour(arguments.color);
    let outcome = match &arguments.command {
        Command::Parse(arguments) => parse::run(arguments),
        Command::Words(arguments) => words::run(arguments),
    };
    outcome.unwrap_or_else(|fault| fault.report())
}
