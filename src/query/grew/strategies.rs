//! Applies a strategy to a sentence.

use std::collections::HashSet;

use super::execution::execute;
use super::graph::Graph;
use super::matcher::{Matching, Search};
use super::restoring::restore;
use super::rules::{Rules, Strategy};
use crate::treebank::{Remarks, Sentence};

/// On one sentence. Grew has the same limits.
const MOST_STEPS: usize = 10_000;
const MOST_NEW_NODES: usize = 300;
/// A rule that doubles a value would otherwise fill the memory long before it has used up its steps.
const MOST_BYTES_IN_A_WORD: usize = 1 << 16;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// It would happen again on many sentences, so the whole run is given up.
    #[error(
        "the rules never stop; the last were {0}. A rule must destroy its own match: add a without clause for what it sets, as in without {{ N.Case = Nom }}"
    )]
    Endless(String),
    #[error("{0}")]
    Other(String),
}

pub struct Rewritten {
    pub sentence: Sentence,
    /// The index of the rule of each step.
    pub applied: Vec<usize>,
    pub remarks: Remarks,
}

#[derive(Clone)]
struct State<'a> {
    graph: Graph<'a>,
    applied: Vec<usize>,
}

impl State<'_> {
    /// The same for graphs that are alike, by whatever way they came to be.
    fn fingerprint(&self) -> String {
        let Graph { nodes, edges, .. } = &self.graph;
        let mut edges: Vec<_> = edges
            .iter()
            .map(|edge| {
                (
                    nodes[edge.head].position,
                    nodes[edge.dependent].position,
                    edge.label.written(),
                )
            })
            .collect();
        edges.sort();
        let sorted = crate::treebank::feats::sorted;
        let words = self
            .graph
            .in_order()
            .into_iter()
            .map(|node| &nodes[node].word);
        format!(
            "{edges:?}{:?}",
            Vec::from_iter(words.map(|word| (
                &word.form,
                &word.lemma,
                &word.upos,
                &word.xpos,
                &word.feats,
                sorted(&word.misc)
            )))
        )
    }
}

struct Run<'a> {
    rules: &'a Rules,
    steps: usize,
}

type Outcome<T> = Result<T, Failure>;

fn distinct(mut states: Vec<State>) -> Vec<State> {
    if states.len() > 1 {
        let mut seen = HashSet::new();
        states.retain(|state| seen.insert(state.fingerprint()));
    }
    states
}

impl Run<'_> {
    fn endless(&self, state: &State) -> Failure {
        let mut last: Vec<&str> = state
            .applied
            .iter()
            .rev()
            .take(10)
            .map(|&rule| &*self.rules.rules[rule].name)
            .collect();
        last.sort_unstable();
        last.dedup();
        Failure::Endless(last.join(", "))
    }

    fn matchings(&self, rule: usize, state: &State, most: usize) -> Outcome<Vec<Matching>> {
        let rule = &self.rules.rules[rule];
        Search::new(&rule.request, &state.graph)
            .matchings(most)
            .map_err(|error| Failure::Other(format!("{}: {error}", rule.name)))
    }

    fn step(&mut self, index: usize, matching: Matching, state: &mut State) -> Outcome<()> {
        let (rule, graph) = (&self.rules.rules[index], &mut state.graph);
        execute(&rule.commands, &rule.request, matching, graph)
            .map_err(|cause| Failure::Other(format!("{}: {cause}", rule.name)))?;
        state.applied.push(index);
        self.steps += 1;
        let new_nodes = graph.nodes.iter().filter(|node| node.was.is_none()).count();
        let words = graph.nodes.iter().map(|node| &node.word);
        let longest = words.map(|word| {
            word.form.len()
                + word.lemma.len()
                + word.upos.len()
                + word.xpos.len()
                + word.feats.len()
                + word.misc.len()
        });
        let longest = longest
            .chain(graph.edges.iter().map(|edge| edge.label.text.len()))
            .max()
            .unwrap_or(0);
        if self.steps > MOST_STEPS || new_nodes > MOST_NEW_NODES || longest > MOST_BYTES_IN_A_WORD {
            Err(self.endless(state))
        } else {
            Ok(())
        }
    }

    /// Changes the state to the strategy's first result. Returns whether there is one.
    fn first(&mut self, strategy: &Strategy, state: &mut State) -> Outcome<bool> {
        match strategy {
            Strategy::Step(rules) => {
                for &rule in rules {
                    if let Some(matching) = self.matchings(rule, state, 1)?.pop() {
                        return self.step(rule, matching, state).map(|()| true);
                    }
                }
                Ok(false)
            }
            Strategy::Onf(inner) | Strategy::Iter(inner) => {
                let mut steps = state.applied.len();
                // A result that took no step, as that of `Try` may, is the end too.
                while self.first(inner, state)?
                    && std::mem::replace(&mut steps, state.applied.len()) < state.applied.len()
                {
                }
                Ok(true)
            }
            Strategy::Pick(inner) => self.first(inner, state),
            Strategy::Try(inner) => self.first(inner, state).map(|_| true),
            Strategy::Alt(choices) => choices
                .iter()
                .map(|choice| self.first(choice, state))
                .find(|outcome| !matches!(outcome, Ok(false)))
                .unwrap_or(Ok(false)),
            Strategy::Seq(_) => Ok(self
                .all(strategy, state.clone())?
                .into_iter()
                .next()
                .map(|result| *state = result)
                .is_some()),
        }
    }

    fn normal_forms<'a>(&mut self, inner: &Strategy, start: State<'a>) -> Outcome<Vec<State<'a>>> {
        let (mut seen, mut pending, mut forms) = (
            HashSet::from([start.fingerprint()]),
            vec![start],
            Vec::new(),
        );
        while let Some(state) = pending.pop() {
            let next = self.all(inner, state.clone())?;
            if next.is_empty() {
                forms.push(state);
            }
            let last = next.first().map(|state| self.endless(state));
            pending.extend(
                next.into_iter()
                    .filter(|state| seen.insert(state.fingerprint())),
            );
            if let Some(failure) = last.filter(|_| pending.is_empty() && forms.is_empty()) {
                return Err(failure);
            }
        }
        Ok(forms)
    }

    fn all<'a>(&mut self, strategy: &Strategy, mut state: State<'a>) -> Outcome<Vec<State<'a>>> {
        let mut results = Vec::new();
        match strategy {
            Strategy::Step(rules) => {
                for &rule in rules {
                    for matching in self.matchings(rule, &state, usize::MAX)? {
                        let mut result = state.clone();
                        self.step(rule, matching, &mut result)?;
                        results.push(result);
                    }
                }
            }
            Strategy::Onf(_) | Strategy::Pick(_) => {
                results.extend(self.first(strategy, &mut state)?.then_some(state))
            }
            Strategy::Iter(inner) => results = self.normal_forms(inner, state)?,
            Strategy::Try(inner) => {
                results = self.all(inner, state.clone())?;
                results.extend(results.is_empty().then_some(state));
            }
            Strategy::Alt(choices) => {
                for choice in choices {
                    results.extend(self.all(choice, state.clone())?);
                }
            }
            Strategy::Seq(stages) => {
                results.push(state);
                for stage in stages {
                    let next: Vec<_> = results
                        .into_iter()
                        .map(|state| self.all(stage, state))
                        .collect::<Outcome<_>>()?;
                    results = distinct(next.concat());
                }
            }
        }
        Ok(distinct(results))
    }
}

impl Rules {
    /// Gives `None` if no rule applies.
    pub fn rewrite(&self, sentence: &Sentence) -> Outcome<Option<Rewritten>> {
        let start = State {
            graph: Graph::new(sentence),
            applied: Vec::new(),
        };
        let mut results = Run {
            rules: self,
            steps: 0,
        }
        .all(&self.strategy, start)?;
        if results.len() > 1 {
            return Err(Failure::Other(format!(
                "the strategy gives {} results; Onf or Pick gives one",
                results.len()
            )));
        }
        let Some(State { graph, applied }) =
            results.pop().filter(|state| !state.applied.is_empty())
        else {
            return Ok(None);
        };
        let (sentence, remarks) = restore(&graph).map_err(Failure::Other)?;
        Ok(Some(Rewritten {
            sentence,
            applied,
            remarks,
        }))
    }
}
