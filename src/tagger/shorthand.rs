//! An analysis as linguists type it: `noun dat pl`, `DAT.PL`, `sg3 pst`.
//!
//! A piece may stand for several values, as `ind` does, or any first letters. Which is meant is left to the
//! tagger, and the annotator sees the result before taking it.

use super::analysis::{Value, Wish};
use crate::treebank::ud_features::{self, LEIPZIG};
use crate::treebank::{Text, feats, ud};

pub struct Shorthand {
    /// The treebank's own tags and features.
    own: Vec<Value>,
    /// UD's, in a treebank that follows it.
    universal: Vec<Value>,
}

/// What a value can be called, in lower case.
fn names(value: &Value) -> Vec<String> {
    match value {
        Value::Tag(name) | Value::Without(name) => vec![name.to_lowercase().into()],
        Value::Feature(item) => {
            let (name, own) = item.split_once('=').unwrap_or(("", item));
            let unlayered = format!("{}={own}", name.split('[').next().unwrap_or(""));
            let leipzig = LEIPZIG
                .iter()
                .filter(|(_, meant)| *meant == unlayered)
                .map(|(short, _)| *short);
            let by_name = (own == "Yes").then_some(name);
            [own]
                .into_iter()
                .chain(by_name)
                .chain(leipzig)
                .map(str::to_lowercase)
                .collect()
        }
    }
}

/// Whether `typed` starts the name of a feature, or that of its layer.
fn starts_name(typed: &str, item: &str) -> bool {
    let name = feats::name(item).to_lowercase();
    name.starts_with(typed)
        || name
            .split_once('[')
            .is_some_and(|(_, layer)| layer.starts_with(typed))
}

/// Cuts `sg3.pst` into `sg`, `3` and `pst`.
fn pieces(typed: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for word in typed.split([' ', '|']) {
        if word.contains(['=', '/']) {
            pieces.push(word);
            continue;
        }
        for part in word.split('.') {
            let inner = part.trim_matches(|edge: char| edge.is_ascii_digit());
            match part.find(inner).filter(|_| {
                inner.len() == 2 && ["sg", "pl", "du"].contains(&&*inner.to_lowercase())
            }) {
                Some(at) => pieces.extend([&part[..at], inner, &part[at + inner.len()..]]),
                None => pieces.push(part),
            }
        }
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

impl Shorthand {
    pub fn new(tags: Vec<Text>, items: Vec<Text>, is_ud: bool) -> Self {
        let mut own: Vec<Value> = Vec::new();
        for value in tags
            .into_iter()
            .map(Value::Tag)
            .chain(items.into_iter().map(Value::Feature))
        {
            if !own.contains(&value) {
                own.push(value);
            }
        }
        let tags = ud::TAGS.iter().map(|&(tag, _)| Value::Tag(tag.into()));
        let all = tags.chain(ud_features::items().map(|item| Value::Feature(item.into())));
        let universal = all.filter(|value| is_ud && !own.contains(value)).collect();
        Self { own, universal }
    }

    fn all(&self) -> impl Iterator<Item = &Value> + Clone {
        self.own.iter().chain(&self.universal)
    }

    /// `name` narrows it to some features, as in `imp/m` or `mood=imp`.
    fn values_called(&self, typed: &str, name: Option<&str>) -> Vec<Value> {
        let has_name = |value: &&Value| {
            name.is_none_or(|name| matches!(value, Value::Feature(item) if starts_name(name, item)))
        };
        let is_named_in_full = |value: &&Value| matches!(value, Value::Feature(item) if name == Some(&feats::name(item).to_lowercase()));
        let is_whole_name = self.all().any(|value| is_named_in_full(&value));
        let fits = |value: &&Value| has_name(value) && (!is_whole_name || is_named_in_full(value));
        let is_called = |value: &&Value| names(value).iter().any(|own| own == typed);
        let is_begun = |value: &&Value| names(value).iter().any(|own| own.starts_with(typed));

        let exact: Vec<Value> = self.all().filter(fits).filter(is_called).cloned().collect();
        let is_initial =
            typed.chars().count() < 2 && !typed.starts_with(|first: char| first.is_ascii_digit());
        if !is_initial && exact.iter().any(|value| self.own.contains(value)) {
            return exact;
        }
        // One letter starts too many of UD's values to be of use, unless the treebank has none of its own yet.
        let own: Vec<Value> = self
            .own
            .iter()
            .filter(fits)
            .filter(is_begun)
            .cloned()
            .collect();
        if is_initial && !own.is_empty() {
            own
        } else if !is_initial && !exact.is_empty() {
            // `in` is one of UD's values, and also the start of `Ind`.
            own.into_iter()
                .filter(|_| typed.chars().count() == 2)
                .chain(exact)
                .collect()
        } else {
            self.all().filter(fits).filter(is_begun).cloned().collect()
        }
    }

    /// The feature with this name, or else all whose names start so.
    fn names_of(&self, typed: &str) -> Vec<&str> {
        let items = self.all().filter_map(|value| {
            if let Value::Feature(item) = value {
                Some(item)
            } else {
                None
            }
        });
        let mut names: Vec<&str> = items
            .filter(|item| starts_name(typed, item))
            .map(|item| feats::name(item))
            .collect();
        names.sort_unstable();
        names.dedup();
        names
            .iter()
            .find(|name| name.eq_ignore_ascii_case(typed))
            .map_or(names.clone(), |name| vec![name])
    }

    fn need(&self, piece: &str) -> Vec<Value> {
        let lower = piece.to_lowercase();
        if let Some((value, name)) = lower.split_once('/') {
            return self.values_called(value, Some(name));
        }
        let Some((name, value)) = lower.split_once('=') else {
            return self.values_called(&lower, None);
        };
        let as_typed = Value::Feature(piece.into());
        let known = self.values_called(value, Some(name));
        let is_written_out = piece
            .split('=')
            .all(|part| part.starts_with(|first: char| !first.is_lowercase()));
        match known.is_empty() {
            _ if is_written_out => vec![as_typed],
            true if self.universal.is_empty() && !name.is_empty() && !value.is_empty() => {
                vec![as_typed]
            }
            _ => known,
        }
    }

    /// It fails with the piece that means nothing.
    pub fn read<'a>(&self, typed: &'a str) -> Result<Wish, &'a str> {
        let mut wish = Wish::default();
        let first_word = typed.split_whitespace().next().unwrap_or("");
        // An analysis starts with its tag, so `part` is a particle there, and a participle in `verb part`.
        let leading_tag = self
            .all()
            .find(|value| matches!(value, Value::Tag(tag) if tag.eq_ignore_ascii_case(first_word)));
        for (index, piece) in pieces(typed).into_iter().enumerate() {
            match piece {
                _ if index == 0 && piece == first_word && leading_tag.is_some() => {
                    wish.needs.push(Vec::from_iter(leading_tag.cloned()))
                }
                "_" => wish.is_closed = true,
                "-" => {}
                _ if piece.starts_with('-') => {
                    let names = Some(self.names_of(&piece[1..].to_lowercase()))
                        .filter(|names| !names.is_empty())
                        .ok_or(piece)?;
                    wish.needs.extend(
                        names
                            .into_iter()
                            .map(|name| vec![Value::Without(name.into())]),
                    );
                }
                _ => wish.needs.push(
                    Some(self.need(piece))
                        .filter(|need| !need.is_empty())
                        .ok_or(piece)?,
                ),
            }
        }
        Ok(wish)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn meanings(typed: &str) -> Result<String, &str> {
        let shorthand = Shorthand::new(
            vec!["NOUN".into()],
            vec!["Case=Dat".into(), "Number[psor]=Sing".into()],
            true,
        );
        let text = |value: &Value| match value {
            Value::Tag(text) | Value::Feature(text) => text.to_string(),
            Value::Without(name) => format!("-{name}"),
        };
        let need = |need: &Vec<Value>| need.iter().map(text).collect::<Vec<_>>().join(",");
        Ok(shorthand
            .read(typed)?
            .needs
            .iter()
            .map(need)
            .collect::<Vec<_>>()
            .join(" "))
    }

    #[test]
    fn names_abbreviations_and_first_letters_are_understood() {
        assert_eq!(
            meanings("noun dat pl").unwrap(),
            "NOUN Case=Dat Number=Plur"
        );
        assert_eq!(meanings("DAT.PL"), meanings("dat pl"));
        assert_eq!(
            meanings("pl3 pst").unwrap(),
            "Number=Plur Person=3 Tense=Past"
        );
        assert_eq!(
            meanings("d mas -gen").unwrap(),
            "Case=Dat Gender=Masc -Gender"
        );
        assert_eq!(
            meanings("sg/ps imp/m mood=su Echo=Rdp").unwrap(),
            "Number[psor]=Sing Mood=Imp Mood=Sub Echo=Rdp"
        );
        assert_eq!(meanings("dat zzz"), Err("zzz"));
    }

    #[test]
    fn a_name_of_both_a_tag_and_a_value_is_the_tag_when_it_comes_first() {
        assert_eq!(meanings("part").unwrap(), "PART");
        assert!(meanings("verb part").unwrap().contains("VerbForm=Part"));
    }
}
