//! Where sentences come from: the arguments, or standard input.

use std::io::{self, Read};

use boscage::{Error, Grammar, Input, InputFormat, Inputs};
use clap::ValueEnum;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    /// One sentence a line
    #[default]
    Lines,
    /// Running text, split into sentences
    Text,
    /// Tagged words in CoNLL-U
    Conllu,
    /// Apertium's stream of analyses
    Apertium,
    /// Word lattices in HTK's format
    Slf,
}

pub enum Sentences {
    Arguments(std::vec::IntoIter<String>),
    Stream(Box<Inputs>),
}

impl Sentences {
    /// The given sentences, or if there are none, standard input.
    pub fn new(given: &[String], format: Format, encoding: Option<&str>, grammar: &Grammar) -> Result<Self, Error> {
        match given {
            [] => Self::read(io::stdin(), "<stdin>", format, encoding, grammar),
            _ if format == Format::Lines => Ok(Self::Arguments(Vec::from(given).into_iter())),
            _ => Self::read(io::Cursor::new(given.join("\n\n")), "<arguments>", format, None, grammar),
        }
    }

    pub fn read(
        source: impl Read + Send + 'static,
        name: &str,
        format: Format,
        encoding: Option<&str>,
        grammar: &Grammar,
    ) -> Result<Self, Error> {
        let format = match format {
            Format::Lines => InputFormat::Lines,
            Format::Text => InputFormat::Text,
            Format::Conllu => InputFormat::Conllu,
            Format::Apertium => InputFormat::Apertium,
            Format::Slf => InputFormat::Slf,
        };
        let inputs =
            encoding.into_iter().try_fold(Inputs::new(source, format, grammar).name(name), Inputs::encoding)?;
        Ok(Self::Stream(Box::new(inputs)))
    }

    /// Whether the next is sure to come without waiting.
    pub fn is_ready(&self) -> bool {
        match self {
            Self::Arguments(rest) => rest.len() > 0,
            Self::Stream(inputs) => inputs.is_ready(),
        }
    }
}

impl Iterator for Sentences {
    type Item = Result<Input, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Arguments(rest) => rest.next().map(|sentence| Ok(sentence.into())),
            Self::Stream(inputs) => inputs.next(),
        }
    }
}
