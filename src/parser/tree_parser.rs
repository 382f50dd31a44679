//! An engine, its voter and the labeller as one parser, and how they make a proposal together.

use super::customs::{Customs, Rulebook};
use super::engine::Engine;
use super::features::Tokens;
use super::labeller::{Labeller, Labels};
use super::misses::Misses;
use super::prior::{Relation, WordOrder};
use super::proposal::{Reading, Request, ranked};
use super::punctuation::Punctuator;
use super::recipe::{EngineKind, Recipe};
use super::repair::Repair;
use super::task::{Analysis, ArcOpinion, Choice, Hint, LEANING, Pin, Task};
use super::voter::Voter;
use crate::treebank::validate::rules::{Rule, Shape};
use crate::treebank::{Sentence, Text, Tree, ud};

/// Trees with several roots are taken for slips until there are more than one, and more than one in this many.
const SEVERAL_ROOTS_ONE_IN: u64 = 20;
/// UD forbids them, so there it takes most trees.
const SEVERAL_ROOTS_ONE_IN_UD: u64 = 2;
/// A reading that is less likely is not listed.
const LEAST_LISTED: f32 = 0.001;
/// Every engine is surer than it is right, and more so when a vote agrees with it. With these exponents and the
/// reserve, 95% of the words shown as 90% sure are right in the benchmark.
const SHARPNESS_WITH_VOTE: f32 = 0.64;
const SHARPNESS: f32 = 0.7;
const SHARPNESS_OF_TRANSITION: f32 = 0.76;
const SHARPNESS_OF_MST: f32 = 0.88;
/// It shrinks with the root of the number of trees, from an eighth with none.
const RESERVE: f32 = 0.4;

/// What the treebank is like, as far as counting tells.
#[derive(Clone, Default)]
pub struct Habits {
    pub order: WordOrder,
    pub trees: u64,
    pub trees_with_several_roots: u64,
    pub customs: Customs,
    pub misses: Misses,
}

impl Habits {
    pub(super) fn single_root(&self, labels: &Labels) -> bool {
        let one_in = if labels.are_ud_itself() {
            SEVERAL_ROOTS_ONE_IN_UD
        } else {
            SEVERAL_ROOTS_ONE_IN
        };
        self.trees_with_several_roots <= (self.trees / one_in).max(1)
    }
}

pub(super) fn tokens(sentence: &Sentence, habits: &Habits, labels: &Labels) -> Tokens {
    Tokens {
        is_ud_itself: labels.are_ud_itself(),
        ..Tokens::new(sentence, habits.order, labels.are_ud())
    }
}

/// The punctuation that can be taken out of a tree: nothing else hangs from it, and no pin holds it.
fn free_marks(shape: &Shape, heads: &[usize], pins: &[Pin]) -> Vec<usize> {
    let mut stays = vec![false; heads.len()];
    stays[0] = true;
    for word in shape.words().filter(|&word| {
        !shape.is_punctuation(word) || pins[word].head.is_some() || heads[word] == 0
    }) {
        let mut node = word;
        while !std::mem::replace(&mut stays[node], true) {
            node = heads[node];
        }
    }
    shape.words().filter(|&word| !stays[word]).collect()
}

/// Whether the rules and the pins leave room for an arc.
fn is_open(
    rulebook: Rulebook,
    shape: &mut Shape,
    pins: &[Pin],
    word: usize,
    choice: &Choice,
) -> bool {
    let is_pinned = |other: usize| pins[other].head.is_some() && pins[other].has_label;
    let label = rulebook.facts(choice.label);
    !rulebook
        .displaced_by(shape, word, choice.head, label)
        .is_some_and(is_pinned)
        && rulebook.allows(shape, word, choice.head, label, is_pinned)
}

/// Makes the probabilities those given the pins alone: what they rule out is gone, and a leaning counts for nothing.
fn given_pins(
    choices: &mut Vec<Choice>,
    leaning: Option<Hint>,
    mut is_possible: impl FnMut(&Choice) -> bool,
) {
    let total = |choices: &[Choice]| choices.iter().map(|choice| choice.probability).sum::<f32>();
    let unlisted = (1.0 - total(choices)).max(0.0);
    for choice in choices.iter_mut() {
        if let Some(hint) = leaning.filter(|hint| hint.head == choice.head) {
            choice.probability /=
                (LEANING * (1.0 + f32::from(hint.label == Some(choice.label)))).exp();
        }
    }
    let least = LEAST_LISTED * total(choices);
    choices.retain(|choice| choice.probability < least || is_possible(choice));
    let whole = total(choices) + unlisted;
    choices
        .iter_mut()
        .for_each(|choice| choice.probability /= whole.max(f32::MIN_POSITIVE));
}

#[derive(Clone)]
pub struct TreeParser {
    pub habits: Habits,
    /// A model of format 1 has none, and leaves punctuation to its engine.
    pub punctuator: Option<Punctuator>,
    pub engine: Engine,
    pub voter: Option<Voter>,
    pub labeller: Labeller,
}

impl TreeParser {
    /// A parser that knows only the prior.
    pub fn new(recipe: &Recipe) -> Self {
        let has_vote = recipe.engine == EngineKind::Crf && recipe.vote == Some(true);
        Self {
            habits: Habits::default(),
            punctuator: Some(Punctuator::default()),
            engine: Engine::new(recipe, 0),
            voter: has_vote.then(|| Voter(recipe.transition())),
            labeller: Labeller::default(),
        }
    }

    /// A copy to train on this many words. One that has learned nothing yet gets tables of the right size.
    pub fn sized_for(&self, recipe: &Recipe, words: usize) -> Self {
        Self {
            habits: self.habits.clone(),
            punctuator: self.punctuator.clone(),
            engine: if self.trees() == 0 {
                Engine::new(recipe, words)
            } else {
                self.engine.clone()
            },
            voter: self.voter.clone(),
            labeller: self.labeller.clone(),
        }
    }

    /// The number of trees learned from.
    pub fn trees(&self) -> usize {
        self.habits.trees as usize
    }

    fn tokens(&self, sentence: &Sentence) -> Tokens {
        tokens(sentence, &self.habits, &self.labeller.labels)
    }

    /// The rules that bind the proposals for a sentence.
    pub fn rulebook(&self, sentence: &Sentence) -> Rulebook<'_> {
        let labels = &self.labeller.labels;
        let with_ud_tags = sentence
            .words
            .iter()
            .filter(|word| ud::is_tag(&word.upos))
            .count();
        // A model of format 1 doesn't tell which rules its trees kept, so none is imposed on it.
        let knows_customs = self.trees() == 0 || !self.habits.customs.is_empty();
        let is_ud = knows_customs && labels.are_ud_itself() && 2 * with_ud_tags > sentence.len();
        Rulebook {
            customs: &self.habits.customs,
            labels,
            is_ud,
        }
    }

    /// Only where the treebank treats it as UD does.
    fn attaches_punctuation_last(&self, rulebook: Rulebook) -> bool {
        let punct = Relation::Punct as usize;
        let binds = |rule: Rule| rulebook.binds(rule, rulebook.facts(punct));
        self.punctuator.is_some()
            && rulebook.labels.is_allowed(punct)
            && [
                Rule::TagLabel,
                Rule::PunctuationCrossing,
                Rule::FunctionWordHead,
            ]
            .into_iter()
            .all(binds)
    }

    /// Brings the tree within the rules, and attaches its punctuation anew.
    fn finish(
        &self,
        sentence: &Sentence,
        rulebook: Rulebook,
        task: &Task,
        analysis: &mut Analysis,
    ) -> Shape {
        let (pins, punct) = (task.pins, Relation::Punct as usize);
        let punctuator = self
            .punctuator
            .as_ref()
            .filter(|_| task.attaches_punctuation_last);
        let mut shape = Shape::of_words(sentence);
        for (number, word) in sentence.numbered() {
            let label = match pins[number].has_label {
                true => rulebook.facts_of(&word.deprel),
                false => rulebook.facts(analysis.labels[number]),
            };
            shape.set_arc(number, Some(analysis.heads[number]), label);
        }
        Repair {
            rulebook,
            shape: &mut shape,
            analysis,
            pins,
            single_root: task.single_root,
        }
        .run();
        let Some(punctuator) = punctuator else {
            return shape;
        };

        let marks = free_marks(&shape, &analysis.heads, pins);
        for &mark in &marks {
            shape.set_arc(mark, None, rulebook.facts(punct));
            analysis.labels[mark] = punct;
        }
        punctuator.attach(
            task.tokens,
            &shape,
            &mut analysis.heads,
            &mut analysis.choices,
            punct,
        );
        for mark in marks {
            shape.set_arc(mark, Some(analysis.heads[mark]), rulebook.facts(punct));
        }
        shape
    }

    /// Heads that point outside the sentence or round a cycle can't be kept.
    fn pins(&self, sentence: &Sentence) -> Vec<Pin> {
        let tree = sentence.tree();
        let mut pins = vec![Pin::default(); sentence.len() + 1];
        for (number, word) in sentence.numbered() {
            pins[number].head = tree.head(number).filter(|_| !tree.is_on_cycle(number));
            pins[number].label = self.labeller.labels.find(&word.deprel);
            pins[number].has_label = !word.deprel.is_empty();
        }
        pins
    }

    /// In UD the label `root` fixes the head too.
    fn implied_root(&self, sentence: &Sentence) -> Option<usize> {
        let (number, _) = sentence
            .numbered()
            .find(|(_, word)| word.deprel == "root" && word.head.is_none())?;
        let is_only_root = sentence.dependents(0).next().is_none();
        (is_only_root && self.labeller.labels.are_ud()).then_some(number)
    }

    /// Gives every word an arc, around those that it has. Returns each word's readings, likeliest first.
    pub fn complete(
        &self,
        sentence: &mut Sentence,
        request: &Request,
        opinion: Option<&dyn ArcOpinion>,
    ) -> Vec<Vec<Reading>> {
        let labels = &self.labeller.labels;
        let mut pins = self.pins(sentence);
        for arc in &request.leanings {
            pins[arc.word].leaning = Some(Hint {
                head: arc.head,
                label: labels.find(&arc.label),
            });
        }
        if let Some(root) = self.implied_root(sentence) {
            pins[root].head = Some(0);
        }
        let single_root = self.habits.single_root(labels) && sentence.dependents(0).count() <= 1;
        let tokens = self.tokens(sentence);
        if let Some(voter) = self
            .voter
            .as_ref()
            .filter(|_| self.trees() >= Voter::LEAST_TREES)
        {
            voter.vote(&tokens, &mut pins, single_root, labels.len());
        }
        let rulebook = self.rulebook(sentence);
        let task = Task {
            tokens: &tokens,
            pins: &pins,
            single_root,
            thorough: request.thorough,
            attaches_punctuation_last: self.attaches_punctuation_last(rulebook),
            opinion,
        };
        let mut analysis =
            self.engine
                .analyse(&task, &self.labeller, self.trees(), self.habits.misses);
        let mut shape = self.finish(sentence, rulebook, &task, &mut analysis);
        debug_assert!(Tree::of_nodes(&analysis.heads).is_rooted());

        let had_gaps = !sentence.is_annotated();
        for number in 1..=sentence.len() {
            let word = sentence.word_mut(number);
            let label = match word.deprel.as_str() {
                "" => Text::from(labels.name(analysis.labels[number])),
                given => given.into(),
            };
            word.set_arc(Some(analysis.heads[number]), &label);
        }
        if had_gaps && sentence.has_enhanced_graph() {
            sentence.connect_enhanced_graph();
        }
        let sharpness = if request.thorough {
            self.sharpness()
        } else {
            1.0
        };
        let reserve = if request.thorough {
            self.reserve()
        } else {
            0.0
        };
        let mut all = Vec::with_capacity(sentence.len());
        for (word, mut choices) in analysis.choices.into_iter().enumerate().skip(1) {
            let own = (analysis.heads[word], analysis.labels[word]);
            if request.thorough {
                let is_possible = |choice: &Choice| {
                    (choice.head, choice.label) == own
                        || is_open(rulebook, &mut shape, &pins, word, choice)
                };
                given_pins(&mut choices, pins[word].leaning, is_possible);
            }
            let is_listed = |choice: &&Choice| {
                choice.probability >= LEAST_LISTED || (choice.head, choice.label) == own
            };
            let reading = |choice: &Choice| Reading {
                head: choice.head,
                label: labels.name(choice.label).into(),
                probability: choice.probability,
            };
            let mut readings = ranked(
                choices.iter().filter(is_listed).map(reading).collect(),
                sharpness,
            );
            readings
                .iter_mut()
                .for_each(|reading| reading.probability *= 1.0 - reserve);
            all.push(readings);
        }
        all
    }

    /// The probability that the treebank does something here which the parser has not met yet.
    fn reserve(&self) -> f32 {
        RESERVE / (10.0 + self.trees() as f32).sqrt()
    }

    fn sharpness(&self) -> f32 {
        match self.voter {
            _ if matches!(self.engine, Engine::Transition(_)) => SHARPNESS_OF_TRANSITION,
            _ if matches!(self.engine, Engine::Mst(_)) => SHARPNESS_OF_MST,
            Some(_) if self.trees() >= Voter::LEAST_TREES => SHARPNESS_WITH_VOTE,
            _ => SHARPNESS,
        }
    }

    /// The labels for a word under the head that it has, likeliest first.
    pub fn ranked_labels(
        &self,
        sentence: &Sentence,
        number: usize,
        opinion: Option<&dyn ArcOpinion>,
    ) -> Vec<(Text, f32)> {
        let mut pins = self.pins(sentence);
        pins[number].label = None;
        let heads: Vec<usize> = pins.iter().map(|pin| pin.head.unwrap_or(0)).collect();
        let tokens = self.tokens(sentence);
        let task = Task {
            opinion,
            ..Task::quick(&tokens, &pins, false)
        };
        let probabilities = self
            .labeller
            .probabilities(&task, &heads, &[(number, heads[number])])
            .concat();
        let labels = &self.labeller.labels;
        let offers_unseen = labels.are_ud_itself();
        let mut ranked = Vec::new();
        for (label, probability) in probabilities.into_iter().enumerate() {
            if offers_unseen || labels.is_seen(label) {
                ranked.push((Text::from(labels.name(label)), probability));
            }
        }
        ranked.sort_by(|(_, first), (_, second)| second.total_cmp(first));
        ranked
    }
}
