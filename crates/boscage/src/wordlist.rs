//! Gathers unknown words into a table.

use std::collections::BTreeMap;
use std::fmt;

use boscage_notation::write_cell;

use crate::{Error, Node, Notation, Parse, Piece, Value, ValueKind};

/// The unknown words of some sentences, with what their best readings took them for.
///
/// It is displayed as a table with tabs that can be added to the grammar, most frequent word first. A row has the
/// features that all the uses of a word with that category agree on. A word that no reading used is on a comment row.
#[derive(Clone, Debug, Default)]
pub struct Wordlist {
    /// For each word, category and semantic form: how often it was met, and its features.
    rows: BTreeMap<(String, String, String), (usize, Vec<String>)>,
    separator: &'static str,
}

impl Wordlist {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the unknown words of a sentence, from its best reading or else from its cover.
    ///
    /// # Errors
    ///
    /// If the best reading cannot be built.
    pub fn add(&mut self, parse: &Parse) -> Result<(), Error> {
        let notation = parse.sentence.grammar.notation();
        self.separator = if notation == Notation::Fcfg { ", " } else { " " };
        let (best, mut unused): (_, Vec<_>) = (parse.readings().next().transpose()?, parse.unknown_words().collect());
        let fragments = parse
            .cover()
            .iter()
            .filter_map(|piece| if let Piece::Fragment(reading) = piece { Some(&**reading) } else { None });
        for node in best.iter().chain(fragments).flat_map(|reading| reading.nodes()).filter(|node| node.is_guessed()) {
            let word = node.words().collect::<Vec<_>>().join(" ");
            if let Some(at) = unused.iter().position(|&unknown| unknown == word) {
                unused.swap_remove(at);
                self.count(word, Some(node), notation);
            }
        }
        unused.into_iter().filter(|_| best.is_none()).for_each(|word| self.count(format!("# {word}"), None, notation));
        Ok(())
    }

    fn count(&mut self, word: String, node: Option<Node<'_>>, notation: Notation) {
        let features: Vec<_> = node
            .iter()
            .flat_map(|node| node.features().attributes())
            .filter_map(|(name, value)| feature(&name, value, notation))
            .collect();
        let form = features
            .iter()
            .find(|feature| notation == Notation::Lfg && feature.starts_with("PRED="))
            .cloned()
            .unwrap_or_default();
        let row =
            self.rows.entry((word, node.map_or("", Node::category).to_owned(), form)).or_insert((0, features.clone()));
        row.0 += 1;
        row.1.retain(|feature| features.contains(feature));
    }
}

/// A simple feature, as a cell of a table has it.
fn feature(name: &str, value: Value<'_>, notation: Notation) -> Option<String> {
    let escape = |text: &str, escape: char| {
        text.chars()
            .flat_map(|c| (!c.is_alphanumeric() && !"+-".contains(c)).then_some(escape).into_iter().chain([c]))
            .collect::<String>()
    };
    Some(match (notation, value.kind()) {
        (Notation::Lfg, ValueKind::Atom) => format!("{}={}", escape(name, '`'), escape(value.as_str()?, '`')),
        (Notation::Lfg, ValueKind::Form) => {
            let spelt = value.to_string();
            let argument = |piece: &str| match piece.trim_end_matches(['<', ',', '>']) {
                path if path.is_empty() || path == "NULL" || path.starts_with('%') => piece.replace(',', " "),
                path => format!("(^ {path}){}", piece[path.len()..].replace(',', " ")),
            };
            let frame: String =
                spelt.strip_prefix(value.as_str()?)?.split_inclusive(['<', ',', '>']).map(argument).collect();
            format!("{}='{}{frame}'", escape(name, '`'), escape(value.as_str()?, '`'))
        }
        (Notation::Gra, ValueKind::Atom) => {
            format!("((x0 {}) = \"{}\")", escape(name, '\\'), escape(value.as_str()?, '\\'))
        }
        _ if name.starts_with('$') => return None,
        (_, ValueKind::Boolean) => format!("{}{name}", if value.as_bool()? { '+' } else { '-' }),
        (_, ValueKind::Integer) => format!("{name}={value}"),
        (_, ValueKind::Atom) => format!("{name}='{}'", value.as_str()?.replace('\\', "\\\\").replace('\'', "\\'")),
        (Notation::Fcfg, ValueKind::Structure) => {
            let inner = value
                .attributes()
                .filter(|(_, inner)| inner.kind() != ValueKind::Structure)
                .filter_map(|(name, inner)| feature(&name, inner, notation));
            format!("{name}=[{}]", Some(inner.collect::<Vec<_>>().join(", ")).filter(|inner| !inner.is_empty())?)
        }
        _ => return None,
    })
}

impl fmt::Display for Wordlist {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut totals = BTreeMap::<&str, usize>::new();
        self.rows.iter().for_each(|(key, row)| *totals.entry(&key.0).or_default() += row.0);
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by_key(|(key, row)| (std::cmp::Reverse(totals[key.0.as_str()]), &key.0, std::cmp::Reverse(row.0)));
        writeln!(f, "word\tcategory\tfeatures\tcount")?;
        rows.iter().try_for_each(|((word, category, _), (count, features))| {
            writeln!(
                f,
                "{}\t{}\t{}\t{count}",
                write_cell(word),
                write_cell(category),
                write_cell(&features.join(self.separator))
            )
        })
    }
}
