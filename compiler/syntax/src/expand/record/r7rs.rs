//! R7RS's `define-record-type`.

use rustc_hash::FxHashMap;

use super::{Definition, Field, RecordType};
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::expand::body::ScannedForm;
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::expand::keyword::Keyword;
use crate::expand::{Expander, Fallible};

const KEYWORD: Keyword = Keyword::DefineRecordType;

impl Expander<'_> {
    pub(super) fn scan_r7rs_record(
        &mut self,
        form: Form,
        steps: &mut Vec<ScannedForm>,
    ) -> Fallible<()> {
        let [name, constructor, predicate, ref fields @ ..] = *self.operands(form, KEYWORD)? else {
            return Err(self.malformed(form, KEYWORD));
        };
        let record = self.record_type(name, fields, |this, field| this.r7rs_field(field))?;
        let indices = self.field_indices(&record)?;

        let mut definitions = Vec::new();
        if self.forms[constructor] != Datum::Boolean(false) {
            definitions.push(self.r7rs_constructor(&record, &indices, constructor)?);
        }
        if self.forms[predicate] != Datum::Boolean(false) {
            definitions.push(self.predicate(&record, predicate));
        }
        definitions.extend(self.field_procedures(&record, 0));

        steps.push(self.type_step(form, &record, &[])?);
        // A constructor is often given the name of its type.
        let identifier = self.forms.identifier(name);
        if definitions.iter().all(|&(other, _)| self.forms.identifier(other) != identifier) {
            definitions.push((name, self.hidden(record.variable, self.forms.span(form))));
        }
        self.define_all(form, definitions, steps)
    }

    fn r7rs_field(&self, form: Form) -> Fallible<Field> {
        let parts = self.forms.list(form).unwrap_or_else(|| vec![form]);
        if !(1..=3).contains(&parts.len()) {
            return Err(self.malformed(form, KEYWORD));
        }
        let (accessor, modifier) = (parts.get(1).copied(), parts.get(2).copied());
        Ok(Field { name: parts[0], accessor, modifier })
    }

    fn field_indices(&self, record: &RecordType) -> Fallible<FxHashMap<Identifier, usize>> {
        let mut indices = FxHashMap::default();
        for (index, field) in record.fields.iter().enumerate() {
            if indices.insert(self.expect_identifier(field.name)?, index).is_some() {
                return Err(self.field_error(field.name, "is declared twice"));
            }
        }
        Ok(indices)
    }

    fn field_error(&self, name: Form, problem: &str) -> Diagnostic {
        self.error(name, format!("the field `{}` {problem}", self.show(name)))
    }

    /// A constructor that is a bare name takes every field.
    fn r7rs_constructor(
        &mut self,
        record: &RecordType,
        indices: &FxHashMap<Identifier, usize>,
        form: Form,
    ) -> Fallible<Definition> {
        let (name, given) = match self.forms.pair(form) {
            Some((name, _)) => (name, self.operands(form, KEYWORD)?),
            None => (form, record.fields.iter().map(|field| field.name).collect()),
        };
        let mut sources = vec![None; record.fields.len()];
        let mut parameters = Vec::new();
        for field in given {
            let index = indices.get(&self.expect_identifier(field)?);
            let &index = index.ok_or_else(|| self.field_error(field, "is not declared"))?;
            let parameter = self.variable_for(field)?;
            if sources[index].replace(parameter).is_some() {
                return Err(self.field_error(field, "is given twice"));
            }
            parameters.push(parameter);
        }
        Ok(self.plain_constructor(record, name, parameters, sources))
    }
}
