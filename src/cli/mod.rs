//! The command line: one small file for each subcommand.

mod agree;
mod check;
mod choices;
mod convert;
mod demo;
mod doubts;
mod edit;
mod eval;
mod experiment;
mod find;
mod input;
mod language;
mod learning;
mod lexicon;
mod manual;
mod merge;
mod output;
mod parse;
mod progress;
mod queries;
mod report;
mod rewrite;
mod screen;
mod show;
mod simulate;
mod stats;
mod train;
mod verdict;
mod view;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use self::verdict::{Verdict, note};

const WELCOME: &str = "\
espalier edits dependency treebanks, with a parser that learns as you work.

  espalier demo                        try it on a built-in sample
  espalier FILE.conllu                 annotate or correct a treebank
  espalier story.txt -o story.conllu   start from plain text
  espalier view FILE.conllu            just look

`espalier --help` lists every command.";

/// A terminal editor for dependency treebanks, with a parser that learns from every correction
#[derive(Parser)]
#[command(name = "espalier", version, args_conflicts_with_subcommands = true)]
#[command(
    after_help = "Examples:\n  espalier demo\n  espalier letters.conllu\n  espalier story.txt -o story.conllu"
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    edit: edit::Edit,
}

#[derive(Subcommand)]
enum Command {
    View(view::View),
    Demo(demo::Demo),
    Show(show::Show),
    Train(train::Train),
    Parse(parse::Parse),
    Eval(eval::Eval),
    Simulate(simulate::Simulate),
    Check(check::Check),
    Convert(convert::Convert),
    Stats(stats::Stats),
    Find(find::Find),
    Rewrite(rewrite::Rewrite),
    Lexicon(lexicon::Lexicon),
    Doubts(doubts::Doubts),
    Agree(agree::Agree),
    Merge(merge::Merge),
    Completions(manual::Completions),
    Man(manual::Man),
}

fn dispatch(cli: Cli) -> Result<Verdict> {
    match cli.command {
        None if cli.edit.files.is_empty() => {
            output::Output::terminal_safe(None, &[])?.finish_with(&format!("{WELCOME}\n"))
        }
        None => cli.edit.run(),
        Some(Command::View(command)) => command.run(),
        Some(Command::Demo(command)) => command.run(),
        Some(Command::Show(command)) => command.run(),
        Some(Command::Train(command)) => command.run(),
        Some(Command::Parse(command)) => command.run(),
        Some(Command::Eval(command)) => command.run(),
        Some(Command::Simulate(command)) => command.run(),
        Some(Command::Check(command)) => command.run(),
        Some(Command::Convert(command)) => command.run(),
        Some(Command::Stats(command)) => command.run(),
        Some(Command::Find(command)) => command.run(),
        Some(Command::Rewrite(command)) => command.run(),
        Some(Command::Lexicon(command)) => command.run(),
        Some(Command::Doubts(command)) => command.run(),
        Some(Command::Agree(command)) => command.run(),
        Some(Command::Merge(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(Cli::command()),
        Some(Command::Man(command)) => command.run(Cli::command()),
    }
}

/// Runs the `espalier` program with the arguments of this process.
pub fn run() -> ExitCode {
    // With a handler in place, passing a limit on file size is an error that we can report, and not the end.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    // The shells of Windows leave `UD_*` to the program, which `wild` sees to.
    let is_closed_pipe = |error: &anyhow::Error| {
        error
            .chain()
            .filter_map(|cause| cause.downcast_ref::<std::io::Error>())
            .any(|cause| cause.kind() == std::io::ErrorKind::BrokenPipe)
    };
    match dispatch(Cli::parse_from(wild::args_os())) {
        Ok(Verdict::Fine) => ExitCode::SUCCESS,
        Ok(Verdict::Findings) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            let is_missing = error
                .chain()
                .filter_map(|cause| cause.downcast_ref::<std::io::Error>())
                .any(|cause| cause.kind() == std::io::ErrorKind::NotFound);
            note(format!(
                "espalier: {error:#}{}",
                if is_missing {
                    "; check the path, or see `espalier --help`"
                } else {
                    ""
                }
            ));
            ExitCode::from(2)
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_flags_are_consistent_and_every_command_has_an_example() {
        super::Cli::command().debug_assert();
        for command in super::Cli::command().get_subcommands() {
            assert!(
                command
                    .get_after_help()
                    .is_some_and(|help| help.to_string().contains("Example")),
                "{command}"
            );
        }
    }
}
