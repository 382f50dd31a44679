//! Toolbox and Shoebox, and the shared tasks' form of them.

use std::collections::BTreeMap;

use super::cells::{Lines, by_columns};
use super::example::{Example, Harvest};
use super::language;
use super::toolbox_markers::{Field, Markers, NOTES, RECORDING, TIMES, TITLE, fields};
use crate::conll::{Error, Role, Tier};

/// Where each sentence starts. Without references, a text line starts one, unless the one before is wrapped.
fn starts(fields: &[Field], markers: &Markers) -> Vec<usize> {
    let has_references = markers.with(Role::Reference).is_some();
    let wraps = markers.with(Role::Translation).is_some()
        && fields.first().is_some_and(|first| first.marker == "_sh");
    let (mut starts, mut is_open) = (Vec::new(), false);
    for (index, field) in fields.iter().enumerate() {
        match markers.0.get(field.marker) {
            _ if field.marker == TITLE => {
                starts.push(index);
                is_open = false;
            }
            Some(Role::Reference) => {
                starts.push(index);
                is_open = true;
            }
            Some(Role::Text) if !is_open => {
                starts.push(index);
                is_open = has_references || wraps;
            }
            Some(Role::Translation) if !has_references => is_open = false,
            _ => {}
        }
    }
    starts
}

/// From seconds, or from `00:01:02.500`.
fn milliseconds(time: &str) -> Option<u64> {
    let seconds = time.trim().split(':').try_fold(0.0, |total, part| {
        Some(60.0 * total + part.parse::<f64>().ok()?)
    })?;
    Some((1000.0 * seconds).round() as u64)
}

fn add_words(example: &mut Example, lines: Lines) {
    let (words, fault) = by_columns(lines);
    example.words.extend(words);
    if let Some(fault) = fault {
        example.flag(
            fault,
            &[
                ("morphs", lines.morphs),
                ("glosses", lines.glosses),
                ("tags", lines.tags),
            ],
        );
    }
}

/// `keys` has the comment for each marker of a translation.
fn example(record: &[Field], markers: &Markers, keys: &BTreeMap<&str, String>) -> Example {
    let (mut example, mut groups) = (Example::default(), vec![Lines::default()]);
    for Field { marker, value } in record {
        let role = markers.0.get(marker);
        if role == Some(&Role::Text) {
            groups.push(Lines::default());
        }
        let last = groups.len() - 1;
        let line = match role {
            Some(Role::Text) => Some(&mut groups[last].text),
            Some(Role::Morphs) => Some(&mut groups[last].morphs),
            Some(Role::Glosses) => Some(&mut groups[last].glosses),
            Some(Role::Tags) => Some(&mut groups[last].tags),
            _ => None,
        };
        match (line.filter(|line| line.is_empty() && last > 0), role) {
            (Some(line), _) => *line = value,
            (_, Some(Role::Reference)) => example.reference = value.trim().into(),
            (_, Some(Role::Speaker)) => example.comment("speaker_id", value),
            (_, Some(Role::Translit)) => example.comment("translit", value),
            (_, Some(Role::Translation)) => example.comment(&keys[marker], value),
            _ if NOTES.contains(marker) => example.comment("note", value),
            _ if *marker == RECORDING => example.comment("sound_url", value),
            _ if TIMES.contains(marker) => {}
            _ => example.comment(&format!("source_{}", language::key(marker)), value),
        }
    }
    groups
        .into_iter()
        .skip(1)
        .for_each(|lines| add_words(&mut example, lines));
    let [start, end] = TIMES
        .map(|marker| milliseconds(&record.iter().find(|field| field.marker == marker)?.value));
    example.time(start, end);
    example
}

pub fn read(text: &str, tiers: &[Tier]) -> Result<Harvest, Error> {
    let fields = fields(text);
    let markers = Markers::guess(&fields, tiers)?;
    let mut keys = BTreeMap::new();
    let mut described = Vec::new();
    for (&marker, &role) in &markers.0 {
        if role == Role::Translation {
            let values = fields
                .iter()
                .filter(|field| field.marker == marker)
                .map(|field| &*field.value);
            let given = Tier::language_of(tiers, marker);
            keys.insert(
                marker,
                language::translation_key(given.unwrap_or(language::guess(values))),
            );
        }
        let key = keys
            .get(marker)
            .map_or(String::new(), |key| format!(" (# {key})"));
        described.push((role, format!("{} \\{marker}{key}", role.name())));
    }
    described.sort();
    let described: Vec<String> = described.into_iter().map(|(_, text)| text).collect();
    let mut harvest = Harvest {
        guess: format!(
            "this seems to be Toolbox, with {} (--tier overrides this)",
            described.join(", ")
        ),
        ..Harvest::default()
    };
    let bounds = [&[0][..], &starts(&fields, &markers), &[fields.len()]].concat();
    let mut title = None;
    for record in bounds.windows(2).map(|ends| &fields[ends[0]..ends[1]]) {
        let example = example(record, &markers, &keys);
        if !example.words.is_empty() {
            harvest.examples.push(Example {
                starts_text: title.take(),
                ..example
            });
            continue;
        }
        for field in record
            .iter()
            .filter(|field| !field.value.trim().is_empty() && !field.marker.starts_with('_'))
        {
            match field.marker {
                TITLE => title = Some(field.value.clone()),
                marker => {
                    _ = harvest
                        .left_out
                        .insert(format!("\\{marker} where there is no text"))
                }
            }
        }
    }
    Ok(harvest)
}
