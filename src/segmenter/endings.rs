//! After each token: does the sentence end here? It goes from left to right, so that it knows how long the
//! sentence has been, and whether a quotation is open.

use self::Fact::*;
use super::memory::{BEFORE_ENDING, Memory, OPENER, sigmoid};
use super::passage::{Passage, starts_of};
use crate::import::rules;
use crate::learn::{Conjunction, Features, conjoin, conjunction, hash, suffix};
use crate::treebank::Token;

/// The log odds before anything is learned: for an end where the rules see one, and against one after any
/// other mark and after a word.
const BY_RULE: f32 = 2.0;
const AFTER_MARK: f32 = 2.0;
const AFTER_WORD: f32 = 4.0;
/// AdaGrad's first step.
const RATE: f32 = 0.2;

/// An offset counts from the token that may be the last.
#[derive(Clone, Copy)]
enum Fact {
    Rule,
    Form(isize),
    /// The form of a mark, and the kind of any other token.
    Shape(isize),
    Ending,
    SpaceAfter(isize),
    Length,
    IsInQuotes,
    IsInBrackets,
    /// Whether the next token, with a capital, is known with a small letter, or inside a sentence as it is.
    NextElsewhere,
}

const TEMPLATES: &[Conjunction<Fact>] = &[
    conjunction(101, &[Rule]),
    conjunction(102, &[Shape(0), SpaceAfter(0)]),
    conjunction(103, &[Shape(0), Shape(1), SpaceAfter(0)]),
    conjunction(104, &[Shape(-1), Shape(0), Shape(1), SpaceAfter(0)]),
    conjunction(
        105,
        &[Shape(0), Shape(1), Shape(2), SpaceAfter(0), SpaceAfter(1)],
    ),
    conjunction(106, &[Form(0), SpaceAfter(0)]),
    conjunction(107, &[Form(1), Shape(1), SpaceAfter(0)]),
    conjunction(108, &[Form(-1), Shape(0)]),
    conjunction(109, &[Ending, SpaceAfter(0)]),
    conjunction(110, &[Shape(0), Length, SpaceAfter(0)]),
    conjunction(111, &[Shape(0), IsInQuotes]),
    conjunction(112, &[Shape(1), IsInQuotes, SpaceAfter(0)]),
    conjunction(113, &[Rule, IsInBrackets]),
    conjunction(114, &[NextElsewhere, Shape(1)]),
    conjunction(115, &[NextElsewhere, Shape(0)]),
    conjunction(116, &[Shape(1), SpaceAfter(0)]),
];

fn shape(form: &str) -> u32 {
    let is_short = form.chars().nth(2).is_none();
    let is_vowelless = form.contains(char::is_lowercase)
        && form
            .chars()
            .all(|letter| letter.is_ascii() && !"aeiouyAEIOUY".contains(letter));
    match form.chars().next().unwrap_or(' ') {
        _ if !form.contains(char::is_alphanumeric) => hash(suffix(form, 2)),
        _ if form.ends_with('.') => 1,
        first if first.is_numeric() => 2,
        _ if is_vowelless => 0,
        first if first.is_uppercase() && !form.contains(char::is_lowercase) => {
            3 + u32::from(is_short)
        }
        first if first.is_uppercase() => 5,
        _ => 6,
    }
}

/// Some tokens, and what is known of the sentence so far.
pub struct Reader<'a> {
    tokens: &'a [Token],
    forms: Vec<u32>,
    shapes: Vec<u32>,
    ends_by_rule: Vec<bool>,
    start: usize,
    is_in_quotes: bool,
    open_brackets: usize,
}

impl<'a> Reader<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        let openings = rules::sentence_starts(&Token::spell(tokens));
        Self {
            tokens,
            forms: tokens
                .iter()
                .map(|token| hash(&token.form.to_lowercase()))
                .collect(),
            shapes: tokens.iter().map(|token| shape(&token.form)).collect(),
            ends_by_rule: starts_of(tokens)
                .iter()
                .skip(1)
                .map(|start| openings.binary_search(start).is_ok())
                .collect(),
            start: 0,
            is_in_quotes: false,
            open_brackets: 0,
        }
    }

    pub fn start_sentence(&mut self, index: usize) {
        (self.start, self.is_in_quotes, self.open_brackets) = (index, false, 0);
    }

    /// An abbreviation, whether or not its full stop is a token of its own.
    fn abbreviation(&self, index: usize) -> Option<u32> {
        let word = if self.tokens[index].form == "." {
            index.checked_sub(1)?
        } else {
            index
        };
        let is_one = self.tokens[index].form.ends_with('.')
            && self.tokens[word].form.contains(char::is_alphabetic);
        is_one.then(|| conjoin(BEFORE_ENDING, &[self.forms[word]]))
    }

    fn is_initial(&self, index: usize) -> bool {
        let word = Token::spell(
            &self.tokens[index.saturating_sub(usize::from(self.tokens[index].form == "."))..=index],
        );
        word.ends_with(". ") && rules::is_initial(word.trim_end())
    }

    /// The score before anything was learned, and the features. It is called for each token in turn but the last.
    fn pass(&mut self, memory: &Memory, index: usize, is_counted: bool) -> (f32, Vec<u32>) {
        match self.tokens[index].form.as_str() {
            "\"" | "“" | "”" | "„" | "«" | "»" | "「" | "」" | "``" | "''" => {
                self.is_in_quotes ^= true
            }
            "(" | "[" | "（" => self.open_brackets += 1,
            ")" | "]" | "）" => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        let at = |offset: isize| index.wrapping_add_signed(offset);
        let value_of = |fact: Fact| match fact {
            Rule => u32::from(self.ends_by_rule[index]),
            Form(offset) => self.forms.get(at(offset)).copied().unwrap_or(0),
            Shape(offset) => self.shapes.get(at(offset)).copied().unwrap_or(0),
            Ending => hash(suffix(&self.tokens[index].form, 2)),
            SpaceAfter(offset) => u32::from(self.tokens[at(offset)].space_after),
            Length => (index + 1 - self.start).ilog2(),
            IsInQuotes => u32::from(self.is_in_quotes),
            IsInBrackets => u32::from(self.open_brackets > 0),
            NextElsewhere => {
                let uses = |is_capital: bool| {
                    memory.counts.count(
                        conjoin(OPENER, &[self.forms[index + 1]]),
                        u32::from(is_capital),
                    )
                };
                let has_capital = self.tokens[index + 1].form.starts_with(char::is_uppercase);
                u32::from(has_capital)
                    * (1 + u32::from(uses(false) > 0)
                        + 2 * u32::from(uses(true) > u32::from(is_counted)))
            }
        };
        let mut features = Features::new(&memory.templates);
        features.add_conjunctions(TEMPLATES, value_of);
        let prior = match self.ends_by_rule[index] {
            true => BY_RULE,
            false if self.is_initial(index) => -AFTER_WORD - AFTER_MARK,
            false if self.shapes[index] > 6 && self.tokens[index].space_after => -AFTER_MARK,
            false => -AFTER_WORD,
        };
        (prior, features.hashes)
    }

    /// That the sentence ends after this token. It is called for each token in turn but the last.
    pub fn probability(&mut self, memory: &Memory, index: usize) -> f32 {
        let (prior, features) = self.pass(memory, index, false);
        let exception = self
            .abbreviation(index)
            .filter(|_| self.ends_by_rule[index])
            .and_then(|context| memory.exception(context, true));
        sigmoid(exception.unwrap_or_else(|| prior + memory.score(&features)))
    }
}

/// What there is to learn from one sentence: for each token, a prior and features.
pub struct Lesson(Vec<(f32, Vec<u32>)>);

pub fn count(memory: &mut Memory, passage: &Passage) {
    let reader = Reader::new(&passage.tokens);
    for index in passage.own.clone() {
        if let Some(context) = reader
            .abbreviation(index)
            .filter(|_| reader.ends_by_rule[index])
        {
            memory
                .counts
                .add(context, u32::from(index + 1 == passage.own.end));
        }
        let form = &passage.tokens[index].form;
        if index > passage.own.start
            && form.starts_with(|first: char| first.is_uppercase() || first.is_lowercase())
        {
            memory.counts.add(
                conjoin(OPENER, &[reader.forms[index]]),
                u32::from(form.starts_with(char::is_uppercase)),
            );
        }
    }
}

impl Lesson {
    pub fn new(memory: &Memory, passage: &Passage) -> Self {
        let mut reader = Reader::new(&passage.tokens);
        reader.start_sentence(passage.own.start);
        Self(
            passage
                .own
                .clone()
                .map(|index| reader.pass(memory, index, index + 1 < passage.own.end))
                .collect(),
        )
    }

    pub fn learn(&self, memory: &mut Memory) {
        for (index, (prior, features)) in self.0.iter().enumerate() {
            let error =
                sigmoid(prior + memory.score(features)) - f32::from(index + 1 == self.0.len());
            memory.descend(features, error, RATE);
        }
    }
}
