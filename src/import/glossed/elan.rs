//! ELAN's annotation documents.

use super::cells::analyse;
use super::elan_roles::{Details, Guesser, Speech};
use super::elan_tiers::{Annotation, ElanTier, tiers};
use super::example::{Example, GlossedWord, Harvest, Morph};
use super::language;
use super::xml::Element;
use crate::conll::{Error, Tier};

/// Several values for one parent, such as `POSS` and `1SG`, are parts of one.
fn value(tier: Option<&ElanTier>, parent: &Annotation) -> String {
    let values = tier
        .map_or(&[][..], |tier| tier.under(parent.id))
        .iter()
        .map(|annotation| annotation.value);
    values
        .filter(|value| !value.is_empty())
        .collect::<Vec<_>>()
        .join(".")
}

fn word(speech: &Speech, own: &Annotation) -> GlossedWord {
    let Details {
        glosses,
        tags,
        lemmas,
        translit,
    } = speech.of_words;
    let mut word = GlossedWord {
        gloss: value(glosses, own),
        tag: value(tags, own),
        lemma: value(lemmas, own),
        translit: value(translit, own),
        start: own.start,
        end: own.end,
        ..GlossedWord::raw(own.value)
    };
    let Details {
        glosses,
        tags,
        lemmas,
        ..
    } = speech.of_morphs;
    match speech
        .morphs
        .map(|tier| (tier.subdivides, tier.under(own.id)))
    {
        Some((false, [whole])) => {
            let (gloss, tag) = (
                value(glosses, whole) + &std::mem::take(&mut word.gloss),
                value(tags, whole) + &word.tag,
            );
            analyse(&mut word, whole.value, &gloss, &tag);
        }
        Some((_, morphs)) => {
            let morph = |own: &Annotation| Morph {
                form: own.value.into(),
                gloss: value(glosses, own),
                tag: value(tags, own),
                lemma: value(lemmas, own),
            };
            word.morphs = morphs.iter().map(morph).collect();
        }
        None => {}
    }
    word
}

/// `keys` has the comment for each of the speaker's translations.
fn example(speech: &Speech, sentence: &Annotation, keys: &[String]) -> Example {
    let text = speech.text.and_then(|text| {
        if text.name == speech.sentences.name {
            Some(sentence)
        } else {
            text.under(sentence.id).first()
        }
    });
    let has_references =
        text.is_none_or(|text| text.id != sentence.id) && !sentence.value.is_empty();
    let mut example = Example {
        reference: if has_references {
            sentence.value
        } else {
            sentence.id
        }
        .into(),
        text: text.map_or("", |text| text.value).into(),
        ..Example::default()
    };
    // A tier hangs from the sentence or from its text.
    let parent_in = |tier: &ElanTier| {
        text.filter(|_| tier.parent != speech.sentences.name)
            .unwrap_or(sentence)
    };
    let words = speech
        .words
        .map_or(&[][..], |tier| tier.under(parent_in(tier).id));
    example.words = words
        .iter()
        .filter(|own| !own.value.is_empty())
        .map(|own| word(speech, own))
        .collect();
    if example.words.is_empty() {
        example.words = example
            .text
            .split_whitespace()
            .map(GlossedWord::raw)
            .collect();
    }
    for (&tier, key) in speech.translations.iter().zip(keys) {
        match tier.beside(sentence) {
            Some(translation) => example.comment(key, translation.value),
            None => example.comment(key, &value(Some(tier), parent_in(tier))),
        }
    }
    for &tier in &speech.remarks {
        example.comment(
            &format!("source_{}", language::key(tier.name)),
            &value(Some(tier), parent_in(tier)),
        );
    }
    example.time(sentence.start, sentence.end);
    example
}

/// A path on its maker's computer is of use to nobody else, so only the file's name is kept.
fn recording(document: &Element) -> &str {
    let media = document
        .inside("HEADER")
        .filter(|own| own.name == "MEDIA_DESCRIPTOR");
    let best = media.min_by_key(|own| !own.attribute("MIME_TYPE").starts_with("audio"));
    let url = best.map_or("", |own| own.attribute("MEDIA_URL"));
    if url.starts_with("http") {
        url
    } else {
        url.rsplit(['/', '\\']).next().unwrap_or("")
    }
}

fn speaker<'a>(tier: &ElanTier<'a>, is_alone: bool) -> &'a str {
    match tier.name.split_once('@') {
        _ if !tier.speaker.is_empty() => tier.speaker,
        Some((_, speaker)) => speaker,
        None if is_alone => "",
        None => tier
            .name
            .split(['-', '_'])
            .next()
            .filter(|start| start.chars().count() <= 2)
            .unwrap_or(tier.name),
    }
}

pub fn read(document: &Element, given: &[Tier]) -> Result<Harvest, Error> {
    let tiers = tiers(document);
    let speakers = Guesser {
        tiers: &tiers,
        given,
    }
    .speakers();
    let roles: Vec<_> = speakers.iter().flat_map(Speech::roles).collect();
    if let Some(idle) = given.iter().find(|own| {
        !own.name.is_empty() && !roles.iter().any(|(_, tier)| tier.answers_to(&own.name))
    }) {
        let names: Vec<&str> = tiers.iter().map(|tier| tier.name).collect();
        return Err(Error::Refused(format!(
            "no tier {} can hold the {}; it has {}",
            idle.name,
            idle.role.name(),
            names.join(", ")
        )));
    }
    let mut timed = Vec::new();
    for speech in &speakers {
        let key = |tier: &&ElanTier| {
            let stated = Tier::language_of(given, tier.name)
                .or(Some(tier.language).filter(|code| !["", "und"].contains(code)));
            language::translation_key(stated.unwrap_or(language::guess(tier.values())))
        };
        let keys: Vec<String> = speech.translations.iter().map(key).collect();
        for sentence in speech.sentences.all() {
            let mut example = example(speech, sentence, &keys);
            example.comment("speaker_id", speaker(speech.sentences, speakers.len() == 1));
            example.comment("sound_url", recording(document));
            timed.push((sentence.start, example));
        }
    }
    timed.sort_by_key(|(start, _)| *start);
    let described: Vec<String> = roles
        .iter()
        .map(|(role, tier)| format!("{role} {}", tier.name))
        .collect();
    let is_left_out = |tier: &&ElanTier| {
        tier.values().next().is_some() && !roles.iter().any(|(_, read)| read.name == tier.name)
    };
    Ok(Harvest {
        examples: timed.into_iter().map(|(_, example)| example).collect(),
        guess: format!(
            "this is ELAN's, and seems to have {} (--tier overrides this)",
            if roles.is_empty() {
                "no speech".into()
            } else {
                described.join(", ")
            }
        ),
        left_out: tiers
            .iter()
            .filter(is_left_out)
            .map(|tier| format!("tier {}", tier.name))
            .collect(),
    })
}
