//! Works out a file's dialect from its first lines.

use std::collections::BTreeMap;

use super::cells::{Line, Separator, lines, unquote};
use super::dialect::{Dialect, Format, LineKind, Slot};
use super::error::Error;
use super::options::{InputFormat, ReadOptions};
use super::read::parse_id;
use crate::treebank::{Column, ud};

const SAMPLE_LINES: usize = 2000;

pub struct Detected {
    pub dialect: Dialect,
    /// The length of what stands before the first sentence: titles, a header, blank lines.
    pub preamble: usize,
    pub notes: Vec<String>,
}

/// The sample cut into cells with one separator.
struct Table {
    separator: Separator,
    quoted: bool,
    rows: Vec<Vec<String>>,
    /// Each row's index among the sample's lines.
    places: Vec<usize>,
}

impl Table {
    fn new(sample: &[Line], separator: Separator) -> Self {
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
            if row.iter().any(|cell| !cell.trim().is_empty()) && !row[0].starts_with('#') {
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

    fn share(&self, test: impl Fn(&[String]) -> bool) -> f64 {
        self.rows.iter().filter(|row| test(row)).count() as f64 / self.rows.len().max(1) as f64
    }

    fn column_share(&self, index: usize, test: impl Fn(&str) -> bool) -> f64 {
        self.share(|row| row.get(index).is_some_and(|cell| test(cell)))
    }

    /// Numbered lines of prose also start with a number, but they don't keep to one width.
    fn is_numbered(&self) -> bool {
        let (width, is_tabbed) = (self.width(), self.separator == Separator::TAB);
        let has_head = |row: &[String]| width <= 6 || row[1..].iter().any(|cell| is_head(cell));
        let fits = |row: &[String]| is_tabbed || (row.len() >= width && has_head(row));
        self.share(|row| row.len() > 1 && parse_id(&row[0]).is_some() && fits(row)) >= 0.5
    }

    fn is_malt_tab(&self) -> bool {
        let share = self.share(|row| {
            (row.len() == 4 && is_head(&row[2]))
                || (row.len() == 2 && self.separator == Separator::TAB)
        });
        share >= 0.7
    }

    /// The commonest number of cells, not counting empty ones past the tenth or in every row.
    fn width(&self) -> usize {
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
    fn header(&self) -> Option<(usize, Vec<Slot>)> {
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

/// Lines of two to four pieces, of which the second is a tag in capitals.
fn looks_tagged(sample: &[Line]) -> bool {
    let table = Table::new(sample, Separator::Spaces(1));
    let is_tag = |cell: &str| {
        cell.starts_with(|first: char| first.is_ascii_uppercase())
            && !cell.contains(char::is_lowercase)
    };
    table.rows.len() > 2
        && table.share(|row| (2..=4).contains(&row.len()) && is_tag(&row[1])) >= 0.7
}

fn is_head(cell: &str) -> bool {
    matches!(cell, "" | "_") || cell.trim_end_matches(".0").parse::<usize>().is_ok()
}

fn is_quoted_by_spreadsheet(line: &str) -> bool {
    line.starts_with("\"#") || line.starts_with("\"1\"\t") || line.contains("\t\"\"\"\"\t")
}

/// The dialect, or `None` for plain text. `extension` is the lower-case end of the file's name.
pub fn detect(
    text: &str,
    extension: &str,
    options: &ReadOptions,
) -> Result<Option<Detected>, Error> {
    let sample: Vec<Line> = lines(text).take(SAMPLE_LINES).collect();
    let declared = sample
        .iter()
        .take(8)
        .position(|line| declared_columns(line.body).is_some());
    let names = options
        .columns
        .as_deref()
        .or(declared.and_then(|place| declared_columns(sample[place].body)));
    let named = names.map(|names| {
        Slot::list(
            names
                .split([' ', ',', '\t', ';', '"'])
                .filter(|name| !name.is_empty()),
        )
    });
    let forced = options.format.and_then(InputFormat::table);
    let separators = [
        Separator::TAB,
        Separator::Byte(b';'),
        Separator::Byte(b','),
        Separator::Spaces(1),
    ];
    let fits = |table: &Table| match &named {
        Some(slots) => table.share(|row| row.len() >= slots.len()) >= 0.5,
        None => table.is_numbered() || table.is_malt_tab() || table.header().is_some(),
    };
    let tabbed = Table::new(&sample, Separator::TAB);
    let is_table = named.is_some()
        || forced.is_some()
        || tabbed.rows.is_empty() && extension != "txt"
        || tabbed
            .rows
            .iter()
            .any(|row| row.len() >= 8 && parse_id(&row[0]).is_some());
    let table = match separators.into_iter().map(|separator| Table::new(&sample, separator)).find(fits) {
        Some(table) => table,
        None if is_table => tabbed,
None if looks_tagged(&sample) => return Err(Error::Refused("this looks like a word a line with columns that have no names; name them, as in --columns FORM,UPOS,LEMMA, or give --from text".into())),
None => return Ok(None),
    };
    let header = table.header();
    let slots = named.or(header.clone().map(|header| header.1));
    let mut dialect = match slots {
        Some(slots) => named_dialect(slots, &table, &sample, extension)?,
        None => {
            let format = forced.map_or_else(|| guess_format(&table, &sample, extension), Ok)?;
            let mut dialect = Dialect::standard(format);
            let width = table.width();
            if [2, 6, 8].contains(&width) || (width > 10 && extension != "conllu") {
                dialect.width = width;
            }
            dialect
        }
    };
    (dialect.separator, dialect.quoted) = (table.separator, table.quoted);
    dialect.header = header
        .as_ref()
        .map(|header| sample[header.0].body.to_owned());
    if table.share(|row| row.iter().take(dialect.width).any(String::is_empty))
        > table.share(|row| row.contains(&"_".into()))
    {
        dialect.blank = "";
    }
    let first_end = sample
        .iter()
        .map(|line| line.end)
        .find(|end| !end.is_empty());
    dialect.line_end = ["\r\n", "\r", "\r\r\n"]
        .into_iter()
        .find(|&end| first_end == Some(end))
        .unwrap_or("\n");

    let mut notes = Vec::new();
    match table.separator {
        Separator::TAB => {}
        Separator::Byte(byte) => {
            notes.push(format!("columns are separated by '{}'", char::from(byte)))
        }
        Separator::Spaces(_) => notes.push("columns are separated by spaces".into()),
    }
    // A comment above a header row would be lost in the preamble, so then the header stays among the lines.
    let first = sample
        .iter()
        .enumerate()
        .position(|(place, line)| Some(place) != declared && starts_sentence(&dialect, line.body));
    let first = first.unwrap_or(sample.len());
    if let Some(title) = sample[..first]
        .iter()
        .position(|line| dialect.kind(line.body) == LineKind::Row)
    {
        notes.push(format!("line {} is taken as a title", title + 1));
    }
    let preamble = sample
        .get(first)
        .map_or(sample.last().map_or(0, |last| last.range().end), |line| {
            line.start + line.marks.len()
        });
    Ok(Some(Detected {
        dialect,
        preamble,
        notes,
    }))
}

fn declared_columns(line: &str) -> Option<&str> {
    line.trim_start_matches('"')
        .strip_prefix('#')?
        .trim_start()
        .strip_prefix("global.columns")?
        .trim_start()
        .strip_prefix('=')
}

/// A title has few cells. A row with many is data, even if it is damaged.
fn starts_sentence(dialect: &Dialect, line: &str) -> bool {
    let mut cells = Vec::new();
    match dialect.kind(line) {
        LineKind::Filler => false,
        LineKind::Comment => true,
        LineKind::Row => {
            let fits = dialect.split(line, &mut cells);
            let id = dialect
                .id_slot()
                .and_then(|slot| parse_id(&dialect.value(&line[cells.get(slot)?.clone()])));
            let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
            let is_full =
                2 * filled > dialect.width && (fits || dialect.separator == Separator::TAB);
            line.starts_with("<<<<<<<")
                || id.is_some_and(|id| id.word() <= 2)
                || is_full
                || (fits && dialect.id_slot().is_none())
        }
    }
}

fn named_dialect(
    slots: Vec<Slot>,
    table: &Table,
    sample: &[Line],
    extension: &str,
) -> Result<Dialect, Error> {
    if !slots.contains(&Slot::Known(Column::Form)) {
        return Err(Error::Refused(
            "none of the columns is FORM; name them with --columns".into(),
        ));
    }
    let same = [Format::Conllu, Format::Conllx]
        .into_iter()
        .find(|&format| Dialect::standard(format).slots == slots);
    let format = match same {
        Some(Format::Conllu)
            if guess_format(table, sample, extension).ok() == Some(Format::Conllx) =>
        {
            Format::Named
        }
        other => other.unwrap_or(Format::Named),
    };
    Ok(Dialect {
        width: slots.len(),
        slots,
        ..Dialect::standard(format)
    })
}

fn guess_format(table: &Table, sample: &[Line], extension: &str) -> Result<Format, Error> {
    let width = table.width();
    let is_number = |cell: &str| cell.parse::<usize>().is_ok();
    // In Malt-TAB the first cell is a form, so few of them are numbers.
    if !table.is_numbered() && table.is_malt_tab() {
        return Ok(Format::MaltTab);
    }
    if width >= 12 && table.column_share(8, is_head) > 0.9 && table.column_share(6, is_number) < 0.1
    {
        return Ok(Format::Conll2009);
    }
    let lost_trailing_cells =
        table.share(|row| row.contains(&"_".into())) == 0.0 && table.column_share(6, is_head) > 0.5;
    if !(matches!(width, 2 | 6 | 8 | 10..) || extension == "conllu" || lost_trailing_cells) {
        let line = table
            .rows
            .iter()
            .position(|row| row.len() == width)
            .map_or(1, |row| table.places[row] + 1);
        let cause = format!(
            "rows have {width} columns, and it is unclear which is which; name them, as in --columns ID,FORM,UPOS,HEAD,DEPREL"
        );
        return Err(Error::AtLine { line, cause });
    }
    let has_ud_rows = table.column_share(0, |id| id.contains(['-', '.'])) > 0.0
        || table.column_share(8, |deps| deps.contains(':')) > 0.0
        || table.column_share(9, |misc| misc.contains('=')) > 0.0
        || sample
            .iter()
            .any(|line| line.body.trim_start_matches('"').starts_with("# sent_id"));
    let has_ud_tags =
        table.column_share(3, |tag| ud::is_tag(tag) || tag == "_" || tag.is_empty()) > 0.7;
    let is_conllu = extension == "conllu"
        || table.rows.is_empty()
        || has_ud_rows
        || (has_ud_tags && extension != "conllx" && table.column_share(8, is_number) == 0.0);
    Ok(if is_conllu {
        Format::Conllu
    } else {
        Format::Conllx
    })
}
