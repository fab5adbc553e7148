//! Finds the record forms of a program, and traces variables to them.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::core::{Binding, ExprId, ExprKind, VariableId};
use crate::datum::Datum;
use crate::expand::Expander;

/// A value is traced through at most this many variables, which ends a cycle of them.
const MOST_ALIASES: usize = 64;

/// The definition of a variable as a `%record-type`.
pub struct TypeDefinition {
    pub variable: VariableId,
    pub expr: ExprId,
    /// Whether the definition may run more than once.
    pub is_in_procedure: bool,
}

#[derive(Default)]
pub struct Survey {
    pub types: Vec<TypeDefinition>,
    type_variables: EntitySet<VariableId>,
    /// The value of each variable that is defined and never assigned.
    inits: SecondaryMap<VariableId, Option<ExprId>>,
    /// The uses of primitives that concern records, each with its name.
    forms: Vec<(&'static str, ExprId)>,
}

/// What an expression is sure to give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    False,
    /// The type that this variable is defined as.
    Type(VariableId),
    /// The value of this `%record-descriptor`.
    Descriptor(ExprId),
    /// The value of this `lambda`.
    Procedure(ExprId),
    Nothing,
}

impl Expander<'_> {
    pub(super) fn survey_records(&self) -> Survey {
        let mut survey = Survey::default();
        let mut pending = Vec::new();
        for binding in self.top_level.bindings() {
            survey.note_binding(self, binding, false);
            pending.push((binding.value, false));
            while let Some((expr, is_in_procedure)) = pending.pop() {
                survey.visit(self, expr, is_in_procedure, &mut pending);
            }
        }
        survey
    }
}

impl Survey {
    fn visit(
        &mut self,
        expander: &Expander,
        expr: ExprId,
        is_in_procedure: bool,
        pending: &mut Vec<(ExprId, bool)>,
    ) {
        let kind = &expander.exprs[expr].kind;
        // A `lambda` that is called where it stands runs no more often than the code around it.
        let mut called: &[ExprId] = &[];
        match kind {
            ExprKind::Call(callee, _) => called = std::slice::from_ref(callee),
            ExprKind::Letrec(bindings, ..) => {
                bindings.iter().for_each(|&it| self.note_binding(expander, it, is_in_procedure));
            }
            ExprKind::Primitive(name, operands) => match name.as_str() {
                "%call-with-values" => called = operands,
                name @ ("%instance?" | "%descriptor-type") => self.forms.push((name, expr)),
                name if name.contains("record") => self.forms.push((name, expr)),
                _ => {}
            },
            _ => {}
        }
        for part in kind.parts().rev() {
            match &expander.exprs[part].kind {
                lambda @ ExprKind::Lambda(_) if called.contains(&part) => {
                    pending.extend(lambda.parts().map(|body| (body, is_in_procedure)));
                }
                _ => pending.push((part, is_in_procedure || matches!(kind, ExprKind::Lambda(_)))),
            }
        }
    }

    fn note_binding(&mut self, expander: &Expander, binding: Binding, is_in_procedure: bool) {
        let Some(variable) = binding.variable.filter(|&it| !expander.variables[it].assigned) else {
            return;
        };
        self.inits[variable] = Some(binding.value);
        if let ExprKind::Primitive(name, _) = expander.exprs[binding.value].kind
            && name.as_str() == "%record-type"
        {
            self.type_variables.insert(variable);
            self.types.push(TypeDefinition { variable, expr: binding.value, is_in_procedure });
        }
    }

    pub fn forms(&self, name: &'static str) -> impl Iterator<Item = ExprId> {
        self.forms.iter().filter(move |it| it.0 == name).map(|it| it.1)
    }

    pub fn has(&self, name: &'static str) -> bool {
        self.forms(name).next().is_some()
    }

    pub fn has_descriptors(&self) -> bool {
        self.has("%record-descriptor") || self.has("%descriptor-type")
    }

    pub fn init(&self, variable: VariableId) -> Option<ExprId> {
        self.inits[variable]
    }

    /// Traces `expr`. No step enters a scope, so whatever the result refers to is in scope at `expr`.
    pub fn known(&self, expander: &Expander, mut expr: ExprId) -> Known {
        let mut wants_type = false;
        for _ in 0..MOST_ALIASES {
            expr = match &expander.exprs[expr].kind {
                &ExprKind::Reference(it) if self.type_variables.contains(it) => {
                    return Known::Type(it);
                }
                &ExprKind::Reference(it) if let Some(init) = self.inits[it] => init,
                ExprKind::Sequence(exprs) if let Some(&last) = exprs.last() => last,
                ExprKind::Primitive(name, operands) => match name.as_str() {
                    "%record-descriptor" if !wants_type => return Known::Descriptor(expr),
                    "%record-descriptor" | "%descriptor-type" => {
                        wants_type = true;
                        operands[0]
                    }
                    _ => break,
                },
                _ if wants_type => break,
                ExprKind::Lambda(_) => return Known::Procedure(expr),
                _ if expander.datum_of(expr) == Some(&Datum::Boolean(false)) => {
                    return Known::False;
                }
                _ => break,
            };
        }
        Known::Nothing
    }
}
