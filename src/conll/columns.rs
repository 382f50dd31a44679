//! Which column is which, judged by what the columns hold.

use super::dialect::{Dialect, Format, Slot};
use super::error::Error;
use super::read::parse_id;
use super::table::{Table, is_head};
use crate::treebank::{Column, Row, ud};

/// Counted from 0, in CoNLL-U and CoNLL-X, and in the formats of 2008 and 2009.
const USUAL_HEAD: usize = 6;
const LATER_HEAD: usize = 8;
const SPLIT_FORM: usize = 5;

fn is_number(cell: &str) -> bool {
    cell.parse::<usize>().is_ok()
}

fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "_")
}

fn is_tag(cell: &str) -> bool {
    let is_mark = !cell.contains(char::is_alphanumeric);
    !is_blank(cell)
        && !cell.contains(char::is_lowercase)
        && (is_mark || cell.starts_with(|first: char| first.is_ascii_uppercase()))
}

fn is_entity_type(cell: &str) -> bool {
    cell == "O" || cell.starts_with("B-") || cell.starts_with("I-")
}

fn is_label(cell: &str) -> bool {
    ud::is_relation(cell) || ud::is_of_a_relative(cell)
}

impl Table {
    fn form_column(&self) -> usize {
        usize::from(self.is_numbered())
    }

    /// The rows of words, sentence by sentence.
    fn sentences(&self) -> Vec<Vec<&[String]>> {
        let is_numbered = self.is_numbered();
        let mut sentences: Vec<Vec<&[String]>> = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let is_first = match parse_id(&row[0]) {
                _ if !is_numbered => index == 0 || self.places[index - 1] + 1 < self.places[index],
                Some(Row::Word(number)) => number == 1,
                _ => continue,
            };
            match sentences.last_mut().filter(|_| !is_first) {
                Some(sentence) => sentence.push(row),
                None => sentences.push(vec![row]),
            }
        }
        sentences
    }

    /// Those in which most sentences have a root, and every other word points to a word that is not itself.
    fn head_columns(&self) -> Vec<usize> {
        let sentences = self.sentences();
        let is_tree = |rows: &[&[String]], column: usize| {
            let heads: Option<Vec<usize>> = rows
                .iter()
                .map(|row| row.get(column)?.parse().ok())
                .collect();
            heads.is_some_and(|heads| {
                let points_to_another =
                    |(&head, number): (&usize, usize)| head <= rows.len() && head != number;
                let roots = heads.iter().filter(|&&head| head == 0).count();
                heads.iter().zip(1..).all(points_to_another)
                    && roots > 0
                    && (roots < rows.len() || roots == 1)
            })
        };
        let holds_heads = |&column: &usize| {
            2 * sentences
                .iter()
                .filter(|rows| is_tree(rows, column))
                .count()
                > sentences.len()
        };
        (self.form_column() + 1..self.width())
            .filter(holds_heads)
            .collect()
    }

    fn resembles_form(&self, column: usize) -> bool {
        let initial = |cell: &String| cell.to_lowercase().chars().next();
        let form = self.form_column();
        self.share(|row| {
            row.get(column)
                .is_some_and(|cell| initial(cell) == initial(&row[form]))
        }) >= 0.6
    }

    fn label_column(&self, head: usize) -> Option<usize> {
        let is_filled = self.column_share(head + 1, |cell| !is_head(cell)) > 0.5;
        let looks_right = |column: usize| self.column_share(column, is_label) > 0.5;
        if looks_right(head - 1) && !looks_right(head + 1) {
            Some(head - 1)
        } else {
            is_filled.then_some(head + 1)
        }
    }

    /// For a layout that is no standard's. It takes heads or tags to be sure that the rows are words.
    pub fn slots_by_content(&self) -> Option<Vec<Slot>> {
        let form = self.form_column();
        let mut columns: Vec<Option<Column>> = vec![None; self.width()];
        *columns.get_mut(form)? = Some(Column::Form);
        match self.head_columns()[..] {
            [] if (form + 1..columns.len())
                .any(|column| self.column_share(column, is_number) > 0.5) =>
            {
                return None;
            }
            [] => {}
            [head] => {
                columns[head] = Some(Column::Head);
                if let Some(label) = self
                    .label_column(head)
                    .and_then(|label| columns.get_mut(label))
                {
                    label.get_or_insert(Column::Deprel);
                }
            }
            _ => return None,
        }
        let has_tags = |column| {
            self.column_share(column, is_tag) >= 0.7
                && self.column_share(column, is_entity_type) < 0.5
        };
        let tests: [(Column, &dyn Fn(usize) -> bool); 5] = [
            (Column::Upos, &|column| {
                self.column_share(column, ud::is_tag) >= 0.9
            }),
            (Column::Lemma, &|column| self.resembles_form(column)),
            (Column::Upos, &has_tags),
            (Column::Xpos, &has_tags),
            (Column::Feats, &|column| {
                self.column_share(column, |cell| cell.contains('=') && !cell.contains("Space"))
                    >= 0.3
            }),
        ];
        for (column, holds_it) in tests {
            let place = (form + 1..columns.len())
                .find(|&place| columns[place].is_none() && holds_it(place));
            if let Some(place) = place.filter(|_| !columns.contains(&Some(column))) {
                columns[place] = Some(column);
            }
        }
        let is_sure = columns.contains(&Some(Column::Head))
            || (columns.contains(&Some(Column::Upos)) && self.rows.len() > 2);
        let slot = |(place, column): (usize, &Option<Column>)| match column {
            Some(column) => Slot::Known(*column),
            None if place < form => Slot::Id,
            None => Slot::Foreign(format!("COLUMN{}", place + 1)),
        };
        (is_sure && self.is_even()).then(|| columns.iter().enumerate().map(slot).collect())
    }

    /// The formats of the shared tasks on semantic roles, whose rows grow with the number of predicates.
    fn with_roles(&self) -> Option<Dialect> {
        let width = self.width();
        let may_be_heads = |column: usize| self.column_share(column, is_head) > 0.9;
        let repeats_form = self
            .share(|row| row.len() > SPLIT_FORM && !is_blank(&row[1]) && row[SPLIT_FORM] == row[1])
            > 0.7;
        if self.column_share(USUAL_HEAD, is_number) >= 0.5 {
            return None;
        }
        if width >= 12 && may_be_heads(LATER_HEAD) && may_be_heads(LATER_HEAD + 1) && !repeats_form
        {
            return Some(Dialect::standard(Format::Conll2009));
        }
        let is_of_2008 = (width >= 11
            && may_be_heads(LATER_HEAD)
            && self.column_share(LATER_HEAD, is_number) > 0.5)
            || (width >= 8 && repeats_form && !may_be_heads(USUAL_HEAD));
        let mut dialect = is_of_2008.then(|| Dialect::standard(Format::Conll2008))?;
        // The later parts of a word with hyphens have no FORM, and the tree is over the parts.
        if self
            .share(|row| row.len() > SPLIT_FORM && is_blank(&row[1]) && !is_blank(&row[SPLIT_FORM]))
            > 0.0
        {
            let names = "ID WHOLE_FORM WHOLE_LEMMA GPOS PPOS FORM LEMMA POS HEAD DEPREL PRED";
            dialect.slots = Slot::list(names.split(' '));
        }
        Some(dialect)
    }

    /// CoNLL-U or CoNLL-X, which differ only in what their last columns hold.
    pub fn standard_format(&self, has_ids: bool, extension: &str) -> Format {
        let has_ud_rows = self.column_share(0, |id| id.contains(['-', '.'])) > 0.0
            || self.column_share(8, |deps| deps.contains(':')) > 0.0
            || self.column_share(9, |misc| misc.contains('=')) > 0.0;
        let has_ud_tags = self.column_share(3, |tag| ud::is_tag(tag) || is_blank(tag)) > 0.7;
        let is_conllu = extension == "conllu"
            || self.rows.is_empty()
            || has_ids
            || has_ud_rows
            || (has_ud_tags && extension != "conllx" && self.column_share(8, is_number) == 0.0);
        if is_conllu {
            Format::Conllu
        } else {
            Format::Conllx
        }
    }

    /// Whether the columns stand as in CoNLL-U, of which a file may have only the first or some more.
    fn has_standard_order(&self, extension: &str) -> bool {
        let width = self.width();
        let heads = self.head_columns();
        let lost_trailing_cells = self.share(|row| row.contains(&"_".into())) == 0.0
            && self.column_share(USUAL_HEAD, is_head) > 0.5;
        match heads.contains(&USUAL_HEAD) {
            // Damaged rows are reported one by one.
            _ if extension == "conllu" && (width == 10 || !self.is_even()) => true,
            true => self.label_column(USUAL_HEAD) != Some(USUAL_HEAD - 1),
            false => heads.is_empty() && (matches!(width, 2 | 6 | 8 | 10..) || lost_trailing_cells),
        }
    }

    /// For a table whose columns have no names. `standard` is the format if they are in the standard order.
    pub fn guess_dialect(&self, standard: Format, extension: &str) -> Result<Dialect, Error> {
        if !self.is_numbered() && self.is_malt_tab() {
            return Ok(self.with_own_width(Dialect::standard(Format::MaltTab), extension));
        }
        if let Some(dialect) = self.with_roles() {
            return Ok(self.with_own_width(dialect, extension));
        }
        let by_content = self.slots_by_content();
        if (self.is_numbered() || by_content.is_none()) && self.has_standard_order(extension) {
            return Ok(self.with_own_width(Dialect::standard(standard), extension));
        }
        let width = self.width();
        let slots = by_content.ok_or_else(|| Error::AtLine {
            line: self.rows.iter().position(|row| row.len() == width).map_or(1, |row| self.places[row] + 1),
            cause: format!(
                "rows have {width} columns, and it is unclear which is which; name them, as in --columns ID,FORM,UPOS,HEAD,DEPREL"
            ),
        })?;
        Ok(Dialect {
            width,
            slots,
            ..Dialect::standard(Format::Named)
        })
    }

    pub fn with_own_width(&self, mut dialect: Dialect, extension: &str) -> Dialect {
        let width = self.width();
        let has_blank_cells = self.share(|row| row.contains(&"_".into())) > 0.0;
        let is_throughout =
            width > USUAL_HEAD && self.is_even() && has_blank_cells && self.rows.len() > 1;
        if [2, 6, 8].contains(&width) || (width > 10 && extension != "conllu") || is_throughout {
            dialect.width = width;
        }
        dialect
    }
}
