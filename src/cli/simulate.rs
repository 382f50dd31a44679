//! `espalier simulate`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use unicode_normalization::UnicodeNormalization;

use super::input::Reading;
use super::learning::{Annotating, connected};
use super::output::Results;
use super::progress::bar;
use super::report::table;
use super::verdict::Verdict;
use crate::conll::{Dialect, Document, Format, InputFormat, ReadOptions};
use crate::editor::{Editor, Options};
use crate::import;
use crate::score::percent;
use crate::segmenter::spaced_tokens;
use crate::store::{Access, Corpus, OpenFile, Settings};
use crate::treebank::{Inventory, Sentence, Token};
use crate::tui::{Effort, Look, simulate};

/// Count the corrections and keys that an ideal annotator would need to make a treebank
#[derive(Args)]
#[command(
    after_help = "Examples:\n  espalier simulate gold.conllu\n  espalier simulate gold.conllu --from-text"
)]
pub struct Simulate {
    gold: PathBuf,
    /// Start from the running text, and make the words, lemmas, tags and features too
    #[arg(long)]
    from_text: bool,

    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    annotating: Annotating,
}

const SENTENCES_IN_A_PARAGRAPH: usize = 10;

fn without_arcs(gold: &[Sentence]) -> Document {
    Document::of(gold.iter().map(|tree| {
        let mut hidden = Sentence {
            comments: Vec::new(),
            ..tree.without_arcs()
        };
        Dialect::standard(Format::Conllu).drop_unheld(&mut hidden);
        hidden
    }))
}

/// Text is read, and typed, in normal form C and with single spaces.
fn normalise(tree: &mut Sentence) {
    let tokens = tree.multiwords.iter_mut().map(|token| &mut token.columns);
    for word in tree.words.iter_mut().chain(tokens) {
        word.form = word
            .form
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .nfc()
            .collect();
        word.lemma = word.lemma.trim().nfc().collect();
    }
}

fn running_text(gold: &[Sentence]) -> Result<Document> {
    let paragraph = |trees: &[Sentence]| {
        trees
            .iter()
            .map(|tree| Token::spell(&spaced_tokens(tree)))
            .collect::<String>()
            + "\n\n"
    };
    let text: String = gold
        .chunks(SENTENCES_IN_A_PARAGRAPH)
        .map(paragraph)
        .collect();
    let options = ReadOptions {
        format: Some(InputFormat::Text),
        marks_cuts: true,
        ..ReadOptions::default()
    };
    Ok(import::read(
        text.as_bytes(),
        Path::new("gold.txt"),
        &options,
    )?)
}

fn report(effort: &Effort) -> String {
    let mut counts = vec![
        ("words", effort.words),
        ("wrong at first", effort.wrong),
        ("corrections", effort.corrections),
        ("keys", effort.keys),
        ("of which moving", effort.moving_keys),
    ];
    if let Some(layers) = &effort.layers {
        counts[1].0 = "arcs wrong at first";
        counts.extend([
            ("keys for words", layers.words.keys),
            ("keys for morphology", layers.morphology.keys),
            ("keys for the tree", layers.tree.keys),
        ]);
    }
    let rows = counts.into_iter().map(|(name, count)| {
        vec![
            name.into(),
            count.to_string(),
            format!("{:.1}", percent(count, effort.words)),
        ]
    });
    let right = percent(effort.sure_and_right, effort.sure);
    format!(
        "{}Of {} words shown as 90% sure or more, {right:.1}% were right.\n",
        table(&["", "count", "per 100 words"], rows),
        effort.sure
    )
}

impl Simulate {
    pub(super) fn run(self) -> Result<Verdict> {
        let mut gold = self.reading.trees(std::slice::from_ref(&self.gold))?;
        gold.iter_mut()
            .filter(|_| self.from_text)
            .for_each(normalise);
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
        let hidden = if self.from_text {
            running_text(&gold)?
        } else {
            without_arcs(&gold)
        };
        let corpus = Corpus {
            files: vec![OpenFile::in_memory(&self.gold, hidden, Access::InMemory)],
        };
        let (start, remark) = self
            .annotating
            .for_text(connected(self.annotating.unconnected()?)?, &gold);
        remark.into_iter().for_each(super::verdict::note);
        let start = Some(start);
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
        let effort = simulate(&mut look.around(editor), &gold, self.from_text, || {
            bar.inc(1)
        })?;
        drop(bar);
        let output = self.results.destination.for_reading(&[self.gold])?;
        if self.results.json {
            return output.finish_with_json(&effort);
        }
        output.finish_with(&report(&effort))
    }
}
