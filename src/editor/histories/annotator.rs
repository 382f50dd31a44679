//! One annotator with a clone of the repository and a real editor on it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::script;
use super::truth::{Truth, brief, contents};
use crate::conll::without_markers;
use crate::editor::place::Place;
use crate::editor::{Editor, Options};
use crate::store::{Access, Corpus, List, OpenFile, Settings, merge_files, merge_lists, text_of};
use crate::treebank::{Column, Row};

/// A commit.
#[derive(Clone, Default, PartialEq)]
pub struct Version {
    pub text: String,
    pub lists: [String; 2],
}

pub struct Annotator {
    name: &'static str,
    path: PathBuf,
    /// The last commit that came from the origin or went there.
    base: Version,
    editor: Option<Editor>,
    /// What each step of the editor's history made.
    done: Vec<BTreeSet<String>>,
    undone: Vec<BTreeSet<String>>,
    /// The notes that this editor has followed since they were made, with nobody else rewriting their lines.
    followed: BTreeSet<String>,
}

impl Annotator {
    pub fn new(name: &'static str, folder: &Path, origin: &Version) -> Self {
        let path = folder.join(format!("{name}.conllu"));
        let mut annotator = Self {
            name,
            path,
            base: origin.clone(),
            editor: None,
            done: Vec::new(),
            undone: Vec::new(),
            followed: BTreeSet::new(),
        };
        annotator.write(origin);
        annotator.restart();
        annotator
    }

    pub fn editor(&mut self) -> &mut Editor {
        self.editor.as_mut().unwrap()
    }

    fn file(&self) -> &OpenFile {
        &self.editor.as_ref().unwrap().corpus.files[0]
    }

    fn text(&self) -> String {
        text_of(&self.file().entries)
    }

    fn on_disk(&self) -> Version {
        let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
        Version {
            text: read(&self.path),
            lists: List::BOTH.map(|list| read(&list.path(&self.path))),
        }
    }

    fn write(&self, version: &Version) {
        fs::write(&self.path, &version.text).unwrap();
        for (list, text) in List::BOTH
            .iter()
            .zip(&version.lists)
            .filter(|(_, text)| !text.is_empty())
        {
            fs::write(list.path(&self.path), text).unwrap();
        }
    }

    pub fn check(&self, truth: &mut Truth) {
        self.log(truth);
        truth.check_places(&self.text());
        truth.check_flags(self.file(), |note, _| self.followed.contains(note));
    }

    /// Adds to the log whatever has changed.
    fn log(&self, truth: &mut Truth) {
        let disk = self.on_disk();
        let in_conflict: Vec<usize> = (0..self.file().entries.len())
            .filter(|&at| self.file().entries[at].conflict.is_some())
            .collect();
        let states = [
            ("disk", brief(&disk.text)),
            (
                "flags",
                disk.lists[1]
                    .lines()
                    .skip(1)
                    .collect::<Vec<_>>()
                    .join(" | "),
            ),
            (
                "editor",
                format!("{} conflicts {in_conflict:?}", brief(&self.text())),
            ),
        ];
        for (kind, state) in states {
            let start = format!("    {} {kind}: ", self.name);
            let line = format!("{start}{state}");
            if truth.log.iter().rfind(|old| old.starts_with(&start)) != Some(&line) {
                truth.log.push(line);
            }
        }
    }

    /// The editor ends without a word, and is opened again.
    pub fn restart(&mut self) {
        self.editor = None;
        self.followed.clear();
        self.done.clear();
        self.undone.clear();
        let file = OpenFile::open(
            &self.path,
            &Default::default(),
            Access::Edit,
            self.path.parent(),
        )
        .unwrap()
        .unwrap();
        let mut settings = Settings::default();
        settings.annotator = Some(self.name.into());
        settings.several_roots = Some(true);
        self.editor = Some(Editor::new(
            Corpus { files: vec![file] },
            Options {
                settings,
                ..Options::default()
            },
        ));
    }

    fn statements(&self) -> BTreeSet<String> {
        let statements = self.file().ledger.addressed_to(&self.file().entries);
        let name = |stamp: &crate::store::Statement| match &stamp.stamp {
            check if check.note.is_empty() => format!("{} {}", check.who, check.hash),
            flag => flag.note.clone(),
        };
        statements.iter().map(name).collect()
    }

    /// Runs an action, and keeps track of the statements that it makes and withdraws. They must be this annotator's.
    fn signing(
        &mut self,
        truth: &mut Truth,
        action: impl FnOnce(&mut Editor) -> anyhow::Result<()>,
    ) -> bool {
        let before = self.statements();
        let is_done = action(self.editor()).is_ok();
        let after = self.statements();
        for changed in before.symmetric_difference(&after) {
            truth.require(changed.starts_with(self.name), || {
                format!("{} changed {changed}", self.name)
            });
        }
        truth.given_up.extend(before.difference(&after).cloned());
        truth.made.extend(after.difference(&before).cloned());
        is_done
    }

    /// Runs an action that is one step of undo if it works, and makes these words or markers.
    fn act(
        &mut self,
        truth: &mut Truth,
        makes: &[String],
        action: impl FnOnce(&mut Editor) -> anyhow::Result<()>,
    ) -> bool {
        let is_done = self.signing(truth, action);
        if is_done {
            self.done.push(makes.iter().cloned().collect());
            self.undone.clear();
        } else {
            truth.given_up.extend(makes.iter().cloned());
        }
        is_done
    }

    fn undo(&mut self, truth: &mut Truth) {
        let made = self.done.pop();
        truth.undone.extend(made.iter().flatten().cloned());
        if self.signing(truth, Editor::undo) {
            self.undone.extend(made);
        }
    }

    fn redo(&mut self, truth: &mut Truth) {
        let made = self.undone.pop();
        if self.signing(truth, Editor::redo) {
            let shown = contents(&self.text());
            truth.undone.retain(|name| {
                !(made.iter().any(|made| made.contains(name)) && shown.contains(name))
            });
            self.done.extend(made);
        }
    }

    /// Settles the next conflict, and says whether there was one. What it showed and is not taken is given up.
    fn settle(&mut self, truth: &mut Truth) -> bool {
        let entries = &self.file().entries;
        let Some(index) = entries
            .iter()
            .position(|entry| entry.conflict.is_some() || entry.block.contains("<<<<<<<"))
        else {
            return false;
        };
        let take_theirs = truth.random.bool();
        let losing = match &entries[index].conflict {
            Some(_) if take_theirs => {
                text_of(&entries[crate::store::conflict_around(entries, index)])
            }
            Some(conflict) => text_of(&conflict.theirs),
            None => without_markers(&entries[index].block, !take_theirs),
        };
        truth
            .log
            .push(format!("  settles {index}, taking theirs: {take_theirs}"));
        self.editor().go_to_sentence(index);
        let is_done = self.act(truth, &[], |editor| editor.choose_side(take_theirs));
        truth.require(is_done, || "a conflict can't be settled".into());
        let kept = contents(&without_markers(&self.text(), false));
        let kept_below = contents(&without_markers(&self.text(), true));
        truth.given_up.extend(
            contents(&losing)
                .into_iter()
                .filter(|name| !kept.contains(name) || !kept_below.contains(name)),
        );
        true
    }

    fn pull(&mut self, origin: &Version) {
        let mut ours = self.on_disk();
        if ours.text.contains("<<<<<<<") {
            return;
        }
        let read = |text: &str| {
            crate::import::read(text.as_bytes(), &self.path, &Default::default()).unwrap()
        };
        let merged = merge_files(
            &read(&self.base.text),
            &read(&ours.text),
            &read(&origin.text),
        )
        .unwrap();
        ours.text =
            String::from_utf8(merged.envelope.bytes(merged.blocks.iter()).unwrap()).unwrap();
        for (at, list) in List::BOTH.into_iter().enumerate() {
            let [base, own, theirs] =
                [&self.base, &ours, origin].map(|version| list.parse(&version.lists[at]).unwrap());
            ours.lists[at] = list.text(merge_lists(&base, &own, &theirs).into_iter());
        }
        if ours.lists != self.on_disk().lists {
            self.followed.clear();
        }
        self.write(&ours);
        self.base = origin.clone();
    }

    fn push(&mut self, origin: &mut Version, truth: &mut Truth) {
        let ours = self.on_disk();
        if self.base == *origin && !ours.text.contains("<<<<<<<") {
            self.base = ours.clone();
            let left = contents(&ours.text);
            truth.left_origin.extend(
                contents(&origin.text)
                    .into_iter()
                    .filter(|name| name.starts_with('w') && !left.contains(name)),
            );
            *origin = ours;
        }
    }

    fn edit(&mut self, step: &str, truth: &mut Truth) {
        let count = self.file().entries.len();
        let index = truth.random.usize(..count.max(1));
        let Ok(sentence) = self.editor().corpus.read(index) else {
            return;
        };
        let number = truth.random.usize(1..=sentence.len());
        let word = sentence.word(number);
        truth
            .log
            .push(format!("  at {} in sentence {index}", word.misc));
        self.editor().go_to(Place {
            sentence: index,
            word: number,
        });
        let column = if truth.random.bool() {
            Column::Lemma
        } else {
            Column::Xpos
        };
        match step {
            "edit" if word.get(column).is_empty() => {
                let marker = [truth.make("m", &word.misc)];
                self.act(truth, &marker, |editor| {
                    editor.set_column(Row::Word(number), column, &marker[0])
                });
            }
            // A "Yes ." with a word put in, beside one that comes back, would pass for that one.
            "insert a word" if word.form.starts_with('f') => {
                let new = script::word(&format!("f{}x", truth.number()), truth);
                let mut grown = sentence.clone();
                grown.words.insert(number, new.clone());
                truth.relate(&grown);
                self.act(truth, &[new.misc.to_string()], |editor| {
                    editor.restructure(number, |sentence| {
                        sentence.words.insert(number, new);
                        Ok(Default::default())
                    })
                });
            }
            "split" => _ = self.act(truth, &[], Editor::split_sentence),
            "join" => {
                let is_joined = self.act(truth, &[], Editor::join_sentences);
                if is_joined {
                    truth.relate(&self.editor().draft().stored);
                }
            }
            "delete" if count > 2 && truth.may_delete(&sentence) => {
                let seen = contents(&self.file().entries[index].block);
                if self.act(truth, &[], Editor::delete_sentence) {
                    truth.given_up.extend(seen);
                }
            }
            "check" if self.file().entries[index].checked.is_none() => {
                _ = self.act(truth, &[], Editor::accept)
            }
            "flag" => {
                let note = format!("{}{}", self.name, truth.number());
                self.followed.insert(note.clone());
                truth.flagged.insert(note.clone(), word.misc.to_string());
                self.act(truth, &[], |editor| editor.set_flag(Some(&note)));
            }
            _ => {}
        }
    }

    pub fn take_a_step(&mut self, origin: &mut Version, truth: &mut Truth) {
        let steps = [
            "edit",
            "edit",
            "edit",
            "edit",
            "insert a word",
            "split",
            "join",
            "delete",
            "check",
            "flag",
            "undo",
            "undo",
            "redo",
            "save",
            "save",
            "share",
            "share",
            "pull",
            "refresh",
            "settle",
            "settle",
            "script",
            "script",
            "crash",
        ];
        let step = truth.random.choice(steps).unwrap();
        truth.log.push(format!("{}: {step}", self.name));
        match step {
            "undo" => self.undo(truth),
            "redo" => self.redo(truth),
            "save" => _ = self.editor().save(),
            "share" => {
                _ = self.editor().save();
                self.pull(origin);
                self.push(origin, truth);
            }
            "pull" => self.pull(origin),
            "refresh" => self.editor().refresh(false).unwrap(),
            "settle" => _ = self.settle(truth),
            "script" => {
                if let Some(text) = script::change(&self.on_disk().text, truth) {
                    fs::write(&self.path, text).unwrap();
                }
            }
            "crash" => self.restart(),
            _ => self.edit(step, truth),
        }
    }

    /// Settles, saves and shares everything.
    pub fn finish(&mut self, origin: &mut Version, truth: &mut Truth) {
        truth.log.push(format!("{} finishes", self.name));
        for _ in 0..2 {
            self.editor().refresh(false).unwrap();
            while self.settle(truth) {}
            self.editor().save().unwrap();
            self.pull(origin);
        }
        self.push(origin, truth);
    }
}
