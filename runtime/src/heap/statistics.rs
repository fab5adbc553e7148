//! What `SCHEMEC_GC_STATS` prints.

use std::io::Write;
use std::time::{Duration, Instant};

#[derive(Default)]
struct Pauses {
    count: usize,
    total: Duration,
    longest: Duration,
}

#[derive(Default)]
pub struct Statistics {
    is_timed: bool,
    pub allocated: usize,
    pub promoted: usize,
    copied: usize,
    most_old: usize,
    most_live: usize,
    minor: Pauses,
    major: Pauses,
}

impl Pauses {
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

impl Statistics {
    pub fn new(is_timed: bool) -> Statistics {
        Statistics { is_timed, ..Statistics::default() }
    }

    pub fn start_timer(&self) -> Option<Instant> {
        self.is_timed.then(Instant::now)
    }

    pub fn count_minor(&mut self, copied: usize, old: usize, timer: Option<Instant>) {
        self.copied += copied;
        self.most_old = self.most_old.max(old);
        self.minor.count(timer);
    }

    pub fn count_major(&mut self, live: usize, timer: Option<Instant>) {
        self.most_live = self.most_live.max(live);
        self.major.count(timer);
    }

    pub fn print(&self, in_nursery: usize) {
        let Statistics { promoted, copied, most_old, most_live, minor, major, .. } = self;
        let allocated = self.allocated + in_nursery;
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
}
