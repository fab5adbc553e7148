//! The operations that optimizing removes, and where code pays for them. The report's static counts
//! and the counters of a counting build both come from here.

use smallvec::SmallVec;

use crate::primitives::Effects;
use crate::program::*;
use crate::site::{OriginId, SiteId};
use crate::types::Types;

/// A kind of work that the report counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operation {
    Call,
    /// Passing a closure to its own code.
    ClosureLoad,
    /// Fetching the code pointer from a closure.
    CodeRef,
    ProcedureCheck,
    /// Passing the number of arguments.
    ArgcLoad,
    ArityCheck,
    /// Making a closure.
    Closure,
    TypeCheck,
    OverflowCheck,
    BoundsCheck,
    /// Making an object other than a closure or a number.
    Allocation,
}

/// An operation, and the place in the source that it is done for.
pub type Cost = (Operation, OriginId);
pub type Costs = SmallVec<[Cost; 4]>;

impl CheckKind {
    pub fn operation(self) -> Option<Operation> {
        match self {
            Self::Type => Some(Operation::TypeCheck),
            Self::Bounds => Some(Operation::BoundsCheck),
            Self::Overflow => Some(Operation::OverflowCheck),
            Self::Procedure => Some(Operation::ProcedureCheck),
            Self::Domain | Self::Audit => None,
        }
    }
}

impl Program {
    /// The costs that are paid each time control reaches `instr`.
    pub fn instr_costs(&self, function: &Function, instr: &Instr) -> Costs {
        match instr {
            Instr::Check(check) => self.costs_at(check.site, check.kind.operation()),
            Instr::Tally { .. } => Costs::new(),
            Instr::Closures(group) => {
                let origins = group.iter().map(|closure| self.procedures[closure.procedure].origin);
                origins.map(|origin| (Operation::Closure, origin)).collect()
            }
            Instr::Let { op, args, site, .. } => {
                let may_overflow = op.overflow_test().is_some()
                    && args.iter().all(|&arg| self.types(function, arg).contains(Types::FIXNUM));
                let allocates = op.effects().contains(Effects::ALLOCATES | Effects::FRESH);
                let operations = [
                    may_overflow.then_some(Operation::OverflowCheck),
                    allocates.then_some(Operation::Allocation),
                ];
                self.costs_at(*site, operations.into_iter().flatten())
            }
        }
    }

    /// The costs that are paid each time control reaches `exit`.
    pub fn exit_costs(&self, exit: &Exit) -> Costs {
        match exit {
            Exit::Branch { guard: Some(kind), site, .. } => self.costs_at(*site, kind.operation()),
            Exit::Call(call) => {
                use Operation::{ArgcLoad, Call, ClosureLoad, CodeRef};
                let operations: &[_] = match call.callee {
                    Callee::Direct(callee) if self.functions[callee].takes_closure => {
                        &[Call, ClosureLoad]
                    }
                    Callee::Direct(_) => &[Call],
                    Callee::Indirect { passes_count: false } => &[Call, ClosureLoad, CodeRef],
                    _ => &[Call, ClosureLoad, CodeRef, ArgcLoad],
                };
                self.costs_at(call.site, operations.iter().copied())
            }
            _ => Costs::new(),
        }
    }

    /// The cost that is paid each time `procedure` is entered through its closure.
    pub fn entry_cost(&self, procedure: ProcedureId) -> Option<Cost> {
        let procedure = &self.procedures[procedure];
        (procedure.entry == Entry::Checked).then_some((Operation::ArityCheck, procedure.origin))
    }

    fn costs_at(&self, site: SiteId, operations: impl IntoIterator<Item = Operation>) -> Costs {
        operations.into_iter().map(|operation| (operation, self.sites.origin_id(site))).collect()
    }
}
