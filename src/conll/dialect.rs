//! A file's conventions: which columns it has and how they are written.

use std::borrow::Cow;
use std::ops::Range;

use compact_str::format_compact;

use super::cells::{Separator, unquote};
use super::wrappers::Wrapper;
use crate::treebank::{Column, Field, Sentence, arguments};

const UNNAMED: &str = "column ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Conllu,
    /// Columns named by `# global.columns`, a header row or the user.
    Named,
    Conllx,
    Conll2008,
    Conll2009,
    MaltTab,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Slot {
    Id,
    Known(Column),
    /// A column that we keep and don't use.
    Foreign(String),
}

impl Slot {
    pub fn named(name: &str) -> Self {
        match Column::named(name) {
            _ if name.eq_ignore_ascii_case("id") => Self::Id,
            Some(column) => Self::Known(column),
            None => Self::Foreign(name.to_owned()),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Id => "ID",
            Self::Known(column) => column.name(),
            Self::Foreign(name) => name,
        }
    }

    /// A name that comes again is foreign the second time, and is told apart by its number.
    pub fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<Self> {
        let mut slots = Vec::new();
        for name in names {
            let slot = Self::named(name);
            slots.push(if slots.contains(&slot) {
                Self::Foreign(format!("{name} ({})", slots.len() + 1))
            } else {
                slot
            });
        }
        slots
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Dialect {
    pub format: Format,
    pub slots: Vec<Slot>,
    /// The number of cells in the file's usual row.
    pub width: usize,
    pub separator: Separator,
    /// Whether cells may be in a spreadsheet's quotes.
    pub quoted: bool,
    /// How the file writes "no value".
    pub(super) blank: &'static str,
    pub line_end: &'static str,
    /// A header row, which may come again where files were joined.
    pub(super) header: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineKind {
    /// A blank line or a header row.
    Filler,
    Wrapper(Wrapper),
    Comment,
    Row,
}

impl Dialect {
    /// The format as its specification has it.
    pub fn standard(format: Format) -> Self {
        let names = match format {
            Format::Conllu | Format::Named => "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC",
            Format::Conllx => "ID FORM LEMMA CPOSTAG POSTAG FEATS HEAD DEPREL PHEAD PDEPREL",
            Format::Conll2008 => {
                "ID FORM LEMMA POS PPOS SPLIT_FORM SPLIT_LEMMA PPOSS HEAD DEPREL PRED"
            }
            Format::Conll2009 => {
                "ID FORM LEMMA PLEMMA POS PPOS FEAT PFEAT HEAD PHEAD DEPREL PDEPREL FILLPRED PRED"
            }
            Format::MaltTab => "FORM TAG HEAD DEPREL",
        };
        let slots = Slot::list(names.split(' '));
        let (separator, width) = (Separator::TAB, slots.len());
        Self {
            format,
            slots,
            width,
            separator,
            quoted: false,
            blank: "_",
            line_end: "\n",
            header: None,
        }
    }

    pub fn holds(&self, column: Column) -> bool {
        self.slots.contains(&Slot::Known(column))
    }

    pub(super) fn has_argument_columns(&self) -> bool {
        matches!(self.format, Format::Conll2008 | Format::Conll2009)
    }

    /// What the cell at an index holds. Cells beyond the named ones are called by their number.
    pub(super) fn field_at(&self, index: usize) -> Option<Field> {
        match self.slots.get(index) {
            Some(Slot::Id) => None,
            Some(Slot::Known(column)) => Some(Field::Known(*column)),
            Some(Slot::Foreign(name)) => Some(Field::Extra(name.as_str().into())),
            None if self.has_argument_columns() => Some(Field::Extra(arguments::column_name(
                index - self.slots.len(),
            ))),
            None => Some(Field::Extra(format_compact!("{UNNAMED}{}", index + 1))),
        }
    }

    /// The index of the cell for a column that espalier has no use for, if the file has a place for it.
    pub(super) fn index_of_extra(&self, name: &str) -> Option<usize> {
        let named = self
            .slots
            .iter()
            .position(|slot| matches!(slot, Slot::Foreign(own) if own == name));
        let number = name
            .strip_prefix(UNNAMED)
            .and_then(|number| number.parse::<usize>().ok());
        let unnamed = number.filter(|&number| {
            number > self.slots.len() && self.allows_width(number.max(self.width))
        });
        let of_arguments = arguments::column_index(name)
            .filter(|_| self.has_argument_columns())
            .map(|index| self.slots.len() + index);
        named.or(of_arguments).or(unnamed.map(|number| number - 1))
    }

    pub fn holds_field(&self, field: &Field) -> bool {
        match field {
            Field::Known(column) => self.holds(*column),
            Field::Extra(name) => self.index_of_extra(name).is_some(),
        }
    }

    pub fn fields(&self) -> impl Iterator<Item = Field> {
        (0..self.width.max(self.slots.len())).filter_map(|index| self.field_at(index))
    }

    /// The column that a user means by a name.
    pub fn field_named(&self, name: &str) -> Option<Field> {
        self.fields()
            .find(|field| field.name().eq_ignore_ascii_case(name))
            .or(Column::named(name).map(Field::Known))
    }

    pub(super) fn id_slot(&self) -> Option<usize> {
        self.slots.iter().position(|slot| *slot == Slot::Id)
    }

    /// Empties the columns that this file has no place for.
    pub fn drop_unheld(&self, sentence: &mut Sentence) {
        let tokens = sentence
            .multiwords
            .iter_mut()
            .map(|token| &mut token.columns);
        let empty_nodes = sentence
            .empty_nodes
            .iter_mut()
            .map(|node| &mut node.columns);
        for word in sentence.words.iter_mut().chain(tokens).chain(empty_nodes) {
            for column in Column::ALL
                .into_iter()
                .filter(|&column| !self.holds(column))
            {
                word.set(column, "");
            }
            word.extra
                .retain(|name, _| self.index_of_extra(name).is_some());
        }
    }

    /// Short files gain columns row by row as they are annotated, so they allow several widths.
    pub(super) fn allows_width(&self, cells: usize) -> bool {
        cells == self.width
            || cells == self.slots.len()
            || (self.blank.is_empty() && (2..self.width).contains(&cells))
            || match self.format {
                Format::Conllx => [2, 6, 8].contains(&cells),
                Format::Conllu => self.width < 10 && [2, 6, 8].contains(&cells),
                Format::Conll2008 => cells == 8 || cells >= 10,
                Format::Conll2009 => cells >= 12,
                Format::MaltTab => cells == 2,
                Format::Named => false,
            }
    }

    /// Finds the cells of a row, and says whether their number is right. Someone may have typed spaces into a file
    /// of tabs, or a form with a space into a file of spaces, so the other separators get a try.
    pub(super) fn split(&self, line: &str, cells: &mut Vec<Range<usize>>) -> bool {
        let mut fits = |separator: Separator| {
            separator.split(line, self.quoted, cells);
            while cells.len() > self.width && cells.last().is_some_and(Range::is_empty) {
                cells.pop();
            }
            // Spaces are weak evidence, so they must give a full row.
            self.allows_width(cells.len())
                && (separator == self.separator || cells.len() >= self.width)
        };
        let spare = [Separator::TAB, Separator::Spaces(2), Separator::Spaces(1)];
        fits(self.separator) || spare.into_iter().any(&mut fits) || fits(self.separator)
    }

    pub(super) fn value<'a>(&self, cell: &'a str) -> Cow<'a, str> {
        if self.quoted {
            unquote(cell)
        } else {
            cell.into()
        }
    }

    fn is_padding(&self, character: char) -> bool {
        character.is_whitespace()
            || character == '\x1a'
            || self.separator == Separator::Byte(character.try_into().unwrap_or(0))
    }

    pub(super) fn kind(&self, line: &str) -> LineKind {
        if line.starts_with(|first: char| first.is_ascii_digit()) {
            return LineKind::Row;
        }
        if let Some(wrapper) = Wrapper::of(line) {
            return LineKind::Wrapper(wrapper);
        }
        let start = line
            .trim_start_matches(|first| self.is_padding(first) || (self.quoted && first == '"'));
        if start.is_empty() || self.header.as_deref() == Some(line) {
            LineKind::Filler
        } else if start.starts_with('#')
            && (self.id_slot() == Some(0) || !self.split(line, &mut Vec::new()))
        {
            LineKind::Comment
        } else {
            LineKind::Row
        }
    }

    /// Where a comment lies in its line, without the empty cells that a spreadsheet puts after it.
    pub(super) fn comment_range(&self, line: &str) -> Range<usize> {
        let start = line.len() - line.trim_start().len();
        let padding = match self.separator {
            Separator::Byte(byte) => char::from(byte),
            Separator::Spaces(_) => '\t',
        };
        let mut rest = &line[start..];
        for _ in 0..self.width {
            rest = rest
                .strip_suffix("\"\"")
                .filter(|r| self.quoted && r.ends_with(padding))
                .unwrap_or(rest);
            rest = rest.strip_suffix(padding).unwrap_or(rest);
        }
        start..start + rest.len()
    }
}
