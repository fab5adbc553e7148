//! Parameters that are only copies.

use schemec_ir::cfg::Cfg;
use schemec_ir::*;
use smallvec::SmallVec;

use crate::support::edit::{Substitution, keep_positions};

/// Replaces `var` by `atom`, which inherits its name and hint if it has none.
pub fn replace(function: &mut Function, substitution: &mut Substitution, var: Var, atom: Atom) {
    substitution.insert(var, atom);
    if let Atom::Var(heir) = substitution.resolve(atom) {
        let VarInfo { source, hint, .. } = function.vars[var];
        let heir = &mut function.vars[heir];
        heir.source = heir.source.or(source);
        if heir.hint.is_empty() {
            heir.hint = hint;
        }
    }
}

/// Removes each parameter that is always passed one other atom, or itself.
pub fn remove_copies(function: &mut Function, cfg: &Cfg, substitution: &mut Substitution) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &label in &cfg.order {
            let mut kept = SmallVec::<[bool; 8]>::new();
            for index in 0..function.blocks[label].params.len() {
                let param = function.blocks[label].params[index];
                let passed =
                    cfg.predecessors(label).iter().map(|&from| match &function.blocks[from].exit {
                        Exit::Jump(_, args) => Some(substitution.resolve(args[index])),
                        _ => None,
                    });
                let mut others = passed.filter(|&arg| arg != Some(param.into()));
                let only =
                    others.next().flatten().filter(|&first| others.all(|it| it == Some(first)));
                kept.push(
                    only.inspect(|&atom| replace(function, substitution, param, atom)).is_none(),
                );
            }
            if kept.contains(&false) {
                changed = true;
                keep_params(function, cfg, label, &kept);
            }
        }
    }
}

/// Drops the parameters of a block that are not `kept`, with their arguments. Only jumps may lead to the
/// block.
pub fn keep_params(function: &mut Function, cfg: &Cfg, label: Label, kept: &[bool]) {
    keep_positions(&mut function.blocks[label].params, kept);
    for &from in cfg.predecessors(label) {
        if let Exit::Jump(_, args) = &mut function.blocks[from].exit {
            keep_positions(args, kept);
        }
    }
}
