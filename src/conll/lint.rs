//! Level 1 of the UD validator: the strict layout of a CoNLL-U file, where the reader itself is forgiving.

use unicode_normalization::is_nfc;

use super::cells::lines;
use super::dialect::{Dialect, Format, LineKind, Slot};
use super::document::Document;
use super::encoding::{Charset, is_stray_byte};
use super::read::{Broken, parse_id};
use crate::treebank::{Column, Row};

/// The faults of layout, with lines counted from 1. Only CoNLL-U has a layout this strict.
pub fn lint(document: &Document) -> Vec<Broken> {
    let (envelope, dialect) = (&document.envelope, document.dialect());
    let mut faults = Vec::new();
    if dialect.format != Format::Conllu {
        return faults;
    }
    let mut report =
        |line: usize, code: &'static str, cause: String| faults.push(Broken { line, code, cause });
    const MEND: &str = "`espalier convert --to conllu` mends this";
    if let Charset::Other(encoding) = envelope.charset {
        report(
            1,
            "encoding",
            format!("the file is in {} and not UTF-8; {MEND}", encoding.name()),
        );
    }
    if dialect.line_end != "\n" {
        report(
            1,
            "line-end",
            format!("lines must end in a line feed alone; {MEND}"),
        );
    }
    let standard = Dialect::standard(Format::Conllu);
    if (dialect.separator, dialect.quoted, dialect.width)
        != (standard.separator, false, standard.width)
    {
        report(
            1,
            "columns",
            format!("a row must be ten cells with tabs between them; {MEND}"),
        );
        return faults;
    }
    let preamble = Some((1, envelope.preamble.as_str()))
        .filter(|preamble| !preamble.1.starts_with("# global.columns"));
    let blocks = document
        .numbered_blocks()
        .map(|(first, block)| (first, &**block));
    for (first, block) in preamble.into_iter().chain(blocks) {
        let (mut previous, mut has_rows, mut number) = (LineKind::Filler, false, first);
        for (index, line) in lines(block).enumerate() {
            number = first + index;
            let kind = dialect.kind(line.body);
            let mut report = |code, cause: &str| report(number, code, cause.to_owned());
            if !line.marks.is_empty() {
                report(
                    "byte-order-mark",
                    &format!("CoNLL-U has no byte-order mark; {MEND}"),
                );
                if line.end.is_empty() && line.body.is_empty() {
                    continue;
                }
            }
            if line.end.contains('\r') && dialect.line_end == "\n" {
                report("line-end", "this line ends in a carriage return");
            }
            if !line.body.is_ascii() {
                if line.body.contains(|character| {
                    is_stray_byte(character) || character == char::REPLACEMENT_CHARACTER
                }) {
                    report("encoding", "this line holds bytes that are not UTF-8");
                } else if !is_nfc(line.body) {
                    report("normal-form", "the text is not in Unicode's normal form C");
                }
            }
            match kind {
                LineKind::Wrapper(_) => report(
                    "columns",
                    &format!("markup has no place in CoNLL-U; {MEND}"),
                ),
                LineKind::Filler if !line.body.is_empty() => {
                    report("blank-line", "a line between sentences must be empty")
                }
                LineKind::Filler if previous != LineKind::Row => {
                    report("blank-line", "a blank line must follow a word")
                }
                LineKind::Comment if has_rows || !line.body.starts_with('#') => {
                    report(
                        "comment-place",
                        "a comment belongs before the words, at the start of its line",
                    );
                }
                LineKind::Row if has_rows && previous == LineKind::Filler => {
                    report("blank-line", "a blank line stands inside this sentence");
                }
                LineKind::Row => check_cells(line.body, &standard, report),
                _ => {}
            }
            has_rows |= kind == LineKind::Row;
            previous = kind;
        }
        if previous != LineKind::Filler {
            report(
                number,
                "blank-line",
                "a sentence must end with a blank line".into(),
            );
        }
    }
    faults
}

fn check_cells(line: &str, standard: &Dialect, mut report: impl FnMut(&'static str, &str)) {
    let count = line.split('\t').count();
    if count != standard.width {
        let is_marker = ["<<<<<<<", "=======", ">>>>>>>"]
            .iter()
            .any(|marker| line.starts_with(marker));
        if !is_marker {
            report(
                "columns",
                &format!("expected {} columns, found {count}", standard.width),
            );
        }
        return;
    }
    let mut is_multiword = false;
    for (slot, cell) in standard.slots.iter().zip(line.split('\t')) {
        let Slot::Known(column) = *slot else {
            let id = parse_id(cell.trim());
            is_multiword = matches!(id, Some(Row::Multiword(..)));
            if let Some(id) = id.filter(|id| id.to_string() != cell) {
                report(
                    "id-format",
                    &format!("the ID \"{cell}\" must be written {id}"),
                );
            }
            continue;
        };
        let allows_space = column == Column::Misc
            || (matches!(column, Column::Form | Column::Lemma) && !is_multiword);
        if cell.is_empty() {
            report(
                "empty-cell",
                &format!("{} is empty; no value is written _", column.name()),
            );
        } else if cell.contains(char::is_whitespace)
            && (!allows_space || cell.split(char::is_whitespace).any(str::is_empty))
        {
            report(
                "whitespace",
                &format!("{} has a space where none may be", column.name()),
            );
        } else if column == Column::Head
            && cell.len() > 1
            && (cell.starts_with(['0', '+']) || cell.ends_with(".0"))
        {
            report(
                "head-format",
                &format!("the head \"{cell}\" must be a plain number"),
            );
        }
    }
}
