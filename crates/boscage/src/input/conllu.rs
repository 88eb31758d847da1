//! CoNLL-U. A sentence is its syntactic words: ranges such as `1-2`, and empty nodes such as `1.1`, are passed over.

use super::lines::Lines;
use super::{Input, Word, lattice};
use crate::Error;

/// The next sentence, or the first fault in it.
pub(super) fn read(lines: &mut Lines) -> Option<Result<Input, Error>> {
    let (mut words, mut text, mut id, mut fault) = (Vec::new(), None, None, None);
    while let Some(line) = lines.next() {
        let added = line.and_then(|line| {
            match line.strip_prefix('#').map(|comment| comment.split_once('=').unwrap_or((comment, ""))) {
                _ if line.trim().is_empty() => Ok(!words.is_empty() || fault.is_some()),
                Some((key, value)) => {
                    let (key, value) = (key.trim(), Some(value.trim().to_owned()));
                    if key == "text" {
                        text = value
                    } else if key == "sent_id" {
                        id = value
                    }
                    Ok(false)
                }
                None => {
                    add_word(&line, &mut words).map(|()| false).map_err(|message| lines.error(lines.number, message))
                }
            }
        });
        match added {
            Ok(true) => break,
            Ok(false) => {}
            Err(error) => drop(fault.get_or_insert(error)),
        }
    }
    let input = || lattice::build(&words, None, None).map_err(|message| lines.error(lines.number, message));
    let input = fault.map(Err).or_else(|| (!words.is_empty()).then(input))?;
    Some(input.map(|input| Input { text: text.unwrap_or(input.text), id, ..input }))
}

fn add_word(line: &str, words: &mut Vec<Word>) -> Result<(), String> {
    let fields: Vec<_> = line.split('\t').map(str::trim).collect();
    let [id, form, lemma, upos, xpos, features, _, _, _, _] = fields[..] else {
        return Err(format!("expected 10 fields with tabs between them, found {}", fields.len()));
    };
    let is_number = |digits: &str| digits.parse::<usize>().is_ok();
    if id.split_once(['-', '.']).is_some_and(|(first, second)| is_number(first) && is_number(second)) {
        return Ok(());
    } else if id.parse() != Ok(words.len() + 1) {
        return Err(format!("expected the ID {}, found `{id}`", words.len() + 1));
    } else if form.is_empty() {
        return Err("the FORM is empty".to_owned());
    }
    let tags: Vec<_> = [upos, xpos].into_iter().chain(features.split('|')).filter(|tag| *tag != "_").collect();
    let word = Word::new(words.len(), words.len() + 1, form);
    words.push(word.analysis(if lemma == "_" { "" } else { lemma }, tags));
    Ok(())
}
