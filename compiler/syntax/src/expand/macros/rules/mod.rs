//! `syntax-rules`. Each rule is compiled once, where the macro is defined.

mod instance;
mod pattern;
mod template;

use self::pattern::Match;
pub(super) use self::pattern::{EllipsisId, Pattern, PatternVariables, SequencePattern};
pub(super) use self::template::{Node, Template};
use super::Macro;
use crate::diagnostic::Diagnostic;
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::expand::keyword::Keyword;
use crate::expand::scope::ModuleKind;
use crate::expand::{Expander, Fallible};

const KEYWORD: Keyword = Keyword::SyntaxRules;

/// How many patterns the error for a use that matches none lists.
const PATTERNS_SHOWN: usize = 8;

pub(super) struct Rule {
    /// The pattern as it was written, less the macro's name.
    operands: Form,
    pattern: Pattern,
    variable_count: usize,
    template: Template,
}

impl Rule {
    /// The names in the template that are not pattern variables.
    pub fn names(&self) -> &[Identifier] {
        &self.template.names
    }
}

/// The identifiers that are special in the rules of one macro.
#[derive(Default)]
pub(super) struct SpecialNames {
    custom_ellipsis: Option<Identifier>,
    literals: Vec<Identifier>,
}

impl Expander<'_> {
    pub(super) fn rules(&mut self, form: Form) -> Fallible<Vec<Rule>> {
        let (special, rules) = self.written_rules(form)?;
        rules.into_iter().map(|rule| self.rule(rule, &special)).collect()
    }

    /// The parts of a `syntax-rules`. Each rule is its pattern less the macro's name, and its template.
    pub(super) fn written_rules(&mut self, form: Form) -> Fallible<(SpecialNames, Vec<[Form; 2]>)> {
        let operands = self.operands(form, KEYWORD)?;
        let custom_ellipsis = operands.first().and_then(|&first| self.forms.identifier(first));
        let [literals, ref rules @ ..] = operands[usize::from(custom_ellipsis.is_some())..] else {
            return Err(self.malformed(form, KEYWORD));
        };
        let literals = self.forms.list(literals).ok_or_else(|| self.malformed(form, KEYWORD))?;
        let special = SpecialNames { custom_ellipsis, ..self.literals(form, literals)? };
        let parts = |&rule: &Form| {
            let Some(&[pattern, template]) = self.forms.list(rule).as_deref() else {
                return Err(self.malformed(rule, KEYWORD));
            };
            let Some((_, operands)) = self.forms.pair(pattern) else {
                return Err(self.error(pattern, "a pattern must be a list that starts with a name"));
            };
            Ok([operands, template])
        };
        Ok((special, rules.iter().map(parts).collect::<Fallible<_>>()?))
    }

    pub(super) fn literals(&mut self, owner: Form, names: Vec<Form>) -> Fallible<SpecialNames> {
        self.spend(names.len(), owner)?;
        let literals = names.into_iter().map(|literal| self.expect_identifier(literal));
        Ok(SpecialNames { custom_ellipsis: None, literals: literals.collect::<Fallible<_>>()? })
    }

    fn rule(&mut self, [operands, template]: [Form; 2], special: &SpecialNames) -> Fallible<Rule> {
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

    /// Rewrites `form`, which is a list that starts with the name of the macro.
    pub(super) fn apply_rules(
        &mut self,
        definition: &Macro,
        rules: &[Rule],
        form: Form,
    ) -> Fallible<Form> {
        let (name, operands) = self.forms.pair(form).expect("rules apply only to lists");
        for rule in rules {
            let mut matches = vec![Match::One(form); rule.variable_count];
            let mut matcher = pattern::Matcher::new(self, definition.scope);
            let is_match = matcher.matches(&rule.pattern, operands, &mut matches);
            self.spend(matcher.steps(), form)?;
            if is_match {
                return self.instantiate(&rule.template, &matches, definition.scope, form);
            }
        }
        Err(self.no_rule_matches(form, name, definition, rules))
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
