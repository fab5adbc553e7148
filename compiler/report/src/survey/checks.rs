//! What became of a check.

use schemec_flow::Cause;
use schemec_ir::{Atom, Const, Exit, FunctionId, Instr, Primitive, Test, Types};
use schemec_opt::{Event, Proof};

use super::inventory::{Payer, Payment};
use super::{Found, Surveyor};
use crate::model::{CheckKind, Explanation, Subject};
use crate::values::{in_words, is_unbounded, listed};

impl Surveyor<'_> {
    pub(super) fn check(&self, found: &Found, kind: CheckKind) -> Explanation {
        let Some(payment) = found.after.first() else { return self.removed(found, kind).into() };
        let (function, op, args, action) = self.test_of(payment);
        if let Some(explanation) = self.unanalyzed(&action) {
            return explanation;
        }
        let explanation = match kind {
            CheckKind::Type => self.kept_type_check(function, &Test::new(op, args), &action),
            CheckKind::Bounds => self.kept_bounds_check(function, args).into(),
            CheckKind::Overflow => self.kept_overflow_check(function, op, args),
        };
        Explanation { values: self.values.describe_all(function, args), ..explanation }
    }

    /// The function, primitive and operands of the test that `payment` is for, and the test in
    /// words.
    fn test_of<'p>(&self, payment: &Payment<'p>) -> (FunctionId, Primitive, &'p [Atom], String) {
        let (function, op, args, phrase) = match payment.payer {
            Payer::Instr(function, Instr::Check(check)) => {
                (function, check.test.op, &check.test.args, Some(check.phrase))
            }
            Payer::Instr(function, Instr::Let { op, args, .. }) => (function, *op, args, None),
            Payer::Exit(function, _, Exit::Branch { test, .. }) => {
                (function, test.op, &test.args, None)
            }
            _ => unreachable!("nothing else pays for a check"),
        };
        let action = match (Subject::of(payment.operation), phrase, op) {
            (Subject::Check(CheckKind::Overflow), ..) => "checked for overflow".into(),
            (Subject::Check(CheckKind::Bounds), ..) => "checked against its bounds".into(),
            (_, Some(phrase), _) => format!("checked for {phrase}"),
            (_, None, Primitive::Is(Types::NULL)) => "checked only at the end of the list".into(),
            (_, None, Primitive::Is(types)) => format!("has a fast path for {}", in_words(types)),
            _ => "has a fast path".into(),
        };
        (function, op, args, action)
    }

    pub(super) fn kept_type_check(
        &self,
        function: FunctionId,
        test: &Test,
        action: &str,
    ) -> Explanation {
        let operand = test.args[0];
        let subject = self.values.subject(function, operand, "the value");
        let types = self.values.types(function, operand);
        let (passing, otherwise) = match test.op {
            // A test for () runs only on what is no pair, so any list passes.
            Primitive::Is(Types::NULL) => (Types::LIST, "no pass used the proof that it is one"),
            Primitive::Is(types) => (types, "no pass used the proof that it is one"),
            Primitive::IsInteger => (Types::EXACT_INTEGER, "no pass used the proof that it is one"),
            op if op.tests_record() => (Types::RECORD, "it may be a record of another type"),
            Primitive::HasValues(_) => (Types::VALUES, "their number is not known"),
            _ => (Types::ANY, "it is not proved to pass"),
        };
        match types - passing {
            _ if types.is_empty() => format!("{action}, though no run gets here").into(),
            Types::NONE => {
                let why = format!("{action}: {subject} is {}, but {otherwise}", in_words(types));
                self.values.traced(why, function, operand, Cause::Types(types))
            }
            failing => self.may_be(action, function, operand, failing),
        }
    }

    fn may_be(
        &self,
        action: &str,
        function: FunctionId,
        operand: Atom,
        failing: Types,
    ) -> Explanation {
        let subject = self.values.subject(function, operand, "the value");
        // A value that may be anything is traced by its rarest types, since the nearest source of a
        // common type would hide the source that brings them all.
        let (shown, traced) = match is_unbounded(self.values.types(function, operand)) {
            true => ("anything".into(), failing & (Types::BYTEVECTOR | Types::COMPLEX)),
            false => (in_words(failing), failing),
        };
        let why = format!("{action}: {subject} may be {shown}");
        self.values.traced(why, function, operand, Cause::Types(traced))
    }

    fn kept_bounds_check(&self, function: FunctionId, args: &[Atom]) -> String {
        let limit = match args.get(1) {
            Some(Atom::Const(Const::Fixnum(limit))) => limit.to_string(),
            Some(&limit) => self.values.limit(function, limit),
            None => "its limit".into(),
        };
        match args[0] {
            Atom::Const(Const::Fixnum(index)) => {
                format!(
                    "{limit} is not known to be over {index}; a record would need no such check"
                )
            }
            index => {
                let index = self.values.subject(function, index, "the index");
                format!("no earlier test shows that {index} is from 0 to below {limit}")
            }
        }
    }

    fn kept_overflow_check(
        &self,
        function: FunctionId,
        op: Primitive,
        args: &[Atom],
    ) -> Explanation {
        let types = |atom| self.values.types(function, atom);
        let is_mixed = |&&atom: &&Atom| types(atom).contains(Types::FIXNUM | Types::FLONUM);
        if let Some(&operand) = args.iter().find(is_mixed).filter(|_| op.is_generic_arithmetic()) {
            let action = "generic arithmetic, since floats and integers mix";
            let others = if is_unbounded(types(operand)) { Types::ANY } else { Types::FIXNUM };
            return self.may_be(action, function, operand, others);
        }
        let variables = args.iter().filter(|atom| atom.var().is_some());
        let mut names: Vec<_> =
            variables.map(|&it| self.values.subject(function, it, "an operand")).collect();
        names.dedup();
        let names = if names.is_empty() { "the operands".into() } else { listed(names, "or") };
        format!("the result may pass 61 bits, since no earlier test bounds {names} enough").into()
    }

    fn removed(&self, found: &Found, kind: CheckKind) -> String {
        let proofs = found.decisions.iter().filter_map(|decision| match decision.event {
            Event::CheckRemoved(removed, proof)
                if removed.operation().map(Subject::of) == Some(Subject::Check(kind)) =>
            {
                // Naming a type would not explain why a result or an index is in range.
                let proof = match (kind, proof) {
                    (CheckKind::Overflow, _)
                    | (CheckKind::Bounds, Proof::Always(_) | Proof::OnThisPath(_)) => Proof::Range,
                    _ => proof,
                };
                Some(format!("{} (pass `{}`)", in_short(proof), decision.pass))
            }
            Event::InStep if kind == CheckKind::Overflow => {
                Some(format!("the counter is computed from another ({})", decision.pass))
            }
            _ => None,
        });
        let mut proofs: Vec<_> = proofs.collect();
        proofs.sort();
        proofs.dedup();
        match kind {
            _ if !proofs.is_empty() => proofs.join("; "),
            CheckKind::Overflow if self.surviving.contains(&found.span) => {
                "the types of the operands rule out an overflow".into()
            }
            _ => {
                "it went with its code, which is never reached or needs no work at run time".into()
            }
        }
    }
}

fn in_short(proof: Proof) -> String {
    match proof {
        Proof::Always(types) => format!("an operand is always {}", in_words(types)),
        Proof::OnThisPath(types) => format!("earlier tests leave only {}", in_words(types)),
        Proof::Repeated => "the same check has already passed".into(),
        Proof::Range => "the types and ranges of the operands prove it".into(),
        Proof::Shape => "only that kind of object gets here".into(),
    }
}
