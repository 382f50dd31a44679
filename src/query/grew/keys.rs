//! The keys by which matchings are counted.

use super::clauses::{RequestReader, sees_quantity};
use super::features::Feature;
use super::graph::Graph;
use super::matcher::Search;
use super::request::{Name, Quantity, Request};
use super::scanner::Scanner;
use crate::query::mistake::Parsed;

const UNDEFINED: &str = "__undefined__";

#[derive(Clone, Debug)]
enum Part {
    /// The first that has a value.
    Value(Vec<Quantity>),
    /// By the index of the filter that was added for it.
    Whether(usize),
    Order(Vec<Name>),
    Label(Name, Name),
}

#[derive(Clone, Debug)]
pub struct Key {
    parts: Vec<Part>,
    /// The request, with a filter for each `{ … }` of the key.
    request: Request,
}

fn part(scanner: &mut Scanner, reader: &mut RequestReader, filters: &mut usize) -> Parsed<Part> {
    if scanner.sees("{") {
        reader.clauses(scanner, Some(true))?;
        *filters += 1;
        return Ok(Part::Whether(*filters - 1));
    }
    if sees_quantity(scanner) {
        let mut choices = vec![reader.quantity(scanner)?];
        while let Quantity::Feature(name, _) = choices[0]
            && scanner.eat("/")
        {
            choices.push(Quantity::Feature(
                name,
                Feature::new(scanner.name("the name of a feature")?),
            ));
        }
        return Ok(Part::Value(choices));
    }
    let mut ahead = scanner.clone();
    if ahead.name("").is_err() || !(ahead.sees("#") || ahead.sees("->")) {
        return scanner
            .expected("a key such as N.upos, e.label, meta.genre, S#V, A -> B or { clauses }");
    }
    let nodes = scanner.list("#", |scanner| reader.node(scanner))?;
    if nodes.len() == 1 && scanner.eat("->") {
        Ok(Part::Label(nodes[0], reader.node(scanner)?))
    } else {
        Ok(Part::Order(nodes))
    }
}

impl Key {
    pub fn parse(text: &str, request: &Request) -> Parsed<Self> {
        let (mut scanner, mut reader, mut filters) = (
            Scanner::new(text),
            RequestReader::after(request),
            request.filters.len(),
        );
        let is_bracketed = scanner.eat("(");
        let parts = scanner.list(",", |scanner| part(scanner, &mut reader, &mut filters))?;
        if is_bracketed {
            scanner.expect(")")?;
        }
        if scanner.rest().is_empty() {
            Ok(Self {
                parts,
                request: reader.finish()?,
            })
        } else {
            scanner.expected("the end of the key")
        }
    }

    pub fn value(&self, graph: &Graph, matching: &[usize]) -> String {
        let search = Search::new(&self.request, graph);
        let of_part = |part: &Part| match part {
            Part::Value(choices) => choices
                .iter()
                .find_map(|quantity| search.value(quantity, matching))
                .map_or(UNDEFINED.into(), String::from),
            Part::Whether(filter) => if search.extends_to(*filter, &mut search.widened(matching)) {
                "Yes"
            } else {
                "No"
            }
            .into(),
            Part::Order(names) => {
                let mut names = names.clone();
                names.sort_by_key(|&name| graph.nodes[matching[name]].position);
                names
                    .iter()
                    .map(|&name| &*self.request.names.written[name])
                    .collect::<Vec<_>>()
                    .join(" << ")
            }
            Part::Label(head, dependent) => {
                let edge = graph.edges.iter().find(|edge| {
                    (edge.head, edge.dependent) == (matching[*head], matching[*dependent])
                });
                edge.map_or("__none__".into(), |edge| edge.label.written().into())
            }
        };
        match &self.parts[..] {
            [only] => of_part(only),
            parts => format!(
                "({})",
                parts.iter().map(of_part).collect::<Vec<_>>().join(", ")
            ),
        }
    }
}
