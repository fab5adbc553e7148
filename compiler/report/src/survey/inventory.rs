//! Where a program pays for each operation.

use std::collections::BTreeMap;

use schemec_ir::frequency::{Frequencies, Frequency};
use schemec_ir::operations::{Cost, Operation};
use schemec_ir::{Exit, FunctionId, Instr, Label, OriginId, ProcedureId, Program};
use schemec_syntax::source::Span;

use crate::model::Subject;

/// One copy of one operation in the code.
#[derive(Clone, Copy)]
pub struct Payment<'a> {
    pub operation: Operation,
    pub origin: OriginId,
    pub payer: Payer<'a>,
    /// An estimate of how often the copy runs, which is 0 on a cold path.
    pub frequency: u64,
}

/// The part of the IR that performs an operation.
#[derive(Clone, Copy)]
pub enum Payer<'a> {
    Instr(FunctionId, &'a Instr),
    Exit(FunctionId, Label, &'a Exit),
    Entry(ProcedureId),
}

/// The payments of each site, the most frequent first.
pub type Inventory<'a> = BTreeMap<(Span, Subject), Vec<Payment<'a>>>;

pub fn inventory(program: &Program) -> Inventory<'_> {
    let mut inventory = Inventory::new();
    let mut add = |(operation, origin): Cost, payer, frequency| {
        let site = (program.sites.origins[origin].span, Subject::of(operation));
        inventory.entry(site).or_default().push(Payment { operation, origin, payer, frequency });
    };
    let reachable = program.reachable();
    for procedure in reachable.procedures {
        if let Some(cost) = program.entry_cost(procedure) {
            add(cost, Payer::Entry(procedure), Frequency::ONCE.in_loops(1).times());
        }
    }
    for id in reachable.functions {
        let function = &program.functions[id];
        for (label, frequency) in frequencies(program, id) {
            let block = &function.blocks[label];
            for instr in &block.body {
                for cost in program.instr_costs(function, instr) {
                    add(cost, Payer::Instr(id, instr), frequency);
                }
            }
            for cost in program.exit_costs(&block.exit) {
                add(cost, Payer::Exit(id, label, &block.exit), frequency);
            }
        }
    }
    for payments in inventory.values_mut() {
        payments.sort_by_key(|payment| std::cmp::Reverse(payment.frequency));
    }
    inventory
}

/// Estimates how often each block runs, from its depth in loops. Being in a procedure counts as
/// one loop, and that procedure's calling itself as another.
fn frequencies(program: &Program, id: FunctionId) -> Vec<(Label, u64)> {
    let function = &program.functions[id];
    let is_recursive = function.calls().any(|(_, call)| call.direct() == Some(id));
    let depth = u32::from(id != program.main) + u32::from(is_recursive);
    let within = Frequencies::of(function);
    function
        .live_blocks()
        .map(|(label, _)| (label, within[label].in_loops(depth).times()))
        .collect()
}
