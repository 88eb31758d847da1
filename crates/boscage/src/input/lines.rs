//! Lines of text from a stream, however it was saved. Each is given as soon as its end has come.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, ErrorKind};

/// A line may have this many bytes.
pub(super) const MOST_BYTES: usize = 16 << 20;

pub(super) struct Lines {
    reader: BufReader<Box<dyn Read + Send>>,
    pub name: String,
    /// The encoding, once it is known.
    pub encoding: Option<&'static Encoding>,
    /// The number of the last line, and how many characters came before it.
    pub number: usize,
    pub offset: usize,
    next_offset: usize,
    after_return: bool,
    ended: bool,
}

impl Lines {
    pub fn new(source: Box<dyn Read + Send>) -> Self {
        let (reader, name) = (BufReader::with_capacity(1 << 16, source), "<input>".to_owned());
        Self { reader, name, encoding: None, number: 0, offset: 0, next_offset: 0, after_return: false, ended: false }
    }

    /// Whether the next line is sure to come without waiting.
    pub fn is_ready(&self) -> bool {
        self.reader.buffer().iter().skip(usize::from(self.after_return)).any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// An error about a line.
    pub fn error(&self, line: usize, message: impl std::fmt::Display) -> Error {
        Error::new(ErrorKind::Input, format!("{}:{line}: {message}", self.name))
    }

    /// Takes off a byte-order mark. UTF-16 is turned into UTF-8 first, since its line ends are not single bytes.
    fn start(&mut self) -> io::Result<()> {
        let first = self.reader.fill_buf()?.to_vec();
        let (marked, length) = Encoding::for_bom(&first).unzip();
        self.reader.consume(length.unwrap_or(0));
        self.encoding = marked.or(self.encoding).or_else(|| boscage_notation::sniff(&first));
        if [Some(UTF_16LE), Some(UTF_16BE)].contains(&self.encoding) {
            let raw = std::mem::replace(&mut self.reader, BufReader::new(Box::new(Cursor::new([]))));
            let decoder = encoding_rs_io::DecodeReaderBytesBuilder::new()
                .encoding(self.encoding.replace(UTF_8))
                .bom_sniffing(false)
                .build(raw);
            self.reader = BufReader::new(Box::new(decoder));
        }
        Ok(())
    }

    /// The bytes of the next line. Of one that is too long, just enough is kept to tell.
    fn bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.number == 0 {
            self.start()?;
        }
        let mut bytes = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                self.ended = true;
                return Ok(Some(bytes).filter(|bytes| !bytes.is_empty()));
            } else if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.next_offset += 1;
                self.reader.consume(1);
                continue;
            }
            let (end, all) = (memchr::memchr2(b'\n', b'\r', buffer), buffer.len());
            bytes.extend(&buffer[..end.unwrap_or(all).min(MOST_BYTES + 1 - bytes.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            self.reader.consume(end.map_or(all, |end| end + 1));
            if end.is_some() {
                return Ok(Some(bytes));
            }
        }
    }

    /// Unless the encoding is known, each line is UTF-8 if it can be.
    fn decode(&mut self, bytes: Vec<u8>) -> Result<String, String> {
        if bytes.len() > MOST_BYTES {
            return Err(format!("this line is over the limit of {} MiB", MOST_BYTES >> 20));
        }
        let bytes = match self.encoding {
            Some(encoding) if encoding != UTF_8 => bytes,
            _ => match String::from_utf8(bytes) {
                Ok(text) => return Ok(text),
                Err(error) => error.into_bytes(),
            },
        };
        let encoding = self.encoding.map_or_else(|| boscage_notation::guess(&bytes), Ok)?;
        self.encoding = self.encoding.or(Some(encoding).filter(|encoding| !encoding.is_single_byte()));
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        text.map(Into::into).ok_or_else(|| {
            format!("this line is not valid {}; name the encoding, or save the file as UTF-8", encoding.name())
        })
    }
}

impl Iterator for Lines {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let bytes = if self.ended { None } else { self.bytes().transpose() }?;
        self.number += 1;
        self.ended |= bytes.is_err();
        let line = bytes.map_err(|error| error.to_string()).and_then(|bytes| self.decode(bytes));
        self.offset = self.next_offset;
        self.next_offset += line.as_ref().map_or(0, |line| line.chars().count()) + 1;
        Some(line.map_err(|message| self.error(self.number, message)))
    }
}
