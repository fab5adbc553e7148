//! Calls: of a `lambda` on the spot, of an open-coded procedure, and generic ones.
//!
//! The operands are evaluated from left to right, then the operator.

use schemec_syntax::core::{self, ExprId, ExprKind, Lambda, Linkage, VariableId};

use super::builder::Value;
use super::expr::Context;
use super::{Converter, Meaning};
use crate::primitives::Primitive;
use crate::program::*;
use crate::site::Origin;
use crate::types::Types;

/// Beyond this many arguments for its rest parameter, an open-coded procedure is called.
const MAX_OPEN_CODED_REST: usize = 32;

pub(super) const GENERIC: Callee = Callee::Indirect { passes_count: true };

pub(super) fn clause_for(lambda: &Lambda, count: usize) -> Option<&core::Clause> {
    lambda.clauses.iter().find(|clause| {
        count == clause.parameters.len()
            || (clause.rest.is_some() && count > clause.parameters.len())
    })
}

impl<'a> Converter<'a> {
    pub(super) fn call(
        &mut self,
        operator: ExprId,
        operands: &[ExprId],
        at: Origin,
        context: Context,
    ) -> Atom {
        // A primitive sees the operands as they were written, which `not` and `call-with-values` need.
        if let Some((variable, clause)) = self.open_coded(operator, operands.len())
            && let ExprKind::Primitive(name, inner) = &self.exprs[clause.body].kind
            && clause.rest.is_none()
            && inner.iter().map(|&it| self.variable(it)).eq(clause
                .parameters
                .iter()
                .copied()
                .map(Some))
        {
            return self.primitive(*name, operands, self.blaming(variable, at), context);
        }
        let args = self.values(operands);
        self.call_with(operator, &args, at, context)
    }

    pub(super) fn call_with(
        &mut self,
        operator: ExprId,
        args: &[Atom],
        at: Origin,
        context: Context,
    ) -> Atom {
        if let Some(clause) = self.lambda(operator).and_then(|it| clause_for(it, args.len())) {
            let (required, extra) = args.split_at(clause.parameters.len());
            if let Some(rest) = clause.rest {
                let list = self.list(extra, at);
                self.bind(rest, list, at);
            }
            return self.body(clause, required, at, context);
        }
        match self.open_coded(operator, args.len()) {
            Some((variable, clause)) => {
                self.open_code(clause, args, self.blaming(variable, at), context)
            }
            None => self.call_operator(GENERIC, operator, args, at, context),
        }
    }

    fn body(&mut self, clause: &core::Clause, args: &[Atom], at: Origin, context: Context) -> Atom {
        for (&variable, &atom) in clause.parameters.iter().zip(args) {
            self.bind(variable, atom, at);
        }
        self.expr(clause.body, context)
    }

    fn variable(&self, expr: ExprId) -> Option<VariableId> {
        match self.exprs[expr].kind {
            ExprKind::Reference(variable) => Some(variable),
            _ => None,
        }
    }

    fn definition(&self, operator: ExprId) -> Option<(VariableId, &'a Lambda)> {
        let variable = self.variable(operator)?;
        Some((variable, self.lambda(self.definitions[variable]?)?))
    }

    /// The variable and the clause to convert in place of a call of `operator` with `count` arguments, if
    /// any.
    fn open_coded(&self, operator: ExprId, count: usize) -> Option<(VariableId, &'a core::Clause)> {
        let (variable, lambda) = self.definition(operator)?;
        let clause = clause_for(lambda, count)?;
        let fits = count - clause.parameters.len() <= MAX_OPEN_CODED_REST;
        // The body relies on the definitions before its own, as an accessor does on its record type.
        let is_defined = !self.orders.may_be_early(operator);
        (lambda.linkage == Linkage::OpenCoded && fits && is_defined).then_some((variable, clause))
    }

    /// `at`, with failures blamed on `variable`, unless an outer built-in procedure already takes the
    /// blame.
    fn blaming(&self, variable: VariableId, at: Origin) -> Origin {
        Origin { operator: at.operator.or(Some(self.name_of(variable))), ..at }
    }

    /// Converts the body of `clause` in place of a call of it.
    fn open_code(
        &mut self,
        clause: &core::Clause,
        args: &[Atom],
        at: Origin,
        context: Context,
    ) -> Atom {
        // The body may be in the middle of being converted, for another call or on its own.
        let parameters = clause.parameters.iter().chain(&clause.rest);
        let saved: Vec<_> = parameters.map(|&it| (it, self.meanings[it].clone())).collect();
        let outer = self.open_coding.replace(at);

        let (required, extra) = args.split_at(clause.parameters.len());
        if let Some(rest) = clause.rest {
            self.meanings[rest] =
                Meaning::Arguments(extra.iter().map(|&atom| self.builder.own(atom)).collect());
        }
        let result = self.body(clause, required, at, context);

        self.open_coding = outer;
        for (variable, meaning) in saved {
            self.meanings[variable] = meaning;
        }
        result
    }

    /// The elements of `expr`, if it is the rest parameter of an open-coded call or a tail of it.
    pub(super) fn arguments(&self, expr: ExprId) -> Option<&[Value]> {
        match &self.exprs[expr].kind {
            ExprKind::Reference(variable) => match &self.meanings[*variable] {
                Meaning::Arguments(values) => Some(values),
                _ => None,
            },
            ExprKind::Primitive(name, operands) if name.as_str() == "%cdr" => {
                self.arguments(*operands.first()?)?.get(1..)
            }
            _ => None,
        }
    }

    /// The outcome of `test`, if it asks whether the rest parameter of an open-coded call is empty.
    pub(super) fn test_of_arguments(&self, test: ExprId) -> Option<bool> {
        let ExprKind::Primitive(name, operands) = &self.exprs[test].kind else { return None };
        let is_empty = self.arguments(*operands.first()?)?.is_empty();
        match name.as_str() {
            "%null?" => Some(is_empty),
            "%pair?" => Some(!is_empty),
            _ => None,
        }
    }

    /// Converts `(%apply operator operand ... list)`.
    pub(super) fn apply(
        &mut self,
        operator: ExprId,
        operands: &[ExprId],
        at: Origin,
        context: Context,
    ) -> Atom {
        match self.spread(operands) {
            Some(args) => self.call_with(operator, &args, at, context),
            None => {
                let args = self.values(operands);
                self.call_operator(Callee::Apply, operator, &args, at, context)
            }
        }
    }

    /// The values of `operands` with the last one spread, if its length is known.
    pub(super) fn spread(&mut self, operands: &[ExprId]) -> Option<Vec<Atom>> {
        let (&list, first) = operands.split_last()?;
        let rest = self.arguments(list)?.to_vec();
        let mut args = self.values(first);
        args.extend(rest.into_iter().map(|value| self.fetch(value)));
        Some(args)
    }

    pub(super) fn call_with_values(
        &mut self,
        [producer, consumer]: [ExprId; 2],
        at: Origin,
        context: Context,
    ) -> Atom {
        if let Some([clause]) = self.lambda(consumer).map(|lambda| lambda.clauses.as_slice())
            && clause.rest.is_none()
        {
            let results = self.call_with(producer, &[], at, Context::Value);
            let args = self.expect_values(results, clause.parameters.len(), at);
            return self.body(clause, &args, at, context);
        }

        let consumer = self.value(consumer);
        let results = self.call_with(producer, &[], at, Context::Value);
        let [one, several, two, more] = [(); 4].map(|()| self.builder.block());
        let site = self.program.sites.add(at);
        self.branch(Test::is(Types::VALUES, results), several, one, site);
        self.builder.current = several;
        self.branch(Test::new(Primitive::HasValues(2), &[results]), two, more, site);
        self.join(context, |this, context| {
            this.builder.current = one;
            this.generic_call(GENERIC, &[consumer, results], at, context);

            this.builder.current = two;
            let [a, b] = [0, 1].map(|index| this.emit(Primitive::ValuesRef(index), &[results], at));
            this.generic_call(GENERIC, &[consumer, a, b], at, context);

            this.builder.current = more;
            let to_list = Primitive::named("values->list").expect("the table has this row");
            let list = this.emit(to_list, &[results], at);
            this.generic_call(Callee::Apply, &[consumer, list], at, context);
        })
    }

    /// Checks that `results` is `count` values, and gives them.
    fn expect_values(&mut self, results: Atom, count: usize, at: Origin) -> Vec<Atom> {
        let site = self.program.sites.add(at);
        if count == 1 {
            let test = Test::is(Types::VALUES.complement(), results);
            self.check(test, CheckKind::Type, "1 value", site);
            return vec![results];
        }
        let test = Test::new(Primitive::HasValues(count), &[results]);
        self.check(test, CheckKind::Type, &format!("{count} values"), site);
        let load = |index| self.builder.bind(Primitive::ValuesRef(index), &[results], site).into();
        (0..count).map(load).collect()
    }

    /// Whether a failure in `callee` is laid at the door of the call `at`, which then keeps its frame.
    fn answers_for(&self, callee: VariableId, at: Origin) -> bool {
        let takes_blame = self.builder.names.blamed.is_some_and(|it| it != self.name_of(callee));
        (!at.built_in || takes_blame) && self.is_built_in_procedure(callee)
    }

    fn call_operator(
        &mut self,
        callee: Callee,
        operator: ExprId,
        args: &[Atom],
        at: Origin,
        context: Context,
    ) -> Atom {
        let args = [&[self.value(operator)], args].concat();
        match self.definition(operator) {
            Some((variable, lambda)) if self.answers_for(variable, at) => {
                let at = self.blaming(variable, at);
                if lambda.linkage != Linkage::Ordinary {
                    return self.generic_call(callee, &args, at, context);
                }
                let result = self.generic_call(callee, &args, at, Context::Value);
                self.deliver(result, at, context)
            }
            _ => self.generic_call(callee, &args, at, context),
        }
    }

    /// Adds an indirect call, and the check of its operator, which is the first of `args`.
    pub(super) fn generic_call(
        &mut self,
        callee: Callee,
        args: &[Atom],
        at: Origin,
        context: Context,
    ) -> Atom {
        let tail = context == Context::Return;
        let site = self.program.sites.add(Origin { tail, ..at });
        self.check(Test::is(Types::PROCEDURE, args[0]), CheckKind::Procedure, "a procedure", site);
        let mut call = Call { callee, args: args.into(), returns_to: None, site };
        if tail {
            return self.leave(Exit::Call(call));
        }
        let (next, result) = self.builder.continuation();
        call.returns_to = Some(next);
        self.builder.end(Exit::Call(call), next);
        self.deliver(result.into(), at, context)
    }
}
