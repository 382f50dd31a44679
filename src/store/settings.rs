//! Settings: `config.toml` in the user's config folder, overridden by `espalier.toml` beside the data.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{anyhow, ensure};
use serde::Deserialize;

use super::folders;
use crate::query::{Prohibition, Query};
use crate::treebank::language::{ANY_TAG, Language, Languages};
use crate::treebank::{Scheme, Text};

const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LearnFrom {
    /// Every complete tree
    #[default]
    All,
    /// Only the trees accepted here
    Checked,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    /// As in the file
    #[default]
    File,
    /// The proposals that the parser is least sure of come first
    Uncertain,
    /// The likeliest errors in the file's own trees come first
    Review,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    #[default]
    Auto,
    Arcs,
    Rows,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(
    untagged,
    expecting = "a list such as [\"Case=Dat\"], or a table with one for each tag"
)]
enum FeatureList {
    ForAllTags(BTreeSet<Text>),
    ByTag(BTreeMap<Text, BTreeSet<Text>>),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Forbidden {
    request: Request,
    message: String,
}

/// It is read with the file, so that a mistake in it has its line.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
struct Request(Query);

impl TryFrom<String> for Request {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Query::parse(text.trim()).map(Self).map_err(|error| {
            format!(
                "in this request, after \"{}\": {error}",
                error.place(text.trim()).2
            )
        })
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    version: Option<u32>,
    pub annotator: Option<String>,
    pub theme: Option<String>,
    pub ascii: bool,
    pub mouse: Option<bool>,
    pub view: View,
    pub next: Order,
    pub learn_from: LearnFrom,
    pub retrain_every: Option<usize>,
    /// Overrules the guess of whether this is Universal Dependencies.
    pub ud: Option<bool>,
    pub several_roots: Option<bool>,
    tags: Vec<String>,
    labels: Vec<String>,
    pub lang: Option<String>,
    pub ud_data: Option<PathBuf>,
    /// These four are the lists of a language that UD doesn't have yet.
    features: Option<FeatureList>,
    auxiliaries: Option<BTreeSet<Text>>,
    copulas: Option<BTreeSet<Text>>,
    words_with_spaces: Option<Vec<String>>,
    forbidden: Vec<Forbidden>,
    guidance: BTreeMap<String, String>,
    /// Those of `lang`, once somebody has read them.
    #[serde(skip)]
    pub languages: Option<Arc<Languages>>,
    /// From a key to the name of a command.
    pub keys: BTreeMap<String, String>,
}

impl Settings {
    pub fn load(beside: &Path) -> anyhow::Result<Self> {
        let own = folders::real_path(beside).with_file_name("espalier.toml");
        Self::from_files(
            folders::config()
                .map(|folder| folder.join("config.toml"))
                .into_iter()
                .chain([own]),
        )
    }

    /// Later files override earlier ones, key by key.
    pub(super) fn from_files(paths: impl IntoIterator<Item = PathBuf>) -> anyhow::Result<Self> {
        let (mut merged, mut ud_data) = (toml::Table::new(), None);
        for path in paths.into_iter().filter(|path| path.is_file()) {
            let text = crate::conll::read_text(&path)?;
            require_version(&text, &path, VERSION)?;
            let own = parse_toml::<Self>(&text, &path)?;
            for pattern in own.words_with_spaces.iter().flatten() {
                ensure!(
                    regex::Regex::new(pattern).is_ok(),
                    "{}: \"{pattern}\" in words_with_spaces is no regular expression",
                    path.display()
                );
            }
            ud_data = own
                .ud_data
                .map(|folder| path.with_file_name("").join(folder))
                .or(ud_data);
            for (key, value) in parse_toml::<toml::Table>(&text, &path)? {
                match (merged.get_mut(&key), value) {
                    (Some(toml::Value::Table(old)), toml::Value::Table(new)) => old.extend(new),
                    (_, value) => _ = merged.insert(key, value),
                }
            }
        }
        Ok(Self {
            ud_data,
            ..merged.try_into()?
        })
    }

    pub fn prohibitions(&self) -> Vec<Prohibition> {
        self.forbidden
            .iter()
            .map(|rule| Prohibition {
                query: rule.request.0.clone(),
                message: rule.message.clone(),
            })
            .collect()
    }

    /// Its labels are the scheme's, and are checked as those.
    pub fn own_language(&self, code: &str) -> Language {
        let features = self.features.clone().map(|list| match list {
            FeatureList::ForAllTags(items) => BTreeMap::from([(ANY_TAG.into(), items)]),
            FeatureList::ByTag(by_tag) => by_tag,
        });
        Language {
            code: code.into(),
            features,
            auxiliaries: self.auxiliaries.clone(),
            copulas: self.copulas.clone(),
            words_with_spaces: self.words_with_spaces.clone(),
            ..Language::default()
        }
    }

    /// The guessed scheme, with what the treebank says of itself.
    pub fn scheme(&self, guessed: Scheme) -> Scheme {
        let lists_are_ud = self.tags.iter().all(|tag| crate::treebank::ud::is_tag(tag))
            && self
                .labels
                .iter()
                .all(|label| crate::treebank::ud::is_relation(label));
        Scheme {
            is_ud: self.ud.unwrap_or(guessed.is_ud && lists_are_ud),
            several_roots: self.several_roots.unwrap_or(guessed.several_roots),
            tags: self.tags.clone(),
            labels: self.labels.clone(),
            languages: self.languages.clone(),
            guidance: self.guidance.clone(),
        }
    }
}

/// Tells a file from a later release apart from a damaged one. A file that names no version has the first.
pub fn require_version(text: &str, path: &Path, newest: u32) -> anyhow::Result<()> {
    let table: toml::Table = parse_toml(text, path)?;
    let version = table
        .get("version")
        .and_then(toml::Value::as_integer)
        .unwrap_or(1);
    ensure!(
        version <= newest.into(),
        "{}: this has format {version}, from a newer espalier; update espalier",
        path.display()
    );
    Ok(())
}

/// Parses TOML, with errors as `file:line: cause`.
pub fn parse_toml<T: serde::de::DeserializeOwned>(text: &str, path: &Path) -> anyhow::Result<T> {
    toml::from_str(text).map_err(|error| {
        let line = 1 + error
            .span()
            .and_then(|span| text.get(..span.start))
            .map_or(0, |before| before.matches('\n').count());
        anyhow!("{}:{line}: {}", path.display(), error.message())
    })
}
