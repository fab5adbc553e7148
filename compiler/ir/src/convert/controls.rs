//! Which directives can reach a procedure such as `printf`. A program whose control strings are all
//! simple literals then has no code for the other directives.

use rustc_hash::FxHashSet;
use schemec_syntax::core::{ExprId, ExprKind};
use schemec_syntax::datum::Datum;

use super::Converter;

impl Converter<'_> {
    /// Whether each mention of a variable, but for `mention`, is a call with a literal control string
    /// whose directives are all among `names`. The string is the operand at `position`, or the next
    /// if that one is a literal boolean.
    pub(super) fn has_directives_among(
        &self,
        mention: ExprId,
        position: usize,
        names: &str,
    ) -> Option<bool> {
        let ExprKind::Reference(variable) = self.exprs[mention].kind else { return None };
        let is_mention = |id: ExprId| {
            id != mention
                && matches!(self.exprs[id].kind, ExprKind::Reference(it) if it == variable)
        };
        let mut operators = FxHashSet::default();
        for expr in self.exprs.values() {
            if let ExprKind::Call(operator, operands) = &expr.kind
                && is_mention(*operator)
            {
                if !self.control(operands, position).is_some_and(|it| uses_only(it, names)) {
                    return Some(false);
                }
                operators.insert(*operator);
            }
        }
        Some(self.exprs.keys().filter(|&id| is_mention(id)).all(|id| operators.contains(&id)))
    }

    fn control(&self, operands: &[ExprId], position: usize) -> Option<&str> {
        match self.datum(*operands.get(position)?)? {
            Datum::Boolean(_) => self.control(operands, position + 1),
            Datum::String(text) => Some(text.as_str()),
            _ => None,
        }
    }
}

fn uses_only(control: &str, names: &str) -> bool {
    let mut chars = control.chars();
    while chars.any(|it| it == '~') {
        if !chars.next().is_some_and(|name| names.contains(name)) {
            return false;
        }
    }
    true
}
