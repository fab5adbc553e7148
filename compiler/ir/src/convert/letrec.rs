//! Procedures, and the variables that forms bind.

use schemec_syntax::core::{self, Binding, ExprId, ExprKind, Lambda, Linkage, VariableId};
use schemec_syntax::symbol::Symbol;

use super::builder::{Captures, Names, Value};
use super::call::clause_for;
use super::expr::Context;
use super::order::Scope;
use super::{Converter, Meaning};
use crate::primitives::Primitive;
use crate::program::*;
use crate::site::Origin;
use crate::types::Types;

impl<'a> Converter<'a> {
    /// Evaluates the bindings of the `letrec*` that is `expr`.
    pub(super) fn letrec(&mut self, expr: ExprId, bindings: &[Binding]) {
        let order = self.orders.of(Scope::Letrec(expr));
        let at = self.origin(self.exprs[expr].span);
        let settled: Vec<_> = bindings.iter().map(|binding| self.declare(binding)).collect();
        for (step, binding) in bindings.iter().enumerate() {
            if let Some(variable) = binding.variable
                && order.is_used_early(step)
                && !settled[step]
            {
                self.bind_boxed(variable, Const::Unassigned.into(), at);
            }
        }

        let mut groups = order.closure_groups().into_iter().peekable();
        for step in 0..=bindings.len() {
            while let Some((_, group)) = groups.next_if(|&(before, _)| before == step) {
                self.closure_group(&group.iter().map(|&step| bindings[step]).collect::<Vec<_>>());
            }
            if step == bindings.len() || settled[step] || order.is_deferred(step) {
                continue;
            }
            let atom = self.value(bindings[step].value);
            match bindings[step].variable {
                Some(variable) if order.is_used_early(step) => self.store(variable, atom, at),
                Some(variable) => self.bind(variable, atom, at),
                None => {}
            }
        }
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
