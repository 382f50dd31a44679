//! A file on disk that somebody else changes too.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use super::{document, open_with, options};
use crate::conll::{Dialect, Format};
use crate::editor::{Editor, Options};
use crate::store::{Access, Corpus, List, OpenFile};
use crate::treebank::testing::sentence;
use crate::treebank::{Column, Field};
use crate::tui::{App, Look};

const DOGS: &str = "Dogs/NOUN/2/nsubj chase/VERB/0/root cats/NOUN/2/obj";
const OWLS: &str = "Owls/NOUN/2/nsubj chase/VERB/0/root mice/NOUN/2/obj";
const RAIN: &str = "It/PRON/2/expl rains/VERB/0/root today/NOUN/2/obl";

fn text(sentences: &[&str]) -> String {
    sentences
        .iter()
        .map(|words| Dialect::standard(Format::Conllu).write(&sentence(words)))
        .collect()
}

struct Shared(TempDir);

impl Shared {
    fn with(sentences: &[&str]) -> Self {
        let shared = Self(tempfile::tempdir().unwrap());
        fs::write(shared.path(), text(sentences)).unwrap();
        shared
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("a.conllu")
    }

    fn open_as(&self, name: &str) -> App {
        let state = self.0.path().join(name);
        let file = OpenFile::open(
            &self.path(),
            &Default::default(),
            Access::Edit,
            Some(&state),
        );
        let mut options = options(false);
        options.settings.annotator = Some(name.into());
        let look = Look::new(&options.settings, true).unwrap();
        look.around(Editor::new(
            Corpus {
                files: vec![file.unwrap().unwrap()],
            },
            options,
        ))
    }

    fn pull(&self, app: &mut App, sentences: &[&str]) {
        fs::write(self.path(), text(sentences)).unwrap();
        app.editor.refresh(false).unwrap();
    }

    fn saved(&self) -> String {
        fs::read_to_string(self.path()).unwrap()
    }

    /// Who made each line of a list, with any note.
    fn signed(&self, list: List) -> Vec<String> {
        list.read(&self.path())
            .unwrap()
            .iter()
            .map(|stamp| format!("{} {}", stamp.who, stamp.note).trim().into())
            .collect()
    }
}

#[test]
fn undoing_my_side_of_a_conflict_leaves_theirs_and_redo_opens_it_again() {
    let (shared, theirs) = (Shared::with(&[DOGS]), DOGS.replace("nsubj", "obl"));
    let mut app = shared.open_as("ana");
    shared.pull(app.press("e iobj Enter"), &[&theirs]);
    assert_eq!(app.press("u").text(), text(&[&theirs]));
    assert!(!app.editor.corpus.is_unsaved());
    assert_eq!(app.press("Ctrl-R <").stored(0), "2:iobj 0:root 2:obj");
}

#[test]
fn settling_keeps_what_is_not_in_dispute() {
    let shared = Shared::with(&[DOGS]);
    let mut app = shared.open_as("ana");
    shared.pull(
        app.press("e iobj Enter j j e obl Enter"),
        &[&DOGS.replace("nsubj", "expl").replace("VERB", "AUX")],
    );
    assert_eq!(
        [1, 2, 3].map(|word| app.editor.draft().differs(word)),
        [true, false, false]
    );
    assert_eq!(
        app.press(">").text(),
        text(&["Dogs/NOUN/2/expl chase/AUX/0/root cats/NOUN/2/obl"])
    );
}

#[test]
fn an_undone_deletion_goes_back_between_its_neighbours() {
    let shared = Shared::with(&[DOGS, OWLS, RAIN]);
    let mut app = shared.open_as("ana");
    shared.pull(
        app.press("] : delete-sentence Enter"),
        &["New", DOGS, OWLS, RAIN],
    );
    assert_eq!(app.press("u").text(), text(&["New", DOGS, OWLS, RAIN]));
}

#[test]
fn only_a_persons_own_act_signs_or_removes_a_statement() {
    let shared = Shared::with(&[DOGS, OWLS, RAIN]);
    shared.open_as("bo").press("! which Enter Enter Ctrl-S");
    let mut app = shared.open_as("ana");
    app.press(
        ": 2 Enter Enter / chase Enter = lemma=chase Enter Enter : 1 Enter ! mine Enter Ctrl-S",
    );
    assert_eq!(
        (shared.signed(List::Checked), shared.signed(List::Flags)),
        (
            vec!["bo".into()],
            vec!["bo which".into(), "ana mine".into()]
        )
    );
    let checked = |app: &App| {
        app.editor
            .corpus
            .entries()
            .map(|entry| entry.checked.is_some())
            .collect::<Vec<_>>()
    };
    assert_eq!(checked(&app), [false; 3]);
    app.press("u u Ctrl-S");
    assert_eq!(
        (checked(&app), shared.signed(List::Flags)),
        (vec![true, true, false], vec!["bo which".into()])
    );
}

#[test]
fn a_flag_follows_a_split_and_outlives_a_deletion() {
    let shared = Shared::with(&[DOGS, OWLS]);
    let mut app = shared.open_as("ana");
    app.press("! odd Enter j S Ctrl-S");
    assert_eq!(
        app.editor
            .corpus
            .entries()
            .map(|entry| entry.flags.len())
            .collect::<Vec<_>>(),
        [1, 0, 0]
    );
    app.press(": delete-sentence Enter Ctrl-S : lost-flags Enter");
    assert!(app.screen(80, 24).contains("odd") && shared.signed(List::Flags) == ["ana odd"]);
}

#[test]
fn a_flag_goes_back_to_its_sentence_when_a_saved_join_is_undone() {
    let shared = Shared::with(&[DOGS, OWLS]);
    let mut app = shared.open_as("ana");
    app.press("] ! odd Enter [ + Ctrl-S u Ctrl-S");
    for app in [app, shared.open_as("bo")] {
        let flags = app.editor.corpus.entries().map(|entry| entry.flags.len());
        assert_eq!(Vec::from_iter(flags), [0, 1]);
    }
}

#[test]
fn an_ending_that_was_cut_off_only_comes_back_when_asked() {
    let shared = Shared::with(&[DOGS, OWLS, RAIN]);
    let mut app = shared.open_as("ana");
    shared.pull(&mut app, &[DOGS]);
    app.press("Ctrl-S");
    assert_eq!(shared.saved(), text(&[DOGS]));
    app.press(": restore-ending Enter Ctrl-S");
    assert_eq!(shared.saved(), text(&[DOGS, OWLS, RAIN]));

    fs::remove_file(shared.path()).unwrap();
    app.editor.refresh(false).unwrap();
    assert!(app.press(": wq Enter n").exit.is_some() && !shared.path().exists());
}

#[test]
fn text_after_a_command_is_used_or_refused() {
    let shared = Shared::with(&[DOGS, OWLS]);
    let mut app = shared.open_as("ana");
    assert!(
        app.press(": delete-sentence Space 2 Enter")
            .said()
            .contains("takes nothing")
    );
    let copy = shared.0.path().join("trial.conllu");
    app.press(&format!(
        "e obl Enter : save Space {} Enter q",
        copy.display()
    ));
    assert_eq!(
        [shared.saved(), fs::read_to_string(copy).unwrap()],
        [
            text(&[DOGS, OWLS]),
            text(&[&DOGS.replace("nsubj", "obl"), OWLS])
        ]
    );
    assert!(app.exit == Some(crate::tui::app::Exit::Discard));
}

#[test]
fn a_feature_with_the_name_of_a_column_is_a_feature() {
    let mut app = open_with(document(&text(&[DOGS, OWLS])), options(false));
    app.press("/ form=mice Enter = Form=Len Enter Enter : 1 Enter / Form=Len Enter");
    let word = app.editor.draft().stored.word(app.editor.cursor().word);
    assert_eq!((&*word.form, &*word.feats), ("mice", "Form=Len"));
}

#[test]
fn comparing_counts_every_cell_but_those_ignored() {
    let ours = text(&[DOGS]).replacen("NOUN\t_\t_", "NOUN\t_\tCase=Nom", 1);
    let mut theirs = sentence(DOGS);
    theirs.word_mut(2).misc = "Gloss=hunt".into();
    theirs.word_mut(3).xpos = "NNS".into();
    let ignored = vec![Field::Known(Column::Xpos)];
    let mut app = open_with(
        document(&ours),
        Options {
            compare: Some(vec![theirs]),
            ignored,
            ..options(false)
        },
    );
    assert!(app.press(">").screen(80, 24).contains("Gloss=hunt"));
    assert_eq!(
        app.press(">").text(),
        text(&[DOGS]).replace("root\t_\t_", "root\t_\tGloss=hunt")
    );
    assert!(app.said().contains("no difference"));
}

#[test]
fn a_decision_for_ones_own_side_is_known_after_reopening() {
    let shared = Shared::with(&[DOGS]);
    let open = || {
        let file = OpenFile::open(&shared.path(), &Default::default(), Access::Edit, None);
        let compare = Some(vec![sentence(
            "Dogs/NOUN/2/obl chase/VERB/0/root cats/NOUN/2/obl",
        )]);
        let options = Options {
            compare,
            ..options(false)
        };
        let look = Look::new(&options.settings, true).unwrap();
        look.around(Editor::new(
            Corpus {
                files: vec![file.unwrap().unwrap()],
            },
            options,
        ))
    };
    open().press("< Ctrl-S u Ctrl-S");
    assert_eq!(open().press("End D").editor.cursor().word, 1);
    open().press("< Ctrl-S");
    assert_eq!(open().press("End D").editor.cursor().word, 3);
}

#[test]
fn decisions_of_format_1_still_hold() {
    let differences_left = |decisions: Option<&str>| {
        let shared = Shared::with(&[DOGS]);
        if let Some(decisions) = decisions {
            fs::write(shared.0.path().join("a.conllu.decisions"), decisions).unwrap();
        }
        let file = OpenFile::open(
            &shared.0.path().join("a.conllu"),
            &Default::default(),
            Access::Edit,
            Some(shared.0.path()),
        );
        let options = Options {
            compare: Some(vec![sentence(&DOGS.replace("/obj", "/obl"))]),
            ..Options::default()
        };
        Editor::new(
            Corpus {
                files: vec![file.unwrap().unwrap()],
            },
            options,
        )
        .differences_left()
    };
    assert_eq!(differences_left(None), Some(1));
    assert_eq!(
        differences_left(Some(include_str!(
            "../../../tests/fixtures/decisions-1/a.conllu.decisions"
        ))),
        Some(0)
    );
}
