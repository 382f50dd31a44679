//! Interlinear glossed text: FLEx, Toolbox, ELAN and plain Leipzig examples.
//!
//! Each reader gathers `Example`s, and one writer makes sentences of them.

mod cells;
mod elan;
mod elan_roles;
mod elan_tiers;
mod example;
mod flex;
mod language;
mod leipzig;
mod morphs;
mod sentences;
#[cfg(test)]
mod tests;
mod toolbox;
mod toolbox_markers;
mod xml;

use crate::conll::{Error, Glossed, ReadOptions};
use crate::treebank::Sentence;

/// The sentences, and what to tell the user: what was guessed, what is left out and what is flagged.
pub fn read(
    text: &str,
    format: Glossed,
    name: &str,
    options: &ReadOptions,
) -> Result<(Vec<Sentence>, Vec<String>), Error> {
    let harvest = match format {
        Glossed::Flex => flex::read(&xml::parse(text)?, &options.tiers)?,
        Glossed::Elan => elan::read(&xml::parse(text)?, &options.tiers)?,
        Glossed::Toolbox => toolbox::read(text, &options.tiers)?,
        Glossed::Leipzig => leipzig::read(text, &options.tiers)?,
    };
    let mut notes = vec![harvest.guess];
    if text.contains(|letter| letter >= '\u{10ff80}') {
        notes.push("a few bytes are not UTF-8, and become �".into());
    }
    if !harvest.left_out.is_empty() {
        notes.push(format!(
            "left out: {}",
            Vec::from_iter(harvest.left_out).join(", ")
        ));
    }
    let sentences = sentences::of(harvest.examples, name, options.splits_clitics);
    if sentences.is_empty() {
        return Err(Error::Refused(format!(
            "it has no words. {}",
            notes.join("; ")
        )));
    }
    match sentences
        .iter()
        .filter(|sentence| sentence.import_flag().is_some())
        .count()
    {
        0 => {}
        1 => notes
            .push("1 sentence is flagged, since its lines don't align; is:flagged finds it".into()),
        flagged => notes.push(format!(
            "{flagged} sentences are flagged, since their lines don't align; is:flagged finds them"
        )),
    }
    Ok((sentences, notes))
}
