//! Removes a loop's counter if it keeps in step with another. `simplify` then drops the unused parameter.
//!
//! ```text
//! jump b1(0, 1)                      jump b1(0, 1)
//! b1(i, line):                       b1(i, unused):
//!   ...                        =>      line = fx+ i, 1
//!   jump b1(i + 1, line + 1)           ...
//!                                      jump b1(i + 1, line + 1)
//! ```
//!
//! It is sound by induction: each edge into the loop either sets the two the same distance apart, or adds
//! the same to both. The new sum cannot overflow, since it is the value that the counter had.
//!
//! Shivers, *The Semantics of Scheme Control-Flow Analysis*, on induction-variable elimination.

use cranelift_entity::SecondaryMap;
use schemec_abi::value::fits_fixnum;
use schemec_ir::cfg::Cfg;
use schemec_ir::*;

use crate::Level;
use crate::driver::{Local, Optimizer, Pass};
use crate::log::Event;
use crate::support::edit::no_site;

pub const PASS: Pass = Pass {
    name: "induction",
    level: Level::O2,
    needs_analysis: false,
    phases: Phase::Numeric..=Phase::Numeric,
    run,
};

fn run(optimizer: &mut Optimizer) {
    optimizer.each_function(eliminate);
}

/// A fixnum that is `base + offset`, with no base for a constant, and the site that adds them.
type Sum = (Option<Var>, i64, Option<SiteId>);

fn eliminate(function: &mut Function, local: &mut Local) {
    let cfg = Cfg::new(function);
    let mut sums = SecondaryMap::<Var, Option<Sum>>::new();
    for instr in cfg.order.iter().flat_map(|&label| &function.blocks[label].body) {
        if let Instr::Let { result, op, args, site } = instr
            && let [Atom::Var(base), Atom::Const(Const::Fixnum(n))] = args[..]
        {
            sums[*result] = match op {
                Primitive::FxAdd => Some((Some(base), n, Some(*site))),
                Primitive::FxSubtract => Some((Some(base), -n, Some(*site))),
                _ => None,
            };
        }
    }
    let sum = |atom| match atom {
        Atom::Const(Const::Fixnum(n)) => Some((None, n, None)),
        Atom::Const(_) => None,
        Atom::Var(var) => sums[var].or(Some((Some(var), 0, None))),
    };

    for &header in cfg.order.iter().filter(|&&label| cfg.is_loop_header(label)) {
        let params = function.blocks[header].params.clone();
        let edges =
            cfg.predecessors(header).iter().map(|&from| match &function.blocks[from].exit {
                Exit::Jump(_, args) => args.iter().map(|&arg| sum(arg)).collect(),
                _ => Vec::new(),
            });
        let edges: Vec<Vec<_>> = edges.collect();
        let counters =
            (0..params.len()).filter(|&it| function.vars[params[it]].types == Types::FIXNUM);
        let counters: Vec<_> = counters.collect();
        let mut bindings = Vec::new();
        for (position, &follower) in counters.iter().enumerate() {
            let in_step =
                |&leader: &usize| Some((leader, distance(&edges, &params, leader, follower)?));
            let Some((leader, offset)) = counters[..position].iter().find_map(in_step) else {
                continue;
            };
            let site = edges.iter().find_map(|edge| edge[follower]?.2);
            site.into_iter().for_each(|site| local.note(site, Event::InStep));

            let (result, unused) = (params[follower], function.copy_var(params[follower]));
            let args = [params[leader].into(), Atom::fixnum(offset)].into();
            function.blocks[header].params[follower] = unused;
            bindings.push(Instr::Let { result, op: Primitive::FxAdd, args, site: no_site() });
        }
        // The bindings keep their order, since a leader may itself be a follower.
        function.blocks[header].body.splice(..0, bindings);
    }
}

/// How far `follower` always is above `leader`.
fn distance(
    edges: &[Vec<Option<Sum>>],
    params: &[Var],
    leader: usize,
    follower: usize,
) -> Option<i64> {
    let mut distance = None;
    for edge in edges {
        let ((a, lead, _), (b, follow, _)) = (edge[leader]?, edge[follower]?);
        let keeps_it = (a, b, lead) == (Some(params[leader]), Some(params[follower]), follow);
        if !keeps_it && (a != b || *distance.get_or_insert(follow - lead) != follow - lead) {
            return None;
        }
    }
    distance.filter(|&distance| fits_fixnum(distance))
}
