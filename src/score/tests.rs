use super::*;
use crate::treebank::testing::sentence;

#[test]
fn the_standards_differ_on_punctuation_and_subtypes() {
    let gold = [sentence(
        "It/PRON/2/nsubj:pass fell/VERB/0/root down/ADV/2/advmod ./PUNCT/2/punct",
    )];
    let system = [sentence(
        "It/PRON/2/nsubj fell/VERB/0/root down/ADV/2/advmod ./PUNCT/3/punct",
    )];
    let scores = |standard| {
        let evaluation = Evaluation::new(&gold, &system, standard).unwrap();
        [
            evaluation.uas(),
            evaluation.las(),
            evaluation.label_accuracy(),
        ]
        .map(|score| score.f1.round())
    };
    assert_eq!(scores(Standard::Conll18), [75.0, 75.0, 100.0]);
    assert_eq!(scores(Standard::Conllx), [100.0, 67.0, 67.0]);
}

#[test]
fn words_are_aligned_across_tokenisations_and_texts_must_match() {
    let gold = [sentence(
        "I/X/4/nsubj can/X/4/aux not/X/4/advmod go/X/0/root",
    )];
    let system = [sentence("I/X/3/nsubj cannot/X/3/aux go/X/0/root")];
    let las = Evaluation::new(&gold, &system, Standard::Conll18)
        .unwrap()
        .las();
    assert_eq!((las.recall, las.precision.round()), (50.0, 67.0));
    assert_eq!(
        Evaluation::new(
            &gold,
            &[sentence("I cannot"), sentence("stay")],
            Standard::Conll18
        )
        .err(),
        Some([0, 1])
    );
}

#[test]
fn breakdowns_sort_recall_by_gold_and_precision_by_system() {
    let gold = [sentence("a/X/2/dep b/X/0/root c/X/2/dep")];
    let system = [sentence("a/X/3/dep b/X/0/root c/X/2/dep")];
    let breakdowns = Evaluation::new(&gold, &system, Standard::Conll18)
        .unwrap()
        .breakdowns();
    let by_length: Vec<_> = breakdowns[1]
        .1
        .iter()
        .map(|(bin, score)| (bin.as_str(), score.recall, score.precision))
        .collect();
    assert_eq!(
        by_length,
        [("0", 100.0, 100.0), ("1", 50.0, 100.0), ("2", 0.0, 0.0)]
    );
}

#[test]
fn significance_follows_the_binomial() {
    assert!((significance::sign_test(9, 1) - 22.0 / 1024.0).abs() < 1e-12);
    let (right, wrong) = (
        vec![sentence("a/X/0/root"); 5],
        vec![sentence("a/X/0/dep"); 5],
    );
    let against = |system| Evaluation::new(&right, system, Standard::Conll18).unwrap();
    let test = Significance::between(&against(&right), &against(&wrong));
    assert!(
        (test.mcnemar_p - 0.0625).abs() < 1e-9 && (test.shuffling_p - 0.0625).abs() < 0.01,
        "{test:?}"
    );
    assert_eq!(
        Significance::between(&against(&right), &against(&right)).shuffling_p,
        1.0
    );
}

#[test]
fn sentences_that_differ_in_their_words_are_never_scored() {
    let first = [
        "a/X/0/root b/X/1/obj",
        "gone/X/0/root",
        "c/X/0/root d/X/1/dep e/X/1/dep",
        "f/X/0/root g/X/1/obl",
    ]
    .map(sentence);
    let second = [
        "f/X/0/root g/X/1/obj",
        "a/X/0/root b/X/1/obj",
        "cd/X/0/root",
        "e/X/0/root",
    ]
    .map(sentence);
    let pairing = Pairing::new(&first, &second);
    assert_eq!(pairing.twins, [Some(1), None, None, Some(0)]);
    assert_eq!(
        (&pairing.recut[..], &pairing.alone),
        (&[[2..3, 2..4]][..], &[vec![1], vec![]])
    );
    let agreement = Agreement::new(&first, &second, &pairing);
    assert_eq!(
        (
            agreement.words,
            agreement.head_agreement,
            agreement.label_agreement
        ),
        (4, 100.0, 75.0)
    );
    assert!((agreement.label_kappa.unwrap() - 0.6).abs() < 1e-9);
}
