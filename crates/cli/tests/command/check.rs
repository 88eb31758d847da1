//! `boscage check`.

use crate::support::Folder;

/// The messages of the warnings, each after its line.
fn warnings(name: &str, text: &str) -> Vec<String> {
    let ran = Folder::with(name, text).run(&format!("check {name} --strict"));
    let lines: Vec<_> = ran.out.lines().collect();
    let located =
        |pair: &[&str]| Some(format!("{}: {}", pair[1].split(':').nth(1)?, pair[0].strip_prefix("warning: ")?));
    let found: Vec<_> = lines.windows(2).filter_map(located).collect();
    assert_eq!(ran.status, i32::from(!found.is_empty()), "{ran:?}");
    found
}

#[test]
fn idle_categories_cycles_and_repeats_are_found() {
    let text = "S -> A | B | Missing\nA -> 'a' | C\nA -> 'a'\nB -> B 'b'\nC -> A\nLost -> 'a'";
    assert_eq!(
        warnings("g.cfg", text),
        [
            "1: no rule or word has the category `Missing`",
            "3: this rule repeats one on line 2, and counts once",
            "4: `B` is unproductive: no words make one",
            "5: a category can be built from itself: A -> C -> A",
            "6: `Lost` is unreachable: no rule leads to it from `S`",
        ]
    );
}

#[test]
fn a_cycle_is_reported_only_if_features_do_not_break_it() {
    assert_eq!(warnings("g.fcfg", "% start X\nX[BAR=2] -> X[BAR=1]\nX[BAR=1] -> 'a'"), [""; 0]);
    assert_eq!(
        warnings("g.fcfg", "% start X\nX[F=?f] -> Y[F=?f]\nY[F=a] -> X | 'a'"),
        ["2: a category can be built from itself: Y -> X -> Y"]
    );
}

#[test]
fn equations_that_clash_by_themselves_are_found() {
    let text = "RULES\nS --> { A: (^ F)=x (^ F)=y; | B | C }.\nB --> A: (^ G)=x; A+: (^ G)=y.\nC --> A: { (^ G)=x | (^ G)=y }; A: (^ G)=y.
LEXICON\na A * .\nb A * (^ F)=x ~(^ F).\nc A * { (^ F)=x | (^ F)=y } (^ F)=y.";
    assert_eq!(
        warnings("g.lfg", text),
        [
            "2: `A` can never be a daughter in this rule for `S`, since its own equations clash",
            "3: this rule can never apply, since its own equations clash",
            "7: this entry can never be used, since its own equations clash",
        ]
    );
}

#[test]
fn typing_slips_are_found() {
    let text = "RULES\nS --> A: (^ CASE)=c acusative (^ TENCE).\nLEXICON\na A * (^ NUMBER)=plural (^ CASE)=accusative (^ TENSE)=past.
b A * (^ NUMBER)=plural (^ PERS)=1 (^ OBJ2 PERS)=2.\nc A * (^ NUMBRE)=plural (^ PERF)=+.\nd A * (^ NUMBER)=plurla.";
    assert_eq!(
        warnings("g.lfg", text),
        [
            "2: a constraint asks for `CASE` to be `acusative`, but nothing gives that value",
            "2: a constraint asks for `TENCE`, but nothing gives it a value",
            "6: the feature `NUMBRE` is written only once",
            "7: `plurla` is written only once, as a value of `NUMBER`",
        ]
    );
}

#[test]
fn statistics_name_the_feature_that_unpacks() {
    let folder =
        Folder::with("g.fcfg", "% start S\nS -> N[NUM=sg]\nN[NUM=sg, NOTE=a] -> 'sheep'\nN[NUM=pl, NOTE=b] -> 'sheep'");
    folder.write("t.txt", "sheep\nsheep");
    assert!(folder.run("check g.fcfg --stats t.txt").out.ends_with("in 2 sentences:\n       2  NUM  in N\n"));
}

/// The grammar of Tomita (1987) has 13 states, and a shift beside a reduce before a preposition in two of them.
#[test]
fn the_table_has_multiple_entries() {
    let text = "S -> NP VP | S PP\nNP -> n | det n | NP PP\nPP -> prep NP\nVP -> v NP\nn -> 'I'\ndet -> 'a'\nprep -> 'in'\nv -> 'saw'";
    let out = Folder::with("g.cfg", text).run("check g.cfg --table").out;
    assert!(
        out.contains("re6,sh") && out.contains("re7,sh") && out.ends_with("13 states, 2 multiple entries\n"),
        "{out}"
    );
}
