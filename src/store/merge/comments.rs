//! Merges the comments of a sentence. They are matched by their key, or by their whole text if they have none.

use crate::treebank::Comment;

/// The side that changed, or `preferred` if both did.
fn pick<T: PartialEq>(base: T, preferred: T, other: T) -> T {
    if preferred == base { other } else { preferred }
}

pub fn key(comment: &Comment) -> &str {
    comment.pair().map_or(&comment.line, |(key, _)| key)
}

fn under<'a>(comments: &'a [Comment], wanted: &str) -> Vec<&'a Comment> {
    comments
        .iter()
        .filter(|comment| key(comment) == wanted)
        .collect()
}

/// The order is that of `leading`, with each of the other side's own after the comment that it follows there.
pub fn merge(
    base: &[Comment],
    leading: &[Comment],
    other: &[Comment],
    leading_wins: bool,
) -> Vec<Comment> {
    if leading == base || other == base || leading == other {
        return pick(base, leading, other).to_vec();
    }
    let mut keys: Vec<&str> = Vec::new();
    for side in [leading, other] {
        let mut next = 0;
        for key in side.iter().map(key) {
            match keys.iter().position(|known| *known == key) {
                Some(at) => next = at + 1,
                None => {
                    keys.insert(next, key);
                    next += 1;
                }
            }
        }
    }
    let (preferred, second) = if leading_wins {
        (leading, other)
    } else {
        (other, leading)
    };
    let chosen = |key: &str| pick(under(base, key), under(preferred, key), under(second, key));
    keys.into_iter().flat_map(chosen).cloned().collect()
}
