//! The lists of faults and of the lexicon.

use std::collections::BTreeMap;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};

use super::places::{go, in_context, item_at};
use super::review;
use crate::editor::Place;
use crate::score::lexicon::{Analysis, Entry};
use crate::treebank::feats;
use crate::tui::app::{App, Menu, Offers};
use crate::tui::menu::{Item, Then};
use crate::tui::wording::short_feats;

const MEND: &str = "mend those with a sure repair";

pub fn next_fault(app: &mut App) -> Result<()> {
    // When one kind is done, the rest follow.
    let fault = app.editor.next_fault(app.fault_kind).or_else(|error| {
        app.fault_kind
            .take()
            .map_or(Err(error), |_| app.editor.next_fault(None))
    })?;
    app.editor.go_to(fault.place);
    app.say(format!("{}: {}", fault.code, fault.message));
    Ok(())
}

pub fn mend(app: &mut App) -> Result<()> {
    app.editor.require_editable()?;
    let plan = app.editor.plan_mending()?;
    review::revisions(app, plan)
}

pub fn faults(app: &mut App) -> Result<()> {
    let faults = app.editor.faults();
    let level = app
        .editor
        .scheme
        .languages
        .as_ref()
        .map_or("3; --lang adds levels 4 and 5".into(), |languages| {
            format!("5, in {}", languages.main.code)
        });
    if faults.is_empty() {
        app.say(format!("no faults at level {level}"));
        return Ok(());
    }
    let mut kinds: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    faults
        .iter()
        .for_each(|fault| kinds.entry(fault.code).or_default().push(fault));
    let mut kinds: Vec<_> = kinds.into_iter().collect();
    kinds.sort_by_key(|(_, faults)| std::cmp::Reverse(faults.len()));
    let mut items: Vec<Item> = kinds
        .iter()
        .map(|(code, faults)| Item {
            figure: faults.len().to_string(),
            detail: faults[0].message.clone(),
            ..Item::new(*code)
        })
        .collect();
    items.push(Item::new(MEND));
    app.open(Menu::new(
        format!("{} faults at level {level}", faults.len()),
        items,
        move |app, code| {
            let Some(first) = faults.iter().find(|fault| fault.code == code) else {
                return mend(app);
            };
            app.fault_kind = Some(first.code);
            app.editor.go_to(first.place);
            app.say(format!(
                "{}; {} goes to the next",
                first.message,
                app.keymap.first_key("next-fault")
            ));
            Ok(())
        },
    ))
}

/// Reads `lemma TAG Feature=Value|…`, with `_` for none. The lemma may hold spaces.
fn analysis_of(typed: &str) -> Result<Analysis> {
    let mut parts = typed
        .trim()
        .rsplitn(3, ' ')
        .map(|part| if part == "_" { "" } else { part.trim() });
    let (list, upos, lemma) = (parts.next(), parts.next(), parts.next());
    let ((list, upos), lemma) = list
        .zip(upos)
        .zip(lemma)
        .context("write the lemma, the tag and the features, with _ for none")?;
    ensure!(
        feats::items(list).all(|item| item.contains('=')) && !upos.contains('='),
        "write the features last, as in Case=Dat|Number=Plur"
    );
    Ok(Analysis {
        lemma: lemma.into(),
        upos: upos.into(),
        feats: feats::sorted(list),
    })
}

fn change_analysis(app: &mut App, entries: &[Entry], index: usize) -> Result<()> {
    app.editor.require_editable()?;
    let entry = entries[index].clone();
    let mut others: Vec<&Entry> = entries
        .iter()
        .filter(|other| other.form == entry.form && other.analysis != entry.analysis)
        .collect();
    others.sort_by_key(|other| std::cmp::Reverse(other.uses.len()));
    let items = others
        .iter()
        .map(|other| Item {
            figure: format!("{}x", other.uses.len()),
            ..Item::new(other.analysis.to_string())
        })
        .collect();
    let start = others
        .first()
        .map_or(&entry.analysis, |other| &other.analysis)
        .to_string();
    app.prompt(
        format!("Give \"{}\" the analysis", entry.form),
        &start,
        move |app, typed| {
            let plan = app.editor.plan_analysis(&entry, &analysis_of(typed)?)?;
            review::revisions(app, plan)
        },
    )?;
    app.offer(Offers {
        items,
        selected: None,
        take: None,
        takes_digits: false,
    })
}

pub fn lexicon(app: &mut App) -> Result<()> {
    let entries: Rc<[Entry]> = app.editor.lexicon().into();
    ensure!(!entries.is_empty(), "no word has a tag yet");
    let item = |(index, entry): (usize, &Entry)| {
        let Analysis { lemma, upos, feats } = &entry.analysis;
        let text = format!("{}  {lemma} {upos} {}", entry.form, short_feats(feats));
        Item {
            value: index.to_string(),
            text,
            figure: format!("{}x", entry.uses.len()),
            detail: entry.reason.clone(),
            ..Item::default()
        }
    };
    let items = entries.iter().enumerate().map(item).collect();
    let all = entries.clone();
    let change: Then<App> = Rc::new(move |app, index| change_analysis(app, &all, index.parse()?));
    let on_entry = change.clone();
    let list_uses = move |app: &mut App, index: &str| {
        let (entry, index, change) = (
            &entries[index.parse::<usize>()?],
            index.to_owned(),
            change.clone(),
        );
        let item = |&(sentence, word): &(usize, usize)| Item {
            text: (sentence + 1).to_string(),
            ..item_at(Place { sentence, word })
        };
        let uses = Menu::new(
            format!("{}: {}", entry.form, entry.analysis),
            entry.uses.iter().map(item).collect(),
            go,
        );
        app.open(Menu {
            describe: Some(in_context),
            on_equals: Some(Rc::new(move |app, _| change(app, &index))),
            ..uses
        })
    };
    let menu = Menu::new("The lexicon, likeliest errors first", items, list_uses);
    app.open(Menu {
        describe: Some(|_, item| item.clone()),
        on_equals: Some(on_entry),
        ..menu
    })
}
