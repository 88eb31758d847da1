//! The project's own grammars, on the sentences in `tests/sentences`.

use boscage::{Grammar, Parser};

#[test]
fn each_grammar_gives_its_sentences_the_stated_counts() {
    let teaching = std::fs::read_dir("grammars/teaching").unwrap().map(|entry| entry.unwrap().path());
    let teaching =
        teaching.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), Grammar::from_path(&path)));
    for (name, grammar) in
        Grammar::builtin_names().map(|name| (name.to_owned(), Grammar::builtin(name))).chain(teaching)
    {
        let (grammar, text) =
            (grammar.unwrap(), std::fs::read_to_string(format!("tests/sentences/{name}.txt")).unwrap());
        assert_eq!(grammar.warnings(), []);
        let mut parser = Parser::new(&grammar);
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (count, sentence) = line.strip_prefix("* ").map(|bad| ("0", bad)).or(line.split_once(" : ")).unwrap();
            assert_eq!(parser.count(sentence).unwrap().to_string(), count, "{name}: {sentence}");
        }
    }
}
