//! The labels that a model knows, by number.

use crate::treebank::{Text, ud};

/// With a smaller share of UD's labels, a treebank is taken to have a scheme of its own.
const LEAST_UD_SHARE: f64 = 0.8;

#[derive(Clone)]
pub struct Label {
    pub name: Text,
    pub uses: u64,
}

/// UD's relations come first, in their own order, so that the prior can name them by number.
#[derive(Clone)]
pub struct Labels(Vec<Label>);

impl Default for Labels {
    fn default() -> Self {
        let unused = |(name, _): &(&str, &str)| Label {
            name: (*name).into(),
            uses: 0,
        };
        Self(ud::RELATIONS.iter().map(unused).collect())
    }
}

impl Labels {
    /// Gives `None` if the list doesn't start as every list does, or has a nameless label.
    pub fn of(labels: Vec<Label>) -> Option<Self> {
        let first = labels.get(..ud::RELATIONS.len())?;
        let starts_with_ud = first
            .iter()
            .zip(ud::RELATIONS)
            .all(|(label, (name, _))| label.name == name);
        let all_have_names = labels.iter().all(|label| !label.name.is_empty());
        (starts_with_ud && all_have_names).then_some(Self(labels))
    }

    pub fn all(&self) -> &[Label] {
        &self.0
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|label| label.name.as_str())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn name(&self, label: usize) -> &str {
        self.0.get(label).map_or("dep", |label| &label.name)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|label| label.name == name)
    }

    pub fn count(&mut self, name: &str) {
        match self.0.iter_mut().find(|label| label.name == name) {
            Some(label) => label.uses = label.uses.saturating_add(1),
            None => self.0.push(Label {
                name: name.into(),
                uses: 1,
            }),
        }
    }

    /// The number of the label's universal relation, if it has one.
    fn relation(&self, label: usize) -> Option<usize> {
        if label < ud::RELATIONS.len() {
            return Some(label);
        }
        let relation = self.find(ud::relation_of(self.name(label)))?;
        (relation < ud::RELATIONS.len()).then_some(relation)
    }

    /// One bit, at the number of the label's universal relation. A label that is not UD's has them all.
    pub fn relation_bit(&self, label: usize) -> u64 {
        self.relation(label)
            .map_or(u64::MAX, |relation| 1 << relation)
    }

    pub fn is_seen(&self, label: usize) -> bool {
        self.0[label].uses > 0
    }

    /// Whether most labels so far are UD's. With none yet, they are assumed to be.
    pub fn are_ud(&self) -> bool {
        let mut all = 0.0;
        let mut universal = 0.0;
        for (number, label) in self.0.iter().enumerate() {
            all += label.uses as f64;
            if self.relation(number).is_some() {
                universal += label.uses as f64;
            }
        }
        universal >= LEAST_UD_SHARE * all
    }
}
