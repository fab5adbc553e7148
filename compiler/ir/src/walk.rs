//! Small constructors, and uniform access to the operands, results and successors of code.

use cranelift_entity::PrimaryMap;
use smallvec::{SmallVec, smallvec};

use crate::cfg::Cfg;
use crate::functions::Numbering;
use crate::primitives::Primitive;
use crate::program::*;
use crate::site::{Origin, SiteId};
use crate::types::{Hint, Types};

impl Atom {
    pub const FALSE: Self = Self::Const(Const::Boolean(false));
    pub const UNSPECIFIED: Self = Self::Const(Const::Unspecified);

    pub fn fixnum(n: i64) -> Self {
        Self::Const(Const::Fixnum(n))
    }

    pub fn var(self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(var),
            Self::Const(_) => None,
        }
    }

    pub fn constant(self) -> Option<Const> {
        match self {
            Self::Var(_) => None,
            Self::Const(constant) => Some(constant),
        }
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Self {
        Self::Var(var)
    }
}

impl From<Const> for Atom {
    fn from(constant: Const) -> Self {
        Self::Const(constant)
    }
}

impl VarInfo {
    pub fn temporary(types: Types) -> Self {
        Self { source: None, types, hint: Hint::of(types), representation: Representation::Tagged }
    }
}

impl Test {
    pub fn new(op: Primitive, args: &[Atom]) -> Self {
        Self { op, args: Atoms::from_slice(args) }
    }

    pub fn is(types: Types, value: Atom) -> Self {
        Self::new(Primitive::Is(types), &[value])
    }
}

impl Instr {
    pub fn is_audit(&self) -> bool {
        matches!(self, Self::Check(Check { kind: CheckKind::Audit, .. }))
    }

    /// Whether the instruction only watches the program, for a checking or a counting build. Passes look
    /// past probes where they can, so that those builds show nearly the code of an ordinary one. An audit
    /// still keeps its operands alive.
    pub fn is_probe(&self) -> bool {
        self.is_audit() || self.is_tally()
    }

    pub fn is_tally(&self) -> bool {
        matches!(self, Self::Tally { .. })
    }

    /// The tally that takes this one back, if this is a tally.
    pub fn countertally(&self) -> Option<Self> {
        match *self {
            Self::Tally { call, step } => Some(Self::Tally { call, step: -step }),
            _ => None,
        }
    }

    pub fn results(&self) -> SmallVec<[Var; 2]> {
        match self {
            Self::Let { result, .. } => smallvec![*result],
            Self::Closures(group) => group.iter().map(|closure| closure.result).collect(),
            Self::Check(_) | Self::Tally { .. } => SmallVec::new(),
        }
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(Atom)) {
        match self {
            Self::Let { args, .. } | Self::Check(Check { test: Test { args, .. }, .. }) => {
                args.iter().for_each(|&arg| visit(arg));
            }
            Self::Closures(group) => {
                group.iter().flat_map(|closure| &closure.captures).for_each(|&arg| visit(arg));
            }
            Self::Tally { .. } => {}
        }
    }

    pub fn for_each_operand_mut(&mut self, visit: impl FnMut(&mut Atom)) {
        match self {
            Self::Let { args, .. } | Self::Check(Check { test: Test { args, .. }, .. }) => {
                args.iter_mut().for_each(visit);
            }
            Self::Closures(group) => {
                group.iter_mut().flat_map(|closure| &mut closure.captures).for_each(visit);
            }
            Self::Tally { .. } => {}
        }
    }

    pub fn for_each_result_mut(&mut self, mut visit: impl FnMut(&mut Var)) {
        match self {
            Self::Let { result, .. } => visit(result),
            Self::Closures(group) => {
                group.iter_mut().for_each(|closure| visit(&mut closure.result))
            }
            Self::Check(_) | Self::Tally { .. } => {}
        }
    }

    pub fn site_mut(&mut self) -> Option<&mut SiteId> {
        match self {
            Self::Let { site, .. } | Self::Check(Check { site, .. }) => Some(site),
            Self::Closures(_) | Self::Tally { .. } => None,
        }
    }
}

impl Exit {
    pub fn jump(target: Label, args: &[Atom]) -> Self {
        Self::Jump(target, Atoms::from_slice(args))
    }

    pub fn for_each_operand(&self, visit: impl FnMut(Atom)) {
        match self {
            Self::Jump(_, args)
            | Self::Branch { test: Test { args, .. }, .. }
            | Self::Call(Call { args, .. })
            | Self::Return(args)
            | Self::Fail { args, .. } => args.iter().copied().for_each(visit),
            Self::Switch { value, .. } => [*value].into_iter().for_each(visit),
            Self::Throw { continuation, value } => {
                [*continuation, *value].into_iter().for_each(visit)
            }
            Self::Unreachable => {}
        }
    }

    pub fn for_each_operand_mut(&mut self, visit: impl FnMut(&mut Atom)) {
        match self {
            Self::Jump(_, args)
            | Self::Branch { test: Test { args, .. }, .. }
            | Self::Call(Call { args, .. })
            | Self::Return(args)
            | Self::Fail { args, .. } => args.iter_mut().for_each(visit),
            Self::Switch { value, .. } => [value].into_iter().for_each(visit),
            Self::Throw { continuation, value } => {
                [continuation, value].into_iter().for_each(visit)
            }
            Self::Unreachable => {}
        }
    }

    /// The targets of the exit, once for each edge, so a label may repeat.
    #[inline]
    pub fn successors(&self) -> SmallVec<[Label; 2]> {
        match self {
            Self::Jump(target, _) => SmallVec::from_buf_and_len([*target; 2], 1),
            Self::Branch { yes, no, .. } => SmallVec::from_buf([*yes, *no]),
            Self::Switch { cases, default, .. } => {
                cases.iter().map(|&(_, target)| target).chain([*default]).collect()
            }
            Self::Call(Call { returns_to: Some(next), .. }) => {
                SmallVec::from_buf_and_len([*next; 2], 1)
            }
            Self::Call(_)
            | Self::Return(_)
            | Self::Throw { .. }
            | Self::Fail { .. }
            | Self::Unreachable => SmallVec::new(),
        }
    }

    /// Makes the exit's edges to `old` lead to `new`.
    pub fn redirect(&mut self, old: Label, new: Label) {
        self.for_each_successor_mut(|next| *next = if *next == old { new } else { *next });
    }

    pub fn for_each_successor_mut(&mut self, mut visit: impl FnMut(&mut Label)) {
        match self {
            Self::Jump(target, _) => visit(target),
            Self::Branch { yes, no, .. } => [yes, no].into_iter().for_each(visit),
            Self::Switch { cases, default, .. } => {
                cases.iter_mut().map(|(_, target)| target).chain([default]).for_each(visit);
            }
            Self::Call(call) => call.returns_to.iter_mut().for_each(visit),
            Self::Return(_) | Self::Throw { .. } | Self::Fail { .. } | Self::Unreachable => {}
        }
    }

    pub fn site_mut(&mut self) -> Option<&mut SiteId> {
        match self {
            Self::Branch { site, .. } | Self::Call(Call { site, .. }) | Self::Fail { site, .. } => {
                Some(site)
            }
            _ => None,
        }
    }

    pub fn call(&self) -> Option<&Call> {
        match self {
            Self::Call(call) => Some(call),
            _ => None,
        }
    }

    pub fn call_mut(&mut self) -> Option<&mut Call> {
        match self {
            Self::Call(call) => Some(call),
            _ => None,
        }
    }
}

impl Block {
    pub fn new(params: Vec<Var>, exit: Exit) -> Self {
        Self { params, body: Vec::new(), exit, cold: false }
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(Atom)) {
        self.body.iter().for_each(|instr| instr.for_each_operand(&mut visit));
        self.exit.for_each_operand(visit);
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        self.body.iter_mut().for_each(|instr| instr.for_each_operand_mut(&mut visit));
        self.exit.for_each_operand_mut(visit);
    }

    /// The primitives that the block's instructions and exit apply.
    pub fn primitives(&self) -> impl Iterator<Item = Primitive> {
        self.applications().map(|(op, _)| op)
    }

    /// Each primitive that the block's instructions and exit apply, with the operands.
    pub fn applications(&self) -> impl Iterator<Item = (Primitive, &[Atom])> {
        let in_body = self.body.iter().filter_map(|instr| match instr {
            Instr::Let { op, args, .. } | Instr::Check(Check { test: Test { op, args }, .. }) => {
                Some((*op, &args[..]))
            }
            Instr::Closures(_) | Instr::Tally { .. } => None,
        });
        in_body.chain(match &self.exit {
            Exit::Branch { test, .. } => Some((test.op, &test.args[..])),
            _ => None,
        })
    }

    /// The variables that the block binds: its parameters, and the results of its body.
    pub fn bound(&self) -> impl Iterator<Item = Var> {
        self.params.iter().copied().chain(self.body.iter().flat_map(Instr::results))
    }
}

impl Function {
    /// A function with no parameters whose entry is unreachable.
    pub fn new(procedure: Option<ProcedureId>) -> Self {
        let mut blocks = PrimaryMap::new();
        let entry = blocks.push(Block::new(Vec::new(), Exit::Unreachable));
        let results = smallvec![Representation::Tagged];
        let (vars, numbering) = (PrimaryMap::new(), Numbering::fresh());
        Self { procedure, takes_closure: false, entry, blocks, vars, results, numbering }
    }

    pub fn params(&self) -> &[Var] {
        &self.blocks[self.entry].params
    }

    pub fn temporary(&mut self, types: Types) -> Var {
        self.vars.push(VarInfo::temporary(types))
    }

    /// A new variable of which the same is known as of `var`.
    pub fn copy_var(&mut self, var: Var) -> Var {
        self.vars.push(self.vars[var])
    }

    /// The blocks that control can reach, each before those that it dominates.
    pub fn live_blocks(&self) -> impl Iterator<Item = (Label, &Block)> {
        Cfg::reverse_postorder(self).into_iter().map(|label| (label, &self.blocks[label]))
    }

    pub fn live_instrs(&self) -> impl Iterator<Item = &Instr> {
        self.live_blocks().flat_map(|(_, block)| &block.body)
    }

    /// The closures that the function's live blocks make.
    pub fn closures(&self) -> impl Iterator<Item = &Closure> {
        self.live_instrs().flat_map(|instr| match instr {
            Instr::Closures(group) => &group[..],
            _ => &[],
        })
    }

    pub fn representations(&self, vars: &[Var]) -> Vec<Representation> {
        vars.iter().map(|&var| self.vars[var].representation).collect()
    }

    pub fn calls(&self) -> impl Iterator<Item = (Label, &Call)> {
        self.live_blocks().filter_map(|(label, block)| Some((label, block.exit.call()?)))
    }
}

impl Clause {
    pub fn accepts(&self, count: usize) -> bool {
        count == self.required || (self.rest && count > self.required)
    }
}

impl Procedure {
    pub fn clause_for(&self, count: usize) -> Option<&Clause> {
        self.clauses.iter().find(|clause| clause.accepts(count))
    }
}

impl Program {
    pub fn procedure_origin(&self, procedure: ProcedureId) -> &Origin {
        &self.sites.origins[self.procedures[procedure].origin]
    }

    /// What is proved of `atom` wherever it is used in `function`.
    pub fn types(&self, function: &Function, atom: Atom) -> Types {
        match atom {
            Atom::Var(var) => function.vars[var].types,
            Atom::Const(constant) => Types::of(constant, &self.data),
        }
    }
}

impl Call {
    pub fn direct(&self) -> Option<FunctionId> {
        self.callee.direct()
    }
}

impl Callee {
    pub fn direct(self) -> Option<FunctionId> {
        match self {
            Self::Direct(function) => Some(function),
            _ => None,
        }
    }
}
