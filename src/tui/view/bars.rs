//! The lines above and below the sentence.

use ratatui::layout::Rect;

use super::areas::take_bottom;
use super::hints::hints;
use super::paint::{Painter, wrapped};
use crate::draw::text::{clipped, width};
use crate::editor::{Pass, State};
use crate::tui::app::{App, Mode};

const SPARK_POINTS: usize = 7;

fn running_score(curve: &[f64]) -> Option<String> {
    let levels: Vec<char> = "▁▂▃▄▅▆▇█".chars().collect();
    let points = SPARK_POINTS.min(curve.len());
    let level = |point: usize| {
        levels[(((curve[point * curve.len() / points - 1] - 30.0) / 8.75) as usize).min(7)]
    };
    Some(format!(
        "LAS {} {:.0}",
        (1..=points).map(level).collect::<String>(),
        curve.last()?
    ))
}

pub fn status(app: &App, painter: &mut Painter, area: Rect) {
    let (editor, index) = (&app.editor, app.editor.cursor().sentence);
    let state = editor.entry().map(|entry| {
        if editor.draft().is_proposal() {
            "proposed"
        } else {
            State::of(entry).name()
        }
    });
    let [checked, conflicts, broken] =
        editor.counts([State::Checked, State::Conflict, State::Broken]);
    let has_proposed_words = editor
        .draft()
        .words
        .iter()
        .any(|word| word.tag_confidence.is_some());
    let pass = match editor.draft().pass {
        Pass::Words => Some("[words] tree"),
        Pass::Tree => has_proposed_words.then_some("words [tree]"),
    };
    // Each part has a rank, and on a narrow screen the highest go first.
    let parts = [
        (
            0,
            Some(format!(
                "sentence {} of {}",
                (index + 1).min(editor.corpus.len()),
                editor.corpus.len()
            )),
        ),
        (
            3,
            editor
                .draft()
                .shown
                .id()
                .map(|id| clipped(id, usize::from(area.width) / 4)),
        ),
        (1, state.map(str::to_owned)),
        (
            1,
            editor
                .differences_left()
                .map(|left| format!("{left} difference{} left", if left == 1 { "" } else { "s" })),
        ),
        (
            3,
            Some(editor.skipped_sentences().len())
                .filter(|&count| count > 0)
                .map(|count| format!("{count} skipped")),
        ),
        (1, pass.map(str::to_owned)),
        (1, editor.is_read_only().then(|| "read-only".into())),
        (
            1,
            (conflicts > 0).then(|| format!("{conflicts} in conflict")),
        ),
        (4, Some(format!("{checked} checked"))),
        (5, (broken > 0).then(|| format!("{broken} broken"))),
        (2, running_score(&editor.record.curve())),
        (if editor.has_starter() { 3 } else { 6 }, editor.sources()),
        (4, editor.is_learning().then(|| "learning…".into())),
    ];
    let mut parts: Vec<(usize, String)> = parts
        .into_iter()
        .filter_map(|(rank, text)| Some((rank, format!("  {}", text?))))
        .collect();
    let file = editor.corpus.file_of(index);
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    let mark = if editor.corpus.is_unsaved() { "*" } else { "" };
    let spare = |parts: &[(usize, String)]| {
        usize::from(area.width)
            .saturating_sub(3 + parts.iter().map(|part| width(&part.1)).sum::<usize>())
    };
    while spare(&parts) < width(&name).min(usize::from(area.width) / 6).max(6) && parts.len() > 1 {
        let last = (0..parts.len()).max_by_key(|&at| parts[at].0).unwrap_or(0);
        parts.remove(last);
    }
    painter.fill(area, " ", "status");
    let x = painter.put(
        area,
        (1, 0),
        &(clipped(&name, spare(&parts)) + mark),
        "status.name",
    );
    let gap = if spare(&parts) > width(&name) + parts.len() {
        " "
    } else {
        ""
    };
    parts.iter().fold(x, |x, part| {
        painter.put(area, (x, 0), &format!("{gap}{}", part.1), "status")
    });
}

pub fn last_line(app: &App, painter: &mut Painter, area: Rect) {
    let spans = |hints: &[(&str, &str)]| {
        hints
            .iter()
            .flat_map(|hint| {
                [
                    (hint.0.to_owned(), "key"),
                    (format!(" {}   ", hint.1), "muted"),
                ]
            })
            .collect::<Vec<_>>()
    };
    let spans = match &app.mode {
        Mode::Prompt(prompt) => {
            let x = painter.put(
                area,
                (1, 0),
                &format!(
                    "{}: ",
                    clipped(&prompt.title, usize::from(area.width) * 3 / 5)
                ),
                "key",
            );
            return painter.input(area, x, &prompt.input);
        }
        Mode::Confirm(_) => spans(&[("y", "yes"), ("n", "no"), ("Esc", "cancel")]),
        Mode::Pick(pick) => {
            let choices = spans(&[
                ("letter", "that word"),
                ("number or ↑↓", "then Enter"),
                ("Esc", "cancel"),
            ]);
            [
                vec![(format!("{}: {:<3} ", pick.question, pick.digits), "title")],
                choices,
            ]
            .concat()
        }
        Mode::Menu(menu) if menu.review.is_some() => spans(&[
            ("Space", "skip or take"),
            ("Ctrl-A", "all"),
            ("type", "to narrow"),
            ("Enter", "make them"),
            ("Esc", "none"),
        ]),
        Mode::Menu(menu) if menu.on_equals.is_some() => spans(&[
            ("Enter", "go to the uses"),
            ("=", "another analysis"),
            ("type", "to narrow"),
            ("Esc", "close"),
        ]),
        Mode::Menu(menu) if menu.is_numbered => spans(&[
            (
                if menu.input.value().is_empty() {
                    "1-9"
                } else {
                    "Alt-1-9"
                },
                "take",
            ),
            ("Enter", "take the first"),
            ("-case", "drop a feature"),
            ("Esc", "cancel"),
        ]),
        Mode::Menu(menu) => spans(&[
            ("type", "to narrow"),
            ("↑↓", "move"),
            ("Enter", if menu.is_behind { "search" } else { "choose" }),
            ("Esc", "cancel"),
        ]),
        Mode::Help(_) => spans(&[("↑↓", "scroll"), ("Esc", "close")]),
        Mode::Dashboard => spans(&[("Esc", "close")]),
        Mode::Normal => {
            let keys: Vec<_> = hints(app)
                .iter()
                .chain([&("help", "help")])
                .map(|hint| (app.keymap.first_key(hint.0), hint.1))
                .collect();
            let mut hints: Vec<(&str, &str)> = keys.iter().map(|hint| (&*hint.0, hint.1)).collect();
            while hints.len() > 1
                && hints
                    .iter()
                    .map(|hint| width(hint.0) + hint.1.len() + 4)
                    .sum::<usize>()
                    > usize::from(area.width) + 1
            {
                hints.remove(hints.len() - 2);
            }
            spans(&hints)
        }
    };
    let last = spans.len() - 1;
    let x = painter.put_all(area, (1, 0), &spans[..last]);
    painter.put(area, (x, 0), spans[last].0.trim_end(), spans[last].1);
}

fn paragraph(painter: &mut Painter, area: &mut Rect, text: &str, role: &str) {
    let lines = wrapped(text, usize::from(area.width).saturating_sub(2));
    let area = take_bottom(area, lines.len().min(5));
    painter.fill(area, " ", "base");
    lines
        .iter()
        .enumerate()
        .for_each(|(y, line)| _ = painter.put(area, (1, y), line, role));
}

pub fn lesson(app: &App, painter: &mut Painter, area: &mut Rect) {
    if let Some(tutor) = &app.tutor {
        paragraph(
            painter,
            area,
            &tutor.lesson(app.is_on_text(), |command| app.keymap.first_key(command)),
            "message.tutor",
        );
    }
}

pub fn message(app: &App, painter: &mut Painter, area: &mut Rect) {
    if let Mode::Confirm(confirm) = &app.mode {
        paragraph(painter, area, &confirm.question, "word.differs");
    }
    if let Some(message) = &app.message {
        paragraph(
            painter,
            area,
            &message.text,
            if message.is_error {
                "message.error"
            } else {
                "message"
            },
        );
    }
}
