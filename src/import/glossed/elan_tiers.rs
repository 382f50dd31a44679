//! An ELAN document as tiers of annotations, each with its parent.

use std::collections::HashMap;

use super::xml::Element;

pub struct Annotation<'a> {
    pub id: &'a str,
    pub value: &'a str,
    /// In milliseconds.
    pub start: Option<u64>,
    pub end: Option<u64>,
}

pub struct ElanTier<'a> {
    pub name: &'a str,
    pub kind: &'a str,
    pub parent: &'a str,
    pub speaker: &'a str,
    pub language: &'a str,
    /// Whether it may have several annotations for one of its parent's.
    pub subdivides: bool,
    pub has_vocabulary: bool,
    /// In order, by the id of their parent. Those of a tier with no parent are under the empty id.
    annotations: HashMap<&'a str, Vec<Annotation<'a>>>,
}

impl<'a> ElanTier<'a> {
    pub fn under(&self, parent: &str) -> &[Annotation<'a>] {
        self.annotations.get(parent).map_or(&[], Vec::as_slice)
    }

    /// The annotation of a tier with no parent that has the same times as another.
    pub fn beside(&self, other: &Annotation) -> Option<&Annotation<'a>> {
        let all = self.under("");
        let found = all.get(all.partition_point(|own| own.start < other.start))?;
        (other.start.is_some() && (found.start, found.end) == (other.start, other.end))
            .then_some(found)
    }

    /// In a fixed order.
    pub fn all(&self) -> Vec<&Annotation<'a>> {
        let mut groups: Vec<_> = self.annotations.iter().collect();
        groups.sort_by_key(|(parent, _)| (parent.len(), **parent));
        groups.into_iter().flat_map(|(_, group)| group).collect()
    }

    pub fn values(&self) -> impl Iterator<Item = &'a str> {
        self.all()
            .into_iter()
            .map(|annotation| annotation.value)
            .filter(|value| !value.is_empty())
    }

    /// Whether a word of its name or of its type's is one of `words`. A word that ends in `*` is only a start.
    pub fn is_called(&self, words: &str) -> bool {
        let names = format!(
            "{} {}",
            self.name.split('@').next().unwrap_or(""),
            self.kind
        )
        .to_lowercase();
        let fits = |own: &str, word: &str| {
            word.strip_suffix('*')
                .map_or(own == word, |start| own.starts_with(start))
        };
        names
            .split(|letter: char| !letter.is_alphabetic())
            .any(|own| words.split(' ').any(|word| fits(own, word)))
    }

    /// By its whole name, by that without the speaker, or by its type.
    pub fn answers_to(&self, name: &str) -> bool {
        [
            self.name,
            self.name.split('@').next().unwrap_or(""),
            self.kind,
        ]
        .contains(&name)
    }
}

/// The place of each time slot in the document's order, and its time if it has one.
type Slots<'a> = HashMap<&'a str, (usize, Option<u64>)>;

/// By time, or for a slot with none, just after the last one that has.
fn positions<'a>(document: &'a Element) -> HashMap<&'a str, u64> {
    let mut last = 0;
    let mut position = |slot: &'a Element| {
        last = slot.attribute("TIME_VALUE").parse().unwrap_or(last);
        (slot.attribute("TIME_SLOT_ID"), last)
    };
    document.inside("TIME_ORDER").map(&mut position).collect()
}

/// Puts subdivisions in the order of their chain, where the file has them in another.
fn chained(group: Vec<&Element>) -> Vec<&Element> {
    let after: HashMap<&str, &Element> = group
        .iter()
        .map(|&own| (own.attribute("PREVIOUS_ANNOTATION"), own))
        .collect();
    let chain = std::iter::successors(after.get(""), |last| {
        after.get(last.attribute("ANNOTATION_ID"))
    });
    let chain: Vec<&Element> = chain.copied().take(group.len()).collect();
    if chain.len() == group.len() {
        chain
    } else {
        group
    }
}

pub fn tiers(document: &Element) -> Vec<ElanTier<'_>> {
    let slot = |(place, slot)| {
        (
            Element::attribute(slot, "TIME_SLOT_ID"),
            (place, Element::attribute(slot, "TIME_VALUE").parse().ok()),
        )
    };
    let slots: Slots = document
        .inside("TIME_ORDER")
        .enumerate()
        .map(slot)
        .collect();
    let positions = positions(document);
    let position =
        |element: &Element, end: &str| positions.get(element.attribute(end)).copied().unwrap_or(0);
    let in_time = |tier| {
        let mut elements: Vec<&Element> = Element::inside(tier, "ANNOTATION").collect();
        elements.sort_by_key(|own| {
            (
                position(own, "TIME_SLOT_REF1"),
                slots
                    .get(own.attribute("TIME_SLOT_REF1"))
                    .map(|slot| slot.0),
            )
        });
        elements
    };
    let by_name: HashMap<&str, Vec<&Element>> = document
        .named("TIER")
        .map(|tier| (tier.attribute("TIER_ID"), in_time(tier)))
        .collect();
    let kinds: HashMap<&str, &Element> = document
        .named("LINGUISTIC_TYPE")
        .map(|kind| (kind.attribute("LINGUISTIC_TYPE_ID"), kind))
        .collect();
    let mut tiers = Vec::new();
    for tier in document.named("TIER") {
        let parents = by_name
            .get(tier.attribute("PARENT_REF"))
            .map_or(&[][..], Vec::as_slice);
        let mut groups: HashMap<&str, Vec<&Element>> = HashMap::new();
        let mut last: Option<(&Element, &str)> = None;
        for &element in &by_name[tier.attribute("TIER_ID")] {
            // One that is aligned in time names no parent. Where its start has no time, it goes on from the one before.
            let begun = parents.partition_point(|parent| {
                position(parent, "TIME_SLOT_REF1") <= position(element, "TIME_SLOT_REF1")
            });
            let around = parents[..begun]
                .last()
                .map_or("", |parent| parent.attribute("ANNOTATION_ID"));
            let is_untimed = slots
                .get(element.attribute("TIME_SLOT_REF1"))
                .is_some_and(|slot| slot.1.is_none());
            let parent = match (element.attribute("ANNOTATION_REF"), last) {
                ("", Some((before, parent)))
                    if is_untimed
                        && before.attribute("TIME_SLOT_REF2")
                            == element.attribute("TIME_SLOT_REF1") =>
                {
                    parent
                }
                ("", _) => around,
                (named, _) => named,
            };
            groups.entry(parent).or_default().push(element);
            last = Some((element, parent));
        }
        let time = |element: &Element, end: &str| slots.get(element.attribute(end))?.1;
        let annotation = |element| Annotation {
            id: Element::attribute(element, "ANNOTATION_ID"),
            value: element
                .children
                .first()
                .map_or("", |value| value.text.trim()),
            start: time(element, "TIME_SLOT_REF1"),
            end: time(element, "TIME_SLOT_REF2"),
        };
        let of_kind = |name: &str| {
            kinds
                .get(tier.attribute("LINGUISTIC_TYPE_REF"))
                .map_or("", |kind| kind.attribute(name))
        };
        tiers.push(ElanTier {
            name: tier.attribute("TIER_ID"),
            kind: tier.attribute("LINGUISTIC_TYPE_REF"),
            parent: tier.attribute("PARENT_REF"),
            speaker: tier.attribute("PARTICIPANT"),
            language: tier.attribute("LANG_REF"),
            subdivides: !["", "Symbolic_Association"].contains(&of_kind("CONSTRAINTS")),
            has_vocabulary: !of_kind("CONTROLLED_VOCABULARY_REF").is_empty(),
            annotations: groups
                .into_iter()
                .map(|(parent, group)| {
                    (parent, chained(group).into_iter().map(annotation).collect())
                })
                .collect(),
        });
    }
    tiers
}
