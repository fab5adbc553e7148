//! All that units of code must agree on. It is settled first, and in a fixed order, so that they
//! can be compiled in parallel and still give the same bytes each time.

use cranelift_entity::SecondaryMap;
use schemec_abi::call::REGISTER_ARGUMENTS;
use schemec_ir::counting::Counter;
use schemec_ir::{
    Atom, Block, Callee, Const, Entry, Exit, Function, FunctionId, Instr, ProcedureId, Program,
    Reachable,
};
use schemec_syntax::source::Sources;
use schemec_syntax::symbol::Symbol;

use crate::data::{Constants, Places};
use crate::target::Target;
use crate::unit::Unit;
use crate::{Error, Options};

/// The phrases of the failures that the IR does not spell out.
pub const WRONG_COUNT: &str = "arity";
pub const NOT_A_LIST: &str = "a list";
/// The pass that is blamed when an [`Entry::Audited`] is passed the wrong count.
pub const ARITY_PASS: &str = "arity-checks";

pub struct ObjectPlan<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub options: &'a Options,
    pub target: Target,
    pub reachable: Reachable,
    pub constants: Constants<'a>,
    /// Until the frame table is written, this holds only the places that count words refer to.
    pub places: Places<'a>,
    /// What each counter counts, sorted. Only a counting build has any.
    pub counters: Vec<Counter>,
    /// The most words of `State::arguments` that any call fills.
    pub argument_words: usize,
    /// How many direct calls and clauses lead to each function.
    references: SecondaryMap<FunctionId, u32>,
}

impl<'a> ObjectPlan<'a> {
    pub fn new(
        program: &'a Program,
        sources: &'a Sources,
        options: &'a Options,
    ) -> Result<Self, Error> {
        let reachable = program.reachable();
        let mut plan = Self {
            program,
            sources,
            options,
            target: Target::new(options)?,
            constants: Constants::new(program, &reachable),
            places: Places::new(program, sources),
            counters: if options.counting { program.counters() } else { Vec::new() },
            argument_words: REGISTER_ARGUMENTS,
            references: SecondaryMap::new(),
            reachable,
        };
        let functions = plan.reachable.functions.iter().map(|&id| &program.functions[id]);
        let blocks: Vec<_> = functions.flat_map(Function::live_blocks).collect();
        // The symbols of one switch get neighbouring numbers, which suits a jump table.
        for (_, block) in &blocks {
            if let Exit::Switch { cases, .. } = &block.exit {
                cases.iter().for_each(|&(case, _)| plan.constants.add(case));
            }
        }
        blocks.iter().for_each(|(_, block)| plan.survey(block));
        plan.constants.add(Const::Closure(program.check_failed));
        for phrase in [WRONG_COUNT, NOT_A_LIST] {
            plan.constants.add(Const::Symbol(Symbol::new(phrase)));
        }
        for procedure in plan.reachable.procedures.iter().map(|&id| &program.procedures[id]) {
            if procedure.entry == Entry::Audited {
                plan.constants.add(Const::Symbol(Symbol::new(ARITY_PASS)));
            }
            for clause in procedure.clauses.iter().filter(|_| procedure.entry != Entry::None) {
                plan.references[clause.function] += 1;
                plan.argument_words = plan.argument_words.max(clause.required);
            }
        }
        Ok(plan)
    }

    fn survey(&mut self, block: &Block) {
        block.for_each_operand(|atom| {
            if let Atom::Const(constant) = atom {
                self.constants.add(constant);
            }
        });
        for instr in &block.body {
            if let Instr::Check(check) = instr {
                self.constants.add(Const::Symbol(check.phrase));
            }
        }
        match &block.exit {
            Exit::Fail { phrase, .. } => self.constants.add(Const::Symbol(*phrase)),
            Exit::Call(call) => {
                self.argument_words = self.argument_words.max(call.args.len());
                match call.callee {
                    Callee::Direct(function) => self.references[function] += 1,
                    _ => self.places.add_if_tail_call(call.site),
                }
            }
            _ => {}
        }
    }

    /// The function whose code goes inside the entry of `procedure`, since nothing else calls it.
    pub fn merged_function(&self, id: ProcedureId) -> Option<FunctionId> {
        let procedure = &self.program.procedures[id];
        let [clause] = procedure.clauses[..] else { return None };
        let has_entry = entry(self.program, id) == Some(Unit::Entry(id));
        (has_entry && self.references[clause.function] == 1).then_some(clause.function)
    }

    /// Every unit but the stubs, which are made as they are called for.
    pub fn units(&self) -> Vec<Unit> {
        let procedures = &self.reachable.procedures;
        let mut merged: Vec<_> =
            procedures.iter().filter_map(|&id| self.merged_function(id)).collect();
        merged.sort_unstable();
        let functions = self.reachable.functions.iter();
        let functions = functions.filter(|id| merged.binary_search(id).is_err());
        let entries = procedures.iter().filter_map(|&id| entry(self.program, id));
        let entries = entries.filter(|unit| matches!(unit, Unit::Entry(_)));
        functions.map(|&id| Unit::Function(id)).chain(entries).collect()
    }
}

/// The code that the closures of `procedure` point to.
pub fn entry(program: &Program, procedure: ProcedureId) -> Option<Unit> {
    match (program.procedures[procedure].entry, &program.procedures[procedure].clauses[..]) {
        (Entry::None, _) => None,
        (Entry::Unchecked, [clause]) if program.functions[clause.function].takes_closure => {
            Some(Unit::Function(clause.function))
        }
        _ => Some(Unit::Entry(procedure)),
    }
}
