//! What a row may say of its primitive besides its signature.
//!
//! Leaving a rule out only has the primitive optimized less, with these exceptions. Safety needs
//! `domain`. A load that a store names needs `memory`, a typed load or store needs `element`, and a
//! generic operation needs `slow_path`. An inline allocation of any size needs `contents`, and a result
//! that can outgrow its operands [`Traits::GROWS`], or the optimizer may drop what would have exhausted
//! the heap.

use super::Primitive;
use crate::program::Const;
use crate::range::Range;
use crate::representation::Element;
use crate::types::Types;

/// Gives the result for constant operands, which for a test is a boolean, if it is known and needs no
/// allocation.
pub type Fold = fn(&[Const]) -> Option<Const>;

#[derive(Debug)]
pub struct Rules {
    /// The checks that the operands need beyond their types.
    pub domain: Option<Domain>,
    /// The class of memory that the primitive loads from. A store has that of its load.
    pub memory: Option<Memory>,
    /// For a typed load or store, what lies in memory.
    pub element: Option<Element>,
    /// For an allocation, how its operands can be read back.
    pub contents: Option<Contents>,
    pub fold: Option<Fold>,
    /// The constant operand for which the result is the other operand.
    pub identity: Option<Identity>,
    /// The primitive that gives the operand back, when applied to the result.
    pub undone_by: Option<Primitive>,
    /// The range of the result, from those of the first two operands. A test may have this rule only if
    /// it asks whether a result fits a fixnum, and the range is then that result's.
    pub range: Option<fn(Range, Range) -> Range>,
    /// How the result is bounded by the operands, whatever their ranges.
    pub limit: Option<LimitRule>,
    /// For a test, what its outcome says of the types of its first operand.
    pub passes: Option<Passes>,
    /// For an operation on fixnums, the test that its result is one.
    pub fits_if: Option<Primitive>,
    /// For a generic operation, the one that does the same on two fixnums, barring overflow. It
    /// inherits that one's folding, range and limit.
    pub on_fixnums: Option<Primitive>,
    /// For a generic operation, the one that does the same on two flonums. It inherits that one's folding.
    pub on_flonums: Option<Primitive>,
    /// For generic arithmetic, the types of its result from those of two operands that may be exact
    /// integers, if those are not just the exact integers.
    pub on_integers: Option<fn(Types, Types) -> Types>,
    /// The symbol of the runtime's function that does what inline code cannot. That takes tagged
    /// operands, and returns a tagged value. For a test it returns a boolean, and never allocates.
    pub slow_path: Option<&'static str>,
    pub traits: Option<Traits>,
}

impl Rules {
    pub const NONE: Self = Self {
        domain: None,
        memory: None,
        element: None,
        contents: None,
        fold: None,
        identity: None,
        undone_by: None,
        range: None,
        limit: None,
        passes: None,
        fits_if: None,
        on_fixnums: None,
        on_flonums: None,
        on_integers: None,
        slow_path: None,
        traits: None,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// The second operand is an index of the first, whose length this primitive gives. All that the
    /// row's `element` spans is checked to lie within the object.
    Index(Primitive),
    /// The first operand is a length, and so is not negative.
    Length,
    /// The second operand is not an exact zero.
    Divisor,
    /// Both operands are integers, exact or not, and the second is no zero.
    IntegerDivisor,
}

/// A class of memory. A store to one class never changes a load from another. Within a class, only the
/// internal loads that differ in their field or global are taken not to overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    Car,
    Cdr,
    Vector,
    String,
    Bytevector,
    NumericVector,
    Record,
    Box,
    /// Numbers are never written, but one may be large, so it is not kept for reuse across a call.
    Number,
    Global,
}

impl Memory {
    pub const COUNT: usize = Self::Global as usize + 1;
}

#[derive(Clone, Copy, Debug)]
pub enum Contents {
    /// The load that gives back the operand at each position, if any does.
    Fields(fn(usize) -> Option<Primitive>),
    /// The operands are its elements, which `load` gives back and `length` counts.
    Elements { length: Primitive, load: Primitive },
    /// The first operand is what `length` gives back, so the object may be of any size.
    Filled { length: Primitive },
}

/// A constant that leaves the other operand as it is, and the position in which it does so.
#[derive(Clone, Copy, Debug)]
pub enum Identity {
    Second(i64),
    Either(i64),
}

/// How a fixnum result is bounded by an operand.
#[derive(Clone, Copy, Debug)]
pub enum LimitRule {
    /// The result is the sum of the operands.
    Sum,
    /// The result is the first operand less the second.
    Difference,
    /// The result is below the second operand, if that is not negative.
    BelowSecond,
    /// The result is at most the first operand, if neither is negative.
    AtMostFirst,
}

#[derive(Clone, Copy, Debug)]
pub struct Passes {
    /// Only values of these types can pass.
    pub only: Types,
    /// Every value of these types passes.
    pub all: Types,
}

impl Passes {
    /// Some records pass, and nothing else.
    pub const RECORDS: Self = Self { only: Types::RECORD, all: Types::NONE };
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Traits: u16 {
        /// The result is the number of elements of the operand.
        const LENGTH = 1 << 0;
        /// Its result may be twice the size of its operands, so repeating it can exhaust the heap.
        const GROWS = 1 << 1;
        /// The primitive builds a complex number or takes one apart, which suggests more of them nearby.
        const COMPLEX = 1 << 2;
        /// Its result is likely to be a flonum, though its types do not show it.
        const LIKELY_FLONUM = 1 << 3;
        /// Its result is negative, or negative zero, only if an operand is.
        const KEEPS_SIGNS = 1 << 4;
        /// Its result is never negative, nor negative zero.
        const UNSIGNED = 1 << 5;
        /// Its result is unsigned if both operands are the same real number.
        const SQUARES = 1 << 6;
        /// The primitive is arithmetic on two numbers from anywhere in the tower.
        const ARITHMETIC = 1 << 7;
        /// The primitive is a test that only records of types made at run time can pass.
        const MADE_TYPES_ONLY = 1 << 12;
    }
}

impl Primitive {
    pub fn rules(self) -> &'static Rules {
        self.signature().rules
    }

    pub fn has(self, traits: Traits) -> bool {
        self.rules().traits.is_some_and(|own| own.contains(traits))
    }

    pub fn is_generic_arithmetic(self) -> bool {
        self.has(Traits::ARITHMETIC)
    }

    /// For generic arithmetic, the test that it gives a fixnum when its operands are fixnums.
    pub fn overflow_test(self) -> Option<Self> {
        self.rules().on_fixnums?.rules().fits_if
    }

    /// What the primitive can give, before any overflow, for fixnum operands in these ranges.
    pub fn range(self, a: Range, b: Range) -> Range {
        self.fixnum_rules().range.map_or(Range::FIXNUMS, |rule| rule(a, b))
    }

    pub fn limit(self) -> Option<LimitRule> {
        self.fixnum_rules().limit
    }

    fn fixnum_rules(self) -> &'static Rules {
        self.rules().on_fixnums.unwrap_or(self).rules()
    }

    /// The primitive that gives the bound, if this one indexes its first operand by its second.
    pub fn bound(self) -> Option<Self> {
        match self.rules().domain? {
            Domain::Index(length) => Some(length),
            _ => None,
        }
    }

    /// Whether the primitive is a test that only records can pass.
    pub fn tests_record(self) -> bool {
        self.rules().passes.is_some_and(|passes| passes.only == Types::RECORD)
    }

    pub fn is_length(self) -> bool {
        self.has(Traits::LENGTH)
    }

    pub fn slow_path(self) -> Option<&'static str> {
        self.rules().slow_path
    }

    /// Whether the primitive only changes the representation of its operand.
    pub fn is_conversion(self) -> bool {
        crate::Representation::all_raw().any(|raw| self == raw.tag || self == raw.untag)
    }
}

#[test]
fn the_rules_of_each_row_agree() {
    let rows: Vec<_> = Primitive::all_named().collect();
    for &op in &rows {
        let (signature, rules) = (op.signature(), op.rules());
        if let Some(load) = signature.load {
            assert!(load.rules().memory.is_some(), "the load of {op:?} has no class of memory");
            assert_eq!(rules.element, load.rules().element, "{op:?} and its load");
        }
        if signature.result.is_none() && rules.range.is_some() {
            let is_named = rows.iter().any(|row| row.rules().fits_if == Some(op));
            assert!(is_named, "the test {op:?} has a range, but guards no operation");
        }
        if op.is_generic_arithmetic() || rules.on_fixnums.or(rules.on_flonums).is_some() {
            assert!(rules.slow_path.is_some(), "the generic {op:?} has no slow path");
        }
        // A length counts in one unit, by which every index that it bounds must step.
        for other in rows.iter().filter(|other| op.bound().is_some() && other.bound() == op.bound())
        {
            let [own, other] =
                [rules, other.rules()].map(|it| it.element.map(|element| element.stride));
            assert_eq!(own, other, "the stride of {op:?}");
        }
    }
}
