//! The `schemec` command: arguments, the pipeline and linking. All of the compiler's I/O is here.

mod arguments;
mod commands;
mod counting;
mod expansion;
mod failure;
mod host;
mod link;
mod loader;
mod memory;
mod output;
mod pipeline;
mod script;
mod signals;
mod stages;
mod standard_streams;

use std::process::ExitCode;

use clap::Parser;

use arguments::Command;
use failure::Failure;

fn main() -> ExitCode {
    let command = Command::parse_from(script::separate_arguments(std::env::args_os().collect()));
    memory::run_on_large_stack(|| {
        commands::execute(&command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
    })
}
