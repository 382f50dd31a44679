//! Everything about the word under the cursor.

use ratatui::layout::Rect;

use super::paint::{Painter, wrapped};
use super::scene::{Scene, confidence_role};
use crate::draw::text::{clipped, width};
use crate::editor::Origin;
use crate::tagger::Analysis;
use crate::treebank::{Column, Field, Row, Sentence};
use crate::tui::app::App;
use crate::tui::wording::{self, percent};

/// The best tree need not have each word's best arc, and a gap this wide needs explaining.
const FAR_LIKELIER: f32 = 0.25;

/// A label gives way before the key, the start of the head and the figure do.
const ROOM_BESIDE_LABEL: usize = 12;
const LEAST_LABEL_WIDTH: usize = 6;

struct Panel<'a, 'b> {
    painter: &'a mut Painter<'b>,
    area: Rect,
    y: usize,
    /// The heads of the arcs line up after this many columns of label.
    label_width: usize,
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
        scene: &Scene,
        (head, label): (Option<usize>, &str),
        probability: Option<f32>,
    ) {
        let figure = probability.map_or(String::new(), percent);
        let text_area = Rect {
            width: self.area.width.saturating_sub(width(&figure) as u16 + 1),
            ..self.area
        };
        let head =
            head.and_then(|head| Some((head, scene.draft.shown.words.get(head.checked_sub(1)?)?)));
        let head = head.map_or(String::new(), |(number, word)| {
            format!(" {number} {}", scene.name(word))
        });
        let label = clipped(label, self.label_width);
        let padding = " ".repeat(self.label_width.saturating_sub(width(&label)));
        self.painter.put_all(
            text_area,
            (0, self.y),
            &[
                (format!("{key:<2}"), "key"),
                (format!("{label}{padding}"), "word"),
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

    /// A key, some text, and a figure at the right edge.
    fn choice(&mut self, key: &str, text: &str, probability: Option<f32>, figure_role: &str) {
        let figure = probability.map_or(String::new(), percent);
        let room = usize::from(self.area.width).saturating_sub(width(&figure) + 1);
        let spans = [
            (format!("{key:<2}"), "key"),
            (clipped(text, room.saturating_sub(2)), "word"),
        ];
        self.painter.put_all(self.area, (0, self.y), &spans);
        self.painter
            .put(self.area, (room + 1, self.y), &figure, figure_role);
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

fn flags(app: &App) -> Vec<String> {
    let of_people = app
        .editor
        .entry()
        .into_iter()
        .flat_map(|entry| &entry.flags);
    let of_import = app
        .editor
        .draft()
        .shown
        .import_flag()
        .map(|fault| format!("⚑ the lines don't align: {fault}"));
    of_people
        .map(|flag| format!("⚑ {} ({})", flag.note, flag.who))
        .chain(of_import)
        .collect()
}

fn cut_remark(app: &App, scene: &Scene) -> Option<String> {
    let view = scene.draft.word(scene.cursor);
    let other = view
        .other_cut
        .as_ref()
        .filter(|_| view.has_doubtful_cut() && !scene.has_seen_words())?;
    let (cut, key) = (
        wording::cut(&other.cut, &scene.draft.shown),
        app.keymap.first_key("split-word"),
    );
    Some(format!(
        "perhaps {cut} ({}); {key} lists the cuts",
        percent(other.probability)
    ))
}

pub fn draw_for_words(app: &App, scene: &Scene, painter: &mut Painter, area: Rect) {
    let (word, view) = (
        scene.draft.shown.word(scene.cursor),
        scene.draft.word(scene.cursor),
    );
    let origin = match view.tag_confidence {
        _ if view.changed => "just changed",
        Some(_) => "proposed",
        None if view.has_pinned_analysis => "pinned",
        None => "from the file",
    };
    let form = clipped(
        &word.form,
        usize::from(area.width).saturating_sub(origin.len() + 2),
    );
    painter.put_all(
        area,
        (0, 0),
        &[(form, "title"), (format!("  {origin}"), "muted")],
    );
    let mut panel = Panel {
        painter,
        area,
        y: 1,
        label_width: LEAST_LABEL_WIDTH,
    };
    let confidence = view.tag_confidence.or(view.given_tag_confidence);
    let own = [&*word.lemma, &word.upos, &word.xpos]
        .into_iter()
        .filter(|value| !value.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    panel.choice(
        "",
        &own,
        confidence,
        confidence.map_or("muted", confidence_role),
    );
    if !word.feats.is_empty() {
        panel.paragraph(&word.feats, "muted");
    }
    for problem in scene
        .draft
        .problems_of(scene.cursor)
        .filter(|problem| problem.is_about_analysis())
    {
        panel.paragraph(&problem.message, "word.invalid");
    }
    if let Some(remark) = app.editor.contradiction(scene.cursor) {
        panel.paragraph(&remark, "word.differs");
    }
    if let Some(remark) = cut_remark(app, scene) {
        panel.paragraph(&remark, "confidence.low");
    }
    panel.gap();
    for (other, rank) in view.analyses.iter().zip(1..) {
        panel.choice(
            &format!("{rank}"),
            &wording::change(&Analysis::of(word), other),
            Some(other.probability),
            "muted",
        );
    }
    if view.analyses.len() < 3 && !app.editor.is_read_only() {
        panel.paragraph(
            &format!(
                "{} types an analysis, as in noun dat pl",
                app.keymap.first_key("analyses")
            ),
            "muted",
        );
    }
    for flag in flags(app) {
        panel.paragraph(&flag, "word.differs");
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
    let rival = draft.rival.as_ref().filter(|_| draft.differs(number));
    let mut labels = vec![&word.deprel];
    labels.extend(rival.map(|rival| &rival.sentence.word(number).deprel));
    labels.extend(view.readings.iter().map(|reading| &reading.label));
    let widest = labels.iter().map(|label| width(label)).max().unwrap_or(0);
    let room = usize::from(area.width).saturating_sub(ROOM_BESIDE_LABEL);
    let mut panel = Panel {
        painter,
        area,
        y: 1,
        label_width: widest.min(room).max(LEAST_LABEL_WIDTH),
    };
    if word.head.is_some() {
        let key = rival.map_or(String::new(), |_| app.keymap.first_key("keep-mine"));
        panel.arc(
            &key,
            scene,
            (word.head, &word.deprel),
            view.confidence.filter(|_| view.origin != Origin::Pinned),
        );
    }
    if let Some(rival) = rival {
        let theirs = rival.sentence.word(number);
        panel.arc(
            &app.keymap.first_key("take-theirs"),
            scene,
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
    remarks.extend(flags(app).into_iter().map(|flag| (flag, "word.differs")));
    remarks.extend(
        app.editor
            .contradiction(number)
            .map(|remark| (remark, "word.differs")),
    );
    remarks.extend(cut_remark(app, scene).map(|remark| (remark, "confidence.low")));
    let best_other = view
        .readings
        .first()
        .map_or(0.0, |reading| reading.probability);
    if view.origin == Origin::Proposed
        && view
            .confidence
            .is_some_and(|own| best_other > own + FAR_LIKELIER)
    {
        remarks.push((
            "1 is likelier by itself, but other words would have to make way".into(),
            "muted",
        ));
    }
    let meaning = app
        .editor
        .scheme
        .explain(&word.deprel)
        .map(|meaning| format!("{}: {meaning}", word.deprel));
    remarks
        .extend(meaning.map(|meaning| (clipped(&meaning, 2 * usize::from(area.width)), "muted")));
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
            scene,
            (Some(reading.head), &reading.label),
            Some(reading.probability).filter(|&probability| probability > 0.0),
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
