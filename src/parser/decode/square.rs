//! A table over the pairs of a sentence's nodes.

/// The score of an arc that must not be used. It is finite, so that sums and differences stay numbers.
pub const FORBIDDEN: f32 = -1e6;

/// A value for each pair of nodes, indexed `[dependent][head]` where they are arcs.
#[derive(Clone, Debug)]
pub struct Square<T = f32> {
    size: usize,
    pub(super) cells: Vec<T>,
}

impl<T: Clone> Square<T> {
    pub fn filled(size: usize, value: T) -> Self {
        Self {
            size,
            cells: vec![value; size * size],
        }
    }

    /// The number of nodes, with the root.
    pub fn size(&self) -> usize {
        self.size
    }
}

impl<T> std::ops::Index<usize> for Square<T> {
    type Output = [T];

    fn index(&self, row: usize) -> &[T] {
        &self.cells[row * self.size..][..self.size]
    }
}

impl<T> std::ops::IndexMut<usize> for Square<T> {
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.cells[row * self.size..][..self.size]
    }
}

/// Every possible `(dependent, head)` among `size` nodes.
pub fn arcs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..size).flat_map(move |dependent| {
        (0..size)
            .filter(move |&head| head != dependent)
            .map(move |head| (dependent, head))
    })
}
