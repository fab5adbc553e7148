//! The operations that optimizing removes, and where code pays for them. The report's static counts
//! and the counters of a counting build both come from here.

use smallvec::SmallVec;

use crate::primitives::{Effects, Primitive};
use crate::program::*;
use crate::site::{OriginId, SiteId};
use crate::types::Types;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operation {
    Call,
    ClosureLoad,
    CodeRef,
    ProcedureCheck,
    ArgcLoad,
    ArityCheck,
    Closure,
    TypeCheck,
    OverflowCheck,
    BoundsCheck,
    /// Of an object other than a closure or a number.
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
    /// Paid each time control reaches `instr`.
    pub fn instr_costs(&self, function: &Function, instr: &Instr) -> Costs {
        match instr {
            Instr::Check(check) => self.costs_at(check.site, check.kind.operation()),
            Instr::Closures(group) => {
                let origins = group.iter().map(|closure| self.procedures[closure.procedure].origin);
                origins.map(|origin| (Operation::Closure, origin)).collect()
            }
            Instr::Let { op, args, site, .. } => {
                let may_overflow =
                    matches!(op, Primitive::Add | Primitive::Subtract | Primitive::Multiply)
                        && args
                            .iter()
                            .all(|&arg| self.types(function, arg).contains(Types::FIXNUM));
                let allocates = op.effects().contains(Effects::ALLOCATES | Effects::FRESH);
                let operations = [
                    may_overflow.then_some(Operation::OverflowCheck),
                    allocates.then_some(Operation::Allocation),
                ];
                self.costs_at(*site, operations.into_iter().flatten())
            }
        }
    }

    /// Paid each time control reaches `exit`.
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

    /// Paid each time `procedure` is entered through its closure.
    pub fn entry_cost(&self, procedure: ProcedureId) -> Option<Cost> {
        let procedure = &self.procedures[procedure];
        (procedure.entry == Entry::Checked).then_some((Operation::ArityCheck, procedure.origin))
    }

    /// Every cost in the reachable code, once each, in order.
    pub fn costs(&self) -> Vec<Cost> {
        let reachable = self.reachable();
        let mut costs: Vec<_> =
            reachable.procedures.iter().filter_map(|&id| self.entry_cost(id)).collect();
        for function in reachable.functions.iter().map(|&id| &self.functions[id]) {
            for (_, block) in function.live_blocks() {
                costs.extend(block.body.iter().flat_map(|instr| self.instr_costs(function, instr)));
                costs.extend(self.exit_costs(&block.exit));
            }
        }
        costs.sort_unstable();
        costs.dedup();
        costs
    }

    fn costs_at(&self, site: SiteId, operations: impl IntoIterator<Item = Operation>) -> Costs {
        operations.into_iter().map(|operation| (operation, self.sites.origin_id(site))).collect()
    }
}
