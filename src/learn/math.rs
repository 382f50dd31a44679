//! The arithmetic of scores and probabilities.

/// e to the power of `x`, to about six digits. Unlike the system's, it vectorises and is the same on every platform.
#[inline]
pub fn exp(x: f32) -> f32 {
    // Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let doublings = if x > -60.0 { x } else { -60.0 };
    let doublings = if doublings < 80.0 { doublings } else { 80.0 } * std::f32::consts::LOG2_E;
    let rounded = doublings + ROUNDER;
    let rest = (doublings - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let series = [1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0]
        .iter()
        .fold(1.0 / 120.0, |sum, term| sum * rest + term);
    series * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}

/// Folds in four independent lanes, which the compiler can keep in one vector.
#[inline]
fn fold_in_lanes(values: &[f32], start: f32, step: impl Fn(f32, f32) -> f32) -> f32 {
    let (fours, rest) = values.as_chunks::<4>();
    let lanes = fours.iter().fold([start; 4], |lanes, four| {
        std::array::from_fn(|at| step(lanes[at], four[at]))
    });
    lanes.iter().chain(rest).copied().fold(start, step)
}

#[inline]
pub fn largest(values: &[f32]) -> f32 {
    fold_in_lanes(
        values,
        f32::MIN,
        |best, value| if value > best { value } else { best },
    )
}

/// Turns scores into probabilities, and returns the logarithm of their total weight.
pub fn softmax(scores: &mut [f32]) -> f32 {
    let best = largest(scores);
    scores
        .iter_mut()
        .for_each(|score| *score = exp(*score - best));
    let total = fold_in_lanes(scores, 0.0, |total, weight| total + weight).max(f32::MIN_POSITIVE);
    scores.iter_mut().for_each(|weight| *weight *= 1.0 / total);
    best + total.ln()
}

/// The index of the first largest value.
pub fn argmax(values: &[f32]) -> usize {
    let best = largest(values);
    values.iter().position(|&value| value == best).unwrap_or(0)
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

#[cfg(test)]
mod tests {
    #[test]
    fn the_exponential_is_close_to_the_true_one() {
        for x in (-500..500).map(|tenths| tenths as f32 / 10.0) {
            assert!((super::exp(x) / x.exp() - 1.0).abs() < 2e-5, "{x}");
        }
    }
}
