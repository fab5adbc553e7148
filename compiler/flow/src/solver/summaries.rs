//! Widening, which bounds what one edge can carry.
//!
//! A location holds only so many objects of a type. Past that, it holds the summary of their shape:
//! a load from that reads every member, and a store writes every member. A member stays as precise
//! as it was wherever it is known by name, and nothing has to escape.

use schemec_ir::Types;

use super::graph::NodeId;
use super::heap::Object;
use super::{Solver, Task};
use crate::semantics::ObjectShape;

const MOST_CONTAINERS: usize = 12;
/// Past this many procedures or record types, they share one summary. A call of that is unknown.
const MOST_SHAPES: usize = 48;

/// A summary stands for its members. The summary of all procedures, or of all records, has the
/// summary of each shape as a member.
#[derive(Default)]
pub struct Summary {
    pub members: Vec<Object>,
    /// The nodes that stores through the summary write. They are apart from the fields that loads
    /// read, so that members do not get each other's contents.
    pub stored: Vec<NodeId>,
}

impl Solver<'_> {
    /// Makes `node` cover `object`, and returns whether that changed it.
    pub(super) fn hold(&mut self, node: NodeId, object: Object) -> bool {
        let (types, held) = (object.types(), &self.nodes[node].objects);
        let most = match types {
            // A summary would merge the environments that linked closures are there to keep apart.
            Types::PROCEDURE if self.links_closures => usize::MAX,
            Types::PROCEDURE => MOST_SHAPES,
            _ => MOST_CONTAINERS,
        };
        let alike = || held.iter().copied().filter(|other| other.types() == types);
        let is_twin = |other| self.object(other).shape == self.object(object).shape;
        let cover = if self.nodes[node].widened.contains(types) {
            self.widest(object)
        } else if held.contains(&object) {
            return false;
        } else if !object.is_widest() && (held.len() < most || alike().count() < most) {
            self.nodes[node].objects.push(object);
            return true;
        } else if (types == Types::PROCEDURE && alike().any(is_twin))
            || (types == Types::RECORD && !object.is_widest() && alike().count() < MOST_SHAPES)
        {
            // Many objects of one procedure or record type need not be mixed with the others.
            if self.object(object).summary.is_some() { object } else { self.summarize(object) }
        } else {
            let members: Vec<_> = alike().chain([object]).collect();
            self.nodes[node].widened |= types;
            members.into_iter().for_each(|member| _ = self.hold(node, member));
            return true;
        };
        let held = &mut self.nodes[node].objects;
        let is_new = !held.iter().rev().any(|&other| other == cover);
        held.extend(is_new.then_some(cover));
        is_new
    }

    pub(super) fn summary(&mut self, shape: ObjectShape) -> Object {
        if let Some(&summary) = self.summaries.get(&shape) {
            return summary;
        }
        let mut summary = self.add_object(shape, 0);
        if !matches!(shape, ObjectShape::Closure(Some(_)) | ObjectShape::Record(Some(_))) {
            summary = summary.as_widest();
        }
        self.object_mut(summary).summary = Some(Box::default());
        self.summaries.insert(shape, summary);
        summary
    }

    /// Makes `object` a member of the summary of its shape, and returns that summary. If `object`
    /// is itself that summary, it joins the summary of all procedures or records.
    pub(super) fn summarize(&mut self, object: Object) -> Object {
        let data = self.object(object);
        let shape = match (data.member_of, &data.summary, data.shape) {
            (Some(summary), ..) => return summary,
            (_, None, shape) => shape,
            (_, Some(_), ObjectShape::Record(_)) => ObjectShape::Record(None),
            (_, Some(_), _) => ObjectShape::Closure(None),
        };
        let summary = self.summary(shape);
        self.object_mut(object).member_of = Some(summary);
        self.tasks.push(Task::Absorb { summary, member: object });
        summary
    }

    fn widest(&mut self, mut object: Object) -> Object {
        while !object.is_widest() {
            object = self.summarize(object);
        }
        object
    }

    pub(super) fn absorb(&mut self, summary: Object, member: Object) {
        let data = self.object_mut(summary);
        data.summary.as_mut().expect("only summaries absorb").members.push(member);
        let (shape, fields, escaped) = (data.shape, data.fields.len(), data.escaped);
        (0..fields).for_each(|index| self.link_field(summary, member, index));
        if escaped {
            self.let_escape(member, self.object(summary).lost_at);
        }
        if shape == ObjectShape::Closure(None) {
            for (_, invocation) in self.shared_invocations.clone() {
                self.invoke(invocation, Some(member));
            }
        }
    }

    pub(super) fn add_summary_field(&mut self, summary: Object, index: usize) {
        let stored = self.add_nodes(1, None);
        let data = self.object_mut(summary).summary.as_mut().expect("it is a summary");
        data.stored.push(stored);
        data.members.clone().into_iter().for_each(|member| self.link_field(summary, member, index));
    }

    fn link_field(&mut self, summary: Object, member: Object, index: usize) {
        self.meter.handle(1);
        if index < self.object(member).fields.len() || self.object(member).summary.is_some() {
            let [from, to] =
                [summary, member].map(|object| self.field_to_store(object, index as u32));
            self.flow(from, to, None);
            self.flow(self.object(member).fields[index], self.object(summary).fields[index], None);
        }
    }
}
