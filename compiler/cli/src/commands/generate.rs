//! `schemec generate`.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::arguments::{Command, Generated};
use crate::failure::{Context, Result};
use crate::output::Destination;

pub fn execute(file: Generated) -> Result<()> {
    Destination::StandardOutput.write(match file {
        Generated::Man => man_page().or_cannot("render the man page")?,
        Generated::Bash => completions(Shell::Bash),
        Generated::Zsh => completions(Shell::Zsh),
        Generated::Fish => completions(Shell::Fish),
    })
}

fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "schemec", &mut script);
    script
}

/// One page, with a section for each subcommand.
fn man_page() -> std::io::Result<Vec<u8>> {
    let mut schemec = Command::command().disable_help_subcommand(true);
    schemec.build();
    let mut page = Vec::new();
    let man = Man::new(schemec.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    for command in schemec.get_subcommands_mut() {
        let heading = command.get_name().to_uppercase();
        let help = command.render_help().to_string().replace('\\', r"\e").replace('-', r"\-");
        page.extend(format!(".SH {heading}\n.nf\n{help}.fi\n").bytes());
    }
    Ok(page)
}
