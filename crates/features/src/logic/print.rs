//! Writes a formula in NLTK's syntax.

use hashbrown::{HashMap, HashSet};

use super::{Binder, Connective, Evaluation, Formula, Piece, deep};
use crate::Atom;

impl Evaluation {
    /// The text of a formula. `fresh` lists the nodes of the reading's fresh variables, which are named `z1` and so on.
    pub fn print<'a>(&'a self, formula: Formula, fresh: &[u32], spell: &'a dyn Fn(Atom) -> &'a str) -> String {
        let mut printer = Printer {
            evaluation: self,
            spell,
            text: String::new(),
            taken: HashSet::new(),
            free: HashMap::new(),
            bound: Vec::new(),
            innermost: HashMap::new(),
            count: fresh.len(),
        };
        let (mut stack, mut seen, mut unnamed) = (vec![formula], HashSet::new(), Vec::new());
        while let Some(part) = stack.pop().map(|formula| self.formulas[formula]) {
            stack.extend(part.operands.into_iter().flatten().rev().filter(|&operand| seen.insert(operand)));
            match part.piece {
                Piece::Name(atom) => drop(printer.taken.insert(spell(atom).to_owned())),
                Piece::Hole(_) | Piece::Fresh(_) => unnamed.push(part.piece),
                _ => {}
            }
        }
        for piece in unnamed {
            let (stem, first) = match piece {
                _ if printer.free.contains_key(&piece) => continue,
                Piece::Fresh(node) => ("z", fresh.partition_point(|&other| other <= node)),
                Piece::Hole(node) => (spell(self.names[&node]), 0),
                _ => continue,
            };
            let mut names =
                (first..).map(|number| if number == 0 { stem.to_owned() } else { format!("{stem}{number}") });
            let name = names.find(|name| printer.taken.insert(name.clone())).unwrap_or_default();
            printer.free.insert(piece, name);
        }
        printer.formula(formula);
        printer.text
    }
}

struct Printer<'a> {
    evaluation: &'a Evaluation,
    spell: &'a dyn Fn(Atom) -> &'a str,
    text: String,
    /// The names that are free in the whole formula.
    taken: HashSet<String>,
    free: HashMap<Piece, String>,
    /// The names of the binders around this place, and for each name, the binders that have it.
    bound: Vec<String>,
    innermost: HashMap<String, Vec<usize>>,
    count: usize,
}

impl Printer<'_> {
    fn formula(&mut self, formula: Formula) {
        let part = self.evaluation.formulas[formula];
        deep(|| match (part.piece, part.operands) {
            (Piece::Bound(index), _) => self.text.push_str(&self.bound[self.bound.len() - 1 - index as usize]),
            (Piece::Name(atom), _) => self.text.push_str((self.spell)(atom)),
            (Piece::Bind(binder, _), _) => self.binders(binder, formula),
            (Piece::Apply, _) => self.application(formula),
            (Piece::Not, [Some(inner), _]) => {
                self.text.push('-');
                self.formula(inner);
            }
            (Piece::Join(_), _) => {
                self.text.push('(');
                self.join(formula);
                self.text.push(')');
            }
            (piece, _) => self.text.push_str(&self.free[&piece]),
        });
    }

    fn bracketed(&mut self, formula: Formula, wanted: bool) {
        self.text.extend(wanted.then_some('('));
        self.formula(formula);
        self.text.extend(wanted.then_some(')'));
    }

    fn piece(&self, formula: Formula) -> Piece {
        self.evaluation.formulas[formula].piece
    }

    /// As in NLTK, a run of `&` or of `|` has one pair of brackets.
    fn join(&mut self, formula: Formula) {
        let part = self.evaluation.formulas[formula];
        let Piece::Join(connective) = part.piece else { return };
        for (side, operand) in part.operands.into_iter().flatten().enumerate() {
            self.text.push_str(match connective {
                _ if side == 0 => "",
                Connective::And => " & ",
                Connective::Or => " | ",
                Connective::Implies => " -> ",
                Connective::Iff => " <-> ",
                Connective::Equal => " = ",
            });
            match (connective, self.piece(operand)) {
                (Connective::And | Connective::Or, inner) if inner == part.piece => deep(|| self.join(operand)),
                (_, inner) => self.bracketed(
                    operand,
                    connective == Connective::Equal && side == 0 && matches!(inner, Piece::Bind(..) | Piece::Not),
                ),
            }
        }
    }

    fn application(&mut self, mut head: Formula) {
        let mut arguments = Vec::new();
        while let (Piece::Apply, [Some(function), argument]) =
            (self.piece(head), self.evaluation.formulas[head].operands)
        {
            arguments.extend(argument);
            head = function;
        }
        self.bracketed(head, matches!(self.piece(head), Piece::Bind(..) | Piece::Not));
        for (at, &argument) in arguments.iter().rev().enumerate() {
            self.text.push(if at == 0 { '(' } else { ',' });
            self.formula(argument);
        }
        self.text.push(')');
    }

    fn binders(&mut self, binder: Binder, mut body: Formula) {
        self.text.push_str(match binder {
            Binder::Lambda => "\\",
            Binder::Exists => "exists ",
            Binder::All => "all ",
            Binder::Iota => "iota ",
        });
        let outside = self.bound.len();
        while let (Piece::Bind(own, wish), [Some(inner), _]) =
            (self.piece(body), self.evaluation.formulas[body].operands)
            && own == binder
        {
            let name = self.name((self.spell)(wish), self.evaluation.formulas[body].loose as usize);
            self.text.extend((self.bound.len() > outside).then_some(' '));
            self.text.push_str(&name);
            self.innermost.entry(name.clone()).or_default().push(self.bound.len());
            self.bound.push(name);
            body = inner;
        }
        self.text.push('.');
        self.formula(body);
        for name in self.bound.drain(outside..) {
            self.innermost.entry(name).or_default().pop();
        }
    }

    /// The name that a binder wishes for, unless that may hide a variable which its body uses. NLTK tells a variable's
    /// type by its first letter, so a new name keeps the type.
    fn name(&mut self, wish: &str, loose: usize) -> String {
        let stem = if wish.starts_with(char::is_uppercase) {
            "F"
        } else if wish.starts_with('e') {
            "e0"
        } else {
            "z"
        };
        let mut name = wish.to_owned();
        while self.taken.contains(&name)
            || self.innermost.get(&name).and_then(|at| at.last()).is_some_and(|at| at + loose >= self.bound.len())
        {
            self.count += 1;
            name = format!("{stem}{}", self.count);
        }
        name
    }
}
