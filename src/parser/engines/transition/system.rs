//! The four transition systems and their oracles, as in Nivre (2008). The first two take linear time, and
//! Covington's, which try every pair of words, take quadratic time.

use super::configuration::{Action, Configuration, Goal, Move};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    ArcEager,
    ArcStandard,
    CovingtonProjective,
    CovingtonNonprojective,
}

impl System {
    pub fn allows(self, state: &Configuration, step: Move) -> bool {
        let next = state.next();
        let Some(top) = state.top() else {
            return step == Move::Shift && next != 0;
        };
        let top_is_free = state.heads[top].is_none();
        let makes_no_cycle = |dependent, head| {
            self != Self::CovingtonNonprojective || !state.dominates(dependent, head)
        };
        match (step, self) {
            (Move::Shift, _) => next != 0,
            (Move::Left, _) => top_is_free && makes_no_cycle(top, next),
            (Move::Right, _) => {
                next != 0 && state.heads[next].is_none() && makes_no_cycle(next, top)
            }
            (Move::Reduce, Self::ArcStandard) => false,
            (Move::Reduce, Self::CovingtonNonprojective) => next != 0 || !top_is_free,
            (Move::Reduce, _) => !top_is_free,
        }
    }

    pub fn apply(self, state: &mut Configuration, Action { step, label }: Action) {
        let (top, next) = (state.top().unwrap_or(0), state.next());
        match step {
            Move::Left => state.link(top, next, label),
            Move::Right => state.link(next, top, label),
            Move::Shift | Move::Reduce => {}
        }
        match (step, self) {
            (Move::Shift, _) => {
                state.stack.extend(state.skipped.drain(..).rev());
                state.stack.extend(state.input.pop());
            }
            (_, Self::CovingtonNonprojective) | (Move::Reduce, Self::CovingtonProjective) => {
                state.skipped.extend(state.stack.pop())
            }
            (Move::Left | Move::Reduce, _) => {
                state.stack.pop();
                state.skipped.clear();
            }
            (Move::Right, Self::ArcStandard) => {
                state.input.pop();
                state.input.extend(state.stack.pop());
            }
            (Move::Right, _) => {
                state.skipped.clear();
                state.stack.extend(state.input.pop());
            }
        }
    }

    /// The action that leads to the goal, from a state that is on the way there.
    pub fn oracle(self, state: &Configuration, goal: &Goal) -> Action {
        let (next, plain) = (state.next(), |step| Action { step, label: 0 });
        let Some(top) = state.top() else {
            return plain(Move::Shift);
        };
        let is_finished = |head: usize| {
            (1..goal.heads.len()).all(|word| !goal.has(word, head) || state.heads[word].is_some())
        };
        if goal.has(top, next) {
            Action {
                step: Move::Left,
                label: goal.labels[top],
            }
        } else if goal.has(next, top) && (self != Self::ArcStandard || is_finished(next)) {
            Action {
                step: Move::Right,
                label: goal.labels[next],
            }
        } else if self != Self::ArcStandard && (next == 0 || links_below_top(state, goal) > 0) {
            plain(Move::Reduce)
        } else {
            plain(Move::Shift)
        }
    }

    /// How many pins a move puts out of reach. It is exact for arc-eager, and otherwise a lower bound.
    pub fn pins_lost(self, state: &Configuration, pins: &Goal, step: Move) -> usize {
        let (Some(top), next) = (state.top(), state.next()) else {
            return 0;
        };
        let overrules = |dependent: usize, head: usize| {
            usize::from(pins.heads[dependent].is_some_and(|pinned| pinned != head))
        };
        let is_due = usize::from(pins.has(top, next) || pins.has(next, top));
        match (self, step) {
            (Self::ArcEager | Self::CovingtonProjective, _) => arc_eager_cost(state, pins, step),
            (Self::ArcStandard, Move::Left) => {
                overrules(top, next) + dependents_in_input(state, pins, top)
            }
            (Self::ArcStandard, Move::Right) => {
                overrules(next, top) + dependents_in_input(state, pins, next)
            }
            (Self::ArcStandard, _) => usize::from(pins.has(top, next)),
            (_, Move::Left) => overrules(top, next) + usize::from(pins.has(next, top)),
            (_, Move::Right) => overrules(next, top) + usize::from(pins.has(top, next)),
            (_, Move::Reduce) => is_due,
            (_, Move::Shift) => is_due + links_below_top(state, pins),
        }
    }
}

fn links_below_top(state: &Configuration, goal: &Goal) -> usize {
    state
        .stack
        .iter()
        .rev()
        .skip(1)
        .filter(|&&word| goal.has(word, state.next()) || goal.has(state.next(), word))
        .count()
}

fn dependents_in_input(state: &Configuration, goal: &Goal, head: usize) -> usize {
    state
        .input
        .iter()
        .filter(|&&word| goal.has(word, head))
        .count()
}

/// The dynamic oracle: how many arcs of the goal a move puts out of reach, from any state (Goldberg and Nivre 2012).
pub fn arc_eager_cost(state: &Configuration, goal: &Goal, step: Move) -> usize {
    let (Some(top), next) = (state.top(), state.next()) else {
        return 0;
    };
    let head_among = |word: usize, places: &[usize]| {
        usize::from(goal.heads[word].is_some_and(|head| places.contains(&head)))
    };
    let waiting = || {
        state
            .stack
            .iter()
            .filter(|&&word| goal.has(word, next) && state.heads[word].is_none())
            .count()
    };
    let later_input = &state.input[..state.input.len() - 1];
    match step {
        Move::Shift => head_among(next, &state.stack) + waiting(),
        Move::Reduce => dependents_in_input(state, goal, top),
        Move::Left => head_among(top, later_input) + dependents_in_input(state, goal, top),
        Move::Right => {
            head_among(next, &state.stack[..state.stack.len() - 1])
                + head_among(next, later_input)
                + waiting()
        }
    }
}
