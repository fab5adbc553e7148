//! Where a value came from. The edges that solved the program are its proof, so this only walks
//! them backwards, and an analysis pays nothing unless it is asked.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use schemec_ir::{FunctionId, OriginId, ProcedureId, SiteId, Types, Var};

use super::graph::{NodeId, Source};
use super::{InstanceId, Point, Solver};
use crate::semantics::{Action, ObjectShape, Outline};

/// What is to be explained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A value of one of these types.
    Types(Types),
    /// A procedure of which nothing is known.
    UnknownProcedure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub origin: OriginId,
    /// The site of the step, or `None` if the origin is a whole procedure.
    pub site: Option<SiteId>,
    pub passage: Passage,
}

/// What happens to the value at one link of its chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    /// The value is a constant there or nearby, or is computed or allocated there.
    Made,
    /// The analysis does not know the value, which comes from the runtime or from an unknown call,
    /// or is an argument of a procedure that escapes.
    Unknown,
    /// The value is an argument of the call.
    Passed,
    /// The value is the result of the call.
    Returned,
    /// The value is put in an object or an assigned variable.
    Stored,
    /// The value is taken from an object or an assigned variable.
    Loaded,
}

/// A node that the search has come to.
struct Visit {
    node: NodeId,
    /// The types that are being followed.
    types: Types,
    /// The visit downstream, and the link that joins the two.
    next: Option<usize>,
    link: Option<Link>,
}

impl Solver<'_> {
    /// A shortest chain from a source of `cause` to `var`. It is empty if there is none.
    pub fn trace(&self, function: FunctionId, var: Var, cause: Cause) -> Vec<Link> {
        let carried = |outline: Outline| match cause {
            Cause::Types(types) => outline.types & types,
            Cause::UnknownProcedure => outline.unknown & Types::PROCEDURE,
        };
        let mut visits = Vec::new();
        for instance in self.instances_of(function) {
            let node = self.var(instance, var);
            let types = carried(self.nodes[node].outline);
            visits.push(Visit { node, types, next: None, link: None });
        }
        let mut seen: FxHashSet<_> = visits.iter().map(|visit| visit.node).collect();
        let mut pending: VecDeque<_> = (0..visits.len()).collect();
        // Arithmetic is the source only if its operands have none of their own.
        let mut arithmetic = None;
        while let Some(index) = pending.pop_front() {
            let Visit { node, types, .. } = visits[index];
            if self.nodes[node].own.intersects(types) {
                let Some(operands) = self.arithmetic_operands(node) else {
                    return self.chain(&visits, index, function);
                };
                arithmetic.get_or_insert(index);
                for source in operands.filter(|source| !self.is_constant(source.node)) {
                    let types = types & carried(self.outline(source));
                    if !types.is_empty() && seen.insert(source.node) {
                        pending.push_back(visits.len());
                        visits.push(Visit {
                            node: source.node,
                            types,
                            next: Some(index),
                            link: None,
                        });
                    }
                }
            }
            for edge in self.edges_into(node) {
                let types = types & carried(self.outline(edge.source));
                if !types.is_empty() && seen.insert(edge.source.node) {
                    let link = edge.maker.and_then(|maker| self.link(maker, edge.source));
                    pending.push_back(visits.len());
                    visits.push(Visit { node: edge.source.node, types, next: Some(index), link });
                }
            }
        }
        arithmetic.map(|index| self.chain(&visits, index, function)).unwrap_or_default()
    }

    /// Returns the operands of the generic arithmetic that computes `node`, if any does.
    fn arithmetic_operands(&self, node: NodeId) -> Option<impl Iterator<Item = Source>> {
        let point = self.nodes[node].maker?;
        let (step, operands) = self.step(point);
        matches!(step.action, Action::Compute(_, op) if op.is_generic_arithmetic())
            .then(|| operands.iter().map(move |&operand| self.source(point.instance, operand)))
    }

    /// A step that hands a closure of `procedure`, or something that holds one, to unknown code.
    pub fn escape_of(&self, procedure: ProcedureId) -> Option<OriginId> {
        let closures =
            self.objects.iter().filter(|it| it.shape == ObjectShape::Closure(Some(procedure)));
        closures.filter_map(|closure| closure.lost_at).find_map(|point| self.origin_near(point))
    }

    fn instances_of(&self, function: FunctionId) -> impl Iterator<Item = InstanceId> {
        self.instances.iter().filter(move |(_, it)| it.function == function).map(|(id, _)| id)
    }

    fn chain(&self, visits: &[Visit], source: usize, function: FunctionId) -> Vec<Link> {
        let path = std::iter::successors(Some(&visits[source]), |visit| Some(&visits[visit.next?]));
        let mut chain: Vec<Link> = path.filter_map(|visit| visit.link).collect();
        let node = &self.nodes[visits[source].node];
        let passage =
            if node.outline.unknown.is_empty() { Passage::Made } else { Passage::Unknown };
        // A constant has no place of its own, so it takes that of its use.
        let first = (node.maker.and_then(|maker| self.link_at(maker, passage)))
            .or(chain.first().map(|&link| Link { passage, ..link }))
            .or(self.origin_of(function).map(|origin| Link { origin, site: None, passage }));
        chain.splice(..0, first);
        chain.dedup_by_key(|link| link.origin);
        chain
    }

    fn link(&self, maker: Point, from: Source) -> Option<Link> {
        let passage = match self.step(maker).0.action {
            Action::Call { .. } if self.is_operand(maker, from.node) => Passage::Passed,
            Action::Call { .. } => Passage::Returned,
            Action::Build(..) | Action::Store(..) | Action::WriteGlobal(..) => Passage::Stored,
            Action::Load(..) | Action::ReadGlobal(..) => Passage::Loaded,
            Action::Jump(_) | Action::Return if self.is_constant(from.node) => Passage::Made,
            _ => return None,
        };
        self.link_at(maker, passage)
    }

    fn link_at(&self, point: Point, passage: Passage) -> Option<Link> {
        Some(Link {
            origin: self.origin_near(point)?,
            site: self.step(point).0.site.expand(),
            passage,
        })
    }

    fn is_constant(&self, node: NodeId) -> bool {
        (node.as_u32() as usize) < self.code.constants.len()
    }

    fn is_operand(&self, point: Point, node: NodeId) -> bool {
        self.step(point).1.iter().any(|&operand| self.source(point.instance, operand).node == node)
    }

    /// Returns the origin of the step, or if the step has none, the origin of its procedure.
    fn origin_near(&self, point: Point) -> Option<OriginId> {
        let program = self.code.program;
        match (self.step(point).0.site.expand(), self.step(point).0.action) {
            (Some(site), _) => Some(program.sites.origin_id(site)),
            (None, Action::Close { procedure, .. }) => Some(program.procedures[procedure].origin),
            (None, _) => self.origin_of(self.instances[point.instance].function),
        }
    }

    fn origin_of(&self, function: FunctionId) -> Option<OriginId> {
        let program = self.code.program;
        Some(program.procedures[program.functions[function].procedure?].origin)
    }
}
