//! Makes a function part of another, if it is reached only by tail calls that start there. This finds
//! join points, nested loops and state machines.
//!
//! ```text
//! (define (parity n)                       b0(n): jump even(n)
//!   (define (even n) ... (odd m))    =>    even(n): ... jump odd(m)
//!   (define (odd n) ... (even m))          odd(n): ... jump even(m)
//!   (even n))
//! ```
//!
//! It is sound because such a function always returns where its host does, so its calls are jumps.
//! Code is moved and never copied, so each procedure is still made in as many places as before. A
//! function that has one call, which is not a tail call, is left to the inliner.
//!
//! Fluet and Weeks, *Contification Using Dominators*.

use cranelift_entity::{EntitySet, SecondaryMap};
use petgraph::algo::dominators;
use rustc_hash::FxHashMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Optimizer, Pass};
use crate::log::{Event, Inlining};
use crate::support::census::{Census, call_at};
use crate::support::edit::{splice, take_function};
use crate::support::size::size;

pub const PASS: Pass = Pass {
    name: "contify",
    level: Level::O1,
    needs_analysis: true,
    phases: Phase::Lexical..=Phase::Flow,
    run,
};

/// The greatest size of a merged function, since register allocation takes more than linear time.
const MAX_SIZE: usize = 3000;
/// How many times larger than its host a guest may be. Moving ever more code up a chain of small
/// functions would take quadratic time.
const MAX_RATIO: usize = 100;

fn run(optimizer: &mut Optimizer) {
    let census = Census::new(optimizer.program);
    let mut hosts = SecondaryMap::<FunctionId, Option<FunctionId>>::new();
    let mut sizes = SecondaryMap::new();
    census
        .functions
        .iter()
        .for_each(|&id| sizes[id] = size(&optimizer.program.functions[id]).max(1));
    for (host, guests) in dominated_groups(optimizer.program, &census) {
        let current = |id| std::iter::successors(Some(id), |&id| hosts[id]).last().unwrap_or(id);
        let mut callers =
            guests.iter().flat_map(|&guest| &census.callers[guest]).map(|call| current(call.0));
        let added: usize = guests.iter().map(|&guest| sizes[guest]).sum();
        let largest = guests.iter().map(|&guest| sizes[guest]).max().unwrap_or(0);
        if sizes[host] + added <= MAX_SIZE
            && largest <= MAX_RATIO * sizes[host]
            && callers.all(|caller| caller == host || guests.binary_search(&caller).is_ok())
        {
            merge(optimizer, host, &guests);
            sizes[host] += added;
            guests.iter().for_each(|&guest| hosts[guest] = Some(host));
        }
    }
}

/// Each function with those that it immediately dominates by tail calls, the innermost first.
fn dominated_groups(program: &Program, census: &Census) -> Vec<(FunctionId, Vec<FunctionId>)> {
    let is_tail = |call| call_at(program, call).returns_to.is_none();
    let mut graph = census.graph(is_tail);
    let root = graph.add_node(());
    for &id in &census.functions {
        if !census.is_private(id) || !census.callers[id].iter().all(|&call| is_tail(call)) {
            graph.add_edge(root, census.node(id), ());
        }
    }
    let tree = dominators::simple_fast(&graph, root);
    let mut guests = SecondaryMap::<FunctionId, Vec<FunctionId>>::new();
    let mut hosts = Vec::new();
    for &id in &census.functions {
        match tree.immediate_dominator(census.node(id)).filter(|&host| host != root) {
            Some(host) => guests[census.functions[host.index()]].push(id),
            None => hosts.push(id),
        }
    }
    let mut groups = Vec::new();
    while let Some(host) = hosts.pop() {
        hosts.extend(&guests[host]);
        groups.extend((!guests[host].is_empty()).then(|| (host, guests[host].clone())));
    }
    groups.reverse();
    groups
}

/// Moves the code of `guests` into `host`, and turns the calls of them into jumps.
fn merge(optimizer: &mut Optimizer, host: FunctionId, guests: &[FunctionId]) {
    let program = &mut *optimizer.program;
    let mut entries = FxHashMap::default();
    for &guest in guests {
        let code = take_function(program, guest);
        entries.insert(guest, splice(&mut program.functions[host], code, None, &mut program.sites));
    }

    let function = &mut program.functions[host];
    let mut calls = Vec::new();
    for block in function.blocks.values_mut() {
        if let Exit::Call(Call { callee: Callee::Direct(callee), args, site, .. }) = &block.exit
            && let Some(&entry) = entries.get(callee)
        {
            calls.push((*site, *callee));
            block.exit = Exit::jump(entry, args);
        }
    }

    let repeated = looping_blocks(function, host);
    for (site, callee) in calls {
        let origin = optimizer.origin_of(callee);
        if let Some(procedure) = optimizer.program.functions[callee].procedure
            && repeated.contains(entries[&callee])
        {
            optimizer.note_procedure(procedure, Event::Loop);
        }
        let is_loop = optimizer.is_loop(origin);
        optimizer.note(
            site,
            if is_loop { Event::Jump(origin) } else { Event::Inlined(origin, Inlining::OnlyCall) },
        );
    }
}

/// The blocks that lie on a cycle, or will once the function's tail calls of itself are jumps.
fn looping_blocks(function: &Function, id: FunctionId) -> EntitySet<Label> {
    let cfg = Cfg::new(function);
    let repeats =
        function.calls().filter(|(_, call)| call.direct() == Some(id) && call.returns_to.is_none());
    let mut pending: Vec<_> = repeats.map(|(label, _)| label).collect();
    let mut looping = EntitySet::new();
    while let Some(label) = pending.pop() {
        if looping.insert(label) {
            pending.extend(cfg.predecessors(label));
        }
    }
    looping.extend(cfg.cyclic_blocks().iter());
    looping
}
