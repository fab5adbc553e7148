//! Reads the findings and the call graph out of the solved graph.

use cranelift_entity::EntitySet;
use schemec_ir::{FunctionId, Types};

use super::Solver;
use super::graph::NodeId;
use crate::facts::CallId;
use crate::findings::Findings;
use crate::semantics::ObjectShape;
use crate::semantics::rules::Comparison;

impl Solver<'_> {
    pub fn findings(&self) -> Findings {
        let mut findings = Findings::default();
        for (id, instance) in &self.instances {
            let found = findings.entered(instance.function, self.code);
            for (all, marks) in found.marks.iter_mut().zip(&self.marks[instance.first_mark..]) {
                all.reached |= marks.reached;
                all.fails |= marks.fails;
            }
            for (var, outline) in found.vars.iter_mut() {
                outline.join(&self.nodes[self.var(id, var)].outline);
            }
        }
        for &(point, procedure) in &self.callees {
            let (function, block) = self.call_id(point);
            let callees = &mut findings.functions[function].calls[block];
            callees.unknown |= procedure.is_none();
            callees.procedures.extend(procedure);
        }
        let is_summary_called = !self.shared_invocations.is_empty();
        for object in &self.objects {
            if let ObjectShape::Closure(Some(procedure)) = object.shape {
                let is_in_summary = object.summary.is_some() && object.member_of.is_some();
                findings.procedures[procedure].escapes |=
                    object.escaped || (is_in_summary && is_summary_called);
            }
        }
        self.find_compared_procedures(&mut findings);
        findings
    }

    /// Returns each edge of the call graph once, in increasing order.
    pub fn call_graph(&self) -> Vec<(CallId, FunctionId)> {
        let entries = self.entries.iter();
        let mut calls: Vec<_> = entries
            .map(|&(point, callee)| (self.call_id(point), self.instances[callee].function))
            .collect();
        calls.sort_unstable();
        calls.dedup();
        calls
    }

    /// Walks back from the comparisons to where their procedures were made. Drawing the closures
    /// forward instead would fill sets that no call needs.
    fn find_compared_procedures(&self, findings: &mut Findings) {
        let mut pending = self.compared_nodes();
        let mut seen = EntitySet::with_capacity(self.nodes.len());
        while let Some(node) = pending.pop() {
            if !self.nodes[node].outline.types.contains(Types::PROCEDURE)
                || node == self.outside
                || !seen.insert(node)
            {
                continue;
            }
            for &object in &self.nodes[node].objects {
                if let ObjectShape::Closure(Some(procedure)) = self.object(object).shape {
                    findings.procedures[procedure].identity_observed = true;
                }
            }
            let sources = self.edges_into(node).map(|edge| edge.source);
            let carrying = sources.filter(|source| source.filter.types.contains(Types::PROCEDURE));
            pending.extend(carrying.map(|source| source.node));
        }
    }

    fn compared_nodes(&self) -> Vec<NodeId> {
        let (mut nodes, mut contents) = (Vec::new(), false);
        for point in self.instances.keys().flat_map(|instance| self.reached_points(instance)) {
            let (step, operands) = self.step(point);
            let Some(primitive) = step.action.primitive() else { continue };
            let sources = operands.iter().map(|&operand| self.source(point.instance, operand));
            let types = sources.clone().map(|source| self.outline(source).types);
            let comparison = Comparison::new(primitive, types);
            if comparison.operands {
                nodes.extend(sources.map(|source| source.node));
            }
            contents |= comparison.contents;
        }
        if contents {
            let is_data = |shape| {
                matches!(shape, ObjectShape::Pair | ObjectShape::Vector | ObjectShape::Record(_))
            };
            let containers = self.objects.iter().filter(|object| is_data(object.shape));
            nodes.extend(containers.flat_map(|object| &object.fields));
        }
        nodes
    }
}
