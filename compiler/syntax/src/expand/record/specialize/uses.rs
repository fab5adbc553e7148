//! Which descriptors and protocols a program needs, and which types it uses as values.

use cranelift_entity::EntitySet;

use super::survey::Survey;
use super::types::Types;
use crate::core::{Binding, ExprId, ExprKind, VariableId};
use crate::expand::Expander;

pub struct Uses {
    /// The variables that are read other than as the type in a record form.
    pub escaping: EntitySet<VariableId>,
    /// The dispensable values whose variables are never read.
    pub unused: Vec<ExprId>,
}

impl Uses {
    /// The `dispensable` values have no effect, so what they refer to is needed only if they are. The same
    /// goes for a variable that is defined as another.
    pub fn of(expander: &Expander, survey: &Survey, types: &Types, dispensable: &[ExprId]) -> Self {
        let mut is_dispensable = EntitySet::new();
        is_dispensable.extend(dispensable.iter().copied());
        let is_lazy = |value| {
            is_dispensable.contains(value)
                || matches!(expander.exprs[value].kind, ExprKind::Reference(_))
        };
        let eager_value = |binding: &Binding| match binding.variable {
            Some(it) if types.get(it).is_some_and(|it| it.is_static) => None,
            Some(it) if survey.init(it).is_some_and(is_lazy) => None,
            _ => Some(binding.value),
        };

        let mut pending: Vec<_> =
            expander.top_level.bindings().filter_map(|it| eager_value(&it)).collect();
        let (mut escaping, mut reached) = (EntitySet::new(), EntitySet::new());
        while let Some(expr) = pending.pop() {
            reached.insert(expr);
            match &expander.exprs[expr].kind {
                &ExprKind::Reference(variable) if escaping.insert(variable) => {
                    pending.extend(survey.init(variable).filter(|&init| is_lazy(init)));
                }
                ExprKind::Letrec(bindings, body, _) => {
                    pending.extend(bindings.iter().filter_map(eager_value).chain([*body]));
                }
                ExprKind::Primitive(name, operands) => {
                    let is_type = |index, operand| {
                        type_position(name.as_str()) == Some(index)
                            && expander.type_in(operand, types).is_some()
                    };
                    let others = operands.iter().enumerate().filter(|&(at, &it)| !is_type(at, it));
                    pending.extend(others.map(|(_, &operand)| operand));
                }
                kind => pending.extend(kind.parts()),
            }
        }
        let unused = dispensable.iter().copied().filter(|&it| !reached.contains(it)).collect();
        Self { escaping, unused }
    }
}

/// Which operand of a form is a type that the form does not let out.
fn type_position(form: &str) -> Option<usize> {
    match form {
        "%make-record" => Some(0),
        "%instance?" | "%record?" | "%record-ref" | "%record-set!" => Some(1),
        _ => None,
    }
}
