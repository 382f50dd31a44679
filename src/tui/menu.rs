//! A list that typing narrows.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use anyhow::Result;
use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;
use tui_input::Input;
use unicode_normalization::UnicodeNormalization;

use crate::treebank::Sentence;

/// What happens with the text that was typed or chosen.
pub type Then<App> = Rc<dyn Fn(&mut App, &str) -> Result<()>>;

#[derive(Clone, Default)]
pub struct Item {
    /// What is handed on when it is chosen.
    pub value: String,
    /// What is shown and matched.
    pub text: String,
    /// A short second column, such as a probability or a key.
    pub figure: String,
    pub detail: String,
    /// Among items that match typed letters equally well, the lowest comes first. It must not depend on the word,
    /// so that the same letters always choose the same item.
    pub precedence: usize,
}

impl Item {
    pub fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            value: text.clone(),
            text,
            ..Self::default()
        }
    }
}

/// Turns what is typed into the items to show.
pub type Source<App> = Rc<dyn Fn(&App, &str) -> Result<Vec<Item>>>;

/// The sentence of a change before it and after it, by the change's number.
pub type Versions<App> = Rc<dyn Fn(&App, usize) -> Option<[Sentence; 2]>>;

/// Makes a list one of changes, whose values are their numbers. `Enter` is then about all that are listed and not skipped.
pub struct Review<App> {
    pub skipped: BTreeSet<usize>,
    /// Filled in just before the list's `then` is called.
    pub taken: Rc<RefCell<Vec<usize>>>,
    pub versions: Versions<App>,
}

impl<App> Review<App> {
    pub fn taken_among(&self, items: &[Item]) -> Vec<usize> {
        items
            .iter()
            .filter_map(|item| item.value.parse().ok())
            .filter(|number| !self.skipped.contains(number))
            .collect()
    }

    /// Skips these, or takes them again if all were skipped.
    pub fn toggle(&mut self, items: &[Item]) {
        let is_any_taken = !self.taken_among(items).is_empty();
        for number in items.iter().filter_map(|item| item.value.parse().ok()) {
            if is_any_taken {
                self.skipped.insert(number)
            } else {
                self.skipped.remove(&number)
            };
        }
    }
}

pub struct Menu<App> {
    pub review: Option<Review<App>>,
    /// What `=` does with the selected item, in a list of things that can be changed.
    pub on_equals: Option<Then<App>>,
    pub title: String,
    pub input: Input,
    pub items: Vec<Item>,
    pub selected: usize,
    /// Fills in an item only when it is drawn, for lists too long to prepare.
    pub describe: Option<fn(&App, &Item) -> Item>,
    /// Whether narrowing is so slow that it waits for `Enter`.
    pub is_slow: bool,
    /// Whether `items` lags behind what is typed.
    pub is_behind: bool,
    /// Whether the first nine items have numbers. A digit takes one while nothing is typed, and with `Alt` always.
    pub is_numbered: bool,
    /// Why nothing is listed, if the source says.
    pub complaint: Option<String>,
    pub source: Source<App>,
    pub then: Then<App>,
}

/// An exact match first, then those that start with the text, then the rest.
pub fn narrow(items: &[Item], typed: &str) -> Vec<Item> {
    let (matcher, lower) = (SkimMatcherV2::default().ignore_case(), typed.to_lowercase());
    let rank = |item: &Item| {
        let text = item.text.to_lowercase();
        let group = match () {
            () if typed.is_empty() => return Some((0, 0)),
            () if item.text == typed => 0,
            () if text == lower => 1,
            () if text.starts_with(&lower) => 2,
            () if text.contains(&lower) => 3,
            () => matcher.fuzzy_match(&item.text, typed).map(|_| 4)?,
        };
        Some((group, item.precedence))
    };
    let mut ranked: Vec<_> = items
        .iter()
        .filter_map(|item| Some((rank(item)?, item.clone())))
        .collect();
    ranked.sort_by_key(|entry| entry.0);
    ranked.into_iter().map(|entry| entry.1).collect()
}

/// `Int` is the start of `Inter`, but a whole value beside `Int,Rel`.
fn is_start_of(typed: &str, text: &str) -> bool {
    let lower = text.to_lowercase();
    lower
        .strip_prefix(&typed.to_lowercase())
        .is_some_and(|rest| !rest.starts_with([',', ':', '@']))
}

/// Whether it is `Name=Value` or `label:subtype`, and not just some letters of one such as `n:p`.
fn is_written_out(typed: &str, matches: &[Item]) -> bool {
    let Some((name, value)) = typed.split_once(['=', ':', '@']) else {
        return false;
    };
    let has_name =
        |item: &Item| item.text.split(['=', ':', '@', '[']).next() == name.split('[').next();
    !value.is_empty() && matches.iter().any(has_name)
}

impl<App: 'static> Menu<App> {
    pub fn with_source(
        title: impl Into<String>,
        items: Vec<Item>,
        source: Source<App>,
        then: impl Fn(&mut App, &str) -> Result<()> + 'static,
    ) -> Self {
        let (title, input, then) = (title.into(), Input::default(), Rc::new(then));
        Self {
            title,
            input,
            items,
            selected: 0,
            describe: None,
            is_slow: false,
            is_behind: false,
            is_numbered: false,
            complaint: None,
            review: None,
            on_equals: None,
            source,
            then,
        }
    }

    pub fn new(
        title: impl Into<String>,
        items: Vec<Item>,
        then: impl Fn(&mut App, &str) -> Result<()> + 'static,
    ) -> Self {
        Self::with_source(
            title,
            items.clone(),
            Rc::new(move |_, typed| Ok(narrow(&items, typed))),
            then,
        )
    }

    /// Also offers what is typed as a new value. It comes last, unless it is written out and the start of no other.
    pub fn open_ended(self) -> Self {
        let source = self.source.clone();
        let with_typed = move |app: &App, typed: &str| {
            let typed: String = typed.trim().nfc().collect();
            let mut items = source(app, &typed)?;
            if !typed.is_empty() && items.iter().all(|item| item.text != typed) {
                let is_begun = |item: &&Item| is_start_of(&typed, &item.text);
                let at = match is_written_out(&typed, &items) {
                    true => items.iter().take_while(is_begun).count(),
                    false => items.len(),
                };
                items.insert(
                    at,
                    Item {
                        detail: "as typed".into(),
                        ..Item::new(typed)
                    },
                );
            }
            Ok(items)
        };
        Self {
            source: Rc::new(with_typed),
            ..self
        }
    }

    pub fn update(&mut self, app: &App) -> Result<()> {
        self.items = (self.source)(app, self.input.value())?;
        (self.selected, self.is_behind) = (0, false);
        Ok(())
    }

    pub fn step(&mut self, by: isize) {
        self.selected = self
            .selected
            .saturating_add_signed(by)
            .min(self.items.len().saturating_sub(1));
    }
}
