//! Apertium's stream: units such as `^saw/see<vblex><past>/saw<n><sg>$`, with blanks between them.
//!
//! A sentence ends after a unit with the tag `<sent>`, at a blank line, and at a NUL.

use std::collections::VecDeque;

use super::lines::Lines;
use super::{Input, Word, lattice};
use crate::Error;

#[derive(Default)]
pub(super) struct Scanner {
    words: Vec<Word>,
    surfaces: Vec<String>,
    /// The point that the next unit starts at.
    point: usize,
    /// How many superblanks are open.
    depth: usize,
    fault: Option<Error>,
}

/// The characters of a text, each with whether it was escaped.
type Characters = [(char, bool)];

fn plain(characters: &Characters) -> String {
    characters.iter().map(|c| c.0).collect()
}

impl Scanner {
    /// Takes a line, or the end of the input.
    pub fn feed(&mut self, line: Option<&str>, lines: &Lines, ready: &mut VecDeque<Result<Input, Error>>) {
        let mut rest = line.unwrap_or("").chars();
        let characters: Vec<_> = std::iter::from_fn(|| {
            rest.next().map(|c| if c == '\\' { (rest.next().unwrap_or(c), true) } else { (c, false) })
        })
        .collect();
        let mut at = 0;
        while let Some(&(c, escaped)) = characters.get(at) {
            at += 1;
            let outcome = match c {
                _ if escaped => Ok(false),
                '[' | ']' => {
                    self.depth = if c == '[' { self.depth + 1 } else { self.depth.saturating_sub(1) };
                    Ok(false)
                }
                _ if self.depth > 0 => Ok(false),
                '^' => {
                    let unit = characters[at..].split(|c| matches!(c, ('$' | '^', false))).next().unwrap_or(&[]);
                    let is_closed = characters.get(at + unit.len()) == Some(&('$', false));
                    at += unit.len() + usize::from(is_closed);
                    if is_closed { self.unit(unit) } else { Err(format!("the unit `^{}` lacks its `$`", plain(unit))) }
                }
                '$' => Err("this `$` ends no unit".to_owned()),
                _ if c.is_alphanumeric() => Err(format!("`{c}` is outside any unit; is the text analysed?")),
                _ => Ok(c == '\0'),
            };
            match outcome {
                Ok(ends) => ready.extend(ends.then(|| self.finish(lines)).flatten()),
                Err(message) => drop(self.fault.get_or_insert_with(|| lines.error(lines.number, message))),
            }
        }
        if line.is_none() && std::mem::take(&mut self.depth) > 0 {
            self.fault.get_or_insert_with(|| lines.error(lines.number, "a `[` is never closed"));
        }
        if line.is_none_or(|line| line.trim().is_empty() && self.depth == 0) {
            ready.extend(self.finish(lines));
        }
    }

    /// Adds a unit, and gives whether it ends a sentence. Analyses that are joined with `+` get points of their own.
    fn unit(&mut self, unit: &Characters) -> Result<bool, String> {
        let fields: Vec<_> = unit.split(|c| *c == ('/', false)).collect();
        let has_surface = fields.len() > 1 || !unit.contains(&('<', false)) && unit.first() != Some(&('*', false));
        let analyses =
            fields[usize::from(has_surface)..].iter().map(|field| analysis(field)).collect::<Result<Vec<_>, _>>()?;
        let surface = if has_surface {
            plain(fields[0])
        } else {
            analyses[0].iter().map(|part| part.0.as_str()).collect::<Vec<_>>().join(" ")
        };
        if surface.trim().is_empty() {
            return Err("this unit is empty".to_owned());
        }
        let (start, mut inner) = (self.point, self.point);
        self.point += 1 + analyses.iter().map(|parts| parts.len() - 1).sum::<usize>();
        let (mut whole, mut is_used) = (Word::new(start, self.point, &surface), analyses.is_empty());
        for parts in &analyses {
            if let [(lemma, tags)] = &parts[..] {
                (whole, is_used) = (if tags.is_empty() { whole } else { whole.analysis(lemma, tags) }, true);
                continue;
            }
            let points: Vec<_> =
                [start].into_iter().chain(inner + 1..inner + parts.len()).chain([self.point]).collect();
            inner += parts.len() - 1;
            self.words.extend(
                parts
                    .iter()
                    .zip(points.windows(2))
                    .map(|((lemma, tags), ends)| Word::new(ends[0], ends[1], lemma).analysis(lemma, tags)),
            );
        }
        self.words.extend(is_used.then_some(whole));
        self.surfaces.push(surface);
        Ok(analyses.iter().flatten().any(|part| part.1.iter().any(|tag| tag == "sent")))
    }

    fn finish(&mut self, lines: &Lines) -> Option<Result<Input, Error>> {
        let Self { words, surfaces, fault, .. } =
            std::mem::replace(self, Self { depth: self.depth, ..Self::default() });
        let input = || lattice::build(&words, None, None).map_err(|message| lines.error(lines.number, message));
        Some(
            fault
                .map(Err)
                .or_else(|| (!words.is_empty()).then(input))?
                .map(|input| Input { text: surfaces.join(" "), ..input }),
        )
    }
}

/// The lemma and the tags of each part of an analysis. What follows a `#` is more of the first lemma.
fn analysis(field: &Characters) -> Result<Vec<(String, Vec<String>)>, String> {
    let field = field.strip_prefix(&[('*', false)]).unwrap_or(field);
    let (mut parts, mut tag, mut in_queue) = (vec![(String::new(), Vec::new())], None::<String>, false);
    for &(c, escaped) in field {
        let last = parts.len() - 1;
        match (&mut tag, c) {
            (Some(name), '>') if !escaped => {
                parts[last].1.push(std::mem::take(name));
                tag = None;
            }
            (Some(name), _) => name.push(c),
            (None, '<') if !escaped => tag = Some(String::new()),
            (None, '+') if !escaped && !parts[last].1.is_empty() => {
                parts.push((String::new(), Vec::new()));
                in_queue = false;
            }
            (None, '#') if !escaped && !parts[0].0.is_empty() => in_queue = true,
            (None, _) => parts[if in_queue { 0 } else { last }].0.push(c),
        }
    }
    if tag.is_some() {
        return Err(format!("a tag in `{}` lacks its `>`", plain(field)));
    }
    if parts.iter().any(|part| part.0.trim().is_empty()) {
        Err(format!("the analysis `{}` lacks a lemma", plain(field)))
    } else {
        Ok(parts)
    }
}
