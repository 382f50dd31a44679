//! The differences from a second annotation that an adjudicator has decided for their own side.
//!
//! Nothing in the treebank shows such a decision, so it is kept in `FILE.decisions`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::atomic::Staged;
use super::folders;
use crate::versions::{Stored, Unreadable};

const FORMAT: Stored = Stored {
    kind: "decisions",
    version: 1,
};

/// Each is a hash of a word's place and of both its readings, so it lapses when either changes.
pub type Decisions = BTreeSet<u64>;

fn path_beside(file: &Path) -> PathBuf {
    let mut name = folders::real_path(file).into_os_string();
    name.push(".decisions");
    name.into()
}

pub fn read(file: &Path) -> Result<Decisions> {
    let path = path_beside(file);
    if !path.exists() {
        return Ok(Decisions::new());
    }
    let text = crate::conll::read_text(&path)?;
    match FORMAT.open(text.as_bytes()) {
        Ok(_) => {}
        Err(Unreadable::Newer(format)) => bail!(
            "{}: this has format {format}, from a newer espalier; update espalier",
            path.display()
        ),
        Err(_) => bail!(
            "{}:1: this is no list of decisions; move it away",
            path.display()
        ),
    }
    // Git's markers may stand between the lines of two adjudicators, and both count.
    Ok(text
        .lines()
        .filter_map(|line| u64::from_str_radix(line.trim(), 16).ok())
        .collect())
}

/// Adds to those on disk, and takes back those that were `withdrawn`.
pub fn update(file: &Path, made: &Decisions, withdrawn: &Decisions) -> Result<()> {
    let old = read(file)?;
    let new = &(&old - withdrawn) | made;
    if new != old {
        let lines: String = new.iter().map(|hash| format!("{hash:016x}\n")).collect();
        let path = path_beside(file);
        let written = Staged::shared_list(&path, (FORMAT.header() + &lines).as_bytes())
            .and_then(Staged::commit);
        written.with_context(|| format!("can't save {}", path.display()))?;
    }
    Ok(())
}
