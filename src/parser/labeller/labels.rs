//! The labels that a model knows, by number.

use crate::treebank::validate::rules::LabelFacts;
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
pub struct Labels {
    all: Vec<Label>,
    facts: Vec<LabelFacts>,
    /// The only ones to propose, if the treebank's settings list any. It is no part of a stored model.
    listed: Vec<bool>,
    /// The same, where the settings say that the treebank is not UD.
    is_declared_foreign: bool,
    uses: Uses,
}

/// How many words have a label at all, and how many have one of each kind that tells the scheme.
#[derive(Clone, Default)]
struct Uses {
    all: f64,
    universal: f64,
    of_a_relative: f64,
    of_version_2_alone: f64,
}

impl Uses {
    fn add(&mut self, label: &str, count: f64) {
        let count_if = |holds: bool| if holds { count } else { 0.0 };
        self.all += count;
        if ud::is_relation(label) {
            self.universal += count;
            self.of_version_2_alone += count_if(ud::is_of_version_2_alone(label));
        } else {
            self.of_a_relative += count_if(ud::is_of_a_relative(label));
        }
    }
}

impl Default for Labels {
    fn default() -> Self {
        let unused = |(name, _): &(&str, &str)| Label {
            name: (*name).into(),
            uses: 0,
        };
        Self::new(ud::RELATIONS.iter().map(unused).collect())
    }
}

impl Labels {
    fn new(all: Vec<Label>) -> Self {
        let facts = all
            .iter()
            .map(|label| LabelFacts::of(&label.name))
            .collect();
        let mut uses = Uses::default();
        all.iter()
            .for_each(|label| uses.add(&label.name, label.uses as f64));
        Self {
            all,
            facts,
            uses,
            listed: Vec::new(),
            is_declared_foreign: false,
        }
    }

    /// Gives `None` if the list doesn't start as every list does, or has a nameless label.
    pub fn of(labels: Vec<Label>) -> Option<Self> {
        let first = labels.get(..ud::RELATIONS.len())?;
        let starts_with_ud = first
            .iter()
            .zip(ud::RELATIONS)
            .all(|(label, (name, _))| label.name == name);
        let all_have_names = labels.iter().all(|label| !label.name.is_empty());
        (starts_with_ud && all_have_names).then(|| Self::new(labels))
    }

    pub fn all(&self) -> &[Label] {
        &self.all
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|label| label.name.as_str())
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn name(&self, label: usize) -> &str {
        self.all.get(label).map_or("dep", |label| &label.name)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.all.iter().position(|label| label.name == name)
    }

    fn admit(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            self.all.push(Label {
                name: name.into(),
                uses: 0,
            });
            self.facts.push(LabelFacts::of(name));
            self.all.len() - 1
        })
    }

    pub fn count(&mut self, name: &str) {
        let label = self.admit(name);
        self.all[label].uses = self.all[label].uses.saturating_add(1);
        self.uses.add(name, 1.0);
    }

    /// Takes in what the treebank's settings say.
    pub fn declare(&mut self, listed: &[String], is_foreign: bool) {
        let numbers: Vec<usize> = listed
            .iter()
            .filter(|name| !name.is_empty())
            .map(|name| self.admit(name))
            .collect();
        self.listed = (0..=numbers.iter().copied().max().unwrap_or(0))
            .map(|label| numbers.contains(&label))
            .collect();
        self.listed
            .truncate(if numbers.is_empty() { 0 } else { usize::MAX });
        self.is_declared_foreign = is_foreign;
    }

    pub fn has_list(&self) -> bool {
        !self.listed.is_empty()
    }

    /// Whether the settings let it be proposed.
    pub fn is_allowed(&self, label: usize) -> bool {
        !self.has_list() || self.listed.get(label) == Some(&true)
    }

    pub fn facts(&self, label: usize) -> LabelFacts {
        self.facts[label]
    }

    /// The number of the label's universal relation, if it has one.
    fn relation(&self, label: usize) -> Option<usize> {
        Some(self.facts[label].relation_number()).filter(|&relation| relation < ud::RELATIONS.len())
    }

    /// One bit, at the number of the label's universal relation. A label that is not UD's has them all.
    pub fn relation_bit(&self, label: usize) -> u64 {
        self.relation(label)
            .map_or(u64::MAX, |relation| 1 << relation)
    }

    pub fn is_seen(&self, label: usize) -> bool {
        self.all[label].uses > 0
    }

    /// Whether the scheme is UD itself, and not just one that shares most of its labels.
    pub fn are_ud_itself(&self) -> bool {
        self.are_ud()
            && !self.is_declared_foreign
            && self.uses.of_a_relative <= self.uses.of_version_2_alone
    }

    /// Whether most labels so far are UD's. With none yet, they are assumed to be, unless the settings deny it.
    pub fn are_ud(&self) -> bool {
        let Uses { all, universal, .. } = self.uses;
        universal >= LEAST_UD_SHARE * all && !(all == 0.0 && self.is_declared_foreign)
    }
}
