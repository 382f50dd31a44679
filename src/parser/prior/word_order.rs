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
    /// Whether a phrase with an adposition stands before its verb.
    pub early_obliques: Tally,
    /// Whether particles and subordinators tie what is before them to a noun after them.
    pub linkers: Tally,
    /// A model of format 1 has learned to correct the rules as they were then, and must go on meeting those.
    pub has_first_rules: bool,
}

/// An arc in a tree tells more than a sequence of tags does.
const WEIGHT_OF_ARC: usize = 2;
/// The text that is being parsed counts as at most this much evidence on each trait, so that trees soon outweigh it.
const MOST_BORROWED: f32 = 20.0;

fn is_beyond_a_verb(tree: &Sentence, number: usize) -> bool {
    let head = tree.word(number).head.unwrap_or(number);
    (head + 1..number).any(|between| Kind::of(&tree.word(between).upos) == Verb)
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
                Particle | Subordinator => {
                    let follows_content =
                        matches!(before, Noun | Name | Pronoun | Verb | Adjective);
                    let is_linker =
                        follows_content && matches!(after, Noun | Name | Number | Adjective);
                    self.linkers.add(!is_linker, is_linker);
                }
                Adposition => {
                    let is_in_clause = |kind: &&Kind| **kind != Punctuation;
                    let has_verb_before = kinds[..index]
                        .iter()
                        .rev()
                        .take_while(is_in_clause)
                        .any(|&kind| kind == Verb);
                    let has_verb_after = kinds[index..]
                        .iter()
                        .take_while(is_in_clause)
                        .any(|&kind| kind == Verb);
                    self.early_obliques.add(has_verb_before, has_verb_after);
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
        // A pronoun after the verb may be its suffix.
        let counts = |kind: &&Kind| {
            kind.is_noun() || **kind == Verb || (**kind == Pronoun && self.has_first_rules)
        };
        let mut content = kinds.iter().filter(counts);
        // A verb after its only argument comes last in most languages, so it takes three words to tell.
        if kinds.contains(&Verb) && content.clone().count() > 2 {
            let is_final = content.next_back() == Some(&Verb);
            self.final_verbs.add(!is_final, is_final);
        }
    }

    pub fn observe_tree(&mut self, tree: &Sentence) {
        self.observe(tree);
        for (number, word) in tree
            .numbered()
            .filter(|_| !self.has_first_rules)
            .collect::<Vec<_>>()
        {
            let follows_head = word.head < Some(number);
            let (tally, supports) = match (word.relation(), Kind::of(&word.upos)) {
                // One that is stranded, as in "what did you talk about", tells nothing.
                ("case", Adposition) if is_beyond_a_verb(tree, number) => continue,
                ("case", Adposition) => (&mut self.postpositions, follows_head),
                ("obj", Noun | Name) => (&mut self.final_verbs, !follows_head),
                ("amod", Adjective) => (&mut self.late_adjectives, follows_head),
                _ => continue,
            };
            (0..WEIGHT_OF_ARC).for_each(|_| tally.add(!supports, supports));
        }
    }

    fn tallies(&mut self) -> [&mut Tally; 6] {
        [
            &mut self.postpositions,
            &mut self.final_verbs,
            &mut self.late_adjectives,
            &mut self.cases,
            &mut self.early_obliques,
            &mut self.linkers,
        ]
    }

    /// Adds what another text shows, for the traits that a few trees leave open.
    pub fn borrow_from(&mut self, mut other: Self) {
        if self.has_first_rules {
            return;
        }
        for (own, other) in self.tallies().into_iter().zip(other.tallies()) {
            let weight = (MOST_BORROWED / (other.against + other.supporting)).min(1.0);
            own.against += weight * other.against;
            own.supporting += weight * other.supporting;
        }
    }

    /// Whether every modifier of a noun comes before it, clauses too. In Chinese they do, though verbs are not last.
    pub(super) fn has_nouns_last(&self) -> bool {
        self.has_main_clause_last() || self.has_linkers()
    }

    /// Whether phrases stand before their verb and are tied to their noun by particles, while objects come after.
    pub(super) fn has_linkers(&self) -> bool {
        !self.has_first_rules
            && !self.is_head_final()
            && !self.has_cases()
            && self.early_obliques.share() > 0.55
            && self.linkers.share() > 0.35
    }

    /// Head-final, and by today's rules.
    pub(super) fn has_main_clause_last(&self) -> bool {
        self.is_head_final() && !self.has_first_rules
    }

    pub(super) fn has_postpositions(&self) -> bool {
        self.postpositions.share() > 0.5
    }

    /// Any language ends some sentences with a verb, so it takes a clear majority.
    pub(super) fn is_verb_final(&self) -> bool {
        self.final_verbs.share() > if self.has_first_rules { 0.55 } else { 0.62 }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::treebank::testing::sentence;

    fn has_postpositions(words: &str) -> bool {
        let mut order = WordOrder::default();
        order.observe_tree(&sentence(words));
        order.has_postpositions()
    }

    #[test]
    fn a_stranded_preposition_is_no_postposition() {
        assert!(has_postpositions(
            "Ev/NOUN/3/obl için/ADP/1/case geldi/VERB/0/root"
        ));
        assert!(!has_postpositions(
            "What/PRON/2/obl talk/VERB/0/root about/ADP/1/case"
        ));
    }
}
