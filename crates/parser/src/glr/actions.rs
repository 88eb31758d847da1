//! The action half of the LR table: what a state can do before the next word.

use boscage_features::Budget;
use boscage_grammar::Symbol;
use hashbrown::HashMap;

use super::table::Table;
use crate::lookahead::{Allowed, has};
use crate::{NONE, Run};

/// What a state can do before one class of words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Action {
    class: u32,
    /// Whether it can wait or reduce at all. If not, it gets no node.
    is_viable: bool,
    pub may_reduce: bool,
    /// The waits that the lookahead allows.
    pub waits: Run,
}

impl Action {
    pub const UNKNOWN: Self = Self { class: NONE, is_viable: false, may_reduce: false, waits: Run::PENDING };
}

/// What the driver needs of a want to set a node waiting.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wait {
    pub want: u32,
    pub symbol: Symbol,
    pub ordinal: u32,
    pub mothers: Run,
}

#[derive(Debug, Default)]
pub(super) struct Actions {
    /// The waits of every want, and after them the selections from those of one state.
    pub waits: Vec<Wait>,
    /// Where each state's own waits are, once it has had an action.
    own: Vec<Run>,
    /// The actions of the states that have several wants.
    kept: HashMap<(u32, u32), Action>,
}

impl Table {
    /// Makes a state's action the one for the lookahead, and gives whether it can do anything.
    #[inline(always)]
    pub fn is_viable(&mut self, state: u32, allowed: &Allowed<'_>, budget: &mut Budget) -> bool {
        let action = &self.states[state as usize].action;
        if action.class == allowed.class { action.is_viable } else { self.change_action(state, allowed, budget) }
    }

    #[inline(never)]
    fn change_action(&mut self, number: u32, allowed: &Allowed<'_>, budget: &mut Budget) -> bool {
        let is_large = self.states[number as usize].wants.range().len() > 2;
        let known = is_large.then(|| self.actions.kept.get(&(number, allowed.class)).copied()).flatten();
        let action = known.unwrap_or_else(|| self.work_out_action(number, is_large, allowed, budget));
        self.states[number as usize].action = action;
        action.is_viable
    }

    #[inline]
    fn work_out_action(&mut self, number: u32, is_large: bool, allowed: &Allowed<'_>, budget: &mut Budget) -> Action {
        let (state, actions) = (&self.states[number as usize], &mut self.actions);
        let wait = |want: usize| {
            let own = &self.wants[want];
            Wait { want: want as u32, symbol: own.symbol, ordinal: own.ordinal, mothers: own.mothers }
        };
        let (first, is_allowed) = (actions.waits.len(), |wait: &Wait| has(allowed.starts, wait.symbol));
        let waits = if is_large {
            actions.waits.extend(state.wants.range().map(wait).filter(is_allowed));
            Run::new(first, actions.waits.len())
        } else {
            if state.action.class == NONE {
                actions.waits.extend(state.wants.range().map(wait));
                actions.own.resize(actions.own.len().max(number as usize + 1), Run::PENDING);
                actions.own[number as usize] = Run::new(first, actions.waits.len());
            }
            // Any selection from two is a run.
            let mut waits = actions.own[number as usize];
            waits.start += u32::from(actions.waits[waits.range()].first().is_some_and(|wait| !is_allowed(wait)));
            waits.end -= u32::from(actions.waits[waits.range()].last().is_some_and(|wait| !is_allowed(wait)));
            waits
        };
        let may_reduce = self.reduces[state.reduces.range()].iter().any(|reduce| has(allowed.ends, reduce.mother));
        let action =
            Action { class: allowed.class, is_viable: may_reduce || waits.start < waits.end, may_reduce, waits };
        budget.hold((actions.waits.len() - first) * size_of::<Wait>() + 40 * usize::from(is_large));
        if is_large {
            actions.kept.insert((number, allowed.class), action);
        }
        action
    }
}
