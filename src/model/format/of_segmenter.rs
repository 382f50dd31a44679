//! The segmenter on disk.

use serde::{Deserialize, Serialize};

use super::error::Restored;
use super::tallies::Tallies;
use super::weights::{RoundedMatrix, StoredMatrix};
use crate::learn::TemplateSet;
use crate::segmenter::{self, Memory};

#[derive(Serialize, Deserialize)]
struct Multiword {
    token: String,
    words: Vec<String>,
    count: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Segmenter {
    weights: RoundedMatrix,
    counts: Tallies,
    multiwords: Vec<Multiword>,
}

impl Segmenter {
    pub fn of(live: &Memory) -> Self {
        let mut multiwords = Vec::new();
        for (token, seen) in &live.multiwords {
            for (words, count) in seen {
                multiwords.push(Multiword {
                    token: token.to_string(),
                    words: words.iter().map(ToString::to_string).collect(),
                    count: *count,
                });
            }
        }
        Self {
            weights: RoundedMatrix::of(&live.weights),
            counts: Tallies::of(&live.counts),
            multiwords,
        }
    }

    pub fn restore(self, templates: TemplateSet) -> Restored<segmenter::Segmenter> {
        let mut memory = Memory {
            templates,
            weights: self.weights.restore()?,
            counts: self.counts.restore(),
            ..Memory::default()
        };
        for Multiword {
            token,
            words,
            count,
        } in self
            .multiwords
            .into_iter()
            .filter(|multiword| multiword.words.len() > 1)
        {
            // Counts are summed, so none may be huge.
            let count = count.clamp(1, u16::MAX.into());
            memory
                .multiwords
                .entry(token.into())
                .or_default()
                .push((words.into_iter().map(Into::into).collect(), count));
        }
        Ok(segmenter::Segmenter::remembering(memory))
    }
}
