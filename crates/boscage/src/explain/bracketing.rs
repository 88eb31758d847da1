//! The constituents that a user expects.

use boscage_features::{Budget, Exhausted};
use boscage_grammar::{Grammar, Symbol, SymbolKind};
use boscage_notation::nearest;
use boscage_parser::{Engine, Forest, Lattice};

use super::pieces::list;
use super::{Note, Reason, ReasonKind};
use crate::parse::Sentence;
use crate::{Count, Error, ErrorKind, Parse};

/// A reading that fits is looked for among this many, to give its rank.
const MOST_RANKED: usize = 200;

/// One pair of brackets. Its ends are bytes of the sentence until it is located, and then vertices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bracket {
    start: usize,
    end: usize,
    category: Option<Symbol>,
}

/// The sentence in a bracketing, and its brackets, each after those inside it.
pub(super) fn read(text: &str, has_spaces: bool, model: &Grammar) -> Result<(String, Vec<Bracket>), Error> {
    let spaced = text.replace(['(', '['], " ( ").replace([')', ']'], " ) ");
    let (mut sentence, mut open, mut closed) = (String::new(), Vec::new(), Vec::new());
    let (mut tokens, fault) =
        (spaced.split_whitespace().peekable(), |message: String| Error::new(ErrorKind::Usage, message));
    while let Some(token) = tokens.next() {
        match token {
            "(" => {
                let is_label = |name: &&str| {
                    model.category(name).is_some()
                        || name.starts_with(char::is_uppercase)
                            && name.chars().all(|c| !c.is_lowercase())
                            && model.lexicon.find(name).or(model.lexicon.find(&name.to_lowercase())).is_none()
                };
                let category = tokens.next_if(is_label).map(|name| {
                    let near = nearest(name, model.categories()).map(|near| format!("; did you mean `{near}`?"));
                    model.category(name).ok_or_else(|| {
                        fault(format!("the grammar has no category `{name}`{}", near.unwrap_or_default()))
                    })
                });
                open.push(Bracket { start: sentence.len(), end: 0, category: category.transpose()? });
            }
            ")" => {
                let bracket = open
                    .pop()
                    .ok_or_else(|| fault(format!("the bracket that closes after \"{sentence}\" was never opened")))?;
                closed.push(Bracket { end: sentence.len(), ..bracket });
            }
            word => sentence.extend([
                if has_spaces && !sentence.is_empty() { " " } else { "" },
                &word.replace("-LRB-", "(").replace("-RRB-", ")"),
            ]),
        }
    }
    open.last().map_or(Ok(()), |last| {
        Err(fault(format!("the bracket that opens before \"{}\" is never closed", sentence[last.start..].trim())))
    })?;
    Ok((sentence, closed))
}

impl Bracket {
    pub fn locate(&mut self, sentence: &str, lattice: &Lattice) {
        let vertex = |byte: usize| {
            if lattice.is_linear() && lattice.text() == sentence {
                lattice.tokens.partition_point(|token| token.bytes.start < byte)
            } else {
                sentence[..byte].chars().count().min(lattice.end as usize)
            }
        };
        (self.start, self.end) = (vertex(self.start), vertex(self.end));
    }

    /// The readings that have all these brackets.
    pub fn require(
        brackets: &[Self],
        forest: Forest,
        model: &Grammar,
        budget: &mut Budget,
    ) -> Result<Forest, Exhausted> {
        brackets.iter().try_fold(forest, |forest, bracket| {
            forest.with_constituent(
                bracket.start as u32,
                bracket.end as u32,
                |symbol| bracket.category.map_or(model.kind(symbol) != SymbolKind::Hidden, |own| own == symbol),
                budget,
            )
        })
    }

    fn spell(&self, sentence: &Sentence) -> String {
        let words = sentence.quote(self.start as u32, self.end as u32);
        self.category.map_or(words.clone(), |symbol| format!("{} {words}", sentence.grammar.model().name(symbol)))
    }

    fn holds(&self, other: &Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// Says which readings have the brackets, if any do.
pub(super) fn find(parse: &Parse, brackets: &[Bracket]) -> Result<Option<String>, Error> {
    let (sentence, budget) = (&parse.sentence, &mut parse.sentence.limits.budget());
    let narrowed =
        Bracket::require(brackets, sentence.forest.clone(), sentence.grammar.model(), budget).and_then(|forest| {
            let count = Count(forest.count(budget)?);
            sentence.narrowed(forest, count, budget)
        });
    let narrowed = narrowed.map_err(|limit| sentence.limits.error(limit))?;
    let Some(tree) = narrowed.readings().next().transpose()?.map(|reading| reading.tree().to_string()) else {
        return Ok(None);
    };
    let rank = parse
        .readings()
        .take(MOST_RANKED)
        .position(|reading| reading.is_ok_and(|reading| reading.tree().to_string() == tree));
    let first = rank.map_or("The first".to_owned(), |rank| format!("Reading {}", rank + 1));
    Ok(Some(format!(
        "This bracketing fits {} of the sentence's {} readings. {first} is {tree}",
        narrowed.count(),
        parse.count()
    )))
}

/// The innermost bracket that the skeleton cannot build from those inside it.
pub(super) fn missing_rule(sentence: &Sentence, brackets: &[Bracket]) -> Result<Reason, Error> {
    let (model, lattice, budget) = (sentence.skeleton(), &sentence.lattice, &mut sentence.limits.budget());
    let (mut all, limit) = (Forest::default(), |limit| sentence.limits.error(limit));
    Engine::new(&model, true).fragments(&model, lattice, budget, &mut all).map_err(limit)?;
    let whole = Bracket { start: 0, end: lattice.end as usize, category: Some(sentence.goal.symbol) };
    let brackets = [brackets, &[whole]].concat();
    let mut culprit = brackets.len() - 1;
    for (at, bracket) in brackets.iter().enumerate().filter(|(_, bracket)| bracket.start < bracket.end) {
        let inside: Vec<_> = brackets[..=at].iter().filter(|other| bracket.holds(other)).copied().collect();
        if Bracket::require(&inside, all.clone(), &model, budget).map_err(limit)?.is_empty() {
            culprit = at;
            break;
        }
    }
    let (bracket, mut parts, mut end) = (brackets[culprit], Vec::new(), brackets[culprit].end);
    for inner in brackets[..culprit].iter().rev().filter(|inner| bracket.holds(inner)) {
        if inner.end <= end {
            parts.extend(
                (inner.end < end)
                    .then(|| sentence.quote(inner.end as u32, end as u32))
                    .into_iter()
                    .chain([inner.spell(sentence)]),
            );
            end = inner.start;
        }
    }
    parts.extend((bracket.start < end).then(|| sentence.quote(bracket.start as u32, end as u32)));
    parts.reverse();
    let mother = bracket.category.map_or("one phrase", |symbol| model.name(symbol));
    let mut notes = Vec::new();
    let own =
        lattice.edges.iter().filter(|edge| (edge.from as usize, edge.to as usize) == (bracket.start, bracket.end));
    for entry in
        own.map(|edge| &model[edge.entry]).filter(|entry| model.kind(entry.symbol) == SymbolKind::Category).take(3)
    {
        notes.push(Note::new(
            format!("{} is listed as {}", parts[0], model.name(entry.symbol)),
            entry.origin.map(|origin| sentence.grammar.place(origin)),
        ));
    }
    for (rule, _) in (0..).zip(model.rules.iter()).filter(|(_, rule)| Some(rule.mother) == bracket.category).take(3) {
        let rule = boscage_grammar::RuleId(rule);
        notes.push(Note::new(
            format!("there is {}", crate::tools::rules::spell(rule, &model)),
            Some(sentence.grammar.place(model[rule].origin)),
        ));
    }
    Ok(Reason {
        kind: ReasonKind::MissingRule,
        message: format!("no rule or entry makes {mother} of {}", list(&parts, " + ")),
        notes,
    })
}
