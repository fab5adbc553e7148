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
//! | `if` | test, consequent, alternative |
//! | `sequence` | nodes |
//! | `call` | operator, operands |
//! | `let` | values, body |
//! | `letrec` | number of variables, body |
//! | `lambda` | name, clauses: each the number of parameters, whether a rest follows, the body |

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use schemec_syntax::core::{Binding, Clause, ExprId, ExprKind, VariableId};
use schemec_syntax::session::Code;

use super::data::{self, Originals};
use crate::value::Value;

type Translated = Result<Value, String>;

pub fn translate(code: &Code, originals: Originals) -> Translated {
    let mut translator = Translator { code, originals, locals: FxHashMap::default(), depth: 0 };
    let steps = translator.steps(&code.steps)?;
    Ok(node("sequence", [Value::list(steps)]))
}

fn node<const N: usize>(kind: &str, fields: [Value; N]) -> Value {
    let (node, slots) = Value::make_vector(N + 1, Value::symbol(kind));
    slots[1..].copy_from_slice(&fields);
    node
}

struct Translator<'c> {
    code: &'c Code<'c>,
    originals: Originals,
    /// The frame and slot of each.
    locals: FxHashMap<VariableId, (usize, usize)>,
    /// The number of frames around the expression at hand.
    depth: usize,
}

impl Translator<'_> {
    fn expr(&mut self, expr: ExprId) -> Translated {
        let code = self.code;
        Ok(match &code.exprs[expr].kind {
            ExprKind::Constant(datum) => {
                node("constant", [data::value_of(code.data, *datum, &mut self.originals)])
            }
            ExprKind::Reference(variable) => self.reference(*variable),
            ExprKind::Unbound(name) => return Err(format!("`{name}` is not defined")),
            ExprKind::Assign(variable, value) => self.store("set-global", *variable, *value)?,
            ExprKind::If(test, yes, no) => {
                node("if", [self.expr(*test)?, self.expr(*yes)?, self.expr(*no)?])
            }
            ExprKind::Lambda(lambda) => {
                let name = lambda.name.map_or(Value::FALSE, |name| Value::symbol(name.as_str()));
                let clauses = lambda.clauses.iter().map(|clause| self.clause(clause));
                node("lambda", [name, Value::list(clauses.collect::<Result<Vec<_>, _>>()?)])
            }
            ExprKind::Call(callee, arguments) => self.call(*callee, arguments)?,
            ExprKind::Primitive(name, operands) => {
                let primitive = node("primitive", [Value::symbol(name.as_str())]);
                node("call", [primitive, self.exprs(operands)?])
            }
            ExprKind::Sequence(exprs) => node("sequence", [self.exprs(exprs)?]),
            ExprKind::Letrec(bindings, body) => self.letrec(bindings, *body)?,
        })
    }

    fn exprs(&mut self, exprs: &[ExprId]) -> Translated {
        exprs.iter().map(|&expr| self.expr(expr)).collect::<Result<Vec<_>, _>>().map(Value::list)
    }

    fn steps(&mut self, bindings: &[Binding]) -> Result<Vec<Value>, String> {
        let step = |&Binding { variable, value }| match variable {
            Some(variable) => self.store("define-global", variable, value),
            None => self.expr(value),
        };
        bindings.iter().map(step).collect()
    }

    fn name(&self, variable: VariableId) -> Value {
        Value::symbol(self.code.variables[variable].name.as_str())
    }

    fn place(&self, variable: VariableId) -> Option<[Value; 2]> {
        let &(depth, slot) = self.locals.get(&variable)?;
        Some([self.depth - depth, slot].map(Value::index))
    }

    fn reference(&self, variable: VariableId) -> Value {
        match (self.place(variable), self.code.linked.get(&variable)) {
            (Some([depth, slot]), _) => node("local", [depth, slot, self.name(variable)]),
            (None, Some(&index)) => node("linked", [Value::index(index)]),
            (None, None) => node("global", [Value::index(variable.index()), self.name(variable)]),
        }
    }

    fn store(&mut self, if_global: &str, variable: VariableId, value: ExprId) -> Translated {
        let value = self.expr(value)?;
        Ok(match self.place(variable) {
            Some([depth, slot]) => node("set-local", [depth, slot, value]),
            None => node(if_global, [Value::index(variable.index()), self.name(variable), value]),
        })
    }

    fn in_frame(
        &mut self,
        variables: impl Iterator<Item = VariableId>,
        translate: impl FnOnce(&mut Self) -> Translated,
    ) -> Translated {
        self.depth += 1;
        let places = (1..).map(|slot| (self.depth, slot));
        self.locals.extend(variables.zip(places));
        let translated = translate(self);
        self.depth -= 1;
        translated
    }

    fn body(&mut self, clause: &Clause) -> Translated {
        let variables = clause.parameters.iter().copied().chain(clause.rest);
        self.in_frame(variables, |this| this.expr(clause.body))
    }

    fn clause(&mut self, clause: &Clause) -> Translated {
        let count = Value::index(clause.parameters.len());
        Ok(node("clause", [count, Value::boolean(clause.rest.is_some()), self.body(clause)?]))
    }

    fn call(&mut self, callee: ExprId, arguments: &[ExprId]) -> Translated {
        let operands = self.exprs(arguments)?;
        if let ExprKind::Lambda(lambda) = &self.code.exprs[callee].kind
            && let [clause @ Clause { rest: None, .. }] = &*lambda.clauses
            && clause.parameters.len() == arguments.len()
        {
            return Ok(node("let", [operands, self.body(clause)?]));
        }
        Ok(node("call", [self.expr(callee)?, operands]))
    }

    fn letrec(&mut self, bindings: &[Binding], body: ExprId) -> Translated {
        let variables = bindings.iter().filter_map(|binding| binding.variable);
        let count = Value::index(variables.clone().count());
        let body = self.in_frame(variables, |this| {
            let mut steps = this.steps(bindings)?;
            steps.push(this.expr(body)?);
            Ok(node("sequence", [Value::list(steps)]))
        })?;
        Ok(node("letrec", [count, body]))
    }
}
