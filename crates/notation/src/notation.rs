//! Telling which notation a grammar is in.

use std::path::Path;

/// A way of writing grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `.lfg`: Lexical-Functional Grammar, as XLE spells it.
    Lfg,
    /// `.cfg`: NLTK's context-free grammars.
    Cfg,
    /// `.pcfg`: NLTK's grammars with probabilities.
    Pcfg,
    /// `.fcfg`: NLTK's feature grammars.
    Fcfg,
    /// `.gra`: Tomita's own notation.
    Gra,
}

const EXTENSIONS: [(&str, Notation); 5] = [
    ("lfg", Notation::Lfg),
    ("cfg", Notation::Cfg),
    ("pcfg", Notation::Pcfg),
    ("fcfg", Notation::Fcfg),
    ("gra", Notation::Gra),
];

impl Notation {
    /// The notation that has this extension, in any case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        EXTENSIONS.iter().find(|known| extension.eq_ignore_ascii_case(known.0)).map(|known| known.1)
    }
}

/// The notation of a file: by its extension, by one before a `.txt`, or else by what its text is like.
pub fn tell(path: &Path, text: &str) -> Option<Notation> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".txt").unwrap_or(&name);
    name.rsplit_once('.').and_then(|(_, extension)| Notation::from_extension(extension)).or_else(|| by_content(text))
}

fn by_content(text: &str) -> Option<Notation> {
    let lines = || text.split(['\n', '\r']).map(str::trim).filter(|line| !line.starts_with(['#', ';']));
    let is_header = |line: &str| {
        line.split_whitespace().take(3).any(|word| word == "RULES" || word == "CONFIG") && !line.contains("->")
    };
    if lines().any(|line| line.starts_with("(<")) {
        return Some(Notation::Gra);
    } else if lines().any(is_header) {
        return Some(Notation::Lfg);
    }
    let rules = || lines().filter(|line| line.contains("->") || line.contains('→'));
    let unquoted = || rules().flat_map(|line| line.split(['\'', '"']).step_by(2));
    let brackets = || unquoted().flat_map(|part| part.split('[').skip(1));
    rules().next().map(|_| match brackets().next() {
        Some(_)
            if brackets()
                .all(|inside| inside.split(']').next().is_some_and(|number| number.trim().parse::<f64>().is_ok())) =>
        {
            Notation::Pcfg
        }
        None if !unquoted().any(|part| part.contains("/?")) => Notation::Cfg,
        _ => Notation::Fcfg,
    })
}
