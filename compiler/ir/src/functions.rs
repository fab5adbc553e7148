//! The functions of a program, each with what has been worked out about it since it last changed.
//! Most passes change few of them, and walking the rest again would be much of the cost of a build.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{Index, IndexMut};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use cranelift_entity::PrimaryMap;
use rustc_hash::FxBuildHasher;

use crate::program::*;

#[derive(Clone, Debug, Default)]
pub struct Functions {
    tracked: PrimaryMap<FunctionId, Tracked>,
    revision: Revision,
}

/// Two revisions of a program's functions are equal only if nothing was added or lent for editing
/// between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

/// Tells one numbering of a function's labels and variables from every other, so that a table that
/// is keyed by them can tell when it has gone stale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbering(u64);

impl Numbering {
    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A numbering is no part of the code, so a function's fingerprint leaves it out.
impl Hash for Numbering {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// A function that can be changed only by giving up what is remembered of it.
#[derive(Clone, Debug)]
pub struct Tracked {
    function: Function,
    links: OnceLock<Links>,
    fingerprint: OnceLock<u64>,
}

/// What the live blocks of a function lead to.
#[derive(Clone, Debug, Default)]
pub struct Links {
    pub calls: Vec<CallLink>,
    /// The procedures that the function makes a closure of, or whose static closure it mentions.
    pub procedures: Vec<ProcedureId>,
}

#[derive(Clone, Copy, Debug)]
pub struct CallLink {
    pub label: Label,
    pub callee: Callee,
    pub is_tail: bool,
}

impl Functions {
    pub fn push(&mut self, function: Function) -> FunctionId {
        self.revise().push(Tracked {
            function,
            links: OnceLock::new(),
            fingerprint: OnceLock::new(),
        })
    }

    pub fn count(&self) -> usize {
        self.tracked.len()
    }

    pub fn keys(&self) -> impl Iterator<Item = FunctionId> + use<> {
        self.tracked.keys()
    }

    pub fn iter(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        self.tracked.iter().map(|(id, tracked)| (id, &tracked.function))
    }

    pub fn values(&self) -> impl Iterator<Item = &Function> {
        self.tracked.values().map(|tracked| &tracked.function)
    }

    pub fn tracked_mut(&mut self) -> impl Iterator<Item = (FunctionId, &mut Tracked)> {
        self.revise().iter_mut()
    }

    pub fn links(&self, id: FunctionId) -> &Links {
        self.tracked[id].links()
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    fn revise(&mut self) -> &mut PrimaryMap<FunctionId, Tracked> {
        self.revision.0 += 1;
        &mut self.tracked
    }
}

impl Index<FunctionId> for Functions {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.tracked[id].function
    }
}

impl IndexMut<FunctionId> for Functions {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        self.revise()[id].edit()
    }
}

impl Tracked {
    pub fn edit(&mut self) -> &mut Function {
        (self.links, self.fingerprint) = Default::default();
        &mut self.function
    }

    pub fn links(&self) -> &Links {
        self.links.get_or_init(|| Links::of(&self.function))
    }

    /// A hash of the code, by which a pass can tell that the function is as it left it.
    pub fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| FxBuildHasher.hash_one(&self.function))
    }
}

impl Links {
    fn of(function: &Function) -> Self {
        let mut links = Self::default();
        for (label, block) in function.live_blocks() {
            for instr in &block.body {
                if let Instr::Closures(group) = instr {
                    links.procedures.extend(group.iter().map(|closure| closure.procedure));
                }
            }
            block.for_each_operand(|atom| {
                if let Atom::Const(Const::Closure(procedure)) = atom {
                    links.procedures.push(procedure);
                }
            });
            if let Exit::Call(Call { callee, returns_to, .. }) = block.exit {
                links.calls.push(CallLink { label, callee, is_tail: returns_to.is_none() });
            }
        }
        links
    }

    pub fn tail_calls(&self) -> impl Iterator<Item = Callee> {
        self.calls.iter().filter(|call| call.is_tail).map(|call| call.callee)
    }

    /// The blocks that end in a call that is not direct.
    pub fn indirect_calls(&self) -> impl Iterator<Item = Label> {
        self.calls.iter().filter(|call| call.callee.direct().is_none()).map(|call| call.label)
    }
}
