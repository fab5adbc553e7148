//! Integers of any size as bytes, in two's complement.

use dashu_int::{IBig, UBig};

use super::integer;
use crate::numeric_vector::{raw_bytes, raw_bytes_mut};
use crate::sequence::index;
use crate::value::Value;

#[unsafe(no_mangle)]
extern "C" fn schemec_raw_integer_ref(
    object: Value,
    offset: Value,
    size: Value,
    is_big_endian: Value,
    is_signed: Value,
) -> Value {
    let bytes = &raw_bytes(object)[index(offset)..][..index(size)];
    let (is_big_endian, is_signed) = (is_big_endian.is_true(), is_signed.is_true());
    if bytes.len() < size_of::<i128>() {
        let append = |n: i128, &byte: &u8| n << u8::BITS | i128::from(byte);
        let n = if is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let unused = i128::BITS - u8::BITS * bytes.len() as u32;
        return integer::from_i128(if is_signed { n << unused >> unused } else { n });
    }
    integer::from_big(&match (is_big_endian, is_signed) {
        (true, true) => IBig::from_be_bytes(bytes),
        (true, false) => UBig::from_be_bytes(bytes).into(),
        (false, true) => IBig::from_le_bytes(bytes),
        (false, false) => UBig::from_le_bytes(bytes).into(),
    })
}

#[unsafe(no_mangle)]
extern "C" fn schemec_raw_integer_set(
    object: Value,
    offset: Value,
    size: Value,
    is_big_endian: Value,
    n: Value,
) -> Value {
    // SAFETY: there is no other view of the object.
    let bytes = &mut unsafe { raw_bytes_mut(object) }[index(offset)..][..index(size)];
    let (is_negative, magnitude) = integer::split(n);
    let mut carry = true;
    for (position, chunk) in bytes.chunks_mut(size_of::<u64>()).enumerate() {
        let mut limb = magnitude.get(position).copied().unwrap_or(0);
        if is_negative {
            (limb, carry) = (!limb).overflowing_add(carry.into());
        }
        chunk.copy_from_slice(&limb.to_le_bytes()[..chunk.len()]);
    }
    if is_big_endian.is_true() {
        bytes.reverse();
    }
    Value::UNSPECIFIED
}
