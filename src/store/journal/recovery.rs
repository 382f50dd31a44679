//! From a journal to the session that it stands for.

use anyhow::bail;
use rustc_hash::FxHashMap;

use super::contents::{Contents, Fingerprint, hash_of};
use super::records::JOURNAL;
use super::{v1, v2};
use crate::conll::Dialect;
use crate::store::entry::Entry;
use crate::store::statements::Ledger;
use crate::versions::Unreadable;

/// The session as it ended, in the dialect that the file has now. It remains to merge the file in.
pub struct Recovered {
    pub saved: Vec<Entry>,
    pub entries: Vec<Entry>,
    pub ledger: Ledger,
    /// Whether some of the journal could not be read.
    pub is_damaged: bool,
}

/// Gives `None` if the journal is so damaged that nothing can be read.
pub fn recover(
    bytes: &[u8],
    on_disk: &[Entry],
    dialect: &Dialect,
) -> anyhow::Result<Option<Recovered>> {
    let contents = match JOURNAL.open(bytes) {
        Ok((1, records)) => v1::read(records, dialect),
        Ok((_, records)) => v2::read(records, dialect),
        Err(Unreadable::Newer(_)) => {
            bail!(
                "it holds unsaved edits from a newer espalier; open the file with that version, or delete the journal"
            )
        }
        Err(Unreadable::Foreign | Unreadable::Damaged) => None,
    };
    Ok(contents.map(|contents| replay(&contents, on_disk, dialect)))
}

/// The file as it was last saved. A sentence that neither the journal nor the disk has was only changed
/// outside, and far from any edit. The disk's version stands in for it, or else it has an empty block.
fn saved_entries(contents: &Contents, on_disk: &[Entry], dialect: &Dialect) -> Vec<Entry> {
    let edited = contents
        .splices
        .iter()
        .flat_map(|splice| &splice.before)
        .map(|entry| &*entry.block);
    let blocks = edited.chain(contents.context.iter().map(String::as_str));
    let recorded: FxHashMap<u64, &str> = blocks.map(|block| (hash_of(block), block)).collect();
    let by_block: FxHashMap<u64, &Entry> = on_disk
        .iter()
        .map(|entry| (hash_of(&entry.block), entry))
        .collect();
    let by_key: FxHashMap<_, &Entry> = on_disk
        .iter()
        .map(|entry| ((entry.forms(), hash_of(entry.id())), entry))
        .collect();
    let by_forms: FxHashMap<u64, &Entry> = on_disk
        .iter()
        .filter_map(|entry| Some((entry.forms()?, entry)))
        .collect();

    let restore = |sentence: &Fingerprint| {
        let identity = sentence.identity.clone();
        if let Some(&block) = recorded.get(&sentence.block) {
            let entry = Entry::read(identity, block.to_owned().into(), &contents.dialect);
            return entry.respelled(&contents.dialect, dialect);
        }
        let alike = sentence.forms.and_then(|forms| {
            by_key
                .get(&(Some(forms), sentence.id))
                .or(by_forms.get(&forms))
        });
        let found = by_block.get(&sentence.block).or(alike).copied();
        Entry {
            identity,
            ..found.cloned().unwrap_or_default()
        }
    };
    contents.saved.iter().map(restore).collect()
}

fn replay(contents: &Contents, on_disk: &[Entry], dialect: &Dialect) -> Recovered {
    let mut saved = saved_entries(contents, on_disk, dialect);
    let mut entries = saved.clone();
    let mut ledger = Ledger::default();
    let mut is_damaged = !contents.is_whole;
    for splice in &contents.splices {
        let mut splice = splice.clone();
        splice
            .after
            .iter_mut()
            .for_each(|entry| *entry = entry.respelled(&contents.dialect, dialect));
        if !splice.apply(&mut entries) {
            is_damaged = true;
            break;
        }
        splice
            .unsaid
            .iter()
            .for_each(|statement| ledger.unsay_unseen(statement));
        splice
            .said
            .iter()
            .for_each(|statement| ledger.say(statement));
    }
    for version in [&mut saved, &mut entries] {
        version.retain(|entry| !entry.block.is_empty());
    }
    Recovered {
        saved,
        entries,
        ledger,
        is_damaged,
    }
}
