//! Runs the commands of a rule on one matching.

use std::borrow::Cow;

use super::commands::{Beside, Command, Term};
use super::features::{Feature, Home};
use super::graph::{ANCHOR, EMPTY_WORDFORM, Edge, Graph, Node};
use super::matcher::Matching;
use super::request::{Name, Request};
use crate::treebank::{Text, Word};

type Done<T = ()> = Result<T, String>;

struct Execution<'a, 'b> {
    graph: &'a mut Graph<'b>,
    request: &'a Request,
    matching: Matching,
    /// Those of the pattern, and the new ones. `shift` leaves the edges among them alone.
    own_nodes: Vec<usize>,
    /// By index. They stay in the graph until the end, since their labels can still be read.
    deleted_edges: Vec<usize>,
}

fn slice(value: &str, ends: [Option<isize>; 2]) -> Text {
    let length = value.chars().count() as isize;
    let place = |end: isize| if end < 0 { end.saturating_add(length).max(0) } else { end } as usize;
    value
        .chars()
        .take(ends[1].map_or(usize::MAX, place))
        .skip(ends[0].map_or(0, place))
        .collect()
}

impl Execution<'_, '_> {
    fn node(&self, name: Name) -> Done<usize> {
        match self.matching[name] {
            node if self.graph.nodes[node].is_deleted => Err(format!(
                "{} is already deleted",
                self.request.names.written[name]
            )),
            node => Ok(node),
        }
    }

    fn word(&self, name: Name) -> Done<usize> {
        Some(self.node(name)?)
            .filter(|&node| node != ANCHOR)
            .ok_or(format!(
                "{} is the anchor, which can't be changed",
                self.request.names.written[name]
            ))
    }

    fn term(&self, term: &Term) -> Done<Text> {
        let (name, feature, ends) = match term {
            Term::Constant(value) => return Ok(value.clone()),
            Term::Feature(name, feature, ends) => (*name, feature, *ends),
        };
        let value = match self.request.names.is_edge[name] {
            true => self.graph.edges[self.matching[name]]
                .label
                .get(&feature.name),
            false => self.graph.feature(self.node(name)?, feature),
        };
        value.map(|value| slice(&value, ends)).ok_or(format!(
            "{} has no {}",
            self.request.names.written[name], feature.name
        ))
    }

    fn set(&mut self, name: Name, feature: &Feature, value: Option<&str>) -> Done {
        if self.request.names.is_edge[name] {
            return self.graph.edges[self.matching[name]]
                .label
                .set(&feature.name, value.unwrap_or(""));
        }
        let index = self.word(name)?;
        let node = &mut self.graph.nodes[index];
        if feature.home == Home::Wordform {
            node.is_empty = value == Some(EMPTY_WORDFORM);
        }
        feature.set(
            node.word.to_mut(),
            value.filter(|value| *value != EMPTY_WORDFORM),
        )
    }

    fn delete_edges(&mut self, is_it: impl Fn(&Edge) -> bool) {
        let edges = self.graph.edges.iter().enumerate();
        self.deleted_edges.extend(
            edges
                .filter(|(_, edge)| is_it(edge))
                .map(|(index, _)| index),
        );
    }

    fn place(&mut self, node: usize, beside: Option<Beside>) -> Done {
        let mut order = self.graph.in_order();
        order.retain(|&other| other != node);
        if let Some(Beside {
            node: name,
            is_after,
        }) = beside
        {
            let neighbour = if is_after {
                self.node(name)?
            } else {
                self.word(name)?
            };
            let at = order
                .iter()
                .position(|&other| other == neighbour)
                .ok_or(format!("{} has no place", self.request.names.written[name]))?;
            order.insert(at + usize::from(is_after), node);
        }
        self.graph.nodes[node].position = None;
        for (position, node) in order.into_iter().enumerate() {
            self.graph.nodes[node].position = Some(position);
        }
        Ok(())
    }

    fn copy_features(
        &mut self,
        from: usize,
        to: usize,
        is_copied: impl Fn(&Feature) -> bool,
        join: impl Fn(Text, Text) -> Text,
    ) -> Done {
        let source = self.graph.nodes[from].word.clone();
        let target = self.graph.nodes[to].word.to_mut();
        for feature in Feature::all_of(&source)
            .iter()
            .filter(|feature| is_copied(feature))
        {
            let Some(value) = feature.of(&source) else {
                continue;
            };
            let value = feature
                .of(target)
                .map_or(value.clone(), |own| join(own, value));
            feature.set(target, Some(&value))?;
        }
        Ok(())
    }

    fn run(&mut self, command: &Command) -> Done {
        match command {
            Command::Set(name, feature, terms) => {
                let value: Text = terms
                    .iter()
                    .map(|term| self.term(term))
                    .collect::<Done<_>>()?;
                self.set(*name, feature, Some(&value))?;
            }
            Command::Unset(name, feature) => self.set(*name, feature, None)?,
            Command::DeleteEdge(name) => self.deleted_edges.push(self.matching[*name]),
            Command::DeleteEdgeBetween(head, label, dependent) => {
                let gone = Edge {
                    head: self.node(*head)?,
                    dependent: self.node(*dependent)?,
                    label: label.clone(),
                };
                self.delete_edges(|edge| *edge == gone);
            }
            Command::AddEdge {
                name,
                head,
                label,
                dependent,
            } => {
                self.matching[*name] = self.graph.edges.len();
                self.graph.edges.push(Edge {
                    head: self.node(*head)?,
                    dependent: self.word(*dependent)?,
                    label: label.clone(),
                });
            }
            Command::DeleteNode(name) => {
                let node = self.word(*name)?;
                self.delete_edges(|edge| edge.head == node || edge.dependent == node);
                self.place(node, None)?;
                self.graph.nodes[node].is_deleted = true;
            }
            Command::AddNode(name, beside) => {
                let node = self.graph.nodes.len();
                self.graph.nodes.push(Node {
                    word: Cow::Owned(Word::default()),
                    was: None,
                    is_empty: false,
                    position: None,
                    is_deleted: false,
                });
                self.matching[*name] = node;
                self.own_nodes.push(node);
                self.place(node, *beside)?;
            }
            Command::Place(name, beside) => self.place(self.word(*name)?, *beside)?,
            Command::Shift {
                from,
                to,
                label,
                moves_incoming,
                moves_outgoing,
            } => {
                let (from, to) = (self.node(*from)?, self.node(*to)?);
                for edge in self
                    .graph
                    .edges
                    .iter_mut()
                    .filter(|edge| label.passes(&edge.label))
                {
                    if *moves_incoming
                        && edge.dependent == from
                        && !self.own_nodes.contains(&edge.head)
                    {
                        edge.dependent = to;
                    } else if *moves_outgoing
                        && edge.head == from
                        && !self.own_nodes.contains(&edge.dependent)
                    {
                        edge.head = to;
                    }
                }
            }
            Command::CopyFeatures {
                from,
                to,
                names,
                separator,
                goes_first,
            } => {
                let join = |own: Text, other: Text| {
                    if *goes_first {
                        other + separator + &own
                    } else {
                        own + separator + &other
                    }
                };
                self.copy_features(
                    self.node(*from)?,
                    self.word(*to)?,
                    |feature| names.passes(Some(feature.name.clone())),
                    join,
                )?;
            }
        }
        Ok(())
    }
}

pub fn execute(
    commands: &[Command],
    request: &Request,
    matching: Matching,
    graph: &mut Graph,
) -> Done {
    let own_nodes = request.nodes().map(|name| matching[name]).collect();
    let mut execution = Execution {
        graph,
        request,
        matching,
        own_nodes,
        deleted_edges: Vec::new(),
    };
    commands
        .iter()
        .try_for_each(|command| execution.run(command))?;
    let deleted = execution.deleted_edges;
    // Adding an edge that is there already does nothing.
    for (index, edge) in std::mem::take(&mut graph.edges).into_iter().enumerate() {
        if !deleted.contains(&index) && !graph.edges.contains(&edge) {
            graph.edges.push(edge);
        }
    }
    Ok(())
}
