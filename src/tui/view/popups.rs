//! Lists and help.

use ratatui::layout::Rect;
use ratatui::widgets::{Block, BorderType, Widget};

use super::areas::{scrolled, take_top};
use super::paint::Painter;
use crate::draw::text::{clipped, harmless, width};
use crate::tui::app::{App, Menu};
use crate::tui::commands::GROUPS;
use crate::tui::menu::Item;
use crate::tui::viewport::Viewport;

const LIST_LINES: u16 = 13;
const LIST_WIDTH: u16 = 74;
const HELP_COLUMN: usize = 56;
const LEGEND: [(&str, &str, &str); 8] = [
    ("▇▇▇▇", "confidence.high", "Proposed: the longer, the surer"),
    ("●", "word.pinned", "Pinned: the parser leaves it alone"),
    ("·", "muted", "From the file"),
    ("?", "confidence.low", "From the file, and doubted"),
    ("~", "word.changed", "Just changed by a re-parse"),
    ("╪ ═", "arc.nonprojective", "Non-projective"),
    ("!", "word.invalid", "Breaks a rule; the panel says which"),
    ("≠", "word.differs", "The other side differs"),
];

/// A list of places takes the whole screen. Others keep to a corner, so that the tree stays in sight.
pub fn menu(app: &App, menu: &Menu, painter: &mut Painter, body: Rect, viewport: &mut Viewport) {
    let (columns, lines) = if menu.describe.is_some() {
        (body.width, body.height)
    } else {
        (
            LIST_WIDTH.min(body.width),
            LIST_LINES.max(body.height / 2).min(body.height),
        )
    };
    let frame = Rect::new(
        body.right() - columns,
        body.bottom() - lines,
        columns,
        lines,
    );
    painter.fill(frame, " ", "base");
    let block = Block::bordered()
        .border_type(BorderType::Rounded)
        .border_style(painter.theme.get("border"));
    let mut area = block.inner(frame);
    block.render(frame, painter.buffer);
    painter.put(
        Rect {
            width: frame.width.saturating_sub(2),
            ..frame
        },
        (2, 0),
        &format!(" {} ", menu.title),
        "title",
    );
    let typed = take_top(&mut area, 1);
    let x = painter.put(typed, (1, 0), "› ", "key");
    painter.input(typed, x, &menu.input);

    let room = usize::from(area.height);
    viewport.first_item = scrolled(
        viewport.first_item,
        menu.selected..menu.selected + 1,
        room,
        menu.items.len(),
    );
    viewport.targets.clear();
    let visible = menu.items.iter().skip(viewport.first_item).take(room);
    let items: Vec<Item> = visible
        .map(|item| {
            menu.describe
                .map_or_else(|| item.clone(), |describe| describe(app, item))
        })
        .collect();
    let widest = |part: fn(&Item) -> &str| {
        items
            .iter()
            .map(|item| width(&harmless(part(item))))
            .max()
            .unwrap_or(0)
    };
    let text_room = widest(|item| &item.text).min(
        usize::from(area.width)
            / if widest(|item| &item.detail) > 0 {
                2
            } else {
                1
            },
    );
    let figure_room = widest(|item| &item.figure);
    for (y, item) in items.iter().enumerate() {
        let (line, index) = (
            Rect {
                y: area.y + y as u16,
                height: 1,
                ..area
            },
            viewport.first_item + y,
        );
        let role = |usual| {
            if index == menu.selected {
                "selected"
            } else {
                usual
            }
        };
        painter.fill(line, " ", role("base"));
        painter.put(line, (1, 0), &clipped(&item.text, text_room), role("word"));
        painter.put(line, (text_room + 3, 0), &item.figure, role("key"));
        painter.put(
            line,
            (text_room + figure_room + 5, 0),
            &item.detail,
            role("muted"),
        );
        viewport.targets.push((line, index));
    }
    if menu.items.len() > room {
        let place = format!(" {} of {} ", menu.selected + 1, menu.items.len());
        painter.put(
            frame,
            (
                usize::from(frame.width).saturating_sub(place.len() + 2),
                usize::from(frame.height).saturating_sub(1),
            ),
            &place,
            "muted",
        );
    }
}

/// Returns the scroll, kept within the text.
pub fn help(app: &App, painter: &mut Painter, area: Rect, scroll: usize) -> usize {
    let mut sections: Vec<Vec<(String, &str, &str)>> = Vec::new();
    for (title, commands) in GROUPS {
        let keys = |name: &str| {
            Some(app.keymap.keys(name))
                .filter(|keys| !keys.is_empty())
                .unwrap_or(format!(":{name}"))
        };
        let entries = commands
            .iter()
            .map(|command| (keys(command.name), "key", command.help));
        sections.push(
            std::iter::once((title.to_string(), "title", ""))
                .chain(entries)
                .collect(),
        );
    }
    let legend = LEGEND
        .iter()
        .map(|entry| (entry.0.to_owned(), entry.1, entry.2));
    sections.insert(
        2,
        std::iter::once(("Marks".to_owned(), "title", ""))
            .chain(legend)
            .collect(),
    );
    let mut columns = vec![Vec::new(); (usize::from(area.width) / HELP_COLUMN).max(1)];
    for section in sections {
        if let Some(shortest) = columns.iter_mut().min_by_key(|column| column.len()) {
            shortest.extend(section.into_iter().chain([(String::new(), "word", "")]));
        }
    }
    let scroll = scroll.min(
        columns
            .iter()
            .map(Vec::len)
            .max()
            .unwrap_or(0)
            .saturating_sub(area.height.into()),
    );
    for (index, column) in columns.iter().enumerate() {
        for (y, (keys, role, text)) in column.iter().skip(scroll).enumerate() {
            painter.put(area, (1 + index * HELP_COLUMN, y), keys, role);
            painter.put(area, (19 + index * HELP_COLUMN, y), text, "word");
        }
    }
    scroll
}
