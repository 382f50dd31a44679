use super::{Usage, lexicon};
use crate::treebank::Sentence;
use crate::treebank::testing::sentence;

fn usual(noun: &str) -> Sentence {
    let mut tree = sentence(&format!(
        "the/DET/2/det {noun}/NOUN/3/nsubj sleeps/VERB/0/root"
    ));
    (tree.word_mut(2).lemma, tree.word_mut(2).feats) =
        (noun.into(), "Gender=Fem|Number=Sing".into());
    tree
}

/// The form and the reason of the first entry, where one of forty sentences has a slip.
fn first_suspect(slip: impl Fn(&mut Sentence)) -> (String, String) {
    let mut trees = vec![usual("owl"); 40];
    slip(&mut trees[7]);
    let first = lexicon(&trees.iter().map(Some).collect::<Vec<_>>()).remove(0);
    assert_eq!(first.uses[0].0, 7);
    (first.form.into(), first.reason)
}

#[test]
fn each_kind_of_slip_comes_first_with_its_reason() {
    let expected = |form: &str, reason: &str| (form.to_owned(), reason.to_owned());
    assert_eq!(
        first_suspect(|tree| tree.word_mut(1).lemma = "thee".into()),
        expected("the", "beside _ DET _, 39 times")
    );
    let other_gender = |tree: &mut Sentence| {
        (tree.word_mut(2).form, tree.word_mut(2).feats) =
            ("owls".into(), "Gender=Masc|Number=Plur".into())
    };
    assert_eq!(
        first_suspect(other_gender),
        expected("owls", "the lemma owl is Fem 39 times")
    );
    let no_number = |tree: &mut Sentence| {
        *tree = usual("bat");
        tree.word_mut(2).feats = "Gender=Fem".into();
    };
    assert_eq!(
        first_suspect(no_number),
        expected("bat", "NOUN nearly always has Number")
    );
    assert_eq!(
        first_suspect(|tree| tree.word_mut(2).deprel = "obj".into()),
        expected("owl", "owl is nsubj of sleeps 39 times")
    );
}

#[test]
fn only_an_established_analysis_is_contradicted() {
    let (mut usage, odd) = (Usage::default(), sentence("the/PRON"));
    (0..4).for_each(|_| usage.add(&usual("owl")));
    assert_eq!(usage.contradiction(odd.word(1)), None);
    usage.add(&usual("owl"));
    assert_eq!(
        usage.contradiction(odd.word(1)).unwrap(),
        "elsewhere \"the\" is _ DET _, 5 times"
    );
    assert_eq!(usage.contradiction(usual("owl").word(1)), None);
}
