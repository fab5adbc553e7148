//! Where each variable is bound and used, worked out for a function when it is first asked about.

use std::cell::OnceCell;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashSet;
use schemec_ir::primitives::References;
use schemec_ir::{
    Atom, Call, Exit, Function, FunctionId, Instr, Label, Primitive, Program, SiteId, Var,
};

/// How a variable gets its value.
#[derive(Clone, Default)]
pub enum Definition<'a> {
    /// The variable is the function's parameter at this index.
    Parameter(usize),
    /// The variable is a block's parameter, for which the jumps pass these atoms.
    Join(Vec<Atom>),
    Result(&'a Call),
    Let(Primitive, &'a [Atom], SiteId),
    #[default]
    Closure,
}

pub struct Definitions<'a> {
    program: &'a Program,
    functions: PrimaryMap<FunctionId, OnceCell<SecondaryMap<Var, Occurrences<'a>>>>,
    loads: OnceCell<FxHashSet<SiteId>>,
}

/// Where one variable is bound and used.
#[derive(Clone, Default)]
struct Occurrences<'a> {
    definition: Definition<'a>,
    users: Vec<Label>,
}

impl<'a> Definitions<'a> {
    pub fn new(program: &'a Program) -> Self {
        let functions = program.functions.keys().map(|_| OnceCell::new()).collect();
        Self { program, functions, loads: OnceCell::new() }
    }

    pub fn of(&self, function: FunctionId, var: Var) -> &Definition<'a> {
        &self.entry(function, var).definition
    }

    /// The blocks that use `var`.
    pub fn users(&self, function: FunctionId, var: Var) -> &[Label] {
        &self.entry(function, var).users
    }

    /// Whether the code at `site` takes a field out of an object.
    pub fn is_load(&self, site: SiteId) -> bool {
        let find_loads = || {
            let blocks = self.program.functions.values().flat_map(|it| it.blocks.values());
            let loads = blocks.flat_map(|block| &block.body).filter_map(|instr| match instr {
                Instr::Let { op: Primitive::Captured(..), .. } => None,
                Instr::Let { op, site, .. } => {
                    matches!(op.signature().references, References::Loads(_)).then_some(*site)
                }
                _ => None,
            });
            loads.collect()
        };
        self.loads.get_or_init(find_loads).contains(&site)
    }

    fn entry(&self, function: FunctionId, var: Var) -> &Occurrences<'a> {
        &self.functions[function].get_or_init(|| entries(&self.program.functions[function]))[var]
    }
}

fn entries(function: &Function) -> SecondaryMap<Var, Occurrences<'_>> {
    let mut entries = SecondaryMap::<Var, Occurrences>::new();
    for (index, &var) in function.params().iter().enumerate() {
        entries[var].definition = Definition::Parameter(index);
    }
    for (label, block) in function.live_blocks() {
        block.for_each_operand(|atom| {
            atom.var().into_iter().for_each(|it| entries[it].users.push(label))
        });
        for instr in &block.body {
            if let Instr::Let { result, op, args, site } = instr {
                entries[*result].definition = Definition::Let(*op, args, *site);
            }
        }
        match &block.exit {
            Exit::Jump(target, args) => {
                for (&var, &arg) in function.blocks[*target].params.iter().zip(args) {
                    match &mut entries[var].definition {
                        Definition::Join(passed) => passed.push(arg),
                        definition => *definition = Definition::Join(vec![arg]),
                    }
                }
            }
            Exit::Call(call @ Call { returns_to: Some(next), .. }) => {
                for &var in &function.blocks[*next].params {
                    entries[var].definition = Definition::Result(call);
                }
            }
            _ => {}
        }
    }
    entries
}
