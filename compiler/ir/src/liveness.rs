//! Which variables each block needs from those before it.

use cranelift_entity::SecondaryMap;

use crate::cfg::Cfg;
use crate::program::{Atom, Function, Label, Var};

pub struct Liveness {
    live_in: SecondaryMap<Label, Vec<Var>>,
}

impl Liveness {
    pub fn new(function: &Function, cfg: &Cfg) -> Self {
        Self::among(function, cfg, |_| true)
    }

    /// The liveness of just the variables that `is_wanted` picks. It walks back from each use to
    /// its binding, so the cost is that of the answer.
    pub fn among(function: &Function, cfg: &Cfg, is_wanted: impl Fn(Var) -> bool) -> Self {
        let mut home = SecondaryMap::<Var, Option<Label>>::with_capacity(function.vars.len());
        let mut uses = Vec::new();
        for &label in &cfg.order {
            let block = &function.blocks[label];
            block.bound().for_each(|var| home[var] = Some(label));
            block.for_each_operand(|atom| match atom {
                Atom::Var(var) if home[var] != Some(label) && is_wanted(var) => {
                    uses.push((var, label))
                }
                _ => {}
            });
        }
        uses.sort_unstable();

        let mut live_in = SecondaryMap::<Label, Vec<Var>>::with_capacity(function.blocks.len());
        let mut pending = Vec::new();
        for (var, label) in uses {
            pending.push(label);
            while let Some(label) = pending.pop() {
                if home[var] != Some(label) && live_in[label].last() != Some(&var) {
                    live_in[label].push(var);
                    pending.extend(cfg.predecessors(label));
                }
            }
        }
        Self { live_in }
    }

    /// In increasing order. The block's own parameters are not among them.
    pub fn live_in(&self, label: Label) -> &[Var] {
        &self.live_in[label]
    }

    pub fn is_live_in(&self, label: Label, var: Var) -> bool {
        self.live_in[label].binary_search(&var).is_ok()
    }
}
