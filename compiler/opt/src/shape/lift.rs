//! Passes the free variables of a procedure around in place of its closure, if the closure is only
//! ever passed to direct calls and opened.
//!
//! ```text
//! walk = closure p1 [n, walk]             call walk.f1 n, tree
//! call walk.f1 walk, tree
//!                                   =>
//! function walk.f1(self, tree):           function walk.f1(n, tree):
//!   n = captured[0] self
//! ```
//!
//! It is sound because captures never change, and every place that the closure gets to holds nothing
//! else and only opens it or passes it on. The closures that are made together share one list of
//! variables, so a mutually recursive group is lifted as a whole. A closure that another one captures
//! goes first, and the other may follow when the pipeline runs this pass again.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use schemec_abi::call::INTEGER_REGISTERS;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::log::Event;
use crate::support::census::Census;
use crate::support::copies::{Copies, Marks, Place};
use crate::support::edit::{Substitution, bind, no_site};

pub const PASS: Pass = Pass {
    name: "lift",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Shape..=Phase::Shape,
    run,
};

/// The most variables that are passed for a closure. More would cost a recursion more stores than its
/// closure costs it loads.
const MAX_VARIABLES: usize = 4;

/// The closures of one instruction.
struct Group {
    /// What the closures capture, other than each other.
    variables: Vec<(Atom, VarInfo)>,
    procedures: Vec<ProcedureId>,
    is_lifted: bool,
}

/// Which closures are lifted, and where they go.
struct Lifting<'a> {
    groups: Vec<Group>,
    /// The group whose closures a place holds.
    kinds: Marks<'a, usize>,
    group_of: SecondaryMap<ProcedureId, Option<usize>>,
    /// Which of the group's variables each capture is, if it is not one of the group.
    captures: SecondaryMap<ProcedureId, Vec<Option<usize>>>,
}

fn run(optimizer: &mut Optimizer) {
    let program = &*optimizer.program;
    let census = Census::new(program);
    let (mut groups, mut made) = (Vec::new(), Vec::new());
    let (mut group_of, mut captures) =
        (SecondaryMap::<_, Option<_>>::new(), SecondaryMap::<_, Vec<_>>::new());
    let mut shared = Vec::new();
    for &id in &census.functions {
        let function = &program.functions[id];
        for instr in function.live_instrs() {
            let Instr::Closures(closures) = instr else { continue };
            let mut group =
                Group { variables: Vec::new(), procedures: Vec::new(), is_lifted: true };
            let members = instr.results();
            for Closure { result, procedure, captures: atoms } in closures {
                if let Some(other) = group_of[*procedure].replace(groups.len()) {
                    shared.extend([other, groups.len()]);
                }
                group.is_lifted &= program.procedures[*procedure].entry == Entry::None;
                group.procedures.push(*procedure);
                captures[*procedure] =
                    atoms.iter().map(|&atom| group.variable(atom, &members, function)).collect();
                made.push((Place::Var(id, *result), groups.len()));
            }
            groups.push(group);
        }
    }
    shared.into_iter().for_each(|index| groups[index].is_lifted = false);
    if !groups.iter().any(|group| group.is_lifted) {
        return;
    }

    let copies = Copies::new(program, &census);
    let mut lifting = Lifting { groups, kinds: copies.kinds(made), group_of, captures };
    census.functions.iter().for_each(|&id| lifting.rule_out_those_needed(program, id));
    census.functions.iter().for_each(|&id| lifting.put_off_outer(program, id));
    census.functions.iter().for_each(|&id| lifting.rule_out_those_too_wide(program, id));
    let lifted: Vec<_> = lifting
        .groups
        .iter()
        .filter(|it| it.is_lifted)
        .flat_map(|it| it.procedures.clone())
        .collect();
    if !lifted.is_empty() {
        let layouts = lifting.capture_layouts(&census);
        optimizer.each_function(|function, local| {
            Rewriter::new(&lifting, &layouts, local.id, function).run(function)
        });
    }
    lifted.iter().for_each(|&procedure| optimizer.note_procedure(procedure, Event::Lifted));
}

impl Group {
    /// The position of a captured `atom` among the group's variables, to which it is added if it is new.
    /// Gives `None` for one of the group's own `members`.
    fn variable(&mut self, atom: Atom, members: &[Var], function: &Function) -> Option<usize> {
        if atom.var().is_some_and(|var| members.contains(&var)) {
            return None;
        }
        let info = atom.var().map_or(VarInfo::temporary(Types::ANY), |var| function.vars[var]);
        let known = self.variables.iter().position(|&(known, _)| known == atom);
        if known.is_none() && self.is_lifted {
            self.variables.push((atom, info));
        }
        self.is_lifted &= self.variables.len() <= MAX_VARIABLES;
        known.or(self.variables.len().checked_sub(1))
    }
}

impl Lifting<'_> {
    /// The group whose closures are all that `atom` can hold.
    fn kind(&self, id: FunctionId, atom: Atom) -> Option<usize> {
        self.kinds.get(Place::Var(id, atom.var()?))
    }

    fn lifted(&self, place: Place) -> Option<&Group> {
        self.kinds.get(place).map(|index| &self.groups[index]).filter(|group| group.is_lifted)
    }

    /// Leaves the closures of `group` as they are.
    fn rule_out(&mut self, group: Option<usize>) {
        group.into_iter().for_each(|index| self.groups[index].is_lifted = false);
    }

    /// Keeps the closures that `atom` holds, if the `place` that they are passed to can hold anything
    /// else.
    fn pass(&mut self, id: FunctionId, atom: Atom, place: Place) {
        self.rule_out(self.kind(id, atom).filter(|&kind| self.kinds.get(place) != Some(kind)));
    }

    /// Keeps each group whose closures the function `id` does anything with but open them and pass them
    /// on.
    fn rule_out_those_needed(&mut self, program: &Program, id: FunctionId) {
        let function = &program.functions[id];
        for (_, block) in function.live_blocks() {
            for instr in &block.body {
                match instr {
                    Instr::Let { op: Primitive::Captured(procedure, _), args, .. } => {
                        let (found, wanted) = (self.kind(id, args[0]), self.group_of[*procedure]);
                        if found != wanted {
                            self.rule_out(found);
                            self.rule_out(wanted);
                        }
                    }
                    Instr::Closures(group) => {
                        for closure in group {
                            for (index, &atom) in closure.captures.iter().enumerate() {
                                self.pass(id, atom, Place::Capture(closure.procedure, index));
                            }
                        }
                    }
                    _ => instr.for_each_operand(|atom| self.rule_out(self.kind(id, atom))),
                }
            }
            let (owner, params, args) = match &block.exit {
                Exit::Jump(target, args) => (id, &function.blocks[*target].params[..], args),
                Exit::Call(Call { callee: Callee::Direct(callee), args, .. }) => {
                    (*callee, program.functions[*callee].params(), args)
                }
                exit => {
                    exit.for_each_operand(|atom| self.rule_out(self.kind(id, atom)));
                    continue;
                }
            };
            args.iter()
                .zip(params)
                .for_each(|(&arg, &param)| self.pass(id, arg, Place::Var(owner, param)));
        }
    }

    /// Keeps each group, until the next run, if one of its variables is itself being lifted.
    fn put_off_outer(&mut self, program: &Program, id: FunctionId) {
        for instr in program.functions[id].live_instrs() {
            if let Instr::Closures(closures) = instr
                && let Some(index) = self.group_of[closures[0].procedure]
            {
                let mut vars =
                    self.groups[index].variables.iter().filter_map(|(atom, _)| atom.var());
                if vars.any(|var| self.lifted(Place::Var(id, var)).is_some()) {
                    self.rule_out(Some(index));
                }
            }
        }
    }

    /// Keeps the groups whose variables would give the function `id` more parameters than there are
    /// registers.
    fn rule_out_those_too_wide(&mut self, program: &Program, id: FunctionId) {
        let params = program.functions[id].params();
        let width = |lifting: &Self, var| {
            lifting.lifted(Place::Var(id, var)).map_or(1, |it| it.variables.len())
        };
        for &param in params {
            if width(self, param) > 1
                && params.iter().map(|&var| width(self, var)).sum::<usize>() > INTEGER_REGISTERS
            {
                self.rule_out(self.kind(id, param.into()));
            }
        }
    }

    /// Where each capture of the closures that stay starts, once lifted ones are spread out.
    fn capture_layouts(&self, census: &Census) -> Layouts {
        let mut layouts = Layouts::new();
        for &procedure in &census.procedures {
            let widths = (0..self.captures[procedure].len()).map(|index| {
                self.lifted(Place::Capture(procedure, index)).map_or(1, |it| it.variables.len())
            });
            layouts[procedure] = widths
                .scan(0, |next, width| Some(std::mem::replace(next, *next + width)))
                .collect();
        }
        layouts
    }
}

/// For each procedure, the new position of each of its old captures.
type Layouts = SecondaryMap<ProcedureId, Vec<usize>>;

struct Rewriter<'a> {
    lifting: &'a Lifting<'a>,
    layouts: &'a Layouts,
    id: FunctionId,
    /// What stands for each lifted closure.
    parts: FxHashMap<Var, Vec<Atom>>,
    substitution: Substitution,
}

impl<'a> Rewriter<'a> {
    fn new(
        lifting: &'a Lifting,
        layouts: &'a Layouts,
        id: FunctionId,
        function: &mut Function,
    ) -> Self {
        let is_lifted = |&var: &Var| lifting.lifted(Place::Var(id, var)).is_some();
        function.takes_closure &= !function.params().first().is_some_and(is_lifted);
        Self {
            lifting,
            layouts,
            id,
            parts: FxHashMap::default(),
            substitution: Substitution::default(),
        }
    }

    fn run(mut self, function: &mut Function) {
        for label in cfg::Cfg::reverse_postorder(function) {
            let Function { blocks, vars, .. } = function;
            let block = &mut blocks[label];
            for var in std::mem::take(&mut block.params) {
                let Some(group) = self.lifting.lifted(Place::Var(self.id, var)) else {
                    block.params.push(var);
                    continue;
                };
                let parts: Vec<_> =
                    group.variables.iter().map(|&(_, info)| vars.push(info)).collect();
                self.parts.insert(var, parts.iter().map(|&part| part.into()).collect());
                block.params.extend(parts);
            }
            for instr in std::mem::take(&mut block.body) {
                self.instr(instr, vars, &mut block.body);
            }
            if let Exit::Jump(_, args) | Exit::Call(Call { args, .. }) = &mut block.exit {
                *args = self.spread(args).collect();
            }
        }
        self.substitution.apply(function);
    }

    /// `atoms`, with each lifted closure replaced by its variables.
    fn spread(&self, atoms: &[Atom]) -> impl Iterator<Item = Atom> {
        let parts = |atom: &Atom| {
            atom.var().and_then(|var| self.parts.get(&var)).cloned().unwrap_or(vec![*atom])
        };
        atoms.iter().flat_map(parts)
    }

    fn instr(
        &mut self,
        mut instr: Instr,
        vars: &mut PrimaryMap<Var, VarInfo>,
        body: &mut Vec<Instr>,
    ) {
        match &mut instr {
            Instr::Closures(closures) => {
                if let Some(group) = self.lifting.lifted(Place::Var(self.id, closures[0].result)) {
                    let parts: Vec<_> = group.variables.iter().map(|&(atom, _)| atom).collect();
                    return self
                        .parts
                        .extend(closures.iter().map(|closure| (closure.result, parts.clone())));
                }
                closures.iter_mut().for_each(|closure| {
                    closure.captures = self.spread(&closure.captures).collect()
                });
            }
            Instr::Let { result, op: Primitive::Captured(procedure, index), args, .. } => {
                if let Some(parts) = args[0].var().and_then(|closure| self.parts.get(&closure)) {
                    return match self.lifting.captures[*procedure][*index] {
                        Some(part) => self.substitution.insert(*result, parts[part]),
                        None => _ = self.parts.insert(*result, parts.clone()),
                    };
                }
                let first = self.layouts[*procedure].get(*index).copied().unwrap_or(*index);
                if let Some(group) = self.lifting.lifted(Place::Capture(*procedure, *index)) {
                    let parts = group.variables.iter().zip(first..).map(|(&(_, info), index)| {
                        let part = bind(
                            vars,
                            body,
                            Primitive::Captured(*procedure, index),
                            args,
                            no_site(),
                        );
                        vars[part] = info;
                        part.into()
                    });
                    self.parts.insert(*result, parts.collect());
                    return;
                }
                *index = first;
            }
            _ => {}
        }
        body.push(instr);
    }
}
