//! Checks the invariants that every pass may rely on and must keep. In the reachable code:
//!
//! - Each variable is bound once, and its binding dominates its uses.
//! - Nothing jumps to an entry. A jump passes what its target takes, and the targets of a branch
//!   or switch take nothing.
//! - The continuation of a call has no other predecessor, and takes what the callee returns.
//! - A direct call passes what its function takes, and a tail call returns what its caller does.
//! - Primitives have the right number of operands. Tests are not bound, and only tests are tested.
//! - What is passed has the representation that is expected.
//! - The clauses of a procedure that can be called through its closure follow the generic
//!   convention, and one whose entry is unchecked has one clause and no rest parameter.

use cranelift_entity::SecondaryMap;

use crate::cfg::Cfg;
use crate::primitives::Primitive;
use crate::print;
use crate::program::*;

type Verdict = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

pub fn verify(program: &Program) -> Verdict {
    let reachable = program.reachable();
    for id in reachable.procedures {
        procedure(program, &program.procedures[id]).map_err(|fault| format!("{id}: {fault}"))?;
    }
    for id in reachable.functions {
        let function = &program.functions[id];
        let verifier = Verifier { program, function, cfg: Cfg::new(function) };
        verifier.run().map_err(|fault| format!("{fault}, in\n{}", print::function(program, id)))?;
    }
    Ok(())
}

fn procedure(program: &Program, procedure: &Procedure) -> Verdict {
    match (procedure.entry, &procedure.clauses[..]) {
        (Entry::None, _) => return Ok(()),
        (Entry::Checked, _) | (Entry::Unchecked | Entry::Audited, [Clause { rest: false, .. }]) => {
        }
        (Entry::Unchecked | Entry::Audited, _) => return Err("it needs the argument count".into()),
    }
    procedure.clauses.iter().try_for_each(|clause| {
        let function = &program.functions[clause.function];
        let count =
            usize::from(function.takes_closure) + clause.required + usize::from(clause.rest);
        let generic = representations(function, function.params())
            == vec![Representation::Tagged; count]
            && function.results[..] == [Representation::Tagged];
        require(generic, || format!("{} cannot be called generically", clause.function))
    })
}

fn representations(function: &Function, vars: &[Var]) -> Vec<Representation> {
    vars.iter().map(|&var| function.vars[var].representation).collect()
}

struct Verifier<'a> {
    program: &'a Program,
    function: &'a Function,
    cfg: Cfg,
}

impl Verifier<'_> {
    fn run(&self) -> Verdict {
        require(self.cfg.predecessors(self.function.entry).is_empty(), || {
            "a jump to the entry".into()
        })?;
        let mut homes = SecondaryMap::new();
        for &label in &self.cfg.order {
            self.scopes(label, &mut homes)
                .and_then(|()| self.block(&self.function.blocks[label]))
                .map_err(|fault| format!("{label}: {fault}"))?;
        }
        Ok(())
    }

    fn scopes(&self, label: Label, homes: &mut SecondaryMap<Var, Option<Label>>) -> Verdict {
        let bind = |homes: &mut SecondaryMap<Var, Option<Label>>, vars: &[Var]| {
            vars.iter().try_for_each(|&var| {
                require(homes[var].replace(label).is_none(), || format!("{var} is bound twice"))
            })
        };
        let in_scope = |homes: &SecondaryMap<Var, Option<Label>>, atoms: &[Atom]| {
            atoms.iter().filter_map(|atom| atom.var()).try_for_each(|var| {
                let bound = homes[var].is_some_and(|home| self.cfg.dominates(home, label));
                require(bound, || format!("{var} is out of scope"))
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

    fn block(&self, block: &Block) -> Verdict {
        for instr in &block.body {
            match instr {
                Instr::Let { op, args, .. } => application(*op, args, false)?,
                Instr::Check(Check { test, .. }) => application(test.op, &test.args, true)?,
                Instr::Closures(_) | Instr::Tally { .. } => {}
            }
        }
        let params =
            |label: Label| representations(self.function, &self.function.blocks[label].params);
        match &block.exit {
            Exit::Jump(target, args) => self.passes(args, &params(*target)),
            Exit::Return(results) => self.passes(results, &self.function.results),
            Exit::Call(call) => self.call(call),
            Exit::Fail { args, .. } => {
                require(args.len() <= 2, || "a failure shows too much".into())
            }
            exit => {
                if let Exit::Branch { test, .. } = exit {
                    application(test.op, &test.args, true)?;
                }
                exit.successors().into_iter().try_for_each(|to| self.passes(&[], &params(to)))
            }
        }
    }

    fn call(&self, call: &Call) -> Verdict {
        let (params, results) = match call.direct().map(|id| &self.program.functions[id]) {
            Some(callee) => (representations(callee, callee.params()), callee.results.to_vec()),
            None => {
                (vec![Representation::Tagged; call.args.len().max(1)], vec![Representation::Tagged])
            }
        };
        self.passes(&call.args, &params)?;
        let taken = match call.returns_to {
            Some(next) => {
                require(self.cfg.predecessors(next).len() == 1, || format!("{next} is shared"))?;
                representations(self.function, &self.function.blocks[next].params)
            }
            None => self.function.results.to_vec(),
        };
        require(taken == results, || format!("{results:?} is returned to {taken:?}"))
    }

    fn passes(&self, args: &[Atom], expected: &[Representation]) -> Verdict {
        let fits = |(&arg, &expected): (&Atom, &Representation)| match arg {
            Atom::Var(var) => self.function.vars[var].representation == expected,
            Atom::Const(Const::Flonum(_)) => true,
            Atom::Const(_) => expected == Representation::Tagged,
        };
        let agree = args.len() == expected.len() && args.iter().zip(expected).all(fits);
        require(agree, || format!("{args:?} is passed for {expected:?}"))
    }
}

fn application(op: Primitive, args: &[Atom], tested: bool) -> Verdict {
    let signature = op.signature();
    let count = signature.params.len();
    let takes = args.len() == count || (signature.variadic && args.len() > count);
    require(takes && tested == signature.result.is_none(), || {
        format!("a wrong use of {}", signature.name)
    })
}
