//! Carries a correction of the cut to other text: to the rest of the sentence at once, and to the provisional
//! text ahead once the segmenter has learned it.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::segmenter::{self, NewCut, Segmenter};
use crate::store::{Entry, Identity, OpenFile, Splice};
use crate::treebank::{ColumnSet, Provisional, Recut, Sentence, Token};

/// This much is cut at a time, which takes a few milliseconds. The rest waits until the cursor comes near.
const SENTENCES_AHEAD: usize = 60;
const WORDS_AHEAD: usize = 600;

/// A sentence that must not be cut again comes as an empty one.
fn sentences_ahead(file: &OpenFile, start: usize) -> Vec<Sentence> {
    let mut sentences = Vec::new();
    let mut words = 0;
    for entry in file.entries[start..].iter().take(SENTENCES_AHEAD) {
        if words >= WORDS_AHEAD {
            break;
        }
        let is_open = entry.conflict.is_none() && Provisional::may_be_in(&entry.block);
        let sentence = is_open
            .then(|| file.dialect.read(&entry.block).ok())
            .flatten()
            .unwrap_or_default();
        words += sentence.len();
        sentences.push(sentence);
    }
    sentences
}

/// Some new sentences that have the letters of some old ones, and no others.
fn splice(file: &OpenFile, run: &[Sentence], at: usize, group: &[NewCut]) -> Option<Splice> {
    let sources = group[0].sources.start..group.last()?.sources.end;
    if group
        .iter()
        .map(|new| new.sentence.cut())
        .eq(run[sources.clone()].iter().map(Sentence::cut))
    {
        return None;
    }
    let old = &file.entries[at..];
    let mut entries = Vec::new();
    for NewCut {
        sentence,
        sources: own,
    } in group
    {
        let identity = match group.len() == 1 && own.len() == 1 {
            true => old[own.start].identity.clone(),
            false => Identity::child_of(old[own.clone()].iter().map(|entry| &entry.identity), true),
        };
        entries.push(Entry::new(
            identity,
            file.dialect.write_exactly(sentence).ok()?.into(),
            Ok(sentence),
        ));
    }
    Some(Splice::new(
        &file.entries,
        at + sources.start..at + sources.end,
        entries,
    ))
}

/// The changes to the sentences from `start` on, the last first, so that each leaves the places of the others alone.
pub fn splices(file: &OpenFile, start: usize, segmenter: &Segmenter) -> Vec<Splice> {
    let sentences = sentences_ahead(file, start);
    let ids: OnceCell<FxHashSet<&str>> = OnceCell::new();
    let is_in_use = |id: &str| {
        ids.get_or_init(|| file.entries.iter().map(Entry::id).collect())
            .contains(id)
    };
    let mut splices = Vec::new();
    for run in segmenter::runs(&sentences) {
        let cuts = segmenter.recut(&sentences[run.clone()], is_in_use);
        let groups = cuts.chunk_by(|first, second| second.sources.start < first.sources.end);
        splices.extend(
            groups.filter_map(|group| {
                splice(file, &sentences[run.clone()], start + run.start, group)
            }),
        );
    }
    splices.reverse();
    splices
}

/// The tokens that an edit replaced, and those that it put in their place, if the letters are the same.
fn correction(old: &[Token], new: &[Token]) -> Option<[Vec<Token>; 2]> {
    let before = old
        .iter()
        .zip(new)
        .take_while(|(old, new)| old == new)
        .count();
    let after = old[before..]
        .iter()
        .rev()
        .zip(new[before..].iter().rev())
        .take_while(|(old, new)| old == new)
        .count();
    let [old, new] = [old, new].map(|tokens| tokens[before..tokens.len() - after].to_vec());
    (!old.is_empty() && Token::spell(&old) == Token::spell(&new)).then_some([old, new])
}

/// Makes the correction that led from `old` to `sentence` wherever else the same tokens are still open.
/// Returns the number that the word `cursor` has afterwards.
pub fn repeat_correction(
    old: &Sentence,
    sentence: &mut Sentence,
    pins: &mut Vec<ColumnSet>,
    mut cursor: usize,
) -> usize {
    let (places, tokens): (Vec<_>, Vec<Token>) = sentence.cut().into_iter().unzip();
    let old_tokens: Vec<Token> = old.cut().into_iter().map(|(_, token)| token).collect();
    let Some([wrong, mut right]) = correction(&old_tokens, &tokens) else {
        return cursor;
    };
    let mut end = tokens.len();
    while let Some(start) = end.checked_sub(wrong.len()) {
        let words = places[start].start..places[end - 1].end;
        let is_alike =
            |(own, wrong): (&Token, &Token)| own.form == wrong.form && own.words == wrong.words;
        let is_same = tokens[start..end].iter().zip(&wrong).all(is_alike)
            && Token::spell(&tokens[start..end]).trim_end() == Token::spell(&wrong).trim_end();
        if !is_same
            || words
                .clone()
                .any(|number| pins[number - 1] != ColumnSet::OPEN_CUT)
        {
            end -= 1;
            continue;
        }
        if let Some(last) = right.last_mut() {
            last.space_after = tokens[end - 1].space_after;
        }
        let count: usize = right.iter().map(Token::word_count).sum();
        pins.splice(words.start - 1..words.end - 1, vec![ColumnSet::NONE; count]);
        if words.end <= cursor {
            cursor = cursor + count - words.len();
        }
        // These words are as espalier cut them, so there is nothing to lose.
        _ = sentence.recut(&Recut {
            words,
            tokens: right.clone(),
        });
        end = start;
    }
    cursor
}
