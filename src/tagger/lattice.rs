//! Weighs the analyses of all the words of a sentence together. Each word hears from the one before it and
//! from the one after, as in the forward-backward algorithm, and from the words that given arcs tie it to.

use rayon::prelude::*;

use super::analysis::{Analysis, Bundle, Value, Wish, WordRequest};
use super::candidates::Breadth;
use super::company::Company;
use super::first_pass::Draft;
use super::scoring::{Candidate, Knowledge, Scorer};
use crate::learn::{exp, softmax};
use crate::treebank::{Column, ColumnSet, Sentence};

/// The probability that a new word has an analysis which no candidate has, at first. It falls with the root of the
/// number of words learned from, counted in these many, and with each use of the form.
const UNLISTED: f32 = 0.42;
const WORDS_THAT_TEACH: f32 = 300.0;
const FOR_EACH_USE: f32 = 2.0;

/// A word passes on only its likeliest few bundles.
const HEARD_BUNDLES: usize = 4;
const LEAST_HEARD: f32 = 0.03;
/// So many lemmas of each bundle may be listed.
const LEMMAS_OF_A_BUNDLE: usize = 3;
/// The share of a word's probability that goes to what another use of its form has been given. It is small if the
/// form is known to have several analyses, as "that" has.
const SAME_AS_TWIN: f32 = 0.98;
const SAME_AS_AMBIGUOUS_TWIN: f32 = 0.3;

/// A long sentence is shared out among threads, since the annotator is waiting for it.
const WORDS_FOR_A_THREAD: usize = 8;

/// Bundles with their probabilities.
type Belief = Vec<(Bundle, f32)>;

/// What each word of a sentence has heard from the others. With it, one word can be weighed again under
/// other wishes.
pub struct Lattice {
    draft: Draft,
    /// The first pass's bundles, and the arcs that were given.
    bundles: Vec<Bundle>,
    has_lemmas: bool,
    from_before: Vec<Belief>,
    from_after: Vec<Belief>,
}

#[derive(Clone, Copy)]
pub struct Weigher<'a> {
    pub knowledge: Knowledge<'a>,
    pub company: &'a Company,
}

fn probabilities(scores: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut scores: Vec<f32> = scores.collect();
    softmax(&mut scores);
    scores
}

fn belief(candidates: &[Candidate], heard: &[f32]) -> Belief {
    let shares = probabilities(
        candidates
            .iter()
            .zip(heard)
            .map(|(candidate, heard)| candidate.score + heard),
    );
    let mut ranked: Vec<(&Candidate, f32)> = candidates.iter().zip(shares).collect();
    ranked.sort_by(|(_, first), (_, second)| second.total_cmp(first));
    let likely = ranked
        .into_iter()
        .take(HEARD_BUNDLES)
        .filter(|&(_, share)| share >= LEAST_HEARD);
    likely
        .map(|(candidate, share)| (candidate.bundle.clone(), share))
        .collect()
}

/// How well each candidate goes with a neighbour, given the odds of each pair.
fn heard(
    candidates: &[Candidate],
    neighbour: &Belief,
    pair: impl Fn(&Bundle, &Bundle) -> f32,
) -> Vec<f32> {
    let from_neighbour = |candidate: &Candidate| {
        let odds: f32 = neighbour
            .iter()
            .map(|(bundle, share)| share * exp(pair(bundle, &candidate.bundle)))
            .sum();
        if neighbour.is_empty() { 0.0 } else { odds.ln() }
    };
    if candidates.len() < 2 {
        vec![0.0; candidates.len()]
    } else {
        candidates.iter().map(from_neighbour).collect()
    }
}

impl Weigher<'_> {
    fn heard_from_before(&self, candidates: &[Candidate], before: &Belief) -> Vec<f32> {
        heard(candidates, before, |before, own| {
            self.company.neighbours(before, own)
        })
    }

    fn heard_from_after(&self, candidates: &[Candidate], after: &Belief) -> Vec<f32> {
        heard(candidates, after, |after, own| {
            self.company.neighbours(own, after)
        })
    }
}

/// What a word has been given, as a wish for the other uses of its form.
fn wish_of_twin(given: &Sentence, requests: &[WordRequest], index: usize) -> Option<Wish> {
    let lower = given.words[index].form.to_lowercase();
    let is_twin =
        |&other: &usize| other != index && given.words[other].form.to_lowercase() == lower;
    let mut twins: Vec<usize> = (0..given.len()).filter(is_twin).collect();
    twins.sort_by_key(|other| other.abs_diff(index));
    twins.into_iter().find_map(|other| {
        let word = &given.words[other];
        let mut wish = Wish::of(word, requests[other].wanted);
        wish.lemma.take_if(|lemma| lemma.is_empty());
        wish.feats
            .take_if(|_| word.upos.is_empty() && word.feats.is_empty());
        wish.needs.retain(|need| need != &[Value::Tag("".into())]);
        (wish != Wish::default()).then_some(wish)
    })
}

impl Lattice {
    fn scored_with_tree(
        &self,
        weigher: Weigher,
        index: usize,
        wish: &Wish,
        breadth: Breadth,
        favoured: Option<&Bundle>,
    ) -> Vec<Candidate> {
        let sentence = &self.draft.sentence;
        let word = &sentence.words[index];
        // An arc can speak for a tag that the word by itself makes unlikely.
        let breadth = if word.has_arc() {
            Breadth::WIDE
        } else {
            breadth
        };
        let mut candidates =
            Scorer::new(weigher.knowledge, &self.draft, index).candidates(wish, breadth, favoured);
        let head = word
            .head
            .and_then(|head| self.bundles.get(head.checked_sub(1)?));
        for candidate in &mut candidates {
            if word.has_arc() {
                candidate.score +=
                    weigher
                        .company
                        .as_dependent(&candidate.bundle, &word.deprel, head);
            }
            for (number, dependent) in sentence
                .dependents(index + 1)
                .filter(|(_, dependent)| dependent.has_arc())
            {
                candidate.score += weigher.company.as_head(
                    &candidate.bundle,
                    dependent,
                    &self.bundles[number - 1],
                );
            }
            if !self.has_lemmas && wish.lemma.is_none() {
                candidate.lemmas.ranked = vec![("".into(), 1.0)];
            }
        }
        candidates
    }

    /// The candidates of a word under its own wish, drawn to its leaning and to its twin.
    fn candidates(
        &self,
        weigher: Weigher,
        given: &Sentence,
        requests: &[WordRequest],
        index: usize,
        breadth: Breadth,
    ) -> Vec<Candidate> {
        let word = &given.words[index];
        let request = &requests[index];
        let wish = Wish::of(word, request.wanted);
        let leaning = request
            .leaning
            .as_ref()
            .map(|leaning| (Bundle::new(&leaning.tag, &leaning.feats), leaning));
        let mut candidates = self.scored_with_tree(
            weigher,
            index,
            &wish,
            breadth,
            leaning.as_ref().map(|(bundle, _)| bundle),
        );
        if let Some((bundle, leaning)) = &leaning {
            for candidate in candidates
                .iter_mut()
                .filter(|candidate| candidate.bundle.hash == bundle.hash)
            {
                candidate.score += leaning.probability.ln();
            }
        }
        let Some(twin) =
            wish_of_twin(given, requests, index).filter(|_| request.wanted != ColumnSet::NONE)
        else {
            return candidates;
        };
        let both = Wish {
            needs: [&wish.needs[..], &twin.needs].concat(),
            feats: wish.feats.or(twin.feats),
            lemma: wish.lemma.or(twin.lemma),
            is_closed: false,
        };
        let mut alike = self.scored_with_tree(weigher, index, &both, breadth, None);
        let known = weigher.knowledge.precedents.of(&word.form.to_lowercase());
        let is_ambiguous = known.len() > 1
            && known
                .iter()
                .any(|known| both.is_met_by(&known.tag, &known.feats));
        let share = if is_ambiguous {
            SAME_AS_AMBIGUOUS_TWIN
        } else {
            SAME_AS_TWIN
        };
        for (group, share) in [(&mut candidates, 1.0 - share), (&mut alike, share)] {
            let shares = probabilities(group.iter().map(|candidate| candidate.score));
            group
                .iter_mut()
                .zip(shares)
                .for_each(|(candidate, own)| candidate.score = (share * own).ln());
        }
        candidates.append(&mut alike);
        candidates
    }

    /// Also gives the analyses of each word, likeliest first.
    pub(super) fn new(
        weigher: Weigher,
        given: &Sentence,
        draft: Draft,
        requests: &[WordRequest],
        has_lemmas: bool,
        breadth: Breadth,
    ) -> (Self, Vec<Vec<Analysis>>) {
        let bundles = draft.sentence.words.iter().map(Bundle::of).collect();
        let nothing = vec![Belief::new(); given.len()];
        let mut lattice = Self {
            draft,
            bundles,
            has_lemmas,
            from_before: nothing.clone(),
            from_after: nothing,
        };
        let candidates: Vec<Vec<Candidate>> = (0..given.len())
            .into_par_iter()
            .with_min_len(WORDS_FOR_A_THREAD)
            .map(|index| lattice.candidates(weigher, given, requests, index, breadth))
            .collect();

        let mut heard = Vec::with_capacity(given.len());
        for (index, own) in candidates.iter().enumerate() {
            heard.push(weigher.heard_from_before(own, &lattice.from_before[index]));
            if let Some(next) = lattice.from_before.get_mut(index + 1) {
                *next = belief(own, &heard[index]);
            }
        }
        for (index, own) in candidates.iter().enumerate().rev() {
            let from_after = weigher.heard_from_after(own, &lattice.from_after[index]);
            if let Some(previous) = index.checked_sub(1) {
                lattice.from_after[previous] = belief(own, &from_after);
            }
            heard[index]
                .iter_mut()
                .zip(from_after)
                .for_each(|(sum, score)| *sum += score);
        }
        let is_open = |index: usize| {
            requests[index].wanted.has(Column::Feats) || requests[index].wanted.has(Column::Upos)
        };
        let analyses = (0..given.len())
            .map(|index| {
                lattice.ranked(
                    weigher,
                    index,
                    &candidates[index],
                    &heard[index],
                    is_open(index),
                )
            })
            .collect();
        (lattice, analyses)
    }

    /// If `is_open`, the right analysis may be one that no candidate has, and some probability is kept back for it.
    fn ranked(
        &self,
        weigher: Weigher,
        index: usize,
        candidates: &[Candidate],
        heard: &[f32],
        is_open: bool,
    ) -> Vec<Analysis> {
        let shares = probabilities(
            candidates
                .iter()
                .zip(heard)
                .map(|(candidate, heard)| candidate.score + heard),
        );
        let precedents = weigher.knowledge.precedents;
        let uses: u32 = precedents
            .of(&self.draft.sentence.words[index].form.to_lowercase())
            .iter()
            .map(|known| known.count)
            .sum();
        let unlisted =
            if is_open && weigher.knowledge.first_pass.words == 0 && candidates.len() == 1 {
                1.0 - self.draft.probability(index)
            } else if is_open {
                UNLISTED
                    / (1.0 + precedents.words as f32 / WORDS_THAT_TEACH).sqrt()
                    / (1.0 + FOR_EACH_USE * uses as f32)
            } else {
                0.0
            };
        let mut analyses: Vec<Analysis> = Vec::new();
        for (Candidate { bundle, lemmas, .. }, share) in candidates.iter().zip(shares) {
            for (lemma, probability) in lemmas.ranked.iter().take(LEMMAS_OF_A_BUNDLE) {
                let probability = (1.0 - unlisted) * share * probability;
                match analyses.iter_mut().find(|known| {
                    known.lemma == *lemma && known.feats == bundle.feats && known.tag == bundle.tag
                }) {
                    Some(known) => known.probability += probability,
                    None => analyses.push(Analysis {
                        lemma: lemma.clone(),
                        tag: bundle.tag.clone(),
                        feats: bundle.feats.clone(),
                        probability,
                    }),
                }
            }
        }
        analyses.sort_by(|first, second| second.probability.total_cmp(&first.probability));
        analyses
    }

    /// The analyses of one word under a wish, among the others as they stand.
    pub(super) fn analyses(&self, weigher: Weigher, number: usize, wish: &Wish) -> Vec<Analysis> {
        let index = number - 1;
        let candidates = self.scored_with_tree(weigher, index, wish, Breadth::WIDE, None);
        let before = weigher.heard_from_before(&candidates, &self.from_before[index]);
        let after = weigher.heard_from_after(&candidates, &self.from_after[index]);
        let heard: Vec<f32> = before
            .into_iter()
            .zip(after)
            .map(|(before, after)| before + after)
            .collect();
        self.ranked(
            weigher,
            index,
            &candidates,
            &heard,
            wish.feats.is_none() && !wish.is_closed,
        )
    }

    pub fn sentence(&self) -> &Sentence {
        &self.draft.sentence
    }

    pub(super) fn draft(&self) -> &Draft {
        &self.draft
    }

    /// From now on its analyses have lemmas.
    pub(super) fn with_lemmas(self) -> Self {
        Self {
            has_lemmas: true,
            ..self
        }
    }
}
