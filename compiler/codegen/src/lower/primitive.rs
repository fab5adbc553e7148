//! How each primitive is lowered. No other file of this crate names a primitive.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use schemec_abi::object::{CAR, CDR, FIXNUM_LENGTH_SHIFT, Kind, NUMERIC_BYTES_SHIFT};
use schemec_abi::value::{TAG_BITS, tag};
use schemec_ir::primitives::RuntimeFunction;
use schemec_ir::{Primitive, ProcedureId, Types};

use super::field::Field;
use crate::emit::{
    Arithmetic, Division, Emitter, Fork, NumericOperation, Operand, Relation, Rounding,
};

/// A way to lower a primitive. The closures serve any that no other code needs to know about.
#[derive(Clone, Copy)]
pub enum Lowering {
    Unary(fn(&mut Emitter, Operand) -> Value),
    Binary(fn(&mut Emitter, Operand, Operand) -> Value),
    /// An operation on the two operands in integer registers.
    OnWords(fn(&mut Emitter, Value, Value) -> Value),
    OnDouble(fn(&mut Emitter, Value) -> Value),
    OnDoubles(fn(&mut Emitter, Value, Value) -> Value),
    /// An allocation, which shares a heap check with its neighbours.
    Build(Layout),
    Load(Field),
    /// A store of the last operand, with the write barrier.
    Store(Field),
    /// A load of the kind of element that the primitive's row gives.
    LoadElement,
    StoreElement,
    /// The length of an object that has this tag, which shifting its header by this much gives.
    Length(u64, u32),
    /// Arithmetic or a comparison on any numbers, with the likely cases inline.
    Generic(NumericOperation),
    /// A call, which may give a value or be a test.
    Runtime(&'static RuntimeFunction),

    // The rest are tests.
    /// Code that ends the block with a branch to one side of the fork.
    Branch(fn(&mut Emitter, &[Operand], Fork)),
    CompareWords(IntCC),
    CompareDoubles(FloatCC),
    /// Whether the operation on two fixnums gives a fixnum.
    Fits(Arithmetic),
    HasType(Types),
    /// Whether the operands are the same word, or failing that, what the slow path says.
    Equivalent,
    /// Whether the operand is an exact integer, or for a flonum, what the slow path says.
    Integral,
    /// Whether the operand is an object of this kind and length.
    HasHeader(Kind, usize),
    /// Whether the first operand is a record of one of this many types, from the second operand on.
    HasTypeAmong(usize),
    HasProcedure(ProcedureId),
    /// Whether the field of the last operand has been assigned.
    IsAssigned(Field),
}

/// How the operands of an allocation make up its object.
#[derive(Clone, Copy)]
pub enum Layout {
    /// The operands are the whole of an object with this tag.
    Bare(u64),
    /// The operands follow a header of this kind, in an object with this tag.
    Headed(Kind, u64),
    /// The first operand is a record type, which gives the header for the others.
    Record,
    /// The operands are the length of a vector and each of its elements.
    FilledVector,
}

impl Lowering {
    pub fn of(op: Primitive) -> Self {
        use Lowering::*;
        use Primitive as P;
        let count =
            |bytes: u32| Length(tag::OBJECT, NUMERIC_BYTES_SHIFT - TAG_BITS + bytes.ilog2());
        match op {
            P::Is(types) => HasType(types),
            P::Eq => CompareWords(IntCC::Equal),
            P::NotEq => CompareWords(IntCC::NotEqual),
            P::Eqv => Equivalent,

            P::Cons => Build(Layout::Bare(tag::PAIR)),
            P::Car => Load(Field::OfPair(CAR)),
            P::Cdr => Load(Field::OfPair(CDR)),
            P::SetCar => Store(Field::OfPair(CAR)),
            P::SetCdr => Store(Field::OfPair(CDR)),

            P::Vector => Build(Layout::Headed(Kind::Vector, tag::VECTOR)),
            P::MakeVector => Build(Layout::FilledVector),
            P::VectorLength => Length(tag::VECTOR, FIXNUM_LENGTH_SHIFT),
            P::VectorRef => Load(Field::OfVector),
            P::VectorSet => Store(Field::OfVector),

            P::StringLength | P::BytevectorLength => Length(tag::OBJECT, FIXNUM_LENGTH_SHIFT),
            P::StringRef | P::BytevectorRef => LoadElement,
            P::StringSet | P::BytevectorSet => StoreElement,
            P::Access(row) if row.0.load.is_some() => StoreElement,
            P::Access(_) => LoadElement,
            P::IsNumericVector => Branch(|out, operands, fork| {
                out.test_numeric_vector(operands[0], operands[1], fork)
            }),
            P::Count8 => count(1),
            P::Count16 => count(2),
            P::Count32 => count(4),
            P::Count64 => count(8),
            P::CharToFixnum => Unary(|out, c| out.char_to_fixnum(c)),
            P::FixnumToChar => Unary(|out, n| out.fixnum_to_char(n)),
            P::SymbolIndex => Unary(|out, symbol| out.symbol_index(symbol)),

            P::Values => Build(Layout::Headed(Kind::Values, tag::OBJECT)),
            P::HasValues(count) => HasHeader(Kind::Values, count),
            P::ValuesRef(index) => Load(Field::OfObject(index)),

            P::MakeRecord => Build(Layout::Record),
            P::IsRecord => Branch(|out, operands, fork| {
                let header = out.record_header(operands[1]);
                out.test_header(operands[0], header, fork);
            }),
            P::IsRecordAmong(count) => HasTypeAmong(count),
            P::RecordRef(index) => Load(Field::OfObject(index)),
            P::RecordSet(index) => Store(Field::OfObject(index)),

            P::MakeBox => Build(Layout::Headed(Kind::Box, tag::OBJECT)),
            P::BoxRef => Load(Field::OfObject(0)),
            P::BoxSet => Store(Field::OfObject(0)),
            P::BoxDefined => IsAssigned(Field::OfObject(0)),

            P::GlobalRef(global) => Load(Field::Global(global)),
            P::GlobalSet(global) => Store(Field::Global(global)),
            P::GlobalDefined(global) => IsAssigned(Field::Global(global)),

            P::Captured(procedure, index) => Load(Field::OfClosure(procedure, index)),
            P::IsClosureOf(procedure) => HasProcedure(procedure),

            P::Add => Generic(Arithmetic::Add.into()),
            P::Subtract => Generic(Arithmetic::Subtract.into()),
            P::Multiply => Generic(Arithmetic::Multiply.into()),
            P::Divide => Generic(NumericOperation::Divide),
            P::Quotient => Generic(Division::Quotient.into()),
            P::Remainder => Generic(Division::Remainder.into()),
            P::Modulo => Generic(Division::Modulo.into()),
            P::NumberEqual => Generic(Relation::Equal.into()),
            P::Less => Generic(Relation::Less.into()),
            P::LessOrEqual => Generic(Relation::LessOrEqual.into()),
            P::IsInteger => Integral,
            P::RealPart => Load(Field::OfObject(0)),
            P::ImaginaryPart => Load(Field::OfObject(1)),

            P::FxAdd => Binary(|out, a, b| out.fixnum_arithmetic(Arithmetic::Add, a, b)),
            P::FxSubtract => Binary(|out, a, b| out.fixnum_arithmetic(Arithmetic::Subtract, a, b)),
            P::FxMultiply => Binary(|out, a, b| out.fixnum_arithmetic(Arithmetic::Multiply, a, b)),
            P::FxQuotient => Binary(|out, a, b| out.fixnum_division(Division::Quotient, a, b)),
            P::FxRemainder => Binary(|out, a, b| out.fixnum_division(Division::Remainder, a, b)),
            P::FxModulo => Binary(|out, a, b| out.fixnum_division(Division::Modulo, a, b)),
            P::FxAnd => OnWords(|out, a, b| out.ins().band(a, b)),
            P::FxOr => OnWords(|out, a, b| out.ins().bor(a, b)),
            P::FxXor => OnWords(|out, a, b| out.ins().bxor(a, b)),
            P::FxShiftLeft => Binary(|out, n, count| out.shift_fixnum_left(n, count)),
            P::FxShiftRight => Binary(|out, n, count| out.shift_fixnum_right(n, count)),
            P::FxLess => CompareWords(IntCC::SignedLessThan),
            P::FxLessOrEqual => CompareWords(IntCC::SignedLessThanOrEqual),
            P::FxBelow => CompareWords(IntCC::UnsignedLessThan),
            P::FxAddFits => Fits(Arithmetic::Add),
            P::FxSubtractFits => Fits(Arithmetic::Subtract),
            P::FxMultiplyFits => Fits(Arithmetic::Multiply),

            P::FlAdd => OnDoubles(|out, a, b| out.ins().fadd(a, b)),
            P::FlSubtract => OnDoubles(|out, a, b| out.ins().fsub(a, b)),
            P::FlMultiply => OnDoubles(|out, a, b| out.ins().fmul(a, b)),
            P::FlDivide => OnDoubles(|out, a, b| out.ins().fdiv(a, b)),
            P::FlAbs => OnDouble(|out, x| out.ins().fabs(x)),
            P::FlSqrt => OnDouble(|out, x| out.ins().sqrt(x)),
            P::FlFloor => OnDouble(|out, x| out.round(Rounding::Down, x)),
            P::FlCeiling => OnDouble(|out, x| out.round(Rounding::Up, x)),
            P::FlTruncate => OnDouble(|out, x| out.round(Rounding::TowardZero, x)),
            P::FlRound => OnDouble(|out, x| out.round(Rounding::ToNearest, x)),
            P::FlEqual => CompareDoubles(FloatCC::Equal),
            P::FlLess => CompareDoubles(FloatCC::LessThan),
            P::FlLessOrEqual => CompareDoubles(FloatCC::LessThanOrEqual),
            P::FixnumToFlonum => Unary(|out, n| out.fixnum_to_double(n)),
            P::FlonumToFixnum => OnDouble(|out, x| {
                let integer = out.ins().fcvt_to_sint_sat(I64, x);
                out.tag_fixnum(integer)
            }),
            P::TagFloat => OnDouble(|out, x| out.tag_double(x)),
            P::UntagFloat => Unary(|out, x| out.untag_flonum(x)),

            P::Runtime(function) => Runtime(function),
        }
    }
}
