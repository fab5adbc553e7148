//! Turns the record forms of a whole program into primitives, so that the analyses see R6RS records
//! as they see R7RS's.
//!
//! Whatever can be traced to a definition is settled here: the type of a descriptor, the place of a
//! field, the constructor that a chain of protocols makes. The rest goes to `(schemec records)`, which
//! a program that has no such rest never loads.

mod constructors;
mod copy;
mod instances;
mod survey;
mod types;
mod uses;

use self::survey::{Known, Survey};
use self::types::Types;
use self::uses::Uses;
use crate::core::{ExprId, ExprKind};
use crate::datum::Datum;
use crate::expand::Expander;
use crate::source::Span;
use crate::symbol::Symbol;

const LIBRARY: &str = "schemec/records";

impl Expander<'_> {
    /// Every demanded definition must be expanded by now.
    pub(in crate::expand) fn specialize_records(&mut self) {
        let mut survey = self.survey_records();
        let mut types = Types::default();
        types.settle(self, &survey);
        if survey.has_descriptors() || types.iter().any(|it| it.needs_library()) {
            self.specialize_descriptors(&survey, &types);
            self.expand_demanded();
            survey = self.survey_records();
            types.settle(self, &survey);
        }
        self.specialize_types(&survey, &mut types);
    }

    /// Leaves no form that makes or takes a constructor descriptor, or that may fail to make a type.
    fn specialize_descriptors(&mut self, survey: &Survey, types: &Types) {
        // Protocols are copied, so the forms inside them are settled first.
        for expr in survey.forms("%descriptor-type") {
            match survey.known(self, expr) {
                Known::Type(variable) => self.exprs[expr].kind = ExprKind::Reference(variable),
                _ => self.call_record_library(expr, "descriptor-type", 1),
            }
        }
        let mut dispensable = Vec::new();
        for expr in survey.forms("%record-constructor") {
            match self.known_constructor(expr, survey, types) {
                Some(constructor) => {
                    self.replace(expr, constructor.value);
                    dispensable.extend(constructor.sources);
                }
                None => self.call_record_library(expr, "record-constructor", 1),
            }
        }
        for expr in survey.forms("%record-descriptor") {
            if let Some(variable) = self.default_descriptor(expr, survey, types) {
                self.exprs[expr].kind = ExprKind::Reference(variable);
            } else if self.is_known_descriptor(expr, survey, types) {
                dispensable.push(expr);
            }
        }
        for made in types.iter().filter(|it| it.needs_library()) {
            self.call_record_library(made.expr, "make-record-type", 6);
        }

        for unused in Uses::of(self, survey, types, &dispensable).unused {
            self.erase(unused);
        }
        for expr in survey.forms("%record-descriptor") {
            if matches!(self.exprs[expr].kind, ExprKind::Primitive(..)) {
                self.call_record_library(expr, "make-record-constructor-descriptor", 3);
            }
        }
    }

    /// Makes the form `expr` a call of the library's `name`, with its first `count` operands.
    fn call_record_library(&mut self, expr: ExprId, name: &str, count: usize) {
        let procedure = self.built_in_variable(LIBRARY, name);
        if let Some(procedure) = self.recover(procedure) {
            let callee = self.reference(procedure, self.exprs[expr].span);
            self.exprs[expr].kind =
                ExprKind::Call(callee, self.operands_of(expr)[..count].to_vec());
        }
    }

    fn operands_of(&self, form: ExprId) -> &[ExprId] {
        match &self.exprs[form].kind {
            ExprKind::Primitive(_, operands) => operands,
            _ => &[],
        }
    }

    fn datum_of(&self, expr: ExprId) -> Option<&Datum> {
        match self.exprs[expr].kind {
            ExprKind::Constant(datum) => Some(&self.forms[datum]),
            _ => None,
        }
    }

    fn symbol_of(&self, expr: ExprId) -> Option<Symbol> {
        if let Some(&Datum::Symbol(symbol)) = self.datum_of(expr) { Some(symbol) } else { None }
    }

    fn count(&mut self, count: usize, span: Span) -> ExprId {
        self.constant(super::integer(count as i64), span)
    }

    fn replace(&mut self, expr: ExprId, replacement: ExprId) {
        self.exprs[expr].kind = self.exprs[replacement].kind.clone();
    }

    fn erase(&mut self, expr: ExprId) {
        let nothing = self.constant(Datum::Unspecified, self.exprs[expr].span);
        self.replace(expr, nothing);
    }
}
