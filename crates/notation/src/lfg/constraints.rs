//! Compiles constraints into claims, and regular paths into searches.

use boscage_features::{Along, Attribute, Claim, Label, Operand, Place, Register, Search, Step, Test};

use super::automaton::{Dfa, MOST_SIZE, Regular};
use super::description::{Description, Designator, Hop, Path, Root, Term};
use super::emit::Emitter;

/// Makes a claim about a place.
type About<'a, 'e> = &'a dyn Fn(&mut Emitter<'e>, Place<Operand>) -> Claim<Operand>;

impl<'e> Emitter<'e> {
    /// The claim that `description` holds.
    pub fn claim(&mut self, description: &Description) -> Claim<Operand> {
        match description {
            Description::All(parts) => Claim::All(parts.iter().map(|part| self.claim(part)).collect()),
            Description::Any(parts) => Claim::Any(parts.iter().map(|part| self.claim(part)).collect()),
            Description::Not(inner) => self.claim(inner).negated(),
            Description::Equal { left, right, .. } => {
                self.about(left, &|this, a| this.about(right, &|this, b| this.same([(left, a.clone()), (right, b)])))
            }
            Description::Member { element, set, .. } => {
                self.vocabulary.enumerates = true;
                self.about(element, &|this, a| this.about(set, &|_, b| Claim::Is(true, Test::Member(a.clone(), b))))
            }
            Description::Exists(term) => self.exists(term),
            Description::Restrict(..) => self.refuse("restriction inside a constraint is not supported", Claim::TRUE),
            Description::Concatenate(_) => {
                self.refuse("`CONCAT` of what is not yet known is not supported inside a constraint", Claim::TRUE)
            }
            Description::Mark(_) | Description::Cost(_) | Description::Rewrite(..) => Claim::TRUE,
        }
    }

    /// No two instances of a semantic form are the same, so a constraint compares names.
    fn same(&mut self, [(a, x), (b, y)]: [(&Term, Place<Operand>); 2]) -> Claim<Operand> {
        let is_instantiated = |term: &Term| matches!(term, Term::Atom(atom) if self.needs.instantiated.contains(self.vocabulary.constant(*atom).as_str()));
        let same = |x, y| Claim::Is(true, Test::Same(x, y));
        match (a, b) {
            (Term::Form(_), Term::Form(_)) => same(x, y),
            (Term::Form(_), _) => same(x, y.then(Attribute::FN)),
            (_, Term::Form(_)) => same(x.then(Attribute::FN), y),
            _ if is_instantiated(b) => Claim::Any(vec![same(x.clone(), y.clone()), same(x.then(Attribute::FN), y)]),
            _ => same(x, y),
        }
    }

    fn exists(&mut self, term: &Term) -> Claim<Operand> {
        // That there is an owner shows without looking at the owners.
        if let Term::Designator(Designator { root: Root::Found(base, Path::Sequence(steps)), path }) = term
            && let ([Path::Step(hop, guard)], []) = (&steps[..], &path[..])
            && let (Step::Owner(inverse, _), true) = (self.step(*hop), **guard == Description::TRUE)
        {
            return self.reach(base, &|_, place| Claim::Is(true, Test::Exists(place.then(inverse))));
        }
        self.about(term, &|_, place| Claim::Is(true, Test::Exists(place)))
    }

    /// The claim that `claim` holds of some place that `term` can stand for.
    pub fn about(&mut self, term: &Term, claim: About<'_, 'e>) -> Claim<Operand> {
        match term {
            Term::Form(form) => self.about(&form.name, claim),
            Term::Designator(designator) => self.reach(designator, claim),
            constant => {
                let anchor = self.operand(constant, &Term::Null, &mut Vec::new());
                claim(self, Place::at(anchor))
            }
        }
    }

    fn reach(&mut self, designator: &Designator, claim: About<'_, 'e>) -> Claim<Operand> {
        let from = |register| Place { anchor: Operand::Register(register), path: designator.path.clone() };
        match &designator.root {
            Root::Found(base, path) => self.reach(base, &|this, at| {
                let (search, given) = this.search(path, &|this, end| claim(this, from(end)));
                Claim::Along(
                    true,
                    Box::new(Along {
                        search,
                        state: 0,
                        in_member: false,
                        at,
                        given: given.into_iter().map(Place::at).collect(),
                    }),
                )
            }),
            Root::Named(..) => {
                self.refuse("an attribute that a designator names is not supported inside a constraint", Claim::TRUE)
            }
            root => {
                let register = self.root(root, &mut Vec::new());
                claim(self, from(register))
            }
        }
    }

    /// The number of the search for a path, and the operands that it needs. `goal` is given the register of its end.
    pub fn search(&mut self, path: &Path, goal: &dyn Fn(&mut Self, Register) -> Claim<Operand>) -> (u32, Vec<Operand>) {
        let (own, mut steps) = ([self.fresh(), self.fresh()], Vec::new());
        let (goal, regular) = (goal(self, own[0]), number_steps(path, &mut steps));
        let too_large = format!("this path is over the size limit of {MOST_SIZE} states and transitions");
        let dfa = Dfa::new(&regular, &|_| true).unwrap_or_else(|| self.refuse(&too_large, Dfa::default()));
        self.off_path.push(own);
        let steps: Vec<_> = steps.into_iter().map(|(hop, guard)| (self.step(hop), self.claim(guard))).collect();
        self.off_path.pop();
        let mut operands = Vec::from(own.map(Operand::Register));
        let mut abstracted = |claim: &Claim<Operand>| {
            claim.map_places(&mut |place| {
                let number = operands.iter().position(|&known| known == place.anchor).unwrap_or_else(|| {
                    operands.push(place.anchor);
                    operands.len() - 1
                });
                Place { anchor: Operand::Register(Register::at(number)), path: place.path.clone() }
            })
        };
        let (goal, steps) =
            (abstracted(&goal), steps.iter().map(|(step, guard)| (*step, abstracted(guard))).collect::<Vec<_>>());
        let label = |&(number, target): &(u32, u32)| Label {
            step: steps[number as usize].0,
            guard: steps[number as usize].1.clone(),
            target,
        };
        let search = Search {
            states: dfa
                .accepts
                .iter()
                .zip(&dfa.transitions)
                .map(|(&accepts, moves)| (accepts, moves.iter().map(label).collect()))
                .collect(),
            goal,
        };
        self.vocabulary.enumerates |= steps.iter().any(|step| !matches!(step.0, Step::Value(_)));
        let searches = &mut self.vocabulary.searches;
        let number = searches.iter().position(|known| *known == search).unwrap_or_else(|| {
            searches.push(search);
            searches.len() - 1
        });
        (number as u32, operands.split_off(2))
    }

    fn step(&mut self, Hop { attribute, outward }: Hop) -> Step {
        match outward {
            false if attribute == Attribute::MEMBER => Step::Member,
            false => Step::Value(attribute),
            true => {
                let distributes = self
                    .vocabulary
                    .attribute_name(attribute)
                    .is_some_and(|name| !self.options.nondistributive.matches(name));
                Step::Owner(inverse(attribute, self.vocabulary), distributes)
            }
        }
    }
}

/// The hidden attribute that leads from a value of `attribute` back to its owners.
pub(super) fn inverse(attribute: Attribute, vocabulary: &mut boscage_features::Vocabulary) -> Attribute {
    let inverse = vocabulary.hidden_attribute(&format!("owners {}", attribute.0));
    vocabulary.traits_mut(inverse).nondistributive = true;
    inverse
}

fn number_steps<'a>(path: &'a Path, steps: &mut Vec<(Hop, &'a Description)>) -> Regular {
    match path {
        Path::Step(hop, guard) => {
            Regular::Label(steps.iter().position(|step| *step == (*hop, &**guard)).unwrap_or_else(|| {
                steps.push((*hop, guard));
                steps.len() - 1
            }) as u32)
        }
        Path::Sequence(parts) => Regular::Sequence(parts.iter().map(|part| number_steps(part, steps)).collect()),
        Path::Choice(parts) => Regular::Choice(parts.iter().map(|part| number_steps(part, steps)).collect()),
        Path::Repeat(inner, least, most) => Regular::Repeat(number_steps(inner, steps).into(), *least, *most),
    }
}
