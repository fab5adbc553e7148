//! Intervals of integers. Their arithmetic is exact, so that it shows what does not fit a fixnum.

use schemec_abi::value::{FIXNUM_MAX, FIXNUM_MIN};

/// The greatest count that a shift of a fixnum takes.
const MAX_SHIFT: i64 = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const FIXNUMS: Self = Self::new(FIXNUM_MIN, FIXNUM_MAX);
    pub const EMPTY: Self = Self::new(FIXNUM_MAX, FIXNUM_MIN);
    /// The lengths of objects, none of which is larger than the address space.
    pub const LENGTHS: Self = Self::new(0, 1 << 56);
    /// The integers that a double holds exactly.
    pub const EXACT_DOUBLES: Self = Self::new(-(1 << 53), 1 << 53);

    pub const fn new(low: i64, high: i64) -> Self {
        Self { low, high }
    }

    /// The one member, if there is just one.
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

    /// The range less `n`, if `n` is at one of its ends.
    pub fn without(self, n: i64) -> Self {
        let trimmed =
            Self::new(self.low + i64::from(self.low == n), self.high - i64::from(self.high == n));
        trimmed.meet(self)
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    /// The greatest absolute value in the range.
    fn magnitude(self) -> i64 {
        self.high.max(-self.low)
    }
}

/// The rules that rows of the table name. Each gives what an operation can come to, before any
/// overflow, for fixnum operands in these ranges.
impl Range {
    pub(crate) fn sum(self, other: Self) -> Self {
        Self::new(self.low + other.low, self.high + other.high)
    }

    pub(crate) fn difference(self, other: Self) -> Self {
        Self::new(self.low - other.high, self.high - other.low)
    }

    pub(crate) fn product(self, other: Self) -> Self {
        self.corners(other, i64::saturating_mul)
    }

    pub(crate) fn quotient(self, divisor: Self) -> Self {
        match divisor.low {
            1.. => self.corners(divisor, |n, d| n / d),
            0 if self.is_natural() => Self::new(0, self.high),
            _ => Self::new(-self.magnitude(), self.magnitude()),
        }
    }

    pub(crate) fn remainder(self, divisor: Self) -> Self {
        let most = divisor.magnitude() - 1;
        Self::new(self.low.min(0).max(-most), self.high.max(0).min(most))
    }

    pub(crate) fn modulo(self, divisor: Self) -> Self {
        let most = divisor.magnitude() - 1;
        if divisor.is_natural() { Self::new(0, divisor.high - 1) } else { Self::new(-most, most) }
    }

    pub(crate) fn and(self, other: Self) -> Self {
        let masks = [self, other].into_iter().filter(|range| range.is_natural());
        masks.map(|mask| mask.high).min().map_or(Self::FIXNUMS, |high| Self::new(0, high))
    }

    /// The range of an inclusive or an exclusive or.
    pub(crate) fn or(self, other: Self) -> Self {
        if !self.is_natural() || !other.is_natural() {
            return Self::FIXNUMS;
        }
        Self::new(0, i64::MAX >> ((self.high | other.high).leading_zeros() - 1))
    }

    pub(crate) fn shifted_left(self, count: Self) -> Self {
        self.corners(count, |n, count| n.saturating_mul(1 << count.clamp(0, MAX_SHIFT)))
    }

    pub(crate) fn shifted_right(self, count: Self) -> Self {
        self.corners(count, |n, count| n >> count.clamp(0, MAX_SHIFT))
    }

    /// The range of an operation that is monotone in each operand.
    fn corners(self, other: Self, op: impl Fn(i64, i64) -> i64) -> Self {
        let corners =
            [self.low, self.high].into_iter().flat_map(|a| [op(a, other.low), op(a, other.high)]);
        corners.map(|n| Self::new(n, n)).reduce(Self::join).unwrap_or(Self::EMPTY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Const::Fixnum;
    use crate::Primitive::{self, FxShiftLeft, FxShiftRight};

    /// Holds the range rule of every row against the row's own folding.
    #[test]
    fn results_lie_in_their_ranges() {
        let points = [FIXNUM_MIN, -9, -2, -1, 0, 1, 3, 8, MAX_SHIFT, FIXNUM_MAX];
        let ranges = points.iter().flat_map(|&low| points.map(|high| Range::new(low, high)));
        let ranges: Vec<_> = ranges.filter(|range| !range.is_empty()).collect();
        let members = |range: Range| points.into_iter().filter(move |&n| range.has(n));
        let mut results = 0;
        for op in Primitive::all_named() {
            let is_shift = matches!(op, FxShiftLeft | FxShiftRight);
            for (&a, &b) in ranges.iter().flat_map(|a| ranges.iter().map(move |b| (a, b))) {
                for (x, y) in members(a).flat_map(|x| members(b).map(move |y| (x, y))) {
                    if let Some(Fixnum(n)) = op.fold(&[Fixnum(x), Fixnum(y)])
                        && (!is_shift || (0..=MAX_SHIFT).contains(&y))
                    {
                        assert!(op.range(a, b).has(n), "{op:?} {x} {y} in {a:?} {b:?}");
                        results += 1;
                    }
                }
            }
        }
        assert!(results > 0);
    }
}
