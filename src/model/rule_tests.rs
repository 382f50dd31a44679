//! Proposals keep to the rules that the treebank keeps, and to nothing else.

use proptest::prelude::*;

use super::Model;
use super::tests::{MODELS, trained};
use crate::parser::{Proposal, Recipe, Request};
use crate::treebank::testing::{arcs, sample_trees, seeded, sentence};
use crate::treebank::{ColumnSet, Scheme, Sentence, validate};

fn model_of(trees: &[(&str, usize)]) -> Model {
    let trees: Vec<Sentence> = trees
        .iter()
        .flat_map(|&(words, times)| vec![sentence(words); times])
        .collect();
    trained(&Recipe::default(), &trees)
}

fn proposal(model: &Model, words: &str) -> Proposal {
    let given = sentence(words);
    let request = Request {
        thorough: true,
        wanted: vec![ColumnSet::TAGGING; given.len()],
        ..Request::default()
    };
    model.propose(&given, &request).unwrap()
}

fn count_of(label: &str, proposal: &Proposal) -> usize {
    proposal
        .sentence
        .words
        .iter()
        .filter(|word| word.deprel == label)
        .count()
}

const OWLS: &str = "owls/NOUN/2/nsubj hunt/VERB/0/root mice/NOUN/2/obj";
const TWO_OBJECTS: &str = "we/PRON/2/nsubj teach/VERB/0/root owls/NOUN/2/obj songs/NOUN/2/obj";

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn no_engine_proposes_a_fault_of_syntax(index in 0..40usize, seed: u64, thorough: bool) {
        let trees = sample_trees("english.conllu");
        let mut given = Sentence { words: trees[index % trees.len()].without_arcs().words, ..Sentence::default() };
        // Words out of order tempt the parser far more than real sentences do.
        fastrand::Rng::with_seed(seed).shuffle(&mut given.words);
        for model in MODELS.iter().step_by(3) {
            let proposed = model.propose(&given, &Request { thorough, ..Request::default() }).unwrap().sentence;
            let mut faults = validate::mistakes(&proposed, &Scheme::ud());
            faults.retain(|fault| ["two-subjects", "two-objects"].contains(&fault.code));
            prop_assert!(faults.is_empty(), "{}", arcs(&proposed));
        }
    }
}

#[test]
fn a_pin_that_crosses_other_arcs_does_not_bend_them() {
    let model = trained(&Recipe::default(), &sample_trees("english.conllu"));
    let proposed = proposal(
        &model,
        "A/DET letter/NOUN arrived/VERB today/ADV from/ADP/6/case Prague/PROPN/2/nmod",
    );
    assert_eq!(
        arcs(&proposed.sentence),
        "2:det 3:nsubj 0:root 3:advmod 6:case 2:nmod"
    );
    for word in 1..=3 {
        let probability = proposed.probability(&proposed.sentence, word);
        assert!(probability > 0.6, "{probability} for word {word}");
    }
}

#[test]
fn a_rule_yields_only_where_the_treebank_often_breaks_it() {
    let bare = "we/PRON teach/VERB owls/NOUN songs/NOUN";
    assert_eq!(
        count_of(
            "obj",
            &proposal(&model_of(&[(OWLS, 10), (TWO_OBJECTS, 1)]), bare)
        ),
        1
    );
    assert_eq!(
        count_of(
            "obj",
            &proposal(&model_of(&[(OWLS, 10), (TWO_OBJECTS, 5)]), bare)
        ),
        2
    );
}

#[test]
fn pins_win_over_rules() {
    assert_eq!(
        arcs(&proposal(&model_of(&[(OWLS, 5)]), TWO_OBJECTS).sentence),
        arcs(&sentence(TWO_OBJECTS))
    );
}

#[test]
fn another_scheme_learns_which_labels_occur_once() {
    let model = model_of(&[
        ("owls/N/2/SB hunt/V/0/TOP", 12),
        ("hunt/V/0/TOP now/A/1/MO here/A/1/MO", 12),
    ]);
    assert_eq!(count_of("MO", &proposal(&model, "hunt/V now/A here/A")), 2);
    let two = proposal(&model, "owls/N owls/N hunt/V").sentence;
    let subjects = two.dependents(3).filter(|(_, word)| word.deprel == "SB");
    assert!(subjects.count() <= 1, "{}", arcs(&two));
}

#[test]
fn readings_are_probabilities_given_the_pins() {
    let proposed = proposal(
        &MODELS[1],
        "Ann/PROPN/2/nsubj saw/VERB the/DET owl/NOUN ./PUNCT",
    );
    let readings = &proposed.readings[3];
    assert!(
        !readings
            .iter()
            .any(|reading| reading.head == 2 && reading.label == "nsubj")
    );
    assert!(
        !readings
            .iter()
            .any(|reading| ["det", "aux", "punct"].contains(&&*reading.label))
    );
    let total: f32 = readings.iter().map(|reading| reading.probability).sum();
    assert!((0.8..=1.0).contains(&total), "{total}");
}

#[test]
fn punctuation_follows_the_habit_of_the_treebank_and_the_pins() {
    let bare = "owls/NOUN/0/root ,/PUNCT bats/NOUN/1/conj";
    for head in [1, 3] {
        let model = model_of(&[(
            &format!("cats/NOUN/0/root ,/PUNCT/{head}/punct dogs/NOUN/1/conj"),
            8,
        )]);
        assert_eq!(proposal(&model, bare).sentence.word(2).head, Some(head));
    }
    let turned = proposal(&MODELS[1], "owls/NOUN/0/root hunt/VERB/1/acl ./PUNCT");
    assert_eq!(turned.sentence.word(3).head, Some(1));
}

#[test]
fn one_stray_tree_does_not_allow_several_roots() {
    let slip = "owls/NOUN/2/nsubj hunt/VERB/0/root bats/NOUN/4/nsubj sleep/VERB/0/root";
    let roots = |slips: usize| {
        let proposed = proposal(
            &model_of(&[(OWLS, 3), (slip, slips)]),
            "owls/NOUN hunt/VERB bats/NOUN sleep/VERB",
        );
        proposed.sentence.dependents(0).count()
    };
    assert_eq!((roots(1), roots(12)), (1, 2));
}

#[test]
fn proposals_keep_to_the_labels_that_the_settings_list() {
    let labels = ["root", "subj", "mod"].map(String::from);
    let mut model = Model::new(&Recipe::default());
    model.keep_to(&Scheme {
        labels: labels.to_vec(),
        ..Scheme::default()
    });
    let proposed = proposal(&model, "the/DET owls/NOUN hunt/VERB ./PUNCT");
    assert!(
        proposed
            .readings
            .iter()
            .flatten()
            .all(|reading| labels.contains(&reading.label.to_string()))
    );
}

#[test]
fn a_mark_never_seen_is_punctuation() {
    let proposed = proposal(
        &model_of(&[("Run/VERB/0/root !/PUNCT/1/punct", 1)]),
        "( foxes ) run !",
    )
    .sentence;
    assert_eq!([1, 3].map(|mark| &*proposed.word(mark).upos), ["PUNCT"; 2]);
}
