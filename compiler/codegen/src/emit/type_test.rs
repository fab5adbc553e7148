//! Type tests, as short as what is known of the operand allows.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I16, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use schemec_abi::object::{Kind, LENGTH_SHIFT, RECORD_LENGTH_BITS, RECORD_SERIAL_SHIFT, header};
use schemec_abi::value::{TAG_BITS, TAG_MASK, immediate, tag};
use schemec_ir::{Hint, Types};
use smallvec::SmallVec;

use super::{Condition, Emitter, Fork, Operand};

/// One way for a value to be represented.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Word(u64),
    /// An immediate with a payload.
    LowByte(u64),
    Tag(u64),
    Object(Kind),
}

/// The encodings of each type. A test looks for them in this order, so the commonest come first.
const ENCODINGS: [(Types, Encoding); 26] = [
    (Types::FIXNUM, Encoding::Tag(tag::FIXNUM)),
    (Types::FLONUM, Encoding::Tag(tag::FLONUM)),
    (Types::PAIR, Encoding::Tag(tag::PAIR)),
    (Types::SYMBOL, Encoding::Tag(tag::SYMBOL)),
    (Types::VECTOR, Encoding::Tag(tag::VECTOR)),
    (Types::PROCEDURE, Encoding::Tag(tag::PROCEDURE)),
    (Types::FALSE, Encoding::Word(immediate::FALSE)),
    (Types::TRUE, Encoding::Word(immediate::TRUE)),
    (Types::NULL, Encoding::Word(immediate::NULL)),
    (Types::EOF, Encoding::Word(immediate::EOF)),
    (Types::UNSPECIFIED, Encoding::Word(immediate::UNSPECIFIED)),
    (Types::CHAR, Encoding::LowByte(immediate::CHAR)),
    (Types::RECORD_TYPE, Encoding::LowByte(immediate::RECORD_TYPE)),
    (Types::RECORD, Encoding::Object(Kind::Record)),
    (Types::STRING, Encoding::Object(Kind::String)),
    (Types::BYTEVECTOR, Encoding::Object(Kind::Bytevector)),
    (Types::BIGNUM, Encoding::Object(Kind::Bignum)),
    (Types::FLONUM, Encoding::Object(Kind::Flonum)),
    (Types::RATIO, Encoding::Object(Kind::Ratio)),
    (Types::COMPLEX, Encoding::Object(Kind::Complex)),
    (Types::BOX, Encoding::Object(Kind::Box)),
    (Types::VALUES, Encoding::Object(Kind::Values)),
    (Types::CONTINUATION, Encoding::Object(Kind::Continuation)),
    (Types::PORT, Encoding::Object(Kind::Handle)),
    (Types::NUMERIC_VECTOR, Encoding::Object(Kind::NumericVector)),
    (Types::EPHEMERON, Encoding::Object(Kind::Ephemeron)),
];

type Encodings = SmallVec<[Encoding; ENCODINGS.len()]>;

fn encodings(types: Types) -> Encodings {
    ENCODINGS.iter().filter(|row| types.contains(row.0)).map(|row| row.1).collect()
}

impl Encoding {
    fn tag(self) -> u64 {
        match self {
            Self::Word(_) | Self::LowByte(_) => tag::IMMEDIATE,
            Self::Tag(tag) => tag,
            Self::Object(_) => tag::OBJECT,
        }
    }

    /// Roughly how many instructions it takes to look for this encoding.
    fn cost(self) -> usize {
        match self {
            Self::Word(_) | Self::LowByte(_) | Self::Tag(tag::FIXNUM) => 2,
            Self::Tag(_) => 3,
            Self::Object(_) => 5,
        }
    }
}

/// Replaces the `encodings` that share their tag with none of `others` by that tag, where testing
/// the tag is cheaper.
fn coalesce(encodings: &[Encoding], others: &[Encoding]) -> Encodings {
    let mut coalesced = Encodings::new();
    for &encoding in encodings {
        let whole = Encoding::Tag(encoding.tag());
        let cost: usize =
            encodings.iter().filter(|it| it.tag() == encoding.tag()).map(|it| it.cost()).sum();
        let is_own = others.iter().all(|other| other.tag() != encoding.tag());
        let encoding = if is_own && whole.cost() < cost { whole } else { encoding };
        if !coalesced.contains(&encoding) {
            coalesced.push(encoding);
        }
    }
    coalesced
}

/// Bits of the tag that are all clear in each of `clear`, and in none of `set`.
fn separating_mask(clear: &[Encoding], set: &[Encoding]) -> Option<u64> {
    let mask = clear.iter().fold(TAG_MASK, |mask, encoding| mask & !encoding.tag());
    set.iter().all(|encoding| encoding.tag() & mask != 0).then_some(mask)
}

impl Emitter<'_> {
    /// Ends the block with a branch on whether `operand` has one of `types`.
    pub fn test_type(&mut self, operand: Operand, types: Types, fork: Fork) {
        if operand.is(types) || !operand.may_be(types) {
            return self.jump(if operand.is(types) { fork.yes } else { fork.no }, &[]);
        }
        let value = self.value(operand);
        let (wanted, others) = (encodings(operand.types & types), encodings(operand.types - types));
        let (mut wanted, mut others) = (coalesce(&wanted, &others), coalesce(&others, &wanted));
        let mut fork = fork;
        let cost =
            |encodings: &Encodings| encodings.iter().map(|encoding| encoding.cost()).sum::<usize>();
        // A search stops at its first encoding more often than not, if that is a fixnum.
        let ends_soon = wanted[0] == Encoding::Tag(tag::FIXNUM) && others.len() > 1;
        if cost(&others) < cost(&wanted) && !ends_soon {
            (wanted, others, fork) = (others, wanted, !fork);
        }
        if operand.hint == Hint::FLONUM {
            wanted.sort_by_key(|&encoding| encoding != Encoding::Tag(tag::FLONUM));
        }
        self.look_for(value, operand.hint, &wanted, &others, fork);
    }

    fn look_for(
        &mut self,
        value: Value,
        hint: Hint,
        wanted: &[Encoding],
        others: &[Encoding],
        fork: Fork,
    ) {
        if let Some(condition) = self.tell_by_bits(value, wanted, others) {
            return self.branch(condition, fork);
        }
        let [first, rest @ ..] = wanted else { unreachable!("the last encoding ends the search") };
        let condition = match *first {
            Encoding::Object(_) => return self.look_for_kinds(value, wanted, others, fork),
            Encoding::Word(word) => self.equals(value, word),
            Encoding::LowByte(byte) => {
                let low = self.ins().ireduce(I8, value);
                self.equals(low, byte)
            }
            Encoding::Tag(tag) => self.has_tag(value, tag),
        };
        if rest.is_empty() {
            return self.branch(condition, fork);
        }
        // A number is seldom other than its hint suggests, and seldom boxed.
        let is_number = matches!(first, Encoding::Tag(tag::FIXNUM | tag::FLONUM));
        let is_unlikely = match rest[0] {
            Encoding::Tag(tag::FLONUM) => !hint.contains(Hint::FLONUM),
            Encoding::Tag(tag::FIXNUM) => true,
            next => next.tag() == tag::OBJECT,
        };
        let next = self.block(is_number && is_unlikely);
        self.branch(condition, Fork { yes: fork.yes, no: next, yes_is_next: fork.yes_is_next });
        self.switch_to(next);
        self.look_for(value, hint, rest, others, fork);
    }

    fn look_for_kinds(
        &mut self,
        value: Value,
        wanted: &[Encoding],
        others: &[Encoding],
        fork: Fork,
    ) {
        if others.iter().any(|encoding| encoding.tag() != tag::OBJECT) {
            let is_tagged = self.has_tag(value, tag::OBJECT);
            self.require(is_tagged, fork.no);
        }
        let found = self.load(I8, value, -(tag::OBJECT as i32));
        for (index, encoding) in wanted.iter().enumerate() {
            let Encoding::Object(kind) = *encoding else { unreachable!("objects come last") };
            let matches = self.equals(found, kind as u64);
            if index + 1 == wanted.len() {
                self.branch(matches, fork);
            } else {
                self.require(!matches, fork.yes);
            }
        }
    }

    /// A single condition that holds for `wanted` and not for `others`.
    fn tell_by_bits(
        &mut self,
        value: Value,
        wanted: &[Encoding],
        others: &[Encoding],
    ) -> Option<Condition> {
        if let Some(mask) = separating_mask(wanted, others) {
            return Some(self.is_clear(value, mask));
        }
        if let Some(mask) = separating_mask(others, wanted) {
            return Some(!self.is_clear(value, mask));
        }
        if wanted.len() < 3 || !wanted.iter().all(|encoding| matches!(encoding, Encoding::Tag(_))) {
            return None;
        }
        // A set of tags, repeated in each byte, in which the low six bits of a word pick one bit.
        let tags = wanted.iter().fold(0, |tags, encoding| tags | 1 << encoding.tag());
        let (set, one) = (self.bits(u64::from_le_bytes([tags; 8])), self.bits(1));
        let bit = self.ins().ishl(one, value);
        let member = self.ins().band(set, bit);
        Some(!self.equals(member, 0))
    }

    pub fn has_tag(&mut self, value: Value, tag: u64) -> Condition {
        let untagged = if tag == 0 { value } else { self.ins().iadd_imm_s(value, -(tag as i64)) };
        self.is_clear(untagged, TAG_MASK)
    }

    /// Goes on if `operand` has `tag`.
    pub fn require_tag(&mut self, operand: Operand, tag: u64, otherwise: Block) {
        let (wanted, others): (Vec<_>, Vec<_>) =
            encodings(operand.types).into_iter().partition(|encoding| encoding.tag() == tag);
        if !others.is_empty() {
            let value = self.value(operand);
            let by_bits =
                if wanted.is_empty() { None } else { self.tell_by_bits(value, &wanted, &others) };
            let condition = by_bits.unwrap_or_else(|| self.has_tag(value, tag));
            self.require(condition, otherwise);
        }
    }

    /// Ends the block with a test of whether `operand` is a numeric vector whose type has this index.
    pub fn test_numeric_vector(&mut self, operand: Operand, index: Operand, fork: Fork) {
        self.require_tag(operand, tag::OBJECT, fork.no);
        let object = self.value(operand);
        let found = self.load(I16, object, -(tag::OBJECT as i32));
        let found = self.ins().uextend(I64, found);
        let wanted = match index.bits() {
            Some(bits) => self.bits(header(Kind::NumericVector, (bits >> TAG_BITS) as usize)),
            None => {
                let index = self.value(index);
                let shifted = self.ins().ishl_imm_u(index, i64::from(LENGTH_SHIFT - TAG_BITS));
                self.ins().iadd_imm_s(shifted, Kind::NumericVector as i64)
            }
        };
        self.branch(Condition::Int(IntCC::Equal, found, wanted), fork);
    }

    /// Ends the block with a test of whether `operand` is an object with that whole header.
    pub fn test_header(&mut self, operand: Operand, header: Operand, fork: Fork) {
        self.require_tag(operand, tag::OBJECT, fork.no);
        let (object, header) = (self.value(operand), self.value(header));
        let found = self.load(I64, object, -(tag::OBJECT as i32));
        self.branch(Condition::Int(IntCC::Equal, found, header), fork);
    }

    /// Ends the block with a test of whether `operand` is a record of one of `count` types, from the
    /// constant `first` on.
    pub fn test_record_among(
        &mut self,
        operand: Operand,
        first: Operand,
        count: usize,
        fork: Fork,
    ) {
        self.require_tag(operand, tag::OBJECT, fork.no);
        let serial = first.bits().expect("the type is a constant") >> RECORD_SERIAL_SHIFT;
        let object = self.value(operand);
        let found = self.load(I64, object, -(tag::OBJECT as i32));
        let offset =
            self.ins().iadd_imm_s(found, -(serial << RECORD_SERIAL_SHIFT | Kind::Record as i64));
        // The rotation takes any other kind to the top, and so out of the range.
        let offset = self.ins().rotr_imm_u(offset, i64::from(LENGTH_SHIFT));
        let limit = self.bits((count as u64) << RECORD_LENGTH_BITS);
        self.branch(Condition::Int(IntCC::UnsignedLessThan, offset, limit), fork);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_type_has_an_encoding() {
        assert_eq!(ENCODINGS.iter().map(|row| row.0).collect::<Types>(), Types::ANY);
    }
}
