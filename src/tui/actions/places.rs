//! Items of a list that stand for places in the treebank.

use anyhow::{Context, Result};

use crate::editor::Place;
use crate::tui::app::App;
use crate::tui::menu::Item;

const WORDS_BEFORE: usize = 3;
const MOST_WORDS: usize = 40;

pub fn item_at(place: Place) -> Item {
    Item {
        value: format!("{} {}", place.sentence, place.word),
        ..Item::default()
    }
}

pub fn place_of(value: &str) -> Option<Place> {
    let mut parts = value.split(' ');
    let (sentence, word) = parts.next().zip(parts.next())?;
    Some(Place {
        sentence: sentence.parse().ok()?,
        word: word.parse().ok()?,
    })
}

/// Word 0 stands for the sentence as a whole.
pub fn go(app: &mut App, value: &str) -> Result<()> {
    match place_of(value).context("that sentence is gone")? {
        Place { sentence, word: 0 } => app.editor.go_to_sentence(sentence),
        place => app.editor.go_to(place),
    }
    Ok(())
}

/// The words around a place.
pub fn context(app: &App, place: Place) -> String {
    let sentence = match app.editor.corpus.read(place.sentence) {
        Ok(sentence) => sentence,
        Err(broken) => return broken.cause,
    };
    let words = sentence
        .numbered()
        .skip(place.word.saturating_sub(WORDS_BEFORE + 1))
        .take(MOST_WORDS);
    words
        .map(|(number, word)| {
            if number == place.word {
                format!("‹{}› ", word.form)
            } else {
                format!("{} ", word.form)
            }
        })
        .collect()
}

/// Adds the words around the item's place.
pub fn in_context(app: &App, item: &Item) -> Item {
    place_of(&item.value).map_or(item.clone(), |place| Item {
        detail: context(app, place),
        ..item.clone()
    })
}
