use std::fs;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use tempfile::TempDir;

use super::lists::List;
use super::*;
use crate::conll::{Dialect, Format, ReadOptions};
use crate::treebank::testing::{arcs, seeded, sentence};

const DOGS: &str = "Dogs/NOUN/2/nsubj chase/VERB/0/root cats/NOUN/2/obj";
const RAIN: &str = "It/PRON/2/expl rains/VERB/0/root";
const OWLS: &str = "Owls/NOUN/2/nsubj hoot/VERB/0/root";

fn entries(sentences: &[&str]) -> Vec<Entry> {
    let block = |words: &&str| {
        Dialect::standard(Format::Conllu)
            .write(&sentence(words))
            .into()
    };
    sentences
        .iter()
        .map(|words| Entry {
            block: block(words),
            shape: Shape::Tree,
            ..Entry::default()
        })
        .collect()
}

fn text(entries: &[Entry]) -> String {
    entries.iter().map(|entry| &*entry.block).collect()
}

fn merged(base: &[&str], ours: &[&str], theirs: &[&str]) -> Vec<Entry> {
    merge::merge(
        &entries(base),
        &entries(ours),
        &entries(theirs),
        &Dialect::standard(Format::Conllu),
    )
}

/// A file on disk with a state folder of its own.
struct Desk(TempDir);

impl Desk {
    fn with(sentences: &[&str]) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write(sentences);
        desk
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("a.conllu")
    }

    fn write(&self, sentences: &[&str]) {
        fs::write(self.path(), text(&entries(sentences))).unwrap();
    }

    fn open(&self) -> OpenFile {
        let state = self.0.path().join("state");
        OpenFile::open(
            &self.path(),
            &ReadOptions::default(),
            Access::Edit,
            Some(&state),
        )
        .unwrap()
        .unwrap()
    }

    fn journal(&self) -> PathBuf {
        self.0
            .path()
            .join("state")
            .join(folders::key(&folders::real_path(&self.path())) + ".journal")
    }
}

fn replace(file: &mut OpenFile, at: usize, words: &str) {
    file.apply(&[Splice {
        at,
        before: vec![file.entries[at].clone()],
        after: entries(&[words]),
    }]);
}

fn check(file: &mut OpenFile, at: usize) {
    let before = file.entries[at].clone();
    let checked =
        Some(List::Checked.stamp(&file.dialect.read(&before.block).unwrap(), "tester", ""));
    file.apply(&[Splice {
        at,
        after: vec![Entry {
            checked,
            ..before.clone()
        }],
        before: vec![before],
    }]);
}

#[test]
fn changes_to_different_sentences_and_fields_are_merged() {
    let (ours, theirs) = (
        DOGS.replace("obj", "obl"),
        DOGS.replace("cats/NOUN", "cats/PROPN"),
    );
    let both = entries(&[OWLS, &theirs.replace("obj", "obl")]);
    assert_eq!(
        merged(&[DOGS, RAIN], &[&ours, RAIN], &[OWLS, &theirs]),
        both
    );
    assert_eq!(
        merged(&[DOGS, RAIN], &[&ours, RAIN], &[RAIN, DOGS]),
        entries(&[RAIN, &ours])
    );
}

#[test]
fn different_sentences_added_under_one_id_are_both_kept() {
    let named = |words: &str| {
        vec![Entry {
            block: format!("# sent_id = 1\n{}", text(&entries(&[words]))).into(),
            ..Entry::default()
        }]
    };
    let merged = merge::merge(
        &[],
        &named(RAIN),
        &named(OWLS),
        &Dialect::standard(Format::Conllu),
    );
    assert!(merged.len() == 2 && merged.iter().all(|entry| entry.conflict.is_none()));
}

#[test]
fn a_contradiction_a_cycle_and_a_deleted_edit_are_conflicts() {
    let is_conflict = |ours: &str, theirs: &[&str]| {
        let merged = merged(&[DOGS], &[ours], theirs);
        merged[0].conflict.is_some() && merged[0].block == entries(&[ours])[0].block
    };
    assert!(is_conflict(
        &DOGS.replace("obj", "obl"),
        &[&DOGS.replace("obj", "iobj")]
    ));
    assert!(is_conflict(
        &DOGS.replace("2/nsubj", "3/nsubj"),
        &[&DOGS.replace("2/obj", "1/obj")]
    ));
    assert!(is_conflict(&DOGS.replace("obj", "obl"), &[]));
}

#[test]
fn a_journal_cut_anywhere_restores_the_whole_edits_before_the_cut() {
    let (desk, edited) = (Desk::with(&[DOGS, RAIN]), RAIN.replace("expl", "nsubj"));
    let mut file = desk.open();
    replace(&mut file, 0, OWLS);
    replace(&mut file, 1, &edited);
    let (journal, dialect) = (fs::read(desk.journal()).unwrap(), file.dialect.clone());
    let recovered = |length| {
        journal::recover(&journal[..length], &entries(&[DOGS, RAIN]), &dialect)
            .unwrap()
            .entries
    };
    let mut stages: Vec<_> = (0..=journal.len()).map(recovered).collect();
    stages.dedup();
    assert_eq!(
        stages,
        [
            entries(&[DOGS, RAIN]),
            entries(&[OWLS, RAIN]),
            entries(&[OWLS, &edited])
        ]
    );
}

#[test]
fn a_journal_is_merged_into_a_file_that_changed_meanwhile() {
    let (desk, edited) = (Desk::with(&[DOGS, RAIN]), RAIN.replace("expl", "nsubj"));
    replace(&mut desk.open(), 1, &edited);
    desk.write(&[OWLS, &DOGS.replace("obj", "obl"), RAIN]);
    assert_eq!(
        desk.open().entries,
        entries(&[OWLS, &DOGS.replace("obj", "obl"), &edited])
    );
}

#[test]
fn a_half_written_or_deleted_file_loses_nothing() {
    let desk = Desk::with(&[DOGS, RAIN, OWLS]);
    let whole = fs::read_to_string(desk.path()).unwrap();
    for length in (0..whole.len()).map(Some).chain([None]) {
        fs::write(desk.path(), &whole).unwrap();
        let mut file = desk.open();
        length
            .map_or_else(
                || fs::remove_file(desk.path()),
                |length| fs::write(desk.path(), &whole[..length]),
            )
            .unwrap();
        _ = file.refresh(false);
        let sentences: Vec<_> = file
            .entries
            .iter()
            .map(|entry| file.dialect.read(&entry.block).ok())
            .collect();
        assert_eq!(
            sentences,
            [DOGS, RAIN, OWLS].map(|words| Some(sentence(words))),
            "cut at {length:?}"
        );
    }
}

#[test]
fn a_check_survives_reordering_and_lapses_when_the_tree_changes_elsewhere() {
    let desk = Desk::with(&[DOGS, RAIN, OWLS]);
    let mut file = desk.open();
    (0..2).for_each(|at| check(&mut file, at));
    file.save().unwrap();
    drop(file);
    desk.write(&[OWLS, &RAIN.replace("expl", "nsubj"), DOGS]);
    assert_eq!(
        desk.open()
            .entries
            .iter()
            .map(|entry| entry.checked.is_some())
            .collect::<Vec<_>>(),
        [false, false, true]
    );
}

#[cfg(unix)]
#[test]
fn saving_follows_a_link_and_keeps_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let desk = Desk::with(&[DOGS]);
    let real = desk.0.path().join("real.conllu");
    fs::rename(desk.path(), &real).unwrap();
    symlink(&real, desk.path()).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    let mut file = desk.open();
    replace(&mut file, 0, OWLS);
    file.save().unwrap();
    assert!(
        desk.path().is_symlink() && real.metadata().unwrap().permissions().mode() & 0o777 == 0o640
    );
    assert_eq!(fs::read_to_string(real).unwrap(), text(&entries(&[OWLS])));
}

#[test]
fn settings_beside_the_data_win_and_an_unknown_key_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        fs::write(folder.path().join(name), text)
            .map(|()| folder.path().join(name))
            .unwrap()
    };
    let settings = Settings::from_files([
        file("a", "theme = 'dark'\nascii = true"),
        file("b", "theme = 'light'"),
    ])
    .unwrap();
    assert_eq!(
        (settings.theme.as_deref(), settings.ascii),
        (Some("light"), true)
    );
    let error = Settings::from_files([file("c", "ascii = true\ncolour = 1")])
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("c:2:") && error.contains("colour"),
        "{error}"
    );
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures")
        .join(name)
}

#[test]
fn lists_and_a_journal_of_format_1_are_read() {
    let path = fixture("session-1/a.conllu");
    let file = OpenFile::open(&path, &ReadOptions::default(), Access::ReadOnly, None)
        .unwrap()
        .unwrap();
    assert_eq!(file.entries[0].checked.as_ref().unwrap().who, "tester");
    assert_eq!(file.entries[1].flag.as_ref().unwrap().note, "look again");
    let restored = journal::recover(
        &fs::read(fixture("session-1/a.journal")).unwrap(),
        &file.entries,
        &file.dialect,
    )
    .unwrap()
    .entries;
    assert_eq!(
        arcs(&file.dialect.read(&restored[1].block).unwrap()),
        "2:nsubj 0:root"
    );
    assert!(
        restored[1].checked.is_some()
            && restored[1].flag.is_some()
            && file.entries[1].checked.is_none()
    );
    assert_eq!(
        folders::key(Path::new("/data/a.conllu")),
        "aconllu-b56efb64b7341cf5"
    );
}

#[test]
fn settings_and_a_cache_of_format_1_are_read_and_a_damaged_cache_is_not() {
    let settings = Settings::from_files([fixture("config-1/espalier/config.toml")]).unwrap();
    assert_eq!(
        (settings.next, settings.retrain_every, &*settings.keys["z"]),
        (Order::Review, Some(5), "undo")
    );
    assert_eq!(
        cache::load(&fixture("session-1/a.cache"))
            .unwrap()
            .0
            .trees(),
        2
    );
    assert!(cache::load(&fixture("session-1/a.journal")).is_none());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_merge_with_one_side_unchanged_gives_the_other(
        base in prop::collection::vec(0..5usize, 0..6),
        changed in prop::collection::vec(0..5usize, 0..6),
    ) {
        let pool = [DOGS, RAIN, OWLS, &DOGS.replace("obj", "obl"), &RAIN.replace("It", "That")].map(str::to_owned);
        let [base, changed] = [base, changed].map(|picks| picks.iter().map(|&pick| &*pool[pick]).collect::<Vec<_>>());
        prop_assert_eq!(merged(&base, &base, &changed), entries(&changed));
        prop_assert_eq!(merged(&base, &changed, &base), entries(&changed));
    }
}
