//! `define-record-type`, as open-coded procedures over the record primitives.

use rustc_hash::FxHashMap;
use schemec_abi::object::MAX_RECORD_FIELDS;

use super::body::{Init, ScannedForm, Target};
use super::form::{Form, Identifier};
use super::keyword::Keyword;
use super::{Expander, Fallible};
use crate::core::{Clause, ExprId, Linkage, VariableId};
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::number::{Number, Real};
use crate::source::Span;
use crate::symbol::Symbol;

const KEYWORD: Keyword = Keyword::DefineRecordType;

struct RecordType {
    name: Symbol,
    /// A hidden variable for the type, so that the procedures do not depend on its name.
    variable: VariableId,
    fields: Vec<Field>,
    indices: FxHashMap<Identifier, usize>,
}

struct Field {
    name: Form,
    accessor: Option<Form>,
    modifier: Option<Form>,
}

impl Expander<'_> {
    pub(super) fn scan_record_type(
        &mut self,
        form: Form,
        steps: &mut Vec<ScannedForm>,
    ) -> Fallible<()> {
        let [name, constructor, predicate, ref fields @ ..] = *self.operands(form, KEYWORD)? else {
            return Err(self.malformed(form, KEYWORD));
        };
        self.spend(fields.len(), form)?;
        if let Some(&excess) = fields.get(MAX_RECORD_FIELDS) {
            let message = format!("a record can have at most {MAX_RECORD_FIELDS} fields");
            return Err(self.error(excess, message));
        }
        let record = self.record_type(name, fields)?;

        let mut procedures = Vec::new();
        if self.forms[constructor] != Datum::Boolean(false) {
            procedures.push(self.constructor(&record, constructor)?);
        }
        if self.forms[predicate] != Datum::Boolean(false) {
            procedures.push((predicate, self.predicate(&record, predicate)));
        }
        for (index, field) in record.fields.iter().enumerate() {
            for (name, modifies) in [(field.accessor, false), (field.modifier, true)] {
                procedures
                    .extend(name.map(|name| (name, self.access(&record, name, index, modifies))));
            }
        }

        let span = self.forms.span(form);
        let type_name = self.constant(Datum::Symbol(record.name), span);
        let operands = vec![type_name, self.index(record.fields.len(), span)];
        let value = Init::Expanded(self.primitive("%make-record-type", operands, span));
        steps.push(ScannedForm { form, target: Target::Define(record.variable), value });
        // A constructor is often given the name of its type.
        let identifier = self.forms.identifier(name);
        if procedures.iter().all(|&(procedure, _)| self.forms.identifier(procedure) != identifier) {
            procedures.push((name, self.reference(record.variable, span)));
        }
        let mut definitions = procedures.into_iter();
        definitions
            .try_for_each(|(name, value)| self.define(form, name, Init::Expanded(value), steps))
    }

    fn record_type(&mut self, name: Form, fields: &[Form]) -> Fallible<RecordType> {
        let fields = fields.iter().map(|&field| self.field(field)).collect::<Fallible<Vec<_>>>()?;
        let mut indices = FxHashMap::default();
        for (index, field) in fields.iter().enumerate() {
            if indices.insert(self.expect_identifier(field.name)?, index).is_some() {
                return Err(self.field_error(field.name, "is declared twice"));
            }
        }
        let variable = self.variable_for(name)?;
        Ok(RecordType { name: self.variables[variable].name, variable, fields, indices })
    }

    fn field(&self, form: Form) -> Fallible<Field> {
        let parts = self.forms.list(form).unwrap_or_else(|| vec![form]);
        if !(1..=3).contains(&parts.len()) {
            return Err(self.malformed(form, KEYWORD));
        }
        let (accessor, modifier) = (parts.get(1).copied(), parts.get(2).copied());
        Ok(Field { name: parts[0], accessor, modifier })
    }

    fn field_error(&self, name: Form, problem: &str) -> Diagnostic {
        self.error(name, format!("the field `{}` {problem}", self.show(name)))
    }

    /// The name and value of the constructor. A bare name takes every field.
    fn constructor(&mut self, record: &RecordType, form: Form) -> Fallible<(Form, ExprId)> {
        let (name, given) = match self.forms.pair(form) {
            Some((name, _)) => (name, self.operands(form, KEYWORD)?),
            None => (form, record.fields.iter().map(|field| field.name).collect()),
        };
        let mut sources = vec![None; record.fields.len()];
        let mut parameters = Vec::new();
        for field in given {
            let index = record.indices.get(&self.expect_identifier(field)?);
            let &index = index.ok_or_else(|| self.field_error(field, "is not declared"))?;
            let parameter = self.variable_for(field)?;
            if sources[index].replace(parameter).is_some() {
                return Err(self.field_error(field, "is given twice"));
            }
            parameters.push(parameter);
        }
        let span = self.forms.span(name);
        let mut operands = vec![self.reference(record.variable, span)];
        operands.extend(sources.into_iter().map(|source| match source {
            Some(parameter) => self.reference(parameter, span),
            None => self.constant(Datum::Unspecified, span),
        }));
        Ok((name, self.open_coded(name, parameters, "%make-record", operands)))
    }

    fn predicate(&mut self, record: &RecordType, name: Form) -> ExprId {
        let span = self.forms.span(name);
        let object = self.new_variable(Symbol::new("object"), span);
        let operands = vec![self.reference(object, span), self.reference(record.variable, span)];
        self.open_coded(name, vec![object], "%record?", operands)
    }

    fn access(&mut self, record: &RecordType, name: Form, index: usize, modifies: bool) -> ExprId {
        let span = self.forms.span(name);
        let object = self.new_variable(Symbol::new("record"), span);
        let mut operands = vec![
            self.reference(object, span),
            self.reference(record.variable, span),
            self.index(index, span),
            self.constant(Datum::Symbol(record.name), span),
        ];
        if !modifies {
            return self.open_coded(name, vec![object], "%record-ref", operands);
        }
        let value = self.new_variable(Symbol::new("value"), span);
        operands.push(self.reference(value, span));
        self.open_coded(name, vec![object, value], "%record-set!", operands)
    }

    fn open_coded(
        &mut self,
        name: Form,
        parameters: Vec<VariableId>,
        primitive: &str,
        operands: Vec<ExprId>,
    ) -> ExprId {
        let body = self.primitive(primitive, operands, self.forms.span(name));
        self.emit_lambda(name, vec![Clause { parameters, rest: None, body }], Linkage::OpenCoded)
    }

    fn index(&mut self, index: usize, span: Span) -> ExprId {
        self.constant(Datum::Number(Number::Real(Real::Integer(index.into()))), span)
    }
}
