//! The tags of a word. Odd tags are pointers, so one bit tells the collector what to follow.
//!
//! | Low bits | Meaning | The rest |
//! |---|---|---|
//! | 000 | fixnum | 61-bit integer |
//! | 010 | immediate or header | see [`immediate`] and [`crate::object`] |
//! | 100 | flonum | a rotated double, see [`tag_flonum`] |
//! | 110 | symbol | index in the symbol table |
//! | 001 | pair | address |
//! | 011 | procedure | address |
//! | 101 | vector | address |
//! | 111 | any other object | address; its header says which kind |

pub const TAG_BITS: u32 = 3;
pub const TAG_MASK: u64 = 0b111;

pub mod tag {
    pub const FIXNUM: u64 = 0b000;
    pub const IMMEDIATE: u64 = 0b010;
    pub const FLONUM: u64 = 0b100;
    pub const SYMBOL: u64 = 0b110;
    pub const PAIR: u64 = 0b001;
    pub const PROCEDURE: u64 = 0b011;
    pub const VECTOR: u64 = 0b101;
    pub const OBJECT: u64 = 0b111;
}

/// The low byte of each immediate. Bit 6 is set, which it is in no header.
pub mod immediate {
    pub const FALSE: u64 = 0x42;
    pub const TRUE: u64 = 0x4A;
    pub const NULL: u64 = 0x52;
    pub const UNSPECIFIED: u64 = 0x5A;
    pub const EOF: u64 = 0x62;
    /// A character's code point lies above this byte.
    pub const CHAR: u64 = 0x6A;
    /// What a variable holds until its definition has run. Programs never see it.
    pub const UNASSIGNED: u64 = 0x72;
    /// The rest of the word is the same as in the header of each record of the type.
    pub const RECORD_TYPE: u64 = 0x7A;

    pub const PAYLOAD_SHIFT: u32 = 8;
}

pub const FIXNUM_MIN: i64 = i64::MIN >> TAG_BITS;
pub const FIXNUM_MAX: i64 = i64::MAX >> TAG_BITS;

#[inline]
pub const fn fits_fixnum(n: i64) -> bool {
    FIXNUM_MIN <= n && n <= FIXNUM_MAX
}

#[inline]
pub const fn tag_fixnum(n: i64) -> u64 {
    (n << TAG_BITS) as u64
}

#[inline]
pub const fn tag_char(c: char) -> u64 {
    (c as u64) << immediate::PAYLOAD_SHIFT | immediate::CHAR
}

#[inline]
pub const fn tag_symbol(index: u32) -> u64 {
    (index as u64) << TAG_BITS | tag::SYMBOL
}

/// Adding this to a double's bits makes the commonest exponents rotate into the flonum tag.
pub const FLONUM_BIAS: u64 = (1 + 2 * tag::FLONUM) << 58;
pub const FLONUM_ROTATION: u32 = 5;

/// The word that holds `x` itself, or `None` if `x` must be boxed. Zeros, infinities, NaNs and
/// magnitudes from 2^-63 to 2^65 fit. A flonum that fits is never boxed.
///
/// From Melançon, Feeley and Serrano, *Float Self-Tagging*.
#[inline]
pub const fn tag_flonum(x: f64) -> Option<u64> {
    let word = x.to_bits().wrapping_add(FLONUM_BIAS).rotate_left(FLONUM_ROTATION);
    if word & TAG_MASK == tag::FLONUM { Some(word) } else { None }
}

#[inline]
pub const fn untag_flonum(word: u64) -> f64 {
    f64::from_bits(word.rotate_right(FLONUM_ROTATION).wrapping_sub(FLONUM_BIAS))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_flonums_need_no_box() {
        for x in [0.0, -0.0, 1.0, -2.5, 1.1e-19, 3.6e19, f64::INFINITY, f64::NAN] {
            assert_eq!(tag_flonum(x).map(|word| untag_flonum(word).to_bits()), Some(x.to_bits()));
        }
    }

    #[test]
    fn far_flonums_need_a_box() {
        for x in [1e-20, -4e19, 1e100] {
            assert_eq!(tag_flonum(x), None);
        }
    }
}
