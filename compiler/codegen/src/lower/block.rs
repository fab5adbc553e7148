//! The blocks of a function, in reverse postorder, and the lifetimes of variables within each.

use cranelift_codegen::ir::{Type, Value};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::counting::Counter;
use schemec_ir::frequency::{Frequencies, Frequency};
use schemec_ir::{Atom, Block, Exit, Function, Instr, Label, SiteId, Var};
use schemec_syntax::symbol::Symbol;
use smallvec::SmallVec;

use super::survey::FunctionSurvey;
use super::test::can_defer;
use super::{add_to_counter, count};
use crate::emit::{ClaimedSpace, Edge, Emitter, Inlining, Landing, Operand, Values, machine_type};
use crate::residents::Residents;

pub type Operands = SmallVec<[Operand; 3]>;

/// Lowers the body of one function.
pub struct Lowerer<'a, 'out> {
    pub out: &'a mut Emitter<'out>,
    pub function: &'a Function,
    pub survey: &'a FunctionSurvey,
    /// The edges so far to each block that is yet to be lowered.
    pub waiting: FxHashMap<Label, Vec<Edge>>,
    /// The loop headers that have been lowered.
    pub headers: FxHashMap<Label, Landing>,
    /// The block that is being lowered.
    label: Label,
    /// Counts the instructions and exits that have been lowered.
    position: u32,
    /// For each variable of the current block, the last position that needs it.
    needed_until: SecondaryMap<Var, u32>,
    /// What is left of the memory that was claimed for a run of allocations.
    pub space: Option<ClaimedSpace>,
    pub inlining: Inlining,
    /// The phrase and site of the checks that the next generic operation is to make.
    pub deferred: Option<(Symbol, SiteId)>,
}

pub fn lower_body(out: &mut Emitter, function: &Function, params: &[Value]) {
    let cfg = Cfg::new(function);
    let frequencies = Frequencies::new(function, &cfg);
    out.admit(Residents::choose(function, &cfg, &frequencies));
    let survey = FunctionSurvey::new(function, cfg, frequencies, out.residents());
    let mut lowerer = Lowerer {
        out,
        function,
        survey: &survey,
        waiting: FxHashMap::default(),
        headers: FxHashMap::default(),
        label: function.entry,
        position: 0,
        needed_until: SecondaryMap::with_capacity(function.vars.len()),
        space: None,
        inlining: Inlining::Likely,
        deferred: None,
    };
    lowerer.continue_at(function.entry, params);
    survey.cfg.order.iter().for_each(|&label| lowerer.block(label));
}

impl Lowerer<'_, '_> {
    fn block(&mut self, label: Label) {
        let (function, program) = (self.function, self.out.plan.program);
        let block = &function.blocks[label];
        self.inlining = match self.survey.frequencies[label] {
            _ if self.out.plan.options.quick => Inlining::Nothing,
            Frequency::COLD => Inlining::Nothing,
            Frequency::ONCE => Inlining::Likeliest,
            _ => Inlining::Likely,
        };
        self.label = label;
        self.note_last_uses(block);
        self.enter(label);
        for (index, instr) in block.body.iter().enumerate() {
            self.position += 1;
            count(self.out, || program.instr_costs(function, instr));
            match instr {
                // In a counting build, a check that fails must keep the next from being counted.
                Instr::Check(check)
                    if !self.out.plan.options.counting
                        && can_defer(check, &block.body[index + 1..], &block.exit) =>
                {
                    self.out.set_site(check.site);
                    self.deferred = Some((check.phrase, check.site));
                }
                Instr::Check(check) => self.check(check),
                &Instr::Tally { call, step } => {
                    add_to_counter(self.out, Counter::Reached(call), step.into());
                }
                Instr::Closures(group) => self.closures(group, &block.body[index..]),
                &Instr::Let { result, op, ref args, site } => {
                    self.out.set_site(site);
                    let value = self.build(op, args, &block.body[index..]);
                    let value = value.unwrap_or_else(|| self.primitive(op, args, site));
                    let types = op.signature().result.expect("tests are not bound");
                    self.bind(result, Operand { types: value.types & types, ..value });
                }
            }
        }
        self.position += 1;
        count(self.out, || program.exit_costs(&block.exit));
        self.exit(&block.exit);
    }

    fn note_last_uses(&mut self, block: &Block) {
        let mut position = self.position;
        let mut note = |atom: Atom, position| {
            if let Some(var) = atom.var() {
                self.needed_until[var] = position;
            }
        };
        for instr in &block.body {
            position += 1;
            instr.for_each_operand(|atom| note(atom, position));
        }
        block.exit.for_each_operand(|atom| note(atom, position + 1));
        let mut successors = block.exit.successors();
        successors.sort_unstable();
        successors.dedup();
        for &var in successors.iter().flat_map(|&to| self.survey.liveness.live_in(to)) {
            note(var.into(), position + 2);
        }
    }

    pub fn type_of(&self, var: Var) -> Type {
        machine_type(self.function.vars[var].representation)
    }

    fn is_needed_later(&self, var: Var) -> bool {
        self.needed_until[var] > self.position || self.out.residents().is_live_out(self.label, var)
    }

    pub fn bind(&mut self, var: Var, operand: Operand) {
        if self.is_needed_later(var) {
            let types = operand.types & self.function.vars[var].types;
            self.out.bind(var, Operand { types, ..operand }, self.type_of(var));
        }
    }

    pub fn operand(&mut self, atom: Atom) -> Operand {
        match atom {
            Atom::Var(var) => Operand { hint: self.function.vars[var].hint, ..self.out.fetch(var) },
            Atom::Const(constant) => self.out.constant(constant),
        }
    }

    /// Fetches the operands of the current instruction, and lets go of those that nothing else
    /// needs, so that no frame keeps them alive.
    pub fn consume(&mut self, atoms: &[Atom]) -> Operands {
        let operands = atoms.iter().map(|&atom| self.operand(atom)).collect();
        self.retire(atoms);
        operands
    }

    pub fn retire(&mut self, atoms: &[Atom]) {
        for var in atoms.iter().filter_map(|atom| atom.var()) {
            if !self.is_needed_later(var) {
                self.out.forget(var);
            }
        }
    }

    pub fn values(
        &mut self,
        operands: &[Operand],
        types: impl IntoIterator<Item = Type>,
    ) -> Values {
        operands.iter().zip(types).map(|(&operand, ty)| self.out.value_as(operand, ty)).collect()
    }

    fn exit(&mut self, exit: &Exit) {
        match exit {
            Exit::Jump(target, args) => self.jump(*target, args),
            Exit::Branch { test, yes, no, site, .. } => {
                self.out.set_site(*site);
                self.branch(test, *yes, *no);
            }
            Exit::Switch { value, cases, default } => self.switch(*value, cases, *default),
            Exit::Call(call) => self.call(call),
            Exit::Return(results) => {
                let operands = self.consume(results);
                let values = self.values(&operands, super::result_types(self.function));
                self.out.return_values(&values);
            }
            Exit::Throw { continuation, value } => self.throw(*continuation, *value),
            Exit::Fail { phrase, args, site } => {
                let operands = self.consume(args);
                self.fail(*phrase, &operands, *site);
            }
            Exit::Unreachable => self.out.trap(),
        }
    }
}
