//! Format 2: a list of named sections, with rounded weights.
//!
//! Any section but the recipe may be missing, and its learner then starts untrained. A new part, or a
//! new layout for an old one, gets a section with a new name. A release that doesn't know the name
//! skips the section, or refuses the model if the section is marked as essential.

use std::io::Read;

use flate2::Compression;
use flate2::bufread::{DeflateDecoder, DeflateEncoder};
use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::error::{ModelError, Restored};
use super::of_customs::{Customs, LaterTraits, Punctuator};
use super::of_glossary::Glossary;
use super::of_heads::Heads;
use super::of_parser::{Engine, Habits, Labeller};
use super::of_precedents::Precedents;
use super::of_recipe::Recipe;
use super::of_segmenter::Segmenter;
use super::of_tagger::Tagger;
use super::of_transition::Transition;
use super::weights::{RoundedMatrix, RoundedTable};
use crate::learn::TemplateSet;
use crate::model::advice::Blend;
use crate::model::learners::Model;
use crate::model::starter::{Borrowed, Starter, Trust};
use crate::parser::features::{arcs, labels};
use crate::parser::{self, TreeParser, Voter};
use crate::{segmenter, tagger};

const RECIPE: &str = "recipe";
const HABITS: &str = "habits";
const TAGGER: &str = "tagger";
const ENGINE: &str = "engine";
const LABELLER: &str = "labeller";
const VOTER: &str = "voter";
const ENCODER_HEADS: &str = "encoder-heads";
const PRECEDENTS: &str = "precedents";
const SEGMENTER: &str = "segmenter";
const CUSTOMS: &str = "customs";
const PUNCTUATION: &str = "punctuation";
const LATER_TRAITS: &str = "word-order";
const LANGUAGES: &str = "languages";
/// A whole model of this format, which has no starter of its own.
const STARTER: &str = "starter";
const TRUST: &str = "trust";
/// It has no content, and says that the encoder's heads see centred sentences.
const CENTRING: &str = "centring";
const GLOSSARY: &str = "glossary";
const MISSES: &str = "misses";
const KNOWN: [&str; 18] = [
    MISSES,
    GLOSSARY,
    CENTRING,
    LANGUAGES,
    STARTER,
    TRUST,
    LATER_TRAITS,
    CUSTOMS,
    PUNCTUATION,
    PRECEDENTS,
    SEGMENTER,
    RECIPE,
    HABITS,
    TAGGER,
    ENGINE,
    LABELLER,
    VOTER,
    ENCODER_HEADS,
];

#[derive(Serialize, Deserialize)]
pub struct Section<'a> {
    pub name: &'a str,
    /// Whether the model would be wrong without it, and not just weaker.
    pub is_essential: bool,
    /// The numbers of the feature templates that its weights were trained with.
    pub templates: Vec<u32>,
    /// Postcard, compressed with deflate.
    pub body: &'a [u8],
}

/// The most that a section may unpack to.
const MAX_SECTION_BYTES: u64 = 1 << 30;

fn in_postcard(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("a model holds nothing that postcard can't write")
}

fn encoded(value: &impl Serialize) -> Vec<u8> {
    let mut packed = Vec::new();
    DeflateEncoder::new(&in_postcard(value)[..], Compression::fast())
        .read_to_end(&mut packed)
        .expect("reading from memory can't fail");
    packed
}

fn decoded<Body: DeserializeOwned>(packed: &[u8]) -> Restored<Body> {
    let mut bytes = Vec::new();
    let mut unpacker = DeflateDecoder::new(packed).take(MAX_SECTION_BYTES);
    unpacker
        .read_to_end(&mut bytes)
        .map_err(|_| ModelError::Damaged)?;
    Ok(postcard::from_bytes(&bytes)?)
}

/// The weights of the encoder's heads and then of the starter, each on tags, features, heads and labels.
type StoredTrust = [[f32; 4]; 2];

fn write_starter(starter: &Starter) -> Vec<u8> {
    let model = Model::of(
        starter.recipe.clone(),
        starter.tagger.clone(),
        starter.parser.clone(),
        None,
    );
    write(&Model {
        languages: starter.languages,
        ..model
    })
}

pub fn write(model: &Model) -> Vec<u8> {
    let TreeParser {
        habits,
        punctuator,
        engine,
        voter,
        labeller,
    } = &model.parser;
    let arc_templates = match engine {
        parser::Engine::Crf(crf) => crf.view.templates,
        parser::Engine::Mst(mst) => mst.view.templates,
        parser::Engine::Transition(_) => TemplateSet::default(),
    };
    let none = TemplateSet::default();
    let (first_pass, memory) = (&model.tagger.first_pass, model.segmenter.memory());
    type Writer<'a> = &'a (dyn Fn() -> Vec<u8> + Sync);
    let writers: [(&str, TemplateSet, Writer); 8] = [
        (CUSTOMS, none, &|| encoded(&Customs::of(&habits.customs))),
        (RECIPE, none, &|| encoded(&Recipe::of(&model.recipe))),
        (HABITS, none, &|| encoded(&Habits::of(habits))),
        (SEGMENTER, memory.templates, &|| {
            encoded(&Segmenter::of(memory))
        }),
        (TAGGER, first_pass.templates, &|| {
            encoded(&Tagger::of(first_pass))
        }),
        (PRECEDENTS, none, &|| {
            encoded(&Precedents::of(&model.tagger))
        }),
        (ENGINE, arc_templates, &|| encoded(&Engine::of(engine))),
        (LABELLER, labeller.templates, &|| {
            encoded(&Labeller::of(labeller))
        }),
    ];
    let mut parts: Vec<_> = writers
        .par_iter()
        .map(|&(name, templates, write)| (name, templates, write()))
        .collect();
    if !habits.order.has_first_rules {
        parts.push((LATER_TRAITS, none, encoded(&LaterTraits::of(&habits.order))));
        parts.push((MISSES, none, encoded(&habits.misses.0)));
    }
    if let Some(punctuator) = punctuator {
        parts.push((
            PUNCTUATION,
            punctuator.templates,
            encoded(&Punctuator::of(punctuator)),
        ));
    }
    if let Some(Voter(transition)) = voter {
        parts.push((VOTER, none, encoded(&Transition::of(transition))));
    }
    if let Some(heads) = &model.heads {
        parts.push((ENCODER_HEADS, none, encoded(&Heads::of(heads))));
        if heads.centres_sentences {
            parts.push((CENTRING, none, Vec::new()));
        }
    }
    if !model.tagger.glossary.is_empty() {
        parts.push((
            GLOSSARY,
            none,
            encoded(&Glossary::of(&model.tagger.glossary)),
        ));
    }
    if model.languages > 1 {
        parts.push((LANGUAGES, none, encoded(&(model.languages as u32))));
    }
    if let Some(Borrowed { starter, trust }) = &model.borrowed {
        let weights: StoredTrust = [trust.heads, trust.starter]
            .map(|blend| [blend.tags, blend.feats, blend.arcs, blend.labels]);
        parts.push((TRUST, none, encoded(&weights)));
        parts.push((
            STARTER,
            none,
            starter
                .stored
                .get_or_init(|| write_starter(starter))
                .clone(),
        ));
    }
    let mut sections = Vec::new();
    for (name, templates, body) in &parts {
        let is_essential = ![VOTER, ENCODER_HEADS, CUSTOMS, PUNCTUATION, LANGUAGES].contains(name);
        sections.push(Section {
            name,
            is_essential,
            templates: templates.numbers().collect(),
            body,
        });
    }
    in_postcard(&sections)
}

struct Sections<'a>(Vec<Section<'a>>);

impl Sections<'_> {
    fn find(&self, name: &str) -> Option<&Section<'_>> {
        self.0.iter().find(|section| section.name == name)
    }

    /// A section with its templates, all of which must be among those that this release has.
    fn learner<Body: DeserializeOwned>(
        &self,
        name: &str,
        known: TemplateSet,
    ) -> Restored<Option<(Body, TemplateSet)>> {
        let Some(section) = self.find(name) else {
            return Ok(None);
        };
        if let Some(unknown) = section.templates.iter().find(|&&number| !known.has(number)) {
            return Err(ModelError::Newer(format!(
                "feature template {unknown} in its {name}"
            )));
        }
        let templates = known
            .numbers()
            .filter(|number| section.templates.contains(number))
            .collect();
        Ok(Some((decoded(section.body)?, templates)))
    }

    fn plain<Body: DeserializeOwned>(&self, name: &str) -> Restored<Option<Body>> {
        Ok(self
            .learner(name, TemplateSet::default())?
            .map(|(body, _)| body))
    }

    fn tagger(&self) -> Restored<tagger::Tagger> {
        let Some((stored, templates)) =
            self.learner::<Tagger<RoundedMatrix>>(TAGGER, tagger::all_templates())?
        else {
            return Ok(tagger::Tagger::default());
        };
        let first_pass = stored.restore(templates)?;
        match self.plain::<Precedents>(PRECEDENTS)? {
            Some(precedents) => Ok(tagger::Tagger {
                glossary: self
                    .plain(GLOSSARY)?
                    .map(Glossary::restore)
                    .unwrap_or_default(),
                ..precedents.restore(first_pass)?
            }),
            None => Ok(tagger::Tagger {
                first_pass,
                ..Default::default()
            }),
        }
    }

    fn borrowed(&self) -> Restored<Option<Borrowed>> {
        let Some((section, weights)) = self.find(STARTER).zip(self.plain::<StoredTrust>(TRUST)?)
        else {
            return Ok(None);
        };
        let are_shares = weights
            .iter()
            .flatten()
            .all(|weight| (0.0..=1.0).contains(weight));
        if !are_shares
            || Sections(postcard::from_bytes(section.body)?)
                .find(STARTER)
                .is_some()
        {
            return Err(ModelError::Damaged);
        }
        let Model {
            recipe,
            tagger,
            parser,
            languages,
            ..
        } = read(section.body)?;
        let starter = Starter {
            recipe,
            tagger,
            parser,
            languages,
            stored: section.body.to_vec().into(),
        };
        let [of_heads, of_starter] = weights.map(|[tags, feats, arcs, labels]| Blend {
            tags,
            feats,
            arcs,
            labels,
        });
        Ok(Some(Borrowed {
            starter: starter.into(),
            trust: Trust::new(of_heads, of_starter, self.find(ENCODER_HEADS).is_some()),
        }))
    }

    fn habits(&self) -> Restored<parser::Habits> {
        let mut habits = self.plain(HABITS)?.map(Habits::restore).unwrap_or_default();
        habits.customs = self
            .plain(CUSTOMS)?
            .map(Customs::restore)
            .unwrap_or_default();
        if let Some(traits) = self.plain::<LaterTraits>(LATER_TRAITS)? {
            habits.order = traits.added_to(habits.order);
        }
        if let Some(misses) = self.plain::<u32>(MISSES)? {
            habits.misses = parser::Misses(misses);
        }
        Ok(habits)
    }

    fn segmenter(&self) -> Restored<segmenter::Segmenter> {
        match self.learner::<Segmenter>(SEGMENTER, segmenter::all_templates())? {
            Some((stored, templates)) => stored.restore(templates),
            None => Ok(Default::default()),
        }
    }

    fn engine(&self, recipe: &parser::Recipe) -> Restored<parser::Engine> {
        match self.learner::<Engine<RoundedMatrix, RoundedTable>>(ENGINE, arcs::all_templates())? {
            Some((engine, templates)) => engine.restore(templates),
            None => Ok(parser::Engine::new(recipe, 0)),
        }
    }

    fn labeller(&self) -> Restored<parser::labeller::Labeller> {
        match self.learner::<Labeller<RoundedMatrix>>(LABELLER, labels::all_templates())? {
            Some((labeller, templates)) => labeller.restore(templates),
            None => Ok(Default::default()),
        }
    }
}

pub fn read(body: &[u8]) -> Restored<Model> {
    let sections = Sections(postcard::from_bytes(body)?);
    if let Some(unknown) = sections
        .0
        .iter()
        .find(|section| section.is_essential && !KNOWN.contains(&section.name))
    {
        return Err(ModelError::Newer(format!(
            "a part called \"{}\"",
            unknown.name
        )));
    }
    let recipe = sections
        .plain::<Recipe>(RECIPE)?
        .ok_or(ModelError::Damaged)?
        .restore();
    let (engine, (tagger, labeller)) = rayon::join(
        || sections.engine(&recipe),
        || rayon::join(|| sections.tagger(), || sections.labeller()),
    );
    let voter = sections.plain::<Transition<RoundedMatrix>>(VOTER)?;
    let punctuator =
        sections.learner::<Punctuator>(PUNCTUATION, parser::punctuation::all_templates())?;
    let parser = TreeParser {
        habits: sections.habits()?,
        punctuator: punctuator
            .map(|(stored, templates)| stored.restore(templates))
            .transpose()?,
        engine: engine?,
        voter: voter.map(Transition::restore).transpose()?.map(Voter),
        labeller: labeller?,
    };
    let mut heads = sections
        .plain(ENCODER_HEADS)?
        .map(Heads::restore)
        .transpose()?;
    if let Some(heads) = &mut heads {
        heads.centres_sentences = sections.find(CENTRING).is_some();
    }
    Ok(Model {
        segmenter: sections.segmenter()?,
        borrowed: sections.borrowed()?,
        languages: sections.plain::<u32>(LANGUAGES)?.unwrap_or(1) as usize,
        ..Model::of(recipe, tagger?, parser, heads)
    })
}
