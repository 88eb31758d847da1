//! Files as they are really saved. Each must give what the clean file gives.

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

use crate::support::Folder;

type Saver = fn(&str) -> Vec<u8>;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Each way to save a file, with a word that it can hold.
const SAVERS: [(&str, &str, Saver); 12] = [
    ("a byte-order mark", "café", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", "café", |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    ("UTF-16BE", "猫が", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("UTF-16 with no mark", "café", |text| utf16(text, u16::to_le_bytes)),
    ("Windows-1252", "cœur", |text| WINDOWS_1252.encode(text).0.into()),
    ("Shift-JIS", "ねこが", |text| SHIFT_JIS.encode(text).0.into()),
    ("CRLF", "café", |text| text.replace('\n', "\r\n").into()),
    ("CR", "café", |text| text.replace('\n', "\r").into()),
    ("no last newline", "café", |text| text.trim_end().into()),
    ("tabs", "café", |text| text.replace(' ', "\t").into()),
    ("no-break spaces", "café", |text| text.replace(' ', "\u{a0}").into()),
    ("decomposed accents", "café", |text| text.replace('é', "e\u{301}").into()),
];

/// Each file of a small project, where `WORD` is the word to try.
const FILES: [(&str, &str); 6] = [
    (
        "g.lfg",
        "RULES\n\"A comment\"\nS --> N: (^ SUBJ)=!; V.\nLEXICON\nWORD N * (^ PRED)='WORD'.\nnaps V * (^ PRED)='nap<>(^ SUBJ)'.\n",
    ),
    ("g.fcfg", "# A comment\nS -> N[F=?f] V[F=?f]\nN[F='WORD'] -> 'WORD'\nV -> \"naps\"\n"),
    (
        "g.gra",
        "; A comment\n(<start> <==> (<n> <v>) ((x0 = x1)))\n(<n> <==> (WORD) (((x0 f) = WORD)))\n(<v> <==> (naps) ())\n",
    ),
    ("words.csv", "word,category\nWORDs,N\nyak,N\n"),
    ("tests.txt", "# A comment\n1 : WORD naps\n  ~OBJ\n* naps WORD\nWORDs naps\n"),
    ("input", "WORD naps\nWORDs naps\nyak naps\n"),
];

/// What the command answers when one file is saved in some way.
fn answers(word: &str, changed: &str, save: Saver) -> Vec<serde_json::Value> {
    let folder = Folder::new();
    for (name, text) in FILES.map(|(name, text)| (name, text.replace("WORD", word))) {
        folder.write(name, if name == changed { save(&text) } else { text.into() });
    }
    let grammar = if changed.starts_with("g.") { changed } else { "g.lfg" };
    let tested = folder.run(&format!("test {grammar} --lexicon words.csv tests.txt"));
    assert!(tested.out.ends_with("3 as expected, 0 different\n"), "{changed}: {tested:?}");
    let ran = folder.feed(
        &format!("parse {grammar} --lexicon words.csv --format json --strict"),
        std::fs::read(folder.path("input")).unwrap(),
    );
    assert!(ran.status == 0 && ran.json().len() == 3, "{changed}: {ran:?}");
    ran.json().iter().map(|answer| answer["readings"].clone()).collect()
}

#[test]
fn each_kind_of_file_can_be_saved_in_each_way() {
    for (way, word, save) in SAVERS {
        println!("{way}");
        for (name, _) in FILES {
            assert_eq!(answers(word, name, save), answers(word, name, |text| text.into()), "{name} with {way}");
        }
    }
}

#[test]
fn a_word_processors_quotes_are_straightened() {
    let curl: Saver = |text| {
        let mut opens = [true, true];
        let curled = |c| {
            ["\"“”", "'‘’"].iter().zip(&mut opens).find(|pair| pair.0.starts_with(c)).map_or(c, |(quotes, opens)| {
                quotes.chars().nth(2 - usize::from(std::mem::replace(opens, !*opens))).unwrap()
            })
        };
        text.chars().map(curled).collect::<String>().into()
    };
    for name in ["g.lfg", "g.fcfg"] {
        assert_eq!(answers("café", name, curl), answers("café", name, |text| text.into()));
    }
}

#[test]
fn a_grammar_is_known_by_any_name() {
    for (name, text) in &FILES[..3] {
        for name in [name.to_uppercase(), format!("{name}.txt"), "grammar.txt".to_owned()] {
            assert_eq!(
                Folder::with(&name, text.replace("WORD", "a"))
                    .run(&format!("parse {name} --format count 'a naps'"))
                    .out,
                "1\n",
                "{name}"
            );
        }
    }
}

#[test]
fn a_table_can_be_as_a_spreadsheet_saves_it() {
    let folder = Folder::with("g.lfg", FILES[0].1);
    for table in [
        "word,category,cost\nyak,N,1.5\n",
        "word;category;cost\nyak;N;1,5\n",
        "My words,,\n,,\nWord,CATEGORY,Cost\n\nyak,N,1.5\n,,\n",
        "word\tcategory\tcost\nyak\tN\t1,5\n",
        "word,category,cost\nyak,N,\"1,5\"\n",
    ] {
        folder.write("WORDS.CSV", table);
        assert_eq!(
            folder.run("parse g.lfg --lexicon WORDS.CSV --format json 'yak naps'").json()[0]["readings"][0]["cost"],
            1.5,
            "{table}"
        );
    }
}

#[test]
fn a_guess_can_be_overruled_and_a_mixture_is_named() {
    let (greek, _, _) = encoding_rs::ISO_8859_7.encode("S -> 'γίδα'\n");
    let folder = Folder::with("g.cfg", greek);
    assert!(folder.run("parse g.cfg γίδα").err.contains("name the encoding"));
    assert_eq!(folder.run("parse g.cfg --format count γίδα --encoding iso-8859-7").out, "1\n");
    folder.write("g.cfg", ["S -> 'é' | 'è' | 'à'\n".as_bytes(), b"S -> '\xe7'"].concat());
    assert!(folder.run("parse g.cfg a").err.contains("line 2 is not valid UTF-8"));
}

#[test]
fn a_heading_in_another_case_names_the_grammars_attribute() {
    let folder = Folder::with("g.fcfg", "S -> N[NUM=sg]\nN[NUM=sg] -> 'goat'");
    folder.write("w.csv", "Word,Category,Num\nyak,N,sg\nyaks,N,pl");
    assert_eq!(folder.run("parse g.fcfg --lexicon w.csv --format count yak yaks").out, "1\n0\n");
}

#[test]
fn an_empty_file_is_remarked_on() {
    let folder = Folder::with("g.cfg", "S -> 'a'");
    folder.write("empty.csv", "");
    assert!(folder.run("parse g.cfg --lexicon empty.csv a").err.contains("this table has no words"));
    assert!(folder.run("test g.cfg empty.csv").err.contains("has no sentences"));
}
