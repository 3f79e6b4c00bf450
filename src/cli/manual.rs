//! The manual page and shell completions, both made from the command line's own definition.

use anyhow::Result;
use clap::CommandFactory;
use clap_mangen::Man;

use super::{Cli, console};

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "slackline", &mut script);
    console::print(script)
}

/// One page, with each command's options in a section of its own.
pub fn page() -> Result<()> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let whole = Man::new(program.clone());
    let mut page = Vec::new();
    let opening = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ];
    opening
        .iter()
        .try_for_each(|render| render(&whole, &mut page))?;
    for command in program.get_subcommands() {
        let man = Man::new(command.clone());
        let mut text = Vec::new();
        man.render_synopsis_section(&mut text)?;
        man.render_options_section(&mut text)?;
        let name = command.get_name().to_uppercase();
        let about = command.get_about().unwrap_or_default();
        page.extend(format!(".SH \"COMMAND {name}\"\n{about}.\n").bytes());
        page.extend(
            String::from_utf8_lossy(&text)
                .replace(".SH ", ".SS ")
                .bytes(),
        );
    }
    let examples = program
        .get_after_help()
        .unwrap_or_default()
        .to_string()
        .replace("Examples:\n", "")
        .replace('-', "\\-");
    page.extend(format!(".SH EXAMPLES\n.nf\n{examples}\n.fi\n").bytes());
    console::print(page)
}
