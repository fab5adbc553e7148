//! Which functions get a fast version, and what it tests where.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;
use schemec_ir::cfg::Cfg;
use schemec_ir::frequency::Frequencies;
use schemec_ir::*;

use super::guess::{Evidence, Guess};
use crate::support::census::Census;
use crate::support::size::size;

/// The function is compiled twice, so there must be one generic operation for this much of it.
const SIZE_PER_OPERATION: usize = 12;
/// How many times more an operation counts in a loop or a recursion.
const REPEATED_WEIGHT: usize = 6;
/// How many times more an operation counts on flonums, whose generic form allocates.
const FLONUM_WEIGHT: usize = 3;
/// The size of the largest function that gets a fast version.
const MAX_SIZE: usize = 2500;
/// The size up to which a recursion counts as a loop. In a larger recursive function, most operations are
/// not on the way to the next call.
const MAX_RECURSIVE: usize = 300;

/// A request for a guard that `var` has `types`, on behalf of the operation at `site`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Demand {
    pub var: Var,
    pub types: Types,
    pub site: SiteId,
}

/// What the fast version of one function is to test.
pub struct FastVersion {
    pub evidence: Evidence,
    pub frequencies: Frequencies,
    /// What is demanded of each variable, here or where it is passed on to. The types are empty if its
    /// demands conflict.
    wants: SecondaryMap<Var, Option<Demand>>,
}

/// The types that the fast version of each function takes its parameters to have.
pub type Entries = SecondaryMap<FunctionId, Vec<Option<Demand>>>;

/// Chooses the functions that get a fast version, callees first, so that callers can test what those
/// assume.
pub fn plan(program: &Program) -> (BTreeMap<FunctionId, FastVersion>, Entries) {
    let census = Census::new(program);
    let (mut plans, mut entries) = (BTreeMap::new(), Entries::new());
    for component in census.components() {
        let is_recursive = component.len() > 1 || census.calls_itself(component[0]);
        // A recursion is planned twice, since what its calls demand depends on its own entries.
        for &id in component.iter().cycle().take(component.len() * if is_recursive { 2 } else { 1 })
        {
            let function = &program.functions[id];
            if let Some(plan) = FastVersion::new(program, function, &entries, is_recursive) {
                entries[id] = function
                    .params()
                    .iter()
                    .map(|&param| plan.param_demand(function, param))
                    .collect();
                plans.insert(id, plan);
            }
        }
    }
    for &id in &census.functions {
        let skips_tests = |&(caller, label): &_| {
            plans.get(&caller).is_some_and(|plan: &FastVersion| !plan.frequencies[label].is_cold())
        };
        if !census.callers[id].iter().any(skips_tests) || entries[id].iter().all(Option::is_none) {
            entries[id].clear();
        }
    }
    (plans, entries)
}

impl FastVersion {
    fn new(
        program: &Program,
        function: &Function,
        entries: &Entries,
        is_recursive: bool,
    ) -> Option<Self> {
        let cfg = Cfg::new(function);
        let (evidence, frequencies) =
            (Evidence::new(program, function, &cfg), Frequencies::new(function, &cfg));
        let mut plan = Self { evidence, frequencies, wants: SecondaryMap::new() };
        let (mut gain, size) = (0, size(function));
        if size > MAX_SIZE {
            return None;
        }
        for &label in cfg.order.iter().rev().chain(cfg.order.iter().rev()) {
            let block = &function.blocks[label];
            if plan.frequencies[label].is_cold() {
                continue;
            }
            let weight = match (is_recursive && size <= MAX_RECURSIVE)
                || plan.frequencies[label].is_repeated()
            {
                true => REPEATED_WEIGHT,
                false => usize::from(function.procedure.is_some()),
            };
            gain += weight * plan.gain(program, function, block);
            for demand in plan.block_demands(program, function, block, entries) {
                let known = plan.wants[demand.var].get_or_insert(demand);
                known.types &= demand.types;
            }
        }
        // The gain is halved because each block was visited twice, so that demands get round the loops.
        (gain / 2 > 1 && gain / 2 * SIZE_PER_OPERATION >= size).then_some(plan)
    }

    /// The weighted number of operations in `block` that a fast version makes cheaper.
    fn gain(&self, program: &Program, function: &Function, block: &Block) -> usize {
        let bindings = block.body.iter().filter_map(|instr| match instr {
            Instr::Let { op, args, .. } => Some((*op, args)),
            _ => None,
        });
        let branch = match &block.exit {
            Exit::Branch { test, .. } => Some((test.op, &test.args)),
            _ => None,
        };
        let guesses = bindings
            .chain(branch)
            .filter_map(|(op, args)| self.evidence.operands(program, function, op, args));
        let weights =
            guesses.map(|guesses| if guesses == [Guess::Fixnum; 2] { 1 } else { FLONUM_WEIGHT });
        // The fast version's callers know, or test, that an index which they pass is a fixnum.
        let checks_index = |instr: &&Instr| {
            let is_on = |test: &Test, &param: &Var| *test == Test::is(Types::FIXNUM, param.into());
            matches!(instr, Instr::Check(Check { test, kind: CheckKind::Type, .. })
                if function.params().iter().any(|param| is_on(test, param)))
        };
        weights.sum::<usize>() + block.body.iter().filter(checks_index).count()
    }

    /// What may be tested of `var` before it is used.
    pub fn early_demand(&self, function: &Function, var: Var) -> Option<Demand> {
        self.wants[var].filter(|demand| {
            !demand.types.is_empty()
                && function.vars[var].types != demand.types
                && self.evidence.may_test_early(function, var, demand.types)
        })
    }

    /// What may be tested of the values that are passed to `param`. Only for a number is it likely
    /// that the next one will then need no test.
    pub fn param_demand(&self, function: &Function, param: Var) -> Option<Demand> {
        self.early_demand(function, param).filter(|demand| Types::NUMBER.contains(demand.types))
    }

    /// The demands of a block's operations and checks, and of the parameters that it passes values to.
    pub fn block_demands(
        &self,
        program: &Program,
        function: &Function,
        block: &Block,
        entries: &Entries,
    ) -> Vec<Demand> {
        let mut demands = Vec::new();
        for instr in &block.body {
            match instr {
                Instr::Check(Check { test, kind: CheckKind::Type, site, .. }) => {
                    if let (Primitive::Is(types), &[Atom::Var(var)]) = (test.op, &test.args[..])
                        && types.bits().count_ones() == 1
                    {
                        demands.push(Demand { var, types, site: *site });
                    }
                }
                _ => demands.extend(self.instr_demands(program, function, instr)),
            }
        }
        demands.extend(self.exit_demands(program, function, &block.exit, entries));
        if let Exit::Jump(target, args) = &block.exit {
            let params = function.blocks[*target].params.iter();
            demands.extend(passed(args, params.map(|&param| self.param_demand(function, param))));
        }
        demands
    }

    pub fn instr_demands(
        &self,
        program: &Program,
        function: &Function,
        instr: &Instr,
    ) -> Vec<Demand> {
        match instr {
            Instr::Let { op, args, site, .. } => {
                self.operand_demands(program, function, *op, args, *site)
            }
            _ => Vec::new(),
        }
    }

    pub fn exit_demands(
        &self,
        program: &Program,
        function: &Function,
        exit: &Exit,
        entries: &Entries,
    ) -> Vec<Demand> {
        match exit {
            &Exit::Branch { ref test, site, .. } => {
                match self.evidence.dispatched(program, function, test) {
                    Some((var, guess)) => vec![Demand { var, types: guess.types(), site }],
                    None => self.operand_demands(program, function, test.op, &test.args, site),
                }
            }
            Exit::Call(Call { callee: Callee::Direct(callee), args, .. })
                if fits(program, function, args, &entries[*callee]) =>
            {
                passed(args, entries[*callee].iter().copied()).collect()
            }
            _ => Vec::new(),
        }
    }

    fn operand_demands(
        &self,
        program: &Program,
        function: &Function,
        op: Primitive,
        args: &[Atom],
        site: SiteId,
    ) -> Vec<Demand> {
        let guesses = self.evidence.operands(program, function, op, args).into_iter().flatten();
        let demands = guesses.map(|guess| (guess != Guess::Either).then_some(guess.types()));
        args.iter()
            .zip(demands)
            .filter_map(|(arg, types)| Some(Demand { var: arg.var()?, types: types?, site }))
            .collect()
    }
}

/// Whether `args` can be what an entry demands.
pub fn fits(
    program: &Program,
    function: &Function,
    args: &[Atom],
    entry: &[Option<Demand>],
) -> bool {
    args.iter().zip(entry).all(|(&arg, demand)| {
        demand.is_none_or(|it| program.types(function, arg).contains(it.types))
    })
}

/// The demands on `args` that follow from those on the parameters that take them.
pub fn passed(
    args: &[Atom],
    demands: impl Iterator<Item = Option<Demand>>,
) -> impl Iterator<Item = Demand> {
    args.iter().zip(demands).filter_map(|(arg, demand)| Some(Demand { var: arg.var()?, ..demand? }))
}
