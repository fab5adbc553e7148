//! Core forms: what is left of a program and its libraries once every macro is expanded.
//!
//! Names are resolved, so each [`VariableId`] has exactly one binder and scope no longer
//! matters. `let` is a call of a `lambda`.

use cranelift_entity::{PrimaryMap, entity_impl};
use schemec_abi::image::Role;
use serde::{Deserialize, Serialize};

use crate::datum::{Data, DatumId};
use crate::source::Span;
use crate::symbol::Symbol;

/// A whole program. Its parts lie in arenas, so that a deep one drops without recursion.
#[derive(Debug, Serialize, Deserialize)]
pub struct Program {
    #[serde(with = "crate::wire::arena")]
    pub exprs: PrimaryMap<ExprId, Expr>,
    #[serde(with = "crate::wire::arena")]
    pub variables: PrimaryMap<VariableId, Variable>,
    #[serde(with = "crate::wire::arena")]
    pub data: Data,
    /// One `letrec*`: each library after those that it imports, then the program itself.
    pub top_level: Vec<Binding>,
    pub hooks: Hooks,
}

/// The built-in procedures that the compiler itself knows.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Hooks {
    /// `(check-failed expected found detail)` raises the error of a failed check.
    pub check_failed: VariableId,
    /// `(finish)` ends a program that has run to its last form.
    pub finish: VariableId,
    /// `call/cc`, if its library is loaded. Nothing else can make an expression return twice.
    pub call_cc: Option<VariableId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ExprId(u32);
entity_impl!(ExprId, "expr");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct VariableId(u32);
entity_impl!(VariableId, "variable");

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub name: Symbol,
    pub span: Span,
    /// Whether the variable is the target of a `set!`, or is defined more than once.
    pub assigned: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expr {
    pub kind: ExprKind,
    /// Code that a built-in macro expands to takes the span of the macro's use.
    pub span: Span,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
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

impl ExprKind {
    /// The expressions that lie directly inside one.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = ExprId> {
        let (single, exprs, clauses, bindings): ([_; 3], &[_], &[_], &[Binding]) = match *self {
            Self::Constant(_) | Self::Reference(_) | Self::Unbound(_) => Default::default(),
            Self::Assign(_, value) => ([Some(value), None, None], &[], &[], &[]),
            Self::If(test, yes, no) => ([test, yes, no].map(Some), &[], &[], &[]),
            Self::Lambda(ref lambda) => ([None; 3], &[], &lambda.clauses, &[]),
            Self::Call(callee, ref operands) => ([Some(callee), None, None], operands, &[], &[]),
            Self::Primitive(_, ref exprs) | Self::Sequence(ref exprs) => {
                ([None; 3], exprs, &[], &[])
            }
            Self::Letrec(ref bindings, body, _) => ([Some(body), None, None], &[], &[], bindings),
        };
        (bindings.iter().map(|binding| binding.value))
            .chain(single.into_iter().flatten())
            .chain(exprs.iter().copied())
            .chain(clauses.iter().map(|clause| clause.body))
    }
}

/// The variable of each reference and assignment in `roots`.
pub fn mentioned_variables(
    exprs: &PrimaryMap<ExprId, Expr>,
    roots: impl IntoIterator<Item = ExprId>,
) -> Vec<VariableId> {
    let (mut pending, mut variables) = (Vec::from_iter(roots), Vec::new());
    while let Some(expr) = pending.pop() {
        if let ExprKind::Reference(variable) | ExprKind::Assign(variable, _) = exprs[expr].kind {
            variables.push(variable);
        }
        pending.extend(exprs[expr].kind.parts());
    }
    variables
}

/// What a [`ExprKind::Letrec`] does if a continuation makes one of its inits return again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reentry {
    /// As in `letrec*`, that variable and those after it are assigned again.
    AssignsRest,
    /// As in `letrec`, the earlier variables too go back to the values of their inits.
    AssignsAll,
}

/// One step of a `letrec*`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Binding {
    /// The variable to define, or `None` if the value is evaluated only for its effect.
    pub variable: Option<VariableId>,
    pub value: ExprId,
}

/// A `lambda` or `case-lambda`. Its span is that of its `lambda`, `define` or named `let`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lambda {
    /// The name of the variable that the procedure is bound to, unless a built-in macro made that name up.
    pub name: Option<Symbol>,
    pub clauses: Vec<Clause>,
    pub linkage: Linkage,
    #[serde(with = "crate::wire::Role")]
    pub role: Role,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clause {
    pub parameters: Vec<VariableId>,
    pub rest: Option<VariableId>,
    pub body: ExprId,
}

/// How calls of a built-in procedure by its name are compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
