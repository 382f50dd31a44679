//! The faults that have one sure repair.

use super::feats;
use super::row::Row;
use super::sentence::Sentence;
use super::validate::rules::{LabelFacts, Rule, Shape};

impl Sentence {
    fn sort_features(&mut self) -> bool {
        let rows: Vec<Row> = self
            .rows()
            .into_iter()
            .filter(|(_, word)| feats::sorted(&word.feats) != word.feats)
            .map(|(row, _)| row)
            .collect();
        for &row in &rows {
            self.row_mut(row)
                .into_iter()
                .for_each(|word| word.feats = feats::sorted(&word.feats));
        }
        !rows.is_empty()
    }

    /// The highest head under which a mark breaks no rule, and of those the nearest.
    fn place_for_mark(&self, shape: &mut Shape, mark: usize) -> Option<usize> {
        let (tree, (old_head, label)) = (self.tree(), shape.arc(mark));
        let mut heads: Vec<usize> = (1..=self.len())
            .filter(|&head| !tree.dominates(mark, head))
            .collect();
        heads.sort_by_key(|&head| (tree.depth(head), head.abs_diff(mark)));
        let fitting = heads.into_iter().find(|&head| {
            shape.set_arc(mark, Some(head), label);
            shape.faults(mark).next().is_none()
        });
        shape.set_arc(mark, fitting.or(old_head), label);
        fitting
    }

    fn reattach_marks(&mut self) -> bool {
        let (mut shape, mut is_changed) = (Shape::of(self, LabelFacts::of), false);
        for mark in 1..=self.len() {
            let is_misplaced = self.word(mark).relation() == "punct"
                && shape.faults(mark).any(|fault| {
                    [Rule::PunctuationCrossing, Rule::FunctionWordHead].contains(&fault.rule)
                });
            if let Some(head) = is_misplaced
                .then(|| self.place_for_mark(&mut shape, mark))
                .flatten()
            {
                self.set_arc(mark, Some(head), &self.word(mark).deprel.clone());
                is_changed = true;
            }
        }
        is_changed
    }

    /// Where the text has just the letters of the tokens, it is their spaces that are stale.
    fn mend_text(&mut self) -> Option<&'static str> {
        let text = self.meta("text").map(str::to_owned);
        match text.as_deref() {
            Some(text) if self.text_mismatch(text).is_none() && text == text.trim_end() => {
                return None;
            }
            Some(text) if self.text_mismatch(text).is_none() => {
                self.set_meta("text", text.trim_end())
            }
            Some(text) if self.take_spaces_from(text).is_some() => return Some("SpaceAfter"),
            _ => self.set_meta("text", &self.spelled()),
        }
        Some("# text")
    }

    /// Returns what it has mended. `new_id` is asked only if the sentence has none.
    pub fn mend(&mut self, new_id: impl FnOnce() -> String) -> Vec<&'static str> {
        let lacks_id = self.id().is_none_or(str::is_empty);
        if lacks_id {
            self.set_meta("sent_id", &new_id());
        }
        let mut mended = Vec::from_iter(lacks_id.then_some("id"));
        mended.extend(self.mend_text());
        mended.extend(self.sort_features().then_some("feature order"));
        let can_be_judged =
            self.is_complete_tree() && self.len() <= super::sentence::MAX_LEARNED_WORDS;
        mended.extend((can_be_judged && self.reattach_marks()).then_some("punctuation"));
        mended
    }
}
