//! IR to one ELF object, through Cranelift.
//!
//! 1. `plan` settles all that pieces of code must agree on, and `data` lays out the constants.
//! 2. `lower` turns each `unit` of code into Cranelift's IR, by means of `emit`, which knows about
//!    tags, frames and the heap, and `residents`, which keeps that work linear. `machine` compiles
//!    it, with help from `frames` and `epilogue`. Units are independent, and are done in parallel.
//! 3. `output` writes the code and the tables that describe it.

mod data;
mod emit;
mod epilogue;
mod frames;
mod lower;
mod machine;
mod output;
mod plan;
mod residents;
mod target;
mod unit;

use std::fmt;

use schemec_ir::Program;
use schemec_ir::counting::Counter;
use schemec_syntax::source::Sources;
pub use target_lexicon::Triple;

use crate::plan::ObjectPlan;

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
    /// Run Cranelift's own optimizer, which is kept for comparison.
    pub cranelift_optimizer: bool,
}

pub struct Object {
    pub bytes: Vec<u8>,
    /// What each counter of a counting build counts.
    pub counters: Vec<Counter>,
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
    /// The compiler is at fault, or the program is beyond what the tables can hold.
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

impl From<cranelift_module::ModuleError> for Error {
    fn from(error: cranelift_module::ModuleError) -> Self {
        Self::internal(error)
    }
}

impl Error {
    fn internal(cause: impl fmt::Display) -> Self {
        Self::Internal(cause.to_string())
    }
}

/// The object file of a program whose representations are settled.
pub fn compile(program: &Program, sources: &Sources, options: &Options) -> Result<Object, Error> {
    let plan = ObjectPlan::new(program, sources, options)?;
    let units = machine::compile_all(&plan, None)?;
    let counters = plan.counters.clone();
    Ok(Object { bytes: output::write(plan, &units)?, counters })
}

/// The code that [`compile`] generates, as text.
pub fn list(
    program: &Program,
    sources: &Sources,
    options: &Options,
    listing: Listing,
) -> Result<String, Error> {
    let units = machine::compile_all(&ObjectPlan::new(program, sources, options)?, Some(listing))?;
    Ok(units.into_iter().map(|unit| unit.listing).collect::<Vec<_>>().join("\n"))
}
