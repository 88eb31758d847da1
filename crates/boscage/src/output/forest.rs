//! The packed forest, for serde and for Graphviz.

use boscage_grammar::SymbolKind;
use boscage_parser::Source;
use serde::Serialize;

use crate::Parse;

/// The shared packed forest of a sentence. Unlike its readings, its shape depends on what the parser has learned.
///
/// It is serialised as `tokens`, `roots` and `nodes`. A node has a `category`, a `start`, an `end` and `alternatives`.
/// Each of those has a `rule`, a `cost` and `daughters`, which are `{"node": number}` or `{"token": number}`. A node
/// with no category stands for some first daughters of a rule, or for an empty symbol, and makes no node in a tree.
#[derive(Clone, Debug, Serialize)]
pub struct Forest {
    pub(super) tokens: Vec<String>,
    pub(super) roots: Vec<usize>,
    pub(super) nodes: Vec<PackedNode>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct PackedNode {
    pub category: Option<String>,
    pub start: u32,
    pub end: u32,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Alternative {
    rule: Option<String>,
    cost: f64,
    pub daughters: Vec<Part>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Part {
    Node(usize),
    Token(usize),
}

impl Parse {
    /// The packed forest.
    pub fn forest(&self) -> Forest {
        let (model, lattice) = (self.sentence.grammar.model(), &self.sentence.lattice);
        let view = self.sentence.forest.view(model, lattice);
        let tokens = |source| match source {
            Some(Source::Edge(edge)) => lattice.path(edge).map(Part::Token).collect(),
            _ => Vec::new(),
        };
        // A terminal is its token, and so is left out, as is an empty symbol with no choices.
        let is_shown = |at: usize| {
            at > 0
                && view[at]
                    .symbol
                    .is_none_or(|symbol| model.kind(symbol) == SymbolKind::Category || view[at].alternatives.len() > 1)
        };
        let numbers: Vec<_> = (0..view.len())
            .scan(0, |next, at| Some(std::mem::replace(next, *next + usize::from(is_shown(at)))))
            .collect();
        let parts = |&at: &usize| {
            let own = if is_shown(at) { Vec::new() } else { tokens(view[at].alternatives[0].source) };
            is_shown(at).then_some(Part::Node(numbers[at])).into_iter().chain(own)
        };
        let node = |at: usize| {
            let alternatives = view[at].alternatives.iter().map(|alternative| Alternative {
                rule: alternative
                    .source
                    .and_then(|source| self.sentence.origin(source))
                    .map(|(file, line)| format!("{file}:{line}")),
                cost: alternative.cost.to_f64(),
                daughters: tokens(alternative.source)
                    .into_iter()
                    .chain(alternative.daughters.iter().flat_map(parts))
                    .collect(),
            });
            let category = view[at]
                .symbol
                .filter(|&symbol| model.kind(symbol) == SymbolKind::Category)
                .map(|symbol| model.name(symbol).to_owned());
            PackedNode { category, start: view[at].start, end: view[at].end, alternatives: alternatives.collect() }
        };
        Forest {
            tokens: self.tokens().map(str::to_owned).collect(),
            roots: view[0].alternatives.iter().map(|root| numbers[root.daughters[0]]).collect(),
            nodes: (0..view.len()).filter(|&at| is_shown(at)).map(node).collect(),
        }
    }
}

impl Forest {
    /// The forest in Graphviz's dot language. A packed node is a box, with a point for each of its alternatives.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from(
            "digraph forest {\n  ordering=out; ranksep=0.3;\n  node [shape=plaintext, height=0.3, width=0.3, fontname=Helvetica];\n  edge [arrowhead=none];\n",
        );
        let mut line = |text: std::fmt::Arguments<'_>| dot.extend(["  ", &text.to_string(), "\n"]);
        for (at, node) in self.nodes.iter().enumerate() {
            let packed = node.alternatives.len() > 1;
            let shape = if packed { ", shape=box" } else { "" };
            line(format_args!("n{at} [label={}{shape}];", quote(node.category.as_deref().unwrap_or("…"))));
            for (number, alternative) in node.alternatives.iter().enumerate() {
                let from = if packed { format!("n{at}_{number}") } else { format!("n{at}") };
                if packed {
                    line(format_args!("{from} [shape=point, width=0.06]; n{at} -> {from};"));
                }
                for daughter in &alternative.daughters {
                    match daughter {
                        Part::Node(node) => line(format_args!("{from} -> n{node};")),
                        Part::Token(token) => line(format_args!("{from} -> t{token};")),
                    }
                }
            }
        }
        for (at, token) in self.tokens.iter().enumerate() {
            line(format_args!("t{at} [label={}, fontname=\"Helvetica-Oblique\"];", quote(token)));
        }
        let row: Vec<_> = (0..self.tokens.len()).map(|at| format!("t{at}")).collect();
        if row.len() > 1 {
            line(format_args!("{{ rank=same; {} [style=invis]; }}", row.join(" -> ")));
        }
        dot + "}\n"
    }
}

/// Graphviz reads backslashes and entities even inside quotes.
fn quote(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, "\u{fffd}")
    )
}
