//! `espalier simulate`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::input::Reading;
use super::learning::{Annotating, connected};
use super::output::Results;
use super::progress::bar;
use super::report::table;
use super::verdict::Verdict;
use crate::conll::Document;
use crate::editor::{Editor, Options};
use crate::score::percent;
use crate::store::{Access, Corpus, OpenFile, Settings};
use crate::treebank::{Inventory, Sentence};
use crate::tui::{Look, simulate};

/// Count the corrections and keys that an ideal annotator would need to make a treebank
#[derive(Args)]
#[command(after_help = "Example:\n  espalier simulate gold.conllu")]
pub struct Simulate {
    gold: PathBuf,

    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    annotating: Annotating,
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
        (settings.retrain_every, settings.ud) = (
            self.annotating.retrain_every,
            Some(inventory.scheme().is_ud),
        );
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
        let corpus = Corpus {
            files: vec![OpenFile::in_memory(&self.gold, hidden, Access::InMemory)],
        };
        let start = Some(connected(self.annotating.unconnected()?)?);
        let extra = self.annotating.extra_trees()?;
        let editor = Editor::new(
            corpus,
            Options {
                settings,
                start,
                extra,
                ..Options::default()
            },
        );
        let bar = bar("annotating", gold.len());
        let effort = simulate(&mut look.around(editor), &gold, || bar.inc(1))?;
        drop(bar);
        let output = self.results.destination.for_reading(&[self.gold])?;
        if self.results.json {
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
