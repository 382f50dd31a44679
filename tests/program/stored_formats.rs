//! Models written by every released version must parse as they did then.

use std::fs;

use crate::desk::{Desk, in_project, without_arcs};

#[test]
fn models_of_format_1_parse_as_they_did() {
    let fixture = |name: &str| in_project("tests/fixtures/model-1").join(name);
    for engine in ["crf", "mst", "linear", "svm", "mbl"] {
        let expected = fs::read_to_string(fixture(&format!("{engine}.conll"))).unwrap();
        let desk = Desk::with(&[("new.conll", &without_arcs(&expected))]);
        desk.write("model", fs::read(fixture(&format!("{engine}.model"))).unwrap());
        assert_eq!(desk.out("parse new.conll -m model"), expected, "{engine}");
    }
}
