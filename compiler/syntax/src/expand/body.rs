//! Bodies: sequences of definitions and expressions.
//!
//! A first pass expands each form just far enough to tell whether it defines something, and binds
//! the names. The second expands the values, which can therefore refer to later definitions.

use super::form::Form;
use super::keyword::Keyword;
use super::scope::Meaning;
use super::{Expander, Fallible};
use crate::core::{Binding, ExprId, ExprKind, Reentry, VariableId};
use crate::datum::Datum;

/// A definition or expression between the two passes.
#[derive(Clone, Copy)]
pub(super) struct ScannedForm {
    pub form: Form,
    pub target: Target,
    pub value: Init,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Effect,
    Define(VariableId),
    Redefine(VariableId),
}

#[derive(Clone, Copy)]
pub(super) enum Init {
    Form(Form),
    Procedure { parameters: Form, body: Form },
    Expanded(ExprId),
}

impl Expander<'_> {
    /// Expands the list `forms`, which is the body of `owner`.
    pub(super) fn body(&mut self, owner: Form, forms: Form) -> Fallible<ExprId> {
        let forms = self.forms.list(forms);
        let forms = forms.ok_or_else(|| self.error(owner, "a body must be a proper list"))?;
        let span = self.forms.span(owner);
        self.in_new_scope(|this| {
            let steps = this.scan(forms);
            let mut bindings: Vec<_> = steps.into_iter().map(|step| this.step(step)).collect();
            let last_definition = bindings.iter().rposition(|step| step.variable.is_some());
            let expressions = bindings.split_off(last_definition.map_or(0, |index| index + 1));
            if expressions.is_empty() {
                return Err(this.error(owner, "this body does not end with an expression"));
            }
            let result = this.sequence(expressions.iter().map(|step| step.value).collect(), span);
            if bindings.is_empty() {
                return Ok(result);
            }
            Ok(this.emit(ExprKind::Letrec(bindings, result, Reentry::AssignsRest), span))
        })
    }

    /// The first pass, which binds the names that `pending` defines.
    pub(super) fn scan(&mut self, mut pending: Vec<Form>) -> Vec<ScannedForm> {
        let mut steps = Vec::with_capacity(pending.len());
        pending.reverse();
        while let Some(form) = pending.pop() {
            if let Err(error) = self.scan_form(form, &mut steps, &mut pending) {
                let value = Init::Expanded(self.or_placeholder(Err(error), form));
                steps.push(ScannedForm { form, target: Target::Effect, value });
            }
            if self.budget.is_exhausted() {
                break;
            }
        }
        steps
    }

    /// The second pass, which expands the value of one form.
    pub(super) fn step(&mut self, ScannedForm { form, target, value }: ScannedForm) -> Binding {
        let value = match target {
            Target::Define(variable) => {
                self.defining(Meaning::Variable(variable), |this| this.value(form, value))
            }
            _ => self.value(form, value),
        };
        match target {
            Target::Effect => Binding { variable: None, value },
            Target::Define(variable) => {
                self.name_procedure(value, variable);
                Binding { variable: Some(variable), value }
            }
            Target::Redefine(variable) => {
                self.name_procedure(value, variable);
                let value = self.assignment(variable, value, self.forms.span(form));
                Binding { variable: None, value }
            }
        }
    }

    fn value(&mut self, form: Form, value: Init) -> ExprId {
        match value {
            Init::Form(value) => self.expression(value),
            Init::Procedure { parameters, body } => {
                let outcome = self.nested(form, |this| this.procedure(form, parameters, body));
                self.or_placeholder(outcome, form)
            }
            Init::Expanded(value) => self.demand_parts(value),
        }
    }

    fn scan_form(
        &mut self,
        form: Form,
        steps: &mut Vec<ScannedForm>,
        pending: &mut Vec<Form>,
    ) -> Fallible<()> {
        use Keyword::{Begin, CondExpand, Include, IncludeCi};
        match self.expand_macros(form)? {
            (
                form,
                Some(Meaning::Keyword(keyword @ (Begin | CondExpand | Include | IncludeCi))),
            ) => {
                let forms = self.spliced_forms(form, keyword)?;
                self.spend(forms.len(), form)?;
                pending.extend(forms.into_iter().rev());
            }
            (form, Some(Meaning::Keyword(Keyword::Define))) => self.scan_define(form, steps)?,
            (form, Some(Meaning::Keyword(keyword))) if keyword.defines_record() => {
                self.scan_record_type(form, keyword, steps)?;
            }
            (form, Some(Meaning::Keyword(Keyword::DefineSyntax))) => {
                let [name, rules] = self.exactly(form, Keyword::DefineSyntax)?;
                let rules = if self.locals.is_top_level() { self.lasting(rules) } else { rules };
                let meaning = self.transformer(rules, self.scope());
                if self.locals.is_top_level() {
                    self.define_top_level_syntax(name, meaning, steps.len())?;
                } else {
                    self.bind_local(name, meaning)?;
                }
                self.note_definition(name);
            }
            (form, Some(Meaning::Unbound(_))) if self.is_program_declaration(form) => {
                self.program_declaration(form)?;
            }
            (form, _) => {
                steps.push(ScannedForm { form, target: Target::Effect, value: Init::Form(form) })
            }
        }
        Ok(())
    }

    /// The forms that a `begin`, `cond-expand` or `include` stands for.
    pub(super) fn spliced_forms(&mut self, form: Form, keyword: Keyword) -> Fallible<Vec<Form>> {
        match keyword {
            Keyword::CondExpand => self.cond_expand(form),
            Keyword::Include | Keyword::IncludeCi => self.include(form, keyword),
            _ => self.operands(form, keyword),
        }
    }

    fn scan_define(&mut self, form: Form, steps: &mut Vec<ScannedForm>) -> Fallible<()> {
        let (header, body) = self.first_and_rest(form, Keyword::Define)?;
        if let Some((name, parameters)) = self.forms.pair(header) {
            self.define(form, name, Init::Procedure { parameters, body }, steps)?;
            self.note_definition(name);
            return Ok(());
        }
        // The name is bound even if the rest is wrong, so that its uses are not errors too.
        let operands = (!self.forms.is_null(body)).then(|| self.exactly(form, Keyword::Define));
        let value = match operands.and_then(|operands| self.recover(operands)) {
            Some([_, value]) => value,
            None => self.forms.add(Datum::Unspecified, self.forms.span(form)),
        };
        self.define(form, header, Init::Form(value), steps)?;
        self.note_definition(header);
        Ok(())
    }

    pub(super) fn define(
        &mut self,
        form: Form,
        name: Form,
        value: Init,
        steps: &mut Vec<ScannedForm>,
    ) -> Fallible<()> {
        let target = if self.locals.is_top_level() {
            self.define_top_level_variable(name, steps.len())?
        } else {
            Target::Define(self.bind_variable(name)?)
        };
        steps.push(ScannedForm { form, target, value });
        Ok(())
    }
}
