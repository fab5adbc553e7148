//! Small changes to a function, and moving one into another.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

/// The site of added code that cannot fail and is not counted. Its origin lies in a built-in library.
pub fn no_site() -> SiteId {
    SiteId::new(0)
}

/// Variables to be replaced by other atoms, which may be replaced in turn.
#[derive(Default)]
pub struct Substitution {
    atoms: SecondaryMap<Var, Option<Atom>>,
    is_used: bool,
}

impl Substitution {
    pub fn insert(&mut self, var: Var, atom: Atom) {
        self.atoms[var] = Some(self.resolve(atom));
        self.is_used = true;
    }

    pub fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(next) = atom.var().and_then(|var| self.atoms[var]) {
            atom = next;
        }
        atom
    }

    /// Replaces the variables throughout `function`, and says whether there were any to replace.
    pub fn apply(&self, function: &mut Function) -> bool {
        if self.is_used {
            for block in function.blocks.values_mut() {
                block.for_each_operand_mut(|atom| *atom = self.resolve(*atom));
            }
        }
        self.is_used
    }
}

pub fn atoms(vars: &[Var]) -> Atoms {
    vars.iter().map(|&var| var.into()).collect()
}

pub fn add_block(function: &mut Function, params: Vec<Var>, exit: Exit) -> Label {
    function.blocks.push(Block::new(params, exit))
}

/// Adds `result = op args` to `body`, which is that of a block of the function that has `vars`.
pub fn bind(
    vars: &mut PrimaryMap<Var, VarInfo>,
    body: &mut Vec<Instr>,
    op: Primitive,
    args: &[Atom],
    site: SiteId,
) -> Var {
    let types = op.signature().result.expect("tests are branched on");
    let result = vars.push(VarInfo::temporary(types));
    body.push(Instr::Let { result, op, args: args.into(), site });
    result
}

/// Adds `result = op args` to the end of a block.
pub fn append(
    function: &mut Function,
    label: Label,
    op: Primitive,
    args: &[Atom],
    site: SiteId,
) -> Var {
    bind(&mut function.vars, &mut function.blocks[label].body, op, args, site)
}

/// Moves the instructions from `index` on, and the exit, to a new block that `label` jumps to.
pub fn split_block(function: &mut Function, label: Label, index: usize) -> Label {
    let next = function.blocks.next_key();
    let block = &mut function.blocks[label];
    let body = block.body.split_off(index);
    let exit = std::mem::replace(&mut block.exit, Exit::jump(next, &[]));
    function.blocks.push(Block { params: Vec::new(), body, exit, cold: false })
}

/// Drops the elements of `items` whose positions are not kept.
pub fn keep_positions<T: Copy, C: FromIterator<T> + AsRef<[T]>>(items: &mut C, kept: &[bool]) {
    *items =
        items.as_ref().iter().zip(kept).filter(|(_, kept)| **kept).map(|(it, _)| *it).collect();
}

/// A continuation for a call, which passes its results on to `target`.
pub fn forwarder(function: &mut Function, target: Label) -> Label {
    let params = function.blocks[target].params.clone();
    let params: Vec<_> = params.into_iter().map(|var| function.copy_var(var)).collect();
    let exit = Exit::Jump(target, atoms(&params));
    add_block(function, params, exit)
}

fn rename(block: &mut Block, mut var: impl FnMut(Var) -> Var, label: impl Fn(Label) -> Label) {
    block.params.iter_mut().for_each(|it| *it = var(*it));
    block.body.iter_mut().for_each(|instr| instr.for_each_result_mut(|it| *it = var(*it)));
    block.for_each_operand_mut(|atom| {
        if let Atom::Var(it) = atom {
            *it = var(*it);
        }
    });
    block.exit.for_each_successor_mut(|it| *it = label(*it));
}

/// Drops the dead blocks and variables, and numbers the rest in order.
pub fn compact(function: &mut Function) {
    let order = Cfg::reverse_postorder(function);
    let mut labels = SecondaryMap::with_default(function.entry);
    order.iter().enumerate().for_each(|(rank, &label)| labels[label] = Label::new(rank));
    let (mut blocks, mut vars) = (PrimaryMap::with_capacity(order.len()), PrimaryMap::new());
    let mut names = SecondaryMap::<Var, Option<Var>>::with_capacity(function.vars.len());
    for label in order {
        let dead = Block::new(Vec::new(), Exit::Unreachable);
        let mut block = std::mem::replace(&mut function.blocks[label], dead);
        let name = |var| *names[var].get_or_insert_with(|| vars.push(function.vars[var]));
        rename(&mut block, name, |label| labels[label]);
        blocks.push(block);
    }
    (function.entry, function.blocks, function.vars) = (Label::new(0), blocks, vars);
    function.numbering = Numbering::fresh();
}

/// Takes a function out of the program, and leaves an empty one in its place.
pub fn take_function(program: &mut Program, id: FunctionId) -> Function {
    let empty = Function::new(program.functions[id].procedure);
    std::mem::replace(&mut program.functions[id], empty)
}

/// Adds the code of `callee` to `caller`, to run in place of `call`, and gives the label of its entry.
/// Its returns become jumps to the continuation of the call. If `call` is `None`, the code stands for
/// tail calls, and keeps its returns and its sites.
pub fn splice(
    caller: &mut Function,
    mut callee: Function,
    call: Option<&Call>,
    sites: &mut Sites,
) -> Label {
    compact(&mut callee);
    let (first_var, first_label) = (caller.vars.len(), caller.blocks.len());
    callee.vars.values().for_each(|&info| _ = caller.vars.push(info));
    let mut inlined = FxHashMap::default();
    let mut tail_calls = Vec::new();
    for (_, mut block) in callee.blocks {
        let var = |var: Var| Var::new(first_var + var.index());
        rename(&mut block, var, |label| Label::new(first_label + label.index()));
        for site in block.body.iter_mut().filter_map(Instr::site_mut).chain(block.exit.site_mut()) {
            *site = *inlined
                .entry(*site)
                .or_insert_with(|| call.map_or(*site, |call| sites.inlined(*site, call.site)));
        }
        match (&mut block.exit, call.and_then(|call| call.returns_to)) {
            (Exit::Return(results), Some(next)) => {
                block.exit = Exit::Jump(next, std::mem::take(results))
            }
            (Exit::Call(Call { returns_to: None, .. }), Some(next)) => {
                tail_calls.push((caller.blocks.next_key(), next));
            }
            _ => {}
        }
        caller.blocks.push(block);
    }
    for (label, next) in tail_calls {
        let next = forwarder(caller, next);
        if let Exit::Call(call) = &mut caller.blocks[label].exit {
            call.returns_to = Some(next);
        }
    }
    Label::new(first_label)
}
