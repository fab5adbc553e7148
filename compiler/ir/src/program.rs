//! CPS A-normal form, held as a graph.
//!
//! A [`Function`] is a set of labelled continuations, here called blocks. Each takes parameters,
//! binds the results of primitives, and ends by passing control on. Continuations are labels, never
//! values. Every variable is bound once, in one function, and that binding dominates its uses: a
//! procedure reads its free variables out of its closure, which is its first parameter.
//!
//! Every check and every part of a call is spelled out, so optimizing means deleting, and what is
//! left is what runs:
//!
//! ```text
//! (lambda (f p) (f (car p)))      b0(self, f, p):
//!                                   check is[pair] p
//!                                   x = car p
//!                                   check is[procedure] f
//!                                   tail indirect+count f, x
//! ```
//!
//! The verifier checks the [invariants](crate::verify::Invariant) of each [`Phase`]. A program also makes
//! these promises, which no verifier can check. Every pass may rely on them, and must keep them true:
//!
//! - A variable only ever holds values of its [types](VarInfo::types), and a raw one only values that
//!   its representation can hold.
//! - The operands of a primitive are what its row asks for, and the operator of an indirect call is a
//!   procedure: a check came first, or was proved needless.
//! - An [`Entry`] is as cheap as it is only because of the calls that can reach it, so no pass makes a
//!   call indirect, or lets a closure get to a call that it could not get to before.
//! - Control never gets to an [`Exit::Unreachable`].
//! - Effects and failing checks happen in the order in which conversion put them, each at its own site,
//!   and a tail call never deepens the stack. Output, errors and backtraces are then the same at every
//!   level.
//! - Nothing large is kept alive for longer than it was, and allocation without end stays so.
//! - [Probes](Instr::is_probe) prove nothing, add nothing to the size of code, and run exactly when the
//!   code around them does.

use cranelift_entity::{PrimaryMap, entity_impl};
use schemec_abi::image::{Exposure, Role};
use schemec_syntax::core::{Variable, VariableId};
use schemec_syntax::datum::{Data, DatumId};
use schemec_syntax::symbol::Symbol;
use smallvec::SmallVec;

use crate::functions::{Functions, Numbering};
use crate::phase::Phase;
use crate::primitives::Primitive;
pub use crate::representation::Representation;
use crate::site::{OriginId, SiteId, Sites};
use crate::types::{Hint, Types};

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident $prefix:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);
        entity_impl!($name, $prefix);
    )*};
}

handles! {
    ProcedureId "p";
    FunctionId "f";
    GlobalId "g";
    RecordTypeId "r";
    /// The name of a block, which is local to its function.
    Label "b";
    /// A variable, which is local to its function.
    Var "v";
}

#[derive(Clone, Debug)]
pub struct Program {
    pub phase: Phase,
    /// All functions. Passes leave dead ones behind; [`Program::reachable`] lists the rest.
    pub functions: Functions,
    pub procedures: PrimaryMap<ProcedureId, Procedure>,
    pub globals: PrimaryMap<GlobalId, Global>,
    pub record_types: PrimaryMap<RecordTypeId, RecordType>,
    /// The top level. It takes nothing and never returns.
    pub main: FunctionId,
    /// The procedure that raises errors. It is called generically, with the phrase and the first two
    /// operands (or `#f`) of each check that fails and each [`Exit::Fail`], and with `arity`, the closure
    /// and the count when an arity check fails. It captures nothing and never returns.
    pub check_failed: ProcedureId,
    pub sites: Sites,
    pub data: Data,
    pub source_variables: PrimaryMap<VariableId, Variable>,
}

/// What a `lambda` or `case-lambda` makes closures of.
#[derive(Clone, Debug)]
pub struct Procedure {
    pub name: Option<Symbol>,
    /// The `lambda` in the source, which the copies of a procedure share.
    pub origin: OriginId,
    /// The clauses, of which a call runs the first that accepts its number of arguments.
    pub clauses: Vec<Clause>,
    /// A mask whose bit n is set if the procedure accepts n arguments. Unlike the clauses, this outlasts
    /// the entry.
    pub counts: u16,
    pub role: Role,
    pub entry: Entry,
}

/// One case of a procedure. Its function takes the closure if it wants it, the required arguments, then
/// the rest as a list.
#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub required: usize,
    pub rest: bool,
    pub function: FunctionId,
}

/// The code that a closure points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// Every call is direct, so the closure has no code pointer, and the clauses may be dead.
    None,
    /// There is one clause, with no rest, and every call passes what it requires.
    Unchecked,
    /// As `Unchecked`, in a checking build: the entry still reads the count, and blames a wrong one on
    /// the compiler.
    Audited,
    /// The entry reads the argument count, to choose a clause or fail.
    Checked,
}

/// A top-level variable. It holds [`Const::Unassigned`] until its definition has run.
#[derive(Clone, Debug)]
pub struct Global {
    pub source: VariableId,
}

/// A record type defined outside any procedure.
#[derive(Clone, Debug)]
pub struct RecordType {
    pub name: Symbol,
    pub fields: usize,
    pub exposure: Exposure,
}

#[derive(Clone, Debug, Hash)]
pub struct Function {
    /// The procedure whose code this is, or is a variant of. `None` for the top level.
    pub procedure: Option<ProcedureId>,
    /// Whether its first parameter is its closure.
    pub takes_closure: bool,
    /// The first block. Its parameters are the function's, and nothing jumps to it.
    pub entry: Label,
    /// All blocks. Passes leave dead ones behind; [`crate::cfg::Cfg`] lists the rest.
    pub blocks: PrimaryMap<Label, Block>,
    pub vars: PrimaryMap<Var, VarInfo>,
    /// The representations of the results, which are one tagged value unless every caller is known. Tail
    /// calls join only functions that agree.
    pub results: SmallVec<[Representation; 2]>,
    /// The identity of the present numbers of labels and variables. Whatever renumbers them replaces it.
    pub numbering: Numbering,
}

#[derive(Clone, Copy, Debug, Hash)]
pub struct VarInfo {
    /// The variable in the source, or `None` for a temporary.
    pub source: Option<VariableId>,
    /// The types that are proved of every value that the variable is bound to.
    pub types: Types,
    pub hint: Hint,
    pub representation: Representation,
}

#[derive(Clone, Debug, Hash)]
pub struct Block {
    pub params: Vec<Var>,
    pub body: Vec<Instr>,
    pub exit: Exit,
    /// Whether a library or a pass has marked the block as seldom run. This is only evidence for its
    /// [frequency](crate::frequency).
    pub cold: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    Const(Const),
}

pub type Atoms = SmallVec<[Atom; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Const {
    Fixnum(i64),
    /// The bits of a double. It takes whichever representation its use needs.
    Flonum(u64),
    Char(char),
    Boolean(bool),
    Null,
    Unspecified,
    Eof,
    /// The content of a variable before its definition. It has no type, and only the `Defined` tests look
    /// for it.
    Unassigned,
    Symbol(Symbol),
    RecordType(RecordTypeId),
    /// The one static closure of a procedure that captures nothing.
    Closure(ProcedureId),
    /// A pair, vector, string, bytevector or large number. A program may mutate any but a number, so the
    /// contents are not constant.
    Literal(DatumId),
}

#[derive(Clone, Debug, Hash)]
pub enum Instr {
    /// Binds the result of a primitive. The operands meet its signature: a check came first, or was
    /// proved needless.
    Let {
        result: Var,
        op: Primitive,
        args: Atoms,
        site: SiteId,
    },
    /// Closures made together, so that they may capture each other.
    Closures(Vec<Closure>),
    Check(Check),
    /// In a counting build, adds `step` to the count of how often a call in the source was reached.
    /// It stays on its path whatever becomes of the call. A pass that has code run twice takes the
    /// first count back, with a negative step.
    Tally {
        call: OriginId,
        step: i8,
    },
}

#[derive(Clone, Debug, Hash)]
pub struct Closure {
    pub result: Var,
    pub procedure: ProcedureId,
    pub captures: Vec<Atom>,
}

/// A primitive that yields a truth value, applied. Tests are only branched on, never bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    pub op: Primitive,
    pub args: Atoms,
}

/// Goes on if the test holds, and otherwise calls [`Program::check_failed`].
#[derive(Clone, Debug, Hash)]
pub struct Check {
    pub test: Test,
    pub kind: CheckKind,
    /// What was expected, as in "a pair".
    pub phrase: Symbol,
    pub site: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CheckKind {
    Type,
    Bounds,
    Overflow,
    /// The type check on the operator of a call.
    Procedure,
    /// Any other check, such as that for a zero divisor.
    Domain,
    /// In a checking build, a check that the pass named by the phrase removed. Nothing may learn from it,
    /// and its failure is the compiler's fault.
    Audit,
}

#[derive(Clone, Debug, Hash)]
pub enum Exit {
    Jump(Label, Atoms),
    /// The targets of a branch or switch have no parameters.
    Branch {
        test: Test,
        yes: Label,
        no: Label,
        /// The kind of check whose work the branch does, if any, so that it is counted as one.
        guard: Option<CheckKind>,
        site: SiteId,
    },
    /// The cases are distinct, and are constants that `eq?` tells apart by their words alone.
    Switch {
        value: Atom,
        cases: Vec<(Const, Label)>,
        default: Label,
    },
    Call(Call),
    Return(Atoms),
    /// Returns `value` from the [`Callee::Capture`] call that made `continuation`.
    Throw {
        continuation: Atom,
        value: Atom,
    },
    /// Acts as a check that always fails. It has at most two operands.
    Fail {
        phrase: Symbol,
        args: Atoms,
        site: SiteId,
    },
    /// Ends a block whose end is proved never to be reached.
    Unreachable,
}

#[derive(Clone, Debug, Hash)]
pub struct Call {
    pub callee: Callee,
    /// The operands. A direct call has one for each parameter of the function. Any other has its
    /// operator, which is known to be a procedure, then the arguments.
    pub args: Atoms,
    /// The continuation, whose parameters take the results. `None` in a tail call.
    pub returns_to: Option<Label>,
    pub site: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Direct(FunctionId),
    /// A call through the code pointer in the closure.
    Indirect {
        passes_count: bool,
    },
    /// An indirect call with the last argument spread. It fails with "a list" if that argument is no
    /// list.
    Apply,
    /// An indirect call with no arguments but the raw continuation of this call, which it adds.
    Capture,
}
