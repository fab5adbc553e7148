//! `syntax-case` and `syntax`.
//!
//! Patterns and templates are compiled as those of `syntax-rules` are. Each then becomes a constant,
//! in the form that the head of `(schemec macros patterns)` gives.

use super::rules::{
    EllipsisId, Node, Pattern, PatternVariables, SequencePattern, SpecialNames, Template,
};
use super::support::Description;
use crate::core::{ExprId, ExprKind, VariableId};
use crate::datum::Datum;
use crate::expand::form::Form;
use crate::expand::keyword::Keyword;
use crate::expand::scope::Meaning;
use crate::expand::{Expander, Fallible};
use crate::symbol::Symbol;

const KEYWORD: Keyword = Keyword::SyntaxCase;

#[derive(Clone, Copy)]
enum Case {
    Clause {
        pattern: Form,
        fender: Option<Form>,
        output: Form,
    },
    /// A rule of a `syntax-rules` that stands where an expression does.
    Rule {
        operands: Form,
        template: Form,
    },
}

impl Expander<'_> {
    pub(in crate::expand) fn syntax_case(&mut self, form: Form) -> Fallible<ExprId> {
        let [input, literals, ref clauses @ ..] = *self.operands(form, KEYWORD)? else {
            return Err(self.malformed(form, KEYWORD));
        };
        let literals = self.forms.list(literals).ok_or_else(|| self.malformed(form, KEYWORD))?;
        let special = self.literals(form, literals)?;
        let case = |&clause: &Form| match self.forms.list(clause).as_deref() {
            Some(&[pattern, output]) => Ok(Case::Clause { pattern, fender: None, output }),
            Some(&[pattern, fender, output]) => {
                Ok(Case::Clause { pattern, fender: Some(fender), output })
            }
            _ => Err(self.malformed(clause, KEYWORD)),
        };
        let cases = clauses.iter().map(case).collect::<Fallible<Vec<_>>>()?;
        let input = self.expression(input);
        let (variable, body) = self.cases(form, &cases, &special)?;
        Ok(self.with_variable(form, variable, input, body))
    }

    /// The procedure that a `syntax-rules` stands for as an expression.
    pub(in crate::expand) fn rules_procedure(&mut self, form: Form) -> Fallible<ExprId> {
        let (special, rules) = self.written_rules(form)?;
        let cases = rules.into_iter().map(|[operands, template]| Case::Rule { operands, template });
        let (variable, body) = self.cases(form, &cases.collect::<Vec<_>>(), &special)?;
        Ok(self.procedure_of(form, variable, body))
    }

    /// A variable for the input, and the code that tries each case on it.
    fn cases(
        &mut self,
        owner: Form,
        cases: &[Case],
        special: &SpecialNames,
    ) -> Fallible<(VariableId, ExprId)> {
        let span = self.forms.span(owner);
        let input = self.new_variable(Symbol::new("input"), span);
        let mut expanded = Vec::new();
        for &case in cases {
            let matches = self.new_variable(Symbol::new("matches"), span);
            let parts = self.in_new_scope(|this| this.case(case, input, matches, special))?;
            expanded.push((matches, parts));
        }
        let unmatched = vec![self.reference(input, span)];
        let mut rest = self.call_support("no-clause-matches", unmatched, span)?;
        for (matches, [attempt, test, output]) in expanded.into_iter().rev() {
            let choice = self.emit(ExprKind::If(test, output, rest), span);
            rest = self.with_variable(owner, matches, attempt, choice);
        }
        Ok((input, rest))
    }

    /// The value of `matches`, the test of whether the case applies, and its output.
    fn case(
        &mut self,
        case: Case,
        input: VariableId,
        matches: VariableId,
        special: &SpecialNames,
    ) -> Fallible<[ExprId; 3]> {
        let (Case::Clause { pattern: written, .. } | Case::Rule { operands: written, .. }) = case;
        let span = self.forms.span(written);
        let (mut variables, mut description) =
            (PatternVariables::default(), Description::new(span));
        let pattern = self.pattern(written, special, &mut variables)?;
        let mut pattern = self.describe_pattern(&pattern, &mut description);
        if let Case::Rule { .. } = case {
            let anything = self.describe_pattern(&Pattern::Anything, &mut description);
            pattern = self.forms.add(Datum::Pair(anything, pattern), span);
        }
        let count = self.number(variables.len(), span);
        let mut operands =
            vec![self.reference(input, span), self.emit(ExprKind::Constant(count), span)];
        operands.extend(self.described(pattern, description));
        let attempt = self.call_support("match-pattern", operands, span)?;

        let variables = variables.into_ordered().into_iter().map(|it| (it.name, it.ellipses));
        self.bind_pattern_variables(matches, variables.collect())?;
        let mut test = self.reference(matches, span);
        if let Case::Clause { fender: Some(fender), .. } = case {
            let kind = ExprKind::If(
                test,
                self.expression(fender),
                self.constant(Datum::Boolean(false), span),
            );
            test = self.emit(kind, span);
        }
        let output = match case {
            Case::Clause { output, .. } => self.expression(output),
            Case::Rule { template, .. } => self.syntax_template(template, special)?,
        };
        Ok([attempt, test, output])
    }

    /// Makes each name stand for its element of the vector `matches`, under those ellipses.
    pub(super) fn bind_pattern_variables(
        &mut self,
        matches: VariableId,
        variables: Vec<(Form, Vec<EllipsisId>)>,
    ) -> Fallible<()> {
        let (names, ellipses): (Vec<_>, _) = variables.into_iter().unzip();
        self.macros.pattern_ellipses.insert(matches, ellipses);
        names
            .into_iter()
            .zip(0..)
            .try_for_each(|(name, index)| self.bind_local(name, Meaning::Pattern(matches, index)))
    }

    fn describe_pattern(&mut self, pattern: &Pattern, within: &mut Description) -> Form {
        let span = within.span;
        match pattern {
            Pattern::Anything => self.forms.add(Datum::Boolean(true), span),
            &Pattern::Variable(index) => self.number(index, span),
            &Pattern::Literal(name, form) => {
                self.describe_name(name, self.forms.span(form), within)
            }
            &Pattern::Constant(form) => self.describe_constant(form),
            Pattern::List(sequence, tail) => {
                let tail = self.describe_pattern(tail, within);
                self.describe_sequence(sequence, tail, within)
            }
            Pattern::Vector(sequence) => {
                let null = self.forms.add(Datum::Null, span);
                let list = self.describe_sequence(sequence, null, within);
                self.tagged("vector", &[list], span)
            }
        }
    }

    fn describe_sequence(
        &mut self,
        sequence: &SequencePattern,
        tail: Form,
        within: &mut Description,
    ) -> Form {
        let (SequencePattern { before, repeated, after }, span) = (sequence, within.span);
        let [before, after] = [before, after].map(|patterns| {
            Vec::from_iter(patterns.iter().map(|it| self.describe_pattern(it, within)))
        });
        let mut rest = self.forms.add_list(&after, tail, span);
        if let Some((pattern, variables)) = repeated {
            let [first, end, spared] =
                [variables.start, variables.end, after.len()].map(|it| self.number(it, span));
            let fields = [self.describe_pattern(pattern, within), first, end, spared, rest];
            rest = self.tagged("repeat", &fields, span);
        }
        self.forms.add_list(&before, rest, span)
    }

    fn describe_constant(&mut self, form: Form) -> Form {
        if self.forms.is_null(form) {
            form
        } else {
            self.tagged("constant", &[form], self.forms.span(form))
        }
    }

    pub(in crate::expand) fn syntax(&mut self, form: Form) -> Fallible<ExprId> {
        let [template] = self.exactly(form, Keyword::Syntax)?;
        self.syntax_template(template, &SpecialNames::default())
    }

    pub(super) fn syntax_template(
        &mut self,
        form: Form,
        special: &SpecialNames,
    ) -> Fallible<ExprId> {
        let span = self.forms.span(form);
        let (mut variables, mut places) = (PatternVariables::default(), Vec::new());
        for name in self.forms.reachable(form) {
            if let Some(identifier) = self.forms.identifier(name)
                && variables.get(identifier).is_none()
                && let (Meaning::Pattern(matches, index), home) = self.resolve(identifier, self.scope())
                // A name that an outer transformer introduced is only data to this one.
                && self.expect_reachable(name, home).is_ok()
            {
                let ellipses = self.macros.pattern_ellipses[&matches][index as usize].clone();
                variables.add(name, identifier, ellipses);
                places.push((matches, index as usize));
            }
        }
        let template = self.template(form, special, &variables)?;
        let mut description = Description::new(span);
        let root = self.describe_node(&template.root, &template, form, &mut description)?;
        let occurrences = template.occurrences.iter().map(|&variable| places[variable]);
        let (vectors, indices) = occurrences
            .map(|(matches, index)| (self.reference(matches, span), self.number(index, span)))
            .unzip();
        let mut operands = vec![
            self.primitive("%vector", vectors, span),
            self.constant(Datum::Vector(indices), span),
        ];
        operands.extend(self.described(root, description));
        self.call_support("fill-template", operands, span)
    }

    fn describe_node(
        &mut self,
        node: &Node,
        template: &Template,
        form: Form,
        within: &mut Description,
    ) -> Fallible<Form> {
        let span = within.span;
        self.nested(form, |this| {
            let mut part = |this: &mut Self, node| this.describe_node(node, template, form, within);
            Ok(match node {
                &Node::Constant(constant) => this.describe_constant(constant),
                &Node::Occurrence(index) => this.number(index, span),
                &Node::Name(index, at) => this.describe_name(template.names[index], at, within),
                &Node::Shared(index) => part(this, &template.shared[index])?,
                Node::List(nodes, tail, _) => {
                    let elements =
                        nodes.iter().map(|it| part(this, it)).collect::<Fallible<Vec<_>>>()?;
                    let tail = part(this, tail)?;
                    this.forms.add_list(&elements, tail, span)
                }
                Node::Vector(nodes, _) => {
                    let elements =
                        nodes.iter().map(|it| part(this, it)).collect::<Fallible<Vec<_>>>()?;
                    let null = this.forms.add(Datum::Null, span);
                    let list = this.forms.add_list(&elements, null, span);
                    this.tagged("vector", &[list], span)
                }
                Node::Repeat { repeated, stepped, .. } => {
                    let stepped: Vec<_> = stepped.iter().map(|&it| this.number(it, span)).collect();
                    let null = this.forms.add(Datum::Null, span);
                    let fields = [part(this, repeated)?, this.forms.add_list(&stepped, null, span)];
                    this.tagged("repeat", &fields, span)
                }
            })
        })
    }
}
