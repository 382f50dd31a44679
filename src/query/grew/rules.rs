//! Reads rules, packages and strategies.

use super::clauses::{RequestReader, is_request};
use super::commands::{Command, CommandReader};
use super::request::Request;
use super::scanner::Scanner;
use crate::query::mistake::{Parsed, mistake};

const MOST_DEPTH: usize = 40;

#[derive(Debug)]
pub struct Rule {
    /// With those of its packages before it, as in `package.rule`.
    pub name: String,
    pub request: Request,
    pub commands: Vec<Command>,
}

#[derive(Clone, Debug)]
pub enum Strategy {
    /// One step of any of these rules, by their indices.
    Step(Vec<usize>),
    Onf(Box<Strategy>),
    Iter(Box<Strategy>),
    Pick(Box<Strategy>),
    Try(Box<Strategy>),
    Seq(Vec<Strategy>),
    Alt(Vec<Strategy>),
}

#[derive(Debug)]
pub struct Rules {
    pub rules: Vec<Rule>,
    pub(super) strategy: Strategy,
}

/// What a file declares. A strategy is read when it is wanted, since it may name what comes after it.
#[derive(Default)]
struct Declarations<'a> {
    rules: Vec<Rule>,
    packages: Vec<String>,
    strategies: Vec<(String, Scanner<'a>)>,
    /// How many strategies have been read, each once for every use.
    expansions: usize,
}

fn rule(scanner: &mut Scanner, name: String) -> Parsed<Rule> {
    let mut reader = RequestReader::default();
    reader.blocks(scanner)?;
    let (mut request, mut commands) = (reader.finish()?, Vec::new());
    if !scanner.eat_word("commands") {
        return scanner.expected("pattern, with, without, global or commands");
    }
    let mut reader = CommandReader {
        known: request.pattern.declared.clone(),
        request: &mut request,
    };
    scanner.braced(|scanner| {
        reader
            .command(scanner)
            .map(|command| commands.push(command))
    })?;
    Ok(Rule {
        name,
        request,
        commands,
    })
}

fn package_of(name: &str) -> &str {
    name.rfind('.').map_or("", |dot| &name[..=dot])
}

impl<'a> Declarations<'a> {
    fn has(&self, name: &str) -> bool {
        self.rules.iter().any(|rule| rule.name == name)
            || self.packages.iter().any(|own| own == name)
            || self.strategies.iter().any(|(own, _)| own == name)
    }

    /// Up to the end of the text or of the package. `scope` is empty, or ends in a dot.
    fn read(&mut self, scanner: &mut Scanner<'a>, scope: &str) -> Parsed<()> {
        while !scanner.rest().is_empty() && !scanner.sees("}") {
            if is_request(scanner.rest()) {
                self.rules.push(rule(
                    scanner,
                    format!("{scope}rule{}", self.rules.len() + 1),
                )?);
                continue;
            }
            let at = scanner.at;
            let Some(keyword) = ["rule", "package", "strat"]
                .into_iter()
                .find(|keyword| scanner.eat_word(keyword))
            else {
                return scanner.expected(
                    "rule, package or strat (lexicons, import and include are not supported)",
                );
            };
            let name = format!("{scope}{}", scanner.name("a name")?);
            if self.has(&name) {
                return mistake(at, format!("{name} is declared twice"));
            } else if name.matches('.').count() > MOST_DEPTH {
                return mistake(at, "packages are nested too deep");
            }
            scanner.expect("{")?;
            match keyword {
                "rule" => self.rules.push(rule(scanner, name)?),
                "package" => {
                    self.read(scanner, &format!("{name}."))?;
                    self.packages.push(name);
                }
                _ => {
                    self.strategies.push((name, scanner.clone()));
                    while [".", ",", "(", ")"].iter().any(|sign| scanner.eat(sign))
                        || scanner.name("").is_ok()
                    {}
                }
            }
            scanner.expect("}")?;
        }
        Ok(())
    }

    /// A name is looked for in its own package first, and then further out.
    fn named(
        &mut self,
        written: &str,
        mut scope: &str,
        at: usize,
        depth: usize,
    ) -> Parsed<Strategy> {
        while !scope.is_empty() && !self.has(&format!("{scope}{written}")) {
            scope = package_of(scope.trim_end_matches('.'));
        }
        let name = format!("{scope}{written}");
        if let Some((_, mut body)) = self
            .strategies
            .iter()
            .find(|(own, _)| *own == name)
            .cloned()
        {
            let strategy = self.strategy(&mut body, package_of(&name), depth + 1)?;
            return body.expect("}").map(|()| strategy);
        }
        let is_meant = |&index: &usize| {
            self.rules[index].name == name
                || package_of(&self.rules[index].name).strip_suffix('.') == Some(&name)
        };
        match self.has(&name) {
            true => Ok(Strategy::Step(
                (0..self.rules.len()).filter(is_meant).collect(),
            )),
            false => mistake(
                at,
                format!("no rule, package or strategy is called {written}"),
            ),
        }
    }

    fn strategy(&mut self, scanner: &mut Scanner, scope: &str, depth: usize) -> Parsed<Strategy> {
        let at = scanner.at;
        self.expansions += 1;
        if depth > MOST_DEPTH || self.expansions > 100_000 {
            return mistake(at, "this strategy uses itself, or is nested too deep");
        }
        let written = scanner
            .list(".", |scanner| {
                scanner.name("a rule, a package or a strategy")
            })?
            .join(".");
        if !scanner.eat("(") {
            return if written == "Empty" {
                Ok(Strategy::Seq(Vec::new()))
            } else {
                self.named(&written, scope, at, depth)
            };
        }
        let mut inner = scanner.list(",", |scanner| self.strategy(scanner, scope, depth + 1))?;
        scanner.expect(")")?;
        let wrap = match &*written {
            "Seq" => return Ok(Strategy::Seq(inner)),
            "Alt" => return Ok(Strategy::Alt(inner)),
            _ if inner.len() > 1 => return mistake(at, "only Seq and Alt take several strategies"),
            "Onf" => Strategy::Onf,
            "Iter" => Strategy::Iter,
            "Pick" => Strategy::Pick,
            "Try" => Strategy::Try,
            _ => return mistake(at, "expected Onf, Seq, Alt, Try, Pick or Iter"),
        };
        Ok(wrap(Box::new(inner.remove(0))))
    }
}

impl Rules {
    /// With no strategy `wanted`, it is `main`. Where there is no strategy at all, the rules run until none applies.
    pub fn parse(text: &str, wanted: Option<&str>) -> Parsed<Self> {
        let (mut scanner, mut declarations) = (Scanner::new(text), Declarations::default());
        declarations.read(&mut scanner, "")?;
        if !scanner.rest().is_empty() || declarations.rules.is_empty() {
            return scanner.expected("a rule");
        }
        for (name, _) in declarations.strategies.clone() {
            declarations.named(&name, "", 0, 0)?;
        }
        let strategy = match (wanted, &declarations.strategies[..]) {
            (Some(wanted), _) => {
                let mut own = Scanner::new(wanted);
                let strategy = declarations.strategy(&mut own, "", 0).and_then(|strategy| {
                    if own.rest().is_empty() {
                        Ok(strategy)
                    } else {
                        own.expected("its end")
                    }
                });
                strategy
                    .or_else(|error| mistake(0, format!("in the strategy {wanted}: {error}")))?
            }
            (None, []) => Strategy::Onf(Box::new(Strategy::Step(
                (0..declarations.rules.len()).collect(),
            ))),
            (None, _) if declarations.has("main") => declarations.named("main", "", 0, 0)?,
            (None, [(name, body), ..]) => {
                return mistake(
                    body.at,
                    format!(
                        "no strategy is called main; rename one, or choose it with --strat {name}"
                    ),
                );
            }
        };
        Ok(Self {
            rules: declarations.rules,
            strategy,
        })
    }
}
