//! The tagger's words on disk, and the company that their tags and features keep.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::error::{ModelError, Restored};
use super::tallies::Tallies;
use crate::tagger::precedents::{self, Look};
use crate::tagger::{Company, FirstPass, Tagger, Vocabulary};

const LOOKS: [Look; 6] = [
    Look::Small,
    Look::Capital,
    Look::Initial,
    Look::AllCapitals,
    Look::Number,
    Look::Mark,
];

#[derive(Serialize, Deserialize)]
struct Precedent {
    form: String,
    lemma: String,
    tag: String,
    feats: String,
    /// An index of `LOOKS`.
    look: usize,
    count: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Precedents {
    precedents: Vec<Precedent>,
    company: Tallies,
    vocabulary: Vec<String>,
}

impl Precedents {
    pub fn of(live: &Tagger) -> Self {
        let stored = |(form, known): (&str, &precedents::Precedent)| Precedent {
            form: form.into(),
            lemma: known.lemma.to_string(),
            tag: known.tag.to_string(),
            feats: known.feats.to_string(),
            look: LOOKS
                .iter()
                .position(|&look| look == known.look)
                .unwrap_or(0),
            count: known.count,
        };
        Self {
            precedents: live.precedents.in_order().map(stored).collect(),
            company: Tallies::of(&live.company.0),
            vocabulary: live.vocabulary.0.iter().map(ToString::to_string).collect(),
        }
    }

    pub fn restore(self, first_pass: FirstPass) -> Restored<Tagger> {
        let mut precedents = precedents::Precedents::default();
        for Precedent {
            form,
            lemma,
            tag,
            feats,
            look,
            count,
        } in self.precedents
        {
            let look = *LOOKS.get(look).ok_or(ModelError::Damaged)?;
            precedents.add(
                form.into(),
                precedents::Precedent {
                    tag: tag.into(),
                    feats: feats.into(),
                    lemma: lemma.into(),
                    look,
                    count,
                },
            );
        }
        let vocabulary = Vocabulary(Arc::new(
            self.vocabulary.into_iter().map(Into::into).collect(),
        ));
        Ok(Tagger {
            first_pass,
            precedents,
            company: Company(self.company.restore()),
            vocabulary,
            ..Tagger::default()
        })
    }
}
