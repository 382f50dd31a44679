use super::testing::{arcs, sentence};
use super::validate::{mistakes, problems};
use super::*;

#[test]
fn only_the_arc_over_an_undominated_word_is_nonprojective() {
    let tree = Tree::of_nodes(&[0, 3, 0, 2, 2]);
    assert_eq!(
        tree.words()
            .filter(|&word| tree.is_nonprojective(word))
            .collect::<Vec<_>>(),
        [1]
    );
    assert_eq!(tree.passed_over(1).collect::<Vec<_>>(), [2]);
}

#[test]
fn a_cycle_is_told_from_what_hangs_on_it() {
    let tree = Tree::of_nodes(&[0, 2, 3, 2, 0]);
    assert_eq!(
        tree.words()
            .filter(|&word| tree.is_on_cycle(word))
            .collect::<Vec<_>>(),
        [2, 3]
    );
}

#[test]
fn attaching_to_a_descendant_turns_the_arc_round() {
    let mut tree = sentence("see/VERB/0/root dog/NOUN/3/nmod house/NOUN/1/obj");
    assert_eq!(tree.attach(3, 2, "nmod", false), [2]);
    assert_eq!(arcs(&tree), "0:root 1:obj 2:nmod");
}

#[test]
fn a_new_root_takes_the_old_one_unless_several_are_allowed() {
    for (several_roots, expected) in [(false, "2:xcomp 0:root"), (true, "0:root 0:root")] {
        let mut tree = sentence("try/VERB/0/root go/VERB/1/xcomp");
        tree.attach(2, 0, "root", several_roots);
        assert_eq!(arcs(&tree), expected);
    }
}

#[test]
fn deps_follow_the_basic_arc_only_where_they_repeat_it() {
    for (before, label, after) in [
        ("2:obl|3:nsubj", "obl", "3:nsubj|4:obl"),
        ("2:obl:in", "obl", "4:obl:in"),
        ("2:obl:in", "obj", "4:obj"),
        ("3:ref", "obj", "3:ref"),
        ("", "obj", ""),
    ] {
        let mut word = Word {
            head: Some(2),
            deprel: "obl".into(),
            deps: before.into(),
            ..Word::default()
        };
        word.set_arc(Some(4), label);
        assert_eq!(word.deps, after);
    }
}

#[test]
fn each_tree_rule_has_its_code() {
    for (words, code) in [
        ("a/NOUN/0/nsubj", "root-label"),
        ("a/NOUN/2/det b/NOUN/0/root", "tag-label"),
        ("a/NOUN/2/conj b/NOUN/0/root", "direction"),
        (
            "a/NOUN/3/nsubj b/NOUN/3/nsubj c/VERB/0/root",
            "two-subjects",
        ),
        ("a/NOUN/3/obj b/NOUN/3/obj c/VERB/0/root", "two-objects"),
        ("a/VERB/0/root b/NOUN/1/obj c/NOUN/2/obl", "obl-on-nominal"),
        (
            "a/NOUN/2/nsubj b/AUX/3/aux c/VERB/0/root",
            "function-word-head",
        ),
        ("a/NOUN/0/root b/NOUN/1/goeswith", "goeswith"),
        (
            ",/PUNCT/3/punct a/VERB/0/root b/NOUN/2/obj",
            "punct-crossing",
        ),
        ("a/NOUN/2/dep b/NOUN/1/dep", "cycle"),
        ("a/NOUN/9/dep", "head-range"),
        ("a/NOUN/0/root b/NOUN/1/subject", "unknown-label"),
    ] {
        assert_eq!(
            problems(&sentence(words), &Scheme::ud())
                .first()
                .map(|problem| problem.code),
            Some(code),
            "{words}"
        );
    }
    assert_eq!(mistakes(&sentence("a b/VERB"), &Scheme::ud()), []);
    assert_eq!(
        problems(&sentence("a/N/0/Pred b/Z/0/AuxK"), &Scheme::default()),
        []
    );
}

#[test]
fn a_scheme_that_shares_labels_with_ud_is_told_from_it_and_a_slip_is_not() {
    let is_ud = |trees: &[&str]| {
        let mut inventory = Inventory::default();
        trees.iter().for_each(|tree| inventory.add(&sentence(tree)));
        inventory.scheme().is_ud
    };
    let plain = "the/DET/2/det owl/NOUN/3/nsubj sleeps/VERB/0/root ./PUNCT/3/punct";
    for label in ["dobj", "comp:obj", "pobj", "nsubjpass", "mod@relcl"] {
        let other = format!("owls/NOUN/2/nsubj hunt/VERB/0/root mice/NOUN/2/{label}");
        assert!(!is_ud(&[plain, plain, &other]), "{label}");
        assert!(
            is_ud(&[plain, "hunt/VERB/0/root mice/NOUN/1/obj", &other]),
            "{label}"
        );
    }
}
