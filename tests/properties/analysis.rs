//! The form in which the readings of the oracle and of Boscage are compared.

use std::fmt;

use boscage::{Reading, Value, ValueKind};

/// All that can be seen of one reading.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Analysis {
    pub tree: String,
    /// In millionths, so that the order of a sum does not matter.
    pub cost: i64,
    /// The structure of every node in preorder, with all sharing, even that between nodes.
    pub features: String,
}

impl Analysis {
    pub fn new(tree: String, cost: f64, features: String) -> Self {
        Self { tree, cost: millionths(cost), features }
    }

    /// The same analysis at a higher cost.
    pub fn paying(&self, cost: f64) -> Self {
        Self { cost: self.cost + millionths(cost), ..self.clone() }
    }

    /// The number of nodes in the tree.
    pub fn nodes(&self) -> usize {
        self.tree.matches('(').count()
    }
}

fn millionths(cost: f64) -> i64 {
    (cost * 1e6).round() as i64
}

impl From<&Reading> for Analysis {
    fn from(reading: &Reading) -> Self {
        Self::new(reading.tree().to_string(), reading.cost(), draw(reading.nodes().map(|node| node.features())))
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, cost {}: {}", self.tree, self.cost as f64 / 1e6, self.features)
    }
}

/// A handle on a node of a feature graph.
pub trait Drawable: Copy {
    /// Whether the two are one node.
    fn is(self, other: Self) -> bool;
    fn shape(self) -> Shape<Self>;
}

pub enum Shape<T> {
    Variable,
    Simple(String),
    /// Its attributes, and its members if it is a set.
    Structure(Vec<(String, T)>, Vec<T>),
}

/// Writes a graph so that two texts are equal just when the graphs are isomorphic.
///
/// Each node with an identity is numbered when it is first met, as in `1[A=2[] B=#2]`.
pub fn draw<T: Drawable>(roots: impl Iterator<Item = T>) -> String {
    let (mut text, mut met) = (String::new(), Vec::new());
    roots.for_each(|root| draw_one(root, &mut met, &mut text));
    text
}

fn draw_one<T: Drawable>(value: T, met: &mut Vec<T>, text: &mut String) {
    if let Some(at) = met.iter().position(|&other| other.is(value)) {
        return text.push_str(&format!("#{} ", at + 1));
    }
    let (open, close, parts) = match value.shape() {
        Shape::Simple(simple) => return text.extend([&simple, " "]),
        Shape::Variable => ("?", " ", Vec::new()),
        Shape::Structure(mut attributes, members) => {
            let (open, close) = if members.is_empty() { ("[", "] ") } else { ("{", "} ") };
            attributes.sort_by(|a, b| a.0.cmp(&b.0));
            attributes.extend(members.into_iter().map(|member| (String::new(), member)));
            (open, close, attributes)
        }
    };
    met.push(value);
    text.extend([&met.len().to_string(), open]);
    for (name, part) in parts {
        text.extend([name.as_str(), if name.is_empty() { "" } else { "=" }]);
        draw_one(part, met, text);
    }
    text.truncate(text.trim_end().len());
    text.push_str(close);
}

impl Drawable for Value<'_> {
    fn is(self, other: Self) -> bool {
        self.is_shared_with(other)
    }

    fn shape(self) -> Shape<Self> {
        match self.kind() {
            ValueKind::Atom => Shape::Simple(format!("'{self}'")),
            ValueKind::Boolean => Shape::Simple(self.as_bool().expect("it is a boolean").to_string()),
            ValueKind::Integer | ValueKind::Form => Shape::Simple(self.to_string()),
            ValueKind::Structure | ValueKind::Set => {
                let attributes = self.attributes().map(|(name, part)| (name.into(), part));
                Shape::Structure(attributes.collect(), self.members().collect())
            }
            kind => Shape::Simple(format!("unexpected {kind:?} {self}")),
        }
    }
}
