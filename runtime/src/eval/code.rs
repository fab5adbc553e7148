//! Core forms to the trees that `(schemec eval compile)` takes, with each variable given its place.
//!
//! A node is a vector that starts with one of these symbols. A local variable is a `slot` of the
//! frame that lies `depth` frames out, and slot 0 of a frame is the frame around it.
//!
//! | Node | Fields |
//! |---|---|
//! | `constant` | value |
//! | `linked` | index among the values of `(%linked-libraries)` |
//! | `primitive` | name |
//! | `local`, `set-local` | depth, slot, and the name or the new value |
//! | `global`, `set-global`, `define-global` | number, name, and for the last two the new value |
//! | `unbound`, `set-unbound` | environment, a name that it may yet define, and for the second the new value |
//! | `if` | test, consequent, alternative |
//! | `sequence` | nodes |
//! | `call` | operator, operands |
//! | `let` | values, body |
//! | `letrec` | number of slots, body |
//! | `initialize` | the inits of a `letrec`, whose frame has a spare slot after its variables |
//! | `lambda` | name, clauses: each the number of parameters, whether a rest follows, the body |

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use schemec_syntax::core::{Binding, Clause, ExprId, ExprKind, Reentry, VariableId};
use schemec_syntax::datum::DatumId;
use schemec_syntax::session::{ExpandedForm, UnboundUse};

use super::objects::Objects;
use crate::datum;
use crate::value::Value;

/// The tree of `code`, which was expanded in `environment`.
pub fn translate(code: &ExpandedForm, objects: &Objects, environment: Value) -> Value {
    let (constants, locals) = Default::default();
    let mut translator = Translator { code, objects, environment, constants, locals, depth: 0 };
    node("sequence", [Value::list(translator.steps(&code.steps))])
}

fn node<const N: usize>(kind: &str, fields: [Value; N]) -> Value {
    let (node, slots) = Value::make_vector(N + 1, Value::symbol(kind));
    slots[1..].copy_from_slice(&fields);
    node
}

struct Translator<'c> {
    code: &'c ExpandedForm<'c>,
    objects: &'c Objects,
    environment: Value,
    /// The value that was made for each constant of the expander's own.
    constants: FxHashMap<DatumId, Value>,
    /// The frame and slot of each local variable.
    locals: FxHashMap<VariableId, (usize, usize)>,
    /// The number of frames around the expression at hand.
    depth: usize,
}

impl Translator<'_> {
    fn expr(&mut self, expr: ExprId) -> Value {
        let code = self.code;
        if let Some(unbound) = code.unbound_uses.get(&expr) {
            return self.unbound_use(unbound);
        }
        match &code.exprs[expr].kind {
            ExprKind::Constant(datum) => node("constant", [self.constant(*datum)]),
            ExprKind::Reference(variable) => self.reference(*variable),
            ExprKind::Unbound(_) => unreachable!("each unbound name is among the unbound uses"),
            ExprKind::Assign(variable, value) => self.store("set-global", *variable, *value),
            ExprKind::If(test, yes, no) => {
                node("if", [self.expr(*test), self.expr(*yes), self.expr(*no)])
            }
            ExprKind::Lambda(lambda) => {
                let name = lambda.name.map_or(Value::FALSE, |name| Value::symbol(name.as_str()));
                let clauses: Vec<_> = lambda.clauses.iter().map(|it| self.clause(it)).collect();
                node("lambda", [name, Value::list(clauses)])
            }
            ExprKind::Call(callee, arguments) => self.call(*callee, arguments),
            ExprKind::Primitive(name, operands) => {
                let primitive = node("primitive", [Value::symbol(name.as_str())]);
                node("call", [primitive, self.exprs(operands)])
            }
            ExprKind::Sequence(exprs) => node("sequence", [self.exprs(exprs)]),
            ExprKind::Letrec(bindings, body, reentry) => self.letrec(bindings, *body, *reentry),
        }
    }

    fn exprs(&mut self, exprs: &[ExprId]) -> Value {
        Value::list(Vec::from_iter(exprs.iter().map(|&expr| self.expr(expr))))
    }

    fn steps(&mut self, bindings: &[Binding]) -> Vec<Value> {
        let step = |&Binding { variable, value }| match variable {
            Some(variable) => self.store("define-global", variable, value),
            None => self.expr(value),
        };
        bindings.iter().map(step).collect()
    }

    /// The value of a constant. Whatever part of it came from the program is that very object.
    fn constant(&mut self, root: DatumId) -> Value {
        let Self { code, objects, constants, .. } = self;
        let mut unfilled = Vec::new();
        let mut value = |id, unfilled: &mut Vec<_>| match code.host_index(id) {
            Some(index) => objects.value_at(index),
            None => *constants.entry(id).or_insert_with(|| {
                let shell = datum::shell(code.datum(id));
                unfilled.push((shell, id));
                shell
            }),
        };
        let root = value(root, &mut unfilled);
        while let Some((shell, id)) = unfilled.pop() {
            // SAFETY: the shell was made above, from that datum.
            unsafe { datum::fill(shell, code.datum(id), |part| value(part, &mut unfilled)) };
        }
        root
    }

    fn unbound_use(&mut self, unbound: &UnboundUse) -> Value {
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
        match (self.place(variable), self.code.linked_index(variable)) {
            (Some([depth, slot]), _) => node("local", [depth, slot, self.name(variable)]),
            (None, Some(index)) => node("linked", [Value::index(index)]),
            (None, None) => node("global", [Value::index(variable.index()), self.name(variable)]),
        }
    }

    fn store(&mut self, if_global: &str, variable: VariableId, value: ExprId) -> Value {
        let value = self.expr(value);
        match self.place(variable) {
            Some([depth, slot]) => node("set-local", [depth, slot, value]),
            None => node(if_global, [Value::index(variable.index()), self.name(variable), value]),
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

    fn body(&mut self, clause: &Clause) -> Value {
        let variables = clause.parameters.iter().copied().chain(clause.rest);
        self.in_frame(variables, |this| this.expr(clause.body))
    }

    fn clause(&mut self, clause: &Clause) -> Value {
        let count = Value::index(clause.parameters.len());
        node("clause", [count, Value::boolean(clause.rest.is_some()), self.body(clause)])
    }

    fn call(&mut self, callee: ExprId, arguments: &[ExprId]) -> Value {
        let operands = self.exprs(arguments);
        if let ExprKind::Lambda(lambda) = &self.code.exprs[callee].kind
            && let [clause @ Clause { rest: None, .. }] = &*lambda.clauses
            && clause.parameters.len() == arguments.len()
        {
            return node("let", [operands, self.body(clause)]);
        }
        node("call", [self.expr(callee), operands])
    }

    fn letrec(&mut self, bindings: &[Binding], body: ExprId, reentry: Reentry) -> Value {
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
            steps.push(this.expr(body));
            node("sequence", [Value::list(steps)])
        });
        node("letrec", [Value::index(slots), body])
    }
}
