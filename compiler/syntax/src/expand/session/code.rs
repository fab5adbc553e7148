//! Expanded code, as the evaluator takes it.

use cranelift_entity::PrimaryMap;

use super::{Anchor, Link, Session, UnboundUse, index_of};
use crate::core::{Binding, Expr, ExprId, ExprKind, Variable, VariableId};
use crate::datum::{Datum, DatumId};

pub struct Code<'s> {
    pub steps: Vec<Binding>,
    pub exprs: &'s PrimaryMap<ExprId, Expr>,
    pub variables: &'s PrimaryMap<VariableId, Variable>,
    pub session: &'s Session<'s>,
}

impl Code<'_> {
    /// The use that `expr` is of a name which is unbound now, but may be defined before it runs.
    pub fn unbound_use(&self, expr: ExprId) -> Option<UnboundUse> {
        self.session.unbound_uses.get(&expr).copied()
    }

    pub fn anchor(&self, expr: ExprId) -> Option<Anchor> {
        self.session.macros.anchor_exprs.get(&expr).cloned()
    }
}

impl Session<'_> {
    /// Hands `steps` to `translate`, whose result must be the next thing that the evaluator runs.
    pub fn translate<T>(&mut self, steps: Vec<Binding>, translate: impl FnOnce(&Code) -> T) -> T {
        // The held objects are stored first, since any other step may fail.
        let mut all_steps = Vec::new();
        for (holder, object) in self.held.unstored.clone() {
            let value = self.emit(ExprKind::Constant(object), self.variables[holder].span);
            all_steps.push(Binding { variable: Some(holder), value });
        }
        all_steps.extend(steps);
        self.session.pace.definitions +=
            all_steps.iter().filter(|it| it.variable.is_some()).count();
        let (exprs, variables) = (&self.exprs, &self.variables);
        let result = translate(&Code { steps: all_steps, exprs, variables, session: self });
        self.held.unstored = Default::default();
        result
    }

    /// How to reach `variable`, if it belongs to the compiled program.
    pub fn link(&self, variable: VariableId) -> Option<Link> {
        self.links.variables.get(&variable).copied()
    }

    /// The index of the host's object that a form is, unless the expander made the form.
    pub fn host_index(&self, form: DatumId) -> Option<usize> {
        self.host_object(form).and_then(index_of)
    }

    pub fn datum(&self, form: DatumId) -> &Datum {
        &self.forms[form]
    }
}
