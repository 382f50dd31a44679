//! Level 2: comments, and the rules that hold between the sentences of a file.

use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::report::{Problem, Report};
use crate::treebank::row::Row;
use crate::treebank::sentence::{Comment, Sentence};
use crate::treebank::ud;

static PARALLEL_ID: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^([a-z]+/[-0-9a-z]+)(?:/(?:alt([1-9][0-9]*))?(?:part([1-9][0-9]*))?)?$")
        .expect("the pattern is a constant")
});

pub fn check_text(sentence: &Sentence, report: &mut Report) {
    if let Some((row, message)) = sentence
        .meta("text")
        .and_then(|text| sentence.text_mismatch(text))
    {
        report.add(row, 2, "text-mismatch", message);
    }
    if sentence
        .meta("text")
        .is_some_and(|text| text.ends_with(char::is_whitespace))
    {
        report.add(None, 2, "text-mismatch", "# text ends with a space");
    }
    for (row, word) in sentence.rows() {
        let is_unwritten = match row {
            Row::Word(number) => !word.space_after() && sentence.multiword_of(number).is_some(),
            Row::Empty(_) => !word.space_after(),
            Row::Multiword(..) => false,
        };
        if is_unwritten {
            report.add(
                row,
                2,
                "space-after",
                "SpaceAfter=No belongs on a written token",
            );
        }
    }
}

/// Checks the sentences of a CoNLL-U file in order, remembering what came before.
#[derive(Default)]
pub struct FileRules {
    ids: FxHashSet<String>,
    parallel_ids: FxHashSet<String>,
    /// The last `alt` and `part` numbers of each parallel sentence.
    parallel_numbers: FxHashMap<String, [Option<u64>; 2]>,
    first_had_graph: Option<bool>,
    graph_reported: bool,
    last_lacked_space: bool,
    seen_empty_node: bool,
    seen_enhanced_orphan: bool,
}

impl FileRules {
    pub fn problems(&mut self, sentence: &Sentence) -> Vec<Problem> {
        let mut report = Report::default();
        let count = |key: &str| {
            sentence
                .comments
                .iter()
                .filter_map(Comment::pair)
                .filter(|pair| pair.0 == key)
                .count()
        };
        for (key, code) in [("sent_id", "sent-id"), ("text", "text-comment")] {
            if count(key) != 1 {
                report.add(
                    None,
                    2,
                    code,
                    format!(
                        "a sentence needs one \"# {key} = …\", and this has {}",
                        count(key)
                    ),
                );
            }
        }
        if let Some(id) = sentence.meta("sent_id") {
            if id.is_empty() || id.contains(char::is_whitespace) || id.matches('/').count() > 1 {
                report.add(
                    None,
                    2,
                    "sent-id",
                    format!("\"{id}\" must be one word, with at most one slash"),
                );
            } else if !self.ids.insert(id.to_owned()) {
                report.add(
                    None,
                    2,
                    "sent-id-repeated",
                    format!("an earlier sentence is also called {id}"),
                );
            }
        }
        if count("parallel_id") > 1 {
            report.add(
                None,
                2,
                "parallel-id",
                "a sentence has at most one parallel_id",
            );
        } else if let Some(message) = sentence
            .meta("parallel_id")
            .and_then(|id| self.parallel_id_fault(id))
        {
            report.add(None, 2, "parallel-id", message);
        }
        self.check_breaks(sentence, &mut report);
        self.check_graphs(sentence, &mut report);
        report.0
    }

    fn parallel_id_fault(&mut self, id: &str) -> Option<String> {
        let Some(parts) = PARALLEL_ID.captures(id).filter(|_| !id.ends_with('/')) else {
            return Some(format!(
                "\"{id}\" is not corpus/sentence, with an optional /altN, /partN or /altNpartN"
            ));
        };
        if !self.parallel_ids.insert(id.to_owned()) {
            return Some(format!("an earlier sentence also has the parallel_id {id}"));
        }
        let numbers = [2, 3].map(|group| {
            parts
                .get(group)
                .and_then(|number| number.as_str().parse().ok())
        });
        let in_sequence = match self.parallel_numbers.insert(parts[1].to_owned(), numbers) {
            Some(last) => {
                last.map(|number| number.map(|number| number.saturating_add(1))) == numbers
            }
            None => numbers.iter().flatten().all(|&number| number == 1),
        };
        (!in_sequence).then(|| format!("the alt and part numbers of {id} must count up from 1"))
    }

    fn check_breaks(&mut self, sentence: &Sentence, report: &mut Report) {
        for name in ["newdoc", "newpar"] {
            let is_break = |comment: &&Comment| {
                comment
                    .line
                    .trim_start_matches('#')
                    .split_whitespace()
                    .next()
                    == Some(name)
            };
            match sentence.comments.iter().filter(is_break).count() {
                0 => {}
                1 if !self.last_lacked_space => {}
                1 => report.add(
                    None,
                    2,
                    "break",
                    format!("{name} follows a sentence that ends with SpaceAfter=No"),
                ),
                _ => report.add(
                    None,
                    2,
                    "break",
                    format!("a sentence has at most one {name}"),
                ),
            }
        }
        self.last_lacked_space = sentence
            .tokens()
            .last()
            .is_some_and(|token| !token.1.space_after());
    }

    fn check_graphs(&mut self, sentence: &Sentence, report: &mut Report) {
        let has_graph = sentence.has_enhanced_graph();
        if *self.first_had_graph.get_or_insert(has_graph) != has_graph && !self.graph_reported {
            self.graph_reported = true;
            report.add(
                None,
                2,
                "deps-partial",
                "either every sentence has an enhanced graph, or none has; E in the editor gives all of them one",
            );
        }
        let had_both = self.seen_empty_node && self.seen_enhanced_orphan;
        self.seen_empty_node |= !sentence.empty_nodes.is_empty();
        let mut edges = sentence
            .words
            .iter()
            .filter(|w| w.deps.contains("orphan"))
            .flat_map(|w| w.edges())
            .flatten();
        self.seen_enhanced_orphan |= edges.any(|edge| ud::relation_of(&edge.label) == "orphan");
        if self.seen_empty_node && self.seen_enhanced_orphan && !had_both {
            report.add(
                None,
                3,
                "deps-orphan",
                "a treebank with empty nodes can't also use orphan in DEPS",
            );
        }
    }
}
