//! `espalier simulate`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::Verdict;
use super::input::Reading;
use super::learning::{Learning, bar};
use super::output::Destination;
use super::report::table;
use crate::conll::Document;
use crate::editor::{Editor, Options};
use crate::score::percent;
use crate::store::{Access, OpenFile, Settings, Shelf};
use crate::treebank::{Inventory, Sentence};
use crate::tui::{App, Look, simulate};

/// Count the corrections and keys that an ideal annotator would need to make a treebank
#[derive(Args)]
#[command(after_help = "Example:\n  espalier simulate gold.conllu")]
pub struct Simulate {
    gold: PathBuf,
    /// Start from a trained model
    #[arg(short, long, value_name = "MODEL")]
    model: Option<PathBuf>,
    /// Also learn from this file's trees
    #[arg(long, value_name = "OTHER")]
    train: Vec<PathBuf>,
    /// Retrain after this many accepted sentences; 0 for never [default: 20]
    #[arg(long, value_name = "N")]
    retrain_every: Option<usize>,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    learning: Learning,
}

impl Simulate {
    pub(super) fn run(self) -> Result<Verdict> {
        let gold = self.reading.trees(std::slice::from_ref(&self.gold))?;
        ensure!(
            !gold.is_empty(),
            "{} has no complete tree to replay",
            self.gold.display()
        );
        let mut inventory = Inventory::default();
        gold.iter().for_each(|tree| inventory.add(tree));
        // An annotator knows the scheme beforehand, though not the trees.
        let mut settings = Settings::default();
        (settings.retrain_every, settings.ud) =
            (self.retrain_every, Some(inventory.scheme().is_ud));
        settings.several_roots = Some(gold.iter().any(|tree| tree.dependents(0).count() > 1));
        let look = Look::new(&settings, false)?;
        let hidden = Document::of(gold.iter().map(|tree| {
            let mut hidden = Sentence {
                comments: Vec::new(),
                ..tree.without_arcs()
            };
            crate::conll::Dialect::standard(crate::conll::Format::Conllu).drop_unheld(&mut hidden);
            hidden
        }));
        let shelf = Shelf {
            files: vec![OpenFile::in_memory(&self.gold, hidden, Access::InMemory)],
        };
        let model = self.model.as_deref();
        let (start, extra) = (
            Some(self.learning.for_annotating(model).start(model)?),
            Reading::default().trees(&self.train)?,
        );
        let editor = Editor::new(
            shelf,
            Options {
                settings,
                start,
                extra,
                compare: None,
                cache: None,
                waker: None,
            },
        );
        let bar = bar("annotating", gold.len());
        let effort = simulate(&mut App::new(editor, look), &gold, || bar.inc(1))?;
        drop(bar);
        let output = self.destination.for_reading(&[self.gold])?;
        if self.json {
            return output.finish_with_json(&effort);
        }
        let counts = [
            ("words", effort.words),
            ("wrong at first", effort.wrong),
            ("corrections", effort.corrections),
            ("keys", effort.keys),
            ("of which moving", effort.moving_keys),
        ];
        let rows = counts.map(|(name, count)| {
            vec![
                name.into(),
                count.to_string(),
                format!("{:.1}", percent(count, effort.words)),
            ]
        });
        let right = percent(effort.sure_and_right, effort.sure);
        output.finish_with(&format!(
            "{}Of {} words shown as 90% sure or more, {right:.1}% were right.\n",
            table(&["", "count", "per 100 words"], rows),
            effort.sure
        ))
    }
}
