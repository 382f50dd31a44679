//! Text to sentences, tokens and words. Three small learners each start from the rules in `import`:
//! `gaps` for where tokens end, `endings` for where sentences do, and `expansions` for multiword tokens.

mod alternatives;
mod endings;
mod expansions;
mod gaps;
mod learner;
mod letters;
mod memory;
mod passage;
mod provisional;
#[cfg(test)]
mod tests;

pub use alternatives::{Alternative, Cut};
pub use learner::Segmenter;
pub use memory::{Memory, all_templates};
pub use passage::spaced_tokens;
pub use provisional::{NewCut, runs, runs_on_into};
