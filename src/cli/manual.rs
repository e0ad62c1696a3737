//! `antmoot completions` and `antmoot man`

use clap::Command;
use clap_mangen::Man;

use super::{Failure, output};

/// Print completions for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:
  antmoot completions bash > ~/.local/share/bash-completion/completions/antmoot")]
pub struct CompletionsArgs {
    shell: clap_complete::Shell,
}

impl CompletionsArgs {
    pub fn run(self, mut program: Command) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "antmoot", &mut script);
        output::print(script)
    }
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:
  antmoot man | man -l -")]
pub struct ManArgs {}

impl ManArgs {
    /// One page, with a section for each command.
    pub fn run(self, program: Command) -> Result<(), Failure> {
        let mut program = program.disable_help_subcommand(true);
        program.build();
        let (mut page, top) = (Vec::new(), Man::new(program.clone()));
        for section in [
            Man::render_title,
            Man::render_name_section,
            Man::render_synopsis_section,
            Man::render_description_section,
            Man::render_extra_section,
        ] {
            section(&top, &mut page)?;
        }
        let mut page =
            String::from_utf8_lossy(&page).replace(".SH EXTRA\nExamples:\n", ".SH EXAMPLES\n.nf\n") + ".fi\n";
        for command in program.get_subcommands() {
            let (mut part, man) = (Vec::new(), Man::new(command.clone()));
            for section in [Man::render_synopsis_section, Man::render_description_section, Man::render_options_section]
            {
                section(&man, &mut part)?;
            }
            let part = String::from_utf8_lossy(&part)
                .replace(".SH SYNOPSIS\n", "")
                .replace(".SH DESCRIPTION\n", ".PP\n")
                .replace(".SH ", ".SS ");
            page.push_str(&format!(".SH {}\n{part}", command.get_name().to_uppercase()));
        }
        output::print(page)
    }
}
