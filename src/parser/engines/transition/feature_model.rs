//! The feature language: one feature a line, such as `tag(stack[0]) & label(ldep(input[0]))`.
//! An address finds a word, an attribute reads it, and `&` joins attributes (Nivre et al. 2007, section 2.3).

use super::configuration::Configuration;

use crate::learn::{hash, mix, suffix};
use crate::parser::features::{Atom, Tokens, distance_bin};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    Stack(usize),
    Input(usize),
    Skipped(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Head,
    LeftmostDependent,
    RightmostDependent,
    LeftSibling,
    RightSibling,
    Previous,
    Next,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Atom(Atom),
    Suffix(usize),
    /// Each component of FEATS.
    Feats,
    Label,
    /// From the addressed word to the next one.
    Distance,
    /// What the prior makes of an arc from the addressed word to the next one, and back.
    Guess,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub attribute: Attribute,
    pub start: Start,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FeatureModel(pub Vec<Vec<Term>>);

/// What the learner sees of one state.
pub struct Instance {
    pub features: Vec<u32>,
    pub next_tag: u32,
}

const ABSENT: u32 = 0;
const CORE: &str = include_str!("models/core.txt");
const LEXICAL: &str = include_str!("models/lexical.txt");
const CONJUNCTIONS: &str = include_str!("models/conjunctions.txt");

impl FeatureModel {
    /// The standard model of the paper, section 3.2.
    pub fn standard() -> Self {
        Self::built_in(&[include_str!("models/standard.txt")])
    }

    /// The fewest features that parse well.
    pub fn core() -> Self {
        Self::built_in(&[CORE])
    }

    pub fn lexical() -> Self {
        Self::built_in(&[CORE, LEXICAL])
    }

    pub fn with_conjunctions() -> Self {
        Self::built_in(&[CORE, LEXICAL, CONJUNCTIONS])
    }

    fn built_in(parts: &[&str]) -> Self {
        Self::parse(&parts.concat()).expect("the built-in models are tested")
    }

    /// An error gives its line, counted from 1.
    pub fn parse(text: &str) -> Result<Self, (usize, String)> {
        let lines = text
            .trim_start_matches('\u{feff}')
            .lines()
            .map(|line| line.split('#').next().unwrap_or("").trim());
        let feature = |(index, line): (usize, &str)| {
            line.split('&')
                .map(Term::parse)
                .collect::<Result<_, _>>()
                .map_err(|cause| (index + 1, cause))
        };
        let features: Vec<_> = lines
            .enumerate()
            .filter(|line| !line.1.is_empty())
            .map(feature)
            .collect::<Result<_, _>>()?;
        if features.is_empty() {
            Err((
                1,
                "there are no features; write one a line, as in tag(stack[0])".into(),
            ))
        } else {
            Ok(Self(features))
        }
    }

    /// With `as_sets`, FEATS gives a feature for each component. Without, there is exactly one feature a line.
    pub fn extract(&self, tokens: &Tokens, state: &Configuration, as_sets: bool) -> Instance {
        let mut features = Vec::with_capacity(self.0.len() + 24);
        for (line, terms) in self.0.iter().enumerate() {
            let (mut feature, mut components) = (line as u32, None);
            for term in terms {
                let node = term.find(state);
                match node {
                    Some(node)
                        if term.attribute == Attribute::Feats
                            && as_sets
                            && components.is_none() =>
                    {
                        components = Some(node)
                    }
                    _ => {
                        feature = mix(
                            feature,
                            node.map_or(ABSENT, |node| term.read(tokens, state, node)),
                        )
                    }
                }
            }
            match components {
                Some(node) => features.extend(
                    tokens.nodes[node]
                        .feats
                        .iter()
                        .map(|feat| mix(feature, feat.item)),
                ),
                None => features.push(feature),
            }
        }
        Instance {
            features,
            next_tag: tokens.nodes[state.next()][Atom::Tag],
        }
    }
}

fn call(text: &str) -> Option<(&str, &str)> {
    text.trim()
        .strip_suffix(')')?
        .split_once('(')
        .map(|(name, inner)| (name.trim(), inner))
}

impl Term {
    fn parse(text: &str) -> Result<Self, String> {
        let (name, mut address) = call(text)
            .ok_or_else(|| format!("\"{}\" is not of the form attribute(address)", text.trim()))?;
        let attribute = match name {
            "form" => Attribute::Atom(Atom::Form),
            "lemma" => Attribute::Atom(Atom::Lemma),
            "tag" => Attribute::Atom(Atom::Tag),
            "xtag" => Attribute::Atom(Atom::FineTag),
            "refined" => Attribute::Atom(Atom::Refined),
            "case" => Attribute::Atom(Atom::Case),
            "marker" => Attribute::Atom(Atom::Marker),
            "role" => Attribute::Atom(Atom::Role),
            "feats" => Attribute::Feats,
            "label" => Attribute::Label,
            "distance" => Attribute::Distance,
            "guess" => Attribute::Guess,
            _ => Attribute::Suffix(name.strip_prefix("suffix").and_then(|length| length.parse().ok()).ok_or_else(|| {
                format!("\"{name}\" is not one of form, lemma, suffixN, tag, xtag, feats, label, refined, case, marker, role, distance, guess")
            })?),
        };
        let mut steps = Vec::new();
        while let Some((name, inner)) = call(address) {
            steps.push(match name {
                "head" => Step::Head,
                "ldep" => Step::LeftmostDependent,
                "rdep" => Step::RightmostDependent,
                "lsib" => Step::LeftSibling,
                "rsib" => Step::RightSibling,
                "prev" => Step::Previous,
                "next" => Step::Next,
                _ => {
                    return Err(format!(
                        "\"{name}\" is not one of head, ldep, rdep, lsib, rsib, prev, next"
                    ));
                }
            });
            address = inner;
        }
        steps.reverse();
        let place = address
            .trim()
            .strip_suffix(']')
            .and_then(|rest| rest.split_once('['));
        let start = match place.map(|(list, depth)| (list, depth.parse())) {
            Some(("stack", Ok(depth))) => Start::Stack(depth),
            Some(("input", Ok(depth))) => Start::Input(depth),
            Some(("skipped", Ok(depth))) => Start::Skipped(depth),
            _ => {
                return Err(format!(
                    "\"{}\" is not stack[N], input[N] or skipped[N]",
                    address.trim()
                ));
            }
        };
        Ok(Self {
            attribute,
            start,
            steps,
        })
    }

    fn find(&self, state: &Configuration) -> Option<usize> {
        let start = match self.start {
            Start::Stack(depth) => state.stack.iter().rev().nth(depth),
            Start::Input(depth) => state.input.iter().rev().nth(depth),
            Start::Skipped(depth) => state.skipped.iter().rev().nth(depth),
        };
        self.steps
            .iter()
            .try_fold(*start?, |node, step| match step {
                Step::Head => state.heads[node],
                Step::LeftmostDependent => state.children[node]
                    .first()
                    .copied()
                    .filter(|&child| child < node),
                Step::RightmostDependent => state.children[node]
                    .last()
                    .copied()
                    .filter(|&child| child > node),
                Step::LeftSibling => state.children[state.heads[node]?]
                    .iter()
                    .copied()
                    .rfind(|&sibling| sibling < node),
                Step::RightSibling => state.children[state.heads[node]?]
                    .iter()
                    .copied()
                    .find(|&sibling| sibling > node),
                Step::Previous => node.checked_sub(1).filter(|&word| word > 0),
                Step::Next => Some(node + 1).filter(|&word| node > 0 && word < state.heads.len()),
            })
    }

    fn read(&self, tokens: &Tokens, state: &Configuration, node: usize) -> u32 {
        let next = state.next();
        let guess = |dependent: usize, head: usize| {
            let guess = tokens.prior.guess(dependent, head);
            if dependent == 0 || guess.score < 0.0 {
                0
            } else {
                1 + 2 * guess.label as u32 + u32::from(guess.score > 2.0)
            }
        };
        match self.attribute {
            Attribute::Atom(atom) => tokens.nodes[node][atom],
            Attribute::Suffix(length) => hash(suffix(&tokens.nodes[node].form, length)),
            Attribute::Feats => tokens.nodes[node][Atom::Feats],
            Attribute::Label => state.labels[node].map_or(1, |label| label as u32 + 2),
            Attribute::Distance => {
                1 + if next == 0 {
                    6
                } else {
                    distance_bin(node, next)
                }
            }
            Attribute::Guess => mix(guess(node, next), guess(next, node)),
        }
    }
}
