//! Finds the paragraphs and lines of plain text, and cuts them into sentences and words by the rules.

use unicode_normalization::UnicodeNormalization;

use super::rules;
use crate::conll::{InputFormat, ReadOptions, lines};
use crate::treebank::{Comment, Provisional, Sentence, Token, Word};

/// Text is not wrapped to fewer columns than this.
const LEAST_WRAPPED_WIDTH: usize = 30;
/// It takes so many breaks to tell short lines of unpunctuated speech from wrapping.
const LEAST_TELLING_BREAKS: usize = 3;

/// These keep a number such as `10 000` together, and in text that comes tokenised, any word.
const NO_BREAK_SPACES: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2007}'];

/// What a line break inside a paragraph means.
#[derive(Clone, Copy, PartialEq)]
enum Lines {
    Wrapped,
    Sentences,
    Paragraphs,
    /// One word a line, with blank lines between sentences.
    Words,
}

/// Chinese prose has no spaces either, but its lines are long.
fn is_word_list(paragraphs: &[&[String]]) -> bool {
    let lines = || paragraphs.iter().copied().flatten();
    let has_spaces = lines().any(|line| line.contains(' '));
    !has_spaces
        && lines().count() > 1
        && lines()
            .map(|line| rules::token_starts(line).len())
            .sum::<usize>()
            < 3 * lines().count()
}

fn is_wrapped(paragraphs: &[&[String]]) -> bool {
    let width = |text: &str| unicode_width::UnicodeWidthStr::width(text);
    let breaks: Vec<&[String; 2]> = paragraphs
        .iter()
        .flat_map(|lines| lines.array_windows())
        .collect();
    let ends_sentence = |[line, _]: &&&[String; 2]| {
        let ending = rules::sentence_starts(&format!("{line} A"));
        ending.last() == Some(&(line.len() + 1))
    };
    if 5 * breaks.iter().filter(ends_sentence).count() >= 3 * breaks.len() {
        return breaks.is_empty();
    }
    let mut widths: Vec<usize> = breaks.iter().map(|[line, _]| width(line)).collect();
    widths.sort_unstable();
    let full = widths[widths.len() * 9 / 10];
    let is_full = |[line, next]: &&&[String; 2]| {
        let next_word = next
            .split(' ')
            .next()
            .filter(|word| !word.starts_with(rules::is_unspaced))
            .map_or(2, width);
        10 * (width(line) + 1 + next_word) >= 8 * full
    };
    let fills_lines = full >= LEAST_WRAPPED_WIDTH
        && 10 * breaks.iter().filter(is_full).count() >= 8 * breaks.len();
    let has_inner_ends = breaks
        .iter()
        .any(|[line, _]| line.contains(". ") || line.contains('。'));
    fills_lines || has_inner_ends || breaks.len() < LEAST_TELLING_BREAKS
}

fn meaning_of_lines(paragraphs: &[&[String]]) -> Lines {
    if is_word_list(paragraphs) {
        return Lines::Words;
    }
    if is_wrapped(paragraphs) {
        return Lines::Wrapped;
    }
    // An abbreviation looks like the end of a sentence, so a few lines may seem to have two.
    let lines = || paragraphs.iter().copied().flatten();
    let with_several = lines()
        .filter(|line| !rules::sentence_starts(line).is_empty())
        .count();
    if 3 * with_several <= lines().count() {
        Lines::Sentences
    } else {
        Lines::Paragraphs
    }
}

/// Scripts without spaces get none in place of a line break.
fn unwrapped(lines: &[String]) -> String {
    let mut text = String::new();
    for line in lines {
        if !(text.is_empty()
            || text.ends_with(rules::is_unspaced) && line.starts_with(rules::is_unspaced))
        {
            text.push(' ');
        }
        text.push_str(line);
    }
    text
}

fn of_words<'a>(forms: impl Iterator<Item = &'a str>) -> Sentence {
    Sentence {
        words: forms.map(Word::new).collect(),
        ..Sentence::default()
    }
}

/// A stretch of text that no sentence runs over the ends of.
fn of_passage(
    text: &str,
    kind: Provisional,
    starts_paragraph: bool,
) -> impl Iterator<Item = (Sentence, Option<Provisional>)> + use<> {
    let cut: Vec<Vec<Token>> = rules::cut(&format!("{text} "), kind == Provisional::Words);
    cut.into_iter().enumerate().map(move |(index, tokens)| {
        let mut sentence = Sentence::of_tokens(&tokens);
        sentence
            .comments
            .extend((starts_paragraph && index == 0).then(|| Comment::new("# newpar")));
        (sentence, Some(kind))
    })
}

/// With single spaces, and in normal form C, as CoNLL-U must be.
fn tidy(line: &str, is_tokenised: bool) -> String {
    let numbers = match line.contains(NO_BREAK_SPACES) {
        true => rules::wholes(line),
        false => Vec::new(),
    };
    let mut spaced = String::with_capacity(line.len());
    for (place, letter) in line.char_indices() {
        let binds = NO_BREAK_SPACES.contains(&letter)
            && (is_tokenised || rules::is_inside(&numbers, place));
        spaced.push(if letter.is_whitespace() && !binds {
            ' '
        } else {
            letter
        });
    }
    let words = spaced
        .split(' ')
        .map(str::trim)
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").nfc().collect()
}

fn named(
    found: Vec<(Sentence, Option<Provisional>)>,
    name: &str,
    options: &ReadOptions,
) -> Vec<Sentence> {
    let mut sentences = Vec::with_capacity(found.len());
    for ((mut sentence, kind), number) in found.into_iter().zip(1..) {
        sentence.add_id_and_text(name, number);
        sentence.set_provisional(kind.filter(|_| options.marks_cuts));
        sentences.push(sentence);
    }
    sentences
}

/// A sentence for each pair of a number and a text.
pub fn of_numbered(lines: &[(&str, &str)], name: &str, options: &ReadOptions) -> Vec<Sentence> {
    let mut found = Vec::new();
    for (number, text) in lines {
        for (mut sentence, kind) in of_passage(&tidy(text, false), Provisional::Words, false) {
            sentence.set_meta("source_id", number);
            found.push((sentence, kind));
        }
    }
    named(found, name, options)
}

/// Also gives what was guessed, for the user to see.
pub fn sentences(
    text: &str,
    name: &str,
    options: &ReadOptions,
) -> (Vec<Sentence>, Option<&'static str>) {
    let is_tokenised = options.format == Some(InputFormat::Tokenised);
    let lines: Vec<String> = lines(text)
        .map(|line| tidy(line.body, is_tokenised))
        .collect();
    let paragraphs: Vec<&[String]> = lines
        .split(String::is_empty)
        .filter(|lines| !lines.is_empty())
        .collect();
    let meaning = match meaning_of_lines(&paragraphs) {
        Lines::Words if options.format.is_some() => Lines::Wrapped,
        meaning => meaning,
    };
    let has_paragraphs = paragraphs.len() > 1;
    let mut found = Vec::new();
    for paragraph in paragraphs {
        match meaning {
            _ if is_tokenised => found.extend(
                paragraph
                    .iter()
                    .map(|line| (of_words(line.split(' ')), None)),
            ),
            Lines::Words => found.push((of_words(paragraph.iter().map(String::as_str)), None)),
            Lines::Wrapped => found.extend(of_passage(
                &unwrapped(paragraph),
                Provisional::Sentences,
                has_paragraphs,
            )),
            Lines::Paragraphs => found.extend(
                paragraph
                    .iter()
                    .flat_map(|line| of_passage(line, Provisional::Sentences, true)),
            ),
            Lines::Sentences => {
                for (index, line) in paragraph.iter().enumerate() {
                    found.extend(of_passage(
                        line,
                        Provisional::Words,
                        has_paragraphs && index == 0,
                    ));
                }
            }
        }
    }
    let is_guess = meaning == Lines::Sentences && !is_tokenised;
    (
        named(found, name, options),
        is_guess.then_some("each line seems to be one sentence"),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str) -> Vec<String> {
        sentences(text, "a", &ReadOptions::default())
            .0
            .iter()
            .map(Sentence::spelled)
            .collect()
    }

    #[test]
    fn a_no_break_space_binds_only_a_number() {
        let text = "It is\u{a0}10\u{202f}000\u{a0}!";
        let sentence = &sentences(text, "a", &ReadOptions::default()).0[0];
        let forms = Vec::from_iter(sentence.words.iter().map(|word| &*word.form));
        assert_eq!(forms, ["It", "is", "10\u{202f}000", "!"]);
    }

    #[test]
    fn the_number_before_a_sentence_is_no_word() {
        let text = "1\tOwls hunt at night.\n2\tBats do so too.\n";
        let document =
            crate::import::read(text.as_bytes(), "a.txt".as_ref(), &ReadOptions::default())
                .unwrap();
        let second = document.dialect().read(&document.blocks[1]).unwrap();
        assert_eq!((second.meta("source_id"), second.len()), (Some("2"), 5));
    }

    #[test]
    fn lines_are_sentences_paragraphs_or_only_wrapping() {
        let lines = [
            "Dr. Wu came.",
            "A heading",
            "She sat down.",
            "It rained all day.",
            "The end.",
        ];
        assert_eq!(texts(&lines.join("\n")), lines);
        let speech = [
            "so we went",
            "and then the river was much too high",
            "yes",
            "we slept there",
        ];
        assert_eq!(texts(&speech.join("\n")), speech);
        assert_eq!(texts("It rained. We left.\nWe ran. We hid.\n").len(), 4);
        let wrapped = "The old ferry crosses the river twice\na day, unless the water stands too high\nfor the ropes, which happens every year\nin spring.";
        assert_eq!(texts(wrapped), [wrapped.replace('\n', " ")]);
    }
}
