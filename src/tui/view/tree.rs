//! The top of the screen: the arcs, or where they don't fit, the sentence as running text.

use ratatui::layout::Rect;

use super::areas::{scrolled, take_top};
use super::paint::{Painter, wrapped};
use super::scene::Scene;
use crate::draw::text::{harmless, width};
use crate::draw::{ArcDrawing, Ink};
use crate::tui::viewport::Viewport;

fn indent(drawing: &ArcDrawing, room: usize, viewport: &Viewport) -> usize {
    1 + if viewport.is_mirrored {
        room.saturating_sub(drawing.width())
    } else {
        0
    }
}

/// The other side's arc of the word under the cursor, below the words. The line is kept free while there is another
/// side, so that nothing jumps.
pub fn their_arc(
    scene: &Scene,
    drawing: &ArcDrawing,
    painter: &mut Painter,
    area: &mut Rect,
    viewport: &Viewport,
) {
    if scene.draft.rival.is_none() {
        return;
    }
    let (line, room) = (take_top(area, 1), usize::from(area.width).saturating_sub(2));
    let Some((head, label)) = scene.their_arc() else {
        return;
    };
    let middle = |word: usize| drawing.columns_of(word).start + drawing.columns_of(word).len() / 2;
    let (to, first) = (middle(scene.cursor), viewport.first_column);
    let from = if head == 0 { to } else { middle(head) };
    let (left, right) = (from.min(to), from.max(to));
    let mut put = |x: usize, text: &str| {
        if (first..first + room).contains(&x) {
            painter.put(
                line,
                (indent(drawing, room, viewport) + x - first, 0),
                text,
                "word.differs",
            );
        }
    };
    (left..right).for_each(|x| put(x, "╌"));
    put(from, if from < to { "╰" } else { "╯" });
    put(to, "▲");
    let visible = (left + 1).max(first)..right.min(first + room);
    put(
        visible
            .len()
            .checked_sub(width(label))
            .map_or(right + 2, |spare| visible.start + spare / 2),
        label,
    );
}

pub fn arcs(
    scene: &Scene,
    drawing: &ArcDrawing,
    painter: &mut Painter,
    area: Rect,
    viewport: &mut Viewport,
) {
    let room = usize::from(area.width).saturating_sub(2);
    // The head is brought into view too, where there is room for both.
    let own = drawing.columns_of(scene.focus);
    let head = scene
        .tree
        .head(scene.focus)
        .filter(|&head| head > 0)
        .map_or(own.clone(), |head| drawing.columns_of(head));
    let both = own.start.min(head.start)..own.end.max(head.end);
    viewport.first_column = scrolled(
        viewport.first_column,
        if both.len() <= room { both } else { own },
        room,
        drawing.width(),
    );
    let (first, cropped) = (
        viewport.first_column,
        drawing.height().saturating_sub(area.height.into()),
    );
    let indent = indent(drawing, room, viewport);
    for piece in drawing
        .pieces(first..first + room, scene.cursor)
        .into_iter()
        .filter(|piece| piece.y >= cropped)
    {
        let (x, y) = (indent + piece.x - first, piece.y - cropped);
        let role = match piece.ink {
            Ink::Arc(word) => scene.arc_role(word),
            Ink::Label(word)
                if scene.label_role(word) == "word" && scene.arc_role(word) != "arc" =>
            {
                scene.arc_role(word)
            }
            Ink::Label(word) => scene.label_role(word),
            Ink::Form(word) => scene.form_role(word),
            Ink::Tag(word) => scene.tag_role(word),
            Ink::Gloss => "gloss",
            Ink::Token => "muted",
        };
        let end = painter.put(area, (x, y), &piece.text, role);
        if let Ink::Form(word) = piece.ink {
            viewport.targets.push((
                Rect::new(area.x + x as u16, area.y + y as u16, (end - x) as u16, 2)
                    .intersection(area),
                word,
            ));
            if let Some(letter) = scene.letter(word) {
                painter.put(area, (x - 1, y), &letter.to_string(), "letter");
            }
        }
    }
    let words = usize::from(area.height).saturating_sub(drawing.lines_of_words());
    for (x, is_cut, mark) in [
        (0, first > 0, "‹"),
        (room + 1, first + room < drawing.width(), "›"),
    ] {
        if is_cut {
            painter.put(area, (x, words), mark, "key");
        }
    }
}

/// It takes its lines from the top of `area`.
pub fn translation(scene: &Scene, painter: &mut Painter, area: &mut Rect) {
    let lines = scene
        .translation
        .iter()
        .flat_map(|text| wrapped(text, usize::from(area.width).saturating_sub(2)));
    for line in lines.take(usize::from(area.height) / 7).collect::<Vec<_>>() {
        painter.put(take_top(area, 1), (1, 0), &line, "translation");
    }
}

/// A few lines of the sentence around the cursor, taken from the top of `area`.
pub fn running_text(scene: &Scene, painter: &mut Painter, area: &mut Rect) {
    let room = usize::from(area.width).saturating_sub(2);
    let (mut x, mut line, mut places) = (0, 0, Vec::new());
    for word in &scene.draft.shown.words {
        let width = width(&harmless(&word.form));
        if x > 0 && x + width > room {
            (x, line) = (0, line + 1);
        }
        places.push((x, line));
        x += width + usize::from(word.space_after());
    }
    let text = take_top(area, (line + 1).min(usize::from(area.height) / 7));
    let lines = usize::from(text.height);
    let first = places[scene.focus - 1]
        .1
        .saturating_sub(lines / 2)
        .min(line + 1 - lines);
    for ((number, word), (x, y)) in scene
        .draft
        .shown
        .numbered()
        .zip(places)
        .filter(|word| (first..first + lines).contains(&word.1.1))
    {
        painter.put(
            text,
            (1 + x, y - first),
            &word.form,
            scene.form_role(number),
        );
    }
}
