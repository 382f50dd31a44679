//! The label and the score of an arc, by the kind of word that it leads to.

use super::clues::{Clues, Marks};
use super::grammar::Kind::*;
use super::grammar::{Mark, VerbForm};
use super::pair::{IMPLAUSIBLE, Pair, at_most, when};
use super::relation::Relation as R;

/// The shallow pass is usually right, so its anchor outweighs any one rule.
const ANCHOR_BONUS: f32 = 3.0;
/// For a head that is itself a modifier inside some phrase.
const INSIDE_PHRASE: f32 = -1.5;

#[derive(Clone, Copy, Default)]
pub struct Guess {
    pub score: f32,
    pub label: R,
    pub is_anchor: bool,
}

pub fn guess(clues: &Clues, dependent: usize, head: usize, marks: &[Marks]) -> Guess {
    if head == 0 {
        let score = root_score(clues, dependent, &marks[dependent]);
        return Guess {
            score,
            label: R::Root,
            is_anchor: false,
        };
    }
    let pair = Pair::new(clues, dependent, head, marks);
    let is_last = dependent + 1 == clues.words.len();
    let (label, score) =
        if pair.word.kind == Punctuation && (pair.word.mark == Mark::Stop || is_last) {
            // Final punctuation belongs to the root, whichever word that is.
            (
                R::Punct,
                root_score(clues, head, &marks[head]) + pair.unless_following(IMPLAUSIBLE),
            )
        } else {
            by_kind(&pair)
        };
    let is_anchor = clues.anchors[dependent] == Some(head);
    let head_is_leaf = pair.head.kind.is_function_word() || pair.head.kind == Punctuation;
    let head_is_inside_phrase = clues.anchors[head].is_some() && !is_anchor;
    let score = score
        + when(is_anchor, ANCHOR_BONUS)
        + when(head_is_leaf, IMPLAUSIBLE)
        + when(head_is_inside_phrase, INSIDE_PHRASE);
    Guess {
        score,
        label,
        is_anchor,
    }
}

/// The root is the first finite predicate that nothing subordinates, or the last where heads come last.
fn root_score(clues: &Clues, node: usize, marks: &Marks) -> f32 {
    let word = &clues.words[node];
    let before = clues.obstacles_before[node];
    let base = match word.kind {
        _ if marks.finite_auxiliary => 3.0,
        Verb if word.may_be_finite() => 3.0,
        Verb => 0.5,
        _ if clues.anchors[node].is_some() => -3.0,
        // With no verb, as in a headline, the first phrase is the likeliest.
        Noun | Name | Adjective => -0.5 - 0.3 * at_most(3, before.phrases),
        Pronoun | Number | Interjection | Adverb | Symbol | Other | Auxiliary => -2.0,
        _ => -5.0,
    };
    let is_subordinate = marks.subordinator.is_some()
        || marks.relative
        || (marks.adposition.is_some() && !marks.auxiliary);
    let rivals = if clues.order.is_head_final() {
        clues.obstacles_before[clues.words.len() - 1].predicates - before.predicates
    } else {
        before.predicates
    };
    base - when(is_subordinate, 3.5) - when(marks.coordinator, 2.0) - 0.5 * at_most(3, rivals)
}

fn by_kind(pair: &Pair) -> (R, f32) {
    let (kind, head) = (pair.word.kind, pair.head.kind);
    if kind == Verb || pair.marks.auxiliary {
        return pair.clause();
    }
    let is_content_word = !kind.is_function_word() && kind != Punctuation;
    if pair.marks.coordinator && pair.follows_head && is_content_word {
        return (R::Conj, pair.likeness() - pair.clause_cost());
    }
    // The scores of a word that belongs under a predicate, and of one that belongs under a noun.
    let on_predicate = if pair.head_is_predicate() { 1.0 } else { -2.0 } - pair.clause_cost();
    let on_nominal = if head.is_nominal() { 1.0 } else { -2.0 } - pair.phrase_cost();
    let has_postpositions = pair.order.has_postpositions();
    let is_bare = pair.marks.adposition.is_none();
    let is_before_infinitive =
        head == Verb && pair.head.verb_form == VerbForm::Infinitive && !pair.follows_head;
    match kind {
        Punctuation => (R::Punct, if pair.head_is_predicate() { 0.5 } else { -0.5 }),
        Adposition if head == Verb && !pair.follows_head => (R::Mark, -1.0 - pair.clause_cost()),
        // A preposition with no noun after its verb is a particle, as in "give up".
        Adposition if head == Verb && !has_postpositions => {
            (R::Compound, -0.5 - pair.clause_cost())
        }
        Adposition => (
            R::Case,
            on_nominal + pair.wrong_side(has_postpositions, -2.0),
        ),
        Auxiliary if head == Verb => (R::Aux, on_predicate),
        Auxiliary => (R::Cop, on_predicate),
        Coordinator => (R::Cc, pair.unless_preceding(-3.0) - pair.clause_cost()),
        Subordinator => (R::Mark, on_predicate + pair.unless_preceding(-2.0)),
        Particle if pair.word.is_negation => (R::Advmod, on_predicate),
        Particle if is_before_infinitive => (R::Mark, on_predicate),
        Particle if pair.order.has_main_clause_last() && head == Verb && pair.follows_head => {
            (R::Mark, on_predicate)
        }
        // A particle right after a noun marks its case, as English "'s" does.
        Particle if head.is_nominal() && pair.follows_head && pair.is_adjacent => (R::Case, 1.0),
        Particle => (R::Advmod, on_predicate.max(-1.0)),
        Adverb if matches!(head, Adjective | Adverb | Number) && !pair.head_is_predicate() => (
            R::Advmod,
            pair.unless_preceding(-2.0) - 0.5 - pair.phrase_cost(),
        ),
        Adverb => (R::Advmod, on_predicate),
        Interjection => (R::Discourse, on_predicate),
        Adjective | Determiner | Number if head.is_noun() && is_bare => pair.modifier(),
        Adjective if head == Adjective => (
            R::Conj,
            pair.unless_following(IMPLAUSIBLE) - 1.0 - pair.clause_cost(),
        ),
        Adjective if is_bare => (R::Xcomp, on_predicate - 1.5),
        Determiner if !pair.head_is_predicate() => (R::Det, on_nominal),
        // These can stand in for a noun, but less readily.
        Adjective | Determiner | Number | Symbol | Other | Unknown => {
            let (label, score) = pair.nominal();
            (label, score - 1.0)
        }
        _ => pair.nominal(),
    }
}
