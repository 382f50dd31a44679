//! Arcs above the sentence, as in papers.

use std::ops::Range;

use super::canvas::{Canvas, Ink, Piece};
use super::interlinear::Interlinear;
use super::layout::{Layout, Metrics};
use super::text::{clipped, width};
use crate::treebank::{Multiword, Sentence};

const WIDEST_TEXT: usize = 40;

pub struct ArcDrawing<'a> {
    sentence: &'a Sentence,
    layout: Layout,
    has_tags: bool,
    interlinear: Interlinear,
}

fn shown(text: &str) -> String {
    clipped(text, WIDEST_TEXT)
}

impl<'a> ArcDrawing<'a> {
    pub fn new(sentence: &'a Sentence, right_to_left: bool, interlinear: Interlinear) -> Self {
        let word_width = |number| {
            width(&shown(&sentence.word(number).form))
                .max(width(&shown(&sentence.word(number).upos)))
                .max(interlinear.widest(sentence.word(number)).min(WIDEST_TEXT))
                .max(1)
        };
        let label_width = |number| width(&shown(&sentence.word(number).deprel)) + 1;
        let layout = Layout::new(
            sentence,
            &Metrics {
                word_width: &word_width,
                label_width: &label_width,
                foot: 1,
                gap: 2,
            },
            right_to_left,
        );
        Self {
            sentence,
            layout,
            interlinear,
            has_tags: sentence.words.iter().any(|word| !word.upos.is_empty()),
        }
    }

    pub fn width(&self) -> usize {
        self.layout.width
    }

    pub fn height(&self) -> usize {
        self.layout.levels + 1 + self.lines_of_words()
    }

    /// The forms, and all that is under them.
    pub fn lines_of_words(&self) -> usize {
        1 + self.interlinear.len()
            + usize::from(self.has_tags)
            + usize::from(!self.sentence.multiwords.is_empty())
    }

    /// A bracket under the words of a multiword token, with its form.
    fn token(&self, token: &Multiword) -> Piece {
        let (first, last) = (self.columns_of(token.first), self.columns_of(token.last));
        let (start, end) = (first.start.min(last.start), first.end.max(last.end));
        let form = clipped(&token.columns.form, end - start);
        let text = match (end - start).checked_sub(width(&form) + 2) {
            Some(spare) => format!(
                "╰{}{form}{}╯",
                "─".repeat(spare / 2),
                "─".repeat(spare - spare / 2)
            ),
            None => form,
        };
        Piece {
            x: start,
            y: self.height() - 1,
            text,
            ink: Ink::Token,
        }
    }

    /// The columns that a word takes.
    pub fn columns_of(&self, number: usize) -> Range<usize> {
        let (start, width) = self.layout.words[number - 1];
        start..start + width
    }

    /// What is to be seen in some columns, later pieces covering earlier ones. A label moves along its arc to stay
    /// in view. The arc of `focus` lies on top.
    pub fn pieces(&self, columns: Range<usize>, focus: usize) -> Vec<Piece> {
        let arrows = self.layout.levels;
        let mut canvas = Canvas::new(columns.clone(), 0..arrows + 1);
        let mut texts = Vec::new();
        let mut arcs: Vec<_> = self.layout.arcs.iter().collect();
        arcs.sort_by_key(|arc| (arc.word == focus, arc.is_nonprojective));
        for arc in arcs {
            let (top, label) = (
                arrows - arc.level,
                shown(&self.sentence.word(arc.word).deprel),
            );
            let mut line = |from, to| canvas.line(from, to, arc.word, arc.is_nonprojective);
            line((arc.to, top), (arc.to, arrows));
            let room = match arc.from {
                Some(from) => {
                    line((from, top), (from, arrows));
                    line((from, top), (arc.to, top));
                    (from.min(arc.to) + 1).max(columns.start)..from.max(arc.to).min(columns.end)
                }
                None => {
                    arc.to.saturating_sub(width(&label) / 2)..arc.to + width(&label).div_ceil(2)
                }
            };
            texts.push(Piece {
                x: arc.to,
                y: arrows,
                text: "▼".into(),
                ink: Ink::Arc(arc.word),
            });
            if let Some(spare) = room.len().checked_sub(width(&label)) {
                texts.push(Piece {
                    x: room.start + spare / 2,
                    y: top,
                    text: label,
                    ink: Ink::Label(arc.word),
                });
            }
        }
        for (number, word) in self.sentence.numbered() {
            let mut lines = vec![(&*word.form, Ink::Form(number))];
            lines.extend(self.interlinear.of(word).map(|text| (text, Ink::Gloss)));
            lines.push((&word.upos, Ink::Tag(number)));
            for (y, (text, ink)) in (arrows + 1..).zip(lines) {
                let text = shown(text);
                let place = self.columns_of(number);
                texts.push(Piece {
                    x: place.start + (place.len() - width(&text)) / 2,
                    y,
                    text,
                    ink,
                });
            }
        }
        texts.extend(
            self.sentence
                .multiwords
                .iter()
                .map(|token| self.token(token)),
        );
        texts.retain(|piece| {
            !piece.text.is_empty()
                && piece.x >= columns.start
                && piece.x + width(&piece.text) <= columns.end
        });
        [canvas.into_pieces(), texts].concat()
    }
}
