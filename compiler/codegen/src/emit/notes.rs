//! What the emitter knows of a unit that Cranelift's IR can refer to only by number.

use cranelift_codegen::ir::SourceLoc;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use schemec_ir::SiteId;

use crate::residents::Residents;
use crate::residents::sets::Set;
use crate::unit::Anchor;

#[derive(Default)]
pub struct UnitNotes {
    /// The index of each is its external name in Cranelift's IR.
    pub anchors: IndexSet<Anchor, FxBuildHasher>,
    pub(super) marks: Vec<Mark>,
    pub residents: Residents,
}

/// What is known of some instructions. Its index passes through Cranelift as their source location.
pub struct Mark {
    pub site: Option<SiteId>,
    pub role: Role,
}

pub enum Role {
    Plain,
    /// The instructions are a call during which the stack may be walked.
    Call(LiveFrame),
    /// The instructions are a return or a tail call.
    Exit,
}

/// What the collector and a backtrace must know of a frame during one call.
#[derive(Default)]
pub struct LiveFrame {
    pub place: Option<SiteId>,
    /// The slots of [`super::Area::Spills`] that the collector must see.
    pub slots: Vec<u32>,
    pub residents: Set,
}

impl UnitNotes {
    pub fn mark(&self, location: SourceLoc) -> &Mark {
        &self.marks[location.bits() as usize]
    }
}
