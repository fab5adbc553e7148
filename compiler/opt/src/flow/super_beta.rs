//! Where the body of a closure has been inlined in the scope that made it, reads its free variables
//! there and not from the closure.
//!
//! ```text
//! k = closure p1 [n]                 k = closure p1 [n]
//! ...                          =>    ...
//! m = captured[p1 0] stored          x = + n, 1
//! x = + m, 1
//! ```
//!
//! It is sound because `n` has [one binding at a time](super::makers), and that binding dominates the
//! load. It keeps nothing large alive for longer: the variable is live in that block already, or is bound
//! once and is [light](is_light).

use std::cell::LazyCell;

use cranelift_entity::EntitySet;
use schemec_ir::cfg::Cfg;
use schemec_ir::liveness::Liveness;
use schemec_ir::*;

use super::makers::{is_light, makers};
use crate::Level;
use crate::driver::{Facts, Informed, Optimizer, Pass};
use crate::log::Event;
use crate::support::edit::Substitution;

pub const PASS: Pass<Informed> = Pass {
    name: "super-beta",
    level: Level::O2,
    needs_analysis: true,
    phases: Phase::Flow..=Phase::Flow,
    run,
};

fn run(optimizer: &mut Optimizer, facts: &Facts) {
    let makers = makers(optimizer.program, facts);
    optimizer.each_function(|function, local| {
        let id = local.id;
        let maker_here = |procedure| makers.get(&procedure).filter(|it| it.function == id);
        let cfg = Cfg::new(function);
        // A variable that has died may have been bound again, in a call.
        let liveness = LazyCell::new(|| Liveness::bounded(function, &cfg, |_| true));
        let (mut substitution, mut made) = (Substitution::default(), EntitySet::new());
        for &label in &cfg.order {
            for instr in &function.blocks[label].body {
                if let Instr::Closures(group) = instr {
                    made.extend(group.iter().map(|closure| closure.procedure));
                } else if let Instr::Let {
                    result, op: Primitive::Captured(procedure, index), ..
                } = *instr
                    && let Some(maker) = maker_here(procedure).filter(|_| made.contains(procedure))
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
}
