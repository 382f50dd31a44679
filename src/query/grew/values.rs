//! What a request can ask of a value or a label, and how that is written.

use std::cmp::Ordering;

use regex::bytes::Regex;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::features::Feature;
use super::label::Label;
use super::regexes::regex;
use super::scanner::Scanner;
use crate::query::mistake::{Parsed, mistake};
use crate::treebank::Text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// A longer sign comes before the shorter one that starts it.
pub const COMPARISONS: [(&str, Comparison); 7] = {
    use Comparison::*;
    [
        ("=", Equal),
        ("<>", Unequal),
        ("≠", Unequal),
        ("<=", AtMost),
        (">=", AtLeast),
        ("<", Less),
        (">", Greater),
    ]
};

pub fn normal(value: Text) -> Text {
    if value.is_ascii() || is_nfc(&value) {
        value
    } else {
        value.nfc().collect()
    }
}

impl Comparison {
    /// Only numbers have an order.
    pub fn holds(self, left: &str, right: &str) -> bool {
        let order = || left.parse::<f64>().ok()?.partial_cmp(&right.parse().ok()?);
        match self {
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::Less => order().is_some_and(Ordering::is_lt),
            Self::AtMost => order().is_some_and(Ordering::is_le),
            Self::Greater => order().is_some_and(Ordering::is_gt),
            Self::AtLeast => order().is_some_and(Ordering::is_ge),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Test {
    Present,
    Absent,
    OneOf(Vec<Text>),
    NoneOf(Vec<Text>),
    /// With whether it is to match or to fail.
    Regex(Regex, bool),
    Number(Comparison, Text),
}

impl Test {
    /// What follows a sign of comparison.
    pub fn read(scanner: &mut Scanner, comparison: Comparison) -> Parsed<Self> {
        let (start, is_equal) = (scanner.at, comparison == Comparison::Equal);
        if !is_equal && comparison != Comparison::Unequal {
            let number = scanner.value()?;
            return if number.parse::<f64>().is_ok() {
                Ok(Self::Number(comparison, number))
            } else {
                mistake(start, "expected a number")
            };
        }
        if is_equal && scanner.eat("*") {
            return Ok(Self::Present);
        }
        match regex(scanner)? {
            Some(regex) => Ok(Self::Regex(regex, is_equal)),
            None => scanner.list("|", Scanner::value).map(if is_equal {
                Self::OneOf
            } else {
                Self::NoneOf
            }),
        }
    }

    /// Every test but that of absence needs a value.
    pub fn passes(&self, value: Option<Text>) -> bool {
        let Some(value) = value.map(normal) else {
            return matches!(self, Self::Absent);
        };
        match self {
            Self::Present => true,
            Self::Absent => false,
            Self::OneOf(values) => values.contains(&value),
            Self::NoneOf(values) => !values.contains(&value),
            Self::Regex(regex, is_wanted) => regex.is_match(value.as_bytes()) == *is_wanted,
            Self::Number(comparison, number) => comparison.holds(&value, number),
        }
    }

    /// Whether it is plain that no value passes both.
    pub fn contradicts(&self, other: &Self) -> bool {
        let one_way = |first: &Self, second: &Self| match first {
            Self::OneOf(values) => !values
                .iter()
                .any(|value| second.passes(Some(value.clone()))),
            Self::Absent => !second.passes(None),
            _ => false,
        };
        one_way(self, other) || one_way(other, self)
    }
}

/// `Case`, `!Case` or `Case=Dat|Acc`, with the name as it is written.
pub fn named_test<'a>(scanner: &mut Scanner<'a>) -> Parsed<(&'a str, Test)> {
    let is_negated = scanner.eat("!");
    let name = scanner.name("the name of a feature")?;
    if is_negated {
        return Ok((name, Test::Absent));
    }
    match scanner.eat_one(&COMPARISONS) {
        Some(comparison) => Ok((name, Test::read(scanner, comparison)?)),
        None => Ok((name, Test::Present)),
    }
}

/// All of these hold of one node.
pub type Description = Vec<(Feature, Test)>;

/// `[upos=NOUN, !Case]`.
pub fn description(scanner: &mut Scanner) -> Parsed<Description> {
    scanner.expect("[")?;
    let mut tests = Vec::new();
    while !scanner.eat("]") {
        let (name, test) = named_test(scanner)?;
        tests.push((Feature::new(name), test));
        if !scanner.eat(",") && !scanner.sees("]") {
            return scanner.expected(", or ]");
        }
    }
    Ok(tests)
}

/// All of these hold of the parts of a label. The part `label` is the whole.
#[derive(Clone, Debug, Default)]
pub struct LabelTest(pub Vec<(Text, Test)>);

impl LabelTest {
    /// What stands between the brackets of `-[…]->`.
    pub fn read(scanner: &mut Scanner) -> Parsed<Self> {
        let mut ahead = scanner.clone();
        let has_parts = ahead.sees("!")
            || (ahead.name("").is_ok() && ["=", "<>", ","].iter().any(|sign| ahead.sees(sign)));
        if !has_parts {
            let comparison = if scanner.eat("^") {
                Comparison::Unequal
            } else {
                Comparison::Equal
            };
            return Ok(Self(vec![(
                "label".into(),
                Test::read(scanner, comparison)?,
            )]));
        }
        let part = |scanner: &mut Scanner| {
            let mut ahead = scanner.clone();
            if ahead.name("").is_ok() && !ahead.sees("=") && !ahead.sees("<>") {
                return ahead.expected("= or <>; =* asks only that the part is there");
            }
            named_test(scanner).map(|(name, test)| (name.into(), test))
        };
        scanner.list(",", part).map(Self)
    }

    /// Reads `->` or `-[…]->`, if one comes next.
    pub fn of_arrow(scanner: &mut Scanner) -> Parsed<Option<Self>> {
        if !scanner.eat("-[") {
            return Ok(scanner.eat("->").then(Self::default));
        }
        let test = Self::read(scanner)?;
        scanner.expect("]->").map(|()| Some(test))
    }

    pub fn passes(&self, label: &Label) -> bool {
        self.0
            .iter()
            .all(|(part, test)| test.passes(label.get(part)))
    }

    /// The one label that it spells out, if it does.
    pub fn exact(&self) -> Option<Label> {
        let mut label = Label::default();
        for (part, test) in &self.0 {
            let Test::OneOf(values) = test else {
                return None;
            };
            label
                .set(part, values.first().filter(|_| values.len() == 1)?)
                .ok()?;
        }
        Some(label)
    }
}
