//! Git's markers around the two sides of a conflict.

use super::cells::{Line, lines};

/// One side of every git conflict in a block.
pub fn without_markers(block: &str, take_theirs: bool) -> String {
    let mut is_wanted = true;
    let keep = |line: &Line| {
        is_wanted = match line.body.get(..7) {
            Some("<<<<<<<") => !take_theirs,
            Some("|||||||") => false,
            Some("=======") => take_theirs,
            Some(">>>>>>>") => true,
            _ => return is_wanted,
        };
        false
    };
    lines(block)
        .filter(keep)
        .map(|line| &block[line.range()])
        .collect()
}

/// Two versions of some sentences as one text, with only the lines that differ between the markers.
pub fn with_markers(ours: &str, theirs: &str, line_end: &str) -> String {
    let [ours, theirs] = [ours, theirs].map(|side| {
        lines(side.trim_end_matches(['\r', '\n']))
            .map(|line| line.body)
            .collect::<Vec<_>>()
    });
    let is_same = |(own, other): &(&&str, &&str)| own == other;
    // Several sentences stay whole between the markers, so that one key settles them all.
    let is_stretch = ours.contains(&"") || theirs.contains(&"");
    let most = if is_stretch || ours == theirs {
        0
    } else {
        usize::MAX
    };
    let before = ours
        .iter()
        .zip(&theirs)
        .take_while(is_same)
        .take(most)
        .count();
    let after = ours[before..]
        .iter()
        .rev()
        .zip(theirs[before..].iter().rev())
        .take_while(is_same)
        .take(most)
        .count();
    let parts: [&[&str]; 8] = [
        &ours[..before],
        &["<<<<<<< ours"],
        &ours[before..ours.len() - after],
        &["======="],
        &theirs[before..theirs.len() - after],
        &[">>>>>>> theirs"],
        &ours[ours.len() - after..],
        &["", ""],
    ];
    parts.concat().join(line_end)
}
