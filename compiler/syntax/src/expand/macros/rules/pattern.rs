//! Patterns, and matching forms against them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::SpecialNames;
use crate::datum::Datum;
use crate::expand::form::Form;
use crate::expand::identifier::Identifier;
use crate::expand::keyword::Keyword;
use crate::expand::scope::Scope;
use crate::expand::{Expander, Fallible};

pub(in crate::expand::macros) enum Pattern {
    Anything,
    Variable(usize),
    Literal(Identifier, Form),
    Constant(Form),
    List(SequencePattern, Box<Pattern>),
    Vector(SequencePattern),
}

#[derive(Default)]
pub(in crate::expand::macros) struct SequencePattern {
    pub before: Vec<Pattern>,
    /// What an ellipsis follows, and the variables in it.
    pub repeated: Option<(Box<Pattern>, Range<usize>)>,
    pub after: Vec<Pattern>,
}

/// What a pattern variable matched: a `Many` for each ellipsis over it.
#[derive(Clone)]
pub(in crate::expand::macros) enum Match {
    One(Form),
    Many(Vec<Match>),
}

impl Match {
    pub fn repetitions(&self) -> &[Self] {
        match self {
            Self::One(_) => &[],
            Self::Many(matches) => matches,
        }
    }
}

#[derive(Default)]
pub(in crate::expand::macros) struct PatternVariables {
    by_name: FxHashMap<Identifier, PatternVariable>,
    enclosing_ellipses: Vec<EllipsisId>,
}

/// One place in a pattern where an ellipsis stands. The same form may stand in several.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::expand::macros) struct EllipsisId(usize);

pub(in crate::expand::macros) struct PatternVariable {
    pub name: Form,
    pub index: usize,
    /// The ellipses over the variable, outermost first.
    pub ellipses: Vec<EllipsisId>,
}

impl PatternVariables {
    pub fn len(&self) -> usize {
        self.by_name.len()
    }

    pub fn get(&self, identifier: Identifier) -> Option<&PatternVariable> {
        self.by_name.get(&identifier)
    }

    /// Adds a variable with the next index, and tells whether its name is a new one.
    pub fn add(&mut self, name: Form, identifier: Identifier, ellipses: Vec<EllipsisId>) -> bool {
        let variable = PatternVariable { name, index: self.len(), ellipses };
        self.by_name.insert(identifier, variable).is_none()
    }

    pub fn into_ordered(self) -> Vec<PatternVariable> {
        let mut variables: Vec<_> = self.by_name.into_values().collect();
        variables.sort_unstable_by_key(|variable| variable.index);
        variables
    }
}

impl Expander<'_> {
    pub(in crate::expand::macros) fn new_ellipsis(&mut self) -> EllipsisId {
        self.macros.ellipsis_count += 1;
        EllipsisId(self.macros.ellipsis_count)
    }

    pub(in crate::expand::macros) fn pattern(
        &mut self,
        form: Form,
        special: &SpecialNames,
        variables: &mut PatternVariables,
    ) -> Fallible<Pattern> {
        self.nested(form, |this| match &this.forms[form] {
            Datum::Symbol(_) => this.identifier_pattern(form, special, variables),
            Datum::Pair(..) => {
                let (elements, tail) = this.forms.elements(form);
                let sequence = this.sequence_pattern(&elements, special, variables)?;
                Ok(Pattern::List(sequence, this.pattern(tail, special, variables)?.into()))
            }
            Datum::Vector(elements) => {
                this.sequence_pattern(&elements.clone(), special, variables).map(Pattern::Vector)
            }
            _ => Ok(Pattern::Constant(form)),
        })
    }

    fn identifier_pattern(
        &mut self,
        form: Form,
        special: &SpecialNames,
        variables: &mut PatternVariables,
    ) -> Fallible<Pattern> {
        let identifier = self.expect_identifier(form)?;
        if special.literals.contains(&identifier) {
            return Ok(Pattern::Literal(identifier, form));
        }
        if self.is_ellipsis(form, special) {
            return Err(self.malformed(form, Keyword::Ellipsis));
        }
        if self.is_keyword(form, Keyword::Underscore) {
            return Ok(Pattern::Anything);
        }
        self.spend(variables.enclosing_ellipses.len(), form)?;
        let (index, ellipses) = (variables.len(), variables.enclosing_ellipses.clone());
        if !variables.add(form, identifier, ellipses) {
            let name = identifier.symbol;
            return Err(self.error(form, format!("`{name}` appears twice in this pattern")));
        }
        Ok(Pattern::Variable(index))
    }

    fn sequence_pattern(
        &mut self,
        elements: &[Form],
        special: &SpecialNames,
        variables: &mut PatternVariables,
    ) -> Fallible<SequencePattern> {
        let mut sequence = SequencePattern::default();
        let mut elements = elements.iter().copied().peekable();
        while let Some(element) = elements.next() {
            let ellipsis = elements.next_if(|&next| self.is_ellipsis(next, special));
            match (ellipsis, &sequence.repeated) {
                (None, None) => sequence.before.push(self.pattern(element, special, variables)?),
                (None, Some(_)) => sequence.after.push(self.pattern(element, special, variables)?),
                (Some(_), None) => {
                    let first = variables.len();
                    variables.enclosing_ellipses.push(self.new_ellipsis());
                    let repeated = self.pattern(element, special, variables)?;
                    variables.enclosing_ellipses.pop();
                    sequence.repeated = Some((repeated.into(), first..variables.len()));
                }
                (Some(ellipsis), Some(_)) => {
                    return Err(self.error(ellipsis, "a list in a pattern can have one ellipsis"));
                }
            }
        }
        Ok(sequence)
    }
}

pub(in crate::expand::macros) struct Matcher<'e, 'a> {
    expander: &'e Expander<'a>,
    /// The scope in which the macro was defined.
    scope: Scope,
    steps: usize,
    /// The steps left in the budget. Forms that share their parts can be vast, so one match may
    /// use them all.
    steps_allowed: usize,
}

impl<'e, 'a> Matcher<'e, 'a> {
    pub fn new(expander: &'e Expander<'a>, scope: Scope) -> Self {
        Self { expander, scope, steps: 0, steps_allowed: expander.steps_left() }
    }

    pub fn steps(self) -> usize {
        self.steps
    }

    pub fn matches(&mut self, pattern: &Pattern, form: Form, matches: &mut [Match]) -> bool {
        self.steps += 1;
        let (expander, forms) = (self.expander, &self.expander.forms);
        match pattern {
            _ if self.steps > self.steps_allowed => false,
            Pattern::Anything => true,
            Pattern::Variable(index) => {
                matches[*index] = Match::One(form);
                true
            }
            Pattern::Literal(literal, _) => expander
                .meaning(form)
                .is_some_and(|it| it == expander.resolve(*literal, self.scope).0),
            Pattern::Constant(constant) => self.is_equal(*constant, form),
            // The tail is not walked, so a macro that recurses on it takes linear time.
            Pattern::List(SequencePattern { before, repeated: None, .. }, tail) => {
                let rest = before.iter().try_fold(form, |list, pattern| {
                    let (element, rest) = forms.pair(list)?;
                    self.matches(pattern, element, matches).then_some(rest)
                });
                rest.is_some_and(|rest| self.matches(tail, rest, matches))
            }
            Pattern::List(sequence, tail) => {
                let (elements, end) = forms.elements(form);
                self.steps += elements.len();
                self.matches(tail, end, matches) && self.sequence(sequence, &elements, matches)
            }
            Pattern::Vector(sequence) => match &forms[form] {
                Datum::Vector(elements) => self.sequence(sequence, elements, matches),
                _ => false,
            },
        }
    }

    /// Whether `form` is `equal?` to `constant`, which is neither a symbol, a pair nor a vector.
    fn is_equal(&self, constant: Form, form: Form) -> bool {
        let (expander, forms) = (self.expander, &self.expander.forms);
        match &forms[constant] {
            Datum::Number(x) => matches!(&forms[form], Datum::Number(y) if x.is_eqv(y)),
            text @ (Datum::String(_) | Datum::Bytevector(_) | Datum::NumericVector(..)) => {
                *text == forms[form]
            }
            // An object with no written form, which only `eval` can be given, equals itself alone.
            Datum::Unspecified => {
                forms[form] == Datum::Unspecified
                    && expander.host_object(constant) == expander.host_object(form)
            }
            other => other == forms.outline(form),
        }
    }

    fn sequence(
        &mut self,
        sequence: &SequencePattern,
        elements: &[Form],
        matches: &mut [Match],
    ) -> bool {
        let SequencePattern { before, repeated, after } = sequence;
        let Some(count) = elements.len().checked_sub(before.len() + after.len()) else {
            return false;
        };
        let (middle, last) = elements[before.len()..].split_at(count);
        let mut single = before.iter().zip(elements).chain(after.iter().zip(last));
        if !single.all(|(pattern, &element)| self.matches(pattern, element, matches)) {
            return false;
        }
        let Some((pattern, variables)) = repeated else { return middle.is_empty() };
        let mut columns = vec![Vec::new(); variables.len()];
        for &element in middle {
            if !self.matches(pattern, element, matches) {
                return false;
            }
            for (column, found) in columns.iter_mut().zip(&mut matches[variables.clone()]) {
                column.push(std::mem::replace(found, Match::One(element)));
            }
        }
        for (column, found) in columns.into_iter().zip(&mut matches[variables.clone()]) {
            *found = Match::Many(column);
        }
        true
    }
}
