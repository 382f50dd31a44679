//! Whether a merge has room for every edit, when the two sides have different columns.

use rustc_hash::FxHashSet;

use crate::conll::Dialect;

/// A value that a side put in a column which the dialect `kept` lacks, as its column's name and its row.
pub fn lost_edit<'a>(
    (base, base_dialect): (impl Iterator<Item = &'a str>, &Dialect),
    (side, side_dialect): (impl Iterator<Item = &'a str>, &Dialect),
    kept: &Dialect,
) -> Option<(String, String)> {
    if kept.has_columns_of(side_dialect) {
        return None;
    }
    let old: FxHashSet<_> = base
        .flat_map(|block| kept.homeless_cells(block, base_dialect))
        .collect();
    side.flat_map(|block| kept.homeless_cells(block, side_dialect))
        .find(|cell| !old.contains(cell))
}
