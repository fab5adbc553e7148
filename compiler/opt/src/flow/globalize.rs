//! Moves the free variables of a procedure to globals, if that leaves its closure empty, and so ready to
//! be made static.
//!
//! ```text
//! k = closure p1 [n]           =>    global-set![n] n
//!                                    k = closure p1 []
//! m = captured[0] self               m = global-ref[n]
//! ```
//!
//! It is sound because each variable has [one binding at a time](super::makers), so the global holds what
//! every live closure would. A global lasts for ever, so only values that keep nothing alive are moved. A
//! procedure that has no entry is left to `lift`.

use cranelift_entity::SecondaryMap;
use schemec_ir::*;

use super::makers::{is_light, makers};
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::log::Event;
use crate::support::edit::{bind, no_site};

pub const PASS: Pass<Informed> = Pass {
    name: "globalize",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Flow..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    let mut globals = SecondaryMap::<ProcedureId, Vec<GlobalId>>::new();
    let mut makers: Vec<_> = makers(optimizer.program, facts).into_iter().collect();
    makers.sort_unstable_by_key(|&(procedure, _)| procedure);
    for (procedure, maker) in makers {
        let program = &mut *optimizer.program;
        let vars = &program.functions[maker.function].vars;
        let source =
            |var: &Option<Var>| Some(vars[(*var)?]).filter(|it| is_light(it.types))?.source;
        if let Some(sources) = maker.singles.iter().map(source).collect::<Option<Vec<_>>>()
            && !sources.is_empty()
            && program.procedures[procedure].entry != Entry::None
        {
            globals[procedure] =
                sources.into_iter().map(|source| program.globals.push(Global { source })).collect();
            optimizer.note_procedure(procedure, Event::Globalized);
        }
    }
    optimizer.each_function(|function, _| use_globals(function, &globals));
}

/// Turns the captures of each procedure that has `globals` into stores, and their loads into global
/// loads.
fn use_globals(function: &mut Function, globals: &SecondaryMap<ProcedureId, Vec<GlobalId>>) {
    let Function { blocks, vars, .. } = function;
    for block in blocks.values_mut() {
        for mut instr in std::mem::take(&mut block.body) {
            match &mut instr {
                Instr::Closures(group) => {
                    for closure in group.iter_mut().filter(|it| !globals[it.procedure].is_empty()) {
                        for (value, &global) in
                            closure.captures.drain(..).zip(&globals[closure.procedure])
                        {
                            bind(
                                vars,
                                &mut block.body,
                                Primitive::GlobalSet(global),
                                &[value],
                                no_site(),
                            );
                        }
                    }
                }
                Instr::Let { op, args, .. } => {
                    if let Primitive::Captured(procedure, index) = *op
                        && let Some(&global) = globals[procedure].get(index)
                    {
                        (*op, *args) = (Primitive::GlobalRef(global), Atoms::new());
                    }
                }
                Instr::Check(_) | Instr::Tally { .. } => {}
            }
            block.body.push(instr);
        }
    }
}
