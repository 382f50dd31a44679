//! Commands about the screen and the way of working, and the palette.

use std::rc::Rc;

use anyhow::{Context, Result, ensure};

use super::files;
use crate::store::{Order, View};
use crate::tui::menu::{Item, Menu, narrow};
use crate::tui::mode::Mode;
use crate::tui::theme::Theme;
use crate::tui::{App, command};

/// Where the sentence runs right to left, the sideways keys follow the screen.
pub fn step_word(app: &mut App, step: isize, key: &str) -> Result<()> {
    let is_mirrored = app.viewport.is_mirrored && matches!(key, "h" | "l" | "Left" | "Right");
    app.editor.go_to_word(
        app.editor
            .cursor()
            .word
            .saturating_add_signed(if is_mirrored { -step.signum() } else { step }),
    );
    Ok(())
}

pub fn forward(app: &mut App) -> Result<()> {
    app.editor.advance();
    Ok(())
}

pub fn retrain(app: &mut App) -> Result<()> {
    app.editor.retrain()?;
    app.say("retraining in the background");
    Ok(())
}

pub fn order(app: &mut App, order: Order) -> Result<()> {
    ensure!(
        order == Order::File || app.editor.has_parser(),
        "there is no parser in this mode"
    );
    app.editor.set_order(order);
    app.say("Enter and F now follow that order");
    Ok(())
}

pub fn dashboard(app: &mut App) -> Result<()> {
    app.mode = Mode::Dashboard;
    Ok(())
}

pub fn help(app: &mut App) -> Result<()> {
    app.mode = Mode::Help(0);
    Ok(())
}

pub fn cycle_view(app: &mut App) -> Result<()> {
    // The first press always changes the picture, whichever one fitted.
    let (view, name) = match (app.viewport.view, app.viewport.shows_arcs) {
        (View::Auto, true) => (View::Rows, "rows"),
        (View::Auto, false) => (View::Arcs, "arcs"),
        (View::Rows, _) if app.viewport.arcs_fit => (View::Arcs, "arcs"),
        (View::Arcs, _) if !app.viewport.arcs_fit => (View::Rows, "rows"),
        _ => (View::Auto, "whatever fits"),
    };
    app.viewport.view = view;
    app.say(format!("view: {name}"));
    Ok(())
}

pub fn flip_direction(app: &mut App) -> Result<()> {
    app.viewport.is_flipped = !app.viewport.is_flipped;
    Ok(())
}

pub fn choose_theme(app: &mut App) -> Result<()> {
    app.open(Menu::new(
        "Theme",
        Theme::names().into_iter().map(Item::new).collect(),
        |app, name| {
            app.theme = Theme::load(name, app.theme.has_colour)?;
            Ok(())
        },
    ))
}

fn name_and_argument(line: &str) -> (&str, &str) {
    line.trim()
        .split_once(' ')
        .map_or((line.trim(), ""), |(name, argument)| {
            (name, argument.trim())
        })
}

pub fn palette(app: &mut App) -> Result<()> {
    let source = |app: &App, typed: &str| {
        let (name, argument) = name_and_argument(typed);
        let as_typed = |detail: &str| Item {
            detail: detail.into(),
            ..Item::new(typed.trim())
        };
        if name.parse::<usize>().is_ok() {
            return Ok(vec![as_typed("Go to that sentence")]);
        }
        let item = |command: &command::Command| Item {
            value: format!("{} {argument}", command.name),
            figure: app.keymap.keys(command.name),
            detail: command.help.into(),
            ..Item::new(command.name)
        };
        let commands: Vec<Item> = command::all().map(item).collect();
        let mut items: Vec<Item> = files::explain_vim_command(name, argument)
            .map(as_typed)
            .into_iter()
            .chain(narrow(&commands, name))
            .collect();
        let by_help = |item: &Item| {
            item.detail.to_lowercase().contains(&typed.to_lowercase())
                && items.iter().all(|shown| shown.text != item.text)
        };
        let more: Vec<Item> = commands.into_iter().filter(by_help).collect();
        items.extend(more);
        Ok(items)
    };
    app.open(Menu::with_source(
        "Commands",
        source(app, "")?,
        Rc::new(source),
        |app, line| {
            let (name, argument) = name_and_argument(line);
            if let Ok(number) = name.parse::<usize>() {
                ensure!(
                    (1..=app.editor.shelf.len()).contains(&number),
                    "there are {} sentences",
                    app.editor.shelf.len()
                );
                app.editor.go_to_sentence(number - 1);
                return Ok(());
            }
            match files::explain_vim_command(name, argument) {
                Some(_) => files::run_vim_command(app, name, argument),
                None => app.run(
                    command::named(name).context("there is no such command")?,
                    argument,
                ),
            }
        },
    ))
}
