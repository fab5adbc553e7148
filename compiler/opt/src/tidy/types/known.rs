//! What is known of each variable at one point, and how operations add to it.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use schemec_ir::primitives::LimitRule;
use schemec_ir::range::Range;
use schemec_ir::*;

/// What is known of one value at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Known {
    pub types: Types,
    /// The range of the value, if that is a fixnum.
    pub range: Range,
    /// A bound on the value, if that is a fixnum.
    pub limit: Option<Limit>,
    pub subtype: Option<Subtype>,
}

/// The fact that a value is at most `bound + slack`, where `bound` is a fixnum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    pub bound: Atom,
    pub slack: i64,
}

/// What is known of an object beyond its basic type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subtype {
    /// The object is a record of one of these types.
    Record(RecordFamily),
    Values(usize),
    Closure(ProcedureId),
}

impl Subtype {
    /// The subtype that `test` asks its first operand for.
    pub fn tested_by(test: &Test) -> Option<Self> {
        match (test.op, &test.args[..]) {
            (Primitive::HasValues(count), _) => Some(Self::Values(count)),
            (Primitive::IsClosureOf(procedure), _) => Some(Self::Closure(procedure)),
            (op, [_, second]) => RecordFamily::tested_by(op, second.constant()).map(Self::Record),
            _ => None,
        }
    }

    /// What is known of an object that has both subtypes, or `None` if none can.
    pub fn meet(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Record(own), Self::Record(other)) => own.meet(other).map(Self::Record),
            _ => (self == other).then_some(self),
        }
    }
}

impl Known {
    pub fn of_types(types: Types) -> Self {
        Self { types, range: Range::FIXNUMS, limit: None, subtype: None }.normal()
    }

    /// Makes the types and the range agree on whether the value can be a fixnum.
    pub fn normal(self) -> Self {
        if self.types.contains(Types::FIXNUM) && !self.range.is_empty() {
            return self;
        }
        Self { types: self.types - Types::FIXNUM, range: Range::EMPTY, limit: None, ..self }
    }

    pub fn is_fixnum(&self) -> bool {
        self.types == Types::FIXNUM
    }

    pub fn constant(&self) -> Option<Const> {
        if self.is_fixnum() {
            self.range.only().map(Const::Fixnum)
        } else {
            self.types.only_value()
        }
    }
}

/// What is known at one point in a walk of the dominator tree.
pub struct State<'a> {
    program: &'a Program,
    vars: SecondaryMap<Var, Option<Known>>,
    /// The outcomes of tests that [`Known`] cannot hold.
    pub tests: FxHashMap<Test, bool>,
    /// The changes so far, which `rewind` undoes when the walk leaves a subtree.
    trail: Vec<Undo>,
}

enum Undo {
    Var(Var, Option<Known>),
    Test(Test),
}

impl<'a> State<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, vars: SecondaryMap::new(), tests: FxHashMap::default(), trail: Vec::new() }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what was learned since `mark`.
    pub fn rewind(&mut self, mark: usize) {
        for undo in self.trail.drain(mark..).rev() {
            match undo {
                Undo::Var(var, known) => self.vars[var] = known,
                Undo::Test(test) => _ = self.tests.remove(&test),
            }
        }
    }

    pub fn get(&self, atom: Atom) -> Known {
        match atom {
            Atom::Var(var) => self.vars[var].expect("a binding dominates its uses"),
            Atom::Const(constant) => {
                let known = Known::of_types(Types::of(constant, &self.program.data));
                match constant {
                    Const::Fixnum(n) => Known { range: Range::new(n, n), ..known },
                    Const::Closure(id) => Known { subtype: Some(Subtype::Closure(id)), ..known },
                    _ => known,
                }
            }
        }
    }

    pub fn is_in_scope(&self, atom: Atom) -> bool {
        atom.var().is_none_or(|var| self.vars[var].is_some())
    }

    /// Records what is `known` of `atom`. Gives `None` if no value fits that, so that the code is dead.
    pub fn set(&mut self, atom: Atom, known: Known) -> Option<()> {
        let known = known.normal();
        if let Atom::Var(var) = atom
            && self.vars[var] != Some(known)
        {
            self.trail.push(Undo::Var(var, self.vars[var].replace(known)));
        }
        (!known.types.is_empty()).then_some(())
    }

    pub fn update(&mut self, atom: Atom, change: impl FnOnce(&mut Known)) -> Option<()> {
        let mut known = self.get(atom);
        change(&mut known);
        self.set(atom, known)
    }

    pub fn remember(&mut self, test: Test, outcome: bool) {
        if self.tests.insert(test.clone(), outcome).is_none() {
            self.trail.push(Undo::Test(test));
        }
    }

    /// The least `slack` that is known to make `atom <= bound + slack`, if both are fixnums.
    pub fn slack(&self, atom: Atom, bound: Atom) -> i64 {
        let known = self.get(atom);
        let by_ranges = known.range.high - self.get(bound).range.low;
        let by_limit = known.limit.filter(|limit| limit.bound == bound).map(|limit| limit.slack);
        by_limit.into_iter().chain((atom == bound).then_some(0)).fold(by_ranges, i64::min)
    }

    /// The limit that values computed from `atom` inherit.
    pub fn limit(&self, atom: Atom) -> Option<Limit> {
        let known = self.get(atom);
        let own = Limit { bound: atom, slack: 0 };
        known.limit.or((atom.var().is_some() && known.is_fixnum()).then_some(own))
    }

    /// Binds `result`, whose types are among `declared`. Gives `None` if `op` cannot return.
    pub fn apply(
        &mut self,
        result: Var,
        op: Primitive,
        args: &[Atom],
        declared: Types,
    ) -> Option<()> {
        let params = op.signature().params.iter();
        for (&arg, &types) in args.iter().zip(params).filter(|(_, types)| **types != Types::ANY) {
            self.update(arg, |known| known.types &= types)?;
        }
        let [a, b] = self.operands(args);
        let mut known = Known::of_types(op.result_types(&[a.types, b.types]) & declared);
        known.subtype = match (op, args) {
            (Primitive::MakeRecord, [Atom::Const(Const::RecordType(id)), ..]) => {
                Some(Subtype::Record(RecordFamily::only(*id)))
            }
            (Primitive::Values, _) => Some(Subtype::Values(args.len())),
            _ => None,
        };
        if self.has_range(op, a, b) {
            let [a, b] = [a, b].map(|it| if it.is_fixnum() { it.range } else { Range::FIXNUMS });
            known.range = known.range.meet(op.range(a, b));
            known.limit = self.limit_of_result(op, args);
            if op.is_generic_arithmetic() && self.cannot_overflow(op, args) {
                known.types &= Types::FIXNUM;
            }
        }
        self.set(result.into(), known)
    }

    /// What is known of the first two operands. One that is not there counts as anything.
    pub fn operands(&self, args: &[Atom]) -> [Known; 2] {
        let operand = |index: usize| {
            args.get(index).map_or(Known::of_types(Types::ANY), |&arg| self.get(arg))
        };
        [operand(0), operand(1)]
    }

    /// Whether the range rule of `op`, which is for fixnums, holds of these operands.
    fn has_range(&self, op: Primitive, a: Known, b: Known) -> bool {
        match op {
            _ if !op.is_generic_arithmetic() => true,
            Primitive::Modulo => b.is_fixnum(),
            _ => a.is_fixnum() && b.is_fixnum(),
        }
    }

    /// Whether generic arithmetic has fixnum operands and gives a fixnum.
    pub fn cannot_overflow(&self, op: Primitive, args: &[Atom]) -> bool {
        let [a, b] = self.operands(args);
        let fits = || match op {
            Primitive::Remainder | Primitive::Modulo => true,
            Primitive::Quotient => a.range.low > Range::FIXNUMS.low || !b.range.has(-1),
            _ => op
                .overflow_test()
                .and_then(|op| self.decide(&Test::new(op, args)))
                .is_some_and(|it| it.0),
        };
        a.is_fixnum() && b.is_fixnum() && fits()
    }

    fn limit_of_result(&self, op: Primitive, args: &[Atom]) -> Option<Limit> {
        let shifted = |atom, by: i64| {
            let limit = self.limit(atom)?;
            let slack = limit.slack.checked_add(by).filter(|slack| slack.abs() < 1 << 32)?;
            Some(Limit { slack, ..limit })
        };
        let [a, b] = self.operands(args).map(|known| known.range);
        match op.limit()? {
            LimitRule::Sum => shifted(args[0], b.high).or_else(|| shifted(args[1], a.high)),
            LimitRule::Difference => shifted(args[0], -b.low),
            LimitRule::BelowSecond => b.is_natural().then_some(Limit { bound: args[1], slack: -1 }),
            LimitRule::AtMostFirst => {
                shifted(args[0], 0).filter(|_| a.is_natural() && b.is_natural())
            }
        }
    }
}
