//! Commands about the screen and the way of working.

use anyhow::{Result, ensure};

use crate::store::{Order, View};
use crate::tui::app::{App, Menu, Mode};
use crate::tui::menu::Item;
use crate::tui::theme::Theme;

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
    app.editor.skip();
    Ok(())
}

pub fn toggle_around(app: &mut App) -> Result<()> {
    app.viewport.wants_around = Some(!app.viewport.shows_around);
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

pub fn toggle_glosses(app: &mut App) -> Result<()> {
    app.viewport.hides_glosses = !app.viewport.hides_glosses;
    app.say(if app.viewport.hides_glosses {
        "glosses are hidden"
    } else {
        "glosses are shown where there are any"
    });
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
