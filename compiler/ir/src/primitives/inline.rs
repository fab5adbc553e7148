//! The primitives that the code generator lowers itself.

use super::{RuntimeFunction, Signature, signature};
use crate::program::{GlobalId, ProcedureId};
use crate::types::Types;

macro_rules! primitives {
    (named { $($(#[$doc:meta])* $name:ident { $($row:tt)* })* }
     internal { $($(#[$inner_doc:meta])* $inner:ident $(($($field:pat => $type:ty),*))?
                  { $($inner_row:tt)* })* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive {
            $($(#[$doc])* $name,)*
            $($(#[$inner_doc])* $inner $(($($type),*))?,)*
            Runtime(&'static RuntimeFunction),
        }

        impl Primitive {
            pub(super) const NAMED: &[Self] = &[$(Self::$name),*];

            pub fn signature(self) -> Signature {
                match self {
                    $(Self::$name => signature!($($row)*),)*
                    $(Self::$inner $(($($field),*))? => signature!($($inner_row)*),)*
                    Self::Runtime(function) => function.0,
                }
            }
        }
    };
}

primitives! {
    named {
        Eq { "eq?" (ANY, ANY) -> ? [] Compares }
        NotEq { "not-eq?" (ANY, ANY) -> ? [] Compares }
        Eqv { "eqv?" (ANY, ANY) -> ? [] Compares }

        Cons { "cons" (ANY, ANY) -> PAIR [ALLOCATES FRESH] Builds(0) }
        Car { "car" (PAIR) -> ANY [READS] Loads(0) }
        Cdr { "cdr" (PAIR) -> ANY [READS] Loads(1) }
        SetCar { "set-car!" (PAIR, ANY) -> UNSPECIFIED [WRITES] Stores(0) }
        SetCdr { "set-cdr!" (PAIR, ANY) -> UNSPECIFIED [WRITES] Stores(1) }

        Vector { "vector" (; ..) -> VECTOR [ALLOCATES FRESH] Builds(0) }
        /// The length is not negative.
        MakeVector { "make-vector" (FIXNUM, ANY) -> VECTOR [ALLOCATES FRESH] Builds(1) }
        VectorLength { "vector-length" (VECTOR) -> FIXNUM [] }
        VectorRef { "vector-ref" (VECTOR, FIXNUM) -> ANY [READS] Loads(0) }
        VectorSet { "vector-set!" (VECTOR, FIXNUM, ANY) -> UNSPECIFIED [WRITES] Stores(0) }

        StringLength { "string-length" (STRING) -> FIXNUM [] }
        StringRef { "string-ref" (STRING, FIXNUM) -> CHAR [READS] }
        StringSet { "string-set!" (STRING, FIXNUM, CHAR) -> UNSPECIFIED [WRITES] }

        BytevectorLength { "bytevector-length" (BYTEVECTOR) -> FIXNUM [] }
        BytevectorRef { "bytevector-ref" (BYTEVECTOR, FIXNUM) -> FIXNUM [READS] }
        /// It stores the low byte.
        BytevectorSet { "bytevector-set!" (BYTEVECTOR, FIXNUM, FIXNUM) -> UNSPECIFIED [WRITES] }

        CharToFixnum { "char->fixnum" (CHAR) -> FIXNUM [] }
        /// The operand is a Unicode scalar value.
        FixnumToChar { "fixnum->char" (FIXNUM) -> CHAR [] }

        /// There is not exactly one operand.
        Values { "values" (; ..) -> VALUES [ALLOCATES FRESH] Builds(0) }
        IsRecord { "record?" (ANY, RECORD_TYPE) -> ? [] }
        /// The type, then as many fields as it has.
        MakeRecord { "make-record" (RECORD_TYPE; ..) -> RECORD [ALLOCATES FRESH] Builds(1) }

        // The whole tower. Past fixnums and flonums, each calls the runtime: see `slow_path`.
        Add { "+" (NUMBER, NUMBER) -> NUMBER [ALLOCATES] }
        Subtract { "-" (NUMBER, NUMBER) -> NUMBER [ALLOCATES] }
        Multiply { "*" (NUMBER, NUMBER) -> NUMBER [ALLOCATES] }
        /// The divisor is not an exact zero.
        Divide { "/" (NUMBER, NUMBER) -> NUMBER [ALLOCATES] }
        /// The operands pass `IsInteger` and the divisor is no zero, here and in the next two.
        Quotient { "quotient" (REAL, REAL) -> EXACT_INTEGER | FLONUM [ALLOCATES] }
        Remainder { "remainder" (REAL, REAL) -> EXACT_INTEGER | FLONUM [ALLOCATES] }
        Modulo { "modulo" (REAL, REAL) -> EXACT_INTEGER | FLONUM [ALLOCATES] }
        NumberEqual { "=" (NUMBER, NUMBER) -> ? [] }
        Less { "<" (REAL, REAL) -> ? [] }
        LessOrEqual { "<=" (REAL, REAL) -> ? [] }
        IsInteger { "integer?" (ANY) -> ? [] }
        RealPart { "real-part" (COMPLEX) -> REAL [] }
        ImaginaryPart { "imaginary-part" (COMPLEX) -> REAL [] }

        // The result is a fixnum: whoever uses these has made sure of it.
        FxAdd { "fx+" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxSubtract { "fx-" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxMultiply { "fx*" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxQuotient { "fx-quotient" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxRemainder { "fx-remainder" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxModulo { "fx-modulo" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxAnd { "fx-and" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxOr { "fx-or" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxXor { "fx-xor" (FIXNUM, FIXNUM) -> FIXNUM [] }
        /// The count is from 0 to 60, here and in the next.
        FxShiftLeft { "fx-shift-left" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxShiftRight { "fx-shift-right" (FIXNUM, FIXNUM) -> FIXNUM [] }
        FxLess { "fx<" (FIXNUM, FIXNUM) -> ? [] }
        FxLessOrEqual { "fx<=" (FIXNUM, FIXNUM) -> ? [] }
        /// 0 <= first < second, where the second is not negative.
        FxBelow { "fx-below?" (FIXNUM, FIXNUM) -> ? [] }
        FxAddFits { "fx+fits?" (FIXNUM, FIXNUM) -> ? [] }
        FxSubtractFits { "fx-fits?" (FIXNUM, FIXNUM) -> ? [] }
        FxMultiplyFits { "fx*fits?" (FIXNUM, FIXNUM) -> ? [] }

        FlAdd { "fl+" (FLONUM, FLONUM) -> FLONUM [] }
        FlSubtract { "fl-" (FLONUM, FLONUM) -> FLONUM [] }
        FlMultiply { "fl*" (FLONUM, FLONUM) -> FLONUM [] }
        FlDivide { "fl/" (FLONUM, FLONUM) -> FLONUM [] }
        FlAbs { "fl-abs" (FLONUM) -> FLONUM [] }
        FlSqrt { "fl-sqrt" (FLONUM) -> FLONUM [] }
        FlFloor { "fl-floor" (FLONUM) -> FLONUM [] }
        FlCeiling { "fl-ceiling" (FLONUM) -> FLONUM [] }
        FlTruncate { "fl-truncate" (FLONUM) -> FLONUM [] }
        FlRound { "fl-round" (FLONUM) -> FLONUM [] }
        FlEqual { "fl=" (FLONUM, FLONUM) -> ? [] }
        FlLess { "fl<" (FLONUM, FLONUM) -> ? [] }
        FlLessOrEqual { "fl<=" (FLONUM, FLONUM) -> ? [] }
        FixnumToFlonum { "fixnum->flonum" (FIXNUM) -> FLONUM [] }
        /// It truncates, and the result is in range.
        FlonumToFixnum { "flonum->fixnum" (FLONUM) -> FIXNUM [] }
    }
    internal {
        Is(_ => Types) { "is" (ANY) -> ? [] }

        GlobalRef(_ => GlobalId) { "global-ref" () -> ANY [READS] }
        GlobalSet(_ => GlobalId) { "global-set!" (ANY) -> UNSPECIFIED [WRITES] }
        /// Its operand is the variable's name, for the message.
        GlobalDefined(_ => GlobalId) { "global-defined?" (SYMBOL) -> ? [READS] }

        MakeBox { "box" (ANY) -> BOX [ALLOCATES FRESH] Builds(0) }
        BoxRef { "box-ref" (BOX) -> ANY [READS] Loads(0) }
        BoxSet { "box-set!" (BOX, ANY) -> UNSPECIFIED [WRITES] Stores(0) }
        /// The variable's name, for the message, then its box.
        BoxDefined { "box-defined?" (SYMBOL, BOX) -> ? [READS] }

        /// The operand is a closure of that procedure.
        Captured(_ => ProcedureId, index => usize) { "captured" (PROCEDURE) -> ANY [] Loads(index) }
        IsClosureOf(_ => ProcedureId) { "closure-of?" (PROCEDURE) -> ? [] }

        /// The record has that field, here and in the next.
        RecordRef(index => usize) { "record-ref" (RECORD) -> ANY [READS] Loads(index) }
        RecordSet(index => usize) { "record-set!" (RECORD, ANY) -> UNSPECIFIED [WRITES] Stores(index) }

        /// Whether the operand is that many values, which is not one.
        HasValues(_ => usize) { "has-values?" (ANY) -> ? [] }
        ValuesRef(index => usize) { "values-ref" (VALUES) -> ANY [] Loads(index) }

        // These two change the representation, and only the pass `represent` adds them.
        TagFloat { "tag-float" (FLONUM) -> NUMBER [ALLOCATES] }
        UntagFloat { "untag-float" (NUMBER) -> FLONUM [] }
    }
}

/// The names that libraries have for [`Primitive::Is`].
pub(super) const TYPE_TESTS: &[(&str, Types)] = &[
    ("fixnum?", Types::FIXNUM),
    ("bignum?", Types::BIGNUM),
    ("flonum?", Types::FLONUM),
    ("compnum?", Types::COMPLEX),
    ("exact-integer?", Types::EXACT_INTEGER),
    ("exact-rational?", Types::RATIONAL),
    ("real?", Types::REAL),
    ("number?", Types::NUMBER),
    ("not", Types::FALSE),
    ("boolean?", Types::BOOLEAN),
    ("null?", Types::NULL),
    ("eof?", Types::EOF),
    ("char?", Types::CHAR),
    ("symbol?", Types::SYMBOL),
    ("string?", Types::STRING),
    ("bytevector?", Types::BYTEVECTOR),
    ("pair?", Types::PAIR),
    ("vector?", Types::VECTOR),
    ("procedure?", Types::PROCEDURE),
    ("port?", Types::PORT),
    ("immediate?", Types::IMMEDIATE),
];

impl Primitive {
    /// For one that indexes its first operand by its second, the primitive that gives the bound.
    pub fn bound(self) -> Option<Self> {
        match self {
            Self::VectorRef | Self::VectorSet => Some(Self::VectorLength),
            Self::StringRef | Self::StringSet => Some(Self::StringLength),
            Self::BytevectorRef | Self::BytevectorSet => Some(Self::BytevectorLength),
            _ => None,
        }
    }

    pub fn is_length(self) -> bool {
        matches!(self, Self::VectorLength | Self::StringLength | Self::BytevectorLength)
    }

    /// The symbol of the runtime's function that does what inline code cannot. It takes tagged
    /// operands, and returns a tagged value, which for a test is a boolean. That of a test never
    /// allocates in the Scheme heap.
    pub fn slow_path(self) -> Option<&'static str> {
        Some(match self {
            Self::Add => "schemec_add",
            Self::Subtract => "schemec_subtract",
            Self::Multiply => "schemec_multiply",
            Self::Divide => "schemec_divide",
            Self::Quotient => "schemec_quotient",
            Self::Remainder => "schemec_remainder",
            Self::Modulo => "schemec_modulo",
            Self::NumberEqual => "schemec_number_equal",
            Self::Less => "schemec_less",
            Self::LessOrEqual => "schemec_less_or_equal",
            Self::IsInteger => "schemec_is_integer",
            Self::Eqv => "schemec_eqv",
            _ => return None,
        })
    }
}
