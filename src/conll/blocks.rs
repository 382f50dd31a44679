//! Cuts text into one block for each sentence. Every byte lands in exactly one block.

use super::cells::lines;
use super::dialect::{Dialect, LineKind};
use super::read::parse_id;
use super::wrappers::Wrapper;
use crate::treebank::{Excerpt, Row};

/// A git conflict is kept in one block, unless its closing marker is further off than this.
const MAX_CONFLICT_BYTES: usize = 1 << 20;

impl Dialect {
    fn row_id(&self, line: &str, cells: &mut Vec<std::ops::Range<usize>>) -> Option<Row> {
        let slot = self.id_slot()?;
        let digits = line.bytes().take_while(u8::is_ascii_digit).count();
        if slot == 0 && line.as_bytes().get(digits) == Some(&b'\t') {
            return parse_id(&line[..digits]);
        }
        self.split(line, cells);
        parse_id(&self.value(&line[cells.get(slot)?.clone()]))
    }

    /// A sentence ends at a blank line, unless the numbering carries on, and wherever the numbering starts again.
    pub fn blocks(&self, text: &Excerpt) -> Vec<Excerpt> {
        let (mut blocks, mut cells) = (Vec::new(), Vec::new());
        let (mut start, mut conflict_end, mut last_word) = (0, 0, 0);
        let (mut has_rows, mut after_blank) = (false, false);
        // Where the next block would start: at the first comment since the last row.
        let mut first_comment = None;
        for line in lines(text) {
            match self.kind(line.body) {
                _ if line.start < conflict_end => {}
                LineKind::Filler | LineKind::Wrapper(Wrapper::Closing) => after_blank = true,
                LineKind::Wrapper(Wrapper::Opening) => {
                    after_blank = true;
                    first_comment.get_or_insert(line.start);
                }
                LineKind::Wrapper(Wrapper::Inner) => {}
                LineKind::Comment => _ = first_comment.get_or_insert(line.start),
                LineKind::Row => {
                    let id = self.row_id(line.body, &mut cells);
                    let restarts = match id {
                        Some(Row::Word(1) | Row::Multiword(1, _)) => last_word > 0,
                        Some(Row::Empty(id)) => id.word == 0 && last_word > 0,
                        _ => false,
                    };
                    let carries_on = last_word > 0
                        && first_comment.is_none()
                        && id.is_some_and(|id| id.word() - 1 == last_word);
                    if has_rows && (restarts || (after_blank && !carries_on)) {
                        let end = first_comment.unwrap_or(line.start);
                        blocks.push(text.slice(start..end));
                        (start, last_word) = (end, 0);
                    }
                    if let Some(Row::Word(number)) = id {
                        last_word = number;
                    }
                    if line.body.starts_with("<<<<<<<") {
                        let ahead = &text.as_bytes()
                            [line.start..text.len().min(line.start + MAX_CONFLICT_BYTES)];
                        conflict_end = memchr::memmem::find(ahead, b">>>>>>>")
                            .map_or(0, |at| line.start + at + 1);
                    }
                    (has_rows, after_blank, first_comment) = (true, false, None);
                }
            }
        }
        if start < text.len() {
            blocks.push(text.slice(start..text.len()));
        }
        blocks
    }
}
