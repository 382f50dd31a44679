//! A change to a sentence, as before and after.

use ratatui::layout::Rect;

use super::areas::take_top;
use super::paint::Painter;
use crate::draw::{ArcDrawing, Ink, Interlinear};
use crate::treebank::{Column, Field, Sentence};

/// Beyond this, laying out arcs takes too long.
const MOST_WORDS: usize = 200;

fn arc(sentence: &Sentence, number: usize) -> String {
    match sentence.head_word(number) {
        Some(head) => format!("{} of {}", sentence.word(number).deprel, head.form),
        None => sentence.word(number).deprel.to_string(),
    }
}

/// What each line is about, and that before and after.
fn differences([before, after]: &[Sentence; 2]) -> Vec<[String; 3]> {
    let shown = |value: &str| {
        if value.is_empty() {
            "_".into()
        } else {
            value.to_owned()
        }
    };
    let comments = after
        .comments
        .iter()
        .filter(|own| !before.comments.iter().any(|old| old.line == own.line))
        .filter_map(|own| own.pair());
    let mut lines: Vec<_> = comments
        .map(|(key, value)| {
            [
                format!("# {key}"),
                shown(before.meta(key).unwrap_or("")),
                shown(value),
            ]
        })
        .collect();
    if before.len() != after.len() {
        lines.push(["words".into(), before.spelled(), after.spelled()]);
        return lines;
    }
    for ((number, old), new) in before.numbered().zip(&after.words) {
        if !old.same_arc(new) {
            lines.push([
                format!("{number} {}", old.form),
                arc(before, number),
                arc(after, number),
            ]);
        }
        for field in old
            .differences(new)
            .iter()
            .filter(|field| !matches!(field, Field::Known(Column::Head | Column::Deprel)))
        {
            lines.push([
                format!("{number} {} {}", old.form, field.name()),
                shown(&old.cell(field)),
                shown(&new.cell(field)),
            ]);
        }
    }
    lines
}

/// The two trees, if their arcs differ and there is room.
fn trees(versions: &[Sentence; 2], painter: &mut Painter, mut area: Rect) {
    let [before, after] = versions;
    let is_changed =
        |word: usize| before.len() == after.len() && !before.word(word).same_arc(after.word(word));
    let first = (1..=before.len()).find(|&word| is_changed(word));
    if (first.is_none() && before.len() == after.len())
        || before.len().max(after.len()) > MOST_WORDS
    {
        return;
    }
    let drawings = versions
        .each_ref()
        .map(|sentence| ArcDrawing::new(sentence, false, Interlinear::default()));
    if drawings.iter().map(ArcDrawing::height).sum::<usize>() > area.height.into() {
        return;
    }
    let room = usize::from(area.width).saturating_sub(9);
    for (drawing, (title, role)) in drawings
        .iter()
        .zip([("before", "word.differs"), ("after", "word.changed")])
    {
        let area = take_top(&mut area, drawing.height());
        let start = drawing
            .columns_of(first.unwrap_or(1))
            .start
            .saturating_sub(room / 2)
            .min(drawing.width().saturating_sub(room));
        painter.put(area, (1, drawing.height() - 1), title, "title");
        for piece in drawing.pieces(start..start + room, 0) {
            let role = match piece.ink {
                Ink::Arc(word) | Ink::Label(word) if is_changed(word) => role,
                Ink::Form(_) | Ink::Label(_) => "word",
                _ => "muted",
            };
            painter.put(area, (8 + piece.x - start, piece.y), &piece.text, role);
        }
    }
}

pub fn draw(versions: &[Sentence; 2], painter: &mut Painter, mut area: Rect) {
    painter.fill(area, " ", "base");
    for [subject, old, new] in differences(versions) {
        let spans = [
            (format!("{subject}: "), "word"),
            (old, "word.differs"),
            (" → ".into(), "muted"),
            (new, "word.changed"),
        ];
        painter.put_all(take_top(&mut area, 1), (1, 0), &spans);
    }
    trees(versions, painter, area);
}
