//! Merges three whole files, as git asks of a merge driver.

use anyhow::{Result, bail};

use super::entry::{Entry, text_of};
use super::merge::{Side, identify, lost_edit, merge, sides};
use super::snapshot::entries_of;
use crate::conll::{Dialect, Document, Envelope, line_count, with_markers};
use crate::treebank::Excerpt;

pub struct MergedFile {
    pub envelope: Envelope,
    pub blocks: Vec<Excerpt>,
    /// The first line of each sentence that has git's markers in it.
    pub conflicts: Vec<usize>,
}

/// The sentences, spelled as in `dialect`.
fn entries(document: &Document, dialect: &Dialect) -> Vec<Entry> {
    entries_of(document, false)
        .iter()
        .map(|entry| entry.respelled(document.dialect(), dialect))
        .collect()
}

fn blocks(document: &Document) -> (impl Iterator<Item = &str>, &Dialect) {
    (
        document.blocks.iter().map(|block| &**block),
        document.dialect(),
    )
}

/// That of the side which changed the file's layout, as by adding a column.
fn envelope(base: &Document, ours: &Document, theirs: &Document) -> Result<Envelope> {
    let has_old_columns = |side: &Document| side.dialect().has_columns_of(base.dialect());
    let mut candidates = [ours, theirs];
    if ours.envelope == base.envelope
        || ours.blocks.is_empty()
        || (has_old_columns(ours) && !has_old_columns(theirs))
    {
        candidates.reverse();
    }
    if candidates[0].blocks.is_empty() {
        candidates.reverse();
    }
    let lost = |kept: &Document| {
        [ours, theirs]
            .into_iter()
            .find_map(|side| lost_edit(blocks(base), blocks(side), kept.dialect()))
    };
    match candidates.map(lost) {
        [None, _] => Ok(candidates[0].envelope.clone()),
        [Some(_), None] if !has_old_columns(candidates[1]) => Ok(candidates[1].envelope.clone()),
        [Some((column, row)), _] => bail!(
            "the two sides have different columns, and a merge would lose {column} in \"{row}\"; give both the same columns first"
        ),
    }
}

/// A run of entries as the file will have it.
fn marked(run: &[Entry], dialect: &Dialect) -> Excerpt {
    let Some(conflict) = &run[0].conflict else {
        return run[0].block.clone();
    };
    let outcomes = sides(run, conflict, dialect);
    with_markers(
        &text_of(outcomes.of(Side::Ours)),
        &text_of(outcomes.of(Side::Theirs)),
        dialect.line_end,
    )
    .into()
}

/// It fails if no set of columns has room for the edits of both sides.
pub fn merge_files(base: &Document, ours: &Document, theirs: &Document) -> Result<MergedFile> {
    let envelope = envelope(base, ours, theirs)?;
    let dialect = &envelope.dialect;
    let [base, mut ours, mut theirs] =
        [base, ours, theirs].map(|document| entries(document, dialect));
    identify(&base, &mut ours, dialect);
    identify(&base, &mut theirs, dialect);
    let merged = merge(&base, &ours, &theirs, dialect);

    let mut blocks = Vec::new();
    let mut conflicts = Vec::new();
    let mut line = envelope.first_line();
    for run in merged
        .chunk_by(|first, second| first.conflict.is_some() && first.conflict == second.conflict)
    {
        let block = marked(run, dialect);
        conflicts.extend(run[0].conflict.as_ref().map(|_| line));
        line += line_count(&block);
        blocks.push(block);
    }
    Ok(MergedFile {
        envelope,
        blocks,
        conflicts,
    })
}
