//! The values offered for a column: the parser's likeliest first, then the treebank's own, then UD's.

use crate::editor::state::Editor;
use crate::treebank::{Column, Text, ud, ud_features};

impl Editor {
    /// The tags, labels or single features to offer for the word under the cursor, with the parser's probabilities.
    pub fn offers(&self, column: Column) -> Vec<(Text, Option<f32>)> {
        let (shown, number) = (&self.draft().shown, self.cursor.word);
        let model = self
            .learner
            .as_ref()
            .map(|learner| learner.model_for(shown, !self.draft().is_proposal()));
        let (ranked, listed, universal) = match column {
            Column::Deprel => (
                model.map(|model| model.ranked_labels(shown, number)),
                &self.scheme.labels[..],
                &ud::RELATIONS[..],
            ),
            Column::Upos => (
                model.map(|model| model.ranked_tags(shown, number)),
                &self.scheme.tags[..],
                &ud::TAGS[..],
            ),
            _ => (None, &[][..], &[][..]),
        };
        let ranked = ranked
            .into_iter()
            .flatten()
            .map(|(value, probability)| (value, Some(probability)));
        let own = self
            .inventory
            .values(column)
            .into_iter()
            .map(|value| value.0.clone())
            .chain(listed.iter().map(Text::from));
        let universal = universal
            .iter()
            .filter(|_| self.scheme.is_ud)
            .map(|entry| Text::from(entry.0));
        let mut features: Vec<String> = ud_features::items()
            .filter(|_| column == Column::Feats && self.scheme.is_ud)
            .collect();
        features.sort_by_key(|item| !ud_features::suits(item, &shown.word(number).upos));
        let universal = universal.chain(features.into_iter().map(Text::from));
        let mut seen = rustc_hash::FxHashSet::default();
        let is_allowed =
            |value: &Text| listed.is_empty() || listed.iter().any(|entry| entry == value);
        ranked
            .chain(own.chain(universal).map(|value| (value, None)))
            .filter(|offer| is_allowed(&offer.0) && seen.insert(offer.0.clone()))
            .collect()
    }

    /// Whether a tag or label is UD's or the treebank's, so that using it needs no second thought.
    pub fn is_known(&self, column: Column, value: &str) -> bool {
        let is_universal = match column {
            Column::Deprel => self.scheme.labels.is_empty() && ud::is_relation(value),
            _ => self.scheme.tags.is_empty() && ud::is_tag(value),
        };
        // The inventory is a sample, so a rare value may be elsewhere in the files.
        let is_in_files = || {
            let mentioning = self
                .corpus
                .with_dialects()
                .filter(|item| item.1.block.contains(value));
            mentioning
                .filter_map(|(dialect, entry)| dialect.read(&entry.block).ok())
                .any(|sentence| sentence.words.iter().any(|word| word.get(column) == value))
        };
        (self.scheme.is_ud && is_universal)
            || self.offers(column).iter().any(|offer| offer.0 == value)
            || is_in_files()
    }
}
