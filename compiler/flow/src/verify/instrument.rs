//! Adds to a program the probes that record its blocks, bindings and calls.
//!
//! Where singleness is claimed, each variable gets a stamp with each binding, which goes with it into
//! frames and closures. Each use shows its stamp, and the runtime notes one that is not the latest.

use cranelift_entity::{EntitySet, SecondaryMap};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use schemec_ir::*;

use super::{Probe, Recorder, closures};
use crate::facts::Facts;
use crate::spec::Spec;

/// A captured constant has no binding, and gets this in place of a stamp.
const NO_STAMP: Atom = Atom::Const(Const::Fixnum(-1));

struct Instrumenter<'r, 'p> {
    recorder: &'r mut Recorder<'p>,
    /// How many values each procedure captures, if bindings are stamped. In a closure, the stamps
    /// follow the values.
    captures: Option<&'r FxHashMap<ProcedureId, usize>>,
    site: SiteId,
    id: FunctionId,
    function: &'r mut Function,
    probes: SecondaryMap<Var, Option<Atom>>,
    stamps: SecondaryMap<Var, Option<Atom>>,
    body: Vec<Instr>,
}

impl Recorder<'_> {
    pub(super) fn instrument(&mut self, claims: &[Facts]) -> Program {
        let (original, mut program) = (self.program, self.program.clone());
        let origin = original.sites.origins[original.procedures[original.check_failed].origin];
        let site = program.sites.add(origin);
        let functions = original.reachable().functions;
        let counts = claims.iter().any(|facts| matches!(facts.summary.spec, Spec::Gamma { .. }));
        let captures = counts.then(|| count_captures(original));
        for &id in &functions {
            let mut instrumenter = Instrumenter {
                recorder: self,
                captures: captures.as_ref(),
                site,
                id,
                function: &mut program.functions[id],
                probes: SecondaryMap::new(),
                stamps: SecondaryMap::new(),
                body: Vec::new(),
            };
            if id == original.main {
                for constant in samples(original, &functions, claims) {
                    instrumenter.observe(Probe::Sample(constant), constant.into());
                }
            }
            for (label, block) in original.functions[id].live_blocks() {
                instrumenter.block(label, block);
            }
        }
        program
    }
}

fn count_captures(program: &Program) -> FxHashMap<ProcedureId, usize> {
    closures(program).map(|(_, closure)| (closure.procedure, closure.captures.len())).collect()
}

/// The constants that the claims speak of, and the static closures.
fn samples(
    program: &Program,
    functions: &[FunctionId],
    claims: &[Facts],
) -> IndexSet<Const, FxBuildHasher> {
    let mut samples: IndexSet<_, _> = program.record_types.keys().map(Const::RecordType).collect();
    for &id in functions {
        for var in program.functions[id].vars.keys() {
            samples.extend(claims.iter().filter_map(|facts| facts.var(id, var).constant));
        }
        for (_, block) in program.functions[id].live_blocks() {
            block.for_each_operand(|atom| {
                samples.extend(atom.constant().filter(|it| matches!(it, Const::Closure(_))));
            });
        }
    }
    samples
}

impl Instrumenter<'_, '_> {
    fn block(&mut self, label: Label, block: &Block) {
        if label == self.function.entry {
            let probe = self.probe(Probe::Entry(self.id));
            self.call_runtime("observe-entry", &[probe]);
        }
        self.observe(Probe::Block(self.id, label), Atom::FALSE);
        // No binding can go stale within the block that makes it.
        let (mut shown, mut earlier) = (EntitySet::new(), Vec::new());
        block.for_each_operand(|atom| {
            earlier.extend(
                atom.var().filter(|&var| shown.insert(var)).and_then(|var| self.stamps[var]),
            );
        });
        earlier.into_iter().for_each(|stamp| _ = self.call_runtime("observe-use", &[stamp]));

        self.bind(&block.params, |_| {});
        for instr in &block.body {
            self.bind(&instr.results(), |this| this.copy(instr));
        }
        if block.exit.call().is_some() {
            let probe = self.probe(Probe::Call((self.id, label)));
            self.call_runtime("observe-call", &[probe]);
        }
        self.function.blocks[label].body = std::mem::take(&mut self.body);
    }

    /// The stamps come first, since closures that are made together capture each other's.
    fn bind(&mut self, vars: &[Var], binder: impl FnOnce(&mut Self)) {
        for &var in vars {
            let probe = self.probe(Probe::Var(self.id, var));
            self.probes[var] = Some(probe);
            if self.captures.is_some() {
                self.stamps[var] = Some(self.call_runtime("observe-binding", &[probe]));
            }
        }
        binder(self);
        for &var in vars {
            let probe = self.probes[var].expect("it was just made");
            self.call_runtime("observe", &[probe, var.into()]);
        }
    }

    fn copy(&mut self, instr: &Instr) {
        let mut instr = instr.clone();
        match &mut instr {
            Instr::Closures(group) if self.captures.is_some() => {
                for closure in group {
                    let stamp = |atom: &Atom| atom.var().and_then(|var| self.stamps[var]);
                    let stamps =
                        closure.captures.iter().map(|atom| stamp(atom).unwrap_or(NO_STAMP));
                    closure.captures.extend(stamps.collect::<Vec<_>>());
                }
            }
            &mut Instr::Let { op: Primitive::Captured(procedure, index), ref args, .. } => {
                if let Some(count) = self.captures.and_then(|counts| counts.get(&procedure)) {
                    let stamp = self.emit(
                        Primitive::Captured(procedure, count + index),
                        args,
                        Types::FIXNUM,
                    );
                    self.call_runtime("observe-use", &[stamp]);
                }
            }
            _ => {}
        }
        self.body.push(instr);
    }

    fn probe(&mut self, probe: Probe) -> Atom {
        Atom::fixnum(self.recorder.probes.push(probe).as_u32().into())
    }

    fn observe(&mut self, probe: Probe, value: Atom) {
        let probe = self.probe(probe);
        self.call_runtime("observe", &[probe, value]);
    }

    fn call_runtime(&mut self, name: &str, args: &[Atom]) -> Atom {
        let op = Primitive::named(name).expect("the table has the probes");
        self.emit(op, args, op.result_types(&[]))
    }

    fn emit(&mut self, op: Primitive, args: &[Atom], types: Types) -> Atom {
        let result = self.function.temporary(types);
        self.body.push(Instr::Let { result, op, args: Atoms::from_slice(args), site: self.site });
        result.into()
    }
}
