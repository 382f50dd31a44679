//! `espalier merge` as git's merge driver.

use crate::desk::{Desk, PROGRAM, THREE};

/// Commits each side on a branch of its own, merges them, and returns git's status and the file.
fn merge(ours: &str, theirs: &str) -> (i32, String) {
    let desk = Desk::with(&[
        ("a.conllu", THREE),
        (".gitattributes", "*.conllu* merge=espalier -text\n"),
        ("empty", ""),
    ]);
    let driver = format!("merge.espalier.driver='{PROGRAM}' merge %O %A %B");
    let git = |arguments: &str| {
        let mut git = desk.command("git");
        git.env("GIT_CONFIG_GLOBAL", desk.path("empty"))
            .env("GIT_CONFIG_NOSYSTEM", "1");
        git.args([
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.org",
            "-c",
            &driver,
        ]);
        git.args(arguments.split(' '))
            .output()
            .unwrap()
            .status
            .code()
            .unwrap()
    };
    let must = |steps: &[&str]| {
        steps
            .iter()
            .for_each(|step| assert_eq!(git(step), 0, "git {step}"))
    };
    must(&[
        "init -b ours",
        "add .",
        "commit -m base",
        "checkout -b theirs",
    ]);
    desk.write("a.conllu", theirs);
    must(&["commit -am theirs", "checkout ours"]);
    desk.write("a.conllu", ours);
    must(&["commit -am ours"]);
    (git("merge theirs -m merged"), desk.read("a.conllu"))
}

#[test]
fn two_fields_of_one_line_are_merged() {
    let (ours, theirs) = (
        THREE.replace("obj", "obl"),
        THREE.replace("\tcat\t", "\tCat\t"),
    );
    assert_eq!(merge(&ours, &theirs), (0, theirs.replace("obj", "obl")));
}

#[test]
fn a_true_conflict_keeps_both_sides() {
    let (status, text) = merge(&THREE.replace("obj", "obl"), &THREE.replace("obj", "iobj"));
    assert_eq!(status, 1);
    assert!(
        ["<<<<<<<", "\tobl\t", "\tiobj\t", "hoot"]
            .iter()
            .all(|part| text.contains(part)),
        "{text}"
    );
}

#[test]
fn checked_lists_are_united() {
    let list = |hashes: &[u8]| {
        let lines = hashes
            .iter()
            .map(|hash| format!("{hash:016x}\t_\ttester\t2026-01-01T00:00:00Z\n"));
        "espalier-checked 1\n".to_owned() + &lines.collect::<String>()
    };
    let desk = Desk::with(&[
        ("base", &list(&[1, 2])),
        ("ours", &list(&[1, 2, 3])),
        ("theirs", &list(&[2, 4])),
    ]);
    desk.out("merge base ours theirs");
    assert_eq!(desk.read("ours"), list(&[2, 3, 4]));
}
