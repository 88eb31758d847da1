//! Puts pest's errors into a grammar writer's words.
//!
//! Punctuation makes no tokens, so pest would not list it as expected. Each grammar therefore has `want_…` rules that
//! never match, and are tried only where that punctuation is missing.

use pest::RuleType;
use pest::error::{Error, ErrorVariant, InputLocation};

use crate::report::Fault;
use crate::source::{Source, Span};

/// Brackets may nest this deep. The readers recurse on them.
pub(crate) const MOST_NESTING: usize = 100;

/// The fault for a failure to parse `text`, which starts at `base` in `source`. `describe` names what a rule matches.
pub(crate) fn fault<R: RuleType>(
    error: &Error<R>,
    source: &Source,
    base: usize,
    text: &str,
    describe: fn(R) -> Option<&'static str>,
) -> Fault {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let mut expected = Vec::new();
    if let ErrorVariant::ParsingError { positives, .. } = &error.variant {
        for words in positives.iter().filter_map(|&rule| describe(rule)) {
            if !expected.contains(&words) {
                expected.push(words);
            }
        }
    }
    let rest = &text[at..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && !"-_>".contains(c)).unwrap_or(rest.len());
    let found = &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))];
    let (span, found) = match found {
        "" | "\n" => {
            let end = base + text[..at].trim_end().len();
            let what = if found.is_empty() && base + at == source.text.len() { "file" } else { "line" };
            (source.span(end, end), format!("the end of the {what}"))
        }
        _ => (
            source.span(base + at, base + at + found.len()),
            format!("`{}`", found.chars().take(40).collect::<String>()),
        ),
    };
    match expected.split_last() {
        None => Fault::new(span, format!("did not expect {found} here")),
        Some((only, [])) => Fault::new(span, format!("expected {only}, found {found}")),
        Some((last, others)) => Fault::new(span, format!("expected {} or {last}, found {found}", others.join(", "))),
    }
}

pub(crate) fn too_deep(span: Span) -> Fault {
    Fault::new(span, format!("brackets nest deeper than the limit of {MOST_NESTING}"))
}
