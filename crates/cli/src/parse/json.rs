//! One line of JSON for a sentence. Readings are written as they are built, so that only one is held at a time.

use std::io::{self, Write};

use serde::Serialize;

use super::Answerer;
use super::selection::Problem;

impl Answerer {
    pub fn json(&mut self, sentence: &str, out: &mut impl Write) -> io::Result<Option<Problem>> {
        let parse = self.parser.parse(sentence);
        field(out, "{\"sentence\":", &sentence)?;
        field(out, ",\"count\":", &parse.as_ref().ok().map(|parse| parse.count()))?;
        if let Ok(parse) = &parse {
            parse.optimal().map_or(Ok(()), |optimal| field(out, ",\"optimal\":", optimal))?;
            let unknown: Vec<_> = parse.unknown_words().collect();
            if !unknown.is_empty() {
                field(out, ",\"unknown\":", &unknown)?;
            }
        }
        out.write_all(b",\"readings\":[")?;
        let mut problem = parse.as_ref().err().cloned().map(Problem::from);
        for (at, reading) in parse.iter().flat_map(|parse| self.selection.readings(parse)).enumerate() {
            let comma = if at == 0 { "" } else { "," };
            match reading {
                Ok(reading) if self.nodes => field(out, comma, &reading.with_nodes())?,
                Ok(reading) => field(out, comma, &reading)?,
                Err(last) => problem = Some(last),
            }
        }
        out.write_all(b"]")?;
        problem.iter().try_for_each(|problem| field(out, ",\"error\":", problem))?;
        out.write_all(b"}\n").map(|()| problem)
    }
}

fn field(out: &mut impl Write, before: &str, value: &impl Serialize) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    Ok(serde_json::to_writer(out, value)?)
}
