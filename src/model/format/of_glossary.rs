//! What the tagger knows of glosses, on disk.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::tagger::glossary::{self, Record, Uses};
use crate::treebank::Text;

/// By a tag and some of a gloss: the number of uses, and that of each value among them.
type Table = BTreeMap<(Text, Text), (u32, BTreeMap<Text, u32>)>;

#[derive(Serialize, Deserialize)]
pub struct Glossary {
    features: Table,
    lemmas: Table,
    /// Hits and chances: of Leipzig abbreviations, of stems as lemmas, and of a meaning's lemma.
    records: [(u32, u32); 3],
    /// Of each feature: the words that had it with no abbreviation for it, and all that had it.
    unglossed: BTreeMap<Text, (u32, u32)>,
}

impl Glossary {
    pub fn of(live: &glossary::Glossary) -> Self {
        let table = |live: &BTreeMap<(Text, Text), Uses>| {
            live.iter()
                .map(|(key, uses)| (key.clone(), (uses.count, uses.values.clone())))
                .collect()
        };
        Self {
            features: table(&live.features),
            lemmas: table(&live.lemmas),
            unglossed: live
                .unglossed
                .iter()
                .map(|(item, record)| (item.clone(), (record.hits, record.chances)))
                .collect(),
            records: [live.leipzig, live.stems, live.same_lemmas]
                .map(|record| (record.hits, record.chances)),
        }
    }

    pub fn restore(self) -> glossary::Glossary {
        let table = |stored: Table| {
            stored
                .into_iter()
                .map(|(key, (count, values))| (key, Uses { count, values }))
                .collect()
        };
        let [leipzig, stems, same_lemmas] =
            self.records.map(|(hits, chances)| Record { hits, chances });
        glossary::Glossary {
            features: table(self.features),
            lemmas: table(self.lemmas),
            unglossed: self
                .unglossed
                .into_iter()
                .map(|(item, (hits, chances))| (item, Record { hits, chances }))
                .collect(),
            leipzig,
            stems,
            same_lemmas,
        }
    }
}
