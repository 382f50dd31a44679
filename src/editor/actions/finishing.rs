//! Making a treebank fit to publish: its faults, their sure repairs, and its lexicon.

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::rewriting::Revision;
use crate::conll::Format;
use crate::editor::place::{Place, round_from};
use crate::editor::state::Editor;
use crate::query::breaches;
use crate::score::lexicon::{Analysis, Entry, lexicon};
use crate::treebank::Sentence;
use crate::treebank::validate::{FileRules, UNANNOTATED, problems};

/// Sentences are checked this many at a time, so that a near fault is found without reading the rest.
const BATCH: usize = 256;

#[derive(Clone)]
pub struct Fault {
    pub place: Place,
    pub code: &'static str,
    pub message: String,
}

impl Editor {
    fn has_ud_comments(&self, index: usize) -> bool {
        self.scheme.is_ud && self.corpus.file_of(index).dialect.format == Format::Conllu
    }

    /// Those of some sentences. `rules` has seen what comes before them, or else judges each alone.
    fn faults_of(&self, indices: &[usize], mut rules: Option<&mut FileRules>) -> Vec<Fault> {
        let (corpus, scheme, prohibitions) = (&self.corpus, &self.scheme, &self.prohibitions);
        let check = |&index: &usize| {
            corpus.read(index).map(|sentence| {
                (
                    [
                        problems(&sentence, scheme),
                        breaches(prohibitions, &sentence, scheme),
                    ]
                    .concat(),
                    sentence,
                )
            })
        };
        let mut faults = Vec::new();
        for (&index, outcome) in indices
            .iter()
            .zip(indices.par_iter().map(check).collect::<Vec<_>>())
        {
            let fault = |word, code, message| Fault {
                place: Place {
                    sentence: index,
                    word,
                },
                code,
                message,
            };
            let (mut found, sentence) = match outcome {
                Ok(checked) => checked,
                Err(broken) => {
                    faults.push(fault(broken.line + 1, broken.code, broken.cause));
                    continue;
                }
            };
            if self.has_ud_comments(index) {
                found.extend(
                    rules
                        .as_deref_mut()
                        .unwrap_or(&mut FileRules::default())
                        .problems(&sentence),
                );
            }
            found.sort_by_key(|problem| problem.word());
            // A sentence that is still to do is one fault, and not one for each word.
            let mut is_first_gap = true;
            found
                .retain(|problem| problem.code != UNANNOTATED || std::mem::take(&mut is_first_gap));
            faults.extend(
                found
                    .into_iter()
                    .map(|problem| fault(problem.word(), problem.code, problem.message)),
            );
        }
        faults
    }

    /// All, in order.
    pub fn faults(&self) -> Vec<Fault> {
        let (indices, mut rules): (Vec<usize>, _) =
            ((0..self.corpus.len()).collect(), FileRules::default());
        indices
            .chunks(BATCH)
            .flat_map(|batch| self.faults_of(batch, Some(&mut rules)))
            .collect()
    }

    /// The next fault of one kind, or of any but a missing tree, going round the treebank.
    pub fn next_fault(&self, code: Option<&str>) -> Result<Fault> {
        let is_wanted =
            |fault: &Fault| code.map_or(fault.code != UNANNOTATED, |code| fault.code == code);
        let later = self
            .faults_of(&[self.cursor.sentence], None)
            .into_iter()
            .find(|fault| is_wanted(fault) && fault.place > self.cursor);
        let others: Vec<usize> = round_from(self.cursor.sentence, self.corpus.len(), true)
            .chain([self.cursor.sentence])
            .collect();
        let elsewhere = || {
            others
                .chunks(BATCH)
                .find_map(|batch| self.faults_of(batch, None).into_iter().find(is_wanted))
        };
        let between_sentences = || {
            let all: Vec<Fault> = self.faults().into_iter().filter(is_wanted).collect();
            all.iter()
                .find(|fault| fault.place > self.cursor)
                .or(all.first())
                .cloned()
        };
        later
            .or_else(elsewhere)
            .or_else(between_sentences)
            .context("no fault is left")
    }

    fn all_sentences(&self) -> Vec<Option<Sentence>> {
        let corpus = &self.corpus;
        (0..corpus.len())
            .into_par_iter()
            .map(|index| corpus.read_verbatim(index).ok())
            .collect()
    }

    pub fn plan_mending(&self) -> Result<Vec<Revision>> {
        ensure!(
            self.has_ud_comments(self.cursor.sentence),
            "the repairs are those of UD, and this is not UD in CoNLL-U"
        );
        let (sentences, mut revisions) = (self.all_sentences(), Vec::new());
        let mut ids: FxHashSet<String> = sentences
            .iter()
            .flatten()
            .filter_map(|sentence| sentence.id().map(String::from))
            .collect();
        for (index, before) in sentences
            .iter()
            .enumerate()
            .filter(|&(index, _)| self.has_ud_comments(index))
        {
            let Some(before) = before else { continue };
            let new_id = || {
                let stem = crate::conll::stem(&self.corpus.file_of(index).path);
                let mut numbered = (self.corpus.locate(index).1 + 1..)
                    .map(|number| Sentence::id_of(&stem, number));
                numbered
                    .find(|id| ids.insert(id.clone()))
                    .unwrap_or_default()
            };
            let mut after = before.clone();
            let mended = after.mend(new_id).join(", ");
            revisions.extend(self.revision(index, before, after, mended));
        }
        ensure!(!revisions.is_empty(), "no fault has a sure repair");
        Ok(revisions)
    }

    pub fn lexicon(&self) -> Vec<Entry> {
        lexicon(
            &self
                .all_sentences()
                .iter()
                .map(Option::as_ref)
                .collect::<Vec<_>>(),
        )
    }

    /// Gives the uses of an entry another analysis, as long as they are still its uses.
    pub fn plan_analysis(&self, entry: &Entry, analysis: &Analysis) -> Result<Vec<Revision>> {
        let (mut uses, mut revisions) = (entry.uses.clone(), Vec::new());
        uses.sort_unstable();
        for same in uses.chunk_by(|first, second| first.0 == second.0) {
            let Ok(before) = self.corpus.read_verbatim(same[0].0) else {
                continue;
            };
            let mut after = before.clone();
            for &(_, number) in same {
                if let Some(word) = after.words.get_mut(number - 1).filter(|word| {
                    word.form.to_lowercase() == entry.form && Analysis::of(word) == entry.analysis
                }) {
                    Analysis {
                        lemma: word.lemma,
                        upos: word.upos,
                        feats: word.feats,
                    } = analysis.clone();
                }
            }
            revisions.extend(self.revision(same[0].0, &before, after, analysis.to_string()));
        }
        ensure!(!revisions.is_empty(), "that would change nothing");
        Ok(revisions)
    }

    /// What to say of a word on screen that departs from many others.
    pub fn contradiction(&self, number: usize) -> Option<String> {
        self.usage.contradiction(self.draft().shown.word(number))
    }
}
