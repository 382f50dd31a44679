//! A list that typing narrows.

use std::rc::Rc;

use anyhow::Result;
use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;
use tui_input::Input;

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
    /// Whether it is what the word already has. Someone who types wants a change, so it gives way to its peers.
    pub is_current: bool,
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

pub struct Menu<App> {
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

/// An exact match first, then those that start with the text, then the rest; each group keeps its order.
pub fn narrow(items: &[Item], typed: &str) -> Vec<Item> {
    let (matcher, lower) = (SkimMatcherV2::default().ignore_case(), typed.to_lowercase());
    let rank = |item: &Item| {
        let text = item.text.to_lowercase();
        let group = match () {
            () if typed.is_empty() || item.text == typed => return Some(0),
            () if text == lower => 1,
            () if text.starts_with(&lower) => 2,
            () if text.contains(&lower) => 3,
            () => matcher.fuzzy_match(&item.text, typed).map(|_| 4)?,
        };
        Some(2 * group + usize::from(item.is_current))
    };
    let mut ranked: Vec<_> = items
        .iter()
        .filter_map(|item| Some((rank(item)?, item.clone())))
        .collect();
    ranked.sort_by_key(|entry| entry.0);
    ranked.into_iter().map(|entry| entry.1).collect()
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

    /// Also offers what is typed as a new value, last.
    pub fn open_ended(self) -> Self {
        let source = self.source.clone();
        let with_typed = move |app: &App, typed: &str| {
            let (mut items, typed) = (source(app, typed.trim())?, typed.trim());
            if !typed.is_empty() && items.iter().all(|item| item.text != typed) {
                items.push(Item {
                    detail: "as typed".into(),
                    ..Item::new(typed)
                });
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
