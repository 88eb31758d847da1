//! Sentences, from the arguments or from standard input.

use std::io::{self, BufRead, BufReader, Stdin};

pub enum Lines {
    Arguments(std::vec::IntoIter<String>),
    Stream { reader: BufReader<Stdin>, first: bool },
}

impl Lines {
    pub fn new(sentences: &[String]) -> Self {
        if sentences.is_empty() {
            Self::Stream { reader: BufReader::with_capacity(1 << 16, io::stdin()), first: true }
        } else {
            Self::Arguments(Vec::from(sentences).into_iter())
        }
    }

    /// Whether the next line is sure to come without waiting.
    pub fn is_ready(&self) -> bool {
        match self {
            Self::Arguments(rest) => rest.len() > 0,
            Self::Stream { reader, .. } => reader.buffer().contains(&b'\n'),
        }
    }
}

impl Iterator for Lines {
    type Item = io::Result<String>;

    /// A line is UTF-8 if it can be, and otherwise Latin-1.
    fn next(&mut self) -> Option<Self::Item> {
        let (reader, first) = match self {
            Self::Arguments(rest) => return rest.next().map(Ok),
            Self::Stream { reader, first } => (reader, std::mem::replace(first, false)),
        };
        let mut bytes = Vec::new();
        if let Err(error) = reader.read_until(b'\n', &mut bytes) {
            return Some(Err(error));
        }
        bytes.first()?;
        bytes.pop_if(|last| *last == b'\n');
        bytes.pop_if(|last| *last == b'\r');
        if first && bytes.starts_with("\u{feff}".as_bytes()) {
            bytes.drain(..3);
        }
        Some(Ok(String::from_utf8(bytes)
            .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect())))
    }
}
