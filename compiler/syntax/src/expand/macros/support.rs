//! Calls of the library that matches patterns, fills templates and calls transformers, and the
//! constants that those calls take.

use super::Anchor;
use crate::core::{Clause, ExprId, ExprKind, Linkage, VariableId};
use crate::datum::Datum;
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::expand::scope::Meaning;
use crate::expand::{Expander, Fallible};
use crate::number::{Number, Real};
use crate::source::Span;
use crate::symbol::Symbol;

use cranelift_entity::EntityRef;

pub(in crate::expand) const LIBRARY: &str = "schemec/macros/support";

/// A constant that describes a pattern or a template, while it is being made.
pub(super) struct Description {
    pub span: Span,
    /// The identifiers in it, which its anchor must keep alive.
    names: Vec<Form>,
}

impl Description {
    pub fn new(span: Span) -> Self {
        Self { span, names: Vec::new() }
    }
}

impl Expander<'_> {
    pub(super) fn call_support(
        &mut self,
        name: &str,
        arguments: Vec<ExprId>,
        span: Span,
    ) -> Fallible<ExprId> {
        self.call_built_in(LIBRARY, name, arguments, span)
    }

    /// `(let ((variable value)) body)`.
    pub(super) fn with_variable(
        &mut self,
        owner: Form,
        variable: VariableId,
        value: ExprId,
        body: ExprId,
    ) -> ExprId {
        let binder = self.procedure_of(owner, variable, body);
        self.emit(ExprKind::Call(binder, vec![value]), self.forms.span(owner))
    }

    pub(super) fn procedure_of(
        &mut self,
        owner: Form,
        parameter: VariableId,
        body: ExprId,
    ) -> ExprId {
        let clause = Clause { parameters: vec![parameter], rest: None, body };
        self.emit_lambda(owner, vec![clause], Linkage::Ordinary)
    }

    pub(super) fn number(&mut self, number: usize, span: Span) -> Form {
        self.forms.add(Datum::Number(Number::Real(Real::Integer(number.into()))), span)
    }

    /// The constant `#(kind field ...)`.
    pub(super) fn tagged(&mut self, kind: &str, fields: &[Form], span: Span) -> Form {
        let kind = self.forms.add(Datum::Symbol(Symbol::new(kind)), span);
        self.forms.add(Datum::Vector([&[kind], fields].concat()), span)
    }

    /// `#(name symbol form (marks . binding))`. The last field is for compiled code, which has no
    /// expander to compare identifiers for it.
    pub(super) fn describe_name(
        &mut self,
        name: Identifier,
        at: Span,
        within: &mut Description,
    ) -> Form {
        let form = self.forms.add_identifier(name, at);
        within.names.push(form);
        let binding = match self.resolve(name, self.scope()).0 {
            Meaning::Variable(id) => format!("variable {}", id.index()),
            Meaning::Pattern(id, index) => format!("pattern {} {index}", id.index()),
            Meaning::Macro(id) => format!("macro {}", id.index()),
            Meaning::Keyword(keyword) => format!("keyword {}", keyword.name()),
            Meaning::Primitive(name) | Meaning::Unbound(name) => format!("unbound {name}"),
        };
        let binding = self.forms.add(Datum::Symbol(Symbol::new(&binding)), at);
        let marks = self.number(name.marks.map_or(0, |marks| marks.index() + 1), at);
        let fields =
            [form, self.number(form.index(), at), self.forms.add(Datum::Pair(marks, binding), at)];
        self.tagged("name", &fields, at)
    }

    /// The expressions for a finished description, whose root is `root`, and for its anchor.
    pub(super) fn described(&mut self, root: Form, description: Description) -> [ExprId; 2] {
        let Description { span, names } = description;
        let anchor = (!names.is_empty()).then(|| {
            let names = self.forms.add(Datum::Vector(names), span);
            self.anchor(names, self.scope(), None)
        });
        [self.emit(ExprKind::Constant(root), span), self.anchor_expr(anchor, span)]
    }

    /// An expression whose value is `anchor` to the evaluator, and false in compiled code.
    pub(super) fn anchor_expr(&mut self, anchor: Option<Anchor>, span: Span) -> ExprId {
        let expr = self.constant(Datum::Boolean(false), span);
        self.macros.anchor_exprs.extend(anchor.map(|anchor| (expr, anchor)));
        expr
    }
}
