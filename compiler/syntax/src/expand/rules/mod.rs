//! `syntax-rules`. Each rule is compiled once, where the macro is defined.

mod instance;
mod pattern;
mod template;

use std::rc::Rc;

use cranelift_entity::entity_impl;

use self::pattern::{Match, Pattern, PatternVariables};
use self::template::Template;
use super::form::{Form, Identifier};
use super::keyword::Keyword;
use super::scope::{Meaning, ModuleKind, Scope};
use super::{Expander, Fallible};
use crate::datum::Datum;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

const KEYWORD: Keyword = Keyword::SyntaxRules;

/// How many patterns the error for a use that matches none lists.
const PATTERNS_SHOWN: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct MacroId(u32);
entity_impl!(MacroId);

pub(super) struct Macro {
    /// The position of the transformer as it was written.
    pub span: Span,
    /// The `syntax-rules` form that the transformer expands to.
    pub source: Form,
    pub scope: Scope,
    /// The rules, unless they have an error. That was reported, so the macro's uses are not.
    rules: Option<Vec<Rule>>,
}

impl Macro {
    pub fn without_rules(&self) -> Self {
        Self { rules: None, ..*self }
    }
}

struct Rule {
    /// The pattern as it was written, less the macro's name.
    operands: Form,
    pattern: Pattern,
    variable_count: usize,
    template: Template,
}

/// The identifiers that are special in the rules of one macro.
struct SpecialNames {
    custom_ellipsis: Option<Identifier>,
    literals: Vec<Identifier>,
}

impl Expander<'_> {
    /// What `form` makes a keyword mean. The names in it refer to `scope`.
    pub(super) fn transformer(&mut self, form: Form, scope: Scope) -> Meaning {
        if let Some(meaning @ (Meaning::Macro(_) | Meaning::Keyword(_))) = self.meaning(form) {
            return meaning;
        }
        let expanded = self.expand_macros(form);
        let source = expanded.as_ref().map_or(form, |&(source, _)| source);
        let rules = expanded.and_then(|(source, head)| self.rules(source, head));
        let (span, rules) = (self.forms.span(form), self.recover(rules));
        Meaning::Macro(self.macros.push(Rc::new(Macro { span, source, scope, rules })))
    }

    fn rules(&mut self, form: Form, head: Option<Meaning>) -> Fallible<Vec<Rule>> {
        if head != Some(Meaning::Keyword(KEYWORD)) {
            return Err(self.error(form, "a macro must be defined with `syntax-rules`"));
        }
        let operands = self.operands(form, KEYWORD)?;
        let custom_ellipsis = operands.first().and_then(|&first| self.forms.identifier(first));
        let [literals, ref rules @ ..] = operands[usize::from(custom_ellipsis.is_some())..] else {
            return Err(self.malformed(form, KEYWORD));
        };
        let literals = self.forms.list(literals).ok_or_else(|| self.malformed(form, KEYWORD))?;
        self.spend(literals.len(), form)?;
        let literals = literals.into_iter().map(|literal| self.expect_identifier(literal));
        let special =
            SpecialNames { custom_ellipsis, literals: literals.collect::<Fallible<_>>()? };
        rules.iter().map(|&rule| self.rule(rule, &special)).collect()
    }

    fn rule(&mut self, form: Form, special: &SpecialNames) -> Fallible<Rule> {
        let Some(&[pattern, template]) = self.forms.list(form).as_deref() else {
            return Err(self.malformed(form, KEYWORD));
        };
        let Some((_, operands)) = self.forms.pair(pattern) else {
            return Err(self.error(pattern, "a pattern must be a list that starts with a name"));
        };
        let mut variables = PatternVariables::default();
        let pattern = self.pattern(operands, special, &mut variables)?;
        let template = self.template(template, special, &variables)?;
        Ok(Rule { operands, pattern, variable_count: variables.len(), template })
    }

    fn is_ellipsis(&self, form: Form, special: &SpecialNames) -> bool {
        let Some(identifier) = self.forms.identifier(form) else { return false };
        let is_ellipsis = match special.custom_ellipsis {
            Some(custom) => identifier == custom,
            None => self.is_keyword(form, Keyword::Ellipsis),
        };
        is_ellipsis && !special.literals.contains(&identifier)
    }

    /// What the names in the templates of a macro mean where it was defined.
    pub(super) fn mentions(&self, id: MacroId) -> Vec<Meaning> {
        let Macro { rules, scope, .. } = &*self.macros[id];
        let names = rules.iter().flatten().flat_map(|rule| &rule.template.names);
        names.map(|&name| self.resolve(name, *scope).0).collect()
    }

    /// Rewrites one use of a macro.
    pub(super) fn transcribe(&mut self, id: MacroId, form: Form) -> Fallible<Form> {
        self.usage.note_use(Meaning::Macro(id));
        let definition = Rc::clone(&self.macros[id]);
        let (Some(rules), Some((name, operands))) = (&definition.rules, self.forms.pair(form))
        else {
            return Ok(self.forms.add(Datum::Unspecified, self.forms.span(form)));
        };
        for rule in rules {
            let mut matches = vec![Match::One(form); rule.variable_count];
            let mut matcher = pattern::Matcher::new(self, definition.scope);
            let is_match = matcher.matches(&rule.pattern, operands, &mut matches);
            self.spend(matcher.steps(), form)?;
            if is_match {
                return self.instantiate(&rule.template, &matches, definition.scope, form);
            }
        }
        Err(self.no_rule_matches(form, name, &definition, rules))
    }

    fn no_rule_matches(&self, form: Form, name: Form, of: &Macro, rules: &[Rule]) -> Diagnostic {
        let name = self.show(name);
        let mut error = self.error(form, format!("this use of `{name}` matches none of its rules"));
        if self.forms.macro_use(form).is_some() {
            error = error.with_note(format!("a macro expanded to {}", self.show(form)));
        }
        if self.modules[of.scope.module].kind != ModuleKind::BuiltIn {
            error = error.with_label(of.span, "the rules");
        }
        rules.iter().take(PATTERNS_SHOWN).fold(error, |error, rule| {
            let operands = self.show(rule.operands);
            error.with_note(match operands.strip_prefix('(') {
                Some(")") => format!("a rule takes ({name})"),
                Some(operands) => format!("a rule takes ({name} {operands}"),
                None => format!("a rule takes ({name} . {operands})"),
            })
        })
    }
}
