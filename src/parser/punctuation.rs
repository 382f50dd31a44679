//! Attaches punctuation once the rest of the tree stands.
//!
//! A mark can only hang from a word whose phrase ends just before it, starts just after it, or runs over it.
//! UD's guidelines give each such site a score, and the treebank's own habit is learned on top of that.

use super::features::{Atom, Tokens};
use super::prior::{Mark, Relation};
use super::task::Choice;
use crate::learn::{Features, Steps, Table, TemplateSet, argmax, log_of, named_templates, softmax};
use crate::treebank::validate::rules::Shape;

const RATE: f32 = 0.25;
/// The engine has summed over all trees, so its opinion makes up a little for errors in this one.
const ENGINE_WEIGHT: f32 = 0.5;
const ENGINE_FLOOR: f32 = 0.01;
/// For the same reason, this share of a mark's probability goes by the engine.
const ENGINE_SHARE: f32 = 0.5;

named_templates! {
    TEMPLATES:
    PLACE = 1,
    MARK_PLACE = 2,
    MARK_LABEL = 3,
    MARK_TAG = 4,
    MARK_PHRASE_BEFORE = 5,
    MARK_PHRASE_AFTER = 6,
    MARK_BOTH_PHRASES = 7,
    MARK_OTHER_END = 8,
    MARK_NEIGHBOURS = 9,
    KIND_LABEL = 10,
    KIND_LABEL_OTHER_END = 11,
}

pub fn all_templates() -> TemplateSet {
    TEMPLATES.iter().copied().collect()
}

#[derive(Clone)]
pub struct Punctuator {
    pub templates: TemplateSet,
    pub weights: Table,
}

impl Default for Punctuator {
    fn default() -> Self {
        Self {
            templates: all_templates(),
            weights: Table::small(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// The phrase ends just before the mark.
    Before,
    After,
    /// The phrase runs over the mark.
    Around,
}

struct Site {
    head: usize,
    place: Place,
    /// Whether no larger phrase has the same place.
    is_outermost: bool,
}

/// A tree without its marks, which are then put in one by one.
struct Skeleton<'a> {
    tokens: &'a Tokens,
    heads: Vec<Option<usize>>,
    /// By node, as UD numbers its relations.
    relations: Vec<u32>,
    /// The first and the last word of each phrase.
    spans: Vec<(usize, usize)>,
    is_mark: Vec<bool>,
}

impl<'a> Skeleton<'a> {
    fn new(tokens: &'a Tokens, shape: &Shape) -> Self {
        let nodes = || 0..tokens.size();
        let mut skeleton = Self {
            tokens,
            heads: nodes().map(|node| shape.arc(node).0).collect(),
            relations: nodes()
                .map(|node| shape.arc(node).1.relation_number() as u32)
                .collect(),
            spans: nodes().map(|node| (node, node)).collect(),
            is_mark: nodes()
                .map(|node| shape.is_punctuation(node) && shape.arc(node).0 != Some(0))
                .collect(),
        };
        for word in shape.words().filter(|&word| !skeleton.is_mark[word]) {
            let mut node = word;
            while let Some(head) = skeleton.heads[node] {
                let (first, last) = &mut skeleton.spans[head];
                (*first, *last, node) = (word.min(*first), word.max(*last), head);
            }
        }
        skeleton
    }

    fn line(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.heads[node]).take_while(|&node| node != 0)
    }

    fn dominates(&self, head: usize, node: usize) -> bool {
        self.line(node).any(|above| above == head)
    }

    /// Whether neither the mark's own arc nor one that passes over it would be made non-projective.
    fn is_clear(&self, mark: usize, head: usize, arcs_over: &[(usize, usize)]) -> bool {
        let between = mark.min(head) + 1..mark.max(head);
        let is_inside = |node: usize| self.heads[node].is_none() || self.dominates(head, node);
        let takes_in = |&(above, below): &(usize, usize)| {
            let passes_over_head = above.min(below) < head && head < above.max(below);
            passes_over_head || self.dominates(above, head)
        };
        between.into_iter().all(is_inside) && arcs_over.iter().all(takes_in)
    }

    fn sites(&self, mark: usize) -> Vec<Site> {
        let is_word = |&node: &usize| !self.is_mark[node];
        let neighbours = [
            (1..mark).rfind(is_word),
            (mark + 1..self.heads.len()).find(is_word),
        ];
        let mut heads: Vec<usize> = neighbours
            .into_iter()
            .flatten()
            .flat_map(|word| self.line(word))
            .collect();
        heads.sort_unstable();
        heads.dedup();
        let arcs = (1..self.heads.len()).filter_map(|below| Some((self.heads[below]?, below)));
        let arcs_over: Vec<_> = arcs
            .filter(|&(above, below)| {
                above != 0 && above.min(below) < mark && mark < above.max(below)
            })
            .collect();
        if heads
            .iter()
            .any(|&head| self.is_clear(mark, head, &arcs_over))
        {
            heads.retain(|&head| self.is_clear(mark, head, &arcs_over));
        }
        let place_of = |head: usize| match self.spans[head] {
            (_, last) if last < mark => Place::Before,
            (first, _) if first > mark => Place::After,
            _ => Place::Around,
        };
        let site = |&head: &usize| {
            let is_larger =
                |above: usize| heads.contains(&above) && place_of(above) == place_of(head);
            Site {
                head,
                place: place_of(head),
                is_outermost: !self.line(head).skip(1).any(is_larger),
            }
        };
        heads.iter().map(site).collect()
    }

    /// The mark at the far end of a site's phrase, if one stands there.
    fn other_end(&self, site: &Site) -> Option<usize> {
        let (first, last) = self.spans[site.head];
        let beyond = match site.place {
            Place::Before => first - 1,
            Place::After => last + 1,
            Place::Around => return None,
        };
        Some(beyond).filter(|&node| self.is_mark.get(node) == Some(&true))
    }

    fn by_guidelines(&self, mark: usize, site: &Site) -> f32 {
        let prior = &self.tokens.prior;
        let is = |relation: Relation| self.relations[site.head] == relation as u32;
        let other_end = self.other_end(site).map(|other| prior.mark(other));
        let is_set_off = [
            Relation::Conj,
            Relation::Appos,
            Relation::Parataxis,
            Relation::Acl,
        ]
        .into_iter()
        .any(is);
        let score = match (prior.mark(mark), site.place) {
            (Mark::Opening, Place::After) if other_end == Some(Mark::Closing) => 4.0,
            (Mark::Closing, Place::Before) if other_end == Some(Mark::Opening) => 4.0,
            (Mark::Opening, Place::Before) | (Mark::Closing, Place::After) => -2.0,
            (Mark::Opening | Mark::Closing, _) => 0.5,
            (Mark::Stop, _) if is(Relation::Root) => 3.0,
            (_, Place::After) if is_set_off => 2.5,
            (_, Place::Before) if other_end.is_some() && !is(Relation::Conj) => 1.5,
            (_, Place::Before | Place::After) => 1.0,
            (_, Place::Around) => 0.0,
        };
        if site.is_outermost {
            score
        } else {
            score - 2.0
        }
    }

    fn features<'t>(
        &self,
        mark: usize,
        site: &Site,
        sites: &[Site],
        templates: &'t TemplateSet,
    ) -> Features<'t> {
        let tokens = self.tokens;
        let outermost = |place: Place| {
            let site = sites
                .iter()
                .find(|site| site.place == place && site.is_outermost);
            site.map_or(u32::MAX, |site| self.relations[site.head])
        };
        let (before, after) = (outermost(Place::Before), outermost(Place::After));
        let hangs_across = self.heads[site.head]
            .is_some_and(|above| above != 0 && (above < mark) != (site.head < mark));
        let flags = [
            site.is_outermost,
            hangs_across,
            site.head < mark,
            self.heads[site.head] == Some(0),
        ];
        let place = flags
            .into_iter()
            .fold(site.place as u32, |bits, flag| 2 * bits + u32::from(flag));
        let (form, kind) = (
            tokens.nodes[mark][Atom::Form],
            tokens.prior.mark(mark) as u32,
        );
        let label = self.relations[site.head];
        let other_end = self
            .other_end(site)
            .map_or(0, |other| tokens.nodes[other][Atom::Form]);

        let mut features = Features::new(templates);
        features.add(PLACE, &[place]);
        features.add(MARK_PLACE, &[form, place]);
        features.add(MARK_LABEL, &[form, place, label]);
        features.add(
            MARK_TAG,
            &[form, place, tokens.nodes[site.head][Atom::Class]],
        );
        features.add(MARK_PHRASE_BEFORE, &[form, place, before]);
        features.add(MARK_PHRASE_AFTER, &[form, place, after]);
        features.add(MARK_BOTH_PHRASES, &[form, place, before, after]);
        features.add(MARK_OTHER_END, &[form, place, other_end]);
        features.add(
            MARK_NEIGHBOURS,
            &[
                form,
                place,
                tokens.near(mark, -1, Atom::Class),
                tokens.near(mark, 1, Atom::Class),
            ],
        );
        features.add(KIND_LABEL, &[kind, place, label]);
        features.add(KIND_LABEL_OTHER_END, &[kind, place, label, other_end]);
        features
    }
}

impl Punctuator {
    fn scores(
        &self,
        skeleton: &Skeleton,
        mark: usize,
        sites: &[Site],
    ) -> (Vec<Vec<u32>>, Vec<f32>) {
        let score = |site: &Site| {
            let features = skeleton.features(mark, site, sites, &self.templates).hashes;
            let score = self.weights.sum(&features)[0] + skeleton.by_guidelines(mark, site);
            (features, score)
        };
        sites.iter().map(score).unzip()
    }

    /// Gives a head to each word that has none in `shape`, and makes its `choices` those of the tree as it stands.
    pub(super) fn attach(
        &self,
        tokens: &Tokens,
        shape: &Shape,
        heads: &mut [usize],
        choices: &mut [Vec<Choice>],
        label: usize,
    ) {
        let mut skeleton = Skeleton::new(tokens, shape);
        for mark in shape.words().filter(|&word| shape.arc(word).0.is_none()) {
            let sites = skeleton.sites(mark);
            let by_engine = |site: &Site| -> f32 {
                choices[mark]
                    .iter()
                    .filter(|choice| choice.head == site.head)
                    .map(|choice| choice.probability)
                    .sum()
            };
            let engine_shares: Vec<f32> = sites.iter().map(by_engine).collect();
            let mut shares = vec![1.0];
            if sites.len() > 1 {
                (_, shares) = self.scores(&skeleton, mark, &sites);
                for (score, share) in shares.iter_mut().zip(&engine_shares) {
                    *score += ENGINE_WEIGHT * log_of(share + ENGINE_FLOOR);
                }
                softmax(&mut shares);
            }
            let Some(best) = sites.get(argmax(&shares)) else {
                continue;
            };
            (heads[mark], skeleton.heads[mark]) = (best.head, Some(best.head));
            let choice = |index: usize| Choice {
                head: sites[index].head,
                label,
                probability: (1.0 - ENGINE_SHARE) * shares[index]
                    + ENGINE_SHARE * engine_shares[index],
            };
            choices[mark] = (0..sites.len()).map(choice).collect();
        }
    }

    /// One step on the marks of a true tree.
    pub(super) fn learn(&mut self, tokens: &Tokens, shape: &Shape) {
        let mut skeleton = Skeleton::new(tokens, shape);
        let marks: Vec<usize> = shape
            .words()
            .filter(|&word| skeleton.is_mark[word])
            .collect();
        marks.iter().for_each(|&mark| skeleton.heads[mark] = None);
        let mut steps = Steps::default();
        for mark in marks {
            let sites = skeleton.sites(mark);
            let (head, _) = shape.arc(mark);
            if sites.len() > 1 && sites.iter().any(|site| Some(site.head) == head) {
                let (features, mut shares) = self.scores(&skeleton, mark, &sites);
                softmax(&mut shares);
                for ((site, features), share) in sites.iter().zip(features).zip(shares) {
                    let error = share - f32::from(Some(site.head) == head);
                    steps.add([error, 0.0], RATE, |found| found.extend(features));
                }
            }
            skeleton.heads[mark] = head;
        }
        steps.apply(&mut self.weights);
    }
}
