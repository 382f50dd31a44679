//! The lists of a language, a project's own rules, and what is written for release.

use crate::desk::{Desk, in_project};

/// Each word is its form, lemma, tag, features, head, label and DEPS, with bars between.
fn tree(id: &str, words: &[&str]) -> String {
    let cells = |word: &str| word.split('|').map(String::from).collect::<Vec<_>>();
    let text: Vec<String> = words.iter().map(|word| cells(word)[0].clone()).collect();
    let row = |(word, number): (&&str, usize)| {
        format!(
            "{number}\t{}\t_\t{}\t_\n",
            cells(word)[..3].join("\t"),
            cells(word)[3..].join("\t")
        )
    };
    format!(
        "# sent_id = {id}\n# text = {}\n{}\n",
        text.join(" "),
        words.iter().zip(1..).map(row).collect::<String>()
    )
}

fn settings(more: &str) -> String {
    format!(
        "ud_data = {:?}\n{more}",
        in_project("tests/fixtures/ud-lists")
    )
}

/// The line and the code of each.
fn faults(desk: &Desk, arguments: &str) -> Vec<String> {
    let line_and_code = |fault: &str| fault.split(':').skip(1).take(2).collect();
    desk.run(arguments).out.lines().map(line_and_code).collect()
}

fn faulty() -> String {
    let words = [
        "1 000|1 000|NOUN|Number=Plur|4|nsubj|4:nsubj",
        "will|will|AUX|_|4|cop|4:cop",
        "do|do|AUX|_|4|aux|4:aux:in",
        "go|go|VERB|Number=Plur|0|root|0:root",
        "to day|today|NOUN|_|4|obl:tmod|4:obl:in",
    ];
    tree("a", &words)
}

#[test]
fn levels_4_and_5_go_by_the_lists_of_the_language() {
    let desk = Desk::with(&[
        ("xx_test-ud-train.conllu", &faulty()),
        ("espalier.toml", &settings("")),
    ]);
    let level_4 = [
        "5 language-deps",
        "6 language-feature",
        "7 word-with-space",
        "7 language-label",
    ];
    assert!(faults(&desk, "check xx_test-ud-train.conllu").is_empty());
    assert_eq!(
        faults(&desk, "check xx_test-ud-train.conllu --level 4"),
        level_4
    );
    let mut level_5 = faults(&desk, "check xx_test-ud-train.conllu --level 5");
    level_5.retain(|fault| !level_4.contains(&&**fault));
    assert_eq!(level_5, ["4 copula", "5 auxiliary"]);
    assert!(
        desk.failure("check xx_test-ud-train.conllu --level 4 --ud-data nowhere")
            .contains("pip install udtools")
    );
}

#[test]
fn a_language_that_is_not_listed_is_told_so_once_and_has_its_own_lists() {
    let own = settings(
        "lang = 'zz'\nauxiliaries = ['will']\n[[forbidden]]\nrequest = 'pattern { D []; H -[obl:tmod]-> D }'\nmessage = 'no subtypes'\n",
    );
    let desk = Desk::with(&[("a.conllu", &faulty()), ("espalier.toml", &own)]);
    assert_eq!(
        faults(&desk, "check a.conllu --level 5"),
        ["5 auxiliary", "7 project-rule"]
    );
    assert_eq!(
        desk.run("check a.conllu a.conllu --level 5")
            .errors
            .matches("does not list")
            .count(),
        1
    );
    desk.write(
        "espalier.toml",
        "[[forbidden]]\nrequest = 'pattern { D [ }'\nmessage = ''",
    );
    assert!(
        desk.failure("check a.conllu")
            .contains("espalier.toml:2: in this request")
    );
}

#[test]
fn proposals_keep_to_the_lists() {
    let bare = "1\t1 000\t_\t_\t_\t_\t_\t_\t_\t_\n2\twill\t_\t_\t_\t_\t_\t_\t_\t_\n3\tdo\t_\t_\t_\t_\t_\t_\t_\t_\n4\tgo\t_\t_\t_\t_\t_\t_\t_\t_\n5\ttoday\t_\t_\t_\t_\t_\t_\t_\t_\n\n";
    let plain = crate::desk::with_cells(&faulty(), |cells| cells[8] = "_");
    let desk = Desk::with(&[
        ("a.conllu", &plain.repeat(5)),
        ("b.conllu", bare),
        ("espalier.toml", &settings("")),
    ]);
    desk.out("train a.conllu -o model");
    let against_lists = |flags: &str| {
        desk.write(
            "c.conllu",
            desk.out(&format!("parse b.conllu -m model {flags}")),
        );
        faults(&desk, "check c.conllu --level 5 --lang xx")
            .into_iter()
            .filter(|fault| !fault.contains("sent-id") && !fault.contains("text-comment"))
            .collect::<Vec<_>>()
    };
    assert!(against_lists("").len() >= 3);
    assert_eq!(against_lists("--lang xx"), [""; 0]);
}

#[test]
fn the_first_sentence_that_is_kept_starts_the_document_and_the_paragraph() {
    let [first, second, third] = ["a", "b", "c"].map(|id| tree(id, &["Go|go|VERB|_|0|root|_"]));
    let desk = Desk::with(&[(
        "a.conllu",
        &format!("# newdoc id = d\n# newpar\n{first}{second}{third}"),
    )]);
    assert_eq!(
        desk.out("convert a.conllu --only sent_id=c"),
        format!("# newdoc id = d\n# newpar\n{third}")
    );
}
