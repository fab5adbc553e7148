//! Builds the runtime with a Cargo of its own, since it needs its own profile, and boils it down to
//! one object. That keeps a section for each function, so the final link drops what is not used.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::{Result, WORKSPACE, watch};

/// How the name of each function that compiled code calls begins.
const ENTRY_PREFIX: &str = "schemec_";

/// Leaves `runtime.o` in `out`.
pub fn build(out: &Path) -> Result<()> {
    let archive = compile(out)?;
    for manifest in ["Cargo.toml", "Cargo.lock", "runtime/Cargo.toml"] {
        watch(manifest);
    }
    watch_sources(&archive)?;

    let object = out.join("runtime.o");
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    if modified(&object) < modified(&archive).max(modified(&env::current_exe()?)) {
        prelink(&archive, &object)?;
    }
    Ok(())
}

fn compile(out: &Path) -> Result<PathBuf> {
    let target = env::var("TARGET")?;
    let profile = if env::var("PROFILE")? == "release" { "runtime" } else { "runtime-dev" };
    // `out` differs between `cargo build` and `cargo clippy`, which should share the work.
    let shared = out.ancestors().find(|folder| folder.ends_with("build")).and_then(Path::parent);
    let folder = shared.unwrap_or(out).join("embedded-runtime");

    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args(["build", "--package", "schemec-runtime", "--profile", profile]);
    cargo.args(["--target", &target, "--target-dir"]).arg(&folder).current_dir(WORKSPACE);
    // Flags meant for the compiler, such as tuning for this machine, must not reach users' programs.
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "").env_remove("RUSTC_WORKSPACE_WRAPPER");
    cargo.env("CARGO_BUILD_BUILD_DIR", &folder);
    output_of(&mut cargo)?;
    Ok(folder.join(target).join(profile).join("libschemec_runtime.a"))
}

/// Cargo lists them in a Makefile rule beside what it built.
fn watch_sources(archive: &Path) -> Result<()> {
    let rule = fs::read_to_string(archive.with_extension("d"))?.replace("\\ ", "\0");
    let workspace = Path::new(WORKSPACE).canonicalize()?;
    for source in rule.split_whitespace().skip(1) {
        let source = PathBuf::from(source.replace('\0', " "));
        watch(source.strip_prefix(&workspace).unwrap_or(&source));
    }
    Ok(())
}

fn prelink(archive: &Path, object: &Path) -> Result<()> {
    let index = output_of(Command::new("nm").args(["--defined-only", "-gP"]).arg(archive))?;
    let symbols = index.lines().filter_map(|line| line.split(' ').next());
    let entries = symbols.filter(|name| name.starts_with(ENTRY_PREFIX) && !name.ends_with(':'));

    let mut linker = Command::new(env::var_os("RUSTC_LINKER").unwrap_or("cc".into()));
    linker.args(["-r", "-nostdlib", "-Wl,--gc-sections,--strip-debug,--force-group-allocation"]);
    linker.args(entries.map(|name| format!("-Wl,--undefined={name}")));
    let linked = object.with_file_name("linked.o");
    output_of(linker.arg(archive).arg("-o").arg(&linked))?;

    // The standard library comes with bitcode that is several times the size of its code.
    output_of(Command::new("objcopy").arg("--remove-section=.llvm*").arg(linked).arg(object))?;
    Ok(())
}

fn output_of(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("cannot run {name}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{name} failed on the runtime").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
