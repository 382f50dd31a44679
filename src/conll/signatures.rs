//! Formats that could pass for a table of words, and are none.

use std::sync::LazyLock;

use regex::Regex;

use super::cells::{Line, lines};
use super::options::Glossed;
use crate::treebank::glosses;

/// The runs of lines that are not blank, each line with its number.
pub fn paragraphs(text: &str) -> impl Iterator<Item = Vec<(usize, &str)>> {
    let mut numbered = (1..)
        .zip(lines(text).map(|line: Line| line.body))
        .peekable();
    std::iter::from_fn(move || {
        while numbered
            .next_if(|(_, line)| line.trim().is_empty())
            .is_some()
        {}
        let paragraph: Vec<_> =
            std::iter::from_fn(|| numbered.next_if(|(_, line)| !line.trim().is_empty())).collect();
        (!paragraph.is_empty()).then_some(paragraph)
    })
}

pub fn mst_cells(line: &str) -> Vec<&str> {
    match line.trim().contains('\t') {
        true => line.trim().split('\t').map(str::trim).collect(),
        false => line.split_whitespace().collect(),
    }
}

/// MSTParser gives a sentence a line each for its words, tags, labels if it has any, and heads.
pub fn mst_heads(paragraph: &[(usize, &str)]) -> Option<Vec<usize>> {
    let ((_, last), others) = paragraph
        .split_last()
        .filter(|_| matches!(paragraph.len(), 3 | 4))?;
    let heads: Vec<usize> = mst_cells(last)
        .into_iter()
        .map(|cell| cell.parse().ok())
        .collect::<Option<_>>()?;
    let is_aligned = others
        .iter()
        .all(|(_, line)| mst_cells(line).len() == heads.len());
    (is_aligned && heads.contains(&0)).then_some(heads)
}

pub fn is_mst(text: &str) -> bool {
    let sample: Vec<_> = paragraphs(&text[..text.floor_char_boundary(1 << 16)]).collect();
    2 * sample
        .iter()
        .filter(|paragraph| mst_heads(paragraph).is_some())
        .count()
        > sample.len()
}

/// With which a translation opens.
pub const QUOTES: [char; 7] = ['\'', '‘', '"', '“', '«', '`', '„'];

/// One example of those that papers print.
#[derive(Default)]
pub struct Printed<'a> {
    /// Such as `12a`.
    pub number: String,
    /// What follows the number on a line of its own, such as the language and the source.
    pub heading: &'a str,
    pub lines: Vec<&'a str>,
}

/// The label that starts a line, such as `(12)` or `b.`, without its marks; and the rest of the line.
fn labelled(line: &str, is_label: fn(&str) -> bool) -> (&str, &str) {
    let first = line.split_whitespace().next().unwrap_or("");
    let label = first.trim_matches(['(', ')', '.', '[', ']']);
    if label != first && is_label(label) {
        (label, line[first.len()..].trim_start())
    } else {
        ("", line)
    }
}

fn cites_a_source(line: &str) -> bool {
    let cited = line
        .strip_suffix(')')
        .and_then(|line| line.rsplit_once('('));
    cited.is_some_and(|(_, source)| {
        source.contains(' ') && source.matches(char::is_numeric).count() >= 4
    })
}

/// As `b` does after `12a`.
fn comes_next(number: &str, letter: &str) -> bool {
    match (number.bytes().last(), letter.as_bytes()) {
        (Some(last @ b'a'..=b'y'), [next]) => last + 1 == *next,
        _ => false,
    }
}

/// A blank line starts an example, and so does the next letter, or any label after a translation.
pub fn printed_examples(text: &str) -> Vec<Printed<'_>> {
    let mut examples: Vec<Printed> = Vec::new();
    let mut last_number = "";
    let mut heading = "";
    for paragraph in paragraphs(text) {
        let mut current: Option<Printed> = None;
        for (_, line) in paragraph {
            let (number, rest) = labelled(line.trim(), |label| {
                label.starts_with(|first: char| first.is_ascii_digit())
            });
            let (letter, rest) = labelled(rest, |label| {
                label.len() == 1 && label.starts_with(char::is_lowercase)
            });
            let has_label = !number.is_empty() || !letter.is_empty();
            if let Some(open) = &mut current {
                let is_translated = open
                    .lines
                    .iter()
                    .skip(2)
                    .any(|line| line.starts_with(QUOTES));
                let is_next_part = comes_next(&open.number, letter);
                if !has_label || (!is_translated && !is_next_part && open.lines.len() > 1) {
                    open.lines.push(line.trim());
                    continue;
                }
                match open.lines[..] {
                    [] => {}
                    [only] if !letter.is_empty() => heading = only,
                    _ => examples.extend(current.take()),
                }
            }
            if letter.is_empty() || !number.is_empty() {
                last_number = number;
                heading = "";
            }
            let is_heading = !number.is_empty() && cites_a_source(rest);
            if is_heading {
                heading = rest;
            }
            current = Some(Printed {
                number: format!("{last_number}{letter}"),
                heading,
                lines: Vec::from_iter(Some(rest).filter(|rest| !rest.is_empty() && !is_heading)),
            });
        }
        examples.extend(current);
    }
    examples
}

/// Such as `B-PER` or `O`, with which a name's words are marked.
const CHUNK_TAG: &str = r"(O|[BIESLU]-[A-Z][A-Za-z_-]*)";

fn is_abbreviation(piece: &str) -> bool {
    let letters = piece.trim_start_matches(['1', '2', '3']);
    letters.len() > 1 && letters.chars().all(|letter| letter.is_ascii_uppercase())
}

fn is_table_row(line: &&&str) -> bool {
    static TAGGED: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(&format!(r"\s{CHUNK_TAG}$")).expect("the pattern is valid"));
    let is_numbered = line.starts_with('#')
        || line.split_whitespace().next().is_some_and(|first| {
            first.starts_with(|first: char| first.is_ascii_digit())
                && !first.contains(char::is_uppercase)
        });
    is_numbered || TAGGED.is_match(line)
}

/// Verse has short lines too, but none with abbreviations, under a line of as many words. An abbreviation that is a
/// word of its own only counts above a quoted translation.
fn is_glossed_example(lines: &[&str]) -> bool {
    let words = |line: &str| line.split_whitespace().count();
    let is_translated = lines.last().is_some_and(|last| last.starts_with(QUOTES));
    let is_gloss = |cell: &str| {
        let pieces = glosses::pieces(cell);
        let is_inflected = cell.contains(['-', '=', '.']) && pieces.len() > 1;
        is_inflected && pieces.iter().any(|piece| is_abbreviation(piece))
    };
    let has_glosses = |pair: &[&str]| {
        let only_below = |test: &dyn Fn(&str) -> bool| {
            pair[1].split_whitespace().any(test) && !pair[0].split_whitespace().any(test)
        };
        let excess = words(pair[0]).abs_diff(words(pair[1]));
        (excess <= 1 && only_below(&is_gloss))
            || (excess == 0 && is_translated && only_below(&is_abbreviation))
    };
    (3..=13).contains(&lines.len())
        && lines.iter().filter(is_table_row).count() <= 1
        && lines[..lines.len() - 1].windows(2).take(2).any(has_glosses)
}

/// The number and the text of each line, if all are sentences with a number and a tab before them.
pub fn numbered_lines(text: &str) -> Option<Vec<(&str, &str)>> {
    let mut numbered = Vec::new();
    for (_, line) in paragraphs(text).flatten() {
        let (number, sentence) = line.trim().split_once('\t')?;
        let is_number = number.ends_with(|last: char| last.is_ascii_digit() || last == '.')
            && number.contains(|letter: char| letter.is_ascii_digit())
            && !number.contains(' ');
        if !is_number || sentence.contains('\t') {
            return None;
        }
        numbered.push((number, sentence.trim()));
    }
    let is_long = |(_, sentence): &&(&str, &str)| {
        sentence.split(' ').count() > 2
            || (sentence.chars().count() > 4 && sentence.ends_with('。'))
    };
    (2 * numbered.iter().filter(is_long).count() > numbered.len()).then_some(numbered)
}

pub fn glossed_format(text: &str) -> Option<Glossed> {
    let sample = text[..text.floor_char_boundary(1 << 16)]
        .trim_start_matches(|first: char| first.is_whitespace() || first == '\u{feff}');
    if sample.starts_with('<') {
        let kinds = [
            ("<interlinear-text", Glossed::Flex),
            ("<ANNOTATION_DOCUMENT", Glossed::Elan),
        ];
        return kinds
            .into_iter()
            .find(|(tag, _)| sample.contains(tag))
            .map(|(_, format)| format);
    }
    let filled = || {
        lines(sample)
            .map(|line| line.body)
            .filter(|line| !line.trim().is_empty())
    };
    let is_field = |line: &&str| {
        line.strip_prefix('\\')
            .and_then(|rest| rest.split(char::is_whitespace).next())
            .is_some_and(|marker| {
                !marker.is_empty()
                    && marker
                        .chars()
                        .all(|letter| letter.is_alphanumeric() || "_-@".contains(letter))
            })
    };
    if filled().next().is_some_and(|first| is_field(&first))
        && 2 * filled().filter(is_field).count() > filled().count().max(2)
    {
        return Some(Glossed::Toolbox);
    }
    let printed = printed_examples(sample);
    let examples = printed
        .iter()
        .filter(|example| is_glossed_example(&example.lines))
        .count();
    (examples > 0 && 2 * examples >= printed.len()).then_some(Glossed::Leipzig)
}
