//! The maximum spanning tree, in O(n²) (Chu and Liu 1965; Edmonds 1967).
//!
//! Each node takes its best head. A cycle is contracted into one node, whose incoming arcs are scored by what they
//! gain over the arc they would displace, and the contractions are undone once no cycle is left.

use super::square::{FORBIDDEN, Square};

/// An arc of the original graph, scored as it stands after contractions.
#[derive(Clone, Copy)]
struct Candidate {
    score: f64,
    head: usize,
    dependent: usize,
}

pub fn best_tree(scores: &Square, single_root: bool) -> Vec<usize> {
    let size = scores.size();
    // Every tree pays this once, and a second root would pay it again. It yields to forbidden arcs.
    let root_price = if single_root {
        f64::from(FORBIDDEN) / 10.0
    } else {
        0.0
    };
    let original = |dependent: usize, head: usize| {
        let score = f64::from(
            scores[dependent][head]
                .clamp(FORBIDDEN, -FORBIDDEN)
                .max(FORBIDDEN),
        );
        Candidate {
            score: score + if head == 0 { root_price } else { 0.0 },
            head,
            dependent,
        }
    };
    // Contracted cycles become new nodes after the original ones. Arcs into a node are indexed by original head.
    let mut incoming: Vec<Vec<Candidate>> = (0..size)
        .map(|d| (0..size).map(|h| original(d, h)).collect())
        .collect();
    let mut outermost: Vec<usize> = (0..size).collect();
    let mut container: Vec<Option<usize>> = vec![None; size];
    let mut chosen: Vec<Option<Candidate>> = vec![None; size];
    let mut node = 1;
    while node < incoming.len() {
        let outside = incoming[node]
            .iter()
            .filter(|arc| outermost[arc.head] != node);
        chosen[node] = outside
            .rev()
            .max_by(|a, b| a.score.total_cmp(&b.score))
            .copied();
        let above = |member: &usize| chosen[*member].map(|arc| outermost[arc.head]);
        let cycle: Vec<usize> = std::iter::successors(above(&node), |member| {
            above(member).filter(|_| *member != node)
        })
        .collect();
        if cycle.last() == Some(&node) {
            let contracted = incoming.len();
            let gain = |member: usize, head: usize| {
                let arc = incoming[member][head];
                Candidate {
                    score: arc.score - chosen[member].map_or(0.0, |own| own.score),
                    ..arc
                }
            };
            let best = |head| {
                cycle
                    .iter()
                    .map(|&member| gain(member, head))
                    .max_by(|a, b| a.score.total_cmp(&b.score))
            };
            incoming.push((0..size).filter_map(best).collect());
            cycle
                .iter()
                .for_each(|&member| container[member] = Some(contracted));
            outermost
                .iter_mut()
                .filter(|outer| container[**outer].is_some())
                .for_each(|outer| *outer = contracted);
            container.push(None);
            chosen.push(None);
        }
        node += 1;
    }
    let mut heads = vec![0; size];
    for node in (1..chosen.len()).rev() {
        if let Some(arc) = chosen[node] {
            heads[arc.dependent] = arc.head;
            // The arc enters every node on its way in, and displaces their own choices.
            std::iter::successors(Some(arc.dependent), |&inner| {
                container[inner].filter(|_| inner != node)
            })
            .for_each(|inner| chosen[inner] = None);
        }
    }
    heads
}
