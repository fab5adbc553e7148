//! `quasiquote`. What holds no `unquote` stays a constant.

use super::form::Form;
use super::keyword::Keyword;
use super::{Expander, Fallible};
use crate::core::{ExprId, ExprKind};
use crate::datum::Datum;
use crate::source::Span;

/// The library of the procedures that the expansions call.
pub(super) const LIBRARY: &str = "schemec/quasiquote";

/// A longer list is joined from segments, so that its length does not become nesting.
const LONGEST_NESTED_LIST: usize = 64;

/// What one part of a template expands to.
#[derive(Clone, Copy)]
enum Piece {
    Constant(Form),
    Computed(ExprId),
    Spliced(ExprId),
}

impl Piece {
    fn as_constant(self) -> Option<Form> {
        match self {
            Self::Constant(form) => Some(form),
            _ => None,
        }
    }
}

/// Where a part of a template lies.
#[derive(Clone, Copy)]
struct Level {
    /// The number of inner quasiquotes around the part that are not unquoted.
    depth: usize,
    /// Whether an element may unquote any number of operands, as in R6RS. To R7RS that is data.
    unquotes_many: bool,
}

impl Expander<'_> {
    pub(super) fn quasiquote(&mut self, form: Form, keyword: Keyword) -> Fallible<ExprId> {
        let [template] = self.exactly(form, keyword)?;
        let level = Level { depth: 0, unquotes_many: keyword == Keyword::R6rsQuasiquote };
        let part = self.unspliced_part(template, level)?;
        Ok(self.part_value(part))
    }

    fn unspliced_part(&mut self, form: Form, level: Level) -> Fallible<Piece> {
        match self.part(form, level)? {
            Piece::Spliced(_) => Err(self.malformed(form, Keyword::UnquoteSplicing)),
            part => Ok(part),
        }
    }

    fn part(&mut self, form: Form, level: Level) -> Fallible<Piece> {
        self.nested(form, |this| match (this.quotation(form), &this.forms[form]) {
            (Some((Keyword::Quasiquote | Keyword::R6rsQuasiquote, _)), _) => {
                this.list_part(form, Level { depth: level.depth + 1, ..level })
            }
            (Some((keyword, operand)), _) if level.depth == 0 => {
                Ok(this.unquoted(keyword, operand))
            }
            (Some(_), _) => this.list_part(form, Level { depth: level.depth - 1, ..level }),
            (None, Datum::Pair(..)) => this.list_part(form, level),
            (None, Datum::Vector(elements)) => this.vector_part(form, &elements.clone(), level),
            (None, _) => Ok(Piece::Constant(form)),
        })
    }

    fn unquoted(&mut self, keyword: Keyword, operand: Form) -> Piece {
        let value = self.expression(operand);
        if keyword == Keyword::Unquote { Piece::Computed(value) } else { Piece::Spliced(value) }
    }

    /// The pieces that an element of a list or vector stands for. A constant one stands alone.
    fn element_parts(&mut self, form: Form, level: Level) -> Fallible<Vec<Piece>> {
        if level.unquotes_many
            && let Some((head, operands)) = self.forms.pair(form)
            && let Some(keyword) =
                self.keyword_among(head, &[Keyword::Unquote, Keyword::UnquoteSplicing])
            && let Some(operands) = self.forms.list(operands)
        {
            return match level.depth.checked_sub(1) {
                Some(depth) => self
                    .nested(form, |this| Ok(vec![this.list_part(form, Level { depth, ..level })?])),
                None if operands.is_empty() => {
                    Ok(vec![Piece::Spliced(self.constant(Datum::Null, self.forms.span(form)))])
                }
                None => Ok(operands.into_iter().map(|it| self.unquoted(keyword, it)).collect()),
            };
        }
        Ok(vec![self.part(form, level)?])
    }

    /// The keyword and operand of a `quasiquote`, `unquote` or `unquote-splicing`.
    fn quotation(&self, form: Form) -> Option<(Keyword, Form)> {
        use Keyword::{Quasiquote, R6rsQuasiquote, Unquote, UnquoteSplicing};
        let (head, operands) = self.forms.pair(form)?;
        let (operand, _) = self.forms.pair(operands).filter(|&(_, end)| self.forms.is_null(end))?;
        Some((
            self.keyword_among(head, &[Unquote, UnquoteSplicing, Quasiquote, R6rsQuasiquote])?,
            operand,
        ))
    }

    pub(super) fn keyword_among(&self, form: Form, keywords: &[Keyword]) -> Option<Keyword> {
        keywords.iter().copied().find(|&keyword| self.is_keyword(form, keyword))
    }

    fn list_part(&mut self, form: Form, level: Level) -> Fallible<Piece> {
        if self.forms.pair(self.forms.elements(form).1).is_some() {
            return Err(self.error(form, "a template of `quasiquote` cannot be circular"));
        }
        let mut parts = Vec::new();
        let mut rest = form;
        while let Some((element, next)) = self.forms.pair(rest)
            && (rest == form || self.quotation(rest).is_none())
        {
            parts.extend(self.element_parts(element, level)?.into_iter().map(|part| (part, rest)));
            rest = next;
        }
        let mut tail = self.unspliced_part(rest, level)?;
        while tail.as_constant().is_some()
            && let Some((_, pair)) = parts.pop_if(|(part, _)| part.as_constant().is_some())
        {
            tail = Piece::Constant(pair);
        }
        let parts: Vec<_> = parts.into_iter().map(|(part, _)| part).collect();
        self.join(&parts, tail, self.forms.span(form))
    }

    fn vector_part(&mut self, form: Form, elements: &[Form], level: Level) -> Fallible<Piece> {
        let span = self.forms.span(form);
        let parts = elements.iter().map(|&element| self.element_parts(element, level));
        let parts = parts.collect::<Fallible<Vec<_>>>()?.concat();
        if parts.iter().all(|part| part.as_constant().is_some()) {
            return Ok(Piece::Constant(form));
        }
        if parts.len() <= LONGEST_NESTED_LIST
            && !parts.iter().any(|part| matches!(part, Piece::Spliced(_)))
        {
            let elements = parts.into_iter().map(|part| self.part_value(part)).collect();
            return Ok(Piece::Computed(self.primitive("%vector", elements, span)));
        }
        let null = Piece::Constant(self.forms.add(Datum::Null, span));
        let list = self.join(&parts, null, span)?;
        let list = self.part_value(list);
        self.call_built_in(LIBRARY, "spliced-vector", vec![list], span).map(Piece::Computed)
    }

    fn join(&mut self, parts: &[Piece], tail: Piece, span: Span) -> Fallible<Piece> {
        if parts.len() > LONGEST_NESTED_LIST {
            return self.join_segments(parts, tail, span).map(Piece::Computed);
        }
        parts.iter().try_rfold(tail, |tail, &part| {
            let is_last = tail.as_constant().is_some_and(|tail| self.forms.is_null(tail));
            let operands = vec![self.part_value(part), self.part_value(tail)];
            Ok(Piece::Computed(match part {
                Piece::Spliced(list) if is_last => list,
                Piece::Spliced(_) => self.call_built_in(LIBRARY, "splice", operands, span)?,
                _ => self.primitive("%cons", operands, span),
            }))
        })
    }

    fn join_segments(&mut self, parts: &[Piece], tail: Piece, span: Span) -> Fallible<ExprId> {
        let null = self.forms.add(Datum::Null, span);
        let mut segments = Vec::new();
        for run in parts.chunk_by(|a, b| a.as_constant().and(b.as_constant()).is_some()) {
            let segment =
                match run.iter().map(|part| part.as_constant()).collect::<Option<Vec<_>>>() {
                    Some(constants) => Piece::Constant(self.forms.add_list(&constants, null, span)),
                    None => self.join(run, Piece::Constant(null), span)?,
                };
            segments.push(self.part_value(segment));
        }
        let operands = vec![self.primitive("%vector", segments, span), self.part_value(tail)];
        self.call_built_in(LIBRARY, "splice-segments", operands, span)
    }

    fn part_value(&mut self, part: Piece) -> ExprId {
        match part {
            Piece::Constant(form) => self.emit(ExprKind::Constant(form), self.forms.span(form)),
            Piece::Computed(value) | Piece::Spliced(value) => value,
        }
    }
}
