//! Level 2: what each column may hold.

use std::sync::LazyLock;

use regex::Regex;

use super::report::{Report, UNANNOTATED};
use crate::treebank::row::{NodeId, Row};
use crate::treebank::scheme::Scheme;
use crate::treebank::sentence::Sentence;
use crate::treebank::word::{Column, Word};
use crate::treebank::{feats, ud};

static FEATURE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[A-Z0-9][A-Za-z0-9]*(,[A-Z0-9][A-Za-z0-9]*)*")
});
/// A relation, a subtype, an adposition in any script and a case; all but the first are optional.
static ENHANCED_LABEL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"[a-z]+(:[a-z]+)?(:[\p{Ll}\p{Lm}\p{Lo}\p{M}]+(_[\p{Ll}\p{Lm}\p{Lo}\p{M}]+)*)?(:[a-z]+)?",
    )
});

fn pattern(whole: &str) -> Regex {
    Regex::new(&format!("^{whole}$")).expect("the pattern is a constant")
}

/// Tags and labels must be those that the treebank lists, or else UD's if it is UD.
pub fn check_inventory(sentence: &Sentence, scheme: &Scheme, report: &mut Report) {
    for (id, word) in sentence.nodes() {
        let (row, tag, label) = (id.row(), &word.upos, &word.deprel);
        let is_listed = |list: &[String], value: &str| {
            value.is_empty() || list.iter().any(|entry| entry == value)
        };
        if !scheme.tags.is_empty() {
            if !is_listed(&scheme.tags, tag) {
                report.add(
                    row,
                    2,
                    "unknown-tag",
                    format!("\"{tag}\" is not among the tags in espalier.toml"),
                );
            }
        } else if scheme.is_ud && !tag.is_empty() && !ud::is_tag(tag) {
            report.add(row, 2, "unknown-tag", format!("\"{tag}\" is not a UD tag"));
        }
        if !scheme.labels.is_empty() {
            if !is_listed(&scheme.labels, label) {
                report.add(
                    row,
                    2,
                    "unknown-label",
                    format!("\"{label}\" is not among the labels in espalier.toml"),
                );
            }
        } else if scheme.is_ud && !label.is_empty() {
            let is_lower =
                |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_lowercase());
            if !ud::is_relation(label) || !label.splitn(2, ':').all(is_lower) {
                report.add(
                    row,
                    2,
                    "unknown-label",
                    format!("\"{label}\" is not a UD relation with an optional subtype"),
                );
            }
        }
    }
}

pub fn check_ud(sentence: &Sentence, report: &mut Report) {
    for (row, word) in sentence.rows() {
        check_misc(row, word, report);
        match row {
            Row::Multiword(..) => {
                let filled = |column: &&Column| !matches!(&*word.get(**column), "" | "Typo=Yes");
                for column in Column::ALL[Column::Lemma as usize..=Column::Deps as usize]
                    .iter()
                    .filter(filled)
                {
                    report.add(
                        row,
                        2,
                        "token-column",
                        format!("a multiword token can't have {}", column.name()),
                    );
                }
            }
            Row::Empty(_) if word.head.is_some() || !word.deprel.is_empty() => {
                report.add(
                    row,
                    2,
                    "empty-node-arc",
                    "an empty node has its arcs in DEPS, not in HEAD and DEPREL",
                );
            }
            Row::Word(_) if word.upos.is_empty() => {
                report.add(row, 2, UNANNOTATED, format!("\"{}\" has no tag", word.form));
            }
            _ => {}
        }
        check_feats(row, &word.feats, report);
    }
    if sentence.has_enhanced_graph() {
        check_graph(sentence, report);
    }
}

fn check_feats(row: Row, list: &str, report: &mut Report) {
    if list.is_empty() {
        return;
    }
    let items: Vec<_> = list.split('|').collect();
    let has_repeats = |parts: &[&str]| {
        parts
            .iter()
            .enumerate()
            .any(|(at, part)| parts[..at].contains(part))
    };
    let repeats_value = |item: &&str| {
        item.contains(',') && has_repeats(&item.split(['=', ',']).skip(1).collect::<Vec<_>>())
    };
    if let Some(item) = items.iter().find(|item| !FEATURE.is_match(item)) {
        report.add(
            row,
            2,
            "feature-format",
            format!("\"{item}\" is not of the form Name=Value"),
        );
    } else if has_repeats(
        &items
            .iter()
            .map(|item| feats::name(item))
            .collect::<Vec<_>>(),
    ) || items.iter().any(repeats_value)
    {
        report.add(
            row,
            2,
            "feature-repeated",
            format!("a feature or value is repeated in {list}"),
        );
    } else if feats::sorted(list) != list {
        report.add(
            row,
            2,
            "feature-order",
            format!("features belong in the order {}", feats::sorted(list)),
        );
    }
}

fn check_misc(row: Row, word: &Word, report: &mut Report) {
    if word.misc.is_empty() {
        return;
    }
    for name in [
        "SpaceAfter",
        "Lang",
        "Translit",
        "LTranslit",
        "Gloss",
        "LId",
        "LDeriv",
        "Ref",
    ] {
        if feats::items(&word.misc)
            .filter(|item| feats::name(item) == name)
            .count()
            > 1
        {
            report.add(
                row,
                2,
                "misc-repeated",
                format!("{name} is given twice in MISC"),
            );
        }
    }
    if feats::value(&word.misc, "SpaceAfter").is_some_and(|value| value != "No")
        || word.misc.contains("NoSpaceAfter=Yes")
    {
        report.add(
            row,
            2,
            "space-after",
            "a missing space is written SpaceAfter=No, and a present one not at all",
        );
    }
}

fn check_graph(sentence: &Sentence, report: &mut Report) {
    let ids: Vec<NodeId> = std::iter::once(NodeId::ROOT)
        .chain(sentence.nodes().map(|node| node.0))
        .collect();
    for (id, word) in sentence.nodes() {
        let row = id.row();
        let spelled_plainly = |edges: &Vec<_>| {
            word.deps
                .split('|')
                .zip(edges)
                .all(|(text, edge)| format!("{edge}") == text)
        };
        let Some(edges) = word.edges().filter(spelled_plainly) else {
            report.add(
                row,
                2,
                "deps-format",
                format!("\"{}\" is not a list of head:label pairs", word.deps),
            );
            continue;
        };
        if !edges.is_sorted_by(|before, after| before < after) {
            report.add(
                row,
                2,
                "deps-order",
                "DEPS must be sorted by head and label, with no repeats",
            );
        }
        for edge in edges {
            let relation = ud::relation_of(&edge.label);
            if edge.head == id || ids.binary_search(&edge.head).is_err() {
                report.add(
                    row,
                    2,
                    "deps-head",
                    format!("the head of {edge} is not another node of this sentence"),
                );
            } else if !ENHANCED_LABEL.is_match(&edge.label)
                || !(ud::is_relation(relation) || relation == "ref")
            {
                report.add(
                    row,
                    2,
                    "deps-label",
                    format!("\"{}\" is not an enhanced UD relation", edge.label),
                );
            } else if (edge.head == NodeId::ROOT) != (relation == "root") {
                report.add(
                    row,
                    3,
                    "root-label",
                    format!("in {edge}, root and head 0 must go together"),
                );
            }
        }
    }
    if let Some(id) = sentence
        .unreachable_nodes()
        .first()
        .filter(|_| sentence.is_annotated())
    {
        report.add(
            id.row(),
            2,
            "deps-unconnected",
            format!("the enhanced graph does not reach node {id}"),
        );
    }
}
