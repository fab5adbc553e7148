//! `define-record-type`, as procedures over the forms below. The interpreter runs them as they are,
//! and [`specialize`] makes them into primitives for the compiler.
//!
//! | Form | Meaning |
//! |---|---|
//! | `(%record-type 'name '#(field mutable? ...))` | A new R7RS type. |
//! | `(%record-type 'name '#(field mutable? ...) parent 'uid sealed? opaque?)` | An R6RS type. |
//! | `(%record-descriptor type parent protocol)` | A constructor descriptor. A type serves as its default one. |
//! | `(%descriptor-type descriptor)` | The type of a constructor descriptor. |
//! | `(%record-constructor descriptor 'name)` | Its constructor. |
//! | `(%make-record type field ...)` | A record. |
//! | `(%instance? x type)` | Whether `x` is of `type` or of a subtype. |
//! | `(%record-ref x type index 'name)` | A field of an instance. A negative index counts from the end of `type`. |
//! | `(%record-set! x type index 'name value)` | A store to one. |
//!
//! The name of a type is a variable that holds its constructor descriptor, so a subtype needs nothing
//! that only the expander knows.

mod r6rs;
mod r7rs;
mod specialize;

use schemec_abi::object::MAX_RECORD_FIELDS;

use super::body::{Init, ScannedForm, Target};
use super::form::Form;
use super::keyword::Keyword;
use super::{Expander, Fallible};
use crate::core::{Clause, ExprId, ExprKind, Linkage, VariableId, mentioned_variables};
use crate::datum::Datum;
use crate::number::{Number, Real};
use crate::source::Span;
use crate::symbol::Symbol;

struct RecordType {
    name: Symbol,
    /// A hidden variable for the type, so that the procedures do not depend on its name.
    variable: VariableId,
    fields: Vec<Field>,
}

struct Field {
    name: Form,
    accessor: Option<Form>,
    modifier: Option<Form>,
}

/// A name to define, and its value.
type Definition = (Form, ExprId);

impl Keyword {
    pub(super) fn defines_record(self) -> bool {
        matches!(self, Self::DefineRecordType | Self::EitherRecordType | Self::R6rsRecordType)
    }
}

impl Expander<'_> {
    pub(super) fn scan_record_type(
        &mut self,
        form: Form,
        keyword: Keyword,
        steps: &mut Vec<ScannedForm>,
    ) -> Fallible<()> {
        // Where R7RS has its predicate, R6RS has a clause or nothing.
        let has_predicate =
            |parts: Vec<Form>| parts.get(2).is_some_and(|&third| self.forms.pair(third).is_none());
        let is_r7rs = match keyword {
            Keyword::EitherRecordType => self.forms.operands(form).is_none_or(has_predicate),
            _ => keyword == Keyword::DefineRecordType,
        };
        if is_r7rs {
            self.scan_r7rs_record(form, steps)
        } else {
            self.scan_r6rs_record(form, steps)
        }
    }

    /// Demands the variables of a definition that this module made. Doing so only once the definition
    /// is itself demanded keeps unused built-in types out of the program.
    pub(super) fn demand_parts(&mut self, value: ExprId) -> ExprId {
        if self.phase == 0 {
            mentioned_variables(&self.exprs, [value])
                .into_iter()
                .for_each(|it| self.top_level.demand(it));
        }
        value
    }

    /// A reference that [`Self::demand_parts`] has yet to demand.
    fn hidden(&mut self, variable: VariableId, span: Span) -> ExprId {
        self.emit(ExprKind::Reference(variable), span)
    }

    fn record_type(
        &mut self,
        name: Form,
        fields: &[Form],
        read_field: impl Fn(&mut Self, Form) -> Fallible<Field>,
    ) -> Fallible<RecordType> {
        self.spend(fields.len(), name)?;
        if let Some(&excess) = fields.get(MAX_RECORD_FIELDS) {
            let message = format!("a record can have at most {MAX_RECORD_FIELDS} fields");
            return Err(self.error(excess, message));
        }
        let fields =
            fields.iter().map(|&field| read_field(self, field)).collect::<Fallible<_>>()?;
        let variable = self.variable_for(name)?;
        Ok(RecordType { name: self.variables[variable].name, variable, fields })
    }

    /// The step that makes the type. `traits` are the operands that only R6RS has.
    fn type_step(
        &mut self,
        form: Form,
        record: &RecordType,
        traits: &[ExprId],
    ) -> Fallible<ScannedForm> {
        let span = self.forms.span(form);
        let mut layout = Vec::new();
        for field in &record.fields {
            let name = Datum::Symbol(self.expect_identifier(field.name)?.symbol);
            let is_mutable = Datum::Boolean(field.modifier.is_some());
            layout.extend([name, is_mutable].map(|datum| self.forms.add(datum, span)));
        }
        let own = [Datum::Symbol(record.name), Datum::Vector(layout)];
        let operands = [&own.map(|datum| self.constant(datum, span)), traits].concat();
        let value = Init::Expanded(self.primitive("%record-type", operands, span));
        Ok(ScannedForm { form, target: Target::Define(record.variable), value })
    }

    fn define_all(
        &mut self,
        form: Form,
        definitions: Vec<Definition>,
        steps: &mut Vec<ScannedForm>,
    ) -> Fallible<()> {
        let mut definitions = definitions.into_iter();
        definitions
            .try_for_each(|(name, value)| self.define(form, name, Init::Expanded(value), steps))
    }

    /// A constructor that fills each field from its entry of `sources`, if that is a parameter.
    fn plain_constructor(
        &mut self,
        record: &RecordType,
        name: Form,
        parameters: Vec<VariableId>,
        sources: impl IntoIterator<Item = Option<VariableId>>,
    ) -> Definition {
        let span = self.forms.span(name);
        let mut operands = vec![self.hidden(record.variable, span)];
        operands.extend(sources.into_iter().map(|source| match source {
            Some(parameter) => self.hidden(parameter, span),
            None => self.constant(Datum::Unspecified, span),
        }));
        self.open_coded(name, parameters, "%make-record", operands)
    }

    fn predicate(&mut self, record: &RecordType, name: Form) -> Definition {
        let span = self.forms.span(name);
        let object = self.new_variable(Symbol::new("object"), span);
        let operands = vec![self.hidden(object, span), self.hidden(record.variable, span)];
        self.open_coded(name, vec![object], "%instance?", operands)
    }

    /// The accessors and modifiers, where the first field has the index `first`.
    fn field_procedures(&mut self, record: &RecordType, first: i64) -> Vec<Definition> {
        let mut procedures = Vec::new();
        for (index, field) in (first..).zip(&record.fields) {
            for (name, modifies) in [(field.accessor, false), (field.modifier, true)] {
                procedures.extend(name.map(|name| self.access(record, name, index, modifies)));
            }
        }
        procedures
    }

    fn access(
        &mut self,
        record: &RecordType,
        name: Form,
        index: i64,
        modifies: bool,
    ) -> Definition {
        let span = self.forms.span(name);
        let object = self.new_variable(Symbol::new("record"), span);
        let mut operands = vec![
            self.hidden(object, span),
            self.hidden(record.variable, span),
            self.constant(integer(index), span),
            self.constant(Datum::Symbol(record.name), span),
        ];
        if !modifies {
            return self.open_coded(name, vec![object], "%record-ref", operands);
        }
        let value = self.new_variable(Symbol::new("value"), span);
        operands.push(self.hidden(value, span));
        self.open_coded(name, vec![object, value], "%record-set!", operands)
    }

    fn open_coded(
        &mut self,
        name: Form,
        parameters: Vec<VariableId>,
        primitive: &str,
        operands: Vec<ExprId>,
    ) -> Definition {
        let body = self.primitive(primitive, operands, self.forms.span(name));
        let clauses = vec![Clause { parameters, rest: None, body }];
        (name, self.emit_lambda(name, clauses, Linkage::OpenCoded))
    }
}

fn integer(n: i64) -> Datum {
    Datum::Number(Number::Real(Real::Integer(n.into())))
}
