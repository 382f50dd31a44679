//! Everything about the word under the cursor.

use ratatui::layout::Rect;

use super::paint::{Painter, wrapped};
use super::scene::{Scene, confidence_role};
use crate::draw::text::{clipped, width};
use crate::editor::Origin;
use crate::treebank::{Column, Field, Row, Sentence};
use crate::tui::app::App;

struct Panel<'a, 'b> {
    painter: &'a mut Painter<'b>,
    area: Rect,
    y: usize,
}

impl Panel<'_, '_> {
    fn paragraph(&mut self, text: &str, role: &str) {
        for line in wrapped(text, self.area.width.into()) {
            self.painter.put(self.area, (0, self.y), &line, role);
            self.y += 1;
        }
    }

    /// One arc: its key, its label and head, and a figure at the right edge.
    fn arc(
        &mut self,
        key: &str,
        sentence: &Sentence,
        (head, label): (Option<usize>, &str),
        probability: Option<f32>,
    ) {
        let figure = probability.map_or(String::new(), |p| {
            if p < 0.005 {
                "<1%".into()
            } else {
                format!("{:.0}%", 100.0 * p)
            }
        });
        let text_area = Rect {
            width: self.area.width.saturating_sub(width(&figure) as u16 + 1),
            ..self.area
        };
        let head = head.and_then(|head| Some((head, sentence.words.get(head.checked_sub(1)?)?)));
        let head = head.map_or(String::new(), |(number, word)| {
            format!(" {number} {}", word.form)
        });
        let label = clipped(label, usize::from(text_area.width).saturating_sub(8).max(5));
        self.painter.put_all(
            text_area,
            (0, self.y),
            &[
                (format!("{key:<2}"), "key"),
                (format!("{label:<6}"), "word"),
                (head, "muted"),
            ],
        );
        let role = probability
            .filter(|_| key.is_empty())
            .map_or("muted", confidence_role);
        self.painter.put(
            self.area,
            (usize::from(text_area.width) + 1, self.y),
            &figure,
            role,
        );
        self.y += 1;
    }

    fn gap(&mut self) {
        self.y += usize::from(self.area.height > 12);
    }
}

fn quoted_list(sentence: &Sentence, words: impl Iterator<Item = usize>) -> String {
    let forms: Vec<_> = words
        .take(7)
        .map(|word| format!("\"{}\"", sentence.word(word).form))
        .collect();
    if forms.len() > 6 {
        forms[..6].join(", ") + ", …"
    } else {
        forms.join(", ")
    }
}

pub fn draw(app: &App, scene: &Scene, painter: &mut Painter, area: Rect) {
    let (draft, number) = (scene.draft, scene.cursor);
    let (sentence, word, view) = (&draft.shown, draft.shown.word(number), draft.word(number));
    let origin = match view.origin {
        _ if view.changed => "just changed",
        Origin::Open => "no head yet",
        Origin::Proposed => "proposed",
        Origin::Pinned => "pinned",
        Origin::File
            if app
                .editor
                .entry()
                .is_some_and(|entry| entry.checked.is_some()) =>
        {
            "checked"
        }
        Origin::File => "from the file",
    };
    painter.put_all(
        area,
        (0, 0),
        &[
            (clipped(&word.form, 14), "title"),
            (format!("  {origin}"), "muted"),
        ],
    );
    let mut panel = Panel {
        painter,
        area,
        y: 1,
    };
    let rival = draft.rival.as_ref().filter(|_| draft.differs(number));
    if word.head.is_some() {
        let key = rival.map_or(String::new(), |_| app.keymap.first_key("keep-mine"));
        panel.arc(
            &key,
            sentence,
            (word.head, &word.deprel),
            view.confidence.filter(|_| view.origin != Origin::Pinned),
        );
    }
    if let Some(rival) = rival {
        let theirs = rival.sentence.word(number);
        panel.arc(
            &app.keymap.first_key("take-theirs"),
            sentence,
            (theirs.head, &theirs.deprel),
            None,
        );
        for difference in rival.differences_at(number) {
            let name = match (difference.row, &difference.field) {
                (Row::Word(_), Field::Known(Column::Head | Column::Deprel)) => continue,
                (Row::Word(_), field) => field.name().to_owned(),
                (row, field) => format!("{row} {}", field.name()),
            };
            let value = rival.value(difference);
            panel.paragraph(
                &format!(
                    "their {name}: {}",
                    if value.is_empty() { "_" } else { &value }
                ),
                "word.differs",
            );
        }
    }
    let mut remarks: Vec<(String, &str)> = app
        .editor
        .rival_remark()
        .into_iter()
        .map(|remark| (remark, "word.differs"))
        .collect();
    remarks.extend(
        draft
            .problems_of(number)
            .map(|problem| (problem.message.clone(), "word.invalid")),
    );
    if scene.tree.is_nonprojective(number) {
        remarks.push((
            format!(
                "non-projective: passes over {}",
                quoted_list(sentence, scene.tree.passed_over(number))
            ),
            "arc.nonprojective",
        ));
    }
    remarks.extend(
        app.editor
            .entry()
            .into_iter()
            .flat_map(|entry| &entry.flags)
            .map(|flag| (format!("⚑ {} ({})", flag.note, flag.who), "word.differs")),
    );
    // The last readings are the least likely, and give way to what must be seen.
    let needed: usize = remarks
        .iter()
        .map(|remark| wrapped(&remark.0, area.width.into()).len())
        .sum();
    let room = usize::from(area.height)
        .saturating_sub(panel.y + needed)
        .max(2);
    for (rank, reading) in view.readings.iter().take(room).enumerate() {
        panel.arc(
            &(rank + 1).to_string(),
            sentence,
            (Some(reading.head), &reading.label),
            Some(reading.probability),
        );
    }
    for (text, role) in remarks {
        panel.gap();
        panel.paragraph(&text, role);
    }
    panel.gap();
    if let Some(confidence) = view.tag_confidence {
        panel.paragraph(
            &format!("tags proposed, {:.0}% sure", 100.0 * confidence),
            scene.tag_role(number),
        );
    }
    for column in [
        Column::Lemma,
        Column::Xpos,
        Column::Feats,
        Column::Deps,
        Column::Misc,
    ]
    .into_iter()
    .filter(|&column| !word.get(column).is_empty())
    {
        panel.paragraph(
            &format!("{} {}", column.name().to_lowercase(), word.get(column)),
            "muted",
        );
    }
    for (name, value) in &word.extra {
        panel.paragraph(&format!("{name} {value}"), "muted");
    }
    if let Some(stamp) = app.editor.entry().and_then(|entry| entry.checked.as_ref()) {
        panel.paragraph(
            &format!(
                "checked by {}, {}",
                stamp.who,
                stamp.when.split('T').next().unwrap_or("")
            ),
            "muted",
        );
    }
}
