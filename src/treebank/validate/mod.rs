//! The rules of a well-formed sentence, numbered by the levels of the UD validator. Level 1, the layout of the file,
//! belongs to `conll`.

mod columns;
mod language;
mod metadata;
mod report;
pub mod rules;
mod syntax;

pub use metadata::FileRules;
use report::Report;
pub use report::{Problem, UNANNOTATED};

use super::row::Row;
use super::scheme::Scheme;
use super::sentence::Sentence;
use super::tree::Tree;

/// Everything wrong with one sentence, taken alone.
pub fn problems(sentence: &Sentence, scheme: &Scheme) -> Vec<Problem> {
    let mut report = Report::default();
    let tree = sentence.tree();
    structure(sentence, &tree, scheme, &mut report);
    columns::check_inventory(sentence, scheme, &mut report);
    if scheme.is_ud {
        columns::check_ud(sentence, &mut report);
        metadata::check_text(sentence, &mut report);
        if !tree.has_cycle() {
            syntax::check(sentence, &mut report);
        }
    }
    if let Some(languages) = &scheme.languages {
        language::check(sentence, languages, &mut report);
    }
    report.0
}

/// The problems that are mistakes, leaving out what is merely not done yet.
pub fn mistakes(sentence: &Sentence, scheme: &Scheme) -> Vec<Problem> {
    problems(sentence, scheme)
        .into_iter()
        .filter(|problem| problem.code != UNANNOTATED)
        .collect()
}

/// Whether the tokens and their spaces agree with each other, and with `# text`.
pub fn fits_its_text(sentence: &Sentence) -> bool {
    let mut report = Report::default();
    metadata::check_text(sentence, &mut report);
    report.0.is_empty()
}

fn structure(sentence: &Sentence, tree: &Tree, scheme: &Scheme, report: &mut Report) {
    let first_root = sentence.dependents(0).next().map(|root| root.0);
    for (number, word) in sentence.numbered() {
        let row = Row::Word(number);
        match word.head {
            None => report.add(
                row,
                2,
                UNANNOTATED,
                format!("\"{}\" has no head", word.form),
            ),
            Some(head) if head > sentence.len() => {
                report.add(
                    row,
                    2,
                    "head-range",
                    format!(
                        "head {head} is outside this sentence of {} words",
                        sentence.len()
                    ),
                );
            }
            Some(_) if tree.is_on_cycle(number) => {
                report.add(
                    row,
                    2,
                    "cycle",
                    format!("the heads of \"{}\" lead back to it in a cycle", word.form),
                );
            }
            Some(0) if scheme.is_ud && !scheme.several_roots && first_root != Some(number) => {
                report.add(
                    row,
                    2,
                    "several-roots",
                    format!("\"{}\" is a second root", word.form),
                );
            }
            Some(_) => {}
        }
        if word.head.is_some() && word.deprel.is_empty() {
            report.add(
                row,
                2,
                UNANNOTATED,
                format!("\"{}\" has no label", word.form),
            );
        }
    }
}
