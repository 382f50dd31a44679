//! The state of a transition parser. The root is read last, after every word, so that no arc to it is made before
//! the whole sentence has been seen (Ballesteros and Nivre 2013).

use crate::parser::task::Pin;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    Shift,
    /// Sets the top of the stack aside. Covington's systems call it No-Arc.
    Reduce,
    /// The next word governs the top of the stack.
    Left,
    /// The top of the stack governs the next word.
    Right,
}

impl Move {
    pub const ALL: [Self; 4] = [Self::Shift, Self::Reduce, Self::Left, Self::Right];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Action {
    pub step: Move,
    /// 0 for a move that makes no arc.
    pub label: usize,
}

impl Action {
    pub fn count(labels: usize) -> usize {
        2 + 2 * labels
    }

    pub fn number(self) -> usize {
        self.step as usize + 2 * self.label
    }

    pub fn numbered(number: usize) -> Self {
        match number {
            0 | 1 => Self {
                step: Move::ALL[number],
                label: 0,
            },
            _ => Self {
                step: Move::ALL[2 + number % 2],
                label: number / 2 - 1,
            },
        }
    }
}

pub struct Configuration {
    pub stack: Vec<usize>,
    /// The next word is last.
    pub input: Vec<usize>,
    /// Words set aside while Covington's systems look further left, the leftmost last.
    pub skipped: Vec<usize>,
    pub heads: Vec<Option<usize>>,
    pub labels: Vec<Option<usize>>,
    /// In order.
    pub children: Vec<Vec<usize>>,
}

impl Configuration {
    pub fn new(size: usize) -> Self {
        let (heads, labels, children) =
            (vec![None; size], vec![None; size], vec![Vec::new(); size]);
        Self {
            stack: Vec::new(),
            input: [0].into_iter().chain((1..size).rev()).collect(),
            skipped: Vec::new(),
            heads,
            labels,
            children,
        }
    }

    pub fn top(&self) -> Option<usize> {
        self.stack.last().copied()
    }

    pub fn next(&self) -> usize {
        self.input.last().copied().unwrap_or(0)
    }

    pub fn is_final(&self) -> bool {
        self.next() == 0 && self.stack.is_empty()
    }

    pub fn link(&mut self, dependent: usize, head: usize, label: usize) {
        (self.heads[dependent], self.labels[dependent]) = (Some(head), Some(label));
        let at = self.children[head].partition_point(|&child| child < dependent);
        self.children[head].insert(at, dependent);
    }

    pub fn dominates(&self, ancestor: usize, node: usize) -> bool {
        std::iter::successors(Some(node), |&node| self.heads[node]).any(|node| node == ancestor)
    }

    /// Whether the words have run out while the top of the stack and another word still lack a head.
    pub fn has_spare_root(&self) -> bool {
        let mut headless = self
            .stack
            .iter()
            .rev()
            .map(|&word| self.heads[word].is_none());
        self.next() == 0 && headless.next() == Some(true) && headless.any(|is_headless| is_headless)
    }

    /// Puts the top word back into the input for another try (Nivre and Fernández-González 2014).
    pub fn unshift(&mut self) -> Option<usize> {
        self.skipped.clear();
        self.stack.pop().inspect(|&word| self.input.push(word))
    }

    pub fn into_tree(self) -> (Vec<usize>, Vec<Option<usize>>) {
        (
            self.heads
                .into_iter()
                .map(|head| head.unwrap_or(0))
                .collect(),
            self.labels,
        )
    }
}

/// The arcs to be built: a whole tree in training, and only the pins in use.
pub struct Goal {
    pub heads: Vec<Option<usize>>,
    pub labels: Vec<usize>,
}

impl Goal {
    pub fn new(heads: &[usize], labels: Vec<usize>) -> Self {
        Self {
            heads: heads
                .iter()
                .enumerate()
                .map(|(node, &head)| Some(head).filter(|_| node > 0))
                .collect(),
            labels,
        }
    }

    pub fn of_pins(pins: &[Pin]) -> Self {
        Self {
            heads: pins.iter().map(|pin| pin.head).collect(),
            labels: Vec::new(),
        }
    }

    pub fn has(&self, dependent: usize, head: usize) -> bool {
        self.heads[dependent] == Some(head)
    }

    /// Whether the action makes a right arc with a wrong label.
    pub fn is_mislabelled(&self, state: &Configuration, action: Action) -> bool {
        match (action.step, state.top()) {
            (Move::Left, Some(top)) => {
                self.has(top, state.next()) && self.labels[top] != action.label
            }
            (Move::Right, Some(top)) => {
                self.has(state.next(), top) && self.labels[state.next()] != action.label
            }
            _ => false,
        }
    }
}
