//! Random uncertainties, inside-out designators and restrictions.

use fastrand::Rng;

use super::annotate::{Palette, atom, differ};
use crate::dice::Dice;
use crate::oracle::Anchor::{self, Down, Up};
use crate::oracle::Description::{self, Constrain, Equal, Exists, Member, Not, Restrict};
use crate::oracle::{Leg, Name, Path, Route, Step, Term, Times};

impl Palette {
    /// A description with a regular path, of a kind that the grammar has.
    pub fn distant(&self, rng: &mut Rng, anchors: &[Anchor]) -> Description {
        let is_outward = self.repertoire.inside_out && (!self.repertoire.uncertainty || rng.bool());
        let (anchor, feature) = (rng.pick(anchors), rng.pick(self.features));
        let path = |rng: &mut Rng, last: Option<Name>| match last {
            _ if is_outward => Path { anchor, route: Some(self.outward(rng)), steps: last.into_iter().collect() },
            Some(last) => self.inward(rng, anchor, &[last]),
            None => self.inward(rng, anchor, self.functions),
        };
        let other = Term::Path(self.structure(rng, anchors, &[0, 0, 1]));
        match rng.u8(..20) {
            0..=4 => Equal(path(rng, Some(feature)), atom(rng)),
            5 => Equal(path(rng, Some(feature)), Term::Path(Path::new(anchor, feature))),
            // To equate an owner itself keeps a set above from giving each member its own, as `docs/lfg.md` says.
            6 | 7 if is_outward && self.repertoire.coordination => Equal(path(rng, Some(self.functions[0])), other),
            6 | 7 => Equal(path(rng, None), other),
            8..=10 => Constrain(path(rng, Some(feature)), atom(rng)),
            11 | 12 => Exists(path(rng, None)),
            13 | 14 => Exists(path(rng, Some(feature))),
            15 => rng.pick(&[Constrain as fn(Path, Term) -> Description, differ])(path(rng, None), other),
            16 | 17 => differ(path(rng, Some(feature)), atom(rng)),
            18 => Not(vec![Exists(path(rng, Some(feature)))]),
            _ => Not(vec![Exists(path(rng, None))]),
        }
    }

    /// Makes the daughter one of these functions, or an adjunct, at any depth.
    pub fn gap(&self, rng: &mut Rng, functions: &[Name]) -> Description {
        if rng.percent(20) {
            Member(Path::new(Down, ""), self.inward(rng, Up, &["ADJ"]))
        } else {
            Equal(self.inward(rng, Up, functions), Term::Path(Path::new(Down, "")))
        }
    }

    /// Makes the daughter a head but for some attributes.
    pub fn restriction(&self, rng: &mut Rng) -> Description {
        let names = [self.functions, self.features, &["PRED"]].concat();
        let mut lists = [1..=2, 0..=1].map(|length| rng.several(length, |rng| rng.pick(&names)));
        rng.shuffle(&mut lists);
        Restrict([self.structure(rng, &[Up], &[0, 0, 0, 1]), Path::new(Down, "")], lists)
    }

    /// An uncertainty that ends with some of the attributes `last`.
    fn inward(&self, rng: &mut Rng, anchor: Anchor, last: &[Name]) -> Path {
        let mut legs = match rng.u8(..12) {
            0 => vec![self.leg(rng, Times::AtMostOnce, 30)],
            1 => vec![self.leg(rng, Times::Once, 0), self.leg(rng, Times::Any, 0)],
            2 => vec![self.leg(rng, Times::Any, 0), self.leg(rng, Times::AtMostOnce, 0)],
            3 => vec![self.leg(rng, Times::Any, 0), once(Some("ADJ")), once(None)],
            _ => vec![self.leg(rng, Times::Any, 30)],
        };
        legs.push(Leg { steps: steps(rng, last), times: Times::Once });
        Path { anchor, route: Some(Route { is_outward: false, legs }), steps: Vec::new() }
    }

    fn outward(&self, rng: &mut Rng) -> Route {
        let legs = match rng.u8(..12) {
            0 | 1 => vec![self.leg(rng, Times::Any, 30)],
            2..=4 => vec![self.leg(rng, Times::Once, 0), self.leg(rng, Times::Any, 0)],
            5 => vec![once(None), once(Some("ADJ"))],
            6 if self.repertoire.coordination => vec![once(None)],
            _ => vec![self.leg(rng, Times::Once, 15)],
        };
        Route { is_outward: true, legs }
    }

    /// Some functions, each with an off-path constraint in so many cases out of a hundred.
    fn leg(&self, rng: &mut Rng, times: Times, guarded: u32) -> Leg {
        let mut steps = steps(rng, self.functions);
        for step in &mut steps {
            let path = Path::new(rng.pick(&[Up, Down, Down]), rng.pick(self.features));
            step.guard = rng.percent(guarded).then(|| match rng.u8(..5) {
                0 => Exists(path),
                1 => Constrain(path, atom(rng)),
                2 => Not(vec![Exists(path)]),
                _ => differ(path, atom(rng)),
            });
        }
        Leg { steps, times }
    }
}

/// One or more of the names, each once.
fn steps(rng: &mut Rng, names: &[Name]) -> Vec<Step> {
    let mut names = rng.several(1..=3, |rng| rng.pick(names));
    names.sort_unstable();
    names.dedup();
    names.into_iter().map(|name| Step { attribute: Some(name), guard: None }).collect()
}

fn once(attribute: Option<Name>) -> Leg {
    Leg { steps: vec![Step { attribute, guard: None }], times: Times::Once }
}
