//! Intervals of integers. Their arithmetic is exact, so that it shows what does not fit a fixnum.

use schemec_abi::value::{FIXNUM_MAX, FIXNUM_MIN};
use schemec_ir::Primitive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const FIXNUMS: Self = Self::new(FIXNUM_MIN, FIXNUM_MAX);
    pub const EMPTY: Self = Self::new(FIXNUM_MAX, FIXNUM_MIN);
    /// No object is larger than the address space.
    const LENGTHS: Self = Self::new(0, 1 << 56);
    /// The integers that a double holds exactly.
    pub const EXACT_DOUBLES: Self = Self::new(-(1 << 53), 1 << 53);

    pub const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    pub fn only(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn has(self, n: i64) -> bool {
        self.low <= n && n <= self.high
    }

    pub fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn meet(self, other: Self) -> Self {
        let met = Self::new(self.low.max(other.low), self.high.min(other.high));
        if met.is_empty() { Self::EMPTY } else { met }
    }

    pub fn join(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// As `join`, but it can grow only a few times. A loop that counts down stops at 0 or -1, and
    /// one that counts up at `ceiling`.
    pub fn widen(self, other: Self, ceiling: i64) -> Self {
        if self.is_empty() {
            return other;
        }
        let low = match other.low {
            low if low >= self.low => self.low,
            0.. => 0,
            -1 => -1,
            _ => FIXNUM_MIN,
        };
        let high = [self.high, ceiling].into_iter().find(|&high| other.high <= high);
        Self::new(low, high.unwrap_or(FIXNUM_MAX))
    }

    pub fn without(self, n: i64) -> Self {
        let trimmed =
            Self::new(self.low + i64::from(self.low == n), self.high - i64::from(self.high == n));
        trimmed.meet(self)
    }

    /// What `op` can give, before any overflow, for fixnum operands in these ranges.
    pub fn of_result(op: Primitive, a: Self, b: Self) -> Self {
        use Primitive::*;
        let is_natural = a.low >= 0 && b.low >= 0;
        let largest = |range: Self| range.high.max(-range.low);
        match op {
            VectorLength | StringLength | BytevectorLength => Self::LENGTHS,
            BytevectorRef => Self::new(0, u8::MAX.into()),
            CharToFixnum => Self::new(0, u32::from(char::MAX).into()),
            Add | FxAdd | FxAddFits => Self::new(a.low + b.low, a.high + b.high),
            Subtract | FxSubtract | FxSubtractFits => Self::new(a.low - b.high, a.high - b.low),
            Multiply | FxMultiply | FxMultiplyFits => a.corners(b, i64::saturating_mul),
            Quotient | FxQuotient if b.low > 0 => a.corners(b, |n, d| n / d),
            Quotient | FxQuotient if is_natural => Self::new(0, a.high),
            Quotient | FxQuotient => Self::new(-largest(a), largest(a)),
            Modulo | FxModulo if b.low >= 0 => Self::new(0, b.high - 1),
            Modulo | FxModulo => Self::new(1 - largest(b), largest(b) - 1),
            Remainder | FxRemainder => {
                Self::new(a.low.min(0).max(1 - largest(b)), a.high.max(0).min(largest(b) - 1))
            }
            FxAnd if is_natural => Self::new(0, a.high.min(b.high)),
            FxAnd if a.low >= 0 => Self::new(0, a.high),
            FxAnd if b.low >= 0 => Self::new(0, b.high),
            FxOr | FxXor if is_natural => {
                Self::new(0, i64::MAX >> ((a.high | b.high).leading_zeros() - 1))
            }
            FxShiftLeft => a.corners(b, |n, count| n.saturating_mul(1 << count.clamp(0, 60))),
            FxShiftRight => a.corners(b, |n, count| n >> count.clamp(0, 60)),
            _ => Self::FIXNUMS,
        }
    }

    /// For an operation that is monotone in each operand.
    fn corners(self, other: Self, op: impl Fn(i64, i64) -> i64) -> Self {
        let corners =
            [self.low, self.high].into_iter().flat_map(|a| [op(a, other.low), op(a, other.high)]);
        corners.map(|n| Self::new(n, n)).reduce(Self::join).unwrap_or(Self::EMPTY)
    }
}

#[cfg(test)]
mod tests {
    use schemec_ir::Const::Fixnum;
    use schemec_ir::Primitive::*;

    use super::*;

    #[test]
    fn results_lie_in_their_ranges() {
        let points = [FIXNUM_MIN, -9, -2, -1, 0, 1, 3, 8, 60, FIXNUM_MAX];
        let ranges = points.iter().flat_map(|&low| points.map(|high| Range::new(low, high)));
        let ranges: Vec<_> = ranges.filter(|range| !range.is_empty()).collect();
        let members = |range: Range| points.into_iter().filter(move |&n| range.has(n));
        let shifts = [FxShiftLeft, FxShiftRight];
        let others = [Add, Subtract, Multiply, Quotient, Remainder, Modulo, FxAnd, FxOr, FxXor];
        for op in others.into_iter().chain(shifts) {
            for (&a, &b) in ranges.iter().flat_map(|a| ranges.iter().map(move |b| (a, b))) {
                for (x, y) in members(a).flat_map(|x| members(b).map(move |y| (x, y))) {
                    if let Some(Fixnum(n)) = op.fold(&[Fixnum(x), Fixnum(y)])
                        && (!shifts.contains(&op) || (0..=60).contains(&y))
                    {
                        assert!(Range::of_result(op, a, b).has(n), "{op:?} {x} {y} in {a:?} {b:?}");
                    }
                }
            }
        }
    }
}
