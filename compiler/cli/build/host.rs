//! Compiles the host, which is `(schemec host)` with every built-in library, and links it.
//!
//! The compiler's own crates do that here, so that `schemec` needs no cache and no second step.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io, thread};

use schemec_opt::Level;
use schemec_syntax::session::FULL_STACK_BYTES;
use schemec_syntax::source::Sources;

use crate::Result;
use crate::runtime::output_of;

struct BuiltIns<'a>(Vec<(&'a str, &'a str)>);

impl schemec_syntax::Loader for BuiltIns<'_> {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn built_ins(&self) -> &[(&str, &str)] {
        &self.0
    }
}

/// Leaves `host` in `out`, where `runtime.o` must be.
pub fn build(out: &Path, libraries: &[(String, String)]) -> Result<()> {
    let built_ins = BuiltIns(libraries.iter().map(|(path, text)| (&**path, &**text)).collect());
    let compile = || compile(&built_ins).map_err(|error| error.to_string());
    let builder = thread::Builder::new().stack_size(FULL_STACK_BYTES / 4);
    let object = thread::scope(|scope| builder.spawn_scoped(scope, compile).map(|it| it.join()))?;
    fs::write(out.join("host.o"), object.map_err(|_| "the compiler failed on the host")??)?;

    let mut linker = Command::new(env::var_os("RUSTC_LINKER").unwrap_or("cc".into()));
    linker.current_dir(out).args(["host.o", "runtime.o", "-o", "host", "-s"]);
    // Without relocations to apply, the host starts sooner.
    linker.args(["-no-pie", "-Wl,--gc-sections,--as-needed", "-static-libgcc", "-lm"]);
    output_of(&mut linker).map(drop)
}

fn compile(built_ins: &BuiltIns) -> Result<Vec<u8>> {
    let mut sources = Sources::default();
    let expansion = schemec_syntax::expand_host(&Default::default(), built_ins, &mut sources);
    expansion.diagnostics.iter().for_each(|it| eprint!("{}", it.render(&sources, false)));
    let core = expansion.program.ok_or("a built-in library has an error")?;
    let mut program = schemec_ir::convert(core, &sources)?;

    // Nearly every procedure of the host escapes, so a deeper analysis would find little.
    let level = if env::var("PROFILE")? == "release" { Level::O1 } else { Level::O0 };
    let options = schemec_opt::Options {
        level,
        analysis: level.analysis(),
        skipped_passes: Vec::new(),
        audit: false,
        verify: false,
    };
    schemec_opt::optimize(&mut program, &options, &mut |_, _| {});
    let options = schemec_codegen::Options {
        target: env::var("TARGET")?.parse().map_err(|_| "the target is not known")?,
        native: false,
        counting: false,
        debug_info: false,
        quick: level == Level::O0,
        cranelift_optimizer: false,
    };
    Ok(schemec_codegen::compile(&program, &sources, &options)?.bytes)
}
