//! Property tests over random grammars and sentences.
//!
//! Boscage cuts off the parts of values that no test seems to need, and packs what is then alike. These tests check that
//! this changes no answer:
//!
//! - `agreement`: it answers as `oracle` does, a naive parser that packs nothing and builds everything.
//! - `history`: it answers alike whatever it has parsed before.
//!
//! `nltk` and `lfg` make the grammars, and `case` picks sentences for them and shrinks a case that fails. Each test then
//! asserts what share of its sentences were ambiguous, were split by a deep test, and so on. The floors are about half
//! of the usual shares, which `--nocapture` prints.
//!
//! Each grammar has a seed of its own. `BOSCAGE_SEED` is the first, and `BOSCAGE_SCALE` multiplies their number:
//!
//! ```sh
//! BOSCAGE_SEED=1000 BOSCAGE_SCALE=50 cargo test --test properties -- --nocapture
//! ```

mod agreement;
mod analysis;
mod case;
mod dice;
mod history;
mod lfg;
mod nltk;
mod oracle;
mod regressions;
mod tally;

use agreement::agrees_with_oracle;
use case::check;
use history::ignores_history;
use oracle::Rejection::{Constraint, DeepClash, DeepConstraint, Incoherent, Incomplete, Nogood};
use tally::Trait::*;

#[test]
fn cfg_agrees_with_oracle() {
    let floors = [
        (Compared, 80.0),
        (Ungrammatical, 3.0),
        (Ambiguous, 20.0),
        (VeryAmbiguous, 7.0),
        (Infinite, 10.0),
        (EmptyNode, 14.0),
    ];
    check(150, nltk::context_free, agrees_with_oracle).require(&floors);
}

#[test]
fn fcfg_agrees_with_oracle() {
    check(300, nltk::with_features, agrees_with_oracle).require(&[
        (Compared, 65.0),
        (Ungrammatical, 4.0),
        (Ambiguous, 25.0),
        (VeryAmbiguous, 9.0),
        (Infinite, 1.0),
        (EmptyNode, 8.0),
        (Filtered, 20.0),
        (SplitDeep, 5.0),
        (Shows("=#"), 20.0),
        (Shows("$slash"), 3.0),
        (Shows("true"), 10.0),
    ]);
}

#[test]
fn wild_lfg_agrees_with_oracle() {
    check(250, lfg::wild, agrees_with_oracle).require(&[
        (Compared, 75.0),
        (Ungrammatical, 6.0),
        (Ambiguous, 30.0),
        (VeryAmbiguous, 14.0),
        (Filtered, 25.0),
        (SplitDeep, 12.0),
        (Rejected(DeepClash), 6.0),
        (Rejected(Constraint), 3.0),
        (Rejected(DeepConstraint), 9.0),
        (Rejected(Nogood), 1.0),
        (Shows("=#"), 16.0),
        (Shows("ADJ="), 16.0),
        (Costs, 10.0),
        (Beaten, 7.0),
    ]);
}

#[test]
fn clausal_lfg_agrees_with_oracle() {
    check(250, lfg::clausal, agrees_with_oracle).require(&[
        (Compared, 85.0),
        (Ungrammatical, 13.0),
        (Ambiguous, 30.0),
        (VeryAmbiguous, 8.0),
        (Filtered, 40.0),
        (SplitDeep, 16.0),
        (Rejected(DeepClash), 9.0),
        (Rejected(DeepConstraint), 15.0),
        (Rejected(Incomplete), 25.0),
        (Rejected(Incoherent), 19.0),
        (Shows("ADJ="), 19.0),
        (Shows("XCOMP="), 6.0),
        (Shows(">SUBJ"), 10.0),
        (Shows("NULL"), 8.0),
        (Costs, 10.0),
        (Beaten, 6.0),
    ]);
}

#[test]
fn tower_lfg_agrees_with_oracle() {
    check(400, lfg::tower, agrees_with_oracle).require(&[
        (Compared, 99.0),
        (Unambiguous, 28.0),
        (Rejected(DeepConstraint), 10.0),
        (Shows("=#"), 28.0),
    ]);
}

#[test]
fn cfg_ignores_history() {
    check(50, nltk::context_free, ignores_history).require(&[
        (Compared, 99.0),
        (Ungrammatical, 3.0),
        (Ambiguous, 35.0),
    ]);
}

#[test]
fn fcfg_ignores_history() {
    check(100, nltk::with_features, ignores_history).require(&[
        (Compared, 85.0),
        (Ungrammatical, 4.0),
        (Ambiguous, 35.0),
        (Repacked, 1.0),
    ]);
}

#[test]
fn wild_lfg_ignores_history() {
    check(80, lfg::wild, ignores_history).require(&[
        (Compared, 85.0),
        (Ungrammatical, 6.0),
        (Ambiguous, 30.0),
        (Repacked, 5.0),
    ]);
}

#[test]
fn clausal_lfg_ignores_history() {
    check(80, lfg::clausal, ignores_history).require(&[
        (Compared, 95.0),
        (Ungrammatical, 13.0),
        (Ambiguous, 30.0),
        (Repacked, 4.0),
    ]);
}

#[test]
fn tower_lfg_ignores_history() {
    check(200, lfg::tower, ignores_history).require(&[(Compared, 99.0), (Ungrammatical, 20.0), (Unambiguous, 28.0)]);
}
