//! The words of a multiword token. A token that has been seen goes by what it was. For any other, rules that
//! rewrite the start or the end of a token are learned from those seen, and ranked.

use rustc_hash::FxHashMap;

use super::memory::{Memory, UNSPLIT, UNSPLIT_WITH_END, WORD, sigmoid};
use crate::learn::{Features, conjoin, hash, prefix, shared_stretch, softmax, suffix};
use crate::treebank::{Text, Token};

/// A rule counts as used this much less, and as not used this much more, than it has been.
const DISCOUNT: f32 = 0.6;
const BENEFIT_OF_DOUBT: f32 = 0.5;
/// AdaGrad's first step.
const RATE: f32 = 0.2;

const BIAS: u32 = 201;
const INNER_LETTER: u32 = 202;
const INNER_LETTERS: u32 = 203;
const FAR_LETTER: u32 = 204;
const FAR_LETTERS: u32 = 205;
const STEM_LENGTH: u32 = 206;
const NEXT_TOKEN: u32 = 207;
/// These three are shared by all rules.
const USES_OF_RULE: u32 = 208;
const KNOWN_STEM: u32 = 209;
const SIZE_OF_RULE: u32 = 210;
const ADDED_WORDS: u32 = 211;
const ADDED_WORDS_AND_FAR_LETTER: u32 = 212;
/// These three are for a token that has been seen both whole and split.
const FORM: u32 = 213;
const FORM_AND_PREVIOUS: u32 = 214;
const FORM_AND_NEXT: u32 = 215;

const LONGEST_COUNTED_END: usize = 3;
/// So many rules for each end of a token are combined.
const RULES_COMBINED: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum End {
    Start,
    Finish,
}

impl End {
    fn of(self, text: &str, letters: usize) -> &str {
        match self {
            Self::Start => prefix(text, letters),
            Self::Finish => suffix(text, letters),
        }
    }

    fn other(self) -> Self {
        if self == Self::Start {
            Self::Finish
        } else {
            Self::Start
        }
    }
}

/// One end of a token is `written`, and stands for `spoken`, which has spaces between the words.
#[derive(Clone, Default, PartialEq)]
struct Rule {
    written: Text,
    spoken: Text,
}

/// The rules of each end by what is written, with the number of tokens that each was seen in.
#[derive(Clone, Default)]
pub struct Rules(FxHashMap<(End, Text), Vec<(Rule, u32)>>);

/// The rules that make a token's words of it. The longest stretch that it shares with one of them is the stem.
fn rules_of(lower: &str, words: &[Text]) -> Option<[Rule; 2]> {
    let spoken = words.join(" ").to_lowercase();
    let (in_written, in_spoken, length) =
        Some(shared_stretch(lower, &spoken)).filter(|&(_, _, length)| length > 0)?;
    Some([
        Rule {
            written: lower[..in_written].into(),
            spoken: spoken[..in_spoken].into(),
        },
        Rule {
            written: lower[in_written + length..].into(),
            spoken: spoken[in_spoken + length..].into(),
        },
    ])
}

/// A token among its neighbours.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub tokens: &'a [Token],
    pub index: usize,
}

impl Place<'_> {
    fn neighbour(&self, offset: isize) -> u32 {
        self.tokens
            .get(self.index.wrapping_add_signed(offset))
            .map_or(0, |token| hash(&token.form.to_lowercase()))
    }
}

/// One rule that could apply.
struct Choice {
    rule: Rule,
    prior: f32,
    features: Vec<u32>,
}

fn probabilities(memory: &Memory, choices: &[Choice]) -> Vec<f32> {
    let mut scores: Vec<f32> = choices
        .iter()
        .map(|choice| choice.prior + memory.score(&choice.features))
        .collect();
    softmax(&mut scores);
    scores
}

fn end_key(end: End, written: &str) -> u32 {
    conjoin(end as u32, &[hash(end.of(written, LONGEST_COUNTED_END))])
}

fn choice(memory: &Memory, place: Place, lower: &str, end: End, rule: &Rule, uses: u32) -> Choice {
    let (stem, word) = match end {
        End::Start => {
            let stem = &lower[rule.written.len()..];
            (
                stem,
                format!("{}{stem}", rule.spoken.rsplit(' ').next().unwrap_or("")),
            )
        }
        End::Finish => {
            let stem = &lower[..lower.len() - rule.written.len()];
            (
                stem,
                format!("{stem}{}", rule.spoken.split(' ').next().unwrap_or("")),
            )
        }
    };
    let inner = |letters| hash(end.of(stem, letters));
    let far = |letters| hash(end.other().of(stem, letters));
    let name = conjoin(end as u32, &[hash(&rule.written), hash(&rule.spoken)]);
    let is_nothing = *rule == Rule::default();
    let mut features = Features::new(&memory.templates);
    features.add(BIAS, &[name]);
    features.add(INNER_LETTER, &[name, inner(1)]);
    features.add(INNER_LETTERS, &[name, inner(2)]);
    features.add(FAR_LETTER, &[name, far(1)]);
    features.add(FAR_LETTERS, &[name, far(2)]);
    features.add(STEM_LENGTH, &[name, stem.chars().count().min(5) as u32]);
    features.add(NEXT_TOKEN, &[name, place.neighbour(1)]);
    if !is_nothing {
        let added = hash(
            rule.spoken
                .trim_start_matches(|letter| end == End::Finish && letter != ' '),
        );
        let own_use = u32::from(
            place.tokens[place.index]
                .words
                .iter()
                .any(|own| own.to_lowercase() == word),
        );
        features.add(USES_OF_RULE, &[end as u32, uses.ilog2()]);
        features.add(
            KNOWN_STEM,
            &[
                end as u32,
                u32::from(memory.counts.count(WORD, hash(&word)) > own_use),
                word.chars().count().min(3) as u32,
            ],
        );
        features.add(
            SIZE_OF_RULE,
            &[end as u32, rule.written.chars().count() as u32],
        );
        features.add(ADDED_WORDS, &[end as u32, added, place.neighbour(1)]);
        features.add(ADDED_WORDS_AND_FAR_LETTER, &[end as u32, added, far(1)]);
    }
    // The odds among the tokens with this end. One use is not enough: "zum" says nothing of "Baum".
    let whole = memory
        .counts
        .count(UNSPLIT_WITH_END, end_key(end, &rule.written)) as f32;
    let odds = (uses as f32 - DISCOUNT) / (whole + BENEFIT_OF_DOUBT);
    let prior = if is_nothing { 0.0 } else { odds.ln() };
    Choice {
        rule: rule.clone(),
        prior,
        features: features.hashes,
    }
}

impl Rules {
    pub fn of(memory: &Memory) -> Self {
        let mut rules = Self::default();
        for (lower, seen) in &memory.multiwords {
            seen.iter().for_each(|(words, _)| rules.add(lower, words));
        }
        rules
    }

    fn add(&mut self, lower: &str, words: &[Text]) {
        for (end, rule) in [End::Start, End::Finish]
            .into_iter()
            .zip(rules_of(lower, words).unwrap_or_default())
        {
            if rule == Rule::default() {
                continue;
            }
            let known = self.0.entry((end, rule.written.clone())).or_default();
            match known.iter_mut().find(|(known, _)| *known == rule) {
                Some((_, uses)) => *uses += 1,
                None => known.insert(
                    known.partition_point(|(known, _)| known.spoken < rule.spoken),
                    (rule, 1),
                ),
            }
        }
    }

    pub fn count(&mut self, memory: &mut Memory, token: &Token) {
        let lower = token.form.to_lowercase();
        if token.words.is_empty() {
            if memory.counts.count(UNSPLIT, hash(&lower)) == 0 {
                for letters in 0..lower.chars().count().min(LONGEST_COUNTED_END + 1) {
                    [End::Start, End::Finish].into_iter().for_each(|end| {
                        memory
                            .counts
                            .add(UNSPLIT_WITH_END, end_key(end, end.of(&lower, letters)))
                    });
                }
            }
            memory.counts.add(UNSPLIT, hash(&lower));
            return memory.counts.add(WORD, hash(&lower));
        }
        let words: Vec<Text> = token.words.iter().map(|word| word.to_lowercase()).collect();
        words
            .iter()
            .for_each(|word| memory.counts.add(WORD, hash(word)));
        let seen = memory.multiwords.entry(lower.clone()).or_default();
        match seen.iter_mut().find(|(known, _)| *known == words) {
            Some((_, uses)) => *uses = uses.saturating_add(1),
            None => {
                self.add(&lower, &words);
                seen.push((words, 1));
            }
        }
    }

    /// Doing nothing comes first. One use of the rule `left_out` is not counted.
    fn choices(
        &self,
        memory: &Memory,
        place: Place,
        lower: &str,
        end: End,
        left_out: Option<&Rule>,
    ) -> Vec<Choice> {
        let cuts = lower.char_indices().map(|(at, _)| at).skip(1);
        let ends = cuts
            .map(|at| {
                if end == End::Start {
                    &lower[..at]
                } else {
                    &lower[at..]
                }
            })
            .chain([""]);
        let mut choices = Vec::new();
        for (rule, uses) in ends
            .filter_map(|written| self.0.get(&(end, written.into())))
            .flatten()
        {
            let uses = uses - u32::from(left_out == Some(rule));
            choices.extend((uses > 0).then(|| choice(memory, place, lower, end, rule, uses)));
        }
        if !choices.is_empty() {
            choices.insert(0, choice(memory, place, lower, end, &Rule::default(), 0));
        }
        choices
    }

    fn by_rules(&self, memory: &Memory, place: Place, lower: &str) -> Vec<(Vec<Text>, f32)> {
        let [starts, finishes] = [End::Start, End::Finish].map(|end| {
            let choices = self.choices(memory, place, lower, end, None);
            let mut ranked: Vec<(Rule, f32)> = probabilities(memory, &choices)
                .into_iter()
                .zip(choices)
                .map(|(share, choice)| (choice.rule, share))
                .collect();
            ranked.sort_by(|(_, first), (_, second)| second.total_cmp(first));
            ranked.truncate(RULES_COMBINED);
            if ranked.is_empty() {
                vec![(Rule::default(), 1.0)]
            } else {
                ranked
            }
        });
        let mut expansions = Vec::new();
        for (start, of_start) in &starts {
            for (finish, of_finish) in &finishes {
                let stem = lower
                    .get(start.written.len()..lower.len() - finish.written.len())
                    .unwrap_or("");
                let words: Vec<Text> = format!("{}{stem}{}", start.spoken, finish.spoken)
                    .split_whitespace()
                    .map(Text::from)
                    .collect();
                if !stem.is_empty() {
                    expansions.push((
                        if words.len() > 1 { words } else { Vec::new() },
                        of_start * of_finish,
                    ));
                }
            }
        }
        expansions
    }

    /// The words that a token may stand for, likeliest first. No words means that it is one itself.
    pub fn expansions(&self, memory: &Memory, place: Place) -> Vec<(Vec<Text>, f32)> {
        let form = &place.tokens[place.index].form;
        if memory.multiwords.is_empty() || form.contains(' ') || !form.contains(char::is_alphabetic)
        {
            return vec![(Vec::new(), 1.0)];
        }
        let lower = form.to_lowercase();
        let seen = memory.multiwords.get(&lower).map_or(&[][..], Vec::as_slice);
        let times_split: u32 = seen.iter().map(|(_, uses)| uses).sum();
        let times_whole = memory.counts.count(UNSPLIT, hash(&lower));
        let share_split = match (times_split, times_whole) {
            (0, _) => 0.0,
            (_, 0) => 1.0,
            _ => sigmoid(
                (times_split as f32 / times_whole as f32).ln()
                    + memory.score(&context_features(memory, place)),
            ),
        };
        let unknown = 1.0 / (1.0 + 20.0 * (times_split + times_whole) as f32);
        let mut expansions: Vec<(Vec<Text>, f32)> =
            vec![(Vec::new(), (1.0 - unknown) * (1.0 - share_split))];
        expansions.extend(seen.iter().map(|(words, uses)| {
            (
                words.clone(),
                (1.0 - unknown) * share_split * *uses as f32 / times_split as f32,
            )
        }));
        for (words, probability) in self.by_rules(memory, place, &lower) {
            match expansions.iter_mut().find(|(known, _)| *known == words) {
                Some((_, sum)) => *sum += unknown * probability,
                None => expansions.push((words, unknown * probability)),
            }
        }
        expansions.sort_by(|(_, first), (_, second)| second.total_cmp(first));
        expansions
            .iter_mut()
            .for_each(|(words, _)| restore_capitals(form, words));
        expansions
    }

    /// One step on a counted token.
    pub fn learn(&self, memory: &mut Memory, place: Place) {
        let token = &place.tokens[place.index];
        if memory.multiwords.is_empty() || !token.form.contains(char::is_alphabetic) {
            return;
        }
        let lower = token.form.to_lowercase();
        let times_split: u32 = memory
            .multiwords
            .get(&lower)
            .into_iter()
            .flatten()
            .map(|(_, uses)| uses)
            .sum();
        let times_whole = memory.counts.count(UNSPLIT, hash(&lower));
        let rate = RATE;
        if times_split > 0 && times_whole > 0 {
            let features = context_features(memory, place);
            let guess =
                sigmoid((times_split as f32 / times_whole as f32).ln() + memory.score(&features));
            memory.descend(&features, guess - f32::from(!token.words.is_empty()), rate);
        }
        let own_rules = if token.words.is_empty() {
            Some(Default::default())
        } else {
            rules_of(&lower, &token.words)
        };
        // The rules are for new tokens, which behave like rare ones.
        let weight = 1.0 / (times_split + times_whole).max(1) as f32;
        for (end, own) in [End::Start, End::Finish]
            .into_iter()
            .zip(own_rules.into_iter().flatten())
        {
            let choices = self.choices(memory, place, &lower, end, Some(&own));
            if choices.iter().any(|choice| choice.rule == own) {
                for (choice, guess) in choices.iter().zip(probabilities(memory, &choices)) {
                    memory.descend(
                        &choice.features,
                        weight * (guess - f32::from(choice.rule == own)),
                        rate,
                    );
                }
            }
        }
    }
}

fn context_features(memory: &Memory, place: Place) -> Vec<u32> {
    let mut features = Features::new(&memory.templates);
    features.add(FORM, &[place.neighbour(0)]);
    features.add(
        FORM_AND_PREVIOUS,
        &[place.neighbour(0), place.neighbour(-1)],
    );
    features.add(FORM_AND_NEXT, &[place.neighbour(0), place.neighbour(1)]);
    features.hashes
}

/// Words that spell the token take its very letters. Otherwise they take its first capital, or all of them.
pub fn restore_capitals(form: &str, words: &mut [Text]) {
    let mut letters = form.chars();
    if words.concat() == form.to_lowercase()
        && form.to_lowercase().chars().count() == form.chars().count()
    {
        words
            .iter_mut()
            .for_each(|word| *word = letters.by_ref().take(word.chars().count()).collect());
    } else if form.chars().count() > 1 && !form.contains(char::is_lowercase) {
        words
            .iter_mut()
            .for_each(|word| *word = word.to_uppercase());
    } else if let Some(first) = words
        .first_mut()
        .filter(|_| form.starts_with(char::is_uppercase))
    {
        let initial = prefix(first, 1);
        *first = Text::from(initial.to_uppercase()) + &first[initial.len()..];
    }
}
