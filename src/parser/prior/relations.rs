//! The label and the plausibility of an arc, by the rules of the UD guidelines. Scores are log odds, roughly.

use super::Kind::*;
use super::grammar::{Case, Grammar, Mark, VerbForm};
use super::{Guess, Marks, Obstacles, Prior};

/// The universal relations, in the order of `ud::RELATIONS`. Those that no rule expects are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Relation {
    Acl,
    Advcl,
    Advmod,
    Amod,
    Appos,
    Aux,
    Case,
    Cc,
    Ccomp,
    Clf,
    Compound,
    Conj,
    Cop,
    Csubj,
    #[default]
    Dep,
    Det,
    Discourse,
    Expl = 18,
    Fixed,
    Flat,
    Iobj = 22,
    Mark = 24,
    Nmod,
    Nsubj,
    Nummod,
    Obj,
    Obl,
    Parataxis = 31,
    Punct,
    Root = 34,
    Vocative,
    Xcomp,
}

use Relation as R;

impl Relation {
    /// How much each doubling of the arc's length counts against it.
    pub(super) fn distance_weight(self) -> f32 {
        match self {
            R::Punct | R::Conj | R::Advcl | R::Ccomp => 0.5,
            R::Nsubj | R::Obl | R::Mark | R::Cc => 0.7,
            R::Amod | R::Det | R::Nummod | R::Case | R::Compound | R::Nmod | R::Acl => 1.5,
            _ => 1.0,
        }
    }
}

const IMPLAUSIBLE: f32 = -4.0;
const ANCHOR_BONUS: f32 = 3.0;

fn when(condition: bool, score: f32) -> f32 {
    if condition { score } else { 0.0 }
}

/// One possible arc, with what the rules ask about it.
struct Pair<'a> {
    prior: &'a Prior,
    word: &'a Grammar,
    head: &'a Grammar,
    marks: &'a Marks,
    head_marks: &'a Marks,
    follows_head: bool,
    is_adjacent: bool,
    between: Obstacles,
}

impl Prior {
    /// The guess for an arc, leaving its length aside.
    pub fn guess_with(&self, dependent: usize, head: usize, marks: &[Marks]) -> Guess {
        let word = &self.words[dependent];
        if !self.is_ud {
            return Guess {
                label: if head == 0 { R::Root } else { R::Dep },
                ..Guess::default()
            };
        }
        if head == 0 {
            return Guess {
                score: self.root_score(dependent, &marks[dependent]),
                label: R::Root,
                is_anchor: false,
            };
        }
        let (left, right) = (
            self.obstacles_before[head.min(dependent) + 1],
            self.obstacles_before[head.max(dependent)],
        );
        let pair = Pair {
            prior: self,
            word,
            head: &self.words[head],
            marks: &marks[dependent],
            head_marks: &marks[head],
            follows_head: head < dependent,
            is_adjacent: head.abs_diff(dependent) == 1,
            between: Obstacles {
                predicates: right.predicates.saturating_sub(left.predicates),
                pauses: right.pauses.saturating_sub(left.pauses),
                clause_openers: right.clause_openers.saturating_sub(left.clause_openers),
                phrases: right.phrases.saturating_sub(left.phrases),
            },
        };
        let is_anchor = self.anchors[dependent] == Some(head);
        let (label, score) = match word.kind {
            Punctuation if word.mark == Mark::Stop || dependent + 1 == self.words.len() => (
                R::Punct,
                self.root_score(head, &marks[head]) + when(!pair.follows_head, IMPLAUSIBLE),
            ),
            _ => pair.judge(),
        };
        let is_leaf = pair.head.kind.is_function_word() || pair.head.kind == Punctuation;
        let is_in_phrase = self.anchors[head].is_some() && !is_anchor;
        Guess {
            score: score
                + when(is_anchor, ANCHOR_BONUS)
                + when(is_leaf, IMPLAUSIBLE)
                + when(is_in_phrase, -1.5),
            label,
            is_anchor,
        }
    }

    fn root_score(&self, node: usize, marks: &Marks) -> f32 {
        let word = &self.words[node];
        let is_subordinate = marks.subordinator.is_some()
            || marks.relative
            || (marks.adposition.is_some() && !marks.auxiliary);
        let rivals = match self.order.is_head_final() {
            true => {
                self.obstacles_before[self.words.len() - 1].predicates
                    - self.obstacles_before[node].predicates
            }
            false => self.obstacles_before[node].predicates,
        };
        let base = match word.kind {
            _ if marks.finite_auxiliary => 3.0,
            Verb if matches!(word.verb_form, VerbForm::Finite | VerbForm::Unmarked) => 3.0,
            Verb => 0.5,
            _ if self.anchors[node].is_some() => -3.0,
            Noun | Name | Adjective => {
                -0.5 - 0.3 * f32::from(self.obstacles_before[node].phrases.min(3))
            }
            Pronoun | Number | Interjection | Adverb | Symbol | Other | Auxiliary => -2.0,
            _ => -5.0,
        };
        base - when(is_subordinate, 3.5)
            - when(marks.coordinator, 2.0)
            - 0.5 * f32::from(rivals.min(3))
    }
}

impl Pair<'_> {
    fn head_is_predicate(&self) -> bool {
        self.head.kind == Verb || self.head_marks.auxiliary
    }

    /// The cost of reaching out of one's clause.
    fn clause_cost(&self) -> f32 {
        let Obstacles {
            predicates,
            pauses,
            clause_openers,
            ..
        } = self.between;
        1.0 * f32::from(predicates.min(3))
            + 0.8 * f32::from(pauses.min(2))
            + 1.2 * f32::from(clause_openers.min(2))
    }

    /// The cost of reaching out of one's noun phrase.
    fn phrase_cost(&self) -> f32 {
        self.clause_cost()
            + 1.0 * f32::from(self.between.predicates.min(2))
            + 0.4 * f32::from(self.between.phrases.min(3))
    }

    /// A score for standing on the side that function words take in this language.
    fn side(&self, follows: bool, otherwise: f32) -> f32 {
        when(self.follows_head != follows, otherwise)
    }

    fn judge(&self) -> (Relation, f32) {
        let (head, order) = (self.head.kind, self.prior.order);
        let on_predicate = if self.head_is_predicate() { 1.0 } else { -2.0 } - self.clause_cost();
        let on_nominal = if head.is_nominal() { 1.0 } else { -2.0 } - self.phrase_cost();
        if self.word.kind == Verb || self.marks.auxiliary {
            return self.clause();
        }
        if self.marks.coordinator
            && self.follows_head
            && !self.word.kind.is_function_word()
            && self.word.kind != Punctuation
        {
            return (R::Conj, self.likeness() - self.clause_cost());
        }
        match self.word.kind {
            Punctuation => (R::Punct, if self.head_is_predicate() { 0.5 } else { -0.5 }),
            Adposition if head == Verb && !self.follows_head => {
                (R::Mark, -1.0 - self.clause_cost())
            }
            Adposition if head == Verb && !order.has_postpositions() => {
                (R::Compound, -0.5 - self.clause_cost())
            }
            Adposition => (
                R::Case,
                on_nominal + self.side(order.has_postpositions(), -2.0),
            ),
            Auxiliary => (if head == Verb { R::Aux } else { R::Cop }, on_predicate),
            Coordinator => (R::Cc, self.side(false, -3.0) - self.clause_cost()),
            Subordinator => (R::Mark, on_predicate + self.side(false, -2.0)),
            Particle if self.word.is_negation => (R::Advmod, on_predicate),
            Particle
                if head == Verb
                    && self.head.verb_form == VerbForm::Infinitive
                    && !self.follows_head =>
            {
                (R::Mark, on_predicate)
            }
            Particle if head.is_nominal() && self.follows_head && self.is_adjacent => {
                (R::Case, 1.0)
            }
            Particle => (R::Advmod, on_predicate.max(-1.0)),
            Adverb if matches!(head, Adjective | Adverb | Number) && !self.head_is_predicate() => {
                (R::Advmod, self.side(false, -2.0) - 0.5 - self.phrase_cost())
            }
            Adverb => (R::Advmod, on_predicate),
            Interjection => (R::Discourse, on_predicate),
            Adjective | Determiner | Number
                if head.is_noun() && self.marks.adposition.is_none() =>
            {
                self.modifier()
            }
            Adjective if head == Adjective => (
                R::Conj,
                self.side(true, IMPLAUSIBLE) - 1.0 - self.clause_cost(),
            ),
            Adjective if self.marks.adposition.is_none() => (R::Xcomp, on_predicate - 1.5),
            Determiner if !self.head_is_predicate() => (R::Det, on_nominal),
            Adjective | Determiner | Number | Symbol | Other | Unknown => {
                let (label, score) = self.nominal();
                (label, score - 1.0)
            }
            _ => self.nominal(),
        }
    }

    fn likeness(&self) -> f32 {
        let is_like = self.word.kind == self.head.kind
            || (self.word.kind.is_nominal() && self.head.kind.is_nominal());
        let same_marking = self.marks.adposition.is_none() || self.head_marks.adposition.is_some();
        if is_like {
            2.0 + when(self.word.kind == self.head.kind, 0.5)
                - when(!self.word.same_case(self.head), 2.0)
                - when(!same_marking, 1.5)
        } else {
            -2.0
        }
    }

    fn modifier(&self) -> (Relation, f32) {
        let label = match self.word.kind {
            Adjective => R::Amod,
            Number => R::Nummod,
            _ => R::Det,
        };
        let late = self.prior.order.late_adjectives().clamp(0.1, 0.9)
            * if label == R::Amod { 1.0 } else { 0.5 };
        let side = if self.follows_head {
            3.0 * late - 2.0
        } else {
            1.0 - 2.0 * late
        };
        match self.word.concord(self.head) {
            Some(shared) if shared >= 2 => {
                (label, side + 0.9 * shared as f32 - 0.5 * self.phrase_cost())
            }
            Some(_) => (label, side - self.phrase_cost()),
            None => (label, side - 2.5 - self.phrase_cost()),
        }
    }

    fn nominal(&self) -> (Relation, f32) {
        let (word, order) = (self.word, self.prior.order);
        let is_possessor =
            word.is_possessive || (word.case == Case::Genitive && self.marks.adposition.is_none());
        let is_bare = self.marks.adposition.is_none();
        let is_subject_like = is_bare
            && !is_possessor
            && matches!(word.case, Case::Subject | Case::Unmarked)
            && !self.is_adjacent;
        if self.head.kind == Verb
            || (self.head_marks.auxiliary && (is_subject_like || self.head.kind == Adjective))
        {
            return self.argument(is_possessor);
        }
        if !self.head.kind.is_nominal() {
            let label = if matches!(self.head.kind, Adjective | Adverb) {
                R::Obl
            } else {
                R::Nmod
            };
            return (label, when(is_bare, -1.0) - 1.0 - self.phrase_cost());
        }
        let on_pronoun = when(self.head.kind == Pronoun, -1.5);
        let (label, score) = if is_possessor {
            (
                R::Nmod,
                1.5 + self.side(
                    order.has_cases() && !order.has_postpositions() && !word.is_possessive,
                    -0.7,
                ),
            )
        } else if !is_bare {
            (R::Nmod, 1.2 + self.side(!order.is_head_final(), -3.5))
        } else if self.marks.comma && self.follows_head {
            return (
                if word.kind == self.head.kind {
                    R::Conj
                } else {
                    R::Appos
                },
                self.likeness() - 0.5 - self.clause_cost(),
            );
        } else if word.kind == Name
            && self.follows_head
            && self.between.phrases == 0
            && !self.marks.determiner
        {
            (
                if self.head.kind == Name {
                    R::Flat
                } else {
                    R::Appos
                },
                0.5 - when(!word.same_case(self.head), 2.0),
            )
        } else if !self.follows_head && word.kind != Pronoun && word.case == Case::Unmarked {
            (R::Compound, -1.0)
        } else {
            (R::Nmod, -1.5)
        };
        (label, score + on_pronoun - self.phrase_cost())
    }

    fn argument(&self, is_possessor: bool) -> (Relation, f32) {
        let (word, order) = (self.word, self.prior.order);
        let is_finite = self.head_marks.auxiliary
            || matches!(self.head.verb_form, VerbForm::Finite | VerbForm::Unmarked);
        let can_be_subject = is_finite && !word.clashes_with_verb(self.head);
        let label = match word.case {
            _ if self.marks.adposition.is_some() || matches!(word.kind, Number | Other) => R::Obl,
            Case::Oblique => R::Obl,
            Case::Genitive | Case::Object => R::Obj,
            _ if self.head.kind != Verb => R::Nsubj,
            Case::Subject if word.kind == Pronoun || (order.has_cases() && can_be_subject) => {
                R::Nsubj
            }
            _ if self.follows_head || !can_be_subject => R::Obj,
            _ if order.is_verb_final()
                && self.between.phrases == 0
                && self.is_adjacent
                && word.kind == Noun =>
            {
                R::Obj
            }
            _ => R::Nsubj,
        };
        let side = match label {
            _ if order.is_verb_final() => {
                self.side(false, if order.is_head_final() { -3.0 } else { -0.7 })
            }
            R::Nsubj => self.side(false, -0.5),
            _ => self.side(true, -0.7),
        };
        let base = if label == R::Obl { 1.2 } else { 2.0 };
        (
            label,
            base + side
                - when(is_possessor, 1.5)
                - when(label == R::Nsubj && !is_finite, 1.5)
                - self.clause_cost(),
        )
    }

    fn clause(&self) -> (Relation, f32) {
        let (marks, form, order) = (self.marks, self.word.verb_form, self.prior.order);
        let is_finite =
            marks.finite_auxiliary || matches!(form, VerbForm::Finite | VerbForm::Unmarked);
        let skipped = 0.5 * f32::from(self.between.predicates.min(3));
        let usual_side = self.side(!order.is_head_final(), -1.5);
        if self.head.kind.is_nominal() && (marks.relative || !self.head_marks.auxiliary) {
            let score = match form {
                _ if marks.relative => {
                    2.5 + self.side(true, IMPLAUSIBLE) + when(self.head.kind == Pronoun, -1.0)
                }
                _ if marks.coordinator => IMPLAUSIBLE,
                VerbForm::Participle if !is_finite => self
                    .word
                    .concord(self.head)
                    .map_or(-2.0, |shared| 0.7 + 0.5 * shared as f32),
                _ if is_finite && marks.subordinator.is_none() => usual_side - 1.5,
                _ => usual_side - 0.5,
            };
            let pauses = if marks.relative {
                0.0
            } else {
                f32::from(self.between.pauses.min(2))
            };
            return (R::Acl, score - 3.0 * skipped - pauses);
        }
        if !self.head_is_predicate() {
            return (
                R::Advcl,
                if self.head.kind == Adjective {
                    -1.5
                } else {
                    IMPLAUSIBLE
                } - skipped,
            );
        }
        let head_is_finite = self.head_marks.finite_auxiliary
            || matches!(self.head.verb_form, VerbForm::Finite | VerbForm::Unmarked);
        let under_subordinate = when(
            self.head_marks.subordinator.is_some() || self.head_marks.relative,
            -1.0,
        );
        let (label, score) = match form {
            _ if marks.coordinator => (
                R::Conj,
                1.5 + self.side(true, IMPLAUSIBLE) + when(is_finite == head_is_finite, 1.0),
            ),
            _ if marks.relative => (R::Advcl, -0.5),
            _ if marks.subordinator.is_some() => (R::Advcl, 1.5 + under_subordinate),
            _ if marks.adposition.is_some() && form != VerbForm::Infinitive => (R::Advcl, 1.0),
            _ if is_finite && !self.follows_head => (
                if order.is_head_final() {
                    R::Ccomp
                } else {
                    R::Advcl
                },
                -1.0 + under_subordinate,
            ),
            _ if is_finite && self.between.pauses > 0 => (R::Conj, under_subordinate),
            _ if is_finite => (R::Ccomp, under_subordinate),
            VerbForm::Infinitive => (
                R::Xcomp,
                2.0 + self.side(!order.is_verb_final(), -1.0) - self.clause_cost(),
            ),
            VerbForm::Noun => (R::Ccomp, 1.0 + usual_side),
            _ => (R::Advcl, 0.5 + when(order.is_head_final(), usual_side)),
        };
        (label, score - skipped - when(!head_is_finite, 0.7))
    }
}
