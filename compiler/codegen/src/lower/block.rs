//! The blocks of a function, in reverse postorder, and the edges between them.

use cranelift_codegen::ir::{self, InstBuilder, Type, Value};
use cranelift_entity::SecondaryMap;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_ir::{Atom, Block, Const, Exit, Function, Instr, Label, SiteId, Test, Var};
use schemec_syntax::symbol::Symbol;
use smallvec::SmallVec;

use super::shape::Shape;
use super::test::{can_defer, learn};
use super::{count, machine_type};
use crate::emit::{Edge, Emitter, Fork, Home, Inlining, Join, Landing, Operand, Space, Values};

/// With more variables than this live into a loop, those that it does not use wait in the frame.
const CROWD: usize = 5;

pub type Operands = SmallVec<[Operand; 3]>;

/// Lowers the body of one function.
pub struct Lowerer<'a, 'out> {
    pub out: &'a mut Emitter<'out>,
    pub function: &'a Function,
    shape: &'a Shape,
    /// The edges so far to each block that is yet to be lowered.
    waiting: FxHashMap<Label, Vec<Edge>>,
    /// The loop headers that have been lowered.
    headers: FxHashMap<Label, Landing>,
    /// Counts the instructions and exits that have been lowered.
    position: u32,
    /// For each variable of the current block, the last position that needs it.
    needed_until: SecondaryMap<Var, u32>,
    /// What is left of the memory that was claimed for a run of allocations.
    pub space: Option<Space>,
    pub inlining: Inlining,
    /// The phrase and site of the checks that the next generic operation is to make.
    pub deferred: Option<(Symbol, SiteId)>,
}

pub fn lower_body(out: &mut Emitter, function: &Function, params: &[Value]) {
    let shape = Shape::new(function);
    let waiting = [(function.entry, vec![out.leave(params)])].into_iter().collect();
    let mut lowerer = Lowerer {
        out,
        function,
        shape: &shape,
        waiting,
        headers: FxHashMap::default(),
        position: 0,
        needed_until: SecondaryMap::with_capacity(function.vars.len()),
        space: None,
        inlining: Inlining::Likely,
        deferred: None,
    };
    shape.cfg.order.iter().for_each(|&label| lowerer.block(label));
}

impl Lowerer<'_, '_> {
    fn block(&mut self, label: Label) {
        let (function, program) = (self.function, self.out.plan.program);
        let block = &function.blocks[label];
        let is_rare = block.cold || self.out.plan.options.quick;
        self.inlining = if is_rare { Inlining::Nothing } else { Inlining::Likely };
        self.note_last_uses(block);
        let values = self.enter(label);
        for (&param, value) in block.params.iter().zip(values) {
            self.bind(param, Operand::unknown(value));
        }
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
        for &var in successors.iter().flat_map(|&to| self.shape.liveness.live_in(to)) {
            note(var.into(), position + 2);
        }
    }

    /// Joins the edges to `label`, and returns the values of its parameters.
    fn enter(&mut self, label: Label) -> Values {
        let (shape, function) = (self.shape, self.function);
        let repeated = shape.loops.get(&label);
        let is_crowded =
            shape.liveness.live_in(label).len() + function.blocks[label].params.len() > CROWD;
        let choose = |var, home| match (repeated, home) {
            (None, Home::Either) if shape.call_ahead.contains(label) => Home::Slot,
            (None, _) => home,
            (Some(body), _) if body.calls => Home::Slot,
            (Some(body), Home::Slot) if body.uses.contains(&var) => Home::Both,
            (Some(body), _) if body.uses.contains(&var) => home,
            (Some(_), Home::Register) if !is_crowded => home,
            (Some(_), _) => Home::Slot,
        };
        let edges = self.waiting.remove(&label).expect("an earlier block leads here");
        // Only a header that dominates its loop keeps what was learned on the way in.
        let predecessors = shape.cfg.predecessors(label).iter();
        let mut latches = predecessors.filter(|&&from| shape.cfg.is_back_edge(from, label));
        let is_reducible = latches.all(|&from| shape.cfg.dominates(label, from));
        let declared_types = |var: Var| function.vars[var].types;
        let join = Join {
            is_cold: shape.cold.contains(label),
            is_loop: repeated.is_some(),
            types: if is_reducible { None } else { Some(&declared_types) },
            choose: &choose,
        };
        let (values, landing) = self.out.join(edges, &join);
        if let (Some(_), Some(landing)) = (repeated, landing) {
            self.headers.insert(label, landing);
        }
        values
    }

    pub fn type_of(&self, var: Var) -> Type {
        machine_type(self.function.vars[var].representation)
    }

    pub fn bind(&mut self, var: Var, operand: Operand) {
        if self.needed_until[var] > self.position {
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
            if self.needed_until[var] <= self.position {
                self.out.live.remove(var);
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
            Exit::Jump(target, args) => {
                let types: Vec<_> =
                    self.function.blocks[*target].params.iter().map(|&p| self.type_of(p)).collect();
                let operands = self.consume(args);
                let values = self.values(&operands, types);
                self.continue_at(*target, &values);
            }
            Exit::Branch { test, yes, no, site, .. } => {
                self.out.set_site(*site);
                self.branch(test, *yes, *no);
            }
            Exit::Switch { value, cases, default } => self.switch(*value, cases, *default),
            Exit::Call(call) => self.call(call),
            Exit::Return(results) => {
                let operands = self.consume(results);
                let values = self.values(&operands, super::result_types(self.function));
                self.out.ins().return_(&values);
            }
            Exit::Throw { continuation, value } => self.throw(*continuation, *value),
            Exit::Fail { phrase, args, site } => {
                let operands = self.consume(args);
                self.fail(*phrase, &operands, *site);
            }
            Exit::Unreachable => self.out.trap(),
        }
    }

    fn branch(&mut self, test: &Test, yes: Label, no: Label) {
        let operands = self.consume(&test.args);
        let [yes_block, no_block] = [yes, no].map(|to| self.block_for_edge(to));
        let fork =
            Fork { yes: yes_block, no: no_block, yes_is_next: self.shape.is_likely(test, yes, no) };
        self.test(test.op, &operands, fork);
        for (block, target, outcome) in [(yes_block, yes, true), (no_block, no, false)] {
            let mut edge = self.out.edge_at(block);
            learn(&mut edge.live, test, &operands, outcome);
            self.add_edge(edge, target);
        }
    }

    fn switch(&mut self, value: Atom, cases: &[(Const, Label)], default: Label) {
        let operand = self.consume(&[value])[0];
        let value = self.out.value(operand);
        let mut blocks = IndexMap::<_, _, FxBuildHasher>::default();
        let mut block_for =
            |this: &mut Self, to| *blocks.entry(to).or_insert_with(|| this.block_for_edge(to));
        let words = cases.iter().map(|&(case, to)| {
            let word = self.out.constant(case).bits().expect("a case is an immediate");
            (word, block_for(self, to))
        });
        let mut words: Vec<_> = words.collect();
        let default = block_for(self, default);
        self.out.switch(value, &mut words, default);
        for (target, block) in blocks {
            self.add_edge(self.out.edge_at(block), target);
        }
    }

    fn block_for_edge(&mut self, target: Label) -> ir::Block {
        self.out.block(self.shape.cold.contains(target))
    }

    pub fn continue_at(&mut self, target: Label, values: &[Value]) {
        let edge = self.out.leave(values);
        self.add_edge(edge, target);
    }

    fn add_edge(&mut self, mut edge: Edge, target: Label) {
        edge.live.retain(|var| self.shape.liveness.is_live_in(target, var));
        match self.headers.get(&target) {
            Some(landing) => self.out.land(edge, landing),
            None => self.waiting.entry(target).or_default().push(edge),
        }
    }
}
