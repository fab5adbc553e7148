//! Making and calling the transformers of procedural macros.
//!
//! A transformer that is plainly a procedure is made only when its macro is first used. So a program
//! that uses no procedural macro needs no evaluator, even if its libraries define some.

use std::rc::Rc;

use super::{Macro, MacroKind};
use crate::core::{Binding, ExprId, ExprKind, VariableId};
use crate::datum::{Datum, DatumId};
use crate::diagnostic::Diagnostic;
use crate::expand::form::Form;
use crate::expand::identifier::Marking;
use crate::expand::keyword::Keyword;
use crate::expand::scope::{Meaning, ModuleKind, Scope};
use crate::expand::{Expander, Fallible};
use crate::source::Span;
use crate::symbol::Symbol;

use cranelift_entity::EntityRef;

/// The steps of expansion that one call of a transformer counts as, besides those of its output.
const STEPS_PER_CALL: usize = 50;

/// The built-in procedures that only wrap a procedure as a transformer.
const WRAPPERS: [&str; 4] = [
    "make-variable-transformer",
    "er-macro-transformer",
    "ir-macro-transformer",
    "unhygienic-transformer",
];

/// What runs Scheme for the expander. The code that it runs may use `session` again.
pub trait Evaluator {
    /// Runs `steps`, which define a transformer or what one needs.
    fn run(
        &self,
        session: &mut Expander,
        steps: Vec<Binding>,
        cause: MacroUse,
    ) -> Result<(), Failure>;

    /// Evaluates a call of a transformer, and adds its output to the session's forms.
    fn transform(
        &self,
        session: &mut Expander,
        call: ExprId,
        cause: MacroUse,
    ) -> Result<DatumId, Failure>;
}

/// The place that is to blame if the evaluator runs out of time or memory.
#[derive(Clone, Copy)]
pub struct MacroUse {
    pub span: Span,
    /// The name of the macro, unless the place is its definition.
    pub name: Option<Symbol>,
}

/// What a transformer raised, or what was wrong with its output.
#[derive(Default)]
pub struct Failure {
    pub message: String,
    /// The part of the input that a syntax violation names.
    pub culprit: Option<Span>,
    /// The lines of the backtrace. A syntax violation is the user's mistake, and has none.
    pub backtrace: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Readiness {
    Unmade,
    BeingMade,
    Made,
    /// Making the transformer failed. That was reported, so the macro's uses are not.
    Failed,
}

/// A call of a transformer that has not returned.
pub(super) struct Call {
    pub number: u64,
    pub form: Form,
    pub marking: Marking,
    /// The scope of the macro's definition.
    pub home: Scope,
    /// The depth of the rib that would take a definition in the output.
    pub depth: u32,
}

impl Expander<'_> {
    /// Makes the transformer of a new procedural macro now, if that may have an effect.
    pub(in crate::expand) fn start_macro(&mut self, meaning: Meaning) {
        let Meaning::Macro(id) = meaning else { return };
        let definition = Rc::clone(&self.macros[id]);
        if definition.holder().is_none() || self.is_linked(self.module) {
            return;
        }
        let head = self.forms.pair(definition.source).and_then(|(head, _)| self.meaning(head));
        let is_inert = head.is_some_and(|head| {
            matches!(head, Meaning::Keyword(Keyword::Lambda | Keyword::CaseLambda))
                || WRAPPERS.iter().any(|name| self.is_built_in_named(head, name))
        });
        // A later form of `eval` may give the names in the transformer other meanings.
        if is_inert && self.modules[self.module].kind != ModuleKind::Interactive {
            self.macros.unchecked.push(id);
        } else {
            let outcome = self.make_transformer(&definition);
            self.recover(outcome);
        }
    }

    /// Makes the waiting transformers that use a macro, before its name gets another meaning.
    pub(in crate::expand) fn make_transformers_that_use(&mut self, old: Meaning) {
        for id in self.macros.unchecked.clone() {
            if matches!(old, Meaning::Macro(it) if it != id) && self.mentions(id).contains(&old) {
                let outcome = self.make_transformer(&Rc::clone(&self.macros[id]));
                self.recover(outcome);
            }
        }
    }

    /// Expands the transformers that were never needed, for their errors and what they refer to.
    pub(in crate::expand) fn check_transformers(&mut self, first: usize) {
        while self.macros.unchecked.len() > first {
            let id = self.macros.unchecked.pop().expect("the list is not empty");
            let definition = Rc::clone(&self.macros[id]);
            if matches!(&definition.kind, MacroKind::Procedure(_, it) if it.get() == Readiness::Unmade)
            {
                let value = self.transformer_code(&definition);
                self.note_use_by_macro(value, definition.scope.module);
            }
        }
    }

    fn transformer_code(&mut self, definition: &Macro) -> ExprId {
        self.in_scope(definition.scope, |this| {
            this.in_next_phase(|this| this.expression(definition.source))
        })
    }

    pub(in crate::expand) fn in_next_phase<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        self.phase += 1;
        let result = expand(self);
        self.phase -= 1;
        result
    }

    /// Tells whether the transformer is there to be called.
    fn make_transformer(&mut self, definition: &Macro) -> Fallible<bool> {
        let MacroKind::Procedure(holder, readiness) = &definition.kind else { return Ok(false) };
        match readiness.get() {
            Readiness::Made => return Ok(true),
            Readiness::Failed => return Ok(false),
            Readiness::BeingMade => {
                return Err(Diagnostic::error(
                    definition.span,
                    "this macro is needed to make its own transformer",
                ));
            }
            Readiness::Unmade => readiness.set(Readiness::BeingMade),
        }
        let (errors, is_muted) = (self.error_count, std::mem::take(&mut self.is_muted));
        let value = self.transformer_code(definition);
        self.is_muted = is_muted;
        let outcome = if self.error_count > errors {
            Ok(false)
        } else {
            self.evaluate_transformer(definition, *holder, value).map(|()| true)
        };
        readiness.set(match outcome {
            Ok(true) => Readiness::Made,
            Err(_) if is_muted => Readiness::Unmade,
            _ => Readiness::Failed,
        });
        outcome
    }

    fn evaluate_transformer(
        &mut self,
        definition: &Macro,
        holder: VariableId,
        value: ExprId,
    ) -> Fallible<()> {
        let (evaluator, span) = (self.evaluator(definition.source)?, definition.span);
        self.note_use_by_macro(value, definition.scope.module);
        let value =
            self.in_next_phase(|this| this.call_support("checked-transformer", vec![value], span))?;
        let mut steps = self.prerequisites(value, definition.scope.module);
        steps.push(Binding { variable: Some(holder), value });
        let outcome = evaluator.run(self, steps, MacroUse { span, name: None });
        outcome.map_err(|failure| {
            self.explain(failure, definition.source, "cannot make this transformer")
        })
    }

    /// The output for `form`, or `None` if an error in the macro's definition was reported.
    pub(super) fn call_transformer(
        &mut self,
        definition: &Macro,
        form: Form,
    ) -> Fallible<Option<Form>> {
        self.spend(STEPS_PER_CALL, form)?;
        let (true, Some(holder)) = (self.make_transformer(definition)?, definition.holder()) else {
            return Ok(None);
        };
        let (evaluator, form) = (self.evaluator(form)?, self.lasting(form));
        let span = self.forms.span(form);
        let (name, is_assignment) = self.name_of_use(form);

        self.macros.call_count += 1;
        let number = self.macros.call_count;
        let anchor = self.anchor(form, self.scope(), Some(number));
        let call = self.in_next_phase(|this| {
            let index = this.number(form.index(), span);
            let operands = vec![
                this.reference(holder, span),
                this.emit(ExprKind::Constant(index), span),
                this.anchor_expr(Some(anchor), span),
                this.constant(Datum::Boolean(is_assignment), span),
            ];
            this.call_support("call-transformer", operands, span)
        })?;
        let depth = self.ribs.depth(self.ribs.for_definitions());
        let marking = self.marking(form);
        self.macros.calls.push(Call { number, form, marking, home: definition.scope, depth });
        let cause = MacroUse {
            span: self.forms.macro_use(form).unwrap_or(span),
            name: self.forms.symbol(name),
        };
        let outcome = self.nested(form, |this| Ok(evaluator.transform(this, call, cause)));
        self.macros.calls.pop();
        let heading = |this: &Self| format!("the macro `{}` failed", this.show(name));
        outcome?.map(Some).map_err(|failure| self.explain(failure, form, &heading(self)))
    }

    /// The name of the macro that `form` uses, and whether `form` sets it.
    fn name_of_use(&self, form: Form) -> (Form, bool) {
        match self.forms.pair(form) {
            Some((head, operands)) if self.is_keyword(head, Keyword::Set) => {
                (self.forms.pair(operands).map_or(head, |(name, _)| name), true)
            }
            Some((head, _)) => (head, false),
            None => (form, false),
        }
    }

    fn explain(
        &self,
        Failure { message, culprit, backtrace }: Failure,
        form: Form,
        heading: &str,
    ) -> Diagnostic {
        match (backtrace, culprit) {
            (Some(backtrace), _) => {
                let error = self.error(form, format!("{heading}: {message}"));
                backtrace
                    .lines()
                    .map(str::trim)
                    .filter(|line| !line.is_empty())
                    .fold(error, Diagnostic::with_note)
            }
            (None, Some(culprit)) if culprit.start != self.forms.span(form).start => {
                let used = self.forms.macro_use(form).unwrap_or(self.forms.span(form));
                Diagnostic::error(culprit, message).with_label(used, "in this use of a macro")
            }
            (None, _) => self.error(form, message),
        }
    }
}

impl<'a> Expander<'a> {
    /// Without an evaluator the expansion stops, so that its caller can start again with one.
    fn evaluator(&mut self, form: Form) -> Fallible<&'a dyn Evaluator> {
        self.evaluator.ok_or_else(|| {
            self.needs_evaluator = true;
            self.stop(self.error(form, "nothing here can run a procedural macro"))
        })
    }
}
