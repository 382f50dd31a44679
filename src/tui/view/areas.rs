//! Dividing the screen, and scrolling a part of it.

use ratatui::layout::Rect;

/// Scrolls as little as keeps `wanted` in view with some margin.
pub fn scrolled(first: usize, wanted: std::ops::Range<usize>, room: usize, total: usize) -> usize {
    let margin = room.saturating_sub(wanted.len()) / 3;
    first
        .max((wanted.end + margin).saturating_sub(room))
        .min(wanted.start.saturating_sub(margin))
        .min(total.saturating_sub(room))
}

/// Takes lines off the top of an area.
pub fn take_top(area: &mut Rect, lines: usize) -> Rect {
    let top = Rect {
        height: lines.min(area.height.into()) as u16,
        ..*area
    };
    (area.y, area.height) = (area.y + top.height, area.height - top.height);
    top
}

pub fn take_bottom(area: &mut Rect, lines: usize) -> Rect {
    let height = lines.min(area.height.into()) as u16;
    area.height -= height;
    Rect {
        y: area.bottom(),
        height,
        ..*area
    }
}
