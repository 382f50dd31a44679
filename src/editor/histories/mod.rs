//! A model-based test of the first promise. Two annotators, each with a clone of a repository, and a script take
//! random steps on a file with repeated sentences and missing or repeated ids. Each edit leaves a unique marker
//! that names its word, and `truth` knows which must still be there.

mod annotator;
mod script;
mod truth;

use rayon::prelude::*;

use self::annotator::{Annotator, Version};
use self::truth::Truth;

const STEPS: usize = 40;

fn run(seed: u64) {
    let mut truth = Truth::new(seed);
    let mut origin = Version {
        text: script::first_text(&mut truth),
        ..Version::default()
    };
    let folder = tempfile::tempdir().unwrap();
    let mut team = ["ana", "bo"].map(|name| Annotator::new(name, folder.path(), &origin));
    for _ in 0..STEPS {
        let annotator = &mut team[truth.random.usize(..2)];
        annotator.take_a_step(&mut origin, &mut truth);
        annotator.check(&mut truth);
    }
    for turn in [0, 1, 0] {
        team[turn].finish(&mut origin, &mut truth);
        team[turn].check(&mut truth);
    }
    team[0].restart();
    truth.check_everything(&origin.text, &team[0].editor().corpus.files[0]);
}

fn failing(seeds: impl ParallelIterator<Item = u64>) -> Vec<u64> {
    let fails = |&seed: &u64| std::panic::catch_unwind(|| run(seed)).is_err();
    seeds.filter(fails).collect()
}

#[test]
fn no_history_loses_doubles_or_misplaces_anything() {
    (0..200).into_par_iter().for_each(run);
}

/// The count comes from `ESPALIER_HISTORIES`. With `TMPDIR=/dev/shm` it does not wait for a disk.
#[test]
#[ignore = "it is long"]
fn many_histories() {
    let count: u64 =
        std::env::var("ESPALIER_HISTORIES").map_or(1000, |count| count.parse().unwrap());
    assert_eq!(failing((0..count).into_par_iter()), [0; 0]);
}

/// Histories that a long run has found to be hard.
#[test]
fn neither_do_the_rare_ones() {
    let seeds = [
        7512, 53493, 13303, 20806, 25092, 25511, 25716, 27567, 32218, 34912, 36025, 36281, 43597,
        43991, 45863, 46925, 47636, 52833, 56060, 56520, 56834, 60073, 60868, 63982, 65656, 67815,
        69334, 69523, 70408, 71751, 74395, 75268, 75571, 79560, 80186, 82757, 85820, 87665, 89033,
        91725, 92163, 92760,
    ];
    assert_eq!(failing(seeds.into_par_iter()), [0; 0]);
}
