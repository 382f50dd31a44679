use proptest::prelude::*;

use super::testing::{arcs, random_heads, seeded, sentence};
use super::validate::{mistakes, problems};
use super::*;

fn ud() -> Scheme {
    Scheme {
        is_ud: true,
        ..Scheme::default()
    }
}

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
fn splitting_and_joining_a_word_keep_the_text() {
    let mut tree = sentence("I/PRON/2/nsubj cannot/AUX/0/root go/VERB/2/xcomp");
    tree.set_meta("text", "I cannot go");
    tree.split_word(2, &["can", "not"]).unwrap();
    assert_eq!(
        (arcs(&tree).as_str(), tree.spelled().as_str()),
        ("2:nsubj 0:root : 2:xcomp", "I cannot go")
    );
    tree.join_words(2).unwrap();
    assert_eq!(
        (arcs(&tree).as_str(), tree.meta("text")),
        ("2:nsubj 0:root 2:xcomp", Some("I cannot go"))
    );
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
            problems(&sentence(words), &ud())
                .first()
                .map(|problem| problem.code),
            Some(code),
            "{words}"
        );
    }
    assert_eq!(mistakes(&sentence("a b/VERB"), &ud()), []);
    assert_eq!(
        problems(&sentence("a/N/0/Pred b/Z/0/AuxK"), &Scheme::default()),
        []
    );
}

/// Annotates what an edit left open, as accepting a proposal does.
fn finish(sentence: &mut Sentence) {
    for number in 1..=sentence.len() {
        sentence.word_mut(number).upos = "X".into();
        if sentence.word(number).head.is_none() {
            let root = sentence.dependents(0).next().map(|root| root.0);
            sentence.set_arc(
                number,
                root.or(Some(0)),
                if root.is_some() { "dep" } else { "root" },
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn structural_edits_keep_a_valid_sentence_valid(seed: u64, enhanced: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut tree = sentence("aa bb cc dd ee ff");
        for (number, &head) in random_heads(6, &mut random).iter().enumerate().skip(1) {
            tree.set_arc(number, Some(head), if head == 0 { "root" } else { "dep" });
        }
        finish(&mut tree);
        tree.set_meta("text", &tree.spelled());
        if enhanced {
            tree.connect_enhanced_graph();
        }
        for _ in 0..12 {
            let (before, at) = (tree.clone(), random.usize(1..=tree.len()));
            let outcome = match random.u8(..11) {
                0 => tree.insert_word(at - random.usize(..2), "new"),
                1 => tree.delete_word(at),
                2 => tree.split_word(at, &["x", "y"]),
                3 => tree.join_words(at),
                4 => tree.expand_word(at, &["p", "q", "r"]),
                5 => tree.group_words(at, at + 1, "both"),
                6 => tree.dissolve_multiword(at),
                7 => tree.insert_empty_node(at, "gap"),
                8 => tree.delete_empty_node(NodeId { word: at, empty: 1 }),
                9 => tree.split_off(at, "second").map(|second| if random.bool() { tree = second }),
                _ => { tree.append(before.clone(), false); Ok(()) }
            };
            prop_assert!(outcome.is_ok() || tree == before);
            let is_basic = |problem: &validate::Problem| problem.level <= 2;
            prop_assert_eq!(mistakes(&tree, &ud()).into_iter().find(is_basic), None);
            finish(&mut tree);
            prop_assert_eq!(problems(&tree, &ud()).into_iter().find(is_basic), None);
            prop_assert!(!enhanced || tree.has_enhanced_graph());
        }
    }
}
