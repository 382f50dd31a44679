//! FLEx's interlinear export.

use std::collections::{BTreeMap, BTreeSet};

use super::example::{Example, GlossedWord, Harvest, Morph};
use super::language::{key, translation_key};
use super::xml::Element;
use crate::conll::{Error, Role, Tier};

#[derive(Default)]
struct Reader<'a> {
    /// The writing system that is taken for each level and type of item: the given one, or else the commonest.
    languages: BTreeMap<(&'a str, &'a str), &'a str>,
    translit: Option<&'a str>,
    left_out: BTreeSet<String>,
}

fn items(element: &Element) -> impl Iterator<Item = (&str, &str, &str)> {
    let filled = element
        .named("item")
        .filter(|item| !item.text.trim().is_empty());
    filled.map(|item| {
        (
            item.attribute("type"),
            item.attribute("lang"),
            item.text.trim(),
        )
    })
}

/// Some exports call a phrase `word`, so its name is not asked.
fn phrases(text: &Element) -> impl Iterator<Item = (usize, &Element)> {
    text.inside("paragraphs")
        .flat_map(|paragraph| paragraph.inside("phrases").enumerate())
}

impl<'a> Reader<'a> {
    fn new(document: &'a Element, tiers: &'a [Tier]) -> Result<Self, Error> {
        let mut counts: BTreeMap<(&str, &str), Vec<(&str, usize)>> = BTreeMap::new();
        let words = document
            .named("interlinear-text")
            .flat_map(phrases)
            .flat_map(|(_, phrase)| phrase.inside("words"));
        for element in words.flat_map(|word| word.inside("morphemes").chain([word])) {
            for (kind, language, _) in items(element) {
                let seen = counts.entry((&element.name, kind)).or_default();
                match seen.iter_mut().find(|(own, _)| *own == language) {
                    Some((_, count)) => *count += 1,
                    None => seen.push((language, 1)),
                }
            }
        }
        let mut reader = Self::default();
        for (&item, seen) in &mut counts {
            seen.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            reader.languages.insert(item, seen[0].0);
        }
        for tier in tiers {
            let kinds: &[&str] = match tier.role {
                Role::Text | Role::Words => &["txt", "cf"],
                Role::Glosses => &["gls"],
                Role::Tags => &["pos", "msa"],
                Role::Translit => &["txt"],
                role => {
                    return Err(Error::Refused(format!(
                        "FLEx says itself what is the {}; leave that --tier out",
                        role.name()
                    )));
                }
            };
            let has_it = |(item, seen): &(&(&str, &str), &Vec<(&str, usize)>)| {
                kinds.contains(&item.1) && seen.iter().any(|(own, _)| *own == tier.name)
            };
            let chosen: Vec<_> = counts
                .iter()
                .filter(has_it)
                .map(|(&item, _)| (item, &*tier.name))
                .collect();
            match tier.role {
                _ if chosen.is_empty() => {
                    return Err(Error::Refused(format!(
                        "it has no {} in the writing system {}",
                        tier.role.name(),
                        tier.name
                    )));
                }
                Role::Translit => reader.translit = Some(&tier.name),
                _ => reader.languages.extend(chosen),
            }
        }
        let others = counts
            .get(&("word", "txt"))
            .into_iter()
            .flatten()
            .map(|&(language, _)| language);
        reader.translit = reader.translit.or(others
            .clone()
            .find(|&language| Some(&language) != reader.languages.get(&("word", "txt"))));
        Ok(reader)
    }

    /// The values of these types of item. Any other is noted as left out.
    fn values<const N: usize>(&mut self, element: &Element, kinds: [&str; N]) -> [String; N] {
        let mut values = [const { String::new() }; N];
        for (kind, language, value) in items(element) {
            let is_taken =
                kind == "punct" || self.languages.get(&(&element.name, kind)) == Some(&language);
            match kinds
                .iter()
                .position(|own| *own == kind)
                .filter(|_| is_taken)
            {
                Some(index) => values[index] = value.into(),
                None if element.name == "word"
                    && kind == "txt"
                    && self.translit == Some(language) => {}
                None => {
                    _ = self
                        .left_out
                        .insert(format!("{} {kind} ({language})", element.name))
                }
            }
        }
        values
    }

    fn word(&mut self, element: &Element) -> GlossedWord {
        let [form, mark, gloss, tag] = self.values(element, ["txt", "punct", "gls", "pos"]);
        let written = || items(element).filter(|&(kind, ..)| kind == "txt");
        let translit = written()
            .find(|&(_, language, _)| self.translit == Some(language))
            .map_or("", |(.., value)| value);
        let in_any_script = written().next().map_or("", |(.., value)| value);
        let form = [&*form, &mark, in_any_script]
            .into_iter()
            .find(|form| !form.is_empty())
            .unwrap_or("")
            .into();
        let mut word = GlossedWord {
            form,
            gloss,
            tag,
            translit: translit.into(),
            ..GlossedWord::default()
        };
        for element in element.inside("morphemes") {
            let [form, gloss, tag, lemma] = self.values(element, ["txt", "gls", "msa", "cf"]);
            word.morphs.push(Morph {
                form: if form.is_empty() { lemma.clone() } else { form },
                gloss,
                tag,
                lemma,
            });
        }
        word
    }

    fn example(&mut self, phrase: &Element, text: &Element) -> Example {
        let mut example = Example {
            words: phrase.inside("words").map(|word| self.word(word)).collect(),
            ..Example::default()
        };
        for (kind, language, value) in items(phrase) {
            match kind {
                "segnum" => example.reference = value.into(),
                "txt" if example.text.is_empty() && self.translit != Some(language) => {
                    example.text = value.into()
                }
                "txt" => example.comment("translit", value),
                "gls" => example.comment(&translation_key(language), value),
                "note" => example.comment("note", value),
                _ => example.comment(&format!("{}_{}", key(kind), key(language)), value),
            }
        }
        if example.words.is_empty() {
            example.words = example
                .text
                .split_whitespace()
                .map(GlossedWord::raw)
                .collect();
        }
        example.comment("speaker_id", phrase.attribute("speaker"));
        let [start, end] = ["begin-time-offset", "end-time-offset"]
            .map(|name| phrase.attribute(name).parse().ok());
        example.time(start, end);
        let recording = text
            .inside("media-files")
            .find(|media| media.attribute("guid") == phrase.attribute("media-file"));
        example.comment(
            "sound_url",
            recording.map_or("", |media| media.attribute("location")),
        );
        example
    }
}

pub fn read(document: &Element, tiers: &[Tier]) -> Result<Harvest, Error> {
    let (mut reader, mut examples) = (Reader::new(document, tiers)?, Vec::new());
    for text in document.named("interlinear-text") {
        let first = |wanted: &str| {
            items(text)
                .find(|&(kind, ..)| kind == wanted)
                .map_or("", |(.., value)| value)
        };
        let (title, abbreviation) = (first("title"), first("title-abbreviation"));
        let mut starts_text = Some(title.to_owned());
        for (kind, language, _) in
            items(text).filter(|&(.., value)| value != title && value != abbreviation)
        {
            reader.left_out.insert(format!("text {kind} ({language})"));
        }
        for (place, phrase) in phrases(text) {
            let mut example = reader.example(phrase, text);
            if example.words.is_empty() {
                reader.left_out.insert("phrases with no words".into());
                continue;
            }
            if !abbreviation.is_empty() && !example.reference.is_empty() {
                example.reference = format!("{}-{}", key(abbreviation), example.reference);
            }
            examples.push(Example {
                starts_text: starts_text.take(),
                starts_paragraph: place == 0,
                ..example
            });
        }
    }
    let chosen = [
        ("words", reader.languages.get(&("word", "txt"))),
        (
            "glosses",
            reader
                .languages
                .get(&("morph", "gls"))
                .or(reader.languages.get(&("word", "gls"))),
        ),
        ("translit", reader.translit.as_ref()),
    ];
    let chosen: String = chosen
        .iter()
        .filter_map(|(role, language)| Some(format!(", {role} in {}", (*language)?)))
        .collect();
    Ok(Harvest {
        examples,
        guess: format!("this is FLEx's export{chosen} (--tier overrides this)"),
        left_out: reader.left_out,
    })
}
