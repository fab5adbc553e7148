//! The command line.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, ValueEnum, value_parser};
use schemec_abi::LIBRARY_PATH_VARIABLE;
use schemec_codegen::Triple;
use schemec_flow::Spec;
use schemec_report::{Filter, Lines};
use schemec_syntax::{Loads, Options};

const EXAMPLES: &str = "\
Examples:
  schemec run hello.scm                   Compile and run
  schemec build -I lib main.scm -o app    Write an executable
  schemec report --run main.scm           Show the costliest code that is left, and why
  schemec check main.scm                  Look for mistakes
  schemec repl                            Try things out";

const BUILD_EXAMPLES: &str = "\
Examples:
  schemec build main.scm                  Write ./main
  schemec build -O0 -g main.scm           Build for a debugger
  schemec build --emit asm main.scm       Print the machine code
  schemec build --static --target aarch64-unknown-linux-gnu main.scm";

const ANALYZE_EXAMPLES: &str = "\
Examples:
  schemec analyze --analysis kcfa,k=2 main.scm
  schemec analyze --format dot main.scm | dot -Tsvg > calls.svg
  schemec analyze --analysis gamma --verify main.scm -- input.txt";

const RUN_EXAMPLES: &str = "\
Examples:
  schemec run main.scm -- input.txt --verbose
  #!/usr/bin/env -S schemec run           As the first line of a script";

const REPORT_EXAMPLES: &str = "\
Examples:
  schemec report --run main.scm < input   The costliest sites, by executions
  schemec report --line 12 main.scm       Everything about one line
  schemec report --against none main.scm  What the analysis earns
  schemec report --run --format html main.scm -o report.html";

/// A whole-program optimizing compiler for Scheme
#[derive(Parser)]
#[command(name = "schemec", version, after_help = EXAMPLES)]
pub enum Command {
    /// Write an executable
    #[command(after_help = BUILD_EXAMPLES)]
    Build(Build),
    /// Compile a program and run it
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Read, evaluate and print
    Repl(Repl),
    /// Show what was optimized, what was not, and why
    #[command(after_help = REPORT_EXAMPLES)]
    Report(Report),
    /// Look for errors, calls that must fail, and unused definitions and imports
    Check(Check),
    /// Print the man page, or a shell's completions
    Generate { file: Generated },
    /// Show what a flow analysis finds in the program as written
    #[command(after_help = ANALYZE_EXAMPLES)]
    Analyze(Analyze),
}

#[derive(Args)]
pub struct Build {
    /// Where to write [default: the program's stem, or standard output for text]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// What to write
    #[arg(long, value_name = "FORM", default_value = "exe")]
    pub emit: Emit,
    #[command(flatten)]
    pub compile: Compile,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Emit {
    /// An executable
    Exe,
    /// An object file, without the runtime
    Obj,
    /// The program with its macros expanded
    Core,
    /// The optimized intermediate representation
    Cps,
    /// What Cranelift is given
    Clif,
    /// The machine code
    Asm,
    /// A Makefile rule that names the source files
    Deps,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub compile: Compile,
    /// The program's arguments, after `--` if any looks like an option
    #[arg(value_name = "ARGS", trailing_var_arg = true)]
    pub arguments: Vec<OsString>,
}

#[derive(Args)]
pub struct Analyze {
    /// How to show it
    #[arg(long, default_value = "text")]
    pub format: AnalysisFormat,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Show the built-in libraries too
    #[arg(long)]
    pub all: bool,
    /// Run the program, and fail if it does anything that the analysis ruled out
    #[arg(long)]
    pub verify: bool,
    /// Verify one more analysis against the same run
    #[arg(long, value_name = "SPEC", requires = "verify")]
    pub also: Vec<Spec>,
    #[command(flatten)]
    pub compile: Compile,
    /// The program's arguments
    #[arg(value_name = "ARGS", last = true, requires = "verify")]
    pub arguments: Vec<OsString>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum AnalysisFormat {
    /// Callees and values
    Text,
    /// The same, for programs to read
    Json,
    /// The call graph, for Graphviz
    Dot,
}

#[derive(Args)]
#[command(args_override_self = true)]
pub struct Repl {
    /// Files to load first
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub libraries: Libraries,
}

#[derive(Args)]
pub struct Libraries {
    /// Search DIR for libraries, before the program's folder
    #[arg(short = 'I', value_name = "DIR", help_heading = "Libraries")]
    pub search_first: Vec<PathBuf>,
    /// Search DIR for libraries, after the program's folder
    #[arg(short = 'A', value_name = "DIR", help_heading = "Libraries")]
    pub search_last: Vec<PathBuf>,
    /// Define a feature for cond-expand
    #[arg(short = 'D', value_name = "FEATURE", help_heading = "Libraries")]
    pub features: Vec<String>,
    /// Take the built-in SRFIs even where the library path has a copy
    #[arg(long, help_heading = "Libraries")]
    pub builtin_srfis: bool,
    /// Act as if the library path lacked this library, such as "(a b)"
    #[arg(long = "without-library", value_name = "NAME", help_heading = "Libraries")]
    #[arg(value_parser = parse_library_name)]
    pub ignored_libraries: Vec<String>,
}

impl Libraries {
    pub fn options(&self, own_folder: &Path, target: &Triple, loads: Loads) -> Options {
        let mut search_path =
            [&self.search_first, &[own_folder.into()][..], &self.search_last].concat();
        let listed = env::var_os(LIBRARY_PATH_VARIABLE).filter(|list| !list.is_empty());
        search_path.extend(listed.iter().flat_map(env::split_paths));
        let mut features = self.features.clone();
        features.push(target.architecture.to_string().replace('_', "-"));
        let working_folder = env::current_dir().unwrap_or_default().into();
        Options {
            search_path,
            features,
            working_folder,
            prefers_built_ins: self.builtin_srfis,
            ignored_libraries: self.ignored_libraries.clone(),
            loads,
        }
    }
}

/// What every command that compiles takes.
#[derive(Args)]
#[command(args_override_self = true)]
pub struct Compile {
    /// The program's source file
    #[arg(value_name = "PROG")]
    pub program: PathBuf,

    #[command(flatten)]
    pub libraries: Libraries,
    /// Compile in each file that a top-level (load "literal") names; `run` does so for a script
    #[arg(long, help_heading = "Libraries")]
    pub include_loads: bool,
    /// The processor time that the program's procedural macros may take in all
    #[arg(long, value_name = "N", default_value_t = 30, help_heading = "Libraries")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub macro_seconds: u32,

    /// 0: none; 1: with a one-pass analysis; 2: everything. Each is safe
    #[arg(short = 'O', default_value_t = 2, value_parser = value_parser!(u8).range(..=2))]
    #[arg(help_heading = "Optimization")]
    pub level: u8,
    /// none, 0cfa, kcfa, callgraph, adaptive, basic, stack, contour, combined or gamma, then any
    /// ,KEY=VALUE
    #[arg(long, value_name = "SPEC", help_heading = "Optimization")]
    pub analysis: Option<Spec>,
    /// Leave one optimization out
    #[arg(long = "no-pass", value_name = "NAME", help_heading = "Optimization")]
    #[arg(value_parser = PossibleValuesParser::new(schemec_opt::optional_pass_names()))]
    pub skipped_passes: Vec<String>,

    /// x86_64-unknown-linux-gnu or aarch64-unknown-linux-gnu
    #[arg(long, value_name = "TRIPLE", value_parser = parse_target, help_heading = "Code")]
    #[arg(default_value_t = Triple::host())]
    pub target: Triple,
    /// Tune for this machine; the executable may not run on others
    #[arg(long, help_heading = "Code")]
    pub native: bool,
    /// Link the C library in too
    #[arg(long = "static", help_heading = "Code")]
    pub link_statically: bool,
    /// Add line tables for debuggers
    #[arg(short = 'g', help_heading = "Code")]
    pub debug_info: bool,

    /// Print the time of each stage
    #[arg(long, help_heading = "Examining the compiler")]
    pub time_passes: bool,
    /// Print the intermediate representation after each run of a pass
    #[arg(long, value_name = "PASS", help_heading = "Examining the compiler")]
    #[arg(value_parser = PossibleValuesParser::new(schemec_opt::pass_names()))]
    #[arg(hide_possible_values = true)]
    pub dump_after: Vec<String>,
    /// Run each removed check anyway, and stop if the compiler was wrong to remove it
    #[arg(long, help_heading = "Examining the compiler")]
    pub check_optimizer: bool,
    /// Verify the intermediate representation after each pass
    #[arg(long, help_heading = "Examining the compiler")]
    pub verify_ir: bool,
    /// Run Cranelift's own optimizer too, to compare with the usual code
    #[arg(long, help_heading = "Examining the compiler")]
    pub cranelift_optimizer: bool,
}

#[derive(Args)]
pub struct Report {
    /// How to show it
    #[arg(long, default_value = "text")]
    pub format: ReportFormat,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Run the program and count what it executes; its output goes to standard error
    #[arg(long)]
    pub run: bool,
    /// Add the sites in the built-in libraries
    #[arg(long)]
    pub all: bool,
    /// Show what differs from a build with this analysis
    #[arg(long, value_name = "SPEC")]
    pub against: Option<Spec>,
    /// Show the N costliest sites [default: 5, or with a filter, every site in order]
    #[arg(long, value_name = "N")]
    pub top: Option<usize>,
    /// In text, rank the calls by how often they were reached, even those that were removed
    #[arg(long, requires = "run", conflicts_with = "against")]
    pub most_reached: bool,
    /// Only the sites in this procedure
    #[arg(long, value_name = "NAME", help_heading = "Filters")]
    pub procedure: Option<String>,
    /// Only the sites on these lines
    #[arg(long, value_name = "[FILE:]N[-M]", help_heading = "Filters")]
    pub line: Option<Lines>,
    /// Only the sites of these kinds
    #[arg(long, value_delimiter = ',', value_parser = Filter::KINDS, help_heading = "Filters")]
    pub kind: Vec<String>,
    #[command(flatten)]
    pub compile: Compile,
    /// The program's arguments
    #[arg(value_name = "ARGS", last = true, requires = "run")]
    pub arguments: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
    Html,
}

#[derive(Args)]
pub struct Check {
    /// Text goes to standard error, and JSON to standard output
    #[arg(long, default_value = "text")]
    pub format: CheckFormat,
    #[command(flatten)]
    pub compile: Compile,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
}

fn parse_target(text: &str) -> Result<Triple, String> {
    const TARGETS: [&str; 2] = ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"];
    let known = text.parse().ok().filter(|triple: &Triple| TARGETS.contains(&&*triple.to_string()));
    known.ok_or_else(|| format!("the targets are {}", TARGETS.join(" and ")))
}

fn parse_library_name(text: &str) -> Result<String, &'static str> {
    let parts = text.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let parts: Vec<_> =
        parts.ok_or("a library's name is a list, such as \"(a b)\"")?.split_whitespace().collect();
    Ok(format!("({})", parts.join(" ")))
}
