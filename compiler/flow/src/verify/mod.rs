//! The oracle: the program itself, built to record what it binds and calls. It is Ashley's
//! collecting machine, and the record of calls is Shivers's exact call cache.
//!
//! `instrument` adds the probes, the runtime writes down what each one saw, and `compare` holds
//! that against [`Facts`].

mod compare;
mod instrument;

use cranelift_entity::{PrimaryMap, entity_impl};
use schemec_ir::{Closure, Const, FunctionId, Instr, Label, Program, Var};

pub use compare::{Verdict, Violation};

use crate::facts::{CallId, Facts};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct ProbeId(u32);
entity_impl!(ProbeId, "probe");

#[derive(Clone, Copy)]
enum Probe {
    Block(FunctionId, Label),
    Var(FunctionId, Var),
    Call(CallId),
    Entry(FunctionId),
    /// This probe records a constant when the program starts, which shows how the runtime describes
    /// that constant.
    Sample(Const),
}

/// The probes in one recording build of a program.
pub struct Recorder<'p> {
    program: &'p Program,
    probes: PrimaryMap<ProbeId, Probe>,
}

impl<'p> Recorder<'p> {
    /// Returns the recorder and the program to build, whose recording can be compared with any of
    /// `claims`.
    pub fn new(program: &'p Program, claims: &[Facts]) -> (Self, Program) {
        let mut recorder = Self { program, probes: PrimaryMap::new() };
        let instrumented = recorder.instrument(claims);
        (recorder, instrumented)
    }
}

/// Each place that makes a closure.
fn closures(program: &Program) -> impl Iterator<Item = (FunctionId, &Closure)> {
    program.functions.iter().flat_map(|(id, function)| {
        let instrs = function.live_instrs();
        let groups = instrs.filter_map(|instr| match instr {
            Instr::Closures(group) => Some(group),
            _ => None,
        });
        groups.flatten().map(move |closure| (id, closure))
    })
}
