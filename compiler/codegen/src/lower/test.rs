//! Tests, checks and failures.

use cranelift_codegen::ir::types::{F64, I32};
use schemec_abi::object::{CLOSURE_PROCEDURE_SHIFT, header};
use schemec_abi::value::{immediate, tag};
use schemec_ir::{Atom, Check, CheckKind, Const, Exit, Instr, Primitive, SiteId, Test, Types};
use schemec_syntax::symbol::Symbol;

use super::block::Lowerer;
use super::primitive::Lowering;
use crate::emit::{
    Condition, Fork, GenericOperation, Inlining, LiveSet, NumericOperation, Operand, Source,
};
use crate::unit::{Stub, Word};

/// Notes what `outcome` tells of the types of the operands of `test`.
pub fn learn(live: &mut LiveSet, test: &Test, operands: &[Operand], outcome: bool) {
    let types = [0, 1].map(|index| operands.get(index).map_or(Types::ANY, |it| it.types));
    for (atom, types) in test.args.iter().zip(test.op.narrow(types, outcome).unwrap_or(types)) {
        atom.var().inspect(|&var| live.narrow(var, types));
    }
}

/// Whether `check` can be left to the slow path of the generic operation that follows, in `rest` or
/// `exit`: the operands that its quick paths take would pass, so those paths need not test twice.
pub fn can_defer(check: &Check, rest: &[Instr], exit: &Exit) -> bool {
    use NumericOperation::{Arithmetic, Comparison};
    let (second, rest) = match rest {
        [Instr::Check(second), rest @ ..] => (Some(second), rest),
        _ => (None, rest),
    };
    let (op, args) = match (rest.first(), exit) {
        (Some(Instr::Let { op, args, .. }), _) => (*op, args),
        (None, Exit::Branch { test, .. }) => (test.op, &test.args),
        _ => return false,
    };
    let is_for = |other: &Check, arg: Atom| {
        (other.kind, other.phrase, other.site) == (CheckKind::Type, check.phrase, check.site)
            && other.test == Test::is(op.param(0), arg)
    };
    matches!(Lowering::of(op), Lowering::Generic(Arithmetic(_) | Comparison(_)))
        && match second {
            Some(second) => is_for(check, args[0]) && is_for(second, args[1]),
            None => args.iter().any(|&arg| is_for(check, arg)),
        }
}

impl Lowerer<'_, '_> {
    /// Ends the block with a branch on the test `op`.
    pub fn test(&mut self, op: Primitive, operands: &[Operand], fork: Fork) {
        let out = &mut *self.out;
        let condition = match (Lowering::of(op), operands) {
            (Lowering::Branch(emit), _) => return emit(out, operands, fork),
            (Lowering::HasType(types), &[x]) => return out.test_type(x, types, fork),
            (Lowering::Integral, &[x]) => return out.test_integer(op, x, fork),
            (Lowering::Equivalent, &[a, b]) => return out.test_eqv(op, [a, b], fork),
            (Lowering::Generic(operation @ NumericOperation::Comparison(relation)), &[a, b]) => {
                let comparison = self.generic(op, operation, [a, b]);
                return self.out.generic_comparison(comparison, relation, fork);
            }
            (Lowering::HasHeader(kind, length), &[x]) => {
                let header = Operand::unknown(Word::Bits(header(kind, length)));
                return out.test_header(x, header, fork);
            }
            (Lowering::HasTypeAmong(count), &[x, first]) => {
                return out.test_record_among(x, first, count, fork);
            }
            (Lowering::HasProcedure(procedure), &[closure]) => {
                let Some(index) = out.plan.constants.procedure_index(procedure) else {
                    return out.jump(fork.no, &[]);
                };
                let closure = out.value(closure);
                let offset = (CLOSURE_PROCEDURE_SHIFT / u8::BITS) as i32 - tag::PROCEDURE as i32;
                let found = out.load(I32, closure, offset);
                out.equals(found, index.into())
            }
            (Lowering::CompareWords(cc), &[a, b]) => Condition::Int(cc, out.value(a), out.value(b)),
            (Lowering::CompareDoubles(cc), &[a, b]) => {
                Condition::of_doubles(cc, out.value_as(a, F64), out.value_as(b, F64))
            }
            (Lowering::Fits(arithmetic), &[a, b]) => out.fixnum_fits(arithmetic, a, b),
            (Lowering::IsAssigned(field), &[.., holder]) => {
                let contents = field.load(out, &[holder]);
                !out.equals(contents, immediate::UNASSIGNED)
            }
            (Lowering::Runtime(function), _) => {
                let truth = self.call_primitive(function, operands, None);
                !self.out.equals(truth, immediate::FALSE)
            }
            _ => unreachable!("{op:?} is not a test of {} operands", operands.len()),
        };
        self.out.branch(condition, fork);
    }

    pub fn check(&mut self, Check { test, kind, phrase, site }: &Check) {
        self.out.set_site(*site);
        let mut operands: Vec<_> = test.args.iter().map(|&atom| self.operand(atom)).collect();
        let is_audit = *kind == CheckKind::Audit;
        if is_audit {
            // What is said to be known of them is just what is in doubt.
            for operand in &mut operands {
                if matches!(operand.source, Source::Value(_)) && !self.out.is_raw_double(*operand) {
                    operand.types = Types::ANY;
                }
            }
        }
        let fork = Fork::new(self.out.block(false), self.out.block(true));
        self.test(test.op, &operands, fork);

        let passed = self.out.edge_at(fork.yes);
        self.out.switch_to(fork.no);
        if is_audit {
            let pass = self.out.constant(Const::Symbol(*phrase));
            let pass = self.out.value(pass);
            self.out.call_for_good(Stub::CompilerWasWrong, &[pass], Some(*site));
        } else {
            // The test may have been a call, so they are fetched anew.
            let shown: Vec<_> = test.args.iter().take(2).map(|&atom| self.operand(atom)).collect();
            self.fail(*phrase, &shown, *site);
        }
        self.out.resume(passed);
        if !is_audit {
            learn(&mut self.out.live, test, &operands, true);
        }
        self.retire(&test.args);
    }

    /// Describes a use of `op` on `operands`, with any checks that were left to it.
    pub fn generic(
        &mut self,
        op: Primitive,
        operation: NumericOperation,
        operands: [Operand; 2],
    ) -> GenericOperation {
        let check = self.deferred.take();
        let possible = if check.is_some() { Types::ANY } else { op.param(0) };
        GenericOperation {
            op,
            operation,
            operands: operands.map(|x| Operand { types: x.types & possible, ..x }),
            inlining: self.inlining,
            expects_complex: self.survey.handles_complex && self.inlining != Inlining::Nothing,
            expected: check.map(|(phrase, _)| phrase),
            place: check.map(|(_, site)| site),
        }
    }

    /// Ends the block by raising the error that `phrase` was expected of `operands`.
    pub fn fail(&mut self, phrase: Symbol, operands: &[Operand], site: SiteId) {
        self.out.set_site(site);
        self.out.live = LiveSet::default();
        let held = operands.iter().map(|&operand| {
            let value = self.out.value(operand);
            self.out.hold(value, Types::ANY)
        });
        let mut held: Vec<_> = held.collect();
        for (var, &operand) in held.iter_mut().zip(operands) {
            if self.out.is_raw_double(operand) {
                let double = self.out.release(*var);
                let tagged = self.out.tag_double(double);
                *var = self.out.hold(tagged, Types::FLONUM);
            }
        }
        let args: Vec<_> = held.into_iter().map(|var| self.out.release(var)).collect();
        self.out.call_for_good(Stub::Fail { phrase, operands: args.len() }, &args, Some(site));
    }
}
