//! Format 1: the parts one after another, with exact weights. It is read, and no longer written.

use std::ops::RangeInclusive;

use serde::Deserialize;

use super::error::Restored;
use super::of_heads::Heads;
use super::of_parser::{Engine, Habits, Labeller};
use super::of_recipe::Recipe;
use super::of_tagger::Tagger;
use super::of_transition::Transition;
use super::weights::{ExactMatrix, ExactTable};
use crate::learn::TemplateSet;
use crate::model::learners::Model;
use crate::parser::{TreeParser, Voter};

/// The templates that every model of this format was trained with.
const TAGGER_TEMPLATES: &[RangeInclusive<u32>] = &[1..=11, 20..=32, 40..=45, 50..=50];
const ARC_TEMPLATES: &[RangeInclusive<u32>] =
    &[10..=11, 21..=23, 31..=35, 40..=41, 51..=52, 100..=139];
const LABEL_TEMPLATES: &[RangeInclusive<u32>] =
    &[1..=2, 100..=113, 120..=120, 130..=164, 200..=206];

#[derive(Deserialize)]
struct Body {
    recipe: Recipe,
    habits: Habits,
    tagger: Tagger<ExactMatrix>,
    engine: Engine<ExactMatrix, ExactTable>,
    voter: Option<Transition<ExactMatrix>>,
    labeller: Labeller<ExactMatrix>,
    heads: Option<Heads>,
}

fn templates(ranges: &[RangeInclusive<u32>]) -> TemplateSet {
    ranges.iter().cloned().flatten().collect()
}

pub fn read(body: &[u8]) -> Restored<Model> {
    let body: Body = postcard::from_bytes(body)?;
    let parser = TreeParser {
        habits: body.habits.restore(),
        punctuator: None,
        engine: body.engine.restore(templates(ARC_TEMPLATES))?,
        voter: body.voter.map(Transition::restore).transpose()?.map(Voter),
        labeller: body.labeller.restore(templates(LABEL_TEMPLATES))?,
    };
    let first_pass = body.tagger.restore(templates(TAGGER_TEMPLATES))?;
    let tagger = crate::tagger::Tagger {
        first_pass,
        ..Default::default()
    };
    let heads = body.heads.map(Heads::restore).transpose()?;
    Ok(Model::of(body.recipe.restore(), tagger, parser, heads))
}
