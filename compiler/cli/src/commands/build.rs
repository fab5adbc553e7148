//! `schemec build`.

use std::path::{Path, PathBuf};

use schemec_codegen::Listing;

use schemec_syntax::Loads;

use crate::arguments::{Build, Emit};
use crate::failure::Result;
use crate::output::Destination;
use crate::pipeline::Pipeline;

pub fn execute(arguments: &Build) -> Result<()> {
    let (pipeline, core) = Pipeline::expand(&arguments.compile, Loads::AtRunTime)?;
    let stem = PathBuf::from(arguments.compile.program.file_stem().unwrap_or_default());
    let default_path = match arguments.emit {
        Emit::Exe => Some(stem.clone()),
        Emit::Obj => Some(stem.with_added_extension("o")),
        _ => None,
    };
    let output = Destination::new(arguments.output.clone().or(default_path), &pipeline.files)?;
    let sources = &pipeline.sources;
    match arguments.emit {
        Emit::Deps => output.write(makefile_rule(&stem, &pipeline.files)),
        Emit::Core => output.write(schemec_syntax::print::program(&core, sources)),
        Emit::Cps => output.write(schemec_ir::text::print(&pipeline.optimized(core)?, sources)),
        Emit::Clif => output.write(pipeline.list(&pipeline.optimized(core)?, Listing::Clif)?),
        Emit::Asm => output.write(pipeline.list(&pipeline.optimized(core)?, Listing::Assembly)?),
        Emit::Obj => output.write(pipeline.generate(&pipeline.optimized(core)?, false)?.bytes),
        Emit::Exe => {
            let object = pipeline.generate(&pipeline.optimized(core)?, false)?;
            output.write_executable(&pipeline.link(&object)?.into_bytes()?)
        }
    }
}

/// Each file but the program also gets an empty rule, so that deleting it does not stop `make`.
fn makefile_rule(target: &Path, files: &[PathBuf]) -> String {
    let names: Vec<_> = files.iter().map(|file| escape_for_make(file)).collect();
    // With a bare `%` it would be a pattern, which `make` ignores without a recipe.
    let target = escape_for_make(target).replace('%', "\\%");
    let mut rule = format!("{target}: {}\n", names.join(" "));
    rule.extend(names.iter().skip(1).map(|name| format!("{name}:\n")));
    rule
}

fn escape_for_make(path: &Path) -> String {
    let text = path.to_string_lossy().replace('$', "$$");
    text.replace(' ', "\\ ").replace('#', "\\#").replace(':', "\\:")
}
