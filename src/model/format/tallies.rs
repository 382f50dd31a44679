//! Counts on disk.

use serde::{Deserialize, Serialize};

use crate::learn;

/// Each context, by its distance from the one before, with its outcomes and their counts.
#[derive(Serialize, Deserialize)]
pub struct Tallies(Vec<(u32, Vec<CountedOutcome>)>);

type CountedOutcome = ([u8; 4], u32);

impl Tallies {
    pub fn of(live: &learn::Tallies) -> Self {
        let mut previous = 0;
        let mut contexts = Vec::new();
        for rows in live
            .rows()
            .chunk_by(|(first, ..), (second, ..)| first == second)
        {
            let (context, ..) = rows[0];
            contexts.push((
                context - previous,
                rows.iter()
                    .map(|&(_, outcome, count)| (outcome.to_le_bytes(), count))
                    .collect(),
            ));
            previous = context;
        }
        Self(contexts)
    }

    pub fn restore(self) -> learn::Tallies {
        let mut live = learn::Tallies::default();
        let mut context = 0_u32;
        for (gap, outcomes) in self.0 {
            context = context.wrapping_add(gap);
            for (outcome, count) in outcomes.into_iter().filter(|&(_, count)| count > 0) {
                live.add_many(context, u32::from_le_bytes(outcome), count);
            }
        }
        live
    }
}
