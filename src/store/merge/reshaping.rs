//! Carries annotation from one cut of some text to another, word by word.

use crate::treebank::pairing::pair_words;
use crate::treebank::{Column, Field, NodeId, Row, Sentence, Text, Word, arguments};

/// A sentence of a stretch, from 0, and a word in it, from 1.
type Position = (usize, usize);

fn words(sentences: &[Sentence]) -> (Vec<Position>, Vec<&Word>) {
    let in_sentence = |(index, sentence)| {
        Sentence::numbered(sentence).map(move |(number, word)| ((index, number), word))
    };
    sentences.iter().enumerate().flat_map(in_sentence).unzip()
}

pub struct Reshaping<'a> {
    old: &'a [Sentence],
    new: &'a [Sentence],
    /// For each word of each old sentence, where it went.
    places: Vec<Vec<Option<Position>>>,
}

impl<'a> Reshaping<'a> {
    pub fn new(old: &'a [Sentence], new: &'a [Sentence]) -> Self {
        let (old_positions, old_words) = words(old);
        let (new_positions, new_words) = words(new);
        let mut places = vec![Vec::new(); old.len()];
        for ((sentence, _), place) in old_positions
            .into_iter()
            .zip(pair_words(&old_words, &new_words))
        {
            places[sentence].push(place.map(|place| new_positions[place]));
        }
        Self { old, new, places }
    }

    /// Whether every row has stayed where it was.
    pub fn is_in_place(&self) -> bool {
        let stays = |(index, old): (usize, &Sentence)| {
            old.has_rows_of(&self.new[index])
                && (1..=old.len()).all(|word| self.word(index, word) == Some((index, word)))
        };
        self.old.len() == self.new.len() && self.old.iter().enumerate().all(stays)
    }

    fn word(&self, sentence: usize, number: usize) -> Option<Position> {
        *self.places[sentence].get(number.checked_sub(1)?)?
    }

    fn row(&self, sentence: usize, row: Row) -> Option<(usize, Row)> {
        let (target, number) = self.word(sentence, row.word())?;
        let new_row = match row {
            Row::Word(_) => return Some((target, Row::Word(number))),
            Row::Multiword(_, last) => Row::Multiword(number, self.word(sentence, last)?.1),
            Row::Empty(id) => Row::Empty(NodeId {
                word: if id.word == 0 { 0 } else { number },
                ..id
            }),
        };
        let is_same = self.new[target].row(new_row)?.form == self.old[sentence].row(row)?.form;
        is_same.then_some((target, new_row))
    }

    /// A value that names rows by their numbers, as it reads in the sentence `target`.
    fn renumbered(
        &self,
        word: &Word,
        field: &Field,
        sentence: usize,
        target: usize,
    ) -> Option<Text> {
        let node = |id: NodeId| match self.row(sentence, id.row()) {
            _ if id == NodeId::ROOT => Some(id),
            Some((other, Row::Word(number))) if other == target => Some(NodeId::word(number)),
            Some((other, Row::Empty(id))) if other == target => Some(id),
            _ => None,
        };
        let value = word.cell(field);
        match (field, value.parse(), word.edges()) {
            (Field::Known(Column::Head | Column::Phead), Ok(head), _) => {
                Some(node(NodeId::word(head))?.to_string().into())
            }
            (Field::Known(Column::Deps), _, Some(mut edges)) => {
                for edge in &mut edges {
                    edge.head = node(edge.head)?;
                }
                let mut moved = word.clone();
                moved.change_edges(|old| *old = edges);
                Some(moved.deps)
            }
            (Field::Known(Column::Misc), ..) => word.renumbered_misc(node),
            _ => Some(value),
        }
    }

    /// Whether these neighbours are still neighbours, in one sentence.
    fn keeps_together(&self, sentence: usize, first: NodeId, last: NodeId) -> bool {
        match [first, last].map(|id| self.word(sentence, id.word.max(1))) {
            [Some((one, start)), Some((other, end))] => {
                one == other && end + first.word.max(1) == start + last.word.max(1)
            }
            _ => false,
        }
    }

    /// `version` has the rows of the old sentences. This gives the new ones with its values, and empty where it
    /// has none for them. It gives `None` if something that `version` changed has no place there.
    pub fn carry(&self, version: &[Sentence]) -> Option<Vec<Sentence>> {
        let predicate_counts = |sentences: &[Sentence]| {
            Vec::from_iter(sentences.iter().map(|sentence| sentence.predicates().len()))
        };
        let has_other_predicates = predicate_counts(self.old) != predicate_counts(self.new);
        let mut carried = self.new.to_vec();
        for (sentence, new) in carried.iter_mut().zip(self.new) {
            for (row, _) in new.rows() {
                *sentence.row_mut(row)? = Word::default();
            }
        }
        for (index, (sentence, old)) in version.iter().zip(self.old).enumerate() {
            let old_mentions = old.mentions();
            let is_torn = |mention: &[NodeId; 2]| {
                !old_mentions.contains(mention)
                    && !self.keeps_together(index, mention[0], mention[1])
            };
            let moves_roles = sentence.predicates() != old.predicates() && !self.is_in_place();
            if moves_roles || sentence.mentions().iter().any(is_torn) {
                return None;
            }
            for ((row, word), (_, old_word)) in sentence.rows().into_iter().zip(old.rows()) {
                let changed = word.differences(old_word);
                let Some((target, new_row)) = self.row(index, row) else {
                    if changed.is_empty() {
                        continue;
                    }
                    return None;
                };
                let is_role = |field: &Field| arguments::column_index(field.name()).is_some();
                if has_other_predicates && changed.iter().any(is_role) {
                    return None;
                }
                for field in word.differences(&Word::default()) {
                    match self.renumbered(word, &field, index, target) {
                        Some(value) => carried[target].row_mut(new_row)?.set_cell(&field, &value),
                        None if changed.contains(&field) => return None,
                        None => {}
                    }
                }
            }
        }
        Some(carried)
    }
}
