//! Heads, labels, tags and the other columns.

use anyhow::{Context, Result};

use crate::conll::lines;
use crate::treebank::{Column, Row, Word, feats, ud};
use crate::tui::app::{App, Menu, Mode, Pick};
use crate::tui::menu::Item;

/// The word under the cursor as it is shown, if it can be edited.
pub fn current(app: &App) -> Result<(usize, Word)> {
    app.editor.editable()?;
    let number = app.editor.cursor().word;
    Ok((number, app.editor.draft().shown.word(number).clone()))
}

pub fn take_reading(app: &mut App, key: &str) -> Result<()> {
    let digit = key
        .chars()
        .last()
        .and_then(|last| last.to_digit(10))
        .filter(|&digit| digit > 0);
    app.editor.take_reading(digit.unwrap_or(1) as usize)
}

fn pick(
    app: &mut App,
    question: &'static str,
    then: fn(&mut App, usize) -> Result<()>,
) -> Result<()> {
    app.mode = Mode::Pick(Pick {
        question,
        at: app.editor.cursor().word,
        digits: String::new(),
        then,
    });
    Ok(())
}

pub fn attach(app: &mut App) -> Result<()> {
    current(app)?;
    pick(app, "Head", |app, head| app.editor.attach(head, None))
}

pub fn jump(app: &mut App) -> Result<()> {
    pick(app, "Go to", |app, word| {
        app.editor.go_to_word(word);
        Ok(())
    })
}

/// The list of labels or tags.
pub fn choose(app: &mut App, column: Column) -> Result<()> {
    let (number, word) = current(app)?;
    let item = |(value, probability): (crate::treebank::Text, Option<f32>)| Item {
        figure: probability
            .filter(|&p| p >= 0.005)
            .map_or(String::new(), |p| format!("{:.0}%", 100.0 * p)),
        detail: ud::explain(&value)
            .filter(|_| app.editor.scheme.is_ud)
            .unwrap_or("")
            .into(),
        is_current: value == word.get(column),
        ..Item::new(value)
    };
    let (kind, head) = match (column, app.editor.draft().shown.head_word(number)) {
        (Column::Deprel, Some(head)) => ("label", format!(" under {}", head.form)),
        (Column::Deprel, None) => ("label", String::new()),
        _ => ("tag", String::new()),
    };
    let set =
        move |app: &mut App, value: &str| app.editor.set_column(Row::Word(number), column, value);
    let then = move |app: &mut App, value: &str| {
        if app.editor.is_known(column, value) {
            return set(app, value);
        }
        let value = value.to_owned();
        app.confirm(
            format!("\"{value}\" is a new {kind} in this treebank. Use it?"),
            move |app, yes| {
                if yes { set(app, &value) } else { Ok(()) }
            },
        )
    };
    let items = app.editor.offers(column).into_iter().map(item).collect();
    app.open(Menu::new(format!("The {kind} of {}{head}", word.form), items, then).open_ended())
}

/// Choosing a feature that the word has removes it. Any other is added, in place of one with the same name.
pub fn features(app: &mut App) -> Result<()> {
    let (number, word) = current(app)?;
    let own = feats::items(&word.feats).map(|item| Item {
        figure: "✓".into(),
        detail: "remove".into(),
        is_current: true,
        ..Item::new(item)
    });
    let others = app
        .editor
        .offers(Column::Feats)
        .into_iter()
        .filter(|offer| !feats::has(&word.feats, &offer.0));
    let items = own.chain(others.map(|offer| Item::new(offer.0))).collect();
    let title = format!("The features of {}", word.form);
    let then = move |app: &mut App, chosen: &str| {
        let list = match feats::has(&word.feats, chosen) {
            true => feats::join(feats::items(&word.feats).filter(|&item| item != chosen)),
            false => {
                feats::items(chosen).fold(word.feats.clone(), |list, item| feats::with(&list, item))
            }
        };
        app.editor
            .set_column(Row::Word(number), Column::Feats, &list)
    };
    app.open(Menu::new(title, items, then).open_ended())
}

fn edit(app: &mut App, row: Row, column: Column) -> Result<()> {
    let shown = app
        .editor
        .draft()
        .shown
        .rows()
        .into_iter()
        .find(|other| other.0 == row)
        .context("that row is gone")?
        .1
        .clone();
    app.prompt(
        format!("{} of {}", column.name(), shown.form),
        &shown.get(column),
        move |app, value| app.editor.set_column(row, column, value),
    )
}

/// The columns of the word, of its multiword token and of the empty nodes beside it.
pub fn any_column(app: &mut App) -> Result<()> {
    let (draft, cursor) = (app.editor.draft(), app.editor.cursor());
    if draft.broken.is_some() {
        app.editor.require_editable()?;
        let line = lines(&draft.block)
            .nth(cursor.word - 1)
            .map_or("", |line| line.body)
            .to_owned();
        return app.prompt(
            "Line (Tab types a tab; empty deletes it)",
            &line,
            |app, line| app.editor.mend_line(line),
        );
    }
    let (number, word) = current(app)?;
    let token = draft
        .shown
        .multiword_of(number)
        .map(|token| Row::Multiword(token.first, token.last));
    let mut rows: Vec<_> = draft
        .shown
        .rows()
        .into_iter()
        .filter(|row| row.0.word() == number || Some(row.0) == token)
        .collect();
    rows.sort_by_key(|row| row.0 != Row::Word(number));
    let (mut cells, mut items) = (Vec::new(), Vec::new());
    for (row, columns) in rows {
        let applies = |column: &Column| match row {
            Row::Word(_) => true,
            Row::Multiword(..) => matches!(column, Column::Form | Column::Misc),
            Row::Empty(_) => !matches!(column, Column::Head | Column::Deprel),
        };
        for column in Column::ALL.into_iter().filter(applies).filter(|&column| {
            app.editor
                .corpus
                .file_of(cursor.sentence)
                .dialect
                .holds(column)
        }) {
            let text = if row == Row::Word(number) {
                column.name().into()
            } else {
                format!("{row} {}", column.name())
            };
            items.push(Item {
                value: cells.len().to_string(),
                detail: columns.get(column).into(),
                ..Item::new(text)
            });
            cells.push((row, column));
        }
    }
    app.open(Menu::new(
        format!("The columns of {}", word.form),
        items,
        move |app, index| {
            let (row, column) = cells[index.parse::<usize>()?];
            edit(app, row, column)
        },
    ))
}
