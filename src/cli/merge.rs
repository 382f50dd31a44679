//! `espalier merge`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::input::Reading;
use super::verdict::{Verdict, note};
use crate::conll::{Dialect, Document, line_count, lines};
use crate::store::lists::List;
use crate::store::merge::merge;
use crate::store::{Conflict, Entry, atomic};
use crate::treebank::Excerpt;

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

/// The blocks, spelled as in `dialect`.
fn entries(document: &Document, dialect: &Dialect) -> Vec<Entry> {
    let respelled = |block: &Excerpt| {
        document
            .dialect()
            .read(block)
            .ok()
            .filter(|_| !document.dialect().is_spelled_like(dialect))
            .map(|sentence| dialect.write(&sentence).into())
    };
    document
        .blocks
        .iter()
        .map(|block| Entry {
            block: respelled(block).unwrap_or_else(|| block.clone()),
            ..Entry::default()
        })
        .collect()
}

fn with_markers(entry: &Entry, end: &str) -> Excerpt {
    let (ours, theirs) = match &entry.conflict {
        None => return entry.block.clone(),
        Some(Conflict::Differs(theirs)) => (&*entry.block, &**theirs),
        Some(Conflict::DeletedThere) => (&*entry.block, ""),
        Some(Conflict::DeletedHere) => ("", &*entry.block),
    };
    let [ours, theirs] = [ours, theirs].map(|side| {
        lines(side.trim_end_matches(['\r', '\n']))
            .map(|line| line.body)
            .collect::<Vec<_>>()
    });
    // Only the lines that differ go between the markers.
    let before = ours
        .iter()
        .zip(&theirs)
        .take_while(|pair| pair.0 == pair.1)
        .count();
    let after = ours[before..]
        .iter()
        .rev()
        .zip(theirs[before..].iter().rev())
        .take_while(|pair| pair.0 == pair.1)
        .count();
    let parts: [&[&str]; 8] = [
        &ours[..before],
        &["<<<<<<< ours"],
        &ours[before..ours.len() - after],
        &["======="],
        &theirs[before..theirs.len() - after],
        &[">>>>>>> theirs"],
        &ours[ours.len() - after..],
        &["", ""],
    ];
    parts.concat().join(end).into()
}

impl Merge {
    /// A line stays unless a side removed it.
    fn merge_lists(&self, list: List) -> Result<Vec<u8>> {
        let read = |path: &PathBuf| {
            list.parse(&std::fs::read_to_string(path)?)
                .with_context(|| path.display().to_string())
        };
        let [base, ours, theirs] = [read(&self.base)?, read(&self.ours)?, read(&self.theirs)?];
        let [in_base, in_ours, in_theirs] = [&base, &ours, &theirs]
            .map(|stamps| stamps.iter().collect::<rustc_hash::FxHashSet<_>>());
        let kept = ours
            .iter()
            .filter(|stamp| !in_base.contains(stamp) || in_theirs.contains(stamp));
        Ok(list
            .text(
                kept.chain(
                    theirs
                        .iter()
                        .filter(|stamp| !in_base.contains(stamp) && !in_ours.contains(stamp)),
                ),
            )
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
                !document.from_plain_text,
                "{} is not a treebank; merge it with git's own tools",
                path.display()
            );
            Ok(document)
        });
        let (base, ours, theirs) = (base?, ours?, theirs?);
        // If only they changed the file's layout, as by adding a column, theirs is the one to keep.
        let envelope = if ours.envelope == base.envelope {
            &theirs.envelope
        } else {
            &ours.envelope
        };
        let dialect = &envelope.dialect;
        let merged = merge(
            &entries(&base, dialect),
            &entries(&ours, dialect),
            &entries(&theirs, dialect),
            dialect,
        );
        let blocks: Vec<Excerpt> = merged
            .iter()
            .map(|entry| with_markers(entry, dialect.line_end))
            .collect();
        write(
            &envelope
                .bytes(blocks.iter())
                .context("convert both versions to UTF-8 first, with `espalier convert`")?,
        )?;
        let mut line = envelope.first_line();
        for (entry, block) in merged.iter().zip(&blocks) {
            if entry.conflict.is_some() {
                // Git hands a driver temporary files, whose names would only mislead.
                let name = self.ours.display().to_string();
                let place = if name.starts_with(".merge_file") {
                    "line ".into()
                } else {
                    name + ":"
                };
                note(format!(
                    "{place}{line}: conflict: both versions are kept between markers; open the file and press d"
                ));
            }
            line += line_count(block);
        }
        Ok(Verdict::findings_if(
            merged.iter().any(|entry| entry.conflict.is_some()),
        ))
    }
}
