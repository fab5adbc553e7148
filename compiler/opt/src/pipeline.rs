//! The passes in their order, with the reason for each one's place. This table alone decides what
//! runs: `--no-pass`, `--dump-after`, `--time-passes` and `--verify-ir` all go by it.

use schemec_ir::Phase;

use crate::driver::Analysis::{Chosen, Last, Quick};
use crate::driver::Step::{self, All, AtO2, Enter, Repeat, Run, WithFacts};
use crate::flow::*;
use crate::lexical::*;
use crate::lower::*;
use crate::numeric::*;
use crate::shape::*;
use crate::tidy::*;

pub const PIPELINE: &[Step] = &[All(LEXICAL), All(FLOW), All(SHAPE), All(NUMERIC), All(LOWER)];

/// Copies code while a copy can have closures and allocation sites of its own, so that the chosen
/// analysis tells the copies apart.
const LEXICAL: &[Step] = &[
    // Conversion leaves many empty blocks, which every later step would have to walk.
    SIMPLIFY,
    // The second round inlines the closures that the first has brought to their calls.
    AtO2(&[All(LEXICAL_ROUND), All(LEXICAL_ROUND)]),
    // Only the higher-order procedures that inlining has left are worth a copy.
    AtO2(&[WithFacts(Quick, &[&specialize::PASS])]),
    // The chosen analysis says which copies would help it, and this is the last chance to make them.
    WithFacts(Chosen, &[&split::PASS]),
];

/// One round of making calls direct and inlining them, on the quick analysis.
const LEXICAL_ROUND: &[Step] = &[
    // These are the passes of `FLOW_ROUND` that need no more than lexical scope shows.
    WithFacts(
        Quick,
        &[
            &facts::PASS,
            &direct_calls::PASS,
            &dispatch::PASS,
            &entries::PASS,
            &arity_checks::PASS,
            &argument_counts::PASS,
            &static_closures::PASS,
        ],
    ),
    All(TIDY),
    All(MERGE),
    Run(&inline::WITH_NESTED_PROCEDURES),
    // Inlining one function of a cycle makes the other call itself.
    Run(&loops::PASS),
];

/// Makes calls direct and closures static, as far as the chosen analysis allows.
const FLOW: &[Step] = &[
    Enter(Phase::Flow),
    All(FLOW_ROUND),
    // What the first round inlined into several callers can now be told apart too.
    AtO2(FLOW_ROUND),
    // The code that was inlined last has checks that its callers have already made.
    All(TIDY),
];

/// One round of making calls direct and inlining them, on the chosen analysis.
const FLOW_ROUND: &[Step] = &[
    WithFacts(
        Chosen,
        &[
            // `facts` asks about every block, so it goes before any are added.
            &facts::PASS,
            &direct_calls::PASS,
            &dispatch::PASS,
            // The next three look at the calls that are still indirect, and `argument-counts` also at the
            // entries that `arity-checks` leaves.
            &entries::PASS,
            &arity_checks::PASS,
            &argument_counts::PASS,
            // The next two take captures away, which lets `static-closures` make more closures static.
            &super_beta::PASS,
            &globalize::PASS,
            &static_closures::PASS,
        ],
    ),
    All(TIDY),
    All(MERGE),
    Run(&inline::SHARING_PROCEDURES),
    Run(&loops::PASS),
    // It is inlining that brings the calls of a continuation into its receiver.
    Run(&escapes::PASS),
];

/// Calls are as direct as they will get, so this phase takes objects apart and reshapes loops and
/// recursions.
const SHAPE: &[Step] = &[
    Enter(Phase::Shape),
    // Lifting one closure may free the closure that captured it.
    Repeat { pass: &lift::PASS, times: 3, then: &[SIMPLIFY] },
    AtO2(&[
        // Multiple values that are no longer returned as one object may then be unboxed.
        Run(&results::PASS),
        SIMPLIFY,
        Run(&unbox::PASS),
        // `lengths` follows a vector through variables, so it gains from what was just unboxed.
        Run(&lengths::PASS),
        SIMPLIFY,
        All(TIDY),
        // `base-cases`, `unroll` and `first-turn` cut loops up, which could leave a test and its check in
        // different turns.
        Run(&list_ends::IN_LOOPS),
        Run(&base_cases::PASS),
        SIMPLIFY,
        // A recursion is unrolled without its base case, and so at its final size.
        Run(&unroll::PASS),
        Run(&first_turn::PASS),
        // These passes remove the loads and checks that the copies repeat.
        SIMPLIFY,
        Run(&types::PASS),
        SIMPLIFY,
    ]),
];

/// Gives arithmetic its fast paths. That comes after the passes that copy much code, so that the
/// generic versions stay small.
const NUMERIC: &[Step] = &[
    Enter(Phase::Numeric),
    AtO2(&[
        Run(&speculate::PASS),
        // `types` specializes the arithmetic behind the guards, and drops the guards that repeat others.
        SIMPLIFY,
        Run(&types::PASS),
        SIMPLIFY,
        Run(&ways_in::PASS),
        SIMPLIFY,
        // Counters are in step only once their sums are known to be fixnums.
        Run(&induction::PASS),
        SIMPLIFY,
        // What the fast versions pass, return and store has narrower types than the originals' had.
        WithFacts(Last, &[&facts::PASS]),
        All(TIDY),
        // By now the checks that are left are those that no analysis will remove.
        Run(&list_ends::EVERYWHERE),
        Run(&types::PASS),
        SIMPLIFY,
    ]),
    // `floats` goes by types, which are now as narrow as they will get.
    Run(&floats::PASS),
];

/// Makes the code ready for the code generator.
const LOWER: &[Step] = &[
    // `represent` enters the phase, at every level.
    Run(&represent::PASS),
    // A switch would hide its tests from `types`, so it comes after the last run of `types`.
    Run(&switches::PASS),
    // `simplify` cancels the conversions that undo each other.
    SIMPLIFY,
    // Each binding now has its final uses, and `simplify` would share what `sink` moves apart.
    Run(&sink::PASS),
];

const SIMPLIFY: Step = Run(&simplify::PASS);

/// Cleans up after other passes. A closure is needed until the checks on it are gone, so `useless` goes
/// last.
const TIDY: &[Step] = &[Run(&types::PASS), SIMPLIFY, Run(&useless::PASS)];

/// Readies functions for inlining: a loop may be inlined where a recursion may not, a merged function
/// may call its host, and the inliner goes by the size of what is left.
const MERGE: &[Step] = &[Run(&loops::PASS), Run(&contify::PASS), Run(&loops::PASS), SIMPLIFY];
