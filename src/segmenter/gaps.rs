//! For each gap between two letters: does a token end here? It is a conditional random field (Lafferty et al.
//! 2001) over the gaps, so that it can also weigh a letter standing alone, or lying inside a token.

use std::ops::Range;

use self::Fact::*;
use super::letters::{Letter, Pairs, letters, spelling, spelling_of};
use super::memory::{KINDS_AT_GAP, LETTERS_AT_GAP, Memory, PIECES_AT_GAP, TOKEN};
use super::passage::Passage;
use crate::learn::{Conjunction, Features, conjoin, conjunction, exp, mix};

/// What the rules count for, as log odds. Between two letters of Chinese they know next to nothing.
const RULE: f32 = 1.5;
const RULE_WITHOUT_SPACES: f32 = 0.5;
const KNOWN_TOKEN_ACROSS: f32 = 1.5;
/// Letters that mostly occur together in the text are likely one token, and those beside such a pair are not.
const BOND: f32 = 4.0;
const BOND_BESIDE: f32 = 1.2;
/// AdaGrad's first step.
const RATE: f32 = 0.2;

/// An offset counts from the letter after the gap.
#[derive(Clone, Copy)]
enum Fact {
    Rule,
    Is(isize),
    Kind(isize),
    /// What lies between the gap and the last boundary by the rules, and the next.
    PieceBefore,
    PieceAfter,
    LengthBefore,
    /// The length of the longest known token that ends here, that starts here, and that lies across.
    KnownBefore,
    KnownAfter,
    KnownAcross,
    /// Whether the text has a space after the letter at this offset.
    SpaceAfter(isize),
}

const FOR_GAPS: &[Conjunction<Fact>] = &[
    conjunction(1, &[Rule, Kind(-1), Kind(0)]),
    conjunction(
        2,
        &[
            Kind(-2),
            Kind(-1),
            Kind(0),
            Kind(1),
            SpaceAfter(-1),
            SpaceAfter(0),
        ],
    ),
    conjunction(3, &[Is(-1), Kind(0), SpaceAfter(-1)]),
    conjunction(4, &[Kind(-1), Is(0), SpaceAfter(-1)]),
    conjunction(5, &[Is(-1), Is(0)]),
    conjunction(6, &[Is(-2), Is(-1), Kind(0)]),
    conjunction(7, &[Kind(-1), Is(0), Is(1)]),
    conjunction(8, &[Is(-2), Is(-1), Is(0)]),
    conjunction(9, &[Is(-1), Is(0), Is(1)]),
    conjunction(10, &[Is(-2), Kind(-1), Kind(0)]),
    conjunction(11, &[Kind(-1), Kind(0), Is(1)]),
    conjunction(12, &[PieceBefore, Is(0)]),
    conjunction(13, &[Is(-1), PieceAfter]),
    conjunction(14, &[LengthBefore, Is(0), SpaceAfter(0), Kind(1)]),
    conjunction(15, &[KnownBefore, KnownAfter, KnownAcross]),
    conjunction(16, &[KnownAcross, Kind(-1), Kind(0)]),
    conjunction(17, &[KnownBefore, Kind(-1), Kind(0)]),
    conjunction(18, &[KnownAfter, Kind(-1), Kind(0)]),
    conjunction(19, &[Is(-1), SpaceAfter(-1)]),
    conjunction(20, &[Is(0), SpaceAfter(-1)]),
    conjunction(21, &[Kind(-2), Is(-1), Kind(0), SpaceAfter(-2)]),
    conjunction(22, &[Kind(-1), Is(0), Kind(1), SpaceAfter(0)]),
];

/// For the letter after the gap being a token by itself.
const FOR_ALONE: &[Conjunction<Fact>] = &[
    conjunction(23, &[Kind(0)]),
    conjunction(24, &[Is(0)]),
    conjunction(25, &[Kind(-1), Kind(0), Kind(1)]),
    conjunction(26, &[Kind(0), KnownAfter]),
];

/// For its being neither the first nor the last of its token.
const FOR_INSIDE: &[Conjunction<Fact>] = &[
    conjunction(27, &[Kind(0)]),
    conjunction(28, &[Is(0)]),
    conjunction(29, &[Kind(-1), Kind(0), Kind(1)]),
];

/// Known tokens of up to this many letters are looked for.
const LONGEST_KNOWN: usize = 8;
/// Between two kinds of letter, the rules are only questioned if they have been wrong this often.
const WRONG_ONE_IN: u32 = 200;
/// The score of a gap that is not in question.
const CERTAIN: f32 = 12.0;

#[derive(Default)]
struct Gap {
    /// Before anything that was learned.
    prior: f32,
    /// Empty if the gap is not in question.
    features: Vec<u32>,
    /// Of the letter after it.
    alone: Vec<u32>,
    inside: Vec<u32>,
}

/// The gap before each letter of a text.
pub struct Gaps {
    pub letters: Vec<Letter>,
    gaps: Vec<Gap>,
}

/// The probabilities of one gap being a boundary, and of the letter after it being alone or inside.
#[derive(Clone, Copy, Default)]
struct Marginals {
    boundary: f32,
    alone: f32,
    inside: f32,
}

fn piece_around(letters: &[Letter], gap: usize) -> [Range<usize>; 2] {
    let start = letters[..gap]
        .iter()
        .rposition(|letter| letter.starts_token_by_rule)
        .unwrap_or(0);
    let length = letters[gap + 1..]
        .iter()
        .take_while(|letter| !letter.starts_token_by_rule)
        .count();
    [start..gap, gap..gap + 1 + length]
}

fn kinds_context(letters: &[Letter], gap: usize) -> u32 {
    conjoin(
        KINDS_AT_GAP,
        &[
            letters[gap - 1].kind,
            letters[gap].kind,
            u32::from(letters[gap].follows_space),
        ],
    )
}

/// The two letters before the gap with the one after, and the one before with the two after.
fn letters_contexts(letters: &[Letter], gap: usize) -> [u32; 2] {
    let space = u32::from(letters[gap].follows_space);
    [
        gap.saturating_sub(2)..gap + 1,
        gap - 1..letters.len().min(gap + 2),
    ]
    .map(|range| {
        conjoin(
            LETTERS_AT_GAP,
            &[(gap - range.start) as u32, space, spelling(&letters[range])],
        )
    })
}

/// A number or a letter of Chinese is too common a piece to be an exception by itself.
fn pieces_context(text: &str, letters: &[Letter], gap: usize) -> Option<u32> {
    let [before, after] = piece_around(letters, gap);
    let is_word = |range: &Range<usize>| {
        !letters[range.start].is_unspaced
            && text[letters[range.start].start..].starts_with(char::is_alphabetic)
    };
    let context = || {
        conjoin(
            PIECES_AT_GAP,
            &[
                spelling(&letters[before.clone()]),
                spelling(&letters[after.clone()]),
                u32::from(letters[gap].follows_space),
            ],
        )
    };
    (is_word(&before) || (is_word(&after) && !letters[before.start].is_unspaced)).then(context)
}

/// Whether each letter starts a token, and which letters are the sentence's own.
fn truth(passage: &Passage, letters: &[Letter]) -> (Vec<bool>, Range<usize>) {
    let at = |token: usize| {
        passage.starts.get(token).map_or(letters.len(), |&start| {
            letters.partition_point(|letter| letter.start < start)
        })
    };
    let starts = letters
        .iter()
        .map(|letter| passage.starts.binary_search(&letter.start).is_ok());
    (starts.collect(), at(passage.own.start)..at(passage.own.end))
}

pub fn count(memory: &mut Memory, passage: &Passage, letters: &[Letter]) {
    let (starts, own) = truth(passage, letters);
    for gap in (own.start + 1..=own.end).filter(|&gap| gap < letters.len()) {
        let is_exception = starts[gap] != letters[gap].starts_token_by_rule;
        memory
            .counts
            .add(kinds_context(letters, gap), u32::from(is_exception));
        if is_exception {
            letters_contexts(letters, gap)
                .into_iter()
                .for_each(|context| memory.counts.add(context, 1));
        }
        // Agreement with the rules only matters against an exception, or where one is likely to come.
        let is_delicate =
            is_exception || (letters[gap].starts_token_by_rule && !letters[gap].follows_space);
        if is_delicate || memory.counts.total(letters_contexts(letters, gap)[0]) > 0 {
            pieces_context(&passage.text, letters, gap)
                .into_iter()
                .for_each(|context| memory.counts.add(context, u32::from(starts[gap])));
        }
    }
    passage
        .own_tokens()
        .iter()
        .for_each(|token| memory.counts.add(TOKEN, spelling_of(&token.form)));
}

struct Reader<'a> {
    memory: &'a Memory,
    letters: &'a [Letter],
    /// The tokens of a sentence that is being learned from. They must look as new as they would in use.
    left_out: Vec<u32>,
}

impl Reader<'_> {
    fn is_in_question(&self, gap: usize) -> bool {
        let (before, after) = (&self.letters[gap - 1], &self.letters[gap]);
        let counts = &self.memory.counts;
        let kinds = kinds_context(self.letters, gap);
        let has_exceptions = || {
            letters_contexts(self.letters, gap)
                .into_iter()
                .any(|context| counts.total(context) > 0)
        };
        let wrong = counts.count(kinds, 1);
        !after.is_bound
            && ((!after.follows_space
                && (after.starts_token_by_rule || (before.is_unspaced && after.is_unspaced)))
                || (wrong > 0 && (WRONG_ONE_IN * wrong >= counts.total(kinds) || has_exceptions())))
    }

    /// The lengths of the longest known tokens that end at a gap, start at it, and lie across it.
    fn known(&self, gap: usize) -> [u32; 3] {
        let mut longest = [0; 3];
        for start in gap.saturating_sub(LONGEST_KNOWN)..=gap {
            let mut spelling = 0;
            for (end, letter) in (start + 1..)
                .zip(&self.letters[start..])
                .take(LONGEST_KNOWN)
            {
                spelling = mix(spelling, letter.hash);
                let uses = if end >= gap {
                    self.memory.counts.count(TOKEN, spelling) as usize
                } else {
                    0
                };
                if uses > 0 && uses > self.left_out.iter().filter(|&&own| own == spelling).count() {
                    let side = if end == gap {
                        0
                    } else if start == gap {
                        1
                    } else {
                        2
                    };
                    longest[side] = longest[side].max((end - start).min(4) as u32);
                }
            }
        }
        longest
    }

    fn gap(&self, gap: usize) -> Gap {
        let letters = self.letters;
        let sign = if letters[gap].starts_token_by_rule {
            1.0
        } else {
            -1.0
        };
        if gap == 0 || !self.is_in_question(gap) {
            return Gap {
                prior: sign * CERTAIN,
                ..Gap::default()
            };
        }
        let [before, after] = piece_around(letters, gap);
        let [known_before, known_after, known_across] = self.known(gap);
        let at = |offset: isize| letters.get(gap.wrapping_add_signed(offset));
        let value_of = |fact: Fact| match fact {
            Rule => {
                u32::from(letters[gap].starts_token_by_rule)
                    + 2 * u32::from(letters[gap].follows_space)
            }
            Is(offset) => at(offset).map_or(0, |letter| letter.hash),
            Kind(offset) => at(offset).map_or(0, |letter| letter.kind),
            PieceBefore => spelling(&letters[before.clone()]),
            PieceAfter => spelling(&letters[after.clone()]),
            LengthBefore => before.len().min(5) as u32,
            KnownBefore => known_before,
            KnownAfter => known_after,
            KnownAcross => known_across,
            SpaceAfter(offset) => {
                u32::from(at(offset + 1).is_none_or(|letter| letter.follows_space))
            }
        };
        let features = |templates| {
            let mut features = Features::new(&self.memory.templates);
            features.add_conjunctions(templates, value_of);
            features.hashes
        };
        let is_unspaced = letters[gap].is_unspaced
            && letters[gap - 1].is_unspaced
            && letters[gap].kind == letters[gap - 1].kind;
        let trust = if is_unspaced {
            RULE_WITHOUT_SPACES
        } else {
            RULE
        };
        // A known token is one more reason, before any weight says so.
        let across = if is_unspaced && known_across > 0 {
            KNOWN_TOKEN_ACROSS
        } else {
            0.0
        };
        Gap {
            prior: sign * trust - across,
            features: features(FOR_GAPS),
            alone: features(FOR_ALONE),
            inside: features(FOR_INSIDE),
        }
    }
}

impl Gaps {
    fn read(memory: &Memory, letters: Vec<Letter>, left_out: Vec<u32>) -> Self {
        let reader = Reader {
            memory,
            letters: &letters,
            left_out,
        };
        Self {
            gaps: (0..letters.len()).map(|gap| reader.gap(gap)).collect(),
            letters,
        }
    }

    pub fn of_passage(memory: &Memory, passage: &Passage, letters: Vec<Letter>) -> Self {
        Self::read(
            memory,
            letters,
            passage
                .own_tokens()
                .iter()
                .map(|token| spelling_of(&token.form))
                .collect(),
        )
    }

    pub fn of_text(memory: &Memory, pairs: &Pairs, text: &str) -> Self {
        let mut all = Self::read(memory, letters(text), Vec::new());
        let bond = |gap: usize| match (all.letters.get(gap.wrapping_sub(1)), all.letters.get(gap)) {
            (Some(before), Some(after)) => pairs.bond(before, after),
            _ => 0.0,
        };
        for (index, gap) in all
            .gaps
            .iter_mut()
            .enumerate()
            .filter(|(_, gap)| !gap.features.is_empty())
        {
            let rule = all.letters[index].starts_token_by_rule;
            match pieces_context(text, &all.letters, index)
                .and_then(|context| memory.exception(context, rule))
            {
                Some(prior) => {
                    *gap = Gap {
                        prior,
                        ..Gap::default()
                    }
                }
                None => {
                    gap.prior +=
                        BOND_BESIDE * (bond(index - 1) + bond(index + 1)) - BOND * bond(index)
                }
            }
        }
        all
    }

    /// The forward-backward algorithm, with the two states "no boundary" and "boundary".
    fn marginals(&self, memory: &Memory) -> Vec<Marginals> {
        let odds = |features: &[u32]| {
            if features.is_empty() {
                1.0
            } else {
                exp(memory.score(features))
            }
        };
        let normal =
            |[first, second]: [f32; 2]| [first / (first + second), second / (first + second)];
        let own = |gap: &Gap| normal([1.0, exp(gap.prior) * odds(&gap.features)]);
        let states: Vec<[f32; 2]> = self.gaps.iter().map(own).chain([[0.0, 1.0]]).collect();
        // By the state of a gap, and then of the next.
        let steps: Vec<[[f32; 2]; 2]> = self
            .gaps
            .iter()
            .map(|gap| [[odds(&gap.inside), 1.0], [1.0, odds(&gap.alone)]])
            .collect();

        let mut forward = vec![states[0]];
        for (gap, step) in steps.iter().enumerate() {
            let [open, closed] = forward[gap];
            forward.push(normal([0, 1].map(|next| {
                (open * step[0][next] + closed * step[1][next]) * states[gap + 1][next]
            })));
        }
        let mut marginals = vec![Marginals::default(); steps.len()];
        let mut backward = [1.0, 1.0];
        for (gap, step) in steps.iter().enumerate().rev() {
            let onward = |state: usize, next: usize| {
                step[state][next] * states[gap + 1][next] * backward[next]
            };
            let [[inside, last], [first, alone]] =
                [0, 1].map(|state| [0, 1].map(|next| forward[gap][state] * onward(state, next)));
            let total = (inside + last + first + alone).max(f32::MIN_POSITIVE);
            marginals[gap] = Marginals {
                boundary: (first + alone) / total,
                alone: alone / total,
                inside: inside / total,
            };
            backward = normal([0, 1].map(|state| onward(state, 0) + onward(state, 1)));
        }
        marginals
    }

    /// For each letter, the probability that a token starts with it.
    pub fn probabilities(&self, memory: &Memory) -> Vec<f32> {
        self.marginals(memory)
            .iter()
            .map(|marginals| marginals.boundary)
            .collect()
    }

    /// One step. Says whether every gap was right before it.
    pub fn learn(&self, memory: &mut Memory, passage: &Passage) -> bool {
        let (starts, own) = truth(passage, &self.letters);
        let marginals = self.marginals(memory);
        let mut is_right = true;
        let rate = RATE;
        for index in (own.start + 1..=own.end).filter(|&index| {
            self.gaps
                .get(index)
                .is_some_and(|gap| !gap.features.is_empty())
        }) {
            let (gap, guess) = (&self.gaps[index], marginals[index]);
            let (opens, closes) = (
                starts[index],
                starts.get(index + 1).is_none_or(|&next| next),
            );
            is_right &= (guess.boundary > 0.5) == opens;
            memory.descend(&gap.features, guess.boundary - f32::from(opens), rate);
            memory.descend(&gap.alone, guess.alone - f32::from(opens && closes), rate);
            memory.descend(
                &gap.inside,
                guess.inside - f32::from(!opens && !closes),
                rate,
            );
        }
        is_right
    }
}
