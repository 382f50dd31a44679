//! What can be wrong in the settings of the screen, worked out before any file is opened.

use anyhow::Result;

use super::app::App;
use super::commands;
use super::keymap::Keymap;
use super::theme::Theme;
use super::viewport::Viewport;
use crate::editor::Editor;
use crate::store::Settings;

pub struct Look {
    keymap: Keymap,
    theme: Theme,
    viewport: Viewport,
}

impl Look {
    pub fn new(settings: &Settings, has_colour: bool) -> Result<Self> {
        let theme = Theme::load(settings.theme.as_deref().unwrap_or("default"), has_colour)?;
        let defaults: Vec<_> = commands::all()
            .map(|command| (command.name, command.keys))
            .collect();
        Ok(Self {
            keymap: Keymap::new(&defaults, &settings.keys)?,
            theme,
            viewport: Viewport::new(settings),
        })
    }

    pub fn around(self, editor: Editor) -> App {
        App::new(editor, self.keymap, self.theme, self.viewport)
    }
}
