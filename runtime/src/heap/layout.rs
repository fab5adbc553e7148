//! The sizes of objects, and where in them the values lie.

use schemec_abi::object::{CLOSURE_LENGTH_BITS, Kind, LENGTH_SHIFT, MAX_RECORD_FIELDS, is_header};

use crate::stack::Segment;

/// How one kind of object is laid out. Its payload is `((length & mask) + add) >> shift` words,
/// which takes no branch to work out.
#[derive(Clone, Copy)]
struct KindLayout {
    mask: u64,
    add: u16,
    shift: u8,
    holds_only_values: bool,
    /// Whether it holds only values, and keeps them all alive.
    holds_strongly: bool,
}

const fn kind_index(header: u64) -> usize {
    header as u8 as usize >> 3
}

static LAYOUTS: [Option<KindLayout>; 32] = {
    const ALL: u64 = u64::MAX;
    let rows = [
        (Kind::Vector, ALL, 0, 0, true),
        (Kind::String, ALL, 1, 1, false),
        (Kind::Bytevector, ALL, 7, 3, false),
        (Kind::Record, MAX_RECORD_FIELDS as u64, 0, 0, true),
        (Kind::Closure, (1 << CLOSURE_LENGTH_BITS) - 1, 0, 0, true),
        (Kind::Box, 0, 1, 0, true),
        (Kind::Flonum, 0, 1, 0, false),
        (Kind::Values, ALL, 0, 0, true),
        (Kind::Bignum, ALL, 0, 0, false),
        (Kind::Ratio, 0, 2, 0, true),
        (Kind::Complex, 0, 2, 0, true),
        (Kind::Continuation, ALL, 0, 0, false),
        (Kind::Handle, ALL, 0, 0, true),
        (Kind::NumericVector, ALL, 7 << 8, 3 + 8, false),
        (Kind::Ephemeron, 0, 2, 0, true),
    ];
    let mut layouts = [None; 32];
    let mut row = 0;
    while row < rows.len() {
        let (kind, mask, add, shift, holds_only_values) = rows[row];
        let holds_strongly = holds_only_values && !matches!(kind, Kind::Ephemeron);
        layouts[kind_index(kind as u64)] =
            Some(KindLayout { mask, add, shift, holds_only_values, holds_strongly });
        row += 1;
    }
    layouts
};

pub fn is_known_header(word: u64) -> bool {
    is_header(word) && LAYOUTS[kind_index(word)].is_some()
}

#[inline(always)]
fn layout_of(header: u64) -> KindLayout {
    LAYOUTS[kind_index(header)].expect("a header")
}

/// The size of an object, header included.
#[inline(always)]
pub fn words(header: u64) -> usize {
    let KindLayout { mask, add, shift, .. } = layout_of(header);
    1 + ((((header >> LENGTH_SHIFT) & mask) + u64::from(add)) >> shift) as usize
}

#[inline(always)]
pub fn holds_only_values(header: u64) -> bool {
    layout_of(header).holds_only_values
}

#[inline(always)]
pub fn holds_strongly(header: u64) -> bool {
    layout_of(header).holds_strongly
}

pub fn is_continuation(header: u64) -> bool {
    header as u8 == Kind::Continuation as u8
}

/// Tests whether a word is a pointer into a range, with one comparison.
#[derive(Clone, Copy)]
pub struct PointerRange {
    first: u64,
    half_length: u64,
}

impl PointerRange {
    pub fn new(start: usize, bytes: usize) -> PointerRange {
        PointerRange { first: start as u64 + 1, half_length: bytes as u64 / 2 }
    }

    /// For a word that is no pointer the difference is odd, which the rotation makes huge.
    #[inline(always)]
    pub fn contains(self, word: u64) -> bool {
        word.wrapping_sub(self.first).rotate_right(1) < self.half_length
    }
}

/// Visits each slot that holds a value.
///
/// # Safety
/// `range` must be packed with whole objects.
#[inline(always)]
pub unsafe fn for_each_slot(range: std::ops::Range<usize>, mut visit: impl FnMut(*mut u64)) {
    let mut cursor = range.start as *mut u64;
    while (cursor as usize) < range.end {
        // SAFETY: the cursor lies in an object, and a header tells its size.
        unsafe {
            let word = *cursor;
            if !is_header(word) {
                visit(cursor);
            } else if !holds_only_values(word) {
                if is_continuation(word) {
                    Segment::at(cursor).for_each_slot(&mut visit);
                }
                cursor = cursor.add(words(word) - 1);
            }
            cursor = cursor.add(1);
        }
    }
}
