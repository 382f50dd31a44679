//! The table of the pass over words: lemmas, tags and features.

use ratatui::layout::Rect;

use super::paint::Painter;
use super::scene::Scene;
use super::table::{fitting_feats, gloss_columns, margin, scroll_marks, scroll_to_focus};
use crate::draw::text::{clipped, harmless, width};
use crate::treebank::{Row, Word};
use crate::tui::viewport::Viewport;
use crate::tui::wording::short_feats;

/// The room for the confidence and the mark after it.
const MARKS_WIDTH: usize = 6;
/// On a narrow screen the features give way down to this, before the forms and lemmas do.
const LEAST_FEATS: usize = 11;

/// How the word came by its analysis, in a way that needs no colour.
fn standing(scene: &Scene, word: usize) -> (String, &'static str) {
    let view = scene.draft.word(word);
    match view.tag_confidence {
        Some(confidence) => scene.confidence_bar(word, confidence),
        None if view.has_pinned_analysis => ("●".into(), "word.pinned"),
        None if view.has_doubtful_analysis() => ("?".into(), "confidence.low"),
        None => ("·".into(), "muted"),
    }
}

pub fn draw(scene: &Scene, painter: &mut Painter, area: Rect, viewport: &mut Viewport) {
    let rows = scene.draft.shown.rows();
    let first = scroll_to_focus(scene, &rows, area, viewport);
    let widest = |text: fn(&Word) -> String| {
        rows.iter()
            .map(|(_, word)| width(&harmless(&text(word))))
            .max()
            .unwrap_or(0)
    };
    let id = rows
        .iter()
        .map(|(row, _)| row.to_string().len())
        .max()
        .unwrap_or(0)
        .max(2);
    let tag = widest(|word| word.upos.to_string()).min(8);
    let all_feats = widest(|word| short_feats(&word.feats));
    let glosses = gloss_columns(scene, area);
    let for_glosses: usize = glosses.iter().map(|room| room + 1).sum();
    let widest_lemma = widest(|word| word.lemma.to_string());
    let gaps = 3 + usize::from(widest_lemma > 0);
    let room =
        usize::from(area.width).saturating_sub(2 + id + 1 + for_glosses + tag + MARKS_WIDTH + gaps);
    let for_words = room.saturating_sub(all_feats.min(LEAST_FEATS));
    let lemma = widest_lemma.min(for_words / 2).min(24);
    let form = widest(|word| word.form.to_string())
        .min(for_words - lemma)
        .min(24);
    let in_full = widest(|word| word.feats.to_string());
    let feats = Some(in_full)
        .filter(|&in_full| in_full <= room - form - lemma)
        .unwrap_or(all_feats.min(room - form - lemma));

    for (y, &(row, word)) in rows.iter().skip(first).take(area.height.into()).enumerate() {
        let mut x = margin(scene, painter, area, y, row, id, viewport);
        let Row::Word(number) = row else {
            painter.put(area, (x, y), &format!("({})", word.form), "tag.proposed");
            continue;
        };
        let view = scene.draft.word(number);
        let role = match view {
            _ if view.changed => "word.changed",
            _ if scene.draft.has_invalid_analysis(number) => "word.invalid",
            _ if view.has_doubtful_analysis() && scene.stands_out(number) => "confidence.middle",
            _ if view.has_pinned_analysis => "word.pinned",
            _ => "word",
        };
        let mut cell = |text: &str, room: usize, role: &str| {
            painter.put(area, (x, y), &clipped(text, room), role);
            x += room + 1;
        };
        cell(
            &word.form,
            form,
            if number == scene.focus {
                scene.form_role(number)
            } else {
                "word"
            },
        );
        for (text, &room) in scene.interlinear.of(word).zip(&glosses) {
            cell(text, room, "gloss");
        }
        if widest_lemma > 0 {
            cell(&word.lemma, lemma, role);
        }
        cell(&word.upos, tag, role);
        cell(&fitting_feats(&word.feats, in_full, feats), feats, role);
        let (text, role) = standing(scene, number);
        cell(&text, 4, role);
        let (mark, role) = scene.mark(number);
        cell(mark, 1, role);
    }
    scroll_marks(painter, area, first, rows.len());
}
