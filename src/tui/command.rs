//! One thing that a user can do.

use anyhow::{Context, Result};

use super::app::App;

type Action = fn(&mut App, &str) -> Result<()>;

pub struct Command {
    pub name: &'static str,
    /// The default keys, with spaces between them.
    pub keys: &'static str,
    pub help: &'static str,
    /// Takes the name of the key, if one was pressed.
    action: Action,
    /// Takes what follows the name in the palette.
    with_text: Option<Action>,
}

pub const fn command(
    name: &'static str,
    keys: &'static str,
    help: &'static str,
    action: Action,
) -> Command {
    Command {
        name,
        keys,
        help,
        action,
        with_text: None,
    }
}

impl Command {
    pub const fn or_with_text(self, action: Action) -> Self {
        Self {
            with_text: Some(action),
            ..self
        }
    }

    pub fn takes_text(&self) -> bool {
        self.with_text.is_some()
    }

    fn start(&self, app: &mut App) {
        app.is_copied &= ["quit", "palette"].contains(&self.name);
        let is_on_text = app.is_on_text();
        if let Some(tutor) = &mut app.tutor {
            tutor.notice(self.name, is_on_text);
        }
    }

    pub fn run(&self, app: &mut App, key: &str) -> Result<()> {
        self.start(app);
        (self.action)(app, key)
    }

    /// Ignoring the text could do the opposite of what was meant, as in `:delete-sentence 12`.
    pub fn run_with_text(&self, app: &mut App, text: &str) -> Result<()> {
        let action = self
            .with_text
            .with_context(|| format!("{} takes nothing after its name", self.name))?;
        self.start(app);
        action(app, text)
    }
}
