//! One row of annotation and its columns.

use std::collections::BTreeMap;

use compact_str::{CompactString, ToCompactString};

use super::excerpt::Source;

pub type Text = CompactString;

/// The columns that hold annotation. A word's number is its place in the sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Column {
    Form,
    Lemma,
    Upos,
    Xpos,
    Feats,
    Head,
    Deprel,
    Deps,
    Misc,
    /// CoNLL-X's projective head, and CoNLL 2009's predicted one.
    Phead,
    Pdeprel,
}

impl Column {
    pub const ALL: [Self; 11] = {
        use Column::*;
        [
            Form, Lemma, Upos, Xpos, Feats, Head, Deprel, Deps, Misc, Phead, Pdeprel,
        ]
    };

    pub fn name(self) -> &'static str {
        [
            "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC", "PHEAD",
            "PDEPREL",
        ][self as usize]
    }

    /// The column with this name, or with one of the names that other formats give it.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_uppercase();
        match name.as_str() {
            "WORD" | "TOKEN" => Some(Self::Form),
            "TAG" | "POS" | "UPOSTAG" | "CPOSTAG" => Some(Self::Upos),
            "XPOSTAG" | "POSTAG" => Some(Self::Xpos),
            "FEAT" | "FEATURES" => Some(Self::Feats),
            "LABEL" => Some(Self::Deprel),
            _ => Self::ALL.into_iter().find(|column| column.name() == name),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ColumnSet(u16);

impl ColumnSet {
    pub const NONE: Self = Self(0);
    /// What the tagger can fill.
    pub const TAGGING: Self = Self::NONE
        .with(Column::Lemma)
        .with(Column::Upos)
        .with(Column::Xpos)
        .with(Column::Feats);

    pub const ARC: Self = Self::NONE.with(Column::Head).with(Column::Deprel);

    /// FEATS holds some of the word's features, and there may be more.
    pub const SOME_FEATS: Self = Self(1 << Column::ALL.len());

    /// Espalier cut the word from running text, and nobody has confirmed the cut.
    pub const OPEN_CUT: Self = Self(2 << Column::ALL.len());

    pub fn has_all(self, other: Self) -> bool {
        self.and(other) == self
    }

    pub fn has_some_feats(self) -> bool {
        self.has_all(Self::SOME_FEATS)
    }

    pub const fn less(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn with(self, column: Column) -> Self {
        Self(self.0 | 1 << column as u16)
    }

    pub const fn without(self, column: Column) -> Self {
        Self(self.0 & !(1 << column as u16))
    }

    pub fn has(self, column: Column) -> bool {
        self.with(column) == self
    }
}

/// A word. Multiword tokens and empty nodes keep their columns in one too. A column with no value is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Word {
    pub form: Text,
    pub lemma: Text,
    pub upos: Text,
    pub xpos: Text,
    pub feats: Text,
    /// `Some(0)` for a root, and `None` until a head is chosen.
    pub head: Option<usize>,
    pub deprel: Text,
    pub deps: Text,
    pub misc: Text,
    pub phead: Text,
    pub pdeprel: Text,
    /// The values in columns that espalier has no use for, by the column's name. None is empty.
    pub extra: BTreeMap<Text, Text>,
    pub source: Source,
}

/// Any column of a file but the ID: one that espalier knows, or another by its name.
#[derive(Clone, Debug, PartialEq)]
pub enum Field {
    Known(Column),
    Extra(Text),
}

impl Field {
    pub fn name(&self) -> &str {
        match self {
            Self::Known(column) => column.name(),
            Self::Extra(name) => name,
        }
    }
}

impl Word {
    pub fn new(form: &str) -> Self {
        Self {
            form: form.into(),
            ..Self::default()
        }
    }

    pub fn get(&self, column: Column) -> Text {
        match column {
            Column::Head => self
                .head
                .map(|head| head.to_compact_string())
                .unwrap_or_default(),
            Column::Form => self.form.clone(),
            Column::Lemma => self.lemma.clone(),
            Column::Upos => self.upos.clone(),
            Column::Xpos => self.xpos.clone(),
            Column::Feats => self.feats.clone(),
            Column::Deprel => self.deprel.clone(),
            Column::Deps => self.deps.clone(),
            Column::Misc => self.misc.clone(),
            Column::Phead => self.phead.clone(),
            Column::Pdeprel => self.pdeprel.clone(),
        }
    }

    /// Stores a value with no regard for the rest of the sentence; edits go through `Sentence`.
    #[inline]
    pub fn set(&mut self, column: Column, value: &str) {
        match column {
            Column::Head => self.head = value.parse().ok(),
            Column::Form => self.form = value.into(),
            Column::Lemma => self.lemma = value.into(),
            Column::Upos => self.upos = value.into(),
            Column::Xpos => self.xpos = value.into(),
            Column::Feats => self.feats = value.into(),
            Column::Deprel => self.deprel = value.into(),
            Column::Deps => self.deps = value.into(),
            Column::Misc => self.misc = value.into(),
            Column::Phead => self.phead = value.into(),
            Column::Pdeprel => self.pdeprel = value.into(),
        }
    }

    pub fn cell(&self, field: &Field) -> Text {
        match field {
            Field::Known(column) => self.get(*column),
            Field::Extra(name) => self.extra.get(name).cloned().unwrap_or_default(),
        }
    }

    pub fn set_cell(&mut self, field: &Field, value: &str) {
        match field {
            Field::Known(column) => self.set(*column, value),
            Field::Extra(name) if value.is_empty() => drop(self.extra.remove(name)),
            Field::Extra(name) => drop(self.extra.insert(name.clone(), value.into())),
        }
    }

    /// Every field in which two words differ. An empty cell is a value like any other.
    pub fn differences(&self, other: &Self) -> Vec<Field> {
        let only_theirs = other
            .extra
            .keys()
            .filter(|name| !self.extra.contains_key(*name));
        let extra = self
            .extra
            .keys()
            .chain(only_theirs)
            .cloned()
            .map(Field::Extra);
        let fields = Column::ALL.into_iter().map(Field::Known).chain(extra);
        fields
            .filter(|field| self.cell(field) != other.cell(field))
            .collect()
    }

    /// The label without its subtype.
    pub fn relation(&self) -> &str {
        super::ud::relation_of(&self.deprel)
    }

    pub fn has_arc(&self) -> bool {
        self.head.is_some() && !self.deprel.is_empty()
    }

    pub fn same_arc(&self, other: &Self) -> bool {
        self.head == other.head && self.deprel == other.deprel
    }
}
