//! Builds and runs a program in several ways, and compares what happens with `-O0`.

mod outcome;

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use schemec_flow::Spec;
use tempfile::TempDir;

use self::outcome::{Outcome, Runner};
use crate::program::Program;

const SOURCE: &str = "program.scm";
const CHEZ_DRIVER: (&str, &str) = ("chez.ss", include_str!("../../chez.ss"));

/// One program in so many also gets a checking build, which costs as much as the others together.
const CHECKING_INTERVAL: u64 = 3;
const EXPLORER_BUDGET: u64 = 50_000;

/// Seconds of processor time. A program that takes the first at `-O0` is given up.
const REFERENCE_SECONDS: u32 = 1;
const RUN_SECONDS: u32 = 20;
const BUILD_SECONDS: u32 = 60;

/// One way to run a program.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Way {
    /// It is run plainly, and then with the collector under that stress.
    Compiled {
        flags: String,
        stress: u32,
    },
    Chez,
}

pub enum Verdict {
    Agreed {
        with_chez: bool,
    },
    /// It terminates, but not soon enough.
    TooSlow,
    Failed(Fault),
}

pub struct Fault {
    way: Way,
    /// What went wrong, in words that shrinking must keep true.
    kind: String,
    evidence: String,
}

/// A compiler, and a folder to try programs in.
pub struct Bench {
    compiler: PathBuf,
    chez: Option<PathBuf>,
    folder: TempDir,
}

impl Way {
    fn all(seed: u64) -> Vec<Way> {
        let mut random = Rng::with_seed(seed);
        let checking =
            seed.is_multiple_of(CHECKING_INTERVAL).then(|| Self::checking_flags(&mut random));
        let builds = ["-O1", "-O2"].map(String::from).into_iter().chain(checking);
        builds.map(|flags| Way::Compiled { flags, stress: random.u32(1..8) }).collect()
    }

    fn checking_flags(random: &mut Rng) -> String {
        let mut flags = String::from("-O2 --check-optimizer --verify-ir");
        let variety = Spec::variety(EXPLORER_BUDGET).map(|(_, spec)| spec);
        let analyses: Vec<_> =
            variety.chain([Spec::None, Spec::Adaptive { budget: Some(100) }]).collect();
        if random.bool() {
            flags += &format!(" --analysis {}", analyses[random.usize(..analyses.len())]);
        }
        let passes = schemec_opt::optional_pass_names();
        for _ in 0..random.usize(..3) {
            flags += &format!(" --no-pass {}", passes[random.usize(..passes.len())]);
        }
        flags
    }

    fn reference() -> Way {
        Way::Compiled { flags: "-O0".into(), stress: 3 }
    }

    fn fault(&self, kind: &str, evidence: String) -> Verdict {
        Verdict::Failed(Fault { way: self.clone(), kind: kind.to_owned(), evidence })
    }
}

impl Bench {
    pub fn new(compiler: &Path, chez: Option<&Path>) -> io::Result<Bench> {
        let folder = tempfile::tempdir()?;
        std::fs::write(folder.path().join(CHEZ_DRIVER.0), CHEZ_DRIVER.1)?;
        Ok(Bench { compiler: compiler.canonicalize()?, chez: chez.map(Path::to_owned), folder })
    }

    /// The seed chooses the analysis, the passes to leave out, and the stress.
    pub fn judge(&self, program: &Program, seed: u64) -> io::Result<Verdict> {
        let mut ways = Way::all(seed);
        ways.extend((program.is_portable && self.chez.is_some()).then_some(Way::Chez));
        self.compare(program, &ways)
    }

    /// A smaller program with the same kind of fault, and that fault.
    pub fn shrink(&self, program: Program, mut fault: Fault) -> (Program, Fault) {
        let ways = Vec::from_iter((fault.way != Way::reference()).then(|| fault.way.clone()));
        let program = program.shrink(|candidate| match self.compare(candidate, &ways) {
            Ok(Verdict::Failed(new)) if (&new.way, &new.kind) == (&fault.way, &fault.kind) => {
                fault = new;
                true
            }
            _ => false,
        });
        (program, fault)
    }

    fn runner(&self, seconds: u32) -> Runner<'_> {
        Runner { folder: self.folder.path(), seconds, stress: 0 }
    }

    fn compare(&self, program: &Program, ways: &[Way]) -> io::Result<Verdict> {
        std::fs::write(self.folder.path().join(SOURCE), program.to_string())?;
        let mut expected = None;
        for way in std::iter::once(&Way::reference()).chain(ways) {
            if let Some(verdict) = self.objection(way, &mut expected)? {
                return Ok(verdict);
            }
        }
        Ok(Verdict::Agreed { with_chez: ways.contains(&Way::Chez) })
    }

    /// The first run sets what is `expected` of the rest.
    fn objection(&self, way: &Way, expected: &mut Option<Outcome>) -> io::Result<Option<Verdict>> {
        let Way::Compiled { flags, stress } = way else {
            let chez = self.chez.as_ref().expect("Chez is asked only if there is one");
            let found = self.runner(RUN_SECONDS).run(chez, &["--script", CHEZ_DRIVER.0, SOURCE])?;
            let expected = expected.as_ref().expect("the reference runs first").portable();
            return Ok(expected
                .difference(&found.portable())
                .map(|(kind, text)| way.fault(kind, text)));
        };
        let arguments: Vec<_> =
            ["build", SOURCE, "-o", "program"].into_iter().chain(flags.split(' ')).collect();
        let build = self.runner(BUILD_SECONDS).run(&self.compiler, &arguments)?;
        if !build.succeeded() {
            let kind = format!("the build fails: {}", build.gist());
            return Ok(Some(way.fault(&kind, build.to_string())));
        }
        for stress in [0, *stress] {
            let seconds = if expected.is_none() { REFERENCE_SECONDS } else { RUN_SECONDS };
            let found =
                Runner { stress, ..self.runner(seconds) }.run(Path::new("./program"), &[])?;
            if found.ran_out() && (expected.is_none() || stress > 0) {
                return Ok(Some(Verdict::TooSlow));
            }
            let objection = found.crash().or(expected.as_ref().and_then(|e| e.difference(&found)));
            if let Some((kind, evidence)) = objection {
                let under = if stress > 0 { " under stress" } else { "" };
                return Ok(Some(way.fault(&format!("{kind}{under}"), evidence)));
            }
            expected.get_or_insert(found);
        }
        Ok(None)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.way {
            Way::Compiled { flags, stress } => write!(out, "{flags} (stress {stress})")?,
            Way::Chez => write!(out, "Chez Scheme")?,
        }
        write!(out, ": {}\n{}", self.kind, self.evidence)
    }
}
