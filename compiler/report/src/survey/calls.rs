//! What became of a call.

use schemec_flow::Cause;
use schemec_ir::operations::Operation;
use schemec_ir::{self as ir, Call, Exit, FunctionId, Instr, Label, Types};
use schemec_opt::{Event, Inlining, Obstacle};

use super::inventory::Payer;
use super::{Found, Surveyor};
use crate::model::{CallKind, Callee, Explanation, Outcome};
use crate::values::listed;

/// One copy of a call in the emitted code, with the block that it ends.
type CallCopy<'a> = (FunctionId, Label, &'a Call);

impl Surveyor<'_> {
    pub(super) fn call(&self, found: &Found) -> (Outcome, Explanation) {
        let copies: Vec<CallCopy> = (found.after.iter())
            .filter_map(|payment| match (payment.operation, payment.payer) {
                (Operation::Call, Payer::Exit(function, label, Exit::Call(call))) => {
                    Some((function, label, call))
                }
                _ => None,
            })
            .collect();
        let (callees, unknown) = self.callees(found, &copies);
        let events = || found.decisions.iter().rev().map(|decision| &decision.event);
        let indirect = copies.iter().find(|(.., call)| call.direct().is_none());

        let (kind, mut explanation) = if let Some(&copy) = indirect {
            (CallKind::Indirect, self.indirect(copy, &callees, unknown))
        } else if events().any(|event| matches!(event, Event::Dispatch(_))) {
            (CallKind::Dispatch, format!("tests for {}", self.names(&callees)).into())
        } else if !copies.is_empty() {
            (CallKind::Direct, self.direct(found, &callees).into())
        } else {
            let (kind, why) = self.vanished(found, &callees);
            (kind, why.into())
        };
        if kind != CallKind::Indirect {
            self.add_procedure_check(found, &mut explanation);
        }
        if let Some(&(function, _, call)) = copies.first().filter(|_| self.is_analyzed()) {
            explanation.values = self.values.describe_all(function, &call.args);
        }
        (Outcome::Call { kind, callees, unknown }, explanation)
    }

    /// The procedures that any copy of the call enters, inlined copies included, and whether
    /// there may be others.
    fn callees(&self, found: &Found, copies: &[CallCopy]) -> (Vec<Callee>, bool) {
        let (mut origins, mut unknown) = (Vec::new(), false);
        for decision in found.decisions {
            match &decision.event {
                Event::Dispatch(targets) => origins.extend(targets),
                Event::Direct(target) | Event::Inlined(target, _) | Event::Jump(target) => {
                    origins.push(*target);
                }
                _ => {}
            }
        }
        for &(function, label, call) in copies {
            let program = self.program();
            let known = self.facts.callees((function, label));
            let direct = call.direct().and_then(|callee| program.functions[callee].procedure);
            let procedures = direct.as_ref().map_or(&known.procedures[..], std::slice::from_ref);
            origins.extend(procedures.iter().map(|&id| program.procedures[id].origin));
            unknown |= direct.is_none() && known.unknown;
        }
        let mut callees: Vec<_> = origins.into_iter().map(|origin| self.callee(origin)).collect();
        callees.sort_by_key(|callee| callee.span);
        callees.dedup();
        (callees, unknown)
    }

    fn names(&self, callees: &[Callee]) -> String {
        if let [first, _, _, _, _, ..] = callees {
            let first = self.values.name_of(first.name, first.span);
            return format!("any of {} procedures, such as {first}", callees.len());
        }
        listed(callees.iter().map(|it| self.values.name_of(it.name, it.span)).collect(), "or")
    }

    fn indirect(
        &self,
        (function, label, call): CallCopy,
        callees: &[Callee],
        unknown: bool,
    ) -> Explanation {
        if let Some(explanation) = self.unanalyzed("generic") {
            return explanation;
        }
        let operator = self.values.subject(function, call.args[0], "the operator");
        let reached = self.facts.callees((function, label));
        let (why, cause) = match call.callee {
            _ if unknown => {
                let why = format!("{operator} is not known");
                match self.values.chain(function, call.args[0], Cause::UnknownProcedure)[..] {
                    [] => {
                        (why + "; one of its values is a closure", Cause::Types(Types::PROCEDURE))
                    }
                    _ => (why, Cause::UnknownProcedure),
                }
            }
            _ if reached.is_empty() => return "no run gets as far as making it".to_owned().into(),
            ir::Callee::Apply => {
                return format!("passes {} a list of unknown length", self.names(callees)).into();
            }
            ir::Callee::Capture => {
                return format!("captures a continuation for {}", self.names(callees)).into();
            }
            _ if reached.only().is_some_and(|only| {
                self.program().procedures[only].clause_for(call.args.len() - 1).is_none()
            }) =>
            {
                return format!("{} does not take this many arguments", self.names(callees)).into();
            }
            _ if callees.len() == 1 => {
                return format!("always calls {}, but no pass made it direct", self.names(callees))
                    .into();
            }
            _ => {
                let why = format!("{operator} may be {}", self.names(callees));
                (why, Cause::Types(Types::PROCEDURE))
            }
        };
        self.values.traced(why, function, call.args[0], cause)
    }

    fn direct(&self, found: &Found, callees: &[Callee]) -> String {
        let mut why = format!("calls {}", self.names(callees));
        let events = || found.decisions.iter().rev().map(|decision| &decision.event);
        if events().any(|event| matches!(event, Event::Specialized(_))) {
            why += ", in a copy made for it";
        }
        if events().any(|event| matches!(event, Event::BaseCaseTested(_))) {
            why += ", unless it is the base case";
        }
        if events().any(|event| matches!(event, Event::Unrolled)) {
            why += ", only every few levels";
        }
        if events().any(|event| matches!(event, Event::OnlyEscapes)) {
            why += ", and captures no continuation";
        }
        let obstacle = events().find_map(|event| match event {
            Event::NotInlined(_, obstacle) => Some(obstacle),
            _ => None,
        });
        why + &match obstacle {
            Some(Obstacle::TooLarge { size, limit }) => {
                format!("; not inlined: size {size} over {limit}")
            }
            Some(Obstacle::Nested { limit }) => {
                format!("; not inlined: the procedures inside it are over size {limit}")
            }
            Some(Obstacle::Recursive) => "; not inlined: it is recursive".into(),
            Some(Obstacle::Seldom) => "; not inlined: the call is seldom made".into(),
            Some(Obstacle::CallerTooLarge) => "; not inlined: the caller is too large".into(),
            None => String::new(),
        }
    }

    fn vanished(&self, found: &Found, callees: &[Callee]) -> (CallKind, String) {
        let events = || found.decisions.iter().rev().map(|decision| &decision.event);
        let names = self.names(callees);
        if events().any(|event| matches!(event, Event::Jump(_))) {
            return (CallKind::Loop, format!("{names} became a loop, and the call a jump"));
        }
        let inlining = events().find_map(|event| match event {
            Event::Inlined(_, inlining) => Some(inlining),
            _ => None,
        });
        match inlining {
            Some(Inlining::OnlyCall) => {
                (CallKind::Inlined, format!("the only call of {names} that was left"))
            }
            Some(Inlining::Small { size, limit }) => {
                (CallKind::Inlined, format!("{names} is small: size {size} within {limit}"))
            }
            // Only the check of its operator is left.
            None if !found.after.is_empty() => {
                (CallKind::Dead, "it fails before it is made".into())
            }
            None => (CallKind::Dead, "no run reaches it".into()),
        }
    }

    /// Adds why the operator is checked to be a procedure, which even a direct call may need.
    fn add_procedure_check(&self, found: &Found, explanation: &mut Explanation) {
        let check = found.after.iter().find_map(|payment| match payment.payer {
            Payer::Instr(function, Instr::Check(check)) => Some((function, check)),
            _ => None,
        });
        if let Some((function, check)) = check {
            let kept = self.kept_type_check(function, &check.test, "checked for a procedure");
            explanation.why = format!("{}; {}", explanation.why, kept.why);
            explanation.causes = kept.causes;
        }
    }
}
