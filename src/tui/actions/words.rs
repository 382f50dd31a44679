//! The lists for a word's analysis, its lemma and its cut.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::{Context, Result};

use super::annotate::{current, unless_misspelt};
use crate::editor::WordMenu;
use crate::segmenter::{Alternative, Cut};
use crate::tagger::Analysis;
use crate::treebank::{Column, Row, feats};
use crate::tui::app::{App, Menu, Offers};
use crate::tui::menu::Item;
use crate::tui::wording::{self, percent, short_feats};

const MOST_LEMMAS: usize = 20;

fn parts(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// An item of the list of analyses has this as its value, with tabs between.
pub fn analysis_of(value: &str) -> Option<Analysis> {
    let [lemma, tag, feats] = value.split('\t').collect::<Vec<_>>().try_into().ok()?;
    Some(Analysis {
        lemma: lemma.into(),
        tag: tag.into(),
        feats: feats.into(),
        probability: 1.0,
    })
}

fn item(
    Analysis {
        lemma,
        tag,
        feats,
        probability,
    }: &Analysis,
) -> Item {
    Item {
        value: format!("{lemma}\t{tag}\t{feats}"),
        text: format!("{tag:<5} {}", short_feats(feats)),
        figure: if *probability > 0.0 {
            percent(*probability)
        } else {
            String::new()
        },
        detail: lemma.to_string(),
        precedence: 0,
    }
}

/// Only the project's own guidance is shown, since UD's would be on every line.
fn with_guidance(app: &App, analysis: &Analysis) -> Item {
    let values = feats::items(&analysis.feats)
        .flat_map(|item| [item, feats::name(item)])
        .chain([&*analysis.tag]);
    let mut item = item(analysis);
    item.detail.extend(
        values
            .filter_map(|value| app.editor.scheme.guidance.get(value))
            .take(1)
            .flat_map(|text| ["  ", text]),
    );
    item
}

/// The first item stands for what is typed, and pins only that. Any other is taken whole.
pub fn analyses(app: &mut App) -> Result<()> {
    let (_, word) = current(app)?;
    let menu: Rc<WordMenu> = Rc::new(app.editor.word_menu()?);
    let first: Rc<RefCell<(String, Option<Analysis>)>> = Rc::default();
    let source = {
        let (menu, first) = (menu.clone(), first.clone());
        move |app: &App, typed: &str| {
            let analyses = app.editor.analyses(&menu, typed)?;
            first.replace((typed.trim().to_owned(), analyses.first().cloned()));
            Ok(analyses
                .iter()
                .map(|analysis| with_guidance(app, analysis))
                .collect::<Vec<_>>())
        }
    };
    let then = move |app: &mut App, value: &str| {
        let chosen = analysis_of(value).context("that is no analysis")?;
        let (typed, likeliest) = first.borrow().clone();
        let is_as_typed =
            !typed.is_empty() && likeliest.is_some_and(|likeliest| item(&likeliest).value == value);
        let menu = menu.clone();
        unless_misspelt(
            app,
            Column::Feats,
            &chosen.feats.clone(),
            move |app| match is_as_typed {
                true => app.editor.take_typed(&menu, &typed, &chosen),
                false => app.editor.set_analysis(&chosen),
            },
        )
    };
    let title = format!("{}: type as in noun dat pl, or sg3 pst", word.form);
    let list = Menu::with_source(title, source(app, "")?, Rc::new(source), then);
    app.open(Menu {
        is_numbered: true,
        ..list
    })
}

pub fn lemma(app: &mut App) -> Result<()> {
    let (number, word) = current(app)?;
    let ranked = app.editor.lemmas();
    // A lemma that the file leaves empty on purpose is only filled in while the sentence is being made.
    let is_unfinished = !app.editor.draft().stored.is_annotated();
    let proposed = ranked
        .first()
        .map(|(lemma, _)| lemma)
        .filter(|_| word.lemma.is_empty() && is_unfinished);
    let start = proposed.unwrap_or(&word.lemma).clone();
    app.prompt(
        format!("LEMMA of {}", word.form),
        &start,
        move |app, lemma| {
            app.editor
                .set_column(Row::Word(number), Column::Lemma, lemma)
        },
    )?;
    let others = ranked
        .into_iter()
        .filter(|(lemma, _)| *lemma != start)
        .take(MOST_LEMMAS);
    let items = others
        .map(|(lemma, probability)| Item {
            figure: percent(probability),
            ..Item::new(lemma)
        })
        .collect();
    app.offer(Offers {
        items,
        selected: None,
        take: None,
        takes_digits: false,
    })
}

pub fn gloss(app: &mut App) -> Result<()> {
    let (number, word) = current(app)?;
    let others = app
        .editor
        .earlier_glosses()
        .into_iter()
        .filter(|(gloss, _)| gloss != word.gloss());
    let items = others
        .map(|(gloss, count)| Item {
            figure: format!("{count}x"),
            ..Item::new(gloss)
        })
        .collect();
    let title = format!("Gloss of {}", word.attribute("MSeg").unwrap_or(&word.form));
    app.prompt(title, word.gloss(), move |app, gloss| {
        app.editor.set_gloss(number, gloss)
    })?;
    app.offer(Offers {
        items,
        selected: None,
        take: None,
        takes_digits: false,
    })
}

pub fn split_word(app: &mut App) -> Result<()> {
    let (number, word) = current(app)?;
    let cuts: Rc<[Alternative]> = app.editor.cuts()?.into();
    let item = |(index, other): (usize, &Alternative)| Item {
        value: index.to_string(),
        figure: percent(other.probability),
        ..Item::new(wording::cut(&other.cut, &app.editor.draft().shown))
    };
    let items = cuts.iter().enumerate().map(item).collect();
    let likeliest = cuts.first().map(|other| other.cut.clone());
    app.prompt(
        "Put spaces where it splits",
        &word.form.clone(),
        move |app, text| match &likeliest {
            Some(cut) if text == word.form && !text.contains(' ') => app.editor.take_cut(cut),
            _ => app
                .editor
                .restructure(number, |sentence| sentence.split_word(number, &parts(text))),
        },
    )?;
    let take =
        move |app: &mut App, index: &str| app.editor.take_cut(&cuts[index.parse::<usize>()?].cut);
    app.offer(Offers {
        items,
        selected: None,
        take: Some(Rc::new(take)),
        takes_digits: true,
    })
}

/// Asks for the words of a token that is one word so far.
pub fn expand_word(app: &mut App) -> Result<()> {
    let (number, word) = current(app)?;
    let item = |other: Alternative| match other.cut {
        Cut::Tokens(recut) if recut.words.len() == 1 && recut.tokens.len() == 1 => Some(Item {
            figure: percent(other.probability),
            ..Item::new(recut.tokens[0].words.join(" "))
        }),
        _ => None,
    };
    let items = app.editor.cuts()?.into_iter().filter_map(item).collect();
    app.prompt(
        format!("The words in \"{}\", with spaces between", word.form),
        &word.form,
        move |app, text| {
            app.editor.restructure(number, |sentence| {
                sentence.expand_word(number, &parts(text))
            })
        },
    )?;
    app.offer(Offers {
        items,
        selected: None,
        take: None,
        takes_digits: true,
    })
}

pub fn start_with_tree(app: &mut App) -> Result<()> {
    if app.editor.draft().pass == crate::editor::Pass::Words {
        app.editor.switch_pass()?;
    }
    app.editor.starts_with_words = false;
    app.say("sentences open in the pass over the tree, until you press W");
    Ok(())
}
