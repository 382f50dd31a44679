//! Pairs changed sentences by the words that they have in common, and in the same order.

use std::collections::{BTreeMap, BTreeSet};

use super::outline::{Group, Outline, Versions, is_telling};
use super::subsequence;

/// A sentence whose words changed is surely the same one if three quarters of them stayed, and at least this many.
const LEAST_KEPT_WORDS: usize = 3;

/// The words of some sentences in one list, and the sentence of each.
pub fn flatten(outlines: &[Outline], indices: &[usize]) -> (Vec<u64>, Vec<usize>) {
    let words = indices
        .iter()
        .flat_map(|&index| outlines[index].words.iter().map(move |&word| (word, index)));
    words.unzip()
}

/// The words that an old sentence and a new one may have in common.
#[derive(Default)]
struct Link {
    /// By their place in the gap.
    old_words: BTreeSet<usize>,
    new_words: BTreeSet<usize>,
    /// How many are paired in every alignment.
    forced: usize,
    /// The same, without punctuation.
    forced_and_telling: usize,
}

impl Link {
    fn add(&mut self, old_word: usize, new_word: usize, is_forced: bool) {
        self.old_words.insert(old_word);
        self.new_words.insert(new_word);
        self.forced += usize::from(is_forced);
    }
}

/// Drops the links that are only chance: a word or two in common, where nothing else speaks for them.
fn keep_credible(links: &mut Links, versions: &Versions, old_words: &[u64], new_words: &[u64]) {
    let telling = |places: &BTreeSet<usize>, words: &[u64]| {
        places
            .iter()
            .filter(|&&place| is_telling(words[place]))
            .count()
    };
    let is_strong = |&(&(from, to), link): &(&(usize, usize), &Link)| {
        let shared = telling(&link.old_words, old_words).min(telling(&link.new_words, new_words));
        2 * shared
            >= versions.old[from]
                .telling_words()
                .count()
                .min(versions.new[to].telling_words().count())
    };
    let (old_partnered, new_partnered): (BTreeSet<usize>, BTreeSet<usize>) = links
        .iter()
        .filter(is_strong)
        .map(|(&sentences, _)| sentences)
        .unzip();
    let strong = || links.iter().filter(is_strong).map(|(_, link)| link);
    let old_explained: BTreeSet<usize> =
        strong().flat_map(|link| &link.old_words).copied().collect();
    let new_explained: BTreeSet<usize> =
        strong().flat_map(|link| &link.new_words).copied().collect();
    links.retain(|(from, to), link| {
        match (old_partnered.contains(from), new_partnered.contains(to)) {
            // A sentence has lost or gained some words, and here they are.
            (true, false) => !link.old_words.is_subset(&old_explained),
            (false, true) => !link.new_words.is_subset(&new_explained),
            (has_partners, _) => has_partners,
        }
    });
}

/// By the old sentence and the new one.
type Links = BTreeMap<(usize, usize), Link>;

/// Gives `None` if there are too many words to align.
pub fn by_words(versions: &Versions, old: &[usize], new: &[usize]) -> Option<Vec<Group>> {
    let (old_words, old_owners) = flatten(versions.old, old);
    let (new_words, new_owners) = flatten(versions.new, new);
    let mut links = Links::new();
    // Punctuation is aligned apart, since a full stop must never decide which of two "Yes" is meant.
    let telling = |words: &[u64]| {
        (0..words.len())
            .filter(|&place| is_telling(words[place]))
            .collect::<Vec<_>>()
    };
    let (old_telling, new_telling) = (telling(&old_words), telling(&new_words));
    let at = |places: &[usize], words: &[u64]| {
        places.iter().map(|&place| words[place]).collect::<Vec<_>>()
    };
    for found in subsequence::matches(&at(&old_telling, &old_words), &at(&new_telling, &new_words))?
    {
        let (from, to) = (old_telling[found.old], new_telling[found.new]);
        let link = links.entry((old_owners[from], new_owners[to])).or_default();
        link.add(from, to, found.is_forced);
        link.forced_and_telling += usize::from(found.is_forced);
    }
    for found in subsequence::matches(&old_words, &new_words)?
        .into_iter()
        .filter(|found| !is_telling(old_words[found.old]))
    {
        let (from, to) = (old_owners[found.old], new_owners[found.new]);
        let is_all_there_is = [&versions.old[from], &versions.new[to]]
            .iter()
            .any(|outline| outline.telling_words().next().is_none());
        links.entry((from, to)).or_default().add(
            found.old,
            found.new,
            found.is_forced && is_all_there_is,
        );
    }
    keep_credible(&mut links, versions, &old_words, &new_words);

    let mut groups: Vec<Group> = Vec::new();
    for &(from, to) in links.keys() {
        let mut joined = Group::single(from, to, false);
        for other in groups.extract_if(.., |group| {
            group.old.contains(&from) || group.new.contains(&to)
        }) {
            joined.old.extend(other.old);
            joined.new.extend(other.new);
        }
        for members in [&mut joined.old, &mut joined.new] {
            members.sort_unstable();
            members.dedup();
        }
        groups.push(joined);
    }
    for group in &mut groups {
        group.is_sure = is_sure(versions, group, &links);
    }
    Some(groups)
}

fn is_sure(versions: &Versions, group: &Group, links: &Links) -> bool {
    let (first, last) = (group.old[0], group.old[group.old.len() - 1]);
    let own_links = || {
        links
            .range((first, 0)..(last + 1, 0))
            .filter(|((from, _), _)| group.old.contains(from))
    };
    if own_links().any(|(_, link)| link.forced == 0) {
        return false;
    }
    let kept: usize = own_links().map(|(_, link)| link.forced_and_telling).sum();
    let words = |outlines: &[Outline], members: &[usize]| {
        members
            .iter()
            .map(|&index| outlines[index].telling_words().count())
            .sum::<usize>()
    };
    let all = words(versions.old, &group.old).max(words(versions.new, &group.new));
    match versions.ids_agree(first, group.new[0]) {
        _ if group.has_same_letters(versions.old, versions.new) => true,
        Some(true) => 2 * kept >= all,
        Some(false) => false,
        None => kept >= LEAST_KEPT_WORDS && 4 * kept >= 3 * all,
    }
}
