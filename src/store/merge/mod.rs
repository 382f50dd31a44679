//! Three-way merge, sentence by sentence and then field by field. What both sides changed differently is never
//! settled here: the entry keeps our side and carries theirs as a `Conflict`.

mod align;
mod fields;

pub use align::{align, block_hash, diff};

use super::entry::{Conflict, Entry, Shape};
use super::lists::List;
use crate::conll::Dialect;

/// The places of one sentence in the base and on the two sides.
#[derive(Clone, Copy, Default)]
struct Triple {
    base: Option<usize>,
    sides: [Option<usize>; 2],
}

/// Every sentence of either side, in the order of the side that moved things, or else in theirs.
fn triples(base: &[Entry], sides: [&[Entry]; 2], dialect: &Dialect) -> Vec<Triple> {
    let places = sides.map(|side| align(base, side, dialect));
    let mut of_side = sides.map(|side| vec![Triple::default(); side.len()]);
    for side in 0..2 {
        of_side[side]
            .iter_mut()
            .enumerate()
            .for_each(|(place, triple)| triple.sides[side] = Some(place));
        for (index, place) in places[side].iter().enumerate() {
            if let Some(place) = *place {
                of_side[side][place] = Triple {
                    base: Some(index),
                    sides: [places[0][index], places[1][index]],
                };
            }
        }
    }
    // Both sides may have added the same sentence.
    let added = [0, 1].map(|side| {
        (0..sides[side].len())
            .filter(|&place| of_side[side][place].base.is_none())
            .collect::<Vec<_>>()
    });
    let [ours, theirs] = [0, 1].map(|side| {
        added[side]
            .iter()
            .map(|&place| sides[side][place].clone())
            .collect::<Vec<_>>()
    });
    for (&our_place, twin) in added[0].iter().zip(align(&ours, &theirs, dialect)) {
        // Two people who each add a sentence are likely to give it the same id.
        let words = |entry: &Entry| {
            dialect
                .read(&entry.block)
                .ok()
                .map(|sentence| sentence.forms_hash())
        };
        let has_same_words =
            |&their_place: &usize| words(&sides[0][our_place]) == words(&sides[1][their_place]);
        if let Some(their_place) = twin.map(|twin| added[1][twin]).filter(has_same_words) {
            (
                of_side[0][our_place].sides[1],
                of_side[1][their_place].sides[0],
            ) = (Some(their_place), Some(our_place));
        }
    }
    let lead = usize::from(places[0].iter().flatten().is_sorted());
    // What only the other side has goes after the sentence that it follows there.
    let mut followers = vec![Vec::new(); sides[lead].len() + 1];
    let mut slot = 0;
    for triple in &of_side[1 - lead] {
        match triple.sides[lead] {
            Some(place) => slot = place + 1,
            None => followers[slot].push(*triple),
        }
    }
    let leaders = std::iter::once(None).chain(of_side[lead].iter().copied().map(Some));
    leaders
        .zip(followers)
        .flat_map(|(leader, followers)| leader.into_iter().chain(followers))
        .collect()
}

pub fn merge(base: &[Entry], ours: &[Entry], theirs: &[Entry], dialect: &Dialect) -> Vec<Entry> {
    let is_unchanged = |base: &Entry, side: &Entry| {
        base.block == side.block
            || dialect
                .read(&base.block)
                .is_ok_and(|base| dialect.read(&side.block) == Ok(base))
    };
    let resolve = |triple: Triple| {
        let base = triple.base.map(|place| &base[place]);
        match (
            base,
            triple.sides[0].map(|place| &ours[place]),
            triple.sides[1].map(|place| &theirs[place]),
        ) {
            (_, Some(ours), Some(theirs)) => Some(merge_entry(base, ours, theirs, dialect)),
            (None, added, None) | (None, None, added) => added.cloned(),
            (Some(base), Some(ours), None) => {
                (!is_unchanged(base, ours) || ours.conflict.is_some()).then(|| Entry {
                    conflict: Some(Conflict::DeletedThere),
                    ..ours.clone()
                })
            }
            (Some(base), None, Some(theirs)) => (!is_unchanged(base, theirs)).then(|| Entry {
                conflict: Some(Conflict::DeletedHere),
                ..theirs.clone()
            }),
            (Some(_), None, None) => None,
        }
    };
    triples(base, [ours, theirs], dialect)
        .into_iter()
        .filter_map(resolve)
        .collect()
}

fn merge_entry(base: Option<&Entry>, ours: &Entry, theirs: &Entry, dialect: &Dialect) -> Entry {
    let is_base = |side: &Entry| base.is_some_and(|base| base.block == side.block);
    let mut merged = ours.clone();
    if ours.block == theirs.block {
        merged.conflict = None;
    } else if is_base(ours) {
        (merged.block, merged.shape, merged.pins) =
            (theirs.block.clone(), theirs.shape, Vec::new());
    } else if !is_base(theirs) {
        let read = |entry: &Entry| dialect.read_verbatim(&entry.block).ok();
        let sentences = base.and_then(read).zip(read(ours)).zip(read(theirs));
        let versions =
            sentences.and_then(|((base, ours), theirs)| fields::merge(&base, &ours, &theirs));
        let blocks = versions.and_then(|[ours, theirs]| {
            dialect
                .write_exactly(&ours)
                .ok()
                .zip(dialect.write_exactly(&theirs).ok())
        });
        let (block, rival) = blocks.map_or((ours.block.clone(), theirs.block.clone()), |blocks| {
            (blocks.0.into(), blocks.1.into())
        });
        // A conflict that was still open stays open, whatever else has changed since.
        merged.conflict = (block != rival || ours.conflict.is_some()).then(|| {
            Conflict::Differs(if block == rival {
                theirs.block.clone()
            } else {
                rival
            })
        });
        merged.shape = Shape::of(dialect.read(&block).as_ref());
        merged.block = block;
    }
    for list in List::BOTH {
        let we_changed = base.is_none_or(|base| list.of(base) != list.of(ours));
        let newest = list.of(if we_changed { ours } else { theirs });
        let still_holds = |hash: u64| {
            let is_about = |side: &Entry| {
                side.block == merged.block
                    && list
                        .of(side)
                        .as_ref()
                        .is_some_and(|stamp| stamp.hash == hash)
            };
            is_about(ours)
                || is_about(theirs)
                || dialect
                    .read(&merged.block)
                    .is_ok_and(|sentence| list.hash(&sentence) == hash)
        };
        let stamp = newest.clone().filter(|stamp| still_holds(stamp.hash));
        *list.of_mut(&mut merged) = stamp;
    }
    merged
}
