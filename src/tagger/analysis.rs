//! What the tagger is asked about a word, and what it answers.

use crate::learn::{hash, mix};
use crate::treebank::{Column, ColumnSet, Text, Word, feats};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Analysis {
    pub lemma: Text,
    pub tag: Text,
    pub feats: Text,
    pub probability: f32,
}

impl Analysis {
    pub fn of(word: &Word) -> Self {
        Self {
            lemma: word.lemma.clone(),
            tag: word.upos.clone(),
            feats: word.feats.clone(),
            probability: 1.0,
        }
    }

    pub fn is_of(&self, word: &Word) -> bool {
        self.lemma == word.lemma && self.tag == word.upos && self.feats == word.feats
    }
}

/// One feature of a bundle, as the hashes of its name and of the whole of `Name=Value`.
#[derive(Clone, Copy)]
pub struct Item {
    pub name: u32,
    pub whole: u32,
}

/// A tag with its features.
#[derive(Clone)]
pub struct Bundle {
    pub tag: Text,
    pub feats: Text,
    pub tag_hash: u32,
    /// Of the tag and the features together.
    pub hash: u32,
    pub items: Vec<Item>,
}

impl Bundle {
    pub fn new(tag: &str, list: &str) -> Self {
        let item = |item| Item {
            name: hash(feats::name(item)),
            whole: hash(item),
        };
        let items: Vec<Item> = feats::descriptive(list).map(item).collect();
        let tag_hash = hash(tag);
        let hash = items
            .iter()
            .fold(tag_hash, |so_far, item| mix(so_far, item.whole));
        Self {
            tag: tag.into(),
            feats: list.into(),
            tag_hash,
            hash,
            items,
        }
    }

    pub fn of(word: &Word) -> Self {
        Self::new(&word.upos, &word.feats)
    }

    /// A hash of which features it has.
    pub fn names(&self) -> u32 {
        self.items
            .iter()
            .fold(0, |so_far, item| mix(so_far, item.name))
    }

    pub fn pairs_of_names(&self) -> impl Iterator<Item = u32> {
        let with_earlier = |(index, item): (usize, &Item)| {
            let name = item.name;
            self.items[..index]
                .iter()
                .map(move |earlier| mix(earlier.name, name))
        };
        self.items.iter().enumerate().flat_map(with_earlier)
    }

    /// The features that both have, whatever their values.
    pub fn shared_names<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (Item, Item)> + 'a {
        self.items
            .iter()
            .filter_map(|&own| Some((own, *other.items.iter().find(|item| item.name == own.name)?)))
    }
}

/// Something that an analysis may have.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Tag(Text),
    /// As in `Case=Dat`.
    Feature(Text),
    /// The lack of the feature with this name.
    Without(Text),
}

impl Value {
    pub fn is_in(&self, tag: &str, list: &str) -> bool {
        match self {
            Self::Tag(wanted) => wanted == tag,
            Self::Feature(item) => feats::has(list, item),
            Self::Without(name) => feats::items(list).all(|item| feats::name(item) != name),
        }
    }
}

/// What is known of a word's analysis.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wish {
    /// It has at least one value of each list.
    pub needs: Vec<Vec<Value>>,
    /// Whether it has no features but those that it needs.
    pub is_closed: bool,
    /// All of FEATS.
    pub feats: Option<Text>,
    pub lemma: Option<Text>,
}

impl Wish {
    /// All that is not `wanted` stays as the word has it.
    pub fn of(word: &Word, wanted: ColumnSet) -> Self {
        let is_given = |column| !wanted.has(column) || !word.get(column).is_empty();
        let mut wish = Self {
            lemma: is_given(Column::Lemma).then(|| word.lemma.clone()),
            ..Self::default()
        };
        if is_given(Column::Upos) {
            wish.needs.push(vec![Value::Tag(word.upos.clone())]);
        }
        if wanted.has_some_feats() {
            wish.needs
                .extend(feats::items(&word.feats).map(|item| vec![Value::Feature(item.into())]));
        } else if is_given(Column::Feats) {
            wish.feats = Some(word.feats.clone());
        }
        wish
    }

    pub fn is_met_by(&self, tag: &str, list: &str) -> bool {
        let is_met = |need: &Vec<Value>| need.iter().any(|value| value.is_in(tag, list));
        self.needs.iter().all(is_met) && self.feats.as_ref().is_none_or(|given| given == list)
    }

    pub fn allows(&self, bundle: &Bundle) -> bool {
        self.is_met_by(&bundle.tag, &bundle.feats)
    }
}

#[derive(Clone, Default)]
pub struct WordRequest {
    /// The columns that the tagger may fill.
    pub wanted: ColumnSet,
    /// An analysis that is probably right, but may yield. Its odds are multiplied by its `probability`.
    pub leaning: Option<Analysis>,
}
