//! The expressions that bind names.

use schemec_abi::image::Role;

use super::form::Form;
use super::keyword::Keyword;
use super::library::LibraryName;
use super::scope::Scope;
use super::{Expander, Fallible};
use crate::core::{Binding, Clause, ExprId, ExprKind, Lambda, Linkage, Reentry, VariableId};
use crate::symbol::Symbol;

impl Expander<'_> {
    pub(super) fn lambda(&mut self, form: Form) -> Fallible<ExprId> {
        let (parameters, body) = self.first_and_rest(form, Keyword::Lambda)?;
        self.procedure(form, parameters, body)
    }

    /// The form `(lambda parameters . body)` that a shorthand in `owner` stands for.
    pub(super) fn lambda_form(
        &mut self,
        owner: Form,
        parameters: Form,
        body: Form,
    ) -> Fallible<Form> {
        let module = self.load((LibraryName::from_stem("schemec/syntax"), true), None)?.module;
        let (name, scope) =
            (Symbol::new(Keyword::Lambda.name()).into(), Scope { module, rib: None });
        let (keyword, span) =
            (self.marking(owner).introduce(&mut self.forms, name, scope), self.forms.span(owner));
        let keyword = self.forms.add_identifier(keyword, span);
        Ok(self.forms.add_list(&[keyword, parameters], body, span))
    }

    /// The procedure of one clause that `form` makes.
    pub(super) fn procedure(
        &mut self,
        form: Form,
        parameters: Form,
        body: Form,
    ) -> Fallible<ExprId> {
        let clause = self.clause(form, parameters, body)?;
        Ok(self.emit_lambda(form, vec![clause], Linkage::Ordinary))
    }

    pub(super) fn case_lambda(&mut self, form: Form) -> Fallible<ExprId> {
        let mut clauses = Vec::new();
        for clause in self.operands(form, Keyword::CaseLambda)? {
            let parts = self.forms.pair(clause);
            let (parameters, body) =
                parts.ok_or_else(|| self.malformed(clause, Keyword::CaseLambda))?;
            clauses.push(self.clause(clause, parameters, body)?);
        }
        Ok(self.emit_lambda(form, clauses, Linkage::Ordinary))
    }

    pub(super) fn emit_lambda(
        &mut self,
        form: Form,
        clauses: Vec<Clause>,
        linkage: Linkage,
    ) -> ExprId {
        let lambda = Lambda { name: None, clauses, linkage, role: Role::Plain };
        self.emit(ExprKind::Lambda(lambda), self.forms.span(form))
    }

    fn clause(&mut self, form: Form, parameters: Form, body: Form) -> Fallible<Clause> {
        let (required, rest) = self.forms.elements(parameters);
        self.spend(required.len(), form)?;
        self.in_new_scope(|this| {
            let parameters = required.into_iter().map(|name| this.bind_variable(name));
            let parameters = parameters.collect::<Fallible<_>>()?;
            let rest = (!this.forms.is_null(rest)).then(|| this.bind_variable(rest)).transpose()?;
            Ok(Clause { parameters, rest, body: this.body(form, body)? })
        })
    }

    /// Expands `(keyword (lambda ...))` to that procedure, as `mark` changes it.
    pub(super) fn marked_lambda(
        &mut self,
        form: Form,
        keyword: Keyword,
        mark: fn(&mut Lambda),
    ) -> Fallible<ExprId> {
        let [procedure] = self.exactly(form, keyword)?;
        let procedure = self.expression(procedure);
        let ExprKind::Lambda(lambda) = &mut self.exprs[procedure].kind else {
            return Err(self.malformed(form, keyword));
        };
        mark(lambda);
        Ok(procedure)
    }

    pub(super) fn letrec(&mut self, form: Form, keyword: Keyword) -> Fallible<ExprId> {
        let (pairs, body) = self.bindings_and_body(form, keyword)?;
        self.in_new_scope(|this| {
            let variables = pairs.iter().map(|&[name, _]| this.bind_variable(name));
            let variables = variables.collect::<Fallible<Vec<_>>>()?;
            let bindings = variables.into_iter().zip(pairs).map(|(variable, [_, value])| {
                let value = this.expression(value);
                this.name_procedure(value, variable);
                Binding { variable: Some(variable), value }
            });
            let bindings: Vec<_> = bindings.collect();
            // The two keywords differ only if an init after the first can return again.
            let may_call = |binding: &Binding| {
                !matches!(
                    this.exprs[binding.value].kind,
                    ExprKind::Lambda(_) | ExprKind::Constant(_)
                )
            };
            let differs = keyword == Keyword::Letrec && bindings.iter().skip(1).any(may_call);
            let reentry = if differs { Reentry::AssignsAll } else { Reentry::AssignsRest };
            let kind = ExprKind::Letrec(bindings, this.body(form, body)?, reentry);
            Ok(this.emit(kind, this.forms.span(form)))
        })
    }

    /// A `let-syntax` or `letrec-syntax` that stands where an expression does.
    pub(super) fn let_syntax(&mut self, form: Form, keyword: Keyword) -> Fallible<ExprId> {
        self.in_new_scope(|this| {
            this.open_syntax_scope(form, keyword)?;
            let (_, body) = this.first_and_rest(form, keyword)?;
            this.body(form, body)
        })
    }

    /// Enters a rib with the macros of a `let-syntax` or its kin, and gives the forms of its body.
    /// The rib takes no definitions.
    pub(super) fn open_syntax_scope(
        &mut self,
        form: Form,
        keyword: Keyword,
    ) -> Fallible<Vec<Form>> {
        let (pairs, body) = self.bindings_and_body(form, keyword)?;
        let forms = self.forms.list(body).ok_or_else(|| self.malformed(form, keyword))?;
        self.spend(forms.len(), form)?;
        let outer = self.scope();
        self.ribs.open(self.phase, true);
        let is_recursive = matches!(keyword, Keyword::LetrecSyntax | Keyword::SplicingLetrecSyntax);
        let scope = if is_recursive { self.scope() } else { outer };
        let meanings: Vec<_> =
            pairs.iter().map(|&[_, rules]| self.transformer(rules, scope)).collect();
        for ([name, _], &meaning) in pairs.into_iter().zip(&meanings) {
            self.bind_local(name, meaning)?;
        }
        meanings.iter().for_each(|&meaning| self.start_macro(meaning));
        self.note_mentions(meanings);
        Ok(forms)
    }

    fn bindings_and_body(&self, form: Form, keyword: Keyword) -> Fallible<(Vec<[Form; 2]>, Form)> {
        let (bindings, body) = self.first_and_rest(form, keyword)?;
        let bindings = self.forms.list(bindings).ok_or_else(|| self.malformed(form, keyword))?;
        let pairs = bindings.into_iter().map(|binding| {
            let pair = self.forms.list(binding).and_then(|parts| parts.try_into().ok());
            pair.ok_or_else(|| self.malformed(binding, keyword))
        });
        Ok((pairs.collect::<Fallible<_>>()?, body))
    }

    /// If `value` is a `lambda`, names it after the variable that it is bound to.
    pub(super) fn name_procedure(&mut self, value: ExprId, variable: VariableId) {
        if let ExprKind::Lambda(lambda) = &mut self.exprs[value].kind
            && !self.made_up.contains(variable)
        {
            lambda.name.get_or_insert(self.variables[variable].name);
        }
    }

    pub(super) fn name_let_bound_procedures(&mut self, callee: ExprId, arguments: &[ExprId]) {
        if let ExprKind::Lambda(lambda) = &self.exprs[callee].kind
            && let [clause] = &*lambda.clauses
        {
            for (parameter, &argument) in clause.parameters.clone().into_iter().zip(arguments) {
                self.name_procedure(argument, parameter);
            }
        }
    }
}
