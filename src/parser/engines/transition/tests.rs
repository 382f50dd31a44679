use proptest::prelude::*;

use super::*;
use crate::parser::decode::lift_heads;
use crate::treebank::Tree;
use crate::treebank::testing::{random_heads, seeded};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_oracle_rebuilds_the_tree(words in 1..12usize, seed: u64) {
        let tree = random_heads(words, &mut fastrand::Rng::with_seed(seed));
        for system in [System::ArcEager, System::ArcStandard, System::CovingtonProjective, System::CovingtonNonprojective] {
            let heads = if system == System::CovingtonNonprojective { tree.clone() } else { lift_heads(&tree) };
            let goal = Goal::new(&heads, (0..=words).collect());
            let mut state = Configuration::new(words + 1);
            while !state.is_final() {
                let action = system.oracle(&state, &goal);
                prop_assert!(system.allows(&state, action.step), "{system:?} {action:?}");
                prop_assert!(system != System::ArcEager || system::arc_eager_cost(&state, &goal, action.step) == 0);
                system.apply(&mut state, action);
            }
            prop_assert_eq!(state.into_tree(), (heads, (0..=words).map(|word| Some(word).filter(|&word| word > 0)).collect()));
        }
    }
}

fn restored(lifting: Lifting, heads: &[usize], labels: &[usize]) -> Vec<usize> {
    let (mut lifted, encoded) = lifting.encode(heads, labels);
    let tree = Tree::of_nodes(&lifted);
    assert!(tree.words().all(|word| !tree.is_nonprojective(word)));
    lifting.restore(
        &mut lifted,
        &encoded.into_iter().map(Some).collect::<Vec<_>>(),
    );
    lifted
}

#[test]
fn each_encoding_restores_a_lifted_arc() {
    let heads = [0, 3, 0, 2, 2];
    for lifting in [Lifting::Head, Lifting::Path, Lifting::HeadPath] {
        assert_eq!(restored(lifting, &heads, &[0, 1, 2, 3, 4]), heads);
    }
    assert_eq!(
        restored(Lifting::None, &heads, &[0, 1, 2, 3, 4]),
        [0, 2, 0, 2, 2]
    );
}

#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn head_and_path_restore_nearly_all_real_crossing_arcs() {
    let folder =
        std::path::PathBuf::from(std::env::var("ESPALIER_DATA").expect("ESPALIER_DATA is set"))
            .join("treebanks");
    let (mut crossing, mut recovered) = (0, 0);
    for entry in ["ud", "conllx"]
        .iter()
        .flat_map(|name| folder.join(name).read_dir().unwrap())
    {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        for block in text.split("\n\n") {
            let rows = block
                .lines()
                .map(|line| line.split('\t').collect::<Vec<_>>())
                .filter(|row| row[0].parse::<usize>().is_ok());
            let arcs = rows.map(|row| {
                (
                    row[6].parse::<usize>().unwrap(),
                    crate::learn::hash(row[7]) as usize,
                )
            });
            let (heads, labels): (Vec<_>, Vec<_>) = std::iter::once((0, 0)).chain(arcs).unzip();
            let tree = Tree::of_nodes(&heads);
            if tree.is_rooted() {
                let after = restored(Lifting::HeadPath, &heads, &labels);
                for word in tree.words().filter(|&word| tree.is_nonprojective(word)) {
                    crossing += 1;
                    recovered += usize::from(after[word] == heads[word]);
                }
            }
        }
    }
    println!("restored {recovered} of {crossing}");
    assert!(crossing > 0 && 100 * recovered >= 95 * crossing);
}

#[test]
fn a_mistake_in_a_feature_file_names_its_line() {
    assert!(FeatureModel::parse("suffix3(head(stack[0])) & feats(input[1]) # fine\n").is_ok());
    assert_ne!(
        FeatureModel::standard(),
        LearnerKind::Linear.default_features()
    );
    for (text, cause) in [
        ("colour(stack[0])", "colour"),
        ("tag(aunt(stack[0]))", "aunt"),
        ("tag(queue[0])", "queue"),
        ("tag", "form"),
    ] {
        let error =
            FeatureModel::parse(&format!("# a comment\ntag(stack[0])\n{text}")).unwrap_err();
        assert!(error.0 == 3 && error.1.contains(cause), "{error:?}");
    }
}
