//! Formats that could pass for a table of words, and are none.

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

/// A blank line starts an example, and so does a number or a letter after a translation.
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
                if !has_label || (!is_translated && open.lines.len() > 1) {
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

/// Verse has short lines too, but none with abbreviations inside its words, under a line of as many words.
fn is_glossed_example(lines: &[&str]) -> bool {
    let words = |line: &str| line.split_whitespace().count();
    let is_gloss = |cell: &str| {
        cell.contains(['-', '=', '.'])
            && glosses::pieces(cell).len() > 1
            && glosses::pieces(cell).iter().any(|piece| {
                piece.len() > 1 && piece.chars().all(|letter| letter.is_ascii_uppercase())
            })
    };
    let has_glosses = |pair: &[&str]| {
        words(pair[0]).abs_diff(words(pair[1])) <= 1
            && pair[1].split_whitespace().any(is_gloss)
            && !pair[0].split_whitespace().any(is_gloss)
    };
    let is_tabular = lines
        .iter()
        .filter(|line| line.starts_with(|first: char| first.is_ascii_digit() || first == '#'))
        .count()
        > 1;
    (3..=13).contains(&lines.len())
        && !is_tabular
        && lines[..lines.len() - 1].windows(2).take(2).any(has_glosses)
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
