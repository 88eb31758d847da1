//! HTK's Standard Lattice Format.
//!
//! A link costs minus its scaled log likelihoods and the word penalty, as natural logarithms. Several lattices may follow
//! one another, each with its header.

use std::collections::HashMap;

use super::lines::Lines;
use super::{Input, Word, lattice};
use crate::Error;

/// What recognisers write where no word is spoken.
const SILENT: [&str; 9] = ["!NULL", "!SENT_START", "!SENT_END", "!ENTER", "!EXIT", "<s>", "</s>", "<sil>", "<eps>"];

type Fields = HashMap<String, String>;

#[derive(Default)]
struct Reader {
    header: Fields,
    nodes: HashMap<usize, Option<String>>,
    /// Each link, and its line.
    links: Vec<(Fields, usize)>,
}

/// The next lattice, or the first fault in it. `held` is a line that belongs to the one after.
pub(super) fn read(lines: &mut Lines, held: &mut Option<String>) -> Option<Result<Input, Error>> {
    let (mut reader, mut fault, mut first) = (Reader::default(), None, None);
    while let Some(line) = held.take().map(Ok).or_else(|| lines.next()) {
        let read = line.and_then(|line| {
            if line.trim().is_empty() || line.trim_start().starts_with('#') {
                return Ok(());
            }
            first.get_or_insert(lines.number);
            let fields = fields(&line).map_err(|message| lines.error(lines.number, message))?;
            if !fields.contains_key("I") && !fields.contains_key("J") && reader.nodes.len() + reader.links.len() > 0 {
                *held = Some(line);
                return Ok(());
            }
            reader.add(fields, lines.number).map_err(|message| lines.error(lines.number, message))
        });
        fault = fault.or(read.err());
        if held.is_some() {
            break;
        }
    }
    fault
        .map(Err)
        .or_else(|| first.map(|first| reader.finish(first).map_err(|(line, message)| lines.error(line, message))))
}

/// The value of a field that has a long name and a short one.
fn get<'a>(fields: &'a Fields, names: [&str; 2]) -> Option<&'a String> {
    names.iter().find_map(|&name| fields.get(name))
}

fn number<T: std::str::FromStr>(fields: &Fields, names: [&str; 2]) -> Result<Option<T>, String> {
    get(fields, names)
        .map(|value| value.parse().map_err(|_| format!("expected a number for `{}`, found `{value}`", names[1])))
        .transpose()
}

impl Reader {
    fn add(&mut self, fields: Fields, line: usize) -> Result<(), String> {
        match number(&fields, ["I"; 2])? {
            _ if fields.contains_key("J") => self.links.push((fields, line)),
            _ if fields.contains_key("SUBLAT") || fields.contains_key("I") && fields.contains_key("L") => {
                return Err("a sub-lattice is not supported".to_owned());
            }
            Some(node) if self.nodes.insert(node, get(&fields, ["WORD", "W"]).cloned()).is_some() => {
                return Err(format!("node {node} is defined twice"));
            }
            Some(_) => {}
            None => self.header.extend(fields),
        }
        Ok(())
    }

    fn finish(self, first: usize) -> Result<Input, (usize, String)> {
        let in_header = |message| (first, message);
        let sizes = (
            number::<usize>(&self.header, ["NODES", "N"]).map_err(in_header)?,
            number::<usize>(&self.header, ["LINKS", "L"]).map_err(in_header)?,
        );
        let (Some(nodes), Some(links)) = sizes else {
            return Err(in_header("the header lacks `N=` or `L=`".to_owned()));
        };
        if links != self.links.len() {
            return Err(in_header(format!(
                "the header says that there are {links} links, but there are {}",
                self.links.len()
            )));
        }
        let mut words = self
            .links
            .iter()
            .map(|(link, line)| self.word(link, nodes).map_err(|message| (*line, message)))
            .collect::<Result<Vec<_>, _>>()?;
        let [mut start, end] = [
            number(&self.header, ["start"; 2]).map_err(in_header)?,
            number(&self.header, ["end"; 2]).map_err(in_header)?,
        ];
        // The word of the first node is on no link.
        let ends: std::collections::HashSet<_> = words.iter().map(|word| word.to).collect();
        let sources: Vec<_> =
            self.nodes.keys().filter(|node| start.map_or(!ends.contains(node), |start| start == **node)).collect();
        if let [&node] = sources[..]
            && let Some(word) = self.nodes[&node].as_deref().filter(|word| !SILENT.contains(word))
        {
            words.push(Word::new(usize::MAX, node, word));
            start = Some(usize::MAX);
        }
        let input = lattice::build(&words, start, end).map_err(in_header)?;
        Ok(Input { id: get(&self.header, ["UTTERANCE", "U"]).cloned(), ..input })
    }

    fn word(&self, link: &Fields, nodes: usize) -> Result<Word, String> {
        let node = |names: [&str; 2]| match number::<usize>(link, names)? {
            Some(node) if node < nodes || self.nodes.contains_key(&node) => Ok(node),
            Some(node) => Err(format!("there is no node {node}")),
            None => Err(format!("this link lacks `{}=`", names[1])),
        };
        let (from, to) = (node(["START", "S"])?, node(["END", "E"])?);
        let text = get(link, ["WORD", "W"])
            .or(self.nodes.get(&to).and_then(Option::as_ref))
            .map(String::as_str)
            .filter(|word| !SILENT.contains(word));
        let setting = |name, default: f64| number(&self.header, [name; 2]).map(|value| value.unwrap_or(default));
        let base = setting("base", std::f64::consts::E)?;
        let log = |value: f64| if base == 0.0 { value.ln() } else { value * base.ln() };
        let language = if get(link, ["language", "l"]).is_some() { ["language", "l"] } else { ["ngram", "n"] };
        let mut score = number(&self.header, ["wdpenalty"; 2])?.filter(|_| text.is_some()).map_or(0.0, log);
        for (names, scale) in [(["acoustic", "a"], "acscale"), (language, "lmscale"), (["r"; 2], "prscale")] {
            score += number(link, names)?.map_or(0.0, log) * setting(scale, 1.0)?;
        }
        if score.is_finite() {
            Ok(Word::new(from, to, text.unwrap_or("")).cost(-score))
        } else {
            Err("the score of this link is not finite".to_owned())
        }
    }
}

/// A value may be in quotes. A backslash escapes a character, or gives a byte in octal.
fn fields(line: &str) -> Result<Fields, String> {
    let (mut fields, mut rest) = (Fields::new(), line.trim());
    while !rest.is_empty() {
        let field = rest.split_once('=').filter(|(name, _)| name.chars().all(char::is_alphanumeric));
        let (name, value) = field.ok_or_else(|| {
            format!("expected a field such as `W=word`, found `{}`", rest.split_whitespace().next().unwrap_or(""))
        })?;
        let closes = |quote: &u8| {
            value[1..]
                .split_whitespace()
                .take_while(|word| !word.contains('='))
                .any(|word| word.as_bytes().ends_with(&[*quote]))
        };
        let quote = value.bytes().next().filter(|first| b"\"'".contains(first)).filter(closes);
        let (source, mut bytes, mut at) = (value.as_bytes(), Vec::new(), usize::from(quote.is_some()));
        while let Some(&byte) =
            source.get(at).filter(|&&byte| quote.map_or(!byte.is_ascii_whitespace(), |quote| byte != quote))
        {
            let octal = value.get(at + 1..at + 4).and_then(|digits| u8::from_str_radix(digits, 8).ok());
            let (byte, length) = if byte == b'\\' {
                octal.map_or((*source.get(at + 1).unwrap_or(&byte), 2), |byte| (byte, 4))
            } else {
                (byte, 1)
            };
            bytes.push(byte);
            at += length;
        }
        fields.insert(name.to_owned(), boscage_notation::decode(&bytes, None)?);
        rest = value.get(at + usize::from(quote.is_some())..).unwrap_or("").trim_start();
    }
    Ok(fields)
}
