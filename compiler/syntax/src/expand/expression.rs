//! Expressions.

use schemec_abi::image::Role;

use super::form::Form;
use super::keyword::Keyword;
use super::macros::SUPPORT_LIBRARY;
use super::scope::{Home, Meaning, ModuleKind};
use super::script::UnboundUse;
use super::{Expander, Fallible};
use crate::core::{ExprId, ExprKind, Linkage, VariableId};
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::number::{Number, Real};
use crate::print;
use crate::source::Span;
use crate::symbol::Symbol;

/// The library of the procedure that expands a computed form.
pub(super) const MACROEXPAND_LIBRARY: &str = "schemec/macros/expanding";

impl Expander<'_> {
    /// Expands an expression. If it has an error, this reports it and gives a placeholder.
    pub(super) fn expression(&mut self, form: Form) -> ExprId {
        let outcome = self.nested(form, |this| this.try_expression(form));
        self.or_placeholder(outcome, form)
    }

    pub(super) fn or_placeholder(&mut self, outcome: Fallible<ExprId>, form: Form) -> ExprId {
        self.recover(outcome)
            .unwrap_or_else(|| self.constant(Datum::Unspecified, self.forms.span(form)))
    }

    pub(super) fn sequence(&mut self, exprs: Vec<ExprId>, span: Span) -> ExprId {
        match *exprs {
            [] => self.constant(Datum::Unspecified, span),
            [only] => only,
            _ => self.emit(ExprKind::Sequence(exprs), span),
        }
    }

    fn expressions(&mut self, forms: &[Form]) -> Vec<ExprId> {
        forms.iter().map(|&form| self.expression(form)).collect()
    }

    fn try_expression(&mut self, form: Form) -> Fallible<ExprId> {
        let (form, head) = self.expand_macros(form)?;
        let span = self.forms.span(form);
        match (self.forms.outline(form), head) {
            (_, Some(Meaning::Keyword(keyword))) => self.special_form(form, keyword),
            (&Datum::Pair(operator, _), _) => self.call(form, operator, head),
            (Datum::Symbol(_), _) => self.name(form),
            (Datum::Null, _) => Err(self
                .error(form, "`()` is not an expression")
                .with_note("the empty list is written `'()`")),
            _ => Ok(self.emit(ExprKind::Constant(form), span)),
        }
    }

    fn name(&mut self, form: Form) -> Fallible<ExprId> {
        let span = self.forms.span(form);
        let identifier = self.expect_identifier(form)?;
        match self.resolve_use(identifier) {
            (Meaning::Variable(variable), home) => {
                self.expect_reachable(form, home)?;
                let variable = self.changeable(form, variable, home).unwrap_or(variable);
                let reference = self.reference(variable, span);
                self.note_script_reference(identifier.symbol, home, reference);
                Ok(reference)
            }
            (Meaning::Pattern(..), _) => Err(self
                .error(form, format!("`{}` is a pattern variable", identifier.symbol))
                .with_note(format!("it belongs in a template, such as #'{}", identifier.symbol))),
            (Meaning::Keyword(Keyword::Macroexpand), _) => {
                let procedure = self.built_in_variable(MACROEXPAND_LIBRARY, "macroexpand")?;
                Ok(self.reference(procedure, span))
            }
            // A bare primitive is the operand of `%apply-primitive`.
            (Meaning::Primitive(name), _) => Ok(self.emit(ExprKind::Primitive(name, vec![]), span)),
            (Meaning::Unbound(name), home) => Ok(self.unbound_use(form, name, home, None)),
            (Meaning::Keyword(keyword), _) if keyword.is_auxiliary() => {
                Err(self.malformed(form, keyword))
            }
            _ => Err(self.not_a_variable(form)),
        }
    }

    fn unbound_use(
        &mut self,
        form: Form,
        name: Symbol,
        home: Home,
        new_value: Option<ExprId>,
    ) -> ExprId {
        let span = self.forms.span(form);
        let module = match home {
            Home::TopLevel(module) | Home::ImportedBy(module) => module,
            Home::Local(_) => self.module,
        };
        // A later form of `eval` may define the name before this use runs.
        if self.modules[module].kind != ModuleKind::Interactive {
            self.report_unbound(form, name, module);
        }
        let failure = self.emit(ExprKind::Unbound(name), span);
        let expr = self.sequence(new_value.into_iter().chain([failure]).collect(), span);
        self.unbound_uses.insert(expr, UnboundUse { name, new_value });
        expr
    }

    fn not_a_variable(&self, name: Form) -> Diagnostic {
        self.error(name, format!("`{}` is syntax, not a variable", self.show(name)))
    }

    /// The variable that an assignment to `name` changes, if one may.
    fn changeable(&mut self, name: Form, variable: VariableId, home: Home) -> Option<VariableId> {
        match home {
            Home::Local(_) | Home::TopLevel(_) => Some(variable),
            // The stand-in of a variable that its library changes would go stale.
            Home::ImportedBy(module)
                if matches!(
                    self.modules[module].kind,
                    ModuleKind::Open | ModuleKind::Interactive
                ) && !self.variables[variable].assigned =>
            {
                Some(self.stand_in(module, self.forms.symbol(name)?, self.forms.span(name)))
            }
            Home::ImportedBy(_) => None,
        }
    }

    fn call(&mut self, form: Form, operator: Form, head: Option<Meaning>) -> Fallible<ExprId> {
        let span = self.forms.span(form);
        let Some(operands) = self.forms.operands(form) else {
            return Err(self.error(form, "a call must be a proper list"));
        };
        if let Some(Meaning::Primitive(name)) = head {
            let operands = self.expressions(&operands);
            return Ok(self.emit(ExprKind::Primitive(name, operands), span));
        }
        let callee = self.expression(operator);
        if let Some(Meaning::Unbound(name)) = head
            && self.is_mistaken_syntax(name)
        {
            self.unbound_uses.remove(&callee);
            return Ok(callee);
        }
        let arguments = self.expressions(&operands);
        self.name_let_bound_procedures(callee, &arguments);
        Ok(self.emit(ExprKind::Call(callee, arguments), span))
    }

    fn special_form(&mut self, form: Form, keyword: Keyword) -> Fallible<ExprId> {
        let span = self.forms.span(form);
        match keyword {
            Keyword::Quote => {
                let [datum] = self.exactly(form, keyword)?;
                Ok(self.emit(ExprKind::Constant(datum), span))
            }
            Keyword::Quasiquote | Keyword::R6rsQuasiquote => self.quasiquote(form, keyword),
            Keyword::If => self.conditional(form),
            Keyword::Set => self.set(form),
            Keyword::Lambda => self.lambda(form),
            Keyword::CaseLambda => self.case_lambda(form),
            Keyword::OpenCoded => {
                self.marked_lambda(form, keyword, |it| it.linkage = Linkage::OpenCoded)
            }
            Keyword::TailCalling => {
                self.marked_lambda(form, keyword, |it| it.linkage = Linkage::TailCalling)
            }
            Keyword::Parameter => self.marked_lambda(form, keyword, |it| it.role = Role::Parameter),
            Keyword::Interpreted => {
                self.marked_lambda(form, keyword, |it| it.role = Role::Interpreted)
            }
            Keyword::Letrec | Keyword::LetrecStar => self.letrec(form, keyword),
            Keyword::LetSyntax
            | Keyword::LetrecSyntax
            | Keyword::SplicingLetSyntax
            | Keyword::SplicingLetrecSyntax => self.let_syntax(form, keyword),
            Keyword::Syntax => self.syntax(form),
            Keyword::Quasisyntax => self.quasisyntax(form),
            Keyword::SyntaxCase => self.syntax_case(form),
            Keyword::Macroexpand => self.macroexpand(form),
            Keyword::SyntaxRules if self.may_hold_transformers() => self.rules_procedure(form),
            Keyword::Begin | Keyword::CondExpand | Keyword::Include | Keyword::IncludeCi => {
                let forms = self.spliced_forms(form, keyword)?;
                if forms.is_empty() && keyword == Keyword::Begin {
                    return Err(self.malformed(form, keyword));
                }
                let exprs = self.expressions(&forms);
                Ok(self.sequence(exprs, span))
            }
            Keyword::LinkedLibraries => self.linked_libraries(span),
            Keyword::Unspecified => Ok(self.constant(Datum::Unspecified, span)),
            Keyword::Features => Ok(self.feature_list(span)),
            Keyword::Position => Ok(self.position(span)),
            Keyword::SyntaxError => Err(self.syntax_error(form)?),
            Keyword::Define
            | Keyword::DefineRecordType
            | Keyword::EitherRecordType
            | Keyword::R6rsRecordType
            | Keyword::DefineSyntax => Err(self
                .error(form, "a definition cannot be used as an expression")
                .with_note("definitions belong at the top level, or directly in a body")),
            Keyword::SyntaxRules => Err(self
                .error(form, "misplaced `syntax-rules`")
                .with_note("it belongs in `define-syntax`, `let-syntax` or `letrec-syntax`")),
            Keyword::Arrow
            | Keyword::Ellipsis
            | Keyword::Else
            | Keyword::Underscore
            | Keyword::Unquote
            | Keyword::UnquoteSplicing
            | Keyword::Unsyntax
            | Keyword::UnsyntaxSplicing => Err(self.malformed(form, keyword)),
        }
    }

    /// Whether a transformer makes sense as a value here. In a plain R7RS program, a `syntax-rules`
    /// out of place is more likely a `define` that was meant to be a `define-syntax`.
    pub(super) fn may_hold_transformers(&self) -> bool {
        self.phase > 0 || self.is_script(self.module) || self.is_loaded(SUPPORT_LIBRARY)
    }

    /// A quoted form is expanded here and now, since at run time the program's macros are gone.
    fn macroexpand(&mut self, form: Form) -> Fallible<ExprId> {
        let ([operand], span) = (self.exactly(form, Keyword::Macroexpand)?, self.forms.span(form));
        if let Some(&[quote, datum]) = self.forms.list(operand).as_deref()
            && self.is_keyword(quote, Keyword::Quote)
        {
            let expansion = self.expand_users_macros(datum)?;
            return Ok(self.emit(ExprKind::Constant(expansion), span));
        }
        let operand = self.expression(operand);
        self.call_built_in(MACROEXPAND_LIBRARY, "macroexpand", vec![operand], span)
    }

    /// The constant `("file" . line)`.
    fn position(&mut self, span: Span) -> ExprId {
        let position = self.sources.position(span);
        let line = Datum::Number(Number::Real(Real::Integer(position.line.into())));
        let file = Datum::String(position.file.into());
        let [file, line] = [file, line].map(|part| self.forms.add(part, span));
        self.constant(Datum::Pair(file, line), span)
    }

    fn conditional(&mut self, form: Form) -> Fallible<ExprId> {
        let span = self.forms.span(form);
        let (test, consequent, alternative) = match *self.operands(form, Keyword::If)? {
            [test, consequent] => (test, consequent, self.forms.add(Datum::Unspecified, span)),
            [test, consequent, alternative] => (test, consequent, alternative),
            _ => return Err(self.malformed(form, Keyword::If)),
        };
        let test = self.expression(test);
        let kind = ExprKind::If(test, self.expression(consequent), self.expression(alternative));
        Ok(self.emit(kind, span))
    }

    fn set(&mut self, form: Form) -> Fallible<ExprId> {
        let span = self.forms.span(form);
        let [name, value] = self.exactly(form, Keyword::Set)?;
        let identifier = self.expect_identifier(name)?;
        let value = self.expression(value);
        let (meaning, home) = self.resolve_use(identifier);
        self.expect_reachable(name, home)?;
        match (meaning, home) {
            (Meaning::Variable(variable), home) => match self.changeable(name, variable, home) {
                Some(variable) => Ok(self.assignment(variable, value, span)),
                None => Err(self
                    .error(name, format!("`{}` is imported, so it cannot be set", self.show(name)))
                    .with_note("only the library that defines a variable may change it")),
            },
            (Meaning::Unbound(symbol), home) => {
                Ok(self.unbound_use(name, symbol, home, Some(value)))
            }
            _ => Err(self.not_a_variable(name)),
        }
    }

    /// The error that a well-formed `syntax-error` asks for.
    fn syntax_error(&self, form: Form) -> Fallible<Diagnostic> {
        let operands = self.operands(form, Keyword::SyntaxError)?;
        let Some(Datum::String(message)) = operands.first().map(|&first| &self.forms[first]) else {
            return Err(self.malformed(form, Keyword::SyntaxError));
        };
        let mut words = vec![message.clone()];
        words.extend(operands[1..].iter().map(|&operand| self.show(operand)));
        let span = self.forms.macro_use(form).unwrap_or(self.forms.span(form));
        Ok(Diagnostic::error(span, words.join(" ")))
    }

    /// `form` as a message quotes it.
    pub(super) fn show(&self, form: Form) -> String {
        print::datum(&self.forms, form)
    }
}
