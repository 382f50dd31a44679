//! What kind of treebank this is, judged from its own annotation.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::language::Languages;
use super::sentence::Sentence;
use super::word::{Column, ColumnSet, Text, Word};
use super::{feats, ud};

/// The conventions that edits and validation follow.
#[derive(Clone, Debug, Default)]
pub struct Scheme {
    pub is_ud: bool,
    pub several_roots: bool,
    /// The only tags allowed, if the treebank lists any.
    pub tags: Vec<String>,
    /// The only labels allowed, if the treebank lists any.
    pub labels: Vec<String>,
    pub languages: Option<Arc<Languages>>,
    /// The project's own words on a label, a tag, a feature or one of its values.
    pub guidance: BTreeMap<String, String>,
}

impl Scheme {
    /// UD's general rules, with no lists of a language or a project.
    pub fn ud() -> Self {
        Self {
            is_ud: true,
            ..Self::default()
        }
    }

    /// The project's guidance, or else what the value means in UD.
    pub fn explain(&self, value: &str) -> Option<&str> {
        let own = |key: &str| self.guidance.get(key).map(String::as_str);
        own(value)
            .or_else(|| own(feats::name(value)))
            .or_else(|| own(ud::relation_of(value)))
            .or_else(|| ud::explain(value).filter(|_| self.is_ud))
    }

    /// Whether the language lets a word have this label or single feature.
    pub fn allows(&self, word: &Word, column: Column, value: &str) -> bool {
        let Some(language) = self
            .languages
            .as_ref()
            .and_then(|languages| languages.of(word))
        else {
            return true;
        };
        match column {
            Column::Deprel => {
                language.allows_label(value)
                    && (ud::relation_of(value) != "cop" || language.allows_copula(&word.lemma))
            }
            Column::Feats => language.allows_feature(&word.upos, value),
            _ => true,
        }
    }
}

/// Counts of the values that a treebank uses.
#[derive(Clone, Default)]
pub struct Inventory {
    values: BTreeMap<Column, BTreeMap<Text, usize>>,
    root_labels: BTreeMap<Text, usize>,
    trees: usize,
    trees_with_several_roots: usize,
    trees_with_graph: usize,
    /// The columns that finished sentences fill.
    finished_columns: [bool; Column::ALL.len()],
    tagged_unfinished: usize,
    tagged_unfinished_with_feats: usize,
}

impl Inventory {
    pub fn add(&mut self, sentence: &Sentence) {
        for word in &sentence.words {
            let features = feats::descriptive(&word.feats).map(|item| (Column::Feats, item));
            let plain = [
                (Column::Upos, &*word.upos),
                (Column::Xpos, &word.xpos),
                (Column::Deprel, &word.deprel),
            ];
            for (column, value) in features.chain(plain).filter(|pair| !pair.1.is_empty()) {
                *self
                    .values
                    .entry(column)
                    .or_default()
                    .entry(value.into())
                    .or_default() += 1;
            }
        }
        if sentence.is_annotated() {
            self.trees += 1;
            self.trees_with_graph += usize::from(sentence.has_enhanced_graph());
            sentence
                .dependents(0)
                .for_each(|root| *self.root_labels.entry(root.1.deprel.clone()).or_default() += 1);
            self.trees_with_several_roots += usize::from(sentence.dependents(0).count() > 1);
            for (used, column) in self.finished_columns.iter_mut().zip(Column::ALL) {
                *used = *used
                    || sentence
                        .words
                        .iter()
                        .any(|word| !word.get(column).is_empty());
            }
        } else if sentence.words.iter().all(|word| !word.upos.is_empty()) {
            self.tagged_unfinished += 1;
            self.tagged_unfinished_with_feats +=
                usize::from(sentence.words.iter().any(|word| !word.feats.is_empty()));
        }
    }

    /// Makes a tag, a label or some features that the annotator has just used known ones.
    pub fn admit(&mut self, column: Column, cell: &str) {
        let values = match column {
            Column::Upos | Column::Deprel => vec![cell],
            Column::Feats => feats::descriptive(cell).collect(),
            _ => Vec::new(),
        };
        for value in values.into_iter().filter(|value| !value.is_empty()) {
            self.values
                .entry(column)
                .or_default()
                .entry(value.into())
                .or_insert(1);
        }
    }

    /// Whether most finished sentences have an enhanced graph.
    pub fn is_enhanced(&self) -> bool {
        2 * self.trees_with_graph > self.trees
    }

    pub fn has(&self, column: Column, value: &str) -> bool {
        self.values
            .get(&column)
            .is_some_and(|values| values.contains_key(value))
    }

    pub fn has_features(&self) -> bool {
        self.values.contains_key(&Column::Feats)
    }

    /// The commonest label of a root.
    pub fn root_label(&self) -> Text {
        self.root_labels
            .iter()
            .max_by_key(|label| label.1)
            .map_or("root".into(), |label| label.0.clone())
    }

    /// The tags, labels or single features seen, commonest first.
    pub fn values(&self, column: Column) -> Vec<(&Text, usize)> {
        let mut values: Vec<_> = self
            .values
            .get(&column)
            .into_iter()
            .flatten()
            .map(|(value, &n)| (value, n))
            .collect();
        values.sort_by_key(|value| std::cmp::Reverse(value.1));
        values
    }

    /// The columns of a word that await a value, as opposed to having none. `is_bare` says that its tag was only
    /// just set. What finished sentences leave empty stays empty.
    pub fn missing_columns(&self, word: &Word, is_bare: bool, has_tree: bool) -> ColumnSet {
        let tags_come_with_feats = 20 * self.tagged_unfinished_with_feats > self.tagged_unfinished;
        let is_missing = |column: Column| match column {
            _ if self.trees > 0 && !self.finished_columns[column as usize] => false,
            _ if word.upos.is_empty() || is_bare => true,
            Column::Feats => !has_tree && !tags_come_with_feats,
            Column::Lemma => !has_tree,
            _ => false,
        };
        let columns = [Column::Lemma, Column::Upos, Column::Xpos, Column::Feats];
        columns
            .into_iter()
            .filter(|&column| is_missing(column))
            .fold(ColumnSet::NONE, ColumnSet::with)
    }

    fn mostly(&self, column: Column, test: fn(&str) -> bool) -> bool {
        let values = self.values(column);
        let passing: usize = values
            .iter()
            .filter(|value| test(value.0))
            .map(|value| value.1)
            .sum();
        let total: usize = values.iter().map(|value| value.1).sum();
        // In a tiny file, a couple of odd values are mistakes and not another scheme.
        10 * passing >= 7 * total || (total - passing <= 2 && 2 * passing >= total)
    }

    /// Whether the labels are those of a scheme that shares most of its labels with UD. One slip is not enough.
    fn is_a_relative_of_ud(&self) -> bool {
        let uses = |test: fn(&str) -> bool| -> usize {
            let labels = self.values(Column::Deprel).into_iter();
            labels
                .filter(|(label, _)| test(label))
                .map(|(_, count)| count)
                .sum()
        };
        let (foreign, own) = (uses(ud::is_of_a_relative), uses(ud::is_of_version_2_alone));
        foreign > own && (foreign > 1 || self.trees > 1)
    }

    pub fn scheme(&self) -> Scheme {
        let is_ud = self.mostly(Column::Upos, |tag| ud::is_tag(&tag.to_uppercase()))
            && self.mostly(Column::Deprel, ud::is_relation)
            && !self.is_a_relative_of_ud();
        // UD forbids several roots, so there they must be too common to be slips.
        let several_roots = match is_ud {
            true => {
                self.trees_with_several_roots > 2 && 2 * self.trees_with_several_roots > self.trees
            }
            false => 100 * self.trees_with_several_roots > self.trees,
        };
        Scheme {
            is_ud,
            several_roots,
            ..Scheme::default()
        }
    }
}
