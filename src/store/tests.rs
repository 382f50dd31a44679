use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::*;
use crate::conll::{Dialect, Format, ReadOptions};
use crate::treebank::testing::{arcs, sentence};

const DOGS: &str = "Dogs/NOUN/2/nsubj chase/VERB/0/root cats/NOUN/2/obj";
const RAIN: &str = "It/PRON/2/expl rains/VERB/0/root";
const OWLS: &str = "Owls/NOUN/2/nsubj hoot/VERB/0/root";

fn text(sentences: &[&str]) -> String {
    sentences
        .iter()
        .map(|words| Dialect::standard(Format::Conllu).write(&sentence(words)))
        .collect()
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
        fs::write(self.path(), text(sentences)).unwrap();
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
    let entry = Entry::read(
        file.entries[at].identity.clone(),
        text(&[words]).into(),
        &file.dialect,
    );
    file.apply(&[Splice::new(&file.entries, at..at + 1, vec![entry])]);
}

fn say(file: &mut OpenFile, list: List, at: usize, note: &str) {
    let old = &file.entries[at];
    let entry = Entry::read(old.identity.clone(), old.block.clone(), &file.dialect);
    let said = vec![list.statement(&entry, "tester", note)];
    file.apply(&[Splice {
        said,
        ..Splice::new(&file.entries, at..at + 1, vec![entry])
    }]);
}

fn flagged(file: &OpenFile) -> Vec<usize> {
    (0..file.entries.len())
        .filter(|&at| !file.entries[at].flags.is_empty())
        .collect()
}

#[test]
fn a_journal_cut_anywhere_restores_the_whole_edits_before_the_cut() {
    let (desk, edited) = (Desk::with(&[DOGS, RAIN]), RAIN.replace("expl", "nsubj"));
    let mut file = desk.open();
    let saved = file.entries.clone();
    replace(&mut file, 0, OWLS);
    replace(&mut file, 1, &edited);
    let journal = fs::read(desk.journal()).unwrap();
    let recovered = |length| journal::recover(&journal[..length], &saved, &file.dialect).unwrap();
    let mut stages: Vec<_> = (0..=journal.len())
        .filter_map(recovered)
        .map(|stage| text_of(&stage.entries))
        .collect();
    stages.dedup();
    assert_eq!(
        stages,
        [
            text(&[DOGS, RAIN]),
            text(&[OWLS, RAIN]),
            text(&[OWLS, &edited])
        ]
    );
}

#[test]
fn a_journal_is_merged_into_a_file_that_changed_meanwhile() {
    let edited = RAIN.replace("expl", "nsubj");
    let changed = DOGS.replace("obj", "obl");
    let joined = |first: &str| format!("{first} Owls/NOUN/4/nsubj hoot/VERB/2/conj");
    for line_end in ["\n", "\r\n"] {
        let desk = Desk::with(&[DOGS, RAIN, OWLS]);
        replace(&mut desk.open(), 1, &edited);
        fs::write(
            desk.path(),
            text(&["New", &changed, &joined(RAIN)]).replace('\n', line_end),
        )
        .unwrap();
        assert_eq!(
            text_of(&desk.open().entries),
            text(&["New", &changed, &joined(&edited)]).replace('\n', line_end)
        );
    }
}

#[test]
fn a_half_written_or_deleted_file_loses_nothing() {
    let desk = Desk::with(&[DOGS, RAIN, OWLS]);
    let whole = fs::read_to_string(desk.path()).unwrap();
    for length in (0..whole.len()).map(Some).chain([None]) {
        fs::write(desk.path(), &whole).unwrap();
        let mut file = desk.open();
        match length {
            Some(length) => fs::write(desk.path(), &whole[..length]).unwrap(),
            None => fs::remove_file(desk.path()).unwrap(),
        }
        _ = file.refresh(false);
        // A cut between two sentences may be meant, so those are only held ready.
        let all = file.entries.iter().chain(&file.cut_off);
        let sentences: Vec<_> = all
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
fn a_shorter_file_is_not_made_long_again() {
    let desk = Desk::with(&[DOGS, RAIN, OWLS]);
    let mut file = desk.open();
    desk.write(&[DOGS, RAIN]);
    file.refresh(false).unwrap();
    assert!(
        !file.is_unsaved() && file.entries.len() == 2 && text_of(&file.cut_off) == text(&[OWLS])
    );
}

#[test]
fn a_check_survives_reordering_and_lapses_while_the_tree_is_another() {
    let desk = Desk::with(&[DOGS, RAIN, OWLS]);
    let checked = |file: &OpenFile| {
        file.entries
            .iter()
            .map(|entry| entry.checked.is_some())
            .collect::<Vec<_>>()
    };
    let mut file = desk.open();
    (0..2).for_each(|at| say(&mut file, List::Checked, at, ""));
    desk.write(&[OWLS, &RAIN.replace("expl", "nsubj"), DOGS]);
    file.refresh(false).unwrap();
    file.save().unwrap();
    drop(file);
    assert_eq!(checked(&desk.open()), [false, false, true]);
    desk.write(&[DOGS, RAIN, OWLS]);
    assert_eq!(checked(&desk.open()), [true, true, false]);
}

#[test]
fn a_flag_stays_on_its_own_of_two_equal_sentences_or_is_set_aside() {
    let desk = Desk::with(&[DOGS, "Yes", RAIN, "Yes", OWLS]);
    let mut file = desk.open();
    say(&mut file, List::Flags, 3, "this one");
    file.save().unwrap();
    drop(file);
    assert_eq!(flagged(&desk.open()), [3]);
    desk.write(&["Yes", DOGS, "Yes", RAIN, "Yes", OWLS]);
    assert_eq!(flagged(&desk.open()), [4]);
    desk.write(&[DOGS, RAIN, "Yes", OWLS]);
    assert_eq!(flagged(&desk.open()), [2]);

    desk.write(&[DOGS, "Yes", RAIN, OWLS]);
    let mut file = desk.open();
    replace(&mut file, 0, &DOGS.replace("obj", "obl"));
    file.save().unwrap();
    assert!(flagged(&file).is_empty() && file.ledger.flags_aside(&file.entries).len() == 1);
    assert!(
        fs::read_to_string(List::Flags.path(&desk.path()))
            .unwrap()
            .contains("this one")
    );
}

#[test]
fn an_unsaved_flag_comes_back_with_its_sentence() {
    let desk = Desk::with(&[DOGS, RAIN]);
    let mut file = desk.open();
    say(&mut file, List::Flags, 0, "");
    for (sentences, expected) in [([OWLS, RAIN], vec![]), ([RAIN, DOGS], vec![1])] {
        desk.write(&sentences);
        file.refresh(false).unwrap();
        assert_eq!(flagged(&file), expected);
    }
}

#[cfg(unix)]
#[test]
fn saving_keeps_other_names_and_attributes_of_a_file() {
    let desk = Desk::with(&[DOGS]);
    let has_attribute = xattr::set(desk.path(), "user.origin", b"field notes").is_ok();
    let mut file = desk.open();
    replace(&mut file, 0, RAIN);
    file.save().unwrap();
    let other_name = desk.0.path().join("b.conllu");
    fs::hard_link(desk.path(), &other_name).unwrap();
    replace(&mut file, 0, OWLS);
    file.save().unwrap();
    assert_eq!(fs::read_to_string(other_name).unwrap(), text(&[OWLS]));
    assert_eq!(
        xattr::get(desk.path(), "user.origin").is_ok_and(|value| value.is_some()),
        has_attribute
    );
    assert_eq!(in_place::left_backup(&desk.path()), None);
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
    assert_eq!(fs::read_to_string(real).unwrap(), text(&[OWLS]));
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
    assert_eq!(file.entries[1].flags[0].note, "look again");
    assert!(file.entries[1].checked.is_none());

    let desk = Desk::with(&[]);
    for name in ["a.conllu", "a.conllu.checked", "a.conllu.flags"] {
        fs::copy(fixture("session-1").join(name), desk.0.path().join(name)).unwrap();
    }
    drop(desk.open());
    fs::copy(fixture("session-1/a.journal"), desk.journal()).unwrap();
    let restored = desk.open().entries;
    assert_eq!(
        arcs(&file.dialect.read(&restored[1].block).unwrap()),
        "2:nsubj 0:root"
    );
    assert!(restored[1].checked.is_some() && restored[1].flags.len() == 1);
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
