//! What several passes share.

pub mod census;
pub mod copies;
pub mod duplicate;
pub mod edit;
pub mod heat;
pub mod memory;
pub mod ssa;

use cranelift_entity::{EntityRef, EntitySet};

pub fn set_of<K: EntityRef>(keys: impl IntoIterator<Item = K>) -> EntitySet<K> {
    let mut set = EntitySet::new();
    set.extend(keys);
    set
}
