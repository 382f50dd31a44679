//! A tree as lines of plain text.

use super::arcs::ArcDrawing;
use super::canvas::{Ink, Piece, to_ascii};
use super::interlinear::{Interlinear, quoted_translation};
use super::rows::Gutter;
use super::text::{
    LEFT_TO_RIGHT_MARK, harmless, is_right_to_left, padded, runs_right_to_left, width,
};
use crate::treebank::{Sentence, Word};

/// Joins pieces into lines. A later piece covers an earlier one.
fn lines(pieces: Vec<Piece>, height: usize, is_ascii: bool) -> Vec<String> {
    let mut grid: Vec<Vec<String>> = vec![Vec::new(); height];
    for Piece {
        x,
        y,
        mut text,
        ink,
    } in pieces
    {
        let end = x + width(&text).max(1);
        if is_ascii && matches!(ink, Ink::Arc(_) | Ink::Token) {
            text = text.chars().map(to_ascii).collect();
        }
        text.extend(
            text.contains(is_right_to_left)
                .then_some(LEFT_TO_RIGHT_MARK),
        );
        let length = grid[y].len().max(end);
        grid[y].resize(length, " ".into());
        grid[y][x..end].fill(String::new());
        grid[y][x] = text;
    }
    grid.into_iter().map(|cells| cells.concat()).collect()
}

fn rows(sentence: &Sentence, is_ascii: bool) -> Vec<String> {
    let gutter = Gutter::new(sentence, 40);
    let arcs = lines(
        gutter.pieces(0..sentence.len(), |word| word - 1, 0, |_| false),
        sentence.len(),
        is_ascii,
    );
    let widest = |text: fn(&Word) -> &str| {
        sentence
            .words
            .iter()
            .map(|word| width(&harmless(text(word))))
            .max()
            .unwrap_or(0)
    };
    let (forms, tags) = (widest(|word| &word.form), widest(|word| &word.upos));
    let interlinear = Interlinear::new(sentence);
    let columns = interlinear.columns(sentence, usize::MAX);
    let line = |((number, word), arcs): ((usize, &Word), String)| {
        let (arcs, head) = (
            padded(&arcs, gutter.width()),
            word.head.map_or(String::new(), |head| head.to_string()),
        );
        let glosses: String = interlinear
            .of(word)
            .zip(&columns)
            .map(|(text, &room)| padded(text, room) + "  ")
            .collect();
        format!(
            "{number:>3} {arcs} {}  {glosses}{} {head:>3} {}",
            padded(&word.form, forms),
            padded(&word.upos, tags),
            harmless(&word.deprel)
        )
    };
    sentence.numbered().zip(arcs).map(line).collect()
}

/// Arcs if they fit in `room` columns, and otherwise rows.
pub fn printout(sentence: &Sentence, room: usize, is_ascii: bool) -> String {
    let drawing = (3 * sentence.len() <= room).then(|| {
        ArcDrawing::new(
            sentence,
            runs_right_to_left(sentence),
            Interlinear::new(sentence),
        )
    });
    let mut lines = match drawing.filter(|drawing| drawing.width() <= room) {
        Some(drawing) => lines(
            drawing.pieces(0..drawing.width(), 0),
            drawing.height(),
            is_ascii,
        ),
        None => rows(sentence, is_ascii),
    };
    let translation = if is_ascii {
        sentence.translation().map(|text| format!("'{text}'"))
    } else {
        quoted_translation(sentence)
    };
    lines.extend(translation.map(|text| harmless(&text).into_owned()));
    lines
        .iter()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}
