//! Measures trees: against a gold standard, against another annotator, and on their own.

mod agreement;
mod alignment;
mod breakdown;
mod counting;
mod evaluation;
pub mod lexicon;
mod pairing;
mod significance;
mod stats;
#[cfg(test)]
mod tests;

pub use agreement::Agreement;
pub use counting::percent;
pub use evaluation::{Evaluation, Score, Standard};
pub use pairing::Pairing;
pub use significance::Significance;
pub use stats::Stats;
