//! A shallow pass that finds the likely head of each function word and modifier: its anchor.

use super::grammar::Kind::*;
use super::grammar::{Case, Grammar, Kind, Mark, VerbForm};
use super::word_order::WordOrder;

/// How far a word looks for its anchor, which keeps the pass linear in long sentences.
const REACH: usize = 30;
/// Anchors may run in a circle, so only this many are followed.
const DEEPEST_PHRASE: usize = 6;
/// An adjective looks behind first, or else at all, from these shares of adjectives after their noun.
const MOSTLY_LATE: f32 = 0.55;
const OFTEN_LATE: f32 = 0.3;
/// Below this share, modifiers come first, and so does the modifier in a compound.
const MOSTLY_EARLY: f32 = 0.4;

struct Pass<'a> {
    words: &'a [Grammar],
    order: WordOrder,
    anchors: Vec<Option<usize>>,
    is_predicate: Vec<bool>,
}

pub fn find(words: &[Grammar], order: WordOrder) -> Vec<Option<usize>> {
    let is_predicate = words.iter().map(|word| word.kind == Verb).collect();
    let mut pass = Pass {
        words,
        order,
        anchors: vec![None; words.len()],
        is_predicate,
    };
    // Each round builds on the anchors of those before it.
    let rounds = [
        Pass::in_phrase,
        Pass::of_helper,
        Pass::of_linker,
        Pass::of_punctuation,
    ];
    for round in rounds {
        for word in (1..words.len()).rev() {
            if let Some(anchor) = round(&pass, word).filter(|&anchor| anchor != word) {
                pass.anchors[word] = Some(anchor);
                pass.is_predicate[anchor] |= words[word].kind == Auxiliary;
            }
        }
    }
    pass.anchors
}

impl Pass<'_> {
    fn kind(&self, node: usize) -> Kind {
        self.words.get(node).map_or(Unknown, |word| word.kind)
    }

    fn after(&self, node: usize) -> std::ops::Range<usize> {
        node + 1..self.words.len().min(node + REACH)
    }

    fn before(&self, node: usize) -> std::iter::Rev<std::ops::Range<usize>> {
        (node.saturating_sub(REACH).max(1)..node).rev()
    }

    /// The head of the phrase that a word belongs to.
    fn top(&self, node: usize) -> usize {
        std::iter::successors(Some(node), |&node| self.anchors[node])
            .take(DEEPEST_PHRASE)
            .last()
            .unwrap_or(node)
    }

    fn ends_clause(&self, node: usize) -> bool {
        let word = &self.words[node];
        matches!(word.kind, Subordinator | Coordinator)
            || matches!(word.mark, Mark::Pause | Mark::Stop)
            || word.is_relative
    }

    /// The noun that a word stands before, with only other modifiers in between.
    fn noun_ahead(&self, word: usize) -> Option<usize> {
        for next in self.after(word) {
            let ahead = &self.words[next];
            let joins_adjectives =
                self.kind(next - 1) == Adjective && self.kind(next + 1) == Adjective;
            let is_participle = ahead.kind == Verb
                && ahead.verb_form == VerbForm::Participle
                && self.kind(word) == Determiner;
            match ahead.kind {
                Noun | Name if self.words[word].concord(ahead).is_some() => {
                    let head = self.anchors[next]
                        .filter(|&head| head > next && ahead.case != Case::Genitive);
                    return Some(head.map_or(next, |head| self.top(head)));
                }
                Noun | Name if ahead.case == Case::Genitive => {}
                Adjective | Number | Symbol => {}
                Determiner if self.kind(word) == Determiner => {}
                Adverb if matches!(self.kind(next + 1), Adjective | Verb) => {}
                Pronoun if ahead.is_possessive => {}
                _ if matches!(ahead.mark, Mark::Hyphen | Mark::Opening) || is_participle => {}
                Coordinator | Punctuation if joins_adjectives => {}
                _ => return None,
            }
        }
        None
    }

    fn noun_behind(&self, word: usize) -> Option<usize> {
        let noun = self
            .before(word)
            .find(|&node| !matches!(self.kind(node), Adjective | Adverb))?;
        (self.kind(noun).is_noun() && self.words[word].concord(&self.words[noun]).is_some())
            .then_some(noun)
    }

    /// The noun ahead, if it shows the same case as the word.
    fn agreeing_noun(&self, word: usize) -> Option<usize> {
        let own = &self.words[word];
        self.noun_ahead(word)
            .filter(|&noun| own.case != Case::Unmarked && own.same_case(&self.words[noun]))
    }

    /// Modifiers that are not tagged as such. A model of format 1 must not meet these rules.
    fn as_modifier(&self, word: usize) -> Option<usize> {
        let (own, before) = (&self.words[word], self.kind(word - 1));
        match own.kind {
            Verb if own.verb_form == VerbForm::Participle && before != Auxiliary => {
                let opens_phrase =
                    matches!(before, Determiner | Adposition) && !self.order.has_postpositions();
                let next_noun = self
                    .noun_ahead(word)
                    .filter(|&noun| opens_phrase && noun == word + 1);
                self.agreeing_noun(word).or(next_noun)
            }
            Pronoun if own.can_determine => self.agreeing_noun(word),
            // Of two conjoined adjectives, only the first belongs to the noun.
            Adjective if before == Coordinator && self.kind(word - 2) == Adjective => {
                Some(word - 2)
            }
            Noun | Name if own.case == Case::Subject && self.order.is_head_final() => {
                self.words.get(word + 1)?.is_possessed.then_some(word + 1)
            }
            _ => None,
        }
    }

    fn in_phrase(&self, word: usize) -> Option<usize> {
        if let Some(anchor) = self
            .as_modifier(word)
            .filter(|_| !self.order.has_first_rules)
        {
            return Some(anchor);
        }
        let (own, next) = (
            &self.words[word],
            self.words.get(word + 1).copied().unwrap_or_default(),
        );
        let late_adjectives = self.order.late_adjectives();
        match own.kind {
            Adjective if late_adjectives > MOSTLY_LATE => {
                self.noun_behind(word).or(self.noun_ahead(word))
            }
            Adjective | Determiner if late_adjectives > OFTEN_LATE => {
                self.noun_ahead(word).or(self.noun_behind(word))
            }
            Adjective | Determiner | Number if !own.is_relative => self.noun_ahead(word),
            Pronoun if own.is_possessive => self
                .after(word)
                .find(|&node| !matches!(self.kind(node), Adjective | Number | Adverb))
                .filter(|&node| self.kind(node).is_noun()),
            Adverb if next.kind == Adjective && !own.is_negation => Some(word + 1),
            Name if self.order.has_nouns_last() && next.kind.is_noun() => Some(word + 1),
            Name if self.kind(word - 1) == Name
                && own.concord(&self.words[word - 1]).is_some()
                && own.case != Case::Genitive =>
            {
                self.before(word)
                    .take_while(|&node| self.kind(node) == Name)
                    .last()
            }
            Noun | Name | Pronoun
                if own.case == Case::Genitive
                    && (self.order.has_postpositions() || !self.order.has_cases()) =>
            {
                let head = self
                    .after(word)
                    .find(|&node| !matches!(self.kind(node), Adjective | Number | Determiner))?;
                self.kind(head).is_noun().then_some(head)
            }
            // Where adjectives come first and nothing marks the first of two nouns, they form a compound.
            Noun | Name
                if next.kind == Noun && late_adjectives < MOSTLY_EARLY && !own.is_definite =>
            {
                let is_bare = own.case == Case::Unmarked
                    || (own.case == Case::Subject && self.order.is_head_final());
                is_bare.then_some(word + 1)
            }
            _ => None,
        }
    }

    /// The head of the phrase that starts after a word.
    fn phrase_ahead(&self, word: usize) -> Option<usize> {
        let start = self.after(word).find(|&node| {
            self.words[node].mark != Mark::Opening
                && (!matches!(self.kind(node), Adverb | Adposition | Particle)
                    || self.anchors[node].is_some())
        })?;
        Some(self.top(start)).filter(|&head| head > word)
    }

    fn phrase_behind(&self, word: usize) -> Option<usize> {
        let end = self.before(word).find(|&node| {
            !matches!(
                self.kind(node),
                Adposition | Auxiliary | Particle | Punctuation
            )
        })?;
        Some(self.top(end)).filter(|&head| head < word)
    }

    fn can_take_adposition(&self, node: usize) -> bool {
        self.kind(node).is_nominal()
            || matches!(
                self.kind(node),
                Number | Symbol | Other | Determiner | Adjective
            )
    }

    fn of_helper(&self, word: usize) -> Option<usize> {
        match self.kind(word) {
            // It marks the aspect of the verb that it follows.
            Auxiliary if self.order.has_linkers() && self.kind(word - 1) == Verb => Some(word - 1),
            Adposition if self.order.has_postpositions() => self.phrase_behind(word),
            Adposition => {
                let ahead = self.phrase_ahead(word);
                let infinitive = ahead.filter(|&head| {
                    self.kind(head) == Verb && self.words[head].verb_form != VerbForm::Finite
                });
                ahead
                    .filter(|&head| self.can_take_adposition(head))
                    .or(infinitive)
            }
            Auxiliary => self.of_auxiliary(word),
            Particle if self.order.is_head_final() => self.phrase_behind(word),
            Particle if matches!(self.kind(word + 1), Verb) && !self.kind(word - 1).is_noun() => {
                Some(word + 1)
            }
            _ => None,
        }
    }

    /// The next verb in the clause. A particle further on, such as "to", starts another.
    fn verb_ahead(&self, word: usize) -> Option<usize> {
        for node in self.after(word) {
            let is_linking_particle = self.kind(node) == Particle && !self.words[node].is_negation;
            if self.ends_clause(node) || (is_linking_particle && node > word + 2) {
                return None;
            }
            if self.kind(node) == Verb {
                return Some(node);
            }
        }
        None
    }

    /// An auxiliary that follows its verb stays within three words of it.
    fn verb_behind(&self, word: usize) -> Option<usize> {
        let mut in_clause = self
            .before(word)
            .take(3)
            .take_while(|&node| !self.ends_clause(node));
        in_clause.find(|&node| self.kind(node) == Verb)
    }

    fn of_auxiliary(&self, word: usize) -> Option<usize> {
        if self.order.is_head_final() {
            return self.phrase_behind(word);
        }
        // A finite verb needs no auxiliary, unless it stands right after one.
        let is_free_verb =
            |&verb: &usize| self.words[verb].verb_form != VerbForm::Finite || verb == word + 1;
        let ahead = self.verb_ahead(word);
        let behind = self.verb_behind(word);
        let just_behind = behind
            .filter(|&verb| verb + 1 == word && self.words[verb].verb_form == VerbForm::Participle);
        let chained = Some(word + 1)
            .filter(|&next| self.kind(next) == Auxiliary)
            .and_then(|next| self.anchors[next]);
        let verb = just_behind.or(ahead.filter(is_free_verb)).or(chained);
        // With no verb it is a copula. A pronoun right after it is more likely an inverted subject than the predicate.
        let skipped =
            usize::from(self.kind(word + 1) == Pronoun && self.anchors[word + 1].is_none());
        let predicate = self
            .phrase_ahead(word + skipped)
            .filter(|&head| self.can_take_adposition(head));
        verb.or(predicate)
            .or(behind.filter(is_free_verb))
            .or(self.phrase_behind(word))
    }

    fn predicate_ahead(&self, word: usize) -> Option<usize> {
        for node in self.after(word) {
            if node > word + 1 && self.ends_clause(node) && self.kind(node) != Coordinator {
                return None;
            }
            // An auxiliary stands for its predicate.
            let predicate = match self.kind(node) {
                Auxiliary => self.anchors[node].unwrap_or(node),
                _ => node,
            };
            if self.is_predicate[predicate] && predicate > word {
                return Some(predicate);
            }
        }
        None
    }

    fn of_linker(&self, word: usize) -> Option<usize> {
        match self.kind(word) {
            Subordinator
                if self.order.is_head_final()
                    && matches!(self.kind(word - 1), Verb | Auxiliary) =>
            {
                self.phrase_behind(word)
            }
            // It closes a clause that describes the noun after it.
            Subordinator
                if self.order.has_linkers() && word > 1 && self.kind(word - 1) != Punctuation =>
            {
                let mut in_clause = self
                    .before(word)
                    .take_while(|&node| self.kind(node) != Punctuation);
                in_clause.find(|&node| matches!(self.kind(node), Verb | Adjective))
            }
            Subordinator => self.predicate_ahead(word).or(self.phrase_ahead(word)),
            Coordinator if word == 1 => self.predicate_ahead(word),
            Coordinator => self.conjunct_ahead(word),
            _ if self.words[word].is_relative => self.predicate_ahead(word),
            _ => None,
        }
    }

    /// What a coordinator or comma introduces: a clause, unless like phrases stand on both sides.
    fn conjunct_ahead(&self, word: usize) -> Option<usize> {
        let left = self
            .before(word)
            .find(|&node| self.kind(node) != Punctuation)
            .unwrap_or(0);
        if self.kind(left) == self.kind(word + 1)
            && matches!(self.kind(left), Adjective | Number | Adverb)
        {
            return Some(word + 1);
        }
        let phrase = self.phrase_ahead(word);
        let clause = self.predicate_ahead(word);
        let is_like = phrase.is_some_and(|phrase| {
            self.kind(left).is_noun()
                && self.kind(phrase).is_noun()
                && self.words[left].same_case(&self.words[phrase])
        });
        let follows_clause = self.before(word).any(|node| self.is_predicate[node]);
        let is_finite_verb = |node: usize| {
            self.words[node].may_be_finite() && matches!(self.kind(node), Verb | Auxiliary)
        };
        let is_finite_clause =
            clause.is_some_and(|predicate| (word..=predicate).any(is_finite_verb));
        let opens_clause = follows_clause && (!is_like || left + 1 < word) && is_finite_clause;
        if opens_clause {
            clause
        } else {
            phrase.filter(|&head| self.kind(head) != Punctuation)
        }
    }

    /// The head of what stands in brackets or quotes: a predicate if there is one, or else a noun.
    fn enclosed(&self, onward: impl Iterator<Item = usize>) -> Option<usize> {
        let is_inside =
            |&node: &usize| !matches!(self.words[node].mark, Mark::Opening | Mark::Closing);
        let inside: Vec<usize> = onward.take_while(is_inside).collect();
        let free = inside.iter().copied().filter(|&node| {
            self.anchors[node].is_none_or(|head| !inside.contains(&head))
                && self.kind(node) != Punctuation
        });
        free.min_by_key(|&node| {
            (
                !self.is_predicate[node],
                !self.kind(node).is_nominal(),
                node,
            )
        })
    }

    fn of_punctuation(&self, word: usize) -> Option<usize> {
        match self.words[word].mark {
            Mark::Opening => self.enclosed(self.after(word)),
            Mark::Closing => self.enclosed(self.before(word)),
            Mark::Hyphen => Some(word + 1).filter(|&next| next < self.words.len()),
            Mark::Pause if matches!(self.kind(word + 1), Coordinator | Subordinator) => {
                self.anchors[word + 1]
            }
            Mark::Pause
                if self
                    .words
                    .get(word + 1)
                    .is_some_and(|next| next.is_relative) =>
            {
                self.anchors[word + 1]
            }
            Mark::Pause => {
                // A comma closes an opening phrase or subordinate clause, and otherwise introduces what follows.
                let start = self
                    .before(word)
                    .take_while(|&node| self.words[node].mark != Mark::Pause)
                    .last()?;
                let opens_subordinate =
                    self.kind(start) == Subordinator || self.words[start].is_relative;
                let is_fronted = start == 1
                    && !(start..word).any(|node| self.is_predicate[node])
                    && self.kind(word - 1) != self.kind(word + 1);
                if opens_subordinate || is_fronted {
                    Some(self.top(start)).filter(|&head| head < word)
                } else {
                    self.conjunct_ahead(word)
                }
            }
            Mark::Stop | Mark::None => None,
        }
    }
}
