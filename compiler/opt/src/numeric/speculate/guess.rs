//! Which kind of number each operand of generic arithmetic is likely to be.

use cranelift_entity::{EntitySet, SecondaryMap};
use schemec_ir::cfg::Cfg;
use schemec_ir::primitives::Rules;
use schemec_ir::*;

/// What the fast path takes an operand to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    Fixnum,
    Flonum,
    /// A flonum, or a fixnum that is to be converted to one.
    Either,
}

impl Guess {
    pub fn types(self) -> Types {
        match self {
            Self::Fixnum => Types::FIXNUM,
            Self::Flonum => Types::FLONUM,
            Self::Either => Types::FIXNUM | Types::FLONUM,
        }
    }
}

/// What one function shows about the kinds of number that its variables are likely to hold.
pub struct Evidence {
    hints: SecondaryMap<Var, Hint>,
    /// The variables that the function tests for being something other than a number.
    tested: EntitySet<Var>,
}

impl Evidence {
    /// Adds to the hints of the flow analysis those that follow within the function.
    pub fn new(program: &Program, function: &Function, cfg: &Cfg) -> Self {
        let mut evidence = Self { hints: SecondaryMap::new(), tested: EntitySet::new() };
        function.vars.iter().for_each(|(var, info)| evidence.hints[var] = info.hint);
        // The blocks are visited twice, so that hints get round the loops.
        for block in cfg.order.iter().chain(&cfg.order).map(|&label| &function.blocks[label]) {
            for instr in &block.body {
                if let Instr::Let { result, op, args, .. } = instr
                    && op.is_generic_arithmetic()
                {
                    let hints = [0, 1].map(|index| evidence.hint(program, function, args[index]));
                    evidence.hints[*result] = match hints.contains(&Some(Hint::FLONUM)) {
                        true => Hint::FLONUM,
                        false => {
                            evidence.hints[*result]
                                | op.result_hint(&hints.map(Option::unwrap_or_default))
                        }
                    };
                }
            }
            match &block.exit {
                Exit::Jump(target, args) if !block.cold => {
                    for (&param, &arg) in function.blocks[*target].params.iter().zip(args) {
                        let hint = evidence.hint(program, function, arg);
                        evidence.hints[param] |= hint.unwrap_or_default();
                    }
                }
                Exit::Branch { test, .. } if asks_for_other_than_number(test) => {
                    evidence.tested.extend(test.args.iter().filter_map(|arg| arg.var()));
                }
                _ => {}
            }
        }
        evidence
    }

    /// The hint for `atom`, or `None` if it can be neither a fixnum nor a flonum.
    fn hint(&self, program: &Program, function: &Function, atom: Atom) -> Option<Hint> {
        let types = program.types(function, atom) & Guess::Either.types();
        match atom {
            Atom::Var(var) if types == Guess::Either.types() => Some(self.hints[var]),
            _ => (!types.is_empty()).then(|| Hint::of(types)),
        }
    }

    /// The guesses for the operands of generic arithmetic or a generic comparison.
    pub fn operands(
        &self,
        program: &Program,
        function: &Function,
        op: Primitive,
        args: &[Atom],
    ) -> Option<[Guess; 2]> {
        let Rules { on_fixnums, on_flonums, .. } = op.rules();
        let is_comparison = op.signature().result.is_none();
        if on_fixnums.is_none() && on_flonums.is_none() {
            return None;
        }
        let hints =
            [self.hint(program, function, args[0])?, self.hint(program, function, args[1])?];
        if !(hints[0] | hints[1]).contains(Hint::FLONUM) {
            return on_fixnums.map(|_| [Guess::Fixnum; 2]);
        }
        if !hints.contains(&Hint::FLONUM) || on_flonums.is_none() {
            return None;
        }
        let beside_flonum = |index: usize| match (hints[index], is_comparison) {
            (Hint::FLONUM, _) => Some(Guess::Flonum),
            (Hint::FIXNUM, _) if args[index].constant().is_some() => Some(Guess::Fixnum),
            // Converting a fixnum may round it, and comparisons are exact.
            (hint, true) => hint.is_empty().then_some(Guess::Flonum),
            (_, false) if !program.types(function, args[index]).contains(Types::FLONUM) => {
                Some(Guess::Fixnum)
            }
            (_, false) => Some(Guess::Either),
        };
        Some([beside_flonum(0)?, beside_flonum(1)?])
    }

    /// The guess for a variable that is tested for being a fixnum or a flonum, as `abs` does.
    pub fn dispatched(
        &self,
        program: &Program,
        function: &Function,
        test: &Test,
    ) -> Option<(Var, Guess)> {
        let (Primitive::Is(Types::FIXNUM | Types::FLONUM), &[Atom::Var(var)]) =
            (test.op, &test.args[..])
        else {
            return None;
        };
        let guess = match self.hint(program, function, var.into())? {
            Hint::FIXNUM => Guess::Fixnum,
            Hint::FLONUM => Guess::Flonum,
            _ => return None,
        };
        Types::NUMBER.contains(function.vars[var].types).then_some((var, guess))
    }

    /// Whether `var` is likely to have `types` even on the paths that do not use it as such.
    pub fn may_test_early(&self, function: &Function, var: Var, types: Types) -> bool {
        let possible = function.vars[var].types;
        let is_number = Types::NUMBER.contains(types) && Types::NUMBER.contains(possible);
        let is_unknown = possible.contains(Types::NUMBER | Types::PAIR | Types::STRING);
        possible.contains(types) && (is_number || (is_unknown && !self.tested.contains(var)))
    }
}

fn asks_for_other_than_number(test: &Test) -> bool {
    match test.op {
        Primitive::Is(types) => !matches!(types, Types::FIXNUM | Types::FLONUM),
        Primitive::Eq | Primitive::NotEq | Primitive::Eqv => {
            !test.args.iter().any(|arg| matches!(arg, Atom::Const(Const::Fixnum(_))))
        }
        Primitive::IsInteger => true,
        op => op.tests_record(),
    }
}
