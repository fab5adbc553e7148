//! Puts the guards into the fast version of a function.

use rustc_hash::FxHashMap;
use schemec_abi::value::FIXNUM_MIN;
use schemec_ir::cfg::Cfg;
use schemec_ir::primitives::Effects;
use schemec_ir::*;

use super::generic::Generic;
use super::guess::Guess;
use super::plan::{Demand, Entries, FastVersion, fits, passed};
use crate::driver::Optimizer;
use crate::log::Event;
use crate::support::edit::{add_block, append, atoms, no_site, split_block};
use crate::support::set_of;

/// A block with no parameters, in which only the last instruction can have an effect. It can
/// therefore be started again from anywhere inside it.
pub struct Segment {
    label: Label,
    /// The demands that were moved here from the loop that this segment enters.
    hoisted: Vec<Demand>,
}

/// Cuts the blocks that are not cold into segments.
pub fn segment(
    program: &Program,
    function: &mut Function,
    plan: &FastVersion,
    entries: &Entries,
) -> Vec<Segment> {
    let cfg = Cfg::new(function);
    let hot = || cfg.order.iter().copied().filter(|&label| !plan.frequencies[label].is_cold());
    let loops: Vec<_> = hot().filter(|&label| cfg.is_loop_header(label)).collect();
    let invariants: Vec<_> =
        loops.iter().map(|&it| invariants(program, function, &cfg, plan, entries, it)).collect();
    let mut segments: Vec<_> = loops
        .into_iter()
        .zip(invariants)
        .map(|(header, it)| enter_loop(function, &cfg, plan, header, it))
        .collect();
    for mut label in hot() {
        let writes = |instr: &Instr| matches!(instr, Instr::Let { op, .. } if op.effects().contains(Effects::WRITES));
        let mut start = Some(0);
        while let Some(index) = start {
            label = split_block(function, label, index);
            segments.push(Segment { label, hoisted: Vec::new() });
            start = function.blocks[label].body.iter().position(writes).map(|index| index + 1);
        }
    }
    segments
}

/// What a loop demands of the variables that it does not change.
fn invariants(
    program: &Program,
    function: &Function,
    cfg: &Cfg,
    plan: &FastVersion,
    entries: &Entries,
    header: Label,
) -> Vec<Demand> {
    let body = cfg.loop_body(header);
    let bound = set_of(body.iter().flat_map(|&label| function.blocks[label].bound()));
    let hot = body.iter().filter(|&&label| !plan.frequencies[label].is_cold());
    let demands = hot
        .flat_map(|&label| plan.block_demands(program, function, &function.blocks[label], entries));
    demands
        .filter(|it| !bound.contains(it.var))
        .filter_map(|it| plan.early_demand(function, it.var))
        .collect()
}

/// Adds a segment on the way into a loop.
fn enter_loop(
    function: &mut Function,
    cfg: &Cfg,
    plan: &FastVersion,
    header: Label,
    mut hoisted: Vec<Demand>,
) -> Segment {
    let params = function.blocks[header].params.clone();
    let firsts: Vec<_> = params.iter().map(|&var| function.copy_var(var)).collect();
    hoisted.extend(passed(
        &atoms(&firsts),
        params.iter().map(|&var| plan.param_demand(function, var)),
    ));
    let label = add_block(function, Vec::new(), Exit::Jump(header, atoms(&firsts)));
    let preheader = add_block(function, firsts, Exit::jump(label, &[]));
    cfg.entering(header).for_each(|from| function.blocks[from].exit.redirect(header, preheader));
    Segment { label, hoisted }
}

pub struct Guarder<'a, 'o> {
    pub optimizer: &'a mut Optimizer<'o>,
    pub plan: &'a FastVersion,
    pub entries: &'a Entries,
    /// For each function that has one, the fast entry, which assumes the types in `entries`.
    pub fast_entries: &'a FxHashMap<FunctionId, FunctionId>,
    pub generic: Generic,
}

/// The end of the code being built for one segment.
struct Cursor<'a> {
    function: &'a mut Function,
    current: Label,
    /// Where a guard that fails goes.
    otherwise: Label,
}

impl Guarder<'_, '_> {
    /// What takes the place of a function with a fast entry: the tests that its callers have not made.
    pub fn wrapper(
        &mut self,
        function: &mut Function,
        id: FunctionId,
        fast: FunctionId,
    ) -> Function {
        let mut wrapper = function.clone();
        let first_segment = function.blocks[function.entry].exit.successors()[0];
        let otherwise = wrapper.blocks.push(self.generic.exit_to(first_segment));
        let (current, args) = (wrapper.entry, atoms(wrapper.params()));
        let mut cursor = Cursor { function: &mut wrapper, current, otherwise };
        for &demand in self.entries[id].iter().flatten() {
            cursor.demand(demand);
            function.vars[demand.var].types = demand.types;
        }
        cursor.end(Exit::Call(Call {
            callee: Callee::Direct(fast),
            args,
            returns_to: None,
            site: no_site(),
        }));
        wrapper
    }

    /// Rebuilds a segment of the fast version with its guards, unless too much is live there to leave.
    pub fn guard(&mut self, function: &mut Function, segment: &Segment) {
        if !self.generic.can_resume_at(segment.label) {
            return;
        }
        let (program, plan) = (&*self.optimizer.program, self.plan);
        let block = function.blocks[segment.label].clone();
        let mut demands = segment.hoisted.clone();
        demands.extend(
            block.body.iter().flat_map(|instr| plan.instr_demands(program, function, instr)),
        );
        demands.extend(plan.exit_demands(program, function, &block.exit, self.entries));
        let guesses: Vec<_> =
            block.body.iter().map(|instr| self.guesses(function, instr)).collect();
        let exit = self.fast_exit(function, block.exit);
        if demands.is_empty() && guesses.iter().all(Option::is_none) {
            return function.blocks[segment.label].exit = exit;
        }

        function.blocks[segment.label].body.clear();
        let otherwise = function.blocks.push(self.generic.exit_to(segment.label));
        let mut cursor = Cursor { function, current: segment.label, otherwise };
        // Each guard goes as early as it can, so that the checks before its operation go too.
        let bound = set_of(block.body.iter().flat_map(Instr::results));
        demands
            .extract_if(.., |it| !bound.contains(it.var))
            .for_each(|demand| cursor.demand(demand));
        for (mut instr, guesses) in block.body.into_iter().zip(guesses) {
            if let (Instr::Let { op, args, site, .. }, Some(guesses)) = (&mut instr, guesses) {
                cursor.prepare(*op, args, guesses, *site);
                let types =
                    if guesses == [Guess::Fixnum; 2] { Types::FIXNUM } else { Types::FLONUM };
                self.optimizer.note(*site, Event::Speculated(types));
            }
            let results = instr.results();
            cursor.push(instr);
            demands
                .extract_if(.., |it| results.contains(&it.var))
                .for_each(|demand| cursor.demand(demand));
        }
        cursor.end(exit);
    }

    fn guesses(&self, function: &Function, instr: &Instr) -> Option<[Guess; 2]> {
        let Instr::Let { op, args, .. } = instr else { return None };
        self.plan.evidence.operands(self.optimizer.program, function, *op, args)
    }

    /// `exit` as the fast version has it. A call goes to the fast entry of its callee. The cold arms of a
    /// numeric test leave for the generic version, so that their results do not join those of the common
    /// ones.
    fn fast_exit(&mut self, function: &mut Function, mut exit: Exit) -> Exit {
        match &mut exit {
            Exit::Call(Call { callee: Callee::Direct(callee), args, .. }) => {
                if let Some(&fast) = self.fast_entries.get(callee)
                    && fits(self.optimizer.program, function, args, &self.entries[*callee])
                {
                    *callee = fast;
                }
            }
            Exit::Branch { test, yes, no, .. } if is_numeric(test.op) => {
                for target in [yes, no] {
                    if function.blocks[*target].cold && self.generic.can_resume_at(*target) {
                        *target = function.blocks.push(self.generic.exit_to(*target));
                    }
                }
            }
            _ => {}
        }
        exit
    }
}

fn is_numeric(test: Primitive) -> bool {
    match test {
        Primitive::Is(types) => Types::NUMBER.contains(types),
        _ => test.param(0) == Types::FLONUM,
    }
}

impl Cursor<'_> {
    fn end(&mut self, exit: Exit) {
        self.function.blocks[self.current].exit = exit;
    }

    /// Adds `instr`. The generic version starts the segment again, so leaving after a tally takes it
    /// back.
    fn push(&mut self, instr: Instr) {
        if let Some(countertally) = instr.countertally() {
            let exit = Exit::jump(self.otherwise, &[]);
            let block = Block { params: Vec::new(), body: vec![countertally], exit, cold: true };
            self.otherwise = self.function.blocks.push(block);
        }
        self.function.blocks[self.current].body.push(instr);
    }

    /// Adds a guard that goes on if `test` holds, and otherwise goes to `no`.
    fn branch(&mut self, test: Test, no: Label, kind: CheckKind, site: SiteId) {
        let yes = add_block(self.function, Vec::new(), Exit::Unreachable);
        self.end(Exit::Branch { test, yes, no, guard: Some(kind), site });
        self.current = yes;
    }

    fn demand(&mut self, Demand { var, types, site }: Demand) {
        if self.function.vars[var].types != types {
            self.branch(Test::is(types, var.into()), self.otherwise, CheckKind::Type, site);
        }
    }

    /// Adds what generic arithmetic needs besides the types of its operands.
    fn prepare(&mut self, op: Primitive, args: &mut [Atom], guesses: [Guess; 2], site: SiteId) {
        if let Some(index) = guesses.iter().position(|&guess| guess == Guess::Either) {
            args[index] = self.convert_to_flonum(args[index], site);
        } else if guesses == [Guess::Fixnum; 2] {
            let negatable = || Test::new(Primitive::FxLess, &[Atom::fixnum(FIXNUM_MIN), args[0]]);
            let may_negate =
                op == Primitive::Quotient && !matches!(args[1], Atom::Const(Const::Fixnum(0..)));
            if let Some(test) = op
                .overflow_test()
                .map(|op| Test::new(op, args))
                .or_else(|| may_negate.then(negatable))
            {
                self.branch(test, self.otherwise, CheckKind::Overflow, site);
            }
        }
    }

    /// Adds the guards that `atom` is a flonum or a fixnum, and gives its value as a flonum.
    fn convert_to_flonum(&mut self, atom: Atom, site: SiteId) -> Atom {
        // The guards do the work of the checks for a number just before them.
        let is_subsumed = |instr: &Instr| matches!(instr, Instr::Check(check) if check.site == site && check.test == Test::is(Types::NUMBER, atom));
        self.function.blocks[self.current].body.retain(|instr| !is_subsumed(instr));

        let flonum = self.function.temporary(Types::FLONUM);
        let join = add_block(self.function, vec![flonum], Exit::Unreachable);
        let other = add_block(self.function, Vec::new(), Exit::Unreachable);
        self.function.blocks[other].cold = true;
        self.branch(Test::is(Types::FLONUM, atom), other, CheckKind::Type, site);
        self.end(Exit::jump(join, &[atom]));

        self.current = other;
        self.branch(Test::is(Types::FIXNUM, atom), self.otherwise, CheckKind::Type, site);
        let converted =
            append(self.function, self.current, Primitive::FixnumToFlonum, &[atom], site);
        self.end(Exit::jump(join, &[converted.into()]));
        self.current = join;
        flonum.into()
    }
}
