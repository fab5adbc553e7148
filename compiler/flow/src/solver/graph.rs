//! Locations, the edges between them, and how values move along those.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityRef, entity_impl};
use schemec_ir::{FunctionId, Types};
use smallvec::SmallVec;

use super::calls::InvocationId;
use super::heap::Object;
use super::{Point, Solver, Task};
use crate::semantics::{Filter, ObjectShape, Outline};
use crate::spec::Dial;

/// A search of a node's objects compares about this many in the time of one item of work.
const OBJECTS_PER_ITEM: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);
entity_impl!(NodeId, "node");

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EdgeId(u32);
entity_impl!(EdgeId, "edge");

impl NodeId {
    pub fn offset(self, by: usize) -> Self {
        Self::new(self.index() + by)
    }
}

#[derive(Default)]
pub struct Node {
    pub outline: Outline,
    /// The objects that were put here directly, and those of the wanted types that came along
    /// edges. The list grows only at its end, so that an edge can tell which are new.
    pub objects: SmallVec<[Object; 4]>,
    /// The types of object that some step downstream opens or calls.
    wanted: Types,
    /// For these types the node holds summaries, and passes on nothing else.
    pub widened: Types,
    /// The types that were put here directly, and not along an edge.
    pub own: Types,
    /// The step that put the types of `own` here.
    pub maker: Option<Point>,
    pub first_out: PackedOption<EdgeId>,
    first_in: PackedOption<EdgeId>,
    /// How many more times the node may change before its contents escape.
    patience: Dial,
    saturated: bool,
}

impl Node {
    /// A node with a dial wants every object from the start, since each one that comes counts as a
    /// change.
    pub fn set_dial(&mut self, dial: Dial) {
        self.patience = dial;
        self.wanted = dial.map_or(Types::NONE, |_| ObjectShape::TYPES);
    }
}

/// The values of a node that pass a filter.
#[derive(Clone, Copy)]
pub struct Source {
    pub node: NodeId,
    pub filter: Filter,
}

impl From<NodeId> for Source {
    fn from(node: NodeId) -> Self {
        Self { node, filter: Filter::of_types(Types::ANY) }
    }
}

impl Source {
    pub fn within(self, types: Types) -> Self {
        Self { filter: self.filter.within(types), ..self }
    }
}

pub struct Edge {
    pub source: Source,
    pub target: Target,
    /// The step whose equations made the edge.
    pub maker: Option<Point>,
    /// How many of the source's objects the edge has carried.
    sent: u32,
    sent_unknown: bool,
    pub next_out: PackedOption<EdgeId>,
    next_in: PackedOption<EdgeId>,
}

/// What is done with the values that come along an edge.
#[derive(Clone, Copy)]
pub enum Target {
    Node(NodeId),
    /// The edge's maker looks at the outlines of its operands again.
    Evaluate,
    Load {
        field: u32,
        into: NodeId,
    },
    Store {
        field: u32,
        value: Source,
    },
    Call(InvocationId),
    /// A direct call enters this function, in a context for each closure that it passes.
    Enter(InvocationId, FunctionId),
}

impl Solver<'_> {
    /// Adds `count` consecutive nodes, and returns the first.
    pub(super) fn add_nodes(&mut self, count: usize, dial: Dial) -> NodeId {
        self.meter.keep::<Node>(count);
        let first = self.nodes.next_key();
        for _ in 0..count {
            let mut node = Node::default();
            node.set_dial(dial);
            self.nodes.push(node);
        }
        first
    }

    pub(super) fn outline(&self, source: Source) -> Outline {
        self.code.filters.apply(source.filter, &self.nodes[source.node].outline)
    }

    #[inline]
    fn admits(&self, Source { node, filter }: Source, object: Object) -> bool {
        filter.types.intersects(object.types())
            && (object.is_widest() || !self.nodes[node].widened.contains(object.types()))
            && self.code.filters.admits(filter, || self.object(object).shape)
    }

    /// The edges whose target is `node`.
    pub(super) fn edges_into(&self, node: NodeId) -> impl Iterator<Item = &Edge> {
        let edge = |id: PackedOption<EdgeId>| id.expand().map(|id| &self.edges[id]);
        std::iter::successors(edge(self.nodes[node].first_in), move |last| edge(last.next_in))
    }

    /// From now on, `to` includes `from`.
    pub(super) fn flow(&mut self, from: impl Into<Source>, to: NodeId, maker: Option<Point>) {
        let source = from.into();
        let edge = self.add_edge(source, Target::Node(to), maker);
        self.edges[edge].next_in = std::mem::replace(&mut self.nodes[to].first_in, edge.into());
        self.want(source.node, self.nodes[to].wanted & source.filter.types);
        self.fire(edge);
    }

    /// From now on, each object of `source` is opened or called, as `target` says.
    pub(super) fn watch_objects(&mut self, source: Source, target: Target, maker: Option<Point>) {
        let edge = self.add_edge(source, target, maker);
        self.want(source.node, source.filter.types & ObjectShape::TYPES);
        self.tasks.push(Task::Fire(edge));
    }

    pub(super) fn add_edge(
        &mut self,
        source: Source,
        target: Target,
        maker: Option<Point>,
    ) -> EdgeId {
        let id = self.edges.next_key();
        let next_out = std::mem::replace(&mut self.nodes[source.node].first_out, id.into());
        let next_in = None.into();
        self.edges.push(Edge {
            source,
            target,
            maker,
            sent: 0,
            sent_unknown: false,
            next_out,
            next_in,
        })
    }

    /// Draws the objects of these types to `node`, from as far upstream as they are.
    fn want(&mut self, node: NodeId, types: Types) {
        if self.nodes[node].wanted.contains(types) {
            return;
        }
        let mut pending = SmallVec::<[_; 16]>::from_slice(&[(node, types)]);
        while let Some((node, types)) = pending.pop() {
            let new = types - self.nodes[node].wanted;
            if new.is_empty() {
                continue;
            }
            self.nodes[node].wanted |= new;
            let mut next = self.nodes[node].first_in;
            while let Some(id) = next.expand() {
                let edge = &mut self.edges[id];
                if std::mem::take(&mut edge.sent) > 0 {
                    self.tasks.push(Task::Fire(id));
                }
                pending.push((edge.source.node, new & edge.source.filter.types));
                next = edge.next_in;
            }
        }
    }

    pub(super) fn propagate(&mut self, node: NodeId) {
        let mut next = self.nodes[node].first_out;
        while let Some(edge) = next.expand().filter(|_| !self.meter.is_spent()) {
            next = self.edges[edge].next_out;
            self.fire(edge);
        }
    }

    /// Sends what the edge has not yet carried.
    pub(super) fn fire(&mut self, id: EdgeId) {
        self.meter.make_move();
        let edge = &mut self.edges[id];
        let Edge { source, target, maker, .. } = *edge;
        let count = self.nodes[source.node].objects.len() as u32;
        let new = std::mem::replace(&mut edge.sent, count) as usize..count as usize;
        self.meter.handle((1 + new.len()) * (1 + self.code.filters.length(source.filter)));
        match target {
            Target::Evaluate => _ = self.evaluate(maker.expect("only a step watches outlines")),
            Target::Node(to) => {
                self.join_outline(to, &self.outline(source));
                let wanted = source.within(self.nodes[to].wanted);
                for index in new {
                    let object = self.nodes[source.node].objects[index];
                    if self.admits(wanted, object) {
                        self.insert(to, object, maker);
                    }
                }
            }
            Target::Load { .. } | Target::Store { .. } | Target::Call(_) | Target::Enter(..) => {
                let Outline { types, mut unknown, .. } = self.nodes[source.node].outline;
                if let Target::Enter(..) = target {
                    // A direct call enters its function whatever it passes as the closure.
                    unknown |= types - Types::PROCEDURE;
                }
                if unknown.intersects(source.filter.types)
                    && !std::mem::replace(&mut edge.sent_unknown, true)
                {
                    self.use_object(None, source, target, maker);
                }
                for index in new {
                    let object = self.nodes[source.node].objects[index];
                    if self.admits(source, object) && !self.meter.is_spent() {
                        self.use_object(Some(object), source, target, maker);
                    }
                }
            }
        }
    }

    /// Opens or calls `object` as `target` says. `None` is an unknown object.
    fn use_object(
        &mut self,
        object: Option<Object>,
        source: Source,
        target: Target,
        maker: Option<Point>,
    ) {
        match target {
            Target::Load { field, into } => {
                let field = self.field_to_load(object, source, field);
                self.flow(field, into, maker);
            }
            Target::Store { field, value } => {
                let field =
                    object.map_or(self.outside, |object| self.field_to_store(object, field));
                self.flow(value, field, maker);
            }
            Target::Call(invocation) => self.invoke(invocation, object),
            Target::Enter(invocation, function) => {
                self.enter_directly(invocation, function, source, object);
            }
            Target::Node(_) | Target::Evaluate => unreachable!("they do not look into objects"),
        }
    }

    /// Puts values in `node` that come from no other.
    pub(super) fn seed(&mut self, node: NodeId, outline: &Outline, maker: Option<Point>) {
        self.nodes[node].own |= outline.types;
        self.nodes[node].maker = maker;
        self.join_outline(node, outline);
    }

    /// Puts `object` in `node` directly. The caller seeds the outline that goes with it.
    pub(super) fn seed_object(&mut self, node: NodeId, object: Object) {
        self.insert(node, object, None);
    }

    fn join_outline(&mut self, node: NodeId, outline: &Outline) {
        if !outline.is_empty() && self.nodes[node].outline.join(outline) {
            self.changed.push(node);
            // Objects that are known are counted as they come.
            if self.nodes[node].patience.is_some()
                && !(ObjectShape::TYPES - outline.unknown).contains(outline.types)
            {
                self.turn_dial(node);
            }
        }
    }

    fn insert(&mut self, node: NodeId, object: Object, by: Option<Point>) {
        self.meter.handle(self.nodes[node].objects.len() / OBJECTS_PER_ITEM);
        if self.nodes[node].patience.is_some() && !self.nodes[node].objects.contains(&object) {
            self.turn_dial(node);
        }
        if self.nodes[node].saturated {
            self.let_escape(object, by);
        } else if self.hold(node, object) {
            self.meter.keep::<Object>(1);
            self.changed.push(node);
        }
    }

    fn turn_dial(&mut self, node: NodeId) {
        match &mut self.nodes[node].patience {
            Some(0) => self.saturate(node),
            Some(left) => *left -= 1,
            None => {}
        }
    }

    /// Makes the value of `node` unknown, and lets its objects escape.
    pub(super) fn saturate(&mut self, node: NodeId) {
        let data = &mut self.nodes[node];
        (data.saturated, data.patience, data.own) = (true, None, Types::ANY);
        data.outline.join(&Outline::unknown());
        for object in data.objects.clone() {
            self.let_escape(object, None);
        }
        self.want(node, ObjectShape::TYPES);
        self.changed.push(node);
    }
}
