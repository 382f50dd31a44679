//! Changes to many places: each is shown as before and after, to be taken or skipped.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use anyhow::{Context, Result, anyhow};

use super::places::context;
use crate::editor::{Place, Replacement, Revision};
use crate::query::Rules;
use crate::treebank::Sentence;
use crate::tui::app::{App, Menu};
use crate::tui::menu::{Item, Review};

/// `changes` has the place and the summary of each. `after` gives its sentence with it made, and `make` makes those taken.
fn review(
    app: &mut App,
    changes: Vec<(Place, String)>,
    after: impl Fn(&App, usize) -> Option<Sentence> + 'static,
    make: impl Fn(&mut App, &[usize]) -> Result<()> + 'static,
) -> Result<()> {
    let item = |(index, (place, text)): (usize, &(Place, String))| Item {
        value: index.to_string(),
        text: text.clone(),
        figure: (place.sentence + 1).to_string(),
        detail: context(app, *place),
        ..Item::default()
    };
    let items: Vec<Item> = changes.iter().enumerate().map(item).collect();
    let taken: Rc<RefCell<Vec<usize>>> = Rc::default();
    let versions = move |app: &App, index: usize| {
        Some([
            app.editor.corpus.read(changes[index].0.sentence).ok()?,
            after(app, index)?,
        ])
    };
    let review = Review {
        skipped: Default::default(),
        taken: taken.clone(),
        versions: Rc::new(versions),
    };
    let all = items.clone();
    let source = move |_: &App, typed: &str| {
        let typed = typed.to_lowercase();
        let has_it = |item: &&Item| {
            [&item.text, &item.detail]
                .iter()
                .any(|part| part.replace(['‹', '›'], "").to_lowercase().contains(&typed))
        };
        Ok(all.iter().filter(has_it).cloned().collect())
    };
    let menu = Menu::with_source("", items, Rc::new(source), move |app, _| {
        make(app, &taken.take())
    });
    app.open(Menu {
        review: Some(review),
        ..menu
    })
}

pub fn revisions(app: &mut App, plan: Vec<Revision>) -> Result<()> {
    let plan = Rc::new(plan);
    let (changes, shown) = (
        plan.iter()
            .map(|revision| (revision.place, revision.summary.clone()))
            .collect(),
        plan.clone(),
    );
    let make = move |app: &mut App, taken: &[usize]| {
        app.editor.revise(&Vec::from_iter(
            taken.iter().map(|&index| plan[index].clone()),
        ))
    };
    review(
        app,
        changes,
        move |_, index| Some(shown[index].after.clone()),
        make,
    )
}

pub fn replacements(app: &mut App, plan: Vec<Replacement>) -> Result<()> {
    let plan = Rc::new(plan);
    let (changes, shown) = (
        plan.iter()
            .map(|change| (change.place, change.summary()))
            .collect(),
        plan.clone(),
    );
    let after = move |app: &App, index: usize| {
        Some(
            app.editor
                .revisions_of(&shown[index..=index])
                .ok()?
                .pop()?
                .after,
        )
    };
    let make = move |app: &mut App, taken: &[usize]| {
        let revisions = app.editor.revisions_of(&Vec::from_iter(
            taken.iter().map(|&index| plan[index].clone()),
        ))?;
        app.editor.revise(&revisions)
    };
    review(app, changes, after, make)
}

pub fn set_on_matches(app: &mut App) -> Result<()> {
    app.editor.require_editable()?;
    let hits = app
        .hits
        .as_ref()
        .context("search with / first; this changes what the search matches")?;
    let subject = match &hits.query.names()[..] {
        [first, _, ..] => format!("{first} in all of"),
        _ => "all of".into(),
    };
    app.prompt(
        format!("On {subject} \"{}\", set COLUMN=VALUE", hits.title()),
        "",
        |app, assignment| {
            let hits = app.hits.as_mut().context("search with / first")?;
            let places = app.editor.matched_words(hits)?;
            let plan = app.editor.plan_replacements(&places, assignment)?;
            replacements(app, plan)
        },
    )
}

/// `typed` is a rule, or the name of a file of rules.
pub fn apply_rules(app: &mut App, typed: &str) -> Result<()> {
    app.editor.require_editable()?;
    let rules = if typed.contains('{') {
        Rules::parse(typed, None)?
    } else {
        let text = crate::conll::read_text(Path::new(typed.trim()))?;
        Rules::parse(&text, None)
            .map_err(|error| anyhow!("{}:{}: {error}", typed.trim(), error.place(&text).0))?
    };
    let plan = app.editor.plan_rules(&rules)?;
    revisions(app, plan)
}

/// It starts from the last request, which is most often the rule's pattern.
pub fn ask_for_rules(app: &mut App) -> Result<()> {
    let request = app
        .history
        .first()
        .filter(|last| last.contains('{'))
        .map(|last| last.split(" commands").next().unwrap_or(last));
    let start = request.map_or(String::new(), |request| format!("{request} commands {{ "));
    app.prompt("A rule, or a file of rules", &start, |app, typed| {
        app.remember(typed);
        apply_rules(app, typed)
    })?;
    app.offer_history()
}
