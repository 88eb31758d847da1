//! Works out what each expanded expression is: an equation, a designator or a value.

use boscage_features::{Attribute, Cost, Vocabulary};

use super::ast::{Expr, ExprKind, Relation, Sign};
use super::description::{Description, Designator, Form, Root, Term};
use crate::report::Fault;
use crate::source::Span;

pub(super) struct Resolver<'a> {
    pub vocabulary: &'a mut Vocabulary,
    /// Whether this is a lexical entry, which has `%stem` and no `!`.
    pub lexical: bool,
}

impl Resolver<'_> {
    pub fn all(&mut self, parts: &[Expr]) -> Result<Description, Fault> {
        Ok(Description::all(parts.iter().map(|part| self.description(part)).collect::<Result<Vec<_>, _>>()?))
    }

    fn description(&mut self, expr: &Expr) -> Result<Description, Fault> {
        Ok(match &expr.kind {
            ExprKind::Brackets(parts) => self.all(parts)?,
            ExprKind::Braces(branches) => {
                let mut branches = branches.iter().map(|parts| self.all(parts)).collect::<Result<Vec<_>, _>>()?;
                branches.extend((branches.len() == 1).then_some(Description::TRUE));
                Description::Any(branches)
            }
            ExprKind::Not(inner) => Description::Not(Box::new(self.description(inner)?)),
            ExprKind::Relation(relation, left, right) => self.relation(expr.span, *relation, left, right)?,
            ExprKind::Call(name, _) => {
                return Err(Fault::unsupported(expr.span, &format!("`{}`", name.symbol().map_or("", |name| name))));
            }
            ExprKind::Projection(name, number) if &**name == "cost" => {
                let cost = number.symbol().and_then(|text| text.parse().ok()).and_then(Cost::new);
                Description::Cost(
                    cost.ok_or_else(|| {
                        Fault::new(number.span, "a cost must be a finite number, at most 1e15 in size")
                    })?,
                )
            }
            ExprKind::Symbol(name) => {
                let fault = Fault::new(expr.span, format!("expected an equation, found `{name}`"));
                return Err(fault.help(if self.lexical {
                    "an entry ends with `.`, its categories are separated by `;`, and a template is called with `@`"
                } else {
                    "an annotation ends with `;` before the next daughter, and a template is called with `@`"
                }));
            }
            ExprKind::Form(..) => return Err(Fault::new(expr.span, "expected an equation, found a semantic form")),
            _ => Description::Exists(self.term(expr)?),
        })
    }

    fn relation(&mut self, span: Span, relation: Relation, left: &Expr, right: &Expr) -> Result<Description, Fault> {
        if let (Relation::Member, ExprKind::Projection(name, _)) = (relation, &right.kind)
            && &**name == "o"
        {
            let mark = left.symbol().ok_or_else(|| Fault::new(left.span, "expected the name of an optimality mark"))?;
            return Ok(Description::Mark(mark.clone()));
        }
        let defining = matches!(relation, Relation::Equal | Relation::Member);
        Ok(match (relation, &right.kind) {
            (Relation::Other, _) => return Err(Fault::unsupported(span, "subsumption, precedence or scope")),
            (Relation::Equal | Relation::ConstrainEqual, _) => {
                Description::Equal { defining, left: self.term(left)?, right: self.term(right)? }
            }
            (Relation::Rewrite, _) => match (self.term(left)?, self.argument(right)?) {
                (from @ Term::Designator(_), to @ (Term::Designator(_) | Term::Null)) => Description::Rewrite(from, to),
                _ => return Err(Fault::new(span, "a lexical rule rewrites a designator to another, or to `NULL`")),
            },
            // Membership in a listed set is equality with one of its values.
            (_, ExprKind::Braces(values)) => {
                let left = self.term(left)?;
                let equal = |value| Ok(Description::Equal { defining, left: left.clone(), right: self.term(value)? });
                Description::Any(values.iter().flatten().map(equal).collect::<Result<_, _>>()?)
            }
            _ => match (self.term(left)?, self.term(right)?) {
                (element, set @ Term::Designator(_)) => Description::Member { defining, element, set },
                _ => return Err(Fault::new(right.span, "expected a designator for the set")),
            },
        })
    }

    fn term(&mut self, expr: &Expr) -> Result<Term, Fault> {
        let unsupported = |construct| Err(Fault::unsupported(expr.span, construct));
        Ok(match &expr.kind {
            ExprKind::Symbol(text) => Term::Atom(self.vocabulary.atom(text)),
            ExprKind::Local(name) if &**name == "stem" && self.lexical => Term::Stem,
            ExprKind::Local(name) if &**name == "stem" => {
                return Err(Fault::new(expr.span, "only a lexical entry has a `%stem`"));
            }
            ExprKind::Local(name) => Term::at(Root::Local(name.clone()), &[]),
            ExprKind::Sign(Sign::Up) => Term::at(Root::Up, &[]),
            ExprKind::Sign(Sign::Down) if self.lexical => {
                return Err(
                    Fault::new(expr.span, "a lexical entry has no daughter for `!` to refer to").help("use `^`")
                );
            }
            ExprKind::Sign(Sign::Down) => Term::at(Root::Down, &[]),
            ExprKind::Sign(Sign::Node) => return unsupported("a test on the tree"),
            ExprKind::Form(name, thematic, others) => {
                let arguments = thematic.iter().chain(others).map(|argument| match self.argument(argument)? {
                    term @ (Term::Designator(_) | Term::Null) => Ok(term),
                    _ => Err(Fault::new(argument.span, "an argument is a designator such as `(^ SUBJ)`, or `NULL`")),
                });
                let arguments = arguments.collect::<Result<_, _>>()?;
                match self.term(name)? {
                    // A parameter inside quotes may itself be given a semantic form.
                    Term::Form(inner) if thematic.is_empty() && others.is_empty() => Term::Form(inner),
                    Term::Form(_) => return Err(Fault::new(name.span, "expected the name of a semantic form")),
                    name => Term::Form(Box::new(Form { name, arguments, thematic: thematic.len() })),
                }
            }
            ExprKind::Parentheses(parts) => Term::Designator(self.designator(expr.span, parts)?),
            ExprKind::Restriction(..) => return unsupported("restriction"),
            ExprKind::Projection(name, _) => return unsupported(&format!("the projection `{name}::`")),
            _ => return Err(Fault::new(expr.span, "expected a value, or a designator such as `(^ SUBJ)`")),
        })
    }

    fn argument(&mut self, expr: &Expr) -> Result<Term, Fault> {
        if expr.symbol().is_some_and(|name| &**name == "NULL") { Ok(Term::Null) } else { self.term(expr) }
    }

    fn designator(&mut self, span: Span, parts: &[Expr]) -> Result<Designator, Fault> {
        let Some((first, steps)) = parts.split_first().filter(|(first, _)| is_anchor(first)) else {
            if parts.last().is_some_and(is_anchor) {
                return Err(Fault::unsupported(span, "an inside-out designator"));
            }
            let fault = Fault::new(span, "expected a designator, which starts with `^` or `!`");
            return Err(match parts.first().map(|first| &first.kind) {
                Some(ExprKind::Relation(..)) => fault.help("descriptions are grouped with `[ ]`"),
                _ if self.lexical => fault,
                _ => fault.help("if this is a daughter, the annotation before it needs a `;`"),
            });
        };
        let Term::Designator(mut designator) = self.term(first)? else {
            return Err(Fault::new(first.span, "this has no attributes"));
        };
        steps.iter().try_for_each(|step| self.step(step, &mut designator.path))?;
        Ok(designator)
    }

    fn step(&mut self, step: &Expr, path: &mut Vec<Attribute>) -> Result<(), Fault> {
        match &step.kind {
            ExprKind::Symbol(name) if path.last() == Some(&Attribute::PRED) => {
                return Err(Fault::unsupported(step.span, &format!("the part `{name}` of a semantic form")));
            }
            ExprKind::Symbol(name) if !name.ends_with('+') => path.push(self.vocabulary.attribute(name)),
            ExprKind::Brackets(steps) => steps.iter().try_for_each(|step| self.step(step, path))?,
            ExprKind::OffPath(..) => return Err(Fault::unsupported(step.span, "an off-path constraint")),
            ExprKind::Symbol(_) | ExprKind::Braces(_) | ExprKind::Repeat(..) | ExprKind::Parentheses(_) => {
                return Err(Fault::unsupported(step.span, "functional uncertainty"));
            }
            ExprKind::Relation(Relation::Equal, ..) => {
                return Err(Fault::new(step.span, "expected an attribute, found an equation")
                    .help("is a `)` missing before the `=`?"));
            }
            _ => return Err(Fault::new(step.span, "expected an attribute")),
        }
        Ok(())
    }
}

/// Whether an expression stands for an f-structure, and not for a path.
fn is_anchor(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Sign(sign) => *sign != Sign::Member,
        ExprKind::Local(_) | ExprKind::Projection(..) | ExprKind::Restriction(..) => true,
        ExprKind::Parentheses(parts) => parts.first().is_some_and(is_anchor) || parts.last().is_some_and(is_anchor),
        _ => false,
    }
}
