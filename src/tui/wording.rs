//! Analyses and cuts in few words, for the panel and the lists.

use crate::segmenter::Cut;
use crate::tagger::Analysis;
use crate::treebank::{Sentence, Token, feats, ud_features};

pub fn percent(probability: f32) -> String {
    if probability < 0.005 {
        "<1%".into()
    } else {
        format!("{:.0}%", 100.0 * probability)
    }
}

pub fn short_feats(list: &str) -> String {
    feats::items(list)
        .map(ud_features::short)
        .collect::<Vec<_>>()
        .join(" ")
}

/// What another analysis changes. That is all there is to read in it, and it fits a narrow panel.
pub fn change(from: &Analysis, to: &Analysis) -> String {
    let mut pieces = Vec::new();
    if to.tag != from.tag {
        pieces.extend([to.tag.to_string(), short_feats(&to.feats)]);
    } else {
        let is_dropped = |item: &&str| {
            feats::items(&to.feats).all(|other| feats::name(other) != feats::name(item))
        };
        pieces.extend(
            feats::items(&to.feats)
                .filter(|item| !feats::has(&from.feats, item))
                .map(ud_features::short),
        );
        pieces.extend(
            feats::items(&from.feats)
                .filter(is_dropped)
                .map(|item| format!("-{}", ud_features::short(item))),
        );
    }
    if to.lemma != from.lemma {
        pieces.insert(0, format!("\"{}\"", to.lemma));
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces.join(" ")
}

fn token(token: &Token) -> String {
    if token.words.is_empty() {
        token.form.to_string()
    } else {
        format!("{} = {}", token.form, token.words.join(" + "))
    }
}

pub fn cut(cut: &Cut, sentence: &Sentence) -> String {
    match cut {
        Cut::Tokens(recut) => recut
            .tokens
            .iter()
            .map(token)
            .collect::<Vec<_>>()
            .join(" | "),
        Cut::StartAt(word) => format!("new sentence at {}", sentence.word(*word).form),
        Cut::GoOn => "the sentence goes on".into(),
    }
}
