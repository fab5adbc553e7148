//! The passes, and their order. This table drives `--no-pass`, `--time-passes` and verifying. A pass
//! that needs `simplify` or `types` in the middle of its own work runs them regardless.

use std::time::{Duration, Instant};

use schemec_flow::{Spec, Summary};

use self::Step::{Analyze, Group, Run};
use crate::Level::{O1, O2};
use crate::optimizer::Optimizer;
use crate::*;

struct Pass {
    name: &'static str,
    /// The lowest level at which it runs.
    level: Level,
    /// Whether it needs to know something of calls, and so is left out when the analysis is off.
    needs_analysis: bool,
    run: fn(&mut Optimizer),
}

const fn local(name: &'static str, level: Level, run: fn(&mut Optimizer)) -> Step {
    Run(Pass { name, level, needs_analysis: false, run })
}

const fn global(name: &'static str, level: Level, run: fn(&mut Optimizer)) -> Step {
    Run(Pass { name, level, needs_analysis: true, run })
}

enum Step {
    Run(Pass),
    Analyze(Analysis),
    /// Steps that run from a level up.
    Group(Level, &'static [Step]),
}

#[derive(Clone, Copy, PartialEq)]
enum Analysis {
    Quick,
    Chosen,
    /// The chosen one, unless its facts still hold.
    Again,
    /// The chosen one, without the contexts whose purpose is to have procedures copied.
    Last,
}

const SIMPLIFY: Step = local("simplify", O1, simplify::run);
const TYPES: Step = local("types", O1, types::run);
const USELESS: Step = global("useless", O1, useless::run);
const FACTS: Step = global("facts", O1, facts::run);
const ESCAPES: Step = global("escapes", O2, escapes::run);
const LOOPS: Step = global("loops", O1, loops::run);

/// These keep the numbers of labels and variables, so that all can read the same facts.
const USE_FACTS: &[Step] = &[
    FACTS,
    global("direct-calls", O1, calls::make_direct),
    global("dispatch", O2, calls::dispatch),
    global("entries", O1, entries::remove_entries),
    global("arity-checks", O1, entries::remove_arity_checks),
    global("argument-counts", O1, entries::remove_counts),
    global("super-beta", O2, singles::super_beta),
    global("globalize", O2, singles::globalize),
    global("static-closures", O1, closures::run),
];

/// A closure is needed until the checks on it are gone.
const TIDY: &[Step] = &[TYPES, SIMPLIFY, USELESS];

/// A merged function may call its host, and a loop may be inlined where a recursion may not.
const MERGE: &[Step] = &[
    LOOPS,
    global("contify", O1, contify::run),
    LOOPS,
    SIMPLIFY,
    global("inline", O1, inline::run),
    LOOPS,
];

const ROUND: &[Step] = &[Group(O1, USE_FACTS), Group(O1, TIDY), Group(O1, MERGE)];
const LEXICAL_ROUND: &[Step] = &[Analyze(Analysis::Quick), Group(O1, ROUND)];

const PIPELINE: &[Step] = &[
    SIMPLIFY,
    // Copies made now get closures and allocation sites of their own, for the analysis to tell apart.
    Group(O2, LEXICAL_ROUND),
    Group(O2, LEXICAL_ROUND),
    Group(O2, &[Analyze(Analysis::Quick), global("specialize", O2, specialize::for_procedures)]),
    Analyze(Analysis::Chosen),
    global("split", O1, specialize::for_contexts),
    Analyze(Analysis::Again),
    Group(O1, ROUND),
    ESCAPES,
    // What was inlined into its callers can now be told apart too.
    Group(O2, &[Analyze(Analysis::Chosen), Group(O2, ROUND), ESCAPES]),
    Group(O1, TIDY),
    // Calls are as direct as they will get, so closures and other objects may be taken apart.
    global("lift", O1, lift::run),
    Group(O2, FAST_PATHS),
    local("switches", O1, switches::run),
    local("floats", O2, floats::run),
    SIMPLIFY,
    local("sink", O1, sink::run),
];

const FAST_PATHS: &[Step] = &[
    global("results", O2, results::run),
    SIMPLIFY,
    local("unbox", O2, unbox::run),
    global("lengths", O2, lengths::run),
    SIMPLIFY,
    Group(O2, TIDY),
    local("list-ends", O2, list_ends::in_loops),
    global("base-cases", O2, base_cases::run),
    SIMPLIFY,
    global("unroll", O2, unroll::run),
    local("first-turn", O2, first_turn::run),
    SIMPLIFY,
    TYPES,
    SIMPLIFY,
    // After the passes that copy much code, so that the generic versions stay small.
    local("speculate", O2, speculate::run),
    SIMPLIFY,
    local("induction", O2, induction::run),
    SIMPLIFY,
    // What the fast versions pass, return and store has narrower types than the originals' had.
    Analyze(Analysis::Last),
    FACTS,
    Group(O2, TIDY),
    local("list-ends", O2, list_ends::everywhere),
    TYPES,
    SIMPLIFY,
];

/// What code generation needs, at every level.
const FINISH: Pass =
    Pass { name: "represent", level: Level::O0, needs_analysis: false, run: represent::run };

/// The names that `--no-pass` takes, in the order in which they first run.
pub fn pass_names() -> Vec<&'static str> {
    fn collect(steps: &[Step], names: &mut Vec<&'static str>) {
        for step in steps {
            match step {
                Run(pass) if !names.contains(&pass.name) => names.push(pass.name),
                Group(_, steps) => collect(steps, names),
                _ => {}
            }
        }
    }
    let mut names = Vec::new();
    collect(PIPELINE, &mut names);
    names
}

pub fn run(optimizer: &mut Optimizer) {
    run_steps(optimizer, PIPELINE);
    run_pass(optimizer, &FINISH);
}

fn run_steps(optimizer: &mut Optimizer, steps: &[Step]) {
    let options = optimizer.options;
    let has_analysis = options.analysis != Spec::None;
    let level = if has_analysis { options.level.max(O1) } else { options.level };
    for step in steps {
        match step {
            Run(pass) => {
                let is_skipped = optimizer.is_skipped(pass.name);
                if pass.level <= level && (has_analysis || !pass.needs_analysis) && !is_skipped {
                    run_pass(optimizer, pass);
                }
            }
            Analyze(analysis) if has_analysis => analyze(optimizer, *analysis),
            Group(lowest, steps) if *lowest <= level => run_steps(optimizer, steps),
            Analyze(_) | Group(..) => {}
        }
    }
}

fn run_pass(optimizer: &mut Optimizer, pass: &Pass) {
    let start = Instant::now();
    optimizer.pass = pass.name;
    (pass.run)(optimizer);
    add_time(optimizer, pass.name, start.elapsed());
    if optimizer.options.verify
        && let Err(fault) = schemec_ir::verify(optimizer.program)
    {
        panic!("after {}: {fault}", pass.name);
    }
}

fn analyze(optimizer: &mut Optimizer, analysis: Analysis) {
    if analysis == Analysis::Again {
        // The facts that are about to be used reach past lexical scope.
        optimizer.is_lexical = false;
        if optimizer.facts.is_some() {
            return;
        }
    }
    let spec = match (analysis, optimizer.options.analysis) {
        (Analysis::Quick, _) => Spec::QUICK,
        (Analysis::Last, Spec::Adaptive { .. }) => Spec::ZERO_CFA,
        (_, chosen) => chosen,
    };
    let start = Instant::now();
    let facts = schemec_flow::analyze(optimizer.program, &spec);
    let time = start.elapsed();
    add_time(
        optimizer,
        if analysis == Analysis::Quick { "quick analysis" } else { "analysis" },
        time,
    );
    if analysis != Analysis::Quick {
        let none = (Summary { steps: 0, ..facts.summary }, Duration::ZERO);
        let (total, total_time) = optimizer.log.analysis.get_or_insert(none);
        total.steps += facts.summary.steps;
        total.over_budget |= facts.summary.over_budget;
        *total_time += time;
    }
    optimizer.facts = Some(facts);
}

fn add_time(optimizer: &mut Optimizer, name: &'static str, time: Duration) {
    match optimizer.log.timings.iter_mut().find(|(known, _)| *known == name) {
        Some((_, total)) => *total += time,
        None => optimizer.log.timings.push((name, time)),
    }
}
