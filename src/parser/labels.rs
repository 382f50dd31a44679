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
        Self { names: ud::RELATIONS.iter().map(|relation| (relation.0.into(), 0)).collect() }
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

    pub fn is_seen(&self, label: usize) -> bool {
        self.names[label].1 > 0
    }

    /// Whether most labels so far are UD's. With none yet, they are assumed to be.
    pub fn are_ud(&self) -> bool {
        let total = |test: fn(&str) -> bool| {
            self.names.iter().filter(|entry| test(&entry.0)).map(|entry| entry.1 as f64).sum::<f64>()
        };
        total(ud::is_relation) >= 0.8 * total(|_| true)
    }
}
