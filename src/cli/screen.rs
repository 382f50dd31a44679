//! What the commands that open the editor share.

use std::path::Path;

use anyhow::Result;
use clap::Args;

use super::verdict::Verdict;
use crate::editor::{Editor, Options};
use crate::store::{Corpus, Settings};
use crate::tui::{App, Look, Session};

#[derive(Args)]
#[command(next_help_heading = "Screen")]
pub struct Screen {
    /// default, dark, light, 16-colour, colour-blind, or one of your own
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
}

impl Screen {
    /// The settings for a file, with these flags over them.
    pub fn settings(&self, beside: &Path) -> Result<Settings> {
        let mut settings = Settings::load(beside)?;
        settings.theme = self.theme.clone().or(settings.theme);
        settings.ascii |= self.ascii;
        Ok(settings)
    }
}

/// A terminal that is ready for the editor. It is made first, so that no file is locked or copied in vain.
pub struct Stage {
    look: Look,
    session: Session,
}

impl Stage {
    pub fn new(settings: &Settings) -> Result<Self> {
        let has_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Ok(Self {
            look: Look::new(settings, has_colour)?,
            session: Session::new()?,
        })
    }

    /// Runs the editor until the user leaves it. `prepare` comes before the first frame.
    pub fn run(
        self,
        corpus: Corpus,
        options: Options,
        prepare: impl FnOnce(&mut App),
    ) -> Result<Verdict> {
        let has_mouse = options.settings.mouse.unwrap_or(true);
        let editor = Editor::new(
            corpus,
            Options {
                waker: Some(self.session.waker()),
                ..options
            },
        );
        let mut app = self.look.around(editor);
        prepare(&mut app);
        self.session.run(app, has_mouse)?;
        Ok(Verdict::Fine)
    }
}
