//! How the attributes in MISC behave when words are joined, split, deleted or renumbered.

use compact_str::format_compact;

use super::feats;
use super::outcome::Remarks;
use super::row::NodeId;
use super::word::{Text, Word};

#[derive(Clone, Copy, PartialEq)]
enum Behaviour {
    /// The number of a node.
    Number,
    /// Items between commas, each of which starts with the number of a word and a colon.
    NumberedList,
    /// Items between commas.
    List,
    /// The same, about the mention that starts at this word.
    OfMention,
    /// One end of a span. `spans` looks after these.
    Bracket,
    /// About what stands before the token, or after it.
    LeftEdge,
    RightEdge,
    /// Where the word starts in a recording, and where it ends.
    Start,
    End,
    /// Its letters in the source text, as `start:end`.
    Range,
    /// The word in another script.
    Letters,
    /// What should have been written in place of the form.
    Respelling,
    /// Morphs, or their glosses, with hyphens between.
    Morphs,
    /// As true of each part of a word as of the whole.
    Shared,
    /// `B-` starts a chunk, such as a name, and `I-` goes on with it.
    Chunk,
    /// It stays with the word's annotation.
    Plain,
}

use Behaviour::*;

const TABLE: [(Behaviour, &[&str]); 14] = [
    (Number, &["CopyOf"]),
    (NumberedList, &["CxnElt"]),
    (List, &["Cxn"]),
    (OfMention, &["Bridge", "SplitAnte", "Split"]),
    (Bracket, &["Entity", "XML"]),
    (LeftEdge, &["SpacesBefore", "NewPar", "Discourse"]),
    (
        RightEdge,
        &["SpaceAfter", "SpacesAfter", "CorrectSpaceAfter"],
    ),
    (Start, &["AlignBegin"]),
    (End, &["AlignEnd"]),
    (Range, &["TokenRange"]),
    (Letters, &["Translit", "LTranslit", "Vform"]),
    (Respelling, &["CorrectForm", "ModernForm"]),
    (
        Morphs,
        &[
            "Gloss", "MGloss", "MSeg", "MTag", "MLemma", "Morphs", "Morf", "Analysis",
        ],
    ),
    (Shared, &["Lang", "OrigLang", "Ref"]),
];

fn behaviour(item: &str) -> Behaviour {
    let name = feats::name(item);
    match TABLE.iter().find(|(_, names)| names.contains(&name)) {
        Some(&(behaviour, _)) => behaviour,
        None if item.contains("=B-") || item.contains("=I-") => Chunk,
        None => Plain,
    }
}

/// Whether treebanks commonly have an attribute of this name in MISC.
pub fn is_known_attribute(name: &str) -> bool {
    behaviour(name) != Plain
}

fn value_of(item: &str) -> &str {
    item.split_once('=').map_or("", |(_, value)| value)
}

fn range(value: &str) -> Option<(usize, usize)> {
    let (start, end) = value.split_once(':')?;
    Some((start.parse().ok()?, end.parse().ok()?))
}

fn inside_chunk(item: &str) -> String {
    item.replacen("=B-", "=I-", 1)
}

impl Word {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        feats::value(&self.misc, name)
    }

    pub fn set_attribute(&mut self, name: &str, value: Option<&str>) {
        if self.attribute(name) != value {
            self.misc = match value {
                Some(value) => feats::with(&self.misc, &format!("{name}={value}")),
                None => feats::without(&self.misc, name),
            };
        }
    }

    /// Takes out the attributes that belong on the line of a multiword token.
    pub(super) fn take_token_attributes(&mut self) -> Text {
        let is_of_token = |item: &&str| matches!(behaviour(item), LeftEdge | RightEdge | Range);
        let (taken, left): (Vec<&str>, Vec<&str>) = feats::items(&self.misc).partition(is_of_token);
        let (taken, left) = (feats::join(taken), feats::join(left));
        if !taken.is_empty() {
            self.misc = left;
        }
        taken
    }

    pub(super) fn add_attributes(&mut self, list: &str) {
        for item in feats::items(list) {
            self.misc = feats::with(&self.misc, item);
        }
    }

    /// MISC with new numbers, or `None` if it names a node that has none.
    pub fn renumbered_misc(&self, new_id: impl Fn(NodeId) -> Option<NodeId>) -> Option<Text> {
        let mut moved = self.clone();
        let mut remarks = Remarks::default();
        moved.renumber_attributes(new_id, &mut remarks);
        (remarks == Remarks::default()).then_some(moved.misc)
    }

    /// `new_id` gives `None` for a node that is gone.
    pub(super) fn renumber_attributes(
        &mut self,
        new_id: impl Fn(NodeId) -> Option<NodeId>,
        remarks: &mut Remarks,
    ) {
        for item in feats::items(&self.misc.clone()) {
            if !matches!(behaviour(item), Number | NumberedList) {
                continue;
            }
            let name = feats::name(item);
            let mut kept = Vec::new();
            for entry in value_of(item).split(',') {
                let (number, rest) = entry.split_at(entry.find(':').unwrap_or(entry.len()));
                match NodeId::parse(number).map(&new_id) {
                    Some(Some(id)) => kept.push(format!("{id}{rest}")),
                    Some(None) => remarks.drop(format!("{name}={entry}")),
                    None => kept.push(entry.into()),
                }
            }
            self.set_attribute(name, (!kept.is_empty()).then(|| kept.join(",")).as_deref());
        }
    }
}

/// The value that one attribute has on two words together.
fn joined_value(
    item: &str,
    [left, right]: [&Word; 2],
    right_leads: bool,
    remarks: &mut Remarks,
) -> Option<Text> {
    let name = feats::name(item);
    let (first, second) = (left.attribute(name), right.attribute(name));
    let mut drop = |value: Option<&str>| {
        value
            .into_iter()
            .for_each(|value| remarks.drop(format!("{name}={value}")))
    };
    let kept = match (behaviour(item), first, second) {
        (Bracket, ..) => first.or(second),
        (LeftEdge, ..) => {
            drop(second.filter(|_| name != "SpacesBefore"));
            first
        }
        (RightEdge, ..) => second,
        (Start, ..) => {
            drop(second.filter(|_| first.is_none()));
            first
        }
        (End, ..) => {
            drop(first.filter(|_| second.is_none()));
            second
        }
        (Range, ..) => {
            if let Some(((start, _), (_, end))) = first.and_then(range).zip(second.and_then(range))
            {
                return Some(format_compact!("{start}:{end}"));
            }
            drop(first);
            drop(second);
            None
        }
        (Respelling, ..) => {
            return Some(format_compact!(
                "{}{}",
                first.unwrap_or(&left.form),
                second.unwrap_or(&right.form)
            ));
        }
        (Letters, Some(first), Some(second)) => return Some(format_compact!("{first}{second}")),
        (Morphs, Some(first), Some(second)) => {
            let has_hyphen = first.ends_with(['-', '=']) || second.starts_with(['-', '=']);
            return Some(format_compact!(
                "{first}{}{second}",
                if has_hyphen { "" } else { "-" }
            ));
        }
        (Letters | Morphs, ..) => {
            remarks.doubt(item);
            first.or(second)
        }
        (List | NumberedList | OfMention, Some(first), Some(second)) if first != second => {
            return Some(format_compact!("{first},{second}"));
        }
        (Chunk, Some(start), Some(rest)) if start.replacen("B-", "I-", 1) == rest => first,
        (_, Some(_), Some(_)) if first != second => {
            drop(if right_leads { first } else { second });
            if right_leads { second } else { first }
        }
        _ => first.or(second),
    };
    kept.map(Text::from)
}

/// The MISC of two neighbours as one word. Where they can't both be kept, the leading word's value is.
pub(super) fn join(words: [&Word; 2], right_leads: bool, remarks: &mut Remarks) -> Text {
    let [left, right] = words;
    let mut joined = Word {
        misc: left.misc.clone(),
        ..Word::default()
    };
    for item in feats::items(&left.misc).chain(feats::items(&right.misc)) {
        if item.contains('=') {
            let value = joined_value(item, words, right_leads, remarks);
            joined.set_attribute(feats::name(item), value.as_deref());
        } else {
            joined.add_attributes(item);
        }
    }
    joined.misc
}

fn morphs(value: &str) -> Vec<&str> {
    value.split_inclusive(['-', '=']).collect()
}

/// How many of the morphs in `MSeg` each part has, if the cuts fall between morphs.
fn morphs_in_parts(whole: &Word, parts: &[Word]) -> Option<Vec<usize>> {
    let mut morphs = morphs(whole.attribute("MSeg")?).into_iter();
    let mut counts = Vec::new();
    for part in parts {
        let mut spelled = String::new();
        let mut count = 0;
        while spelled.to_lowercase() != part.form.to_lowercase() {
            spelled.push_str(morphs.next()?.trim_end_matches(['-', '=']));
            count += 1;
        }
        counts.push(count);
    }
    morphs.next().is_none().then_some(counts)
}

/// The share of each part in the value of one attribute, if that can be told.
fn shares(item: &str, whole: &Word, parts: &[Word]) -> Option<Vec<String>> {
    let mut shares = Vec::new();
    match behaviour(item) {
        Range => {
            let (start, end) = range(value_of(item))?;
            if end.checked_sub(start)? != whole.form.chars().count() {
                return None;
            }
            let mut done = 0;
            for part in parts {
                done += whole.form[done..].find(&*part.form)?;
                let first = start + whole.form[..done].chars().count();
                shares.push(format!("{first}:{}", first + part.form.chars().count()));
                done += part.form.len();
            }
        }
        Morphs => {
            let mut morphs = morphs(value_of(item));
            let counts = morphs_in_parts(whole, parts)
                .filter(|counts| counts.iter().sum::<usize>() == morphs.len())?;
            for count in counts {
                shares.push(
                    morphs
                        .drain(..count)
                        .collect::<String>()
                        .trim_end_matches(['-', '='])
                        .into(),
                );
            }
        }
        _ => return None,
    }
    Some(shares)
}

/// Hands out the MISC of a word to its parts, of which the first has all of it so far.
pub(super) fn split(whole: &Word, parts: &mut [Word], remarks: &mut Remarks) {
    let last = parts.len() - 1;
    for item in feats::items(&whole.misc) {
        let name = feats::name(item);
        match behaviour(item) {
            RightEdge | End => {
                parts[0].set_attribute(name, None);
                parts[last].add_attributes(item);
            }
            Shared | Chunk => parts[1..]
                .iter_mut()
                .for_each(|part| part.add_attributes(&inside_chunk(item))),
            Range | Morphs | Letters | Respelling => match shares(item, whole, parts) {
                Some(shares) => {
                    for (part, share) in parts.iter_mut().zip(shares) {
                        part.set_attribute(name, Some(&share));
                    }
                }
                None => remarks.doubt(item),
            },
            _ => {}
        }
    }
}

/// The neighbours of a deleted token stay apart if a space stood on either side of it.
pub(super) fn leave_to_previous(gone: &Word, previous: &mut Word) {
    if gone.space_after() {
        previous.set_space_after(true);
        previous.set_attribute("CorrectSpaceAfter", None);
        if let Some(spaces) = gone.attribute("SpacesAfter") {
            previous.set_attribute("SpacesAfter", Some(spaces));
        }
    }
}

/// What started at a deleted word now starts at the next.
pub(super) fn leave_to_next(gone: &Word, next: &mut Word) {
    let is_mention_open = gone.attribute("Entity").is_some_and(|value| {
        value
            .split('(')
            .skip(1)
            .any(|opening| !opening.contains(')'))
    });
    for item in feats::items(&gone.misc) {
        let is_free = next.attribute(feats::name(item)).is_none();
        let is_inherited = match behaviour(item) {
            LeftEdge => is_free,
            OfMention => is_free && is_mention_open,
            Chunk => feats::has(&next.misc, &inside_chunk(item)),
            _ => false,
        };
        if is_inherited {
            next.add_attributes(item);
        }
    }
}
