//! The compilers, and how each builds and runs a program.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use tempfile::TempDir;

use crate::process::measure;

pub struct System {
    pub name: String,
    compiler: Compiler,
}

enum Compiler {
    Schemec { path: PathBuf, flags: String },
    Chez,
    Gambit,
}

pub struct Executable {
    folder: TempDir,
    interpreter: Option<&'static str>,
    pub compile_seconds: f64,
}

/// The name of the compiled program within its folder.
const OUTPUT: &str = "program";

impl System {
    pub fn schemec(name: &str, path: &Path, flags: &str) -> Self {
        let compiler = Compiler::Schemec { path: path.into(), flags: flags.into() };
        Self { name: name.into(), compiler }
    }

    /// Installed or not.
    pub fn peers() -> [Self; 2] {
        [("Chez", Compiler::Chez), ("Gambit", Compiler::Gambit)]
            .map(|(name, compiler)| Self { name: name.into(), compiler })
    }

    pub fn is_peer(&self) -> bool {
        !matches!(self.compiler, Compiler::Schemec { .. })
    }

    /// `None` if it is not installed.
    pub fn version(&self) -> Option<String> {
        let output = match &self.compiler {
            Compiler::Schemec { path, .. } => Command::new(path).arg("--version").output(),
            Compiler::Chez => Command::new("scheme").arg("--version").output(),
            Compiler::Gambit => Command::new("gsc").arg("-v").output(),
        };
        let output = output.ok().filter(|output| output.status.success())?;
        let text = String::from_utf8([output.stdout, output.stderr].concat()).ok()?;
        let mut words = text.split_whitespace().map(|word| word.trim_start_matches('v'));
        words.find(|word| word.contains('.')).map(str::to_owned)
    }

    pub fn build(&self, program: &Path) -> Result<Executable> {
        let folder = tempfile::tempdir()?;
        let output = folder.path().join(OUTPUT);
        let script = folder.path().join("script.scm");
        let built = match &self.compiler {
            Compiler::Schemec { path, flags } => {
                let mut schemec = Command::new(path);
                measure(
                    schemec.arg("build").args(flags.split(' ')).arg(program).arg("-o").arg(output),
                )
            }
            Compiler::Chez => {
                fs::write(&script, include_str!("../peers/chez.ss"))?;
                measure(Command::new("scheme").arg("--script").args([&script, program, &output]))
            }
            Compiler::Gambit => {
                let prelude = include_str!("../peers/gambit.scm");
                fs::write(&script, format!("{prelude}(include {program:?})\n"))?;
                measure(Command::new("gsc").args(["-exe", "-o"]).args([output, script]))
            }
        }?;
        let interpreter = matches!(self.compiler, Compiler::Chez).then_some("scheme");
        Ok(Executable { folder, interpreter, compile_seconds: built.wall_seconds })
    }
}

impl Executable {
    pub fn is_same_as(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|it| fs::read(it.folder.path().join(OUTPUT)).ok());
        own.is_some() && own == other
    }

    pub fn command(&self) -> Command {
        let file = self.folder.path().join(OUTPUT);
        let Some(interpreter) = self.interpreter else { return Command::new(file) };
        let mut command = Command::new(interpreter);
        command.arg("--script").arg(file);
        command
    }
}
