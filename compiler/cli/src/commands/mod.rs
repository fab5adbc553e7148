//! One file for each subcommand.

mod analyze;
mod build;
mod check;
mod generate;
mod repl;
mod report;
mod run;

use crate::arguments::Command;
use crate::failure::Result;

pub fn execute(command: &Command) -> Result<()> {
    match command {
        Command::Analyze(arguments) => analyze::execute(arguments),
        Command::Build(arguments) => build::execute(arguments),
        Command::Check(arguments) => check::execute(arguments),
        Command::Generate { file } => generate::execute(*file),
        Command::Repl(arguments) => repl::execute(arguments),
        Command::Report(arguments) => report::execute(arguments),
        Command::Run(arguments) => run::execute(arguments),
    }
}
