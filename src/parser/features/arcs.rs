//! The features of unlabelled arcs and of sibling pairs.
//!
//! Most are a hash with a small number in its low bits: a variant by direction, distance or some count.
//! The variants of a feature then lie side by side in the weight table, and share a line of the cache.

use super::census::{Census, PUNCTUATION, VERBS};
use super::pairs::{self, CLASS_OVER_REFINED, CLASSES, PAIRS, ROLES, Sides, TAGS};
use super::tokens::{Atom, Tokens, distance_bin};
use crate::learn::{TemplateSet, conjoin, mix, named_templates};
use crate::parser::decode::Part;

/// How FEATS inform arcs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Morphology {
    None,
    /// Every feature of the head with every feature of the dependent, as in MSTParser.
    Cross,
    /// Whether head and dependent agree, after Hohensee and Bender (2012).
    Agreement,
}

named_templates! { NAMED:
    /// A few pairs by length, and the classes by the verbs and like words between them.
    SIEVE = 10,
    /// Both classes, with each class that stands between them.
    CLASS_BETWEEN = 11,
    /// The prior's label: by direction, by length, and with both classes.
    GUESSED_LABEL = 21,
    /// The dependent's class with the prior's score.
    GUESSED_SCORE = 22,
    /// The dependent's refined tag, and whether the head is its anchor.
    ANCHORING = 23,
    /// Both tags, with the verbs and the punctuation between them.
    TAGS_AND_OBSTACLES = 31,
    /// Both classes, with each count of what lies between them.
    CLASSES_AND_OBSTACLES = 32,
    /// Whether the head is the first or the last of its class.
    HEAD_AMONG_ITS_CLASS = 33,
    /// A root's role, with the verbs before and after it.
    ROOT_AMONG_VERBS = 34,
    /// The dependent's refined tag, with the nearer words of the head's class.
    RIVAL_HEADS = 35,
    CROSSED_FEATS = 40,
    AGREEMENT = 41,
    /// The first or last dependent on its side of the head.
    OUTER_DEPENDENT = 51,
    SIBLINGS = 52,
}

pub fn all_templates() -> TemplateSet {
    let pairs = PAIRS.iter().map(pairs::Pair::number);
    pairs.chain(NAMED.iter().copied()).collect()
}

/// Which features an engine sees.
#[derive(Clone, Copy)]
pub struct ArcView {
    pub templates: TemplateSet,
    pub morphology: Morphology,
}

impl ArcView {
    pub fn new(morphology: Morphology) -> Self {
        Self {
            templates: all_templates(),
            morphology,
        }
    }
}

/// 1 if the dependent comes first, or else 0.
#[inline]
fn leftward(dependent: usize, head: usize) -> u32 {
    u32::from(dependent < head)
}

/// A variant by direction alone: 1 or 2.
#[inline]
fn direction(dependent: usize, head: usize) -> u32 {
    1 + leftward(dependent, head)
}

/// A variant by direction and length: 3 to 14, and 15 for the root.
#[inline]
fn reach(dependent: usize, head: usize) -> u32 {
    if head == 0 {
        15
    } else {
        3 + leftward(dependent, head) + 2 * distance_bin(dependent, head)
    }
}

pub struct ArcFeatures<'a> {
    tokens: &'a Tokens,
    view: &'a ArcView,
    sides: Vec<Sides>,
    census: Census,
    /// The indices of the pairs in use, and of those that also come without direction.
    pairs: Vec<usize>,
    undirected_pairs: Vec<usize>,
}

impl<'a> ArcFeatures<'a> {
    pub fn new(tokens: &'a Tokens, view: &'a ArcView) -> Self {
        let in_use = || {
            PAIRS
                .iter()
                .filter(|pair| view.templates.has(pair.number()))
        };
        Self {
            tokens,
            view,
            sides: (0..tokens.size())
                .map(|node| Sides::new(tokens, node))
                .collect(),
            census: Census::new(tokens),
            pairs: in_use().map(|pair| pair.index).collect(),
            undirected_pairs: in_use()
                .filter(|pair| pair.is_also_undirected)
                .map(|pair| pair.index)
                .collect(),
        }
    }

    #[inline]
    fn uses(&self, template: u32) -> bool {
        self.view.templates.has(template)
    }

    /// Visits the few features that are enough to tell a hopeless arc.
    #[inline]
    pub fn coarse(&self, dependent: usize, head: usize, mut visit: impl FnMut(u32)) {
        if !self.uses(SIEVE) {
            return;
        }
        let (above, below) = (&self.sides[head], &self.sides[dependent]);
        let reach = reach(dependent, head);
        visit(above.over(below, TAGS) ^ reach);
        visit(above.over(below, CLASS_OVER_REFINED) ^ reach);
        visit(above.over(below, ROLES) ^ reach);
        visit(above.over(below, pairs::CLASSES_AND_AFTER_HEAD) ^ reach);
        visit(above.over(below, pairs::CLASSES_AND_BEFORE_DEPENDENT) ^ reach);
        let between = self.census.between(dependent, head);
        let rival_heads = between.count(self.census.kind_of(head));
        let obstacles = 16 * leftward(dependent, head) + 4 * between.count(VERBS) + rival_heads;
        visit(above.over(below, CLASSES) ^ obstacles);
    }

    /// Adds the broad and the detailed features to a list.
    pub fn all(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        self.broad(dependent, head, found);
        self.detailed(dependent, head, found);
    }

    /// The few features that describe an arc in the terms of the prior. Each stands for very many arcs,
    /// so they are what a handful of sentences can teach.
    #[inline]
    pub fn broad(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        let guess = self.tokens.prior.guess(dependent, head);
        let leftward = leftward(dependent, head);
        let own_class = self.sides[dependent].dependent_side(pairs::DEPENDENT_CLASS);
        if self.uses(GUESSED_LABEL) {
            let label = mix(GUESSED_LABEL, guess.label as u32);
            let classes = self.sides[head].head_side(CLASSES) ^ own_class;
            found.push(label ^ leftward);
            found.push(label ^ (2 + 2 * distance_bin(dependent, head) + leftward));
            found.push(mix(label, classes) ^ leftward);
        }
        if self.uses(GUESSED_SCORE) {
            let whole_points = (guess.score.clamp(-7.0, 8.0) + 7.0) as u32;
            found.push(mix(own_class, GUESSED_SCORE) ^ whole_points);
        }
        if self.uses(ANCHORING) {
            let refined = self.tokens.nodes[dependent][Atom::Refined];
            found.push(mix(refined, ANCHORING) ^ (2 * u32::from(guess.is_anchor) + leftward));
        }
    }

    pub fn detailed(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        let hashes = self.sides[head].all_over(&self.sides[dependent]);
        for variant in [direction(dependent, head), reach(dependent, head)] {
            found.extend(self.pairs.iter().map(|&pair| hashes[pair] ^ variant));
        }
        found.extend(self.undirected_pairs.iter().map(|&pair| hashes[pair]));
        self.obstacles(dependent, head, found);
        self.place_in_sentence(dependent, head, found);
        match self.view.morphology {
            Morphology::Cross if self.uses(CROSSED_FEATS) => {
                self.crossed_feats(dependent, head, found)
            }
            Morphology::Agreement if self.uses(AGREEMENT) => self.agreement(dependent, head, found),
            _ => {}
        }
    }

    #[inline]
    fn directed(&self, dependent: usize, head: usize, pair: pairs::Pair) -> u32 {
        let both = self.sides[head].over(&self.sides[dependent], pair);
        mix(both, direction(dependent, head))
    }

    /// What stands between the two words.
    #[inline]
    fn obstacles(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        let between = self.census.between(dependent, head);
        let verbs = between.count(VERBS);
        let marks = between.count(PUNCTUATION);
        let rival_heads = between.count(self.census.kind_of(head));
        let rival_dependents = between.count(self.census.kind_of(dependent));
        let classes = self.directed(dependent, head, CLASSES);
        if self.uses(CLASS_BETWEEN) {
            for (class, kind) in self.census.classes() {
                if between.count(kind) > 0 {
                    found.push(classes ^ mix(class, CLASS_BETWEEN));
                }
            }
        }
        if self.uses(TAGS_AND_OBSTACLES) {
            let tags = mix(self.directed(dependent, head, TAGS), TAGS_AND_OBSTACLES);
            found.push(tags ^ (4 * verbs + marks));
        }
        if self.uses(CLASSES_AND_OBSTACLES) {
            let classes = mix(classes, CLASSES_AND_OBSTACLES);
            let variants = [verbs, 4 + marks, 8 + rival_heads, 12 + rival_dependents];
            found.extend(variants.map(|variant| classes ^ variant));
        }
        if self.uses(RIVAL_HEADS) {
            found.push(
                self.directed(dependent, head, CLASS_OVER_REFINED) ^ (4 * rival_heads + marks),
            );
        }
    }

    #[inline]
    fn place_in_sentence(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        if head != 0 && self.uses(HEAD_AMONG_ITS_CLASS) {
            let kind = self.census.kind_of(head);
            let is_first = self.census.before(head).count(kind) == 0;
            let has_later = self.census.after(head).count(kind) > 0;
            let classes = mix(
                self.directed(dependent, head, CLASSES),
                HEAD_AMONG_ITS_CLASS,
            );
            found.push(classes ^ (2 * u32::from(is_first) + u32::from(has_later)));
        }
        if head == 0 && self.uses(ROOT_AMONG_VERBS) {
            let earlier = self.census.before(dependent).count(VERBS);
            let later = self.census.after(dependent).count(VERBS);
            let role = mix(
                self.sides[dependent].dependent_side(ROLES),
                ROOT_AMONG_VERBS,
            );
            found.push(role ^ (4 * earlier + later));
        }
    }

    fn crossed_feats(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        let (above, below) = (&self.tokens.nodes[head], &self.tokens.nodes[dependent]);
        let by_length = 2 + leftward(dependent, head) + 2 * distance_bin(dependent, head);
        for of_head in &above.feats {
            for of_dependent in &below.feats {
                let both = mix(of_head.item, of_dependent.item);
                for feature in [
                    both,
                    mix(both, above[Atom::Lemma]),
                    mix(below[Atom::Lemma], both),
                ] {
                    found.extend([feature, feature ^ by_length]);
                }
            }
        }
    }

    /// Both tags with each feature that the words share or differ in, and each that only one has.
    #[inline]
    fn agreement(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        let (above, below) = (&self.tokens.nodes[head], &self.tokens.nodes[dependent]);
        let tags = mix(
            self.sides[head].over(&self.sides[dependent], TAGS),
            AGREEMENT,
        );
        let leftward = leftward(dependent, head);
        let mut agreements = 0;
        let mut has_clash = false;
        for &feat in &below.feats {
            let Some(agrees) = above.agrees_in(feat) else {
                found.push(tags ^ feat.item ^ leftward);
                continue;
            };
            found.push(tags ^ feat.name ^ (4 + u32::from(agrees)));
            agreements += u32::from(agrees);
            has_clash |= !agrees;
        }
        found.push(tags ^ (agreements.min(3) + 4 * u32::from(has_clash) + 8 * leftward));
        for &feat in &above.feats {
            if below.agrees_in(feat).is_none() {
                found.push(tags ^ feat.item ^ (2 + leftward));
            }
        }
    }

    /// Visits the features of a second-order part, beyond those of its arc.
    #[inline]
    pub fn part(&self, (dependent, head, part): (usize, usize, Part), visit: impl FnMut(u32)) {
        match part {
            Part::First | Part::Last if self.uses(OUTER_DEPENDENT) => {
                self.outer_dependent(dependent, head, part == Part::Last, visit)
            }
            Part::Sibling(sibling) if self.uses(SIBLINGS) => {
                self.siblings(dependent, head, sibling, visit)
            }
            _ => {}
        }
    }

    #[inline]
    fn outer_dependent(
        &self,
        dependent: usize,
        head: usize,
        is_last: bool,
        mut visit: impl FnMut(u32),
    ) {
        /// `place` is this, plus one for a leftward arc and two for the last dependent.
        const FIRST_PLACE: u32 = 50;
        let (above, below) = (&self.sides[head], &self.sides[dependent]);
        let place = FIRST_PLACE + leftward(dependent, head) + 2 * u32::from(is_last);
        let mut visit_pair =
            |pair| visit(mix(above.over(below, pair), OUTER_DEPENDENT) ^ (place % 4));
        visit_pair(TAGS);
        visit_pair(CLASS_OVER_REFINED);
        visit_pair(ROLES);
        visit_pair(pairs::HEAD_REFINED);
        visit_pair(pairs::HEAD_LEMMA);
        visit_pair(CLASSES);
        visit_pair(pairs::CLASSES_AND_AFTER_HEAD);
        if is_last {
            let outward = if dependent < head { -1 } else { 1 };
            let beyond = self.tokens.near(dependent, outward, Atom::Class);
            visit(conjoin(above.over(below, CLASSES), &[place, beyond]));
        }
    }

    #[inline]
    fn siblings(&self, dependent: usize, head: usize, sibling: usize, mut visit: impl FnMut(u32)) {
        let (inner, outer) = (&self.sides[sibling], &self.sides[dependent]);
        // The inner sibling takes the head's side of a pair.
        let of_siblings = |pair| mix(inner.over(outer, pair), SIBLINGS) ^ leftward(dependent, head);
        let of_head = |pair| self.sides[head].head_side(pair);
        visit(of_siblings(TAGS));
        visit(of_siblings(pairs::REFINED_TAGS));
        visit(of_siblings(pairs::REFINED_OVER_TAG));
        visit(of_siblings(CLASS_OVER_REFINED));
        visit(of_siblings(ROLES));
        visit(of_siblings(CLASSES) ^ (2 + 2 * distance_bin(sibling, dependent)));
        visit(mix(of_siblings(TAGS), of_head(TAGS)));
        visit(mix(of_siblings(ROLES), of_head(CLASSES)));
        visit(mix(of_siblings(CLASSES), of_head(ROLES)));
        visit(mix(of_siblings(pairs::REFINED_TAGS), of_head(CLASSES)));
    }
}
