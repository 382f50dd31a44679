//! Rewrites a block for a file with other line ends, separators or columns. It goes cell by cell, so it
//! carries every column, known or not.

use super::cells::lines;
use super::dialect::{Dialect, LineKind, Slot};
use crate::treebank::Column;

/// Whether two slots at the same place hold the same thing under different names. The last two of ten
/// columns are named by a guess, and a column may gain or lose its name.
fn are_aliases(first: Option<&Slot>, second: Option<&Slot>) -> bool {
    use Column::{Deps, Misc, Pdeprel, Phead};
    match (first, second) {
        (Some(Slot::Known(first)), Some(Slot::Known(second))) => {
            matches!(
                (first, second),
                (Deps, Phead) | (Phead, Deps) | (Misc, Pdeprel) | (Pdeprel, Misc)
            )
        }
        (None, None | Some(Slot::Foreign(_))) | (Some(Slot::Foreign(_)), None) => true,
        _ => false,
    }
}

impl Dialect {
    /// Where a cell of another dialect belongs in this one.
    fn place_for(&self, from: &Self, index: usize) -> Option<usize> {
        let slot = from.slots.get(index);
        if let Some(same) = self.slots.iter().position(|own| Some(own) == slot) {
            return Some(same);
        }
        let own = self.slots.get(index);
        let is_free = own.is_none_or(|own| !from.slots.contains(own));
        let has_room = own.is_some() || self.allows_width(self.width.max(index + 1));
        (is_free && has_room && are_aliases(slot, own)).then_some(index)
    }

    fn cells_in_a_row(&self) -> usize {
        self.width.max(self.slots.len())
    }

    pub fn has_columns_of(&self, other: &Self) -> bool {
        self.cells_in_a_row() == other.cells_in_a_row()
            && (0..other.cells_in_a_row()).all(|index| self.place_for(other, index) == Some(index))
    }

    fn has_cells_of(&self, other: &Self) -> bool {
        self.separator == other.separator
            && self.quoted == other.quoted
            && self.has_columns_of(other)
    }

    /// Whether a block of one dialect is also at home in the other.
    pub fn is_spelled_like(&self, other: &Self) -> bool {
        self.line_end == other.line_end && self.has_cells_of(other)
    }

    /// The values of a row, unless it is damaged.
    fn values(&self, line: &str) -> Option<Vec<String>> {
        let mut cells = Vec::new();
        if self.kind(line) != LineKind::Row || !self.split(line, &mut cells) {
            return None;
        }
        Some(
            cells
                .into_iter()
                .map(|cell| self.value(&line[cell]).into_owned())
                .collect(),
        )
    }

    fn respell_line(&self, line: &str, from: &Self) -> String {
        let Some(values) = from.values(line) else {
            return match from.kind(line) {
                LineKind::Filler => String::new(),
                LineKind::Comment => self.quoted_if_needed(&from.comment(line)),
                LineKind::Row | LineKind::Wrapper(_) => line.into(),
            };
        };
        let mut cells = vec![self.blank.to_owned(); self.width];
        for (index, value) in values.iter().enumerate() {
            let Some(place) = self.place_for(from, index) else {
                continue;
            };
            cells.resize(cells.len().max(place + 1), self.blank.into());
            if !value.is_empty() {
                cells[place] = self.quoted_if_needed(value);
            }
        }
        self.join_cells(&cells)
    }

    /// A block of the dialect `from`, as this one spells it.
    pub fn respell(&self, block: &str, from: &Self) -> String {
        let keeps_cells = self.has_cells_of(from);
        let mut text = String::with_capacity(block.len());
        for line in lines(block) {
            text += line.marks;
            if keeps_cells {
                text += line.body;
            } else {
                text += &self.respell_line(line.body, from);
            }
            text += if line.end.is_empty() {
                ""
            } else {
                self.line_end
            };
        }
        text
    }

    /// The values of a block that `respell` finds no place for, each with its column's name and its row.
    pub fn homeless_cells(&self, block: &str, from: &Self) -> Vec<(String, String)> {
        let mut homeless = Vec::new();
        for values in lines(block).filter_map(|line| from.values(line.body)) {
            for (index, value) in values.iter().enumerate() {
                if let Some(field) = from
                    .field_at(index)
                    .filter(|_| self.place_for(from, index).is_none())
                    && !matches!(value.as_str(), "" | "_")
                {
                    homeless.push((
                        field.name().into(),
                        format!("{} {value}", values[..2].join(" ")),
                    ));
                }
            }
        }
        homeless
    }
}
