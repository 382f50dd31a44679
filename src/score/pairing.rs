//! The sentences of two annotators that can be compared, though their files differ in order, content
//! and segmentation.

use std::ops::Range;

use crate::treebank::Sentence;
use crate::treebank::pairing::{Group, Outline, pair};

#[derive(Debug, Default)]
pub struct Pairing {
    /// For each sentence of the first file, the one of the second with the same words.
    pub twins: Vec<Option<usize>>,
    /// Runs of sentences with the same text, cut into words or sentences differently.
    pub recut: Vec<[Range<usize>; 2]>,
    /// The sentences of each file that the other lacks.
    pub alone: [Vec<usize>; 2],
}

fn as_run(indices: &[usize]) -> Option<Range<usize>> {
    let run = *indices.first()?..*indices.last()? + 1;
    (run.len() == indices.len()).then_some(run)
}

impl Pairing {
    pub fn new(first: &[Sentence], second: &[Sentence]) -> Self {
        let [old, new] =
            [first, second].map(|sentences| sentences.iter().map(Outline::of).collect::<Vec<_>>());
        let mut pairing = Self {
            twins: vec![None; first.len()],
            ..Self::default()
        };
        let mut is_alone = [vec![true; first.len()], vec![true; second.len()]];
        for group in pair(&old, &new) {
            // Nothing is changed on the strength of this, so of equal sentences any will do.
            for Group {
                old: ours,
                new: theirs,
                ..
            } in with_same_text(group, &old, &new)
            {
                let Some((ours, theirs)) = as_run(&ours).zip(as_run(&theirs)) else {
                    continue;
                };
                is_alone[0][ours.clone()].fill(false);
                is_alone[1][theirs.clone()].fill(false);
                let is_single = ours.len() == 1 && theirs.len() == 1;
                if is_single && first[ours.start].forms_hash() == second[theirs.start].forms_hash()
                {
                    pairing.twins[ours.start] = Some(theirs.start);
                } else {
                    pairing.recut.push([ours, theirs]);
                }
            }
        }
        pairing.alone = is_alone.map(|is_alone| {
            (0..is_alone.len())
                .filter(|&index| is_alone[index])
                .collect()
        });
        pairing
    }
}

/// The group if both sides have the same text, and otherwise those of its sentences that do.
fn with_same_text(mut group: Group, old: &[Outline], new: &[Outline]) -> Vec<Group> {
    if group.has_same_letters(old, new) {
        return vec![group];
    }
    let mut pairs = Vec::new();
    for from in group.old {
        if let Some(at) = group
            .new
            .iter()
            .position(|&to| new[to].letters == old[from].letters)
        {
            pairs.push(Group {
                old: vec![from],
                new: vec![group.new.remove(at)],
                is_sure: false,
            });
        }
    }
    pairs
}
