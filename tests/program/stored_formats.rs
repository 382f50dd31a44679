//! What every released version stored must open as it did then.

use std::fs;
use std::path::PathBuf;

use crate::desk::{Desk, in_project, without_arcs};

const LARGE_MODELS: [&str; 7] = [
    "crf-vote",
    "mst-cross",
    "mst-first-order",
    "linear",
    "linear-standard",
    "svm",
    "mbl",
];

pub fn fixture(name: &str) -> PathBuf {
    in_project("tests/fixtures").join(name)
}

/// The share of words, in percent, that differ in any column.
fn percent_different(expected: &str, parsed: &str) -> f64 {
    assert_eq!(expected.lines().count(), parsed.lines().count());
    let words = expected.lines().filter(|line| !line.is_empty()).count();
    let different = expected
        .lines()
        .zip(parsed.lines())
        .filter(|(then, now)| then != now)
        .count();
    100.0 * different as f64 / words as f64
}

/// With at most 0.5% of the words changed, LAS moves by at most 0.5 against any gold standard.
fn assert_models_parse_as_they_did(folder: &str, names: &[&str]) {
    let desk = Desk::with(&[]);
    for input in ["tagged.conllu", "bare.conllu"] {
        desk.write(input, fs::read(fixture("inputs").join(input)).unwrap());
    }
    for name in names {
        desk.write(
            "model",
            fs::read(fixture(&format!("{folder}/{name}.model"))).unwrap(),
        );
        let expected = fs::read_to_string(fixture(&format!("{folder}/{name}.parsed"))).unwrap();
        let parsed =
            desk.out("parse tagged.conllu -m model") + &desk.out("parse bare.conllu -m model");
        let different = percent_different(&expected, &parsed);
        assert!(
            different <= 0.5,
            "{name}: {different:.1}% of the words differ"
        );
    }
}

#[test]
fn large_models_of_format_1_parse_as_they_did() {
    assert_models_parse_as_they_did("model-1-large", &LARGE_MODELS);
}

#[test]
fn small_models_of_format_1_parse_as_they_did() {
    for engine in ["crf", "mst", "linear", "svm", "mbl"] {
        let expected = fs::read_to_string(fixture(&format!("model-1/{engine}.conll"))).unwrap();
        let desk = Desk::with(&[("new.conll", &without_arcs(&expected))]);
        desk.write(
            "model",
            fs::read(fixture(&format!("model-1/{engine}.model"))).unwrap(),
        );
        assert_eq!(desk.out("parse new.conll -m model"), expected, "{engine}");
    }
}

#[test]
fn models_of_format_2_parse_as_they_did() {
    assert_models_parse_as_they_did("model-2", &LARGE_MODELS);
}

#[test]
fn a_model_of_format_2_with_a_starter_and_a_glossary_parses_as_it_did() {
    let desk = Desk::with(&[(
        "turkish.flextext",
        include_str!("../../sample-data/turkish.flextext"),
    )]);
    desk.write("model", fs::read(fixture("model-2/layered.model")).unwrap());
    let expected = fs::read_to_string(fixture("model-2/layered.parsed")).unwrap();
    assert_eq!(desk.out("parse turkish.flextext -m model"), expected);
}
