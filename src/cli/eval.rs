//! `espalier eval`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::Args;
use serde_json::{Map, Value, json};

use super::choices::{STANDARDS, one_of};
use super::experiment::Experiment;
use super::input::{Loaded, Reading};
use super::output::Results;
use super::report::{bar, figure, table};
use super::verdict::Verdict;
use crate::conll::Format;
use crate::score::{Evaluation, Score, Significance, Standard};
use crate::treebank::Sentence;

const CONFUSIONS: usize = 15;

/// Score trees against gold ones, or measure a parser by cross-validation
#[derive(Args)]
#[command(
    after_help = "Examples:\n  espalier eval gold.conllu parsed.conllu -v\n  espalier eval gold.conllu first.conllu second.conllu\n  espalier eval gold.conllu --curve"
)]
pub struct Eval {
    gold: PathBuf,
    /// One system's trees, or two to test whether they differ
    #[arg(value_name = "SYSTEM", num_args = 0..=2, required_unless_present_any = ["folds", "curve"], conflicts_with_all = ["folds", "curve"])]
    systems: Vec<PathBuf>,
    /// The scoring rule [default: conll18 for CoNLL-U, otherwise conllx]
    #[arg(long, value_parser = one_of(STANDARDS))]
    standard: Option<Standard>,
    /// Add scores by label, confusions, and where the errors lie
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    experiment: Experiment,
    #[command(flatten)]
    reading: Reading,
}

fn score_table(title: &str, scores: &[(String, Score)]) -> String {
    let row = |(name, score): &(String, Score)| {
        vec![
            name.clone(),
            score.gold.to_string(),
            score.system.to_string(),
            figure(score.precision),
            figure(score.recall),
            figure(score.f1),
            bar(score.f1),
        ]
    };
    table(
        &[
            &title.replace('_', " "),
            "gold",
            "system",
            "precision",
            "recall",
            "F1",
        ],
        scores.iter().map(row),
    )
}

fn measures(evaluation: &Evaluation) -> Vec<(String, Score)> {
    evaluation
        .measures()
        .into_iter()
        .map(|(name, score)| (name.to_owned(), score))
        .collect()
}

fn as_text(evaluation: &Evaluation, verbose: bool) -> String {
    let mut text = score_table("measure", &measures(evaluation))
        + &format!("complete match {}\n", figure(evaluation.complete_match()));
    if verbose {
        let confusions = evaluation
            .confusions()
            .into_iter()
            .take(CONFUSIONS)
            .map(|((gold, system), count)| vec![gold.into(), system.into(), count.to_string()]);
        text += &format!(
            "\n{}\n{}",
            score_table("label", &evaluation.by_label()),
            table(&["gold label", "taken for", "times"], confusions)
        );
        evaluation
            .breakdowns()
            .iter()
            .for_each(|(title, scores)| text += &format!("\n{}", score_table(title, scores)));
    }
    text
}

fn as_json(evaluation: &Evaluation) -> Value {
    let object = |scores: Vec<(String, Score)>| {
        scores
            .into_iter()
            .map(|(name, score)| (name, json!(score)))
            .collect::<Map<_, _>>()
    };
    let confusions = evaluation
        .confusions()
        .into_iter()
        .map(|((gold, system), count)| json!({"gold": gold, "system": system, "count": count}));
    let lower: Vec<_> = measures(evaluation)
        .into_iter()
        .map(|(name, score)| (name.to_lowercase(), score))
        .collect();
    let mut report = json!({
        "standard": evaluation.standard,
        "label_accuracy": evaluation.label_accuracy().f1,
        "complete_match": evaluation.complete_match(),
        "measures": object(lower.clone()),
        "labels": object(evaluation.by_label()),
        "confusions": confusions.collect::<Vec<_>>(),
        "breakdowns": evaluation.breakdowns().into_iter().map(|(title, scores)| (title.to_owned(), json!(object(scores)))).collect::<Map<_, _>>(),
    });
    for (name, score) in lower
        .into_iter()
        .filter(|measure| !["tokens", "sentences", "words", "labels"].contains(&&*measure.0))
    {
        report[name] = json!(score.f1);
    }
    report
}

impl Eval {
    pub(super) fn run(self) -> Result<Verdict> {
        let gold = self.reading.load(&self.gold)?;
        let standard = self
            .standard
            .unwrap_or(match gold.document.dialect().format {
                Format::Conllu | Format::Named => Standard::Conll18,
                _ => Standard::Conllx,
            });
        let output = self
            .results
            .destination
            .for_reading(&[&self.systems[..], std::slice::from_ref(&self.gold)].concat())?;
        let truth = gold.all()?;
        if self.systems.is_empty() {
            return self
                .experiment
                .run(truth, standard, self.results.json, output);
        }
        ensure!(
            !truth.is_empty(),
            "{} has no sentences to score against",
            self.gold.display()
        );
        if let Some((_, line, _)) = gold
            .readable()
            .find(|sentence| sentence.2.words.iter().any(|word| word.head.is_none()))
        {
            return Err(anyhow!(
                "{}:{line}: this gold sentence lacks heads; the gold file comes first, and must be finished",
                self.gold.display()
            ));
        }
        let systems: Vec<Loaded> = self
            .systems
            .iter()
            .map(|path| self.reading.load(path))
            .collect::<Result<_>>()?;
        let trees: Vec<Vec<Sentence>> = systems.iter().map(Loaded::all).collect::<Result<_>>()?;
        let place = |file: &Loaded, index: usize| {
            format!(
                "{}:{}",
                file.path.display(),
                file.sentences
                    .get(index)
                    .map_or("end".into(), |sentence| sentence.0.to_string())
            )
        };
        let mut evaluations = Vec::new();
        for (system, trees) in systems.iter().zip(&trees) {
            evaluations.push(Evaluation::new(&truth, trees, standard).map_err(|[in_gold, in_system]| {
                anyhow!(
                    "{}: the text differs from {}; `espalier agree` compares files whose sentences differ",
                    place(system, in_system),
                    place(&gold, in_gold)
                )
            })?);
        }
        let significance = evaluations
            .get(1)
            .map(|second| Significance::between(&evaluations[0], second));
        if self.results.json {
            let mut report = as_json(&evaluations[0]);
            if let Some(significance) = significance {
                (report["second"], report["significance"]) =
                    (as_json(&evaluations[1]), json!(significance));
            }
            return output.finish_with_json(&report);
        }
        let Some(test) = significance else {
            return output.finish_with(&as_text(&evaluations[0], self.verbose));
        };
        let both: String = systems
            .iter()
            .zip(&evaluations)
            .map(|(system, scores)| {
                format!(
                    "{}\n{}\n",
                    system.path.display(),
                    as_text(scores, self.verbose)
                )
            })
            .collect();
        output.finish_with(&format!(
            "{both}Only the first has {} words right, and only the second {}.\nMcNemar's test: p = {:.4}\nStratified shuffling: p = {:.4}\n",
            test.only_first_right, test.only_second_right, test.mcnemar_p, test.shuffling_p
        ))
    }
}
