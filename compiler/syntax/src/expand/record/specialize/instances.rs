//! Predicates, accessors and modifiers, each with the cheapest test that covers every instance.
//!
//! A type with no subtypes compares the header, and one with static subtypes tests its range. If the
//! type is open, a record that fails goes on to the runtime, which knows the types that it has made.

use super::survey::Survey;
use super::types::{Type, Types};
use crate::core::{ExprId, ExprKind};
use crate::datum::Datum;
use crate::expand::Expander;
use crate::expand::record::integer;
use crate::number::{Number, Real};

/// The test that comes first, and for an open type the one that decides when that fails.
struct Tests {
    quick: ExprId,
    thorough: Option<ExprId>,
}

impl Expander<'_> {
    /// The type whose variable `expr` reads.
    pub(super) fn type_in<'t>(&self, expr: ExprId, types: &'t Types) -> Option<&'t Type> {
        if let ExprKind::Reference(it) = self.exprs[expr].kind { types.get(it) } else { None }
    }

    pub(super) fn specialize_instances(&mut self, survey: &Survey, types: &Types) {
        for expr in survey.forms("%instance?") {
            if let Some(of) = self.type_in(self.operands_of(expr)[1], types) {
                let predicate = self.instance_predicate(expr, of);
                self.replace(expr, predicate);
            }
        }
        for expr in survey.forms("%record-ref").chain(survey.forms("%record-set!")) {
            if let Some(of) = self.type_in(self.operands_of(expr)[1], types) {
                self.specialize_access(expr, of);
            }
        }
    }

    /// Another copy of an operand of `form`, each of which is a constant or a variable.
    fn operand_again(&mut self, form: ExprId, index: usize) -> ExprId {
        self.exprs.push(self.exprs[self.operands_of(form)[index]].clone())
    }

    fn instance_tests(&mut self, form: ExprId, of: &Type) -> Tests {
        let span = self.exprs[form].span;
        let family = (of.family > 1).then(|| self.count(of.family, span));
        let mut test = |name, count: Option<ExprId>| {
            let operands = [0, 1].map(|index| self.operand_again(form, index));
            self.primitive(name, operands.into_iter().chain(count).collect(), span)
        };
        let quick = test(if family.is_some() { "%record-among?" } else { "%record?" }, family);
        let thorough = if of.is_static { "%made-instance?" } else { "%instance?" };
        Tests { quick, thorough: of.is_open.then(|| test(thorough, None)) }
    }

    fn instance_predicate(&mut self, form: ExprId, of: &Type) -> ExprId {
        let span = self.exprs[form].span;
        let Tests { quick, thorough } = self.instance_tests(form, of);
        let Some(thorough) = thorough else { return quick };
        let (yes, otherwise) = (
            self.constant(Datum::Boolean(true), span),
            self.primitive("%cold", vec![thorough], span),
        );
        self.emit(ExprKind::If(quick, yes, otherwise), span)
    }

    fn specialize_access(&mut self, form: ExprId, of: &Type) {
        let (span, index) = (self.exprs[form].span, self.operands_of(form)[2]);
        if let (Some(size), Some(Datum::Number(Number::Real(Real::Integer(given))))) =
            (of.size, self.datum_of(index))
            && let Ok(from_end @ ..0) = i64::try_from(given)
        {
            let place = self.constant(integer(size as i64 + from_end), span);
            self.replace(index, place);
        }
        if of.size.is_some() && of.family == 1 && !of.is_open {
            return;
        }
        let Tests { quick, thorough } = self.instance_tests(form, of);
        let checked = self.checked_access(form, of, thorough.unwrap_or(quick));
        let access = if thorough.is_some() {
            let (yes, no) =
                (self.field_access(form, of), self.primitive("%cold", vec![checked], span));
            self.emit(ExprKind::If(quick, yes, no), span)
        } else {
            checked
        };
        self.replace(form, access);
    }

    fn checked_access(&mut self, form: ExprId, of: &Type, test: ExprId) -> ExprId {
        let span = self.exprs[form].span;
        let name = self.symbol_of(self.operands_of(form)[3]).expect("the name is a constant");
        let phrase = self.constant(Datum::String(format!("a record of type {name}")), span);
        let steps =
            vec![self.primitive("%check", vec![test, phrase], span), self.field_access(form, of)];
        self.sequence(steps, span)
    }

    /// The load or store of `form`, without its check.
    fn field_access(&mut self, form: ExprId, of: &Type) -> ExprId {
        let (name, operands): (_, &[_]) = match (of.size, self.operands_of(form).len() > 4) {
            (Some(_), false) => ("%field-ref", &[0, 2]),
            (Some(_), true) => ("%field-set!", &[0, 2, 4]),
            (None, false) => ("%record-field", &[0, 1, 2]),
            (None, true) => ("%set-record-field!", &[0, 1, 2, 4]),
        };
        let operands = operands.iter().map(|&index| self.operand_again(form, index)).collect();
        self.primitive(name, operands, self.exprs[form].span)
    }
}
