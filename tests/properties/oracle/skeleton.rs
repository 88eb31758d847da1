//! Which rules can cover which words, features aside. This is the only part of the oracle that looks at the input.

use std::collections::BTreeSet;

use super::{Grammar, Name, Rule, Symbol};

/// A category over a run of words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub category: Name,
    pub start: usize,
    pub end: usize,
}

/// One use of a rule. Its words are left out of `daughters`.
pub struct LocalTree<'g> {
    pub mother: Span,
    pub rule: &'g Rule,
    pub daughters: Vec<Span>,
}

/// Every local tree that is part of some context-free parse of the words as `root`.
pub fn local_trees<'g>(grammar: &'g Grammar, words: &[Name], root: Span) -> Vec<LocalTree<'g>> {
    let mut skeleton = Skeleton { words, spans: BTreeSet::new() };
    for start in (0..=words.len()).rev() {
        loop {
            let known = skeleton.spans.len();
            for rule in &grammar.rules {
                let found = skeleton.matches(rule, start);
                skeleton.spans.extend(found.iter().map(|tree| tree.mother));
            }
            if skeleton.spans.len() == known {
                break;
            }
        }
    }

    let (mut trees, mut wanted, mut agenda) = (Vec::new(), BTreeSet::from([root]), vec![root]);
    while let Some(span) = agenda.pop() {
        for rule in grammar.rules.iter().filter(|rule| rule.mother == span.category) {
            for tree in skeleton.matches(rule, span.start).into_iter().filter(|tree| tree.mother == span) {
                agenda.extend(tree.daughters.iter().filter(|&&daughter| wanted.insert(daughter)));
                trees.push(tree);
            }
        }
    }
    trees
}

struct Skeleton<'a> {
    words: &'a [Name],
    spans: BTreeSet<Span>,
}

impl Skeleton<'_> {
    /// Every way to match a rule from `start`, with the spans that are known.
    fn matches<'g>(&self, rule: &'g Rule, start: usize) -> Vec<LocalTree<'g>> {
        let mut found = Vec::new();
        self.extend(&rule.daughters, start, &mut Vec::new(), &mut |end, daughters| {
            found.push(LocalTree { mother: Span { category: rule.mother, start, end }, rule, daughters });
        });
        found
    }

    fn extend(&self, rest: &[Symbol], start: usize, so_far: &mut Vec<Span>, found: &mut impl FnMut(usize, Vec<Span>)) {
        match *rest {
            [] => found(start, so_far.clone()),
            [Symbol::Word(word), ..] if self.words.get(start) == Some(&word) => {
                self.extend(&rest[1..], start + 1, so_far, found);
            }
            [Symbol::Word(_), ..] => {}
            [Symbol::Category(category), ..] => {
                let ending_at = |end| Span { category, start, end };
                for &span in self.spans.range(ending_at(start)..=ending_at(self.words.len())) {
                    so_far.push(span);
                    self.extend(&rest[1..], span.end, so_far, found);
                    so_far.pop();
                }
            }
        }
    }
}
