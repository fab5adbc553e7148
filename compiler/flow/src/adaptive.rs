//! The contexts of `adaptive`: precision only where a first 0CFA has shown that it may pay, as
//! Kanamori and Weise propose in their last section.
//!
//! A function that is to blame for a check or an unknown call, and whose callers differ, gets a
//! context for each call of it. Its loops, its helpers and its calls of itself stay in that context,
//! so all of them allocate apart from those of its other calls. No k does that for a recursion.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use schemec_ir::FunctionId;

use crate::contexts::{Context, Names, Partition};
use crate::facts::CallId;
use crate::semantics::AbstractCode;
use crate::solver::{Blame, Solver};

/// How many steps of code the splits may add, besides half of the program's own.
const ALLOWANCE: usize = 8000;

/// How many steps of code the contexts that one function inherits may come to.
const ROOM: usize = 400;

/// A call with more callees will stay indirect, and contexts there multiply its edges.
const MOST_CALLEES: usize = 4;

#[derive(Clone, Copy, Default)]
enum Treatment {
    #[default]
    Merge,
    /// The function runs in its callers' contexts, up to `room` more of them, so that it does not
    /// merge what their splits keep apart.
    Inherit {
        room: usize,
    },
    Split,
}

pub struct Selective {
    treatments: SecondaryMap<FunctionId, Treatment>,
    crowded_calls: FxHashSet<CallId>,
    inherited: FxHashSet<(FunctionId, Context)>,
    names: Names<CallId>,
}

impl Selective {
    /// Returns `None` if no function is worth splitting.
    pub fn new(code: &AbstractCode, first: &Solver) -> Option<Self> {
        let mut crowded_calls = FxHashSet::default();
        let mut callers = SecondaryMap::<_, usize>::new();
        for edges in first.call_graph().chunk_by(|a, b| a.0 == b.0) {
            if edges.len() > MOST_CALLEES {
                crowded_calls.insert(edges[0].0);
                continue;
            }
            for &((caller, _), callee) in edges {
                callers[callee] += usize::from(caller != callee);
            }
        }

        let size = |function: FunctionId| code.bodies[function].steps.len();
        let (blame, mut treatments) = (first.blame(), SecondaryMap::new());
        let mut candidates = code.functions.clone();
        candidates.retain(|&function| blame[function] != Blame::None);
        // The smallest functions come first, since they are the most often polymorphic and the
        // cheapest to copy.
        candidates.sort_by_key(|&function| size(function));
        let mut allowance = ALLOWANCE + code.size() / 2;
        for function in candidates {
            let cost = size(function) * callers[function].saturating_sub(1);
            treatments[function] =
                if blame[function] == Blame::Merges && (1..=allowance).contains(&cost) {
                    allowance -= cost;
                    Treatment::Split
                } else {
                    Treatment::Inherit { room: ROOM / size(function) }
                };
        }
        let splits = treatments.values().any(|treatment| matches!(treatment, Treatment::Split));
        splits.then(|| Self {
            treatments,
            crowded_calls,
            inherited: FxHashSet::default(),
            names: Names::new(),
        })
    }
}

impl Partition for Selective {
    fn after(&mut self, context: Context, call: CallId, callee: FunctionId) -> Context {
        match &mut self.treatments[callee] {
            _ if call.0 == callee => context,
            _ if self.crowded_calls.contains(&call) => Context::ROOT,
            Treatment::Split => self.names.extend(context, call, 1),
            Treatment::Inherit { .. } if self.inherited.contains(&(callee, context)) => context,
            Treatment::Inherit { room: 0 } | Treatment::Merge => Context::ROOT,
            Treatment::Inherit { room } => {
                *room -= 1;
                self.inherited.insert((callee, context));
                context
            }
        }
    }

    fn length(&self, context: Context) -> usize {
        self.names.string(context).len()
    }
}
