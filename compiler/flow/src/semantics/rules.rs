//! What steps compute, which ways tests may go, and which clauses calls may enter.

use schemec_ir::primitives::{References, Traits};
use schemec_ir::{Clause, Const, Entry, Exit, Label, Primitive, Procedure, RecordFamily, Types};
use schemec_syntax::datum::Data;
use smallvec::SmallVec;

use super::record_types::RecordTypes;
use super::{ObjectShape, Operand, Outline, signs};

/// The types that the runtime can make without being given them. The only objects among them are
/// pairs and vectors.
pub const PLAIN_DATA: Types =
    ObjectShape::TYPES.complement().union(Types::PAIR).union(Types::VECTOR);

fn constants(operands: &[Outline]) -> Option<SmallVec<[Const; 2]>> {
    operands.iter().map(Outline::constant).collect()
}

/// The result of [`super::Action::Compute`], whose `operands` are the values of its `sources`.
pub fn compute(
    primitive: Primitive,
    sources: &[Operand],
    operands: &[Outline],
    data: &Data,
) -> Outline {
    if operands.iter().any(Outline::is_empty) {
        return Outline::default();
    }
    if let Some(result) = constants(operands).and_then(|constants| primitive.fold(&constants)) {
        return Outline::of_constant(result, data);
    }
    let types: SmallVec<[_; 4]> = operands.iter().map(|operand| operand.types).collect();
    let hints: SmallVec<[_; 4]> = operands.iter().map(|operand| operand.hint).collect();
    let mut result = Outline::of_types(Types::ANY);
    result.hint = primitive.result_hint(&hints);
    result.signed = signs::is_result_signed(primitive, sources, operands);
    result.within(primitive.result_types(&types) & PLAIN_DATA)
}

/// Whether [`compute`] gives the same however the operands grow.
pub fn is_settled(primitive: Primitive, operands: &[Outline]) -> bool {
    !primitive.is_generic_arithmetic()
        && signs::is_settled(primitive, operands)
        && !operands.iter().any(Outline::is_empty)
        && (operands.is_empty() || constants(operands).is_none())
}

/// The shape that `test` looks for in its first operand, given its second.
pub fn tested_shape(test: Primitive, second: Option<Const>) -> Option<ObjectShape> {
    match (test, second) {
        (Primitive::IsRecord, Some(Const::RecordType(id))) => Some(ObjectShape::Record(Some(id))),
        (Primitive::IsRecordAmong(_), _) => {
            RecordFamily::tested_by(test, second).map(ObjectShape::RecordAmong)
        }
        (Primitive::IsClosureOf(procedure), _) => Some(ObjectShape::Closure(Some(procedure))),
        (Primitive::HasValues(count), _) => Some(ObjectShape::Values(Some(count.try_into().ok()?))),
        _ => None,
    }
}

/// Whether `test` may come out as `outcome`.
pub fn may_yield(test: Primitive, operands: &[Outline], outcome: bool) -> bool {
    let types = |index| operands.get(index).map_or(Types::ANY, |operand: &Outline| operand.types);
    let Some(narrowed) = test.narrow([types(0), types(1)], outcome) else { return false };
    if let Primitive::Is(_) = test {
        return true;
    }
    if let Some(shape) = tested_shape(test, operands.get(1).and_then(Outline::constant)) {
        let mut selected = operands[0];
        selected.select(shape, outcome);
        return !selected.is_empty();
    }
    if outcome && test.has(Traits::MADE_TYPES_ONLY) {
        return operands[0].record_types == RecordTypes::ALL;
    }
    if outcome && signs::refutes(test, operands) {
        return false;
    }
    let mut operands = SmallVec::<[Outline; 2]>::from_slice(operands);
    for (operand, types) in operands.iter_mut().zip(narrowed) {
        *operand = operand.within(types);
    }
    constants(&operands).and_then(|constants| test.fold_test(&constants)) != Some(!outcome)
}

/// How many cases [`switch_targets`] has to try.
pub fn case_count(exit: &Exit) -> usize {
    if let Exit::Switch { cases, .. } = exit { cases.len() } else { 0 }
}

/// The blocks that a switch on `value` may go to.
pub fn switch_targets(exit: &Exit, value: &Outline, data: &Data) -> Vec<Label> {
    let Exit::Switch { cases, default, .. } = exit else { unreachable!("the exit is a switch") };
    let mut targets = Vec::new();
    let mut unmatched = *value;
    for &(case, target) in cases {
        let types = Types::of(case, data);
        let candidates = value.within(types);
        if candidates.constant() == Some(case) {
            unmatched = unmatched.within(!types);
            targets.push(target);
        } else if candidates.constant().is_none() && !candidates.is_empty() {
            targets.push(target);
        }
    }
    targets.extend((!unmatched.is_empty()).then_some(*default));
    targets
}

/// How many arguments a call passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    pub fixed: usize,
    /// Whether any number of further arguments may follow.
    pub more: bool,
}

/// What an indirect call of a procedure may do.
pub struct Dispatch {
    pub clauses: SmallVec<[Clause; 1]>,
    pub may_refuse: bool,
}

impl Dispatch {
    pub fn new(procedure: &Procedure, count: Count) -> Self {
        let mut dispatch = Self { clauses: SmallVec::new(), may_refuse: false };
        if procedure.entry == Entry::None {
            return dispatch;
        }
        // Every count past the longest clause goes the same way.
        let longest = procedure.clauses.iter().map(|clause| clause.required).max().unwrap_or(0);
        let most = if count.more { count.fixed.max(longest + 1) } else { count.fixed };
        for count in count.fixed..=most {
            match procedure.clause_for(count) {
                Some(clause) if dispatch.clauses.iter().any(|c| c.function == clause.function) => {}
                Some(&clause) => dispatch.clauses.push(clause),
                None => dispatch.may_refuse |= procedure.entry == Entry::Checked,
            }
        }
        dispatch
    }

    /// Whether the call can happen. The procedure's entry may rule it out, if an earlier analysis
    /// knew more.
    pub fn is_possible(&self) -> bool {
        self.may_refuse || !self.clauses.is_empty()
    }
}

/// The types of a rest list, and of the cdrs of its pairs.
pub fn rest_types(clause: &Clause, count: Count) -> [Types; 2] {
    let extra = count.fixed.saturating_sub(clause.required);
    let list = match (extra, count.more) {
        (0, false) => Types::NULL,
        (0, true) => Types::LIST,
        _ => Types::PAIR,
    };
    [list, if extra > 1 || count.more { Types::LIST } else { Types::NULL }]
}

/// Which procedures a primitive may tell apart.
#[derive(Clone, Copy, Default)]
pub struct Comparison {
    pub operands: bool,
    /// Whether the procedures in every container count as compared, which spares following the
    /// operands' fields.
    pub contents: bool,
}

impl Comparison {
    pub fn new(primitive: Primitive, operands: impl Iterator<Item = Types>) -> Self {
        let references = primitive.signature().references;
        if !matches!(references, References::Compares | References::ComparesDeeply) {
            return Self::default();
        }
        // Only the first two operands are compared, since the rest are options. Values of different
        // types differ whatever their identity.
        let compared = operands.take(2).enumerate();
        let compared = compared.filter(|&(index, _)| primitive.param(index) == Types::ANY);
        let shared = compared.fold(Types::ANY, |shared, (_, types)| shared & types);
        Self {
            operands: shared.contains(Types::PROCEDURE),
            contents: references == References::ComparesDeeply
                && shared.intersects(ObjectShape::CONTAINERS),
        }
    }
}
