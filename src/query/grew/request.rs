//! A request as it is once it has been read.

use super::features::Feature;
use super::graph::Shape;
use super::values::{Comparison, Description, LabelTest, Test};
use crate::query::mistake::{Parsed, mistake};
use crate::treebank::Text;

/// A name of a node or an edge, by its place in `Names`.
pub type Name = usize;

/// The time of planning a search grows with the square of this.
const MOST_NAMES: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// Empty for an edge that has no name.
    pub written: Vec<Text>,
    pub is_edge: Vec<bool>,
}

impl Names {
    pub fn find(&self, written: &str) -> Option<Name> {
        self.written
            .iter()
            .position(|own| own == written && !own.is_empty())
    }

    /// `at` is where it is written.
    pub fn add(&mut self, written: &str, at: usize) -> Parsed<Name> {
        if let Some(name) = self.find(written) {
            return Ok(name);
        } else if self.written.len() == MOST_NAMES {
            return mistake(
                at,
                format!("a request has at most {MOST_NAMES} nodes and edges"),
            );
        }
        self.written.push(written.into());
        self.is_edge.push(false);
        Ok(self.written.len() - 1)
    }

    /// Whether it must be another node than the rest.
    pub fn is_distinct(&self, name: Name) -> bool {
        !self.is_edge[name] && !self.written[name].ends_with('$')
    }
}

/// Something of a matching that has a value, or may have.
#[derive(Clone, Debug)]
pub enum Quantity {
    Feature(Name, Feature),
    Meta(Text),
    Delta(Name, Name),
    Length(Name, Name),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    RightBefore,
    /// Of a node or an edge to an edge: under it.
    Before,
    Above,
    Crosses,
    Apart,
}

#[derive(Clone, Debug)]
pub enum Constraint {
    Test(Quantity, Test),
    Compare(Quantity, Comparison, Quantity),
    Relation(Name, Relation, Name),
    /// An edge to any node at all, or from one.
    Outgoing(Name, LabelTest),
    Incoming(Name, LabelTest),
    /// With whether the graph is to have it.
    Shape(Shape, bool),
}

#[derive(Clone, Debug)]
pub struct EdgeClause {
    pub name: Name,
    pub head: Name,
    pub dependent: Name,
    pub label: LabelTest,
}

/// The clauses of `pattern`, or of one `with` or `without`.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The nodes and edges that it declares, in order.
    pub declared: Vec<Name>,
    /// A node fits one description of each list that it has here.
    pub nodes: Vec<(Name, Vec<Description>)>,
    pub edges: Vec<EdgeClause>,
    /// Each with the names that it reads.
    pub constraints: Vec<(Constraint, Vec<Name>)>,
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub names: Names,
    pub pattern: Block,
    /// Each with whether a matching must extend to it, or must not.
    pub filters: Vec<(Block, bool)>,
}

impl Request {
    /// Of one node, with nothing asked of it.
    pub fn of_one_node(written: &str) -> Self {
        let names = Names {
            written: vec![written.into()],
            is_edge: vec![false],
        };
        Self {
            names,
            pattern: Block {
                declared: vec![0],
                ..Block::default()
            },
            filters: Vec::new(),
        }
    }

    /// The nodes of the pattern, in the order in which they are first written.
    pub fn nodes(&self) -> impl Iterator<Item = Name> {
        self.pattern
            .declared
            .iter()
            .copied()
            .filter(|&name| !self.names.is_edge[name])
    }
}
