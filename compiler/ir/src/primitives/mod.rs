//! The table of primitives, which conversion, the analyses and the optimizer all read.
//!
//! `inline` has a row for each that the code generator lowers, and `runtime` one for each that is
//! a function of the runtime. A built-in library uses the row `name` as `(%name operand ...)`, and
//! conversion adds the checks that its signature calls for. `fold` and `typing` say what can be
//! known of a result at compile time.

mod fold;
mod inline;
pub mod runtime;
mod typing;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use inline::Primitive;
pub use runtime::RuntimeFunction;
pub use typing::Narrowed;

use crate::types::Types;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub name: &'static str,
    pub params: &'static [Types],
    /// Whether any number of further operands, of any type, may follow.
    pub variadic: bool,
    /// `None` for a test. A primitive whose result has no type never returns.
    pub result: Option<Types>,
    pub effects: Effects,
    pub references: References,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Effects: u8 {
        /// It may allocate, so a collection may follow.
        const ALLOCATES = 1 << 0;
        /// Its result is a new object, which `eq?` tells from any other.
        const FRESH = 1 << 1;
        /// Its result depends on something that can change.
        const READS = 1 << 2;
        /// It changes something, so it runs even if its result is unused.
        const WRITES = 1 << 3;
        /// It looks at the frames of the Scheme stack.
        const WALKS_STACK = 1 << 4;
    }
}

/// What a primitive does with the references that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum References {
    /// It may look at anything that they reach, but keeps and returns none of it. Any pairs and
    /// vectors in its result are new, and hold plain data.
    Reads,
    /// As `Reads`, and the result depends on the identity of its operands.
    Compares,
    /// As `Reads`, and the result depends on the identity of anything that its operands reach.
    ComparesDeeply,
    /// It makes an object of its result type, whose fields are its operands from this index on.
    /// The elements of a vector count as one field.
    Builds(usize),
    /// It returns a field of its first operand.
    Loads(usize),
    /// It stores its last operand in a field of its first.
    Stores(usize),
    /// It may keep, change or return anything that they reach.
    Escapes,
}

impl Primitive {
    /// The primitive that libraries call `%name`.
    pub fn named(name: &str) -> Option<Self> {
        static BY_NAME: LazyLock<FxHashMap<&str, Primitive>> = LazyLock::new(|| {
            let inline = Primitive::NAMED.iter().copied();
            let all = inline.chain(runtime::all().map(Primitive::Runtime));
            let named = all.map(|primitive| (primitive.signature().name, primitive));
            let type_tests = inline::TYPE_TESTS.iter();
            named.chain(type_tests.map(|&(name, types)| (name, Primitive::Is(types)))).collect()
        });
        BY_NAME.get(name).copied()
    }

    pub fn effects(self) -> Effects {
        self.signature().effects
    }

    /// Whether it may be left out when its result is unused.
    pub fn is_removable(self) -> bool {
        let signature = self.signature();
        !signature.effects.contains(Effects::WRITES) && signature.result != Some(Types::NONE)
    }

    /// The types that operand `index` must have.
    pub fn param(self, index: usize) -> Types {
        self.signature().params.get(index).copied().unwrap_or(Types::ANY)
    }
}

/// Builds a [`Signature`] from `"name" (TYPE, TYPE | TYPE; ..) -> TYPE [EFFECT ...] References`,
/// where `?` is the result of a test, and the references default to `Reads`.
macro_rules! signature {
    ($name:literal ($($($param:ident)|+),* $(; $variadic:tt)?) -> $($result:tt)|+
     [$($effect:ident)*] $($references:ident $(($index:expr))?)?) => {
        $crate::primitives::Signature {
            name: $name,
            params: const { &[$($crate::primitives::signature!(@types $($param)|+)),*] },
            variadic: $crate::primitives::signature!(@present $($variadic)?),
            result: $crate::primitives::signature!(@result $($result)|+),
            effects: $crate::primitives::Effects::empty()
                $(.union($crate::primitives::Effects::$effect))*,
            references: $crate::primitives::signature!(@references $($references $(($index))?)?),
        }
    };
    (@types $($name:ident)|+) => { $crate::Types::NONE$(.union($crate::Types::$name))+ };
    (@present) => { false };
    (@present ..) => { true };
    (@result ?) => { None };
    (@result $($name:ident)|+) => { Some($crate::primitives::signature!(@types $($name)|+)) };
    (@references) => { $crate::primitives::References::Reads };
    (@references $($variant:tt)+) => { $crate::primitives::References::$($variant)+ };
}
use signature;
