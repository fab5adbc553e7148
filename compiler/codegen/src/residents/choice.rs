//! Which variables are to be residents. The emitter follows the others, and the rules here bound
//! what that costs. Each rule gives up first on the variables that are used least densely.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::EntitySet;
use schemec_ir::cfg::Cfg;
use schemec_ir::{Function, Var};

use super::lifetimes::{Lifetime, length, lifetimes};

/// Where more lifetimes than this overlap, a function is crowded.
const MOST_UNCROWDED: usize = 32;
/// How many are followed in a crowd: about as many as x86-64 has registers for.
const MOST_FOLLOWED_IN_CROWD: usize = 12;

/// The lengths of the followed lifetimes may add up to this much for each position of the function,
/// and [`BASE_ALLOWANCE`] besides. Only a function of thousands of instructions uses that up.
const ALLOWANCE_PER_POSITION: u64 = 4;
const BASE_ALLOWANCE: u64 = 20_000;

/// No longer lifetime is followed, since the register allocator is quadratic in a value's uses.
const LONGEST_FOLLOWED: u64 = 10_000;

/// The lifetimes of the residents, in the order of their starts.
pub fn choose(function: &Function, cfg: &Cfg) -> Vec<Lifetime> {
    let positions: u64 = cfg.order.iter().map(|&it| u64::from(length(&function.blocks[it]))).sum();
    let variables = function.vars.len();
    if variables <= MOST_UNCROWDED && positions * variables as u64 <= LONGEST_FOLLOWED {
        return Vec::new();
    }
    let mut lifetimes = lifetimes(function, cfg);
    let mut chosen = crowded_out(&lifetimes);
    let mut followed: Vec<_> = lifetimes.iter().filter(|it| !chosen.contains(it.var)).collect();
    sort_densest_first(&mut followed);
    let mut allowance = BASE_ALLOWANCE + ALLOWANCE_PER_POSITION * positions;
    for lifetime in followed {
        let length = u64::from(lifetime.end - lifetime.start);
        if length <= allowance.min(LONGEST_FOLLOWED) {
            allowance -= length;
        } else {
            chosen.insert(lifetime.var);
        }
    }
    lifetimes.retain(|lifetime| chosen.contains(lifetime.var));
    lifetimes
}

fn crowded_out(lifetimes: &[Lifetime]) -> EntitySet<Var> {
    let mut chosen = EntitySet::new();
    let (mut overlapping_ends, mut followed) = (BinaryHeap::new(), Vec::new());
    for lifetime in lifetimes {
        while overlapping_ends.peek().is_some_and(|&Reverse(end)| end <= lifetime.start) {
            overlapping_ends.pop();
        }
        overlapping_ends.push(Reverse(lifetime.end));
        followed.push(lifetime);
        if overlapping_ends.len() > MOST_UNCROWDED {
            followed.retain(|other| other.end > lifetime.start);
            sort_densest_first(&mut followed);
            let kept = followed.len().min(MOST_FOLLOWED_IN_CROWD);
            chosen.extend(followed.drain(kept..).map(|sparse| sparse.var));
        }
    }
    chosen
}

fn sort_densest_first(lifetimes: &mut [&Lifetime]) {
    lifetimes.sort_by(|a, b| b.density.total_cmp(&a.density));
}
