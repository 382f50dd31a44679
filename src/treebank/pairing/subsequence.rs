//! The longest common subsequences of two lists: not one of them, as a diff gives, but what they all allow.

/// The tables take four bytes a cell, and a few milliseconds for a million.
const MOST_CELLS: usize = 4_000_000;

/// Two equal items that some longest common subsequence pairs.
pub struct Match {
    pub old: usize,
    pub new: usize,
    /// Whether every one of them does.
    pub is_forced: bool,
}

/// At `[i][j]`, the length for the first `i` old items and the first `j` new ones.
fn lengths(old: &[u64], new: &[u64]) -> Vec<Vec<u16>> {
    let mut table = vec![vec![0; new.len() + 1]; old.len() + 1];
    for (i, old_item) in old.iter().enumerate() {
        for (j, new_item) in new.iter().enumerate() {
            table[i + 1][j + 1] = if old_item == new_item {
                table[i][j] + 1
            } else {
                table[i][j + 1].max(table[i + 1][j])
            };
        }
    }
    table
}

/// In order. Gives `None` if the lists are too long.
pub fn matches(old: &[u64], new: &[u64]) -> Option<Vec<Match>> {
    if old.len().saturating_mul(new.len()) > MOST_CELLS {
        return None;
    }
    let reversed = |items: &[u64]| items.iter().rev().copied().collect::<Vec<_>>();
    let before = lengths(old, new);
    let after = lengths(&reversed(old), &reversed(new));
    let longest = before[old.len()][new.len()];
    let mut found = Vec::new();
    // Every longest subsequence has exactly one match of each rank.
    let mut matches_of_rank = vec![0_usize; longest.into()];
    for i in 0..old.len() {
        for j in 0..new.len() {
            if old[i] == new[j]
                && before[i][j] + 1 + after[old.len() - i - 1][new.len() - j - 1] == longest
            {
                matches_of_rank[usize::from(before[i][j])] += 1;
                found.push((i, j));
            }
        }
    }
    let is_forced = |i: usize, j: usize| matches_of_rank[usize::from(before[i][j])] == 1;
    Some(
        found
            .into_iter()
            .map(|(old, new)| Match {
                old,
                new,
                is_forced: is_forced(old, new),
            })
            .collect(),
    )
}
