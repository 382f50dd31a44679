//! `espalier agree`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;

use super::input::Reading;
use super::output::Results;
use super::report::{figure, table};
use super::verdict::Verdict;
use crate::score::{Agreement, Pairing};

const DISAGREEMENTS: usize = 15;

/// Measure the agreement between two annotators
#[derive(Args)]
#[command(after_help = "Example:\n  espalier agree first.conllu second.conllu")]
pub struct Agree {
    #[arg(value_name = "A")]
    first: PathBuf,
    #[arg(value_name = "B")]
    second: PathBuf,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reading: Reading,
}

impl Agree {
    pub(super) fn run(self) -> Result<Verdict> {
        let files = [
            self.reading.load(&self.first)?,
            self.reading.load(&self.second)?,
        ];
        let [(first_numbers, first), (second_numbers, second)]: [(Vec<_>, Vec<_>); 2] =
            files.each_ref().map(|file| {
                file.mention_broken();
                file.readable()
                    .map(|(number, _, sentence)| (number, sentence.clone()))
                    .unzip()
            });
        let pairing = Pairing::new(&first, &second);
        let mut agreement = Agreement::new(&first, &second, &pairing);
        ensure!(
            agreement.words > 0,
            "the files have no finished sentence in common; check that they annotate the same text"
        );
        let numbered = |side: usize, indices: &mut dyn Iterator<Item = usize>| {
            indices
                .map(|index| [&first_numbers, &second_numbers][side][index])
                .collect::<Vec<_>>()
        };
        agreement.unfinished =
            numbered(0, &mut agreement.unfinished.iter().map(|number| number - 1));
        let recut: Vec<_> = pairing
            .recut
            .iter()
            .map(|runs| [0, 1].map(|side| numbered(side, &mut runs[side].clone())))
            .collect();
        let alone = [0, 1].map(|side| numbered(side, &mut pairing.alone[side].iter().copied()));
        let output = self
            .results
            .destination
            .for_reading(&[self.first, self.second])?;
        if self.results.json {
            let mut report = json!(agreement);
            report["cut_differently"] = recut
                .iter()
                .map(|[first, second]| json!({"first": first, "second": second}))
                .collect();
            (report["only_in_first"], report["only_in_second"]) =
                (json!(alone[0]), json!(alone[1]));
            return output.finish_with_json(&report);
        }
        let figures = [
            ("sentences compared", agreement.sentences.to_string()),
            ("words compared", agreement.words.to_string()),
            ("same head", figure(agreement.head_agreement)),
            ("same label", figure(agreement.label_agreement)),
            ("same head and label", figure(agreement.labelled_agreement)),
            (
                "Cohen's kappa for labels",
                agreement
                    .label_kappa
                    .map_or("undefined".into(), |kappa| format!("{kappa:.3}")),
            ),
        ];
        let disagreements = agreement
            .disagreements
            .iter()
            .take(DISAGREEMENTS)
            .map(|case| {
                vec![
                    case.first.to_string(),
                    case.second.to_string(),
                    if case.same_head { "same" } else { "different" }.into(),
                    case.count.to_string(),
                ]
            });
        let mut text = table(&[], figures.map(|(name, value)| vec![name.into(), value]))
            + "\n"
            + &table(&["A", "B", "head", "times"], disagreements);
        let list = |numbers: &[usize]| {
            numbers
                .iter()
                .map(usize::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let mut left_out: Vec<String> = recut
            .iter()
            .map(|[first, second]| {
                format!("cut differently: A {}; B {}", list(first), list(second))
            })
            .collect();
        let others = [
            ("only in A", &alone[0]),
            ("only in B", &alone[1]),
            ("unfinished, as numbered in A", &agreement.unfinished),
        ];
        left_out.extend(
            others
                .iter()
                .filter(|kind| !kind.1.is_empty())
                .map(|(kind, numbers)| format!("{kind}: {}", list(numbers))),
        );
        if !left_out.is_empty() {
            text += &format!("\nSentences not compared\n  {}\n", left_out.join("\n  "));
        }
        output.finish_with(&text)
    }
}
