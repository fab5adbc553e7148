//! Which variables are to be residents. The emitter follows the others, and the rules here bound
//! what that costs. Each rule gives up first on the variables that are used least densely.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::cfg::Cfg;
use schemec_ir::frequency::Frequencies;
use schemec_ir::{Atom, Function, Label, Var};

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
pub fn choose(function: &Function, cfg: &Cfg, frequencies: &Frequencies) -> Vec<Lifetime> {
    let positions: u64 = cfg.order.iter().map(|&it| u64::from(length(&function.blocks[it]))).sum();
    let variables = function.vars.len();
    if variables <= MOST_UNCROWDED && positions * variables as u64 <= LONGEST_FOLLOWED {
        return Vec::new();
    }
    let mut lifetimes = lifetimes(function, cfg, frequencies);
    let mut chosen = crowded_out(&lifetimes);
    let mut followed: Vec<_> = lifetimes.iter().filter(|it| !chosen.contains(it.var)).collect();
    sort_densest_first(&mut followed);
    let whole_allowance = BASE_ALLOWANCE + ALLOWANCE_PER_POSITION * positions;
    let mut allowance = whole_allowance;
    for lifetime in followed {
        let length = u64::from(lifetime.end - lifetime.start);
        if length <= allowance.min(LONGEST_FOLLOWED) {
            allowance -= length;
        } else {
            chosen.insert(lifetime.var);
        }
    }
    lifetimes.retain(|lifetime| chosen.contains(lifetime.var));
    // A lifetime spans the branches that do not need its variable too, so a function with many
    // branches can seem crowded when it is not.
    if !lifetimes.is_empty()
        && positions <= LONGEST_FOLLOWED
        && exact_cost_if_uncrowded(function, cfg).is_some_and(|cost| cost <= whole_allowance)
    {
        lifetimes.clear();
    }
    lifetimes
}

/// The number of variables that are really live, summed over the positions. It gives up as soon as
/// it finds a crowd, and so stays cheap.
fn exact_cost_if_uncrowded(function: &Function, cfg: &Cfg) -> Option<u64> {
    fn add(live: &mut Vec<Var>, atom: Atom) {
        if live.len() <= MOST_UNCROWDED {
            live.extend(atom.var().filter(|var| !live.contains(var)));
        }
    }
    let mut live_in = SecondaryMap::<Label, Vec<Var>>::new();
    loop {
        let (mut cost, mut has_grown) = (0, false);
        let mut count =
            |live: &[Var]| (live.len() <= MOST_UNCROWDED).then(|| cost += live.len() as u64);
        for &label in cfg.order.iter().rev() {
            let (block, mut live) = (&function.blocks[label], Vec::new());
            for successor in block.exit.successors() {
                live_in[successor].iter().for_each(|&var| add(&mut live, var.into()));
            }
            block.exit.for_each_operand(|atom| add(&mut live, atom));
            count(&live)?;
            for instr in block.body.iter().rev() {
                instr.for_each_operand(|atom| add(&mut live, atom));
                count(&live)?;
                let results = instr.results();
                live.retain(|var| !results.contains(var));
            }
            live.retain(|var| !block.params.contains(var));
            has_grown |= live.len() > live_in[label].len();
            live_in[label] = live;
        }
        if !has_grown {
            return Some(cost);
        }
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    const STEPS: usize = 100;

    /// The number of residents in a chain of tests, each of which binds a variable that only its
    /// own way out needs, unless `last_operands` has it too.
    fn residents_in_chain(last_operands: &str) -> usize {
        let step = |n| {
            let (next, out) = (n + 1, STEPS + 1 + n);
            format!("b{n}():\n x{n} = car p\n if is[pair] x{n} then b{next} else b{out}\n")
        };
        let way_out = |n| format!("b{}():\n return x{n}\n", STEPS + 1 + n);
        let text = format!(
            "function top-level\n{}b{STEPS}():\n all = vector {last_operands}\n return all\n{}",
            (0..STEPS).map(step).collect::<String>().replacen("b0()", "b0(p)", 1),
            (0..STEPS).map(way_out).collect::<String>(),
        );
        let program = schemec_ir::text::parse("test", &text, &mut Default::default()).unwrap();
        let function = &program.functions[program.main];
        choose(function, &Cfg::new(function), &Frequencies::of(function)).len()
    }

    #[test]
    fn variables_that_are_never_live_together_are_no_crowd() {
        assert_eq!(residents_in_chain("p"), 0);
    }

    #[test]
    fn most_of_a_crowd_are_residents() {
        let all: Vec<_> = (0..STEPS).map(|n| format!("x{n}")).collect();
        assert!(residents_in_chain(&all.join(", ")) >= STEPS - MOST_FOLLOWED_IN_CROWD);
    }
}
