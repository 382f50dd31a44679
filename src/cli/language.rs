//! The language of a treebank, and its lists.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::Args;

use crate::store::{Settings, ud_data};
use crate::treebank::Text;
use crate::treebank::language::{Language, Languages};

#[derive(Args, Default)]
#[command(next_help_heading = "Language")]
pub struct LanguageFlags {
    /// The code of the treebank's language, whose lists in UD then apply [default: from the settings or a UD file name]
    #[arg(long, value_name = "CODE")]
    lang: Option<String>,
    /// The data folder of UD's tools [default: that of an installed udtools]
    #[arg(long, value_name = "FOLDER")]
    ud_data: Option<PathBuf>,
    #[arg(skip)]
    listed: OnceCell<BTreeMap<Text, Language>>,
    #[arg(skip)]
    said: RefCell<BTreeSet<String>>,
}

/// The `en` of `en_ewt-ud-train.conllu`, and whether the name has UD's own `-ud-` too.
fn code_in_name(path: &Path) -> Option<(&str, bool)> {
    let name = path.file_name()?.to_str()?;
    let (code, rest) = name.split_once('_')?;
    let is_code =
        matches!(code.len(), 2 | 3) && code.bytes().all(|letter| letter.is_ascii_lowercase());
    (is_code && rest.contains('-')).then_some((code, rest.contains("-ud-")))
}

impl LanguageFlags {
    fn listed(&self, settings: &Settings) -> Result<&BTreeMap<Text, Language>> {
        if self.listed.get().is_none() {
            let folder = self
                .ud_data
                .clone()
                .or(settings.ud_data.clone())
                .or_else(ud_data::installed);
            _ = self.listed.set(ud_data::read(&folder.with_context(|| {
                format!(
                    "UD's lists for each language are missing; {}",
                    ud_data::HOW_TO_GET
                )
            })?)?);
        }
        self.listed.get().context("UD's lists are missing")
    }

    fn say_once(&self, remark: String, remarks: &mut Vec<String>) {
        remarks.extend(
            self.said
                .borrow_mut()
                .insert(remark.clone())
                .then_some(remark),
        );
    }

    fn of_code(
        &self,
        code: &str,
        settings: &Settings,
        remarks: &mut Vec<String>,
    ) -> Result<Arc<Languages>> {
        let others = self.listed(settings)?.clone();
        let main = others.get(code).cloned().unwrap_or_else(|| {
            self.say_once(format!("UD does not list the language {code} yet, so only the lists in espalier.toml apply"), remarks);
            settings.own_language(code)
        });
        Ok(Arc::new(Languages { main, others }))
    }

    /// For checking at level 4 or 5.
    pub fn required(
        &self,
        path: &Path,
        settings: &Settings,
        remarks: &mut Vec<String>,
    ) -> Result<Arc<Languages>> {
        let given = self.lang.as_deref().or(settings.lang.as_deref());
        let code = given.or(code_in_name(path).map(|(code, _)| code));
        let code = code.with_context(|| {
            format!(
                "{}: levels 4 and 5 need its language; give --lang CODE, or lang in espalier.toml",
                path.display()
            )
        })?;
        if given.is_none() {
            self.say_once(
                format!(
                    "the language seems to be {code}, by the file's name (--lang overrides this)"
                ),
                remarks,
            );
        }
        self.of_code(code, settings, remarks)
    }

    /// For proposing and marking, which go on without the lists unless a flag asked for them.
    pub fn if_known(
        &self,
        path: &Path,
        settings: &Settings,
        remarks: &mut Vec<String>,
    ) -> Result<Option<Arc<Languages>>> {
        let given = self.lang.as_deref().or(settings.lang.as_deref());
        let Some(code) = given.or(code_in_name(path)
            .filter(|&(_, is_sure)| is_sure)
            .map(|(code, _)| code))
        else {
            return Ok(None);
        };
        match self.of_code(code, settings, remarks) {
            Err(error) if self.lang.is_none() && self.ud_data.is_none() => {
                remarks.extend(given.map(|_| format!("{error:#}")));
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}
