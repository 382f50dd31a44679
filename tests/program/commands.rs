//! The contract of the commands: flags, JSON keys and exit statuses.

use crate::desk::{Desk, PROGRAM, SAMPLE, THREE, in_project, without_arcs};

#[test]
fn with_no_arguments_it_says_what_to_try() {
    let desk = Desk::with(&[]);
    assert!(desk.out("").contains("espalier demo"));
    assert!(
        desk.out("completions bash").contains("simulate")
            && desk.out("man").contains(".TH espalier")
    );
    assert!(
        desk.failure("stats missing.conllu")
            .contains("missing.conllu")
    );
}

#[test]
fn every_engine_trains_parses_and_is_scored() {
    let desk = Desk::with(&[("gold.conllu", THREE), ("new.conllu", &without_arcs(THREE))]);
    desk.write(
        "features",
        "tag(stack[0]) & tag(input[0])\nform(stack[0])\nform(input[0])\n",
    );
    for engine in [
        "crf",
        "mst --order 1 --projective",
        "transition --features features --system arc-standard",
    ] {
        desk.out(&format!("train gold.conllu -o model --engine {engine}"));
        desk.out("parse new.conllu -m model -o parsed.conllu");
        let scores = desk.json("eval gold.conllu parsed.conllu");
        assert_eq!(scores["uas"], 100.0, "{engine}");
        assert!(
            scores["las"].as_f64() > Some(70.0) && scores["label_accuracy"] == scores["las"],
            "{engine}"
        );
    }
}

#[test]
fn parsing_keeps_given_arcs_unless_told_to_overwrite() {
    let odd = THREE.replace("2\tobj", "1\tappos");
    let desk = Desk::with(&[("gold.conllu", THREE), ("odd.conllu", &odd)]);
    desk.out("train gold.conllu -o model");
    assert_eq!(desk.out("parse odd.conllu -m model"), odd);
    assert!(
        desk.out("parse odd.conllu -m model --overwrite")
            .contains("cat\tNOUN\t_\t_\t2\tobj")
    );
}

#[test]
fn plain_text_is_split_tagged_and_parsed_into_a_valid_file() {
    let desk = Desk::with(&[
        ("sample.conllu", SAMPLE),
        ("story.txt", "The wall fell. Nobody saw it, luckily."),
    ]);
    desk.out("train sample.conllu -o model");
    desk.out("parse story.txt -m model -o story.conllu");
    desk.out("check story.conllu --level 2");
    let stats = desk.json("stats story.conllu");
    assert_eq!(
        [
            &stats["sentences"],
            &stats["words"],
            &stats["complete_trees"]
        ],
        [2, 10, 2]
    );
    assert_eq!(desk.json("stats story.txt --tokenised")["words"], 7);
}

#[test]
fn simulate_counts_the_work_and_is_repeatable() {
    let desk = Desk::with(&[("gold.conllu", &THREE.repeat(3))]);
    let effort = desk.json("simulate gold.conllu --retrain-every 4");
    let [words, wrong, corrections, keys] =
        ["words", "wrong", "corrections", "keys"].map(|key| effort[key].as_u64().unwrap());
    assert!(
        words == 21 && wrong > 0 && corrections > 0 && keys >= corrections + 9,
        "{effort}"
    );
    assert_eq!(desk.json("simulate gold.conllu --retrain-every 4"), effort);
}

#[test]
fn findings_give_status_1() {
    let desk = Desk::with(&[
        ("good.conllu", THREE),
        ("bad.conllu", &THREE.replace("0\troot", "1\troot")),
    ]);
    let checked = desk.run("check bad.conllu");
    assert!(
        checked.status == 1 && checked.out.contains("bad.conllu:1: cycle: "),
        "{}",
        checked.out
    );
    assert_eq!(desk.out("find deprel=nsubj good.conllu --count"), "2\n");
    assert_eq!(desk.run("find deprel=iobj good.conllu").status, 1);
    assert!(desk.failure("find form~( good.conllu").contains('^'));
    for case in in_project("tests/formats/broken").read_dir().unwrap() {
        desk.write("case.conllu", std::fs::read(case.unwrap().path()).unwrap());
        assert_eq!(desk.run("check case.conllu").status, 1);
    }
}

#[test]
fn a_guess_is_mentioned_and_a_loss_is_named() {
    let desk = Desk::with(&[
        ("sample.conllu", SAMPLE),
        ("spaces.conllu", &THREE.replace('\t', " ")),
    ]);
    let converted = desk.run("convert spaces.conllu --to conllu");
    assert!(
        converted.out == THREE && converted.errors.contains("spaces"),
        "{}",
        converted.errors
    );
    assert!(
        desk.run("convert sample.conllu --to conllx")
            .errors
            .contains("no place for")
    );
}

#[test]
fn two_annotators_and_two_systems_are_compared() {
    let desk = Desk::with(&[
        ("a.conllu", THREE),
        ("b.conllu", &THREE.replace("expl", "nsubj")),
    ]);
    let agreement = desk.json("agree a.conllu b.conllu");
    assert!(
        agreement["head_agreement"] == 100.0
            && agreement["labelled_agreement"].as_f64().unwrap().round() == 86.0
    );
    assert_eq!(
        desk.json("eval a.conllu a.conllu b.conllu")["significance"]["only_first_right"],
        1
    );
    assert_eq!(desk.json("eval a.conllu --folds 3")["sentences"], 2);
}

#[test]
fn doubts_lead_to_a_planted_error() {
    let desk = Desk::with(&[("a.conllu", &SAMPLE.replacen("2\tdet", "6\tcc", 1))]);
    let first = &desk.json("doubts a.conllu")[0];
    assert_eq!(
        [
            &first["sentence"],
            &first["word"],
            &first["preferred"]["head"]
        ],
        [1, 1, 2]
    );
}

#[test]
fn output_never_replaces_input_and_a_failure_leaves_no_file() {
    let desk = Desk::with(&[("a.conllu", THREE), ("model", "espalier-model 1\ndamaged")]);
    for command in [
        "convert", "parse", "train", "show", "stats", "check", "doubts", "simulate",
    ] {
        assert!(
            desk.failure(&format!("{command} a.conllu -o ./a.conllu"))
                .contains("also an input")
        );
    }
    assert!(
        desk.failure("parse a.conllu -m model -o parsed.conllu")
            .contains("damaged")
    );
    assert_eq!(
        (desk.read("a.conllu"), desk.names()),
        (THREE.into(), ["a.conllu", "model"].map(String::from).into())
    );
}

#[test]
fn a_dash_is_standard_input() {
    let desk = Desk::with(&[]);
    desk.command(PROGRAM)
        .args(["convert", "-"])
        .write_stdin(THREE)
        .assert()
        .success()
        .stdout(THREE);
    desk.command(PROGRAM)
        .args(["stats", "-"])
        .write_stdin([0; 64])
        .assert()
        .code(2);
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::with(&[("a.conllu", &SAMPLE.repeat(20))]);
    let script = r#"("$0" show a.conllu; echo $? >&2) | head -c 1"#;
    desk.command("sh")
        .args(["-c", script, PROGRAM])
        .assert()
        .stdout("s")
        .stderr("0\n");
}

#[test]
fn the_finished_sample_trees_are_valid() {
    let finished: String = SAMPLE
        .split_inclusive("\n\n")
        .filter(|block| block.contains("\troot\t"))
        .collect();
    let latin = include_str!("../../sample-data/latin-nonprojective.conllu");
    let desk = Desk::with(&[("english.conllu", &finished), ("latin.conllu", latin)]);
    desk.out("check english.conllu latin.conllu --level 3");
    let stats = desk.json("stats latin.conllu");
    assert!(
        stats["nonprojective_sentences"] == stats["sentences"]
            && stats["nonprojective_arcs"].as_u64() > Some(3)
    );
}

#[test]
fn a_tiny_gzip_file_of_countless_sentences_is_refused() {
    let desk = Desk::with(&[]);
    for (name, sentence) in [("a.conllu.gz", "1\ta\n\n"), ("a.txt.gz", "A b. ")] {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        std::io::Write::write_all(&mut packer, sentence.repeat(600_000).as_bytes()).unwrap();
        desk.write(name, packer.finish().unwrap());
        assert!(
            desk.failure(&format!("stats {name}"))
                .contains("unpacks to")
        );
    }
}

#[test]
fn simulating_from_text_counts_the_keys_of_each_layer() {
    let desk = Desk::with(&[("gold.conllu", SAMPLE)]);
    let effort = desk.json("simulate gold.conllu --from-text");
    let keys = ["words", "morphology", "tree"]
        .map(|layer| effort["layers"][layer]["keys"].as_u64().unwrap());
    assert_eq!(keys.iter().sum::<u64>(), effort["keys"]);
    assert!(keys[1] > keys[0] && effort["layers"]["morphology"]["corrections"].as_u64() > Some(0));
    assert!(desk.json("simulate gold.conllu").get("layers").is_none());
}

#[test]
fn the_simulated_annotator_answers_when_a_new_feature_is_close_to_a_known_one() {
    let gold = "1\tab\tab\tVERB\t_\tVerbClass=1\t0\troot\t_\t_\n2\tcd\tcd\tVERB\t_\tVerbClass=2\t1\tconj\t_\t_\n\n";
    let effort = Desk::with(&[("gold.conllu", gold)]).json("simulate gold.conllu --from-text");
    assert_eq!(effort["layers"]["morphology"]["corrections"], 2);
}

#[test]
fn a_model_cuts_plain_and_provisional_text_as_its_treebank_does() {
    let tree = "1\tDr.\t_\tNOUN\t_\t_\t3\tnsubj\t_\t_\n2\tWu\t_\tPROPN\t_\t_\t1\tflat\t_\t_\n3\tcame\t_\tVERB\t_\t_\t0\troot\t_\tSpaceAfter=No\n4\t.\t_\tPUNCT\t_\t_\t3\tpunct\t_\t_\n";
    let provisional = "# provisional = words\n1\tDr\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n2\t.\t_\t_\t_\t_\t_\t_\t_\t_\n";
    let desk = Desk::with(&[
        ("a.conllu", tree),
        ("a.txt", "We met Dr. Li. She left."),
        ("b.conllu", provisional),
    ]);
    desk.out("train a.conllu -o model");
    let parsed = desk.out("parse a.txt -m model");
    assert!(
        parsed.contains("# text = We met Dr. Li.\n")
            && parsed.contains("# sent_id = a-2\n# text = She left.\n"),
        "{parsed}"
    );
    let parsed = parsed + &desk.out("parse b.conllu -m model");
    assert!(
        parsed.matches("\tDr.\t").count() == 2 && !parsed.contains("provisional"),
        "{parsed}"
    );
}

#[test]
fn a_flag_of_another_engine_gets_a_warning() {
    let desk = Desk::with(&[("a.conllu", THREE)]);
    let warns = |flags: &str| {
        desk.run(&format!("train a.conllu -o model {flags}"))
            .errors
            .contains("belongs to --engine")
    };
    assert!(warns("--learner svm") && warns("--order 1") && warns("--engine mst --vote"));
    assert!(!warns("--engine transition --learner svm") && !warns("--engine mst --order 1"));
}

#[test]
fn rewriting_touches_only_what_a_rule_changes() {
    let file = "1\tOwls\towl\tNOUN\t_\tZ=1|A=2\t2\tobl\t_\t_\r\n2\thunt\thunt\tVERB\t_\tZ=1|A=2\t0\troot\t_\t_\r\n\r\n";
    let rule = "rule subject { pattern { e: V -[obl]-> N } commands { e.label = nsubj } }";
    let desk = Desk::with(&[
        ("a.conllu", file),
        ("good.grs", rule),
        (
            "bad.grs",
            "pattern { e: V -[obl]-> N } commands { del_edge e }",
        ),
    ]);
    let good = desk.run("rewrite good.grs a.conllu");
    assert_eq!((good.status, good.out), (0, file.replace("obl", "nsubj")));
    assert!(good.errors.contains("subject        1"), "{}", good.errors);
    let bad = desk.run("rewrite bad.grs a.conllu");
    assert_eq!((bad.status, &*bad.out), (1, file));
    assert!(
        bad.errors.contains("a.conllu:1: the result is no tree"),
        "{}",
        bad.errors
    );
}

#[test]
fn matches_are_counted_in_tables_and_no_cell_is_a_formula() {
    let file = "1\t=SUM(A1)\t_\tSYM\t_\t_\t2\tobl\t_\t_\n2\tran\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n";
    let desk = Desk::with(&[
        ("a.conllu", file),
        ("request", "% a comment\npattern { e: H -[obl]-> D }\n"),
    ]);
    assert_eq!(
        desk.json("find -f request a.conllu --by H.upos --by D.upos")["VERB"]["SYM"],
        1
    );
    assert_eq!(
        desk.out("find -f request a.conllu --by D.form --by e.delta --csv"),
        "D.form \\ e.delta,-1,total\n'=SUM(A1),1,1\n"
    );
}
