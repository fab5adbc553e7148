//! IR to one ELF object, through Cranelift.

use std::fmt;

use schemec_ir::Program;
use schemec_ir::operations::Cost;
use schemec_syntax::source::Sources;
pub use target_lexicon::Triple;

#[derive(Clone, Debug)]
pub struct Options {
    pub target: Triple,
    /// Use every instruction that this machine has, rather than those that all of its kind have.
    pub native: bool,
    /// Count each cost as it is paid.
    pub counting: bool,
    /// Add DWARF line tables.
    pub debug_info: bool,
    /// Prefer a quick compilation to quick code.
    pub quick: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            target: Triple::host(),
            native: false,
            counting: false,
            debug_info: false,
            quick: false,
        }
    }
}

pub struct Object {
    pub bytes: Vec<u8>,
    /// What each counter of a counting build counts.
    pub counters: Vec<Cost>,
}

/// A text form of the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    Clif,
    Assembly,
}

#[derive(Debug)]
pub enum Error {
    UnsupportedTarget(Triple),
    /// `native` was asked for with a target that is not this machine.
    NotThisMachine(Triple),
    /// The compiler's fault, or a program beyond what the tables can hold.
    Internal(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnsupportedTarget(target) => write!(
                f,
                "cannot compile for {target}; the targets are x86_64-unknown-linux-gnu and \
                 aarch64-unknown-linux-gnu"
            ),
            Self::NotThisMachine(target) => {
                write!(f, "cannot tune for this machine while compiling for {target}")
            }
            Self::Internal(message) => write!(f, "cannot generate code: {message}"),
        }
    }
}

impl std::error::Error for Error {}

/// The object file of a program whose representations are settled.
pub fn compile(_: &Program, _: &Sources, options: &Options) -> Result<Object, Error> {
    Err(Error::UnsupportedTarget(options.target.clone()))
}

/// The code that [`compile`] generates, as text.
pub fn list(_: &Program, _: &Sources, options: &Options, _: Listing) -> Result<String, Error> {
    Err(Error::UnsupportedTarget(options.target.clone()))
}
