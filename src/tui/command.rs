//! One thing that a user can do.

use anyhow::Result;

use super::app::App;

pub struct Command {
    pub name: &'static str,
    /// The default keys, with spaces between them.
    pub keys: &'static str,
    pub help: &'static str,
    /// Takes whatever follows the name in the palette, or else the name of the key.
    pub action: fn(&mut App, &str) -> Result<()>,
}

pub const fn command(
    name: &'static str,
    keys: &'static str,
    help: &'static str,
    action: fn(&mut App, &str) -> Result<()>,
) -> Command {
    Command {
        name,
        keys,
        help,
        action,
    }
}

impl Command {
    pub fn run(&self, app: &mut App, argument: &str) -> Result<()> {
        app.is_copied &= ["quit", "palette"].contains(&self.name);
        if let Some(tutor) = &mut app.tutor {
            tutor.notice(self.name);
        }
        (self.action)(app, argument)
    }
}
