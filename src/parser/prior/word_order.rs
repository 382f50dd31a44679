//! The language's basic word order, estimated from sequences of tags. It needs no trees.

use serde::{Deserialize, Serialize};

use super::Kind;
use crate::treebank::Sentence;

/// Each pair counts the evidence against and for one trait.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct WordOrder {
    postpositions: [f32; 2],
    final_verbs: [f32; 2],
    late_adjectives: [f32; 2],
    cases: [f32; 2],
}

/// The share of evidence for a trait, starting from a weak belief against it.
#[expect(
    clippy::manual_clamp,
    reason = "clamp would pass on a NaN from a damaged model"
)]
fn share([against, supporting]: [f32; 2]) -> f32 {
    ((supporting + 0.5) / (against + supporting + 2.5))
        .max(0.0)
        .min(1.0)
}

impl WordOrder {
    pub fn observe(&mut self, sentence: &Sentence) {
        let kinds: Vec<Kind> = sentence
            .words
            .iter()
            .map(|word| Kind::of(&word.upos))
            .collect();
        let at = |index: usize| kinds.get(index).copied().unwrap_or(Kind::Punctuation);
        let tally = |counts: &mut [f32; 2], against: bool, supporting: bool| {
            if against != supporting {
                counts[usize::from(supporting)] += 1.0;
            }
        };
        for (index, word) in sentence.words.iter().enumerate() {
            let (before, after) = (at(index.wrapping_sub(1)), at(index + 1));
            let opens = |kind: Kind| {
                matches!(
                    kind,
                    Kind::Punctuation | Kind::Coordinator | Kind::Subordinator | Kind::Adverb
                )
            };
            let closes =
                |kind: Kind| matches!(kind, Kind::Punctuation | Kind::Verb | Kind::Auxiliary);
            match kinds[index] {
                Kind::Adposition => tally(&mut self.postpositions, opens(before), closes(after)),
                Kind::Adjective => tally(
                    &mut self.late_adjectives,
                    after == Kind::Noun,
                    before == Kind::Noun,
                ),
                Kind::Noun => {
                    self.cases[usize::from(
                        word.feats.contains("Case=") && !word.feats.contains("Case=Nom"),
                    )] += 1.0
                }
                _ => {}
            }
        }
        let mut content = kinds
            .iter()
            .rev()
            .filter(|kind| kind.is_nominal() || **kind == Kind::Verb);
        // A verb after its only argument comes last in most languages.
        if kinds.contains(&Kind::Verb) && content.clone().count() > 2 {
            self.final_verbs[usize::from(content.next() == Some(&Kind::Verb))] += 1.0;
        }
    }

    pub(super) fn has_postpositions(&self) -> bool {
        share(self.postpositions) > 0.5
    }

    pub(super) fn is_verb_final(&self) -> bool {
        share(self.final_verbs) > 0.55
    }

    /// Both together mark a language that puts nearly every head last.
    pub(super) fn is_head_final(&self) -> bool {
        self.has_postpositions() && self.is_verb_final()
    }

    pub(super) fn late_adjectives(&self) -> f32 {
        share(self.late_adjectives)
    }

    /// Whether nouns show their role by case.
    pub(super) fn has_cases(&self) -> bool {
        share(self.cases) > 0.25
    }
}
