//! Expressions, and where their values go.

use schemec_syntax::core::{ExprId, ExprKind, VariableId};
use schemec_syntax::symbol::Symbol;

use super::{Converter, Meaning};
use crate::primitives::Primitive;
use crate::program::*;
use crate::site::{Origin, SiteId};
use crate::types::Types;

/// The continuation of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    /// The code that the caller goes on to add to the current block. Only in this context does the
    /// atom that converting gives mean anything.
    Value,
    Jump(Label),
    Branch {
        yes: Label,
        no: Label,
    },
    Return,
}

impl Converter<'_> {
    pub(super) fn value(&mut self, expr: ExprId) -> Atom {
        self.expr(expr, Context::Value)
    }

    pub(super) fn values(&mut self, exprs: &[ExprId]) -> Vec<Atom> {
        exprs.iter().map(|&expr| self.value(expr)).collect()
    }

    pub(super) fn expr(&mut self, expr: ExprId, context: Context) -> Atom {
        let at = self.origin(self.exprs[expr].span);
        let atom = match &self.exprs[expr].kind {
            ExprKind::Constant(datum) => Const::immediate(&self.program.data[*datum])
                .unwrap_or(Const::Literal(*datum))
                .into(),
            ExprKind::Reference(variable) => self.reference(*variable, Some(expr), at),
            ExprKind::Unbound(name) => self.fail("unbound", &[Const::Symbol(*name).into()], at),
            ExprKind::Assign(variable, value) => {
                let atom = self.value(*value);
                self.check_defined(*variable, Some(expr), at);
                self.store(*variable, atom, at);
                Atom::UNSPECIFIED
            }
            ExprKind::Lambda(_) => {
                let result = self.builder.function.temporary(Types::PROCEDURE);
                let closure = self.closure(expr, result);
                self.builder.push(Instr::Closures(vec![closure]));
                result.into()
            }
            ExprKind::If(test, yes, no) => return self.conditional(*test, *yes, *no, context),
            ExprKind::Call(operator, operands) => {
                return self.call(*operator, operands, at, context);
            }
            ExprKind::Primitive(name, operands) => {
                return self.primitive(*name, operands, at, context);
            }
            ExprKind::Sequence(exprs) => {
                let (last, effects) = exprs.split_last().expect("a sequence is never empty");
                self.values(effects);
                return self.expr(*last, context);
            }
            ExprKind::Letrec(bindings, body, reentry) => {
                self.letrec(expr, bindings, *reentry);
                return self.expr(*body, context);
            }
        };
        self.deliver(atom, at, context)
    }

    /// Passes `atom` to `context`.
    pub(super) fn deliver(&mut self, atom: Atom, at: Origin, context: Context) -> Atom {
        match context {
            Context::Value => {}
            Context::Jump(target) => self.builder.exit(Exit::jump(target, &[atom])),
            Context::Return => self.builder.exit(Exit::Return([atom].as_slice().into())),
            Context::Branch { yes, no } if atom.constant().is_some() => {
                self.builder.exit(Exit::jump(if atom == Atom::FALSE { no } else { yes }, &[]));
            }
            Context::Branch { yes, no } => {
                let site = self.program.sites.add(at);
                self.branch(Test::is(Types::FALSE, atom), no, yes, site);
            }
        }
        atom
    }

    pub(super) fn branch(&mut self, test: Test, yes: Label, no: Label, site: SiteId) {
        self.builder.exit(Exit::Branch { test, yes, no, guard: None, site });
    }

    /// Gives `arms` a context that several blocks can deliver to.
    pub(super) fn join(&mut self, context: Context, arms: impl FnOnce(&mut Self, Context)) -> Atom {
        if context != Context::Value {
            arms(self, context);
            return Atom::UNSPECIFIED;
        }
        let (join, result) = self.builder.continuation();
        arms(self, Context::Jump(join));
        self.builder.current = join;
        result.into()
    }

    fn conditional(&mut self, test: ExprId, then: ExprId, other: ExprId, context: Context) -> Atom {
        if let Some(outcome) = self.test_of_arguments(test) {
            return self.expr(if outcome { then } else { other }, context);
        }
        let (yes, no) = (self.builder.block(), self.builder.block());
        self.expr(test, Context::Branch { yes, no });
        self.join(context, |this, context| {
            for (label, arm) in [(yes, then), (no, other)] {
                this.builder.current = label;
                this.expr(arm, context);
            }
        })
    }

    /// Reads `variable`. `expr` is the reference in the source, if there is one.
    pub(super) fn reference(
        &mut self,
        variable: VariableId,
        expr: Option<ExprId>,
        at: Origin,
    ) -> Atom {
        self.check_defined(variable, expr, at);
        let atom = match self.meaning(variable) {
            Meaning::Local(value) => return self.fetch(value),
            Meaning::Global(global) => self.emit(Primitive::GlobalRef(global), &[], at),
            Meaning::Boxed(cell) => {
                let cell = self.fetch(cell);
                self.emit(Primitive::BoxRef, &[cell], at)
            }
            Meaning::Arguments(values) => {
                let atoms: Vec<_> = values.into_iter().map(|value| self.fetch(value)).collect();
                self.list(&atoms, at)
            }
            // This case is the record type of an accessor that is called before its definition has run.
            Meaning::Unbound | Meaning::Unneeded(_) | Meaning::UnusedRecordType(_) => {
                self.fail("unassigned", &[Const::Symbol(self.name_of(variable)).into()], at)
            }
        };
        self.builder.name(atom, variable);
        atom
    }

    pub(super) fn store(&mut self, variable: VariableId, atom: Atom, at: Origin) {
        match self.meaning(variable) {
            Meaning::Global(global) => self.emit(Primitive::GlobalSet(global), &[atom], at),
            Meaning::Boxed(cell) => {
                let cell = self.fetch(cell);
                self.emit(Primitive::BoxSet, &[cell, atom], at)
            }
            _ => unreachable!("a variable that is stored in has a place"),
        };
    }

    /// Checks that `variable` is defined, if its use `expr` can run before its definition.
    pub(super) fn check_defined(&mut self, variable: VariableId, expr: Option<ExprId>, at: Origin) {
        if !expr.is_some_and(|expr| self.orders.may_be_early(expr)) {
            return;
        }
        let name = Const::Symbol(self.name_of(variable)).into();
        let test = match self.meaning(variable) {
            Meaning::Global(global) => Test::new(Primitive::GlobalDefined(global), &[name]),
            Meaning::Boxed(cell) => Test::new(Primitive::BoxDefined, &[name, self.fetch(cell)]),
            _ => return,
        };
        let site = self.program.sites.add(at);
        self.check(test, CheckKind::Domain, "unassigned", site);
    }

    pub(super) fn list(&mut self, elements: &[Atom], at: Origin) -> Atom {
        let site = self.program.sites.add(at);
        elements.iter().rfold(Const::Null.into(), |rest, &first| {
            self.builder.bind(Primitive::Cons, &[first, rest], site).into()
        })
    }

    pub(super) fn fail(&mut self, phrase: &str, args: &[Atom], at: Origin) -> Atom {
        let site = self.program.sites.add(at);
        self.leave(Exit::Fail { phrase: Symbol::new(phrase), args: args.into(), site })
    }

    /// Takes an exit that does not come back. What is added next is dead.
    pub(super) fn leave(&mut self, exit: Exit) -> Atom {
        let dead = self.builder.block();
        self.builder.end(exit, dead);
        Atom::UNSPECIFIED
    }
}
