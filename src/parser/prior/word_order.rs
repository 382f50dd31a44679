//! The language's basic word order, estimated from sequences of tags. It needs no trees.

use super::grammar::Kind::{self, *};
use crate::treebank::Sentence;

/// The evidence on one trait.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub against: f32,
    pub supporting: f32,
}

impl Tally {
    /// Evidence that points both ways or neither is not counted.
    fn add(&mut self, against: bool, supporting: bool) {
        self.against += f32::from(against && !supporting);
        self.supporting += f32::from(supporting && !against);
    }

    /// The share of the evidence for the trait. With none it is a fifth: a weak belief against.
    #[expect(
        clippy::manual_clamp,
        reason = "clamp would pass on a NaN from a damaged model"
    )]
    fn share(self) -> f32 {
        ((self.supporting + 0.5) / (self.against + self.supporting + 2.5))
            .max(0.0)
            .min(1.0)
    }
}

#[derive(Clone, Copy, Default)]
pub struct WordOrder {
    pub postpositions: Tally,
    pub final_verbs: Tally,
    pub late_adjectives: Tally,
    pub cases: Tally,
}

impl WordOrder {
    pub fn observe(&mut self, sentence: &Sentence) {
        let kinds: Vec<Kind> = sentence
            .words
            .iter()
            .map(|word| Kind::of(&word.upos))
            .collect();
        let kind_at = |index: usize| kinds.get(index).copied().unwrap_or(Punctuation);
        for (index, word) in sentence.words.iter().enumerate() {
            let before = kind_at(index.wrapping_sub(1));
            let after = kind_at(index + 1);
            match kinds[index] {
                Adposition => {
                    let opens_phrase =
                        matches!(before, Punctuation | Coordinator | Subordinator | Adverb);
                    let closes_phrase = matches!(after, Punctuation | Verb | Auxiliary);
                    self.postpositions.add(opens_phrase, closes_phrase);
                }
                Adjective => self.late_adjectives.add(after == Noun, before == Noun),
                Noun => {
                    let is_inflected =
                        word.feats.contains("Case=") && !word.feats.contains("Case=Nom");
                    self.cases.add(!is_inflected, is_inflected);
                }
                _ => {}
            }
        }
        let mut content = kinds
            .iter()
            .filter(|kind| kind.is_nominal() || **kind == Verb);
        // A verb after its only argument comes last in most languages, so it takes three words to tell.
        if kinds.contains(&Verb) && content.clone().count() > 2 {
            let is_final = content.next_back() == Some(&Verb);
            self.final_verbs.add(!is_final, is_final);
        }
    }

    pub(super) fn has_postpositions(&self) -> bool {
        self.postpositions.share() > 0.5
    }

    /// Any language ends some sentences with a verb, so it takes a clear majority.
    pub(super) fn is_verb_final(&self) -> bool {
        self.final_verbs.share() > 0.55
    }

    /// Both together mark a language that puts nearly every head last.
    pub(super) fn is_head_final(&self) -> bool {
        self.has_postpositions() && self.is_verb_final()
    }

    pub(super) fn late_adjectives(&self) -> f32 {
        self.late_adjectives.share()
    }

    /// Whether nouns show their role by case. A genitive alone, as in Swedish, stays below this share.
    pub(super) fn has_cases(&self) -> bool {
        self.cases.share() > 0.25
    }
}
