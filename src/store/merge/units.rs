//! Cuts three versions of a file into units: the smallest stretches that can be merged on their own.
//! Most are one sentence in each version. A split or a join makes a longer one.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::identify::outlines;
use crate::conll::Dialect;
use crate::store::entry::{Entry, has_same_blocks};
use crate::treebank::pairing::surplus;

const BASE: usize = 0;
const OURS: usize = 1;
const THEIRS: usize = 2;

/// In units. Words move by joins and splits, so only a deleted sentence or two can lie between.
const FURTHEST_MOVE: usize = 3;

#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub base: &'a [Entry],
    pub ours: &'a [Entry],
    pub theirs: &'a [Entry],
}

/// The runs of sentences that only one side has, by the set that they follow.
type Additions = FxHashMap<Option<usize>, Vec<usize>>;

/// The entries of all versions in one list, joined into sets.
struct Sets<'a> {
    versions: [&'a [Entry]; 3],
    parents: Vec<usize>,
}

impl<'a> Sets<'a> {
    fn nodes(&self, version: usize) -> Range<usize> {
        let start = self.versions[..version]
            .iter()
            .map(|entries| entries.len())
            .sum();
        start..start + self.versions[version].len()
    }

    fn entries(&self) -> impl Iterator<Item = (usize, &'a Entry)> + use<'a> {
        self.versions.into_iter().flatten().enumerate()
    }

    fn entry(&self, version: usize, node: usize) -> &'a Entry {
        &self.versions[version][node - self.nodes(version).start]
    }

    /// The lowest node of the set, so that a set with a sentence of the base is named by one.
    fn root(&mut self, mut node: usize) -> usize {
        while self.parents[node] != node {
            self.parents[node] = self.parents[self.parents[node]];
            node = self.parents[node];
        }
        node
    }

    fn join(&mut self, first: usize, second: usize) -> bool {
        let (first, second) = (self.root(first), self.root(second));
        self.parents[first.max(second)] = first.min(second);
        first != second
    }

    fn join_by_key(&mut self, keyed: impl IntoIterator<Item = (u64, usize)>) {
        let mut firsts = FxHashMap::default();
        for (key, node) in keyed {
            self.join(*firsts.entry(key).or_insert(node), node);
        }
    }

    /// A sentence that the base lacks belongs with its relatives, unless all three versions still have those.
    fn join_relatives(&mut self) {
        let mut versions_with: FxHashMap<u64, usize> = FxHashMap::default();
        for (_, entry) in self.entries() {
            *versions_with.entry(entry.identity.number).or_default() += 1;
        }
        let in_base: FxHashSet<u64> = self.versions[BASE]
            .iter()
            .map(|entry| entry.identity.number)
            .collect();
        let newcomers = self
            .entries()
            .filter(|(_, entry)| !in_base.contains(&entry.identity.number));
        let sought: FxHashSet<u64> = newcomers
            .flat_map(|(_, entry)| entry.identity.line())
            .map(|ancestor| ancestor.number)
            .collect();
        let mut keyed = Vec::new();
        for (node, entry) in self.entries() {
            if versions_with[&entry.identity.number] < 3 {
                let shared = entry
                    .identity
                    .line()
                    .filter(|ancestor| sought.contains(&ancestor.number));
                keyed.extend(shared.map(|ancestor| (ancestor.number, node)));
            }
        }
        self.join_by_key(keyed);
    }

    /// An open conflict stays whole, with all that has become of its sentences.
    fn join_conflicts(&mut self) {
        let mut carriers: FxHashMap<u64, usize> = FxHashMap::default();
        for (node, entry) in self.entries() {
            let Some(conflict) = &entry.conflict else {
                continue;
            };
            let numbers = conflict
                .base
                .iter()
                .chain(&conflict.theirs)
                .map(|entry| entry.identity.number);
            for number in numbers.chain([conflict.number]) {
                self.join(*carriers.entry(number).or_insert(node), node);
            }
        }
        for (node, entry) in self.entries().filter(|_| !carriers.is_empty()) {
            for &carrier in entry
                .identity
                .line()
                .filter_map(|ancestor| carriers.get(&ancestor.number))
            {
                self.join(carrier, node);
            }
        }
    }

    fn additions(&mut self, side: usize) -> Additions {
        let mut is_shared = vec![false; self.parents.len()];
        for node in self.nodes(BASE).chain(self.nodes(OURS + THEIRS - side)) {
            is_shared[self.root(node)] = true;
        }
        let mut runs = Additions::default();
        let mut previous = None;
        for node in self.nodes(side) {
            let root = self.root(node);
            if is_shared[root] {
                previous = Some(root);
            } else {
                runs.entry(previous).or_default().push(node);
            }
        }
        runs
    }

    /// Both sides may have added the same sentences. A short one such as "Yes ." is only the same in the same
    /// company, or under the same id.
    fn join_twins(&mut self, dialect: &Dialect) {
        let (ours, theirs) = (self.additions(OURS), self.additions(THEIRS));
        let mut loose: FxHashMap<(u64, &str), [Vec<usize>; 2]> = FxHashMap::default();
        for (side, runs, others) in [(OURS, &ours, &theirs), (THEIRS, &theirs, &ours)] {
            for (previous, run) in runs {
                let forms = |side: usize, run: &[usize]| -> Vec<_> {
                    run.iter()
                        .map(|&node| self.entry(side, node).forms())
                        .collect()
                };
                if let Some(other) = others
                    .get(previous)
                    .filter(|other| forms(side, run) == forms(OURS + THEIRS - side, other))
                {
                    run.iter()
                        .zip(other)
                        .for_each(|(&own, &other)| _ = self.join(own, other));
                    continue;
                }
                for &node in run {
                    let entry = self.entry(side, node);
                    if let Some(forms) = entry.forms()
                        && (!entry.id().is_empty()
                            || dialect.outline(&entry.block).is_distinctive())
                    {
                        loose.entry((forms, entry.id())).or_default()[side - OURS].push(node);
                    }
                }
            }
        }
        self.join_namesakes(&ours, &theirs, dialect);
        for [ours, theirs] in loose.into_values() {
            if let ([ours], [theirs]) = (&ours[..], &theirs[..]) {
                self.join(*ours, *theirs);
            }
        }
    }

    /// Two people who each add a sentence are likely to give it the same id, so the words must agree too.
    fn join_namesakes(&mut self, ours: &Additions, theirs: &Additions, dialect: &Dialect) {
        let by_id: FxHashMap<&str, usize> = theirs
            .values()
            .flatten()
            .map(|&node| (self.entry(THEIRS, node).id(), node))
            .collect();
        for &own in ours.values().flatten() {
            let entry = self.entry(OURS, own);
            if let Some(&other) = by_id.get(entry.id()).filter(|_| !entry.id().is_empty()) {
                let [first, second] = [entry, self.entry(THEIRS, other)]
                    .map(|entry| dialect.outline(&entry.block).letters);
                if first.starts_with(&second) || second.starts_with(&first) {
                    self.join(own, other);
                }
            }
        }
    }

    /// Settled apart, two such units could each keep the same words. Says whether it joined any.
    fn join_moved_words(&mut self, units: &[(usize, Unit)], dialect: &Dialect) -> bool {
        let mut has_joined = false;
        for (at, (root, unit)) in units.iter().enumerate() {
            if !unit.is_changed_on_both_sides() {
                continue;
            }
            let near = at.saturating_sub(FURTHEST_MOVE)..units.len().min(at + FURTHEST_MOVE + 1);
            for (other_root, other) in &units[near] {
                if other_root != root && unit.may_share_words_with(other, dialect) {
                    has_joined |= self.join(*root, *other_root);
                }
            }
        }
        has_joined
    }

    /// One side deleted the first sentence of a document or a paragraph, whose mark went to the next. What the other
    /// side put between the two would end up before the mark. Says whether it joined any.
    fn join_around_moved_marks(&mut self, units: &[(usize, Unit)]) -> bool {
        let mut has_joined = false;
        for side in [OURS, THEIRS] {
            let is_absent = |(_, unit): &(usize, Unit)| unit.version(side).is_empty();
            let mut start = 0;
            for (at, (root, heir)) in units.iter().enumerate() {
                if is_absent(&units[at]) {
                    continue;
                }
                let gap = &units[std::mem::replace(&mut start, at + 1)..at];
                let Some(gone) = gap.iter().position(|(_, unit)| starts_a_part(unit.base)) else {
                    continue;
                };
                let has_additions = gap[gone..].iter().any(|(_, unit)| unit.base.is_empty());
                if has_additions && starts_a_part(heir.version(side)) && !starts_a_part(heir.base) {
                    has_joined |= self.join(gap[gone].0, *root);
                }
            }
        }
        has_joined
    }

    /// Makes each set one run in every version, by taking in what stands between its members.
    fn close_gaps(&mut self) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for version in [BASE, OURS, THEIRS] {
                let mut last_of_set = vec![0; self.parents.len()];
                let roots: Vec<usize> = self.nodes(version).map(|node| self.root(node)).collect();
                for (node, &root) in self.nodes(version).zip(&roots) {
                    last_of_set[root] = node;
                }
                let mut reach = 0;
                for (node, &root) in self.nodes(version).zip(&roots) {
                    if node <= reach && node > self.nodes(version).start {
                        has_grown |= self.join(node - 1, node);
                    }
                    reach = reach.max(last_of_set[root]);
                }
            }
        }
    }

    /// The sets of a version in order, each with its entries there.
    fn runs(&mut self, version: usize) -> Vec<(usize, &'a [Entry])> {
        let roots: Vec<usize> = self.nodes(version).map(|node| self.root(node)).collect();
        let mut rest = self.versions[version];
        let mut runs = Vec::new();
        for run in roots.chunk_by(|first, second| first == second) {
            let (entries, others) = rest.split_at(run.len());
            runs.push((run[0], entries));
            rest = others;
        }
        runs
    }
}

/// Whether the first of them starts a document or a paragraph.
fn starts_a_part(entries: &[Entry]) -> bool {
    let mut lines = entries.iter().take(1).flat_map(|entry| entry.block.lines());
    lines.any(|line| line.starts_with("# newdoc") || line.starts_with("# newpar"))
}

impl Unit<'_> {
    fn version(&self, version: usize) -> &[Entry] {
        [self.base, self.ours, self.theirs][version]
    }
    fn is_changed_on_both_sides(&self) -> bool {
        !has_same_blocks(self.base, self.ours) && !has_same_blocks(self.base, self.theirs)
    }

    /// Whether one side has words here that the other has there, as after joins that pairing could not follow.
    fn may_share_words_with(&self, other: &Self, dialect: &Dialect) -> bool {
        let sides = |unit: &Self| [unit.ours, unit.theirs].map(|side| outlines(side, dialect));
        let [ours_here, theirs_here] = sides(self);
        let [ours_there, theirs_there] = sides(other);
        surplus(&ours_here, &theirs_here).echoes(&surplus(&theirs_there, &ours_there))
            || surplus(&theirs_here, &ours_here).echoes(&surplus(&ours_there, &theirs_there))
    }
}

/// In the order of the side that moved things, or else in theirs.
pub fn units<'a>(all: Unit<'a>, dialect: &Dialect) -> Vec<Unit<'a>> {
    let versions = [all.base, all.ours, all.theirs];
    let mut sets = Sets {
        versions,
        parents: (0..all.base.len() + all.ours.len() + all.theirs.len()).collect(),
    };
    sets.join_by_key(
        sets.entries()
            .map(|(node, entry)| (entry.identity.number, node)),
    );
    sets.join_relatives();
    sets.join_conflicts();
    sets.join_twins(dialect);
    sets.close_gaps();
    let mut units = in_order(&mut sets);
    if sets.join_moved_words(&units, dialect) | sets.join_around_moved_marks(&units) {
        sets.close_gaps();
        units = in_order(&mut sets);
    }
    units.into_iter().map(|(_, unit)| unit).collect()
}

/// Each unit with its set.
fn in_order<'a>(sets: &mut Sets<'a>) -> Vec<(usize, Unit<'a>)> {
    let base_count = sets.versions[BASE].len();

    let runs = [BASE, OURS, THEIRS].map(|version| sets.runs(version));
    let mut members: Vec<[&[Entry]; 3]> = vec![Default::default(); sets.parents.len()];
    for (version, runs) in runs.iter().enumerate() {
        for &(root, entries) in runs {
            members[root][version] = entries;
        }
    }
    let kept_order = runs[OURS]
        .iter()
        .map(|&(root, _)| root)
        .filter(|&root| root < base_count)
        .is_sorted();
    let (lead, other) = if kept_order {
        (THEIRS, OURS)
    } else {
        (OURS, THEIRS)
    };

    // What only the other side has goes after the unit that it follows there.
    let mut followers: FxHashMap<Option<usize>, Vec<usize>> = FxHashMap::default();
    let mut previous = None;
    for &(root, _) in &runs[other] {
        if members[root][lead].is_empty() {
            followers.entry(previous).or_default().push(root);
        } else {
            previous = Some(root);
        }
    }
    let mut waiting: VecDeque<usize> = followers.remove(&None).unwrap_or_default().into();
    let mut order = Vec::new();
    for &(root, _) in &runs[lead] {
        // Where each side kept what the other deleted, the base has their order.
        let is_earlier = |follower: &mut usize| {
            !members[root][other].is_empty() || !(root..base_count).contains(follower)
        };
        order.extend(std::iter::from_fn(|| waiting.pop_front_if(is_earlier)));
        order.push(root);
        waiting.extend(followers.remove(&Some(root)).unwrap_or_default());
    }
    order.extend(waiting);
    let unit = |[base, ours, theirs]: [&'a [Entry]; 3]| Unit { base, ours, theirs };
    order
        .into_iter()
        .map(|root| (root, unit(members[root])))
        .collect()
}
