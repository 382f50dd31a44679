//! Accepting a sentence, and keeping the parser in step with the treebank.

use anyhow::{Result, bail, ensure};

use crate::editor::place::State;
use crate::editor::state::Editor;
use crate::store::{List, Order};
use crate::treebank::Sentence;

/// How many earlier trees are gone over again with each new one.
const REPLAYED: usize = 4;

impl Editor {
    fn earlier_trees(&self, seed: u64) -> Vec<Sentence> {
        let mut random = fastrand::Rng::with_seed(seed);
        let teaching = self
            .corpus
            .entries()
            .enumerate()
            .filter(|entry| entry.0 != self.cursor.sentence && self.teaches(entry.1));
        random
            .choose_multiple(teaching.map(|entry| entry.0), REPLAYED)
            .into_iter()
            .filter_map(|index| self.corpus.read(index).ok())
            .collect()
    }

    /// Writes what is shown, marks it as checked, learns from it, and moves on.
    pub fn accept(&mut self) -> Result<()> {
        self.editable()?;
        let old = self.require_editable()?;
        let draft = self.draft().clone();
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
        let mut finished = draft.shown.clone();
        let gains_graph = self.inventory.is_enhanced()
            && !draft.stored.is_annotated()
            && !finished.has_enhanced_graph();
        if gains_graph {
            finished.connect_enhanced_graph();
        }
        let entry = self.entry_for(self.cursor.sentence, &finished, Vec::new())?;
        let check = List::Checked.statement(&entry, &self.annotator, "");
        let (file, mut splice) = self.splice(self.cursor.sentence, 1, vec![entry]);
        let earlier = self.corpus.files[file].ledger.checks_of(old);
        splice.unsaid = earlier
            .filter(|check| check.stamp.who == self.annotator)
            .cloned()
            .collect();
        splice.said = vec![check];
        self.record.note(&draft);
        self.inventory.add(&finished);
        let contradiction = (1..=finished.len()).find_map(|number| self.contradiction(number));
        self.notices
            .extend(contradiction.map(|remark| format!("accepted, though {remark}")));
        if !draft.stored.is_annotated() {
            self.usage.add(&finished);
        }
        if gains_graph {
            self.notices
                .push("DEPS is a copy of the tree; [ and E edit it".into());
        }
        self.act(vec![(file, splice)], |editor| {
            let replay = editor.earlier_trees(draft.shown.forms_hash());
            if let Some(learner) = &mut editor.learner {
                learner.learn(&draft.shown, &replay);
            }
            editor.retrain_if_due();
            if !editor.advance() {
                editor.redraft(None);
            }
        });
        Ok(())
    }

    /// What the proposals rest on.
    pub fn sources(&self) -> Option<String> {
        Some(self.learner.as_ref()?.model().sources())
    }

    pub fn has_starter(&self) -> bool {
        self.learner
            .as_ref()
            .is_some_and(|learner| learner.model().has_starter())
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
}
