//! `espalier completions` and `espalier man`.

use super::output::Output;
use super::verdict::Verdict;
use anyhow::Result;
use clap::{Args, Command};

/// Print completions for a shell
#[derive(Args)]
#[command(
    after_help = "Example:\n  espalier completions bash > ~/.local/share/bash-completion/completions/espalier"
)]
pub struct Completions {
    shell: clap_complete::Shell,
}

/// Print the man page
#[derive(Args)]
#[command(after_help = "Example:\n  espalier man > ~/.local/share/man/man1/espalier.1")]
pub struct Man {
    /// Print the page of this subcommand instead
    command: Option<String>,
}

fn print(bytes: &[u8]) -> Result<Verdict> {
    let mut output = Output::new(None, &[])?;
    output.bytes(bytes)?;
    output.finish()
}

impl Completions {
    pub(super) fn run(self, mut program: Command) -> Result<Verdict> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "espalier", &mut script);
        print(&script)
    }
}

impl Man {
    pub(super) fn run(self, mut command: Command) -> Result<Verdict> {
        let mut page = Vec::new();
        command.build();
        if let Some(name) = self.command {
            command = command.find_subcommand(&name).cloned().ok_or_else(|| {
                anyhow::anyhow!("there is no command \"{name}\"; `espalier --help` lists them")
            })?;
        }
        clap_mangen::Man::new(command).render(&mut page)?;
        print(&page)
    }
}
