//! What the UD guidelines ask of a tree in any language. `check` reports these faults, and the parser avoids
//! them, so they are stated once, on a form of the tree that is quick to change and to ask.

use std::cell::OnceCell;

use crate::treebank::sentence::Sentence;
use crate::treebank::tree::Tree;
use crate::treebank::word::Word;
use crate::treebank::{feats, ud};

/// The places of some names in a table, as bits. A name that the table lacks fails the build.
const fn set_of(table: &[(&str, &str)], mut names: &[&str]) -> u64 {
    let mut set = 0;
    while let [name, rest @ ..] = names {
        let mut place = 0;
        while !table[place].0.eq_ignore_ascii_case(name) {
            place += 1;
        }
        set |= 1 << place;
        names = rest;
    }
    set
}

macro_rules! tags {
    ($($name:ident)*) => { const { set_of(&ud::TAGS, &[$(stringify!($name)),*]) } };
}

macro_rules! relations {
    ($($name:ident)*) => { const { set_of(&ud::RELATIONS, &[$(stringify!($name)),*]) } };
}

/// The bit of every tag or relation that is not UD's. With no value at all, no bit is set.
const FOREIGN: u64 = 1 << 63;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    RootLabel,
    TagLabel,
    Direction,
    TwoSubjects,
    TwoObjects,
    ObliqueOnNominal,
    FunctionWordHead,
    Goeswith,
    PunctuationCrossing,
    /// Not UD's: a label that a treebank has only ever used once under a head.
    RepeatedLabel,
}

impl Rule {
    pub const ALL: [Self; 10] = {
        use Rule::*;
        [
            RootLabel,
            TagLabel,
            Direction,
            TwoSubjects,
            TwoObjects,
            ObliqueOnNominal,
            FunctionWordHead,
            Goeswith,
            PunctuationCrossing,
            RepeatedLabel,
        ]
    };

    pub fn code(self) -> &'static str {
        match self {
            Self::RootLabel => "root-label",
            Self::TagLabel => "tag-label",
            Self::Direction => "direction",
            Self::TwoSubjects => "two-subjects",
            Self::TwoObjects => "two-objects",
            Self::ObliqueOnNominal => "obl-on-nominal",
            Self::FunctionWordHead => "function-word-head",
            Self::Goeswith => "goeswith",
            Self::PunctuationCrossing => "punct-crossing",
            Self::RepeatedLabel => "repeated-label",
        }
    }

    pub fn is_against_repeats(self) -> bool {
        matches!(
            self,
            Self::TwoSubjects | Self::TwoObjects | Self::RepeatedLabel
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fault {
    pub rule: Rule,
    pub word: usize,
    /// Another word whose arc has a part in it.
    pub other: Option<usize>,
}

/// What a head may have only one of.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Subject,
    Object,
    Label(usize),
}

/// What the rules need to know of a label.
#[derive(Clone, Copy, Default)]
pub struct LabelFacts {
    relation: u64,
    role: Option<Role>,
}

impl LabelFacts {
    pub fn of(label: &str) -> Self {
        let relation = ud::relation_of(label);
        let bit = ud::RELATIONS
            .binary_search_by_key(&relation, |&(name, _)| name)
            .map_or(FOREIGN, |place| 1 << place);
        let role = match relation {
            "obj" => Some(Role::Object),
            _ if relation.ends_with("subj") && !label.ends_with(":outer") => Some(Role::Subject),
            _ => None,
        };
        Self {
            relation: if label.is_empty() { 0 } else { bit },
            role,
        }
    }

    /// For another scheme than UD. `number` tells the label from the others.
    pub fn foreign(number: usize, is_once_per_head: bool) -> Self {
        Self {
            relation: FOREIGN,
            role: is_once_per_head.then_some(Role::Label(number)),
        }
    }

    /// The place of its relation among UD's, or a number beyond them.
    pub fn relation_number(self) -> usize {
        (self.relation.trailing_zeros() as usize).min(ud::RELATIONS.len())
    }

    fn is(self, relations: u64) -> bool {
        self.relation & relations != 0
    }
}

#[derive(Clone, Copy, Default)]
struct WordFacts {
    tag: u64,
    /// The tag, or that of the fixed expression which the word heads.
    outer_tag: u64,
    is_possessive: bool,
    is_negation: bool,
    is_outer_subject: bool,
    /// Whether it and the word before it have the columns of a word with a stray space in it.
    may_go_with_previous: bool,
}

fn tag_bit(tag: &str) -> u64 {
    let place = ud::TAGS.iter().position(|&(known, _)| known == tag);
    place.map_or(if tag.is_empty() { 0 } else { FOREIGN }, |place| 1 << place)
}

impl WordFacts {
    fn of(word: &Word, previous: Option<&Word>) -> Self {
        let tag = tag_bit(&word.upos);
        let has = |item: &str| word.feats.contains(item) && feats::has(&word.feats, item);
        let is_bare =
            |word: &Word| word.upos == "X" && word.lemma.is_empty() && word.feats.is_empty();
        let starts_split_word = |previous: &Word| {
            previous.space_after()
                && (previous.feats.is_empty() || feats::has(&previous.feats, "Typo=Yes"))
        };
        Self {
            tag,
            outer_tag: Some(&word.feats)
                .filter(|list| list.contains("ExtPos"))
                .and_then(|list| feats::value(list, "ExtPos"))
                .map_or(tag, tag_bit),
            is_possessive: has("Poss=Yes"),
            is_negation: tag & tags!(PART ADV) != 0 && has("Polarity=Neg"),
            is_outer_subject: feats::has(&word.misc, "Subject=Outer"),
            may_go_with_previous: is_bare(word) && previous.is_some_and(starts_split_word),
        }
    }
}

/// A tree with no cycle, whose words may still lack arcs. Everything is by node.
pub struct Shape {
    words: Vec<WordFacts>,
    heads: Vec<Option<usize>>,
    labels: Vec<LabelFacts>,
    tree: OnceCell<Tree>,
}

impl Shape {
    /// With no arcs yet.
    pub fn of_words(sentence: &Sentence) -> Self {
        let mut words = vec![WordFacts::default()];
        for (index, word) in sentence.words.iter().enumerate() {
            words.push(WordFacts::of(
                word,
                index.checked_sub(1).map(|before| &sentence.words[before]),
            ));
        }
        Self {
            heads: vec![None; words.len()],
            labels: vec![LabelFacts::default(); words.len()],
            words,
            tree: OnceCell::new(),
        }
    }

    pub fn of(sentence: &Sentence, facts_of: impl Fn(&str) -> LabelFacts) -> Self {
        let mut shape = Self::of_words(sentence);
        for (number, word) in sentence.numbered() {
            shape.set_arc(
                number,
                word.head.filter(|&head| head <= sentence.len()),
                facts_of(&word.deprel),
            );
        }
        shape
    }

    pub fn set_arc(&mut self, word: usize, head: Option<usize>, label: LabelFacts) {
        if self.heads[word] != head {
            self.tree.take();
        }
        (self.heads[word], self.labels[word]) = (head, label);
    }

    pub fn arc(&self, word: usize) -> (Option<usize>, LabelFacts) {
        (self.heads[word], self.labels[word])
    }

    pub fn words(&self) -> std::ops::Range<usize> {
        1..self.words.len()
    }

    pub fn is_punctuation(&self, word: usize) -> bool {
        self.words[word].tag == tags!(PUNCT)
    }

    pub fn tree(&self) -> &Tree {
        self.tree
            .get_or_init(|| Tree::new(self.heads[1..].iter().copied()))
    }

    /// Whether an arc would close a cycle.
    pub fn is_above(&self, word: usize, head: usize) -> bool {
        let mut ancestors =
            std::iter::successors(Some(head), |&node| self.heads[node]).take(self.heads.len());
        ancestors.any(|node| node == word)
    }

    fn child(&self, parent: usize, relations: u64) -> Option<usize> {
        self.words()
            .find(|&word| self.heads[word] == Some(parent) && self.labels[word].is(relations))
    }

    /// The faults of one word's arc. Of two words in one role, the later is at fault.
    pub fn faults(&self, word: usize) -> impl Iterator<Item = Fault> + use<> {
        self.faults_if(word, true)
    }

    /// The same without the crossing of punctuation, which takes the longest to find.
    pub fn faults_but_crossing(&self, word: usize) -> impl Iterator<Item = Fault> + use<> {
        self.faults_if(word, false)
    }

    fn faults_if(&self, word: usize, with_crossing: bool) -> impl Iterator<Item = Fault> + use<> {
        let mut found = Vec::new();
        let label = self.labels[word];
        if let Some(head) = self.heads[word].filter(|_| label.relation != 0) {
            let mut report = |rule, other| found.push(Fault { rule, word, other });
            if (head == 0) != label.is(relations!(root)) {
                report(Rule::RootLabel, None);
            }
            if let Err(other) = self.fits_tag(word) {
                report(Rule::TagLabel, other);
            }
            if head > word && label.is(relations!(conj fixed flat goeswith appos)) {
                report(Rule::Direction, None);
            }
            if let Some((rule, first)) = self.earlier_in_role(word) {
                report(rule, Some(first));
            }
            if label.is(relations!(obl)) && self.is_plain_nominal(head) {
                report(Rule::ObliqueOnNominal, Some(head));
            }
            if !self.may_hang_from(word, head) {
                report(Rule::FunctionWordHead, Some(head));
            }
            let goes_on = head + 1 == word
                || (self.heads[word - 1] == Some(head)
                    && self.labels[word - 1].relation == label.relation);
            if label.is(relations!(goeswith)) && !(goes_on && self.words[word].may_go_with_previous)
            {
                report(Rule::Goeswith, None);
            }
            if with_crossing
                && label.is(relations!(punct))
                && let Some(crossed) = self.crossed_by_mark(word, head)
            {
                report(
                    Rule::PunctuationCrossing,
                    Some(crossed).filter(|&crossed| crossed != word),
                );
            }
        }
        found.into_iter()
    }

    /// It fails with the dependent that makes the tag unfit, if one does.
    fn fits_tag(&self, word: usize) -> Result<(), Option<usize>> {
        let (tag, label) = (self.words[word].outer_tag, self.labels[word]);
        if tag == tags!(PROPN)
            && let Some(part) = self.child(word, relations!(fixed))
        {
            return Err(Some(part));
        }
        let fitting = match label.relation {
            _ if tag == 0 => return Ok(()),
            _ if tag == tags!(PUNCT) => {
                if label.is(relations!(punct root)) {
                    tag
                } else {
                    0
                }
            }
            relation if relation == relations!(fixed) => !tags!(PROPN),
            relation if relation == relations!(det) => tags!(DET PRON),
            relation if relation == relations!(nummod) => tags!(NUM NOUN SYM),
            relation
                if relation == relations!(advmod)
                    && self.child(word, relations!(goeswith)).is_none() =>
            {
                tags!(ADV ADJ CCONJ DET PART SYM)
            }
            relation if relation == relations!(expl) => tags!(PRON DET PART),
            relation if relation == relations!(aux) => tags!(AUX),
            relation if relation == relations!(cop) => tags!(AUX PRON DET SYM),
            relation if relation == relations!(case) => !tags!(PROPN ADJ PRON DET NUM AUX),
            relation if relation == relations!(mark) => {
                !tags!(NOUN PROPN ADJ PRON DET NUM AUX INTJ)
            }
            relation if relation == relations!(cc) => {
                !tags!(NOUN PROPN ADJ PRON DET NUM VERB AUX INTJ)
            }
            relation if relation == relations!(punct) => 0,
            _ => tag,
        };
        if tag & fitting == 0 {
            Err(None)
        } else {
            Ok(())
        }
    }

    fn role(&self, word: usize) -> Option<Role> {
        self.labels[word]
            .role
            .filter(|&role| !(role == Role::Subject && self.words[word].is_outer_subject))
    }

    /// Another dependent of the same head that has the word's role.
    pub fn rival_in_role(&self, word: usize) -> Option<(Rule, usize)> {
        let (role, head) = self
            .role(word)
            .zip(self.heads[word].filter(|&head| head > 0))?;
        let rival = self.words().find(|&other| {
            other != word && self.heads[other] == Some(head) && self.role(other) == Some(role)
        })?;
        let rule = match role {
            Role::Subject => Rule::TwoSubjects,
            Role::Object => Rule::TwoObjects,
            Role::Label(_) => Rule::RepeatedLabel,
        };
        Some((rule, rival))
    }

    fn earlier_in_role(&self, word: usize) -> Option<(Rule, usize)> {
        self.rival_in_role(word).filter(|&(_, rival)| rival < word)
    }

    fn is_plain_nominal(&self, node: usize) -> bool {
        self.words[node].tag & tags!(NOUN PROPN PRON) != 0
            && self.labels[node].is(relations!(nsubj obj iobj obl vocative dislocated expl nmod))
            && self.child(node, relations!(cop nsubj csubj)).is_none()
    }

    /// Function words take only a few kinds of dependent.
    fn may_hang_from(&self, word: usize, head: usize) -> bool {
        let (label, above) = (self.labels[word], self.labels[head]);
        let allowed = if above.is(relations!(case mark clf)) {
            relations!(advmod obl goeswith fixed reparandum conj cc punct)
        } else if above.is(relations!(aux cop)) {
            relations!(goeswith fixed reparandum conj cc punct)
        } else if above.is(relations!(det)) {
            let of_possessor = if self.words[head].is_possessive {
                relations!(appos acl nmod)
            } else {
                0
            };
            of_possessor
                | relations!(det case advmod obl clf goeswith fixed flat compound reparandum discourse parataxis conj cc punct)
        } else if above.is(relations!(cc)) {
            relations!(goeswith fixed reparandum conj punct)
        } else if above.is(relations!(fixed)) {
            relations!(goeswith reparandum conj punct)
        } else if above.is(relations!(punct)) {
            return label.is(relations!(punct));
        } else if above.is(relations!(goeswith)) {
            0
        } else {
            return true;
        };
        let is_negation = label.is(relations!(advmod)) && self.words[word].is_negation;
        label.is(allowed)
            || is_negation
            || (label.is(relations!(punct)) && self.tree().is_nonprojective(head))
    }

    /// The word whose arc a mark makes non-projective, which may be the mark itself.
    fn crossed_by_mark(&self, mark: usize, head: usize) -> Option<usize> {
        let tree = self.tree();
        if tree.is_nonprojective(mark) {
            return Some(mark);
        }
        // An arc over the mark is the mark's fault only if it does not also pass over the mark's head.
        let is_under =
            |node: usize, from: usize, to: usize| from.min(to) < node && node < from.max(to);
        self.words().find(|&other| {
            self.heads[other].is_some_and(|above| {
                is_under(mark, above, other)
                    && !is_under(head, above, other)
                    && other != head
                    && above != 0
                    && !tree.dominates(above, mark)
            })
        })
    }
}
