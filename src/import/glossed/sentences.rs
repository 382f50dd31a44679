//! Glossed examples as CoNLL-U.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::example::{Example, GlossedWord};
use super::morphs::Morphs;
use crate::treebank::glosses::{IMPORT_FLAG, lexical_part};
use crate::treebank::{Comment, Multiword, Sentence, Text, Word};

/// Apostrophes, colons and a leading `!` or `?` are letters in many orthographies, and stay.
const OPENING: [char; 8] = ['(', '[', '“', '«', '„', '¿', '¡', '"'];
const CLOSING: [char; 14] = [
    '.', ',', ';', '!', '?', ')', ']', '”', '»', '"', '…', '。', '،', '।',
];

/// In normal form C, on one line, with single spaces and no stray bytes.
fn clean(value: &str) -> String {
    let spaced = value.split_whitespace().collect::<Vec<_>>().join(" ");
    spaced
        .nfc()
        .map(|letter| {
            if letter.is_control() || letter >= '\u{10ff80}' {
                char::REPLACEMENT_CHARACTER
            } else {
                letter
            }
        })
        .collect()
}

/// A bar would part the value from itself.
fn cell(value: &str) -> Text {
    clean(value).replace(' ', "_").replace('|', "¦").into()
}

fn set(word: &mut Word, name: &str, value: &str) {
    word.set_attribute(name, Some(&*cell(value)).filter(|value| !value.is_empty()));
}

fn annotated(form: &str, morphs: &Morphs, whole: Option<&GlossedWord>) -> Word {
    let mut word = Word::new(&clean(form));
    let (glosses, stem_tag) = (morphs.glosses(), morphs.stem_tag());
    let own =
        |value: fn(&GlossedWord) -> &String| whole.map(value).filter(|value| !value.is_empty());
    word.xpos = cell(own(|whole| &whole.tag).unwrap_or(&stem_tag));
    word.lemma = own(|whole| &whole.lemma)
        .map(|lemma| clean(lemma).into())
        .unwrap_or_default();
    // Punctuation that is glossed as itself has no gloss.
    if form.contains(char::is_alphanumeric) || glosses.contains(char::is_alphanumeric) {
        set(
            &mut word,
            "Gloss",
            own(|whole| &whole.gloss).unwrap_or(&lexical_part(&glosses)),
        );
        set(&mut word, "MGloss", &glosses);
        set(&mut word, "MLemma", &morphs.lemmas());
        set(&mut word, "MSeg", &morphs.segmentation());
        set(&mut word, "MTag", &morphs.tags());
    }
    word
}

/// Takes the punctuation off the edges of a word, and of its morphs. Returns what came before it and after it.
fn trim_marks(word: &mut GlossedWord) -> (String, String) {
    let core = word
        .form
        .trim_start_matches(OPENING)
        .trim_end_matches(CLOSING);
    let start = word.form.len() - word.form.trim_start_matches(OPENING).len();
    if !word.is_raw || !core.contains(char::is_alphanumeric) || core.contains(['(', ')', '[', ']'])
    {
        return Default::default();
    }
    let (before, after) = (
        word.form[..start].to_owned(),
        word.form[start + core.len()..].to_owned(),
    );
    word.form = core.into();
    let trim = |value: &mut String| {
        *value = value
            .trim_start_matches(&before)
            .trim_end_matches(&after)
            .into()
    };
    trim(&mut word.gloss);
    let last = word.morphs.len().saturating_sub(1);
    for (_, morph) in word
        .morphs
        .iter_mut()
        .enumerate()
        .filter(|&(index, _)| index == 0 || index == last)
    {
        trim(&mut morph.form);
        trim(&mut morph.gloss);
    }
    (before, after)
}

/// A run of the same mark, such as three full stops, is one word.
fn push_marks(sentence: &mut Sentence, marks: &str) {
    let marks: Vec<char> = marks.chars().collect();
    for run in marks.chunk_by(|first, second| first == second) {
        let mut mark = Word::new(&String::from_iter(run));
        mark.set_space_after(false);
        sentence.words.push(mark);
    }
}

fn last_token(sentence: &mut Sentence) -> Option<&mut Word> {
    match sentence.multiwords.last_mut() {
        Some(token) if token.last == sentence.words.len() => Some(&mut token.columns),
        _ => sentence.words.last_mut(),
    }
}

fn push_word(sentence: &mut Sentence, mut own: GlossedWord, splits_clitics: bool) {
    let (before, after) = trim_marks(&mut own);
    push_marks(sentence, &before);
    if own
        .form
        .chars()
        .all(|mark| CLOSING.contains(&mark) && mark != '"')
        && !own.is_raw
    {
        last_token(sentence)
            .into_iter()
            .for_each(|token| token.set_space_after(false));
    }
    let morphs = Morphs::new(&own.morphs);
    let (parts, host) = morphs.parts();
    if splits_clitics
        && parts.len() > 1
        && parts.iter().all(|part| !part.letters().trim().is_empty())
    {
        let first = sentence.len() + 1;
        let words = parts.iter().enumerate().map(|(index, part)| {
            annotated(&part.letters(), part, Some(&own).filter(|_| index == host))
        });
        sentence.words.extend(words);
        sentence.multiwords.push(Multiword {
            first,
            last: sentence.len(),
            columns: Word::new(&clean(&own.form)),
        });
    } else {
        sentence
            .words
            .push(annotated(&own.form, &morphs, Some(&own)));
    }
    if let Some(token) = last_token(sentence) {
        for (name, time) in [("AlignBegin", own.start), ("AlignEnd", own.end)] {
            set(
                token,
                name,
                &time.map_or(String::new(), |time| time.to_string()),
            );
        }
        set(
            token,
            "Translit",
            if own.translit == own.form {
                ""
            } else {
                &own.translit
            },
        );
        let opens = !own.is_raw
            && own
                .form
                .chars()
                .all(|mark| OPENING.contains(&mark) && mark != '"');
        token.set_space_after(after.is_empty() && !opens);
    }
    push_marks(sentence, &after);
    if let Some(mark) = sentence.words.last_mut().filter(|_| !after.is_empty()) {
        mark.set_space_after(true);
    }
}

fn sentence(example: Example, id: &str, splits_clitics: bool) -> Sentence {
    let mut sentence = Sentence::default();
    for word in example.words {
        push_word(&mut sentence, word, splits_clitics);
    }
    if let Some(title) = &example.starts_text {
        sentence.set_meta("newdoc id", id);
        if !clean(title).is_empty() {
            sentence.set_meta("title", &clean(title));
        }
    }
    if example.starts_paragraph {
        sentence.comments.push(Comment::new("# newpar"));
    }
    last_token(&mut sentence)
        .into_iter()
        .for_each(|token| token.set_space_after(true));
    let written = clean(&example.text);
    let differs = sentence.take_spaces_from(&written).is_none();
    sentence.set_meta("sent_id", id);
    sentence.set_meta("text", &sentence.spelled());
    let has_more = example.reference.trim().contains(' ');
    let extras = [
        ("source_text", if differs { &*written } else { "" }),
        ("source_ref", if has_more { &example.reference } else { "" }),
    ];
    let own = example
        .comments
        .iter()
        .map(|(key, value)| (&**key, &**value));
    for (key, value) in own
        .chain(extras)
        .chain(example.fault.as_deref().map(|fault| (IMPORT_FLAG, fault)))
    {
        if !clean(value).is_empty() {
            sentence.set_meta(key, &clean(value));
        }
    }
    sentence
}

fn slug(text: &str) -> String {
    clean(text)
        .replace(
            |letter: char| !letter.is_alphanumeric() && !".-".contains(letter),
            "_",
        )
        .trim_matches(['_', '.'])
        .into()
}

/// An id is made of the source's own reference where there is one, so that it survives a new export with more in it.
pub fn of(examples: Vec<Example>, name: &str, splits_clitics: bool) -> Vec<Sentence> {
    let stem = Some(slug(name))
        .filter(|stem| !["", "-"].contains(&&**stem))
        .unwrap_or("s".into());
    let (mut sentences, mut uses) = (Vec::new(), HashMap::new());
    for mut example in examples {
        example.words.retain(|word| !clean(&word.form).is_empty());
        if example.words.is_empty() {
            continue;
        }
        let reference = Some(slug(
            example.reference.split_whitespace().next().unwrap_or(""),
        ))
        .filter(|own| !own.is_empty());
        let id = format!(
            "{stem}-{}",
            reference.unwrap_or((sentences.len() + 1).to_string())
        );
        let count: &mut usize = uses.entry(id.clone()).or_default();
        *count += 1;
        // No slug has this sign, so no other id can be the same.
        let id = if *count > 1 {
            format!("{id}~{count}")
        } else {
            id
        };
        sentences.push(sentence(example, &id, splits_clitics));
    }
    sentences
}
