//! A linear classifier, trained online on the hinge loss: it steps whenever a wrong action comes within the margin.

use super::configuration::{Action, Move};
use super::feature_model::Instance;
use crate::learn::{Linear, argmax};

const MARGIN: f32 = 5.0;
const RATE: f32 = 0.05;

#[derive(Clone, Default)]
pub struct LargeMargin {
    pub weights: Linear,
}

/// An action also scores as its move, so that rare labels still learn where arcs go.
fn columns(action: Action) -> [usize; 2] {
    [action.step as usize, Move::ALL.len() + action.number()]
}

impl LargeMargin {
    pub fn scores(&self, instance: &Instance, actions: &[Action]) -> Vec<f32> {
        let mut totals = vec![
            0.0;
            actions
                .iter()
                .map(|&action| columns(action)[1] + 1)
                .max()
                .unwrap_or(0)
        ];
        self.weights.add_scores(&instance.features, &mut totals);
        actions
            .iter()
            .map(|&action| columns(action).iter().map(|&column| totals[column]).sum())
            .collect()
    }

    pub fn learn(
        &mut self,
        instance: &Instance,
        legal: &[Action],
        right: &[Action],
    ) -> (Action, Action) {
        let scores = self.scores(instance, legal);
        let best = |is_right: bool| {
            legal
                .iter()
                .zip(&scores)
                .filter(|option| right.contains(option.0) == is_right)
                .max_by(|a, b| a.1.total_cmp(b.1))
        };
        let Some((&good, good_score)) = best(true) else {
            return (right[0], right[0]);
        };
        if let Some((&bad, _)) = best(false).filter(|bad| good_score - bad.1 < MARGIN) {
            let shared = usize::from(good.step == bad.step);
            let signed = |action: Action, sign: f32| {
                columns(action)
                    .into_iter()
                    .skip(shared)
                    .map(move |column| (column as u32, sign))
            };
            self.weights.descend(
                &instance.features,
                &signed(good, -1.0)
                    .chain(signed(bad, 1.0))
                    .collect::<Vec<_>>(),
                RATE,
            );
        }
        (legal[argmax(&scores)], good)
    }
}
