//! Rewrites blocks in a standard format, and counts what that format can't hold.

use std::collections::BTreeMap;

use super::dialect::{Dialect, Format, LineKind, Slot};
use super::document::Document;

use super::cells::{Line, lines};
use super::read::Broken;
use crate::treebank::{Column, Comment, Sentence};

pub struct Converter<'a> {
    from: &'a Dialect,
    to: Dialect,
    /// How many of each kind of thing were left out.
    losses: BTreeMap<String, usize>,
}

impl<'a> Converter<'a> {
    pub fn new(from: &'a Dialect, to: Format) -> Self {
        Self {
            from,
            to: Dialect::standard(to),
            losses: BTreeMap::new(),
        }
    }

    /// A broken block is passed on as it is, with only its line ends changed.
    pub fn convert(&mut self, block: &str) -> (String, Option<Broken>) {
        match self.from.read(block) {
            Ok(mut sentence) => {
                self.gather_strays(block, &mut sentence);
                self.shed(&mut sentence);
                (self.to.write(&sentence), None)
            }
            Err(broken) => {
                let text: String = lines(block).flat_map(|line| [line.body, "\n"]).collect();
                (format!("{}\n\n", text.trim_end_matches('\n')), Some(broken))
            }
        }
    }

    /// One message for each kind of thing that was left out.
    pub fn losses(&self) -> impl Iterator<Item = String> {
        let name = if self.to.format == Format::Conllx {
            "CoNLL-X"
        } else {
            "CoNLL-U"
        };
        self.losses
            .iter()
            .map(move |(what, count)| format!("{name} has no place for {what}: {count} left out"))
    }

    fn lose(&mut self, what: String, count: usize) {
        if count > 0 {
            *self.losses.entry(what).or_default() += count;
        }
    }

    /// Moves comments from among the words to the top, and counts the values in columns that we don't use.
    fn gather_strays(&mut self, block: &str, sentence: &mut Sentence) {
        let (from, mut cells) = (self.from, Vec::new());
        let comments = lines(block).filter(|line| from.kind(line.body) == LineKind::Comment);
        sentence.comments = comments
            .map(|line| Comment::new(from.comment(line.body)))
            .collect();
        let has_attributes = |line: &Line| {
            matches!(from.kind(line.body), LineKind::Wrapper(_)) && line.body.contains('=')
        };
        self.lose(
            "tags with attributes".into(),
            lines(block).filter(has_attributes).count(),
        );
        for line in lines(block).filter(|line| from.kind(line.body) == LineKind::Row) {
            from.split(line.body, &mut cells);
            for (index, _) in cells
                .iter()
                .enumerate()
                .filter(|cell| !matches!(&line.body[cell.1.clone()], "" | "_"))
            {
                match from.slots.get(index) {
                    Some(Slot::Foreign(name)) => self.lose(format!("values of {name}"), 1),
                    None => self.lose(format!("values of column {}", index + 1), 1),
                    Some(_) => {}
                }
            }
        }
    }

    fn shed(&mut self, sentence: &mut Sentence) {
        if self.to.format == Format::Conllx {
            self.lose(
                "comments".into(),
                std::mem::take(&mut sentence.comments).len(),
            );
            self.lose(
                "multiword tokens".into(),
                std::mem::take(&mut sentence.multiwords).len(),
            );
            self.lose(
                "empty nodes".into(),
                std::mem::take(&mut sentence.empty_nodes).len(),
            );
        }
        for column in Column::ALL {
            if !self.to.holds(column) {
                let filled = sentence
                    .words
                    .iter()
                    .filter(|word| !word.get(column).is_empty())
                    .count();
                self.lose(format!("values of {}", column.name()), filled);
            }
        }
    }
}

impl Document {
    /// As CoNLL-U, with the ids and texts that UD requires. The notes say what had no place in it.
    pub fn into_conllu(self, name: &str) -> Self {
        let mut converter = Converter::new(self.dialect(), Format::Conllu);
        let mut converted = Self::of([]);
        for (index, block) in self.blocks.iter().enumerate() {
            let text = converter.convert(block).0;
            let named = converter.to.read(&text).map(|mut sentence| {
                sentence.add_id_and_text(name, index + 1);
                converter.to.write(&sentence)
            });
            converted.blocks.push(named.unwrap_or(text).into());
        }
        converted.notes = self
            .notes
            .iter()
            .cloned()
            .chain(converter.losses())
            .collect();
        converted
    }
}
