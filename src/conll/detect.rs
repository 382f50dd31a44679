//! Works out a file's dialect from its first lines.

use super::cells::{Line, Separator, lines};
use super::dialect::{Dialect, Format, LineKind, Slot};
use super::error::Error;
use super::options::{InputFormat, ReadOptions};
use super::read::parse_id;
use super::signatures::{glossed_format, is_mst, numbered_lines};
use super::table::Table;
use super::wrappers::Wrapper;
use crate::treebank::Column;

const SAMPLE_LINES: usize = 2000;

pub struct Detected {
    pub dialect: Dialect,
    /// The length of what stands before the first sentence: titles, a header, blank lines.
    pub preamble: usize,
    pub notes: Vec<String>,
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
    let is_declared = named.is_some() || forced.is_some();
    let Some(table) = find_table(&sample, named.as_deref(), is_declared, extension)
        .filter(|_| is_declared || !only_looks_like_a_table(text))
    else {
        return Ok(None);
    };
    let header = table.header();
    let has_ids = sample
        .iter()
        .any(|line| line.body.trim_start_matches('"').starts_with("# sent_id"));
    let standard = table.standard_format(has_ids, extension);
    let mut notes = Vec::new();
    let mut dialect = match (named.or(header.clone().map(|(_, slots)| slots)), forced) {
        (Some(slots), _) => named_dialect(slots, standard)?,
        (None, Some(format)) => table.with_own_width(Dialect::standard(format), extension),
        (None, None) => {
            let dialect = table.guess_dialect(standard, extension)?;
            notes.extend(note_on_columns(&dialect));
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

fn only_looks_like_a_table(text: &str) -> bool {
    is_mst(text) || glossed_format(text).is_some() || numbered_lines(text).is_some()
}

fn find_table(
    sample: &[Line],
    named: Option<&[Slot]>,
    is_declared: bool,
    extension: &str,
) -> Option<Table> {
    let wrappers = sample
        .iter()
        .filter(|line| Wrapper::of(line.body).is_some())
        .count();
    let tabbed = Table::new(sample, Separator::TAB);
    // With hardly anything between its tags, it is XML and no table in a wrapper.
    if !is_declared && wrappers > 4 * tabbed.rows.len() {
        return None;
    }
    let fits = |table: &Table| match named {
        Some(slots) => table.share(|row| row.len() >= slots.len()) >= 0.5,
        None => {
            table.is_numbered()
                || table.is_malt_tab()
                || table.header().is_some()
                || table.slots_by_content().is_some()
        }
    };
    let is_table = is_declared
        || (tabbed.rows.is_empty() && extension != "txt")
        || tabbed
            .rows
            .iter()
            .any(|row| row.len() >= 8 && parse_id(&row[0]).is_some());
    let separators = [
        Separator::TAB,
        Separator::Byte(b';'),
        Separator::Byte(b','),
        Separator::Spaces(1),
    ];
    let mut tables = separators
        .into_iter()
        .map(|separator| Table::new(sample, separator));
    tables.find(fits).or(is_table.then_some(tabbed))
}

fn note_on_columns(dialect: &Dialect) -> Option<String> {
    match dialect.format {
        Format::Named => {
            let names: Vec<&str> = dialect.slots.iter().map(Slot::name).collect();
            Some(format!("the columns seem to be {} (--columns overrides this)", names.join(",")))
        }
        Format::Conll2008 => Some("this seems to be CoNLL 2008 (--columns overrides this)".into()),
        Format::Conllu | Format::Conllx if dialect.width > dialect.slots.len() => {
            Some("the columns after the tenth have no names, and are kept as they are (--columns names them)".into())
        }
        _ => None,
    }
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
        LineKind::Wrapper(_) => line.starts_with("<s"),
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

fn named_dialect(slots: Vec<Slot>, standard: Format) -> Result<Dialect, Error> {
    if !slots.contains(&Slot::Known(Column::Form)) {
        return Err(Error::Refused(
            "none of the columns is FORM; name them with --columns".into(),
        ));
    }
    let same = [Format::Conllu, Format::Conllx]
        .into_iter()
        .find(|&format| Dialect::standard(format).slots == slots);
    let format = match same {
        Some(Format::Conllu) if standard == Format::Conllx => Format::Named,
        other => other.unwrap_or(Format::Named),
    };
    Ok(Dialect {
        width: slots.len(),
        slots,
        ..Dialect::standard(format)
    })
}
