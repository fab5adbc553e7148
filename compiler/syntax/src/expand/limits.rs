//! Bounds on nesting and on work, so that every expansion ends, and soon.

use super::form::Form;
use super::{Expander, Fallible};
use crate::diagnostic::Diagnostic;

/// Counted after expansion, where a `let` is two levels and each clause of a `cond` is one.
const MAX_NESTING: u32 = 150_000;

/// A step visits or makes one form.
const BASE_STEPS: usize = 20_000_000;
const STEPS_PER_DATUM_READ: usize = 16;

pub(super) struct Budget {
    nesting: u32,
    steps_left: usize,
    is_exhausted: bool,
}

impl Default for Budget {
    fn default() -> Self {
        Self { nesting: 0, steps_left: BASE_STEPS, is_exhausted: false }
    }
}

impl Budget {
    /// Once it is, all that is under way fails, and nothing more is reported.
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    pub fn steps_left(&self) -> usize {
        self.steps_left
    }

    pub fn allow_for(&mut self, data_read: usize) {
        self.steps_left += data_read * STEPS_PER_DATUM_READ;
    }
}

impl Expander<'_> {
    /// Every recursion of the expander passes through here.
    pub(super) fn nested<T>(
        &mut self,
        form: Form,
        expand: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        self.spend(1, form)?;
        if self.budget.nesting == MAX_NESTING {
            return Err(self.give_up(form, &format!("this nests more than {MAX_NESTING} deep")));
        }
        self.budget.nesting += 1;
        let outcome = expand(self);
        self.budget.nesting -= 1;
        outcome
    }

    pub(super) fn spend(&mut self, steps: usize, form: Form) -> Fallible<()> {
        match self.budget.steps_left.checked_sub(steps) {
            Some(left) if !self.budget.is_exhausted => {
                self.budget.steps_left = left;
                Ok(())
            }
            _ => Err(self.give_up(form, "expanding this takes too many steps")),
        }
    }

    #[cold]
    fn give_up(&mut self, form: Form, message: &str) -> Diagnostic {
        let hint = "a macro may expand without end, or a datum label may make the code circular";
        let error = self.error(form, message).with_note(hint);
        self.report(error.clone());
        self.budget.is_exhausted = true;
        error
    }
}
