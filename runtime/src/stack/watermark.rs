//! Watermarks keep minor collections from scanning a deep stack again and again.
//!
//! A watermark is a link whose return address has been replaced by that of a stub. The frames
//! beyond the innermost one have not run since a collection left them pointing at old objects only.
//! When the program returns through it, the stub pops it. From Cheng, Harper and Lee, *Generational
//! Stack Collection and Profile-Driven Pretenuring*.

use std::ops::Range;

use super::{CONTROL, innermost_link};

/// Watermarks lie at least this far from each other, the barrier and the innermost link. So a
/// capture of a few frames meets none, and none is on a stub that must preserve every register.
pub const SPACING: usize = 16 << 10;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Watermark {
    return_address: usize,
    link: usize,
}

unsafe extern "C" {
    fn schemec_watermark();
}

#[inline(always)]
pub fn stub_address() -> usize {
    schemec_watermark as *const () as usize
}

/// Makes room for all the watermarks that a stack of this size can hold.
pub fn reserve(stack_bytes: usize) {
    let room = Box::<[Watermark]>::new_uninit_slice(stack_bytes / SPACING + 1);
    CONTROL.watermarks.set(Box::leak(room).as_mut_ptr().cast());
}

/// Gives the watermarks, outermost first. The view lasts until one is planted or popped.
fn planted<'a>() -> &'a [Watermark] {
    match CONTROL.watermark_count.get() {
        0 => &[],
        // SAFETY: `count` watermarks have been written, and not popped.
        count => unsafe { std::slice::from_raw_parts(CONTROL.watermarks.get(), count) },
    }
}

fn return_slot(link: usize) -> *mut usize {
    (link as *mut usize).wrapping_add(1)
}

/// The links to the frames that may point to young objects.
pub fn dirty_links() -> Range<usize> {
    innermost_link()..planted().last().map_or(CONTROL.barrier.get(), |innermost| innermost.link)
}

#[cold]
pub fn displaced_return_address(link: usize) -> usize {
    let planted = planted();
    planted[planted.partition_point(|watermark| watermark.link > link)].return_address
}

pub fn remove_all() {
    for watermark in planted() {
        // SAFETY: the link is live, or the watermark would have been popped.
        unsafe { *return_slot(watermark.link) = watermark.return_address };
    }
    CONTROL.watermark_count.set(0);
}

/// Picks the links that get watermarks, as the dirty ones are scanned from the innermost on.
pub struct Planter {
    allowed: Range<usize>,
    picked: Vec<usize>,
}

impl Planter {
    pub fn new() -> Planter {
        let Range { start, end } = dirty_links();
        Planter { allowed: start + SPACING..end.saturating_sub(SPACING), picked: Vec::new() }
    }

    #[inline]
    pub fn offer(&mut self, link: usize) {
        if self.allowed.contains(&link) {
            self.picked.push(link);
            self.allowed.start = link + SPACING;
        }
    }

    pub fn plant(self) {
        for link in self.picked.into_iter().rev() {
            // SAFETY: the link is live, and the spacing bounds the count by what was reserved.
            unsafe {
                let return_address = return_slot(link).replace(stub_address());
                let next = CONTROL.watermarks.get().add(CONTROL.watermark_count.get());
                next.write(Watermark { return_address, link });
            }
            CONTROL.watermark_count.update(|count| count + 1);
        }
    }
}
