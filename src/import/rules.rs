//! Where tokens and sentences start when nothing has been learned: the rules of Unicode's annex 29, with a
//! few more. The text has single spaces and no line breaks, and places in it are in bytes.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use unicode_segmentation::UnicodeSegmentation;

use crate::treebank::Token;

/// Thai marks the end of a sentence with a space, but also that of a phrase. A shorter stretch is taken for one.
const LEAST_LETTERS_BEFORE_SPACE: usize = 40;
/// The strokes that end a Tibetan sentence. Unicode's rules don't know them.
const SHADS: [char; 2] = ['\u{0f0d}', '\u{0f0e}'];
/// Nobody could work on a longer sentence, so text without punctuation is cut here.
pub const MOST_TOKENS: usize = 200;

/// Thai, Lao, Tibetan, Burmese and Khmer.
fn is_southeast_asian(letter: char) -> bool {
    matches!(letter, '\u{0e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}')
}

/// Whether its script puts no spaces between words.
pub fn is_unspaced(letter: char) -> bool {
    let is_east_asian = matches!(letter, '\u{2e80}'..='\u{312f}' | '\u{3190}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{ff00}'..='\u{ff9f}' | '\u{20000}'..='\u{323af}');
    is_east_asian || is_southeast_asian(letter)
}

/// URLs, e-mail addresses, and numbers with marks inside. They are never cut.
pub fn wholes(text: &str) -> Vec<Range<usize>> {
    static WHOLE: LazyLock<Regex> = LazyLock::new(|| {
        let url = r"(?:[a-z]{3,5}://|www\.)[!#-;=?-~]*[A-Za-z0-9/=_#]";
        let address = r"[A-Za-z0-9][A-Za-z0-9._%+-]*@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+";
        let number = r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]+(?:[.,:/][0-9]+)+";
        let grouped = r"[0-9]{1,3}(?:[\u{a0}\u{202f}\u{2007}][0-9]{3})+(?:[.,][0-9]+)?";
        Regex::new(&format!("{url}|{address}|{grouped}|{number}")).expect("the pattern is valid")
    });
    WHOLE.find_iter(text).map(|found| found.range()).collect()
}

pub fn is_inside(wholes: &[Range<usize>], place: usize) -> bool {
    wholes
        .get(wholes.partition_point(|whole| whole.end <= place))
        .is_some_and(|whole| whole.start < place)
}

/// Thai and Lao write some vowels before their consonant and some after, and neither stands alone. Khmer and Burmese
/// have a sign that puts the next consonant under the last.
pub fn is_one_syllable(before: &str, after: &str) -> bool {
    const TRAILING_VOWELS: [char; 5] = ['\u{0e30}', '\u{0e32}', '\u{0e45}', '\u{0eb0}', '\u{0eb2}'];
    let is_leading_vowel =
        |letter| matches!(letter, '\u{0e40}'..='\u{0e44}' | '\u{0ec0}'..='\u{0ec4}');
    let needs_a_consonant = before.ends_with(['\u{0e31}', '\u{0eb1}', '\u{17d2}', '\u{1039}']);
    before.ends_with(is_leading_vowel) || needs_a_consonant || after.starts_with(TRAILING_VOWELS)
}

pub fn token_starts(text: &str) -> Vec<usize> {
    let wholes = wholes(text);
    let mut starts: Vec<usize> = Vec::new();
    let mut chunk_start = 0;
    for chunk in text.split(' ') {
        for (offset, piece) in chunk.split_word_bound_indices() {
            let place = chunk_start + offset;
            let so_far = &text[starts.last().copied().unwrap_or(0)..place];
            // An ellipsis or a dash typed as several marks is one word.
            let repeats_mark = matches!(piece, "." | "-" | "!" | "?")
                && so_far.trim_matches(|mark| piece.contains(mark)).is_empty();
            if offset == 0
                || !(repeats_mark || is_inside(&wholes, place) || is_one_syllable(so_far, piece))
            {
                starts.push(place);
            }
        }
        chunk_start += chunk.len() + 1;
    }
    starts
}

/// A capital with a full stop, or the same in a script of India, which has no capitals.
pub fn is_initial(word: &str) -> bool {
    let letter = word
        .strip_suffix('.')
        .and_then(|letters| letters.rsplit('.').next())
        .unwrap_or("");
    let can_abbreviate = |first: char| {
        (first.is_uppercase() && first != 'I') || ('\u{0900}'..='\u{0dff}').contains(&first)
    };
    letter.starts_with(can_abbreviate) && letter.graphemes(true).count() == 1
}

/// Unicode's rules end a sentence after an initial, after the number of a list's item, and after a quoted question
/// that the sentence goes on from.
fn goes_on(before: &str, after: &str) -> bool {
    let last_word = before.trim_end().rsplit(' ').next().unwrap_or("");
    let is_item_number = before
        .trim_end()
        .strip_suffix('.')
        .is_some_and(|number| number.parse::<u8>().is_ok());
    is_item_number
        || is_initial(last_word)
        || (after.starts_with(char::is_lowercase)
            && before.trim_end().ends_with(['"', '”', '»', '’', ')']))
}

/// The first is not among them.
pub fn sentence_starts(text: &str) -> Vec<usize> {
    let wholes = wholes(text);
    let mut starts = Vec::new();
    for (start, piece) in text.split_sentence_bound_indices() {
        let so_far = &text[starts.last().copied().unwrap_or(0)..start];
        if start > 0 && !is_inside(&wholes, start) && !goes_on(so_far, piece) {
            // They also leave an opening quote with the sentence before.
            starts.push(
                text[..start]
                    .trim_end_matches(['「', '『', '《', '〈', '（', '【', '“'])
                    .len(),
            );
        }
        let mut last = 0;
        for (space, _) in piece.match_indices(' ') {
            let is_between_phrases = piece[..space].ends_with(is_southeast_asian)
                && piece[space + 1..].starts_with(is_southeast_asian);
            let is_long = piece[last..space].chars().count() >= LEAST_LETTERS_BEFORE_SPACE;
            let is_after_shad =
                piece[..space].ends_with(SHADS) && !piece[space + 1..].starts_with(SHADS);
            if is_between_phrases && (is_long || is_after_shad) {
                last = space + 1;
                starts.push(start + last);
            }
        }
    }
    starts
}

/// The tokens of a text that start at these places.
pub fn tokens_at(text: &str, starts: &[usize]) -> Vec<Token> {
    let ends = starts.iter().skip(1).copied().chain([text.len()]);
    let token = |(&start, end): (&usize, usize)| {
        Token::new(
            text[start..end].trim_end_matches(' '),
            text[..end].ends_with(' '),
        )
    };
    starts.iter().zip(ends).map(token).collect()
}

pub fn cut(text: &str, is_one_sentence: bool) -> Vec<Vec<Token>> {
    let starts = token_starts(text);
    let openings = if is_one_sentence {
        Vec::new()
    } else {
        sentence_starts(text)
    };
    let mut sentences: Vec<Vec<Token>> = Vec::new();
    for (start, token) in starts.iter().zip(tokens_at(text, &starts)) {
        match sentences.last_mut() {
            Some(open)
                if openings.binary_search(start).is_err()
                    && (is_one_sentence || open.len() < MOST_TOKENS) =>
            {
                open.push(token)
            }
            _ => sentences.push(vec![token]),
        }
    }
    sentences
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(text: &str) -> String {
        let sentence = |tokens: Vec<Token>| {
            tokens
                .iter()
                .map(|token| token.form.as_str())
                .collect::<Vec<_>>()
                .join(" ")
        };
        cut(text, false)
            .into_iter()
            .map(sentence)
            .collect::<Vec<_>>()
            .join(" | ")
    }

    #[test]
    fn addresses_and_numbers_stay_whole() {
        assert_eq!(
            pieces(
                "See (https://a.example/b?C=1). Write to jo.doe@mail.example by 12:30, or pay 1,200.50!"
            ),
            "See ( https://a.example/b?C=1 ) . | Write to jo.doe@mail.example by 12:30 , or pay 1,200.50 !"
        );
    }

    #[test]
    fn text_with_no_full_stops_is_still_cut_into_sentences() {
        let thai = "แมวนอนอยู่บนโต๊ะในห้องครัวตั้งแต่เช้าจนถึงเย็น";
        assert_eq!(cut(&[thai; 3].join(" "), false).len(), 3);
        assert!(pieces(thai).starts_with("แม ว "));
        assert_eq!(cut("ང་འགྲོ། ཁོ་ཡོང་། ། ང་ཟ།", false).len(), 3);
        assert_eq!(pieces("ខ្ញុំ"), "ខ្ញុំ");
        assert_eq!(cut(&"and so on ".repeat(100), false).len(), 2);
    }
}
