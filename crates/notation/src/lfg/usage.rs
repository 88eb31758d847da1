//! Finds the attributes that no test can depend on, from how the whole grammar uses them.
//!
//! Dropping these is not needed for exact answers. It saves the bit that says whether such an attribute is present, and
//! lets the parser settle the claims inside an adjunct for good.

use boscage_features::{Atom, Attribute, Vocabulary};
use hashbrown::HashMap;

use super::config::Options;
use super::description::{Description, Designator, Root, Term};
use super::emit::licence;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Use {
    /// It is only ever given this one atom.
    Constant(Atom),
    /// It is only ever given members.
    Set,
    /// Something might clash with it, or look at it.
    Tested,
}

#[derive(Debug, Default)]
pub(super) struct Usage {
    uses: HashMap<Attribute, Use>,
    /// Whether some f-structure that is not the value of a named attribute is given members.
    bare_sets: bool,
    member_attributes: Vec<Attribute>,
}

impl Usage {
    pub fn note(&mut self, description: &Description) {
        description.visit(false, &mut |part, negated| match part {
            Description::Equal { defining: true, left: Term::Designator(place), right: Term::Atom(atom) }
                if !negated =>
            {
                self.path(place, Use::Constant(*atom));
            }
            Description::Member { defining: true, element, set: Term::Designator(set) } if !negated => {
                self.bare_sets |= set.path.is_empty();
                self.member_attributes.extend(set.path.last());
                self.path(set, Use::Set);
                self.term(element);
                // Dropping the set must not lose the only way to an f-structure that the mother goes on building.
                if !matches!(element, Term::Atom(_) | Term::Designator(Designator { root: Root::Down, .. })) {
                    self.path(set, Use::Tested);
                }
            }
            _ => {
                let defines = !negated && matches!(part, Description::Equal { defining: true, .. });
                if !defines && part.terms().any(|term| matches!(term, Term::Form(_))) {
                    self.add(Attribute::FN, Use::Tested);
                }
                part.terms().for_each(|term| self.term(term));
            }
        });
    }

    fn term(&mut self, term: &Term) {
        match term {
            Term::Designator(designator) => self.path(designator, Use::Tested),
            Term::Form(form) => form.arguments.iter().chain([&form.name]).for_each(|term| self.term(term)),
            Term::Atom(_) | Term::Stem | Term::Null => {}
        }
    }

    fn path(&mut self, designator: &Designator, last: Use) {
        for (at, &attribute) in designator.path.iter().enumerate() {
            self.add(attribute, if at + 1 == designator.path.len() { last } else { Use::Tested });
        }
    }

    fn add(&mut self, attribute: Attribute, new: Use) {
        self.uses.entry(attribute).and_modify(|old| *old = if *old == new { new } else { Use::Tested }).or_insert(new);
    }

    /// Sets the traits of every attribute.
    pub fn conclude(mut self, options: &Options, vocabulary: &mut Vocabulary) {
        self.add(Attribute::PRED, Use::Tested);
        for attribute in vocabulary.attributes() {
            let governable = licence(attribute, options, vocabulary).is_some();
            let nondistributive =
                vocabulary.attribute_name(attribute).is_some_and(|name| options.nondistributive.matches(name));
            let traits = vocabulary.traits_mut(attribute);
            traits.nondistributive = nondistributive;
            traits.inert |= match self.uses.get(&attribute) {
                Some(&how) => how != Use::Tested && !governable,
                None => attribute == Attribute::FN,
            };
        }
        vocabulary.constrains = true;
        vocabulary.distributes =
            self.bare_sets || self.member_attributes.iter().any(|&set| !vocabulary.traits(set).inert);
    }
}
