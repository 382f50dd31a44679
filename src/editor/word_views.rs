//! What a draft shows of each word's analysis and cut.

use super::draft::{Draft, READINGS, WordView};
use crate::segmenter::Alternative;
use crate::tagger::Analysis;
use crate::treebank::{Column, ColumnSet, Word};

fn others(analyses: &[Analysis], word: &Word) -> Vec<Analysis> {
    analyses
        .iter()
        .filter(|analysis| !analysis.is_of(word))
        .take(READINGS)
        .cloned()
        .collect()
}

fn probability(analyses: &[Analysis], word: &Word) -> f32 {
    analyses
        .iter()
        .find(|analysis| analysis.is_of(word))
        .map_or(0.0, |analysis| analysis.probability)
}

/// `analyses` is empty if nothing was proposed.
pub fn add_proposed(draft: &mut Draft, pins: &[ColumnSet], analyses: &[Vec<Analysis>]) {
    for (index, view) in draft.words.iter_mut().enumerate() {
        let (stored, shown) = (&draft.stored.words[index], &draft.shown.words[index]);
        view.has_pinned_analysis = pins[index].has(Column::Upos) || pins[index].has(Column::Feats);
        if let Some(analyses) = analyses
            .get(index)
            .filter(|_| !Analysis::of(stored).is_of(shown))
        {
            view.tag_confidence = Some(probability(analyses, shown));
            view.analyses = others(analyses, shown);
        }
    }
}

/// For the words whose analysis came with the file.
pub fn add_second_opinion(draft: &mut Draft, opinion: &[Vec<Analysis>]) {
    for ((view, word), analyses) in draft.words.iter_mut().zip(&draft.shown.words).zip(opinion) {
        if view.tag_confidence.is_none() {
            view.given_tag_confidence = Some(probability(analyses, word));
            view.analyses = others(analyses, word);
        }
    }
}

pub fn add_cuts(draft: &mut Draft, pins: &[ColumnSet], alternatives: Vec<Vec<Alternative>>) {
    let is_open = |number: usize| pins[number - 1].has_all(ColumnSet::OPEN_CUT);
    for (index, alternatives) in alternatives.into_iter().enumerate() {
        let starts_token = draft
            .stored
            .multiword_of(index + 1)
            .is_none_or(|token| token.first == index + 1);
        let likeliest = alternatives
            .into_iter()
            .find(|other| other.cut.words(pins.len()).all(is_open));
        draft.words[index].other_cut = likeliest.filter(|_| starts_token);
    }
}

/// `is_leaned_on` says that the former analysis was favoured, which makes it look surer than the tagger is.
pub fn carry_over(
    view: &mut WordView,
    word: &Word,
    old_view: &WordView,
    old_word: &Word,
    is_leaned_on: bool,
) {
    let former = Analysis {
        probability: old_view.tag_confidence.unwrap_or(0.0),
        ..Analysis::of(old_word)
    };
    if is_leaned_on
        && former.is_of(word)
        && view.tag_confidence.and(old_view.tag_confidence).is_some()
    {
        view.tag_confidence = old_view.tag_confidence;
        view.analyses = old_view.analyses.clone();
    }
    // The tagger offers nothing against a pin. So the word keeps the analyses that it had, and a slip is one key away.
    if view.has_pinned_analysis && view.analyses.is_empty() {
        view.analyses = others(&[&[former], &old_view.analyses[..]].concat(), word);
    }
}
