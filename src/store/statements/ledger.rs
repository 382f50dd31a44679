//! The statements about one open file: those on disk, and those made or withdrawn since.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::addresses::Directory;
use super::matching::Matching;
use crate::conll::Dialect;
use crate::store::entry::Entry;
use crate::store::identity::fresh_number;
use crate::store::stamp::{List, Stamp, Statement, Subject, Whereabouts};

#[derive(Clone, Default)]
pub struct Ledger {
    /// By their numbers, as are the next two.
    on_disk: BTreeMap<u64, Statement>,
    /// Made, and not yet on disk.
    said: BTreeMap<u64, Statement>,
    /// Withdrawn, and still on disk.
    unsaid: FxHashSet<u64>,
    /// The numbers of the statements about each sentence, withdrawn or not.
    by_subject: FxHashMap<u64, Vec<u64>>,
    /// The same of all flags.
    flags: Vec<u64>,
    /// If not, no entry has one, not even in the history.
    pub has_had_flags: bool,
}

/// The sentences of a file, by the number of each and of its sure ancestors.
struct Heirs<'a> {
    entries: &'a [Entry],
    by_number: FxHashMap<u64, Vec<usize>>,
}

impl<'a> Heirs<'a> {
    /// It only knows those that the statements may ask for.
    fn new(entries: &'a [Entry], statements: &[&Statement]) -> Self {
        let subjects = statements
            .iter()
            .filter_map(|statement| statement.about.as_ref());
        let line = subjects.flat_map(|subject| subject.identity.line());
        let mut by_number: FxHashMap<u64, Vec<usize>> =
            line.map(|ancestor| (ancestor.number, Vec::new())).collect();
        for (index, entry) in entries.iter().enumerate() {
            for ancestor in entry.identity.line().filter(|ancestor| ancestor.is_sure) {
                if let Some(heirs) = by_number.get_mut(&ancestor.number) {
                    heirs.push(index);
                }
            }
        }
        Self { entries, by_number }
    }

    /// The sentence itself. Failing that, a flag goes to what its words became, or to what they were before
    /// an undone split or join.
    fn home_of(&self, statement: &Statement) -> Option<usize> {
        let subject = statement.about.as_ref()?;
        let list = statement.stamp.list;
        let heirs = &self.by_number[&subject.identity.number];
        let is_itself = |index: &&usize| self.entries[**index].identity == subject.identity;
        let fits =
            |index: &&usize| list.hash_of(&self.entries[**index]) == Some(statement.stamp.hash);
        let exact = heirs.iter().find(is_itself).or(heirs.iter().find(fits));
        if exact.is_some() || list == List::Checked {
            return exact.copied();
        }
        let restored = subject
            .identity
            .ancestors()
            .iter()
            .filter(|ancestor| ancestor.is_sure)
            .find_map(|ancestor| {
                let is_it =
                    |index: &&usize| self.entries[**index].identity.number == ancestor.number;
                self.by_number[&ancestor.number].iter().find(is_it)
            });
        heirs.first().or(restored).copied()
    }
}

impl Ledger {
    fn get(&self, number: u64) -> Option<&Statement> {
        let statement = self.said.get(&number).or(self.on_disk.get(&number));
        statement.filter(|_| !self.unsaid.contains(&number))
    }

    fn standing(&self) -> Vec<&Statement> {
        let all = self.on_disk.values().chain(self.said.values());
        all.filter(|statement| !self.unsaid.contains(&statement.number))
            .collect()
    }

    fn index(&mut self, statement: &Statement) {
        self.has_had_flags |= statement.stamp.list == List::Flags;
        let numbers = match (statement.stamp.list, &statement.about) {
            (List::Flags, _) => &mut self.flags,
            (List::Checked, Some(subject)) => {
                self.by_subject.entry(subject.identity.number).or_default()
            }
            (List::Checked, None) => return,
        };
        if let Err(at) = numbers.binary_search(&statement.number) {
            numbers.insert(at, statement.number);
        }
    }

    fn start_again(
        &mut self,
        on_disk: Vec<Statement>,
        said: Vec<Statement>,
        unsaid: FxHashSet<u64>,
    ) {
        self.unsaid = unsaid;
        self.by_subject.clear();
        self.flags.clear();
        on_disk
            .iter()
            .chain(&said)
            .for_each(|statement| self.index(statement));
        let by_number = |statement: Statement| (statement.number, statement);
        self.on_disk = on_disk.into_iter().map(by_number).collect();
        self.said = said.into_iter().map(by_number).collect();
    }

    pub fn has_changes(&self) -> bool {
        !self.said.is_empty() || !self.unsaid.is_empty()
    }

    /// What has been said since the last save, and what has been withdrawn.
    pub fn changes(&self) -> (Vec<Statement>, Vec<Statement>) {
        let unsaid = self
            .unsaid
            .iter()
            .filter_map(|number| self.on_disk.get(number));
        (
            self.said.values().cloned().collect(),
            unsaid.cloned().collect(),
        )
    }

    pub fn say(&mut self, statement: &Statement) {
        self.unsaid.remove(&statement.number);
        if !self.on_disk.contains_key(&statement.number) {
            self.said.insert(statement.number, statement.clone());
            self.index(statement);
        }
    }

    /// Notes where the flags that were just made stand, in case their sentences are lost from sight before a save.
    pub fn locate_new_flags(&mut self, entries: &[Entry]) {
        let is_new = |flag: &&mut Statement| {
            flag.stamp.list == List::Flags && flag.stamp.whereabouts == Whereabouts::Unique
        };
        let directory = Directory::new(entries);
        for flag in self.said.values_mut().filter(is_new) {
            let is_home = |entry: &Entry| {
                flag.about
                    .as_ref()
                    .is_some_and(|subject| subject.identity == entry.identity)
            };
            if let Some(index) = entries.iter().position(is_home) {
                flag.stamp = Arc::new(directory.address(&flag.stamp, index));
            }
        }
    }

    pub fn unsay(&mut self, statement: &Statement) {
        if self.said.remove(&statement.number).is_none()
            && self.on_disk.contains_key(&statement.number)
        {
            self.unsaid.insert(statement.number);
        }
    }

    /// For a journal, which only knows of a line on disk because it was withdrawn.
    pub fn unsay_unseen(&mut self, statement: &Statement) {
        if !self.said.contains_key(&statement.number) {
            self.on_disk.insert(statement.number, statement.clone());
        }
        self.unsay(statement);
    }

    /// The statement as its line now reads.
    pub fn latest(&self, statement: &Statement) -> Statement {
        self.on_disk
            .get(&statement.number)
            .or(self.said.get(&statement.number))
            .unwrap_or(statement)
            .clone()
    }

    /// The checks of a sentence, also of annotations that it no longer has.
    pub fn checks_of<'a>(&'a self, entry: &'a Entry) -> impl Iterator<Item = &'a Statement> {
        let line = entry.identity.line().filter(|ancestor| ancestor.is_sure);
        let numbers = line
            .filter_map(|ancestor| self.by_subject.get(&ancestor.number))
            .flatten();
        numbers.filter_map(|&number| self.get(number))
    }

    fn all_flags(&self) -> Vec<&Statement> {
        self.flags
            .iter()
            .filter_map(|&number| self.get(number))
            .collect()
    }

    pub fn flags_of<'a>(&'a self, entry: &Entry) -> impl Iterator<Item = &'a Statement> {
        let is_shown = |flag: &&Statement| {
            entry
                .flags
                .iter()
                .any(|stamp| Arc::ptr_eq(stamp, &flag.stamp))
        };
        self.all_flags().into_iter().filter(is_shown)
    }

    /// The flags that have lost their sentence.
    pub fn flags_aside(&self, entries: &[Entry]) -> Vec<Arc<Stamp>> {
        let flags = self.all_flags();
        let heirs = Heirs::new(entries, &flags);
        let lost = flags
            .into_iter()
            .filter(|flag| heirs.home_of(flag).is_none());
        lost.map(|flag| flag.stamp.clone()).collect()
    }

    pub fn mark_checks(&self, entries: &mut [Entry], dialect: &Dialect) {
        for entry in entries {
            let is_needed = entry.annotation().is_none() && self.checks_of(entry).next().is_some();
            if let Some(key) = entry.key.as_mut().filter(|_| is_needed) {
                key.annotation = dialect
                    .read(&entry.block)
                    .ok()
                    .map(|sentence| sentence.annotation_hash());
            }
            let holding = self
                .checks_of(entry)
                .filter(|check| entry.annotation() == Some(check.stamp.hash));
            entry.checked = holding.last().map(|check| check.stamp.clone());
        }
    }

    /// A flag may pass to another sentence, so this takes all of them.
    pub fn mark_flags(&self, entries: &mut [Entry]) {
        entries.iter_mut().for_each(|entry| entry.flags.clear());
        let flags = self.all_flags();
        if flags.is_empty() {
            return;
        }
        let heirs = Heirs::new(entries, &flags);
        let homes: Vec<Option<usize>> = flags.iter().map(|flag| heirs.home_of(flag)).collect();
        for (flag, home) in flags.into_iter().zip(homes) {
            if let Some(home) = home {
                entries[home].flags.push(flag.stamp.clone());
            }
        }
    }

    /// Takes in the lists as they now are on disk, beside these sentences. What was said and withdrawn here stays so.
    pub fn take_in(&mut self, stamps: Vec<Stamp>, entries: &[Entry]) {
        if stamps.is_empty() && self.on_disk.is_empty() {
            return;
        }
        let known: Vec<&Statement> = self.on_disk.values().chain(self.said.values()).collect();
        let heirs = Heirs::new(entries, &known);
        let homes: Vec<Option<usize>> = known
            .iter()
            .map(|statement| heirs.home_of(statement))
            .collect();
        let named = Directory::new(entries).find(&stamps);

        let listed = |at: usize| (at < self.on_disk.len()).then(|| &*known[at].stamp);
        let mut matching = Matching::new(known.len(), stamps.len());
        matching.by(listed, |at| Some(&stamps[at]));
        // What is said here is on disk too if a save was cut short.
        matching.by(
            |at| Some((known[at].stamp.signature(), homes[at])),
            |at| Some((stamps[at].signature(), named[at])),
        );
        matching.by(
            |at| listed(at).map(Stamp::signature),
            |at| Some(stamps[at].signature()),
        );
        matching.by(
            |at| Some(known[at].stamp.signature()),
            |at| named[at].is_none().then(|| stamps[at].signature()),
        );

        let mut on_disk = Vec::with_capacity(stamps.len());
        for ((stamp, origin), named) in stamps.into_iter().zip(matching.origins).zip(named) {
            let named = named.map(|index| Subject::of(&entries[index]));
            let (number, about) = match origin.map(|at| (known[at], homes[at])) {
                // The sentence has been followed through a change that its line knows nothing of.
                Some((old, Some(_))) if *old.stamp == stamp => (old.number, old.about.clone()),
                Some((old, None))
                    if *old.stamp == stamp && old.is_about_a_repeat(named.as_ref()) =>
                {
                    (old.number, old.about.clone())
                }
                Some((old, _)) => (old.number, named.or(old.about.clone())),
                None => (fresh_number(), named),
            };
            on_disk.push(Statement {
                number,
                stamp: Arc::new(stamp),
                about,
            });
        }
        let numbers: FxHashSet<u64> = on_disk.iter().map(|statement| statement.number).collect();
        let said = self
            .said
            .values()
            .filter(|statement| !numbers.contains(&statement.number));
        let unsaid = self.unsaid.intersection(&numbers).copied().collect();
        self.start_again(on_disk, said.cloned().collect(), unsaid);
    }

    /// Every statement as a list beside these sentences must have it, in their order.
    pub fn addressed_to(&self, entries: &[Entry]) -> Vec<Statement> {
        let standing = self.standing();
        if standing.is_empty() {
            return Vec::new();
        }
        let heirs = Heirs::new(entries, &standing);
        let directory = Directory::new(entries);
        let mut addressed = Vec::with_capacity(standing.len());
        for old in standing {
            let home = heirs.home_of(old);
            let mut statement = old.clone();
            if let Some(index) = home {
                statement.stamp = Arc::new(directory.address(&old.stamp, index));
                statement.about = Some(old.subject_at(&entries[index]));
            } else if old.could_pass_to_another(&directory, entries) {
                statement.stamp = Arc::new(Stamp {
                    whereabouts: Whereabouts::Gone,
                    ..Stamp::clone(&old.stamp)
                });
            }
            addressed.push((home.unwrap_or(usize::MAX), statement));
        }
        addressed.sort_by_key(|&(home, _)| home);
        addressed
            .into_iter()
            .map(|(_, statement)| statement)
            .collect()
    }

    /// These are now on disk. A line whose sentence was lost from sight may name it again.
    pub fn note_saved(&mut self, statements: Vec<Statement>, entries: &[Entry]) {
        let numbers: FxHashSet<u64> = entries.iter().map(|entry| entry.identity.number).collect();
        let has_lost = statements
            .iter()
            .flat_map(|statement| &statement.about)
            .any(|subject| !numbers.contains(&subject.identity.number));
        let stamps = has_lost.then(|| {
            statements
                .iter()
                .map(|statement| Stamp::clone(&statement.stamp))
                .collect()
        });
        self.start_again(statements, Vec::new(), FxHashSet::default());
        if let Some(stamps) = stamps {
            self.take_in(stamps, entries);
        }
    }
}

impl Statement {
    /// A flag stays with the sentence that it was set on, which the undoing of a join may bring back.
    fn subject_at(&self, home: &Entry) -> Subject {
        let mut subject = Subject::of(home);
        if let Some(meant) = &self.about
            && self.stamp.list == List::Flags
            && home.identity.may_come_from(meant.identity.number)
        {
            subject.identity = meant.identity.clone();
        }
        subject
    }
    /// Whether its line, left as it is, would name a sentence that may not be the one that was meant.
    fn could_pass_to_another(&self, directory: &Directory, entries: &[Entry]) -> bool {
        let Some(Subject {
            identity,
            forms: Some(forms),
        }) = &self.about
        else {
            return false;
        };
        match directory.with_forms(*forms) {
            [] => false,
            // A check only ever shows on the very annotation that was checked.
            [only] if self.stamp.list == List::Checked => {
                !entries[*only].identity.is_related_to(identity)
            }
            _ => true,
        }
    }
    /// Whether its line now seems to name a sentence that only has the same words as the one that was meant.
    fn is_about_a_repeat(&self, named: Option<&Subject>) -> bool {
        match (&self.about, named) {
            (Some(meant), Some(named)) => {
                // Numbers rise with time, and a sentence that came later may be the one that was meant, back again.
                let is_older = named.identity.number < self.number;
                is_older && !named.identity.is_related_to(&meant.identity)
            }
            _ => false,
        }
    }
}
