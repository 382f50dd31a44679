//! The first lines of a file, cut into cells, and what their shape says.

use std::collections::BTreeMap;

use super::cells::{Line, Separator, unquote};
use super::dialect::Slot;
use super::read::parse_id;
use super::wrappers::Wrapper;
use crate::treebank::Column;

/// The sample cut into cells with one separator.
pub struct Table {
    pub separator: Separator,
    pub quoted: bool,
    pub rows: Vec<Vec<String>>,
    /// Each row's index among the sample's lines.
    pub places: Vec<usize>,
}

impl Table {
    pub fn new(sample: &[Line], separator: Separator) -> Self {
        let quoted = match separator {
            Separator::TAB => sample
                .iter()
                .any(|line| is_quoted_by_spreadsheet(line.body)),
            Separator::Byte(_) => true,
            Separator::Spaces(_) => false,
        };
        let (mut rows, mut places, mut cells) = (Vec::new(), Vec::new(), Vec::new());
        for (place, line) in sample.iter().enumerate() {
            separator.split(line.body, quoted, &mut cells);
            let value = |cell: &str| {
                if quoted {
                    unquote(cell).into_owned()
                } else {
                    cell.to_owned()
                }
            };
            let row: Vec<_> = cells
                .iter()
                .map(|cell| value(&line.body[cell.clone()]))
                .collect();
            let is_filled = row.iter().any(|cell| !cell.trim().is_empty());
            if is_filled && !row[0].starts_with('#') && Wrapper::of(line.body).is_none() {
                rows.push(row);
                places.push(place);
            }
        }
        Self {
            separator,
            quoted,
            rows,
            places,
        }
    }

    pub fn share(&self, test: impl Fn(&[String]) -> bool) -> f64 {
        self.rows.iter().filter(|row| test(row)).count() as f64 / self.rows.len().max(1) as f64
    }

    pub fn column_share(&self, index: usize, test: impl Fn(&str) -> bool) -> f64 {
        self.share(|row| row.get(index).is_some_and(|cell| test(cell)))
    }

    /// Numbered lines of prose also start with a number, but they don't keep to one width.
    pub fn is_numbered(&self) -> bool {
        let (width, is_tabbed) = (self.width(), self.separator == Separator::TAB);
        let has_head = |row: &[String]| width <= 6 || row[1..].iter().any(|cell| is_head(cell));
        let fits = |row: &[String]| is_tabbed || (row.len() >= width && has_head(row));
        self.share(|row| row.len() > 1 && parse_id(&row[0]).is_some() && fits(row)) >= 0.5
    }

    pub fn is_malt_tab(&self) -> bool {
        let is_word_and_tag = |row: &[String]| {
            self.separator == Separator::TAB && row.iter().all(|cell| cell.split(' ').count() <= 2)
        };
        self.share(|row| {
            (row.len() == 4 && is_head(&row[2])) || (row.len() == 2 && is_word_and_tag(row))
        }) >= 0.7
    }

    /// Whether nearly all rows have the usual number of cells.
    pub fn is_even(&self) -> bool {
        let width = self.width();
        self.share(|row| row.len() >= width && row[width..].iter().all(String::is_empty)) >= 0.9
    }

    /// The commonest number of cells, not counting empty ones past the tenth or in every row.
    pub fn width(&self) -> usize {
        let filled = |row: &Vec<String>| {
            row.iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1)
        };
        let widest = self.rows.iter().map(filled).max().unwrap_or(0);
        let mut counts = BTreeMap::new();
        for row in &self.rows {
            let length = if row.len() >= 10 {
                filled(row).max(10)
            } else {
                row.len().min(widest + widest % 2)
            };
            *counts.entry(length).or_insert(0) += 1;
        }
        counts
            .into_iter()
            .max_by_key(|count| count.1)
            .map_or(10, |count| count.0)
    }

    /// The row that names the columns, if one comes before the data.
    pub fn header(&self) -> Option<(usize, Vec<Slot>)> {
        self.rows
            .iter()
            .zip(&self.places)
            .take(8)
            .find_map(|(row, &place)| {
                let named = row.iter().rposition(|cell| !cell.is_empty())? + 1;
                let slots = Slot::list(row[..named].iter().map(String::as_str));
                let known = slots
                    .iter()
                    .filter(|slot| !matches!(slot, Slot::Foreign(_)))
                    .count();
                let is_header = slots.contains(&Slot::Known(Column::Form))
                    && 2 * known > slots.len()
                    && known > 1;
                (is_header && self.share(|other| other.len() >= 2) > 0.5).then_some((place, slots))
            })
    }
}

pub fn is_head(cell: &str) -> bool {
    matches!(cell, "" | "_") || cell.trim_end_matches(".0").parse::<usize>().is_ok()
}

fn is_quoted_by_spreadsheet(line: &str) -> bool {
    line.starts_with("\"#") || line.starts_with("\"1\"\t") || line.contains("\t\"\"\"\"\t")
}
