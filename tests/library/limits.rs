//! What would never end meets a limit, and the parser goes on.

use boscage::{ErrorKind, Options};

use crate::support::{cfg, fcfg};

/// Over the word `grow`, each turn of the cycle builds a larger value, which the root must look all the way into.
const GROWING: &str = "
    S -> X[N=?n] Y[N=?n] | 'fine'
    X[N=[S=?n]] -> X[N=?n]
    Y[N=[S=?n]] -> Y[N=?n]
    X[N=x] -> 'grow'
    Y[N=y] -> 'grow'";

#[test]
fn ever_larger_values_meet_each_limit() {
    for (options, name) in
        [(Options::new().max_work(2_000_000), "work"), (Options::new().max_memory(2 << 20), "memory")]
    {
        let mut parser = fcfg(GROWING).with(options).parser();
        let error = parser.parse("grow grow").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.to_string().contains(name), "{error}");
        assert_eq!(parser.count("fine").unwrap().to_u64(), Some(1));
    }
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
