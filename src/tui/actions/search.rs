//! Searching, the sentence list and precedents.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use anyhow::{Context, Result, anyhow};

use super::places::{go, in_context, item_at, place_of};
use crate::editor::{Hits, Likeness, Place, Precedent, State};
use crate::query::{Query, QueryError};
use crate::store::List;
use crate::tui::app::{App, Menu};
use crate::tui::menu::Item;

/// Up to this many sentences, the list narrows as one types.
const QUICK_SENTENCES: usize = 1500;
const EXAMPLES: usize = 3;

fn start_search(app: &mut App, text: &str) -> Result<()> {
    if !text.trim().is_empty() {
        app.hits = Some(Hits::new(text)?);
        app.remember(text);
    }
    let outcome = again(app, true);
    app.report(outcome);
    Ok(())
}

pub fn search(app: &mut App, start: &str) -> Result<()> {
    app.prompt("Search", start, start_search)?;
    app.offer_history()
}

pub fn search_from_file(app: &mut App, path: &str) -> Result<()> {
    let text = crate::conll::read_text(Path::new(path.trim()))?;
    Query::parse(text.trim_end())
        .map_err(|error| anyhow!("{}:{}: {error}", path.trim(), error.place(&text).0))?;
    start_search(app, text.trim_end())
}

pub fn write_request(app: &mut App) -> Result<()> {
    let draft = app.editor.draft();
    anyhow::ensure!(draft.broken.is_none(), "this sentence can't be read");
    search(
        app,
        &crate::query::request_for(&draft.shown, app.editor.cursor().word),
    )
}

fn go_to_match(app: &mut App, rank: usize) -> Result<()> {
    let hits = app.hits.as_mut().context("search with / first")?;
    let places = hits.places();
    hits.choose(rank);
    app.editor
        .go_to(*places.get(rank).context("that match is gone")?);
    let (names, shown) = (hits.query.names(), &app.editor.draft().shown);
    let hit = app
        .editor
        .entry()
        .and_then(|entry| hits.current_in(places[rank].sentence, entry))
        .filter(|_| names.len() > 1);
    let nodes = hit.into_iter().flat_map(|hit| names.iter().zip(&hit.nodes));
    let nodes: String = nodes
        .map(|(name, id)| {
            format!(
                "  {name}: {}",
                shown.row(id.row()).map_or("root", |word| &word.form)
            )
        })
        .collect();
    app.say(format!("match {} of {}{nodes}", rank + 1, places.len()));
    Ok(())
}

pub fn again(app: &mut App, forward: bool) -> Result<()> {
    let hits = app.hits.as_mut().context("search with / first")?;
    hits.refresh(&app.editor.corpus, &app.editor.scheme)?;
    let rank = hits
        .next(app.editor.cursor(), forward)
        .context("nothing matches")?;
    go_to_match(app, rank)
}

/// From here on, `n` and `=` keep to them.
fn list_matches(app: &mut App, hits: Hits) -> Result<()> {
    let item = |(rank, place): (usize, Place)| Item {
        text: (place.sentence + 1).to_string(),
        value: format!("{} {rank}", item_at(place).value),
        ..Item::default()
    };
    let (title, items) = (
        hits.title(),
        hits.places().into_iter().enumerate().map(item).collect(),
    );
    app.hits = Some(hits);
    let then = |app: &mut App, value: &str| {
        go_to_match(app, value.rsplit(' ').next().unwrap_or("").parse()?)
    };
    app.open(Menu {
        describe: Some(in_context),
        ..Menu::new(title, items, then)
    })
}

/// `typed` is one key, or two with `by` between.
fn count_by(app: &mut App, typed: &str) -> Result<()> {
    let hits = app.hits.as_ref().context("search with / first")?;
    let (mut keys, mut start) = (Vec::new(), 0);
    for text in typed.split(" by ") {
        keys.push(hits.query.key(text).map_err(|error| QueryError {
            at: start + error.at,
            ..error
        })?);
        start += text.len() + " by ".len();
    }
    let mut hits = hits.with_keys(keys);
    hits.refresh(&app.editor.corpus, &app.editor.scheme)?;
    let cells = hits.tally().cells();
    anyhow::ensure!(!cells.is_empty(), "nothing matches");
    let item = |(index, (values, count)): (usize, &(Vec<String>, usize))| Item {
        value: index.to_string(),
        figure: count.to_string(),
        ..Item::new(values.join(" × "))
    };
    let items = cells.iter().enumerate().map(item).collect();
    app.open(Menu::new(
        format!("Matches by {typed}"),
        items,
        move |app, index| {
            let mut hits = hits.clone();
            hits.narrow(cells[index.parse::<usize>()?].0.clone());
            list_matches(app, hits)
        },
    ))
}

pub fn count(app: &mut App) -> Result<()> {
    let query = &app
        .hits
        .as_ref()
        .context("search with / first; this counts what the search matches")?
        .query;
    let labels = query
        .edge_names()
        .into_iter()
        .map(|name| format!("{name}.label"));
    let keys: Vec<String> = query
        .names()
        .into_iter()
        .map(|name| format!("{name}.upos"))
        .chain(labels)
        .take(2)
        .collect();
    app.prompt("Count the matches by", &keys.join(" by "), count_by)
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
    let narrowed: Rc<RefCell<Option<Hits>>> = Rc::default();
    let last = narrowed.clone();
    let source = move |app: &App, typed: &str| {
        if typed.trim().is_empty() {
            last.take();
            return Ok((0..app.editor.corpus.len())
                .map(|sentence| item_at(Place { sentence, word: 0 }))
                .collect());
        }
        let mut hits = Hits::new(typed)?;
        hits.refresh(&app.editor.corpus, &app.editor.scheme)?;
        let (mut places, is_about_sentences) = (hits.places(), hits.query.is_about_sentences());
        places.dedup_by_key(|place| place.sentence);
        last.replace(Some(hits));
        Ok(places
            .into_iter()
            .map(|place| {
                item_at(Place {
                    word: if is_about_sentences { 0 } else { place.word },
                    ..place
                })
            })
            .collect())
    };
    // The query that narrowed the list becomes the search.
    let then = move |app: &mut App, value: &str| {
        app.hits = narrowed.take().or(app.hits.take());
        go(app, value)
    };
    let (total, selected) = (app.editor.corpus.len(), app.editor.cursor().sentence);
    let title = format!(
        "Sentences: {} of {total} checked. Type a query to narrow them",
        app.editor.count(State::Checked)
    );
    let menu = Menu::with_source(title, source(app, "")?, Rc::new(source), then);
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
