//! What a counting build counts.

use crate::operations::Cost;
use crate::program::*;
use crate::site::{Origin, OriginId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Counter {
    /// How often the emitted code did an operation.
    Paid(Cost),
    /// How often a call in the source was evaluated, which is the same at every level.
    Reached(OriginId),
}

impl Program {
    /// Puts an [`Instr::Tally`] before each of the chosen calls. No pass may have run yet.
    pub fn tally_calls(&mut self, is_chosen: impl Fn(&Origin) -> bool) {
        for (_, function) in self.functions.tracked_mut() {
            for Block { body, exit, .. } in function.edit().blocks.values_mut() {
                let Some(&Call { site, .. }) = exit.call() else { continue };
                if is_chosen(self.sites.origin(site)) {
                    // A call is reached even if its operator then turns out to be no procedure.
                    let is_checked =
                        matches!(body.last(), Some(Instr::Check(check)) if check.site == site);
                    let tally = Instr::Tally { call: self.sites.origin_id(site), step: 1 };
                    body.insert(body.len() - usize::from(is_checked), tally);
                }
            }
        }
    }

    /// Every counter that the reachable code adds to, once each, in order.
    pub fn counters(&self) -> Vec<Counter> {
        let reachable = self.reachable();
        let entries = reachable.procedures.iter().filter_map(|&id| self.entry_cost(id));
        let mut counters: Vec<_> = entries.map(Counter::Paid).collect();
        for function in reachable.functions.iter().map(|&id| &self.functions[id]) {
            for (_, block) in function.live_blocks() {
                for instr in &block.body {
                    let costs = self.instr_costs(function, instr);
                    counters.extend(costs.into_iter().map(Counter::Paid));
                    if let Instr::Tally { call, .. } = *instr {
                        counters.push(Counter::Reached(call));
                    }
                }
                counters.extend(self.exit_costs(&block.exit).into_iter().map(Counter::Paid));
            }
        }
        counters.sort_unstable();
        counters.dedup();
        counters
    }
}
