//! How much the trees have had to teach about heads.
//!
//! What a few corrections teach is mostly chance, and does harm where the prior already does well. So the learned
//! scores of arcs count in full only once the prior has missed some dozens of heads.

use super::prior::{Kind, Prior};
use crate::treebank::Sentence;

/// The number of words, but for punctuation, that the prior would have given a wrong head.
#[derive(Clone, Copy, Default)]
pub struct Misses(pub u32);

impl Misses {
    /// More would change nothing, so counting stops.
    pub const PLENTY: Self = Self(300);
    /// After so many, the learned scores count half.
    const HALFWAY: f32 = 18.0;

    pub fn are_plenty(self) -> bool {
        self.0 >= Self::PLENTY.0
    }

    pub fn count(&mut self, tree: &Sentence, prior: &Prior) {
        for (number, word) in tree.numbered() {
            let score = |head: usize| prior.guess(number, head).score;
            let heads = (0..=tree.len()).filter(|&head| head != number);
            let best = heads.max_by(|&first, &second| score(first).total_cmp(&score(second)));
            self.0 += u32::from(best != word.head && prior.kind(number) != Kind::Punctuation);
        }
    }

    /// The share of the learned scores that counts. Without the prior's rules there is nothing else to go by.
    pub fn trust(self, prior: &Prior) -> f32 {
        if self.are_plenty() || !prior.is_ud() {
            return 1.0;
        }
        let squared = (self.0 as f32).powi(2);
        squared / (squared + Self::HALFWAY.powi(2))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::treebank::testing::sentence;

    #[test]
    fn only_trees_that_go_against_the_prior_earn_trust() {
        let trust_after = |words: &str| {
            let tree = sentence(words);
            let prior = Prior::new(&tree, Default::default(), true);
            let mut misses = Misses::default();
            (0..30).for_each(|_| misses.count(&tree, &prior));
            misses.trust(&prior)
        };
        assert_eq!(
            trust_after("The/DET/2/det dog/NOUN/3/nsubj barks/VERB/0/root"),
            0.0
        );
        assert!(trust_after("The/DET/3/nsubj dog/NOUN/1/nmod barks/VERB/0/root") > 0.9);
    }
}
