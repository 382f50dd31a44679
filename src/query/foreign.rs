//! What other search languages write, and a short query would take for plain letters and count wrongly.

use super::condition::Field;
use crate::treebank::Column;

const QUOTE: &str = "put it in quotes to search for these very characters";

/// The place of the mistake in a word that stands alone, and what to do. `rest` is what follows it.
pub fn in_word(word: &str, rest: &str) -> Option<(usize, String)> {
    let is_alone = rest.trim().is_empty();
    if matches!(word, "not" | "NOT")
        && rest
            .split_whitespace()
            .next()
            .is_some_and(|next| next.contains(['=', '~', ':']))
    {
        return Some((
            0,
            format!("to negate, write ! before the condition; or {QUOTE}"),
        ));
    }
    if matches!(word, "&&" | "||" | "<" | ">") && !is_alone {
        return Some((0, format!("expected a condition, and or or; or {QUOTE}")));
    }
    if !word.contains(char::is_alphanumeric) || word.contains("://") {
        return None;
    }
    let (start, _) = word.split_once([':', '.']).unwrap_or_default();
    let names_a_column = word.contains(':') && Column::named(start).is_some();
    match word
        .find(['=', '~', '<', '>', '[', '{', '|'])
        .or(word.find(".*"))
    {
        Some(_) if word.contains('.') && word.contains(['=', '~']) => Some((
            0,
            "the words that a query can reach are head. and dep.".into(),
        )),
        Some(at) => Some((
            at,
            format!("the comparisons are =, !=, ~ and !~; or {QUOTE}"),
        )),
        None if names_a_column => {
            Some((start.len(), format!("expected = after {start}; or {QUOTE}")))
        }
        None => None,
    }
}

/// What to do, if the value after `name=` is no plain value.
pub fn in_value(name: &str, field: &Field, value: &str, is_quoted: bool) -> Option<String> {
    let is_closed_class = matches!(field, Field::Column(Column::Upos | Column::Deprel));
    let is_list = matches!(
        field,
        Field::Column(Column::Feats | Column::Misc | Column::Deps) | Field::Comment
    );
    let has_letters = value.contains(char::is_alphanumeric);
    if matches!(field, Field::Column(Column::Head))
        && value != "_"
        && value.parse::<usize>().is_err()
    {
        return Some("a head is a number; for its word, write head.upos=VERB or the like".into());
    }
    if !has_letters || (is_quoted && !is_closed_class) {
        return None;
    }
    let is_inside = |mark: char| value.trim_matches(mark).contains(mark);
    let is_plain_cell = !is_list && !matches!(field, Field::Column(Column::Xpos));
    if (is_plain_cell && is_inside('|')) || (is_closed_class && is_inside(',')) {
        return Some(format!(
            "for one of several values, write {name}~^({})$",
            value.replace(',', "|")
        ));
    }
    let is_slashed = value.len() > 2 && value.starts_with('/') && value.ends_with('/');
    if value.contains(".*")
        || value.contains(".+")
        || value.starts_with("re\"")
        || is_slashed
        || (is_plain_cell && value.ends_with('*'))
    {
        return Some(format!(
            "for a pattern, write {name}~ and a regular expression; or {QUOTE}"
        ));
    }
    let (owner, _) = value.split_once('.').unwrap_or_default();
    if ["head", "dep", "parent", "gov", "prev", "next"].contains(&owner) && !value.ends_with('.') {
        return Some(format!("a short query can't compare two words; or {QUOTE}"));
    }
    (!is_list && value.contains('='))
        .then(|| format!("put a space between two conditions; or {QUOTE}"))
}
