//! `boscage new`, `generate`, `explain`, the trace, and the command's own manual.

use crate::support::Folder;

#[test]
fn a_new_grammar_passes_its_tests_and_overwrites_nothing() {
    for from in ["", "--from english", "--from japanese"] {
        let folder = Folder::new();
        assert_eq!(folder.run(&format!("new mine {from}")).status, 0);
        assert_eq!(folder.run("test mine/grammar.lfg mine/tests.txt").status, 0, "{from}");
    }
    let folder = Folder::with("mine/tests.txt", "precious");
    assert_eq!(folder.run("new mine").status, 2);
    assert_eq!(std::fs::read_to_string(folder.path("mine/tests.txt")).unwrap(), "precious");
    assert!(!folder.path("mine/grammar.lfg").exists());
    assert!(folder.run("new mine/tests.txt").err.contains("is a file, not a folder"));
}

#[test]
fn generation_says_which_limit_stopped_it() {
    let folder = Folder::with("g.cfg", "S -> 'a' | 'a' S");
    folder.write("two.cfg", "S -> 'a' | 'b'");
    let ran = ["g.cfg --limit 2", "g.cfg --max-words 2", "two.cfg --limit 2"]
        .map(|arguments| folder.run(&format!("generate {arguments}")));
    assert_eq!(
        ran.each_ref().map(|ran| (ran.status, ran.out.as_str())),
        [(0, "a\na a\n"), (0, "a\na a\n"), (0, "a\nb\n")]
    );
    assert!(
        ran[0].err.contains("limit of 2 sentences") && ran[1].err.contains("limit of 2 words") && ran[2].err.is_empty()
    );
}

#[test]
fn brackets_are_words_where_the_grammar_takes_them() {
    let folder = Folder::with("g.cfg", "S -> '(' S ')' | 'a'");
    let answers = folder.run("explain g.cfg --format json '( a )' '(S a)'").json();
    assert_eq!(answers[0]["summary"], "\"( a )\" has 1 reading.");
    assert!(answers[1]["summary"].as_str().unwrap().starts_with("This bracketing fits"));
    let ran = folder.run("explain g.cfg --format json '[S a' a");
    assert_eq!((ran.status, &ran.json()[0]["error"]["kind"], ran.json().len()), (2, &"usage".into(), 2));
}

#[test]
fn the_trace_shows_a_dropped_reduce_and_keeps_out_of_json() {
    let folder = Folder::with("g.fcfg", "S -> D[N=?n] N[N=?n]\nD[N=sg] -> 'a'\nN[N=pl] -> 'goats'");
    let ran = folder.run("parse g.fcfg 'a goats' --trace --format json");
    assert_eq!(ran.json()[0]["count"], "0");
    assert!(
        ran.err.ends_with("  shift   \"goats\" as N\n  drop    S -> D N, from 0: a test fails\nreject\n"),
        "{}",
        ran.err
    );
}

#[test]
fn completions_and_the_man_page_know_every_command() {
    for arguments in ["completions bash", "completions zsh", "completions fish", "completions powershell", "man"] {
        let out = Folder::new().run(arguments).out.to_lowercase();
        assert!(["explain", "serve", "lexicon", "worst"].iter().all(|word| out.contains(word)), "{arguments}");
    }
}
