//! Reads the blocks of a request, by recursive descent.

use super::features::Feature;
use super::graph::Shape;
use super::request::{Block, Constraint, EdgeClause, Name, Names, Quantity, Relation, Request};
use super::scanner::Scanner;
use super::values::{COMPARISONS, LabelTest, Test, description, named_test};
use crate::query::mistake::{Parsed, mistake};

const KEYWORDS: [&str; 4] = ["pattern", "without", "with", "global"];
const SHAPES: [(&str, Shape); 4] = [
    ("tree", Shape::Tree),
    ("forest", Shape::Forest),
    ("cyclic", Shape::Cyclic),
    ("projective", Shape::Projective),
];
/// Each with whether its two sides are swapped.
const RELATIONS: [(&str, (Relation, bool)); 7] = [
    ("->>", (Relation::Above, false)),
    ("><", (Relation::Crosses, false)),
    ("<>", (Relation::Apart, false)),
    ("<<", (Relation::Before, false)),
    (">>", (Relation::Before, true)),
    ("<", (Relation::RightBefore, false)),
    (">", (Relation::RightBefore, true)),
];

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Node,
    Edge,
    Either,
}

/// A name is checked once all blocks are read, since any of them may declare it.
struct Use {
    name: Name,
    at: usize,
    wanted: Wanted,
    /// The index of the filter that it is in.
    filter: Option<usize>,
}

#[derive(Default)]
pub struct RequestReader {
    request: Request,
    uses: Vec<Use>,
    filter: Option<usize>,
}

fn shape(written: &str) -> Option<Constraint> {
    let name = written.strip_prefix("is_")?;
    let plain = name.strip_prefix("not_").unwrap_or(name);
    SHAPES
        .iter()
        .find(|(own, _)| *own == plain)
        .map(|&(_, shape)| Constraint::Shape(shape, plain == name))
}

impl RequestReader {
    /// Goes on from a request, as a key of clustering does.
    pub fn after(request: &Request) -> Self {
        Self {
            request: request.clone(),
            ..Self::default()
        }
    }

    fn block(&mut self) -> &mut Block {
        match self.filter {
            Some(index) => &mut self.request.filters[index].0,
            None => &mut self.request.pattern,
        }
    }

    fn mention(&mut self, written: &str, at: usize, wanted: Wanted) -> Parsed<Name> {
        let name = self.request.names.add(written, at)?;
        self.uses.push(Use {
            name,
            at,
            wanted,
            filter: self.filter,
        });
        Ok(name)
    }

    fn declare(&mut self, written: &str, at: usize, wanted: Wanted) -> Parsed<Name> {
        let name = self.mention(written, at, wanted)?;
        self.request.names.is_edge[name] |= wanted == Wanted::Edge;
        if !self.block().declared.contains(&name) {
            self.block().declared.push(name);
        } else if wanted == Wanted::Edge {
            return mistake(at, format!("{written} already names something else"));
        }
        Ok(name)
    }

    pub fn node(&mut self, scanner: &mut Scanner) -> Parsed<Name> {
        let at = scanner.at;
        self.mention(scanner.name("the name of a node")?, at, Wanted::Node)
    }

    /// `N.lemma`, `meta.genre`, `delta(A,B)` or `length(A,B)`.
    pub fn quantity(&mut self, scanner: &mut Scanner) -> Parsed<Quantity> {
        let at = scanner.at;
        let first = scanner.name("a name")?;
        if matches!(first, "delta" | "length") && scanner.eat("(") {
            let from = self.node(scanner)?;
            scanner.expect(",")?;
            let to = self.node(scanner)?;
            scanner.expect(")")?;
            return Ok(if first == "delta" {
                Quantity::Delta(from, to)
            } else {
                Quantity::Length(from, to)
            });
        }
        scanner.expect(".")?;
        let feature = scanner.name("the name of a feature")?;
        match first {
            "meta" | "global" => Ok(Quantity::Meta(feature.into())),
            _ => Ok(Quantity::Feature(
                self.mention(first, at, Wanted::Either)?,
                Feature::new(feature),
            )),
        }
    }

    fn about_quantity(&mut self, scanner: &mut Scanner) -> Parsed<Constraint> {
        let (at, is_negated) = (scanner.at, scanner.eat("!"));
        let is_global = scanner.sees("global.is_");
        let left = self.quantity(scanner)?;
        if let Quantity::Meta(name) = &left
            && is_global
        {
            return shape(name).filter(|_| !is_negated).map_or_else(|| mistake(at, "expected is_tree, is_forest, is_cyclic or is_projective, or the same with is_not_"), Ok);
        }
        match scanner.eat_one(if is_negated { &[] } else { &COMPARISONS[..] }) {
            None => Ok(Constraint::Test(
                left,
                if is_negated {
                    Test::Absent
                } else {
                    Test::Present
                },
            )),
            Some(comparison) if sees_quantity(scanner) => Ok(Constraint::Compare(
                left,
                comparison,
                self.quantity(scanner)?,
            )),
            Some(comparison) => Ok(Constraint::Test(left, Test::read(scanner, comparison)?)),
        }
    }

    fn node_clause(&mut self, scanner: &mut Scanner, written: &str, at: usize) -> Parsed<()> {
        let (name, descriptions) = (
            self.declare(written, at, Wanted::Node)?,
            scanner.list("|", description)?,
        );
        let is_in_pattern = self.filter.is_none();
        let block = self.block();
        block.nodes.push((name, descriptions));
        let certain = block
            .nodes
            .iter()
            .filter(|(own, choices)| *own == name && choices.len() == 1 && is_in_pattern);
        let tests: Vec<_> = certain.flat_map(|(_, choices)| &choices[0]).collect();
        match tests.iter().find(|(feature, test)| {
            tests
                .iter()
                .any(|(same, other)| same == feature && test.contradicts(other))
        }) {
            Some((feature, _)) => mistake(
                at,
                format!(
                    "what is said of {written}.{} contradicts itself",
                    feature.name
                ),
            ),
            None => Ok(()),
        }
    }

    /// What follows the arrow. `edge` is empty if the edge has no name.
    fn edge_clause(
        &mut self,
        scanner: &mut Scanner,
        edge: (&str, usize),
        head: (&str, usize),
        label: LabelTest,
    ) -> Parsed<Option<Constraint>> {
        if edge.0.is_empty() && scanner.eat("*") {
            return Ok(Some(Constraint::Outgoing(
                self.mention(head.0, head.1, Wanted::Node)?,
                label,
            )));
        }
        let head = self.declare(head.0, head.1, Wanted::Node)?;
        let at = scanner.at;
        let dependent = self.declare(scanner.name("the name of a node")?, at, Wanted::Node)?;
        let name = self.declare(edge.0, edge.1, Wanted::Edge)?;
        self.block().edges.push(EdgeClause {
            name,
            head,
            dependent,
            label,
        });
        Ok(None)
    }

    fn relation(
        &mut self,
        scanner: &mut Scanner,
        (left, left_at): (&str, usize),
        (relation, is_swapped): (Relation, bool),
    ) -> Parsed<Constraint> {
        let wanted = match relation {
            Relation::Crosses | Relation::Apart => Wanted::Edge,
            Relation::Before => Wanted::Either,
            Relation::RightBefore | Relation::Above => Wanted::Node,
        };
        let (left, at) = (self.mention(left, left_at, wanted)?, scanner.at);
        let right = self.mention(scanner.name("the name of a node")?, at, wanted)?;
        Ok(if is_swapped {
            Constraint::Relation(right, relation, left)
        } else {
            Constraint::Relation(left, relation, right)
        })
    }

    /// Gives a constraint, or else adds the nodes and the edge that it declares.
    fn clause(&mut self, scanner: &mut Scanner) -> Parsed<Option<Constraint>> {
        if scanner.sees("!") || sees_quantity(scanner) {
            return self.about_quantity(scanner).map(Some);
        }
        if scanner.eat("*") {
            let Some(label) = LabelTest::of_arrow(scanner)? else {
                return scanner.expected("-> or -[");
            };
            return Ok(Some(Constraint::Incoming(self.node(scanner)?, label)));
        }
        let start = scanner.at;
        let (mut edge, mut first) = (
            ("", start),
            (scanner.name("a clause, such as N [upos=NOUN]")?, start),
        );
        if scanner.eat(":") {
            let at = scanner.at;
            (edge, first) = (first, (scanner.name("the name of a node")?, at));
        } else if scanner.sees("[") {
            return self.node_clause(scanner, first.0, start).map(|()| None);
        } else if let Some(relation) = scanner.eat_one(&RELATIONS) {
            return self.relation(scanner, first, relation).map(Some);
        }
        match LabelTest::of_arrow(scanner)? {
            Some(label) => self.edge_clause(scanner, edge, first, label),
            None => scanner.expected("[, ->, -[, <, << or a dot"),
        }
    }

    /// Reads braces with clauses. `must_extend` says what a filter asks, and is `None` for the pattern.
    pub fn clauses(&mut self, scanner: &mut Scanner, must_extend: Option<bool>) -> Parsed<()> {
        self.filter = must_extend.map(|_| self.request.filters.len());
        self.request
            .filters
            .extend(must_extend.map(|must| (Block::default(), must)));
        scanner.braced(|scanner| {
            let earlier = self.uses.len();
            if let Some(constraint) = self.clause(scanner)? {
                let names = self.uses[earlier..].iter().map(|used| used.name).collect();
                self.block().constraints.push((constraint, names));
            }
            Ok(())
        })?;
        self.filter = None;
        Ok(())
    }

    fn global(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        scanner.braced(|scanner| {
            let at = scanner.at;
            let constraint = match named_test(scanner)? {
                (name, Test::Present) if name.starts_with("is_") => shape(name).map_or_else(
                    || mistake(at, format!("no graph is known to be {name}")),
                    Ok,
                )?,
                (name, test) => Constraint::Test(Quantity::Meta(name.into()), test),
            };
            self.request
                .pattern
                .constraints
                .push((constraint, Vec::new()));
            Ok(())
        })
    }

    /// As many as come next.
    pub fn blocks(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        while let Some(keyword) = KEYWORDS
            .into_iter()
            .find(|keyword| scanner.eat_word(keyword))
        {
            match keyword {
                "global" => self.global(scanner)?,
                _ => self.clauses(scanner, (keyword != "pattern").then_some(keyword == "with"))?,
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Parsed<Request> {
        let Request {
            names: Names { written, is_edge },
            pattern,
            filters,
        } = &self.request;
        for &Use {
            name,
            at,
            wanted,
            filter,
        } in &self.uses
        {
            let is_declared = pattern.declared.contains(&name)
                || filter.is_some_and(|index| filters[index].0.declared.contains(&name));
            let own = &written[name];
            match wanted {
                _ if !is_declared => {
                    return mistake(
                        at,
                        format!(
                            "{own} is not declared; add {own} [] to the pattern, or an edge to it"
                        ),
                    );
                }
                Wanted::Node if is_edge[name] => {
                    return mistake(at, format!("expected a node, and {own} is an edge"));
                }
                Wanted::Edge if !is_edge[name] => {
                    return mistake(at, format!("expected an edge, and {own} is a node"));
                }
                _ => {}
            }
        }
        Ok(self.request)
    }
}

pub fn sees_quantity(scanner: &Scanner) -> bool {
    let mut ahead = scanner.clone();
    scanner.sees_dotted_name()
        || ((ahead.eat_word("delta") || ahead.eat_word("length")) && ahead.sees("("))
}

/// Whether a text is meant as a request, and not as a short query.
pub fn is_request(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    KEYWORDS
        .into_iter()
        .any(|keyword| scanner.eat_word(keyword))
        && scanner.sees("{")
}

pub fn parse_request(text: &str) -> Parsed<Request> {
    let (mut scanner, mut reader) = (Scanner::new(text), RequestReader::default());
    reader.blocks(&mut scanner)?;
    if scanner.rest().is_empty() {
        reader.finish()
    } else {
        scanner.expected("pattern, with, without or global")
    }
}
