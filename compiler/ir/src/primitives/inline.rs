//! The primitives that the code generator lowers itself.

use self::Primitive::*;
use super::fold::*;
use super::rules::*;
use super::{Access, Detail, RuntimeFunction, Signature, signature};
use crate::program::{Const, GlobalId, ProcedureId};
use crate::range::Range;
use crate::representation::Element;
use crate::types::Types;

/// Defines [`Primitive`] from rows in the form that `signature!` takes. Libraries can use the `named`
/// ones. The `internal` ones come only from the compiler, and may have a [`Detail`].
macro_rules! primitives {
    (named { $($(#[$doc:meta])* $name:ident { $($row:tt)* })* }
     internal { $($(#[$inner_doc:meta])* $inner:ident $(($($field:ident: $type:ty),*) $detail:ident)?
                  { $inner_name:literal $($inner_row:tt)* })* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Primitive {
            $($(#[$doc])* $name,)*
            $($(#[$inner_doc])* $inner $(($($type),*))?,)*
            Access(&'static Access),
            Runtime(&'static RuntimeFunction),
        }

        impl Primitive {
            pub(super) const NAMED: &[Self] = &[$($name),*];

            /// Inlining lets the reading of one field become a lookup in a table.
            #[inline(always)]
            #[allow(unused_variables, reason = "only some rows depend on their details")]
            pub fn signature(self) -> Signature {
                match self {
                    $($name => signature!($($row)*),)*
                    $($inner $(($($field),*))? => signature!($inner_name $($inner_row)*),)*
                    Self::Access(row) => row.0,
                    Runtime(function) => function.0,
                }
            }

            pub fn detail(self) -> Option<Detail> {
                match self {
                    $($($inner($($field),*) => Some(Detail::$detail($($field),*)),)?)*
                    _ => None,
                }
            }

            /// The internal primitive with this name and detail.
            pub fn internal(name: &str, detail: Option<Detail>) -> Option<Self> {
                match (name, detail) {
                    $(($inner_name, primitives!(@detail $($detail($($field),*))?)) => {
                        Some($inner $(($($field),*))?)
                    })*
                    _ => None,
                }
            }
        }
    };
    (@detail) => { None };
    (@detail $($pattern:tt)+) => { Some(Detail::$($pattern)+) };
}

primitives! {
    named {
        Eq { "eq?" (ANY, ANY) -> ? [] Compares; fold: |args| are_eq(args).map(Const::Boolean) }
        NotEq { "not-eq?" (ANY, ANY) -> ? [] Compares;
            fold: |args| are_eq(args).map(|same| Const::Boolean(!same)) }
        Eqv { "eqv?" (ANY, ANY) -> ? [] Compares;
            fold: |args| are_eqv(args).map(Const::Boolean), slow_path: "schemec_eqv" }

        Cons { "cons" (ANY, ANY) -> PAIR [ALLOCATES FRESH] Builds(0);
            contents: Contents::Fields(|position| Some([Car, Cdr][position])) }
        Car { "car" (PAIR) -> ANY [READS] Loads(0); memory: Memory::Car }
        Cdr { "cdr" (PAIR) -> ANY [READS] Loads(1); memory: Memory::Cdr }
        SetCar { "set-car!" (PAIR, ANY) -> UNSPECIFIED [WRITES] Stores(0) => Car }
        SetCdr { "set-cdr!" (PAIR, ANY) -> UNSPECIFIED [WRITES] Stores(1) => Cdr }

        Vector { "vector" (; ..) -> VECTOR [ALLOCATES FRESH] Builds(0);
            contents: Contents::Elements { length: VectorLength, load: VectorRef } }
        MakeVector { "make-vector" (FIXNUM, ANY) -> VECTOR [ALLOCATES FRESH] Builds(1);
            domain: Domain::Length, contents: Contents::Filled { length: VectorLength } }
        VectorLength { "vector-length" (VECTOR) -> FIXNUM [];
            range: |_, _| Range::LENGTHS, traits: Traits::LENGTH }
        VectorRef { "vector-ref" (VECTOR, FIXNUM) -> ANY [READS] Loads(0);
            domain: Domain::Index(VectorLength), memory: Memory::Vector }
        VectorSet { "vector-set!" (VECTOR, FIXNUM, ANY) -> UNSPECIFIED [WRITES] Stores(0) => VectorRef;
            domain: Domain::Index(VectorLength) }

        StringLength { "string-length" (STRING) -> FIXNUM [];
            range: |_, _| Range::LENGTHS, traits: Traits::LENGTH }
        StringRef { "string-ref" (STRING, FIXNUM) -> CHAR [READS];
            domain: Domain::Index(StringLength), memory: Memory::String, element: Element::CODE_POINT }
        StringSet { "string-set!" (STRING, FIXNUM, CHAR) -> UNSPECIFIED [WRITES] => StringRef;
            domain: Domain::Index(StringLength), element: Element::CODE_POINT }

        BytevectorLength { "bytevector-length" (BYTEVECTOR) -> FIXNUM [];
            range: |_, _| Range::LENGTHS, traits: Traits::LENGTH }
        BytevectorRef { "bytevector-ref" (BYTEVECTOR, FIXNUM) -> FIXNUM [READS];
            domain: Domain::Index(BytevectorLength), memory: Memory::Bytevector, element: Element::U8,
            range: |_, _| Range::new(0, u8::MAX.into()) }
        BytevectorSet { "bytevector-set!" (BYTEVECTOR, FIXNUM, FIXNUM) -> UNSPECIFIED [WRITES] => BytevectorRef;
            domain: Domain::Index(BytevectorLength), element: Element::U8 }

        /// The second operand is the index of a `NumericType`.
        IsNumericVector { "numeric-vector?" (ANY, FIXNUM) -> ? [];
            passes: Passes { only: Types::NUMERIC_VECTOR, all: Types::NONE } }
        // Each of these counts the numbers of that many bits in a vector whose elements are no narrower.
        Count8 { "count-8" (NUMERIC_VECTOR) -> FIXNUM []; range: |_, _| Range::LENGTHS, traits: Traits::LENGTH }
        Count16 { "count-16" (NUMERIC_VECTOR) -> FIXNUM []; range: |_, _| Range::LENGTHS, traits: Traits::LENGTH }
        Count32 { "count-32" (NUMERIC_VECTOR) -> FIXNUM []; range: |_, _| Range::LENGTHS, traits: Traits::LENGTH }
        Count64 { "count-64" (NUMERIC_VECTOR) -> FIXNUM []; range: |_, _| Range::LENGTHS, traits: Traits::LENGTH }

        CharToFixnum { "char->fixnum" (CHAR) -> FIXNUM [];
            fold: code_point, range: |_, _| Range::new(0, u32::from(char::MAX).into()) }
        /// The operand is a Unicode scalar value.
        FixnumToChar { "fixnum->char" (FIXNUM) -> CHAR []; undone_by: CharToFixnum,
            fold: |args| fixnum(args, |n| char::from_u32(n.try_into().ok()?).map(Const::Char)) }
        /// The index differs between levels, so a library may hash it but must not show it.
        SymbolIndex { "symbol-index" (SYMBOL) -> FIXNUM []; range: |_, _| Range::new(0, u32::MAX.into()) }

        /// Multiple values, of any number but one.
        Values { "values" (; ..) -> VALUES [ALLOCATES FRESH] Builds(0);
            contents: Contents::Fields(|position| Some(ValuesRef(position))) }
        IsRecord { "record?" (ANY, RECORD_TYPE) -> ? []; passes: Passes::RECORDS }
        /// The operands are the type, then as many fields as it has.
        MakeRecord { "make-record" (RECORD_TYPE; ..) -> RECORD [ALLOCATES FRESH] Builds(1);
            contents: Contents::Fields(|position| position.checked_sub(1).map(RecordRef)) }

        // The generic operations below take the whole numeric tower.
        Add { "+" (NUMBER, NUMBER) -> NUMBER [ALLOCATES]; memory: Memory::Number,
            on_fixnums: FxAdd, on_flonums: FlAdd, slow_path: "schemec_add",
            traits: Traits::ARITHMETIC.union(Traits::KEEPS_SIGNS) }
        Subtract { "-" (NUMBER, NUMBER) -> NUMBER [ALLOCATES]; memory: Memory::Number,
            on_fixnums: FxSubtract, on_flonums: FlSubtract, slow_path: "schemec_subtract", traits: Traits::ARITHMETIC }
        Multiply { "*" (NUMBER, NUMBER) -> NUMBER [ALLOCATES]; memory: Memory::Number,
            on_fixnums: FxMultiply, on_flonums: FlMultiply, slow_path: "schemec_multiply",
            traits: Traits::ARITHMETIC.union(Traits::KEEPS_SIGNS).union(Traits::SQUARES).union(Traits::GROWS) }
        Divide { "/" (NUMBER, NUMBER) -> NUMBER [ALLOCATES]; memory: Memory::Number,
            domain: Domain::Divisor, on_flonums: FlDivide, on_integers: |_, _| Types::RATIONAL,
            fold: |args| fixnums(args, |a, b| (a.checked_rem(b)? == 0).then(|| a / b)),
            slow_path: "schemec_divide", traits: Traits::ARITHMETIC.union(Traits::KEEPS_SIGNS) }
        Quotient { "quotient" (REAL, REAL) -> EXACT_INTEGER | FLONUM [ALLOCATES]; memory: Memory::Number,
            domain: Domain::IntegerDivisor, on_fixnums: FxQuotient, slow_path: "schemec_quotient",
            traits: Traits::ARITHMETIC }
        Remainder { "remainder" (REAL, REAL) -> EXACT_INTEGER | FLONUM [ALLOCATES]; memory: Memory::Number,
            domain: Domain::IntegerDivisor, on_fixnums: FxRemainder, slow_path: "schemec_remainder",
            on_integers: |a, b| Types::FIXNUM | (a & b & Types::BIGNUM), traits: Traits::ARITHMETIC }
        Modulo { "modulo" (REAL, REAL) -> EXACT_INTEGER | FLONUM [ALLOCATES]; memory: Memory::Number,
            domain: Domain::IntegerDivisor, on_fixnums: FxModulo, slow_path: "schemec_modulo",
            on_integers: |_, b| Types::FIXNUM | (b & Types::BIGNUM), traits: Traits::ARITHMETIC }
        NumberEqual { "=" (NUMBER, NUMBER) -> ? [];
            on_fixnums: Eq, on_flonums: FlEqual, slow_path: "schemec_number_equal" }
        Less { "<" (REAL, REAL) -> ? [];
            on_fixnums: FxLess, on_flonums: FlLess, slow_path: "schemec_less" }
        LessOrEqual { "<=" (REAL, REAL) -> ? [];
            on_fixnums: FxLessOrEqual, on_flonums: FlLessOrEqual, slow_path: "schemec_less_or_equal" }
        IsInteger { "integer?" (ANY) -> ? []; slow_path: "schemec_is_integer",
            passes: Passes { only: Types::EXACT_INTEGER.union(Types::FLONUM), all: Types::EXACT_INTEGER } }
        RealPart { "real-part" (COMPLEX) -> REAL []; traits: Traits::COMPLEX.union(Traits::LIKELY_FLONUM) }
        ImaginaryPart { "imaginary-part" (COMPLEX) -> REAL [];
            traits: Traits::COMPLEX.union(Traits::LIKELY_FLONUM) }

        // Whoever uses the fixnum operations below has made sure that the result is a fixnum, and that no
        // divisor is zero.
        FxAdd { "fx+" (FIXNUM, FIXNUM) -> FIXNUM []; fold: |args| fixnums(args, i64::checked_add),
            identity: Identity::Either(0), range: Range::sum, limit: LimitRule::Sum, fits_if: FxAddFits }
        FxSubtract { "fx-" (FIXNUM, FIXNUM) -> FIXNUM []; fold: |args| fixnums(args, i64::checked_sub),
            identity: Identity::Second(0), range: Range::difference, limit: LimitRule::Difference,
            fits_if: FxSubtractFits }
        FxMultiply { "fx*" (FIXNUM, FIXNUM) -> FIXNUM []; fold: |args| fixnums(args, i64::checked_mul),
            identity: Identity::Either(1), range: Range::product, fits_if: FxMultiplyFits }
        FxQuotient { "fx-quotient" (FIXNUM, FIXNUM) -> FIXNUM []; fold: |args| fixnums(args, i64::checked_div),
            identity: Identity::Second(1), range: Range::quotient, limit: LimitRule::AtMostFirst }
        FxRemainder { "fx-remainder" (FIXNUM, FIXNUM) -> FIXNUM []; fold: |args| fixnums(args, i64::checked_rem),
            range: Range::remainder, limit: LimitRule::BelowSecond }
        FxModulo { "fx-modulo" (FIXNUM, FIXNUM) -> FIXNUM [];
            fold: |args| fixnums(args, |a, b| Some((a.checked_rem(b)? + b) % b)),
            range: Range::modulo, limit: LimitRule::BelowSecond }
        FxAnd { "fx-and" (FIXNUM, FIXNUM) -> FIXNUM [];
            fold: |args| fixnums(args, |a, b| Some(a & b)), range: Range::and }
        FxOr { "fx-or" (FIXNUM, FIXNUM) -> FIXNUM [];
            fold: |args| fixnums(args, |a, b| Some(a | b)), range: Range::or }
        FxXor { "fx-xor" (FIXNUM, FIXNUM) -> FIXNUM [];
            fold: |args| fixnums(args, |a, b| Some(a ^ b)), range: Range::or }
        /// The count is from 0 to 60.
        FxShiftLeft { "fx-shift-left" (FIXNUM, FIXNUM) -> FIXNUM [];
            fold: |args| fixnums(args, |n, count| n.checked_mul(2i64.checked_pow(count.try_into().ok()?)?)),
            identity: Identity::Second(0), range: Range::shifted_left }
        /// The count is from 0 to 60.
        FxShiftRight { "fx-shift-right" (FIXNUM, FIXNUM) -> FIXNUM [];
            fold: |args| fixnums(args, |n, count| n.checked_shr(count.try_into().ok()?)),
            identity: Identity::Second(0), range: Range::shifted_right, limit: LimitRule::AtMostFirst }
        FxLess { "fx<" (FIXNUM, FIXNUM) -> ? []; fold: |args| fixnum_test(args, |a, b| a < b) }
        FxLessOrEqual { "fx<=" (FIXNUM, FIXNUM) -> ? []; fold: |args| fixnum_test(args, |a, b| a <= b) }
        /// The test that 0 <= first < second, where the second is not negative.
        FxBelow { "fx-below?" (FIXNUM, FIXNUM) -> ? [];
            fold: |args| fixnum_test(args, |a, b| (0..b).contains(&a)) }
        FxAddFits { "fx+fits?" (FIXNUM, FIXNUM) -> ? []; fold: |args| fits(args, FxAdd), range: Range::sum }
        FxSubtractFits { "fx-fits?" (FIXNUM, FIXNUM) -> ? [];
            fold: |args| fits(args, FxSubtract), range: Range::difference }
        FxMultiplyFits { "fx*fits?" (FIXNUM, FIXNUM) -> ? [];
            fold: |args| fits(args, FxMultiply), range: Range::product }

        FlAdd { "fl+" (F64, F64) -> F64 []; fold: |args| flonums(args, |a, b| a + b), traits: Traits::KEEPS_SIGNS }
        FlSubtract { "fl-" (F64, F64) -> F64 []; fold: |args| flonums(args, |a, b| a - b) }
        FlMultiply { "fl*" (F64, F64) -> F64 []; fold: |args| flonums(args, |a, b| a * b),
            traits: Traits::KEEPS_SIGNS.union(Traits::SQUARES) }
        FlDivide { "fl/" (F64, F64) -> F64 []; fold: |args| flonums(args, |a, b| a / b), traits: Traits::KEEPS_SIGNS }
        FlAbs { "fl-abs" (F64) -> F64 []; traits: Traits::UNSIGNED }
        FlSqrt { "fl-sqrt" (F64) -> F64 []; traits: Traits::KEEPS_SIGNS }
        FlFloor { "fl-floor" (F64) -> F64 [] }
        FlCeiling { "fl-ceiling" (F64) -> F64 [] }
        FlTruncate { "fl-truncate" (F64) -> F64 [] }
        FlRound { "fl-round" (F64) -> F64 [] }
        FlEqual { "fl=" (F64, F64) -> ? []; fold: |args| flonum_test(args, |a, b| a == b) }
        FlLess { "fl<" (F64, F64) -> ? []; fold: |args| flonum_test(args, |a, b| a < b) }
        FlLessOrEqual { "fl<=" (F64, F64) -> ? []; fold: |args| flonum_test(args, |a, b| a <= b) }
        FixnumToFlonum { "fixnum->flonum" (FIXNUM) -> F64 [];
            fold: |args| fixnum(args, |n| Some(Const::flonum(n as f64))), traits: Traits::KEEPS_SIGNS }
        /// The conversion truncates, and whoever uses it has made sure that the result is a fixnum.
        FlonumToFixnum { "flonum->fixnum" (F64) -> FIXNUM [] }
    }
    internal {
        Is(types: Types) Types { "is" (ANY) -> ? [] }

        GlobalRef(global: GlobalId) Global { "global-ref" () -> ANY [READS]; memory: Memory::Global }
        GlobalSet(global: GlobalId) Global { "global-set!" (ANY) -> UNSPECIFIED [WRITES] => GlobalRef(global) }
        /// Its operand is the variable's name, for the message.
        GlobalDefined(global: GlobalId) Global { "global-defined?" (SYMBOL) -> ? [READS] }

        MakeBox { "box" (ANY) -> BOX [ALLOCATES FRESH] Builds(0); contents: Contents::Fields(|_| Some(BoxRef)) }
        BoxRef { "box-ref" (BOX) -> ANY [READS] Loads(0); memory: Memory::Box }
        BoxSet { "box-set!" (BOX, ANY) -> UNSPECIFIED [WRITES] Stores(0) => BoxRef }
        /// Its operands are the variable's name, for the message, then its box.
        BoxDefined { "box-defined?" (SYMBOL, BOX) -> ? [READS] }

        /// A load of a capture. The operand must be a closure of `procedure`.
        Captured(procedure: ProcedureId, index: usize) Capture { "captured" (PROCEDURE) -> ANY [] Loads(index) }
        IsClosureOf(procedure: ProcedureId) Procedure { "closure-of?" (PROCEDURE) -> ? [] }

        /// The test for a record of one of `count` constant types, from the second operand on.
        IsRecordAmong(count: usize) Number { "record-among?" (ANY, RECORD_TYPE) -> ? []; passes: Passes::RECORDS }
        /// A load of a field, which the record must have.
        RecordRef(index: usize) Number { "record-ref" (RECORD) -> ANY [READS] Loads(index); memory: Memory::Record }
        /// A store to a field, which the record must have.
        RecordSet(index: usize) Number {
            "record-set!" (RECORD, ANY) -> UNSPECIFIED [WRITES] Stores(index) => RecordRef(index) }

        /// The test that the operand is `count` multiple values. The count is never one.
        HasValues(count: usize) Number { "has-values?" (ANY) -> ? [];
            passes: Passes { only: Types::VALUES, all: Types::NONE } }
        ValuesRef(index: usize) Number { "values-ref" (VALUES) -> ANY [] Loads(index) }

        // These two only change the representation, and only the lower phase has them.
        TagFloat { "tag-float" (F64) -> FLONUM [ALLOCATES]; fold: same_flonum, undone_by: UntagFloat }
        UntagFloat { "untag-float" (FLONUM) -> F64 []; fold: same_flonum }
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
    ("record-type?", Types::RECORD_TYPE),
    ("ephemeron?", Types::EPHEMERON),
    ("immediate?", Types::IMMEDIATE),
];
