//! Core forms: what is left of a program and its libraries once every macro is expanded.
//!
//! Names are resolved, so each [`VariableId`] has exactly one binder and scope no longer
//! matters. `let` is a call of a `lambda`.

use cranelift_entity::{PrimaryMap, entity_impl};
use schemec_abi::image::Role;

use crate::datum::{Data, DatumId};
use crate::source::Span;
use crate::symbol::Symbol;

/// A whole program. Its parts lie in arenas, so that a deep one drops without recursion.
#[derive(Debug)]
pub struct Program {
    pub exprs: PrimaryMap<ExprId, Expr>,
    pub variables: PrimaryMap<VariableId, Variable>,
    pub data: Data,
    /// One `letrec*`: each library after those that it imports, then the program itself.
    pub top_level: Vec<Binding>,
    pub hooks: Hooks,
}

/// The built-in procedures that the compiler itself knows.
#[derive(Clone, Copy, Debug)]
pub struct Hooks {
    /// `(check-failed expected found detail)` raises the error of a failed check.
    pub check_failed: VariableId,
    /// `(finish)` ends a program that has run to its last form.
    pub finish: VariableId,
    /// `call/cc`, if its library is loaded. Nothing else can make an expression return twice.
    pub call_cc: Option<VariableId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExprId(u32);
entity_impl!(ExprId, "expr");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(u32);
entity_impl!(VariableId, "variable");

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Symbol,
    pub span: Span,
    /// Whether the variable is the target of a `set!`, or is defined more than once.
    pub assigned: bool,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// Code that a built-in macro expands to takes the span of the macro's use.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Constant(DatumId),
    Reference(VariableId),
    /// A name with no binding, in a program without `import`. It is an error if reached.
    Unbound(Symbol),
    Assign(VariableId, ExprId),
    If(ExprId, ExprId, ExprId),
    Lambda(Lambda),
    Call(ExprId, Vec<ExprId>),
    /// `(%name argument ...)` in a built-in library. The symbol keeps its `%`.
    Primitive(Symbol, Vec<ExprId>),
    /// One or more expressions, which are evaluated in turn.
    Sequence(Vec<ExprId>),
    /// `letrec`, `letrec*` or a body with definitions. Each variable is one location, which gets
    /// its value as soon as its init returns.
    Letrec(Vec<Binding>, ExprId, Reentry),
}

/// What a [`ExprKind::Letrec`] does if a continuation makes one of its inits return again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reentry {
    /// As in `letrec*`, that variable and those after it are assigned again.
    AssignsRest,
    /// As in `letrec`, the earlier variables too go back to the values of their inits.
    AssignsAll,
}

/// One step of a `letrec*`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The variable to define, or `None` if the value is evaluated only for its effect.
    pub variable: Option<VariableId>,
    pub value: ExprId,
}

/// A `lambda` or `case-lambda`. Its span is that of its `lambda`, `define` or named `let`.
#[derive(Clone, Debug)]
pub struct Lambda {
    /// The name of the variable that the procedure is bound to, unless a built-in macro made that name up.
    pub name: Option<Symbol>,
    pub clauses: Vec<Clause>,
    pub linkage: Linkage,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub parameters: Vec<VariableId>,
    pub rest: Option<VariableId>,
    pub body: ExprId,
}

/// How calls of a built-in procedure by its name are compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// A call from the user's code to a built-in procedure keeps the caller's frame, even in tail
    /// position, so that a failure inside can point at it.
    Ordinary,
    /// `(%tail-calling (lambda ...))`: it ends by calling its argument, as `call/cc` does, so a
    /// tail call of it stays one.
    TailCalling,
    /// `(%open-coded (lambda ...))`: its body replaces each call, at every level, and takes the
    /// position of that call. Record constructors, predicates and accessors are made so too.
    OpenCoded,
}
