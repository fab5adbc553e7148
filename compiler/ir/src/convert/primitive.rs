//! The `%` forms of the built-in libraries: each row of the table with its checks, and these:
//!
//! | Form | Meaning |
//! |---|---|
//! | `(%fail "phrase" found [detail])` | Fails as a check does. |
//! | `(%check (%test operand ...) "phrase")` | A check, which the optimizer may remove. |
//! | `(%cold expr)` | `expr`, on a path that is seldom taken. |
//! | `(%if-open a b)` | `a` where a procedure is open-coded, `b` in the procedure itself. |
//! | `(%if-assigned variable a b)` | `a` if any code in the program assigns the variable, and otherwise `b`. |
//! | `(%if-directives-among variable position "names" a b)` | `a` if each call gives the variable a literal control string with only those directives, and otherwise `b`. |
//! | `(%apply f operand ... list)` | A plain call, if `list` is an open-coded rest parameter. |
//! | `(%apply-primitive %name operand ... list)` | The same for a primitive, and only then. |
//! | `(%call-with-values producer consumer)` | With no closure for a `lambda`. |
//! | `(%call-with-continuation f)`, `(%throw frames value)` | Raw continuations. |
//! | `(%record-ref x type index 'name)`, `(%record-set! x type index 'name value)` | Checked for that very type. |
//! | `(%field-ref x index)`, `(%field-set! x index value)` | The same after another check. |
//! | `(%record-among? x type count)` | A test for `count` numbered types, from `type` on. |
//! | `(%numbered-record-type 'name size)` | At the top level, a type that gets the next number. |
//! | `(%eof)` | The end-of-file object. |

use schemec_abi::image::Exposure;
use schemec_abi::value::FIXNUM_MAX;
use schemec_syntax::core::{ExprId, ExprKind};
use schemec_syntax::datum::Datum;
use schemec_syntax::symbol::Symbol;

use super::Converter;
use super::expr::Context;
use crate::primitives::{Domain, Primitive};
use crate::program::*;
use crate::representation::Element;
use crate::site::{Origin, SiteId};
use crate::types::Types;

impl Converter<'_> {
    pub(super) fn primitive(
        &mut self,
        name: Symbol,
        operands: &[ExprId],
        at: Origin,
        context: Context,
    ) -> Atom {
        self.form(name, operands, at, context).unwrap_or_else(|| {
            self.reject(
                at.span,
                &format!("there is no primitive {name} that takes these operands"),
            );
            Atom::UNSPECIFIED
        })
    }

    /// Converts a `%` form. Gives `None` if no form of that name takes these operands.
    fn form(
        &mut self,
        name: Symbol,
        operands: &[ExprId],
        at: Origin,
        context: Context,
    ) -> Option<Atom> {
        Some(match (name.as_str(), operands, context) {
            ("%not", &[test], Context::Branch { yes, no }) => {
                self.expr(test, Context::Branch { yes: no, no: yes })
            }
            ("%if-open", &[open, closed], _) => {
                self.expr(if self.open_coding.is_some() { open } else { closed }, context)
            }
            ("%if-assigned", &[variable, yes, no], _) => {
                let ExprKind::Reference(variable) = self.exprs[variable].kind else { return None };
                self.expr(
                    if self.program.source_variables[variable].assigned { yes } else { no },
                    context,
                )
            }
            ("%if-directives-among", &[variable, position, names, yes, no], _) => {
                let (position, names) = (self.index(position)?, self.text(names)?);
                let is_among = self.has_directives_among(variable, position, &names)?;
                self.expr(if is_among { yes } else { no }, context)
            }
            ("%cold", &[expr], _) => self.join(context, |this, context| {
                let cold = this.builder.block();
                this.builder.function.blocks[cold].cold = true;
                this.builder.end(Exit::jump(cold, &[]), cold);
                this.expr(expr, context);
            }),
            ("%apply", [operator, rest @ ..], _) if !rest.is_empty() => {
                self.apply(*operator, rest, at, context)
            }
            ("%call-with-values", &[producer, consumer], _) => {
                self.call_with_values([producer, consumer], at, context)
            }
            ("%call-with-continuation", &[receiver], _) => {
                let receiver = self.value(receiver);
                self.generic_call(Callee::Capture, &[receiver], at, context)
            }
            ("%apply-primitive", [name, rest @ ..], _) => {
                let op = self.named_primitive(*name)?;
                let args = self.spread(rest)?;
                self.table_row(op, &args, at, context)?
            }
            ("%car", &[list], _) if self.arguments(list).is_some_and(|it| !it.is_empty()) => {
                let first = self.fetch(self.arguments(list)?[0]);
                self.deliver(first, at, context)
            }
            _ => match self.operation(name, operands) {
                Some((op, operands)) => {
                    let args = self.values(operands);
                    self.table_row(op, &args, at, context)?
                }
                None => {
                    let atom = self.value_form(name, operands, at)?;
                    self.deliver(atom, at, context)
                }
            },
        })
    }

    /// The primitive of a `%` form, with the operands that it takes at run time.
    fn operation<'e>(
        &self,
        name: Symbol,
        operands: &'e [ExprId],
    ) -> Option<(Primitive, &'e [ExprId])> {
        match (name.as_str(), operands) {
            ("%record-among?", [tested @ .., count]) => {
                Some((Primitive::IsRecordAmong(self.index(*count)?), tested))
            }
            _ => Some((row(name)?, operands)),
        }
    }

    /// Converts a `%` form that is no row and does not depend on its context.
    fn value_form(&mut self, name: Symbol, operands: &[ExprId], at: Origin) -> Option<Atom> {
        Some(match (name.as_str(), operands) {
            ("%eof", []) => Const::Eof.into(),
            ("%fail", [phrase, found @ ..]) if found.len() <= 2 => {
                let (phrase, found) = (self.text(*phrase)?, self.values(found));
                self.fail(&phrase, &found, at)
            }
            ("%throw", &[continuation, value]) => {
                let (continuation, value) = (self.value(continuation), self.value(value));
                self.leave(Exit::Throw { continuation, value })
            }
            ("%check", &[test, phrase]) => {
                let ExprKind::Primitive(name, operands) = &self.exprs[test].kind else {
                    return None;
                };
                let (op, operands) = self.operation(*name, operands)?;
                let (args, site) = (self.values(operands), self.program.sites.add(at));
                self.check_operands(op, &args, site)?;
                self.check(Test::new(op, &args), kind_of_check(op)?, &self.text(phrase)?, site);
                Atom::UNSPECIFIED
            }
            ("%record-ref" | "%record-set!", &[record, record_type, index, name, ref new @ ..]) => {
                let (record, record_type) = (self.value(record), self.value(record_type));
                let (index, new) = (self.index(index)?, self.values(new));
                let site = self.program.sites.add(at);
                let phrase = format!("a record of type {}", self.text(name)?);
                let test = Test::new(Primitive::IsRecord, &[record, record_type]);
                self.check(test, CheckKind::Type, &phrase, site);
                self.field(record, index, &new, site)?
            }
            ("%field-ref" | "%field-set!", &[record, index, ref new @ ..]) => {
                let (record, new) = (self.value(record), self.values(new));
                let site = self.program.sites.add(at);
                self.field(record, self.index(index)?, &new, site)?
            }
            _ => return None,
        })
    }

    /// Loads a field, or stores the one `new` value in it.
    fn field(&mut self, record: Atom, index: usize, new: &[Atom], site: SiteId) -> Option<Atom> {
        match *new {
            [] => Some(self.builder.bind(Primitive::RecordRef(index), &[record], site).into()),
            [new] => {
                self.builder.bind(Primitive::RecordSet(index), &[record, new], site);
                Some(Atom::UNSPECIFIED)
            }
            _ => None,
        }
    }

    fn table_row(
        &mut self,
        op: Primitive,
        args: &[Atom],
        at: Origin,
        context: Context,
    ) -> Option<Atom> {
        let site = self.program.sites.add(at);
        self.check_operands(op, args, site)?;
        let Some(types) = op.signature().result else {
            return Some(self.test(Test::new(op, args), site, context));
        };
        let result = self.builder.bind(op, args, site);
        let atom = match types.only_value() {
            Some(constant) => constant.into(),
            None if types.is_empty() => self.leave(Exit::Unreachable),
            None => result.into(),
        };
        Some(self.deliver(atom, at, context))
    }

    fn test(&mut self, test: Test, site: SiteId, context: Context) -> Atom {
        let at = *self.program.sites.origin(site);
        if let Context::Branch { yes, no } = context {
            self.branch(test, yes, no, site);
            return Atom::UNSPECIFIED;
        }
        let (yes, no) = (self.builder.block(), self.builder.block());
        self.branch(test, yes, no, site);
        self.join(context, |this, context| {
            for (label, outcome) in [(yes, true), (no, false)] {
                this.builder.current = label;
                this.deliver(Const::Boolean(outcome).into(), at, context);
            }
        })
    }

    /// Adds the checks that `op` needs, unless it does not take that many operands.
    fn check_operands(&mut self, op: Primitive, args: &[Atom], site: SiteId) -> Option<()> {
        let signature = op.signature();
        let domain = signature.rules.domain;
        let extra = args.len().checked_sub(signature.params.len())?;
        if extra > 0 && !signature.variadic {
            return None;
        }

        let takes_integers = domain == Some(Domain::IntegerDivisor);
        for (position, (&arg, &types)) in args.iter().zip(signature.params).enumerate() {
            let needed = if takes_integers { Types::EXACT_INTEGER } else { types };
            if types == Types::ANY || (arg.constant().is_some() && needed.contains(self.types(arg)))
            {
                continue;
            }
            let (test, phrase) = match (position, op.bound()) {
                _ if takes_integers => {
                    (Test::new(Primitive::IsInteger, &[arg]), "an integer".into())
                }
                _ if domain == Some(Domain::Length) => (Test::is(types, arg), "a length".into()),
                (1, Some(_)) => (Test::is(types, arg), "an index".into()),
                _ => (Test::is(types, arg), types.phrase()),
            };
            self.check(test, CheckKind::Type, &phrase, site);
        }

        if let Some(length) = op.bound() {
            let length = self.builder.bind(length, &args[..1], site).into();
            let test = Test::new(Primitive::FxBelow, &[args[1], length]);
            self.check(test, CheckKind::Bounds, "an index below ~a", site);
            if let Some(span @ 2..) = signature.rules.element.map(Element::span) {
                let operands = [length, Atom::fixnum(span.into())];
                let last = self.builder.bind(Primitive::FxSubtract, &operands, site).into();
                let test = Test::new(Primitive::FxLessOrEqual, &[args[1], last]);
                let phrase = format!("an index of at most ~a, for {span} bytes");
                self.check(test, CheckKind::Bounds, &phrase, site);
            }
        } else if takes_integers || domain == Some(Domain::Divisor) {
            let zeros = [Const::Fixnum(0), Const::flonum(0.0), Const::flonum(-0.0)];
            let may_be_inexact = takes_integers && self.types(args[1]).contains(Types::FLONUM);
            for &zero in if may_be_inexact { &zeros[..] } else { &zeros[..1] } {
                let test = Test::new(Primitive::NotEq, &[args[1], zero.into()]);
                self.check(test, CheckKind::Domain, "a divisor other than zero", site);
            }
        } else if domain == Some(Domain::Length) {
            let test = Test::new(Primitive::FxBelow, &[args[0], Atom::fixnum(FIXNUM_MAX)]);
            self.check(test, CheckKind::Domain, "a length of 0 or more", site);
        }
        Some(())
    }

    pub(super) fn check(&mut self, test: Test, kind: CheckKind, phrase: &str, site: SiteId) {
        self.builder.push(Instr::Check(Check { test, kind, phrase: Symbol::new(phrase), site }));
    }

    /// The type that `expr` makes, if it is made outside any procedure.
    pub(super) fn static_record_type(&self, expr: ExprId) -> Option<RecordType> {
        let ExprKind::Primitive(form, operands) = &self.exprs[expr].kind else { return None };
        let ("%make-record-type" | "%numbered-record-type", &[name, fields], []) =
            (form.as_str(), &operands[..], &self.enclosing[..])
        else {
            return None;
        };
        let name = Symbol::new(&self.text(name)?);
        let is_built_in = self.sources.is_built_in(self.exprs[expr].span);
        let exposure = if is_built_in { built_in_exposure(name) } else { Exposure::Printed };
        Some(RecordType { name, fields: self.index(fields)?, exposure })
    }

    pub(super) fn datum(&self, expr: ExprId) -> Option<&Datum> {
        match self.exprs[expr].kind {
            ExprKind::Constant(datum) => Some(&self.program.data[datum]),
            _ => None,
        }
    }

    fn text(&self, expr: ExprId) -> Option<String> {
        match self.datum(expr)? {
            Datum::String(text) => Some(text.clone()),
            Datum::Symbol(name) => Some(name.to_string()),
            _ => None,
        }
    }

    fn index(&self, expr: ExprId) -> Option<usize> {
        match Const::immediate(self.datum(expr)?)? {
            Const::Fixnum(n) => n.try_into().ok(),
            _ => None,
        }
    }

    /// The primitive that a bare `%name` stands for.
    fn named_primitive(&self, expr: ExprId) -> Option<Primitive> {
        match &self.exprs[expr].kind {
            ExprKind::Primitive(name, _) => row(*name),
            _ => None,
        }
    }
}

fn built_in_exposure(record_type: Symbol) -> Exposure {
    match record_type.as_str() {
        "hash-table" | "comparator" | "char-set" | "syntax" | "compiled-regexp" => Exposure::Hidden,
        "ipair" | "rpair" | "rlist-node" => Exposure::Compared,
        _ => Exposure::Printed,
    }
}

/// The row of the table that `%name` stands for.
pub(super) fn row(name: Symbol) -> Option<Primitive> {
    Primitive::named(&name.as_str()[1..])
}

fn kind_of_check(op: Primitive) -> Option<CheckKind> {
    use Primitive::{FxBelow, FxLess, FxLessOrEqual, Is, IsInteger};
    match op {
        Is(_) | IsInteger | Primitive::IsNumericVector => Some(CheckKind::Type),
        _ if op.tests_record() => Some(CheckKind::Type),
        FxBelow | FxLess | FxLessOrEqual => Some(CheckKind::Bounds),
        _ => op.signature().result.is_none().then_some(CheckKind::Domain),
    }
}
