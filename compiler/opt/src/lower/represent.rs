//! Gives each operand the representation that its use asks for, and so takes the program into
//! [`Phase::Lower`].
//!
//! ```text
//! y = fl* x, x           =>    d: f64 = untag-float x
//! return y                     y: f64 = fl* d, d
//!                              t = tag-float y
//!                              return t
//! ```
//!
//! A value is untagged once, where it is first known to be a flonum, which keeps that out of
//! loops. It is tagged at each use, which keeps that off the paths that do not need it.
//!
//! It is sound because untagging happens only at a use that needs a flonum, or where the variable is
//! proved to be one, and tagging gives a number that is `eqv?` to the original.

use rustc_hash::FxHashMap;
use schemec_ir::Representation::{Float, Tagged};
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::edit::no_site;
use crate::support::heat;

pub const PASS: Pass = Pass {
    name: "represent",
    level: Level::O0,
    needs_analysis: false,
    phases: Phase::Numeric..=Phase::Lower,
    run,
};

fn run(optimizer: &mut Optimizer) {
    optimizer.program.phase = Phase::Lower;
    let conventions: Vec<_> =
        optimizer.program.functions.values().map(|it| params_of(it, it.entry)).collect();
    optimizer.each_function(|function, _| {
        represent(function, &conventions);
        heat::mark_cold(function);
    });
}

/// The representation of an operand or result whose declared types these are.
pub fn representation_of(types: Types) -> Representation {
    if types == Types::FLONUM { Float } else { Tagged }
}

fn params_of(function: &Function, label: Label) -> Vec<Representation> {
    function.blocks[label].params.iter().map(|&var| function.vars[var].representation).collect()
}

fn represent(function: &mut Function, conventions: &[Vec<Representation>]) {
    let cfg = Cfg::new(function);
    let mut converter =
        Converter { function, cfg: &cfg, proofs: FxHashMap::default(), hoisted: Vec::new() };
    for label in cfg.preorder() {
        converter.block(label, conventions);
    }
    for (label, var, untag) in converter.hoisted {
        let body = &mut function.blocks[label].body;
        let binding = body.iter().position(|instr| instr.results().contains(&var));
        body.insert(binding.map_or(0, |index| index + 1), untag);
    }
}

struct Converter<'a> {
    function: &'a mut Function,
    cfg: &'a Cfg,
    /// The block from which a tagged variable is known to be a flonum, and its double if it has one.
    proofs: FxHashMap<Var, (Label, Option<Var>)>,
    hoisted: Vec<(Label, Var, Instr)>,
}

impl Converter<'_> {
    fn block(&mut self, label: Label, conventions: &[Vec<Representation>]) {
        self.note_proofs(label);
        let mut body = Vec::new();
        for mut instr in std::mem::take(&mut self.function.blocks[label].body) {
            let op = match &instr {
                Instr::Let { op, .. } | Instr::Check(Check { test: Test { op, .. }, .. }) => {
                    Some(*op)
                }
                Instr::Closures(_) | Instr::Tally { .. } => None,
            };
            let mut wanted =
                (0..).map(|index| op.map_or(Tagged, |op| representation_of(op.param(index))));
            instr.for_each_operand_mut(|atom| self.convert(atom, wanted.next(), label, &mut body));
            if let Instr::Let { result, op, .. } = instr {
                let types = op.signature().result.unwrap_or_default();
                self.function.vars[result].representation = representation_of(types);
            }
            body.push(instr);
        }

        let mut exit = std::mem::replace(&mut self.function.blocks[label].exit, Exit::Unreachable);
        let wanted = match &exit {
            Exit::Jump(target, _) => params_of(self.function, *target),
            Exit::Branch { test, .. } => {
                test.op.signature().params.iter().map(|&it| representation_of(it)).collect()
            }
            Exit::Call(Call { callee: Callee::Direct(callee), .. }) => {
                conventions[callee.as_u32() as usize].clone()
            }
            Exit::Return(_) => self.function.results.to_vec(),
            _ => Vec::new(),
        };
        let mut wanted = wanted.into_iter();
        exit.for_each_operand_mut(|atom| self.convert(atom, wanted.next(), label, &mut body));
        let block = &mut self.function.blocks[label];
        (block.body, block.exit) = (body, exit);
    }

    fn note_proofs(&mut self, label: Label) {
        let function = &*self.function;
        for var in
            function.blocks[label].bound().filter(|&var| function.vars[var].types == Types::FLONUM)
        {
            self.proofs.insert(var, (label, None));
        }
        if let &[from] = self.cfg.predecessors(label)
            && let Exit::Branch { test, yes, .. } = &function.blocks[from].exit
            && let (Primitive::Is(Types::FLONUM), &[Atom::Var(var)]) = (test.op, &test.args[..])
            && *yes == label
            && !self.proofs.get(&var).is_some_and(|&(known, _)| self.cfg.dominates(known, label))
        {
            self.proofs.insert(var, (label, None));
        }
    }

    fn convert(
        &mut self,
        atom: &mut Atom,
        wanted: Option<Representation>,
        label: Label,
        body: &mut Vec<Instr>,
    ) {
        let wanted = wanted.unwrap_or(Tagged);
        let var = match *atom {
            Atom::Var(var) if self.function.vars[var].representation != wanted => var,
            // Such a use is behind a check that fails.
            Atom::Const(constant) if wanted == Float && !matches!(constant, Const::Flonum(_)) => {
                return *atom = Const::flonum(0.0).into();
            }
            _ => return,
        };
        let proof = self
            .proofs
            .get_mut(&var)
            .filter(|it| wanted == Float && self.cfg.dominates(it.0, label));
        if let Some(&mut (_, Some(double))) = proof {
            return *atom = double.into();
        }

        let info =
            VarInfo { types: Types::FLONUM, representation: wanted, ..self.function.vars[var] };
        let result = self.function.vars.push(info);
        let op = if wanted == Float { Primitive::UntagFloat } else { Primitive::TagFloat };
        let conversion =
            Instr::Let { result, op, args: [*atom].as_slice().into(), site: no_site() };
        match proof {
            Some((from, double)) => {
                *double = Some(result);
                self.hoisted.push((*from, var, conversion));
            }
            None => body.push(conversion),
        }
        *atom = result.into();
    }
}
