//! The rules for where a clause attaches. The word is the clause's predicate.

use super::grammar::{Kind, VerbForm};
use super::pair::{IMPLAUSIBLE, Pair, at_most, when};
use super::relation::Relation as R;

impl Pair<'_> {
    pub fn clause(&self) -> (R, f32) {
        if self.head.kind.is_nominal() && (self.marks.relative || !self.head_marks.auxiliary) {
            return (R::Acl, self.clause_under_nominal());
        }
        if self.head_is_predicate() {
            return self.clause_under_predicate();
        }
        let score = if self.head.kind == Kind::Adjective {
            -1.5
        } else {
            IMPLAUSIBLE
        };
        (R::Advcl, score - self.skipped_predicates())
    }

    fn is_finite(&self) -> bool {
        self.marks.finite_auxiliary || self.word.may_be_finite()
    }

    /// Passing over another clause costs a clause half of what it costs a word.
    fn skipped_predicates(&self) -> f32 {
        0.5 * at_most(3, self.between.predicates)
    }

    fn unless_on_usual_side(&self) -> f32 {
        self.wrong_side(!self.order.is_head_final(), -1.5)
    }

    /// Where heads come last, a verb just before a noun describes it.
    fn is_bare_relative_clause(&self) -> bool {
        let is_just_before =
            !self.follows_head && self.between.phrases == 0 && self.between.pauses == 0;
        self.order.has_main_clause_last() && is_just_before && self.marks.marker().is_none()
    }

    fn takes_place_of_object(&self) -> bool {
        let follows_verb = self.head.kind == Kind::Verb && self.opens_right_after_head;
        self.has_todays_rules() && self.is_finite() && self.follows_head && follows_verb
    }

    fn clause_under_nominal(&self) -> f32 {
        let marks = self.marks;
        let score = if self.order.has_linkers() {
            let is_linked = marks.subordinator.or(marks.particle).is_some();
            self.unless_preceding(IMPLAUSIBLE) + if is_linked { 3.0 } else { -1.5 }
        } else if marks.relative {
            2.5 + self.unless_following(IMPLAUSIBLE) + when(self.head.kind == Kind::Pronoun, -1.0)
        } else if marks.coordinator {
            IMPLAUSIBLE
        } else if self.word.verb_form == VerbForm::Participle && !self.is_finite() {
            // A participle agrees with its noun, as an adjective does.
            self.word
                .concord(self.head)
                .map_or(-2.0, |shared| 0.7 + 0.5 * shared as f32)
        } else if self.is_bare_relative_clause() {
            1.5
        } else if self.is_finite() && marks.subordinator.is_none() {
            self.unless_on_usual_side() - 1.5
        } else {
            self.unless_on_usual_side() - 0.5
        };
        // A comma often opens a relative clause, and seldom any other that describes a noun.
        let pauses = when(!marks.relative, at_most(2, self.between.pauses));
        score - 3.0 * self.skipped_predicates() - pauses
    }

    /// Where verbs have no finite form, one that follows another closely is its complement.
    fn in_a_series_of_verbs(&self) -> (R, f32) {
        match self.between {
            _ if !self.follows_head => (R::Advcl, 0.0),
            between if between.pauses > 0 => (R::Conj, -1.0),
            between if between.phrases == 0 => (R::Xcomp, 0.5),
            _ => (R::Ccomp, 0.0),
        }
    }

    fn clause_under_predicate(&self) -> (R, f32) {
        let (marks, order) = (self.marks, self.order);
        let form = self.word.verb_form;
        let is_finite = self.is_finite();
        let head_is_finite = self.head_marks.finite_auxiliary || self.head.may_be_finite();
        // Clauses hang from the main clause more often than from each other.
        let under_subordinate = when(
            self.head_marks.subordinator.is_some() || self.head_marks.relative,
            -1.0,
        );
        let (label, score) = match form {
            _ if marks.coordinator => {
                let same_finiteness = when(is_finite == head_is_finite, 1.0);
                (
                    R::Conj,
                    1.5 + self.unless_following(IMPLAUSIBLE) + same_finiteness,
                )
            }
            _ if marks.relative => (R::Advcl, -0.5),
            _ if marks.subordinator.is_some() && order.has_linkers() => (R::Advcl, -1.0),
            _ if self.takes_place_of_object() => (R::Ccomp, 1.5),
            _ if marks.subordinator.is_some() => (R::Advcl, 1.5 + under_subordinate),
            _ if marks.adposition.is_some() && form != VerbForm::Infinitive => (R::Advcl, 1.0),
            // A finite clause with no mark at all is told by its place.
            _ if is_finite && order.has_main_clause_last() && self.follows_head => (R::Conj, -1.0),
            _ if is_finite && order.has_main_clause_last() => (R::Ccomp, -0.5),
            _ if is_finite && order.has_linkers() => self.in_a_series_of_verbs(),
            _ if is_finite && !self.follows_head => {
                let label = if order.is_head_final() {
                    R::Ccomp
                } else {
                    R::Advcl
                };
                (label, -1.0 + under_subordinate)
            }
            _ if is_finite && self.between.pauses > 0 => (R::Conj, under_subordinate),
            _ if is_finite => (R::Ccomp, under_subordinate),
            VerbForm::Infinitive => {
                let side = self.wrong_side(!order.is_verb_final(), -1.0);
                (R::Xcomp, 2.0 + side - self.clause_cost())
            }
            VerbForm::Noun => (R::Ccomp, 1.0 + self.unless_on_usual_side()),
            _ => (
                R::Advcl,
                0.5 + when(order.is_head_final(), self.unless_on_usual_side()),
            ),
        };
        (
            label,
            score - self.skipped_predicates() - when(!head_is_finite, 0.7),
        )
    }
}
