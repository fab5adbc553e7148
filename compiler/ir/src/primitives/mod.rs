//! The table of primitives. A row says all that conversion, the analyses and the optimizer know of its
//! primitive: a [`Signature`], then any of the [`Rules`].
//!
//! `inline` and `access` have a row for each primitive that the code generator lowers, and `runtime` one for
//! each that is a function of the runtime. A built-in library uses the row `name` as `(%name operand ...)`,
//! and conversion adds the checks that the row calls for.

mod access;
mod fold;
mod inline;
mod rules;
pub mod runtime;
mod typing;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use access::Access;
pub use inline::Primitive;
pub use rules::{Contents, Domain, Identity, LimitRule, Memory, Rules, Traits};
pub use runtime::RuntimeFunction;
pub use typing::Narrowed;

use crate::program::{GlobalId, ProcedureId, Representation};
use crate::types::Types;

#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: &'static str,
    pub params: &'static [Types],
    pub param_representations: &'static [Representation],
    /// Whether any number of further tagged operands, of any type, may follow.
    pub variadic: bool,
    /// The types of the result, or `None` for a test. A primitive whose result has no type never returns.
    pub result: Option<Types>,
    pub result_representation: Representation,
    pub effects: Effects,
    pub references: References,
    /// For a store, the load that reads its place, given all of its operands but the last.
    pub load: Option<Primitive>,
    pub rules: &'static Rules,
}

/// What tells apart the internal primitives of one name. The text form shows it in brackets.
#[derive(Clone, Copy, Debug)]
pub enum Detail {
    Types(Types),
    Global(GlobalId),
    Procedure(ProcedureId),
    Capture(ProcedureId, usize),
    Number(usize),
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Effects: u8 {
        /// The primitive may allocate, so a collection may follow.
        const ALLOCATES = 1 << 0;
        /// The result is a new object, which `eq?` tells from any other.
        const FRESH = 1 << 1;
        /// The result depends on something that can change.
        const READS = 1 << 2;
        /// The primitive changes something, so it runs even if its result is unused.
        const WRITES = 1 << 3;
        /// The primitive looks at the frames of the Scheme stack.
        const WALKS_STACK = 1 << 4;
    }
}

/// What a primitive does with the references that it is given. The analyses trust this, so the default,
/// `Reads`, is wrong for a primitive that keeps, returns or compares a reference.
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
            let named =
                Primitive::all_named().map(|primitive| (primitive.signature().name, primitive));
            let type_tests = inline::TYPE_TESTS.iter();
            named.chain(type_tests.map(|&(name, types)| (name, Primitive::Is(types)))).collect()
        });
        BY_NAME.get(name).copied()
    }

    /// Each row that libraries can use by its name.
    pub(crate) fn all_named() -> impl Iterator<Item = Self> {
        let accesses = access::ROWS.iter().copied().flatten().copied().map(Self::Access);
        Self::NAMED.iter().copied().chain(accesses).chain(runtime::all().map(Self::Runtime))
    }

    /// The procedure whose closures the primitive opens or tests for.
    pub fn procedure(self) -> Option<ProcedureId> {
        match self.detail()? {
            Detail::Procedure(procedure) | Detail::Capture(procedure, _) => Some(procedure),
            _ => None,
        }
    }

    pub fn effects(self) -> Effects {
        self.signature().effects
    }

    /// Whether the primitive may be left out when its result is unused.
    pub fn is_removable(self) -> bool {
        let signature = self.signature();
        !signature.effects.contains(Effects::WRITES) && signature.result != Some(Types::NONE)
    }

    /// The types that operand `index` must have.
    pub fn param(self, index: usize) -> Types {
        self.signature().params.get(index).copied().unwrap_or(Types::ANY)
    }

    pub fn param_representation(self, index: usize) -> Representation {
        self.signature().param_representations.get(index).copied().unwrap_or(Representation::Tagged)
    }
}

/// Builds a [`Signature`] from a row:
///
/// ```text
/// "name" (OPERAND, OPERAND; ..) -> RESULT [EFFECT ...] References => Load; rule: value, ...
/// ```
///
/// An operand or result is tagged if it is given as `TYPE | TYPE`, and raw if it is given as a
/// representation, such as `F64`. The result of a test is `?`, and `; ..` admits more operands. All
/// that follows the effects is optional, and the references default to `Reads`.
macro_rules! signature {
    ($name:literal ($($($param:ident)|+),* $(; $variadic:tt)?) -> $($result:tt)|+
     [$($effect:ident)*] $($references:ident $(($index:expr))?)? $(=> $load:expr)?
     $(; $($rule:ident: $value:expr),+)?) => {
        $crate::primitives::Signature {
            name: $name,
            params: const { &[$($crate::primitives::signature!(@types $($param)|+)),*] },
            param_representations: &[$($crate::primitives::signature!(@held_as $($param)|+)),*],
            variadic: $crate::primitives::signature!(@present $($variadic)?),
            result: $crate::primitives::signature!(@result $($result)|+),
            result_representation: $crate::primitives::signature!(@held_as $($result)|+),
            effects: $crate::primitives::Effects::empty()
                $(.union($crate::primitives::Effects::$effect))*,
            references: $crate::primitives::signature!(@references $($references $(($index))?)?),
            load: $crate::primitives::signature!(@optional $($load)?),
            rules: const {
                &$crate::primitives::Rules {
                    $($($rule: Some($value),)+)?
                    ..$crate::primitives::Rules::NONE
                }
            },
        }
    };
    (@types F64) => { const { $crate::Representation::F64.types() } };
    (@types $($name:ident)|+) => { $crate::Types::NONE$(.union($crate::Types::$name))+ };
    (@held_as F64) => { $crate::Representation::F64 };
    (@held_as $($tagged:tt)+) => { $crate::Representation::Tagged };
    (@present) => { false };
    (@present ..) => { true };
    (@optional) => { None };
    (@optional $value:expr) => { Some($value) };
    (@result ?) => { None };
    (@result $($name:ident)|+) => { Some($crate::primitives::signature!(@types $($name)|+)) };
    (@references) => { $crate::primitives::References::Reads };
    (@references $($variant:tt)+) => { $crate::primitives::References::$($variant)+ };
}
use signature;

/// Has the rows of a type that wraps a [`Signature`] compare and hash by their names.
macro_rules! identify_by_name {
    ($row:ty) => {
        impl PartialEq for $row {
            fn eq(&self, other: &Self) -> bool {
                self.0.name == other.0.name
            }
        }

        impl Eq for $row {}

        impl std::hash::Hash for $row {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.0.name.hash(state);
            }
        }
    };
}
use identify_by_name;
