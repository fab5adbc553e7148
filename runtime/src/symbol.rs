//! The symbol table. A symbol is an index: the program's own come first, then those made at run
//! time, which a major collection reclaims.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::{heap, image};

/// The bytes that a symbol costs besides its name, which pace the collector.
const OVERHEAD_BYTES: usize = 96;

/// A symbol that was made at run time.
struct MadeSymbol {
    name: Box<str>,
    reached: bool,
}

struct SymbolTable {
    /// This map is built on its first use. Its keys borrow from the image and from `made`.
    indices: Option<FxHashMap<&'static str, u32>>,
    made: Vec<Option<MadeSymbol>>,
    vacant: Vec<usize>,
    made_bytes: usize,
}

global! {
    static TABLE: RefCell<SymbolTable> = RefCell::new(SymbolTable {
        indices: None,
        made: Vec::new(),
        vacant: Vec::new(),
        made_bytes: 0,
    })
}

pub(crate) fn intern(name: &str) -> u32 {
    let SymbolTable { indices, made, vacant, made_bytes } = &mut *TABLE.borrow_mut();
    let indices = indices.get_or_insert_with(|| {
        (0..image::symbol_count() as u32).map(|index| (image::text(index), index)).collect()
    });
    if let Some(&index) = indices.get(name) {
        return index;
    }
    let position = vacant.pop().unwrap_or_else(|| {
        made.push(None);
        made.len() - 1
    });
    let entry = made[position].insert(MadeSymbol { name: name.into(), reached: false });
    let index = (image::symbol_count() + position) as u32;
    let key: *const str = &*entry.name;
    // SAFETY: the name stays where it is until `sweep`, which removes the key first.
    indices.insert(unsafe { &*key }, index);
    *made_bytes += name.len() + OVERHEAD_BYTES;
    heap::charge_nursery(name.len() + OVERHEAD_BYTES);
    index
}

/// Gives the name of a symbol.
///
/// # Safety
/// The name must not be used after a major collection, which frees it if the symbol is dead.
pub(crate) unsafe fn name<'a>(index: u32) -> &'a str {
    let Some(position) = (index as usize).checked_sub(image::symbol_count()) else {
        return image::text(index);
    };
    let name: *const str = &*TABLE.borrow().made[position].as_ref().expect("a live symbol").name;
    // SAFETY: the name stays where it is until `sweep`, which the caller will not outlast.
    unsafe { &*name }
}

pub(crate) fn exists(index: u64) -> bool {
    let position = (index as usize).checked_sub(image::symbol_count());
    position.is_none_or(|position| TABLE.borrow().made.get(position).is_some_and(Option::is_some))
}

pub(crate) fn made_bytes() -> usize {
    TABLE.borrow().made_bytes
}

/// Keeps a symbol that was made at run time through the next [`sweep`].
pub(crate) fn mark(index: u32) {
    let position = index as usize - image::symbol_count();
    TABLE.borrow_mut().made[position].as_mut().expect("a live symbol").reached = true;
}

pub(crate) fn sweep() {
    let table = &mut *TABLE.borrow_mut();
    let SymbolTable { indices: Some(indices), made, vacant, made_bytes } = table else { return };
    for (position, entry) in made.iter_mut().enumerate() {
        if let Some(dead) = entry.take_if(|symbol| !std::mem::take(&mut symbol.reached)) {
            indices.remove(&*dead.name);
            *made_bytes -= dead.name.len() + OVERHEAD_BYTES;
            vacant.push(position);
        }
    }
}
