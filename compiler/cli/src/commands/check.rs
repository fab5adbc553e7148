//! `schemec check`.

use schemec_syntax::Loads;

use crate::arguments::{Check, CheckFormat};
use crate::failure::{Failure, Result};
use crate::output::Destination;
use crate::pipeline::Pipeline;

pub fn execute(arguments: &Check) -> Result<()> {
    let (pipeline, expansion) = Pipeline::expand_quietly(&arguments.compile, Loads::AtRunTime)?;
    let mut diagnostics = expansion.diagnostics;
    let has_errors = expansion.program.is_none();
    if let Some(core) = expansion.program {
        let (program, spec) = (pipeline.convert(core)?, pipeline.optimizer_options().analysis);
        diagnostics.extend(pipeline.certain_failures(&program, spec));
        diagnostics.extend(expansion.unused);
    }
    match arguments.format {
        CheckFormat::Text => pipeline.show(&diagnostics),
        CheckFormat::Json => Destination::StandardOutput
            .write(schemec_report::diagnostics_json(&diagnostics, &pipeline.sources))?,
    }
    if has_errors { Err(Failure::Diagnosed) } else { Ok(()) }
}
