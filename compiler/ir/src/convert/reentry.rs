//! Which inits of a `letrec` or body a continuation may make return more than once.
//!
//! Such an init assigns its variable again, which closures and continuations from the first time
//! must see, so the variable needs a box. This analysis spares all the others that cost:
//!
//! ```scheme
//! (define a (call/cc (lambda (return) (for-each return items) #f)))   ; returns once
//! (define b (call/cc (lambda (k) (set! again k) 1)))                  ; may return again
//! ```
//!
//! Only `call/cc` can make code return twice, and only if its continuation outlives the call. One
//! walk gathers implications among the [`Fact`]s, and what they do not lead to is false. A call is
//! of a known `lambda`, or else of any that is used as a value. A failed check calls a handler, but
//! never returns.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use schemec_syntax::core::{Binding, Clause, Expr, ExprId, ExprKind, Lambda, Variable, VariableId};
use schemec_syntax::symbol::Symbol;

use super::call::clause_for;
use super::primitive;

/// The inits that may return more than once.
pub fn reentered_inits(
    exprs: &PrimaryMap<ExprId, Expr>,
    variables: &PrimaryMap<VariableId, Variable>,
    top_level: &[Binding],
    call_cc: Option<VariableId>,
) -> FxHashSet<ExprId> {
    let defines_call_cc = |binding: &&Binding| call_cc.is_some() && binding.variable == call_cc;
    let Some(call_cc) = top_level.iter().find(defines_call_cc) else { return FxHashSet::default() };
    let mut walk = ReentryWalk {
        exprs,
        variables,
        call_cc: call_cc.value,
        definitions: SecondaryMap::new(),
        depths: SecondaryMap::new(),
        lambdas: Vec::new(),
        captures: FxHashSet::default(),
        running: None,
        implications: FxHashMap::default(),
    };
    walk.imply(Fact::Given, Fact::CallReturnsAgain(call_cc.value));
    walk.bindings(top_level);

    let (mut inits, mut pending) = (FxHashSet::default(), vec![Fact::Given]);
    while let Some(fact) = pending.pop() {
        pending.extend(walk.implications.remove(&fact).into_iter().flatten());
        if let Fact::InitReturnsAgain(init) = fact {
            inits.insert(init);
        }
    }
    inits
}

/// A proposition that the walk may come to prove.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    /// The premise of whatever holds outright.
    Given,
    /// The value of the variable is still reachable after the variable's scope has returned.
    VariableEscapes(VariableId),
    /// A closure of the `lambda` is still reachable after the scope that made it has returned.
    ClosureEscapes(ExprId),
    CallReturnsAgain(ExprId),
    UnknownCallReturnsAgain,
    InitReturnsAgain(ExprId),
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    /// The value is called or tested, and then dropped.
    Transient,
    BoundTo(VariableId),
    /// The value is stored, returned, or passed to an unknown procedure.
    Kept,
}

struct ReentryWalk<'a> {
    exprs: &'a PrimaryMap<ExprId, Expr>,
    variables: &'a PrimaryMap<VariableId, Variable>,
    /// The `lambda` of `call/cc`.
    call_cc: ExprId,
    /// The `lambda` of each variable that is bound to one for good.
    definitions: SecondaryMap<VariableId, Option<ExprId>>,
    /// The number of `lambdas` around the binder of each local variable.
    depths: SecondaryMap<VariableId, Option<usize>>,
    /// The closures around the expression at hand, outermost first.
    lambdas: Vec<ExprId>,
    /// The free variables of each `lambda` that were met so far.
    captures: FxHashSet<(ExprId, VariableId)>,
    /// What follows if the expression at hand returns again.
    running: Option<Fact>,
    implications: FxHashMap<Fact, Vec<Fact>>,
}

impl<'a> ReentryWalk<'a> {
    fn imply(&mut self, premise: Fact, conclusion: impl Into<Option<Fact>>) {
        self.implications.entry(premise).or_default().extend(conclusion.into());
    }

    fn lambda(&self, expr: ExprId) -> Option<&'a Lambda> {
        match &self.exprs[expr].kind {
            ExprKind::Lambda(lambda) => Some(lambda),
            _ => None,
        }
    }

    /// The `lambda` that the value of `expr` is sure to be a closure of.
    fn known_lambda(&self, expr: ExprId) -> Option<ExprId> {
        match self.exprs[expr].kind {
            ExprKind::Lambda(_) => Some(expr),
            ExprKind::Reference(variable) => self.definitions[variable],
            ExprKind::Letrec(_, body, _) => self.known_lambda(body),
            _ => None,
        }
    }

    /// Notes the `lambda` of `variable`, if `value` is one or is another name for one.
    fn define(&mut self, variable: VariableId, value: ExprId) {
        if !self.variables[variable].assigned {
            self.definitions[variable] = self.known_lambda(value);
        }
    }

    fn bindings(&mut self, bindings: &[Binding]) {
        for &Binding { variable, value } in bindings {
            variable.into_iter().for_each(|variable| self.define(variable, value));
        }
        let outer = self.running;
        for &Binding { variable, value } in bindings {
            let init = Fact::InitReturnsAgain(value);
            self.imply(init, outer);
            self.running = Some(init);
            self.expr(value, variable.map_or(Use::Transient, Use::BoundTo));
        }
        self.running = outer;
    }

    fn expr(&mut self, expr: ExprId, usage: Use) {
        match &self.exprs[expr].kind {
            ExprKind::Constant(_) | ExprKind::Unbound(_) => {}
            &ExprKind::Reference(variable) => {
                self.capture(variable);
                self.flow(Fact::VariableEscapes(variable), self.definitions[variable], usage);
            }
            ExprKind::Lambda(lambda) => {
                self.flow(Fact::ClosureEscapes(expr), Some(expr), usage);
                let outer = self.running.replace(Fact::CallReturnsAgain(expr));
                self.lambdas.push(expr);
                lambda.clauses.iter().for_each(|clause| self.clause(clause));
                self.lambdas.pop();
                self.running = outer;
            }
            ExprKind::Assign(_, value) => self.expr(*value, Use::Kept),
            ExprKind::If(test, yes, no) => {
                self.expr(*test, Use::Transient);
                self.each(&[*yes, *no], Use::Kept);
            }
            ExprKind::Sequence(exprs) => self.each(exprs, Use::Kept),
            ExprKind::Call(operator, operands) => self.call(*operator, operands),
            ExprKind::Primitive(name, operands) => self.primitive(*name, operands),
            ExprKind::Letrec(bindings, body, _) => {
                for variable in bindings.iter().filter_map(|binding| binding.variable) {
                    self.depths[variable] = Some(self.lambdas.len());
                }
                self.bindings(bindings);
                // A named `let` calls the value of its `letrec`.
                self.expr(*body, if usage == Use::Transient { usage } else { Use::Kept });
            }
        }
    }

    fn each(&mut self, exprs: &[ExprId], usage: Use) {
        exprs.iter().for_each(|&expr| self.expr(expr, usage));
    }

    fn clause(&mut self, clause: &Clause) {
        for &variable in clause.parameters.iter().chain(&clause.rest) {
            self.depths[variable] = Some(self.lambdas.len());
        }
        self.expr(clause.body, Use::Kept);
    }

    /// Notes that `variable` escapes with any closure that has it as a free variable.
    fn capture(&mut self, variable: VariableId) {
        let Some(depth) = self.depths[variable] else { return };
        for index in (depth..self.lambdas.len()).rev() {
            let lambda = self.lambdas[index];
            if !self.captures.insert((lambda, variable)) {
                break;
            }
            self.imply(Fact::ClosureEscapes(lambda), Fact::VariableEscapes(variable));
        }
    }

    /// Notes a use of a value, which is a closure of `lambda` if that is known.
    fn flow(&mut self, escapes: Fact, lambda: Option<ExprId>, usage: Use) {
        let (premise, known_there) = match usage {
            Use::Transient => return,
            Use::BoundTo(variable) => (Fact::VariableEscapes(variable), self.definitions[variable]),
            Use::Kept => (Fact::Given, None),
        };
        self.imply(premise, escapes);
        if let Some(lambda) = lambda.filter(|_| known_there != lambda) {
            self.imply(Fact::CallReturnsAgain(lambda), Fact::UnknownCallReturnsAgain);
        }
    }

    fn call(&mut self, operator: ExprId, operands: &[ExprId]) {
        if let Some(clause) = self.lambda(operator).and_then(|it| clause_for(it, operands.len())) {
            for (&parameter, &operand) in clause.parameters.iter().zip(operands) {
                self.define(parameter, operand);
            }
            self.operands(&clause.parameters, operands);
            return self.clause(clause);
        }
        if self.known_lambda(operator) == Some(self.call_cc)
            && let &[receiver] = operands
            && let Some(clause) = self.lambda(receiver).and_then(|it| clause_for(it, 1))
            && let &[continuation] = &clause.parameters[..]
        {
            self.expr(operator, Use::Transient);
            self.imply(Fact::VariableEscapes(continuation), self.running);
            return self.clause(clause);
        }
        let callee = self.callee(operator);
        let clause = callee.and_then(|lambda| clause_for(lambda, operands.len()));
        self.operands(clause.map_or(&[], |clause| &clause.parameters), operands);
    }

    /// Notes a call of `operator`, and gives its `lambda` if that is known.
    fn callee(&mut self, operator: ExprId) -> Option<&'a Lambda> {
        self.expr(operator, Use::Transient);
        let lambda = self.known_lambda(operator);
        let returns_again = lambda.map_or(Fact::UnknownCallReturnsAgain, Fact::CallReturnsAgain);
        self.imply(returns_again, self.running);
        self.lambda(lambda?)
    }

    fn operands(&mut self, parameters: &[VariableId], operands: &[ExprId]) {
        for (index, &operand) in operands.iter().enumerate() {
            self.expr(operand, parameters.get(index).map_or(Use::Kept, |&it| Use::BoundTo(it)));
        }
    }

    fn primitive(&mut self, name: Symbol, operands: &[ExprId]) {
        let called = match name.as_str() {
            "%apply" | "%call-with-continuation" => 1,
            "%call-with-values" => 2,
            _ => 0,
        };
        let (operators, others) = operands.split_at(called.min(operands.len()));
        operators.iter().for_each(|&operator| _ = self.callee(operator));
        // A failure puts its operands into its message as text.
        let only_looks = name.as_str() == "%fail"
            || primitive::row(name).is_some_and(|row| row.signature().result.is_none());
        self.each(others, if only_looks { Use::Transient } else { Use::Kept });
    }
}
