//! Objects and their fields, and what it means for one to escape.

use cranelift_entity::EntityRef;
use schemec_ir::{Const, Types};
use smallvec::SmallVec;

use super::graph::{NodeId, Source};
use super::summaries::Summary;
use super::{InstanceId, Point, Solver, Task};
use crate::semantics::rules::PLAIN_DATA;
use crate::semantics::{ObjectShape, Outline};

/// The handle of an object. Its high bits are an index. Its low bits give the object's type, and
/// whether it is the widest summary of its members, so that neither needs a look-up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Object(u32);

impl Object {
    const WIDEST: u32 = 1 << 5;
    const INDEX_SHIFT: u32 = 6;

    pub fn types(self) -> Types {
        Types::from_bits_retain(1 << (self.0 % Self::WIDEST))
    }

    pub fn is_widest(self) -> bool {
        self.0 & Self::WIDEST != 0
    }

    pub fn as_widest(self) -> Self {
        Self(self.0 | Self::WIDEST)
    }

    fn index(self) -> usize {
        (self.0 >> Self::INDEX_SHIFT) as usize
    }
}

pub struct ObjectData {
    pub shape: ObjectShape,
    pub fields: SmallVec<[NodeId; 2]>,
    /// The instance that made the object, if it is a closure that is linked to its environment.
    pub(super) home: Option<InstanceId>,
    pub escaped: bool,
    /// The step at which the object escaped.
    pub lost_at: Option<Point>,
    /// The summary that the object has become a member of.
    pub member_of: Option<Object>,
    pub summary: Option<Box<Summary>>,
}

impl Solver<'_> {
    pub(super) fn object(&self, object: Object) -> &ObjectData {
        &self.objects[object.index()]
    }

    pub(super) fn object_mut(&mut self, object: Object) -> &mut ObjectData {
        &mut self.objects[object.index()]
    }

    pub(super) fn add_object(&mut self, shape: ObjectShape, fields: usize) -> Object {
        // What a closure captures is bound by `let`, in effect, which the dial leaves alone.
        let first = self.add_nodes(fields, self.dial.filter(|_| shape.types() != Types::PROCEDURE));
        let fields = (0..fields).map(|index| first.offset(index)).collect();
        let index = u32::try_from(self.objects.len() << Object::INDEX_SHIFT);
        self.meter.keep::<ObjectData>(1);
        self.objects.push(ObjectData {
            shape,
            fields,
            home: None,
            escaped: false,
            lost_at: None,
            member_of: None,
            summary: None,
        });
        Object(index.expect("memory runs out first") | shape.types().bits().trailing_zeros())
    }

    /// Makes an object, and puts it in `node`.
    pub(super) fn allocate(
        &mut self,
        node: NodeId,
        shape: ObjectShape,
        fields: usize,
        maker: Option<Point>,
    ) -> Object {
        let object = self.add_object(shape, fields);
        // A closure that captures nothing has no use for the contexts around it.
        if self.links_closures && shape.types() == Types::PROCEDURE && fields > 0 {
            self.object_mut(object).home = maker.map(|point| point.instance);
        }
        self.seed(node, &Outline::of_shape(shape), maker);
        self.seed_object(node, object);
        object
    }

    pub(super) fn add_constants(&mut self) {
        let code = self.code;
        let objects: Vec<_> = (code.literals.iter())
            .map(|(_, literal)| self.add_object(literal.shape, literal.fields.len()))
            .collect();
        for (id, literal) in code.literals.iter() {
            for (index, contents) in literal.fields.iter().enumerate() {
                let field = self.object(objects[id.index()]).fields[index];
                self.seed(field, &contents.outline, None);
                contents.objects.iter().for_each(|id| self.seed_object(field, objects[id.index()]));
            }
        }
        for (id, &constant) in &code.constants {
            let node = NodeId::new(id.index());
            self.seed(node, &Outline::of_constant(constant, &code.program.data), None);
            if let Const::Closure(procedure) = constant {
                let closure = self.add_object(ObjectShape::Closure(Some(procedure)), 0);
                self.seed_object(node, closure);
            } else if let Some(literal) = code.literals.object(constant) {
                self.seed_object(node, objects[literal.index()]);
            }
        }
    }

    /// Puts new pairs and vectors in `node`, which hold any plain data.
    pub(super) fn add_plain_data(&mut self, node: NodeId, maker: Point) {
        let objects =
            [self.add_object(ObjectShape::Pair, 2), self.add_object(ObjectShape::Vector, 1)];
        let fields = objects.map(|object| self.object(object).fields.clone());
        for &field in fields.iter().flatten() {
            self.seed(field, &Outline::of_types(PLAIN_DATA), Some(maker));
        }
        for &holder in fields.iter().flatten().chain([&node]) {
            objects.iter().for_each(|&object| self.seed_object(holder, object));
        }
    }

    /// Returns the node that a load of field `index` reads. `None` is an unknown object of
    /// `source`.
    pub(super) fn field_to_load(
        &mut self,
        object: Option<Object>,
        source: Source,
        index: u32,
    ) -> NodeId {
        let known =
            object.filter(|&object| self.object(object).shape != ObjectShape::Closure(None));
        let object = known.or_else(|| {
            // Unknown code cannot make or change closures, and each that it has is in this summary.
            let procedure = self.code.filters.apply(source.filter, &Outline::unknown()).procedure;
            Some(self.summary(ObjectShape::Closure(Some(procedure.one()?))))
        });
        let Some(object) = object else { return self.outside };
        self.extend_fields(object, index);
        self.object(object).fields[index as usize]
    }

    pub(super) fn field_to_store(&mut self, object: Object, index: u32) -> NodeId {
        self.extend_fields(object, index);
        let data = self.object(object);
        data.summary.as_ref().map_or(&data.fields[..], |summary| &summary.stored)[index as usize]
    }

    /// A summary gets its fields as they are used. So does an object that is given a field it does
    /// not have, by a step that it never really reaches.
    fn extend_fields(&mut self, object: Object, last: u32) {
        for index in self.object(object).fields.len()..=last as usize {
            let field = self.add_nodes(1, None);
            self.object_mut(object).fields.push(field);
            if self.object(object).summary.is_some() {
                self.add_summary_field(object, index);
            }
        }
    }

    pub(super) fn let_escape(&mut self, object: Object, at: Option<Point>) {
        if !std::mem::replace(&mut self.object_mut(object).escaped, true) {
            self.object_mut(object).lost_at = at;
            self.tasks.push(Task::Escape(object));
        }
    }

    pub(super) fn escape(&mut self, object: Object) {
        let data = self.object(object);
        let at = data.lost_at;
        if let Some(summary) = &data.summary {
            summary.members.clone().into_iter().for_each(|member| self.let_escape(member, at));
        } else if object.types() == Types::PROCEDURE {
            self.summarize(object);
            self.invoke(Self::UNKNOWN_CALLER, Some(object));
        } else {
            for field in data.fields.clone() {
                self.flow(field, self.outside, at);
                self.flow(self.outside, field, at);
            }
        }
    }
}
