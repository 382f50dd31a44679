//! Agreement with the field's own tools on public treebanks. CONTRIBUTING.md gives the layout of `$ESPALIER_DATA`.

use std::fs;
use std::path::PathBuf;

use crate::desk::{Desk, with_cells};

pub fn outside(path: &str) -> PathBuf {
    let path =
        PathBuf::from(std::env::var("ESPALIER_DATA").expect("ESPALIER_DATA is set")).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

fn desk_with(files: &[(&str, &str)]) -> Desk {
    let desk = Desk::with(&[]);
    files
        .iter()
        .for_each(|(name, path)| desk.write(name, fs::read(outside(path)).unwrap()));
    desk
}

fn gold_and_parsed() -> Desk {
    desk_with(&[
        ("gold.conllu", "treebanks/ud/en_ewt-test.conllu"),
        (
            "parsed.conllu",
            "treebanks/parser-output/en_ewt-test.maltparser.conllu",
        ),
    ])
}

#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn scores_are_those_of_udeval() {
    let scores = gold_and_parsed().json("eval gold.conllu parsed.conllu");
    assert_eq!(
        ["uas", "las"].map(|key| format!("{:.2}", scores[key].as_f64().unwrap())),
        ["80.13", "76.57"]
    );
}

#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn crossing_arcs_are_counted_as_by_udapi() {
    for (name, expected) in [("la_perseus", [291, 182]), ("en_ewt", [12, 11])] {
        let stats = desk_with(&[("a.conllu", &format!("treebanks/ud/{name}-pool.conllu"))])
            .json("stats a.conllu");
        assert_eq!(
            [
                &stats["nonprojective_arcs"],
                &stats["nonprojective_sentences"]
            ],
            expected
        );
    }
}

#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn the_first_doubts_are_mostly_real_errors() {
    let desk = gold_and_parsed();
    let arcs = |name: &str| -> Vec<Vec<String>> {
        let arc = |line: &str| {
            let cells: Vec<_> = line.split('\t').collect();
            cells[0]
                .parse::<usize>()
                .ok()
                .map(|_| format!("{} {}", cells[6], cells[7].split(':').next().unwrap()))
        };
        desk.read(name)
            .split("\n\n")
            .map(|block| block.lines().filter_map(arc).collect())
            .collect()
    };
    let (gold, parsed, doubts) = (
        arcs("gold.conllu"),
        arcs("parsed.conllu"),
        desk.json("doubts parsed.conllu"),
    );
    let errors_among = |count: usize| {
        let place = |doubt: &serde_json::Value| {
            ["sentence", "word"].map(|key| doubt[key].as_u64().unwrap() as usize - 1)
        };
        let places = doubts.as_array().unwrap()[..count].iter().map(place);
        places
            .filter(|&[sentence, word]| gold[sentence][word] != parsed[sentence][word])
            .count()
    };
    println!(
        "errors: {} of the first 100, {} of the first 500",
        errors_among(100),
        errors_among(500)
    );
    assert!(errors_among(100) >= 80 && errors_among(500) >= 350);
}

/// Each floor lies half a point below what was measured.
#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn every_engine_reaches_its_floor_on_held_out_trees() {
    let floors = [
        ("", 69.3),
        ("--vote", 69.9),
        ("--engine mst", 67.0),
        ("--engine transition", 64.2),
        ("--engine transition --learner svm", 62.8),
        ("--engine transition --learner mbl", 58.9),
    ];
    let desks = ["en_ewt", "la_perseus", "zh_gsd"].map(held_out_desk);
    for (flags, floor) in floors {
        let las = desks.iter().map(|desk| {
            held_out_scores(desk, flags, "tagged.conllu")["las"]
                .as_f64()
                .unwrap()
        });
        let mean = las.sum::<f64>() / desks.len() as f64;
        println!("LAS {mean:.2} with \"{flags}\"");
        assert!(mean >= floor, "{flags}");
    }
    let las = desks.iter().map(|desk| {
        held_out_scores(desk, "", "bare.conllu")["las"]
            .as_f64()
            .unwrap()
    });
    let mean = las.sum::<f64>() / desks.len() as f64;
    println!("LAS {mean:.2} from bare words");
    assert!(mean >= 45.4);
}

/// The first 100 trees of a treebank's pool, and its test file with and without tags.
fn held_out_desk(name: &str) -> Desk {
    let read = |part: &str| {
        fs::read_to_string(outside(&format!("treebanks/ud/{name}-{part}.conllu"))).unwrap()
    };
    let training: String = read("pool").split_inclusive("\n\n").take(100).collect();
    let gold = read("test");
    Desk::with(&[
        ("train.conllu", &training),
        ("gold.conllu", &gold),
        (
            "tagged.conllu",
            &with_cells(&gold, |cells| cells[6..9].fill("_")),
        ),
        (
            "bare.conllu",
            &with_cells(&gold, |cells| cells[2..9].fill("_")),
        ),
    ])
}

fn held_out_scores(desk: &Desk, flags: &str, input: &str) -> serde_json::Value {
    desk.out(&format!("train train.conllu -o model {flags}"));
    desk.out(&format!("parse {input} -m model -o parsed.conllu"));
    desk.json("eval gold.conllu parsed.conllu")
}

#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn a_model_of_400_trees_takes_at_most_six_megabytes() {
    for name in ["en_ewt", "sl_ssj", "zh_gsd"] {
        let desk = desk_with(&[("pool.conllu", &format!("treebanks/ud/{name}-pool.conllu"))]);
        desk.out("train pool.conllu -o model");
        let size = desk.path("model").metadata().unwrap().len();
        assert!(size <= 6_000_000, "{name}: {size}");
    }
}

#[test]
#[ignore = "needs the UD validator's test cases in $ESPALIER_DATA"]
fn check_agrees_with_the_validators_cases() {
    let (desk, mut wrong) = (Desk::with(&[]), Vec::new());
    for (folder, level, status) in [
        ("valid", 2, 0),
        ("invalid-level1", 1, 1),
        ("invalid-level2", 2, 1),
        ("invalid-level3", 3, 1),
    ] {
        let cases: Vec<_> = outside("formats/ud-validator")
            .join(folder)
            .read_dir()
            .unwrap()
            .flatten()
            .collect();
        assert!(!cases.is_empty());
        // The official validator also lets this one pass at level 1.
        for case in cases
            .iter()
            .filter(|case| case.file_name() != "mwt-nonempty-field.conllu")
        {
            desk.write("case.conllu", fs::read(case.path()).unwrap());
            if desk
                .run(&format!("check case.conllu --level {level}"))
                .status
                != status
            {
                wrong.push(case.path());
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn the_first_sentences_of_any_treebank_can_be_made_from_their_text() {
    for name in [
        "ud/fi_tdt",
        "ud/zh_gsd",
        "segmentation/fr_pud",
        "segmentation/am_att",
        "glossed/bej_autogramm",
    ] {
        let pool = fs::read_to_string(outside(&format!("treebanks/{name}-pool.conllu"))).unwrap();
        let first: String = pool.split_inclusive("\n\n").take(8).collect();
        let effort =
            Desk::with(&[("gold.conllu", &first)]).json("simulate gold.conllu --from-text");
        assert_eq!(effort["sentences"], 8, "{name}");
    }
}
