//! Where merging has cost something: a walk back from each check that may fail and each call that
//! has several callees, along the edges that carry what is to blame.

use cranelift_entity::SecondaryMap;
use schemec_ir::{Callee, FunctionId, Primitive, Types};

use super::graph::{NodeId, Source};
use super::{InstanceId, Point, Solver};
use crate::semantics::{Action, ObjectShape};

/// What a function has to do with a check or an unknown call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Blame {
    #[default]
    None,
    /// A blamed value goes through the function, but its callers all pass the same.
    Carries,
    /// The function's callers pass different values, or get objects from one allocation site.
    Merges,
}

struct Walk<'s, 'a> {
    solver: &'s Solver<'a>,
    /// The types that are to blame at each node.
    blamed: SecondaryMap<NodeId, Types>,
    pending: Vec<(NodeId, Types)>,
    functions: SecondaryMap<FunctionId, Blame>,
}

impl Solver<'_> {
    pub fn blame(&self) -> SecondaryMap<FunctionId, Blame> {
        let mut walk = Walk {
            solver: self,
            blamed: SecondaryMap::with_capacity(self.nodes.len()),
            pending: Vec::new(),
            functions: SecondaryMap::new(),
        };
        for instance in self.instances.keys() {
            self.reached_points(instance).for_each(|point| walk.start_at(point));
        }
        while let Some((node, types)) = walk.pending.pop() {
            walk.follow(node, types);
        }
        self.instances.keys().for_each(|instance| walk.judge(instance));
        walk.functions
    }
}

impl Walk<'_, '_> {
    fn start_at(&mut self, point: Point) {
        let solver = self.solver;
        let (step, operands) = solver.step(point);
        let operand = |index: usize| solver.outline(solver.source(point.instance, operands[index]));
        match step.action {
            Action::Check(test) if solver.marks(point).fails => match test {
                Primitive::Is(types) => self.blame_operand(point, 0, !types),
                // A context helps a test of fixnums only by making both of them constant.
                _ if test.param(0) == Types::FIXNUM => {
                    if let Some(known) =
                        (0..operands.len()).find(|&it| operand(it).constant().is_some())
                    {
                        self.blame_operand(point, operands.len() - 1 - known, Types::FIXNUM);
                    }
                }
                _ => self.blame_operand(point, 0, Types::ANY),
            },
            Action::Call { callee: Callee::Direct(_), .. } => {}
            Action::Call { .. } if operand(0).procedure.one().is_none() => {
                self.blame_operand(point, 0, Types::PROCEDURE);
            }
            Action::Compute(_, primitive) if primitive.is_generic_arithmetic() => {
                for index in 0..operands.len() {
                    if operand(index).hint.is_all() {
                        self.blame_operand(point, index, Types::FLONUM);
                    }
                }
            }
            _ => {}
        }
    }

    fn blame_operand(&mut self, point: Point, index: usize, types: Types) {
        self.blame(self.solver.source(point.instance, self.solver.step(point).1[index]), types);
    }

    /// Blames the values of `source` that have one of `types`, and returns whether there are any.
    fn blame(&mut self, source: Source, types: Types) -> bool {
        let types = types & source.filter.types & self.solver.nodes[source.node].outline.types;
        let new = types - self.blamed[source.node];
        if !new.is_empty() && source.node != self.solver.outside {
            self.blamed[source.node] |= new;
            self.pending.push((source.node, new));
        }
        !types.is_empty()
    }

    fn follow(&mut self, node: NodeId, types: Types) {
        let solver = self.solver;
        for edge in solver.edges_into(node) {
            if self.blame(edge.source, types)
                && let Some(maker) = edge.maker
                && let Action::Load(..) | Action::Store(..) = solver.step(maker).0.action
            {
                // The value may have come only because the objects that hold it were merged.
                self.blame_operand(maker, 0, ObjectShape::TYPES);
            }
        }
        let Some(maker) = solver.nodes[node].maker else { return };
        match solver.step(maker).0.action {
            // Fixnums may overflow in any context.
            Action::Compute(..) if Types::EXACT_INTEGER.contains(types) => {}
            Action::Compute(_, primitive) if primitive.is_generic_arithmetic() => {
                (0..2).for_each(|index| self.blame_operand(maker, index, !Types::EXACT_INTEGER));
            }
            Action::Build(..) | Action::Close { .. } => {
                let function = solver.instances[maker.instance].function;
                self.functions[function] = self.functions[function].max(Blame::Carries);
            }
            // A node that a call seeded is the callee's own closure, so the operator is to blame.
            Action::Call { .. } => self.blame_operand(maker, 0, types & Types::PROCEDURE),
            _ => {}
        }
    }

    fn judge(&mut self, id: InstanceId) {
        let (solver, instance) = (self.solver, &self.solver.instances[id]);
        let function = &solver.code.program.functions[instance.function];
        let params = || function.params().iter().map(|&param| solver.var(id, param));
        let is_blamed = |node: NodeId| !self.blamed[node].is_empty();
        let is_returned = |types: Types| {
            (0..function.results.len())
                .any(|index| self.blamed[instance.first_result.offset(index)].intersects(types))
        };
        let allocates = self.functions[instance.function] != Blame::None;
        self.functions[instance.function] = if allocates && is_returned(ObjectShape::TYPES)
            || params()
                .any(|param| (is_blamed(param) || is_returned(Types::ANY)) && self.is_mixed(param))
        {
            Blame::Merges
        } else if allocates || params().any(is_blamed) {
            Blame::Carries
        } else {
            Blame::None
        };
    }

    /// Whether some edge brings `node` less than all that it holds.
    fn is_mixed(&self, node: NodeId) -> bool {
        let (solver, all) = (self.solver, &self.solver.nodes[node]);
        let is_less = |source: Source| {
            let (outline, objects) = (solver.outline(source), &solver.nodes[source.node].objects);
            !outline.is_empty()
                && (outline != all.outline
                    || all.objects.iter().any(|object| !objects.contains(object)))
        };
        let is_own_closure = all.own == Types::PROCEDURE;
        (is_own_closure && all.objects.len() > 1)
            || solver.edges_into(node).any(|edge| is_less(edge.source))
    }
}
