//! Makes a user's text safe and measurable for a terminal.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::treebank::Sentence;

/// Ends a right-to-left run, so that a terminal that reorders text leaves the next column alone.
pub const LEFT_TO_RIGHT_MARK: char = '\u{200e}';

/// Control characters, line separators, and the marks that override the direction of what follows.
pub fn is_harmful(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' | '\u{10ff80}'..)
}

/// Shows each harmful character as a visible symbol.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let visible = |character: char| match character {
        '\0'..='\x1f' => {
            char::from_u32(0x2400 + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        _ if is_harmful(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    if text.contains(is_harmful) {
        text.chars().map(visible).collect::<String>().into()
    } else {
        text.into()
    }
}

/// Like `harmless`, but keeps tabs and line ends.
pub fn harmless_lines(text: &str) -> String {
    let keep_layout = |piece: &str| {
        let body = piece.trim_end_matches(['\t', '\n']);
        harmless(if piece.ends_with('\n') {
            body.trim_end_matches('\r')
        } else {
            body
        })
        .into_owned()
            + &piece[body.len()..]
    };
    text.split_inclusive(['\t', '\n'])
        .map(keep_layout)
        .collect()
}

/// The number of cells, counted as the screen counts them: cluster by cluster.
pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.graphemes(true).map(UnicodeWidthStr::width).sum()
    }
}

/// Harmless, and no wider than `room`.
pub fn clipped(text: &str, room: usize) -> String {
    let text = harmless(text);
    if width(&text) <= room {
        return text.into_owned();
    }
    let mut used = 0;
    let fits = |cluster: &&str| {
        used += cluster.width();
        used < room
    };
    text.graphemes(true)
        .take_while(fits)
        .chain(Some("…").filter(|_| room > 0))
        .collect()
}

/// Harmless, exactly `room` wide, and closed off if it runs right to left.
pub fn padded(text: &str, room: usize) -> String {
    let mut text = clipped(text, room);
    let padding = " ".repeat(room - width(&text));
    text.extend(
        text.contains(is_right_to_left)
            .then_some(LEFT_TO_RIGHT_MARK),
    );
    text + &padding
}

pub fn is_right_to_left(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
}

pub fn runs_right_to_left(sentence: &Sentence) -> bool {
    2 * sentence
        .words
        .iter()
        .filter(|word| word.form.contains(is_right_to_left))
        .count()
        > sentence.len()
}
