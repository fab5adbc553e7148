//! Tries programs until a count or a time is reached, and saves those that fail.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use clap::Parser;
use schemec_generator::{Bench, Program, Verdict};

const PROGRESS_INTERVAL: u64 = 100;

/// Compiles random programs in several ways, and reports those that behave differently.
#[derive(Parser)]
struct Options {
    /// The schemec to test
    #[arg(long)]
    compiler: PathBuf,
    /// The command that starts Chez Scheme, to compare with it too
    #[arg(long)]
    chez: Option<PathBuf>,
    /// The seed of the first program; the rest follow in order
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop after this many seeds
    #[arg(long, required_unless_present_any = ["seconds", "print"])]
    count: Option<u64>,
    /// Stop after this long
    #[arg(long)]
    seconds: Option<u64>,
    /// How many independent parts each program has, which share the cost of linking
    #[arg(long, default_value_t = 1)]
    parts: usize,
    /// How many programs to try at once
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    /// Where to save the programs that fail
    #[arg(long, default_value = "target/faults")]
    faults: PathBuf,
    /// Save them as they are, without shrinking
    #[arg(long)]
    no_shrink: bool,
    /// Print the first program, and do nothing else
    #[arg(long)]
    print: bool,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    agreed: u64,
    with_chez: u64,
    too_slow: u64,
    failed: u64,
}

impl std::fmt::Display for Tally {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Tally { agreed, with_chez, too_slow, failed } = self;
        write!(
            out,
            "{agreed} agreed ({with_chez} with Chez too), {too_slow} too slow, {failed} failed"
        )
    }
}

struct Campaign {
    options: Options,
    start: Instant,
    taken: AtomicU64,
    tally: Mutex<Tally>,
}

impl Campaign {
    fn next_seed(&self) -> Option<u64> {
        let index = self.taken.fetch_add(1, Ordering::Relaxed);
        let has_time = self
            .options
            .seconds
            .is_none_or(|most| self.start.elapsed() < Duration::from_secs(most));
        (has_time && self.options.count.is_none_or(|count| index < count))
            .then_some(self.options.seed.wrapping_add(index))
    }

    fn count(&self, add: impl FnOnce(&mut Tally)) {
        let mut tally = self.tally.lock().expect("no worker panics");
        add(&mut tally);
        if (tally.agreed + tally.too_slow + tally.failed).is_multiple_of(PROGRESS_INTERVAL) {
            eprintln!("after {} s: {tally}", self.start.elapsed().as_secs());
        }
    }

    fn work(&self) -> io::Result<()> {
        let options = &self.options;
        let bench = Bench::new(&options.compiler, options.chez.as_deref())?;
        while let Some(seed) = self.next_seed() {
            let program = Program::generate(seed, options.parts);
            match bench.judge(&program, seed)? {
                Verdict::Agreed { with_chez } => self.count(|tally| {
                    tally.agreed += 1;
                    tally.with_chez += u64::from(with_chez);
                }),
                Verdict::TooSlow => self.count(|tally| tally.too_slow += 1),
                Verdict::Failed(fault) => {
                    let (program, fault) = if options.no_shrink {
                        (program, fault)
                    } else {
                        bench.shrink(program, fault)
                    };
                    let path = options.faults.join(format!("{seed}.scm"));
                    std::fs::create_dir_all(&options.faults)?;
                    std::fs::write(&path, format!("{program}#|\n{fault}\n|#\n"))?;
                    println!("{}: {fault}\n", path.display());
                    self.count(|tally| tally.failed += 1);
                }
            }
        }
        Ok(())
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    if options.print {
        let printed = write!(io::stdout(), "{}", Program::generate(options.seed, options.parts));
        return printed.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let campaign =
        Campaign { options, start: Instant::now(), taken: 0.into(), tally: Mutex::default() };
    let result = std::thread::scope(|scope| {
        let workers: Vec<_> =
            (0..campaign.options.jobs).map(|_| scope.spawn(|| campaign.work())).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("no worker panics"))
    });
    let tally = campaign.tally.into_inner().expect("no worker panics");
    println!("{tally}");
    if let Err(error) = &result {
        eprintln!("error: cannot try {}: {error}", campaign.options.compiler.display());
    }
    if result.is_ok() && tally.failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
