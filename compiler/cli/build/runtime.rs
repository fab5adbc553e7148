//! Builds the runtime with a Cargo of its own, since it needs its own profile, and boils it down to
//! objects that keep a section for each function, so that the final link drops what is not used.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use walkdir::WalkDir;

use crate::{Result, WORKSPACE, watch};

/// How the name of each function that compiled code calls begins.
const ENTRY_PREFIX: &str = "schemec_";

/// The sources whose entries bring in half of the runtime's bytes, and which few programs call.
const BULKY_SOURCES: [&str; 2] = ["runtime/src/eval", "runtime/src/text/forms.rs"];

/// The section of the function by which Rust's own panic handler prints a backtrace. The runtime
/// replaces that handler, and its allocator never returns to the one for lack of memory. So the
/// function never runs, and without its references the linker drops a reader of DWARF.
const BACKTRACE_PRINTER: &str = ".text.*BacktraceLock*DisplayBacktrace*fmt*";

/// Leaves in `out` the whole `runtime.o`, the list `bulky_entries.rs`, and `lean_runtime.o`, which
/// lacks those entries and links sooner.
pub fn build(out: &Path) -> Result<()> {
    let archive = compile(out)?;
    for manifest in ["Cargo.toml", "Cargo.lock", "runtime/Cargo.toml"] {
        watch(manifest);
    }
    watch_sources(&archive)?;

    let object = out.join("runtime.o");
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    if modified(&object) < modified(&archive).max(modified(&env::current_exe()?)) {
        let bulky = bulky_entries()?;
        fs::write(out.join("bulky_entries.rs"), format!("&{bulky:?}"))?;
        prelink(&archive, &bulky, &out.join("lean_runtime.o"))?;
        prelink(&archive, &[], &object)?;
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

fn bulky_entries() -> Result<Vec<String>> {
    let mut entries = Vec::new();
    let walk = |source| WalkDir::new(Path::new(WORKSPACE).join(source)).sort_by_file_name();
    for file in BULKY_SOURCES.into_iter().flat_map(walk) {
        let path = file?.into_path();
        if path.is_file() {
            let text = fs::read_to_string(path)?;
            let names = text.split("extern \"C\" fn ").filter_map(|rest| rest.split('(').next());
            entries.extend(names.filter(|name| name.starts_with(ENTRY_PREFIX)).map(String::from));
        }
    }
    Ok(entries)
}

fn prelink(archive: &Path, left_out: &[String], object: &Path) -> Result<()> {
    let index = output_of(Command::new("nm").args(["--defined-only", "-gP"]).arg(archive))?;
    let symbols = index.lines().filter_map(|line| line.split(' ').next());
    let entries = symbols.filter(|name| name.starts_with(ENTRY_PREFIX) && !name.ends_with(':'));
    let entries: Vec<_> = entries.filter(|name| !left_out.iter().any(|it| it == name)).collect();

    let collect = |input: &Path, output: &Path| {
        let mut linker = Command::new(env::var_os("RUSTC_LINKER").unwrap_or("cc".into()));
        linker.args([
            "-r",
            "-nostdlib",
            "-Wl,--gc-sections,--strip-debug,--force-group-allocation",
        ]);
        linker.args(entries.iter().map(|name| format!("-Wl,--undefined={name}")));
        output_of(linker.arg(input).arg("-o").arg(output))
    };
    let linked = object.with_file_name("linked.o");
    collect(archive, &linked)?;

    // The standard library comes with bitcode that is several times the size of its code.
    let mut trimmer = Command::new("objcopy");
    trimmer.args(["--remove-section=.llvm*", "--remove-relocations", BACKTRACE_PRINTER]);
    output_of(trimmer.arg(&linked))?;
    collect(&linked, object)?;
    Ok(())
}

pub fn output_of(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("cannot run {name}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{name} failed on the runtime").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
