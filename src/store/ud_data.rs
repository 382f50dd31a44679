//! The lists of UD's official validator. They change often and are not ours, so they are read from its `data` folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::treebank::language::Language;
use crate::treebank::{Text, ud};

pub const HOW_TO_GET: &str =
    "get them with `pip install udtools`, or name the data folder of UD's tools with --ud-data";
const IN_PACKAGES: &str = "udtools/data";
const FEATURES_FILE: &str = "feats.json";

/// By language, and then by what the entry is about.
type Table<Entry> = BTreeMap<Text, BTreeMap<Text, Entry>>;

#[derive(Deserialize)]
struct File<Entry> {
    #[serde(
        alias = "features",
        alias = "deprels",
        alias = "edeprels",
        alias = "auxiliaries",
        alias = "expressions"
    )]
    table: Table<Entry>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct FeatureEntry {
    permitted: u32,
    uvalues: Vec<Text>,
    lvalues: Vec<Text>,
    unused_uvalues: Vec<Text>,
    unused_lvalues: Vec<Text>,
    /// The numbers are sometimes written as strings.
    byupos: BTreeMap<Text, BTreeMap<Text, serde_json::Value>>,
}

#[derive(Deserialize)]
struct LabelEntry {
    permitted: u32,
}

#[derive(Deserialize)]
struct ExtensionEntry {
    extends: Vec<Text>,
}

#[derive(Deserialize)]
struct AuxiliaryEntry {
    functions: Vec<Function>,
}

#[derive(Deserialize)]
struct Function {
    function: Text,
}

fn table<Entry: DeserializeOwned>(folder: &Path, name: &str) -> Result<Table<Entry>> {
    let path = folder.join(name);
    let bytes = std::fs::read(&path).map_err(|error| {
        anyhow!(
            "can't read UD's lists in {}: {error}; {HOW_TO_GET}",
            path.display()
        )
    })?;
    let file: File<Entry> = serde_json::from_slice(&bytes)
        .with_context(|| format!("{} is not as UD's tools have it", path.display()))?;
    Ok(file.table)
}

fn features_by_tag(entries: BTreeMap<Text, FeatureEntry>) -> BTreeMap<Text, BTreeSet<Text>> {
    let mut by_tag: BTreeMap<Text, BTreeSet<Text>> = BTreeMap::new();
    for (name, entry) in entries.iter().filter(|(_, entry)| entry.permitted > 0) {
        let documented = [
            &entry.uvalues,
            &entry.lvalues,
            &entry.unused_uvalues,
            &entry.unused_lvalues,
        ];
        for (tag, values) in &entry.byupos {
            let allowed = values.iter().filter(|&(value, count)| {
                *count != 0 && documented.iter().any(|list| list.contains(value))
            });
            by_tag
                .entry(tag.clone())
                .or_default()
                .extend(allowed.map(|(value, _)| format!("{name}={value}").into()));
        }
    }
    by_tag
}

/// Every language that UD lists, by its code.
pub fn read(folder: &Path) -> Result<BTreeMap<Text, Language>> {
    let mut features = table::<FeatureEntry>(folder, FEATURES_FILE)?;
    let mut labels = table::<LabelEntry>(folder, "deprels.json")?;
    let mut extensions = table::<ExtensionEntry>(folder, "edeprels.json")?;
    let mut auxiliaries = table::<AuxiliaryEntry>(folder, "data.json")?;
    let mut spaced = table::<IgnoredAny>(folder, "tospace.json")?;
    labels.insert(
        "ud".into(),
        ud::RELATIONS
            .iter()
            .map(|&(name, _)| (name.into(), LabelEntry { permitted: 1 }))
            .collect(),
    );
    let codes: BTreeSet<Text> = features
        .keys()
        .chain(labels.keys())
        .chain(extensions.keys())
        .chain(auxiliaries.keys())
        .chain(spaced.keys())
        .cloned()
        .collect();
    let language = |code: Text| {
        let verbs = auxiliaries.remove(&code).unwrap_or_default();
        let with_function = |test: fn(&str) -> bool| {
            verbs
                .iter()
                .filter(|(_, entry)| entry.functions.iter().any(|own| test(&own.function)))
                .map(|(lemma, _)| lemma.clone())
                .collect()
        };
        let own_labels = labels
            .remove(&code)
            .into_iter()
            .flatten()
            .filter(|(_, entry)| entry.permitted > 0);
        let language = Language {
            features: Some(features_by_tag(features.remove(&code).unwrap_or_default())),
            labels: Some(own_labels.map(|(label, _)| label).collect()),
            extensions: Some(
                extensions
                    .remove(&code)
                    .into_iter()
                    .flatten()
                    .map(|(marker, entry)| (marker, entry.extends))
                    .collect(),
            ),
            auxiliaries: Some(with_function(|function| function != "cop.PRON")),
            copulas: Some(with_function(|function| function.starts_with("cop."))),
            words_with_spaces: Some(
                spaced
                    .remove(&code)
                    .into_iter()
                    .flatten()
                    .map(|(pattern, _)| pattern.into())
                    .collect(),
            ),
            code: code.clone(),
            ..Language::default()
        };
        (code, language)
    };
    Ok(codes.into_iter().map(language).collect())
}

/// Where a Python installed under `prefix` keeps its packages.
fn package_folders(prefix: &Path) -> Vec<PathBuf> {
    let versions = prefix
        .join("lib")
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| entry.file_name().to_string_lossy().starts_with("python3"));
    let of_versions = versions
        .flat_map(|entry| ["site-packages", "dist-packages"].map(|name| entry.path().join(name)));
    of_versions
        .chain([prefix.join("Lib/site-packages")])
        .collect()
}

/// For a Python that is reached through a launcher, as pyenv's is.
fn ask_python() -> Option<PathBuf> {
    // The folder that it runs in comes off its path first, since a treebank's folder may hold anything.
    let script = "import sys; sys.path = [p for p in sys.path if p]; import importlib.util as u; print(u.find_spec('udtools').submodule_search_locations[0])";
    let ask = |python: &str| {
        std::process::Command::new(python)
            .args(["-c", script])
            .output()
            .ok()
            .filter(|output| output.status.success())
    };
    let output = ["python3", "python"].into_iter().find_map(ask)?;
    Some(Path::new(String::from_utf8(output.stdout).ok()?.trim()).join("data"))
}

/// The data folder of an installed udtools: beside this program, or beside another on the path.
pub fn installed() -> Option<PathBuf> {
    let (own, path) = (
        std::env::current_exe().ok(),
        std::env::var_os("PATH").unwrap_or_default(),
    );
    let programs = own
        .and_then(|own| Some(own.parent()?.to_owned()))
        .into_iter()
        .chain(std::env::split_paths(&path));
    let packages = programs
        .filter_map(|folder| {
            Some(package_folders(
                folder.parent().filter(|_| folder.is_absolute())?,
            ))
        })
        .flatten();
    let has_lists = |folder: &PathBuf| folder.join(FEATURES_FILE).is_file();
    packages
        .map(|folder| folder.join(IN_PACKAGES))
        .find(has_lists)
        .or_else(|| ask_python().filter(has_lists))
}
