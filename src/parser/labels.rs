//! The labels that a model knows, by number.

use serde::{Deserialize, Serialize};

use crate::treebank::{Text, ud};

/// UD's relations come first, in their own order, so that the prior can name them by number.
#[derive(Clone, Serialize, Deserialize)]
pub struct Labels {
    names: Vec<(Text, u64)>,
}

impl Default for Labels {
    fn default() -> Self {
        Self {
            names: ud::RELATIONS
                .iter()
                .map(|relation| (relation.0.into(), 0))
                .collect(),
        }
    }
}

impl Labels {
    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, label: usize) -> &str {
        self.names.get(label).map_or("dep", |entry| &entry.0)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|entry| entry.0 == name)
    }

    pub fn count(&mut self, name: &str) {
        match self.find(name) {
            Some(label) => self.names[label].1 = self.names[label].1.saturating_add(1),
            None => self.names.push((name.into(), 1)),
        }
    }

    /// One bit, at the number of the label's universal relation. A label that is not UD's has them all.
    pub fn relation_bit(&self, label: usize) -> u64 {
        let universal = if label < ud::RELATIONS.len() {
            Some(label)
        } else {
            self.find(ud::relation_of(self.name(label)))
        };
        universal
            .filter(|&relation| relation < ud::RELATIONS.len())
            .map_or(u64::MAX, |relation| 1 << relation)
    }

    /// Whether a list from a file starts as every list does, and has no nameless label.
    pub fn are_sound(&self) -> bool {
        let starts_with_ud = ud::RELATIONS
            .iter()
            .enumerate()
            .all(|(label, relation)| self.name(label) == relation.0);
        starts_with_ud
            && self.len() >= ud::RELATIONS.len()
            && self.names.iter().all(|entry| !entry.0.is_empty())
    }

    pub fn is_seen(&self, label: usize) -> bool {
        self.names[label].1 > 0
    }

    /// Whether most labels so far are UD's. With none yet, they are assumed to be.
    pub fn are_ud(&self) -> bool {
        let uses = |label: usize| self.names[label].1 as f64;
        let universal: f64 = (0..self.len())
            .filter(|&label| self.relation_bit(label) != u64::MAX)
            .map(uses)
            .sum();
        universal >= 0.8 * (0..self.len()).map(uses).sum::<f64>()
    }
}
