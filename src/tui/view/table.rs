//! The words, one a line.

use std::ops::Range;

use ratatui::layout::Rect;

use super::areas::{scrolled, take_top};
use super::paint::{Painter, wrapped};
use super::scene::Scene;
use crate::conll::lines;
use crate::draw::text::{clipped, harmless, width};
use crate::draw::{Gutter, Ink};
use crate::editor::Origin;
use crate::treebank::{Row, Word};
use crate::tui::app::App;
use crate::tui::viewport::Viewport;
use crate::tui::wording::short_feats;

/// The room for the confidence and the marks after it.
const MARKS_WIDTH: usize = 7;

/// The width of each column. A column that there is no room for has none.
struct Columns {
    id: usize,
    form: usize,
    tag: usize,
    head: usize,
    label: usize,
    lemma: usize,
    feats: usize,
}

impl Columns {
    fn new(scene: &Scene, rows: &[(Row, &Word)], room: usize) -> Self {
        let widest = |text: fn(&Word) -> &str, most: usize| {
            rows.iter()
                .map(|row| width(&harmless(text(row.1))))
                .max()
                .unwrap_or(0)
                .min(most)
        };
        let id = rows
            .iter()
            .map(|row| row.0.to_string().len())
            .max()
            .unwrap_or(1)
            .max(2);
        let (mut form, mut tag, mut label) = (
            widest(|word| &word.form, 24).max(2),
            widest(|word| &word.upos, 8),
            widest(|word| &word.deprel, 16).max(6),
        );
        let names = rows
            .iter()
            .map(|(_, word)| width(&harmless(&scene.name(word))));
        let mut head = names
            .max()
            .unwrap_or(0)
            .clamp(2, 14 + 10 * scene.interlinear.len().min(1));
        let needed = |form: usize, tag: usize, head: usize, label: usize| {
            2 + id + 1 + form + 2 + tag + 1 + id + 1 + head + 1 + label + 1 + MARKS_WIDTH
        };
        // What is least missed gives way first.
        while needed(form, tag, head, label) > room {
            match () {
                () if head > 6 => head -= 1,
                () if form > 12 => form -= 1,
                () if label > 9 => label -= 1,
                () if head > 0 => head = if head > 4 { head - 1 } else { 0 },
                () if form > 8 => form -= 1,
                () if tag > 0 => tag = 0,
                () => break,
            }
        }
        let spare = room.saturating_sub(needed(form, tag, head, label));
        let lemma = Some(widest(|word| &word.lemma, (spare / 3).max(14)))
            .filter(|&lemma| lemma + 2 <= spare)
            .unwrap_or(0);
        Self {
            id,
            form,
            tag,
            head,
            label,
            lemma,
            feats: Some(spare.saturating_sub(lemma + 3))
                .filter(|&feats| feats >= 16)
                .unwrap_or(0),
        }
    }
}

/// How the word came by its arc, in a way that needs no colour.
fn standing(scene: &Scene, word: usize) -> (String, &'static str) {
    let view = scene.draft.word(word);
    match (view.origin, view.confidence) {
        (Origin::Pinned, _) => ("●".into(), "word.pinned"),
        (Origin::Proposed, Some(confidence)) => scene.confidence_bar(word, confidence),
        (Origin::File, Some(_)) if scene.draft.is_doubted(word) => ("?".into(), "confidence.low"),
        (Origin::File, _) => ("·".into(), "muted"),
        _ => (String::new(), "muted"),
    }
}

/// The widths of the columns of transliteration and gloss, which share about a quarter of the table.
pub fn gloss_columns(scene: &Scene, area: Rect) -> Vec<usize> {
    let most = usize::from(area.width) / (3 + scene.interlinear.len());
    scene.interlinear.columns(&scene.draft.shown, most)
}

/// In full if the `widest` of the sentence fits, and otherwise the values alone.
pub fn fitting_feats(list: &str, widest: usize, room: usize) -> String {
    if widest <= room {
        list.into()
    } else {
        short_feats(list)
    }
}

/// Returns the first row to show.
pub fn scroll_to_focus(
    scene: &Scene,
    rows: &[(Row, &Word)],
    area: Rect,
    viewport: &mut Viewport,
) -> usize {
    let line = rows
        .iter()
        .position(|&(row, _)| row == Row::Word(scene.focus))
        .unwrap_or(0);
    viewport.first_row = scrolled(
        viewport.first_row,
        line..line + 1,
        area.height.into(),
        rows.len(),
    );
    viewport.first_row
}

/// Draws the cursor or the letter of a row, and its number. Returns the column after them.
pub fn margin(
    scene: &Scene,
    painter: &mut Painter,
    area: Rect,
    y: usize,
    row: Row,
    id_width: usize,
    viewport: &mut Viewport,
) -> usize {
    if let Row::Word(number) = row {
        viewport.targets.push((
            Rect {
                y: area.y + y as u16,
                height: 1,
                ..area
            },
            number,
        ));
        match scene.letter(number) {
            Some(letter) => painter.put(area, (1, y), &letter.to_string(), "letter"),
            None => painter.put(
                area,
                (1, y),
                if number == scene.cursor {
                    "▸"
                } else if scene.their_arc().is_some_and(|(head, _)| head == number) {
                    ">"
                } else {
                    ""
                },
                if number == scene.cursor {
                    "key"
                } else {
                    "word.differs"
                },
            ),
        };
    }
    1 + painter.put(
        area,
        (2, y),
        &format!("{:>id_width$}", row.to_string()),
        "muted",
    )
}

pub fn scroll_marks(painter: &mut Painter, area: Rect, first: usize, rows: usize) {
    let room = usize::from(area.height);
    for (y, is_cut, mark) in [
        (0, first > 0, "↑"),
        (room.saturating_sub(1), first + room < rows, "↓"),
    ] {
        if is_cut {
            painter.put(area, (0, y), mark, "key");
        }
    }
}

pub fn draw(
    scene: &Scene,
    painter: &mut Painter,
    area: Rect,
    has_gutter: bool,
    viewport: &mut Viewport,
) {
    let (sentence, room) = (&scene.draft.shown, usize::from(area.height));
    let rows = sentence.rows();
    let lines: Vec<usize> = rows
        .iter()
        .enumerate()
        .filter(|row| matches!(row.1.0, Row::Word(_)))
        .map(|row| row.0)
        .collect();
    let first = scroll_to_focus(scene, &rows, area, viewport);
    let gutter = has_gutter.then(|| Gutter::new(sentence, usize::from(area.width) / 4));
    let indent = gutter.as_ref().map_or(0, Gutter::width);
    let glosses = gloss_columns(scene, area);
    let columns = Columns::new(
        scene,
        &rows,
        usize::from(area.width)
            .saturating_sub(indent + glosses.iter().map(|room| room + 1).sum::<usize>()),
    );
    let all_feats = rows
        .iter()
        .map(|(_, word)| width(&word.feats))
        .max()
        .unwrap_or(0);
    let form_x = 2 + columns.id + 1 + indent;
    for piece in gutter.iter().flat_map(|gutter| {
        gutter.pieces(
            first..first + room,
            |word| lines[word - 1],
            scene.cursor,
            |word| scene.is_dependent(word),
        )
    }) {
        if let Ink::Arc(word) = piece.ink {
            painter.put(
                area,
                (form_x - indent + piece.x, piece.y - first),
                &piece.text,
                scene.arc_role(word),
            );
        }
    }
    for (y, &(row, word)) in rows.iter().skip(first).take(room).enumerate() {
        margin(scene, painter, area, y, row, columns.id, viewport);
        let Row::Word(number) = row else {
            painter.put(
                area,
                (form_x, y),
                &format!("({})  {}  {}", word.form, word.upos, word.deps),
                "tag.proposed",
            );
            continue;
        };
        let mut x = form_x;
        let mut cell = |text: &str, room: usize, gap: usize, role: &str| {
            painter.put(area, (x, y), &clipped(text, room), role);
            x += if room > 0 { room + gap } else { 0 };
        };
        let head_role = if number == scene.cursor {
            "arc.cursor"
        } else {
            "muted"
        };
        cell(&word.form, columns.form, 2, scene.form_role(number));
        for (text, &room) in scene.interlinear.of(word).zip(&glosses) {
            cell(text, room, 1, "gloss");
        }
        cell(&word.upos, columns.tag, 1, scene.tag_role(number));
        cell(
            &format!(
                "{:>1$}",
                word.head.map_or(String::new(), |head| head.to_string()),
                columns.id
            ),
            columns.id,
            1,
            head_role,
        );
        cell(
            &sentence
                .head_word(number)
                .map_or(String::new(), |head| scene.name(head)),
            columns.head,
            1,
            head_role,
        );
        cell(&word.deprel, columns.label, 1, scene.label_role(number));
        let (text, role) = standing(scene, number);
        cell(&text, 4, 0, role);
        let (mark, role) = scene.mark(number);
        cell(mark, 1, 0, role);
        cell(
            if scene.tree.is_nonprojective(number) {
                "╪"
            } else {
                ""
            },
            1,
            1,
            "arc.nonprojective",
        );
        cell(&word.lemma, columns.lemma, 2, scene.tag_role(number));
        cell(
            &fitting_feats(&word.feats, all_feats, columns.feats),
            columns.feats,
            0,
            scene.tag_role(number),
        );
    }
    scroll_marks(painter, area, first, rows.len());
}

/// A sentence that can't be read, as the file has it.
pub fn raw_lines(app: &App, painter: &mut Painter, mut area: Rect, viewport: &mut Viewport) {
    let (draft, cursor) = (app.editor.draft(), app.editor.cursor());
    let (Some(broken), Some(_)) = (&draft.broken, app.editor.entry()) else {
        painter.put(area, (1, 1), "This file has no sentences.", "muted");
        return;
    };
    let file = app.editor.corpus.file_of(cursor.sentence);
    let first_line = file.line_of(app.editor.corpus.locate(cursor.sentence).1);
    let advice = match draft.has_git_markers() {
        _ if app.editor.is_read_only() => "",
        true if draft.git_conflicts().len() > 1 => {
            " Your side is the upper one after a merge, and the lower one after a rebase. 1 and 2 settle just the conflict at the cursor."
        }
        true => " Your side is the upper one after a merge, and the lower one after a rebase.",
        false => " It is saved as it is. Press i to edit a line.",
    };
    let heading = wrapped(
        &format!(
            "Line {}: {}.{advice}",
            first_line + broken.line,
            broken.cause
        ),
        usize::from(area.width).saturating_sub(2),
    );
    let top = take_top(&mut area, heading.len() + 1);
    heading
        .iter()
        .enumerate()
        .for_each(|(y, line)| _ = painter.put(top, (1, y), line, "message.error"));
    let conflicts = draft.git_conflicts();
    let fits = |lines: &&Range<usize>| {
        lines.contains(&(cursor.word - 1)) && lines.len() <= area.height.into()
    };
    let wanted = conflicts
        .iter()
        .find(fits)
        .cloned()
        .unwrap_or(cursor.word - 1..cursor.word);
    viewport.first_row = scrolled(
        viewport.first_row,
        wanted,
        area.height.into(),
        draft.stops(),
    );
    for (y, (index, line)) in lines(draft.block.trim_end())
        .enumerate()
        .skip(viewport.first_row)
        .take(area.height.into())
        .enumerate()
    {
        let role = if index + 1 == cursor.word {
            "word.cursor"
        } else if conflicts.iter().any(|lines| lines.contains(&index)) {
            "word.differs"
        } else if index == broken.line {
            "word.invalid"
        } else {
            "word"
        };
        painter.put_all(
            area,
            (1, y),
            &[
                (format!("{:>6} ", first_line + index), "muted"),
                (line.body.replace('\t', "→"), role),
            ],
        );
        viewport.targets.push((
            Rect {
                y: area.y + y as u16,
                height: 1,
                ..area
            },
            index + 1,
        ));
    }
}
