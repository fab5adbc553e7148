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

/// The built-in procedures that the compiler itself calls.
#[derive(Clone, Copy, Debug)]
pub struct Hooks {
    /// `(check-failed expected found detail)` raises the error of a failed check.
    pub check_failed: VariableId,
    /// `(finish)` ends a program that has run to its last form.
    pub finish: VariableId,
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
    /// Whether it is the target of a `set!`, or is defined more than once.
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
    /// Never empty.
    Sequence(Vec<ExprId>),
    /// `letrec*`, which is also what `letrec` and a body with definitions become.
    Letrec(Vec<Binding>, ExprId),
}

/// One step of a `letrec*`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// `None` for an expression that is evaluated for its effect.
    pub variable: Option<VariableId>,
    pub value: ExprId,
}

/// A `lambda` or `case-lambda`. Its span is that of its `lambda`, `define` or named `let`.
#[derive(Clone, Debug)]
pub struct Lambda {
    /// The variable that it is bound to, unless a built-in macro made that name up.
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
