use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::Result;
use ndarray::Array2;

use super::Model;
use crate::learn::Progress;
use crate::learn::encoder::{Backend, Encoder};
use crate::parser::Recipe;
use crate::treebank::testing::sentence;
use crate::treebank::{Sentence, Word};

/// Knows one thing that the ordinary features can't see: whether a form has an even sum of bytes.
struct Parity {
    is_informed: bool,
    encoded: Arc<AtomicUsize>,
}

fn is_even(form: &str) -> bool {
    form.bytes().map(usize::from).sum::<usize>() % 2 == 0
}

impl Backend for Parity {
    fn encode(&self, sentences: &[&Sentence]) -> Result<Vec<Array2<f32>>> {
        self.encoded.fetch_add(sentences.len(), Relaxed);
        let value = |word: &Word| f32::from(self.is_informed && is_even(&word.form));
        Ok(sentences
            .iter()
            .map(|s| Array2::from_shape_fn((s.len(), 16), |(word, _)| value(&s.words[word])))
            .collect())
    }
}

fn encoder(is_informed: bool, folder: Option<PathBuf>) -> (Arc<Encoder>, Arc<AtomicUsize>) {
    let encoded = Arc::new(AtomicUsize::new(0));
    (
        Encoder::with_backend(
            Box::new(Parity {
                is_informed,
                encoded: encoded.clone(),
            }),
            folder,
        ),
        encoded,
    )
}

/// The label of the first word follows from its parity alone.
fn trees(numbers: std::ops::Range<u64>) -> Vec<Sentence> {
    let tree = |number: u64| {
        let form = format!("w{:x}", fastrand::Rng::with_seed(number).u64(..));
        sentence(&format!(
            "{form}/NOUN/2/{} saw/VERB/0/root",
            if is_even(&form) { "nsubj" } else { "obj" }
        ))
    };
    numbers.map(tree).collect()
}

fn trained(is_informed: bool) -> Model {
    let mut model = Model::new(&Recipe::default());
    model.encoder = Some(encoder(is_informed, None).0);
    model.train(&trees(0..80), &Progress::default()).unwrap();
    model
}

fn right_of_fifty(model: &Model) -> usize {
    trees(100..150)
        .iter()
        .filter(|&tree| model.opinion(tree).unwrap().sentence == *tree)
        .count()
}

#[test]
fn an_encoder_that_knows_more_is_listened_to() {
    let informed = trained(true);
    assert!(right_of_fifty(&informed) >= 48 && right_of_fifty(&trained(false)) < 40);
    let mut again = Model::read(&informed.to_bytes()[..]).unwrap();
    again.encoder = informed.encoder.clone();
    assert_eq!(right_of_fifty(&again), right_of_fifty(&informed));
}

#[test]
fn the_heads_of_a_starter_speak_from_the_first_tree_on() {
    let mut model = trained(true).into_starter(None);
    assert!(right_of_fifty(&model) >= 45);
    model.train(&trees(300..302), &Progress::default()).unwrap();
    assert!(right_of_fifty(&model) >= 45);
}

#[test]
fn a_model_that_never_waits_proposes_without_the_encoder() {
    let (mut model, (fresh, encoded)) = (trained(true), encoder(true, None));
    (model.encoder, model.never_waits) = (Some(fresh), true);
    assert!(
        model
            .opinion(&trees(200..201)[0])
            .unwrap()
            .sentence
            .is_complete_tree()
    );
    assert_eq!(encoded.load(Relaxed), 0);
}

#[test]
fn a_sentence_is_encoded_once_unless_its_file_is_damaged() {
    let (folder, tree) = (tempfile::tempdir().unwrap(), &trees(0..1)[0]);
    let times_encoded = || {
        let (encoder, encoded) = encoder(true, Some(folder.path().into()));
        (0..2).for_each(|_| encoder.prepare(&[tree], &Progress::default()).unwrap());
        assert!(encoder.ready(tree).is_some());
        encoded.load(Relaxed)
    };
    assert_eq!([times_encoded(), times_encoded()], [1, 0]);
    let file = folder
        .path()
        .read_dir()
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    std::fs::write(file, "espalier-vectors 1\n12345678abcd").unwrap();
    assert_eq!(times_encoded(), 1);
}

#[test]
fn stored_vectors_and_heads_of_format_1_are_read() {
    let fixtures = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let vectors = encoder(true, Some(fixtures.join("vectors-1")))
        .0
        .ready(&sentence("b a"))
        .unwrap();
    assert_eq!(vectors.column(15).to_vec(), [1.0, 0.0]);
    let mut model =
        Model::read(std::fs::File::open(fixtures.join("model-1/encoder.model")).unwrap()).unwrap();
    model.encoder = Some(encoder(true, None).0);
    assert!(right_of_fifty(&model) >= 48);
}

#[cfg(feature = "encoder")]
mod real_model {
    use super::*;
    use crate::learn::encoder::DEFAULT_NAME;

    #[test]
    #[ignore = "needs the real encoder"]
    fn vectors_match_those_of_transformers() {
        let recorded = include_str!("../../tests/fixtures/reference-vectors.json");
        let cases: Vec<(String, Vec<Vec<f32>>)> = serde_json::from_str(recorded).unwrap();
        let (encoder, sentences): (_, Vec<_>) = (
            Encoder::open(DEFAULT_NAME, None).unwrap(),
            cases.iter().map(|case| sentence(&case.0)).collect(),
        );
        encoder
            .prepare(&sentences.iter().collect::<Vec<_>>(), &Progress::default())
            .unwrap();
        assert!(cases.len() >= 3);
        for (sentence, (text, expected)) in sentences.iter().zip(&cases) {
            let (own, expected) = (encoder.ready(sentence).unwrap(), expected.concat());
            assert_eq!(own.len(), expected.len());
            let worst = own
                .iter()
                .zip(expected)
                .map(|(own, expected)| (own - expected).abs())
                .fold(0.0, f32::max);
            println!("largest difference {worst:e}");
            assert!(worst < 1e-3, "{worst} in {text}");
        }
    }

    #[test]
    #[ignore = "needs the real encoder"]
    fn a_sentence_longer_than_the_window_is_encoded() {
        let (encoder, long) = (
            Encoder::open(DEFAULT_NAME, None).unwrap(),
            sentence(&"espaliered ".repeat(300)),
        );
        encoder.prepare(&[&long], &Progress::default()).unwrap();
        let vectors = encoder.ready(&long).unwrap();
        assert!(vectors.dim() == (300, 768) && vectors.iter().all(|value| value.is_finite()));
    }
}
