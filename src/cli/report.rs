//! Tables and small charts for people.

use crate::draw::text::{harmless, padded, width};

const BAR_CELLS: f64 = 20.0;

/// Cells that are numbers go to the right of their column, and the rest to the left.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let header =
        Some(header.iter().map(|name| name.to_string()).collect()).filter(|_| !header.is_empty());
    let rows: Vec<Vec<String>> = header.into_iter().chain(rows).collect();
    let cells = |column: usize| rows.iter().filter_map(move |row| row.get(column));
    let columns: Vec<(usize, bool)> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(|column| {
            let is_numeric = column > 0
                && cells(column).any(|cell| cell.trim_end_matches('%').parse::<f64>().is_ok());
            (
                cells(column)
                    .map(|cell| width(&harmless(cell)))
                    .max()
                    .unwrap_or(0),
                is_numeric,
            )
        })
        .collect();
    let cell = |(text, &(room, is_numeric)): (&String, &(usize, bool))| {
        if is_numeric {
            format!("{text:>room$}")
        } else {
            padded(text, room)
        }
    };
    rows.iter()
        .map(|row| {
            row.iter()
                .zip(&columns)
                .map(cell)
                .collect::<Vec<_>>()
                .join("  ")
                .trim_end()
                .to_owned()
                + "\n"
        })
        .collect()
}

/// A cell that a spreadsheet would run as a formula gets the apostrophe that marks it as text.
fn as_text(cell: &str) -> String {
    let is_number = cell.starts_with('-')
        && cell[1..].chars().all(|digit| digit.is_ascii_digit())
        && cell.len() > 1;
    let is_formula =
        cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && !is_number {
        format!("'{cell}")
    } else {
        cell.into()
    }
}

pub fn csv(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> anyhow::Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(header.iter().map(|cell| as_text(cell)))?;
    for row in rows {
        writer.write_record(row.iter().map(|cell| as_text(cell)))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

pub fn figure(value: f64) -> String {
    format!("{value:.2}")
}

/// A bar for a percentage.
pub fn bar(percent: f64) -> String {
    "▇".repeat((percent / 100.0 * BAR_CELLS).round() as usize)
}
