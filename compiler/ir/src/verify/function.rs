//! The invariants that hold within one function.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::Invariant::{self, *};
use super::{Fault, Verdict};
use crate::cfg::Cfg;
use crate::primitives::Primitive;
use crate::program::Representation::Tagged;
use crate::program::*;
use crate::types::Types;

pub fn verify(program: &Program, id: FunctionId) -> Verdict {
    let function = &program.functions[id];
    let verifier = Verifier { program, function, cfg: Cfg::new(function) };
    verifier.convention(id == program.main)?;
    let mut homes = Homes::new();
    for &label in &verifier.cfg.order {
        let verdict = verifier.scopes(label, &mut homes).and_then(|()| verifier.block(label));
        verdict.map_err(|fault| Fault { detail: format!("{label}: {}", fault.detail), ..fault })?;
    }
    Ok(())
}

/// The block that binds each variable.
type Homes = SecondaryMap<Var, Option<Label>>;

struct Verifier<'a> {
    program: &'a Program,
    function: &'a Function,
    cfg: Cfg,
}

impl Verifier<'_> {
    fn require(
        &self,
        invariant: Invariant,
        kept: bool,
        detail: impl FnOnce() -> String,
    ) -> Verdict {
        invariant.require(self.program, kept, detail)
    }

    fn convention(&self, is_main: bool) -> Verdict {
        let Function { entry, results, takes_closure, .. } = self.function;
        let has_jump = !self.cfg.predecessors(*entry).is_empty();
        self.require(EntryIsNoTarget, !has_jump, || format!("{entry} has a predecessor"))?;
        let count = self.function.params().len();
        let is_right = if is_main { count == 0 } else { count >= usize::from(*takes_closure) };
        self.require(Parameters, is_right, || format!("the function takes {count}"))?;
        let returned = || format!("the function returns {results:?}");
        self.require(OneResult, results.len() == 1, returned)?;
        self.require(AllTagged, results.iter().all(|&it| it == Tagged), returned)
    }

    fn scopes(&self, label: Label, homes: &mut Homes) -> Verdict {
        let bind = |homes: &mut Homes, vars: &[Var]| {
            vars.iter().try_for_each(|&var| {
                let is_new = homes[var].replace(label).is_none();
                self.require(BoundOnce, is_new, || format!("{var} is bound again"))?;
                let is_tagged = self.function.vars[var].representation == Tagged;
                self.require(AllTagged, is_tagged, || format!("{var} is raw"))
            })
        };
        let in_scope = |homes: &Homes, atoms: &[Atom]| {
            atoms.iter().filter_map(|atom| atom.var()).try_for_each(|var| {
                let is_bound = homes[var].is_some_and(|home| self.cfg.dominates(home, label));
                self.require(InScope, is_bound, || format!("{var} is out of scope"))
            })
        };
        let block = &self.function.blocks[label];
        bind(homes, &block.params)?;
        let mut operands = Vec::new();
        for instr in &block.body {
            instr.for_each_operand(|atom| operands.push(atom));
            if let Instr::Closures(_) = instr {
                bind(homes, &instr.results())?;
                in_scope(homes, &operands)?;
            } else {
                in_scope(homes, &operands)?;
                bind(homes, &instr.results())?;
            }
            operands.clear();
        }
        block.exit.for_each_operand(|atom| operands.push(atom));
        in_scope(homes, &operands)
    }

    fn block(&self, label: Label) -> Verdict {
        let block = &self.function.blocks[label];
        for instr in &block.body {
            match instr {
                Instr::Let { result, op, args, .. } => {
                    self.application(*op, args, Some(*result))?
                }
                Instr::Check(Check { test, .. }) => self.application(test.op, &test.args, None)?,
                Instr::Closures(group) => {
                    group.iter().try_for_each(|it| self.tagged(&it.captures))?
                }
                Instr::Tally { .. } => {}
            }
        }
        self.exit(&block.exit)
    }

    fn exit(&self, exit: &Exit) -> Verdict {
        match exit {
            Exit::Jump(target, args) => {
                return self.passes(EdgeArguments, args, &self.params(*target));
            }
            Exit::Call(call) => return self.call(call),
            Exit::Return(results) => self.passes(Results, results, &self.function.results)?,
            Exit::Branch { test, guard, .. } => {
                self.require(NoGuards, guard.is_none(), || "it ends in a guard".into())?;
                self.application(test.op, &test.args, None)?;
            }
            Exit::Switch { value, cases, .. } => {
                self.require(NoSwitches, false, || "it ends in a switch".into())?;
                let mut seen = FxHashSet::default();
                let bad = cases.iter().find(|&&(case, _)| !case.is_word() || !seen.insert(case));
                self.require(SwitchCases, bad.is_none(), || format!("{bad:?} cannot be a case"))?;
                self.tagged(&[*value])?;
            }
            Exit::Throw { continuation, value } => self.tagged(&[*continuation, *value])?,
            Exit::Fail { args, .. } => {
                self.require(OperandCount, args.len() <= 2, || "a failure shows too much".into())?;
                self.tagged(args)?;
            }
            Exit::Unreachable => {}
        }
        let mut targets = exit.successors().into_iter();
        targets.try_for_each(|target| self.passes(EdgeArguments, &[], &self.params(target)))
    }

    fn call(&self, call: &Call) -> Verdict {
        let generic = |count| (vec![Tagged; count], vec![Tagged]);
        let (params, results) = match call.callee {
            Callee::Direct(id) => {
                let callee = &self.program.functions[id];
                (callee.representations(callee.params()), callee.results.to_vec())
            }
            Callee::Indirect { .. } => generic(call.args.len().max(1)),
            Callee::Apply => generic(call.args.len().max(2)),
            Callee::Capture => generic(1),
        };
        self.passes(CallArguments, &call.args, &params)?;
        let taken = match call.returns_to {
            Some(next) => {
                let is_own = self.cfg.predecessors(next).len() == 1;
                self.require(OwnContinuation, is_own, || format!("{next} is shared"))?;
                self.params(next)
            }
            None => self.function.results.to_vec(),
        };
        self.require(Results, taken == results, || format!("{results:?} is returned to {taken:?}"))
    }

    /// Checks a primitive that is bound to `result`, or is tested if there is none.
    fn application(&self, op: Primitive, args: &[Atom], result: Option<Var>) -> Verdict {
        let signature = op.signature();
        let (name, count) = (signature.name, signature.params.len());
        let is_taken = match (op, args) {
            (Primitive::Values, [_]) => false,
            (Primitive::MakeRecord, [Atom::Const(Const::RecordType(id)), fields @ ..]) => {
                fields.len() == self.program.record_types[*id].fields
            }
            _ => args.len() == count || (signature.variadic && args.len() > count),
        };
        self.require(OperandCount, is_taken, || format!("{name} has {} operands", args.len()))?;
        self.require(Tests, result.is_some() == signature.result.is_some(), || {
            format!("{name} is {}", if result.is_some() { "bound" } else { "tested" })
        })?;
        self.require(NoConversions, !op.is_conversion(), || format!("it has {name}"))?;
        let operands = (0..).zip(args).map(|(index, &arg)| (arg, op.param_representation(index)));
        let result = result.map(|var| (var.into(), signature.result_representation));
        operands.chain(result).try_for_each(|(atom, wanted)| {
            self.require(PrimitiveRepresentations, self.has(atom, wanted), || {
                format!("{name} needs {atom:?} to be {}", wanted.name())
            })
        })
    }

    /// Checks what is passed for `params`. A wrong count breaks `invariant`.
    fn passes(&self, invariant: Invariant, args: &[Atom], params: &[Representation]) -> Verdict {
        let detail = || format!("{args:?} is passed for {params:?}");
        self.require(invariant, args.len() == params.len(), detail)?;
        let agree = args.iter().zip(params).all(|(&arg, &wanted)| self.has(arg, wanted));
        self.require(PassedRepresentations, agree, detail)
    }

    fn tagged(&self, atoms: &[Atom]) -> Verdict {
        let raw = atoms.iter().find(|&&atom| !self.has(atom, Tagged));
        self.require(PassedRepresentations, raw.is_none(), || format!("{raw:?} must be tagged"))
    }

    /// Whether `atom` has the `wanted` representation. A constant has any representation that can hold
    /// it.
    fn has(&self, atom: Atom, wanted: Representation) -> bool {
        match atom {
            Atom::Var(var) => self.function.vars[var].representation == wanted,
            Atom::Const(constant) => {
                wanted.types().contains(Types::of(constant, &self.program.data))
            }
        }
    }

    fn params(&self, label: Label) -> Vec<Representation> {
        self.function.representations(&self.function.blocks[label].params)
    }
}
