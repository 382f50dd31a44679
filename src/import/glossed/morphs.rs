//! A word's morphs as the values of `MSeg` and `MGloss`, which have the same boundaries.

use super::example::Morph;
use crate::treebank::glosses::{BOUNDARIES, is_lexical};

/// What Toolbox and FLEx show for a morph that nobody has analysed.
const UNANALYSED: &str = "***";

impl Morph {
    fn mark_before(&self) -> Option<char> {
        self.form
            .chars()
            .next()
            .filter(|first| BOUNDARIES.contains(first))
    }

    fn mark_after(&self) -> Option<char> {
        self.form
            .chars()
            .last()
            .filter(|last| BOUNDARIES.contains(last))
    }

    /// Without boundaries, and without the star of a bound root.
    pub fn bare_form(&self) -> &str {
        let form = self.form.trim().trim_matches(BOUNDARIES);
        form.strip_prefix('*')
            .filter(|rest| !rest.is_empty())
            .unwrap_or(form)
    }

    fn is_affix(&self) -> bool {
        self.mark_before().or(self.mark_after()).is_some()
    }
}

/// A boundary inside a value would count as one more morph.
fn bare(value: &str) -> String {
    value
        .trim()
        .trim_matches(BOUNDARIES)
        .trim()
        .replace('-', ".")
        .replace('=', "_")
}

/// The morphs of a word, with the boundary before each but the first.
pub struct Morphs<'a>(pub Vec<(Option<char>, &'a Morph)>);

impl<'a> Morphs<'a> {
    /// A boundary mark that stands alone is no morph.
    pub fn new(morphs: &'a [Morph]) -> Self {
        let (mut joined, mut pending): (Vec<(Option<char>, &Morph)>, _) = (Vec::new(), None);
        for morph in morphs {
            let marks = [pending, morph.mark_before()];
            let mark = if marks.contains(&Some('=')) { '=' } else { '-' };
            if !morph.bare_form().is_empty() || !bare(&morph.gloss).is_empty() {
                joined.push((Some(mark).filter(|_| !joined.is_empty()), morph));
            }
            pending = morph.mark_after();
        }
        Self(joined)
    }

    fn joined(&self, value: impl Fn(&Morph) -> String) -> String {
        let mut text = String::new();
        for &(mark, morph) in &self.0 {
            text.extend(mark);
            text += &value(morph);
        }
        text
    }

    /// Empty if no morph has a value.
    fn line(&self, value: impl Fn(&Morph) -> &str) -> String {
        let has_any = self
            .0
            .iter()
            .any(|(_, morph)| ![UNANALYSED, ""].contains(&&*bare(value(morph))));
        let or_unanalysed = |morph: &Morph| {
            Some(bare(value(morph)))
                .filter(|value| !value.is_empty())
                .unwrap_or(UNANALYSED.into())
        };
        if has_any {
            self.joined(or_unanalysed)
        } else {
            String::new()
        }
    }

    /// A hyphen inside a morph becomes Unicode's own, which looks the same.
    pub fn segmentation(&self) -> String {
        self.joined(|morph| match morph.bare_form() {
            "" => "∅".into(),
            form => form.replace('-', "\u{2010}").replace('=', "\u{a78a}"),
        })
    }

    pub fn letters(&self) -> String {
        self.0
            .iter()
            .map(|(_, morph)| morph.bare_form())
            .filter(|form| !["∅", "Ø"].contains(form))
            .collect()
    }

    pub fn glosses(&self) -> String {
        self.line(|morph| &morph.gloss)
    }

    /// Only where they say more than the stem's tag does.
    pub fn tags(&self) -> String {
        if self.0.len() > 1 {
            self.line(|morph| &morph.tag)
        } else {
            String::new()
        }
    }

    /// Only where they differ from the forms.
    pub fn lemmas(&self) -> String {
        let differs =
            |morph: &Morph| !morph.lemma.is_empty() && bare(&morph.lemma) != bare(&morph.form);
        if self.0.iter().any(|(_, morph)| differs(morph)) {
            self.line(|morph| &morph.lemma)
        } else {
            String::new()
        }
    }

    fn stem_index(&self) -> Option<usize> {
        let rank = |&index: &usize| {
            (
                self.0[index].1.is_affix(),
                !is_lexical(&self.0[index].1.gloss),
            )
        };
        (0..self.0.len()).min_by_key(rank)
    }

    pub fn stem_tag(&self) -> String {
        let tag = self.stem_index().map_or("", |index| {
            self.0[index].1.tag.trim().trim_matches(BOUNDARIES)
        });
        if tag == UNANALYSED {
            String::new()
        } else {
            tag.into()
        }
    }

    /// The parts between its clitic boundaries, and which of them is the host.
    pub fn parts(&self) -> (Vec<Self>, usize) {
        let parts = self.0.chunk_by(|_, (mark, _)| *mark != Some('='));
        let mut parts: Vec<Self> = parts.map(|part| Self(part.to_vec())).collect();
        parts.iter_mut().for_each(|part| part.0[0].0 = None);
        let up_to_stem = self.0.iter().take(self.stem_index().unwrap_or(0) + 1);
        (
            parts,
            up_to_stem.filter(|(mark, _)| *mark == Some('=')).count(),
        )
    }
}
