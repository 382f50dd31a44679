//! The annotation state: the cursor, pins, undo, the order of work, and the parser that learns in the background.
//! It knows no terminal, so the screen, `simulate` and the tests all drive the same thing.

mod accept;
mod compare;
mod corrections;
mod draft;
mod files;
mod history;
mod job;
mod learner;
mod navigation;
mod record;
mod search;
mod structure;
mod trainer;
mod vocabulary;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, bail};
pub use draft::{Draft, Origin};
pub use search::Likeness;
pub use trainer::Waker;

use self::compare::Comparison;
use self::history::History;
use self::learner::Learner;
use self::record::Record;
use crate::parser::Model;
use crate::store::{Access, Entry, LearnFrom, Order, Settings, Shape, Shelf};
use crate::treebank::{Inventory, Scheme, Sentence};

/// The scheme of a treebank is judged from about this many sentences.
const SAMPLE_SENTENCES: usize = 1500;

pub struct Options {
    pub settings: Settings,
    /// The model that all training starts from. Without one there are no proposals.
    pub start: Option<Model>,
    /// Trees from other files to learn from.
    pub extra: Vec<Sentence>,
    /// A second annotation of the same text.
    pub compare: Option<Vec<Sentence>>,
    pub cache: Option<PathBuf>,
    /// Called when background work has finished. Without it, training runs at once and in the foreground.
    pub waker: Option<Waker>,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub struct Place {
    /// Counted from 0.
    pub sentence: usize,
    /// Counted from 1. In a sentence that can't be read, it counts lines.
    pub word: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Todo,
    Unchecked,
    Checked,
    Broken,
    Conflict,
}

impl State {
    pub fn name(self) -> &'static str {
        ["to do", "unchecked", "checked", "broken", "conflict"][self as usize]
    }

    pub fn of(entry: &Entry) -> Self {
        match entry.shape {
            _ if entry.conflict.is_some() => Self::Conflict,
            Shape::Tree if entry.checked.is_some() => Self::Checked,
            Shape::Tree => Self::Unchecked,
            Shape::Partial => Self::Todo,
            Shape::Broken => Self::Broken,
        }
    }
}

pub struct Editor {
    pub shelf: Shelf,
    pub scheme: Scheme,
    pub order: Order,
    pub record: Record,
    cursor: Place,
    draft: Arc<Draft>,
    inventory: Inventory,
    history: History,
    learner: Option<Learner>,
    comparison: Option<Comparison>,
    annotator: String,
    learn_from: LearnFrom,
    notices: Vec<String>,
}

impl Editor {
    pub fn new(shelf: Shelf, options: Options) -> Self {
        let Options {
            settings,
            start,
            extra,
            compare,
            cache,
            waker,
        } = options;
        let stride = shelf.len().div_ceil(SAMPLE_SENTENCES).max(1);
        let sample: Vec<Sentence> = (0..shelf.len())
            .step_by(stride)
            .filter_map(|index| shelf.read(index).ok())
            .collect();
        let mut inventory = Inventory::default();
        sample.iter().for_each(|sentence| inventory.add(sentence));
        let from_system = || {
            ["USER", "USERNAME"]
                .into_iter()
                .find_map(|name| std::env::var(name).ok())
        };
        let mut editor = Self {
            scheme: settings.scheme(inventory.scheme()),
            order: settings.next,
            record: Record::default(),
            cursor: Place {
                sentence: 0,
                word: 1,
            },
            draft: Arc::default(),
            inventory,
            history: History::default(),
            learner: None,
            comparison: compare.map(|other| Comparison::new(&shelf, other)),
            annotator: settings
                .annotator
                .clone()
                .or_else(from_system)
                .unwrap_or("unknown".into()),
            learn_from: settings.learn_from,
            notices: Vec::new(),
            shelf,
        };
        if let Some(mut start) = start {
            sample
                .iter()
                .filter(|sentence| !sentence.is_annotated())
                .for_each(|sentence| start.observe(sentence));
            let mut learner = Learner::new(
                start,
                extra,
                settings.retrain_every.unwrap_or(20),
                cache,
                waker,
            );
            learner.warm_up(editor.material(), editor.count(State::Todo) > 0);
            editor.learner = Some(learner);
        }
        editor.resume();
        editor
    }

    pub fn cursor(&self) -> Place {
        self.cursor
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// `None` only if there are no sentences at all.
    pub fn entry(&self) -> Option<&Entry> {
        self.shelf.get(self.cursor.sentence)
    }

    pub fn count(&self, state: State) -> usize {
        self.shelf
            .entries()
            .filter(|entry| State::of(entry) == state)
            .count()
    }

    pub fn is_read_only(&self) -> bool {
        self.shelf.file_of(self.cursor.sentence).access == Access::ReadOnly
    }

    pub fn has_parser(&self) -> bool {
        self.learner.is_some()
    }

    pub fn is_learning(&self) -> bool {
        self.learner.as_ref().is_some_and(Learner::is_busy)
    }

    /// What has happened that the user should know, oldest first.
    pub fn take_notices(&mut self) -> Vec<String> {
        let of_files = self
            .shelf
            .files
            .iter_mut()
            .flat_map(|file| std::mem::take(&mut file.notices));
        of_files.chain(std::mem::take(&mut self.notices)).collect()
    }

    pub fn require_editable(&self) -> Result<&Entry> {
        match self.entry() {
            _ if self.is_read_only() => bail!("this file is open read-only"),
            Some(entry) => Ok(entry),
            None => bail!("this file has no sentences"),
        }
    }

    /// The current sentence as the file has it, to be changed and committed.
    pub fn editable(&self) -> Result<Sentence> {
        self.require_editable()?;
        match self.draft.broken {
            Some(_) => bail!("this sentence can't be read; i edits the line under the cursor"),
            None => Ok(self.draft.stored.clone()),
        }
    }
}
