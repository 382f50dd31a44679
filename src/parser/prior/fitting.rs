//! Which relations a kind of word can have at all, by the UD guidelines' table of dependents and heads.

use super::Kind::*;
use super::Prior;
use super::relations::Relation::{self, *};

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

impl Prior {
    /// The relations that an arc could well have, as one bit for each.
    pub fn fitting_relations(&self, dependent: usize, head: usize) -> u64 {
        if !self.is_ud || head == 0 {
            return u64::MAX;
        }
        let own = match self.words[dependent].kind {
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
        let own = own
            | if self.marks[dependent].auxiliary {
                CLAUSE
            } else {
                0
            };
        let barred = match self.words[head].kind {
            Verb => NOT_UNDER_VERBS,
            kind if kind.is_nominal() => ONLY_UNDER_PREDICATES,
            _ => 0,
        };
        own & !barred & !if dependent < head { ONLY_RIGHTWARD } else { 0 }
    }
}
