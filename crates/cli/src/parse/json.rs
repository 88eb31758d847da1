//! One line of JSON for a sentence. Readings are written as they are built, so that only one is held at a time.

use std::io::{self, Write};

use serde::Serialize;

use super::selection::Problem;
use super::{Answerer, Format, rounded};
use boscage::{Error, Input, Parse};

impl Answerer {
    pub fn json(
        &self,
        input: &Input,
        parse: &Result<Parse, Error>,
        out: &mut impl Write,
    ) -> io::Result<Option<Problem>> {
        field(out, "{\"sentence\":", &input.text())?;
        input.id().map_or(Ok(()), |id| field(out, ",\"id\":", &id))?;
        if let Some(start) = input.offset() {
            write!(out, ",\"start\":{start},\"end\":{}", start + input.text().chars().count())?;
            parse.iter().try_for_each(|parse| field(out, ",\"tokens\":", &tokens(parse, start)))?;
        }
        field(out, ",\"count\":", &parse.as_ref().ok().map(|parse| parse.count()))?;
        let problem = match parse {
            Ok(parse) => self.fields(parse, out)?,
            Err(error) => out.write_all(b",\"readings\":[]").map(|()| Some(error.clone().into()))?,
        };
        problem.iter().try_for_each(|problem| field(out, ",\"error\":", problem))?;
        out.write_all(b"}\n").map(|()| problem)
    }

    fn fields(&self, parse: &Parse, out: &mut impl Write) -> io::Result<Option<Problem>> {
        parse.optimal().map_or(Ok(()), |optimal| field(out, ",\"optimal\":", optimal))?;
        let (unknown, mut problem): (Vec<_>, _) = (parse.unknown_words().collect(), None);
        if !unknown.is_empty() {
            field(out, ",\"unknown\":", &unknown)?;
        }
        if self.probability {
            let sum = parse.log_probability().map_err(|error| problem = Some(error.into())).ok();
            field(out, ",\"probability\":", &sum.map(|sum| rounded(sum.exp())))?;
            field(out, ",\"log_probability\":", &sum.map(|sum| rounded((sum * 1e9).round() / 1e9 + 0.0)))?;
        }
        if !parse.cover().is_empty() {
            field(out, ",\"cover\":", &parse.cover())?;
        }
        if self.format == Format::Forest {
            return field(out, ",\"forest\":", &parse.forest())
                .map(|()| problem.or(parse.failure().cloned().map(Problem::from)));
        }
        out.write_all(b",\"readings\":[")?;
        for (at, reading) in self.selection.readings(parse).enumerate() {
            let comma = if at == 0 { "" } else { "," };
            match reading {
                Ok(reading) if self.nodes => field(out, comma, &reading.with_nodes())?,
                Ok(reading) => field(out, comma, &reading)?,
                Err(last) => problem = Some(last),
            }
        }
        out.write_all(b"]").map(|()| problem)
    }
}

fn field(out: &mut impl Write, before: &str, value: &impl Serialize) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    Ok(serde_json::to_writer(out, value)?)
}

#[derive(Serialize)]
struct Token<'a> {
    text: &'a str,
    start: usize,
    end: usize,
}

/// The tokens, with their places in characters, for a sentence that starts at `offset`.
fn tokens(parse: &Parse, offset: usize) -> Vec<Token<'_>> {
    let starts: Vec<_> = parse.sentence().char_indices().map(|(at, _)| at).collect();
    let place = |byte: usize| offset + starts.partition_point(|&start| start < byte);
    parse
        .tokens()
        .zip(parse.token_bytes())
        .map(|(text, bytes)| Token { text, start: place(bytes.start), end: place(bytes.end) })
        .collect()
}
