//! The fields of a Toolbox file, and what each marker means.

use std::collections::BTreeMap;

use crate::conll::{Error, Role, Tier, lines};

pub struct Field<'a> {
    pub marker: &'a str,
    /// With its spaces, which align it.
    pub value: String,
}

/// A line with no marker goes on with the one above.
pub fn fields(text: &str) -> Vec<Field<'_>> {
    let mut fields: Vec<Field> = Vec::new();
    for line in lines(text)
        .map(|line| line.body.trim_end())
        .filter(|line| !line.is_empty())
    {
        if let Some(marked) = line.strip_prefix('\\') {
            let (marker, value) = marked
                .split_once(char::is_whitespace)
                .unwrap_or((marked, ""));
            fields.push(Field {
                marker,
                value: value.into(),
            });
        } else if let Some(last) = fields.last_mut() {
            last.value.extend([" ", line]);
        }
    }
    fields
}

/// The likeliest first.
const USUAL: [(Role, &str); 8] = [
    (Role::Reference, "ref"),
    (Role::Text, "tx t txt text wd w"),
    (Role::Morphs, "mb m mph mr mo morph mor"),
    (Role::Glosses, "ge g gl gls gloss mg gn"),
    (Role::Tags, "ps p pos"),
    (
        Role::Translation,
        "ft f l fte ftn fe fn fr rf rt e eng trans tr",
    ),
    (Role::Speaker, "ELANParticipant sp speaker"),
    (Role::Translit, "translit"),
];

/// Markers of the file's own housekeeping, and of ELAN's export.
pub const TITLE: &str = "id";
pub const NOTES: [&str; 3] = ["nt", "cmt", "note"];
pub const TIMES: [&str; 2] = ["ELANBegin", "ELANEnd"];
pub const RECORDING: &str = "ELANMediaURL";

fn is_usual_for(role: Role, marker: &str) -> bool {
    let has_marker = |markers: &str| markers.split(' ').any(|own| own == marker);
    USUAL
        .iter()
        .any(|&(own, markers)| own == role && has_marker(markers))
}

pub struct Markers<'a>(pub BTreeMap<&'a str, Role>);

fn letters(value: &str) -> impl Iterator<Item = char> {
    value
        .chars()
        .filter(|letter| letter.is_alphabetic())
        .flat_map(char::to_lowercase)
}

/// Whether a line has mostly the letters of the text, as its morphs do, by pairs of neighbours.
pub fn respells(text: &str, line: &str) -> bool {
    let (text, line): (String, Vec<char>) =
        (letters(text).collect(), letters(line).take(500).collect());
    let shared = line
        .windows(2)
        .filter(|pair| text.contains(&String::from_iter(*pair)))
        .count();
    10 * shared >= 6 * line.len().saturating_sub(1).max(1)
}

impl<'a> Markers<'a> {
    pub fn with(&self, role: Role) -> Option<&'a str> {
        self.0
            .iter()
            .find(|(_, own)| **own == role)
            .map(|(marker, _)| *marker)
    }

    fn give(&mut self, marker: &'a str, role: Role) {
        if role == Role::Translation || self.with(role).is_none() {
            self.0.entry(marker).or_insert(role);
        }
    }

    /// The roles that are still open go to the markers of the first sentence, by what they hold.
    fn guess_by_content(&mut self, fields: &'a [Field]) {
        let is_free = |field: &&Field| {
            let is_own = field.marker.starts_with(['_', 'E'])
                || field.marker == TITLE
                || NOTES.contains(&field.marker);
            !is_own && !field.value.trim().is_empty()
        };
        let fields: Vec<&Field> = fields.iter().filter(is_free).take(200).collect();
        let cells = |field: &Field| field.value.split_whitespace().count();
        let is_text = |at: &usize| match self.with(Role::Text) {
            Some(marker) => fields[*at].marker == marker,
            None => fields.get(at + 1).is_some_and(|next| {
                cells(fields[*at]) > 1
                    && (respells(&fields[*at].value, &next.value)
                        || cells(next) == cells(fields[*at]))
            }),
        };
        let Some(first) = (0..fields.len()).find(is_text) else {
            return;
        };
        let (text, mut above) = (fields[first], fields[first]);
        self.give(text.marker, Role::Text);
        let uses = |marker: &str| fields.iter().filter(|field| field.marker == marker).count();
        if let Some(before) = fields[..first].last().filter(|before| {
            cells(before) == 1 && 2 * uses(before.marker) > uses(text.marker).max(2)
        }) {
            // Some projects call it \rf, which in others is a translation.
            if self.with(Role::Reference).is_none() {
                self.0.insert(before.marker, Role::Reference);
            }
        }
        for field in fields[first + 1..]
            .iter()
            .take_while(|field| field.marker != text.marker)
        {
            let is_aligned = cells(field) == cells(above);
            let role = match self.0.get(field.marker) {
                Some(&role) => role,
                // Such as glosses in a second language.
                None if is_usual_for(Role::Glosses, field.marker) => continue,
                None if respells(&text.value, &field.value)
                    && self.with(Role::Glosses).is_none() =>
                {
                    Role::Morphs
                }
                None if is_aligned && self.with(Role::Glosses).is_none() => Role::Glosses,
                None if is_aligned
                    && self.with(Role::Tags).is_none()
                    && !field.value.ends_with(['.', '?', '!']) =>
                {
                    Role::Tags
                }
                None if self.with(Role::Translation).is_none()
                    && cells(field) > 1
                    && !respells(&text.value, &field.value) =>
                {
                    Role::Translation
                }
                None => continue,
            };
            self.give(field.marker, role);
            above = if role == Role::Morphs { field } else { above };
        }
    }

    pub fn guess(fields: &'a [Field], tiers: &'a [Tier]) -> Result<Self, Error> {
        let has = |marker: &str| fields.iter().any(|field| field.marker == marker);
        let mut markers = Self(BTreeMap::new());
        for tier in tiers.iter().filter(|tier| !tier.name.is_empty()) {
            let marker = tier.name.trim_start_matches('\\');
            if !has(marker) {
                return Err(Error::Refused(format!("it has no marker \\{marker}")));
            }
            markers.0.insert(
                marker,
                if tier.role == Role::Words {
                    Role::Text
                } else {
                    tier.role
                },
            );
        }
        let is_given = |role: Role| {
            tiers
                .iter()
                .any(|tier| tier.role == role && !tier.name.is_empty())
        };
        for (role, usual) in USUAL.into_iter().filter(|&(role, _)| !is_given(role)) {
            usual
                .split(' ')
                .filter(|marker| has(marker))
                .for_each(|marker| markers.give(marker, role));
        }
        if !has("lx") {
            markers.guess_by_content(fields);
        }
        match markers.with(Role::Text) {
            Some(_) => Ok(markers),
            None => Err(Error::Refused("this seems to be text with backslash markers, and none to hold sentences; name it, as in --tier text=tx".into())),
        }
    }
}
