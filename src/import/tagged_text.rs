//! Text in which each word carries its tag, as in `owl_NN` or `owl/NN`.

use unicode_normalization::UnicodeNormalization;

use crate::conll::signatures::paragraphs;
use crate::treebank::{Sentence, Word, ud};

const LONGEST_TAG: usize = 16;
const SAMPLE_TOKENS: usize = 2000;

fn form_and_tag(token: &str, mark: char) -> Option<(&str, &str)> {
    let is_tag = |tag: &str| (1..=LONGEST_TAG).contains(&tag.len());
    token
        .rsplit_once(mark)
        .filter(|&(form, tag)| !form.is_empty() && is_tag(tag) && !token.contains("://"))
}

/// What stands between a word and its tag, if nearly every word has just one.
pub fn mark(text: &str) -> Option<char> {
    let tokens: Vec<&str> = text.split_whitespace().take(SAMPLE_TOKENS).collect();
    let fits = |&mark: &char| {
        let tagged = tokens.iter().filter_map(|token| form_and_tag(token, mark));
        let with_more = tagged
            .clone()
            .filter(|(form, _)| form.contains(mark))
            .count();
        10 * tagged.count() >= 9 * tokens.len() && 2 * with_more < tokens.len()
    };
    ['_', '/', '|']
        .into_iter()
        .find(fits)
        .filter(|_| tokens.len() > 1)
}

/// A line is a sentence, unless each has just one word. Tags that are not UD's go into XPOS.
pub fn sentences(text: &str, mark: char) -> Vec<Sentence> {
    let tags = text
        .split_whitespace()
        .filter_map(|token| form_and_tag(token, mark));
    let are_universal =
        10 * tags.clone().filter(|(_, tag)| ud::is_tag(tag)).count() >= 9 * tags.count();
    let word = |token: &str| {
        let (form, tag) = form_and_tag(token, mark).unwrap_or((token, ""));
        let mut word = Word::new(&form.replace("\\/", "/").nfc().collect::<String>());
        *if are_universal {
            &mut word.upos
        } else {
            &mut word.xpos
        } = tag.into();
        word
    };
    let of_words = |words: Vec<Word>| Sentence {
        words,
        ..Sentence::default()
    };
    let is_vertical = paragraphs(text)
        .flatten()
        .all(|(_, line)| line.split_whitespace().count() == 1);
    let mut sentences = Vec::new();
    for paragraph in paragraphs(text) {
        let lines = paragraph
            .iter()
            .map(|(_, line)| line.split_whitespace().map(word));
        match is_vertical {
            true => sentences.push(of_words(lines.flatten().collect())),
            false => sentences.extend(lines.map(|words| of_words(words.collect()))),
        }
    }
    sentences
}
