//! Compiles a description into a function.

use boscage_features::{
    Atom, Attribute, Block, Claim, Function, Op, Operand, Place, Register, Shape, Test, Vocabulary,
};

use super::ast::Text;
use super::config::Options;
use super::description::{Description, Designator, Form, Root, Term};

const UP: Register = Register(0);
const DOWN: Register = Register(1);

/// The function for an annotation or an entry, unless it has too many choices. A rule's value so far is its `^`.
pub(super) fn function(description: &Description, options: &Options, vocabulary: &mut Vocabulary) -> Option<Function> {
    let mut emitter = Emitter { options, vocabulary, locals: Vec::new(), registers: 2 };
    let daughter = description.mentions_down().then_some(DOWN);
    let mut ops: Vec<_> =
        [UP].into_iter().chain(daughter).map(|node| Op::Merge(node, Shape::Structure, Box::new([]))).collect();
    emitter.emit(description, &mut ops)?;
    Some(Function {
        registers: emitter.registers,
        inputs: vec![UP],
        daughter,
        body: Block::new(ops)?,
        outputs: vec![UP],
    })
}

/// The function that ends a rule: its `^` is the mother's value.
pub(super) fn finish() -> Function {
    Function { registers: 1, inputs: vec![UP], outputs: vec![UP], ..Function::default() }
}

/// The attribute that a semantic form has when it governs `attribute`, if that is governable.
pub(super) fn licence(attribute: Attribute, options: &Options, vocabulary: &mut Vocabulary) -> Option<Attribute> {
    if vocabulary.traits(attribute).licence.is_none() {
        let name = vocabulary.attribute_name(attribute).filter(|name| options.governable.matches(name))?;
        vocabulary.traits_mut(attribute).licence = Some(vocabulary.hidden_attribute(&format!("governs {name}")));
    }
    vocabulary.traits(attribute).licence
}

struct Emitter<'a> {
    options: &'a Options,
    vocabulary: &'a mut Vocabulary,
    locals: Vec<(Text, Register)>,
    registers: u32,
}

impl Emitter<'_> {
    fn emit(&mut self, description: &Description, ops: &mut Vec<Op>) -> Option<()> {
        match description {
            Description::All(parts) => parts.iter().try_for_each(|part| self.emit(part, ops))?,
            Description::Any(branches) if branches.is_empty() => ops.push(Op::Fail),
            Description::Any(branches) => {
                let block = |branch| {
                    let mut ops = Vec::new();
                    self.emit(branch, &mut ops)?;
                    Block::new(ops)
                };
                ops.push(Op::Either(branches.iter().map(block).collect::<Option<_>>()?));
            }
            Description::Equal { defining: true, left, right } => {
                let (a, b) = (self.operand(left, right, ops), self.operand(right, left, ops));
                ops.push(Op::Equate(a, b));
            }
            Description::Member { defining: true, element, set: Term::Designator(set) } => {
                let (element, set) = (self.operand(element, &Term::Null, ops), self.walk(set, ops));
                ops.push(Op::Member(element, set));
            }
            Description::Mark(mark) => ops.extend(self.options.order.as_ref().and_then(|order| order.effect(mark))),
            Description::Cost(cost) => ops.push(Op::Cost(*cost)),
            constraint => ops.push(Op::Require(self.claim(constraint, true))),
        }
        Some(())
    }

    /// The claim that `description` is `wanted`.
    fn claim(&mut self, description: &Description, wanted: bool) -> Claim<Operand> {
        match description {
            Description::All(parts) | Description::Any(parts) => {
                let parts = parts.iter().map(|part| self.claim(part, wanted)).collect();
                if matches!(description, Description::All(_)) == wanted { Claim::All(parts) } else { Claim::Any(parts) }
            }
            Description::Not(inner) => self.claim(inner, !wanted),
            Description::Equal { left, right, .. } => {
                Claim::Is(wanted, Test::Same(self.place(left, right), self.place(right, left)))
            }
            Description::Member { element, set, .. } => {
                Claim::Is(wanted, Test::Member(self.place(element, &Term::Null), self.place(set, &Term::Null)))
            }
            Description::Exists(term) => Claim::Is(wanted, Test::Exists(self.place(term, &Term::Null))),
            Description::Mark(_) | Description::Cost(_) | Description::Rewrite(..) if wanted => Claim::TRUE,
            Description::Mark(_) | Description::Cost(_) | Description::Rewrite(..) => Claim::FALSE,
        }
    }

    /// One side of a constraint. No two instances of a semantic form are the same, so a constraint compares names.
    fn place(&mut self, term: &Term, other: &Term) -> Place<Operand> {
        let mut place = match term {
            Term::Form(form) => return self.place(&form.name, &Term::Null),
            Term::Designator(Designator { root, path }) => {
                Place { anchor: Operand::Register(self.root(root)), path: path.clone() }
            }
            constant => Place { anchor: self.operand(constant, other, &mut Vec::new()), path: Vec::new() },
        };
        place.path.extend(matches!(other, Term::Form(_)).then_some(Attribute::FN));
        place
    }

    /// One side of a defining equation.
    fn operand(&mut self, term: &Term, other: &Term, ops: &mut Vec<Op>) -> Operand {
        match term {
            Term::Atom(atom) => Operand::Atom(*atom),
            Term::Stem => Operand::Stem,
            Term::Null => Operand::Atom(self.vocabulary.atom("NULL")),
            Term::Designator(designator) => Operand::Register(self.walk(designator, ops)),
            Term::Form(form) => Operand::Register(self.form(form, other, ops)),
        }
    }

    /// Builds a new instance of `form`, which is to be the value of `place`, and requires its arguments.
    fn form(&mut self, form: &Form, place: &Term, ops: &mut Vec<Op>) -> Register {
        let owner = match place {
            Term::Designator(Designator { root, path }) if !path.is_empty() => (root, &path[..path.len() - 1]),
            _ => (&Root::Up, &[][..]),
        };
        let mut fields = vec![(Attribute::FN, self.operand(&form.name, &Term::Null, ops))];
        let mut written = Vec::new();
        for (at, argument) in form.arguments.iter().enumerate() {
            let Term::Designator(designator) = argument else {
                written.push("NULL".to_owned());
                continue;
            };
            let steps = designator.path.strip_prefix(owner.1).filter(|_| designator.root == *owner.0);
            fields.extend(steps.and_then(<[_]>::first).and_then(|&first| self.licence(first)));
            self.lend(designator, steps.map_or(0, <[_]>::len), ops);
            written.push(self.spell(&designator.root, steps.unwrap_or(&designator.path)));
            let mut place = self.place(argument, &Term::Null);
            place.path.extend((at < form.thematic).then_some(Attribute::PRED));
            ops.push(Op::Require(Claim::Is(true, Test::Exists(place))));
        }
        if !written.is_empty() {
            let frame = format!("<{}>{}", written[..form.thematic].join(","), written[form.thematic..].join(","));
            fields.push((Attribute::FRAME, Operand::Atom(self.vocabulary.atom(&frame))));
        }
        fields.sort_unstable();
        fields.dedup();
        let register = self.fresh();
        ops.push(Op::Merge(register, Shape::Form, fields.into()));
        register
    }

    /// In an argument such as `(^ OBL OBJ)`, licenses each of the last `steps` but the first where it stands.
    fn lend(&mut self, argument: &Designator, steps: usize, ops: &mut Vec<Op>) {
        for at in (argument.path.len() - steps..argument.path.len()).skip(1) {
            if let Some((licence, value)) = self.licence(argument.path[at]) {
                self.vocabulary.traits_mut(argument.path[at]).governed_from_above = true;
                let path = argument.path[..at].iter().copied().chain([licence]).collect();
                let register = self.walk(&Designator { root: argument.root.clone(), path }, ops);
                ops.push(Op::Equate(Operand::Register(register), value));
            }
        }
    }

    fn licence(&mut self, attribute: Attribute) -> Option<(Attribute, Operand)> {
        Some((licence(attribute, self.options, self.vocabulary)?, Operand::Atom(Atom::TRUE)))
    }

    fn spell(&self, root: &Root, path: &[Attribute]) -> String {
        match (root, path) {
            (Root::Up, []) => "^".to_owned(),
            (Root::Down, []) => "!".to_owned(),
            (Root::Local(name), []) => format!("%{name}"),
            _ => path.iter().filter_map(|&step| self.vocabulary.attribute_name(step)).collect::<Vec<_>>().join(" "),
        }
    }

    fn walk(&mut self, designator: &Designator, ops: &mut Vec<Op>) -> Register {
        let root = self.root(&designator.root);
        if designator.path.is_empty() {
            return root;
        }
        let end = self.fresh();
        ops.push(Op::Walk(root, designator.path.as_slice().into(), end));
        end
    }

    fn root(&mut self, root: &Root) -> Register {
        match root {
            Root::Up => UP,
            Root::Down => DOWN,
            Root::Local(name) => {
                self.locals.iter().find(|local| local.0 == *name).map(|local| local.1).unwrap_or_else(|| {
                    let register = self.fresh();
                    self.locals.push((name.clone(), register));
                    register
                })
            }
        }
    }

    fn fresh(&mut self) -> Register {
        self.registers += 1;
        Register(self.registers - 1)
    }
}
