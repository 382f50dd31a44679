//! The online learners that the engines and the tagger are built from.

mod classifier;
mod linear;
mod schedule;
mod table;

pub use classifier::Classifier;
pub use linear::Linear;
pub use schedule::{Progress, Schedule, Stopped};
pub use table::Table;

/// Turns scores into probabilities, and returns the logarithm of their total weight.
pub fn softmax(scores: &mut [f32]) -> f32 {
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    let mut total = 0.0;
    for score in scores.iter_mut() {
        // Most classes are hopeless, and skipping their exponentials is a large share of the saving.
        *score = if *score - best > -14.0 { (*score - best).exp() } else { 0.0 };
        total += *score;
    }
    let total = f32::max(total, f32::MIN_POSITIVE);
    scores.iter_mut().for_each(|weight| *weight /= total);
    best + total.ln()
}

/// The index of the first largest value.
pub fn argmax(values: &[f32]) -> usize {
    (0..values.len()).fold(0, |best, index| if values[index] > values[best] { index } else { best })
}

/// A logarithm that stays finite for events thought impossible.
pub fn log_of(probability: f32) -> f32 {
    (probability + 1e-5).ln()
}

/// One step of AdaGrad (Duchi et al. 2011). `history` sums the squared gradients, and counts from 1.
#[inline]
pub fn adagrad(weight: &mut f32, history: &mut f32, gradient: f32, rate: f32) {
    *history += gradient * gradient;
    *weight -= rate * gradient / (1.0 + *history).sqrt();
}
