//! What a program has before it starts: its constants, and the places that messages point at.

mod constants;
mod places;

use schemec_abi::WORD;

pub use self::constants::Constants;
pub use self::places::Places;
use crate::unit::{Anchor, Word};

/// The contents of a section.
#[derive(Default)]
pub struct SectionContents {
    pub bytes: Vec<u8>,
    /// The offsets of the words that hold addresses.
    pub addresses: Vec<(usize, Anchor, i64)>,
}

impl SectionContents {
    /// Appends zeros up to a whole number of words, and returns where they start.
    pub fn reserve(&mut self, bytes: usize) -> usize {
        let start = self.bytes.len();
        self.bytes.resize(start + bytes.next_multiple_of(WORD), 0);
        start
    }

    pub fn append(&mut self, bytes: &[u8]) -> usize {
        let start = self.reserve(bytes.len());
        self.bytes[start..][..bytes.len()].copy_from_slice(bytes);
        start
    }

    pub fn set(&mut self, offset: usize, word: Word) {
        match word {
            Word::Bits(bits) => self.bytes[offset..][..WORD].copy_from_slice(&bits.to_le_bytes()),
            Word::Address(anchor, addend) => self.addresses.push((offset, anchor, addend)),
        }
    }
}
