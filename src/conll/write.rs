//! One sentence to one block. Whatever has a source keeps its spelling, cell by cell.

use super::cells::{Line, Separator, lines, quote};
use super::dialect::{Dialect, Slot};
use crate::treebank::{Column, Comment, Row, Sentence, Source, Word};

fn source_line(source: &Source) -> Option<Line<'_>> {
    lines(source.0.as_ref()?).next()
}

impl Dialect {
    pub fn write(&self, sentence: &Sentence) -> String {
        let mut block = String::with_capacity(80 * sentence.len());
        let mut asides = sentence.asides.0.iter().peekable();
        let mut written = 0;
        let mut push = |body: &str, source: Option<Line>| {
            self.end_line(&mut block);
            while let Some(aside) = asides.next_if(|aside| aside.0 <= written) {
                block.push_str(&aside.1);
            }
            block.extend([
                source.map_or("", |line| line.marks),
                body,
                source.map_or(self.line_end, |line| line.end),
            ]);
            written += 1;
        };
        for comment in &sentence.comments {
            let source = source_line(&comment.source);
            push(&self.comment_line(comment, source), source);
        }
        let width = self.width_of_new_rows(sentence);
        for (id, word) in sentence.rows() {
            let source = source_line(&word.source);
            push(
                &source
                    .and_then(|line| self.patch_row(line, id, word))
                    .unwrap_or_else(|| self.new_row(id, word, width)),
                source,
            );
        }
        let trail = sentence.trail.0.as_deref().unwrap_or(self.line_end);
        for stray in asides
            .map(|aside| &*aside.1)
            .chain([trail])
            .filter(|stray| !stray.is_empty())
        {
            self.end_line(&mut block);
            block.push_str(stray);
        }
        block
    }

    /// Like `write`, but first makes sure that reading the block gives the sentence back.
    pub fn write_exactly(&self, sentence: &Sentence) -> Result<String, String> {
        let block = self.write(sentence);
        let again = self.read(&block).map_err(|broken| broken.cause);
        if again.as_ref() == Ok(sentence) {
            return Ok(block);
        }
        let is_lost = |column: &Column| {
            !self.holds(*column)
                && sentence
                    .rows()
                    .iter()
                    .any(|row| !row.1.get(*column).is_empty())
        };
        let cause = match Column::ALL.into_iter().find(is_lost) {
            Some(column) => format!("it has no {} column", column.name()),
            None => again
                .err()
                .unwrap_or("it would read back differently".into()),
        };
        Err(format!(
            "this file's layout can't hold that edit ({cause}); `espalier convert --to conllu` makes one that can"
        ))
    }

    /// The last line of a file may have no end, and needs one as soon as something follows it.
    pub(super) fn end_line(&self, text: &mut String) {
        if !text.is_empty() && !text.ends_with(['\n', '\r']) {
            text.push_str(self.line_end);
        }
    }

    pub(super) fn quoted_if_needed(&self, value: &str) -> String {
        let is_special =
            |character: char| character == '"' || self.separator.text().starts_with(character);
        if self.quoted && value.contains(is_special) {
            quote(value)
        } else {
            value.to_owned()
        }
    }

    fn cell_at(&self, index: usize, id: Row, word: &Word) -> String {
        let Some(field) = self.field_at(index) else {
            return id.to_string();
        };
        match word.cell(&field).as_str() {
            "" => self.blank.to_owned(),
            value => self.quoted_if_needed(value),
        }
    }

    /// Where single spaces part the cells, a cell with a space in it calls for two.
    pub(super) fn join_cells(&self, cells: &[String]) -> String {
        let is_unclear =
            self.separator == Separator::Spaces(1) && cells.iter().any(|cell| cell.contains(' '));
        cells.join(
            &if is_unclear {
                Separator::Spaces(2)
            } else {
                self.separator
            }
            .text(),
        )
    }

    fn comment_line(&self, comment: &Comment, source: Option<Line>) -> String {
        let mut line = source.map_or("", |line| line.body).to_owned();
        if self.comment(&line) != comment.line {
            line.replace_range(
                self.comment_range(&line),
                &self.quoted_if_needed(&comment.line),
            );
        }
        line
    }

    /// The narrowest allowed row, no narrower than `least`, that has a place for every value of `word`.
    fn width_for(&self, word: &Word, least: usize) -> usize {
        let is_filled =
            |slot: &Slot| matches!(slot, Slot::Known(column) if !word.get(*column).is_empty());
        let last_extra = word
            .extra
            .keys()
            .filter_map(|name| self.index_of_extra(name))
            .max();
        let last = self.slots.iter().rposition(is_filled).max(last_extra);
        let needed = last.map_or(0, |last| last + 1).max(least);
        (needed..=self.slots.len())
            .find(|&width| self.allows_width(width))
            .unwrap_or(needed)
    }

    /// With semantic roles, each sentence has a width of its own.
    fn width_of_new_rows(&self, sentence: &Sentence) -> usize {
        if !self.has_argument_columns() {
            return self.width;
        }
        let mut cells = Vec::new();
        match sentence
            .words
            .iter()
            .find_map(|word| source_line(&word.source))
        {
            Some(old_row) => {
                self.split(old_row.body, &mut cells);
                cells.len()
            }
            None => self.slots.len() + sentence.predicates().len(),
        }
    }

    fn new_row(&self, id: Row, word: &Word, least_width: usize) -> String {
        let indices = 0..self.width_for(word, least_width);
        self.join_cells(
            &indices
                .map(|index| self.cell_at(index, id, word))
                .collect::<Vec<_>>(),
        )
    }

    fn patch_row(&self, source: Line, id: Row, word: &Word) -> Option<String> {
        let mut cells = Vec::new();
        let (old_id, old) = self.read_row(source, &mut cells, false).ok()?;
        let mut line = source.body.to_owned();
        let end = cells.last()?.end;
        let added = (cells.len()..self.width_for(word, cells.len()))
            .map(|index| self.cell_at(index, id, word));
        line.insert_str(
            end,
            &added
                .map(|cell| self.separator.text() + &cell)
                .collect::<String>(),
        );
        // From the right, so that the places of the cells still to do stay true.
        for (index, cell) in cells.iter().enumerate().rev() {
            let has_changed = match self.field_at(index) {
                None => old_id != Some(id),
                Some(field) => old.cell(&field) != word.cell(&field),
            };
            if has_changed {
                replace_keeping_alignment(&mut line, cell.clone(), &self.cell_at(index, id, word));
            }
        }
        Some(line)
    }
}

/// Where cells are padded into columns, the next cell stays where it was if there is room.
fn replace_keeping_alignment(line: &mut String, cell: std::ops::Range<usize>, value: &str) {
    let rest = line[cell.end..].trim_start_matches(' ');
    let padding = line.len() - cell.end - rest.len();
    if padding < 2 || rest.is_empty() {
        return line.replace_range(cell, value);
    }
    let room = line[cell.clone()].chars().count() + padding;
    let new_padding = room.saturating_sub(value.chars().count()).max(2);
    line.replace_range(
        cell.start..cell.end + padding,
        &(value.to_owned() + &" ".repeat(new_padding)),
    );
}
