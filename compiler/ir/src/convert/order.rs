//! How early each binding of a `letrec*` can be used.
//!
//! A `lambda` runs nothing when it is evaluated. So a binding cannot be touched before the first
//! step that is not a `lambda` and that leads to it through the `lambda`s of the same `letrec*`.
//! Only a variable that can be touched before its own step needs a box and a check.
//!
//! After Ghuloum and Dybvig, *Fixing Letrec (reloaded)*.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use schemec_syntax::core::{Binding, Expr, ExprId, ExprKind, Variable, VariableId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LetrecId {
    TopLevel,
    Letrec(ExprId),
}

/// When the bindings of one `letrec*` are needed. The step after the last is its body.
pub struct Order {
    /// For each binding, the first step that can touch it.
    first_use: Vec<usize>,
    /// Whether each binding is a `lambda` that is never assigned.
    is_procedure: Vec<bool>,
    /// An edge leads from each binding to each that it mentions.
    mentions: DiGraph<(), ()>,
}

impl Order {
    pub fn is_used_early(&self, step: usize) -> bool {
        self.first_use[step] <= step
    }

    /// Whether the closure of `step` can wait until it is first needed.
    pub fn is_deferred(&self, step: usize) -> bool {
        self.is_procedure[step] && !self.is_used_early(step)
    }

    /// The deferred closures in mutually recursive groups, each with the step that it must precede,
    /// in the order in which to make them. None comes later than the step `latest`.
    pub fn closure_groups(&self, latest: usize) -> Vec<(usize, Vec<usize>)> {
        let deferred = |node: NodeIndex| self.is_deferred(node.index()).then_some(node.index());
        let graph = self.mentions.filter_map(|node, ()| deferred(node), |_, ()| Some(()));
        let components = petgraph::algo::tarjan_scc(&graph).into_iter().map(|component| {
            let mut steps: Vec<_> = component.into_iter().map(|node| graph[node]).collect();
            steps.sort_unstable();
            (self.first_use[steps[0]].min(latest), steps)
        });
        let mut groups: Vec<_> = components.collect();
        groups.sort_by_key(|&(before, _)| before);
        groups
    }

    fn first_run(&self, step: usize) -> usize {
        if self.is_procedure[step] { self.first_use[step].max(step + 1) } else { step }
    }
}

#[derive(Default)]
pub struct Orders {
    orders: FxHashMap<LetrecId, Order>,
    binders: SecondaryMap<VariableId, Option<(LetrecId, usize)>>,
    early_uses: EntitySet<ExprId>,
}

impl Orders {
    pub fn new(
        exprs: &PrimaryMap<ExprId, Expr>,
        variables: &PrimaryMap<VariableId, Variable>,
        top_level: &[Binding],
    ) -> Self {
        let mut walk =
            OrderWalk { exprs, variables, found: Self::default(), open: FxHashMap::default() };
        walk.bindings(LetrecId::TopLevel, top_level);
        walk.found
    }

    pub fn of(&self, scope: LetrecId) -> &Order {
        &self.orders[&scope]
    }

    pub fn scope_of(&self, variable: VariableId) -> Option<LetrecId> {
        self.binders[variable].map(|(scope, _)| scope)
    }

    /// Whether this reference or assignment can run before its variable's definition.
    pub fn may_be_early(&self, expr: ExprId) -> bool {
        self.early_uses.contains(expr)
    }
}

struct Mention {
    expr: ExprId,
    from: usize,
    to: usize,
}

struct OrderWalk<'a> {
    exprs: &'a PrimaryMap<ExprId, Expr>,
    variables: &'a PrimaryMap<VariableId, Variable>,
    found: Orders,
    /// For each `letrec*` whose bindings are being walked, the current step and the mentions so far.
    open: FxHashMap<LetrecId, (usize, Vec<Mention>)>,
}

impl OrderWalk<'_> {
    fn bindings(&mut self, scope: LetrecId, bindings: &[Binding]) {
        for (step, binding) in bindings.iter().enumerate() {
            if let Some(variable) = binding.variable {
                self.found.binders[variable] = Some((scope, step));
            }
        }
        for (step, binding) in bindings.iter().enumerate() {
            self.open.entry(scope).or_default().0 = step;
            self.expr(binding.value);
        }
        let (_, mentions) = self.open.remove(&scope).unwrap_or_default();
        let order = self.order(bindings, &mentions);
        for mention in mentions.iter().filter(|it| order.first_run(it.from) <= it.to) {
            self.found.early_uses.insert(mention.expr);
        }
        self.found.orders.insert(scope, order);
    }

    fn order(&self, bindings: &[Binding], mentions: &[Mention]) -> Order {
        let is_procedure = |binding: &Binding| {
            matches!(self.exprs[binding.value].kind, ExprKind::Lambda(_))
                && binding.variable.is_some_and(|variable| !self.variables[variable].assigned)
        };
        let is_procedure: Vec<_> = bindings.iter().map(is_procedure).collect();
        let mut graph = DiGraph::with_capacity(bindings.len(), mentions.len());
        let nodes: Vec<_> = bindings.iter().map(|_| graph.add_node(())).collect();
        graph.extend_with_edges(mentions.iter().map(|it| (nodes[it.from], nodes[it.to])));

        let mut first_use = vec![bindings.len(); bindings.len()];
        for step in (0..bindings.len()).filter(|&step| !is_procedure[step]) {
            let mut pending = vec![nodes[step]];
            while let Some(from) = pending.pop() {
                for to in graph.neighbors(from) {
                    if first_use[to.index()] > step {
                        first_use[to.index()] = step;
                        pending.extend(is_procedure[to.index()].then_some(to));
                    }
                }
            }
        }
        Order { first_use, is_procedure, mentions: graph }
    }

    fn expr(&mut self, expr: ExprId) {
        match &self.exprs[expr].kind {
            ExprKind::Constant(_) | ExprKind::Unbound(_) => {}
            ExprKind::Reference(variable) => self.mention(expr, *variable),
            ExprKind::Assign(variable, value) => {
                self.mention(expr, *variable);
                self.expr(*value);
            }
            ExprKind::If(test, yes, no) => self.each(&[*test, *yes, *no]),
            ExprKind::Lambda(lambda) => lambda.clauses.iter().for_each(|it| self.expr(it.body)),
            ExprKind::Call(operator, operands) => {
                self.expr(*operator);
                self.each(operands);
            }
            ExprKind::Primitive(_, exprs) | ExprKind::Sequence(exprs) => self.each(exprs),
            ExprKind::Letrec(bindings, body, _) => {
                self.bindings(LetrecId::Letrec(expr), bindings);
                self.expr(*body);
            }
        }
    }

    fn each(&mut self, exprs: &[ExprId]) {
        exprs.iter().for_each(|&expr| self.expr(expr));
    }

    fn mention(&mut self, expr: ExprId, variable: VariableId) {
        if let Some((scope, to)) = self.found.binders[variable]
            && let Some((from, mentions)) = self.open.get_mut(&scope)
        {
            mentions.push(Mention { expr, from: *from, to });
        }
    }
}
