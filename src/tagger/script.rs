//! How a form becomes its lemma. Both are in lower case.

use crate::learn::{conjoin, hash, shared_start, shared_stretch};
use crate::treebank::Text;

/// A shorter stretch in the middle of a word is more likely chance than a stem.
const LEAST_INNER_STEM: usize = 3;

#[derive(Clone, PartialEq)]
pub struct Script {
    /// What is taken off, and what is put on, at the start and at the end.
    pub start: [Text; 2],
    pub end: [Text; 2],
    pub hash: u32,
}

impl Script {
    pub fn between(form: &str, lemma: &str) -> Self {
        let at_start = shared_start(form, lemma);
        let has_stem_at_start = at_start >= LEAST_INNER_STEM || at_start == form.len();
        let inner = (!has_stem_at_start).then(|| shared_stretch(form, lemma));
        let is_stem = |&(from, _, length): &(usize, usize, usize)| {
            form[from..][..length].chars().count() >= LEAST_INNER_STEM
        };
        let (in_form, in_lemma, length) = inner.filter(is_stem).unwrap_or((0, 0, at_start));
        let pieces = [
            &form[..in_form],
            &lemma[..in_lemma],
            &form[in_form + length..],
            &lemma[in_lemma + length..],
        ];
        Self {
            start: [pieces[0].into(), pieces[1].into()],
            end: [pieces[2].into(), pieces[3].into()],
            hash: conjoin(0, &pieces.map(hash)),
        }
    }

    pub fn apply(&self, form: &str) -> Option<Text> {
        let stem = form
            .strip_prefix(&*self.start[0])?
            .strip_suffix(&*self.end[0])?;
        (!stem.is_empty()).then(|| self.start[1].clone() + stem + &self.end[1])
    }

    pub fn letters_taken_off(&self) -> usize {
        self.start[0].chars().count() + self.end[0].chars().count()
    }

    /// Taking letters off the start is rare enough to count as this too.
    pub fn letters_put_on(&self) -> usize {
        [&self.start[0], &self.start[1], &self.end[1]]
            .iter()
            .map(|piece| piece.chars().count())
            .sum()
    }

    pub fn put_on(&self) -> u32 {
        conjoin(
            0,
            &[&self.start[0], &self.start[1], &self.end[1]].map(|piece| hash(piece)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_carries_over_to_a_word_that_inflects_alike() {
        let by_analogy = |form, lemma, other| Script::between(form, lemma).apply(other);
        assert_eq!(by_analogy("ponies", "pony", "cities").unwrap(), "city");
        assert_eq!(
            by_analogy("gespielt", "spielen", "gekocht").unwrap(),
            "kochen"
        );
        assert_eq!(by_analogy("ponies", "pony", "dogs"), None);
    }
}
