//! Core forms to CPS.
//!
//! One walk makes closures flat, puts assigned variables in boxes, spells out every check, and
//! replaces calls of open-coded procedures by their bodies. It optimizes nothing else, and what it
//! decides (the order of evaluation, which calls keep their frame, which reads are checked for a
//! definition) holds at every level.

mod builder;
mod call;
mod controls;
mod expr;
mod letrec;
mod order;
mod primitive;
mod reentry;

use std::fmt;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashSet;
use schemec_syntax::core::{self, Expr, ExprId, ExprKind, VariableId};
use schemec_syntax::source::{Sources, Span};
use schemec_syntax::symbol::Symbol;

use self::builder::{Builder, Value};
use self::expr::Context;
use self::order::{LetrecId, Orders};
use crate::primitives::Primitive;
use crate::program::*;
use crate::site::{Origin, Sites};
use crate::types::Types;

/// A wrong use of a primitive, which only a built-in library can make.
#[derive(Debug)]
pub struct Error {
    message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

pub fn convert(core: core::Program, sources: &Sources) -> Result<Program, Error> {
    let core::Program { exprs, variables, data, top_level, hooks } = core;
    let mut functions = crate::Functions::default();
    let main = functions.push(Function::new(None));
    let orders = Orders::new(&exprs, &variables, &top_level);
    let mut converter = Converter {
        used_as_values: used_as_values(&exprs, &variables, sources),
        exprs: &exprs,
        sources,
        orders: &orders,
        reentered_inits: reentry::reentered_inits(&exprs, &variables, &top_level, hooks.call_cc),
        top_level: &top_level,
        program: Program {
            phase: crate::Phase::Lexical,
            functions,
            procedures: PrimaryMap::new(),
            globals: PrimaryMap::new(),
            record_types: PrimaryMap::new(),
            main,
            check_failed: ProcedureId::from_u32(0),
            sites: Sites::default(),
            data,
            source_variables: variables,
        },
        meanings: SecondaryMap::new(),
        definitions: SecondaryMap::new(),
        needed: Vec::new(),
        builder: Builder::main(),
        enclosing: Vec::new(),
        open_coding: None,
        error: None,
    };
    converter.top_level(hooks);
    converter.program.functions[main] = converter.builder.function;
    converter.error.map_or(Ok(converter.program), Err)
}

/// The names of the built-in variables that the user's code mentions other than to call them.
fn used_as_values(
    exprs: &PrimaryMap<ExprId, Expr>,
    variables: &PrimaryMap<VariableId, core::Variable>,
    sources: &Sources,
) -> FxHashSet<Symbol> {
    let operators: FxHashSet<_> = (exprs.values())
        .filter_map(|expr| if let ExprKind::Call(it, _) = expr.kind { Some(it) } else { None })
        .collect();
    let mentions = exprs.iter().filter_map(|(id, expr)| match expr.kind {
        ExprKind::Reference(it) if !operators.contains(&id) && !sources.is_built_in(expr.span) => {
            Some(&variables[it])
        }
        _ => None,
    });
    mentions.filter(|it| sources.is_built_in(it.span)).map(|it| it.name).collect()
}

struct Converter<'a> {
    /// The built-in procedures that are used as values. They take the blame for their own failures, since
    /// no call need name them.
    used_as_values: FxHashSet<Symbol>,
    exprs: &'a PrimaryMap<ExprId, Expr>,
    sources: &'a Sources,
    orders: &'a Orders,
    /// The inits that a continuation may make return more than once.
    reentered_inits: FxHashSet<ExprId>,
    top_level: &'a [core::Binding],
    program: Program,
    meanings: SecondaryMap<VariableId, Meaning>,
    /// The `lambda` of each variable that a `letrec*` binds to one for good.
    definitions: SecondaryMap<VariableId, Option<ExprId>>,
    /// The steps of the top level that are still to be converted.
    needed: Vec<usize>,
    builder: Builder,
    /// The functions around the one being built, outermost first.
    enclosing: Vec<Builder>,
    /// The call that the open-coded body being converted stands for.
    open_coding: Option<Origin>,
    error: Option<Error>,
}

/// Where a source variable lives.
#[derive(Clone, Default)]
enum Meaning {
    #[default]
    Unbound,
    /// The variable is defined by this step of the top level, which is left out unless something refers
    /// to it.
    Unneeded(usize),
    /// A static record type, which enters the program only once something refers to it.
    UnusedRecordType(RecordType),
    Global(GlobalId),
    Local(Value),
    Boxed(Value),
    /// The rest parameter of an open-coded call.
    Arguments(Vec<Value>),
}

impl Converter<'_> {
    /// Converts each needed step on its own, then strings them together in their order.
    fn top_level(&mut self, hooks: core::Hooks) {
        for (step, binding) in self.top_level.iter().enumerate() {
            if self.declare(binding) {
                continue;
            }
            let span = self.exprs[binding.value].span;
            let optional = self.sources.is_built_in(span) && self.is_effect_free(binding.value);
            match binding.variable {
                Some(variable) if optional => self.meanings[variable] = Meaning::Unneeded(step),
                Some(variable) => self.need(variable, step),
                None => self.needed.push(step),
            }
        }

        let end = self.builder.start_block();
        let span = self.program.source_variables[hooks.finish].span;
        let at = self.origin(span);
        let finish = self.reference(hooks.finish, None, at);
        self.generic_call(call::GENERIC, &[finish], at, Context::Value);
        self.meaning(hooks.check_failed);

        // The lowest step goes first, so that the user's code is numbered in the order in which it was
        // written.
        self.needed.reverse();
        let mut fragments = Vec::new();
        while let Some(step) = self.needed.pop() {
            let start = self.builder.start_block();
            self.top_level_step(step, hooks);
            fragments.push((step, start, self.builder.current));
        }
        fragments.sort_unstable();

        let function = &mut self.builder.function;
        let mut last = function.entry;
        for (_, start, end) in fragments {
            function.blocks[last].exit = Exit::jump(start, &[]);
            last = end;
        }
        function.blocks[last].exit = Exit::jump(end, &[]);
    }

    fn top_level_step(&mut self, step: usize, hooks: core::Hooks) {
        let core::Binding { variable, value } = self.top_level[step];
        let atom = self.value(value);
        let Some(variable) = variable else { return };
        if variable == hooks.check_failed {
            match self.builder.last_closure() {
                Some(procedure) => self.program.check_failed = procedure,
                None => self.reject(self.exprs[value].span, "this must be a lambda"),
            }
        }
        let at = self.origin(self.exprs[value].span);
        self.builder.name(atom, variable);
        self.store(variable, atom, at);
    }

    /// Notes what is known of a binding of any `letrec*` before it is evaluated, and says whether
    /// that leaves nothing to evaluate.
    fn declare(&mut self, binding: &core::Binding) -> bool {
        let variables = &self.program.source_variables;
        let Some(variable) = binding.variable.filter(|&id| !variables[id].assigned) else {
            return false;
        };
        if let ExprKind::Lambda(_) = self.exprs[binding.value].kind {
            self.definitions[variable] = Some(binding.value);
        }
        let Some(record_type) = self.static_record_type(binding.value) else { return false };
        self.meanings[variable] = Meaning::UnusedRecordType(record_type);
        if let ExprKind::Primitive(form, _) = self.exprs[binding.value].kind
            && form.as_str() == "%numbered-record-type"
        {
            self.meaning(variable);
        }
        true
    }

    fn is_effect_free(&self, expr: ExprId) -> bool {
        match &self.exprs[expr].kind {
            ExprKind::Constant(_) | ExprKind::Reference(_) | ExprKind::Lambda(_) => true,
            ExprKind::Primitive(name, operands) => {
                primitive::row(*name).is_some_and(Primitive::is_removable)
                    && operands.iter().all(|&operand| self.is_effect_free(operand))
            }
            _ => false,
        }
    }

    /// Gives `variable` a global, and queues the `step` that defines it.
    fn need(&mut self, variable: VariableId, step: usize) {
        self.needed.push(step);
        self.meanings[variable] =
            Meaning::Global(self.program.globals.push(Global { source: variable }));
    }

    /// Where `variable` lives. Asking brings a definition that was left out so far into the program.
    fn meaning(&mut self, variable: VariableId) -> Meaning {
        match &self.meanings[variable] {
            &Meaning::Unneeded(step) => self.need(variable, step),
            Meaning::UnusedRecordType(record_type) => {
                let constant =
                    Const::RecordType(self.program.record_types.push(record_type.clone()));
                self.meanings[variable] = Meaning::Local(self.builder.own(constant.into()));
            }
            _ => {}
        }
        self.meanings[variable].clone()
    }

    fn is_built_in_procedure(&self, variable: VariableId) -> bool {
        self.orders.scope_of(variable) == Some(LetrecId::TopLevel)
            && self.definitions[variable]
                .is_some_and(|lambda| self.sources.is_built_in(self.exprs[lambda].span))
    }

    /// Where code for the form at `span` is said to come from.
    fn origin(&self, span: Span) -> Origin {
        self.open_coding.unwrap_or_else(|| Origin {
            span,
            built_in: self.sources.is_built_in(span),
            procedure: self.builder.names.shown,
            operator: self.builder.names.blamed,
            tail: false,
        })
    }

    fn name_of(&self, variable: VariableId) -> Symbol {
        self.program.source_variables[variable].name
    }

    fn emit(&mut self, op: Primitive, args: &[Atom], at: Origin) -> Atom {
        let site = self.program.sites.add(at);
        self.builder.bind(op, args, site).into()
    }

    fn types(&self, atom: Atom) -> Types {
        self.program.types(&self.builder.function, atom)
    }

    fn reject(&mut self, span: Span, message: &str) {
        let message = format!("{}: {message}", self.sources.position(span));
        self.error.get_or_insert(Error { message });
    }
}
