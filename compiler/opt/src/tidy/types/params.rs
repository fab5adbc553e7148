//! What the edges into a block say about its parameters.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::cfg::Cfg;
use schemec_ir::range::Range;
use schemec_ir::*;

use super::known::{Known, Limit, State};

/// How many times a parameter of a loop may adopt, as a guess, the limit that a back edge brings.
const MAX_GUESSES: u8 = 2;

pub struct Params {
    /// What is known of the parameters of each block, or `None` until an edge reaches it.
    blocks: SecondaryMap<Label, Option<Vec<Param>>>,
    /// The blocks that a walk visits before one of their predecessors. They keep what they know
    /// from one walk to the next.
    headers: EntitySet<Label>,
    /// For each parameter of a header, the greatest constant that it is compared with, where widening
    /// stops first.
    ceilings: SecondaryMap<Label, Vec<i64>>,
    visited: EntitySet<Label>,
    /// Whether this walk has so far changed nothing that a header had assumed.
    is_stable: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Param {
    known: Known,
    guesses: u8,
}

impl Params {
    pub fn new(function: &Function, cfg: &Cfg, order: &[Label]) -> Self {
        let (mut headers, mut visited) = (EntitySet::new(), EntitySet::new());
        for &label in order {
            if cfg.predecessors(label).iter().any(|&from| !visited.contains(from)) {
                headers.insert(label);
            }
            visited.insert(label);
        }
        let ceilings = ceilings(function, order, &headers);
        Self { blocks: SecondaryMap::new(), headers, ceilings, visited, is_stable: true }
    }

    pub fn has_loops(&self) -> bool {
        !self.headers.is_empty()
    }

    pub fn is_stable(&self) -> bool {
        self.is_stable
    }

    pub fn start_walk(&mut self, function: &Function) {
        for (_, params) in
            self.blocks.iter_mut().filter(|(label, _)| !self.headers.contains(*label))
        {
            *params = None;
        }
        self.visited.clear();
        self.reach(function.entry, function);
        self.is_stable = true;
    }

    /// Assumes nothing of the parameters of any header, which needs no further walk to prove.
    pub fn give_up(&mut self, function: &Function) {
        for label in self.headers.iter() {
            self.blocks[label] = Some(unknown(label, function));
        }
    }

    /// Records an edge to `label` that says nothing of its parameters.
    pub fn reach(&mut self, label: Label, function: &Function) {
        self.replace(label, unknown(label, function));
    }

    /// Records a jump to `label` that passes `args`.
    pub fn pass(&mut self, label: Label, args: &[Atom], state: &State) {
        let incoming =
            args.iter().map(|&arg| (arg, Known { limit: state.limit(arg), ..state.get(arg) }));
        let params = match &self.blocks[label] {
            None => incoming.map(|(_, known)| Param { known, guesses: 0 }).collect(),
            Some(params) => {
                let is_back_edge = self.visited.contains(label);
                let merge = |(index, (arg, known)): (usize, _)| {
                    params[index].merge(
                        arg,
                        known,
                        state,
                        is_back_edge.then(|| self.ceilings[label][index]),
                    )
                };
                incoming.enumerate().map(merge).collect()
            }
        };
        self.replace(label, params);
    }

    fn replace(&mut self, label: Label, params: Vec<Param>) {
        if self.blocks[label].as_ref() != Some(&params) {
            self.is_stable &= !self.headers.contains(label)
                || (self.blocks[label].is_none() && !self.visited.contains(label));
            self.blocks[label] = Some(params);
        }
    }

    /// What is known of the parameters of `label`, or `None` if no edge reaches it. `state` is that at
    /// the end of the block's dominator.
    pub fn on_entry(&mut self, label: Label, state: &State) -> Option<Vec<Known>> {
        self.visited.insert(label);
        let known = self.blocks[label].as_ref()?.iter().map(|param| {
            let mut known = param.known;
            known.limit = known.limit.filter(|limit| state.is_in_scope(limit.bound));
            if let Some(Limit { bound, slack }) = known.limit {
                known.range =
                    known.range.meet(Range::new(i64::MIN, state.get(bound).range.high + slack));
            }
            known
        });
        Some(known.collect())
    }
}

fn ceilings(
    function: &Function,
    order: &[Label],
    headers: &EntitySet<Label>,
) -> SecondaryMap<Label, Vec<i64>> {
    let mut greatest = SecondaryMap::with_default(i64::MIN);
    for &label in order.iter().filter(|_| !headers.is_empty()) {
        if let Exit::Branch { test, guard: None, .. } = &function.blocks[label].exit
            && let [Atom::Var(var), Atom::Const(Const::Fixnum(n))]
            | [Atom::Const(Const::Fixnum(n)), Atom::Var(var)] = test.args[..]
        {
            greatest[var] = n.max(greatest[var]);
        }
    }
    let mut ceilings = SecondaryMap::new();
    for label in headers.iter() {
        ceilings[label] = function.blocks[label].params.iter().map(|&var| greatest[var]).collect();
    }
    ceilings
}

fn unknown(label: Label, function: &Function) -> Vec<Param> {
    let param = Param { known: Known::of_types(Types::ANY), guesses: MAX_GUESSES };
    vec![param; function.blocks[label].params.len()]
}

impl Param {
    /// Joins what one more edge passes. A back edge comes with a `ceiling`, and widens the range.
    fn merge(self, arg: Atom, new: Known, state: &State, ceiling: Option<i64>) -> Self {
        let (old, is_back_edge) = (self.known, ceiling.is_some());
        let holds = |limit: &Limit| {
            !new.types.contains(Types::FIXNUM)
                || (state.is_in_scope(limit.bound)
                    && state.get(limit.bound).is_fixnum()
                    && state.slack(arg, limit.bound) <= limit.slack)
        };
        let kept = old.limit.filter(holds);
        // The next walk tries the guess on the other edges.
        let guess = state
            .get(arg)
            .limit
            .filter(|_| kept.is_none() && is_back_edge && self.guesses < MAX_GUESSES);
        let known = Known {
            types: old.types | new.types,
            range: ceiling.map_or(old.range.join(new.range), |it| old.range.widen(new.range, it)),
            limit: kept.or(guess),
            subtype: old.subtype.filter(|_| old.subtype == new.subtype),
        };
        Self { known, guesses: self.guesses + u8::from(guess.is_some()) }
    }
}
