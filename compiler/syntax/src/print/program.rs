//! Core forms, for `--emit core`.

use std::ops::Index;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use schemec_abi::image::Role;

use super::datum::{datum, symbol_text};
use crate::core::{
    Binding, Clause, Expr, ExprId, ExprKind, Linkage, Program, Reentry, Variable, VariableId,
    mentioned_variables,
};
use crate::datum::{Datum, DatumId};
use crate::source::Sources;

const LINE_WIDTH: usize = 100;

/// Deeper forms are indented no further, so that the text stays linear in the program's size.
const MAX_INDENT: usize = 60;

/// The top-level forms of the user's files. Their variables are numbered, as in `x.2`.
pub fn program(program: &Program, sources: &Sources) -> String {
    let (mut numbers, mut counts) = (SecondaryMap::new(), FxHashMap::default());
    for (id, variable) in program.variables.iter().filter(|(_, it)| !sources.is_built_in(it.span)) {
        let count = counts.entry(variable.name).or_insert(0);
        *count += 1;
        numbers[id] = Some(*count);
    }
    let is_users = |step: &&Binding| !sources.is_built_in(program.exprs[step.value].span);
    let Program { exprs, variables, data, .. } = program;
    Printer { exprs, variables, data, numbers }.steps(program.top_level.iter().filter(is_users))
}

/// Some steps of `eval`. Only the variables that share a name with another of theirs are numbered.
pub(crate) fn steps(
    steps: &[Binding],
    exprs: &PrimaryMap<ExprId, Expr>,
    variables: &PrimaryMap<VariableId, Variable>,
    data: &impl Index<DatumId, Output = Datum>,
) -> String {
    let mut mentioned = mentioned_variables(exprs, steps.iter().map(|step| step.value));
    mentioned.sort_unstable_by_key(|&id| (variables[id].name.as_str(), id));
    mentioned.dedup();
    let mut numbers = SecondaryMap::new();
    for alike in mentioned.chunk_by(|&a, &b| variables[a].name == variables[b].name) {
        alike
            .iter()
            .zip(1..)
            .for_each(|(&id, number)| numbers[id] = (alike.len() > 1).then_some(number));
    }
    Printer { exprs, variables, data, numbers }.steps(steps.iter())
}

enum Text {
    Atom(String),
    /// The parts of a list, and its width on one line.
    List(Vec<Text>, usize),
}

impl Text {
    fn list(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<_> = parts.into_iter().collect();
        let width = parts.iter().map(|part| part.width() + 1).sum::<usize>() + 1;
        Self::List(parts, width)
    }

    fn form(head: &str, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::list(std::iter::once(Self::Atom(head.into())).chain(operands))
    }

    fn width(&self) -> usize {
        match self {
            Self::Atom(text) => text.len(),
            Self::List(_, width) => *width,
        }
    }

    fn lay_out(&self, indent: usize, text: &mut String) {
        let parts = match self {
            Self::Atom(atom) => return text.push_str(atom),
            Self::List(parts, _) => parts,
        };
        let fits = indent + self.width() <= LINE_WIDTH;
        let keeps_operand = matches!(&**parts, [Self::Atom(_), operand, ..]
            if indent + parts[0].width() + operand.width() + 2 <= LINE_WIDTH);
        let step = if matches!(parts.first(), Some(Self::Atom(_))) { 2 } else { 1 };
        let inner = MAX_INDENT.min(indent + step);
        text.push('(');
        for (index, part) in parts.iter().enumerate() {
            match index {
                0 => {}
                _ if fits || index == 1 && keeps_operand => text.push(' '),
                _ => text.extend(std::iter::once('\n').chain(std::iter::repeat_n(' ', inner))),
            }
            part.lay_out(if fits { 0 } else { inner }, text);
        }
        text.push(')');
    }
}

struct Printer<'a, D> {
    exprs: &'a PrimaryMap<ExprId, Expr>,
    variables: &'a PrimaryMap<VariableId, Variable>,
    data: &'a D,
    numbers: SecondaryMap<VariableId, Option<u32>>,
}

impl<D: Index<DatumId, Output = Datum>> Printer<'_, D> {
    fn steps<'s>(&self, steps: impl Iterator<Item = &'s Binding>) -> String {
        let mut text = String::new();
        for step in steps {
            let form = match step.variable {
                Some(variable) => {
                    Text::form("define", [self.variable(variable), self.expr(step.value)])
                }
                None => self.expr(step.value),
            };
            form.lay_out(0, &mut text);
            text.push('\n');
        }
        text
    }

    fn expr(&self, expr: ExprId) -> Text {
        match &self.exprs[expr].kind {
            ExprKind::Constant(id) => {
                let data = self.data;
                let is_quoted =
                    matches!(data[*id], Datum::Null | Datum::Symbol(_) | Datum::Pair(..));
                Text::Atom(format!("{}{}", if is_quoted { "'" } else { "" }, datum(data, *id)))
            }
            ExprKind::Reference(variable) => self.variable(*variable),
            ExprKind::Unbound(name) => Text::form("%unbound", [Text::Atom(symbol_text(*name))]),
            ExprKind::Assign(variable, value) => {
                Text::form("set!", [self.variable(*variable), self.expr(*value)])
            }
            ExprKind::If(test, yes, no) => Text::form("if", self.exprs(&[*test, *yes, *no])),
            ExprKind::Lambda(lambda) => {
                let procedure = match &*lambda.clauses {
                    [clause] => Text::form("lambda", self.clause(clause)),
                    all => {
                        Text::form("case-lambda", all.iter().map(|it| Text::list(self.clause(it))))
                    }
                };
                let procedure = match lambda.role {
                    Role::Plain => procedure,
                    Role::Parameter => Text::form("%parameter", [procedure]),
                    Role::Interpreted => Text::form("%interpreted", [procedure]),
                };
                match lambda.linkage {
                    Linkage::Ordinary => procedure,
                    Linkage::TailCalling => Text::form("%tail-calling", [procedure]),
                    Linkage::OpenCoded => Text::form("%open-coded", [procedure]),
                }
            }
            ExprKind::Call(callee, arguments) => self.call(*callee, arguments),
            ExprKind::Primitive(name, operands) => Text::form(name.as_str(), self.exprs(operands)),
            ExprKind::Sequence(exprs) => Text::form("begin", self.exprs(exprs)),
            ExprKind::Letrec(bindings, body, reentry) => {
                let keyword = if *reentry == Reentry::AssignsAll { "letrec" } else { "letrec*" };
                self.binding_form(keyword, bindings, *body)
            }
        }
    }

    fn exprs(&self, exprs: &[ExprId]) -> impl Iterator<Item = Text> {
        exprs.iter().map(|&expr| self.expr(expr))
    }

    fn call(&self, callee: ExprId, arguments: &[ExprId]) -> Text {
        if let ExprKind::Lambda(lambda) = &self.exprs[callee].kind
            && let [Clause { parameters, rest: None, body }] = &*lambda.clauses
            && parameters.len() == arguments.len()
        {
            let pairs = parameters.iter().zip(arguments);
            let bindings = pairs.map(|(&name, &value)| Binding { variable: Some(name), value });
            return self.binding_form("let", &bindings.collect::<Vec<_>>(), *body);
        }
        Text::list(std::iter::once(self.expr(callee)).chain(self.exprs(arguments)))
    }

    fn binding_form(&self, keyword: &str, bindings: &[Binding], body: ExprId) -> Text {
        let bindings = bindings.iter().map(|binding| {
            let name = binding.variable.map_or(Text::Atom("_".into()), |it| self.variable(it));
            Text::list([name, self.expr(binding.value)])
        });
        Text::form(keyword, [Text::list(bindings), self.expr(body)])
    }

    fn clause(&self, clause: &Clause) -> [Text; 2] {
        let required = clause.parameters.iter().map(|&parameter| self.variable(parameter));
        let parameters = match clause.rest.map(|rest| self.variable(rest)) {
            None => Text::list(required),
            Some(rest) if clause.parameters.is_empty() => rest,
            Some(rest) => Text::list(required.chain([Text::Atom(".".into()), rest])),
        };
        [parameters, self.expr(clause.body)]
    }

    fn variable(&self, id: VariableId) -> Text {
        let name = symbol_text(self.variables[id].name);
        Text::Atom(match self.numbers[id] {
            Some(number) => format!("{name}.{number}"),
            None => name,
        })
    }
}
