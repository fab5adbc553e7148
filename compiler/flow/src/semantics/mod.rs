//! The abstract semantics, which the solver and the explorer both run.
//!
//! An abstract value is an [`Outline`] and a set of objects, each of which stands for everything
//! made at one place. [`AbstractCode`] is the program reduced to what it does with such values: each
//! primitive becomes one of a few actions, and each use of a variable carries a [`Filter`] from the
//! tests that dominate it. `rules` says what the actions compute. A driver only decides where
//! values are kept, and in what order the steps are taken.

mod literals;
mod lower;
mod outline;
mod record_types;
pub mod rules;
mod shape;
mod signs;

use std::ops::Range;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use schemec_ir::{
    Callee, Const, FunctionId, GlobalId, Label, Primitive, ProcedureId, Program, SiteId, Var,
};

pub use literals::Literals;
pub use outline::{Flat, Outline};
pub use shape::{CAR, CDR, Filter, Filters, ObjectShape};

/// A program, reduced to what it does with abstract values.
pub struct AbstractCode<'p> {
    pub program: &'p Program,
    /// The functions that the top level can lead to. All others have empty bodies.
    pub functions: Vec<FunctionId>,
    pub bodies: SecondaryMap<FunctionId, Body>,
    pub constants: PrimaryMap<ConstantId, Const>,
    pub literals: Literals,
    pub filters: Filters,
    /// How many steps assign each global.
    pub assignments: SecondaryMap<GlobalId, u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConstantId(u32);
entity_impl!(ConstantId, "constant");

/// The steps of a function, in which the steps of each block are consecutive.
#[derive(Clone, Default)]
pub struct Body {
    pub steps: Vec<AbstractStep>,
    /// The first step of each block.
    pub starts: SecondaryMap<Label, u32>,
    /// The blocks that have steps.
    pub labels: Vec<Label>,
    operands: Vec<Operand>,
}

/// An instruction or an exit of the IR, as the analyses see it.
#[derive(Clone)]
pub struct AbstractStep {
    pub action: Action,
    pub site: PackedOption<SiteId>,
    operands: Range<u32>,
}

#[derive(Clone, Copy)]
pub struct Operand {
    pub place: Place,
    pub filter: Filter,
}

#[derive(Clone, Copy)]
pub enum Place {
    Var(Var),
    Constant(ConstantId),
}

/// What a step does. The `Var` of an action is the variable that takes its result.
#[derive(Clone, Copy)]
pub enum Action {
    /// A primitive that keeps nothing. Any pairs and vectors in its result are new, and plain data.
    Compute(Var, Primitive),
    /// A primitive that may keep, change or return anything that its operands reach.
    Foreign(Var, Primitive),
    /// Makes an object, whose fields or elements are the operands.
    Build(Var, ObjectShape),
    /// Makes a closure, which captures the operands. They may include later closures, up to the
    /// `last` of its group.
    Close {
        result: Var,
        procedure: ProcedureId,
        last: bool,
    },
    Load(Var, u32),
    /// Puts the second operand in a field of the first.
    Store(Var, u32),
    ReadGlobal(Var, GlobalId),
    WriteGlobal(Var, GlobalId),
    Check(Primitive),

    Jump(Label),
    Branch {
        test: Primitive,
        yes: Label,
        no: Label,
    },
    /// Goes to one of the cases that the exit of this block lists.
    Switch(Label),
    Call {
        block: Label,
        callee: Callee,
        returns_to: Option<Label>,
    },
    Return,
    Throw,
    Fail,
    Stop,
}

impl AbstractCode<'_> {
    /// Returns the number of steps in the program.
    pub fn size(&self) -> usize {
        self.functions.iter().map(|&function| self.bodies[function].steps.len()).sum()
    }
}

impl Body {
    pub fn operands(&self, step: &AbstractStep) -> &[Operand] {
        &self.operands[step.operands.start as usize..step.operands.end as usize]
    }
}

impl Action {
    /// Whether the action is the last of its block that can run.
    pub fn is_exit(self) -> bool {
        use Action::{Branch, Call, Fail, Jump, Return, Stop, Switch, Throw};
        matches!(
            self,
            Jump(_) | Branch { .. } | Switch(_) | Call { .. } | Return | Throw | Fail | Stop
        )
    }

    /// Returns the primitive that the action applies, for those actions that keep one.
    pub fn primitive(self) -> Option<Primitive> {
        match self {
            Self::Compute(_, primitive) | Self::Foreign(_, primitive) => Some(primitive),
            Self::Check(test) | Self::Branch { test, .. } => Some(test),
            _ => None,
        }
    }
}
