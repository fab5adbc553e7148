//! The chains of calls by which `gamma` tells apart the states that may share a store.
//!
//! ```text
//! (define (id x) x)
//! (id one)
//! ((id two))
//! ```
//!
//! The collector drops the first binding of `x` before the second is made. If the entry of `id`
//! had one store, joining would put the two together again, and return both to both calls. So each
//! chain of calls that leads to a function has stores of its own. Addresses do not depend on the
//! chain, so it is still the collector that keeps the bindings apart. Any choice of chains is sound,
//! since it only decides which stores are joined.
//!
//! There can be exponentially many chains, so each component of 0CFA's call graph has room for only
//! so many. A whole component is the unit because a chain that enters one function of a recursion
//! goes on through all the others.

use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use schemec_ir::FunctionId;

use crate::budget::Meter;
use crate::components::Components;
use crate::facts::CallId;
use crate::semantics::AbstractCode;

/// A component gets chains until their number times its size comes to this many steps of code.
const ROOM: usize = 400;
/// A function that is a component by itself may have this many chains, however large it is.
const FEWEST_CHAINS: usize = 2;

/// The default is the empty chain. The top level has it, as do the calls that find no room.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ChainId(u32);
entity_impl!(ChainId, "chain");

/// The last call of a chain.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ChainLink {
    pub previous: ChainId,
    pub call: CallId,
    /// Whether the caller waits for the result, as it does unless the call is a tail call.
    pub waits: bool,
}

pub struct Chains<'a> {
    meter: &'a Meter,
    components: Components,
    /// How many more chains each component may have.
    room: Vec<usize>,
    /// The last link of each chain that a component has.
    admitted: FxHashSet<(ChainLink, usize)>,
    /// The number of a chain is one more than the index of its last link.
    last_links: IndexSet<ChainLink, FxBuildHasher>,
}

impl<'a> Chains<'a> {
    pub fn new(code: &AbstractCode, call_graph: &[(CallId, FunctionId)], meter: &'a Meter) -> Self {
        let components = Components::new(code.program.functions.count(), call_graph);
        let mut sizes = vec![(0, 0); components.count()];
        for &function in &code.functions {
            let (functions, steps) = &mut sizes[components[function]];
            *functions += 1;
            *steps += code.bodies[function].steps.len();
        }
        let room = sizes.into_iter().map(|(functions, steps)| match functions {
            0 => 0,
            1 => FEWEST_CHAINS.max(ROOM / steps),
            _ => ROOM / steps,
        });
        let (admitted, last_links) = Default::default();
        Self { meter, components, room: room.collect(), admitted, last_links }
    }

    /// Returns the chain in which `callee` runs, when the call of `link` enters it.
    pub fn after_call(&mut self, mut link: ChainLink, callee: FunctionId) -> ChainId {
        let (chain, component) = (link.previous, self.components[callee]);
        let is_within = self.components[link.call.0] == component;
        if is_within {
            // A recursion stays in the chain that entered it, since its levels merge in any case.
            let waiting = self.links(chain).filter(|earlier| earlier.waits);
            if let Some(running) = [link].into_iter().chain(waiting).find(|it| it.call.0 == callee)
            {
                return running.previous;
            }
            // A loop of tail calls goes back to the chain of its first turn.
            link = self.links(chain).find(|earlier| earlier.call == link.call).unwrap_or(link);
        }
        if self.admit(link, component) {
            self.ending_in(link)
        } else if is_within {
            chain
        } else {
            ChainId::default()
        }
    }

    /// Returns the chain in which a caller goes on, when a function in `chain` returns to `call`. A
    /// caller whose callee found no room goes on in the empty chain, since its store has been joined
    /// with others already.
    pub fn after_return(&self, chain: ChainId, call: CallId) -> ChainId {
        let component = self.components[call.0];
        let resumed = self.links(chain).find_map(|link| match link.call == call {
            true => Some(link.previous),
            false => self.admitted.contains(&(link, component)).then(|| self.ending_in(link)),
        });
        resumed.unwrap_or_default()
    }

    fn ending_in(&self, link: ChainLink) -> ChainId {
        ChainId::new(1 + self.last_links.get_index_of(&link).expect("it has been admitted"))
    }

    /// Lists the links of `chain`, latest first.
    fn links(&self, chain: ChainId) -> impl Iterator<Item = ChainLink> {
        let last_link = |chain: ChainId| {
            self.meter.handle(Meter::LOOKUP);
            chain.index().checked_sub(1).map(|index| self.last_links[index])
        };
        std::iter::successors(last_link(chain), move |later| last_link(later.previous))
    }

    /// Returns whether `component` has the chain that ends in `link`, which it gets if it has room.
    fn admit(&mut self, link: ChainLink, component: usize) -> bool {
        if self.room[component] > 0 && self.admitted.insert((link, component)) {
            self.room[component] -= 1;
            self.last_links.insert(link);
        }
        self.admitted.contains(&(link, component))
    }
}
