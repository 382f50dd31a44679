//! Help: first the commands for what is on screen, and below them all the rest.

use ratatui::layout::Rect;

use super::hints::dozen;
use super::paint::Painter;
use crate::tui::app::App;
use crate::tui::command::Command;
use crate::tui::commands::{self, GROUPS};

const HELP_COLUMN: usize = 56;
const LEGEND: [(&str, &str, &str); 10] = [
    ("▇▇▇▇", "confidence.high", "Proposed: the longer, the surer"),
    ("●", "word.pinned", "Pinned: the parser leaves it alone"),
    ("·", "muted", "From the file"),
    ("?", "confidence.low", "From the file, and doubted"),
    ("~", "word.changed", "Just changed by a re-parse"),
    ("╪ ═", "arc.nonprojective", "Non-projective"),
    ("!", "word.invalid", "Breaks a rule; the panel says which"),
    ("¦", "confidence.low", "The cut is doubtful; s lists others"),
    ("≠", "word.differs", "The other side differs"),
    ("LAS", "word", "% of heads and labels proposed rightly"),
];

/// The most lines that one key scrolls.
const MOST_STEP: usize = 10;

/// Keys or a title, their role, and what they do.
type Line = (String, &'static str, &'static str);

fn section<'a>(
    app: &App,
    title: &str,
    commands: impl IntoIterator<Item = &'a Command>,
) -> Vec<Line> {
    let keys = |name: &str| {
        Some(app.keymap.keys(name))
            .filter(|keys| !keys.is_empty())
            .unwrap_or(format!(":{name}"))
    };
    let lines = commands
        .into_iter()
        .map(|command| (keys(command.name), "key", command.help));
    std::iter::once((title.to_owned(), "title", ""))
        .chain(lines)
        .collect()
}

fn blank() -> Line {
    (String::new(), "word", "")
}

/// Returns how far it has really scrolled.
pub fn draw(app: &App, painter: &mut Painter, area: Rect, scroll: usize) -> usize {
    let height = usize::from(area.height);
    let mut columns = vec![Vec::new(); (usize::from(area.width) / HELP_COLUMN).max(1)];
    columns[0] = section(
        app,
        "For what is on screen",
        dozen(app).into_iter().filter_map(commands::named),
    );
    columns[0].extend([
        blank(),
        ("↓ or Space".into(), "muted", "The marks, and every command"),
    ]);
    let first_screen = height.max(columns[0].len() + 1);
    columns
        .iter_mut()
        .for_each(|column| column.resize(first_screen, blank()));

    let legend = LEGEND
        .iter()
        .map(|&(mark, role, meaning)| (mark.to_owned(), role, meaning));
    let marks: Vec<Line> = std::iter::once(("Marks".to_owned(), "title", ""))
        .chain(legend)
        .collect();
    for lines in std::iter::once(marks).chain(
        GROUPS
            .iter()
            .map(|(title, commands)| section(app, title, *commands)),
    ) {
        if let Some(shortest) = columns.iter_mut().min_by_key(|column| column.len()) {
            shortest.extend(lines.into_iter().chain([blank()]));
        }
    }
    // The first screen goes all at once, since most of it is blank.
    let scroll = match scroll {
        _ if scroll >= first_screen => scroll,
        1..=MOST_STEP if scroll + 1 < first_screen => first_screen,
        _ => 0,
    };
    let scroll = scroll.min(
        columns
            .iter()
            .map(Vec::len)
            .max()
            .unwrap_or(0)
            .saturating_sub(height)
            .max(first_screen),
    );
    for (index, column) in columns.iter().enumerate() {
        for (y, (keys, role, text)) in column.iter().skip(scroll).enumerate() {
            painter.put(area, (1 + index * HELP_COLUMN, y), keys, role);
            painter.put(area, (19 + index * HELP_COLUMN, y), text, "word");
        }
    }
    scroll
}
