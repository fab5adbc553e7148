//! R6RS's `define-record-type`.

use super::{Field, RecordType};
use crate::core::{ExprId, VariableId};
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::expand::body::{Init, ScannedForm, Target};
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::expand::keyword::Keyword;
use crate::expand::{Expander, Fallible};
use crate::symbol::Symbol;

const FIELD_USAGE: &str = "name, (immutable name [accessor]) or (mutable name [accessor modifier])";

/// The keyword and the shape of each clause.
const CLAUSES: [(&str, &str); 7] = [
    ("fields", "(fields field ...)"),
    ("parent", "(parent name)"),
    ("protocol", "(protocol expression)"),
    ("sealed", "(sealed #t) or (sealed #f)"),
    ("opaque", "(opaque #t) or (opaque #f)"),
    ("nongenerative", "(nongenerative [uid])"),
    ("parent-rtd", "(parent-rtd type-descriptor constructor-descriptor)"),
];

#[derive(Clone, Copy)]
enum Parent {
    Named(Form),
    Described { record_type: Form, descriptor: Form },
}

#[derive(Default)]
struct Clauses {
    fields: Vec<Form>,
    parent: Option<Parent>,
    protocol: Option<Form>,
    is_sealed: bool,
    is_opaque: bool,
    uid: Option<Symbol>,
}

impl Expander<'_> {
    pub(super) fn scan_r6rs_record(
        &mut self,
        form: Form,
        steps: &mut Vec<ScannedForm>,
    ) -> Fallible<()> {
        let operands = self.forms.operands(form).unwrap_or_default();
        let [names, ref clauses @ ..] = *operands else {
            return Err(self.malformed_record(form, Keyword::R6rsRecordType.usage()));
        };
        let [name, constructor, predicate] = self.record_names(names)?;
        let clauses = self.record_clauses(name, clauses)?;
        let record =
            self.record_type(name, &clauses.fields, |this, field| this.r6rs_field(name, field))?;
        let span = self.forms.span(form);

        let [parent_type, parent_descriptor] = self.parent_parts(form, clauses.parent, steps);
        let uid = clauses.uid.map_or(Datum::Boolean(false), Datum::Symbol);
        let [uid, is_sealed, is_opaque] =
            [uid, Datum::Boolean(clauses.is_sealed), Datum::Boolean(clauses.is_opaque)]
                .map(|datum| self.constant(datum, span));
        steps.push(self.type_step(form, &record, &[parent_type, uid, is_sealed, is_opaque])?);

        // These come before the protocol, which may use them.
        let first = if clauses.parent.is_some() { -(record.fields.len() as i64) } else { 0 };
        let mut definitions = vec![self.predicate(&record, predicate)];
        definitions.extend(self.field_procedures(&record, first));
        self.define_all(form, definitions, steps)?;

        let definitions = if clauses.parent.is_none() && clauses.protocol.is_none() {
            let parameters = record.fields.iter().map(|field| self.variable_for(field.name));
            let parameters: Vec<_> = parameters.collect::<Fallible<_>>()?;
            let sources = parameters.clone().into_iter().map(Some);
            let constructor = self.plain_constructor(&record, constructor, parameters, sources);
            vec![(name, self.hidden(record.variable, span)), constructor]
        } else {
            let descriptor =
                self.descriptor(form, &record, parent_descriptor, clauses.protocol, steps);
            let symbol = Datum::Symbol(self.expect_identifier(constructor)?.symbol);
            let operands = vec![self.hidden(descriptor, span), self.constant(symbol, span)];
            let made =
                self.primitive("%record-constructor", operands, self.forms.span(constructor));
            vec![(name, self.hidden(descriptor, span)), (constructor, made)]
        };
        self.define_all(form, definitions, steps)
    }

    fn malformed_record(&self, part: Form, usage: &str) -> Diagnostic {
        self.error(part, "malformed `define-record-type`").with_note(format!("expected {usage}"))
    }

    /// A name that is spelled `text`, and that binds what it would if it were written where `name` is.
    fn derived_name(&mut self, name: Form, text: &str, position: Form) -> Fallible<Form> {
        let identifier = Identifier { symbol: Symbol::new(text), ..self.expect_identifier(name)? };
        Ok(self.forms.add_identifier(identifier, self.forms.span(position)))
    }

    /// The names of the type, its constructor and its predicate.
    fn record_names(&mut self, names: Form) -> Fallible<[Form; 3]> {
        if let Some(symbol) = self.forms.symbol(names) {
            let constructor = self.derived_name(names, &format!("make-{symbol}"), names)?;
            return Ok([
                names,
                constructor,
                self.derived_name(names, &format!("{symbol}?"), names)?,
            ]);
        }
        let parts = self.forms.list(names).and_then(|parts| parts.try_into().ok());
        parts.ok_or_else(|| self.malformed_record(names, "name or (name constructor predicate)"))
    }

    /// Whether `form` is the auxiliary keyword `name`. Nothing else could stand in its place, so the
    /// spelling is enough, even where the program has a variable of that name.
    fn is_record_keyword(&self, form: Form, name: &str) -> bool {
        self.forms.symbol(form).is_some_and(|symbol| symbol.as_str() == name)
            || self.meaning(form).is_some_and(|meaning| self.is_built_in_named(meaning, name))
    }

    fn record_clauses(&mut self, name: Form, forms: &[Form]) -> Fallible<Clauses> {
        let (mut clauses, mut seen) = (Clauses::default(), Vec::new());
        for &clause in forms {
            let parts = self.forms.list(clause).unwrap_or_default();
            let is_headed_by =
                |keyword| parts.first().is_some_and(|&it| self.is_record_keyword(it, keyword));
            let Some((keyword, usage)) = CLAUSES.into_iter().find(|it| is_headed_by(it.0)) else {
                let keywords = CLAUSES.map(|(keyword, _)| keyword).join(", ");
                let usage = format!("a clause that starts with one of {keywords}");
                return Err(self.malformed_record(clause, &usage));
            };
            let subject = keyword.trim_end_matches("-rtd");
            if seen.contains(&subject) {
                return Err(self.error(clause, format!("this is a second `{subject}` clause")));
            }
            seen.push(subject);
            match (keyword, &parts[1..]) {
                ("fields", fields) => clauses.fields = fields.to_vec(),
                ("parent", &[parent]) if self.forms.symbol(parent).is_some() => {
                    clauses.parent = Some(Parent::Named(parent));
                }
                ("parent-rtd", &[record_type, descriptor]) => {
                    clauses.parent = Some(Parent::Described { record_type, descriptor });
                }
                ("protocol", &[protocol]) => clauses.protocol = Some(protocol),
                ("sealed", &[flag]) if let Datum::Boolean(is_sealed) = self.forms[flag] => {
                    clauses.is_sealed = is_sealed;
                }
                ("opaque", &[flag]) if let Datum::Boolean(is_opaque) = self.forms[flag] => {
                    clauses.is_opaque = is_opaque;
                }
                ("nongenerative", []) => clauses.uid = Some(self.new_uid(name)),
                ("nongenerative", &[uid]) if let Some(uid) = self.forms.symbol(uid) => {
                    clauses.uid = Some(uid);
                }
                _ => return Err(self.malformed_record(clause, usage)),
            }
        }
        Ok(clauses)
    }

    /// The position keeps the uids of a compiled program apart from those that `eval` makes for it.
    fn new_uid(&mut self, name: Form) -> Symbol {
        self.record_uids += 1;
        let position = self.sources.position(self.forms.span(name));
        Symbol::new(&format!("{}@{position}:{}", self.show(name), self.record_uids))
    }

    fn r6rs_field(&mut self, record: Form, form: Form) -> Fallible<Field> {
        let parts = self.forms.list(form).unwrap_or_default();
        let is = |keyword| parts.first().is_some_and(|&it| self.is_record_keyword(it, keyword));
        let (name, is_mutable) = match *parts {
            [_, name, accessor] if is("immutable") => {
                return Ok(Field { name, accessor: Some(accessor), modifier: None });
            }
            [_, name, accessor, modifier] if is("mutable") => {
                return Ok(Field { name, accessor: Some(accessor), modifier: Some(modifier) });
            }
            [_, name] if is("immutable") || is("mutable") => (name, is("mutable")),
            _ if self.forms.symbol(form).is_some() => (form, false),
            _ => return Err(self.malformed_record(form, FIELD_USAGE)),
        };
        let [owner, own] = [self.expect_identifier(record)?, self.expect_identifier(name)?];
        let stem = format!("{}-{}", owner.symbol, own.symbol);
        let accessor = Some(self.derived_name(record, &stem, name)?);
        let modifier = is_mutable.then(|| self.derived_name(record, &format!("{stem}-set!"), name));
        Ok(Field { name, accessor, modifier: modifier.transpose()? })
    }

    /// Adds a step that gives `value` to a variable that no name refers to.
    fn hidden_step(
        &mut self,
        form: Form,
        name: Symbol,
        value: Init,
        steps: &mut Vec<ScannedForm>,
    ) -> VariableId {
        let variable = self.new_variable(name, self.forms.span(form));
        steps.push(ScannedForm { form, target: Target::Define(variable), value });
        variable
    }

    /// The type and the constructor descriptor of the parent, which are `#f` if there is none.
    fn parent_parts(
        &mut self,
        form: Form,
        parent: Option<Parent>,
        steps: &mut Vec<ScannedForm>,
    ) -> [ExprId; 2] {
        let (span, name) = (self.forms.span(form), Symbol::new("parent"));
        match parent {
            None => [(); 2].map(|()| self.constant(Datum::Boolean(false), span)),
            Some(Parent::Named(parent)) => {
                let descriptor = self.hidden_step(form, name, Init::Form(parent), steps);
                let operands = vec![self.hidden(descriptor, span)];
                let parent_type = self.primitive("%descriptor-type", operands, span);
                [parent_type, self.hidden(descriptor, span)]
            }
            Some(Parent::Described { record_type, descriptor }) => {
                [record_type, descriptor].map(|value| {
                    let variable = self.hidden_step(form, name, Init::Form(value), steps);
                    self.hidden(variable, span)
                })
            }
        }
    }

    /// Adds the steps that make the constructor descriptor, and gives its variable.
    fn descriptor(
        &mut self,
        form: Form,
        record: &RecordType,
        parent: ExprId,
        protocol: Option<Form>,
        steps: &mut Vec<ScannedForm>,
    ) -> VariableId {
        let span = self.forms.span(form);
        let protocol = match protocol {
            Some(value) => {
                let name = Symbol::new("protocol");
                let variable = self.hidden_step(form, name, Init::Form(value), steps);
                self.hidden(variable, span)
            }
            None => self.constant(Datum::Boolean(false), span),
        };
        let operands = vec![self.hidden(record.variable, span), parent, protocol];
        let value = Init::Expanded(self.primitive("%record-descriptor", operands, span));
        self.hidden_step(form, record.name, value, steps)
    }
}
