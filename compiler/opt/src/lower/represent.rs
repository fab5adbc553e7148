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
//! A value is untagged once, where its types or a branch first show it to be a flonum, which keeps that
//! out of loops. Failing such a place, it is untagged at each use. A double is tagged at each use, which
//! keeps that off the paths that do not need it.
//!
//! It is sound because untagging happens only at a use that needs a flonum, or where the variable is
//! proved to be one, and tagging gives a number that is `eqv?` to the original.

use rustc_hash::FxHashMap;
use schemec_ir::Representation::Tagged;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;
use schemec_syntax::datum::Data;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::support::edit::{atoms, no_site};

pub const PASS: Pass = Pass {
    name: "represent",
    level: Level::O0,
    needs_analysis: false,
    phases: Phase::Numeric..=Phase::Numeric,
    run,
};

fn run(optimizer: &mut Optimizer) {
    optimizer.program.phase = Phase::Lower;
    let conventions: Vec<_> =
        optimizer.program.functions.values().map(|it| params_of(it, it.entry)).collect();
    optimizer.each_function(|function, local| {
        represent(function, &conventions, &local.program.data);
    });
}

fn can_untag(types: Types) -> bool {
    Representation::all_raw().any(|raw| raw.types == types)
}

fn params_of(function: &Function, label: Label) -> Vec<Representation> {
    function.representations(&function.blocks[label].params)
}

fn represent(function: &mut Function, conventions: &[Vec<Representation>], data: &Data) {
    let cfg = Cfg::new(function);
    let mut converter =
        Converter { function, cfg: &cfg, data, proofs: FxHashMap::default(), hoisted: Vec::new() };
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
    data: &'a Data,
    /// The block from which a tagged variable is known to be one that can be untagged, and the
    /// variable that holds it so, if there is one yet.
    proofs: FxHashMap<Var, (Label, Option<Var>)>,
    /// The conversions to add at the end, each with its block and the tagged variable that it converts.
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
                (0..).map(|index| op.map_or(Tagged, |op| op.param_representation(index)));
            instr.for_each_operand_mut(|atom| self.convert(atom, wanted.next(), label, &mut body));
            if let Instr::Let { result, op, .. } = instr {
                self.function.vars[result].representation = op.signature().result_representation;
            }
            body.push(instr);
        }

        let mut exit = std::mem::replace(&mut self.function.blocks[label].exit, Exit::Unreachable);
        let wanted = match &exit {
            Exit::Jump(target, _) => params_of(self.function, *target),
            Exit::Branch { test, .. } => test.op.signature().param_representations.to_vec(),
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

    /// Notes the variables that can be untagged from `label` on, by their types or by the branch that
    /// leads there.
    fn note_proofs(&mut self, label: Label) {
        let function = &*self.function;
        for var in function.blocks[label].bound().filter(|&var| can_untag(function.vars[var].types))
        {
            self.proofs.insert(var, (label, None));
        }
        if let &[from] = self.cfg.predecessors(label)
            && let Exit::Branch { test, yes, .. } = &function.blocks[from].exit
            && let (Primitive::Is(types), &[Atom::Var(var)]) = (test.op, &test.args[..])
            && can_untag(types)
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
        match (*atom, wanted.raw()) {
            (Atom::Var(var), _) if self.function.vars[var].representation == wanted => {}
            (Atom::Var(var), None) => *atom = self.tag(var, body).into(),
            (Atom::Var(var), Some(raw)) => {
                let tagged = self.tag(var, body);
                *atom = self.untag(tagged, raw.untag, label, body).into();
            }
            // A constant of the wrong type is used only behind a check that fails.
            (Atom::Const(constant), Some(raw))
                if !raw.types.contains(Types::of(constant, self.data)) =>
            {
                *atom = raw.zero.into();
            }
            (Atom::Const(_), _) => {}
        }
    }

    fn tag(&mut self, var: Var, body: &mut Vec<Instr>) -> Var {
        let Some(raw) = self.function.vars[var].representation.raw() else { return var };
        let (tagged, conversion) = self.conversion(raw.tag, var);
        body.push(conversion);
        tagged
    }

    fn untag(&mut self, var: Var, op: Primitive, label: Label, body: &mut Vec<Instr>) -> Var {
        let proof = self.proofs.get(&var).copied().filter(|it| self.cfg.dominates(it.0, label));
        if let Some((_, Some(untagged))) = proof {
            return untagged;
        }
        let (untagged, conversion) = self.conversion(op, var);
        match proof {
            Some((from, _)) => {
                self.proofs.insert(var, (from, Some(untagged)));
                self.hoisted.push((from, var, conversion));
            }
            None => body.push(conversion),
        }
        untagged
    }

    fn conversion(&mut self, op: Primitive, var: Var) -> (Var, Instr) {
        let (types, representation) = (op.param(0), op.signature().result_representation);
        let result =
            self.function.vars.push(VarInfo { types, representation, ..self.function.vars[var] });
        (result, Instr::Let { result, op, args: atoms(&[var]), site: no_site() })
    }
}
