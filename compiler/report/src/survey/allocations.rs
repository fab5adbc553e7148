//! What became of an allocation.

use schemec_ir::{Instr, Primitive};
use schemec_opt::Event;

use super::inventory::Payer;
use super::{Found, Surveyor};
use crate::model::Explanation;
use crate::values::in_words;

impl Surveyor<'_> {
    pub(super) fn allocation(&self, found: &Found) -> Explanation {
        let Some(Payer::Instr(function, &Instr::Let { result, op, .. })) =
            found.after.first().map(|payment| payment.payer)
        else {
            let is_unboxed = found.decisions.iter().any(|it| matches!(it.event, Event::Unboxed));
            let why = match is_unboxed {
                true => "its contents are kept in variables",
                false => "it is never reached, or never used",
            };
            return why.to_owned().into();
        };
        let why = match op {
            Primitive::MakeBox => {
                let variable = self.values.subject(function, result.into(), "a variable");
                format!("makes a box for {variable}, which is assigned")
            }
            _ => format!("makes {}", in_words(op.result_types(&[]))),
        };
        match self.values.handing_on(function, result).filter(|_| self.is_analyzed()) {
            Some((how, step)) => {
                let why = format!("{why}; it must be in memory to be {how}");
                Explanation { why, causes: step.into_iter().collect(), values: Vec::new() }
            }
            None => why.into(),
        }
    }
}
