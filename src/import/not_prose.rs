//! Tells data from prose, so that no data is cut into sentences.

use regex::Regex;

use crate::conll::{Error, lines};

const SAMPLE_BYTES: usize = 1 << 16;
const EXPORT: &str = "export it as CoNLL-U or plain text first";

/// What a file starts with, what it then seems to be, and what to do.
const BY_START: [(&str, &str, &str); 9] = [
    (
        r"(?i)<!DOCTYPE html|<html",
        "HTML",
        "save it as plain text first",
    ),
    (
        r"<[?!]|<[A-Za-z][\w:.-]*(\s+[\w:.-]+\s*=|\s*>(?s:.*)</)",
        "XML",
        EXPORT,
    ),
    (r#"\{\s*"|\[\s*[{\["]"#, "JSON", EXPORT),
    (r"\{\\rtf", "RTF", "save it as plain text first"),
    (r"%PDF", "PDF", "copy its text into a plain file first"),
    (r"(%.*\s*)*\\(documentclass|begin\{)", "LaTeX", EXPORT),
    (r#"File type = "ooTextFile"#, "a Praat TextGrid", EXPORT),
    (r"@(UTF8|Begin)", "a CHAT transcript", EXPORT),
    (
        r"\(\s*[\w-]*\s*\([A-Z][\w$:=-]*\s+[^\s()]*\s*[()]",
        "bracketed constituency trees",
        "convert them to dependencies first",
    ),
];

/// The same for what a fifth of the lines have.
const BY_LINES: [(&str, &str, &str); 10] = [
    (
        r"^\S+( \S+){0,3} (O|[BI]-[A-Z]+)$",
        "words with tags for names or chunks",
        "name its columns, as in --columns FORM,NER",
    ),
    (
        r"^\s*(import [\w.]+$|from [\w.]+ import |(def|class|fn) \w+.*[:{]$|#include|[\w.]+ = \S|.*\);$)",
        "a program",
        EXPORT,
    ),
    (r"^\s+(- )?[a-z_][\w-]*:( |$)", "YAML", EXPORT),
    (
        r"^[\w:]+\(\S+-\d+'*, ?\S+-\d+'*\)",
        "Stanford's list of dependencies",
        "have the parser write CoNLL-U",
    ),
    (r"^\d[\d:.,]+ --> \d", "subtitles", EXPORT),
    (r#"^"<.*>"$"#, "Constraint Grammar output", EXPORT),
    (r"^\\\w+(\s|$)", "text with backslash markers", EXPORT),
    (r"^\s*</?[A-Za-z][^<>]*>\s*$", "XML", EXPORT),
    (
        r"^\s*\|.*\|.*\|\s*$",
        "a table drawn with bars",
        "save it with tabs between its columns",
    ),
    (
        r"\S\t+\S.*\t\S|^[^\t]+\t[^\t ]+$",
        "a table",
        "name its columns, as in --columns FORM,UPOS,LEMMA",
    ),
];

/// In prose, at most one character in so many is a digit, and one in so many a sign of markup.
const PROSE_FOR_A_DIGIT: usize = 2;
const PROSE_FOR_A_SIGN: usize = 11;
/// Less than this says too little.
const LEAST_JUDGED: usize = 30;

fn by_signature(sample: &str) -> Option<(&'static str, &'static str)> {
    let start =
        sample.trim_start_matches(|first: char| first.is_whitespace() || first == '\u{feff}');
    let regex = |pattern: &str| Regex::new(pattern).expect("the patterns are valid");
    let starts_so =
        |(pattern, ..): &(&str, &str, &str)| regex(&format!("^(?:{pattern})")).is_match(start);
    let filled: Vec<&str> = lines(sample)
        .map(|line| line.body)
        .filter(|line| !line.trim().is_empty())
        .collect();
    let has_such_lines = |(pattern, ..): &(&str, &str, &str)| {
        let pattern = regex(pattern);
        let count = filled.iter().filter(|line| pattern.is_match(line)).count();
        count > 1 && 5 * count >= filled.len()
    };
    let found = BY_START
        .into_iter()
        .find(starts_so)
        .or_else(|| BY_LINES.into_iter().find(has_such_lines));
    found.map(|(_, kind, remedy)| (kind, remedy))
}

fn is_mostly_words(sample: &str) -> bool {
    let tokens = sample
        .split_whitespace()
        .filter(|token| !token.contains("://"));
    let characters = tokens.flat_map(str::chars);
    let all = characters.clone().count();
    let digits = characters.clone().filter(char::is_ascii_digit).count();
    let signs = characters
        .filter(|&character| "<>{}[]=\\|_/^$~`".contains(character))
        .count();
    all < LEAST_JUDGED || (PROSE_FOR_A_DIGIT * digits <= all && PROSE_FOR_A_SIGN * signs <= all)
}

/// Rows of a spreadsheet have the same number of separators, with no space after them.
fn is_spreadsheet(sample: &str) -> bool {
    let rows: Vec<&str> = lines(sample)
        .map(|line| line.body)
        .filter(|line| !line.is_empty())
        .take(50)
        .collect();
    let is_separator = |separator: char| {
        let count = |row: &str| {
            row.split(separator)
                .skip(1)
                .filter(|cell| !cell.starts_with(' '))
                .count()
        };
        let is_ascii_table = rows
            .iter()
            .all(|row| count(row) == count(rows[0]) && !row.ends_with(['。', '.']));
        count(rows[0]) > 1 && is_ascii_table
    };
    rows.len() > 2 && [',', ';'].into_iter().any(is_separator)
}

pub fn refuse_data(text: &str) -> Result<(), Error> {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let (kind, remedy) = match by_signature(sample) {
        Some(found) => found,
        None if is_spreadsheet(sample) => (
            "a spreadsheet",
            "name its columns, as in --columns FORM,UPOS,LEMMA",
        ),
        None if is_mostly_words(sample) => return Ok(()),
        None => ("data or markup", EXPORT),
    };
    Err(Error::Refused(format!(
        "this seems to be {kind}, not prose; {remedy}, or give --from text if it is prose after all"
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_is_refused_as_what_it_is() {
        for (text, kind) in [
            ("<?xml version=\"1.0\"?>\n<a>Owls hunt.</a>", "XML"),
            ("<TEI><p>Owls hunt.</p></TEI>", "XML"),
            ("<!doctype html><p>Owls hunt.", "HTML"),
            ("[{\"form\": \"Owls\"}]", "JSON"),
            ("(S (NP (NNS Owls)) (VP (VBP hunt)))", "bracketed"),
            ("( (S (NP Owls) (VP hunt)) )", "bracketed"),
            ("nsubj(hunt-2, Owls-1)\nroot(ROOT-0, hunt-2)", "Stanford"),
            (
                "1\n00:00:01,000 --> 00:00:02,000\nOwls.\n\n2\n00:00:03,000 --> 00:00:04,000\nBats.",
                "subtitles",
            ),
            ("owl\tbird\tnight\nbat\tbeast\tdusk", "a table"),
            (
                "owl,bird,night\nbat,beast,dusk\nfox,beast,dawn",
                "spreadsheet",
            ),
            ("Ada B-PER\nsaw O\nowls O", "--columns FORM,NER"),
            ("import os\n\ndef hunt(owl):\n    return owl", "a program"),
            ("owl:\n  food: mice\n  time: night", "YAML"),
            ("^Owls/owl<n><pl>$ ^hunt/hunt<vblex><pres>$", "data"),
            ("Owls/NNS/owl hunt/VBP/hunt mice/NNS/mouse", "data"),
        ] {
            let message = refuse_data(text).map_err(|error| error.to_string());
            assert!(
                message
                    .as_ref()
                    .is_err_and(|message| message.contains(kind)),
                "{text}: {message:?}"
            );
        }
    }

    #[test]
    fn prose_with_some_signs_is_prose() {
        for text in [
            "(Owls hunt.) In 1998, 3 < 4 held, and so did 12/5/2001 [sic] as the date of the count.",
            "[laughs] so we went to https://example.org/a/b/c_d?e=1 and/or stayed at home all day",
            "<<Owls>> was the name of the band, and nobody liked it.",
            "A:\tso we went\nB:\tand then what\nA:\twe slept there",
            "\tOwls hunt at night.\n\tBats do too.",
        ] {
            assert!(refuse_data(text).is_ok(), "{text}");
        }
    }
}
