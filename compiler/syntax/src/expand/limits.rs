//! Bounds on nesting and on work, so that every expansion ends, and soon.

use super::form::Form;
use super::{Expander, Fallible};
use crate::diagnostic::Diagnostic;

/// The deepest nesting after expansion, where a `let` is two levels and a clause of `cond` is one.
const MAX_NESTING: u32 = 150_000;

/// The stack that holds that nesting. A smaller one allows less, in proportion.
pub const FULL_STACK_BYTES: usize = 1 << 30;

/// The steps that even the shortest program may take. A step visits or makes one form.
const BASE_STEPS: usize = 20_000_000;
const STEPS_PER_DATUM_READ: usize = 16;

pub(super) struct Budget {
    nesting: u32,
    most_nesting: u32,
    steps_taken: usize,
    steps_allowed: usize,
    is_exhausted: bool,
}

impl Budget {
    pub fn new(stack_bytes: usize) -> Self {
        let most_nesting = (MAX_NESTING as usize * stack_bytes / FULL_STACK_BYTES) as u32;
        Self {
            nesting: 0,
            most_nesting,
            steps_taken: 0,
            steps_allowed: BASE_STEPS,
            is_exhausted: false,
        }
    }

    /// A new allowance of steps, for an expansion that runs on top of this one.
    pub fn renewed(&self) -> Self {
        Self { steps_taken: 0, steps_allowed: BASE_STEPS, is_exhausted: false, ..*self }
    }

    /// Counts a step that cannot fail. The next that can will find if the budget is spent.
    pub fn count_step(&mut self) {
        self.steps_taken += 1;
    }

    /// Whether a limit was passed. Then all that is under way fails, and nothing more is reported.
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    pub fn steps_taken(&self) -> usize {
        self.steps_taken
    }

    pub fn allow_for(&mut self, data_read: usize) {
        self.steps_allowed += data_read * STEPS_PER_DATUM_READ;
    }
}

impl Expander<'_> {
    /// Runs `expand` one level deeper. Every recursion of the expander passes through here.
    pub(super) fn nested<T>(
        &mut self,
        form: Form,
        expand: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        self.spend(1, form)?;
        if self.budget.nesting == self.budget.most_nesting {
            let message = format!("this nests more than {} deep", self.budget.most_nesting);
            return Err(self.give_up(form, &message));
        }
        self.budget.nesting += 1;
        let outcome = expand(self);
        self.budget.nesting -= 1;
        outcome
    }

    pub(super) fn spend(&mut self, steps: usize, form: Form) -> Fallible<()> {
        self.budget.steps_taken += steps;
        let Budget { steps_taken, steps_allowed, is_exhausted, .. } = self.budget;
        if is_exhausted || steps_taken >= steps_allowed && self.steps_left() == 0 {
            return Err(self.give_up(form, "expanding this takes too many steps"));
        }
        Ok(())
    }

    pub(super) fn steps_left(&self) -> usize {
        let Budget { steps_allowed, steps_taken, .. } = self.budget;
        (steps_allowed + self.converted() * STEPS_PER_DATUM_READ).saturating_sub(steps_taken)
    }

    /// How much of the form that `eval` was given has been looked at, which counts as reading it.
    pub(super) fn converted(&self) -> usize {
        self.forms.host.as_ref().map_or(0, |(host, _)| host.converted())
    }

    #[cold]
    fn give_up(&mut self, form: Form, message: &str) -> Diagnostic {
        let hint = "a macro may expand without end, or a datum label may make the code circular";
        self.stop(self.error(form, message).with_note(hint))
    }

    /// Reports `error`, and makes all that is under way fail.
    pub(super) fn stop(&mut self, error: Diagnostic) -> Diagnostic {
        let was_muted = std::mem::take(&mut self.is_muted);
        self.report(error.clone());
        self.is_muted = was_muted;
        self.budget.is_exhausted = true;
        error
    }
}
