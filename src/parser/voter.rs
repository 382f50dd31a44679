//! A transition parser whose tree is a vote in the default engine. It decides word by word, with the tree
//! so far in view, and so makes other errors than the fields do (McDonald and Nivre 2007).

use super::engines::transition::Transition;
use super::features::Tokens;
use super::task::{Example, Pin, Task};

#[derive(Clone)]
pub struct Voter(pub Transition);

impl Voter {
    /// Fewer than the engine takes, since the vote counts for little and its training for half the time.
    pub(super) const PASSES: usize = 6;
    /// With fewer trees it knows less than the prior.
    pub(super) const LEAST_TREES: usize = 25;

    pub(super) fn learn(&mut self, example: &Example, pass: usize) {
        self.0.learn(example, pass);
    }

    /// Parses around the pins, and notes its arcs beside them. Only the first `labels` labels exist.
    pub(super) fn vote(&self, tokens: &Tokens, pins: &mut [Pin], single_root: bool, labels: usize) {
        let votes = self.0.greedy_arcs(&Task::quick(tokens, pins, single_root));
        for (pin, vote) in pins.iter_mut().zip(votes) {
            pin.vote = vote.filter(|vote| vote.label < Some(labels));
        }
    }
}
