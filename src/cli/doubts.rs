//! `espalier doubts`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use rayon::prelude::*;
use serde_json::json;

use super::find::in_context;
use super::input::Reading;
use super::learning::Start;
use super::output::Results;
use super::progress::watched;
use super::verdict::Verdict;
use crate::model::{Doubt, Panel};
use crate::treebank::{Row, Sentence};

/// List the arcs most likely to be wrong, each judged by a parser that did not learn from its sentence
#[derive(Args)]
#[command(after_help = "Example:\n  espalier doubts parsed.conllu -n 20")]
pub struct Doubts {
    file: PathBuf,
    /// List at most this many [default: all that the parser gives less than even odds]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,

    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    start: Start,
}

fn arc(sentence: &Sentence, head: usize, label: &str) -> String {
    head.checked_sub(1).map_or(label.to_owned(), |index| {
        format!("{label} of {head} {}", sentence.words[index].form)
    })
}

impl Doubts {
    pub(super) fn run(self) -> Result<Verdict> {
        let file = self.reading.load(&self.file)?;
        file.mention_broken();
        let (numbers, trees): (Vec<usize>, Vec<Sentence>) = file
            .readable()
            .filter(|item| item.2.is_complete_tree())
            .map(|item| (item.0, item.2.clone()))
            .unzip();
        ensure!(
            !trees.is_empty(),
            "{} has no complete tree to judge; `espalier parse` makes some",
            self.file.display()
        );
        let (start, scheme) = (self.start.load_for_learning(&trees)?, file.scheme()?);
        let doubts = watched("judging", |progress| {
            let panel = Panel::train(&start, &trees, progress)?;
            trees
                .par_iter()
                .map(|tree| progress.check().map(|()| panel.doubts(tree, &scheme)))
                .collect::<Result<Vec<_>, _>>()
        })?;
        let mut doubts: Vec<(usize, Doubt)> = doubts
            .into_iter()
            .enumerate()
            .flat_map(|(index, doubts)| doubts.into_iter().map(move |doubt| (index, doubt)))
            .collect();
        doubts.retain(|doubt| self.limit.is_some() || doubt.1.probability < 0.5);
        doubts.sort_by(|a, b| b.1.suspicion.total_cmp(&a.1.suspicion));
        doubts.truncate(self.limit.unwrap_or(usize::MAX));
        let output = self.results.destination.for_reading(
            &[
                std::slice::from_ref(&self.file),
                self.start.model.as_slice(),
            ]
            .concat(),
        )?;
        let as_json = |(
            index,
            Doubt {
                word,
                probability,
                preferred,
                ..
            },
        ): &(usize, Doubt)| {
            let given = trees[*index].word(*word);
            json!({
                "sentence": numbers[*index], "word": word, "form": given.form, "head": given.head, "label": given.deprel,
                "probability": probability,
                "preferred": {"head": preferred.head, "label": preferred.label, "probability": preferred.probability},
            })
        };
        let as_text = |(
            index,
            Doubt {
                word,
                probability,
                preferred,
                ..
            },
        ): &(usize, Doubt)| {
            let (tree, number) = (&trees[*index], numbers[*index]);
            let given = arc(
                tree,
                tree.word(*word).head.unwrap_or(0),
                &tree.word(*word).deprel,
            );
            format!(
                "{}:{}: sentence {number}, word {word}: {}\n    given {given} ({:.0}%), the parser has {} ({:.0}%)\n",
                self.file.display(),
                file.line_of(number, Some(Row::Word(*word))),
                in_context(tree, *word),
                100.0 * probability,
                arc(tree, preferred.head, &preferred.label),
                100.0 * preferred.probability
            )
        };
        match self.results.json {
            true => output.finish_with_json(&doubts.iter().map(as_json).collect::<Vec<_>>()),
            false => output.finish_with(&doubts.iter().map(as_text).collect::<String>()),
        }
    }
}
