//! Lines and cells, found by position so that one cell can be replaced and the rest left alone.

use std::borrow::Cow;
use std::ops::Range;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// The line without byte-order marks before it and without its end.
    pub body: &'a str,
    pub marks: &'a str,
    pub end: &'a str,
    pub start: usize,
}

impl Line<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.marks.len() + self.body.len() + self.end.len()
    }
}

/// Lines that end in LF, CRLF, CR, or the CRCRLF of a file converted twice.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (next, Some(&text[next..]).filter(|rest| !rest.is_empty())?);
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        let end_length = match rest.as_bytes()[length..] {
            [] => 0,
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        next += length + end_length;
        let body = rest[..length].trim_start_matches(BYTE_ORDER_MARK);
        Some(Line {
            body,
            marks: &rest[..length - body.len()],
            end: &rest[length..length + end_length],
            start,
        })
    })
}

pub fn line_count(text: &str) -> usize {
    lines(text).count()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Byte(u8),
    /// Runs of at least this many spaces, or tabs.
    Spaces(usize),
}

impl Separator {
    pub const TAB: Self = Self::Byte(b'\t');

    pub fn text(self) -> String {
        match self {
            Self::Byte(byte) => char::from(byte).into(),
            Self::Spaces(count) => " ".repeat(count),
        }
    }

    /// Fills `cells` with the place of each cell of `line`, without padding but with any quotes.
    pub fn split(self, line: &str, quoted: bool, cells: &mut Vec<Range<usize>>) {
        cells.clear();
        match self {
            Self::Byte(separator) if quoted => split_quoted(line.as_bytes(), separator, cells),
            Self::Byte(separator) => split_at_byte(line.as_bytes(), separator, cells),
            Self::Spaces(least) => split_at_spaces(line.as_bytes(), least, cells),
        }
    }
}

#[inline]
fn without_padding(line: &[u8], mut cell: Range<usize>) -> Range<usize> {
    while !cell.is_empty() && line[cell.end - 1] == b' ' {
        cell.end -= 1;
    }
    while !cell.is_empty() && line[cell.start] == b' ' {
        cell.start += 1;
    }
    cell
}

fn split_at_byte(line: &[u8], separator: u8, cells: &mut Vec<Range<usize>>) {
    let mut start = 0;
    // Cells are too short for a search to pay, and too uneven for a branch at each byte to be predicted.
    for (index, chunk) in line.chunks(128).enumerate() {
        let (mut places, mut count) = ([0u8; 128], 0);
        for (place, &byte) in (0..).zip(chunk) {
            places[count % 128] = place;
            count += usize::from(byte == separator);
        }
        for end in places[..count]
            .iter()
            .map(|&place| 128 * index + usize::from(place))
        {
            cells.push(without_padding(
                line,
                std::mem::replace(&mut start, end + 1)..end,
            ));
        }
    }
    cells.push(without_padding(line, start..line.len()));
}

fn split_quoted(line: &[u8], separator: u8, cells: &mut Vec<Range<usize>>) {
    let mut start = 0;
    while let Some(rest) = line.get(start..) {
        let skip = quoted_length(rest, separator).unwrap_or(0);
        let length = memchr::memchr(separator, &rest[skip..]).map_or(rest.len(), |at| skip + at);
        cells.push(without_padding(line, start..start + length));
        start += length + 1;
    }
}

/// The length of the well-formed quoted cell that `rest` starts with.
fn quoted_length(rest: &[u8], separator: u8) -> Option<usize> {
    let mut at = 1;
    rest.first().filter(|&&byte| byte == b'"')?;
    loop {
        at += memchr::memchr(b'"', &rest[at..])? + 1;
        match rest.get(at) {
            Some(b'"') => at += 1,
            Some(&next) if next != separator && next != b' ' => return None,
            _ => return Some(at),
        }
    }
}

fn split_at_spaces(line: &[u8], least: usize, cells: &mut Vec<Range<usize>>) {
    let mut gap = usize::MAX;
    for (at, &byte) in line.iter().enumerate() {
        match (byte, cells.last_mut()) {
            (b' ', _) => gap = gap.saturating_add(1),
            (b'\t', _) => gap = usize::MAX,
            (_, Some(cell)) if gap < least => (cell.end, gap) = (at + 1, 0),
            _ => {
                cells.push(at..at + 1);
                gap = 0;
            }
        }
    }
}

pub fn unquote(cell: &str) -> Cow<'_, str> {
    match cell
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(inner) => inner.replace("\"\"", "\"").into(),
        None => cell.into(),
    }
}

pub fn quote(value: &str) -> String {
    format!("\"{}\"", value.replace('"', "\"\""))
}
