//! Walks frames, on the stack or in a continuation, and finds them in the frame table.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

use schemec_abi::WORD;
use schemec_abi::image::{self as table, NESTED_RUN, NONE};

use super::watermark;
use crate::image;

const CACHE_ENTRIES: usize = 512;

/// The slots that are live at a return address, as the cache holds them.
#[derive(Clone, Copy)]
struct LiveSlots {
    return_address: usize,
    slots: *const u32,
    slot_count: usize,
}

impl LiveSlots {
    const NONE: LiveSlots = LiveSlots { return_address: 0, slots: std::ptr::null(), slot_count: 0 };
}

global! {
    static CACHE: [Cell<LiveSlots>; CACHE_ENTRIES] =
        [const { Cell::new(LiveSlots::NONE) }; CACHE_ENTRIES]
}

#[derive(Clone, Copy)]
pub struct Frame {
    /// The frame pointer, adjusted to where the frame lies now.
    pub pointer: usize,
    return_address: usize,
}

/// Finds a return address in the frame table, which has no entry for the frame of a stub.
fn entry(return_address: usize) -> Option<&'static table::Frame> {
    let offset = u32::try_from(return_address.checked_sub(image::code_start())?).ok()?;
    let entries = image::table(|image| &image.frames);
    Some(&entries[entries.binary_search_by_key(&offset, |entry| entry.return_offset).ok()?])
}

fn run_at(start: u32) -> &'static [u32] {
    let run = &image::table(|image| &image.slots)[start as usize..];
    &run[1..][..run[0] as usize]
}

fn flatten(run: &[u32], slots: &mut Vec<u32>) {
    for &entry in run {
        match entry.checked_sub(NESTED_RUN) {
            Some(start) => flatten(run_at(start), slots),
            None => slots.push(entry),
        }
    }
}

/// The index of the innermost place of a return address, or `NONE`.
pub fn place_of(return_address: usize) -> u32 {
    entry(return_address).map_or(NONE, |entry| entry.place)
}

impl Frame {
    pub fn place(self) -> u32 {
        place_of(self.return_address)
    }

    fn cache_index(self) -> usize {
        (self.return_address >> 2) % CACHE_ENTRIES
    }

    /// The frame's live slots. They are cached if the image holds them as one run.
    #[cold]
    fn look_up(self) -> Cow<'static, [u32]> {
        let Self { return_address, .. } = self;
        let run = entry(return_address).map_or(&[][..], |entry| run_at(entry.slots));
        if run.first().is_some_and(|&first| first >= NESTED_RUN) {
            let mut slots = Vec::new();
            flatten(run, &mut slots);
            return slots.into();
        }
        CACHE[self.cache_index()].set(LiveSlots {
            return_address,
            slots: run.as_ptr(),
            slot_count: run.len(),
        });
        run.into()
    }

    #[inline(always)]
    pub fn for_each_slot(self, mut visit: impl FnMut(*mut u64)) {
        let cached = CACHE[self.cache_index()].get();
        let slots = if cached.return_address == self.return_address {
            // SAFETY: `look_up` took these from a slice of the image.
            unsafe { std::slice::from_raw_parts(cached.slots, cached.slot_count) }.into()
        } else {
            self.look_up()
        };
        for &slot in slots.iter() {
            visit((self.pointer - slot as usize * WORD) as *mut u64);
        }
    }
}

/// The frames that a run of links return to, innermost first.
pub struct Frames {
    /// The addresses that the links had on the stack.
    links: Range<usize>,
    /// The distance from a link's address on the stack to where the link lies now.
    displacement: usize,
}

impl Frames {
    pub fn on_stack(links: Range<usize>) -> Frames {
        Frames { links, displacement: 0 }
    }

    pub fn copied_to(copy: usize, links: Range<usize>) -> Frames {
        Frames { displacement: copy.wrapping_sub(links.start), links }
    }
}

impl Iterator for Frames {
    type Item = Frame;

    #[inline(always)]
    fn next(&mut self) -> Option<Frame> {
        let link = Some(self.links.start).filter(|&link| link < self.links.end)?;
        // SAFETY: every frame keeps its link, so the chain leads to the end of the range.
        let [pointer, mut return_address] =
            unsafe { *(link.wrapping_add(self.displacement) as *const [usize; 2]) };
        if return_address == watermark::stub_address() {
            return_address = watermark::displaced_return_address(link);
        }
        self.links.start = pointer;
        Some(Frame { pointer: pointer.wrapping_add(self.displacement), return_address })
    }
}
