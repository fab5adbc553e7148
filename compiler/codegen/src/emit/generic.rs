//! Primitives on numbers of any kind: the likely cases inline, and a call for the rest.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use schemec_abi::object::Kind;
use schemec_abi::value::{FIXNUM_MIN, TAG_BITS, immediate, tag, tag_fixnum};
use schemec_ir::{Hint, Primitive, SiteId, Types};
use schemec_syntax::symbol::Symbol;

use super::{
    Arithmetic, Condition, Division, Emitter, Fork, NumericOperation, Operand, Relation, Source,
};
use crate::unit::Stub;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inlining {
    /// No case is inline, which suits code that seldom runs.
    Nothing,
    /// Only the case that the operands' hints suggest most is inline.
    Likeliest,
    /// Each case that the hints suggest is inline, which suits code in a loop.
    Likely,
    /// Every case of fixnums and flonums is inline, as in the body of a [`Stub::Generic`].
    Everything,
}

/// A use of a primitive that takes any numbers.
#[derive(Clone, Copy)]
pub struct GenericOperation {
    /// The primitive names the stubs, and the operation gives the inline cases.
    pub op: Primitive,
    pub operation: NumericOperation,
    pub operands: [Operand; 2],
    pub inlining: Inlining,
    /// Whether the code around it shows that complex operands are to be expected.
    pub expects_complex: bool,
    /// If the operands have yet to be checked, a failure at `place` says that it expected this.
    pub expected: Option<Symbol>,
    pub place: Option<SiteId>,
}

impl GenericOperation {
    fn fallback(self) -> Stub {
        let is_in_stub = self.inlining == Inlining::Everything;
        (if is_in_stub { Stub::SlowPath } else { Stub::Generic })(self.op, self.expected)
    }
}

/// Which pairs of operands get code of their own.
#[derive(Clone, Copy)]
struct InlineCases {
    fixnums: bool,
    /// Two flonums, or a flonum and an operand that is known to be a fixnum.
    flonums: bool,
    /// A flonum and an operand that turns out to be a fixnum.
    mixed: bool,
}

impl InlineCases {
    fn choose(
        GenericOperation { operation, operands: [a, b], inlining, .. }: GenericOperation,
    ) -> Self {
        use NumericOperation::{Divide, IntegerDivision};
        let both_may_be = |types| a.may_be(types) && b.may_be(types);
        let fixnums = both_may_be(Types::FIXNUM);
        let flonums = both_may_be(Types::FIXNUM | Types::FLONUM)
            && (a.types | b.types).contains(Types::FLONUM)
            && !matches!(operation, IntegerDivision(_));
        match inlining {
            Inlining::Nothing => Self { fixnums: false, flonums: false, mixed: false },
            Inlining::Everything => Self { fixnums, flonums, mixed: true },
            Inlining::Likeliest | Inlining::Likely => {
                let is_likely_inexact = a.hint == Hint::FLONUM || b.hint == Hint::FLONUM;
                let is_hinted = is_likely_inexact
                    || (inlining == Inlining::Likely && (a.hint | b.hint).contains(Hint::FLONUM));
                let is_flonum_or_fixnum =
                    |x: Operand| x.may_be(Types::FLONUM) || x.is(Types::FIXNUM);
                let flonums = flonums
                    && (is_hinted || !fixnums || operation == Divide)
                    && [a, b].into_iter().all(is_flonum_or_fixnum);
                let fixnums = fixnums && operation != Divide && !(flonums && is_likely_inexact);
                Self { fixnums, flonums, mixed: false }
            }
        }
    }

    fn are_none(self) -> bool {
        !self.fixnums && !self.flonums
    }
}

impl Emitter<'_> {
    /// Emits the inline cases and the call for the rest, and returns the result. It may collect.
    pub fn generic_arithmetic(&mut self, generic: GenericOperation) -> Value {
        let GenericOperation { operation, operands, place, .. } = generic;
        let cases = InlineCases::choose(generic);
        let mut edges = Vec::new();
        if let Some(op) = generic.complex_arithmetic() {
            let other = self.block(false);
            let rest = self.edge_at(other);
            let result = self.complex_case(op, operands, other);
            edges.push(self.leave(&[result]));
            self.resume(rest);
        }
        if !cases.are_none() {
            let slow = self.block(true);
            let fallback = self.edge_at(slow);
            let inexact = if cases.flonums && cases.fixnums { self.block(false) } else { slow };
            if cases.fixnums {
                let flonums = self.edge_at(inexact);
                self.require_fixnums(operands, inexact);
                let result = self.fixnum_case(generic, slow);
                edges.push(self.leave(&[result]));
                self.resume(flonums);
            }
            if cases.flonums {
                let [a, b] = operands.map(|x| self.require_double(x, cases, false, slow));
                let double = match operation {
                    NumericOperation::Arithmetic(op) => self.double_arithmetic(op, a, b),
                    NumericOperation::Divide => self.ins().fdiv(a, b),
                    _ => unreachable!("no other operation has a case that gives a flonum"),
                };
                let result = self.require_taggable(double, slow);
                edges.push(self.leave(&[result]));
            }
            self.resume(fallback);
        }
        let args = operands.map(|operand| self.value(operand));
        self.call_collecting(generic.fallback(), &args, place);
        let result = self.stub_result();
        edges.push(self.leave(&[result]));
        self.merge(edges)[0]
    }

    /// Goes on with the result for two fixnums, if that is a fixnum.
    fn fixnum_case(&mut self, generic: GenericOperation, otherwise: Block) -> Value {
        let [a, b] = generic.operands;
        match generic.operation {
            NumericOperation::Arithmetic(op) => {
                let fits = self.fixnum_fits(op, a, b);
                self.require(fits, otherwise);
                self.fixnum_arithmetic(op, a, b)
            }
            NumericOperation::IntegerDivision(Division::Quotient) => {
                self.require_quotient(a, b, otherwise)
            }
            NumericOperation::IntegerDivision(op) => self.fixnum_division(op, a, b),
            NumericOperation::Divide => {
                let quotient = self.require_quotient(a, b, otherwise);
                let whole =
                    self.fixnum_arithmetic(Arithmetic::Multiply, Operand::unknown(quotient), b);
                let is_exact = Condition::Int(IntCC::Equal, whole, self.value(a));
                self.require(is_exact, otherwise);
                quotient
            }
            NumericOperation::Comparison(_) => unreachable!("a comparison gives no value"),
        }
    }

    fn require_quotient(&mut self, a: Operand, b: Operand, otherwise: Block) -> Value {
        // Only the least fixnum has a quotient that is too large, when divided by -1.
        if b.bits().is_none_or(|divisor| divisor < 0) {
            let dividend = self.value(a);
            let is_least = self.equals(dividend, tag_fixnum(FIXNUM_MIN));
            self.require(!is_least, otherwise);
        }
        self.fixnum_division(Division::Quotient, a, b)
    }

    /// Ends the block with a branch on whether the operands of `generic` are in `relation`.
    pub fn generic_comparison(
        &mut self,
        generic: GenericOperation,
        relation: Relation,
        fork: Fork,
    ) {
        let GenericOperation { operands, place, .. } = generic;
        let cases = InlineCases::choose(generic);
        let is_exact = |x: Operand| x.is(Types::EXACT_INTEGER);
        if relation == Relation::Equal
            && operands.into_iter().all(is_exact)
            && operands.iter().any(|x| x.is(Types::FIXNUM))
        {
            let [a, b] = operands.map(|operand| self.value(operand));
            return self.branch(Condition::Int(IntCC::Equal, a, b), fork);
        }
        if !cases.are_none() {
            let slow = self.block(true);
            let inexact = if cases.flonums && cases.fixnums { self.block(false) } else { slow };
            if cases.fixnums {
                self.require_fixnums(operands, inexact);
                let [a, b] = operands.map(|operand| self.value(operand));
                self.branch(Condition::Int(relation.on_fixnums(), a, b), fork);
                self.switch_to(inexact);
            }
            if cases.flonums {
                let [a, b] = operands.map(|x| self.require_double(x, cases, true, slow));
                self.branch(Condition::of_doubles(relation.on_doubles(), a, b), fork);
            }
            self.switch_to(slow);
        }
        self.test_by_stub(generic.fallback(), &operands, place, fork);
    }

    /// Ends the block with a branch on `eqv?`, whose slow path is that of `op`.
    pub fn test_eqv(&mut self, op: Primitive, operands: [Operand; 2], fork: Fork) {
        let [a, b] = operands.map(|operand| self.value(operand));
        let is_same = Condition::Int(IntCC::Equal, a, b);
        if !(operands[0].types & operands[1].types).intersects(Types::BOXED_NUMBER) {
            return self.branch(is_same, fork);
        }
        self.require(!is_same, fork.yes);
        // The tag of an object has every bit set.
        let common = self.ins().band(a, b);
        let (objects, are_objects) = (self.block(true), self.has_tag(common, tag::OBJECT));
        self.branch(!are_objects, Fork::new(fork.no, objects));
        self.switch_to(objects);
        let kind = self.load(I8, a, -(tag::OBJECT as i32));
        for common_kind in [Kind::Record, Kind::String] {
            let is_common = self.equals(kind, common_kind as u64);
            self.require(!is_common, fork.no);
        }
        self.test_by_stub(Stub::SlowPath(op, None), &operands, None, fork);
    }

    /// Ends the block with a branch on `integer?`, whose slow path is that of `op`.
    pub fn test_integer(&mut self, op: Primitive, operand: Operand, fork: Fork) {
        if !operand.may_be(Types::FLONUM) {
            return self.test_type(operand, Types::EXACT_INTEGER, fork);
        }
        let other = self.block(true);
        self.test_type(operand, Types::EXACT_INTEGER, Fork::new(fork.yes, other));
        self.switch_to(other);
        self.test_by_stub(Stub::SlowPath(op, None), &[operand], None, fork);
    }

    fn test_by_stub(
        &mut self,
        stub: Stub,
        operands: &[Operand],
        place: Option<SiteId>,
        fork: Fork,
    ) {
        let args: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
        self.call_failing(stub, &args, place);
        let result = self.stub_result();
        let is_false = self.equals(result, immediate::FALSE);
        self.branch(!is_false, fork);
    }

    fn require_fixnums(&mut self, [a, b]: [Operand; 2], otherwise: Block) {
        let unknown = match (a.is(Types::FIXNUM), b.is(Types::FIXNUM)) {
            (true, true) => return,
            (true, false) => b,
            (false, true) => a,
            (false, false) if a.source == b.source => a,
            (false, false) => {
                let (a, b) = (self.value(a), self.value(b));
                Operand::unknown(self.ins().bor(a, b))
            }
        };
        self.require_tag(unknown, tag::FIXNUM, otherwise);
    }

    /// Goes on with `operand` as a double, if it is one of `cases` and not boxed.
    fn require_double(
        &mut self,
        operand: Operand,
        cases: InlineCases,
        must_be_exact: bool,
        otherwise: Block,
    ) -> Value {
        if let Source::Flonum(_) = operand.source {
            return self.value_as(operand, F64);
        }
        if operand.is(Types::FIXNUM) {
            return self.convert_fixnum(operand, must_be_exact, otherwise);
        }
        let word = self.value(operand);
        let not_flonum = if cases.mixed { self.block(false) } else { otherwise };
        self.require_tag(operand, tag::FLONUM, not_flonum);
        let double = self.untag_unboxed(word);
        if !cases.mixed {
            return double;
        }
        let done = self.block(false);
        self.jump(done, &[double]);
        self.switch_to(not_flonum);
        self.require_tag(operand, tag::FIXNUM, otherwise);
        let double = self.convert_fixnum(operand, must_be_exact, otherwise);
        self.jump(done, &[double]);
        self.switch_to(done);
        self.block_param(done, F64)
    }

    fn convert_fixnum(&mut self, fixnum: Operand, must_be_exact: bool, otherwise: Block) -> Value {
        const LIMIT: i64 = 1 << (f64::MANTISSA_DIGITS + TAG_BITS);
        if must_be_exact && !fixnum.bits().is_some_and(|bits| (-LIMIT..LIMIT).contains(&bits)) {
            let value = self.value(fixnum);
            let shifted = self.ins().iadd_imm_s(value, LIMIT);
            let is_exact = self.compare(IntCC::UnsignedLessThan, shifted, 2 * LIMIT as u64);
            self.require(is_exact, otherwise);
        }
        self.fixnum_to_double(fixnum)
    }
}
