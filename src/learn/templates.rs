//! Feature templates, and which of them a learner uses.
//!
//! A template has a number, and a learner keeps the numbers that it was trained with. So a template
//! that is added later gives no features to an older model, whose weights know nothing of it. For
//! that to hold, a released template never changes, and its number never passes to another.

use super::hashing::{conjoin, mix};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TemplateSet([u64; 8]);

impl TemplateSet {
    /// Every number is below this one.
    const LIMIT: u32 = 512;

    #[inline]
    pub fn has(&self, number: u32) -> bool {
        number < Self::LIMIT && self.0[number as usize / 64] & (1 << (number % 64)) != 0
    }

    pub fn numbers(&self) -> impl Iterator<Item = u32> {
        (0..Self::LIMIT).filter(|&number| self.has(number))
    }
}

impl FromIterator<u32> for TemplateSet {
    fn from_iter<Numbers: IntoIterator<Item = u32>>(numbers: Numbers) -> Self {
        let mut set = Self::default();
        for number in numbers {
            debug_assert!(!set.has(number), "two templates have the number {number}");
            set.0[number as usize / 64] |= 1 << (number % 64);
        }
        set
    }
}

/// Names the templates whose features are worked out by code, and lists their numbers in `$all`.
macro_rules! named_templates {
    ($all:ident: $($(#[$doc:meta])* $name:ident = $number:literal,)+) => {
        $($(#[$doc])* const $name: u32 = $number;)+
        const $all: &[u32] = &[$($name),+];
    };
}
pub(crate) use named_templates;

/// A template that joins a few facts into one feature.
pub struct Conjunction<Fact: 'static> {
    pub number: u32,
    facts: &'static [Fact],
}

pub const fn conjunction<Fact>(number: u32, facts: &'static [Fact]) -> Conjunction<Fact> {
    Conjunction { number, facts }
}

/// The features of one decision. Those of a template that the learner lacks are left out.
pub struct Features<'a> {
    templates: &'a TemplateSet,
    pub hashes: Vec<u32>,
}

impl<'a> Features<'a> {
    /// Enough for nearly every decision, so that the list need not grow.
    const USUAL_COUNT: usize = 96;

    pub fn new(templates: &'a TemplateSet) -> Self {
        Self {
            templates,
            hashes: Vec::with_capacity(Self::USUAL_COUNT),
        }
    }

    #[inline]
    pub fn add(&mut self, template: u32, values: &[u32]) {
        if self.templates.has(template) {
            self.hashes.push(conjoin(template, values));
        }
    }

    #[inline]
    pub fn add_conjunctions<Fact: Copy>(
        &mut self,
        templates: &[Conjunction<Fact>],
        value_of: impl Fn(Fact) -> u32,
    ) {
        for template in templates {
            if self.templates.has(template.number) {
                let mut feature = template.number;
                for &fact in template.facts {
                    feature = mix(feature, value_of(fact));
                }
                self.hashes.push(feature);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_template_that_the_learner_lacks_gives_no_feature() {
        let trained_with = TemplateSet::from_iter([3, 300]);
        let mut features = Features::new(&trained_with);
        features.add(3, &[7]);
        features.add(4, &[7]);
        let table = [conjunction(300, &[1, 2]), conjunction(301, &[1, 2])];
        features.add_conjunctions(&table, |fact| 10 * fact);
        assert_eq!(features.hashes, [conjoin(3, &[7]), conjoin(300, &[10, 20])]);
    }
}
