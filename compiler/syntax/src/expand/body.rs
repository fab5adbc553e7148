//! Bodies: sequences of definitions and expressions.
//!
//! A first pass expands each form just far enough to tell whether it defines something, and binds
//! the names. The second expands the values, which can therefore refer to later definitions.

use super::form::Form;
use super::keyword::Keyword;
use super::scope::{Meaning, ModuleKind, Scope};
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

/// What the first pass finds.
#[derive(Default)]
pub(super) struct Scan {
    /// Each form, with its scope. That of a spliced `let-syntax` lies inside that of the body.
    pub steps: Vec<(Scope, ScannedForm)>,
    ends_in_expression: bool,
}

impl Expander<'_> {
    /// Expands the list `forms`, which is the body of `owner`.
    pub(super) fn body(&mut self, owner: Form, forms: Form) -> Fallible<ExprId> {
        let forms = self.forms.list(forms);
        let forms = forms.ok_or_else(|| self.error(owner, "a body must be a proper list"))?;
        let span = self.forms.span(owner);
        self.in_new_scope(|this| {
            let steps = this.scan(forms, false).steps.into_iter();
            let mut bindings: Vec<_> =
                steps.map(|(scope, step)| this.in_scope(scope, |this| this.step(step))).collect();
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

    /// The first pass, which binds the names that `forms` define. A trial only asks how they end.
    pub(super) fn scan(&mut self, forms: Vec<Form>, is_trial: bool) -> Scan {
        let body = self.scope();
        let mut pending: Vec<_> = forms.into_iter().rev().map(|form| (body, form)).collect();
        let (mut steps, mut scan) = (Vec::with_capacity(pending.len()), Scan::default());
        let is_users_top_level = self.is_top_level()
            && self.modules[self.module].kind != ModuleKind::BuiltIn
            && !self.is_linked(self.module);
        while let Some((scope, form)) = pending.pop()
            && !self.budget.is_exhausted()
        {
            self.ribs.enter(scope.rib);
            let (first, is_last) = (steps.len(), pending.is_empty() && !self.is_top_level());
            let spliced =
                self.scan_form(form, &mut steps, is_last, is_trial).unwrap_or_else(|error| {
                    let value = Init::Expanded(self.or_placeholder(Err(error), form));
                    steps.push(ScannedForm { form, target: Target::Effect, value });
                    Vec::new()
                });
            pending.extend(spliced.into_iter().rev().map(|form| (self.scope(), form)));
            scan.ends_in_expression =
                matches!(steps[first..], [ScannedForm { target: Target::Effect, .. }]);
            for &step in &steps[first..] {
                scan.steps.push((scope, step));
                if is_users_top_level {
                    self.note_scanned(scope, step);
                }
            }
        }
        self.ribs.enter(body.rib);
        scan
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

    /// Gives the forms that take the place of `form`, and leaves their scope as the current one.
    fn scan_form(
        &mut self,
        written: Form,
        steps: &mut Vec<ScannedForm>,
        is_last: bool,
        is_trial: bool,
    ) -> Fallible<Vec<Form>> {
        use Keyword::{Begin, CondExpand, Include, IncludeCi};
        let (form, head) = self.expand_macros(written)?;
        if let Some(forms) = self.loaded_forms(form, head, steps)? {
            return Ok(forms);
        }
        match (form, head) {
            (
                form,
                Some(Meaning::Keyword(keyword @ (Begin | CondExpand | Include | IncludeCi))),
            ) => {
                let forms = self.spliced_forms(form, keyword)?;
                self.spend(forms.len(), form)?;
                return Ok(forms);
            }
            (form, Some(Meaning::Keyword(keyword)))
                if self.splices(form, keyword, is_last, is_trial) =>
            {
                return self.open_syntax_scope(form, keyword);
            }
            (form, Some(Meaning::Keyword(Keyword::Define))) => self.scan_define(form, steps)?,
            (form, Some(Meaning::Keyword(keyword))) if keyword.defines_record() => {
                self.scan_record_type(form, keyword, steps)?;
            }
            (form, Some(Meaning::Keyword(Keyword::DefineSyntax))) => {
                let (header, body) = self.first_and_rest(form, Keyword::DefineSyntax)?;
                let [name, rules] = match self.forms.pair(header) {
                    Some((name, parameters)) if self.may_hold_transformers() => {
                        [name, self.lambda_form(form, parameters, body)?]
                    }
                    _ => self.exactly(form, Keyword::DefineSyntax)?,
                };
                let meaning = self.transformer(rules, self.scope());
                if self.is_top_level() {
                    self.define_top_level_syntax(name, meaning, steps.len())?;
                    self.note_script_macro(name, written);
                } else {
                    self.define_local(name, meaning)?;
                }
                self.start_macro(meaning);
                self.note_definition(name);
            }
            (form, Some(Meaning::Unbound(_))) if self.is_program_declaration(form) => {
                self.program_declaration(form)?;
            }
            (form, _) => {
                self.note_running_form(form);
                steps.push(ScannedForm { form, target: Target::Effect, value: Init::Form(form) })
            }
        }
        Ok(Vec::new())
    }

    /// Whether `form` is a `let-syntax` whose forms are part of the body around it. That of R6RS
    /// always is. That of R7RS is a body of its own, unless it does not end with an expression.
    fn splices(&mut self, form: Form, keyword: Keyword, is_last: bool, is_trial: bool) -> bool {
        match keyword {
            Keyword::SplicingLetSyntax | Keyword::SplicingLetrecSyntax => true,
            // Only the last form decides a trial, and outside one it cannot be spliced to any use.
            Keyword::LetSyntax | Keyword::LetrecSyntax if is_last || is_trial => {
                is_last && is_trial
            }
            Keyword::LetSyntax | Keyword::LetrecSyntax => self.muted(|this| {
                this.in_new_scope(|this| {
                    let forms = this.open_syntax_scope(form, keyword);
                    forms.is_ok_and(|forms| !this.scan(forms, true).ends_in_expression)
                })
            }),
            _ => false,
        }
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
        let (mut header, mut body) = self.first_and_rest(form, Keyword::Define)?;
        // `(define ((f a) b) ...)` is `(define (f a) (lambda (b) ...))`.
        while let Some((inner, parameters)) = self.forms.pair(header)
            && self.forms.pair(inner).is_some()
        {
            self.spend(1, form)?;
            let procedure = self.lambda_form(form, parameters, body)?;
            let null = self.forms.add(Datum::Null, self.forms.span(form));
            (header, body) =
                (inner, self.forms.add_list(&[procedure], null, self.forms.span(form)));
        }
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
        self.note_running_form(value);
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
        let target = if self.is_top_level() {
            self.define_top_level_variable(name, steps.len())?
        } else {
            let variable = self.variable_for(name)?;
            self.define_local(name, Meaning::Variable(variable))?;
            Target::Define(variable)
        };
        steps.push(ScannedForm { form, target, value });
        Ok(())
    }
}
