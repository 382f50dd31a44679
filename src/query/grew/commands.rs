//! The commands of a rule, and how they are written.

use super::features::Feature;
use super::label::Label;
use super::request::{Name, Request};
use super::scanner::Scanner;
use super::values::{Comparison, LabelTest, Test};
use crate::query::mistake::{Parsed, mistake};
use crate::treebank::Text;

#[derive(Clone, Debug)]
pub enum Term {
    Constant(Text),
    /// With the ends of a slice, as Python counts them.
    Feature(Name, Feature, [Option<isize>; 2]),
}

/// Before a node, or after it.
#[derive(Clone, Copy, Debug)]
pub struct Beside {
    pub node: Name,
    pub is_after: bool,
}

#[derive(Clone, Debug)]
pub enum Command {
    Set(Name, Feature, Vec<Term>),
    Unset(Name, Feature),
    DeleteEdge(Name),
    DeleteEdgeBetween(Name, Label, Name),
    AddEdge {
        name: Name,
        head: Name,
        label: Label,
        dependent: Name,
    },
    DeleteNode(Name),
    AddNode(Name, Option<Beside>),
    /// `None` takes the node out of the order.
    Place(Name, Option<Beside>),
    Shift {
        from: Name,
        to: Name,
        label: LabelTest,
        moves_incoming: bool,
        moves_outgoing: bool,
    },
    CopyFeatures {
        from: Name,
        to: Name,
        names: Test,
        separator: Text,
        goes_first: bool,
    },
}

/// It adds the names that commands make to those of the request.
pub struct CommandReader<'a> {
    pub request: &'a mut Request,
    pub known: Vec<Name>,
}

const SIDES: [(&str, bool); 2] = [(":<", false), (":>", true)];

impl CommandReader<'_> {
    /// `is_edge` is `None` where either will do.
    fn name(&self, scanner: &mut Scanner, is_edge: Option<bool>) -> Parsed<Name> {
        let (at, what) = (
            scanner.at,
            is_edge.map_or("a node or an edge", |is_edge| {
                if is_edge { "an edge" } else { "a node" }
            }),
        );
        let written = scanner.name(what)?;
        let fits = |name: &Name| {
            self.known.contains(name)
                && is_edge.is_none_or(|is_edge| is_edge == self.request.names.is_edge[*name])
        };
        self.request.names.find(written).filter(fits).map_or_else(
            || mistake(at, format!("{written} is not {what} of the pattern")),
            Ok,
        )
    }

    fn node(&self, scanner: &mut Scanner) -> Parsed<Name> {
        self.name(scanner, Some(false))
    }

    fn new_name(&mut self, written: &str, at: usize, is_edge: bool) -> Parsed<Name> {
        let names = &mut self.request.names;
        let is_used = |name: Name| self.known.contains(&name) || names.is_edge[name] != is_edge;
        if names.find(written).is_some_and(is_used) {
            return mistake(at, format!("{written} already names something else"));
        }
        let name = names.add(written, at)?;
        names.is_edge[name] = is_edge;
        self.known.push(name);
        Ok(name)
    }

    fn feature(&self, scanner: &mut Scanner) -> Parsed<(Name, Feature)> {
        let name = self.name(scanner, None)?;
        scanner.expect(".")?;
        Ok((name, Feature::new(scanner.name("the name of a feature")?)))
    }

    fn term(&self, scanner: &mut Scanner) -> Parsed<Term> {
        if !scanner.sees_dotted_name() {
            return scanner.value().map(Term::Constant);
        }
        let ((name, feature), mut ends) = (self.feature(scanner)?, [None; 2]);
        if scanner.eat("[") {
            for (end, closing) in ends.iter_mut().zip([":", "]"]) {
                let at = scanner.at;
                if !scanner.sees(closing) {
                    *end = Some(
                        scanner
                            .value()?
                            .parse()
                            .or_else(|_| mistake(at, "expected a whole number"))?,
                    );
                }
                scanner.expect(closing)?;
            }
        }
        Ok(Term::Feature(name, feature, ends))
    }

    /// `H -[obj]-> D`.
    fn edge(&self, scanner: &mut Scanner, needs_label: bool) -> Parsed<(Name, Label, Name)> {
        let (head, at) = (self.node(scanner)?, scanner.at);
        let label = LabelTest::of_arrow(scanner)?
            .and_then(|test| test.exact())
            .filter(|label| !needs_label || !label.text.is_empty());
        let Some(label) = label else {
            return mistake(at, "expected an arrow with one label, as in -[obj]->");
        };
        Ok((head, label, self.node(scanner)?))
    }

    fn beside(&self, scanner: &mut Scanner) -> Parsed<Option<Beside>> {
        scanner
            .eat_one(&SIDES)
            .map(|is_after| {
                Ok(Beside {
                    node: self.node(scanner)?,
                    is_after,
                })
            })
            .transpose()
    }

    /// `A ==> B`, or with a filter as in `A =[…]=> B`.
    fn transfer<T>(
        &self,
        scanner: &mut Scanner,
        filter: fn(&mut Scanner) -> Parsed<T>,
    ) -> Parsed<(Name, Option<T>, Name)> {
        let from = self.node(scanner)?;
        let filter = if scanner.eat("=[") {
            Some(filter(scanner)?)
        } else {
            None
        };
        scanner.expect(if filter.is_some() { "]=>" } else { "==>" })?;
        Ok((from, filter, self.node(scanner)?))
    }

    fn add_edge(&mut self, scanner: &mut Scanner) -> Parsed<Command> {
        let (mut ahead, at) = (scanner.clone(), scanner.at);
        let written = ahead.name("").ok().filter(|_| ahead.eat(":")).unwrap_or("");
        if !written.is_empty() {
            *scanner = ahead;
        }
        let (head, label, dependent) = self.edge(scanner, written.is_empty())?;
        Ok(Command::AddEdge {
            name: self.new_name(written, at, true)?,
            head,
            label,
            dependent,
        })
    }

    pub fn command(&mut self, scanner: &mut Scanner) -> Parsed<Command> {
        if scanner.sees_dotted_name() {
            let (name, feature) = self.feature(scanner)?;
            scanner.expect("=")?;
            return Ok(Command::Set(
                name,
                feature,
                scanner.list("+", |scanner| self.term(scanner))?,
            ));
        }
        let start = scanner.clone();
        let keyword = scanner.name("a command")?;
        let (mut ahead, at) = (scanner.clone(), scanner.at);
        match keyword {
            "del_feat" => self
                .feature(scanner)
                .map(|(name, feature)| Command::Unset(name, feature)),
            "del_edge" if ahead.name("").is_ok() && ahead.sees("-") => self
                .edge(scanner, true)
                .map(|(head, label, dependent)| Command::DeleteEdgeBetween(head, label, dependent)),
            "del_edge" => self.name(scanner, Some(true)).map(Command::DeleteEdge),
            "add_edge" => self.add_edge(scanner),
            "del_node" => self.node(scanner).map(Command::DeleteNode),
            "add_node" => {
                let (written, place) = (scanner.name("a new name")?, self.beside(scanner)?);
                Ok(Command::AddNode(self.new_name(written, at, false)?, place))
            }
            "unorder" => Ok(Command::Place(self.node(scanner)?, None)),
            "insert" => match (self.node(scanner)?, self.beside(scanner)?) {
                (_, None) => scanner.expected(":< or :>"),
                (node, place) => Ok(Command::Place(node, place)),
            },
            "shift" | "shift_in" | "shift_out" => {
                let (from, label, to) = self.transfer(scanner, LabelTest::read)?;
                Ok(Command::Shift {
                    from,
                    to,
                    label: label.unwrap_or_default(),
                    moves_incoming: keyword != "shift_out",
                    moves_outgoing: keyword != "shift_in",
                })
            }
            "append_feats" | "prepend_feats" => {
                let separator = if scanner.sees("\"") {
                    scanner.value()?
                } else {
                    Text::default()
                };
                let (from, names, to) =
                    self.transfer(scanner, |scanner| Test::read(scanner, Comparison::Equal))?;
                Ok(Command::CopyFeatures {
                    from,
                    to,
                    names: names.unwrap_or(Test::Present),
                    separator,
                    goes_first: keyword == "prepend_feats",
                })
            }
            _ => start.expected("a command, such as N.upos = X, del_edge, add_edge or shift"),
        }
    }
}
