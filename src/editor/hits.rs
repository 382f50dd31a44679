//! The matches of a search, kept up to date as the treebank is edited.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use super::place::Place;
use crate::query::{Hit, Key, Query, Standing, Tally};
use crate::store::{Corpus, Entry};
use crate::treebank::{Excerpt, Scheme};

const PATIENCE: Duration = Duration::from_secs(10);
const MOST_HITS: usize = 2_000_000;
const BATCH: usize = 1024;

/// What was found in a sentence, with what it was found in.
#[derive(Clone)]
struct Found {
    block: Excerpt,
    standing: Standing,
    hits: Vec<Hit>,
}

impl Found {
    fn is_of(&self, entry: &Entry) -> bool {
        std::ptr::eq(&*self.block, &*entry.block) && self.standing == entry.standing()
    }
}

#[derive(Clone)]
pub struct Hits {
    pub text: String,
    pub query: Query,
    keys: Vec<Key>,
    /// If there are any, only the matches with these values of the keys count.
    wanted: Vec<String>,
    by_sentence: Vec<Found>,
    /// The sentence of the match last gone to, and its index among those of the sentence.
    current: Option<(usize, usize)>,
}

impl Hits {
    pub fn new(text: &str) -> Result<Self> {
        Ok(Self {
            text: text.into(),
            query: Query::parse(text)?,
            keys: Vec::new(),
            wanted: Vec::new(),
            by_sentence: Vec::new(),
            current: None,
        })
    }

    /// The same search, with the values of these keys.
    pub fn with_keys(&self, keys: Vec<Key>) -> Self {
        Self {
            text: self.text.clone(),
            query: self.query.clone(),
            keys,
            wanted: Vec::new(),
            by_sentence: Vec::new(),
            current: None,
        }
    }

    pub fn narrow(&mut self, values: Vec<String>) {
        self.wanted = values;
    }

    /// The query, and what it is narrowed to.
    pub fn title(&self) -> String {
        let one_line = self.text.split_whitespace().collect::<Vec<_>>().join(" ");
        if self.wanted.is_empty() {
            one_line
        } else {
            format!("{} of {one_line}", self.wanted.join(" × "))
        }
    }

    fn search(
        &self,
        corpus: &Corpus,
        scheme: &Scheme,
        index: usize,
        entry: &Entry,
    ) -> Result<Found> {
        let hits = match self
            .query
            .may_match(&entry.block)
            .then(|| corpus.read(index))
        {
            Some(Ok(sentence)) => self
                .query
                .hits(&sentence, entry.standing(), scheme, &self.keys)
                .with_context(|| format!("in sentence {}", index + 1))?,
            Some(Err(broken)) if self.query.matches_unreadable() && self.keys.is_empty() => {
                vec![Hit {
                    nodes: vec![crate::treebank::NodeId::word(broken.line + 1)],
                    values: Vec::new(),
                }]
            }
            _ => Vec::new(),
        };
        Ok(Found {
            block: entry.block.clone(),
            standing: entry.standing(),
            hits,
        })
    }

    /// Searches the sentences that have changed since it last did.
    pub fn refresh(&mut self, corpus: &Corpus, scheme: &Scheme) -> Result<()> {
        let (start, entries): (_, Vec<&Entry>) = (Instant::now(), corpus.entries().collect());
        let is_stale = |&index: &usize| {
            !self
                .by_sentence
                .get(index)
                .is_some_and(|found| found.is_of(entries[index]))
        };
        let stale: Vec<usize> = (0..entries.len()).filter(is_stale).collect();
        self.by_sentence.truncate(entries.len());
        let mut new_hits = 0;
        for batch in stale.chunks(BATCH) {
            let search = |&index: &usize| {
                ensure!(
                    start.elapsed() < PATIENCE,
                    "the search was given up after {} seconds; say more of its nodes",
                    PATIENCE.as_secs()
                );
                self.search(corpus, scheme, index, entries[index])
            };
            let all: Vec<Found> = batch.par_iter().map(search).collect::<Result<_>>()?;
            for (&index, found) in batch.iter().zip(all) {
                new_hits += found.hits.len();
                self.by_sentence
                    .splice(index..(index + 1).min(self.by_sentence.len()), [found]);
            }
            ensure!(
                new_hits <= MOST_HITS,
                "there are more than two million matches; say more of the nodes"
            );
        }
        Ok(())
    }

    /// Each with its sentence, and its index among those of the sentence.
    fn all(&self) -> impl DoubleEndedIterator<Item = ((usize, usize), &Hit)> + Clone {
        let numbered = self
            .by_sentence
            .iter()
            .enumerate()
            .flat_map(|(sentence, found)| {
                found
                    .hits
                    .iter()
                    .enumerate()
                    .map(move |(index, hit)| ((sentence, index), hit))
            });
        numbered.filter(|(_, hit)| self.wanted.is_empty() || hit.values == self.wanted)
    }

    pub fn places(&self) -> Vec<Place> {
        self.all()
            .map(|((sentence, _), hit)| Place {
                sentence,
                word: hit.word(),
            })
            .collect()
    }

    pub fn is_narrowed(&self) -> bool {
        !self.wanted.is_empty()
    }

    pub fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        self.all()
            .for_each(|(_, hit)| tally.add(hit.values.clone()));
        tally
    }

    /// Makes the match with this rank, from 0, the current one.
    pub fn choose(&mut self, rank: usize) {
        let chosen = self.all().nth(rank).map(|(current, _)| current);
        self.current = chosen;
    }

    /// The rank of the next match, going round the treebank.
    pub fn next(&self, from: Place, forward: bool) -> Option<usize> {
        let places = self.places();
        let here = self
            .all()
            .position(|(own, _)| Some(own) == self.current)
            .filter(|&rank| places[rank] == from);
        let (before, up_to) = match here {
            Some(rank) => (rank, rank + 1),
            None => (
                places.partition_point(|&place| place < from),
                places.partition_point(|&place| place <= from),
            ),
        };
        (if forward {
            up_to
        } else {
            (before + places.len()).saturating_sub(1)
        })
        .checked_rem(places.len())
    }

    /// The match last gone to, while its sentence is as it was.
    pub fn current_in(&self, sentence: usize, entry: &Entry) -> Option<&Hit> {
        let (own, index) = self.current.filter(|&(own, _)| own == sentence)?;
        self.by_sentence
            .get(own)
            .filter(|found| found.is_of(entry))?
            .hits
            .get(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::corpus;

    #[test]
    fn the_next_match_goes_round_in_either_direction() {
        let sentences = [
            "cats/NOUN/2/nsubj chase/VERB/0/root cats/NOUN/2/obj",
            "owls/NOUN",
            "Cats/NOUN",
        ];
        let found = |text: &str| {
            let mut hits = Hits::new(text).unwrap();
            hits.refresh(&corpus(&sentences), &Scheme::default())
                .unwrap();
            hits
        };
        let next =
            |hits: &Hits, sentence, word, forward| hits.next(Place { sentence, word }, forward);
        let cats = found("cats");
        assert_eq!(
            [
                next(&cats, 0, 1, true),
                next(&cats, 2, 1, true),
                next(&cats, 0, 1, false)
            ],
            [1, 0, 2].map(Some)
        );
        assert_eq!(next(&found("mice"), 0, 1, true), None);

        let mut arcs = found("pattern { V [upos=VERB]; V -> N }");
        arcs.choose(0);
        assert_eq!(
            next(&arcs, 0, 2, true),
            Some(1),
            "two matches at one word are two stops"
        );
    }
}
