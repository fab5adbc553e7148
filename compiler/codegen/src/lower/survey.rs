//! What the layout of a function's code and the placing of its variables go by.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_entity::EntitySet;
use rustc_hash::{FxHashMap, FxHashSet};
use schemec_ir::cfg::Cfg;
use schemec_ir::frequency::Frequencies;
use schemec_ir::liveness::Liveness;
use schemec_ir::primitives::Traits;
use schemec_ir::{Block, Exit, Function, Instr, Label, Test, Types, Var};

use super::primitive::Lowering;
use crate::emit::Relation;
use crate::residents::Residents;

/// What lowering needs to know of a function as a whole.
pub struct FunctionSurvey {
    pub cfg: Cfg,
    /// The liveness of the variables that are not residents.
    pub liveness: Liveness,
    /// The variables that anything uses.
    pub used: EntitySet<Var>,
    pub frequencies: Frequencies,
    /// The blocks from which every hot path makes a call.
    pub call_ahead: EntitySet<Label>,
    /// The survey of each loop, by its header.
    pub loops: FxHashMap<Label, LoopSurvey>,
    /// Whether a block that is not cold builds a complex number or takes one apart.
    pub handles_complex: bool,
}

/// What the hot blocks of a loop do.
#[derive(Default)]
pub struct LoopSurvey {
    pub calls: bool,
    pub uses: FxHashSet<Var>,
}

/// Whether `instr` makes a call, which takes every variable out of its register.
pub fn is_call(instr: &Instr) -> bool {
    match instr {
        Instr::Let { op, args, .. } => match Lowering::of(*op) {
            Lowering::Build(layout) => layout.words(args).is_none(),
            lowering => matches!(lowering, Lowering::Runtime(_)),
        },
        Instr::Check(check) => is_runtime_test(&check.test),
        Instr::Closures(_) | Instr::Tally { .. } => false,
    }
}

fn is_runtime_test(test: &Test) -> bool {
    matches!(Lowering::of(test.op), Lowering::Runtime(_))
}

fn is_about_complex(instr: &Instr) -> bool {
    matches!(instr, Instr::Let { op, .. } if op.has(Traits::COMPLEX))
}

fn has_call(block: &Block) -> bool {
    block.body.iter().any(is_call)
        || match &block.exit {
            Exit::Call(call) => call.returns_to.is_some(),
            Exit::Branch { test, .. } => is_runtime_test(test),
            _ => false,
        }
}

impl FunctionSurvey {
    pub fn new(
        function: &Function,
        cfg: Cfg,
        frequencies: Frequencies,
        residents: &Residents,
    ) -> Self {
        let liveness = Liveness::among(function, &cfg, |var| residents.get(var).is_none());
        let (call_ahead, loops, handles_complex) = Default::default();
        let mut used = EntitySet::with_capacity(function.vars.len());
        for &label in &cfg.order {
            function.blocks[label].for_each_operand(|atom| used.extend(atom.var()));
        }
        let mut survey =
            Self { cfg, liveness, used, frequencies, call_ahead, loops, handles_complex };
        survey.find_calls_ahead(function);
        survey.find_loops(function);
        let hot = survey.cfg.order.iter().filter(|&&label| !survey.frequencies[label].is_cold());
        survey.handles_complex =
            hot.flat_map(|&label| &function.blocks[label].body).any(is_about_complex);
        survey
    }

    fn find_calls_ahead(&mut self, function: &Function) {
        for &label in self.cfg.order.iter().rev() {
            let block = &function.blocks[label];
            let mut next = block.exit.successors();
            next.retain(|&mut to| {
                self.frequencies[label].is_cold() || !self.frequencies[to].is_cold()
            });
            let all_call = !next.is_empty() && next.iter().all(|&to| self.call_ahead.contains(to));
            if all_call || has_call(block) {
                self.call_ahead.insert(label);
            }
        }
    }

    fn find_loops(&mut self, function: &Function) {
        for &header in self.cfg.order.iter().filter(|&&label| self.cfg.is_loop_header(label)) {
            let mut found = LoopSurvey::default();
            for label in self.cfg.loop_body(header) {
                if self.frequencies[header].is_cold() || !self.frequencies[label].is_cold() {
                    found.calls |= has_call(&function.blocks[label]);
                    function.blocks[label].for_each_operand(|atom| {
                        let is_outer = |&var: &Var| self.liveness.is_live_in(header, var);
                        found.uses.extend(atom.var().filter(is_outer));
                    });
                }
            }
            self.loops.insert(header, found);
        }
    }

    /// Whether `test` probably holds, so that `yes` should be reached without a jump.
    pub fn is_likely(&self, test: &Test, yes: Label, no: Label) -> bool {
        // Most of a list is not its end, and most steps of a search do not find.
        let is_special_case = match Lowering::of(test.op) {
            Lowering::HasType(types) => (Types::NULL | Types::EOF).contains(types),
            Lowering::CompareWords(cc) => cc == IntCC::Equal,
            Lowering::Generic(operation) => operation == Relation::Equal.into(),
            lowering => matches!(lowering, Lowering::Equivalent),
        };
        (self.frequencies[yes], !is_special_case) > (self.frequencies[no], is_special_case)
    }
}
