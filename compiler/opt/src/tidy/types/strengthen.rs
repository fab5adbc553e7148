//! The cheapest operation that does the same for what is known of the operands.

use cranelift_entity::PrimaryMap;
use schemec_ir::Primitive::*;
use schemec_ir::range::Range;
use schemec_ir::*;

use super::known::{Known, State};
use crate::support::edit;

/// Where conversions of operands go.
pub struct Emitter<'a> {
    pub vars: &'a mut PrimaryMap<Var, VarInfo>,
    pub body: &'a mut Vec<Instr>,
}

impl State<'_> {
    /// The flonum form of a generic operation, if one operand is a flonum and the other is a flonum or a
    /// fixnum. A fixnum is converted in `args`.
    pub fn on_flonums(
        &self,
        op: Primitive,
        args: &mut [Atom],
        emitter: Emitter,
    ) -> Option<Primitive> {
        let on_flonums = op.rules().on_flonums?;
        // Comparisons are exact, so they must not round a fixnum.
        let is_comparison = op.signature().result.is_none();
        let converted = if is_comparison { Range::EXACT_DOUBLES } else { Range::FIXNUMS };
        let operands =
            self.operands(args).map(|it| Known { types: it.types & Types::NUMBER, ..it });
        let converts = |known: &Known| known.is_fixnum() && known.range.is_within(converted);
        let fixnum = operands.iter().position(converts);
        let flonums = operands.iter().filter(|known| known.types == Types::FLONUM).count();
        if flonums + usize::from(fixnum.is_some()) < 2 {
            return None;
        }
        if let Some(index) = fixnum {
            args[index] = match args[index].constant().and_then(|n| FixnumToFlonum.fold(&[n])) {
                Some(constant) => constant.into(),
                None => edit::bind(
                    emitter.vars,
                    emitter.body,
                    FixnumToFlonum,
                    &[args[index]],
                    edit::no_site(),
                )
                .into(),
            };
        }
        Some(on_flonums)
    }

    /// The cheapest fixnum form of `op`, which may change `args`. If `op` is generic arithmetic, it must
    /// be known not to overflow.
    pub fn on_fixnums(&self, op: Primitive, args: &mut [Atom]) -> Primitive {
        let op = op.rules().on_fixnums.unwrap_or(op);
        let [a, b] = self.operands(args).map(|known| known.range);
        let power_of_two = b.only().filter(|&n| n > 0 && n.count_ones() == 1);
        let (op, operand) = match (op, power_of_two) {
            (FxModulo, Some(n)) => (FxAnd, n - 1),
            (FxRemainder, Some(n)) if a.low >= 0 => (FxAnd, n - 1),
            (FxQuotient, Some(n)) if a.low >= 0 => (FxShiftRight, n.ilog2().into()),
            (FxModulo, None) if a.low >= 0 && b.low >= 0 => return FxRemainder,
            _ => return op,
        };
        args[1] = Atom::fixnum(operand);
        op
    }

    /// The cheapest primitive that decides `test` on the same operands, so that a failure shows the same
    /// values.
    pub fn cheaper_test(&self, test: &Test) -> Primitive {
        let [a, b] = self.operands(&test.args).map(|known| known.types & test.op.param(0));
        let are_fixnums = a | b == Types::FIXNUM;
        match test.op {
            NumberEqual if Types::RATIONAL.contains(a | b) && [a, b].contains(&Types::FIXNUM) => Eq,
            Eqv if !(a & b).intersects(Types::BOXED_NUMBER) => Eq,
            IsInteger if !a.contains(Types::FLONUM) => Is(Types::EXACT_INTEGER),
            op => op.rules().on_fixnums.filter(|_| are_fixnums).unwrap_or(op),
        }
    }
}
