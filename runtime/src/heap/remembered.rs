//! The slots outside the young region that may point into it.

use schemec_abi::WORD;

use super::old::OldSpace;
use super::young::YoungRegion;
use crate::image;
use crate::state::STATE;

const BUFFER_ENTRIES: usize = 4096;

pub struct RememberedSet {
    /// The buffer that the write barrier appends to. It is filled up to `State::remembered`.
    buffer: *mut u64,
    /// Slots that left the buffer when it was full, each once, however often it was written.
    distinct: Vec<*mut u64>,
    /// A bit for each word of the image's roots and the old space: whether it is in `distinct`.
    seen: Vec<u64>,
    /// Slots that the last collection left pointing at survivors.
    carried: Vec<*mut u64>,
}

/// Gives the index of the word of `seen` that stands for `slot`, and the bit in that word.
fn seen_bit(slot: *mut u64, old: &OldSpace) -> (usize, u64) {
    let roots = image::roots();
    let index = if roots.contains(&(slot as usize)) {
        (slot as usize - roots.start) / WORD
    } else {
        assert!(old.used().contains(&(slot as usize)), "a remembered slot is old or a root");
        (roots.len() + slot as usize - old.start) / WORD
    };
    (index / 64, 1 << (index % 64))
}

impl RememberedSet {
    pub fn new() -> RememberedSet {
        let buffer = Box::leak(Box::<[u64]>::new_uninit_slice(BUFFER_ENTRIES)).as_mut_ptr().cast();
        STATE.remembered.set(buffer);
        STATE.remembered_end.set(buffer.wrapping_add(BUFFER_ENTRIES));
        RememberedSet { buffer, distinct: Vec::new(), seen: Vec::new(), carried: Vec::new() }
    }

    /// Empties the buffer, and gives a view of its slots that lasts until the next is added.
    fn take_buffer<'a>(&mut self) -> &'a [*mut u64] {
        let end = STATE.remembered.replace(self.buffer);
        // SAFETY: the barrier has filled the buffer up to `end`, and does not run meanwhile.
        unsafe {
            std::slice::from_raw_parts(self.buffer.cast(), end.offset_from_unsigned(self.buffer))
        }
    }

    /// Does what the write barrier does in compiled code.
    pub fn add(&mut self, slot: *mut u64, young: &YoungRegion, old: &OldSpace) {
        let next = STATE.remembered.get();
        // SAFETY: the buffer is never left full.
        unsafe { next.write(slot as u64) };
        STATE.remembered.set(next.wrapping_add(1));
        if STATE.remembered.get() == STATE.remembered_end.get() {
            self.make_room(young, old);
        }
    }

    pub fn make_room(&mut self, young: &YoungRegion, old: &OldSpace) {
        for &slot in self.take_buffer() {
            // SAFETY: old slots stay where they are until the next collection.
            if !young.contains(unsafe { *slot }) {
                continue;
            }
            let (word, bit) = seen_bit(slot, old);
            if word >= self.seen.len() {
                self.seen.resize(word + 1, 0);
            }
            if self.seen[word] & bit == 0 {
                self.seen[word] |= bit;
                self.distinct.push(slot);
            }
        }
    }

    /// Empties the set, and returns its slots, of which a few may come twice.
    pub fn take(&mut self, old: &OldSpace) -> Vec<*mut u64> {
        let mut slots = std::mem::take(&mut self.distinct);
        for &slot in &slots {
            self.seen[seen_bit(slot, old).0] = 0;
        }
        slots.append(&mut self.carried);
        slots.extend_from_slice(self.take_buffer());
        slots
    }

    #[inline]
    pub fn carry(&mut self, slot: *mut u64) {
        self.carried.push(slot);
    }

    pub fn carried(&self) -> &[*mut u64] {
        &self.carried
    }
}
