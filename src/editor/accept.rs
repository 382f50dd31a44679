//! Accepting a sentence, and keeping the parser in step with the treebank.

use anyhow::{Result, bail, ensure};

use super::job::Material;
use super::{Editor, Order, State};
use crate::store::lists::List;
use crate::store::{Entry, LearnFrom, Shape};
use crate::treebank::Sentence;

/// How many earlier trees are gone over again with each new one.
const REPLAYED: usize = 4;

impl Editor {
    /// Whether the parser learns from an entry.
    pub(super) fn teaches(&self, entry: &Entry) -> bool {
        entry.shape == Shape::Tree && (self.learn_from == LearnFrom::All || entry.checked.is_some())
    }

    pub(super) fn material(&self) -> Material {
        let learns_unchecked = self.learn_from == LearnFrom::All;
        let mut material = Material {
            learns_unchecked,
            scheme: self.scheme.clone(),
            ..Material::default()
        };
        for (index, (dialect, entry)) in self.shelf.with_dialects().enumerate() {
            let item = || (index, dialect.clone(), entry.block.clone());
            match State::of(entry) {
                State::Checked => material.checked.push(item()),
                State::Unchecked => material.unchecked.push(item()),
                State::Todo if self.order == Order::Uncertain => material.todo.push(item()),
                _ => {}
            }
        }

        material
    }

    fn earlier_trees(&self, seed: u64) -> Vec<Sentence> {
        let mut random = fastrand::Rng::with_seed(seed);
        let teaching = self
            .shelf
            .entries()
            .enumerate()
            .filter(|entry| entry.0 != self.cursor.sentence && self.teaches(entry.1));
        random
            .choose_multiple(teaching.map(|entry| entry.0), REPLAYED)
            .into_iter()
            .filter_map(|index| self.shelf.read(index).ok())
            .collect()
    }

    /// Writes what is shown, marks it as checked, learns from it, and moves on.
    pub fn accept(&mut self) -> Result<()> {
        self.editable()?;
        let (old, draft) = (self.require_editable()?, self.draft.clone());
        ensure!(
            old.conflict.is_none(),
            "settle the conflict first: < keeps yours, > takes theirs"
        );
        if State::of(old) == State::Checked && !draft.is_proposal() {
            self.advance();
            return Ok(());
        }
        if let Some(open) = draft.shown.words.iter().position(|word| !word.has_arc()) {
            self.cursor.word = open + 1;
            bail!(
                "\"{}\" still needs a head and a label",
                draft.shown.words[open].form
            );
        }
        ensure!(
            draft.shown.is_complete_tree(),
            "the heads form no tree yet; Tab goes to the fault"
        );
        let mut entry = self.entry_for(self.cursor.sentence, &draft.shown, Vec::new())?;
        entry.checked = Some(List::Checked.stamp(&draft.shown, &self.annotator, ""));
        self.record.note(&draft);
        self.inventory.add(&draft.shown);
        self.act(
            vec![self.splice(self.cursor.sentence, 1, vec![entry])],
            |editor| {
                let replay = editor.earlier_trees(draft.shown.forms_hash());
                if let Some(learner) = &mut editor.learner {
                    learner.learn(&draft.shown, &replay);
                }
                editor.retrain_if_due();
                if !editor.advance() {
                    editor.redraft(None);
                }
            },
        );
        Ok(())
    }

    pub(super) fn retrain_if_due(&mut self) {
        if self
            .learner
            .as_ref()
            .is_some_and(|learner| learner.is_due())
        {
            self.start_training();
        }
    }

    fn start_training(&mut self) {
        let material = self.material();
        self.learner
            .iter_mut()
            .for_each(|learner| learner.retrain(material.clone()));
    }

    /// Starts again from everything there is now, in place of any training under way.
    pub fn retrain(&mut self) -> Result<()> {
        self.stop_training()?;
        self.start_training();
        Ok(())
    }

    pub fn stop_training(&mut self) -> Result<()> {
        let Some(learner) = &mut self.learner else {
            bail!("there is no parser in this mode")
        };
        learner.stop();
        Ok(())
    }

    pub fn set_order(&mut self, order: Order) {
        self.order = order;
        if order == Order::Uncertain {
            self.start_training();
        }
    }

    /// Takes in what the background has finished. The tree on screen never changes.
    pub fn poll(&mut self) {
        let Some(news) = self.learner.as_mut().map(|learner| learner.poll()) else {
            return;
        };
        self.notices.extend(news.failure);
        if news.has_ranking {
            self.add_second_opinion();
            if self.order != Order::File && news.is_first_ranking {
                self.notices.push(
                    "the order is ready: Enter or F goes to the sentence that most needs you"
                        .into(),
                );
            }
        }
    }
}
