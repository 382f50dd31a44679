use std::sync::LazyLock;

use proptest::prelude::*;

use super::*;
use crate::learn::Progress;
use crate::parser::engines::transition::{LearnerKind, System};
use crate::parser::{EngineKind, Recipe, Request};
use crate::treebank::testing::{random_heads, sample_trees, seeded, sentence};
use crate::treebank::{ColumnSet, MAX_LEARNED_WORDS, Sentence};

fn recipes() -> Vec<Recipe> {
    let transition = |system, learner| Recipe {
        engine: EngineKind::Transition,
        system,
        learner,
        ..Recipe::default()
    };
    let mst = |order, projective| Recipe {
        engine: EngineKind::Mst,
        order,
        projective,
        ..Recipe::default()
    };
    vec![
        Recipe::default(),
        Recipe {
            vote: Some(true),
            ..Recipe::default()
        },
        transition(System::ArcEager, LearnerKind::Linear),
        transition(System::ArcStandard, LearnerKind::Svm),
        transition(System::CovingtonProjective, LearnerKind::Mbl),
        transition(System::CovingtonNonprojective, LearnerKind::Linear),
        mst(1, false),
        mst(1, true),
        mst(2, false),
        mst(2, true),
    ]
}

pub(super) fn trained(recipe: &Recipe, trees: &[Sentence]) -> Model {
    let mut model = Model::new(recipe).sized_for(trees);
    model.train(trees, &Progress::default()).unwrap();
    model
}

pub(super) static MODELS: LazyLock<Vec<Model>> = LazyLock::new(|| {
    recipes()
        .iter()
        .flat_map(|recipe| {
            [
                Model::new(recipe),
                trained(recipe, &sample_trees("english.conllu")),
            ]
        })
        .collect()
});

fn share_right(model: &Model, trees: &[Sentence]) -> f32 {
    let right = |tree: &Sentence| {
        let parsed = model.opinion(tree).unwrap().sentence;
        tree.words
            .iter()
            .zip(&parsed.words)
            .filter(|pair| pair.0.same_arc(pair.1))
            .count()
    };
    trees.iter().map(right).sum::<usize>() as f32
        / trees.iter().map(Sentence::len).sum::<usize>() as f32
}

#[test]
fn every_engine_learns_a_scheme_that_is_not_ud_at_once_or_tree_by_tree() {
    let trees = sample_trees("english.conll");
    for recipe in recipes() {
        let mut model = Model::new(&recipe);
        assert!(share_right(&model, &trees) < 0.1);
        (0..trees.len()).for_each(|next| model.learn(&trees[next], &trees[..next]));
        for share in [
            share_right(&model, &trees),
            share_right(&trained(&recipe, &trees), &trees),
        ] {
            assert!(share > 0.7, "{share} with {recipe:?}");
        }
    }
}

#[test]
fn the_prior_alone_gets_most_of_simple_sentences() {
    assert!(
        share_right(
            &Model::new(&Recipe::default()),
            &sample_trees("english.conllu")
        ) > 0.7
    );
}

#[test]
fn a_model_is_the_same_on_any_number_of_threads_and_after_saving() {
    let trees: Vec<_> = sample_trees("latin-nonprojective.conllu")
        .into_iter()
        .cycle()
        .take(420)
        .collect();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| trained(&recipes()[1], &trees).to_bytes())
    };
    assert!(on(1) == on(3));
    for model in MODELS.iter() {
        let again = Model::read(&model.to_bytes()[..]).unwrap();
        assert!(again.to_bytes() == model.to_bytes());
        assert_eq!(
            again.opinion(&trees[0]).unwrap().sentence,
            model.opinion(&trees[0]).unwrap().sentence
        );
    }
}

#[test]
fn the_tagger_fills_what_is_wanted_and_lemmatises_by_analogy() {
    let request = Request {
        wanted: vec![ColumnSet::TAGGING; 3],
        ..Request::default()
    };
    let parsed = MODELS[1]
        .propose(&sentence("The gardener hunted/VERB"), &request)
        .unwrap()
        .sentence;
    assert_eq!(
        [
            &*parsed.word(1).upos,
            &parsed.word(2).upos,
            &parsed.word(2).feats
        ],
        ["DET", "NOUN", "Number=Sing"]
    );
    assert_eq!([&*parsed.word(3).lemma, &parsed.word(3).xpos], ["hunt", ""]);
}

#[test]
fn the_longest_sentence_is_parsed_and_a_longer_one_is_not() {
    let of_length =
        |words: usize| sentence(&"the/DET wall/NOUN fell/VERB and/CCONJ ".repeat(words / 4));
    assert!(
        MODELS[1]
            .opinion(&of_length(MAX_LEARNED_WORDS))
            .unwrap()
            .sentence
            .is_complete_tree()
    );
    assert!(
        MODELS[1]
            .opinion(&of_length(MAX_LEARNED_WORDS + 4))
            .is_none()
    );
}

#[test]
fn judges_doubt_a_planted_error_most() {
    let mut trees = sample_trees("english.conllu");
    trees[0].word_mut(1).head = Some(9);
    let panel = Panel::train(
        &Model::new(&Recipe::default()),
        &trees,
        &Progress::default(),
    )
    .unwrap();
    let worst = panel
        .doubts(&trees[0], &Default::default())
        .into_iter()
        .max_by(|a, b| a.suspicion.total_cmp(&b.suspicion))
        .unwrap();
    assert_eq!((worst.word, worst.preferred.head), (1, 2));
}

#[test]
fn training_can_be_stopped() {
    let progress = Progress::default();
    progress.stop();
    assert!(
        Model::new(&Recipe::default())
            .train(&sample_trees("english.conllu"), &progress)
            .is_err()
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_engine_gives_a_tree_that_keeps_the_pins(seed: u64, length in 1..14usize, thorough: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let words: Vec<_> = sample_trees("english.conllu").iter().flat_map(|tree| tree.without_arcs().words).collect();
        let mut given = Sentence { words: random.choose_multiple(words, length), ..Sentence::default() };
        let heads = random_heads(length, &mut random);
        for number in (1..=length).filter(|_| random.usize(..3) == 0) {
            given.set_arc(number, Some(heads[number]), if number % 2 == 0 && heads[number] != 0 { "own:label" } else { "" });
        }
        for model in MODELS.iter() {
            let proposal = model.propose(&given, &Request { thorough, ..Request::default() }).unwrap();
            prop_assert!(proposal.sentence.is_complete_tree() && proposal.sentence.dependents(0).count() == 1);
            for ((pin, word), readings) in given.words.iter().zip(&proposal.sentence.words).zip(&proposal.readings) {
                prop_assert!(pin.head.is_none_or(|_| pin.head == word.head), "{:?}", model.recipe());
                prop_assert!(pin.deprel.is_empty() || pin.deprel == word.deprel);
                prop_assert!((0.0..1.02).contains(&readings.iter().map(|reading| reading.probability).sum::<f32>()));
            }
        }
    }
}
