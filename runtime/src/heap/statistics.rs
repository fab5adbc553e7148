//! What `SCHEMEC_GC_STATS` prints.

use std::cell::Cell;
use std::io::Write;
use std::time::{Duration, Instant};

#[derive(Clone, Copy)]
struct Pauses {
    count: usize,
    total: Duration,
    longest: Duration,
}

#[derive(Clone, Copy)]
struct Statistics {
    is_timed: bool,
    allocated: usize,
    promoted: usize,
    copied: usize,
    most_old: usize,
    most_live: usize,
    minor: Pauses,
    major: Pauses,
}

global! {
    /// The statistics lie apart from the heap, since the program may end while that is borrowed.
    static STATISTICS: Cell<Statistics> = Cell::new(Statistics {
        is_timed: false,
        allocated: 0,
        promoted: 0,
        copied: 0,
        most_old: 0,
        most_live: 0,
        minor: Pauses::NONE,
        major: Pauses::NONE,
    })
}

impl Pauses {
    const NONE: Pauses = Pauses { count: 0, total: Duration::ZERO, longest: Duration::ZERO };

    fn count(&mut self, timer: Option<Instant>) {
        let pause = timer.map_or(Duration::ZERO, |start| start.elapsed());
        self.count += 1;
        self.total += pause;
        self.longest = self.longest.max(pause);
    }
}

impl std::fmt::Display for Pauses {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (total, longest) = (self.total.as_micros(), self.longest.as_micros());
        write!(out, "{}, taking {total} us, the longest {longest} us", self.count)
    }
}

#[inline(always)]
fn update(change: impl FnOnce(&mut Statistics)) {
    let mut statistics = STATISTICS.get();
    change(&mut statistics);
    STATISTICS.set(statistics);
}

/// The number of collections so far. Objects have not moved while it stays the same.
pub fn collections() -> usize {
    let Statistics { minor, major, .. } = STATISTICS.get();
    minor.count + major.count
}

pub fn time_pauses() {
    update(|statistics| statistics.is_timed = true);
}

pub fn start_timer() -> Option<Instant> {
    STATISTICS.get().is_timed.then(Instant::now)
}

pub fn count_allocated(bytes: usize) {
    update(|statistics| statistics.allocated += bytes);
}

pub fn count_promoted(bytes: usize) {
    update(|statistics| statistics.promoted += bytes);
}

pub fn count_minor(copied: usize, old: usize, timer: Option<Instant>) {
    update(|statistics| {
        statistics.copied += copied;
        statistics.most_old = statistics.most_old.max(old);
        statistics.minor.count(timer);
    });
}

pub fn count_major(live: usize, timer: Option<Instant>) {
    update(|statistics| {
        statistics.most_live = statistics.most_live.max(live);
        statistics.major.count(timer);
    });
}

pub fn print() {
    let Statistics { allocated, promoted, copied, most_old, most_live, minor, major, .. } =
        STATISTICS.get();
    // There is nowhere left to report a failure to write this.
    let _ = writeln!(
        std::io::stderr(),
        "minor collections: {minor}\n\
         major collections: {major}\n\
         bytes allocated: {allocated}\n\
         bytes copied: {copied}\n\
         bytes promoted: {promoted}\n\
         most bytes in the old space: {most_old}\n\
         most bytes live after a major collection: {most_live}"
    );
}
