//! Finds the matchings of a request by backtracking.
//!
//! Each sentence gets a plan of its own. It starts at the node with the fewest candidates, follows edges from what is
//! bound, and tests each constraint as soon as its names are.

use std::cell::{Cell, OnceCell};
use std::ops::ControlFlow;

use super::graph::{Graph, is_above};
use super::request::{Block, Constraint, EdgeClause, Name, Names, Quantity, Relation, Request};
use super::values::normal;
use crate::treebank::Text;

/// In one sentence.
const MOST_STEPS: usize = 20_000_000;
const MOST_MATCHINGS: usize = 200_000;
const UNBOUND: usize = usize::MAX;

#[derive(Debug, thiserror::Error)]
#[error(
    "the request takes more than 20 million steps or 200,000 matchings in one sentence; tie its nodes together, or say more of them"
)]
pub struct TooCostly;

/// By name: the index of its node or its edge.
pub type Matching = Vec<usize>;

enum Step<'a> {
    Node(Name),
    /// It also binds the ends that are not bound yet.
    Edge(&'a EdgeClause),
    /// Of a node that the pattern has bound.
    Fits(Name),
    Check(&'a Constraint),
}

struct Plan<'a> {
    steps: Vec<Step<'a>>,
    /// By name and then by node. Empty where anything fits.
    fits: Vec<Vec<bool>>,
}

pub struct Search<'a> {
    graph: &'a Graph<'a>,
    names: &'a Names,
    request: &'a Request,
    /// By node: whether the first name may be bound to it.
    first_among: Option<Vec<bool>>,
    filters: Vec<OnceCell<Plan<'a>>>,
    heads: OnceCell<Vec<Vec<usize>>>,
    steps: Cell<usize>,
}

impl<'a> Search<'a> {
    pub fn new(request: &'a Request, graph: &'a Graph<'a>) -> Self {
        let filters = request.filters.iter().map(|_| OnceCell::new()).collect();
        Self {
            graph,
            names: &request.names,
            request,
            first_among: None,
            filters,
            heads: OnceCell::new(),
            steps: Cell::new(0),
        }
    }

    /// Binds the first name only to the words, by their number from 1, that `is_allowed`.
    pub fn among_words(self, is_allowed: &[bool]) -> Self {
        let allows = |was: Option<crate::treebank::NodeId>| {
            was.is_some_and(|id| id.empty == 0 && id.word > 0 && is_allowed[id.word - 1])
        };
        Self {
            first_among: Some(
                self.graph
                    .nodes
                    .iter()
                    .map(|node| allows(node.was))
                    .collect(),
            ),
            ..self
        }
    }

    fn fits(&self, block: &Block) -> Vec<Vec<bool>> {
        let mut fits = vec![Vec::new(); self.names.written.len()];
        if let Some(allowed) = &self.first_among {
            fits[0] = allowed.clone();
        }
        for (name, descriptions) in &block.nodes {
            fits[*name].resize(self.graph.nodes.len(), true);
            for (node, fits) in fits[*name]
                .iter_mut()
                .enumerate()
                .filter(|(_, fits)| **fits)
            {
                *fits = descriptions.iter().any(|tests| {
                    tests
                        .iter()
                        .all(|(feature, test)| test.passes(self.graph.feature(node, feature)))
                });
            }
        }
        fits
    }

    fn plan(&self, block: &'a Block, given: &[Name]) -> Plan<'a> {
        let fits = self.fits(block);
        let candidates = |name: Name| {
            if fits[name].is_empty() {
                self.graph.nodes.len()
            } else {
                fits[name].iter().filter(|&&fits| fits).count()
            }
        };
        let mut steps: Vec<Step> = given
            .iter()
            .filter(|&&name| !fits[name].is_empty())
            .map(|&name| Step::Fits(name))
            .collect();
        let mut bound = given.to_vec();
        let (mut edges, mut constraints): (Vec<_>, Vec<_>) = (
            block.edges.iter().collect(),
            block.constraints.iter().collect(),
        );
        loop {
            let ready = constraints.extract_if(.., |(_, names)| {
                names.iter().all(|name| bound.contains(name))
            });
            steps.extend(ready.map(|(constraint, _)| Step::Check(constraint)));
            let open_ends = |edge: &EdgeClause| {
                [edge.head, edge.dependent]
                    .into_iter()
                    .filter(|end| !bound.contains(end))
            };
            let tied = (0..edges.len()).filter(|&index| open_ends(edges[index]).count() < 2);
            let free = block
                .declared
                .iter()
                .copied()
                .filter(|&name| !self.names.is_edge[name] && !bound.contains(&name));
            if let Some(index) =
                tied.min_by_key(|&index| open_ends(edges[index]).map(candidates).sum::<usize>())
            {
                let edge = edges.remove(index);
                bound.extend([edge.name, edge.head, edge.dependent]);
                steps.push(Step::Edge(edge));
            } else if let Some(name) = free.min_by_key(|&name| candidates(name)) {
                bound.push(name);
                steps.push(Step::Node(name));
            } else {
                return Plan { steps, fits };
            }
        }
    }

    pub fn value(&self, quantity: &Quantity, matching: &[usize]) -> Option<Text> {
        let graph = self.graph;
        let number = |number: isize| Text::from(number.to_string());
        match *quantity {
            Quantity::Meta(ref key) => graph
                .sentence
                .meta(key)
                .map(|value| value.trim_end().into()),
            Quantity::Delta(from, to) => graph.delta(matching[from], matching[to]).map(number),
            Quantity::Length(from, to) => graph
                .delta(matching[from], matching[to])
                .map(|delta| number(delta.abs())),
            Quantity::Feature(name, ref feature) if self.names.is_edge[name] => {
                let edge = &graph.edges[matching[name]];
                match &*feature.name {
                    "delta" => graph.delta(edge.head, edge.dependent).map(number),
                    "length" => graph
                        .delta(edge.head, edge.dependent)
                        .map(|delta| number(delta.abs())),
                    part => edge.label.get(part),
                }
            }
            Quantity::Feature(name, ref feature) => graph.feature(matching[name], feature),
        }
    }

    fn are_related(
        &self,
        left: Name,
        relation: Relation,
        right: Name,
        matching: &[usize],
    ) -> Option<bool> {
        let span = |name: Name| match self.names.is_edge[name] {
            true => self.graph.span(&self.graph.edges[matching[name]]),
            false => self.graph.nodes[matching[name]]
                .position
                .map(|position| (position, position)),
        };
        if relation == Relation::Above {
            return Some(is_above(
                self.heads.get_or_init(|| self.graph.heads()),
                matching[left],
                matching[right],
            ));
        }
        let ((start, end), (other_start, other_end)) = (span(left)?, span(right)?);
        Some(
            match (
                relation,
                self.names.is_edge[left],
                self.names.is_edge[right],
            ) {
                (Relation::Crosses, ..) => {
                    (start < other_start && other_start < end && end < other_end)
                        || (other_start < start && start < other_end && other_end < end)
                }
                (Relation::Apart, ..) => end <= other_start || other_end <= start,
                (Relation::Before, true, true) => other_start <= start && end <= other_end,
                (Relation::Before, false, true) => other_start < start && end < other_end,
                (Relation::Before, ..) => end < other_start,
                _ => end + 1 == other_start,
            },
        )
    }

    fn holds(&self, constraint: &Constraint, matching: &[usize]) -> bool {
        let mut edges = self.graph.edges.iter();
        match constraint {
            Constraint::Test(quantity, test) => test.passes(self.value(quantity, matching)),
            Constraint::Compare(left, comparison, right) => {
                let both = self.value(left, matching).zip(self.value(right, matching));
                both.is_some_and(|(left, right)| comparison.holds(&normal(left), &normal(right)))
            }
            Constraint::Relation(left, relation, right) => {
                self.are_related(*left, *relation, *right, matching) == Some(true)
            }
            Constraint::Outgoing(name, label) => {
                edges.any(|edge| edge.head == matching[*name] && label.passes(&edge.label))
            }
            Constraint::Incoming(name, label) => {
                edges.any(|edge| edge.dependent == matching[*name] && label.passes(&edge.label))
            }
            Constraint::Shape(shape, is_wanted) => self.graph.has_shape(*shape) == *is_wanted,
        }
    }

    /// Binds a name to a node, or confirms that it is.
    fn bind(&self, plan: &Plan, name: Name, node: usize, matching: &mut [usize]) -> bool {
        if matching[name] != UNBOUND {
            return matching[name] == node;
        }
        let is_taken = || {
            self.names.is_distinct(name)
                && (0..matching.len())
                    .any(|other| matching[other] == node && self.names.is_distinct(other))
        };
        let is_free = plan.fits[name].get(node) != Some(&false)
            && !self.graph.nodes[node].is_deleted
            && !is_taken();
        if is_free {
            matching[name] = node;
        }
        is_free
    }

    /// Breaks when `found` does, or when the steps are used up. `matching` is left as it was.
    fn extend(
        &self,
        plan: &Plan,
        steps: &[Step],
        matching: &mut [usize],
        found: &mut dyn FnMut(&mut [usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let checks = steps
            .iter()
            .take_while(|step| matches!(step, Step::Fits(_) | Step::Check(_)));
        let passes = |step: &Step| match step {
            Step::Fits(name) => plan.fits[*name][matching[*name]],
            Step::Check(constraint) => self.holds(constraint, matching),
            _ => true,
        };
        if !checks.clone().all(passes) {
            return ControlFlow::Continue(());
        }
        let Some((step, rest)) = steps[checks.count()..].split_first() else {
            return found(matching);
        };
        self.steps.set(self.steps.get() + self.graph.nodes.len());
        if self.steps.get() > MOST_STEPS {
            return ControlFlow::Break(());
        }
        let mut flow = ControlFlow::Continue(());
        match *step {
            Step::Node(name) => {
                for node in 0..self.graph.nodes.len() {
                    if flow.is_continue() && self.bind(plan, name, node, matching) {
                        flow = self.extend(plan, rest, matching, found);
                        matching[name] = UNBOUND;
                    }
                }
            }
            Step::Edge(&EdgeClause {
                name,
                head,
                dependent,
                ref label,
            }) => {
                let before = [name, head, dependent].map(|name| matching[name]);
                for (index, edge) in self.graph.edges.iter().enumerate() {
                    let has_ends = [
                        (name, index),
                        (head, edge.head),
                        (dependent, edge.dependent),
                    ]
                    .iter()
                    .all(|&(name, own)| [UNBOUND, own].contains(&matching[name]));
                    if flow.is_continue() && has_ends && label.passes(&edge.label) {
                        if self.bind(plan, head, edge.head, matching)
                            && self.bind(plan, dependent, edge.dependent, matching)
                        {
                            matching[name] = index;
                            flow = self.extend(plan, rest, matching, found);
                        }
                        [matching[name], matching[head], matching[dependent]] = before;
                    }
                }
            }
            Step::Fits(_) | Step::Check(_) => {}
        }
        flow
    }

    /// Whether a matching of the pattern extends to one of the filters.
    pub fn extends_to(&self, filter: usize, matching: &mut [usize]) -> bool {
        let plan = self.filters[filter].get_or_init(|| {
            self.plan(
                &self.request.filters[filter].0,
                &self.request.pattern.declared,
            )
        });
        self.extend(plan, &plan.steps, matching, &mut |_| ControlFlow::Break(()))
            .is_break()
    }

    /// A matching with room for the names that this search has and an earlier one had not.
    pub fn widened(&self, matching: &[usize]) -> Matching {
        let mut wide = matching.to_vec();
        wide.resize(self.names.written.len(), UNBOUND);
        wide
    }

    /// Up to `most` of them, in the order of their nodes.
    pub fn matchings(&self, most: usize) -> Result<Vec<Matching>, TooCostly> {
        let (plan, mut all) = (self.plan(&self.request.pattern, &[]), Vec::new());
        let mut found = |matching: &mut [usize]| {
            let mut filters = self.request.filters.iter().enumerate();
            if filters
                .all(|(index, (_, must_extend))| self.extends_to(index, matching) == *must_extend)
            {
                all.push(matching.to_vec());
            }
            if all.len() < most.min(MOST_MATCHINGS + 1) {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        _ = self.extend(&plan, &plan.steps, &mut self.widened(&[]), &mut found);
        if self.steps.get() > MOST_STEPS || all.len() > MOST_MATCHINGS {
            return Err(TooCostly);
        }
        all.sort_unstable();
        Ok(all)
    }
}
