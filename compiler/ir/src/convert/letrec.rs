//! Procedures, and the variables that forms bind.

use schemec_syntax::core::{self, Binding, ExprId, ExprKind, Lambda, Linkage, Reentry, VariableId};
use schemec_syntax::symbol::Symbol;

use super::builder::{Captures, Names, Value};
use super::call::clause_for;
use super::expr::Context;
use super::order::LetrecId;
use super::{Converter, Meaning};
use crate::primitives::Primitive;
use crate::program::*;
use crate::site::Origin;
use crate::types::Types;

impl<'a> Converter<'a> {
    /// Evaluates the bindings of the `letrec` or body that is `expr`.
    ///
    /// A variable gets its box beforehand if it can be used before its init returns, or if it is
    /// assigned again when an init at or before its own is re-entered. The closures are then made
    /// before that init, so that each is made once.
    pub(super) fn letrec(&mut self, expr: ExprId, bindings: &[Binding], reentry: Reentry) {
        let order = self.orders.of(LetrecId::Letrec(expr));
        let at = self.origin(self.exprs[expr].span);
        let settled: Vec<_> = bindings.iter().map(|binding| self.declare(binding)).collect();
        let reentered = self.reentered_steps(expr, bindings);
        let first_reentered = reentered.first().copied().unwrap_or(bindings.len());
        let is_boxed_early = |step: usize| {
            !settled[step]
                && (order.is_used_early(step)
                    || step >= first_reentered && !order.is_deferred(step))
        };
        for (step, binding) in bindings.iter().enumerate() {
            if let Some(variable) = binding.variable.filter(|_| is_boxed_early(step)) {
                self.bind_boxed(variable, Const::Unassigned.into(), at);
            }
        }
        let may_reset = reentry == Reentry::AssignsAll && reentered.last() > Some(&0);
        let returns = may_reset.then(|| self.emit(Primitive::MakeBox, &[Atom::fixnum(0)], at));

        let mut groups = order.closure_groups(first_reentered).into_iter().peekable();
        let mut results = Vec::new();
        for step in 0..=bindings.len() {
            while let Some((_, group)) = groups.next_if(|&(before, _)| before == step) {
                self.closure_group(&group.iter().map(|&step| bindings[step]).collect::<Vec<_>>());
            }
            if step == bindings.len() || settled[step] || order.is_deferred(step) {
                continue;
            }
            let atom = self.value(bindings[step].value);
            let Some(variable) = bindings[step].variable else { continue };
            if is_boxed_early(step) {
                self.store(variable, atom, at);
            } else {
                self.bind(variable, atom, at);
            }
            if let Some(returns) = returns {
                results.push((variable, atom));
                if reentered.binary_search(&step).is_ok() {
                    self.increment(returns, at);
                }
            }
        }
        if let Some(returns) = returns {
            self.reset_if_reentered(returns, reentered.len(), &results, at);
        }
    }

    /// The steps whose inits may return more than once. The built-in libraries are left out,
    /// since they are written for variables that each return binds afresh.
    fn reentered_steps(&self, expr: ExprId, bindings: &[Binding]) -> Vec<usize> {
        let is_users = !self.sources.is_built_in(self.exprs[expr].span);
        let may_return_again = |&step: &usize| self.reentered_inits.contains(&bindings[step].value);
        (0..bindings.len()).filter(|step| is_users && may_return_again(step)).collect()
    }

    fn increment(&mut self, counter: Atom, at: Origin) {
        let count = self.emit(Primitive::BoxRef, &[counter], at);
        let count = self.emit(Primitive::FxAdd, &[count, Atom::fixnum(1)], at);
        self.emit(Primitive::BoxSet, &[counter, count], at);
    }

    /// Stores the `results` of all inits again, if the box `returns` counts more than `expected`.
    /// The first time through, a `letrec` is thus the same as a `letrec*`.
    fn reset_if_reentered(
        &mut self,
        returns: Atom,
        expected: usize,
        results: &[(VariableId, Atom)],
        at: Origin,
    ) {
        let (reset, done) = (self.builder.block(), self.builder.block());
        let (count, site) =
            (self.emit(Primitive::BoxRef, &[returns], at), self.program.sites.add(at));
        let test = Test::new(Primitive::Eq, &[count, Atom::fixnum(expected as i64)]);
        self.branch(test, done, reset, site);
        self.builder.current = reset;
        for &(variable, result) in results {
            if let Meaning::Boxed(_) = self.meanings[variable] {
                self.store(variable, result, at);
            }
        }
        self.builder.end(Exit::jump(done, &[]), done);
    }

    pub(super) fn bind(&mut self, variable: VariableId, atom: Atom, at: Origin) {
        if self.open_coding.is_none() {
            self.builder.name(atom, variable);
        }
        if self.program.source_variables[variable].assigned {
            self.bind_boxed(variable, atom, at);
        } else {
            self.meanings[variable] = Meaning::Local(self.builder.own(atom));
        }
    }

    fn bind_boxed(&mut self, variable: VariableId, atom: Atom, at: Origin) {
        let cell = self.emit(Primitive::MakeBox, &[atom], at);
        self.builder.name(cell, variable);
        self.meanings[variable] = Meaning::Boxed(self.builder.own(cell));
    }

    fn closure_group(&mut self, bindings: &[Binding]) {
        let results: Vec<_> =
            bindings.iter().map(|_| self.builder.function.temporary(Types::PROCEDURE)).collect();
        for (binding, &result) in bindings.iter().zip(&results) {
            let variable = binding.variable.expect("a deferred closure has a name");
            self.builder.name(result.into(), variable);
            self.meanings[variable] = Meaning::Local(self.builder.own(result.into()));
        }
        let closures = bindings.iter().zip(results);
        let group = closures.map(|(binding, result)| self.closure(binding.value, result)).collect();
        self.builder.push(Instr::Closures(group));
    }

    pub(super) fn lambda(&self, expr: ExprId) -> Option<&'a Lambda> {
        match &self.exprs[expr].kind {
            ExprKind::Lambda(lambda) => Some(lambda),
            _ => None,
        }
    }

    /// Converts the `lambda` that is `expr`, whose closure `result` is to be bound to.
    pub(super) fn closure(&mut self, expr: ExprId, result: Var) -> Closure {
        let lambda = self.lambda(expr).expect("only a lambda makes a closure");
        let at = self.origin(self.exprs[expr].span);
        let site = self.program.sites.add(at);
        let procedure = self.program.procedures.push(Procedure {
            name: lambda.name,
            origin: self.program.sites.origin_id(site),
            clauses: Vec::new(),
            counts: (0..u16::BITS)
                .filter(|&n| clause_for(lambda, n as usize).is_some())
                .map(|n| 1 << n)
                .sum(),
            role: lambda.role,
            entry: Entry::Checked,
        });

        let mut captures = Captures::default();
        for clause in &lambda.clauses {
            let mut builder = self.builder.nested(procedure, self.names_inside(lambda, at));
            builder.captures = captures;
            builder.own_closure = Some(self.builder.own(result.into()));
            self.enclosing.push(std::mem::replace(&mut self.builder, builder));
            self.clause(clause, expr);
            let outer = self.enclosing.pop().expect("it was pushed above");
            let function;
            (function, captures) = std::mem::replace(&mut self.builder, outer).finish(site);
            let function = self.program.functions.push(function);
            let (required, rest) = (clause.parameters.len(), clause.rest.is_some());
            self.program.procedures[procedure].clauses.push(Clause { required, rest, function });
        }
        let captures = captures.into_keys().map(|value| self.fetch(value)).collect();
        Closure { result, procedure, captures }
    }

    fn clause(&mut self, clause: &core::Clause, lambda: ExprId) {
        let at = self.origin(self.exprs[lambda].span);
        let required = clause.parameters.iter().map(|&variable| (variable, Types::ANY));
        for (variable, types) in required.chain(clause.rest.map(|rest| (rest, Types::LIST))) {
            let var = self.builder.parameter(types);
            self.bind(variable, var.into(), at);
        }
        self.expr(clause.body, Context::Return);
    }

    fn names_inside(&self, lambda: &Lambda, at: Origin) -> Names {
        let around = self.builder.names;
        let Some(name) = lambda.name.filter(|_| self.open_coding.is_none()) else { return around };
        let shown = match around.outermost {
            Some(outermost) => Symbol::new(&format!("{name} in {outermost}")),
            None => name,
        };
        let takes_blame = match lambda.linkage {
            Linkage::Ordinary => at.built_in && self.used_as_values.contains(&name),
            Linkage::OpenCoded => true,
            Linkage::TailCalling => false,
        };
        Names {
            outermost: around.outermost.or(Some(name)),
            shown: Some(shown),
            blamed: around.blamed.or(takes_blame.then_some(name)),
        }
    }

    pub(super) fn fetch(&mut self, value: Value) -> Atom {
        self.builder.fetch(value, &self.enclosing)
    }
}
