//! A transition parser whose tree is a vote in the default engine. It decides word by word, with the tree so far in
//! view, and so makes other errors than the fields do (McDonald and Nivre 2007).

use serde::{Deserialize, Serialize};

use super::engine::{Example, Pin, Task};
use super::features::Tokens;
use super::recipe::Recipe;
use super::transition::Transition;

pub const PASSES: usize = 6;
/// With fewer trees it knows less than the prior.
pub const LEAST_TREES: usize = 25;

#[derive(Clone, Serialize, Deserialize)]
pub struct Voter(Transition);

impl Voter {
    pub fn new(recipe: &Recipe) -> Self {
        Self(Transition::new(recipe))
    }

    pub fn learn(&mut self, example: &Example, pass: usize) {
        self.0.learn(example, pass);
    }

    /// Parses around the pins, and notes its arcs beside them. Only the first `labels` labels exist.
    pub fn vote(&self, tokens: &Tokens, pins: &mut [Pin], single_root: bool, labels: usize) {
        let arcs = self.0.greedy_arcs(&Task {
            tokens,
            pins,
            single_root,
            thorough: false,
            voice: None,
        });
        pins.iter_mut()
            .zip(arcs)
            .for_each(|(pin, arc)| pin.vote = arc.filter(|arc| arc.1 < labels));
    }
}
