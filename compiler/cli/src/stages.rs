//! Times the stages of the pipeline, and shows which is running once a build has gone on for long.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::memory::require_headroom;
use crate::output::tell;

/// How long a build runs before it says what it is doing.
const PATIENCE: Duration = Duration::from_millis(500);

const ERASE_LINE: &str = "\r\x1b[K";

pub struct Stages {
    started: Instant,
    prints_times: bool,
}

impl Stages {
    pub fn start(prints_times: bool) -> Self {
        Self { started: Instant::now(), prints_times }
    }

    pub fn run<T>(&self, name: &str, stage: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = if stderr().is_terminal() { self.announcing(name, stage) } else { stage() };
        self.record(name, start.elapsed());
        result
    }

    pub fn record(&self, name: &str, time: Duration) {
        if self.prints_times {
            tell(&format!("{:>10.3} ms  {name}\n", time.as_secs_f64() * 1e3));
        }
    }

    fn announcing<T>(&self, name: &str, stage: impl FnOnce() -> T) -> T {
        let delay = PATIENCE.saturating_sub(self.started.elapsed());
        require_headroom();
        thread::scope(|scope| {
            // Nothing is sent: the channel closes when the stage is over.
            let (_running, finished) = mpsc::channel::<()>();
            scope.spawn(move || {
                if finished.recv_timeout(delay) == Err(RecvTimeoutError::Timeout) {
                    tell(&format!("schemec: {name}..."));
                    let _ = finished.recv();
                    tell(ERASE_LINE);
                }
            });
            stage()
        })
    }
}

impl Drop for Stages {
    fn drop(&mut self) {
        self.record("total", self.started.elapsed());
    }
}
