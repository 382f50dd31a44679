//! Short ways to write sentences in tests.

use super::{Sentence, Word};

/// Reads `form/tag/head/label` words, where all but the form are optional.
pub fn sentence(words: &str) -> Sentence {
    let word = |text: &str| {
        let mut parts = text.split('/').chain(std::iter::repeat(""));
        let [form, tag, head, label] = std::array::from_fn(|_| parts.next().unwrap());
        Word {
            upos: tag.into(),
            head: head.parse().ok(),
            deprel: label.into(),
            ..Word::new(form)
        }
    };
    Sentence {
        words: words.split_whitespace().map(word).collect(),
        ..Sentence::default()
    }
}

/// `head:label` for every word.
pub fn arcs(sentence: &Sentence) -> String {
    let arc = |word: &Word| format!("{}:{}", word.get(super::Column::Head), word.deprel);
    sentence.words.iter().map(arc).collect::<Vec<_>>().join(" ")
}

/// The heads of a random tree with one root, indexed by node.
pub fn random_heads(words: usize, random: &mut fastrand::Rng) -> Vec<usize> {
    let mut order: Vec<usize> = (1..=words).collect();
    random.shuffle(&mut order);
    let mut heads = vec![0; words + 1];
    for placed in 1..words {
        heads[order[placed]] = order[random.usize(..placed)];
    }
    heads
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2006);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

/// The complete trees of a file in `sample-data`.
pub fn sample_trees(name: &str) -> Vec<Sentence> {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("sample-data")
        .join(name);
    let document = crate::store::read_document(&path, &Default::default()).unwrap();
    let sentences = document
        .blocks
        .iter()
        .map(|block| document.dialect().read(block).unwrap());
    sentences.filter(Sentence::is_complete_tree).collect()
}
