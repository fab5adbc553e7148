//! Reads the tables that the compiler left in the executable.

use std::cell::Cell;

use schemec_abi::image::{Image, NONE, Place, Procedure, Table};

global!(static INSTALLED: Cell<Option<&'static Image>> = Cell::new(None));

pub(crate) fn install(image: &'static Image) {
    INSTALLED.set(Some(image));
}

/// Gives the table that `select` picks. Every table is empty in a unit test that installs no image.
pub(crate) fn table<T>(select: impl FnOnce(&Image) -> &Table<T>) -> &'static [T] {
    match INSTALLED.get().map(select) {
        // SAFETY: the compiler laid out `length` entries at `start`, for the life of the process.
        Some(table) if table.length > 0 => unsafe {
            std::slice::from_raw_parts(table.start, table.length)
        },
        _ => &[],
    }
}

/// The addresses of the words in the executable that may point into the heap.
pub(crate) fn roots() -> std::ops::Range<usize> {
    INSTALLED.get().map_or(0..0, |Image { roots, .. }| {
        roots.start as usize..roots.start.wrapping_add(roots.length) as usize
    })
}

/// The address that return offsets count from.
pub fn code_start() -> usize {
    INSTALLED.get().map_or(0, |image| image.code as usize)
}

pub fn symbol_count() -> usize {
    INSTALLED.get().map_or(0, |image| image.symbol_count)
}

pub fn text(index: u32) -> &'static str {
    let text = table(|image| &image.texts)[index as usize];
    let bytes = &table(|image| &image.text_bytes)[text.start as usize..][..text.length as usize];
    // SAFETY: the compiler wrote each text from a `str`.
    unsafe { std::str::from_utf8_unchecked(bytes) }
}

pub fn optional_text(index: u32) -> Option<&'static str> {
    (index != NONE).then(|| text(index))
}

pub fn place(index: u32) -> Option<&'static Place> {
    table(|image| &image.places).get(index as usize)
}

/// Gives the place `index`, then those of the calls that it was inlined at, each with its index.
pub fn inlined_places(index: u32) -> impl Iterator<Item = (u32, &'static Place)> {
    let indexed = |index| Some((index, place(index)?));
    std::iter::successors(indexed(index), move |(_, place)| indexed(place.caller))
}

pub fn procedure(index: u32) -> Option<&'static Procedure> {
    table(|image| &image.procedures).get(index as usize)
}
