//! What makes a sentence the same one through edits, undo, reloading and merging.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// A number that nothing else in this process has. It is never 0.
pub fn fresh_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// A sentence that another came from, by a split or a join.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ancestor {
    pub number: u64,
    /// An outside change can leave it in doubt.
    pub is_sure: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Identity {
    pub number: u64,
    /// Of every generation. Most sentences have none.
    ancestors: Option<Arc<[Ancestor]>>,
}

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Identity {
    pub fn new(number: u64, ancestors: Vec<Ancestor>) -> Self {
        Self {
            number,
            ancestors: (!ancestors.is_empty()).then(|| ancestors.into()),
        }
    }

    pub fn fresh() -> Self {
        Self::new(fresh_number(), Vec::new())
    }

    /// For a sentence made from others.
    pub fn child_of<'a>(parents: impl IntoIterator<Item = &'a Self>, is_sure: bool) -> Self {
        let mut child = Self::fresh();
        for parent in parents {
            child = child.also_from(parent, is_sure);
        }
        child
    }

    pub fn also_from(&self, parent: &Self, is_sure: bool) -> Self {
        let mut ancestors = self.ancestors().to_vec();
        for ancestor in parent.line() {
            if ancestor.number != self.number
                && ancestors
                    .iter()
                    .all(|known| known.number != ancestor.number)
            {
                ancestors.push(Ancestor {
                    is_sure: is_sure && ancestor.is_sure,
                    ..ancestor
                });
            }
        }
        Self::new(self.number, ancestors)
    }

    pub fn ancestors(&self) -> &[Ancestor] {
        self.ancestors.as_deref().unwrap_or_default()
    }

    /// Itself, and then its ancestors.
    pub fn line(&self) -> impl Iterator<Item = Ancestor> {
        let own = Ancestor {
            number: self.number,
            is_sure: true,
        };
        std::iter::once(own).chain(self.ancestors().iter().copied())
    }

    /// Whether it is that sentence, or may hold words of it.
    pub fn may_come_from(&self, number: u64) -> bool {
        self.line().any(|ancestor| ancestor.number == number)
    }

    pub fn is_related_to(&self, other: &Self) -> bool {
        other
            .line()
            .any(|ancestor| self.may_come_from(ancestor.number))
    }
}
