//! Aligns the words of two files that spell the same text, by the rule of the CoNLL 2018 shared task (Zeman et al.
//! 2018): words match if they cover the same characters, and within multiword tokens by a longest common subsequence.

use std::ops::Range;

use unicode_general_category::{GeneralCategory, get_general_category};

use crate::treebank::{Row, Sentence, Word};

pub struct Placed<'a> {
    pub word: &'a Word,
    pub sentence: usize,
    pub number: usize,
    /// The characters of its token.
    span: Range<usize>,
    in_multiword: bool,
}

/// A file as one run of characters and one run of words.
pub struct Flat<'a> {
    pub sentences: &'a [Sentence],
    pub words: Vec<Placed<'a>>,
    pub token_spans: Vec<Range<usize>>,
    pub sentence_spans: Vec<Range<usize>>,
    text: String,
}

fn without_spaces(form: &str) -> impl Iterator<Item = char> {
    form.chars()
        .filter(|&character| get_general_category(character) != GeneralCategory::SpaceSeparator)
}

impl<'a> Flat<'a> {
    pub fn new(sentences: &'a [Sentence]) -> Self {
        let mut flat = Self {
            sentences,
            words: Vec::new(),
            token_spans: Vec::new(),
            sentence_spans: Vec::new(),
            text: String::new(),
        };
        for (index, sentence) in sentences.iter().enumerate() {
            let sentence_start = flat.text.len();
            for (row, token) in sentence.tokens() {
                let start = flat.text.len();
                flat.text.extend(without_spaces(&token.form));
                let span = start..flat.text.len();
                let (numbers, in_multiword) = match row {
                    Row::Multiword(first, last) => (first..=last, true),
                    other => (other.word()..=other.word(), false),
                };
                let place = |number| Placed {
                    word: sentence.word(number),
                    sentence: index,
                    number,
                    span: span.clone(),
                    in_multiword,
                };
                flat.words.extend(numbers.map(place));
                flat.token_spans.push(span);
            }
            flat.sentence_spans.push(sentence_start..flat.text.len());
        }
        flat
    }

    /// The place of another word of the same sentence.
    pub fn sibling(&self, place: usize, number: usize) -> Option<usize> {
        let own = &self.words[place];
        (1..=self.sentences[own.sentence].len())
            .contains(&number)
            .then(|| place + number - own.number)
    }

    /// The sentence of each file in which their texts first differ.
    pub fn first_difference(&self, other: &Self) -> Option<[usize; 2]> {
        let common = self
            .text
            .bytes()
            .zip(other.text.bytes())
            .take_while(|pair| pair.0 == pair.1)
            .count();
        (self.text != other.text).then(|| {
            [self, other].map(|flat| {
                flat.sentence_spans
                    .partition_point(|span| span.end <= common)
            })
        })
    }
}

/// For each gold word, the system word that matches it.
pub fn align(gold: &[Placed], system: &[Placed]) -> Vec<Option<usize>> {
    let mut matches = vec![None; gold.len()];
    let (mut g, mut s) = (0, 0);
    while g < gold.len() && s < system.len() {
        if gold[g].in_multiword || system[s].in_multiword {
            let (gold_run, system_run) = multiword_stretch(gold, system, g, s);
            (g, s) = (
                (gold_run.end).max(g + usize::from(gold_run.is_empty() && system_run.is_empty())),
                system_run.end,
            );
            for (gold_offset, system_offset) in
                common_subsequence(&gold[gold_run.clone()], &system[system_run.clone()])
            {
                matches[gold_run.start + gold_offset] = Some(system_run.start + system_offset);
            }
        } else if gold[g].span == system[s].span {
            matches[g] = Some(s);
            (g, s) = (g + 1, s + 1);
        } else if gold[g].span.start <= system[s].span.start {
            g += 1;
        } else {
            s += 1;
        }
    }
    matches
}

/// The shortest stretch of both files that holds the multiword token at hand and cuts no other.
fn multiword_stretch(
    gold: &[Placed],
    system: &[Placed],
    mut g: usize,
    mut s: usize,
) -> (Range<usize>, Range<usize>) {
    let token = if gold[g].in_multiword {
        gold[g].span.clone()
    } else {
        system[s].span.clone()
    };
    let starts_before =
        |word: &Placed| usize::from(!word.in_multiword && word.span.start < token.start);
    (g, s) = (g + starts_before(&gold[g]), s + starts_before(&system[s]));
    let (first_gold, first_system, mut end) = (g, s, token.end);
    let is_within = |word: Option<&Placed>, end: usize| {
        word.is_some_and(|word| {
            if word.in_multiword {
                word.span.start < end
            } else {
                word.span.end <= end
            }
        })
    };
    while is_within(gold.get(g), end) || is_within(system.get(s), end) {
        let gold_is_next = gold.get(g).is_some_and(|word| {
            system
                .get(s)
                .is_none_or(|other| word.span.start <= other.span.start)
        });
        let (word, place) = if gold_is_next {
            (&gold[g], &mut g)
        } else {
            (&system[s], &mut s)
        };
        if word.in_multiword {
            end = end.max(word.span.end);
        }
        *place += 1;
    }
    (first_gold..g, first_system..s)
}

fn common_subsequence(gold: &[Placed], system: &[Placed]) -> Vec<(usize, usize)> {
    let [gold, system] = [gold, system].map(|words| {
        words
            .iter()
            .map(|placed| placed.word.form.to_lowercase())
            .collect::<Vec<_>>()
    });
    let mut longest = vec![vec![0; system.len() + 1]; gold.len() + 1];
    for (g, s) in (0..gold.len())
        .rev()
        .flat_map(|g| (0..system.len()).rev().map(move |s| (g, s)))
    {
        longest[g][s] = if gold[g] == system[s] {
            1 + longest[g + 1][s + 1]
        } else {
            longest[g + 1][s].max(longest[g][s + 1])
        };
    }
    let (mut pairs, mut g, mut s) = (Vec::new(), 0, 0);
    while g < gold.len() && s < system.len() {
        if gold[g] == system[s] {
            pairs.push((g, s));
            (g, s) = (g + 1, s + 1);
        } else if longest[g][s] == longest[g + 1][s] {
            g += 1;
        } else {
            s += 1;
        }
    }
    pairs
}
