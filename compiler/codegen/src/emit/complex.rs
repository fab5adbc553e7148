//! Arithmetic on two complex numbers whose parts are flonums that need no box.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use schemec_abi::WORD;
use schemec_abi::object::{Kind, PAYLOAD, header};
use schemec_abi::value::tag;
use schemec_ir::Types;

use super::generic::GenericOperation;
use super::{Arithmetic, Emitter, Fork, NumericOperation, Operand};

impl GenericOperation {
    /// The operation, if it is to have an inline case for complex operands.
    pub(super) fn complex_arithmetic(self) -> Option<Arithmetic> {
        let NumericOperation::Arithmetic(op) = self.operation else { return None };
        let may_be_complex = self.operands.iter().all(|operand| operand.may_be(Types::COMPLEX));
        (self.expects_complex && may_be_complex).then_some(op)
    }
}

impl Emitter<'_> {
    /// Goes on with the result of `op` on two such numbers. It may collect, but only once it is
    /// sure not to go to `otherwise`.
    pub(super) fn complex_case(
        &mut self,
        op: Arithmetic,
        operands: [Operand; 2],
        otherwise: Block,
    ) -> Value {
        let [[a, b], [c, d]] = operands.map(|it| self.require_parts(it, otherwise));
        let parts = if op == Arithmetic::Multiply {
            let [ac, bd, ad, bc] =
                [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| self.ins().fmul(x, y));
            [self.ins().fsub(ac, bd), self.ins().fadd(ad, bc)]
        } else {
            [(a, c), (b, d)].map(|(x, y)| self.double_arithmetic(op, x, y))
        };
        let [real, imaginary] = parts.map(|part| self.require_taggable(part, otherwise));
        let words = [self.bits(header(Kind::Complex, parts.len())), real, imaginary];
        let bytes = words.len() * WORD;
        let object = self.claim(bytes).take(bytes);
        self.initialize(object, &words.map(Operand::unknown));
        let pointer = self.pointer_to(object, tag::OBJECT);
        self.value(pointer)
    }

    fn require_parts(&mut self, number: Operand, otherwise: Block) -> [Value; 2] {
        let is_complex = self.block(false);
        self.test_type(number, Types::COMPLEX, Fork::new(is_complex, otherwise));
        self.switch_to(is_complex);
        let object = self.value(number);
        [PAYLOAD, PAYLOAD + WORD].map(|offset| {
            let part = self.load(I64, object, offset as i32 - tag::OBJECT as i32);
            self.require_tag(Operand::unknown(part), tag::FLONUM, otherwise);
            self.untag_unboxed(part)
        })
    }
}
