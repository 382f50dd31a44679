//! Where in a word's columns each of Grew's features is.

use crate::treebank::{Column, Text, Word, feats, ud_features};

/// Names that UD's treebanks use in FEATS, beside the universal ones.
const OTHER_FEATS: &str = "AdjType AdvType Agglutination Analyt Augm Caseless Classifier Clitic Clas Compound ConjType Connegative \
    Contrast Convert DeixisRef Derivation Dialect Distance Echo Emph ExtPos Focus Form HebBinyan HebExistential Hyph InfForm \
    InflClass Link Mutation NameType NegType NounClass NounType NumValue PartForm PartType Polity Position PrepCase PrepForm \
    Prefix Pun PunctSide PunctType Red Redup Shared Strength Style SubCat Subcat Subord Uninflect Valency Variant VerbClass VerbType Xtra";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Home {
    Column(Column),
    Feats,
    /// In FEATS if the word has it there, and otherwise in MISC.
    Either,
    Misc,
    /// All of a MISC that is not made of pairs.
    RawMisc,
    Textform,
    Wordform,
    Id,
}

/// Of a node, or of an edge, which goes by the name alone.
#[derive(Clone, Debug, PartialEq)]
pub struct Feature {
    /// As CoNLL-U spells it.
    pub name: Text,
    pub home: Home,
}

fn is_raw(misc: &str) -> bool {
    feats::items(misc).any(|item| !item.contains('='))
}

impl Feature {
    pub fn new(written: &str) -> Self {
        let plain = written.strip_prefix("__MISC__").unwrap_or(written);
        let (base, name) = match plain
            .split_once("__")
            .filter(|(base, layer)| !base.is_empty() && !layer.is_empty())
        {
            Some((base, layer)) => (base, format!("{base}[{layer}]").into()),
            None => (plain, plain.into()),
        };
        let home = match written {
            "form" => Home::Column(Column::Form),
            "lemma" => Home::Column(Column::Lemma),
            "upos" => Home::Column(Column::Upos),
            "xpos" => Home::Column(Column::Xpos),
            "textform" => Home::Textform,
            "wordform" => Home::Wordform,
            "__id__" => Home::Id,
            "__RAW_MISC__" => Home::RawMisc,
            _ if plain != written => Home::Misc,
            _ if ud_features::is_name(base)
                || OTHER_FEATS.split_whitespace().any(|own| own == base) =>
            {
                Home::Feats
            }
            _ => Home::Either,
        };
        Self { name, home }
    }

    /// Of those features that need no more than the word.
    pub fn of(&self, word: &Word) -> Option<Text> {
        let in_feats = || feats::value(&word.feats, &self.name);
        let in_misc = || word.attribute(&self.name).filter(|_| !is_raw(&word.misc));
        match self.home {
            Home::Column(column) => {
                return Some(word.get(column)).filter(|value| !value.is_empty());
            }
            Home::Feats => in_feats(),
            Home::Either => in_feats().or_else(in_misc),
            Home::Misc | Home::Wordform => in_misc(),
            Home::RawMisc => Some(&*word.misc).filter(|misc| is_raw(misc)),
            Home::Textform | Home::Id => None,
        }
        .map(Text::from)
    }

    /// `None` takes the feature away.
    pub fn set(&self, word: &mut Word, value: Option<&str>) -> Result<(), String> {
        let is_in_list = matches!(
            self.home,
            Home::Feats | Home::Either | Home::Misc | Home::Wordform
        );
        if value.is_some_and(|value| {
            value.contains(['\t', '\n', '\r'])
                || (is_in_list && (value.is_empty() || value.contains('|')))
        }) {
            return Err(format!(
                "{} can't be \"{}\"",
                self.name,
                value.unwrap_or("")
            ));
        }
        let is_in_feats = self.home == Home::Feats
            || (self.home == Home::Either && feats::value(&word.feats, &self.name).is_some());
        match (self.home, value) {
            (Home::Column(column), _) => word.set(
                column,
                value
                    .filter(|value| *value != "_" || column == Column::Form)
                    .unwrap_or(""),
            ),
            (_, Some(value)) if is_in_feats => {
                word.feats = feats::with_in_order(&word.feats, &format!("{}={value}", self.name))
            }
            (_, None) if is_in_feats => word.feats = feats::without(&word.feats, &self.name),
            (Home::RawMisc, _) => word.misc = value.unwrap_or("").into(),
            (Home::Wordform, _) => {
                word.set_attribute(&self.name, value.filter(|value| *value != word.form))
            }
            (Home::Textform, _) if value.is_none_or(|value| value == word.form || value == "_") => {
            }
            (Home::Textform | Home::Id, _) => {
                return Err(format!(
                    "{} follows from the words, and can't be set",
                    self.name
                ));
            }
            _ => word.set_attribute(&self.name, value),
        }
        Ok(())
    }

    /// All that a word has in FEATS and MISC.
    pub fn all_of(word: &Word) -> Vec<Self> {
        let of = |list, home| {
            feats::items(list).map(move |item| Self {
                name: feats::name(item).into(),
                home,
            })
        };
        of(&word.feats, Home::Feats)
            .chain(of(&word.misc, Home::Misc))
            .collect()
    }
}
