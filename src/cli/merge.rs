//! `espalier merge`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::input::Reading;
use super::verdict::{Verdict, note};
use crate::store::{List, MergedFile, atomic, merge_files, merge_lists};

/// Merge two versions of a treebank into OURS, sentence by sentence and field by field
#[derive(Args)]
#[command(
    after_help = "As git's merge driver:\n  git config merge.espalier.driver 'espalier merge %O %A %B'\n  echo '*.conllu* merge=espalier' >> .gitattributes\n\nExample:\n  espalier merge base.conllu ours.conllu theirs.conllu"
)]
pub struct Merge {
    base: PathBuf,
    ours: PathBuf,
    theirs: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Merge {
    fn merge_lists(&self, list: List) -> Result<Vec<u8>> {
        let read = |path: &PathBuf| {
            list.parse(&std::fs::read_to_string(path)?)
                .with_context(|| path.display().to_string())
        };
        let (base, ours, theirs) = (read(&self.base)?, read(&self.ours)?, read(&self.theirs)?);
        Ok(list
            .text(merge_lists(&base, &ours, &theirs).into_iter())
            .into_bytes())
    }

    pub(super) fn run(self) -> Result<Verdict> {
        let write = |bytes: &[u8]| {
            atomic::write(&self.ours, bytes)
                .with_context(|| format!("can't write {}", self.ours.display()))
        };
        if let Some(list) = List::recognise(&self.ours) {
            return write(&self.merge_lists(list)?).map(|()| Verdict::Fine);
        }
        let [base, ours, theirs] = [&self.base, &self.ours, &self.theirs].map(|path| {
            let document = self.reading.document(path)?;
            ensure!(
                !document.is_imported,
                "{} is not a treebank; merge it with git's own tools",
                path.display()
            );
            Ok(document)
        });
        let (base, ours, theirs) = (base?, ours?, theirs?);
        let MergedFile {
            envelope,
            blocks,
            conflicts,
        } = match merge_files(&base, &ours, &theirs) {
            Ok(merged) => merged,
            Err(conflict) => {
                note(format!(
                    "{}: conflict: {conflict}. Nothing was merged",
                    self.ours.display()
                ));
                return Ok(Verdict::findings_if(true));
            }
        };
        write(
            &envelope
                .bytes(blocks.iter())
                .context("convert both versions to UTF-8 first, with `espalier convert`")?,
        )?;
        // Git hands a driver temporary files, whose names would only mislead.
        let name = self.ours.display().to_string();
        let place = if name.starts_with(".merge_file") {
            "line ".into()
        } else {
            name + ":"
        };
        for line in &conflicts {
            note(format!(
                "{place}{line}: conflict: both versions are kept between markers; open the file and press d"
            ));
        }
        Ok(Verdict::findings_if(!conflicts.is_empty()))
    }
}
