//! The command palette, which also takes a sentence's number and a few commands of vim's.

use std::rc::Rc;

use anyhow::{Context, Result, ensure};

use super::files;
use crate::tui::app::{App, Menu};
use crate::tui::command::Command;
use crate::tui::menu::{Item, narrow};

fn name_and_argument(line: &str) -> (&str, &str) {
    let (name, argument) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
    (name, argument.trim())
}

/// Commands that match by name come first, and then those that match by their help.
fn items(app: &App, commands: &[&Command], typed: &str) -> Vec<Item> {
    let (name, argument) = name_and_argument(typed);
    let as_typed = |detail: &str| Item {
        detail: detail.into(),
        ..Item::new(typed.trim())
    };
    if name.parse::<usize>().is_ok() {
        return vec![as_typed("Go to that sentence")];
    }
    let item = |command: &&Command| Item {
        // Unless the name is typed in full, further words only describe the command.
        value: match command.name == name || command.takes_text() {
            true => format!("{} {argument}", command.name),
            false => command.name.into(),
        },
        figure: app.keymap.keys(command.name),
        detail: command.help.into(),
        ..Item::new(command.name)
    };
    let all: Vec<Item> = commands.iter().map(item).collect();
    let mut items = Vec::from_iter(files::explain_vim_command(name, argument).map(as_typed));
    let by_name = narrow(&all, name).into_iter();
    items.extend(by_name.filter(|item| argument.is_empty() || item.value != item.text));
    for item in all {
        let help_matches = item.detail.to_lowercase().contains(&typed.to_lowercase());
        if help_matches && items.iter().all(|shown| shown.text != item.text) {
            items.push(Item {
                value: item.text.clone(),
                ..item
            });
        }
    }
    items
}

fn run(app: &mut App, commands: &[&Command], line: &str) -> Result<()> {
    let (name, argument) = name_and_argument(line);
    if let Ok(number) = name.parse::<usize>() {
        let sentences = app.editor.corpus.len();
        ensure!(
            (1..=sentences).contains(&number),
            "there are {sentences} sentences"
        );
        app.editor.go_to_sentence(number - 1);
        return Ok(());
    }
    if files::explain_vim_command(name, argument).is_some() {
        return files::run_vim_command(app, name, argument);
    }
    let command = commands.iter().find(|command| command.name == name);
    let command = command.context("there is no such command")?;
    if argument.is_empty() {
        command.run(app, "")
    } else {
        command.run_with_text(app, argument)
    }
}

pub fn open(app: &mut App, commands: Vec<&'static Command>) -> Result<()> {
    let listed = commands.clone();
    app.open(Menu::with_source(
        "Commands",
        items(app, &commands, ""),
        Rc::new(move |app, typed| Ok(items(app, &listed, typed))),
        move |app, line| run(app, &commands, line),
    ))
}
