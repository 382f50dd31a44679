//! Short ways to write sentences in tests.

use super::{Row, Sentence, Word};
use crate::conll::{Dialect, Format};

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

/// A row is its cells between spaces, without those at the end that are empty.
pub fn table(text: &str) -> Sentence {
    let line = |line: &str| match line.trim() {
        comment if comment.starts_with('#') => format!("{comment}\n"),
        row => {
            row.split(' ')
                .chain(["_"; 10])
                .take(10)
                .collect::<Vec<_>>()
                .join("\t")
                + "\n"
        }
    };
    let block: String = text.trim().lines().map(line).collect();
    Dialect::standard(Format::Conllu).read(&block).unwrap()
}

/// `form{misc}` for every row.
pub fn with_misc(sentence: &Sentence) -> String {
    let word =
        |(_, word): (Row, &Word)| format!("{}{{{}}}", word.form, word.misc).replace("{}", "");
    sentence
        .rows()
        .into_iter()
        .map(word)
        .collect::<Vec<_>>()
        .join(" ")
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
