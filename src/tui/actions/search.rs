//! Searching, the sentence list, precedents, and changes to all matches.

use std::rc::Rc;

use anyhow::{Context, Result};

use crate::editor::{Likeness, Place, Precedent, State};
use crate::query::Query;
use crate::store::List;
use crate::tui::app::{App, Menu};
use crate::tui::menu::Item;

/// Up to this many sentences, the list narrows as one types.
const QUICK_SENTENCES: usize = 1500;
const EXAMPLES: usize = 3;
const WORDS_BEFORE: usize = 3;

pub fn search(app: &mut App) -> Result<()> {
    app.prompt("Search", "", |app, text| {
        if !text.trim().is_empty() {
            app.query = Some((text.to_owned(), Query::parse(text)?));
        }
        let outcome = again(app, true);
        app.report(outcome);
        Ok(())
    })
}

pub fn again(app: &mut App, forward: bool) -> Result<()> {
    app.editor.go_to_match(
        &app.query.as_ref().context("search with / first")?.1,
        forward,
    )
}

fn item_at(place: Place) -> Item {
    Item {
        value: format!("{} {}", place.sentence, place.word),
        ..Item::default()
    }
}

fn place_of(value: &str) -> Option<Place> {
    let (sentence, word) = value.split_once(' ')?;
    Some(Place {
        sentence: sentence.parse().ok()?,
        word: word.parse().ok()?,
    })
}

/// Word 0 stands for the sentence as a whole.
fn go(app: &mut App, value: &str) -> Result<()> {
    match place_of(value).context("that sentence is gone")? {
        Place { sentence, word: 0 } => app.editor.go_to_sentence(sentence),
        place => app.editor.go_to(place),
    }
    Ok(())
}

/// Adds the words around the item's place.
fn in_context(app: &App, item: &Item) -> Item {
    let Some(place) = place_of(&item.value) else {
        return item.clone();
    };
    let detail = app.editor.corpus.read(place.sentence).map_or_else(
        |broken| broken.cause,
        |sentence| {
            let words = sentence
                .numbered()
                .skip(place.word.saturating_sub(WORDS_BEFORE + 1))
                .take(40);
            words
                .map(|(number, word)| {
                    if number == place.word {
                        format!("‹{}› ", word.form)
                    } else {
                        format!("{} ", word.form)
                    }
                })
                .collect()
        },
    );
    Item {
        detail,
        ..item.clone()
    }
}

fn with_state(app: &App, item: &Item) -> Item {
    let Some((place, entry)) = place_of(&item.value)
        .and_then(|place| Some((place, app.editor.corpus.get(place.sentence)?)))
    else {
        return item.clone();
    };
    let flags: String = entry
        .flags
        .iter()
        .map(|flag| format!("⚑ {} · ", flag.note))
        .collect();
    let detail = flags + &in_context(app, item).detail;
    Item {
        text: (place.sentence + 1).to_string(),
        figure: State::of(entry).name().into(),
        detail,
        ..item.clone()
    }
}

pub fn list_sentences(app: &mut App) -> Result<()> {
    let source = |app: &App, typed: &str| {
        if typed.trim().is_empty() {
            return Ok((0..app.editor.corpus.len())
                .map(|sentence| item_at(Place { sentence, word: 0 }))
                .collect());
        }
        let query = Query::parse(typed)?;
        let mut places = app.editor.searcher().matches(&query);
        places.dedup_by_key(|place| place.sentence);
        Ok(places
            .into_iter()
            .map(|place| {
                item_at(if query.is_about_sentences() {
                    Place { word: 0, ..place }
                } else {
                    place
                })
            })
            .collect())
    };
    let (total, selected) = (app.editor.corpus.len(), app.editor.cursor().sentence);
    let title = format!(
        "Sentences: {} of {total} checked. Type a query to narrow them",
        app.editor.count(State::Checked)
    );
    let menu = Menu::with_source(title, source(app, "")?, Rc::new(source), go);
    app.open(Menu {
        selected,
        describe: Some(with_state),
        is_slow: total > QUICK_SENTENCES,
        ..menu
    })
}

pub fn lost_flags(app: &mut App) -> Result<()> {
    let mut items = Vec::new();
    for file in &app.editor.corpus.files {
        items.extend(
            file.ledger
                .flags_aside(&file.entries)
                .iter()
                .map(|flag| Item {
                    figure: flag.who.clone(),
                    detail: format!(
                        "on {} in {}",
                        flag.id,
                        List::Flags.path(&file.path).display()
                    ),
                    ..Item::new(&flag.note)
                }),
        );
    }
    anyhow::ensure!(!items.is_empty(), "every flag has its sentence");
    app.open(Menu::new(
        "Flags that have lost their sentence",
        items,
        |_, _| Ok(()),
    ))
}

pub fn precedents(app: &mut App, likeness: Likeness) -> Result<()> {
    let (draft, cursor) = (app.editor.draft(), app.editor.cursor());
    anyhow::ensure!(draft.broken.is_none(), "this sentence can't be read");
    let wanted = likeness.describe(&draft.shown, cursor.word);
    let mut items = Vec::new();
    for Precedent { analysis, places } in
        app.editor
            .searcher()
            .precedents(likeness, &draft.shown, cursor)?
    {
        let figure = |rank: usize| {
            if rank == 0 {
                format!("{}x", places.len())
            } else {
                String::new()
            }
        };
        items.extend(
            places
                .iter()
                .take(EXAMPLES)
                .enumerate()
                .map(|(rank, &place)| Item {
                    text: analysis.clone(),
                    figure: figure(rank),
                    ..item_at(place)
                }),
        );
    }
    app.open(Menu {
        describe: Some(in_context),
        ..Menu::new(format!("Elsewhere: {wanted}"), items, go)
    })
}

pub fn set_on_matches(app: &mut App) -> Result<()> {
    app.editor.require_editable()?;
    let (text, query) = app
        .query
        .clone()
        .context("search with / first; this changes what the search matches")?;
    app.prompt(
        format!("On all of \"{text}\", set COLUMN=VALUE"),
        "",
        move |app, assignment| {
            let plan = app.editor.plan_replacements(&query, assignment)?;
            let blank = |value: &str| {
                if value.is_empty() {
                    "_".to_owned()
                } else {
                    value.to_owned()
                }
            };
            let items: Vec<Item> = plan
                .iter()
                .map(|change| Item {
                    text: format!("{} → {}", blank(&change.old), blank(&change.new)),
                    ..item_at(change.place)
                })
                .collect();
            let title = format!("Enter changes all {} words, Esc none", plan.len());
            // Typing must not narrow the preview, since the change is to all of it.
            let menu = Menu::with_source(
                title,
                items.clone(),
                Rc::new(move |_, _| Ok(items.clone())),
                move |app, _| app.editor.replace_all(&plan),
            );
            app.open(Menu {
                describe: Some(in_context),
                ..menu
            })
        },
    )
}
