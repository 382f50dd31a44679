//! Merges a stretch that both sides changed, cell by cell.
//!
//! One side may have cut the words or sentences anew. That side is the frame, and the other's edits are
//! carried over to it.

use super::comments;
use super::reshaping::Reshaping;
use crate::treebank::{Column, Comment, Field, Sentence, Text, Word, validate};

const ARC: [Field; 2] = [Field::Known(Column::Head), Field::Known(Column::Deprel)];

/// Two merges, which are equal unless some cell is in conflict.
pub struct Merged {
    pub if_ours_wins: Vec<Sentence>,
    pub if_theirs_wins: Vec<Sentence>,
    /// Whether they have the rows of our side, and of theirs.
    pub has_our_rows: bool,
    pub has_their_rows: bool,
}

/// Gives `None` if the changes can't be combined at all.
pub fn merge(base: &[Sentence], ours: &[Sentence], theirs: &[Sentence]) -> Option<Merged> {
    let is_alike = |old, new| Reshaping::new(old, new).is_in_place();
    let (ours_stays, theirs_stays) = (is_alike(base, ours), is_alike(base, theirs));
    let has_same_rows =
        (ours_stays && theirs_stays) || (!ours_stays && !theirs_stays && is_alike(ours, theirs));
    // Given the choice, the frame is theirs, which keeps the spelling that is on disk.
    let frame_is_ours = !ours_stays && theirs_stays;
    let (frame, other) = if frame_is_ours {
        (ours, theirs)
    } else {
        (theirs, ours)
    };

    let (base, other) = if ours_stays && theirs_stays {
        (base.to_vec(), other.to_vec())
    } else if has_same_rows {
        (carry(base, frame, base)?, other.to_vec())
    } else if ours_stays || theirs_stays {
        (carry(base, frame, base)?, carry(base, frame, other)?)
    } else {
        return None;
    };
    let most_roots = ours.iter().chain(theirs).map(roots).max()?;
    let fit_their_texts = ours.iter().chain(theirs).all(validate::fits_its_text);
    let is_sound = |merged: &Sentence| {
        roots(merged) <= most_roots && (validate::fits_its_text(merged) || !fit_their_texts)
    };
    let merged = |frame_wins: bool| -> Option<Vec<Sentence>> {
        let merge_one = |at: usize| merge_sentence(&base[at], &frame[at], &other[at], frame_wins);
        (0..frame.len())
            .map(|at| merge_one(at).filter(is_sound))
            .collect()
    };
    Some(Merged {
        if_ours_wins: merged(frame_is_ours)?,
        if_theirs_wins: merged(!frame_is_ours)?,
        has_our_rows: has_same_rows || frame_is_ours,
        has_their_rows: !frame_is_ours,
    })
}

fn roots(sentence: &Sentence) -> usize {
    sentence.dependents(0).count()
}

fn without_text(sentence: &Sentence) -> Vec<&Comment> {
    sentence
        .comments
        .iter()
        .filter(|comment| comments::key(comment) != "text")
        .collect()
}

/// A version with the rows of the base, in the shape of the frame.
fn carry(base: &[Sentence], frame: &[Sentence], version: &[Sentence]) -> Option<Vec<Sentence>> {
    let mut carried = Reshaping::new(base, frame).carry(version)?;
    for (index, (sentence, old)) in version.iter().zip(base).enumerate() {
        // Past a split or a join, nothing says which sentence a comment belongs to.
        let has_place = index == 0 || base.len() == frame.len();
        if sentence.stray_lines() != old.stray_lines()
            || (!has_place && without_text(sentence) != without_text(old))
        {
            return None;
        }
        if has_place {
            carried[index].comments = sentence.comments.clone();
        }
    }
    Some(carried)
}

fn has_true_text(sentence: &Sentence) -> bool {
    sentence
        .meta("text")
        .is_some_and(|text| sentence.text_mismatch(text).is_none())
}

/// The winner of a disputed arc keeps all of it, since one side's head with the other's label is nobody's reading.
fn merged_cells(old: &Word, preferred: &Word, second: &Word) -> Vec<(Field, Text)> {
    let is_disputed = |field: &Field| {
        let [old, preferred, second] = [old, preferred, second].map(|word| word.cell(field));
        preferred != old && second != old && preferred != second
    };
    let has_disputed_arc = ARC.iter().any(is_disputed);
    let mut cells = Vec::new();
    for field in preferred.differences(second) {
        let is_kept = old.cell(&field) != preferred.cell(&field)
            || (has_disputed_arc && ARC.contains(&field));
        let value = if is_kept { preferred } else { second }.cell(&field);
        cells.push((field, Text::from(value)));
    }
    cells
}

/// All three have the same rows.
fn merge_sentence(
    base: &Sentence,
    frame: &Sentence,
    other: &Sentence,
    frame_wins: bool,
) -> Option<Sentence> {
    let mut merged = frame.clone();
    let mut has_new_letters = false;
    for (((row, old), (_, own)), (_, changed)) in
        base.rows().into_iter().zip(frame.rows()).zip(other.rows())
    {
        let (preferred, second) = if frame_wins {
            (own, changed)
        } else {
            (changed, own)
        };
        for (field, value) in merged_cells(old, preferred, second) {
            if own.cell(&field) != value {
                merged.row_mut(row)?.set_cell(&field, &value);
            }
        }
        has_new_letters |= old.form != changed.form || old.space_after() != changed.space_after();
    }
    merged.comments = comments::merge(&base.comments, &frame.comments, &other.comments, frame_wins);
    // Two changes to `# text` that each follow from the forms are no conflict.
    if has_new_letters && has_true_text(frame) && frame.meta("text") != base.meta("text") {
        merged.set_meta("text", frame.meta("text")?);
        merged.sync_text();
    }
    if other.stray_lines() != base.stray_lines() && other.stray_lines() != frame.stray_lines() {
        if frame.stray_lines() != base.stray_lines() {
            return None;
        }
        merged.asides = other.asides.clone();
        merged.trail = other.trail.clone();
    }
    let adds_cycle =
        merged.tree().has_cycle() && !(frame.tree().has_cycle() && other.tree().has_cycle());
    (!adds_cycle).then_some(merged)
}
