//! What the learners see of a sentence. A feature is a 32-bit hash.
//!
//! Stored models hold weights by these hashes, so a change to any feature needs a new model version.

mod arcs;
mod labels;
mod tokens;

pub use arcs::{ArcFeatures, Morphology};
pub use labels::{Context, Detail};
pub use tokens::{Atom, Tokens};

pub fn hash(text: &str) -> u32 {
    xxhash_rust::xxh3::xxh3_64(text.as_bytes()) as u32
}

#[inline]
pub const fn mix(a: u32, b: u32) -> u32 {
    let mixed = (((a as u64) << 32) | b as u64)
        .wrapping_add(0x2545_F491_4F6C_DD1D)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ (mixed >> 32)).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
}

/// The conjunction of some values, under the number of their template.
#[inline]
pub fn conjoin(template: u32, values: &[u32]) -> u32 {
    values
        .iter()
        .fold(template, |so_far, &value| mix(so_far, value))
}

/// Adds one feature for each list of values, numbering the templates from `first`.
#[inline]
pub fn extend(features: &mut Vec<u32>, first: u32, templates: &[&[u32]]) {
    features.extend(
        (first..)
            .zip(templates)
            .map(|(template, values)| conjoin(template, values)),
    );
}

/// 0 to 5, coarser with distance.
#[inline]
pub fn distance_bin(a: usize, b: usize) -> u32 {
    [0, 0, 1, 2, 3, 3, 4, 4, 4, 4, 4, 5][a.abs_diff(b).min(11)]
}

pub fn suffix(text: &str, characters: usize) -> &str {
    &text[text
        .char_indices()
        .rev()
        .take(characters)
        .last()
        .map_or(text.len(), |last| last.0)..]
}

pub fn prefix(text: &str, characters: usize) -> &str {
    &text[..text
        .char_indices()
        .nth(characters)
        .map_or(text.len(), |next| next.0)]
}
