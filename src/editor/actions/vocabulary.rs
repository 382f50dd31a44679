//! The values offered for a column: the parser's likeliest first, then the treebank's own, then UD's.

use crate::editor::state::Editor;
use crate::treebank::{Column, Text, feats, ud, ud_features};

/// From this many letters on, two slips still leave a value close to what was meant.
const LONG_VALUE: usize = 9;

/// `Number[psor]=Sing` has the values of `Number`.
fn without_layer(item: &str) -> String {
    match item.split_once('[').zip(item.split_once(']')) {
        Some(((name, _), (_, value))) => format!("{name}{value}"),
        None => item.into(),
    }
}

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
        let word = shown.word(number);
        let language = self
            .scheme
            .languages
            .as_ref()
            .and_then(|languages| languages.of(word));
        let of_language: Vec<&Text> = match (language, column) {
            (Some(language), Column::Feats) => language.features_of(&word.upos).collect(),
            (Some(language), Column::Deprel) => language.labels.iter().flatten().collect(),
            _ => Vec::new(),
        };
        let universal = universal
            .chain(features.into_iter().map(Text::from))
            .chain(of_language.into_iter().cloned());
        let mut seen = rustc_hash::FxHashSet::default();
        let is_allowed =
            |value: &Text| listed.is_empty() || listed.iter().any(|entry| entry == value);
        let all = ranked.chain(own.chain(universal).map(|value| (value, None)));
        let mut offers: Vec<_> = all
            .filter(|offer| is_allowed(&offer.0) && seen.insert(offer.0.clone()))
            .collect();
        offers.sort_by_cached_key(|(value, _)| !self.scheme.allows(word, column, value));
        offers
    }

    /// The inventory is a sample, so a rare value may be elsewhere in the files.
    fn is_in_files(&self, column: Column, value: &str) -> bool {
        let mentioning = self
            .corpus
            .with_dialects()
            .filter(|(_, entry)| entry.block.contains(value));
        mentioning
            .filter_map(|(dialect, entry)| dialect.read(&entry.block).ok())
            .any(|sentence| {
                sentence
                    .words
                    .iter()
                    .any(|word| feats::has(&word.get(column), value))
            })
    }

    /// Whether a tag or label is UD's or the treebank's.
    pub fn is_known(&self, column: Column, value: &str) -> bool {
        let is_universal = match column {
            Column::Deprel => self.scheme.labels.is_empty() && ud::is_relation(value),
            _ => self.scheme.tags.is_empty() && ud::is_tag(value),
        };
        (self.scheme.is_ud && is_universal)
            || self.offers(column).iter().any(|(offer, _)| offer == value)
            || self.is_in_files(column, value)
    }

    /// A value in a cell that is new, with the known one that it may be a slip for.
    pub fn likely_slip(&self, column: Column, cell: &str) -> Option<(Text, Text)> {
        let is_sure = |value: &str| {
            let is_universal =
                self.scheme.is_ud && ud_features::commonness(&without_layer(value)).is_some();
            is_universal || self.inventory.has(column, value)
        };
        let has_values = matches!(column, Column::Upos | Column::Feats | Column::Deprel);
        for value in feats::items(cell.trim()).filter(|value| has_values && !is_sure(value)) {
            let offers = self.offers(column);
            let distance = |known: &Text| {
                strsim::damerau_levenshtein(&known.to_lowercase(), &value.to_lowercase())
            };
            let nearest = offers
                .into_iter()
                .map(|(known, _)| known)
                .min_by_key(|known| (distance(known), known != value))?;
            let tolerance = if value.len() >= LONG_VALUE { 2 } else { 1 };
            if nearest != value
                && distance(&nearest) <= tolerance
                && !self.is_in_files(column, value)
            {
                return Some((value.into(), nearest));
            }
        }
        None
    }
}
