//! Holds a recording against the facts.

use rustc_hash::{FxHashMap, FxHashSet};
use schemec_ir::{Const, FunctionId, ProcedureId, Types, Var};
use schemec_syntax::source::Span;

use super::{Probe, ProbeId, Recorder, closures};
use crate::facts::{CallId, Facts, VarFacts};

#[derive(Debug)]
pub struct Verdict {
    pub violations: Vec<Violation>,
    /// How many of the callees that calls list were really called.
    pub edges_taken: usize,
}

/// Something that the program did, and the analysis had ruled out.
#[derive(Debug)]
pub struct Violation {
    /// Where it happened, or `None` for an unnamed place in the top level.
    pub span: Option<Span>,
    pub message: String,
}

/// One line of a recording. `runtime/src/recording.rs` gives the form.
#[derive(Clone, Copy, PartialEq)]
enum Event {
    Value(Types, u64),
    Callee(ProbeId),
    NoCaller,
    Stale,
}

struct Comparison<'a> {
    recorder: &'a Recorder<'a>,
    facts: &'a Facts,
    samples: FxHashMap<Const, (Types, u64)>,
    /// The procedures, keyed by the numbers that the runtime records for them.
    procedures: FxHashMap<u64, ProcedureId>,
    taken: FxHashSet<(CallId, ProcedureId)>,
}

impl Recorder<'_> {
    /// Lists what the run did that `facts` rule out. It fails unless `recording` is a complete
    /// recording of this build.
    pub fn compare(&self, recording: &str, facts: &Facts) -> Result<Verdict, String> {
        let lines = recording.strip_suffix("end\n").ok_or("the recording is not complete")?.lines();
        let parse = |line| self.parse(line).ok_or_else(|| format!("`{line}` is not an event"));
        let events = lines.map(parse).collect::<Result<Vec<_>, _>>()?;
        let mut comparison = Comparison::new(self, facts, &events);
        let mut violations = Vec::new();
        for (probe, event) in events {
            if let Some(message) = comparison.contradiction(self.probes[probe], event) {
                violations.push(Violation { span: self.span(self.probes[probe]), message });
            }
        }
        Ok(Verdict { violations, edges_taken: comparison.taken.len() })
    }

    fn parse(&self, line: &str) -> Option<(ProbeId, Event)> {
        let &[probe, kind, detail] = &line.split(' ').collect::<Vec<_>>()[..] else { return None };
        let probe_id = |text: &str| {
            let index = text.parse().ok().filter(|&index| (index as usize) < self.probes.len());
            index.map(ProbeId::from_u32)
        };
        let event = match kind {
            "callee" => Event::Callee(probe_id(detail)?),
            "no-caller" => Event::NoCaller,
            "stale" => Event::Stale,
            _ => Event::Value(Types::from_name(kind)?, detail.parse().ok()?),
        };
        Some((probe_id(probe)?, event))
    }

    fn span(&self, probe: Probe) -> Option<Span> {
        let program = self.program;
        let of_function = |id: FunctionId| {
            let procedure = &program.procedures[program.functions[id].procedure?];
            Some(program.sites.origins[procedure.origin].span)
        };
        match probe {
            Probe::Block(id, _) | Probe::Entry(id) => of_function(id),
            Probe::Var(id, var) => match program.functions[id].vars[var].source {
                Some(source) => Some(program.source_variables[source].span),
                None => of_function(id),
            },
            Probe::Call((id, label)) => Some(
                program.sites.origin(program.functions[id].blocks[label].exit.call()?.site).span,
            ),
            Probe::Sample(_) => None,
        }
    }
}

impl<'a> Comparison<'a> {
    fn new(recorder: &'a Recorder, facts: &'a Facts, events: &[(ProbeId, Event)]) -> Self {
        let made: FxHashMap<_, _> =
            closures(recorder.program).map(|(id, it)| ((id, it.result), it.procedure)).collect();
        let (mut samples, mut procedures) = (FxHashMap::default(), FxHashMap::default());
        for &(probe, event) in events {
            let Event::Value(types, detail) = event else { continue };
            match recorder.probes[probe] {
                Probe::Sample(Const::Closure(procedure)) => {
                    _ = procedures.insert(detail, procedure)
                }
                Probe::Sample(constant) => _ = samples.insert(constant, (types, detail)),
                Probe::Var(id, var) => {
                    procedures.extend(made.get(&(id, var)).map(|&it| (detail, it)))
                }
                _ => {}
            }
        }
        Self { recorder, facts, samples, procedures, taken: FxHashSet::default() }
    }

    fn contradiction(&mut self, probe: Probe, event: Event) -> Option<String> {
        let program = self.recorder.program;
        match (probe, event) {
            (Probe::Block(id, label), _) if !self.facts.is_reached(id, label) => {
                Some(format!("control came to {label} of {id}"))
            }
            (Probe::Var(id, var), Event::Value(types, detail)) => {
                let what = self.excluded(self.facts.var(id, var), types, detail)?;
                Some(format!("{} was bound to {what}", self.name(id, var)))
            }
            (Probe::Var(id, var), Event::Stale) if self.facts.var(id, var).single => {
                Some(format!("{} was used after it had been bound again", self.name(id, var)))
            }
            (Probe::Entry(id), Event::NoCaller) => {
                let procedure = program.functions[id].procedure?;
                let name = self.procedure_name(procedure);
                (!self.facts.procedure(procedure).escapes)
                    .then(|| format!("no call entered {name}"))
            }
            (Probe::Call(call), Event::Callee(entry)) => {
                let Probe::Entry(callee) = self.recorder.probes[entry] else { return None };
                self.unlisted(call, program.functions[callee].procedure?)
            }
            _ => None,
        }
    }

    fn unlisted(&mut self, call: CallId, callee: ProcedureId) -> Option<String> {
        let callees = self.facts.callees(call);
        if callees.procedures.contains(&callee) {
            self.taken.insert((call, callee));
            return None;
        }
        // Any call may be refused, and then the next entry is that of `check_failed`.
        let is_allowed = callee == self.recorder.program.check_failed
            || (callees.unknown && self.facts.procedure(callee).escapes);
        (!is_allowed).then(|| format!("this call entered {}", self.procedure_name(callee)))
    }

    /// Describes a value, if `claim` rules it out.
    fn excluded(&self, claim: &VarFacts, types: Types, detail: u64) -> Option<String> {
        let sample = |constant| self.samples.get(&constant).copied();
        let is_other = match types {
            _ if !claim.types.contains(types) => {
                return Some(format!("{}, not {}", types.phrase(), claim.types));
            }
            Types::PROCEDURE => {
                claim.procedure.is_some_and(|one| self.procedures.get(&detail) != Some(&one))
            }
            Types::RECORD => claim.record_type.is_some_and(|one| {
                sample(Const::RecordType(one)) != Some((Types::RECORD_TYPE, detail))
            }),
            Types::VALUES => claim.value_count.is_some_and(|count| count as u64 != detail),
            _ => claim.constant.is_some_and(|one| sample(one) != Some((types, detail))),
        };
        is_other.then(|| format!("{} other than the one predicted", types.phrase()))
    }

    fn name(&self, function: FunctionId, var: Var) -> String {
        let program = self.recorder.program;
        match program.functions[function].vars[var].source {
            Some(source) => format!("`{}`", program.source_variables[source].name),
            None => format!("{var} of {function}"),
        }
    }

    fn procedure_name(&self, procedure: ProcedureId) -> String {
        let name = self.recorder.program.procedures[procedure].name;
        name.map_or_else(|| "an anonymous procedure".into(), |name| format!("`{name}`"))
    }
}
