//! Heads, labels, tags and the other columns.

use std::rc::Rc;

use anyhow::{Context, Result};

use crate::conll::lines;
use crate::treebank::{Column, Row, Word, feats, ud, ud_features};
use crate::tui::app::{App, Menu, Mode, Pick};
use crate::tui::menu::{Item, narrow};

/// The word under the cursor as it is shown, if it can be edited.
pub fn current(app: &App) -> Result<(usize, Word)> {
    app.editor.editable()?;
    let number = app.editor.cursor().word;
    Ok((number, app.editor.draft().shown.word(number).clone()))
}

pub fn accept(app: &mut App) -> Result<()> {
    let (scheme, roots) = (
        &app.editor.scheme,
        app.editor.draft().shown.dependents(0).count(),
    );
    let is_checked = app
        .editor
        .entry()
        .is_some_and(|entry| entry.checked.is_some());
    if roots < 2 || !scheme.is_ud || scheme.several_roots || is_checked || app.editor.is_read_only()
    {
        return app.editor.accept();
    }
    let question =
        format!("This tree has {roots} roots, and UD allows one. Accept it all the same?");
    app.confirm(
        question,
        |app, yes| if yes { app.editor.accept() } else { Ok(()) },
    )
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

/// Asks first if a value in the cell is new, and close to one that is known.
pub fn unless_misspelt(
    app: &mut App,
    column: Column,
    cell: &str,
    then: impl Fn(&mut App) -> Result<()> + 'static,
) -> Result<()> {
    let Some((value, known)) = app.editor.likely_slip(column, cell) else {
        return then(app);
    };
    let question = format!("\"{value}\" is new, and close to \"{known}\". Use it all the same?");
    app.confirm(
        question,
        move |app, yes| if yes { then(app) } else { Ok(()) },
    )
}

fn set_cell(app: &mut App, row: Row, column: Column, cell: &str) -> Result<()> {
    let value = cell.to_owned();
    unless_misspelt(app, column, cell, move |app| {
        app.editor.set_column(row, column, &value)
    })
}

/// An item with what its value means, or with a warning. One that the language doesn't allow comes last, also
/// among those that match typed letters.
fn explained(app: &App, word: &Word, column: Column, value: &str) -> Item {
    let scheme = &app.editor.scheme;
    match scheme.allows(word, column, value) {
        true => Item {
            detail: scheme.explain(value).unwrap_or("").into(),
            ..Item::new(value)
        },
        false => Item {
            detail: "not allowed here in this language".into(),
            precedence: usize::MAX / 2,
            ..Item::new(value)
        },
    }
}

/// UD's values go by how common they are in general, and others by their length and then the alphabet.
fn with_precedence(mut items: Vec<Item>) -> Vec<Item> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_cached_key(|&index| {
        let value = items[index].text.clone();
        let commonness = ud::commonness(&value).or_else(|| ud_features::commonness(&value));
        (commonness.unwrap_or(usize::MAX), value.len(), value)
    });
    for (precedence, index) in order.into_iter().enumerate() {
        items[index].precedence += precedence;
    }
    items
}

/// The list of labels or tags.
pub fn choose(app: &mut App, column: Column) -> Result<()> {
    let (number, word) = current(app)?;
    let item = |(value, probability): (crate::treebank::Text, Option<f32>)| Item {
        figure: probability
            .filter(|&p| p >= 0.005)
            .map_or(String::new(), |p| format!("{:.0}%", 100.0 * p)),
        ..explained(app, &word, column, &value)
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
            return set_cell(app, Row::Word(number), column, value);
        }
        let value = value.to_owned();
        app.confirm(
            format!("\"{value}\" is a new {kind} in this treebank. Use it?"),
            move |app, yes| {
                if yes { set(app, &value) } else { Ok(()) }
            },
        )
    };
    let items = with_precedence(app.editor.offers(column).into_iter().map(item).collect());
    app.open(Menu::new(format!("The {kind} of {}{head}", word.form), items, then).open_ended())
}

/// An item with this before its value takes the feature off.
const REMOVAL: char = '\t';

/// A feature that the word has is removed if it is picked from the whole list or typed in full. Any other is
/// added, in place of one with the same name.
pub fn features(app: &mut App) -> Result<()> {
    let (number, word) = current(app)?;
    let offers = app.editor.offers(Column::Feats);
    let others = offers
        .iter()
        .map(|(item, _)| &**item)
        .filter(|item| !feats::has(&word.feats, item));
    let all = with_precedence(
        feats::items(&word.feats)
            .chain(others)
            .map(|item| explained(app, &word, Column::Feats, item))
            .collect(),
    );
    let own = word.feats.clone();
    let source = move |_: &App, typed: &str| {
        let mut items = narrow(&all, typed);
        for item in items.iter_mut().filter(|item| feats::has(&own, &item.text)) {
            item.figure = "✓".into();
            if typed.is_empty() || typed == item.text {
                item.detail = "remove".into();
                item.value.insert(0, REMOVAL);
            }
        }
        Ok(items)
    };
    let title = format!("The features of {}", word.form);
    let then = move |app: &mut App, chosen: &str| {
        let list = match chosen.strip_prefix(REMOVAL) {
            Some(unwanted) => {
                feats::join(feats::items(&word.feats).filter(|&item| item != unwanted))
            }
            None => {
                feats::items(chosen).fold(word.feats.clone(), |list, item| feats::with(&list, item))
            }
        };
        set_cell(app, Row::Word(number), Column::Feats, &list)
    };
    app.open(Menu::with_source(title, source(app, "")?, Rc::new(source), then).open_ended())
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
        move |app, value| set_cell(app, row, column, value),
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
            Row::Multiword(..) => matches!(column, Column::Form | Column::Feats | Column::Misc),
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
