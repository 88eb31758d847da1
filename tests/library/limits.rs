//! What would never end meets a limit, and the parser goes on.

use std::io::Read;

use boscage::{ErrorKind, Grammar, Input, InputFormat, Inputs, Notation, Options, Word};

use crate::support::{cfg, fcfg, load};

/// Over the word `grow`, each turn of the cycle builds a larger value, which the root must look all the way into.
const GROWING: &str = "
    S -> X[N=?n] Y[N=?n] | 'fine'
    X[N=[S=?n]] -> X[N=?n]
    Y[N=[S=?n]] -> Y[N=?n]
    X[N=x] -> 'grow'
    Y[N=y] -> 'grow'";

#[test]
fn ever_larger_values_meet_each_limit() {
    for (options, name) in [(Options::new().max_work(2_000_000), "work"), (Options::new().max_memory(2), "memory")] {
        let mut parser = fcfg(GROWING).with(options).parser();
        let error = parser.parse("grow grow").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains(name), "{error}");
        assert_eq!(parser.count("fine").unwrap().to_u64(), Some(1));
    }
}

#[test]
fn a_sentence_that_a_new_parser_can_just_afford_is_parsed_after_others_too() {
    let (grammar, sentence) = ("S[F=?f] -> S[F=?f] S[F=?f]\nS[F=x] -> 'a'", "a ".repeat(30));
    let mut new = fcfg(grammar).parser();
    let (count, work) = (new.count(&sentence).unwrap(), new.statistics().work);
    let mut used = fcfg(grammar).with(Options::new().max_work(work)).parser();
    assert_eq!(used.count("a a a").unwrap().to_u64(), Some(2));
    assert_eq!(used.count(&sentence).unwrap(), count);
}

#[test]
fn random_generation_passes_over_what_it_cannot_afford() {
    let parser = fcfg(GROWING).with(Options::new().max_work(5_000_000)).parser();
    assert_eq!(parser.generate_random(4, 0).take(10).collect::<Result<Vec<_>, _>>().unwrap(), ["fine"; 10]);
}

#[test]
fn growth_that_nothing_tests_is_a_cycle() {
    fcfg("S -> X\nX[N=[S=?n]] -> X[N=?n]\nX[N=x] -> 'a'").counts(&["inf: a"]);
}

#[test]
fn a_tree_too_large_to_build_is_still_counted() {
    let doubling: String = (0..70).map(|level| format!("E{level} -> E{0} E{0}\n", level + 1)).collect();
    let parse = cfg(&format!("{doubling}E70 -> ")).parse("");
    assert_eq!(parse.count().to_u64(), Some(1));
    assert_eq!(parse.readings().next().unwrap().unwrap_err().kind(), ErrorKind::Limit);
}

#[track_caller]
fn refused(notation: Notation, text: &str, words: &str) {
    let message = Grammar::from_text(text, notation).unwrap_err().diagnostics()[0].message().to_owned();
    assert!(message.contains(words), "{message}");
}

#[test]
fn brackets_nest_to_their_limit_and_no_further() {
    let nested = |notation, depth: usize| match notation {
        Notation::Lfg => format!("RULES\nS --> {}A{}.\nLEXICON\na A * .", "[".repeat(depth), "]".repeat(depth)),
        Notation::Fcfg => format!("S{}x{} -> 'a'", "[F=".repeat(depth), "]".repeat(depth)),
        _ => format!("(<start> <==> (a) (((x0 f) <= {}1{})))", "(+ ".repeat(depth), ")".repeat(depth)),
    };
    for notation in [Notation::Lfg, Notation::Fcfg, Notation::Gra] {
        load(notation, &nested(notation, 95)).counts(&["1: a"]);
        refused(notation, &nested(notation, 100_000), "limit of 100");
    }
}

#[test]
fn templates_are_limited_in_depth_and_size() {
    let chain = |length: usize, body: &str| {
        let templates: String =
            (0..length).map(|at| format!("T{at} = {}.\n", body.replace('#', &(at + 1).to_string()))).collect();
        format!("RULES\nS --> A.\nTEMPLATES\n{templates} T{length} = (^ F)=x.\nLEXICON\na A * @T0.")
    };
    load(Notation::Lfg, &chain(300, "@T#")).counts(&["1: a"]);
    refused(Notation::Lfg, &chain(2000, "@T#"), "limit");
    refused(Notation::Lfg, &chain(40, "@T# @T#"), "limit");
}

#[test]
fn what_would_expand_without_bound_is_refused() {
    let daughters: Vec<_> = (0..40).map(|at| format!("A{at}")).collect();
    refused(Notation::Lfg, &format!("RULES\nS --> {}.", daughters.join(", ")), "size limit");
    refused(Notation::Lfg, &format!("RULES\nS --> A.\nLEXICON\na A * {}.", "{ (^ F) | (^ G) } ".repeat(40)), "limit");
    refused(Notation::Fcfg, &format!("S[F=<{}x>] -> 'a'", "x & ".repeat(5000)), "limit");
}

#[test]
fn a_file_over_the_size_limit_is_refused() {
    let file = tempfile::Builder::new().suffix(".cfg").tempfile().unwrap();
    file.as_file().set_len(65 << 20).unwrap();
    assert!(Grammar::from_path(file.path()).unwrap_err().to_string().contains("file size limit of 64 MiB"));
}

#[test]
fn a_sentence_over_the_length_limit_is_refused_and_the_next_is_read() {
    let text = std::io::repeat(b'a').take(17 << 20).chain(&b"\na\n"[..]);
    let inputs: Vec<_> = Inputs::new(text, InputFormat::Lines, &cfg("S -> 'a'").grammar).collect();
    assert!(inputs[0].as_ref().unwrap_err().to_string().contains("limit of 16 MiB"));
    assert_eq!(inputs[1..], [Ok("a".into())]);
}

#[test]
fn a_lattice_over_the_limit_on_links_is_refused() {
    let words = (0..2000).flat_map(|at| [Word::new(at, at + 1, "a"), Word::new(at, at + 1, "")]);
    assert!(Input::lattice(words).unwrap_err().to_string().contains("limit of 1000000 links"));
}
