//! Follows types and integer ranges along each path, removes the checks and branches that they
//! settle, and picks the cheapest form of each operation.
//!
//! ```text
//! b1(i):                                   b1(i: fixnum):
//!   check is[real] i                         if fx< i, n then b2 else b3
//!   if < i, n then b2 else b3        =>    b2():
//! b2():                                      x = vector-ref v, i
//!   check is[fixnum] i                       j = fx+ i, 1
//!   check fx-below? i, n                     jump b1(j)
//!   x = vector-ref v, i
//!   j = + i, 1
//!   jump b1(j)
//! ```
//!
//! In the example `i` starts at 0, and `n` is the length of `v`.
//!
//! The pass starts from the types that are recorded on the variables, and walks the dominator tree. It is
//! sound because a variable never changes, so what a test shows holds wherever that test dominates. The
//! parameters of a loop start from what enters it, and are widened until a whole walk finds nothing new.
//! That last walk is the proof, whatever was guessed before it.
//!
//! It records on each variable only what holds at its binding. With the analysis off it keeps every
//! check for a procedure, since `--analysis none` promises that calls stay generic.

mod known;
mod outcomes;
mod params;
mod strengthen;

use cranelift_entity::SecondaryMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use self::known::{Known, State, Subtype};
use self::params::Params;
use self::strengthen::Emitter;
use crate::Level;
use crate::driver::{Local, Optimizer, Pass};
use crate::log::{Event, Proof};

pub const PASS: Pass = Pass {
    name: "types",
    level: Level::O1,
    needs_analysis: false,
    phases: Phase::Lexical..=Phase::Numeric,
    run,
};

/// After this many walks, nothing is assumed of the parameters of loops.
const MAX_WALKS: usize = 16;

fn run(optimizer: &mut Optimizer) {
    optimizer.each_changed_function(infer);
}

fn infer(function: &mut Function, local: &mut Local) {
    let cfg = Cfg::new(function);
    let order = cfg.preorder();
    let params = Params::new(function, &cfg, &order);
    let state = State::new(local.program);
    let assumptions = SecondaryMap::new();
    let mut walker =
        Walker { function, cfg: &cfg, local, state, params, assumptions, rewrites: false };
    if walker.params.has_loops() && !(0..MAX_WALKS).any(|_| walker.walk(&order)) {
        walker.params.give_up(walker.function);
    }
    walker.rewrites = true;
    walker.walk(&order);
}

struct Walker<'a, 'p> {
    function: &'a mut Function,
    cfg: &'a Cfg,
    local: &'a mut Local<'p>,
    state: State<'p>,
    params: Params,
    /// The outcome of the branch that leads to a block, in the terms that it had before rewriting.
    assumptions: SecondaryMap<Label, Option<(Test, bool)>>,
    /// Whether this is the last walk, which alone changes the code.
    rewrites: bool,
}

impl Walker<'_, '_> {
    /// Visits the blocks once, and says whether what it assumed of the loops held.
    fn walk(&mut self, order: &[Label]) -> bool {
        self.params.start_walk(self.function);
        let mut scopes: Vec<(Label, usize)> = Vec::new();
        for &label in order {
            while let Some((_, mark)) =
                scopes.pop_if(|(scope, _)| !self.cfg.dominates(*scope, label))
            {
                self.state.rewind(mark);
            }
            // A block whose dominator was not finished is dead, and uses variables that were never bound.
            if scopes.last().map(|&(scope, _)| scope) != self.cfg.dominator(label) {
                continue;
            }
            let mark = self.state.mark();
            match self.block(label) {
                Some(()) => scopes.push((label, mark)),
                None => self.state.rewind(mark),
            }
        }
        self.state.rewind(0);
        self.params.is_stable()
    }

    /// Visits one block. Gives `None` if control does not get to its exit.
    fn block(&mut self, label: Label) -> Option<()> {
        let is_entered = self.enter(label).is_some();
        let block = &mut self.function.blocks[label];
        let (body, exit) = (
            std::mem::take(&mut block.body),
            std::mem::replace(&mut block.exit, Exit::Unreachable),
        );
        let mut new_body = Vec::new();
        let finishes =
            is_entered && body.iter().all(|instr| self.instr(instr, &mut new_body).is_some());
        let new_exit =
            if finishes { self.exit(exit.clone(), &mut new_body) } else { Exit::Unreachable };
        let block = &mut self.function.blocks[label];
        (block.body, block.exit) = if self.rewrites { (new_body, new_exit) } else { (body, exit) };
        finishes.then_some(())
    }

    fn enter(&mut self, label: Label) -> Option<()> {
        for (index, known) in self.params.on_entry(label, &self.state)?.into_iter().enumerate() {
            let var = self.function.blocks[label].params[index];
            self.state.set(
                var.into(),
                Known { types: known.types & self.function.vars[var].types, ..known },
            )?;
            self.record(var);
        }
        match (self.cfg.predecessors(label), self.assumptions[label].take()) {
            ([_], Some((test, outcome))) => self.state.assume(&test, outcome),
            _ => Some(()),
        }
    }

    /// Writes what is known of `var`, which has just been bound, into its types.
    fn record(&mut self, var: Var) {
        if self.rewrites {
            self.function.vars[var].types = self.state.get(var.into()).types;
        }
    }

    /// Replaces `atom` by its value, if that is known.
    fn constants(&self, atom: &mut Atom) {
        if let Some(constant) = self.state.get(*atom).constant() {
            *atom = constant.into();
        }
    }

    fn instr(&mut self, instr: &Instr, body: &mut Vec<Instr>) -> Option<()> {
        match instr {
            Instr::Check(check) if check.kind != CheckKind::Audit => {
                return self.check(check, body);
            }
            Instr::Let { result, op, args, site } => {
                return self.bind(*result, *op, args.clone(), *site, body);
            }
            Instr::Check(_) | Instr::Tally { .. } => {}
            Instr::Closures(group) => {
                for closure in group {
                    let subtype = Some(Subtype::Closure(closure.procedure));
                    self.state.set(
                        closure.result.into(),
                        Known { subtype, ..Known::of_types(Types::PROCEDURE) },
                    );
                }
            }
        }
        body.extend(self.rewrites.then(|| instr.clone()));
        Some(())
    }

    fn bind(
        &mut self,
        result: Var,
        op: Primitive,
        mut args: Atoms,
        site: SiteId,
        body: &mut Vec<Instr>,
    ) -> Option<()> {
        args.iter_mut().for_each(|arg| self.constants(arg));
        let returns = self.state.apply(result, op, &args, self.function.vars[result].types);
        if self.rewrites && (returns.is_some() || !op.is_removable()) {
            let op =
                if returns.is_some() { self.strengthen(op, &mut args, site, body) } else { op };
            returns.inspect(|()| self.record(result));
            body.push(Instr::Let { result, op, args, site });
        }
        returns
    }

    /// The cheapest primitive that does what `op` does here. Its conversions and audits go into `body`.
    fn strengthen(
        &mut self,
        op: Primitive,
        args: &mut [Atom],
        site: SiteId,
        body: &mut Vec<Instr>,
    ) -> Primitive {
        if op.is_generic_arithmetic() && !self.state.cannot_overflow(op, args) {
            let emitter = Emitter { vars: &mut self.function.vars, body };
            return self.state.on_flonums(op, args, emitter).unwrap_or(op);
        }
        if let Some(test) = op.overflow_test().map(|op| Test::new(op, args))
            && let Some((_, proof @ (Proof::Range | Proof::OnThisPath(_)))) =
                self.state.decide(&test)
        {
            self.local.note(site, Event::CheckRemoved(CheckKind::Overflow, proof));
            body.extend(self.local.audit(test, site));
        }
        if op.is_generic_arithmetic() {
            body.extend(
                args.iter().filter_map(|&arg| self.local.audit(Test::is(Types::FIXNUM, arg), site)),
            );
        }
        self.state.on_fixnums(op, args)
    }

    fn check(&mut self, check: &Check, body: &mut Vec<Instr>) -> Option<()> {
        let test = Test { op: self.state.cheaper_test(&check.test), args: check.test.args.clone() };
        let must_stay = check.kind == CheckKind::Procedure && self.local.is_analysis_off();
        match self.state.decide(&test) {
            Some((true, proof)) if !must_stay => {
                if self.rewrites {
                    let proof = self.explain(&test, proof);
                    self.local.note(check.site, Event::CheckRemoved(check.kind, proof));
                    body.extend(self.local.audit(check.test.clone(), check.site));
                }
                Some(())
            }
            outcome => {
                let passes = self
                    .state
                    .assume(&test, true)
                    .filter(|()| !matches!(outcome, Some((false, _))));
                body.extend(self.rewrites.then_some(Instr::Check(Check { test, ..*check })));
                passes
            }
        }
    }

    /// `proof` as the report gives it, which says so if the types hold on every path.
    fn explain(&self, test: &Test, proof: Proof) -> Proof {
        match proof {
            Proof::OnThisPath(types)
                if types == self.local.program.types(self.function, test.args[0]) =>
            {
                Proof::Always(types)
            }
            _ => proof,
        }
    }

    fn exit(&mut self, mut exit: Exit, body: &mut Vec<Instr>) -> Exit {
        exit.for_each_operand_mut(|atom| self.constants(atom));
        if let Exit::Branch { test, yes, no, guard, site } = &mut exit {
            test.op = self.state.cheaper_test(test);
            self.assumptions[*yes] = Some((test.clone(), true));
            self.assumptions[*no] = Some((test.clone(), false));
            if let Some((outcome, proof)) = self.state.decide(test) {
                if let (true, true, Some(kind)) = (self.rewrites, outcome, *guard) {
                    if kind == CheckKind::Overflow {
                        self.local.note(*site, Event::CheckRemoved(kind, proof));
                    }
                    body.extend(self.local.audit(test.clone(), *site));
                }
                exit = Exit::jump(if outcome { *yes } else { *no }, &[]);
            }
        }
        match &exit {
            Exit::Jump(target, args) => self.params.pass(*target, args, &self.state),
            _ => exit
                .successors()
                .into_iter()
                .for_each(|target| self.params.reach(target, self.function)),
        }
        if let (true, Exit::Branch { test, .. }) = (self.rewrites, &mut exit) {
            let emitter = Emitter { vars: &mut self.function.vars, body };
            test.op = self.state.on_flonums(test.op, &mut test.args, emitter).unwrap_or(test.op);
        }
        exit
    }
}
