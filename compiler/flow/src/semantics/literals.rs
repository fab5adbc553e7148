//! Quoted pairs and vectors, as objects. However long a literal is, it makes one object of each
//! shape for each level of nesting, so the spine of an association list is apart from its entries.

use std::ops::Index;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use schemec_ir::{Const, Types};
use schemec_syntax::datum::{Data, Datum, DatumId};
use smallvec::SmallVec;

use super::{CAR, CDR, ObjectShape, Outline};

/// A literal's parts are told apart to this depth of nesting. Deeper parts join the last level.
const LEVELS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LiteralId(u32);
entity_impl!(LiteralId, "literal");

pub struct Literal {
    pub shape: ObjectShape,
    pub fields: Vec<Contents>,
}

/// What a field holds until the program stores something there.
#[derive(Clone, Default)]
pub struct Contents {
    pub outline: Outline,
    pub objects: SmallVec<[LiteralId; 2]>,
}

#[derive(Default)]
pub struct Literals {
    objects: PrimaryMap<LiteralId, Literal>,
    /// Literals may share structure, but each datum belongs to one object.
    owners: SecondaryMap<DatumId, PackedOption<LiteralId>>,
}

/// The objects of the literal that is being walked, and the data that remain.
#[derive(Default)]
struct Walk {
    levels: [[Option<LiteralId>; 2]; LEVELS],
    pending: Vec<(DatumId, LiteralId, usize)>,
}

impl Literals {
    pub(super) fn new(constants: impl Iterator<Item = Const>, data: &Data) -> Self {
        let mut literals = Self::default();
        for constant in constants {
            if let Const::Literal(root) = constant {
                literals.add(root, data);
            }
        }
        literals
    }

    pub fn object(&self, constant: Const) -> Option<LiteralId> {
        match constant {
            Const::Literal(datum) => self.owners[datum].expand(),
            _ => None,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (LiteralId, &Literal)> {
        self.objects.iter()
    }

    fn add(&mut self, root: DatumId, data: &Data) {
        let mut walk = Walk::default();
        self.claim(root, 0, data, &mut walk);
        while let Some((datum, owner, level)) = walk.pending.pop() {
            let mut put = |field: u32, part: DatumId, level: usize| {
                let object = self.claim(part, level.min(LEVELS - 1), data, &mut walk);
                let contents = &mut self.objects[owner].fields[field as usize];
                contents.outline.join(&match Const::immediate(&data[part]) {
                    Some(constant) => Outline::of_constant(constant, data),
                    None => Outline::of_types(Types::of_datum(&data[part])),
                });
                contents.objects.extend(object.filter(|object| !contents.objects.contains(object)));
            };
            match &data[datum] {
                &Datum::Pair(car, cdr) => {
                    put(CAR, car, level + 1);
                    put(CDR, cdr, level);
                }
                Datum::Vector(elements) => {
                    elements.iter().for_each(|&part| put(0, part, level + 1))
                }
                _ => unreachable!("only pairs and vectors are claimed"),
            }
        }
    }

    /// The object that `datum` belongs to, if it is a pair or vector.
    fn claim(
        &mut self,
        datum: DatumId,
        level: usize,
        data: &Data,
        walk: &mut Walk,
    ) -> Option<LiteralId> {
        let [pairs, vectors] = &mut walk.levels[level];
        let (object, shape, fields) = match data[datum] {
            Datum::Pair(..) => (pairs, ObjectShape::Pair, 2),
            Datum::Vector(_) => (vectors, ObjectShape::Vector, 1),
            _ => return None,
        };
        if self.owners[datum].is_none() {
            let literal = || Literal { shape, fields: vec![Contents::default(); fields] };
            let owner = *object.get_or_insert_with(|| self.objects.push(literal()));
            self.owners[datum] = owner.into();
            walk.pending.push((datum, owner, level));
        }
        self.owners[datum].expand()
    }
}

impl Index<LiteralId> for Literals {
    type Output = Literal;

    fn index(&self, id: LiteralId) -> &Literal {
        &self.objects[id]
    }
}
