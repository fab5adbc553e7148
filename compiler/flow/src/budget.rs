//! The count of an analysis's work, which its budget limits.
//!
//! A budget is in steps and not in seconds, so that builds are reproducible. To bound time and
//! memory all the same, every loop whose length can grow charges for the items that it handles,
//! every table charges for the bytes that it keeps, and both are converted into steps.

use std::cell::Cell;

/// An analysis stopped after this many steps, with nothing to show.
#[derive(Debug)]
pub struct OverBudget(pub u64);

/// How much other work counts as one step.
#[derive(Clone, Copy)]
pub struct Rates {
    /// An item takes about as long as one turn of a loop over an array.
    pub items_per_step: u64,
    pub bytes_per_step: u64,
}

impl Rates {
    fn units_per_step(self) -> u64 {
        self.items_per_step * self.bytes_per_step
    }
}

/// The parts of an analysis share one meter, and so it counts through a shared reference.
pub struct Meter {
    rates: Rates,
    /// The least `work` that passes the budget.
    limit: u64,
    moves: Cell<u64>,
    /// All the work so far, in units that make an item, a byte and a step whole numbers.
    work: Cell<u64>,
}

impl Meter {
    /// A look-up in a hash table takes about as long as this many items.
    pub const LOOKUP: usize = 8;

    pub fn new(budget: u64, rates: Rates) -> Self {
        let limit = budget.saturating_add(1).saturating_mul(rates.units_per_step());
        Self { rates, limit, moves: Cell::new(0), work: Cell::new(0) }
    }

    fn charge(&self, units: u64) {
        self.work.set(self.work.get() + units);
    }

    /// Charges a whole step for one of the analysis's own moves, such as a transition.
    pub fn make_move(&self) {
        self.moves.set(self.moves.get() + 1);
        self.charge(self.rates.units_per_step());
    }

    /// Charges for the time that it takes to handle this many items.
    pub fn handle(&self, items: usize) {
        self.charge(items as u64 * self.rates.bytes_per_step);
    }

    /// Charges for keeping `count` values of `T` until the analysis ends.
    pub fn keep<T>(&self, count: usize) {
        self.charge((count * size_of::<T>()) as u64 * self.rates.items_per_step);
    }

    pub fn moves(&self) -> u64 {
        self.moves.get()
    }

    pub fn steps(&self) -> u64 {
        self.work.get() / self.rates.units_per_step()
    }

    /// Whether the budget has been passed. A loop may then stop short, provided that [`Self::check`]
    /// is called before any result is used.
    pub fn is_spent(&self) -> bool {
        self.work.get() >= self.limit
    }

    pub fn check(&self) -> Result<(), OverBudget> {
        if self.is_spent() { Err(OverBudget(self.steps())) } else { Ok(()) }
    }
}

#[test]
fn moves_items_and_bytes_all_count() {
    let meter = Meter::new(3, Rates { items_per_step: 10, bytes_per_step: 16 });
    meter.make_move();
    meter.handle(15);
    meter.keep::<u64>(1);
    meter.handle(9);
    assert_eq!((meter.moves(), meter.steps(), meter.is_spent()), (1, 3, false));
    meter.handle(1);
    assert!(matches!(meter.check(), Err(OverBudget(4))));
}
