//! A query in either language, ready for the matcher. A short one is a request of one node, `W`.

use regex::Regex;

use super::condition::{Condition, Property};
use super::evaluation::{Standing, evaluate};
use super::grew::{Graph, Key, Matching, Request, Search, TooCostly, is_request, parse_request};
use super::mistake::QueryError;
use super::syntax;
use crate::treebank::{NodeId, Scheme, Sentence, Text};

#[derive(Clone, Debug)]
pub struct Query {
    request: Request,
    /// What a short query asks of its node.
    condition: Option<Condition>,
    /// Text that every matching sentence holds.
    clue: Option<Regex>,
}

/// One matching.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hit {
    /// In the order of `Query::names`.
    pub nodes: Vec<NodeId>,
    /// Of the keys that were asked for.
    pub values: Vec<String>,
}

impl Hit {
    /// The word to go to: that of the first node that is one.
    pub fn word(&self) -> usize {
        self.nodes
            .iter()
            .map(|id| id.word)
            .find(|&word| word > 0)
            .unwrap_or(1)
    }

    pub fn has_word(&self, number: usize) -> bool {
        self.nodes.contains(&NodeId::word(number))
    }
}

impl Query {
    pub fn parse(text: &str) -> Result<Self, QueryError> {
        if is_request(text) {
            parse_request(text).map(|request| Self {
                request,
                condition: None,
                clue: None,
            })
        } else {
            syntax::parse(text).map(Self::short)
        }
    }

    /// Matches a form or lemma, whatever characters it has.
    pub fn word(text: &str) -> Self {
        Self::short(Condition::Word(text.to_lowercase()))
    }

    fn short(condition: Condition) -> Self {
        // Quotes may be doubled in the file, and a dotted capital I has no simple lower case.
        let clue = condition
            .clue()
            .filter(|clue| !clue.contains(['"', '\u{307}']));
        let clue = clue.and_then(|clue| Regex::new(&format!("(?i){}", regex::escape(clue))).ok());
        Self {
            request: Request::of_one_node("W"),
            condition: Some(condition),
            clue,
        }
    }

    pub fn key(&self, text: &str) -> Result<Key, QueryError> {
        Key::parse(text, &self.request)
    }

    /// Of the nodes of a matching.
    pub fn names(&self) -> Vec<&Text> {
        self.request
            .nodes()
            .map(|name| &self.request.names.written[name])
            .collect()
    }

    /// Those of its edges that have one.
    pub fn edge_names(&self) -> Vec<&Text> {
        let edges = self
            .request
            .pattern
            .edges
            .iter()
            .map(|edge| &self.request.names.written[edge.name]);
        edges.filter(|name| !name.is_empty()).collect()
    }

    /// Whether the text of a sentence is worth reading. This is many times quicker than `hits`.
    pub fn may_match(&self, block: &str) -> bool {
        self.clue.as_ref().is_none_or(|clue| clue.is_match(block))
    }

    /// In the order of their words. A query about whole sentences has one at most, if `once_a_sentence`.
    fn find(
        &self,
        sentence: &Sentence,
        standing: Standing,
        scheme: &Scheme,
        keys: &[Key],
        once_a_sentence: bool,
    ) -> Result<Vec<Hit>, TooCostly> {
        let allowed = self
            .condition
            .as_ref()
            .map(|condition| evaluate(condition, sentence, standing, scheme));
        if allowed
            .as_ref()
            .is_some_and(|allowed| !allowed.contains(&true))
        {
            return Ok(Vec::new());
        }
        let graph = Graph::new(sentence);
        let search = allowed
            .iter()
            .fold(Search::new(&self.request, &graph), |search, allowed| {
                search.among_words(allowed)
            });
        let hit = |matching: Matching| Hit {
            nodes: self
                .request
                .nodes()
                .filter_map(|name| graph.nodes[matching[name]].was)
                .collect(),
            values: keys
                .iter()
                .map(|key| key.value(&graph, &matching))
                .collect(),
        };
        let most = if once_a_sentence && self.is_about_sentences() {
            1
        } else {
            usize::MAX
        };
        let mut hits: Vec<Hit> = search.matchings(most)?.into_iter().map(hit).collect();
        hits.sort_by_key(Hit::word);
        Ok(hits)
    }

    /// In the order of their words. A query about whole sentences has one at most.
    pub fn hits(
        &self,
        sentence: &Sentence,
        standing: Standing,
        scheme: &Scheme,
        keys: &[Key],
    ) -> Result<Vec<Hit>, TooCostly> {
        self.find(sentence, standing, scheme, keys, true)
    }

    /// The words that a change to all matches is made to: the first node of each.
    pub fn words(
        &self,
        sentence: &Sentence,
        standing: Standing,
        scheme: &Scheme,
    ) -> Result<Vec<usize>, TooCostly> {
        let hits = self.find(sentence, standing, scheme, &[], false)?;
        let first_nodes = hits
            .iter()
            .filter_map(|hit| hit.nodes.first())
            .filter(|id| id.empty == 0 && id.word > 0);
        let mut words: Vec<usize> = first_nodes.map(|id| id.word).collect();
        words.dedup();
        Ok(words)
    }

    /// Whether it asks for invalid sentences, as one that can't be read is.
    pub fn matches_unreadable(&self) -> bool {
        matches!(self.condition, Some(Condition::Is(Property::Invalid)))
    }

    /// Whether it says nothing about single words.
    pub fn is_about_sentences(&self) -> bool {
        self.condition.as_ref().map_or(
            self.request.nodes().next().is_none(),
            Condition::is_about_sentences,
        )
    }
}
