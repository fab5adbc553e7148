//! Core forms to the trees that `(schemec eval compile)` takes, with each variable given its place.
//!
//! A node is a vector that starts with one of these symbols. A local variable is a `slot` of the
//! frame that lies `depth` frames out, and slot 0 of a frame is the frame around it.
//!
//! | Node | Fields |
//! |---|---|
//! | `constant` | value |
//! | `linked` | index among the values of `(%linked-libraries)` |
//! | `anchor` | the handle of an anchor of syntax objects |
//! | `primitive` | name |
//! | `local`, `set-local` | depth, slot, and the name or the new value |
//! | `global`, `set-global`, `define-global` | number, name, and for the last two the new value |
//! | `unbound`, `set-unbound` | environment, a name that it may yet define, and for the second the new value |
//! | `if` | test, consequent, alternative |
//! | `sequence` | nodes |
//! | `call` | operator, operands |
//! | `traced-call` | position, whether it is a tail call, operator, operands |
//! | `traced` | position, a node that may fail without a call |
//! | `let` | values, body |
//! | `letrec` | number of slots, body |
//! | `initialize` | the inits of a `letrec`, whose frame has a spare slot after its variables |
//! | `lambda` | name, clauses: each the number of parameters, whether a rest follows, the body |

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use schemec_syntax::core::{Binding, Clause, ExprId, ExprKind, Lambda, Reentry, VariableId};
use schemec_syntax::session::{Code, Link, UnboundUse};
use schemec_syntax::symbol::Symbol;

use super::objects::Objects;
use super::syntax::{Constants, anchor_handle};
use crate::value::Value;

/// The most enclosing procedures that a line of a backtrace names.
const MOST_NAMES_SHOWN: usize = 3;

/// The tree of `code`. If it `is_traced`, its calls say where they are, for backtraces.
pub fn translate(code: &Code, objects: &Objects, environment: Value, is_traced: bool) -> Value {
    let mut translator = Translator {
        code,
        environment,
        constants: Constants::new(code.session, objects),
        locals: FxHashMap::default(),
        depth: 0,
        procedures: is_traced.then(Vec::new),
    };
    node("sequence", [Value::list(translator.steps(&code.steps))])
}

/// The node that reads a variable of the compiled program.
pub fn linked(link: Link) -> Value {
    let value = node("linked", [Value::index(link.index)]);
    if link.is_accessor { node("call", [value, Value::NULL]) } else { value }
}

fn node<const N: usize>(kind: &str, fields: [Value; N]) -> Value {
    let (node, slots) = Value::make_vector(N + 1, Value::symbol(kind));
    slots[1..].copy_from_slice(&fields);
    node
}

struct Translator<'c> {
    code: &'c Code<'c>,
    environment: Value,
    constants: Constants<'c>,
    /// The frame and slot of each local variable.
    locals: FxHashMap<VariableId, (usize, usize)>,
    /// The number of frames around the expression at hand.
    depth: usize,
    /// The names of the procedures around it, outermost first, if the code is traced.
    procedures: Option<Vec<Symbol>>,
}

impl Translator<'_> {
    fn expr(&mut self, expr: ExprId) -> Value {
        self.expr_at(expr, false)
    }

    fn expr_at(&mut self, expr: ExprId, is_tail: bool) -> Value {
        let code = self.code;
        if let Some(unbound) = code.unbound_use(expr) {
            let node = self.unbound_use(unbound);
            return self.traced(expr, node);
        }
        match &code.exprs[expr].kind {
            ExprKind::Constant(datum) => match code.anchor(expr) {
                Some(anchor) => node("anchor", [anchor_handle(anchor)]),
                None => node("constant", [self.constants.value(*datum)]),
            },
            ExprKind::Reference(variable) => self.reference(*variable),
            &ExprKind::Unbound(name) => self.unbound_use(UnboundUse { name, new_value: None }),
            ExprKind::Assign(variable, value) => self.store("set-global", *variable, *value),
            ExprKind::If(test, yes, no) => node(
                "if",
                [self.expr(*test), self.expr_at(*yes, is_tail), self.expr_at(*no, is_tail)],
            ),
            ExprKind::Lambda(lambda) => self.lambda(lambda),
            ExprKind::Call(callee, arguments) => {
                let operands = self.exprs(arguments);
                if let ExprKind::Lambda(lambda) = &code.exprs[*callee].kind
                    && let [clause @ Clause { rest: None, .. }] = &*lambda.clauses
                    && clause.parameters.len() == arguments.len()
                {
                    return node("let", [operands, self.body(clause, is_tail)]);
                }
                let operator = self.expr(*callee);
                self.call(expr, is_tail, operator, operands)
            }
            ExprKind::Primitive(name, operands) => {
                let operands = self.exprs(operands);
                self.call(
                    expr,
                    is_tail,
                    node("primitive", [Value::symbol(name.as_str())]),
                    operands,
                )
            }
            ExprKind::Sequence(exprs) => {
                let nodes = (1..)
                    .zip(exprs)
                    .map(|(count, &it)| self.expr_at(it, is_tail && count == exprs.len()));
                node("sequence", [Value::list(Vec::from_iter(nodes))])
            }
            ExprKind::Letrec(bindings, body, reentry) => {
                self.letrec(bindings, *body, *reentry, is_tail)
            }
        }
    }

    fn exprs(&mut self, exprs: &[ExprId]) -> Value {
        Value::list(Vec::from_iter(exprs.iter().map(|&expr| self.expr(expr))))
    }

    /// The line of a backtrace for `expr`, if the code is traced. It is false for code from no file.
    fn position(&self, expr: ExprId) -> Option<Value> {
        let (procedures, session) = (self.procedures.as_ref()?, self.code.session);
        let span = self.code.exprs[expr].span;
        if !session.is_somewhere(span) {
            return Some(Value::FALSE);
        }
        let mut line = session.sources().position(span).to_string();
        procedures
            .iter()
            .rev()
            .take(MOST_NAMES_SHOWN)
            .for_each(|name| line.extend([" in ", name.as_str()]));
        Some(Value::string(&line))
    }

    fn traced(&self, expr: ExprId, inner: Value) -> Value {
        self.position(expr).map_or(inner, |position| node("traced", [position, inner]))
    }

    fn call(&self, expr: ExprId, is_tail: bool, operator: Value, operands: Value) -> Value {
        match self.position(expr) {
            Some(position) => {
                node("traced-call", [position, Value::boolean(is_tail), operator, operands])
            }
            None => node("call", [operator, operands]),
        }
    }

    fn lambda(&mut self, lambda: &Lambda) -> Value {
        let outer = self.procedures.as_ref().map_or(0, Vec::len);
        self.procedures.iter_mut().for_each(|names| names.extend(lambda.name));
        let clauses: Vec<_> = lambda.clauses.iter().map(|it| self.clause(it)).collect();
        self.procedures.iter_mut().for_each(|names| names.truncate(outer));
        let name = lambda.name.map_or(Value::FALSE, |name| Value::symbol(name.as_str()));
        node("lambda", [name, Value::list(clauses)])
    }

    fn steps(&mut self, bindings: &[Binding]) -> Vec<Value> {
        let step = |&Binding { variable, value }| match variable {
            Some(variable) => self.store("define-global", variable, value),
            None => self.expr(value),
        };
        bindings.iter().map(step).collect()
    }

    fn unbound_use(&mut self, unbound: UnboundUse) -> Value {
        let name = Value::symbol(unbound.name.as_str());
        match unbound.new_value {
            Some(value) => node("set-unbound", [self.environment, name, self.expr(value)]),
            None => node("unbound", [self.environment, name]),
        }
    }

    fn name(&self, variable: VariableId) -> Value {
        Value::symbol(self.code.variables[variable].name.as_str())
    }

    fn place(&self, variable: VariableId) -> Option<[Value; 2]> {
        let &(depth, slot) = self.locals.get(&variable)?;
        Some([self.depth - depth, slot].map(Value::index))
    }

    fn reference(&self, variable: VariableId) -> Value {
        match (self.place(variable), self.code.session.link(variable)) {
            (Some([depth, slot]), _) => node("local", [depth, slot, self.name(variable)]),
            (None, Some(link)) => linked(link),
            (None, None) => node("global", [Value::index(variable.index()), self.name(variable)]),
        }
    }

    fn store(&mut self, if_global: &str, variable: VariableId, value: ExprId) -> Value {
        let value = self.expr(value);
        match (self.place(variable), self.code.session.link(variable)) {
            (Some([depth, slot]), _) => node("set-local", [depth, slot, value]),
            (None, Some(Link { index, is_accessor: true, .. })) => {
                node("call", [node("linked", [Value::index(index)]), Value::list([value])])
            }
            _ => node(if_global, [Value::index(variable.index()), self.name(variable), value]),
        }
    }

    fn in_frame(
        &mut self,
        variables: impl Iterator<Item = VariableId>,
        translate: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        self.depth += 1;
        let places = (1..).map(|slot| (self.depth, slot));
        self.locals.extend(variables.zip(places));
        let translated = translate(self);
        self.depth -= 1;
        translated
    }

    fn body(&mut self, clause: &Clause, is_tail: bool) -> Value {
        let variables = clause.parameters.iter().copied().chain(clause.rest);
        self.in_frame(variables, |this| this.expr_at(clause.body, is_tail))
    }

    fn clause(&mut self, clause: &Clause) -> Value {
        let count = Value::index(clause.parameters.len());
        node("clause", [count, Value::boolean(clause.rest.is_some()), self.body(clause, true)])
    }

    fn letrec(
        &mut self,
        bindings: &[Binding],
        body: ExprId,
        reentry: Reentry,
        is_tail: bool,
    ) -> Value {
        let variables = bindings.iter().filter_map(|binding| binding.variable);
        let slots = variables.clone().count() + usize::from(reentry == Reentry::AssignsAll);
        let body = self.in_frame(variables, |this| {
            let mut steps = match reentry {
                Reentry::AssignsRest => this.steps(bindings),
                Reentry::AssignsAll => {
                    let inits: Vec<_> = bindings.iter().map(|binding| binding.value).collect();
                    vec![node("initialize", [this.exprs(&inits)])]
                }
            };
            steps.push(this.expr_at(body, is_tail));
            node("sequence", [Value::list(steps)])
        });
        node("letrec", [Value::index(slots), body])
    }
}
