//! Which relations a kind of word can have at all, by the UD guidelines' table of dependents and heads.

use super::clues::Clues;
use super::grammar::Kind::*;
use super::relation::Relation::{self, *};

/// One bit for each relation, at its number.
const fn set(relations: &[Relation]) -> u64 {
    match relations {
        [first, rest @ ..] => 1 << *first as u64 | set(rest),
        [] => 0,
    }
}

const CLAUSE: u64 = set(&[Acl, Advcl, Ccomp, Csubj, Xcomp, Conj, Parataxis]);
const NOMINAL: u64 = set(&[Nsubj, Obj, Obl, Nmod, Appos, Conj]);
const ONLY_RIGHTWARD: u64 = set(&[Appos, Conj, Fixed, Flat]);
const NOT_UNDER_VERBS: u64 = set(&[Acl, Amod, Appos, Clf, Det, Flat, Nmod, Nummod]);
const ONLY_UNDER_PREDICATES: u64 = set(&[Ccomp, Iobj, Obj, Xcomp]);

pub fn fitting_relations(clues: &Clues, dependent: usize, head: usize) -> u64 {
    let mut possible = match clues.words[dependent].kind {
        Noun => NOMINAL | set(&[Compound, Iobj, Xcomp, Clf]),
        Name => NOMINAL | set(&[Compound, Flat, Vocative]),
        Pronoun => NOMINAL | set(&[Det, Expl, Iobj]),
        Number => NOMINAL | set(&[Nummod, Compound, Flat]),
        Adjective => CLAUSE | set(&[Amod, Advmod, Obj, Obl]),
        Determiner => set(&[Det, Nsubj, Obj, Obl, Nmod]),
        Adverb => set(&[Advmod, Conj, Compound, Fixed, Mark]),
        Verb => CLAUSE | set(&[Amod, Compound]),
        Auxiliary => set(&[Aux, Cop]),
        Adposition => set(&[Case, Mark, Compound, Fixed]),
        Coordinator => set(&[Cc]),
        Subordinator => set(&[Mark, Case, Fixed]),
        Particle => set(&[Advmod, Mark, Case, Discourse]),
        Punctuation => set(&[Punct]),
        Interjection => set(&[Discourse]),
        Symbol | Other | Unknown => u64::MAX,
    };
    // An auxiliary or a copula makes any word the predicate of a clause.
    if clues.marks[dependent].auxiliary {
        possible |= CLAUSE;
    }
    let mut barred = match clues.words[head].kind {
        Verb => NOT_UNDER_VERBS,
        kind if kind.is_nominal() => ONLY_UNDER_PREDICATES,
        _ => 0,
    };
    if dependent < head {
        barred |= ONLY_RIGHTWARD;
    }
    possible & !barred
}
