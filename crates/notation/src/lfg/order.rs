//! The optimality order.

use boscage_features::Op;
use hashbrown::HashMap;

use super::ast::{Name, Text};
use crate::report::{Fault, Report};

/// What each mark does to a reading.
pub(super) struct Order {
    effects: HashMap<Text, Op>,
    pub ranks: u32,
}

impl Order {
    /// Each of `groups` is one rank, whose marks count together.
    pub fn new(groups: &[Vec<Name>], report: &mut Report) -> Self {
        let mut order = Self { effects: HashMap::new(), ranks: 0 };
        for group in groups {
            match group.first().map(|name| (&*name.text, name.span)) {
                Some(("NOGOOD", _)) => {
                    order.effects.values_mut().for_each(|effect| *effect = Op::Fail);
                    order.ranks = 0;
                }
                Some((word @ ("STOPPOINT" | "NEUTRAL"), span)) => {
                    report.error(Fault::unsupported(span, &format!("`{word}`")))
                }
                _ => {
                    for name in group {
                        if name.text.starts_with('*') {
                            report.error(Fault::unsupported(name.span, "a mark for ungrammatical readings"));
                        }
                        let effect = Op::Mark(order.ranks, if name.text.starts_with('+') { -1 } else { 1 });
                        order.effects.entry(name.text.trim_start_matches('+').into()).or_insert(effect);
                    }
                    order.ranks += 1;
                }
            }
        }
        order
    }

    /// What a mark does, unless it is neutral.
    pub fn effect(&self, mark: &str) -> Option<Op> {
        self.effects.get(mark).cloned()
    }
}
