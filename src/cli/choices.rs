//! The values of the flags that choose among a few things, with their help.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::conll::{Format, Glossed, InputFormat};
use crate::parser::EngineKind;
use crate::parser::engines::transition::{LearnerKind, Lifting, System};
use crate::parser::features::Morphology;
use crate::score::Standard;
use crate::store::{LearnFrom, Order};

pub struct Choice<Value> {
    value: Value,
    name: &'static str,
    alias: Option<&'static str>,
    help: &'static str,
}

const fn choice<Value>(value: Value, name: &'static str, help: &'static str) -> Choice<Value> {
    Choice {
        value,
        name,
        alias: None,
        help,
    }
}

impl<Value> Choice<Value> {
    fn for_clap(&self) -> PossibleValue {
        let value = PossibleValue::new(self.name).aliases(self.alias);
        if self.help.is_empty() {
            value
        } else {
            value.help(self.help)
        }
    }
}

pub fn one_of<Value: Copy + Send + Sync>(
    choices: &'static [Choice<Value>],
) -> impl TypedValueParser<Value = Value> {
    PossibleValuesParser::new(choices.iter().map(Choice::for_clap)).try_map(|name| {
        let chosen = choices
            .iter()
            .find(|choice| choice.for_clap().matches(&name, false));
        chosen
            .map(|choice| choice.value)
            .ok_or("there is no such value")
    })
}

/// The name of a value, to show as a flag's default.
pub fn name_of<Value: PartialEq>(choices: &[Choice<Value>], value: Value) -> &'static str {
    choices
        .iter()
        .find(|choice| choice.value == value)
        .map_or("", |choice| choice.name)
}

pub const FORMATS: &[Choice<InputFormat>] = &[
    choice(InputFormat::Table(Format::Conllu), "conllu", ""),
    choice(InputFormat::Table(Format::Conllx), "conllx", ""),
    choice(InputFormat::Table(Format::Conll2008), "conll2008", ""),
    choice(InputFormat::Table(Format::Conll2009), "conll2009", ""),
    choice(InputFormat::Table(Format::MaltTab), "malttab", ""),
    choice(
        InputFormat::Text,
        "text",
        "Running text, to be split into sentences and words",
    ),
    choice(
        InputFormat::Tokenised,
        "tokenised",
        "One sentence a line, with spaces between the words",
    ),
    choice(
        InputFormat::Glossed(Glossed::Flex),
        "flextext",
        "FLEx's interlinear export",
    ),
    choice(
        InputFormat::Glossed(Glossed::Toolbox),
        "toolbox",
        "Toolbox or Shoebox",
    ),
    choice(InputFormat::Glossed(Glossed::Elan), "eaf", "ELAN"),
    choice(
        InputFormat::Glossed(Glossed::Leipzig),
        "leipzig",
        "Glossed examples of three or four lines",
    ),
];

pub const STANDARDS: &[Choice<Standard>] = &[
    choice(
        Standard::Conll18,
        "conll18",
        "Every word counts, and label subtypes are ignored",
    ),
    choice(
        Standard::Conllx,
        "conllx",
        "Punctuation is not scored, and whole labels count",
    ),
];

pub const SOURCES: &[Choice<LearnFrom>] = &[
    choice(LearnFrom::All, "all", "Every complete tree"),
    choice(
        LearnFrom::Checked,
        "checked",
        "Only the trees accepted here",
    ),
];

pub const ORDERS: &[Choice<Order>] = &[
    choice(Order::File, "file", "As in the file"),
    choice(
        Order::Uncertain,
        "uncertain",
        "The proposals that the parser is least sure of come first",
    ),
    choice(
        Order::Review,
        "review",
        "The likeliest errors in the file's own trees come first",
    ),
];

pub const ENGINES: &[Choice<EngineKind>] = &[
    choice(
        EngineKind::Crf,
        "crf",
        "Two conditional random fields and a reviser: the most accurate",
    ),
    choice(EngineKind::Transition, "transition", "MaltParser's method"),
    choice(EngineKind::Mst, "mst", "MSTParser's method"),
];

pub const SYSTEMS: &[Choice<System>] = &[
    choice(System::ArcEager, "arc-eager", ""),
    choice(System::ArcStandard, "arc-standard", ""),
    choice(System::CovingtonProjective, "covington-projective", ""),
    choice(
        System::CovingtonNonprojective,
        "covington-nonprojective",
        "",
    ),
];

pub const LEARNERS: &[Choice<LearnerKind>] = &[
    choice(
        LearnerKind::Linear,
        "linear",
        "An online large-margin linear learner",
    ),
    choice(
        LearnerKind::Svm,
        "svm",
        "A support vector machine with a quadratic kernel",
    ),
    choice(LearnerKind::Mbl, "mbl", "Memory-based learning"),
];

pub const LIFTINGS: &[Choice<Lifting>] = &[
    choice(Lifting::None, "none", "Lift, and record nothing"),
    choice(
        Lifting::Head,
        "head",
        "A lifted arc records the label of its true head",
    ),
    choice(
        Lifting::Path,
        "path",
        "The arcs that it was lifted over are marked",
    ),
    Choice {
        alias: Some("head-path"),
        ..choice(Lifting::HeadPath, "head+path", "Both")
    },
];

pub const MORPHOLOGIES: &[Choice<Morphology>] = &[
    choice(Morphology::None, "none", "No morphological features"),
    choice(
        Morphology::Cross,
        "cross",
        "Every feature of the head with every feature of the dependent, as in MSTParser",
    ),
    choice(
        Morphology::Agreement,
        "agreement",
        "Whether head and dependent agree, after Hohensee and Bender",
    ),
];
