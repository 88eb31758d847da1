//! The contract of `boscage parse`.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::support::{Folder, project};

const PAIRS: &str = "S -> S S | 'a' | L\nL -> L | 'loop'";

#[test]
fn each_line_gets_one_line() {
    let folder = Folder::with("g.cfg", PAIRS);
    let input = "a a a\r\n\nloop\nb\na";
    assert_eq!(folder.feed("parse g.cfg --format count", input).out, "2\n0\ninf\n0\n1\n");
    let answers = folder.feed("parse g.cfg --format json --best 3", input).json();
    let listed: Vec<_> = answers.iter().map(|answer| answer["readings"].as_array().unwrap().len()).collect();
    assert_eq!(listed, [2, 0, 3, 0, 1]);
    assert_eq!(answers[3]["error"], json!({"kind": "unknown-word", "message": "unknown word: \"b\""}));
    assert_eq!(
        answers[4],
        json!({"sentence": "a", "count": "1", "readings": [{"tree": "(S a)", "cost": 0.0, "features": {}}]})
    );
}

#[test]
fn the_exit_status_tells_the_outcome() {
    let folder = Folder::with("g.cfg", PAIRS);
    folder.write("bad.cfg", "S ->> ]");
    let statuses =
        ["g.cfg b", "g.cfg a --strict", "g.cfg a b --strict", "bad.cfg a", "g.cfg a --start T", "g.cfg --best x"];
    assert_eq!(statuses.map(|arguments| folder.run(&format!("parse {arguments}")).status), [0, 0, 1, 2, 2, 2]);
    assert!(folder.run("parse bad.cfg a").err.contains("bad.cfg:1:"));
}

#[test]
fn all_of_infinitely_many_is_an_error() {
    let ran = Folder::with("g.cfg", PAIRS).run("parse g.cfg loop 'a a a a' --all --format json");
    let answers = ran.json();
    assert_eq!((&answers[0]["count"], &answers[0]["error"]["kind"]), (&json!("inf"), &json!("cycle")));
    assert_eq!(answers[1]["readings"].as_array().unwrap().len(), 5);
    assert!(ran.err.contains("sentence 1: --all cannot list infinitely many"));
}

#[test]
fn a_limit_is_not_reported_as_ungrammatical() {
    let (folder, input) = (Folder::with("g.cfg", PAIRS), format!("{}\na\n", "a ".repeat(200)));
    assert_eq!(folder.feed("parse g.cfg --format count --max-work 10000", &input).out, "?\n1\n");
    let answers = folder.feed("parse g.cfg --format json --max-memory 1", &input).json();
    assert_eq!((&answers[0]["count"], &answers[0]["error"]["kind"]), (&json!(null), &json!("limit")));
    assert_eq!(answers[1]["count"], "1");
}

#[test]
fn answers_do_not_depend_on_order_or_threads() {
    let suite = std::fs::read_to_string(project("tests/sentences/english.txt")).unwrap();
    let lines = suite.lines().filter(|line| !line.is_empty() && !line.starts_with(['#', ' ']));
    let sentences: Vec<_> = lines.map(|line| line.trim_start_matches(|c: char| !c.is_alphabetic())).collect();
    let answers = |order: &[usize], jobs: usize| {
        let input: String = order.iter().map(|&at| format!("{}\n", sentences[at])).collect();
        let ran = Folder::new().feed(&format!("parse english --format json --best 5 --nodes --jobs {jobs}"), input);
        let mut answers: Vec<_> = order.iter().copied().zip(ran.out.lines().map(str::to_owned)).collect();
        answers.sort();
        answers
    };
    let mut order: Vec<_> = (0..sentences.len()).collect();
    let expected = answers(&order, 1);
    assert!(expected.len() == sentences.len() && expected.len() > 100);
    for jobs in [1, 2, 5] {
        order.sort_by_key(|&at| (at + jobs).wrapping_mul(0x9e37_79b9 * jobs) % 1009);
        assert!(answers(&order, jobs) == expected, "with {jobs} jobs");
    }
}

#[test]
fn an_answer_comes_before_the_next_line_is_sent() {
    for jobs in [1, 3] {
        let folder = Folder::with("g.cfg", PAIRS);
        let mut child = folder.command(&format!("parse g.cfg --format count --jobs {jobs}")).spawn().unwrap();
        let (mut stdin, mut lines) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        for (sentence, count) in [("a a a\n", "2"), ("a\na a", "1"), (" a a\n", "5")] {
            stdin.write_all(sentence.as_bytes()).unwrap();
            assert_eq!(lines.next().unwrap().unwrap(), count);
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for jobs in [1, 2] {
        let folder = Folder::with("g.cfg", "S -> S S | 'a'");
        let mut child =
            folder.command(&format!("parse g.cfg '{}' --best 1000000 --jobs {jobs}", "a ".repeat(30))).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn latin_1_and_crlf_are_read() {
    let folder = Folder::with("main.lfg", b"CONFIG\r\nFILES words/more.lfg.\r\nRULES\r\nS --> N.\r\n");
    folder.write("words/more.lfg", b"LEXICON\r\ncaf\xe9 N * (^ PRED)='%stem'.\r\n");
    for input in [&b"caf\xe9\n"[..], "café\n".as_bytes()] {
        assert_eq!(
            folder.feed("parse main.lfg --format json", input).json()[0]["readings"][0]["features"]["PRED"],
            "café"
        );
    }
}

#[test]
fn questions_narrow_what_is_written() {
    let ran = Folder::with("g.cfg", "S -> S S | 'a' | 'b' | 'c'")
        .feed("parse g.cfg --ask --format json", "a b c\nperhaps\ny\na b c\nn\n");
    let trees: Vec<_> = ran.json().iter().map(|answer| answer["readings"][0]["tree"].clone()).collect();
    assert_eq!(trees, ["(S (S (S a) (S b)) (S c))", "(S (S a) (S (S b) (S c)))"]);
    assert!(ran.err.starts_with("2 readings. Does \"c\" go with \"a b\"? [y/n/s/q] \nanswer y"), "{}", ran.err);
}

#[test]
fn sums_samples_and_forests_are_written() {
    let folder = Folder::with("g.pcfg", "S -> S S [0.5] | 'a' [0.5]");
    let answer = folder.run("parse g.pcfg 'a a a' --format json --probability --sample 7 --seed 1").json().remove(0);
    assert_eq!((&answer["probability"], answer["readings"].as_array().unwrap().len()), (&json!(0.0625), 7));
    assert_eq!(
        folder.run("parse g.pcfg 'a a a' --format forest").json()[0]["forest"]["nodes"].as_array().unwrap().len(),
        6
    );
    assert!(folder.run("parse g.pcfg 'a a a' --format dot").out.starts_with("digraph"));
}

#[test]
fn colour_is_used_only_where_it_is_wanted() {
    let folder = Folder::new();
    assert!(!folder.run("parse english 'the goat sleeps'").out.contains('\u{1b}'));
    assert!(folder.run("parse english 'the goat sleeps' --color always").out.contains('\u{1b}'));
}

#[test]
fn statistics_go_to_standard_error() {
    let ran = Folder::with("g.cfg", "S -> S S | 'a'").run("parse g.cfg 'a a a' --format count --stats");
    assert_eq!(ran.out, "2\n");
    assert!(ran.err.contains("constituents 6, unpacked 0"), "{}", ran.err);
}
