//! What is remembered from one frame to the next.

use ratatui::layout::{Position, Rect};

use crate::store::{Settings, View};

#[derive(Default)]
pub struct Viewport {
    pub view: View,
    pub is_flipped: bool,
    pub hides_glosses: bool,
    /// Whether to show the sentences before and after. Until the user says, they show where there is room.
    pub wants_around: Option<bool>,
    /// These four describe the last frame.
    pub shows_around: bool,
    pub arcs_fit: bool,
    pub shows_arcs: bool,
    pub is_mirrored: bool,
    pub is_ascii: bool,
    pub sentence: usize,
    pub first_column: usize,
    pub first_row: usize,
    pub first_item: usize,
    /// What a click would hit: words, or the items of an open list.
    pub targets: Vec<(Rect, usize)>,
}

impl Viewport {
    pub fn new(settings: &Settings) -> Self {
        Self {
            view: settings.view,
            is_ascii: settings.ascii,
            ..Self::default()
        }
    }

    pub fn target_at(&self, x: u16, y: u16) -> Option<usize> {
        self.targets
            .iter()
            .find(|target| target.0.contains(Position { x, y }))
            .map(|target| target.1)
    }
}
