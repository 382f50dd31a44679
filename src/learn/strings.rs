//! The parts of strings that features are made from.

pub fn suffix(text: &str, characters: usize) -> &str {
    let first = text.char_indices().rev().take(characters).last();
    &text[first.map_or(text.len(), |(start, _)| start)..]
}

pub fn prefix(text: &str, characters: usize) -> &str {
    let next = text.char_indices().nth(characters);
    &text[..next.map_or(text.len(), |(start, _)| start)]
}

/// In bytes.
pub fn shared_start(first: &str, second: &str) -> usize {
    let shared = first
        .chars()
        .zip(second.chars())
        .take_while(|(own, other)| own == other);
    shared.map(|(own, _)| own.len_utf8()).sum()
}

/// The longest stretch that two words share: where it starts in each, and its length, all in bytes.
/// It takes cubic time, so only stretches that start early are tried.
pub fn shared_stretch(first: &str, second: &str) -> (usize, usize, usize) {
    const LATEST_START: usize = 24;
    let mut best = (0, 0, 0);
    for (own, _) in first.char_indices().take(LATEST_START) {
        for (other, _) in second.char_indices().take(LATEST_START) {
            let length = shared_start(&first[own..], &second[other..]);
            if length > best.2 {
                best = (own, other, length);
            }
        }
    }
    best
}
