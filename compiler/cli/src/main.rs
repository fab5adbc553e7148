//! The `schemec` command: arguments, the pipeline and linking. All of the compiler's I/O is here.

mod arguments;
mod commands;
mod counting;
mod failure;
mod link;
mod loader;
mod output;
mod pipeline;
mod script;
mod signals;
mod stages;
mod standard_streams;

use std::process::ExitCode;
use std::thread;

use clap::Parser;

use arguments::Command;
use failure::Failure;

/// The stages recurse over the nesting of the source. Only the pages that they touch cost memory.
const STACK_BYTES: usize = 1 << 30;

fn main() -> ExitCode {
    let command = Command::parse_from(script::separate_arguments(std::env::args_os().collect()));
    let execute =
        || commands::execute(&command).map_or_else(Failure::report, |()| ExitCode::SUCCESS);
    thread::scope(|scope| {
        // A cap on the address space may refuse the largest sizes.
        let mut sizes = (0..6).map(|halvings| STACK_BYTES >> halvings);
        let spawn = |size| thread::Builder::new().stack_size(size).spawn_scoped(scope, execute);
        match sizes.find_map(|size| spawn(size).ok()) {
            Some(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => execute(),
        }
    })
}
