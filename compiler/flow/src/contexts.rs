//! Contexts, as partitions of call strings (Stefanescu and Zhou, *An Equational Framework for the
//! Flow Analysis of Higher Order Functional Programs*).
//!
//! A partition is right-congruent when the class of a string and one more call decide the class of
//! the longer string. So it is an automaton over calls, and any such automaton is sound.

use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use schemec_ir::FunctionId;
use smallvec::SmallVec;

use crate::components::Components;
use crate::facts::CallId;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Context(u32);
entity_impl!(Context, "context");

impl Context {
    /// The top level runs in this context, as does whatever unknown code calls.
    pub const ROOT: Self = Self(0);
}

/// The function that made a closure, and the context in which it was running.
pub type Birthplace = (FunctionId, Context);

/// A context policy. `docs/analyses.md` says how to add one.
pub trait Partition {
    /// The context in which `callee` runs, when `call` is made in `context`.
    fn after(&mut self, context: Context, call: CallId, callee: FunctionId) -> Context;

    /// How many calls the name of `context` has, since long names must count against a budget.
    fn length(&self, context: Context) -> usize;

    /// Whether a function's context also depends on where its closure was made. Only then is
    /// [`Self::enclosed`] asked.
    fn links_closures(&self) -> bool {
        false
    }

    /// Refines the `context` that [`Self::after`] gave, for a closure from `birthplace`.
    fn enclosed(&mut self, context: Context, _birthplace: Birthplace) -> Context {
        context
    }
}

/// A table that names each context by a short string of calls, with the latest call last.
pub struct Names<T>(IndexSet<SmallVec<[T; 3]>, FxBuildHasher>);

impl<T: Copy + Eq + std::hash::Hash> Names<T> {
    pub fn new() -> Self {
        Self(IndexSet::from_iter([SmallVec::new()]))
    }

    pub fn string(&self, context: Context) -> &[T] {
        &self.0[context.index()]
    }

    /// The class named by the last `length` items of the name of `context` followed by `item`.
    pub fn extend(&mut self, context: Context, item: T, length: usize) -> Context {
        if length == 0 {
            return Context::ROOT;
        }
        let older = self.string(context);
        let kept = &older[older.len().saturating_sub(length - 1)..];
        self.intern(kept.iter().copied().chain([item]).collect())
    }

    fn intern(&mut self, mut string: SmallVec<[T; 3]>) -> Context {
        string.shrink_to_fit();
        Context::new(self.0.insert_full(string).0)
    }
}

/// Strings are alike when their last k calls are. Closures are flat, so a call copies what its
/// closure captured into the callee's context, and this policy alone is m-CFA.
pub struct LastCalls {
    k: usize,
    names: Names<CallId>,
}

impl LastCalls {
    pub fn new(k: u32) -> Self {
        Self { k: k as usize, names: Names::new() }
    }
}

impl Partition for LastCalls {
    fn after(&mut self, context: Context, call: CallId, _: FunctionId) -> Context {
        self.names.extend(context, call, self.k)
    }

    fn length(&self, context: Context) -> usize {
        self.names.string(context).len()
    }
}

/// The k-CFA of Shivers (*The Semantics of Scheme Control-Flow Analysis*). A *contour* is the last k
/// calls, and a context is the contour of a function together with the contour of each function
/// around it. Closures that were made in different contours therefore run apart, even when one site
/// calls them all. There can be exponentially many contexts in the depth of nesting.
pub struct LinkedClosures {
    contours: LastCalls,
    /// An environment gives the contours of the enclosing functions, outermost first.
    environments: Names<(FunctionId, Context)>,
    /// The contour and the environment of each context.
    contexts: IndexSet<(Context, Context), FxBuildHasher>,
}

impl LinkedClosures {
    pub fn new(k: u32) -> Self {
        let contexts = IndexSet::from_iter([(Context::ROOT, Context::ROOT)]);
        Self { contours: LastCalls::new(k), environments: Names::new(), contexts }
    }

    fn context(&mut self, contour: Context, environment: Context) -> Context {
        Context::new(self.contexts.insert_full((contour, environment)).0)
    }
}

impl Partition for LinkedClosures {
    fn after(&mut self, context: Context, call: CallId, callee: FunctionId) -> Context {
        let contour = self.contours.after(self.contexts[context.index()].0, call, callee);
        self.context(contour, Context::ROOT)
    }

    fn length(&self, context: Context) -> usize {
        let (contour, environment) = self.contexts[context.index()];
        self.contours.length(contour) + self.environments.string(environment).len()
    }

    fn links_closures(&self) -> bool {
        true
    }

    fn enclosed(&mut self, context: Context, (maker, made_in): Birthplace) -> Context {
        let (makers_contour, outer) = self.contexts[made_in.index()];
        // Inlining can make a function enclose itself. Its latest contour then replaces the older
        // one, which keeps the environments finite.
        let others = self.environments.string(outer).iter().filter(|(other, _)| *other != maker);
        let environment = others.copied().chain([(maker, makers_contour)]).collect();
        let environment = self.environments.intern(environment);
        self.context(self.contexts[context.index()].0, environment)
    }
}

/// Strings are alike when they differ only in how they went round the cycles of a call graph.
pub struct CollapsedCycles {
    components: Components,
    /// For each component, how many of the latest items name its contexts.
    lengths: Vec<usize>,
    /// In a name, `None` stands for one or more calls within a component.
    names: Names<Option<CallId>>,
}

impl CollapsedCycles {
    /// An acyclic graph still has exponentially many paths. Strings start again at a component
    /// that has more than this many.
    const PATHS: usize = 64;

    /// `calls` must list each edge of the call graph once.
    pub fn new(functions: usize, calls: &[(CallId, FunctionId)]) -> Self {
        let components = Components::new(functions, calls);
        let mut callers = vec![Vec::new(); components.count()];
        for &((from, _), to) in calls {
            if components[from] != components[to] {
                callers[components[to]].push(components[from]);
            }
        }
        let (mut paths, mut lengths) = (Vec::<usize>::new(), Vec::new());
        for callers in callers {
            let all: usize = callers.iter().map(|&caller| paths[caller]).sum();
            let (count, length) = match all <= Self::PATHS {
                true => (all, usize::MAX),
                false => (callers.len(), 1),
            };
            paths.push(count.max(1));
            lengths.push(length);
        }
        Self { components, lengths, names: Names::new() }
    }
}

impl Partition for CollapsedCycles {
    fn after(&mut self, context: Context, call: CallId, callee: FunctionId) -> Context {
        let (from, to) = (self.components[call.0], self.components[callee]);
        if from < to {
            self.names.extend(context, Some(call), self.lengths[to])
        } else if from > to {
            // Widening let the first analysis make this call without naming its callee.
            Context::ROOT
        } else if self.names.string(context).last() == Some(&None) {
            context
        } else {
            self.names.extend(context, None, usize::MAX)
        }
    }

    fn length(&self, context: Context) -> usize {
        self.names.string(context).len()
    }
}
