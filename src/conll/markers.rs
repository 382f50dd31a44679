//! Git's markers around the two sides of a conflict.

use std::ops::Range;

use super::cells::{Line, lines};

/// The lines of each conflict in a block, markers included.
pub fn conflicts(block: &str) -> Vec<Range<usize>> {
    let mut conflicts = Vec::new();
    let mut start = None;
    for (index, line) in lines(block).enumerate() {
        if line.body.starts_with("<<<<<<<") {
            start = Some(index);
        } else if line.body.starts_with(">>>>>>>") {
            conflicts.extend(start.take().map(|start| start..index + 1));
        }
    }
    conflicts
}

/// One side of every git conflict in a block.
pub fn without_markers(block: &str, take_theirs: bool) -> String {
    settled(block, 0..usize::MAX, take_theirs)
}

/// The same for just the conflicts among some of its lines.
pub fn settled(block: &str, among: Range<usize>, take_theirs: bool) -> String {
    let mut is_wanted = true;
    let keep = |(index, line): &(usize, Line)| {
        is_wanted = match line.body.get(..7) {
            _ if !among.contains(index) => return true,
            Some("<<<<<<<") => !take_theirs,
            Some("|||||||") => false,
            Some("=======") => take_theirs,
            Some(">>>>>>>") => true,
            _ => return is_wanted,
        };
        false
    };
    lines(block)
        .enumerate()
        .filter(keep)
        .map(|(_, line)| &block[line.range()])
        .collect()
}

fn first_cells<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    lines
        .iter()
        .filter_map(|line| line.split(['\t', ' ']).next())
        .collect()
}

/// Cuts two versions into stretches that answer to each other, and that are either equal or in conflict.
fn stretches<'a, 'b>(ours: &'a [&'b str], theirs: &'a [&'b str]) -> Vec<[&'a [&'b str]; 2]> {
    if first_cells(ours) == first_cells(theirs) {
        let mut stretches = Vec::new();
        let mut start = 0;
        for end in 1..=ours.len() {
            if end == ours.len() || (ours[end] == theirs[end]) != (ours[start] == theirs[start]) {
                stretches.push([&ours[start..end], &theirs[start..end]]);
                start = end;
            }
        }
        return stretches;
    }
    let is_same = |(own, other): &(&&str, &&str)| own == other;
    let before = ours.iter().zip(theirs).take_while(is_same).count();
    let (start, ours) = ours.split_at(before);
    let theirs = &theirs[before..];
    let after = ours
        .iter()
        .rev()
        .zip(theirs.iter().rev())
        .take_while(is_same)
        .count();
    let (ours, end) = ours.split_at(ours.len() - after);
    vec![
        [start, start],
        [ours, &theirs[..theirs.len() - after]],
        [end, end],
    ]
}

/// Two versions of some sentences as one text, with only the lines that differ between the markers.
pub fn with_markers(ours: &str, theirs: &str, line_end: &str) -> String {
    let [ours, theirs] = [ours, theirs].map(|side| {
        lines(side.trim_end_matches(['\r', '\n']))
            .map(|line| line.body)
            .collect::<Vec<_>>()
    });
    // Several sentences stay whole between the markers, so that one key settles them all.
    let stays_whole = ours.contains(&"") || theirs.contains(&"") || ours == theirs;
    let stretches = if stays_whole {
        vec![[&ours[..], &theirs[..]]]
    } else {
        stretches(&ours, &theirs)
    };
    let mut marked = Vec::new();
    for [own, other] in stretches {
        if own == other && !stays_whole {
            marked.extend(own);
        } else {
            marked.extend(
                [
                    &["<<<<<<< ours"],
                    own,
                    &["======="],
                    other,
                    &[">>>>>>> theirs"],
                ]
                .concat(),
            );
        }
    }
    marked.extend(["", ""]);
    marked.join(line_end)
}
