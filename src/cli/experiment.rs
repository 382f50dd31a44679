//! `espalier eval --folds` and `--curve`: how well a parser does on a treebank, and what more trees would buy.

use anyhow::{Context, Result, ensure};
use clap::Args;
use rayon::prelude::*;
use serde::Serialize;

use super::learning::Learning;
use super::output::Output;
use super::progress::watched;
use super::report::{bar, figure, table};
use super::verdict::Verdict;
use crate::learn::{Progress, Stopped};
use crate::model::Model;
use crate::parser::Request;
use crate::score::{Evaluation, Standard};
use crate::treebank::Sentence;

#[derive(Args)]
#[command(next_help_heading = "Cross-validation")]
pub struct Experiment {
    /// Train on all but one of N parts of GOLD, and parse that part, in turn [default: 5]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(2..))]
    folds: Option<u16>,
    /// Do so with more and more training sentences
    #[arg(long)]
    curve: bool,
    #[command(flatten)]
    learning: Learning,
}

#[derive(Serialize)]
struct Point {
    sentences: usize,
    uas: f64,
    las: f64,
    label_accuracy: f64,
}

#[derive(Serialize)]
struct Report<'a> {
    folds: usize,
    #[serde(flatten)]
    last: &'a Point,
    curve: &'a [Point],
    /// The LAS points that 100 more sentences would add, if the curve goes on as it ends.
    gain_from_100_more: Option<f64>,
}

/// Every tree, parsed by a model trained on `size` trees of the other folds. Folds are runs of sentences, so that a
/// text is seldom on both sides.
fn parse_held_out(
    start: &Model,
    trees: &[Sentence],
    folds: usize,
    size: usize,
    progress: &Progress,
) -> Result<Vec<Sentence>, Stopped> {
    let fold = |fold: usize| {
        let held_out = fold * trees.len() / folds..(fold + 1) * trees.len() / folds;
        let training: Vec<_> = trees[held_out.end..]
            .iter()
            .chain(&trees[..held_out.start])
            .take(size)
            .cloned()
            .collect();
        let mut model = start.sized_for(&training);
        model.train(&training, progress)?;
        let parse = |tree: &Sentence| {
            model
                .propose(&tree.without_arcs(), &Request::default())
                .map_or_else(|| tree.without_arcs(), |proposal| proposal.sentence)
        };
        trees[held_out]
            .iter()
            .map(|tree| progress.check().map(|()| parse(tree)))
            .collect::<Result<Vec<_>, _>>()
    };
    Ok((0..folds)
        .into_par_iter()
        .map(fold)
        .collect::<Result<Vec<_>, _>>()?
        .concat())
}

impl Experiment {
    pub(super) fn run(
        &self,
        mut trees: Vec<Sentence>,
        standard: Standard,
        as_json: bool,
        output: Output,
    ) -> Result<Verdict> {
        trees.retain(Sentence::is_complete_tree);
        let (start, folds) = (self.learning.blank()?, usize::from(self.folds.unwrap_or(5)));
        ensure!(
            trees.len() >= folds,
            "{folds} folds need as many complete trees, and there are {}; lower --folds",
            trees.len()
        );
        let most = trees.len() - trees.len() / folds;
        let mut sizes: Vec<usize> = std::iter::successors(Some(most), |size| {
            Some(size / 2).filter(|&half| self.curve && half >= 5)
        })
        .take(8)
        .collect();
        sizes.reverse();
        let mut curve = Vec::new();
        for sentences in sizes {
            let parsed = watched("cross-validating", |progress| {
                parse_held_out(&start, &trees, folds, sentences, progress)
            })?;
            let scores = Evaluation::new(&trees, &parsed, standard)
                .ok()
                .context("parsing changed the text")?;
            curve.push(Point {
                sentences,
                uas: scores.uas().f1,
                las: scores.las().f1,
                label_accuracy: scores.label_accuracy().f1,
            });
        }
        // Accuracy grows about evenly with each doubling of the data.
        let growth = |from: &Point, to: usize| (to as f64 / from.sentences as f64).ln();
        let gain_from_100_more = curve.last_chunk().map(|[before, last]| {
            (last.las - before.las) / growth(before, last.sentences)
                * growth(last, last.sentences + 100)
        });
        if as_json {
            return output.finish_with_json(&Report {
                folds,
                last: &curve[curve.len() - 1],
                curve: &curve,
                gain_from_100_more,
            });
        }
        let row = |point: &Point| {
            vec![
                point.sentences.to_string(),
                figure(point.uas),
                figure(point.las),
                figure(point.label_accuracy),
                bar(point.las),
            ]
        };
        let forecast = gain_from_100_more.map_or(String::new(), |gain| match gain > 0.0 {
            true => format!("If the curve goes on so, another 100 sentences add {gain:.1} LAS.\n"),
            false => {
                "The curve does not rise at its end; with few sentences, that may be chance.\n"
                    .into()
            }
        });
        output.finish_with(&format!(
            "{folds}-fold cross-validation\n{}{forecast}",
            table(
                &["trained on", "UAS", "LAS", "labels"],
                curve.iter().map(row)
            )
        ))
    }
}
