//! What must be in the file at the end. Every word has a name such as `w12` in MISC, where pairing never
//! looks, and a marker such as `m40w12` belongs on that word.

use std::collections::{BTreeMap, BTreeSet};

use crate::store::{Entry, OpenFile};
use crate::treebank::Sentence;

pub struct Truth {
    pub random: fastrand::Rng,
    seed: u64,
    counter: usize,
    /// Words, markers, notes, and checks as `who hash`.
    pub made: BTreeSet<String>,
    /// Those that somebody saw and chose to delete, or not to take from a conflict.
    pub given_up: BTreeSet<String>,
    pub undone: BTreeSet<String>,
    /// Words whose deletion was shared. If both bring one back, in different cuts, no merge can know it for one.
    pub left_origin: BTreeSet<String>,
    /// A word of the sentence that each flag was put on.
    pub flagged: BTreeMap<String, String>,
    /// For each word, the least of those that it has ever shared a sentence with.
    families: BTreeMap<String, String>,
    /// The repeated texts of which one has been deleted.
    deleted: BTreeSet<String>,
    pub log: Vec<String>,
}

fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines()
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .filter(|cells| cells.len() == 10)
}

/// The names of the words in some text, and the markers.
pub fn contents(text: &str) -> Vec<String> {
    let cells = rows(text).flat_map(|cells| [cells[2], cells[4], cells[9]]);
    cells
        .filter(|&cell| cell != "_")
        .map(String::from)
        .collect()
}

/// Some text on one line, for the log of a failure.
pub fn brief(text: &str) -> String {
    let piece = |line: &str| match &line.split('\t').collect::<Vec<_>>()[..] {
        [""] => "|".into(),
        [_, form, .., name] if form.starts_with('f') => {
            contents(line).join("/").replace(name, &name[1..])
        }
        [_, form, ..] => format!("{form}={}", contents(line).join("/")),
        _ => line.replace("# sent_id = ", "#"),
    };
    text.lines().map(piece).collect::<Vec<String>>().join(" ")
}

impl Truth {
    pub fn new(seed: u64) -> Self {
        Self {
            random: fastrand::Rng::with_seed(seed),
            seed,
            counter: 0,
            made: BTreeSet::new(),
            given_up: BTreeSet::new(),
            undone: BTreeSet::new(),
            left_origin: BTreeSet::new(),
            flagged: BTreeMap::new(),
            families: BTreeMap::new(),
            deleted: BTreeSet::new(),
            log: Vec::new(),
        }
    }

    #[track_caller]
    pub fn require(&self, condition: bool, fault: impl FnOnce() -> String) {
        assert!(
            condition,
            "seed {}: {}\n{}",
            self.seed,
            fault(),
            self.log.join("\n")
        );
    }

    pub fn number(&mut self) -> usize {
        self.counter += 1;
        self.counter
    }

    pub fn make(&mut self, prefix: &str, suffix: &str) -> String {
        let name = format!("{prefix}{}{suffix}", self.number());
        self.made.insert(name.clone());
        name
    }

    fn family(&self, word: &str) -> String {
        self.families
            .get(word)
            .map_or(word.into(), |head| self.family(head))
    }

    pub fn relate(&mut self, sentence: &Sentence) {
        let heads: BTreeSet<String> = sentence
            .words
            .iter()
            .map(|word| self.family(&word.misc))
            .collect();
        for head in heads.iter().skip(1) {
            self.families
                .insert(head.clone(), heads.first().unwrap().clone());
        }
    }

    /// Deleting one "Yes ." and undoing the deletion of its neighbour leaves files that nobody could tell apart.
    pub fn may_delete(&mut self, sentence: &Sentence) -> bool {
        let forms: BTreeSet<String> = sentence
            .words
            .iter()
            .map(|word| word.form.to_string())
            .filter(|form| form != ".")
            .collect();
        let is_first = forms.is_disjoint(&self.deleted);
        if is_first {
            self.deleted.extend(forms);
        }
        is_first
    }

    /// Nothing is doubled, and every marker is on its own word.
    pub fn check_places(&self, text: &str) {
        let text = crate::conll::without_markers(text, false);
        let mut seen = BTreeSet::new();
        let may_be_double =
            |name: &String| self.left_origin.iter().any(|word| name.ends_with(word));
        for name in contents(&text)
            .into_iter()
            .filter(|name| !may_be_double(name))
        {
            self.require(seen.insert(name.clone()), || format!("{name} is doubled"));
        }
        let has_reply_back = rows(&text)
            .any(|cells| !cells[1].starts_with('f') && self.left_origin.contains(cells[9]));
        for cells in rows(&text) {
            for marker in [cells[2], cells[4]] {
                // A "Yes ." that comes back before its twin looks just like a new one after it.
                let is_beyond_telling = !cells[1].starts_with('f') && has_reply_back;
                self.require(
                    marker == "_" || marker.ends_with(cells[9]) || is_beyond_telling,
                    || format!("{marker} is misplaced"),
                );
            }
        }
    }

    pub fn check_everything(&self, text: &str, file: &OpenFile) {
        self.check_places(text);
        let mut found: BTreeSet<String> = contents(text).into_iter().collect();
        for statement in file.ledger.addressed_to(&file.entries) {
            let stamp = &statement.stamp;
            let is_new = found.insert(if stamp.note.is_empty() {
                format!("{} {}", stamp.who, stamp.hash)
            } else {
                stamp.note.clone()
            });
            self.require(is_new || stamp.note.is_empty(), || {
                format!("the flag {} is doubled", stamp.note)
            });
        }
        for name in &self.made {
            let may_be_gone = self.given_up.contains(name) || self.undone.contains(name);
            self.require(may_be_gone || found.contains(name), || {
                format!("{name} is lost")
            });
        }
        // A list is merged apart from its file, so which "Yes ." a line means can be beyond telling.
        self.check_flags(file, |_, entry| {
            !entry.block.contains("Yes")
                && !entry.block.contains("No")
                && !entry.block.contains('.')
        });
    }

    pub fn check_flags(&self, file: &OpenFile, is_traceable: impl Fn(&str, &Entry) -> bool) {
        for entry in &file.entries {
            let Ok(sentence) = file.dialect.read(&entry.block) else {
                continue;
            };
            for flag in entry
                .flags
                .iter()
                .filter(|flag| is_traceable(&flag.note, entry))
            {
                let is_home =
                    self.family(&self.flagged[&flag.note]) == self.family(&sentence.word(1).misc);
                let has_come_back = sentence
                    .words
                    .iter()
                    .any(|word| self.left_origin.contains(word.misc.as_str()));
                self.require(is_home || has_come_back, || {
                    format!("the flag {} is on {}", flag.note, brief(&entry.block))
                });
            }
        }
    }
}
