//! The edges between blocks, and where variables are to be when they meet.

use cranelift_codegen::ir::{self, Value};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use schemec_ir::{Atom, Const, Label, Test};

use super::block::Lowerer;
use super::primitive::Lowering;
use super::test::learn;
use crate::emit::{Arithmetic, Fork, Home, JoinRules, Operand};

/// With more variables than this live into a loop, those that it does not use wait in the frame.
const MOST_IDLE_IN_REGISTERS: usize = 5;

/// Where more edges than this meet, the variables do so in the frame, since the register allocator
/// is quadratic in the edges that bring a value to a parameter.
const MOST_EDGES_FOR_REGISTERS: usize = 2000;

impl Lowerer<'_, '_> {
    /// Joins the edges to `label`.
    pub fn enter(&mut self, label: Label) {
        let (survey, function) = (self.survey, self.function);
        let (repeated, params) = (survey.loops.get(&label), &function.blocks[label].params);
        let is_param = |var| !survey.liveness.is_live_in(label, var);
        let is_crowded =
            survey.liveness.live_in(label).len() + params.len() > MOST_IDLE_IN_REGISTERS;
        let has_many_edges = survey.cfg.predecessors(label).len() > MOST_EDGES_FOR_REGISTERS;
        let choose = |var, home| match (repeated, home) {
            _ if has_many_edges => Home::Slot,
            (None, Home::Either) if survey.call_ahead.contains(label) => Home::Slot,
            (None, _) => home,
            (Some(_), _) if is_param(var) => Home::Register,
            (Some(body), _) if body.calls => Home::Slot,
            (Some(body), Home::Slot) if body.uses.contains(&var) => Home::Both,
            (Some(body), _) if body.uses.contains(&var) => home,
            (Some(_), Home::Register) if !is_crowded => home,
            (Some(_), _) => Home::Slot,
        };
        // Only a header that dominates its loop keeps what was learned on the way in.
        let predecessors = survey.cfg.predecessors(label).iter();
        let mut latches = predecessors.filter(|&&from| survey.cfg.is_back_edge(from, label));
        let is_reducible = latches.all(|&from| survey.cfg.dominates(label, from));
        let types = |var, learned| match repeated {
            Some(_) if !is_reducible || is_param(var) => function.vars[var].types,
            _ => learned,
        };
        let (is_cold, is_loop) = (survey.frequencies[label].is_cold(), repeated.is_some());
        let edges = self.waiting.remove(&label).expect("an earlier block leads here");
        let (_, landing) =
            self.out.join(edges, &JoinRules { is_cold, is_loop, types: &types, choose: &choose });
        self.headers.extend(landing.filter(|_| is_loop).map(|landing| (label, landing)));
        self.out.enter_residents(label, params.iter().copied());
        params.iter().for_each(|&param| self.out.live.narrow(param, function.vars[param].types));
    }

    pub fn branch(&mut self, test: &Test, yes: Label, no: Label) {
        let lowering = Lowering::of(test.op);
        let mut operands = self.consume(&test.args);
        // A sum is made in the register of its first operand.
        if matches!(lowering, Lowering::Fits(Arithmetic::Add))
            && self.outlives_first_instr(test.args[0], yes)
        {
            operands.swap(0, 1);
        }
        let [yes_block, no_block] = [yes, no].map(|to| self.block_for_edge(to));
        let yes_is_next = self.survey.is_likely(test, yes, no);
        self.test(test.op, &operands, Fork { yes: yes_block, no: no_block, yes_is_next });
        let edges = [yes_block, no_block].map(|block| self.out.edge_at(block));
        for (edge, (target, outcome)) in edges.into_iter().zip([(yes, true), (no, false)]) {
            self.out.resume(edge);
            match lowering {
                Lowering::Fits(_) if outcome => {}
                Lowering::Fits(_) => self.out.undo_overflow(),
                _ => learn(&mut self.out.live, test, &operands, outcome),
            }
            self.continue_at(target, &[]);
        }
    }

    fn outlives_first_instr(&self, atom: Atom, label: Label) -> bool {
        let Some(var) = atom.var() else { return false };
        let block = &self.function.blocks[label];
        let mut is_used = false;
        let mut note = |operand| is_used |= operand == atom;
        block.body.iter().skip(1).for_each(|instr| instr.for_each_operand(&mut note));
        block.exit.for_each_operand(note);
        is_used
            || block.exit.successors().iter().any(|&to| self.survey.liveness.is_live_in(to, var))
    }

    pub fn switch(&mut self, value: Atom, cases: &[(Const, Label)], default: Label) {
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
        let edges = blocks.into_iter().map(|(target, block)| (target, self.out.edge_at(block)));
        for (target, edge) in edges.collect::<Vec<_>>() {
            self.out.resume(edge);
            self.continue_at(target, &[]);
        }
    }

    fn block_for_edge(&mut self, target: Label) -> ir::Block {
        self.out.block(self.survey.frequencies[target].is_cold())
    }

    pub fn jump(&mut self, target: Label, args: &[Atom]) {
        let passed = self.function.blocks[target].params.iter().zip(args);
        let used = passed.filter(|&(&param, _)| self.survey.used.contains(param));
        let params: Vec<_> = used.map(|(&param, &arg)| (param, self.type_of(param), arg)).collect();
        self.out.pass_to_block(&params, |var| self.survey.liveness.is_live_in(target, var));
        self.add_edge(target);
    }

    /// Goes on to `target`, with `values` for its parameters.
    pub fn continue_at(&mut self, target: Label, values: &[Value]) {
        self.out.live.retain(|var| self.survey.liveness.is_live_in(target, var));
        for (&param, &value) in self.function.blocks[target].params.iter().zip(values) {
            if self.survey.used.contains(param) {
                self.out.bind(param, Operand::unknown(value), self.type_of(param));
            }
        }
        self.add_edge(target);
    }

    fn add_edge(&mut self, target: Label) {
        let edge = self.out.leave(&[]);
        match self.headers.get(&target) {
            Some(landing) => self.out.land(edge, landing),
            None => self.waiting.entry(target).or_default().push(edge),
        }
    }
}
