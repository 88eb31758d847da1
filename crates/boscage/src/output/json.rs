//! Readings, nodes and values for serde.

use std::cell::{Cell, RefCell};

use boscage_features::View;
use hashbrown::{HashMap, HashSet};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::sharing::{MOST_REPEATED, Sharing};
use crate::{Node, Reading, Value, ValueKind};

impl Serialize for Reading {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Whole { reading: self, nodes: false }.serialize(serializer)
    }
}

impl Reading {
    /// The reading for serde, with `nodes` too: each one's `category`, `start`, `end`, `features` and `rule`.
    pub fn with_nodes(&self) -> impl Serialize + '_ {
        Whole { reading: self, nodes: true }
    }
}

/// A node is serialised as its tree in brackets.
impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.bracketed())
    }
}

/// Structures are maps, and sets and lists are sequences. A set with attributes is a map with `$members`. A shared
/// structure has an `$id`, and becomes a `$ref` in a cycle or after 100,000 values have been repeated.
impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Root(*self, &Writer::default()).serialize(serializer)
    }
}

/// What is kept while the values of one reading are written.
#[derive(Default)]
struct Writer {
    ids: RefCell<HashMap<usize, usize>>,
    open: RefCell<HashSet<usize>>,
    repeated: Cell<u64>,
    /// How many values around the current one are being repeated.
    repeating: Cell<u32>,
    /// Whether every value gets an `$id`, since the nodes would otherwise repeat too much.
    names_all: bool,
}

struct Whole<'a> {
    reading: &'a Reading,
    nodes: bool,
}

impl Serialize for Whole<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (reading, mut written) = (self.reading, 0u64);
        let too_much = |node: Node<'_>| {
            written = written.saturating_add(Sharing::new(node.features()).size.min(MOST_REPEATED));
            written > 10 * MOST_REPEATED
        };
        let writer = Writer { names_all: self.nodes && reading.nodes().any(too_much), ..Writer::default() };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("tree", &reading.tree())?;
        map.serialize_entry("cost", &reading.cost)?;
        if reading.starred {
            map.serialize_entry("ungrammatical", &true)?;
        }
        map.serialize_entry("features", &Root(reading.features(), &writer))?;
        if reading.sentence.lattice.edges.iter().any(|edge| edge.guessed) {
            let guess = |node: Node<'_>| Guess {
                word: node.words().collect(),
                category: node.category().to_owned(),
                start: node.span().start,
            };
            let guesses: Vec<_> = reading.nodes().filter(|node| node.is_guessed()).map(guess).collect();
            if !guesses.is_empty() {
                map.serialize_entry("guessed", &guesses)?;
            }
        }
        if self.nodes {
            let row = |node: Node<'_>| node.rule().map(|(file, line)| format!("{file}:{line}"));
            let rows = reading.nodes().map(|node| Row {
                category: node.category(),
                start: node.span().start,
                end: node.span().end,
                features: Root(node.features(), &writer),
                rule: row(node),
            });
            map.serialize_entry("nodes", &rows.collect::<Vec<_>>())?;
        }
        map.end()
    }
}

#[derive(serde::Serialize)]
struct Guess {
    word: String,
    category: String,
    start: usize,
}

#[derive(serde::Serialize)]
struct Row<'a> {
    category: &'a str,
    start: usize,
    end: usize,
    features: Root<'a>,
    rule: Option<String>,
}

struct Root<'a>(Value<'a>, &'a Writer);

impl Serialize for Root<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.view() == View::Unbound {
            return serializer.serialize_map(Some(0))?.end();
        }
        let sharing = if self.1.names_all { None } else { Some(Sharing::new(self.0)) };
        Part { value: self.0, writer: self.1, sharing: sharing.as_ref() }.serialize(serializer)
    }
}

#[derive(Clone, Copy)]
struct Part<'a> {
    value: Value<'a>,
    writer: &'a Writer,
    sharing: Option<&'a Sharing>,
}

impl Serialize for Part<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (value, writer) = (self.value, self.writer);
        writer.repeated.set(writer.repeated.get() + u64::from(writer.repeating.get() > 0));
        match (value.identity(), value.as_bool(), value.as_i64(), value.text()) {
            (Some(identity), ..) => stacker::maybe_grow(64 << 10, 1 << 20, || self.complex(identity, serializer)),
            (_, Some(truth), ..) => serializer.serialize_bool(truth),
            (_, _, Some(number), _) => serializer.serialize_i64(number),
            (.., Some(text)) if value.kind() != ValueKind::None => serializer.serialize_str(&text),
            _ => serializer.serialize_none(),
        }
    }
}

impl Part<'_> {
    fn complex<S: Serializer>(self, identity: usize, serializer: S) -> Result<S::Ok, S::Error> {
        let writer = self.writer;
        let is_array = self.value.kind() != ValueKind::Structure && self.value.own_attributes().next().is_none();
        // An array has no room for an `$id`, so it gets one only where a `$ref` may have to name it.
        let named = self
            .sharing
            .is_none_or(|sharing| sharing.is_shared(identity) && (!is_array || sharing.size > MOST_REPEATED));
        if !named {
            return if is_array { self.members().serialize(serializer) } else { self.object(None, serializer) };
        }
        let known = writer.ids.borrow().len();
        let id = *writer.ids.borrow_mut().entry(identity).or_insert(known + 1);
        let again = id <= known;
        if again && writer.repeated.get() > MOST_REPEATED || !writer.open.borrow_mut().insert(identity) {
            return serializer.collect_map([("$ref", id)]);
        }
        writer.repeating.set(writer.repeating.get() + u32::from(again));
        let written = self.object(Some(id), serializer);
        writer.repeating.set(writer.repeating.get() - u32::from(again));
        writer.open.borrow_mut().remove(&identity);
        written
    }

    fn object<S: Serializer>(self, id: Option<usize>, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        if let Some(id) = id {
            map.serialize_entry("$id", &id)?;
        }
        self.value.attributes().try_for_each(|(name, value)| map.serialize_entry(&name, &Self { value, ..self }))?;
        if self.value.kind() != ValueKind::Structure {
            map.serialize_entry("$members", &self.members())?;
        }
        map.end()
    }

    fn members(self) -> Vec<Self> {
        self.value.members().map(|value| Self { value, ..self }).collect()
    }
}
