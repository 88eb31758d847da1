//! An example, and no translator: it shows how the front end of one is built, on a few dozen words.
//!
//! English is parsed to an f-structure, a transfer step turns that into Japanese, and the `japanese` grammar checks it.
//!
//! ```sh
//! cargo run --example translate "The cat did not eat the red fish in the park."
//! ```

use std::error::Error;

use boscage::{Grammar, Parser, Reading, Value};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Nouns, pronouns and adjectives, by their `PRED`.
const WORDS: &str = "cat 猫 dog 犬 fish 魚 apple りんご book 本 letter 手紙 water 水 park 公園 school 学校 teacher 先生 student 学生 \
    child 子供 friend 友達 Taro 太郎 Hanako 花子 I 私 he 彼 she 彼女 red 赤い big 大きい small 小さい new 新しい old 古い";
/// Verbs, each with the stem that the polite endings follow.
const VERBS: &str = "eat 食べ drink 飲み read 読み write 書き see 見 buy 買い give あげ sleep 寝 go 行き run 走り";
const PARTICLES: &str = "in で at で to に with と from から";

/// What a table has for the `PRED` of an f-structure.
fn look_up(table: &'static str, value: Value<'_>) -> Outcome<&'static str> {
    let name = value.get("PRED").and_then(Value::as_str).ok_or("this example needs a PRED in each phrase")?;
    let words: Vec<_> = table.split_whitespace().collect();
    Ok(words.chunks(2).find(|pair| pair[0] == name).ok_or(format!("this example has no Japanese for \"{name}\""))?[1])
}

fn adjuncts(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    value.get("ADJUNCT").into_iter().flat_map(Value::members)
}

/// Modifiers come before their noun.
fn nominal(noun: Value<'_>) -> Outcome<String> {
    let modifier = |adjunct: Value<'_>| match adjunct.get("OBJ") {
        Some(object) => Ok(nominal(object)? + "の"),
        None => look_up(WORDS, adjunct).map(str::to_owned),
    };
    let owner = noun.get("POSS").map(|owner| nominal(owner).map(|owner| owner + "の"));
    Ok(owner.into_iter().chain(adjuncts(noun).map(modifier)).collect::<Outcome<String>>()? + look_up(WORDS, noun)?)
}

/// Each grammatical function becomes a particle, and tense and negation become the verb's ending.
fn clause(verb: Value<'_>) -> Outcome<String> {
    let has = |path, value| verb.get(path).and_then(Value::as_str) == Some(value);
    let object_particle = if verb.get("OBJ2").is_some() { "に" } else { "を" };
    let argument = |function, particle| {
        verb.get(function).map_or(Ok(String::new()), |noun| nominal(noun).map(|noun| noun + particle))
    };
    let mut text = argument("SUBJ", "が")?;
    for phrase in adjuncts(verb) {
        text += &(nominal(phrase.get("OBJ").ok_or("this example has no adverbs")?)? + look_up(PARTICLES, phrase)?);
    }
    let ending = match (has("TENSE", "past"), has("NEG", "+")) {
        (false, false) => "ます",
        (false, true) => "ません",
        (true, false) => "ました",
        (true, true) => "ませんでした",
    };
    let arguments = [
        argument("OBL", "に")?,
        argument("OBL-LOC", "に")?,
        argument("OBJ", object_particle)?,
        argument("OBJ2", "を")?,
    ]
    .concat();
    Ok([text.as_str(), &arguments, look_up(VERBS, verb)?, ending, if has("CLAUSE", "int") { "か。" } else { "。" }]
        .concat())
}

fn best(grammar: &str, sentence: &str) -> Outcome<Reading> {
    let parse = Parser::new(&Grammar::builtin(grammar)?).parse(sentence)?;
    parse.failure().map_or(Ok(()), |failure| Err(format!("{sentence}: {failure}")))?;
    Ok(parse.readings().next().ok_or("no reading")??)
}

fn main() -> Outcome<()> {
    let sentence =
        std::env::args().nth(1).unwrap_or_else(|| "The cat did not eat the red fish in the park.".to_owned());
    let english = best("english", &sentence)?;
    let japanese = clause(english.features())?;
    println!("{sentence}\n\n{}\n\n{japanese}\n\n{}", english.features(), best("japanese", &japanese)?.features());
    Ok(())
}

#[test]
fn the_japanese_says_what_the_english_does() {
    for (sentence, expected, subject) in [
        ("The cat did not eat the red fish in the park.", "猫が公園で赤い魚を食べませんでした。", "猫"),
        ("Taro gave Hanako a book.", "太郎が花子に本をあげました。", "太郎"),
        ("Does the teacher's dog sleep?", "先生の犬が寝ますか。", "犬"),
    ] {
        let english = best("english", sentence).unwrap();
        assert_eq!(clause(english.features()).unwrap(), expected);
        let japanese = best("japanese", expected).unwrap();
        assert_eq!(japanese.features().get("SUBJ PRED").unwrap().as_str(), Some(subject));
        for path in ["TENSE", "NEG"] {
            assert_eq!(
                japanese.features().get(path).and_then(Value::as_str),
                english.features().get(path).and_then(Value::as_str)
            );
        }
    }
}
