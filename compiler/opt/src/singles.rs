//! Uses of a captured variable that has only one binding at a time. Every closure that can still be
//! called then holds its latest value, so that value may be fetched from anywhere else.
//!
//! ΓCFA finds such variables by counting. Under any analysis, so are those that the top level binds
//! once. Might and Shivers, *Exploiting Reachability and Cardinality in Higher-Order Flow Analysis*.

use std::cell::LazyCell;

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use schemec_flow::Facts;
use schemec_ir::cfg::Cfg;
use schemec_ir::liveness::Liveness;
use schemec_ir::*;

use crate::log::Event;
use crate::optimizer::Optimizer;
use crate::support::census::Census;
use crate::support::edit::{Substitution, bind, no_site};

/// Where the body of a closure has been inlined in the scope that made it, reads its free variables
/// there and not from the closure.
///
/// ```text
/// k = closure p1 [n]                 k = closure p1 [n]
/// ...                          =>    ...
/// m = captured[0] stored             x = + n, 1
/// x = + m, 1
/// ```
pub fn super_beta(optimizer: &mut Optimizer) {
    if optimizer.is_lexical {
        return;
    }
    optimizer.with_facts(|optimizer, facts| {
        let makers = makers(optimizer.program, facts);
        optimizer.each_function(|function, local| {
            let id = local.id;
            let maker_here = |procedure| makers.get(&procedure).filter(|it| it.function == id);
            let cfg = Cfg::new(function);
            // A variable that has died may have been bound again, in a call.
            let liveness = LazyCell::new(|| Liveness::new(function, &cfg));
            let (mut substitution, mut made) = (Substitution::default(), EntitySet::new());
            for &label in &cfg.order {
                for instr in &function.blocks[label].body {
                    if let Instr::Closures(group) = instr {
                        made.extend(group.iter().map(|closure| closure.procedure));
                    } else if let Instr::Let {
                        result,
                        op: Primitive::Captured(procedure, index),
                        ..
                    } = *instr
                        && let Some(maker) =
                            maker_here(procedure).filter(|_| made.contains(procedure))
                        && let Some(var) =
                            maker.singles[index].filter(|_| cfg.dominates(maker.label, label))
                        && ((maker.is_once && is_light(function.vars[var].types))
                            || label == maker.label
                            || liveness.is_live_in(label, var))
                    {
                        substitution.insert(result, var.into());
                        local.note_procedure(procedure, Event::SuperBeta);
                    }
                }
            }
            drop(liveness);
            substitution.apply(function);
        });
    });
}

/// Moves the free variables of a procedure to globals, if that leaves its closure empty.
///
/// ```text
/// k = closure p1 [n]           =>    global-set![n] n
/// m = captured[0] self               m = global-ref[n]
/// ```
pub fn globalize(optimizer: &mut Optimizer) {
    if optimizer.is_lexical {
        return;
    }
    optimizer.with_facts(|optimizer, facts| {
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
                globals[procedure] = sources
                    .into_iter()
                    .map(|source| program.globals.push(Global { source }))
                    .collect();
                optimizer.note_procedure(procedure, Event::Globalized);
            }
        }
        optimizer.each_function(|function, _| use_globals(function, &globals));
    });
}

/// Whether keeping such a value for longer than its closure keeps nothing large alive.
fn is_light(types: Types) -> bool {
    (Types::IMMEDIATE | Types::FLONUM).contains(types)
}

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

/// The one place that makes the closures of a procedure.
struct Maker {
    function: FunctionId,
    label: Label,
    is_once: bool,
    /// Each capture, if it has one binding at a time.
    singles: Vec<Option<Var>>,
}

fn makers(program: &Program, facts: &Facts) -> FxHashMap<ProcedureId, Maker> {
    let census = Census::new(program);
    let once = census.reentry().once(&program.functions[program.main]);
    let (mut makers, mut shared) = (FxHashMap::default(), Vec::new());
    for &function in &census.functions {
        for (label, block) in program.functions[function].live_blocks() {
            let is_once = function == program.main && once.contains(label);
            let single =
                |atom: &Atom| atom.var().filter(|&var| is_once || facts.var(function, var).single);
            for instr in &block.body {
                let Instr::Closures(group) = instr else { continue };
                for Closure { procedure, captures, .. } in group {
                    let maker = Maker {
                        function,
                        label,
                        is_once,
                        singles: captures.iter().map(single).collect(),
                    };
                    shared.extend(makers.insert(*procedure, maker).map(|_| *procedure));
                }
            }
        }
    }
    shared.iter().for_each(|procedure| _ = makers.remove(procedure));
    makers
}
