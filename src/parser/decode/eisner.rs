//! The second-order chart of projective trees, in O(n³) (Eisner 1996; McDonald and Pereira 2006).
//!
//! A head gathers its dependents from the inside out, each side apart. `complete[head][end]` is a finished side,
//! `incomplete[head][dependent]` a side whose newest dependent still lacks its outer half, and `between[a][b]` the
//! facing halves of two siblings. Summing over the chart gives marginals, and maximising gives the best tree.

use super::forest::{Arc, Forest, Part};
use super::square::Square;
use crate::learn::exp;

trait Semiring {
    const ZERO: f64;
    const ONE: f64;
    fn plus(a: f64, b: f64) -> f64;
    fn times(a: f64, b: f64) -> f64;
}

struct Weights;
impl Semiring for Weights {
    const ZERO: f64 = 0.0;
    const ONE: f64 = 1.0;
    fn plus(a: f64, b: f64) -> f64 {
        a + b
    }
    fn times(a: f64, b: f64) -> f64 {
        a * b
    }
}

struct BestScore;
impl Semiring for BestScore {
    const ZERO: f64 = f64::NEG_INFINITY;
    const ONE: f64 = 0.0;
    fn plus(a: f64, b: f64) -> f64 {
        a.max(b)
    }
    fn times(a: f64, b: f64) -> f64 {
        a + b
    }
}

struct Chart {
    complete: Square<f64>,
    incomplete: Square<f64>,
    between: Square<f64>,
}

/// The node next to the head, on the side of the dependent.
fn beside(arc: &Arc) -> usize {
    if arc.head < arc.dependent {
        arc.head + 1
    } else {
        arc.head - 1
    }
}

fn spans(size: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (1..size).flat_map(move |width| (0..size - width).map(move |left| (left, left + width)))
}

impl Chart {
    fn filled(size: usize, value: f64) -> Self {
        let table = Square::filled(size, value);
        Self {
            complete: table.clone(),
            incomplete: table.clone(),
            between: table,
        }
    }

    fn as_first<S: Semiring>(&self, arc: &Arc, parts: &[f64]) -> f64 {
        S::times(parts[arc.parts], self.complete[arc.dependent][beside(arc)])
    }

    fn after_sibling<S: Semiring>(&self, arc: &Arc, sibling: usize, part: f64) -> f64 {
        S::times(
            part,
            S::times(
                self.incomplete[arc.head][sibling],
                self.between[arc.dependent][sibling],
            ),
        )
    }

    fn as_last<S: Semiring>(&self, arc: &Arc, end: usize, parts: &[f64]) -> f64 {
        S::times(
            parts[arc.parts + 1],
            S::times(
                self.incomplete[arc.head][arc.dependent],
                self.complete[arc.dependent][end],
            ),
        )
    }

    fn inside<S: Semiring>(forest: &Forest, parts: &[f64]) -> Self {
        let mut chart = Self::filled(forest.size(), S::ZERO);
        (0..forest.size()).for_each(|node| chart.complete[node][node] = S::ONE);
        for (left, right) in spans(forest.size()) {
            let halves = chart.complete[left][left..right]
                .iter()
                .zip(&chart.complete[right][left + 1..=right]);
            let between = halves.fold(S::ZERO, |total, (&a, &b)| S::plus(total, S::times(a, b)));
            (chart.between[left][right], chart.between[right][left]) = (between, between);
            for (head, end) in [(left, right), (right, left)] {
                if let Some(arc) = forest.arc(head, end) {
                    let ways = siblings(forest, arc)
                        .map(|(part, sibling)| chart.after_sibling::<S>(arc, sibling, parts[part]));
                    chart.incomplete[head][end] =
                        ways.fold(chart.as_first::<S>(arc, parts), S::plus);
                }
                let ways = forest.arcs[forest.reaching(head, end)]
                    .iter()
                    .map(|arc| chart.as_last::<S>(arc, end, parts));
                chart.complete[head][end] = ways.fold(S::ZERO, S::plus);
            }
        }
        chart
    }
}

/// The index of each `Sibling` part of an arc, with that sibling.
fn siblings<'a>(forest: &'a Forest, arc: &'a Arc) -> impl Iterator<Item = (usize, usize)> + 'a {
    (arc.parts + 2..).zip(
        forest.arcs[arc.inner.clone()]
            .iter()
            .map(|inner| inner.dependent),
    )
}

/// A second root would be a sibling of the first.
fn part_values<S: Semiring>(
    forest: &Forest,
    scores: &[f32],
    single_root: bool,
    value: impl Fn(f32, Part) -> f64,
) -> Vec<f64> {
    let value = |(_, head, part), score| match part {
        Part::Sibling(_) if single_root && head == 0 => S::ZERO,
        _ => value(score, part),
    };
    forest.map_parts(|index, part| value(part, scores[index]))
}

/// The probability of each part. The score of an arc belongs in its `First` and `Sibling` parts.
/// Gives `None` if the total weight can't be brought within the range of a float.
pub fn projective_marginals(
    forest: &Forest,
    scores: &[f32],
    single_root: bool,
) -> Option<Vec<f32>> {
    let last = forest.size() - 1;
    // Scaling every arc alike changes no probability, and moves the total of a long sentence back into range.
    let (parts, inside) = [0.0, 1.0, -1.0, 2.0, -2.0, 4.0, -4.0]
        .into_iter()
        .find_map(|shift: f32| {
            let weight = |score: f32, part| {
                f64::from(exp(score + if part == Part::Last { 0.0 } else { shift }))
            };
            let parts = part_values::<Weights>(forest, scores, single_root, weight);
            let inside = Chart::inside::<Weights>(forest, &parts);
            (1e-280..1e280)
                .contains(&inside.complete[0][last])
                .then_some((parts, inside))
        })?;
    // Each entry of `outside` is the derivative of the log total by that entry of `inside`.
    let mut outside = Chart::filled(forest.size(), 0.0);
    outside.complete[0][last] = 1.0 / inside.complete[0][last];
    let mut marginals = vec![0.0; parts.len()];
    for (left, right) in spans(forest.size()).rev() {
        for (head, end) in [(left, right), (right, left)] {
            let above = outside.complete[head][end];
            for arc in forest.arcs[forest.reaching(head, end)]
                .iter()
                .filter(|_| above != 0.0)
            {
                let flow = above * parts[arc.parts + 1];
                marginals[arc.parts + 1] +=
                    (above * inside.as_last::<Weights>(arc, end, &parts)) as f32;
                outside.incomplete[head][arc.dependent] +=
                    flow * inside.complete[arc.dependent][end];
                outside.complete[arc.dependent][end] +=
                    flow * inside.incomplete[head][arc.dependent];
            }
            let (Some(arc), above) = (forest.arc(head, end), outside.incomplete[head][end]) else {
                continue;
            };
            marginals[arc.parts] = (above * inside.as_first::<Weights>(arc, &parts)) as f32;
            outside.complete[end][beside(arc)] += above * parts[arc.parts];
            for (part, sibling) in siblings(forest, arc) {
                marginals[part] =
                    (above * inside.after_sibling::<Weights>(arc, sibling, parts[part])) as f32;
                outside.incomplete[head][sibling] +=
                    above * parts[part] * inside.between[end][sibling];
                outside.between[end][sibling] +=
                    above * parts[part] * inside.incomplete[head][sibling];
            }
        }
        let above = outside.between[left][right] + outside.between[right][left];
        for split in (left..right).filter(|_| above != 0.0) {
            outside.complete[left][split] += above * inside.complete[right][split + 1];
            outside.complete[right][split + 1] += above * inside.complete[left][split];
        }
    }
    marginals
        .iter()
        .all(|marginal| marginal.is_finite())
        .then_some(marginals)
}

#[expect(
    clippy::manual_clamp,
    reason = "clamp would pass on a NaN from a damaged model"
)]
pub fn best_projective_tree(forest: &Forest, scores: &[f32], single_root: bool) -> Vec<usize> {
    enum Item {
        Complete,
        Incomplete,
        Between,
    }
    let parts = part_values::<BestScore>(forest, scores, single_root, |score, _| {
        f64::from(score.max(f32::MIN).min(f32::MAX))
    });
    let chart = Chart::inside::<BestScore>(forest, &parts);
    let mut heads = vec![0; forest.size()];
    let mut pending = vec![(Item::Complete, 0, forest.size() - 1)];
    // Each step finds again the way that gave an entry its value.
    while let Some((item, head, end)) = pending.pop() {
        match item {
            Item::Complete => {
                let mut arcs = forest.arcs[forest.reaching(head, end)].iter();
                if let Some(arc) = arcs.find(|arc| {
                    chart.as_last::<BestScore>(arc, end, &parts) == chart.complete[head][end]
                }) {
                    pending.extend([
                        (Item::Incomplete, head, arc.dependent),
                        (Item::Complete, arc.dependent, end),
                    ]);
                }
            }
            Item::Incomplete => {
                let Some(arc) = forest.arc(head, end) else {
                    continue;
                };
                heads[end] = head;
                let best = chart.incomplete[head][end];
                match siblings(forest, arc)
                    .find(|way| chart.after_sibling::<BestScore>(arc, way.1, parts[way.0]) == best)
                {
                    Some((_, sibling)) => {
                        pending.extend([
                            (Item::Incomplete, head, sibling),
                            (Item::Between, sibling.min(end), sibling.max(end)),
                        ]);
                    }
                    None => pending.push((Item::Complete, end, beside(arc))),
                }
            }
            Item::Between => {
                let (left, right) = (head, end);
                let fits = |&split: &usize| {
                    chart.complete[left][split] + chart.complete[right][split + 1]
                        == chart.between[left][right]
                };
                if let Some(split) = (left..right).find(fits) {
                    pending.extend([
                        (Item::Complete, left, split),
                        (Item::Complete, right, split + 1),
                    ]);
                }
            }
        }
    }
    heads
}
