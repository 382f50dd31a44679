//! A project's own rules: queries that must never match.

use super::compiled::Query;
use super::evaluation::Standing;
use crate::treebank::validate::Problem;
use crate::treebank::{Row, Scheme, Sentence};

#[derive(Clone, Debug)]
pub struct Prohibition {
    pub query: Query,
    pub message: String,
}

/// Each is at the first node of its match.
pub fn breaches(
    prohibitions: &[Prohibition],
    sentence: &Sentence,
    scheme: &Scheme,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let problem = |row: Option<Row>, message: String| Problem {
        row,
        level: 2,
        code: "project-rule",
        message,
    };
    for Prohibition { query, message } in prohibitions {
        match query.hits(sentence, Standing::default(), scheme, &[]) {
            Ok(hits) => problems.extend(hits.iter().map(|hit| {
                problem(
                    (!query.is_about_sentences()).then(|| Row::Word(hit.word())),
                    message.clone(),
                )
            })),
            Err(error) => problems.push(problem(
                None,
                format!("\"{message}\" could not be checked: {error}"),
            )),
        }
    }
    problems.dedup();
    problems
}
