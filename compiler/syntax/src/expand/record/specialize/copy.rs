//! Copies of expressions, with new variables for those that they bind.

use rustc_hash::FxHashMap;

use crate::core::{Clause, ExprId, ExprKind, VariableId};
use crate::expand::Expander;

impl Expander<'_> {
    /// Whether `expr` defines no record type, of which a copy would be unknown to the survey.
    pub(super) fn is_copiable(&self, expr: ExprId) -> bool {
        match &self.exprs[expr].kind {
            ExprKind::Primitive(name, _) if name.as_str() == "%record-type" => false,
            kind => kind.parts().all(|part| self.is_copiable(part)),
        }
    }

    pub(super) fn copy_expr(&mut self, expr: ExprId) -> ExprId {
        Copier { expander: self, renamed: FxHashMap::default() }.expr(expr)
    }

    /// A copy of `clause`, and the new variable that takes the place of `free` in it.
    pub(super) fn copy_clause(
        &mut self,
        clause: &Clause,
        mut free: VariableId,
    ) -> (Clause, VariableId) {
        let mut copier = Copier { expander: self, renamed: FxHashMap::default() };
        let mut copy = clause.clone();
        copier.bind(&mut free);
        copier.clause(&mut copy);
        (copy, free)
    }
}

struct Copier<'c, 'a> {
    expander: &'c mut Expander<'a>,
    renamed: FxHashMap<VariableId, VariableId>,
}

impl Copier<'_, '_> {
    fn bind(&mut self, variable: &mut VariableId) {
        let copy = self.expander.variables.push(self.expander.variables[*variable].clone());
        self.renamed.insert(std::mem::replace(variable, copy), copy);
    }

    fn rename(&self, variable: &mut VariableId) {
        *variable = *self.renamed.get(variable).unwrap_or(variable);
    }

    fn clause(&mut self, clause: &mut Clause) {
        clause.parameters.iter_mut().chain(&mut clause.rest).for_each(|it| self.bind(it));
        self.each([&mut clause.body]);
    }

    fn each<'e>(&mut self, exprs: impl IntoIterator<Item = &'e mut ExprId>) {
        exprs.into_iter().for_each(|expr| *expr = self.expr(*expr));
    }

    fn expr(&mut self, expr: ExprId) -> ExprId {
        let mut copy = self.expander.exprs[expr].clone();
        match &mut copy.kind {
            ExprKind::Constant(_) | ExprKind::Unbound(_) => {}
            ExprKind::Reference(variable) => self.rename(variable),
            ExprKind::Assign(variable, value) => {
                self.rename(variable);
                self.each([value]);
            }
            ExprKind::If(test, yes, no) => self.each([test, yes, no]),
            ExprKind::Lambda(lambda) => lambda.clauses.iter_mut().for_each(|it| self.clause(it)),
            ExprKind::Call(callee, operands) => self.each(operands.iter_mut().chain([callee])),
            ExprKind::Primitive(_, exprs) | ExprKind::Sequence(exprs) => self.each(exprs),
            ExprKind::Letrec(bindings, body, _) => {
                bindings.iter_mut().flat_map(|it| &mut it.variable).for_each(|it| self.bind(it));
                self.each(bindings.iter_mut().map(|it| &mut it.value).chain([body]));
            }
        }
        self.expander.exprs.push(copy)
    }
}
