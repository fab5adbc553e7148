//! Brings paths together. Each may have left the live variables in different places: the hot paths
//! decide where they are from here on, and every path then moves them there.

use cranelift_codegen::ir::{Block, Value};
use schemec_ir::{Types, Var};

use super::live::{FreeSlots, LiveVariable};
use super::{Area, Emitter, LiveSet, Values};

/// A path that has been broken off, to be continued from a join.
pub struct Edge {
    block: Block,
    live: LiveSet,
    values: Values,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    Register,
    Slot,
    Both,
    /// The paths disagree about where the variable is.
    Either,
}

pub struct JoinRules<'a> {
    pub is_cold: bool,
    /// Whether more edges will come to the join after it has been emitted.
    pub is_loop: bool,
    /// What is known of a variable, given what these edges know.
    pub types: &'a dyn Fn(Var, Types) -> Types,
    /// Where a variable is to be, given where the paths have it. `Either` means a register.
    pub choose: &'a dyn Fn(Var, Home) -> Home,
}

/// The start of a block, and where it expects the variables.
pub struct Landing {
    block: Block,
    vars: Vec<LiveVariable>,
    /// Whether each of `vars` is a parameter of the block.
    is_passed: Vec<bool>,
}

impl Emitter<'_> {
    /// Breaks off the current path, with `values` to pass on.
    pub fn leave(&mut self, values: &[Value]) -> Edge {
        let block = self.current_block();
        Edge { block, live: std::mem::take(&mut self.live), values: values.into() }
    }

    /// A path that starts at `block`, with the variables where they are now.
    pub fn edge_at(&self, block: Block) -> Edge {
        Edge { block, live: self.live.clone(), values: Values::new() }
    }

    pub fn resume(&mut self, edge: Edge) -> Values {
        self.switch_to(edge.block);
        self.live = edge.live;
        edge.values
    }

    /// Goes on after both the current path and `detour`, which branched off from it and which
    /// `finish` completes. Returns the value of whichever ran.
    pub fn rejoin(
        &mut self,
        value: Value,
        detour: Edge,
        finish: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let usual = self.leave(&[value]);
        self.resume(detour);
        let value = finish(self);
        let detour = self.leave(&[value]);
        self.merge(vec![usual, detour])[0]
    }

    /// Goes on after paths that have only just parted.
    pub fn merge(&mut self, edges: Vec<Edge>) -> Values {
        let is_cold = edges.iter().all(|edge| self.is_cold_edge(edge));
        self.join(
            edges,
            &JoinRules {
                is_cold,
                is_loop: false,
                types: &|_, types| types,
                choose: &|_, home| home,
            },
        )
        .0
    }

    fn is_cold_edge(&self, edge: &Edge) -> bool {
        self.is_cold_block(edge.block)
    }

    /// Goes on after `edges`, which have the same live variables. Returns the values that they
    /// pass, and the landing that any later edges need.
    pub fn join(&mut self, mut edges: Vec<Edge>, join: &JoinRules) -> (Values, Option<Landing>) {
        let is_loop = join.is_loop;
        if !is_loop && edges.len() == 1 && self.is_cold_edge(&edges[0]) == join.is_cold {
            return (self.resume(edges.remove(0)), None);
        }
        edges.sort_by_key(|edge| self.is_cold_edge(edge));
        let hot = edges.partition_point(|edge| !self.is_cold_edge(edge));
        let deciding = if hot == 0 || join.is_cold { &edges } else { &edges[..hot] };
        let (mut vars, in_register) = self.choose_homes(deciding, join);

        let block = self.unrelated_block(join.is_cold);
        let types: Vec<_> = edges[0].values.iter().map(|&value| self.type_of(value)).collect();
        let values = types.into_iter().map(|ty| self.block_param(block, ty)).collect();
        let mut is_passed = Vec::with_capacity(vars.len());
        for (index, (live, in_register)) in vars.iter_mut().zip(in_register).enumerate() {
            let arriving = || edges.iter().map(|edge| &edge.live.vars[index]);
            let is_same = !is_loop && arriving().all(|other| other.register == live.register);
            let kept = live.register.filter(|_| in_register && is_same);
            is_passed.push(in_register && kept.is_none());
            live.register = kept.or_else(|| in_register.then(|| self.block_param(block, live.ty)));
            live.is_fresh = !is_loop && arriving().all(|other| other.is_fresh);
            live.types = (join.types)(live.var, arriving().map(|other| other.types).collect());
        }
        let (landing, residents) = (Landing { block, vars, is_passed }, edges[0].live.residents);
        // The current block goes first, so that it need not be left unfinished.
        edges.sort_by_key(|edge| edge.block != self.current_block());
        edges.into_iter().for_each(|edge| self.land(edge, &landing));
        self.switch_to(block);
        self.live = LiveSet { vars: landing.vars.clone(), residents, checked: None };
        (values, Some(landing))
    }

    /// The variables with their slots, and whether each is to be in a register.
    fn choose_homes(&mut self, edges: &[Edge], join: &JoinRules) -> (Vec<LiveVariable>, Vec<bool>) {
        let mut vars = edges[0].live.vars.clone();
        let mut free = FreeSlots::besides(&[]);
        let mut homes = Vec::with_capacity(vars.len());
        for (index, live) in vars.iter_mut().enumerate() {
            let arriving = || edges.iter().map(|edge| &edge.live.vars[index]);
            let in_register = arriving().all(|other| other.register.is_some());
            let in_slot = live.slot.is_some() && arriving().all(|other| other.slot == live.slot);
            let found = match (in_register, in_slot) {
                (true, true) => Home::Both,
                (true, false) => Home::Register,
                (false, true) => Home::Slot,
                (false, false) => Home::Either,
            };
            let home = (join.choose)(live.var, found);
            let mut slots = arriving().filter_map(|other| other.slot);
            let needs_slot = matches!(home, Home::Slot | Home::Both);
            live.slot = slots.find(|&slot| needs_slot && free.take(slot));
            homes.push((home != Home::Slot, needs_slot));
        }
        for (live, &(_, needs_slot)) in vars.iter_mut().zip(&homes) {
            if needs_slot && live.slot.is_none() {
                live.slot = Some(self.new_slot(live.var, &mut free));
            }
        }
        (vars, homes.into_iter().map(|(in_register, _)| in_register).collect())
    }

    /// Ends `edge` with the moves that `landing` calls for, and a jump to it.
    pub fn land(&mut self, edge: Edge, landing: &Landing) {
        self.switch_to(edge.block);
        let (mut args, mut stores) = (edge.values, Vec::new());
        assert_eq!(edge.live.len(), landing.vars.len(), "the same variables are live");
        let moves = edge.live.vars.into_iter().zip(&landing.vars).zip(&landing.is_passed);
        for ((from, to), &is_passed) in moves {
            let new_slot = to.slot.filter(|_| to.slot != from.slot);
            if is_passed || new_slot.is_some() {
                let value = self.in_register(from);
                args.extend(is_passed.then_some(value));
                stores.extend(new_slot.map(|slot| (value, slot)));
            }
        }
        // After every load, since one variable may move to the slot that another leaves.
        stores.into_iter().for_each(|(value, slot)| self.store_slot(value, Area::Spills, slot));
        self.jump(landing.block, &args);
    }
}
