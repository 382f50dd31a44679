use proptest::prelude::*;

use super::*;
use crate::treebank::Scheme;
use crate::treebank::testing::{seeded, sentence};

#[test]
fn queries_find_their_words() {
    let mut tree = sentence(
        "A/DET/2/det letter/NOUN/3/nsubj:pass came/VERB/0/root from/ADP/5/case Prague/PROPN/2/nmod",
    );
    tree.word_mut(2).feats = "Case=Acc,Nom|Number=Sing".into();
    for (query, expected) in [
        ("prague", vec![5]),
        ("upos=NOUN or upos=PROPN", vec![2, 5]),
        ("form~^(A|from)$ !upos=ADP", vec![1]),
        ("deprel=nsubj Case=Nom", vec![2]),
        ("head.upos=NOUN", vec![1, 5]),
        ("dep(deprel=case form=from) head(head.is:root)", vec![5]),
        ("is:nonprojective", vec![5]),
        ("is:leaf lemma=_ upos!=DET", vec![4]),
        ("is:flagged", vec![]),
        (
            "deprel=case or \"a=b\" or not or e.g. or form=* or 3:1",
            vec![4],
        ),
    ] {
        assert_eq!(
            Query::parse(query)
                .unwrap()
                .words(&tree, Standing::default(), &Scheme::default())
                .unwrap(),
            expected,
            "{query}"
        );
    }
}

#[test]
fn a_label_matches_its_subtypes_after_a_colon_or_an_at_sign() {
    let tree = sentence("a/X/0/mod@relcl b/X/1/comp:obj@lvc c/X/1/comp:obl d/X/1/modal");
    for (query, expected) in [
        ("deprel=mod", vec![1]),
        ("deprel=comp:obj", vec![2]),
        ("deprel=comp", vec![2, 3]),
    ] {
        assert_eq!(
            Query::parse(query)
                .unwrap()
                .words(&tree, Standing::default(), &Scheme::default())
                .unwrap(),
            expected
        );
    }
}

#[test]
fn a_mistake_is_pointed_at() {
    for (query, at) in [
        ("upos=NOUN colour=red", 10),
        ("a (b", 2),
        ("form~[", 5),
        ("is:tall", 3),
        ("a)", 1),
        ("upos=", 5),
        ("prev.upos=DET", 0),
        ("upos=DET Case!=head.Case", 15),
        ("head>3", 4),
        ("head=VERB", 5),
        ("[upos=\"DET\"]", 0),
        ("upos:DET", 4),
        ("upos=NOUN,VERB", 5),
        ("lemma=go|be", 6),
        ("lemma=go*", 6),
        ("upos=\"N.*\"", 5),
        ("upos=DET&lemma=the", 5),
        ("upos=DET && lemma=the", 9),
        ("not upos=DET", 0),
        ("the dog", 4),
    ] {
        assert_eq!(Query::parse(query).unwrap_err().at, at, "{query}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_mistake_lies_within_the_query(query in r#"(head|dep|is:|or |upos|[é(). !=~"'a])*"#) {
        if let Err(error) = Query::parse(&query) {
            prop_assert!(query.is_char_boundary(error.at));
        }
    }
}

#[test]
fn only_text_that_cannot_match_is_ruled_out() {
    let may_match = |query: &str| {
        Query::parse(query)
            .unwrap()
            .may_match("1\tÉtés\tété\tNOUN\t_\t_\t0\troot\t_\t_\n")
    };
    assert!(
        [
            "ÉTÉS",
            "upos=NOUN",
            "!hiver",
            "hiver or été",
            "form~^.t",
            "xpos=_"
        ]
        .map(may_match)
            == [true; 6]
    );
    assert!(["hiver", "le head.upos=VERB", "dep(lemma=le)"].map(may_match) == [false; 3]);
}

#[test]
fn other_common_spellings_mean_the_same() {
    let tree = crate::treebank::testing::sentence(
        "Cats/NOUN/4/nsubj and/CCONJ/3/cc dogs/NOUN/1/conj =/SYM/0/root",
    );
    let words = |query: &str| {
        Query::parse(query)
            .unwrap()
            .words(&tree, Standing::default(), &Default::default())
            .unwrap()
    };
    for query in [
        "upos=NOUN and head=1",
        "upos = NOUN & head==1",
        "upos=X OR deprel=conj",
    ] {
        assert_eq!(words(query), [3], "{query}");
    }
    assert_eq!([words("and"), words("form==")], [[2], [4]]);
    assert!(Query::parse("upos=NOUN|VERB").is_err());
}
