//! What the commands that train share: their flags, and the model that they start from.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use clap::builder::BoolishValueParser;

use super::choices::{ENGINES, LEARNERS, LIFTINGS, MORPHOLOGIES, SYSTEMS, name_of, one_of};
use super::input::Reading;
use super::progress::watched;
use super::verdict::note;
use crate::learn::encoder::{self, Encoder};
use crate::model::Model;
use crate::parser::engines::transition::{FeatureModel, LearnerKind, Lifting, System};
use crate::parser::features::Morphology;
use crate::parser::{EngineKind, Recipe};
use crate::treebank::Sentence;

/// So many sentences show what language a text is in.
pub const LANGUAGE_SAMPLE: usize = 200;

/// Gives a model the encoder that its recipe names.
pub fn connect_encoder(model: &mut Model) -> Result<()> {
    let cache = crate::store::folders::cache().map(|folder| folder.join("vectors"));
    model.encoder = model
        .recipe()
        .encoder
        .as_ref()
        .map(|name| Encoder::open(name, cache))
        .transpose()?;
    Ok(())
}

/// Fails if the encoder has, since the results would then silently be worse.
pub fn check_encoder(model: &Model) -> Result<()> {
    model
        .encoder
        .as_ref()
        .and_then(|encoder| encoder.take_failure())
        .map_or(Ok(()), |failure| Err(anyhow!(failure)))
}

pub fn trained(start: &Model, trees: &[Sentence]) -> Result<Model> {
    let mut model = start.sized_for(trees);
    watched("learning", |progress| model.train(trees, progress))?;
    check_encoder(&model)?;
    Ok(model)
}

#[derive(Args)]
#[command(next_help_heading = "Parser")]
pub struct Learning {
    /// The parsing method
    #[arg(long, value_parser = one_of(ENGINES), default_value = name_of(ENGINES, Recipe::default().engine))]
    engine: EngineKind,
    /// Let a transition parser vote: more accurate, and slower (crf engine) [default: yes when annotating]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    vote: Option<bool>,
    /// The transition system (transition engine)
    #[arg(long, value_parser = one_of(SYSTEMS), hide_short_help = true)]
    #[arg(default_value = name_of(SYSTEMS, Recipe::default().system))]
    system: System,
    /// What chooses the next transition (transition engine)
    #[arg(long, value_parser = one_of(LEARNERS), hide_short_help = true)]
    #[arg(default_value = name_of(LEARNERS, Recipe::default().learner))]
    learner: LearnerKind,
    /// How lifted arcs are recorded in labels (transition engine)
    #[arg(long, value_parser = one_of(LIFTINGS), hide_short_help = true)]
    #[arg(default_value = name_of(LIFTINGS, Recipe::default().pseudo_projective))]
    pseudo_projective: Lifting,
    /// 1 scores arcs alone, 2 also pairs of siblings (mst engine)
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..=2), hide_short_help = true)]
    #[arg(default_value_t = Recipe::default().order)]
    order: u8,
    /// Build only projective trees (mst engine)
    #[arg(long, hide_short_help = true)]
    projective: bool,
    /// How FEATS inform arcs (mst and crf engines)
    #[arg(long, value_parser = one_of(MORPHOLOGIES), hide_short_help = true)]
    #[arg(default_value = name_of(MORPHOLOGIES, Recipe::default().morphology))]
    morphology: Morphology,
    /// The same seed and data give the same model
    #[arg(long, default_value_t = Recipe::default().seed, hide_short_help = true)]
    seed: u64,
    /// A file of features, or `standard` for the paper's (transition engine)
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    features: Option<PathBuf>,
    /// Also use a pretrained multilingual encoder; the first use downloads 1.1 GB
    #[arg(long)]
    encoder: bool,
    /// Use this encoder of the XLM-RoBERTa family: a name on Hugging Face, or a folder
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    encoder_model: Option<String>,
}

impl Learning {
    /// The flags that are given and that the engine does not use, each with the engines that do.
    fn idle_flags(&self) -> Vec<(&'static str, &'static str)> {
        let default = Recipe::default();
        let is = |engine: EngineKind| self.engine == engine;
        // The voter of the crf engine is a transition parser.
        let has_transitions =
            is(EngineKind::Transition) || (is(EngineKind::Crf) && self.vote == Some(true));
        let flags = [
            (
                "--system",
                self.system != default.system && !has_transitions,
                "transition",
            ),
            (
                "--learner",
                self.learner != default.learner && !has_transitions,
                "transition",
            ),
            (
                "--features",
                self.features.is_some() && !has_transitions,
                "transition",
            ),
            (
                "--pseudo-projective",
                self.pseudo_projective != default.pseudo_projective && !has_transitions,
                "transition",
            ),
            (
                "--order",
                self.order != default.order && !is(EngineKind::Mst),
                "mst",
            ),
            (
                "--projective",
                self.projective && !is(EngineKind::Mst),
                "mst",
            ),
            (
                "--vote",
                self.vote == Some(true) && !is(EngineKind::Crf),
                "crf",
            ),
            (
                "--morphology",
                self.morphology != default.morphology && is(EngineKind::Transition),
                "crf or mst",
            ),
        ];
        flags
            .into_iter()
            .filter(|&(_, is_idle, _)| is_idle)
            .map(|(flag, _, engines)| (flag, engines))
            .collect()
    }

    fn warn_of_idle_flags(&self) {
        for (flag, engines) in self.idle_flags() {
            note(format!(
                "{flag} belongs to --engine {engines}, and this is the {} engine",
                name_of(ENGINES, self.engine)
            ));
        }
    }
    pub fn recipe(&self) -> Result<Recipe> {
        let read = |path: &PathBuf| match path.to_str() {
            Some("standard") if !path.exists() => Ok(FeatureModel::standard()),
            _ => {
                let text = crate::conll::read_text(path)?;
                FeatureModel::parse(&text)
                    .map_err(|(line, cause)| anyhow!("{}:{line}: {cause}", path.display()))
            }
        };
        // A folder is recorded by its whole path, so that the model works from anywhere.
        let located = |name: &String| {
            Path::new(name)
                .canonicalize()
                .map_or(name.clone(), |folder| folder.display().to_string())
        };
        let encoder = self
            .encoder_model
            .as_ref()
            .map(located)
            .or(self.encoder.then(|| encoder::DEFAULT_NAME.into()));
        ensure!(
            encoder.is_none() || self.engine == EngineKind::Crf,
            "the encoder works with the default engine; leave out --engine"
        );
        self.warn_of_idle_flags();
        Ok(Recipe {
            engine: self.engine,
            vote: self.vote,
            system: self.system,
            learner: self.learner,
            features: self.features.as_ref().map(read).transpose()?,
            pseudo_projective: self.pseudo_projective,
            order: self.order,
            projective: self.projective,
            morphology: self.morphology,
            seed: self.seed,
            encoder,
        })
    }

    /// A model that has learned nothing yet.
    pub fn blank(&self) -> Result<Model> {
        connected(Model::new(&self.recipe()?))
    }
}

pub fn connected(mut model: Model) -> Result<Model> {
    connect_encoder(&mut model)?;
    Ok(model)
}

// For the commands that take either a trained model or the flags for a new one.
#[derive(Args)]
pub struct Start {
    /// Start from a model that `espalier train` made, also one of other languages
    #[arg(short, long, value_name = "MODEL")]
    pub model: Option<PathBuf>,
    /// Take the model for one of other languages, or for one of this, where the guess is wrong
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes", requires = "model")]
    as_starter: Option<bool>,
    #[command(flatten)]
    pub learning: Learning,
}

impl Start {
    /// The model in the file, or else a blank one, still without its encoder.
    fn unconnected(&self, vote_by_default: Option<bool>) -> Result<Model> {
        let recipe = self.learning.recipe()?;
        let Some(path) = &self.model else {
            return Ok(Model::new(&Recipe {
                vote: recipe.vote.or(vote_by_default),
                ..recipe
            }));
        };
        let name = || path.display().to_string();
        let model = Model::read(File::open(path).with_context(name)?).with_context(name)?;
        ensure!(
            recipe == Recipe::default() || recipe == *model.recipe(),
            "{} has its own engine and encoder; leave those flags out, or train a new model with them",
            path.display()
        );
        Ok(model)
    }

    /// The model to learn on from, and what to say of it. One of other languages only advises.
    fn for_learning(
        &self,
        model: Model,
        text: &[Sentence],
        vote_by_default: Option<bool>,
    ) -> (Model, Option<String>) {
        let is_starter =
            || self.model.is_some() && (model.languages > 1 || model.finds_foreign(text));
        if !self.as_starter.unwrap_or_else(is_starter) {
            return (model, None);
        }
        let remark = match model.languages {
            1 if self.as_starter.is_some() => "the model serves as a starter".to_owned(),
            1 => "the model seems to be of another language, so it serves as a starter; --as-starter=no overrules that".to_owned(),
            languages => format!("the model of {languages} languages serves as a starter, for as long as it helps"),
        };
        (
            model.into_starter(self.learning.vote.or(vote_by_default)),
            Some(remark),
        )
    }

    /// For the commands that train at once.
    pub fn load_for_learning(&self, text: &[Sentence]) -> Result<Model> {
        let (model, remark) = self.for_learning(self.unconnected(None)?, text, None);
        remark.into_iter().for_each(note);
        connected(model)
    }

    /// A model of several languages gives the lemmas, cuts and features of none of them to another.
    pub fn load_for_parsing(&self, text: &[Sentence]) -> Result<Model> {
        let model = self.load()?;
        let is_starter = self
            .as_starter
            .unwrap_or_else(|| model.languages > 1 && model.finds_foreign(text));
        if !is_starter {
            return Ok(model);
        }
        note("the model is of other languages, so it gives tags and trees alone");
        Ok(model.into_starter(None))
    }

    fn load(&self) -> Result<Model> {
        connected(self.unconnected(None)?)
    }
}

// For the commands that learn from sentences as they are accepted.
#[derive(Args)]
pub struct Annotating {
    /// Also learn from this file's trees
    #[arg(long, value_name = "OTHER")]
    train: Vec<PathBuf>,
    /// Retrain after this many accepted sentences; 0 for never [default: 20]
    #[arg(long, value_name = "N")]
    pub retrain_every: Option<usize>,
    #[command(flatten)]
    pub start: Start,
}

impl Annotating {
    /// Training runs in the background, so the vote costs no waiting and is on by default.
    pub fn unconnected(&self) -> Result<Model> {
        self.start.unconnected(Some(true))
    }

    pub fn for_text(&self, model: Model, text: &[Sentence]) -> (Model, Option<String>) {
        self.start.for_learning(model, text, Some(true))
    }

    pub fn extra_trees(&self) -> Result<Vec<Sentence>> {
        Reading::default().trees(&self.train)
    }

    /// The files that it learns from, besides the one being annotated.
    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.train.iter().chain(&self.start.model)
    }
}
