//! The rules for noun phrases: their modifiers, and where they attach.

use super::grammar::Case;
use super::grammar::Kind::*;
use super::pair::{Pair, when};
use super::relation::Relation as R;

impl Pair<'_> {
    /// An adjective, number or determiner under a noun.
    pub fn modifier(&self) -> (R, f32) {
        let label = match self.word.kind {
            Adjective => R::Amod,
            Number => R::Nummod,
            _ => R::Det,
        };
        // Neither side is ever ruled out, and numbers and determiners follow less often than adjectives.
        let late_adjectives = self.order.late_adjectives().clamp(0.1, 0.9);
        let late = if label == R::Amod {
            late_adjectives
        } else {
            0.5 * late_adjectives
        };
        let side = if self.follows_head {
            3.0 * late - 2.0
        } else {
            1.0 - 2.0 * late
        };
        let score = match self.word.concord(self.head) {
            // Rich agreement lets a modifier stand far from its noun, as in Latin.
            Some(shared) if shared >= 2 => side + 0.9 * shared as f32 - 0.5 * self.phrase_cost(),
            Some(_) => side - self.phrase_cost(),
            None => side - 2.5 - self.phrase_cost(),
        };
        (label, score)
    }

    fn is_bare(&self) -> bool {
        self.marks.adposition.is_none()
    }

    fn is_possessor(&self) -> bool {
        self.word.is_possessive || (self.word.case == Case::Genitive && self.is_bare())
    }

    fn is_determining_pronoun(&self) -> bool {
        self.has_todays_rules()
            && self.word.can_determine
            && !self.follows_head
            && self.word.same_case(self.head)
    }

    /// Such a word is more often a part of its verb than an object.
    fn is_reflexive_clitic(&self) -> bool {
        let word = self.word;
        let is_plain_reflexive =
            word.is_reflexive && !word.is_possessive && word.case != Case::Oblique;
        self.has_todays_rules() && is_plain_reflexive && !self.order.is_head_final()
    }

    /// The first phrase after a verb that needs a subject and has had none.
    fn is_inverted_subject(&self) -> bool {
        let lacks_subject = self.head.needs_subject() && !self.head_follows_subject;
        self.has_todays_rules() && lacks_subject && self.follows_head && self.between.phrases == 0
    }

    /// A noun phrase under any head.
    pub fn nominal(&self) -> (R, f32) {
        let is_subject_like = self.is_bare()
            && !self.is_possessor()
            && matches!(self.word.case, Case::Subject | Case::Unmarked)
            && !self.is_adjacent;
        let is_under_copula =
            self.head_marks.auxiliary && (is_subject_like || self.head.kind == Adjective);
        if self.head.kind == Verb || is_under_copula {
            return self.argument();
        }
        if self.head.kind.is_nominal() {
            return self.under_nominal();
        }
        let label = if matches!(self.head.kind, Adjective | Adverb) {
            R::Obl
        } else {
            R::Nmod
        };
        (label, when(self.is_bare(), -1.0) - 1.0 - self.phrase_cost())
    }

    fn under_nominal(&self) -> (R, f32) {
        let (word, order) = (self.word, self.order);
        let (label, score) = if self.is_determining_pronoun() {
            (R::Det, 0.0)
        } else if self.is_possessor() {
            // Languages with cases and prepositions tend to put a genitive after its noun.
            let should_follow =
                order.has_cases() && !order.has_postpositions() && !word.is_possessive;
            (R::Nmod, 1.5 + self.wrong_side(should_follow, -0.7))
        } else if !self.is_bare() {
            let is_next_phrase =
                self.has_todays_rules() && self.between.phrases == 0 && self.between.pauses == 0;
            (
                R::Nmod,
                1.2 + when(is_next_phrase, 0.7) + self.wrong_side(!order.is_head_final(), -3.5),
            )
        } else if self.marks.comma && self.follows_head {
            // A list may run over many phrases, so only the borders of the clause count.
            let label = if word.kind == self.head.kind {
                R::Conj
            } else {
                R::Appos
            };
            return (label, self.likeness() - 0.5 - self.clause_cost());
        } else if word.kind == Name
            && self.follows_head
            && self.between.phrases == 0
            && !self.marks.determiner
        {
            let label = if self.head.kind == Name {
                R::Flat
            } else {
                R::Appos
            };
            (label, 0.5 - when(!word.same_case(self.head), 2.0))
        } else if !self.follows_head && word.kind != Pronoun && word.case == Case::Unmarked {
            (
                if order.has_linkers() {
                    R::Nmod
                } else {
                    R::Compound
                },
                -1.0,
            )
        } else {
            (R::Nmod, -1.5)
        };
        // Pronouns seldom take modifiers.
        (
            label,
            score + when(self.head.kind == Pronoun, -1.5) - self.phrase_cost(),
        )
    }

    fn has_finite_head(&self) -> bool {
        self.head_marks.auxiliary || self.head.may_be_finite()
    }

    /// Marking decides first, then agreement, and position last.
    fn argument_label(&self) -> R {
        let (word, order) = (self.word, self.order);
        let can_be_subject = self.has_finite_head() && !word.clashes_with_verb(self.head);
        let is_right_before_verb = self.between.phrases == 0 && self.is_adjacent;
        match word.case {
            _ if !self.is_bare() || matches!(word.kind, Number | Other) => R::Obl,
            _ if self.is_reflexive_clitic() => R::Expl,
            Case::Oblique => R::Obl,
            Case::Genitive | Case::Object => R::Obj,
            _ if self.head.kind != Verb => R::Nsubj,
            Case::Subject if word.kind == Pronoun || (order.has_cases() && can_be_subject) => {
                R::Nsubj
            }
            _ if self.is_inverted_subject() => R::Nsubj,
            _ if self.follows_head || !can_be_subject => R::Obj,
            _ if order.is_verb_final() && is_right_before_verb && word.kind == Noun => R::Obj,
            _ => R::Nsubj,
        }
    }

    /// A noun phrase under a predicate.
    fn argument(&self) -> (R, f32) {
        let label = self.argument_label();
        // Order is strict only where every head comes last.
        let side = match label {
            _ if self.order.is_head_final() => self.unless_preceding(-3.0),
            _ if self.order.is_verb_final() => self.unless_preceding(-0.7),
            R::Nsubj => self.unless_preceding(-0.5),
            R::Obl if self.order.has_linkers() => self.unless_preceding(-1.0),
            _ => self.unless_following(-0.7),
        };
        // An oblique scores as it would under a noun, so that distance decides between the two.
        let base = if label == R::Obl { 1.2 } else { 2.0 };
        let is_subject_of_nonfinite = label == R::Nsubj && !self.has_finite_head();
        let score =
            base + side - when(self.is_possessor(), 1.5) - when(is_subject_of_nonfinite, 1.5);
        (label, score - self.clause_cost())
    }
}
