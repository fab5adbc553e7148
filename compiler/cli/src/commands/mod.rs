//! One file for each subcommand.

mod build;
mod run;

use crate::arguments::Command;
use crate::failure::Result;

pub fn execute(command: &Command) -> Result<()> {
    match command {
        Command::Build(arguments) => build::execute(arguments),
        Command::Run(arguments) => run::execute(arguments),
    }
}
