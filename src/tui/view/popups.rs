//! Lists.

use ratatui::layout::Rect;
use ratatui::widgets::{Block, BorderType, Widget};

use super::areas::{scrolled, take_bottom, take_top};
use super::changes;
use super::paint::Painter;
use crate::draw::text::{clipped, harmless, width};
use crate::tui::app::{App, Menu, Offers};
use crate::tui::menu::{Item, Review};
use crate::tui::viewport::Viewport;

const LIST_LINES: u16 = 13;
const LIST_WIDTH: u16 = 74;
const LEAST_LINES_OF_CHANGE: usize = 7;
/// One for each digit key.
const NUMBERED: usize = 9;

/// What a menu and the offers of a prompt have in common.
struct List<'a> {
    items: &'a [Item],
    selected: Option<usize>,
    is_numbered: bool,
    describe: Option<fn(&App, &Item) -> Item>,
    review: Option<&'a Review<App>>,
}

fn corner(body: Rect, columns: u16, lines: u16) -> Rect {
    let (columns, lines) = (columns.min(body.width), lines.min(body.height));
    Rect::new(
        body.right() - columns,
        body.bottom() - lines,
        columns,
        lines,
    )
}

/// Returns the room inside.
fn border(painter: &mut Painter, frame: Rect, title: &str) -> Rect {
    painter.fill(frame, " ", "base");
    let block = Block::bordered()
        .border_type(BorderType::Rounded)
        .border_style(painter.theme.get("border"));
    let area = block.inner(frame);
    block.render(frame, painter.buffer);
    painter.put(
        Rect {
            width: frame.width.saturating_sub(2),
            ..frame
        },
        (2, 0),
        &format!(" {title} "),
        "title",
    );
    area
}

/// They stand just above the prompt.
pub fn offers(
    app: &App,
    offers: &Offers,
    painter: &mut Painter,
    body: Rect,
    viewport: &mut Viewport,
) {
    let widest = offers
        .items
        .iter()
        .map(|item| width(&item.text))
        .max()
        .unwrap_or(0)
        .clamp(24, LIST_WIDTH.into());
    let frame = Rect {
        x: body.x,
        ..corner(
            body,
            widest as u16 + 14,
            2 + offers.items.len().min(NUMBERED) as u16,
        )
    };
    let keys = if offers.takes_digits {
        "1-9 or ↑↓ takes one"
    } else {
        "Alt-1-9 or ↑↓ takes one"
    };
    let area = border(painter, frame, keys);
    items(
        app,
        List {
            items: &offers.items,
            selected: offers.selected,
            is_numbered: true,
            describe: None,
            review: None,
        },
        painter,
        [frame, area],
        viewport,
    );
}

/// A list of places takes the whole screen. Others keep to a corner, so that the tree stays in sight.
pub fn menu(app: &App, menu: &Menu, painter: &mut Painter, body: Rect, viewport: &mut Viewport) {
    let mut title = menu.title.clone();
    let frame = if let Some(review) = &menu.review {
        title = format!(
            "Enter makes {} of {} changes, Esc none",
            review.taken_among(&menu.items).len(),
            menu.items.len()
        );
        let selected = menu.items.get(menu.selected);
        let versions = selected.and_then(|item| (review.versions)(app, item.value.parse().ok()?));
        // The list has what the change doesn't need.
        let needed = versions
            .as_ref()
            .map_or(0, changes::height)
            .max(LEAST_LINES_OF_CHANGE);
        let spare = usize::from(body.height)
            .saturating_sub(needed)
            .max(LEAST_LINES_OF_CHANGE);
        let mut above = body;
        let list = take_bottom(&mut above, (menu.items.len() + 3).min(spare));
        match versions {
            Some(versions) => changes::draw(&versions, painter, above),
            None => painter.fill(above, " ", "base"),
        }
        list
    } else if menu.describe.is_some() {
        body
    } else {
        corner(
            body,
            LIST_WIDTH.max(body.width / 2),
            LIST_LINES.max(body.height / 2),
        )
    };
    let mut area = border(painter, frame, &title);
    let typed = take_top(&mut area, 1);
    let x = painter.put(typed, (1, 0), "› ", "key");
    painter.input(typed, x, &menu.input);

    painter.put(
        area,
        (1, 0),
        menu.complaint.as_deref().unwrap_or(""),
        "message.error",
    );
    let list = List {
        items: &menu.items,
        selected: Some(menu.selected),
        is_numbered: menu.is_numbered,
        describe: menu.describe,
        review: menu.review.as_ref(),
    };
    items(app, list, painter, [frame, area], viewport);
}

fn items(
    app: &App,
    list: List,
    painter: &mut Painter,
    [frame, area]: [Rect; 2],
    viewport: &mut Viewport,
) {
    let room = usize::from(area.height);
    let selected = list.selected.unwrap_or(0);
    viewport.first_item = scrolled(
        viewport.first_item,
        selected..selected + 1,
        room,
        list.items.len(),
    );
    viewport.targets.clear();
    let visible = list.items.iter().skip(viewport.first_item).take(room);
    let mut items: Vec<Item> = visible
        .map(|item| {
            list.describe
                .map_or_else(|| item.clone(), |describe| describe(app, item))
        })
        .collect();
    for item in &mut items {
        if let Some(review) = list.review {
            let is_taken = !review.taken_among(std::slice::from_ref(item)).is_empty();
            item.text
                .insert_str(0, if is_taken { "take  " } else { "skip  " });
        }
    }
    let widest = |part: fn(&Item) -> &str| {
        items
            .iter()
            .map(|item| width(&harmless(part(item))))
            .max()
            .unwrap_or(0)
    };
    let figure_room = widest(|item| &item.figure);
    let indent = if list.is_numbered { 3 } else { 1 };
    let text_room = widest(|item| &item.text).min(match widest(|item| &item.detail) {
        0 => area.width.into(),
        detail if list.is_numbered => {
            usize::from(area.width).saturating_sub(indent + figure_room + 4 + detail.min(18))
        }
        _ => usize::from(area.width) / 2,
    });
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
            if Some(index) == list.selected {
                "selected"
            } else {
                usual
            }
        };
        painter.fill(line, " ", role("base"));
        if list.is_numbered && index < NUMBERED {
            painter.put(line, (1, 0), &(index + 1).to_string(), role("key"));
        }
        painter.put(
            line,
            (indent, 0),
            &clipped(&item.text, text_room),
            role("word"),
        );
        painter.put(
            line,
            (indent + text_room + 2, 0),
            &item.figure,
            role(if list.is_numbered { "muted" } else { "key" }),
        );
        painter.put(
            line,
            (indent + text_room + figure_room + 4, 0),
            &item.detail,
            role("muted"),
        );
        viewport.targets.push((line, index));
    }
    if list.items.len() > room {
        let place = format!(" {} of {} ", selected + 1, list.items.len());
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
