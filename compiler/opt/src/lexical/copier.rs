//! Gives calls a copy of their function, within a budget for the whole program.

use schemec_flow::CallId;
use schemec_ir::*;

use super::nest::Nest;
use crate::driver::Optimizer;
use crate::log::Event;
use crate::support::census::{Census, call_at_mut};

/// The largest size of one copy, with all that is copied along with it.
const MAX_COPY: usize = 400;
/// The copies of one pass may add this much to a program, and half of its size besides.
const BASE_BUDGET: usize = 2000;

pub struct Copier {
    budget: usize,
}

impl Copier {
    pub fn new(program: &Program, census: &Census) -> Self {
        Self { budget: BASE_BUDGET + census.total_size(program) / 2 }
    }

    /// Copies `family` if there is room, and points `calls`, which are of its first function, at the copy.
    pub fn copy_for(&mut self, optimizer: &mut Optimizer, calls: &[CallId], family: &[FunctionId]) {
        let limit = MAX_COPY.min(self.budget);
        let Some(nest) = Nest::new(optimizer.program, family, limit) else { return };
        self.budget -= nest.size;
        let copy = nest.copy(optimizer.program)[0];
        for &id in calls {
            let call = call_at_mut(optimizer.program, id);
            call.callee = Callee::Direct(copy);
            let site = call.site;
            optimizer.note(site, Event::Specialized(optimizer.origin_of(copy)));
        }
    }
}
