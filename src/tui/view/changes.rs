//! A change to a sentence, as before and after.

use ratatui::layout::Rect;

use super::areas::take_top;
use super::paint::Painter;
use crate::draw::text::{clipped, width};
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

fn has_new_arc([before, after]: &[Sentence; 2], word: usize) -> bool {
    before.len() == after.len() && !before.word(word).same_arc(after.word(word))
}

/// Of the two trees, if their words or arcs differ.
fn drawings(versions: &[Sentence; 2]) -> Vec<ArcDrawing<'_>> {
    let [before, after] = versions;
    let is_reshaped =
        before.len() != after.len() || (1..=before.len()).any(|word| has_new_arc(versions, word));
    let shown = versions
        .iter()
        .filter(|_| is_reshaped && before.len().max(after.len()) <= MOST_WORDS);
    shown
        .map(|sentence| ArcDrawing::new(sentence, false, Interlinear::default()))
        .collect()
}

/// The lines that it takes to show all of a change.
pub fn height(versions: &[Sentence; 2]) -> usize {
    differences(versions).len()
        + drawings(versions)
            .iter()
            .map(ArcDrawing::height)
            .sum::<usize>()
}

/// Two values without the words that both start with, except for the last two.
fn from_difference(old: &str, new: &str) -> [String; 2] {
    let pairs = old.split_inclusive(' ').zip(new.split_inclusive(' '));
    let same: Vec<usize> = pairs
        .take_while(|(old, new)| old == new)
        .map(|(word, _)| word.len())
        .collect();
    let left_out: usize = same.iter().rev().skip(2).sum();
    let mark = if left_out > 0 { "…" } else { "" };
    [old, new].map(|value| format!("{mark}{}", &value[left_out..]))
}

fn trees(versions: &[Sentence; 2], painter: &mut Painter, mut area: Rect) {
    let is_changed = |word: usize| has_new_arc(versions, word);
    let first = (1..=versions[0].len()).find(|&word| is_changed(word));
    let drawings = drawings(versions);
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
        let room = usize::from(area.width).saturating_sub(width(&subject) + 6);
        let [old, new] = if width(&old) + width(&new) > room {
            from_difference(&old, &new)
        } else {
            [old, new]
        };
        let spans = [
            (format!("{subject}: "), "word"),
            (
                clipped(&old, room.saturating_sub(width(&new)).max(room / 2)),
                "word.differs",
            ),
            (" → ".into(), "muted"),
            (new, "word.changed"),
        ];
        painter.put_all(take_top(&mut area, 1), (1, 0), &spans);
    }
    trees(versions, painter, area);
}
