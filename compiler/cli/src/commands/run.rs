//! `schemec run`.

use std::os::unix::process::CommandExt;

use schemec_syntax::Loads;

use crate::arguments::Run;
use crate::failure::{Context, Result};
use crate::pipeline::Pipeline;

/// The program takes the place of this process, so its streams, signals and status are its own.
pub fn execute(arguments: &Run) -> Result<()> {
    let (pipeline, core) = Pipeline::expand(&arguments.compile, Loads::CompiledIntoScripts)?;
    let object = pipeline.generate(&pipeline.optimized(core)?, false)?;
    let (_executable, mut command) = pipeline.prepare_run(&object)?;
    drop(pipeline);
    Err(command.args(&arguments.arguments).exec()).or_cannot("run the program")
}
