//! One block to one sentence.

use std::ops::Range;

use super::cells::{Line, lines};
use super::dialect::{Dialect, LineKind, Slot};
use super::markers::without_markers;
use crate::treebank::pairing::Outline;
use crate::treebank::{
    Column, Comment, EmptyNode, Excerpt, Multiword, NodeId, Row, Sentence, Source, Word,
};

const MAX_WORDS: usize = 10_000;

/// Why a block can't be read as a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Broken {
    /// Counted from 0 within the block.
    pub line: usize,
    pub code: &'static str,
    pub cause: String,
}

type Fault = (&'static str, String);

/// A whole number, also as a spreadsheet writes it.
fn parse_number(cell: &str) -> Option<usize> {
    cell.parse()
        .ok()
        .or_else(|| cell.strip_suffix(".0")?.parse().ok())
}

pub(super) fn parse_id(cell: &str) -> Option<Row> {
    let id = if let Some(number) = parse_number(cell) {
        Row::Word(number)
    } else if let Some((first, last)) = cell.split_once('-') {
        Row::Multiword(first.parse().ok()?, last.parse().ok()?)
    } else {
        Row::Empty(NodeId::parse(cell)?)
    };
    Some(id).filter(|id| id.word() > 0)
}

impl Dialect {
    /// Reads a sentence to look at.
    pub fn read(&self, block: &str) -> Result<Sentence, Broken> {
        self.read_with(block, false, |_| None)
    }

    /// Reads only the id, the forms and the arcs, which is quicker and finds the same faults.
    pub fn skim(&self, block: &str) -> Result<Sentence, Broken> {
        self.read_with(block, true, |_| None)
    }

    /// Reads a sentence that remembers how it was spelled, so that `write` changes only what was edited.
    pub fn read_verbatim(&self, block: &Excerpt) -> Result<Sentence, Broken> {
        // A private copy spares threads from contending for the reference count of the whole file.
        let block = Excerpt::from(block.to_string());
        self.read_with(&block, false, |range| Some(block.slice(range)))
    }

    fn read_with(
        &self,
        block: &str,
        is_skimming: bool,
        keep: impl Fn(Range<usize>) -> Option<Excerpt>,
    ) -> Result<Sentence, Broken> {
        let mut sentence = Sentence::default();
        sentence.words.reserve(
            memchr::memchr_iter(b'\n', block.as_bytes())
                .count()
                .min(MAX_WORDS),
        );
        let (mut cells, mut strays) = (Vec::with_capacity(self.width + 1), Vec::new());
        let (mut rows, mut end_of_rows, mut last_range_line) = (0, 0, 0);
        for (index, line) in lines(block).enumerate() {
            match self.kind(line.body) {
                LineKind::Comment if is_skimming && !names_sentence(line.body) => {}
                LineKind::Comment if rows == 0 => {
                    sentence.comments.push(Comment {
                        line: self.comment(line.body),
                        source: Source(keep(line.range())),
                    });
                }
                LineKind::Comment | LineKind::Filler | LineKind::Wrapper(_) => {
                    strays.push((sentence.comments.len() + rows, line.range()))
                }
                LineKind::Row => {
                    let broken = |(code, cause)| Broken {
                        line: index,
                        code,
                        cause,
                    };
                    let (id, mut columns) = self
                        .read_row(line, &mut cells, is_skimming)
                        .map_err(broken)?;
                    columns.source = Source(keep(line.range()));
                    let id = id.unwrap_or(Row::Word(sentence.len() + 1));
                    place_row(&mut sentence, id, columns).map_err(broken)?;
                    if matches!(id, Row::Multiword(..)) {
                        last_range_line = index;
                    }
                    (rows, end_of_rows) = (rows + 1, line.range().end);
                }
            }
        }
        if let Some(token) = sentence
            .multiwords
            .last()
            .filter(|token| token.last > sentence.len())
        {
            let cause = format!(
                "the range {}-{} goes past the last word",
                token.first, token.last
            );
            return Err(Broken {
                line: last_range_line,
                code: "id-range",
                cause,
            });
        }
        if sentence.words.is_empty() {
            return Err(Broken {
                line: 0,
                code: "no-words",
                cause: "the sentence has no words".into(),
            });
        }
        let inner = strays
            .into_iter()
            .filter(|stray| stray.1.start < end_of_rows);
        sentence.asides = Source(
            inner
                .filter_map(|(before, range)| Some((before, keep(range)?)))
                .collect(),
        );
        sentence.trail = Source(keep(end_of_rows..block.len()));
        Ok(sentence)
    }

    pub(super) fn comment(&self, line: &str) -> String {
        self.value(&line[self.comment_range(line)]).into_owned()
    }

    pub(super) fn read_row(
        &self,
        line: Line,
        cells: &mut Vec<Range<usize>>,
        is_skimming: bool,
    ) -> Result<(Option<Row>, Word), Fault> {
        if !self.split(line.body, cells) {
            return Err(
                match ["<<<<<<<", "=======", ">>>>>>>"]
                    .iter()
                    .any(|marker| line.body.starts_with(marker))
                {
                    true => (
                        "git-conflict",
                        "a git conflict marker: this merge was never settled".into(),
                    ),
                    false => (
                        "columns",
                        format!("expected {} columns, found {}", self.width, cells.len()),
                    ),
                },
            );
        }
        let (mut id, mut word) = (None, Word::default());
        let is_wanted = |slot: &Slot| {
            !is_skimming
                || matches!(
                    slot,
                    Slot::Id | Slot::Known(Column::Form | Column::Head | Column::Deprel)
                )
        };
        for (slot, cell) in self
            .slots
            .iter()
            .zip(cells.iter())
            .filter(|cell| is_wanted(cell.0))
        {
            let value = self.value(&line.body[cell.clone()]);
            match (slot, &*value) {
                (Slot::Id, value) => {
                    id = Some(parse_id(value).ok_or_else(|| unreadable_id(value))?)
                }
                (Slot::Known(Column::Form), value) => {
                    word.form = if value.is_empty() { "_" } else { value }.into()
                }
                (Slot::Foreign(_), _) | (_, "_" | "") => {}
                (Slot::Known(Column::Head), value) => {
                    let fault = || {
                        (
                            "head-format",
                            format!("the head \"{value}\" is not a word's number"),
                        )
                    };
                    word.head = Some(parse_number(value).ok_or_else(fault)?);
                }
                (Slot::Known(column), value) => word.set(*column, value),
            }
        }
        if !is_skimming {
            self.read_extra(line.body, cells, &mut word);
        }
        Ok((id, word))
    }

    fn read_extra(&self, line: &str, cells: &[Range<usize>], word: &mut Word) {
        for (index, cell) in cells.iter().enumerate() {
            if matches!(self.slots.get(index), Some(Slot::Id | Slot::Known(_))) {
                continue;
            }
            let value = self.value(&line[cell.clone()]);
            if value != "_"
                && let Some(field) = self.field_at(index)
            {
                word.set_cell(&field, &value);
            }
        }
    }

    /// What pairing needs to know of a block, even of one that can't be read.
    pub fn outline(&self, block: &str) -> Outline {
        if let Ok(sentence) = self.skim(block) {
            return Outline::of(&sentence);
        }
        let form_slot = self
            .slots
            .iter()
            .position(|slot| *slot == Slot::Known(Column::Form));
        let upper = without_markers(block, false);
        let text = if upper.trim().is_empty() {
            without_markers(block, true)
        } else {
            upper
        };
        let mut comments = Sentence::default();
        let mut forms = Vec::new();
        let mut cells = Vec::new();
        for line in lines(&text) {
            match self.kind(line.body) {
                LineKind::Comment => comments
                    .comments
                    .push(Comment::new(self.comment(line.body))),
                LineKind::Row => {
                    self.split(line.body, &mut cells);
                    let form = form_slot.and_then(|slot| cells.get(slot));
                    forms.push(form.map_or(line.body, |cell| &line.body[cell.clone()]));
                }
                LineKind::Filler | LineKind::Wrapper(_) => {}
            }
        }
        Outline::new(comments.id(), forms.iter().copied(), forms.iter().copied())
    }

    /// The index, within the block, of the line that holds a row.
    pub fn line_of_row(&self, block: &str, sentence: &Sentence, row: Option<Row>) -> usize {
        let place = sentence
            .rows()
            .iter()
            .position(|other| Some(other.0) == row);
        let mut rows = lines(block)
            .enumerate()
            .filter(|line| self.kind(line.1.body) == LineKind::Row);
        place
            .and_then(|place| rows.nth(place))
            .map_or(0, |line| line.0)
    }
}

/// A quick test for the comment with the id. Its key comes after at most a quote, a hash and some spaces.
fn names_sentence(line: &str) -> bool {
    line.trim_start_matches(['"', '#', ' ', '\t'])
        .starts_with("sent_id")
}

fn unreadable_id(value: &str) -> Fault {
    let is_like_date =
        value.contains(['-', '/']) && value.contains(|character: char| character.is_ascii_digit());
    let hint = if is_like_date {
        "; a spreadsheet may have turned a range into a date"
    } else {
        ""
    };
    (
        "id-format",
        format!("the ID \"{value}\" is not a number, a range or an empty node{hint}"),
    )
}

fn place_row(sentence: &mut Sentence, id: Row, columns: Word) -> Result<(), Fault> {
    let next = sentence.len() + 1;
    let last_token = sentence.multiwords.last();
    match id {
        _ if next + sentence.empty_nodes.len() > MAX_WORDS => {
            return Err((
                "too-long",
                format!("the sentence has more than {MAX_WORDS} words"),
            ));
        }
        Row::Word(number) if number == next => sentence.words.push(columns),
        Row::Word(number) => {
            return Err((
                "id-sequence",
                format!("word {number} stands where word {next} should"),
            ));
        }
        Row::Multiword(first, last)
            if first == next && first <= last && last_token.is_none_or(|t| t.last < first) =>
        {
            sentence.multiwords.push(Multiword {
                first,
                last,
                columns,
            });
        }
        Row::Multiword(..) => {
            return Err((
                "id-range",
                format!("the range {id} must run forward from word {next} and overlap no other"),
            ));
        }
        Row::Empty(node) => {
            let earlier = sentence
                .empty_nodes
                .iter()
                .rev()
                .take_while(|other| other.after == node.word)
                .count();
            if node.word != next - 1
                || node.empty != earlier + 1
                || last_token.is_some_and(|t| t.first == next)
            {
                return Err((
                    "id-empty-node",
                    format!("the empty node {id} is out of place"),
                ));
            }
            sentence.empty_nodes.push(EmptyNode {
                after: node.word,
                columns,
            });
        }
    }
    Ok(())
}
