//! The sentences before and after, which settle many attachments.

use ratatui::layout::Rect;

use super::areas::{take_bottom, take_top};
use super::paint::{Painter, wrapped};
use crate::tui::app::App;

const LINES_OF_EACH: usize = 2;

/// It takes its lines from the bottom of `area`: if asked to, or if the words leave `spare` lines empty anyway.
pub fn draw(
    app: &App,
    painter: &mut Painter,
    area: &mut Rect,
    spare: usize,
    is_wanted: Option<bool>,
) -> bool {
    let (corpus, index) = (&app.editor.corpus, app.editor.cursor().sentence);
    let room = usize::from(area.width).saturating_sub(10);
    let text = |other: Option<usize>| {
        let other = other.filter(|&other| {
            other < corpus.len() && corpus.locate(other).0 == corpus.locate(index).0
        })?;
        Some(wrapped(&corpus.read(other).ok()?.spelled(), room))
    };
    if !is_wanted.unwrap_or(spare > 2) {
        return false;
    }
    let (before, after) = (
        text(index.checked_sub(1)).unwrap_or_default(),
        text(Some(index + 1)).unwrap_or_default(),
    );
    let each = if spare > 2 * LINES_OF_EACH || is_wanted.is_some() {
        LINES_OF_EACH
    } else {
        1
    };
    // Of each, the part that is nearest is kept.
    let parts = [
        ("before", &before[before.len().saturating_sub(each)..]),
        ("after", &after[..after.len().min(each)]),
    ];
    let lines: usize = parts.iter().map(|(_, lines)| lines.len()).sum();
    if lines > 0 {
        let mut area = take_bottom(area, lines + 1);
        painter.fill(take_top(&mut area, 1), "─", "border");
        for (name, lines) in parts {
            let own = take_top(&mut area, lines.len());
            painter.put(own, (1, 0), name, "title");
            lines
                .iter()
                .enumerate()
                .for_each(|(y, line)| _ = painter.put(own, (8, y), line, "muted"));
        }
    }
    true
}
