//! Builds and runs a program in several ways, and compares what happens with `-O0`.

mod outcome;

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use tempfile::TempDir;

use self::outcome::{Outcome, Runner};
use crate::program::Program;

const SOURCE: &str = "program.scm";
const CHEZ_DRIVER: (&str, &str) = ("chez.ss", include_str!("../../chez.ss"));

const ANALYSES: &[&str] = &[
    "none",
    "0cfa",
    "0cfa,dial=1",
    "0cfa,dial=4",
    "kcfa,k=1",
    "kcfa,k=2",
    "callgraph",
    "adaptive,budget=100",
    "basic",
    "basic,fixpoint=memo",
    "stack",
    "stack,fixpoint=memo",
    "contour",
    "contour,fixpoint=memo",
    "combined",
    "combined,fixpoint=memo",
    "gamma",
    "gamma,k=1,widen=context",
    "gamma,gc=off,widen=program",
];

/// Seconds of processor time. A program that takes the first at `-O0` is given up.
const REFERENCE_SECONDS: u32 = 1;
const RUN_SECONDS: u32 = 20;
const BUILD_SECONDS: u32 = 60;

/// One way to run a program.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Way {
    /// It is run plainly, and then with the collector under that stress.
    Compiled {
        flags: Vec<&'static str>,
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
        let passes = schemec_opt::pass_names();
        let mut varied = vec!["-O2", "--check-optimizer", "--verify-ir"];
        if random.bool() {
            varied.extend(["--analysis", ANALYSES[random.usize(..ANALYSES.len())]]);
        }
        for _ in 0..random.usize(..3) {
            varied.extend(random.choice(&passes).into_iter().flat_map(|&pass| ["--no-pass", pass]));
        }
        let builds = [vec!["-O1"], vec!["-O2"], varied];
        builds.into_iter().map(|flags| Way::Compiled { flags, stress: random.u32(1..8) }).collect()
    }

    fn reference() -> Way {
        Way::Compiled { flags: vec!["-O0"], stress: 3 }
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
        let arguments = [&["build", SOURCE, "-o", "program"], &flags[..]].concat();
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
            Way::Compiled { flags, stress } => {
                write!(out, "{} (stress {stress})", flags.join(" "))?
            }
            Way::Chez => write!(out, "Chez Scheme")?,
        }
        write!(out, ": {}\n{}", self.kind, self.evidence)
    }
}
