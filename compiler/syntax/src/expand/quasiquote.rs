//! `quasiquote`. What holds no `unquote` stays a constant.

use super::form::{Form, closes_cycle};
use super::keyword::Keyword;
use super::{Expander, Fallible};
use crate::core::{ExprId, ExprKind};
use crate::datum::Datum;
use crate::source::Span;

/// The procedures that the expansions call.
pub(super) const LIBRARY: &str = "schemec/quasiquote";

/// A longer list is joined from segments, so that its length does not become nesting.
const LONGEST_NESTED_LIST: usize = 64;

#[derive(Clone, Copy)]
enum Part {
    Constant(Form),
    Computed(ExprId),
    Spliced(ExprId),
}

impl Part {
    fn as_constant(self) -> Option<Form> {
        match self {
            Self::Constant(form) => Some(form),
            _ => None,
        }
    }
}

impl Expander<'_> {
    pub(super) fn quasiquote(&mut self, form: Form) -> Fallible<ExprId> {
        let [template] = self.exactly(form, Keyword::Quasiquote)?;
        let part = self.unspliced_part(template, 0)?;
        Ok(self.part_value(part))
    }

    fn unspliced_part(&mut self, form: Form, level: usize) -> Fallible<Part> {
        match self.part(form, level)? {
            Part::Spliced(_) => Err(self.malformed(form, Keyword::UnquoteSplicing)),
            part => Ok(part),
        }
    }

    /// `level` counts the inner quasiquotes around `form` that are not unquoted.
    fn part(&mut self, form: Form, level: usize) -> Fallible<Part> {
        self.nested(form, |this| match (this.quotation(form), &this.forms.data[form]) {
            (Some((Keyword::Unquote, operand)), _) if level == 0 => {
                Ok(Part::Computed(this.expression(operand)))
            }
            (Some((Keyword::UnquoteSplicing, operand)), _) if level == 0 => {
                Ok(Part::Spliced(this.expression(operand)))
            }
            (Some((Keyword::Quasiquote, _)), _) => this.list_part(form, level + 1),
            (Some(_), _) => this.list_part(form, level - 1),
            (None, Datum::Pair(..)) => this.list_part(form, level),
            (None, Datum::Vector(elements)) => this.vector_part(form, &elements.clone(), level),
            (None, _) => Ok(Part::Constant(form)),
        })
    }

    /// The keyword and operand of a `quasiquote`, `unquote` or `unquote-splicing`.
    fn quotation(&self, form: Form) -> Option<(Keyword, Form)> {
        let (head, operands) = self.forms.pair(form)?;
        let (operand, _) = self.forms.pair(operands).filter(|&(_, end)| self.forms.is_null(end))?;
        let keywords = [Keyword::Unquote, Keyword::UnquoteSplicing, Keyword::Quasiquote];
        Some((keywords.into_iter().find(|&keyword| self.is_keyword(head, keyword))?, operand))
    }

    fn list_part(&mut self, form: Form, level: usize) -> Fallible<Part> {
        let mut parts = Vec::new();
        let mut rest = form;
        while let Some((element, next)) = self.forms.pair(rest)
            && (rest == form || self.quotation(rest).is_none())
        {
            if closes_cycle(rest, next) {
                return Err(self.error(form, "a template of `quasiquote` cannot be circular"));
            }
            parts.push((self.part(element, level)?, rest));
            rest = next;
        }
        let mut tail = self.unspliced_part(rest, level)?;
        while tail.as_constant().is_some()
            && let Some((_, pair)) = parts.pop_if(|(part, _)| part.as_constant().is_some())
        {
            tail = Part::Constant(pair);
        }
        let parts: Vec<_> = parts.into_iter().map(|(part, _)| part).collect();
        self.join(&parts, tail, self.forms.span(form))
    }

    fn vector_part(&mut self, form: Form, elements: &[Form], level: usize) -> Fallible<Part> {
        let span = self.forms.span(form);
        let parts = elements.iter().map(|&element| self.part(element, level));
        let parts = parts.collect::<Fallible<Vec<_>>>()?;
        if parts.iter().all(|part| part.as_constant().is_some()) {
            return Ok(Part::Constant(form));
        }
        if parts.len() <= LONGEST_NESTED_LIST
            && !parts.iter().any(|part| matches!(part, Part::Spliced(_)))
        {
            let elements = parts.into_iter().map(|part| self.part_value(part)).collect();
            return Ok(Part::Computed(self.primitive("%vector", elements, span)));
        }
        let null = Part::Constant(self.forms.add(Datum::Null, span));
        let list = self.join(&parts, null, span)?;
        let list = self.part_value(list);
        self.call_helper("spliced-vector", vec![list], span).map(Part::Computed)
    }

    fn join(&mut self, parts: &[Part], tail: Part, span: Span) -> Fallible<Part> {
        if parts.len() > LONGEST_NESTED_LIST {
            return self.join_segments(parts, tail, span).map(Part::Computed);
        }
        parts.iter().try_rfold(tail, |tail, &part| {
            let is_last = tail.as_constant().is_some_and(|tail| self.forms.is_null(tail));
            let operands = vec![self.part_value(part), self.part_value(tail)];
            Ok(Part::Computed(match part {
                Part::Spliced(list) if is_last => list,
                Part::Spliced(_) => self.call_helper("splice", operands, span)?,
                _ => self.primitive("%cons", operands, span),
            }))
        })
    }

    fn join_segments(&mut self, parts: &[Part], tail: Part, span: Span) -> Fallible<ExprId> {
        let null = self.forms.add(Datum::Null, span);
        let mut segments = Vec::new();
        for run in parts.chunk_by(|a, b| a.as_constant().and(b.as_constant()).is_some()) {
            let segment =
                match run.iter().map(|part| part.as_constant()).collect::<Option<Vec<_>>>() {
                    Some(constants) => Part::Constant(self.forms.add_list(&constants, null, span)),
                    None => self.join(run, Part::Constant(null), span)?,
                };
            segments.push(self.part_value(segment));
        }
        let operands = vec![self.primitive("%vector", segments, span), self.part_value(tail)];
        self.call_helper("splice-segments", operands, span)
    }

    fn part_value(&mut self, part: Part) -> ExprId {
        match part {
            Part::Constant(form) => self.emit(ExprKind::Constant(form), self.forms.span(form)),
            Part::Computed(value) | Part::Spliced(value) => value,
        }
    }

    fn call_helper(&mut self, name: &str, arguments: Vec<ExprId>, span: Span) -> Fallible<ExprId> {
        let helper = self.built_in_variable(LIBRARY, name)?;
        let helper = self.reference(helper, span);
        Ok(self.emit(ExprKind::Call(helper, arguments), span))
    }
}
