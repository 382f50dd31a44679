//! Progress, pace, and the parser's learning curve.

use ratatui::layout::{Margin, Rect};
use ratatui::symbols::Marker;
use ratatui::widgets::{Axis, Chart, Dataset, GraphType, Widget};

use super::areas::take_top;
use super::paint::Painter;
use crate::editor::State;
use crate::tui::app::App;

pub fn draw(app: &App, painter: &mut Painter, area: Rect) {
    let (editor, mut area) = (&app.editor, area.inner(Margin::new(2, 1)));
    let (record, total) = (&editor.record, editor.corpus.len());
    let top = take_top(&mut area, 9);
    painter.put(top, (0, 0), "Progress", "title");
    let (mut bar, mut legend, mut counted) = (0, 0, 0);
    let kinds = [
        (State::Checked, "█", "confidence.high"),
        (State::Unchecked, "▆", "confidence.middle"),
        (State::Conflict, "▃", "confidence.low"),
        (State::Broken, "▃", "confidence.low"),
        (State::Todo, "░", "muted"),
    ];
    for (state, symbol, role) in kinds.into_iter().filter(|kind| editor.count(kind.0) > 0) {
        counted += editor.count(state);
        bar = painter.put(
            top,
            (bar, 1),
            &symbol.repeat((counted * usize::from(top.width) / total).saturating_sub(bar)),
            role,
        );
        legend = painter.put(
            top,
            (legend, 2),
            &format!("{} {}   ", editor.count(state), state.name()),
            role,
        );
    }
    let flagged = editor
        .corpus
        .entries()
        .filter(|entry| !entry.flags.is_empty())
        .count();
    painter.put(
        top,
        (legend, 2),
        &if flagged > 0 {
            format!("{flagged} flagged")
        } else {
            String::new()
        },
        "word.differs",
    );
    painter.put(top, (0, 4), "This session", "title");
    let pace = record
        .words_per_hour()
        .map_or("Nothing has been accepted yet.".into(), |pace| {
            let hours = (total - editor.count(State::Checked)) as f64 * record.words as f64
                / record.sentences as f64
                / pace;
            format!(
                "{} sentences, {} words, {pace:.0} words an hour; {hours:.1} hours to go",
                record.sentences, record.words
            )
        });
    painter.put(top, (0, 5), &pace, "word");
    if let Some(sources) = editor.sources() {
        painter.put(
            top,
            (0, 6),
            &format!("The parser draws on {sources}."),
            "word",
        );
    }
    let points: Vec<(f64, f64)> = record
        .curve()
        .into_iter()
        .enumerate()
        .map(|(index, score)| (index as f64 + 1.0, score))
        .collect();
    painter.put_all(
        top,
        (0, 8),
        &[
            ("Learning curve", "title"),
            ("  LAS of first proposals, over the last ten", "muted"),
        ],
    );
    if points.len() < 2 || area.width < 20 || area.height < 5 {
        painter.put(
            area,
            (0, 0),
            if points.len() < 2 {
                "It appears when two proposals have been accepted."
            } else {
                ""
            },
            "muted",
        );
        return;
    }
    let axis = |bounds: [f64; 2], labels: Vec<String>| {
        Axis::default()
            .style(painter.theme.get("muted"))
            .bounds(bounds)
            .labels(labels)
    };
    let line = Dataset::default()
        .marker(Marker::Dot)
        .graph_type(GraphType::Line)
        .style(painter.theme.get("key"))
        .data(&points);
    let chart = Chart::new(vec![line])
        .style(painter.theme.get("base"))
        .x_axis(axis(
            [1.0, points.len() as f64],
            vec!["1".into(), format!("{} sentences", points.len())],
        ))
        .y_axis(axis(
            [0.0, 100.0],
            ["0", "25", "50", "75", "100"].map(String::from).to_vec(),
        ));
    chart.render(area, painter.buffer);
}
