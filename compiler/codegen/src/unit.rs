//! The pieces that the object file is made of, and references among them.

use schemec_ir::primitives::RuntimeFunction;
use schemec_ir::{FunctionId, Primitive, ProcedureId, Program};
use schemec_syntax::source::Sources;
use schemec_syntax::symbol::Symbol;

/// One function of machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Function(FunctionId),
    /// What the closures of a procedure point to, unless its function can serve as it is.
    Entry(ProcedureId),
    Stub(Stub),
}

/// Code that many places share. A *preserving* stub changes no register, and leaves any result in
/// `State::result`, so that a call that is seldom made costs the usual path nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stub {
    /// The C program's `main`.
    Start,
    /// `(bytes)`, preserving: collects after a heap check has failed.
    Collect,
    /// `(slot)`, preserving: adds the slot to the remembered set.
    Remember,
    /// `()`, preserving: has the runtime make room in the remembered set.
    RememberedSetFull,
    /// `(double) -> flonum`, preserving: boxes a double that cannot be tagged, and may collect.
    BoxFlonum,
    /// `(a, b) -> result`, preserving: does a generic operation on fixnums and flonums, and leaves
    /// the rest to [`Stub::SlowPath`]. It may collect, unless the operation is a test.
    Generic(Primitive, Option<Symbol>),
    /// `(operand ...) -> result`, preserving: calls a primitive's slow path in the runtime, after
    /// checking the operands' types if it has a phrase to fail with. It is a stub of its own
    /// because it has every register to save.
    SlowPath(Primitive, Option<Symbol>),
    /// Calls a function of the runtime that allocates or walks the stack.
    Runtime(&'static RuntimeFunction),
    /// `(length, fill) -> vector`: makes a vector whose length is not a small constant.
    MakeVector,
    /// `(count, the argument registers) -> list`: gathers the arguments after the required ones.
    RestList { required: usize },
    /// `(operand ...) -> !`: raises the error for a check that expected `phrase`.
    Fail { phrase: Symbol, operands: usize },
    /// `(closure, count word) -> !`: raises the error for a wrong number of arguments.
    WrongCount,
    /// `(pass) -> !`: reports that a check which the pass removed would have failed.
    CompilerWasWrong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Section {
    /// The words that may come to point into the heap.
    Roots,
    /// The other static objects, and the image.
    Objects,
    Tables,
    Counters,
}

/// Something whose address only the linker knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    Code(Unit),
    Section(Section),
    /// The runtime's [`schemec_abi::call::State`].
    State,
    /// A function of the runtime that is not a primitive.
    Runtime(&'static str),
    Primitive(&'static RuntimeFunction),
}

/// A word that is known before the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Bits(u64),
    Address(Anchor, i64),
}

impl From<Stub> for Anchor {
    fn from(stub: Stub) -> Self {
        Self::Code(Unit::Stub(stub))
    }
}

impl Section {
    pub fn name(self) -> &'static str {
        match self {
            Self::Roots => "roots",
            Self::Objects => "objects",
            Self::Tables => "tables",
            Self::Counters => "counters",
        }
    }

    pub fn at(self, offset: usize) -> Word {
        Word::Address(Anchor::Section(self), offset as i64)
    }
}

impl Anchor {
    pub fn is_data(self) -> bool {
        matches!(self, Self::Section(_) | Self::State)
    }

    pub fn name(self, program: &Program, sources: &Sources) -> String {
        match self {
            Self::Code(unit) => unit.name(program, sources),
            Self::Section(section) => section.name().into(),
            Self::State => schemec_abi::call::STATE.into(),
            Self::Runtime(name) => name.into(),
            Self::Primitive(function) => function.symbol(),
        }
    }
}

/// The name of a unit is cut short at this many characters.
const MOST_NAME_CHARS: usize = 200;

impl Unit {
    pub fn procedure(self, program: &Program) -> Option<ProcedureId> {
        match self {
            Self::Function(function) => program.functions[function].procedure,
            Self::Entry(procedure) => Some(procedure),
            Self::Stub(_) => None,
        }
    }

    /// The name that debuggers and profilers show. Only `main` is global, so names need not be
    /// distinct.
    pub fn name(self, program: &Program, sources: &Sources) -> String {
        let name = match (self, self.procedure(program).map(|id| &program.procedures[id])) {
            (Self::Stub(stub), _) => stub.name(),
            (_, None) => "top-level".into(),
            (_, Some(procedure)) => {
                let origin = &program.sites.origins[procedure.origin];
                let name = procedure.name.map_or_else(
                    || format!("lambda:{}", sources.position(origin.span).line),
                    |name| name.to_string(),
                );
                match origin.procedure {
                    Some(outer) if procedure.name.is_none() => format!("{name} in {outer}"),
                    _ => name,
                }
            }
        };
        // To a linker, `@` starts a version, and a leading `.` or `$` marks a name of its own.
        let is_plain = |(index, c): (usize, char)| {
            !c.is_control() && !c.is_whitespace() && c != '@' && (index > 0 || !".$".contains(c))
        };
        let chars = name.chars().take(MOST_NAME_CHARS).enumerate();
        let name: String = chars.map(|c| if is_plain(c) { c.1 } else { '_' }).collect();
        if name.is_empty() { "_".into() } else { name }
    }
}

impl Stub {
    pub fn name(self) -> String {
        let job = match self {
            Self::Start => return "main".into(),
            Self::Collect => "collect".into(),
            Self::Remember => "remember".into(),
            Self::RememberedSetFull => "remembered-set-full".into(),
            Self::BoxFlonum => "box-flonum".into(),
            Self::Generic(op, _) => format!("generic:{}", op.signature().name),
            Self::SlowPath(op, _) => format!("slow:{}", op.signature().name),
            Self::Runtime(function) => function.0.name.into(),
            Self::MakeVector => "make-vector".into(),
            Self::RestList { required } => format!("rest-list:{required}"),
            Self::Fail { phrase, .. } => format!("expected:{phrase}"),
            Self::WrongCount => "wrong-count".into(),
            Self::CompilerWasWrong => "compiler-was-wrong".into(),
        };
        format!("%{job}")
    }
}
