//! Merges one sentence that both sides changed.

use crate::treebank::{Column, Comment, Row, Sentence};

/// The side that changed, or `preferred` if both did.
fn pick<T: PartialEq>(base: T, preferred: T, other: T) -> T {
    if preferred == base { other } else { preferred }
}

fn skeleton(sentence: &Sentence) -> Vec<Row> {
    sentence.rows().into_iter().map(|row| row.0).collect()
}

/// Two merges: where we win every conflict, and where they do. They are equal if there is none.
/// Gives `None` if the changes can't be combined at all.
pub fn merge(base: &Sentence, ours: &Sentence, theirs: &Sentence) -> Option<[Sentence; 2]> {
    let roots = |sentence: &Sentence| sentence.dependents(0).count();
    let one = |preferred: &Sentence, other: &Sentence| {
        let mut merged = merge_rows(base, preferred, other, theirs)?;
        merged.comments = merge_comments(&base.comments, &preferred.comments, &other.comments);
        let adds_cycle =
            merged.tree().has_cycle() && !(ours.tree().has_cycle() && theirs.tree().has_cycle());
        (!adds_cycle && roots(&merged) <= roots(ours).max(roots(theirs))).then_some(merged)
    };
    Some([one(ours, theirs)?, one(theirs, ours)?])
}

/// The result is spelled like `on_disk`, and so also keeps its changes to columns that we don't use.
fn merge_rows(
    base: &Sentence,
    preferred: &Sentence,
    other: &Sentence,
    on_disk: &Sentence,
) -> Option<Sentence> {
    if skeleton(preferred) != skeleton(base) || skeleton(other) != skeleton(base) {
        let changed = [(preferred, other), (other, preferred)]
            .into_iter()
            .find(|sides| sides.1.rows() == base.rows());
        return changed
            .map(|sides| sides.0)
            .or(Some(on_disk).filter(|_| preferred.rows() == other.rows()))
            .cloned();
    }
    let mut merged = on_disk.clone();
    for (((row, base), (_, preferred)), (_, other)) in base
        .rows()
        .into_iter()
        .zip(preferred.rows())
        .zip(other.rows())
    {
        let word = merged.row_mut(row)?;
        for column in Column::ALL {
            word.set(
                column,
                &pick(base.get(column), preferred.get(column), other.get(column)),
            );
        }
    }
    Some(merged)
}

/// Comments are matched by their key, or by their whole text if they have none.
fn merge_comments(base: &[Comment], preferred: &[Comment], other: &[Comment]) -> Vec<Comment> {
    if preferred == base || other == base || preferred == other {
        return pick(base, preferred, other).to_vec();
    }
    let key = |comment: &Comment| {
        comment
            .pair()
            .map_or(&*comment.line, |pair| pair.0)
            .to_owned()
    };
    let mut keys: Vec<String> = Vec::new();
    // Both orders of the sides must give one order of keys, or a clean merge would look like a conflict.
    let mut added: Vec<String> = preferred.iter().chain(other).map(key).collect();
    added.sort();
    for key in base.iter().map(key).chain(added) {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    let under = |comments: &[Comment], wanted: &String| {
        comments
            .iter()
            .filter(|comment| key(comment) == *wanted)
            .cloned()
            .collect::<Vec<_>>()
    };
    keys.iter()
        .flat_map(|key| pick(under(base, key), under(preferred, key), under(other, key)))
        .collect()
}
