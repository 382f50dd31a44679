//! Splits plain text into sentences and words, by the rules of Unicode's annex 29.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use crate::conll::{InputFormat, lines};
use crate::treebank::{Comment, Sentence, Word};

pub fn sentences(text: &str, name: &str, format: Option<InputFormat>) -> Vec<Sentence> {
    // CoNLL-U must be in normal form C.
    let lines: Vec<String> = lines(text)
        .map(|line| line.body.trim().nfc().collect())
        .collect();
    let paragraphs: Vec<&[String]> = lines
        .split(String::is_empty)
        .filter(|lines| !lines.is_empty())
        .collect();
    let is_word_list = format.is_none() && is_word_list(&paragraphs);
    let mut sentences = Vec::new();
    for paragraph in &paragraphs {
        let first = sentences.len();
        if is_word_list {
            sentences.push(of_words(paragraph.iter().map(String::as_str)));
        } else if format == Some(InputFormat::Tokenised) {
            sentences.extend(
                paragraph
                    .iter()
                    .map(|line| of_words(line.split_whitespace())),
            );
        } else {
            sentences.extend(
                split_sentences(&unwrap_lines(paragraph))
                    .into_iter()
                    .map(split_words),
            );
            if paragraphs.len() > 1 {
                sentences[first..]
                    .iter_mut()
                    .take(1)
                    .for_each(|opening| opening.comments.push(Comment::new("# newpar")));
            }
        }
    }
    sentences.retain(|sentence| !sentence.words.is_empty());
    for (sentence, number) in sentences.iter_mut().zip(1..) {
        sentence.add_id_and_text(name, number);
    }
    sentences
}

/// One word a line, with blank lines between sentences. Chinese prose has no spaces either, but its lines are long.
fn is_word_list(paragraphs: &[&[String]]) -> bool {
    let lines = || paragraphs.iter().copied().flatten();
    let pieces: usize = lines().map(|line| line.split_word_bounds().count()).sum();
    lines().all(|line| !line.contains(char::is_whitespace))
        && pieces < 3 * lines().count()
        && lines().count() > 1
}

/// Line breaks inside a paragraph are only wrapping. Scripts without spaces get none in their place.
fn unwrap_lines(lines: &[String]) -> String {
    let mut text = String::new();
    for line in lines {
        let is_wide = |character: char| {
            unicode_width::UnicodeWidthChar::width(character) == Some(2) && !is_hangul(character)
        };
        if !(text.is_empty() || text.ends_with(is_wide) && line.starts_with(is_wide)) {
            text.push(' ');
        }
        text.push_str(line);
    }
    text
}

fn is_hangul(character: char) -> bool {
    ('\u{ac00}'..='\u{d7a3}').contains(&character)
}

/// Unicode's rules end a sentence after an initial, and after a quoted question that the sentence goes on from.
fn split_sentences(text: &str) -> Vec<&str> {
    let mut ranges: Vec<std::ops::Range<usize>> = Vec::new();
    for (start, piece) in text.split_sentence_bound_indices() {
        let goes_on = |before: &str| {
            let mut last_word = before.split_whitespace().next_back().unwrap_or("").chars();
            let is_initial = last_word
                .next()
                .is_some_and(|c| c.is_uppercase() && c != 'I')
                && last_word.as_str() == ".";
            is_initial
                || (piece.starts_with(char::is_lowercase)
                    && before.trim_end().ends_with(['"', '”', '»', '’', ')']))
        };
        match ranges.last_mut() {
            Some(last) if goes_on(&text[last.clone()]) => last.end = start + piece.len(),
            _ => ranges.push(start..start + piece.len()),
        }
    }
    ranges.into_iter().map(|range| &text[range]).collect()
}

fn of_words<'a>(forms: impl Iterator<Item = &'a str>) -> Sentence {
    Sentence {
        words: forms.map(Word::new).collect(),
        ..Sentence::default()
    }
}

fn split_words(text: &str) -> Sentence {
    let mut words: Vec<Word> = Vec::new();
    for chunk in text.split_whitespace() {
        let first = words.len();
        for piece in chunk.split_word_bounds() {
            // An ellipsis or a dash typed as several marks is one word.
            match words[first..].last_mut() {
                Some(last)
                    if matches!(piece, "." | "-" | "!" | "?")
                        && last.form.trim_matches(|c| piece.contains(c)).is_empty() =>
                {
                    last.form.push_str(piece);
                }
                _ => words.push(Word::new(piece)),
            }
        }
        let last = words.len() - 1;
        words[first..last]
            .iter_mut()
            .for_each(|word| word.set_space_after(false));
    }
    Sentence {
        words,
        ..Sentence::default()
    }
}
