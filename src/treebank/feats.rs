//! The `Name=Value|Name=Value` lists of FEATS and MISC.

use super::word::Text;

pub fn items(list: &str) -> impl Iterator<Item = &str> + Clone {
    list.split('|').filter(|item| !item.is_empty())
}

pub fn name(item: &str) -> &str {
    item.split_once('=').map_or(item, |pair| pair.0)
}

/// Whether a name has a capital and then a small letter, as UD's features do.
pub fn is_named_like_one(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

pub fn value<'a>(list: &'a str, name: &str) -> Option<&'a str> {
    items(list).find_map(|item| item.strip_prefix(name)?.strip_prefix('='))
}

pub fn has(list: &str, item: &str) -> bool {
    items(list).any(|other| other == item)
}

pub fn join<'a>(items: impl IntoIterator<Item = &'a str>) -> Text {
    items.into_iter().collect::<Vec<_>>().join("|").into()
}

pub fn without(list: &str, unwanted: &str) -> Text {
    join(items(list).filter(|item| name(item) != unwanted))
}

/// Sets one item. It takes the place of an item of the same name, or else goes last.
pub fn with(list: &str, item: &str) -> Text {
    if items(list).any(|other| name(other) == name(item)) {
        join(items(list).map(|other| {
            if name(other) == name(item) {
                item
            } else {
                other
            }
        }))
    } else {
        join(items(list).chain([item]))
    }
}

/// Like `with`, but a new item takes its place in the alphabet.
pub fn with_in_order(list: &str, item: &str) -> Text {
    if items(list).any(|other| name(other) == name(item)) {
        return with(list, item);
    }
    let is_before = |other: &&str| other.to_lowercase() < item.to_lowercase();
    join(
        items(list)
            .take_while(is_before)
            .chain([item])
            .chain(items(list).skip_while(is_before)),
    )
}

/// UD's order: alphabetical, ignoring case, for features and for the values of each.
pub fn sorted(list: &str) -> Text {
    let sort_values = |item: &str| match item.split_once('=') {
        Some((name, values)) => {
            let mut values: Vec<_> = values.split(',').collect();
            values.sort_by_key(|value| value.to_lowercase());
            format!("{name}={}", values.join(","))
        }
        None => item.to_owned(),
    };
    let mut items: Vec<_> = items(list).map(sort_values).collect();
    items.sort_by_key(|item| item.to_lowercase());
    items.dedup();
    items.join("|").into()
}

/// The items that describe the word. Some treebanks also number their words here, which says nothing about them.
pub fn descriptive(list: &str) -> impl Iterator<Item = &str> + Clone {
    items(list).filter(|item| match item.split_once('=') {
        Some((name, value)) => {
            !name.eq_ignore_ascii_case("id") && (value.len() < 3 || value.parse::<u64>().is_err())
        }
        None => true,
    })
}
