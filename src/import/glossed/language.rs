//! The key of the comment that holds a translation.

/// Short and frequent words of the languages that field linguists translate into.
const COMMON_WORDS: [(&str, &str); 8] = [
    (
        "en",
        "the and of is are was were will not you he she they it i my with that this to did",
    ),
    (
        "es",
        "el los las y del una está fue pero por con su lo yo muy ella",
    ),
    (
        "fr",
        "le les et des une est il elle dans pas je nous avec qui sur au",
    ),
    (
        "pt",
        "os uma não ele ela com foi está eu muito do da em você",
    ),
    (
        "de",
        "der die das und ist nicht ich ein eine mit sie er zu auf",
    ),
    ("ru", "и в не он она что на я с был это как они"),
    (
        "id",
        "yang dan di itu ini dia saya tidak dengan ke ada mereka",
    ),
    ("it", "il gli che è non sono della di per lui lei"),
];

/// `und` is ISO 639's code for a language that is not known.
pub fn guess<'a>(translations: impl IntoIterator<Item = &'a str>) -> &'static str {
    let text = translations
        .into_iter()
        .take(200)
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase();
    let words: Vec<&str> = text
        .split(|letter: char| !letter.is_alphabetic())
        .filter(|word| !word.is_empty())
        .collect();
    let hits = |common: &str| {
        words
            .iter()
            .filter(|word| common.split(' ').any(|own| own == **word))
            .count()
    };
    let best = COMMON_WORDS
        .iter()
        .rev()
        .map(|&(code, common)| (code, hits(common)))
        .max_by_key(|&(_, hits)| hits);
    best.filter(|&(_, hits)| hits > 0 && 12 * hits >= words.len())
        .map_or("und", |(code, _)| code)
}

/// A name of the source's as the key of a comment.
pub fn key(name: &str) -> String {
    name.replace(
        |letter: char| !letter.is_alphanumeric() && letter != '-',
        "_",
    )
}

pub fn translation_key(code: &str) -> String {
    format!("text_{}", key(if code.is_empty() { "und" } else { code }))
}
