//! What a pass is given to work with.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use cranelift_entity::{EntityRef, EntitySet};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use schemec_ir::{Check, CheckKind, Function, FunctionId, Instr, OriginId, ProcedureId};
use schemec_ir::{Program, SiteId, Test, Tracked};
use schemec_syntax::symbol::Symbol;

use crate::Options;
use crate::log::{Decision, Event, Log};
use crate::support::set_of;

pub struct Optimizer<'a> {
    pub program: &'a mut Program,
    pub options: &'a Options,
    pub log: Log,
    /// The name of the pass that is running.
    pub(super) pass: &'static str,
    /// The procedures that became loops, and how many of the log's decisions have been searched for them.
    loops: (EntitySet<OriginId>, usize),
    /// For each pass that skips unchanged functions, a hash of each function as the pass left it.
    fingerprints: FxHashMap<&'static str, Vec<AtomicU64>>,
}

/// What a pass that looks at one function at a time may see and do besides editing that function.
pub struct Local<'a> {
    /// The program without its functions, which are out on loan to the threads.
    pub program: &'a Program,
    /// The function that the pass is working on.
    pub id: FunctionId,
    options: &'a Options,
    pass: &'static str,
    decisions: Vec<Decision>,
}

impl<'a> Optimizer<'a> {
    pub(super) fn new(program: &'a mut Program, options: &'a Options) -> Self {
        let (log, loops, fingerprints) = Default::default();
        Self { program, options, log, pass: "", loops, fingerprints }
    }

    /// Runs `pass` on each reachable function, in parallel.
    pub fn each_function(&mut self, pass: impl Fn(&mut Function, &mut Local) + Sync) {
        self.each_tracked(|function, local| pass(function.edit(), local));
    }

    /// As `each_function`, for a pass that has nothing more to do in a function that is as it left it.
    pub fn each_changed_function(&mut self, pass: impl Fn(&mut Function, &mut Local) + Sync) {
        let mut left = self.fingerprints.remove(self.pass).unwrap_or_default();
        left.resize_with(self.program.functions.count(), AtomicU64::default);
        self.each_tracked(|function, local| {
            let left = &left[local.id.index()];
            if left.load(Relaxed) != function.fingerprint() {
                pass(function.edit(), local);
                left.store(function.fingerprint(), Relaxed);
            }
        });
        self.fingerprints.insert(self.pass, left);
    }

    /// As `each_function`, for a pass that can tell cheaply that it will leave a function alone.
    pub fn each_tracked(&mut self, pass: impl Fn(&mut Tracked, &mut Local) + Sync) {
        let reachable = set_of(self.program.reachable().functions);
        let mut functions = std::mem::take(&mut self.program.functions);
        let work: Vec<_> =
            functions.tracked_mut().filter(|(id, _)| reachable.contains(*id)).collect();
        let (program, options, name) = (&*self.program, self.options, self.pass);
        let decisions = work.into_par_iter().with_min_len(16).flat_map_iter(|(id, function)| {
            let mut local = Local { program, id, options, pass: name, decisions: Vec::new() };
            pass(function, &mut local);
            // The next pass needs the links, which are cheapest to find while the function is in the
            // cache.
            function.links();
            local.decisions
        });
        self.log.decisions.par_extend(decisions);
        self.program.functions = functions;
    }

    pub fn note(&mut self, site: SiteId, event: Event) {
        let origin = self.program.sites.origin_id(site);
        self.log.decisions.push(Decision { origin, pass: self.pass, event });
    }

    pub fn note_procedure(&mut self, procedure: ProcedureId, event: Event) {
        let origin = self.program.procedures[procedure].origin;
        self.log.decisions.push(Decision { origin, pass: self.pass, event });
    }

    /// Whether any copy of `procedure` has become a loop.
    pub fn is_loop(&mut self, procedure: OriginId) -> bool {
        let (loops, seen) = &mut self.loops;
        let new = &self.log.decisions[std::mem::replace(seen, self.log.decisions.len())..];
        loops.extend(new.iter().filter(|it| matches!(it.event, Event::Loop)).map(|it| it.origin));
        loops.contains(procedure)
    }

    /// The origin of the procedure that `function` belongs to.
    pub fn origin_of(&self, function: FunctionId) -> OriginId {
        let procedure = self.program.functions[function].procedure;
        self.program.procedures[procedure.expect("nothing calls the top level")].origin
    }

    pub fn audit(&self, test: Test, site: SiteId) -> Option<Instr> {
        audit(self.options, self.pass, test, site)
    }
}

impl Local<'_> {
    pub fn note_procedure(&mut self, procedure: ProcedureId, event: Event) {
        let origin = self.program.procedures[procedure].origin;
        self.decisions.push(Decision { origin, pass: self.pass, event });
    }

    pub fn note(&mut self, site: SiteId, event: Event) {
        let origin = self.program.sites.origin_id(site);
        self.decisions.push(Decision { origin, pass: self.pass, event });
    }

    pub fn audit(&self, test: Test, site: SiteId) -> Option<Instr> {
        audit(self.options, self.pass, test, site)
    }

    pub fn is_analysis_off(&self) -> bool {
        self.options.analysis == schemec_flow::Spec::None
    }
}

/// In a checking build, what takes the place of a test that `pass` has proved to hold.
fn audit(options: &Options, pass: &str, test: Test, site: SiteId) -> Option<Instr> {
    let kind = CheckKind::Audit;
    options.audit.then(|| Instr::Check(Check { test, kind, phrase: Symbol::new(pass), site }))
}
