//! MSTParser's method (McDonald et al. 2005, 2006): score arcs and sibling pairs, find the best whole tree, and learn
//! with averaged MIRA, which makes the smallest change that puts the true tree ahead by as much as the other is wrong.

use crate::learn::Table;
use crate::parser::decode::{self, FORBIDDEN, Forest, Part, Square, lift_heads};
use crate::parser::features::{ArcFeatures, ArcView, Morphology, Tokens};
use crate::parser::labeller::Labeller;
use crate::parser::task::{Analysis, Example, Task};

/// The most heads of one word that enter the chart, by their first-order score.
const BEAM: usize = 24;
/// Brings the prior's log odds to the scale of the margins.
const PRIOR_WEIGHT: f32 = 0.3;

#[derive(Clone)]
pub struct Mst {
    pub view: ArcView,
    /// Each weight, and the sum of its changes times the steps at which they came. The average follows from the two.
    pub weights: Table,
    pub steps: u32,
    pub has_siblings: bool,
    pub projective: bool,
}

fn prior(tokens: &Tokens, dependent: usize, head: usize) -> f32 {
    PRIOR_WEIGHT * tokens.prior.guess(dependent, head).score
}

impl Mst {
    pub const PASSES: usize = 6;

    /// `order` is 1 or 2, and `words` the expected amount of training data.
    pub fn new(morphology: Morphology, order: u8, projective: bool, words: usize) -> Self {
        Self {
            view: ArcView::new(morphology),
            weights: Table::for_words(words),
            steps: 0,
            has_siblings: order == 2,
            projective,
        }
    }

    /// The arc scores and the best tree. `lag` is 0 for the latest weights, and one over the steps for their average.
    fn decode(
        &self,
        features: &ArcFeatures,
        size: usize,
        single_root: bool,
        lag: f32,
        bias: impl Fn(usize, usize) -> f32,
    ) -> (Square, Vec<usize>) {
        let weight = |feature| self.weights.get(feature)[0] - lag * self.weights.get(feature)[1];
        let mut scores = Square::filled(size, FORBIDDEN);
        let mut found = Vec::new();
        for (dependent, head) in decode::arcs(size) {
            found.clear();
            features.all(dependent, head, &mut found);
            let [latest, timed] = self.weights.sum(&found);
            scores[dependent][head] = bias(dependent, head) + latest - lag * timed;
        }
        if !self.has_siblings && !self.projective {
            let heads = decode::best_tree(&scores, single_root);
            return (scores, heads);
        }
        let floor = |word: usize| match size > BEAM {
            true => {
                *scores[word]
                    .to_vec()
                    .select_nth_unstable_by(BEAM, |a, b| b.total_cmp(a))
                    .1
            }
            false => FORBIDDEN,
        };
        let floors: Vec<f32> = (0..size).map(floor).collect();
        let forest = Forest::new(size, |dependent, head| {
            scores[dependent][head] > floors[dependent]
        });
        let score_part = |(dependent, head, part): (usize, usize, Part)| {
            let mut total = if part == Part::Last {
                0.0
            } else {
                scores[dependent][head]
            };
            if self.has_siblings {
                features.part((dependent, head, part), |feature| total += weight(feature));
            }
            total
        };
        let parts = forest.map_parts(|_, part| score_part(part));
        let mut heads = decode::best_projective_tree(&forest, &parts, single_root);
        if !self.projective {
            decode::climb(&forest, &parts, single_root, &mut heads);
        }
        (scores, heads)
    }

    pub fn learn(&mut self, example: &Example) {
        let (tokens, size) = (&example.tokens, example.tokens.size());
        let features = ArcFeatures::new(tokens, &self.view);
        let truth = if self.projective {
            lift_heads(&example.heads)
        } else {
            example.heads.clone()
        };
        // Crediting wrong arcs with their loss finds the tree that most violates the margin.
        let bias = |dependent: usize, head: usize| {
            prior(tokens, dependent, head) + f32::from(truth[dependent] != head)
        };
        let rival = self
            .decode(&features, size, example.single_root, 0.0, bias)
            .1;
        self.steps = self.steps.saturating_add(1);
        let (mut difference, mut violation) = (Vec::new(), 0.0);
        for (heads, sign) in [(&truth, 1.0), (&rival, -1.0)] {
            let mut found = Vec::new();
            for word in (1..size).filter(|&word| truth[word] != rival[word]) {
                violation -= sign * bias(word, heads[word]);
                features.all(word, heads[word], &mut found);
            }
            for part in Part::of_tree(heads)
                .into_iter()
                .filter(|_| self.has_siblings)
            {
                features.part(part, |feature| found.push(feature));
            }
            difference.extend(found.into_iter().map(|feature| (feature, sign)));
        }
        difference.sort_unstable_by_key(|entry| entry.0);
        let net = difference
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum::<f32>()));
        let net: Vec<(u32, f32)> = net.filter(|entry| entry.1 != 0.0).collect();
        violation -= net
            .iter()
            .map(|&(feature, count)| count * self.weights.get(feature)[0])
            .sum::<f32>();
        let step = (violation / net.iter().map(|entry| entry.1 * entry.1).sum::<f32>()).max(0.0);
        for (feature, count) in net {
            let weights = self.weights.get_mut(feature);
            weights[0] += step * count;
            weights[1] += step * count * (self.steps - 1) as f32;
        }
    }

    pub fn analyse(&self, task: &Task, labeller: &Labeller) -> Analysis {
        /// Margins are about one point for each error, which this turns into rough log odds.
        const SHARPNESS: f32 = 2.5;
        let (tokens, size) = (task.tokens, task.tokens.size());
        let bias = |dependent, head| {
            prior(tokens, dependent, head) + task.bias(dependent, head, -1000.0) / SHARPNESS
        };
        let lag = 1.0 / self.steps.max(1) as f32;
        let (mut scores, best) = self.decode(
            &ArcFeatures::new(tokens, &self.view),
            size,
            task.single_root,
            lag,
            bias,
        );
        decode::arcs(size).for_each(|(dependent, head)| scores[dependent][head] *= SHARPNESS);
        let marginals = decode::marginals(&scores, task.single_root);
        // Pins that cross are more than a projective tree can keep, so the last word goes to a spanning tree.
        let mut votes = marginals.clone();
        (1..size).for_each(|word| votes[word][best[word]] += size as f32);
        let heads = task.best_tree(votes);
        Analysis {
            labels: labeller.label_siblings(task, &heads),
            choices: labeller.choices(task, &heads, &marginals),
            heads,
        }
    }
}
