//! The kinds of object that are tracked by where they were made, and the filters that tests put on
//! the values of a variable.

use cranelift_entity::{PrimaryMap, entity_impl, packed_option::PackedOption};
use schemec_ir::{ProcedureId, RecordFamily, RecordTypeId, Types};

use super::outline::Outline;

/// The kind of an object, as far as a test can tell it. `None` stands for any count, record type or
/// procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ObjectShape {
    Pair,
    /// One field stands for all the elements of a vector.
    Vector,
    Box,
    Continuation,
    Values(Option<u16>),
    Record(Option<RecordTypeId>),
    /// Only a test has this shape, which every record of those types matches.
    RecordAmong(RecordFamily),
    /// The fields of a closure are the values that it captured.
    Closure(Option<ProcedureId>),
}

/// How many inconclusive tests of a shape a filter remembers. Forgetting the rest only loses precision, and
/// keeps a long chain of tests from taking quadratic time.
const MOST_TESTS: usize = 32;

pub const CAR: u32 = 0;
pub const CDR: u32 = 1;

impl ObjectShape {
    pub const TYPES: Types = Self::CONTAINERS.union(Types::CONTINUATION).union(Types::PROCEDURE);
    /// The types of object whose fields the runtime can look at.
    pub const CONTAINERS: Types = Types::PAIR
        .union(Types::VECTOR)
        .union(Types::BOX)
        .union(Types::VALUES)
        .union(Types::RECORD);

    pub fn types(self) -> Types {
        match self {
            Self::Pair => Types::PAIR,
            Self::Vector => Types::VECTOR,
            Self::Box => Types::BOX,
            Self::Continuation => Types::CONTINUATION,
            Self::Values(_) => Types::VALUES,
            Self::Record(_) | Self::RecordAmong(_) => Types::RECORD,
            Self::Closure(_) => Types::PROCEDURE,
        }
    }

    pub fn values(count: usize) -> Self {
        Self::Values(count.try_into().ok())
    }

    /// Whether an object of this shape is sure to pass a test for `tested`.
    fn is(self, tested: Self) -> bool {
        match (self, tested) {
            (Self::Record(Some(id)), Self::RecordAmong(family)) => family.has(id),
            _ => self == tested,
        }
    }

    /// Whether an object of this shape may pass a test for `tested`.
    fn may_be(self, tested: Self) -> bool {
        let vague = matches!(self, Self::Values(None) | Self::Record(None) | Self::Closure(None));
        self.is(tested) || (vague && self.types() == tested.types())
    }
}

/// What the tests on the way to a use of a variable have shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Filter {
    pub types: Types,
    last_test: PackedOption<ShapeTestId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct ShapeTestId(u32);
entity_impl!(ShapeTestId, "test");

struct ShapeTest {
    shape: ObjectShape,
    outcome: bool,
    previous: PackedOption<ShapeTestId>,
}

impl Filter {
    pub fn of_types(types: Types) -> Self {
        Self { types, last_test: None.into() }
    }

    pub fn within(self, types: Types) -> Self {
        Self { types: self.types & types, ..self }
    }
}

/// The parts of filters that do not fit in a word.
#[derive(Default)]
pub struct Filters(PrimaryMap<ShapeTestId, ShapeTest>);

impl Filters {
    /// Returns `filter`, narrowed by a test for `shape` that has come out as `outcome`.
    pub fn select(&mut self, filter: Filter, shape: ObjectShape, outcome: bool) -> Filter {
        let filter = if outcome { filter.within(shape.types()) } else { filter };
        let settles = outcome && !matches!(shape, ObjectShape::RecordAmong(_));
        let is_implied =
            |earlier: &ShapeTest| outcome && earlier.outcome && earlier.shape.is(shape);
        if !settles && (self.length(filter) >= MOST_TESTS || self.tests(filter).any(is_implied)) {
            return filter;
        }
        let previous = if settles { None.into() } else { filter.last_test };
        Filter { last_test: self.0.push(ShapeTest { shape, outcome, previous }).into(), ..filter }
    }

    pub fn apply(&self, filter: Filter, outline: &Outline) -> Outline {
        let mut outline = outline.within(filter.types);
        self.tests(filter).for_each(|test| outline.select(test.shape, test.outcome));
        outline
    }

    /// Whether an object that has one of the filter's types may pass. The shape is looked up
    /// lazily, since most filters do not test it.
    #[inline]
    pub fn admits(&self, filter: Filter, shape: impl Fn() -> ObjectShape) -> bool {
        filter.last_test.is_none()
            || self.tests(filter).all(|test| match test.outcome {
                true => shape().may_be(test.shape),
                false => !shape().is(test.shape),
            })
    }

    /// How many tests of a shape it takes to apply `filter`.
    pub fn length(&self, filter: Filter) -> usize {
        self.tests(filter).count()
    }

    fn tests(&self, filter: Filter) -> impl Iterator<Item = &ShapeTest> {
        let test = |id: PackedOption<ShapeTestId>| id.expand().map(|id| &self.0[id]);
        std::iter::successors(test(filter.last_test), move |last| test(last.previous))
    }
}
