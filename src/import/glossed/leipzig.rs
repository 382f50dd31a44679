//! Examples as papers print them: the text if it differs, the morphs, their glosses, and a translation.

use super::cells::{Lines, by_count};
use super::example::{Example, Harvest};
use super::language;
use super::morphs::Morphs;
use crate::conll::signatures::{Printed, QUOTES, printed_examples};
use crate::conll::{Error, Role, Tier};

/// The lines of a long example come in groups of so many.
fn group_size(lines: &[&str]) -> Option<usize> {
    let words = |line: &str| line.split_whitespace().count();
    let pairs_off = |size: usize| {
        lines
            .chunks(size)
            .all(|group| words(group[size - 2]) == words(group[size - 1]))
    };
    let sizes = [3, 2]
        .into_iter()
        .filter(|size| lines.len().is_multiple_of(*size) && !lines.is_empty());
    sizes
        .clone()
        .find(|&size| pairs_off(size))
        .or(sizes.clone().next())
}

/// With which linguists mark what speakers would not say, or might not.
const JUDGEMENTS: [char; 4] = ['*', '?', '#', '%'];
const CLOSING_QUOTES: [char; 6] = ['\'', '’', '"', '”', '»', '“'];

/// Without the marks of infixes and reduplication, where the gloss has them too.
fn written_form(morphs: &Morphs) -> String {
    let glosses = morphs.glosses();
    let is_mark = |letter: char| "<>‹›⟨⟩~".contains(letter) && glosses.contains(letter);
    morphs.letters().replace(is_mark, "")
}

fn example(printed: Printed) -> (Example, String) {
    let Printed {
        number,
        heading,
        mut lines,
    } = printed;
    let mut example = Example {
        reference: number,
        ..Example::default()
    };
    example.comment("source", heading);
    if let Some(first) = lines.first_mut() {
        let text = first.trim_start_matches(JUDGEMENTS);
        example.comment("judgement", &first[..first.len() - text.len()]);
        *first = text.trim_start();
    }
    let quoted = (2..lines.len())
        .rev()
        .find(|&at| lines[at].starts_with(QUOTES));
    let last = (lines.len() > 2).then(|| lines.len() - 1);
    let translation = lines
        .split_off(quoted.or(last).unwrap_or(lines.len()))
        .join(" ");
    let Some(size) = group_size(&lines) else {
        example.words = by_count(Lines {
            text: lines.first().unwrap_or(&""),
            ..Lines::default()
        })
        .0;
        example.flag(
            "it has neither three lines nor four".into(),
            &[("lines", &lines.join(" ¦ "))],
        );
        return (example, translation);
    };
    for group in lines.chunks(size) {
        let (text, morphs, glosses) = (group[0], group[size - 2], group[size - 1]);
        let (mut words, fault) = by_count(Lines {
            text,
            morphs,
            glosses,
            ..Lines::default()
        });
        if size == 3 {
            example.text = format!("{} {text}", example.text);
        } else {
            for word in words
                .iter_mut()
                .filter(|word| word.form.contains(char::is_alphanumeric))
            {
                word.form = written_form(&Morphs::new(&word.morphs));
            }
        }
        example.words.extend(words);
        if let Some(fault) = fault {
            example.flag(fault, &[("morphs", morphs), ("glosses", glosses)]);
        }
    }
    (example, translation)
}

/// The translation without its quotation marks, and what follows them in brackets. With any other remark, both marks stay.
fn unquoted(line: &str) -> (&str, &str) {
    let inner = |quoted| str::strip_prefix(quoted, QUOTES)?.strip_suffix(CLOSING_QUOTES);
    if let Some(translation) = inner(line) {
        return (translation, "");
    }
    let with_remark = line
        .strip_suffix([')', ']'])
        .and_then(|line| line.rsplit_once(['(', '[']));
    with_remark
        .and_then(|(quoted, remark)| Some((inner(quoted.trim_end())?, remark)))
        .unwrap_or((line, ""))
}

pub fn read(text: &str, tiers: &[Tier]) -> Result<Harvest, Error> {
    if tiers.iter().any(|tier| tier.role != Role::Translation) {
        return Err(Error::Refused(
            "plain examples have no tiers; only --tier translation:CODE applies".into(),
        ));
    }
    let (mut examples, translations): (Vec<_>, Vec<_>) =
        printed_examples(text).into_iter().map(example).unzip();
    let given = tiers.iter().find_map(|tier| tier.language.as_deref());
    let key = language::translation_key(
        given.unwrap_or(language::guess(translations.iter().map(String::as_str))),
    );
    for (example, translation) in examples.iter_mut().zip(&translations) {
        let (translation, remark) = unquoted(translation);
        example.comment(&key, translation);
        example.comment("note", remark);
    }
    let guess = format!(
        "these seem to be glossed examples in the Leipzig style, with translations for # {key} (--from text overrides this)"
    );
    Ok(Harvest {
        examples,
        guess,
        ..Harvest::default()
    })
}
