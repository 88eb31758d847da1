//! The grammars and sentences that are measured.

/// Every attachment gives another f-structure. Agreement is tested, and cannot tell attachments apart.
pub const ATTACHMENT: &str = "RULES
    S --> NP: (^ SUBJ)=!; VP.
    VP --> { V NP: (^ OBJ)=! | VP PP: ! $ (^ ADJUNCT) cost::0.5 }.
    NP --> { D N | NP PP: ! $ (^ ADJUNCT) }.
    PP --> P NP: (^ OBJ)=!.
    LEXICON
    a D * (^ NUM)=sg.
    goat N * (^ PRED)='goat' (^ NUM)=sg.
    near P * (^ PRED)='near<(^ OBJ)>'.
    sees V * (^ PRED)='see<(^ SUBJ) (^ OBJ)>' (^ SUBJ NUM)=sg.";

/// The same rules with no annotations.
pub const SKELETON: &str =
    "S -> NP VP\nVP -> V NP | VP PP\nNP -> D N | NP PP\nPP -> P NP\nD -> 'a'\nN -> 'goat'\nP -> 'near'\nV -> 'sees'";

pub fn attached(phrases: usize) -> String {
    format!("a goat sees a goat{}", " near a goat".repeat(phrases))
}

/// The case of the subject distributes into every bracketing of its conjuncts.
pub const COORDINATION: &str = "CONFIG\nNONDISTRIBUTIVES NUM.\nRULES
    S --> NP: (^ SUBJ)=! (! CASE)=nom; V.
    NP --> { N | NP: ! $ ^; CONJ NP: ! $ ^ }.
    LEXICON
    she N * (^ PRED)='she' (^ NUM)=sg (^ CASE)=nom.
    and CONJ * (^ NUM)=pl.
    sleep V * (^ PRED)='sleep<(^ SUBJ)>' (^ SUBJ NUM)=pl.";

/// A topic fills a gap under any number of clauses, to each of which an adverb can attach.
pub const GAP: &str = "RULES
    ROOT --> N: (^ TOPIC)=! (^ COMP* OBJ)=!; S.
    S --> { N: (^ SUBJ)=!; V (S: (^ COMP)=!) | S ADV: ! $ (^ ADJUNCT) }.
    LEXICON
    Kim N * (^ PRED)='Kim'.
    says V * (^ PRED)='say<(^ SUBJ) (^ COMP)>'.
    sees V * (^ PRED)='see<(^ SUBJ) (^ OBJ)>'.
    today ADV * (^ PRED)='today'.";

/// The skeleton with more kinds of clause, verb and noun phrase, as a grammar gains them when it grows.
pub fn enlarged(kinds: usize) -> String {
    let kind = |n: usize| {
        format!(
            "\nS -> Opener{n} S\nVP -> V NP Particle{n} | Verb{n} NP PP | Verb{n} S\nNP -> D Adjective{n} N | D Noun{n} PP\nPP -> P Adverb{n}
            Opener{n} -> 'o{n}'\nParticle{n} -> 'p{n}'\nVerb{n} -> 'v{n}'\nAdjective{n} -> 'j{n}'\nNoun{n} -> 'n{n}'\nAdverb{n} -> 'r{n}'"
        )
    };
    SKELETON.to_owned() + &(0..kinds).map(kind).collect::<String>()
}

/// The grammatical sentences of a built-in grammar's suite.
pub fn suite(name: &str) -> Vec<String> {
    let text = std::fs::read_to_string(format!("{}/tests/sentences/{name}.txt", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with(['#', '*', ' ']));
    lines.map(|line| line.split_once(" : ").map_or(line, |counted| counted.1).to_owned()).collect()
}
