//! `espalier doubts`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::find::in_context;
use super::input::Reading;
use super::learning::Start;
use super::output::Results;
use super::progress::watched;
use super::verdict::Verdict;
use crate::model::{Doubt, Panel};
use crate::score::lexicon::{self, lexicon};
use crate::tagger::Analysis;
use crate::treebank::{Row, Sentence};

/// List the arcs most likely to be wrong, each judged by a parser that did not learn from its sentence
#[derive(Args)]
#[command(after_help = "Example:\n  espalier doubts parsed.conllu -n 20")]
pub struct Doubts {
    file: PathBuf,
    /// List at most this many [default: all that the parser gives less than even odds]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    /// Also list doubtful tags, features and lemmas
    #[arg(long)]
    words: bool,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    start: Start,
}

/// A judge that is sure of another analysis counts for so much, and each unit of the lexicon's suspicion for so much.
/// Together they come to the scale of the arcs' suspicion.
const SURE_OTHER_ANALYSIS: f32 = 0.8;
const BY_LEXICON: f32 = 0.45;

/// One word that is doubted, in its arc or in its analysis.
struct Listed {
    /// Among the complete trees.
    index: usize,
    word: usize,
    probability: f32,
    suspicion: f32,
    /// What is given, and what the judge has.
    text: String,
    details: Value,
}

fn arc(sentence: &Sentence, head: usize, label: &str) -> String {
    head.checked_sub(1).map_or(label.to_owned(), |index| {
        format!("{label} of {head} {}", sentence.words[index].form)
    })
}

fn of_arc(
    index: usize,
    tree: &Sentence,
    Doubt {
        word,
        probability,
        preferred,
        suspicion,
    }: Doubt,
) -> Listed {
    let given = tree.word(word);
    let (own, other) = (
        arc(tree, given.head.unwrap_or(0), &given.deprel),
        arc(tree, preferred.head, &preferred.label),
    );
    let text = format!(
        "given {own} ({:.0}%), the parser has {other} ({:.0}%)",
        100.0 * probability,
        100.0 * preferred.probability
    );
    let preferred = json!({"head": preferred.head, "label": preferred.label, "probability": preferred.probability});
    Listed {
        index,
        word,
        probability,
        suspicion,
        text,
        details: json!({"layer": "tree", "head": given.head, "label": given.deprel, "preferred": preferred}),
    }
}

fn of_analysis(
    index: usize,
    tree: &Sentence,
    (word, probability, best): (usize, f32, Analysis),
    by_lexicon: f32,
) -> Listed {
    let own = lexicon::Analysis::of(tree.word(word));
    let preferred = json!({"lemma": best.lemma, "upos": best.tag, "feats": best.feats, "probability": best.probability});
    let other = lexicon::Analysis {
        lemma: best.lemma,
        upos: best.tag,
        feats: best.feats,
    };
    Listed {
        index,
        word,
        probability,
        suspicion: SURE_OTHER_ANALYSIS * (best.probability - probability) + BY_LEXICON * by_lexicon,
        text: format!(
            "given {own} ({:.0}%), the tagger has {other} ({:.0}%)",
            100.0 * probability,
            100.0 * best.probability
        ),
        details: json!({"layer": "morphology", "lemma": own.lemma, "upos": own.upos, "feats": own.feats, "preferred": preferred}),
    }
}

impl Doubts {
    /// Likeliest first.
    fn judge(&self, trees: &[Sentence], scheme: &crate::treebank::Scheme) -> Result<Vec<Listed>> {
        let start = self.start.load_for_learning(trees)?;
        let entries = if self.words {
            lexicon(&trees.iter().map(Some).collect::<Vec<_>>())
        } else {
            Vec::new()
        };
        let by_lexicon: FxHashMap<(usize, usize), f32> = entries
            .iter()
            .map(|entry| (entry.uses[0], entry.suspicion))
            .collect();
        let doubts = watched("judging", |progress| {
            let panel = Panel::train(&start, trees, progress)?;
            let of_tree = |(index, tree): (usize, &Sentence)| {
                let mut listed: Vec<Listed> = panel
                    .doubts(tree, scheme)
                    .into_iter()
                    .map(|doubt| of_arc(index, tree, doubt))
                    .collect();
                for doubt in if self.words {
                    panel.doubted_analyses(tree)
                } else {
                    Vec::new()
                } {
                    let suspicion = by_lexicon.get(&(index, doubt.0)).copied().unwrap_or(0.0);
                    listed.push(of_analysis(index, tree, doubt, suspicion));
                }
                progress.check().map(|()| listed)
            };
            trees
                .par_iter()
                .enumerate()
                .map(of_tree)
                .collect::<Result<Vec<_>, _>>()
        })?;
        let mut doubts: Vec<Listed> = doubts
            .into_iter()
            .flatten()
            .filter(|doubt| self.limit.is_some() || doubt.probability < 0.5)
            .collect();
        doubts.sort_by(|first, second| second.suspicion.total_cmp(&first.suspicion));
        doubts.truncate(self.limit.unwrap_or(usize::MAX));
        Ok(doubts)
    }

    pub(super) fn run(self) -> Result<Verdict> {
        let file = self.reading.load(&self.file)?;
        file.mention_broken();
        let complete = file
            .readable()
            .filter(|(.., sentence)| sentence.is_complete_tree());
        let (numbers, trees): (Vec<usize>, Vec<Sentence>) = complete
            .map(|(number, _, tree)| (number, tree.clone()))
            .unzip();
        ensure!(
            !trees.is_empty(),
            "{} has no complete tree to judge; `espalier parse` makes some",
            self.file.display()
        );
        let doubts = self.judge(&trees, &file.scheme()?)?;
        let output = self.results.destination.for_reading(
            &[
                std::slice::from_ref(&self.file),
                self.start.model.as_slice(),
            ]
            .concat(),
        )?;
        let as_json = |Listed {
                           index,
                           word,
                           probability,
                           mut details,
                           ..
                       }: Listed| {
            details["sentence"] = numbers[index].into();
            details["word"] = word.into();
            details["form"] = trees[index].word(word).form.as_str().into();
            details["probability"] = probability.into();
            details
        };
        let as_text = |Listed {
                           index, word, text, ..
                       }: Listed| {
            let (number, context) = (numbers[index], in_context(&trees[index], &[word]));
            format!(
                "{}:{}: sentence {number}, word {word}: {context}\n    {text}\n",
                self.file.display(),
                file.line_of(number, Some(Row::Word(word)))
            )
        };
        match self.results.json {
            true => output.finish_with_json(&doubts.into_iter().map(as_json).collect::<Vec<_>>()),
            false => output.finish_with(&doubts.into_iter().map(as_text).collect::<String>()),
        }
    }
}
