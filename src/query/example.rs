//! The request for a word's construction, as a start to edit.

use crate::treebank::{Sentence, Word};

/// The function words that make a construction what it is.
const MARKERS: [&str; 3] = ["case", "mark", "cop"];

fn value(text: &str) -> String {
    let is_plain = text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || letter == ':');
    if is_plain {
        text.into()
    } else {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    }
}

fn by_tag(word: &Word) -> String {
    if word.upos.is_empty() {
        format!("[form={}]", value(&word.form))
    } else {
        format!("[upos={}]", value(&word.upos))
    }
}

pub fn request_for(sentence: &Sentence, number: usize) -> String {
    let word = sentence.word(number);
    let mut clauses = vec![format!("N {}", by_tag(word))];
    clauses.extend(
        sentence
            .head_word(number)
            .map(|head| format!("H {}", by_tag(head))),
    );
    clauses.extend(
        word.has_arc()
            .then(|| format!("e: H -[{}]-> N", value(&word.deprel))),
    );
    let markers = sentence
        .dependents(number)
        .filter(|(_, dependent)| MARKERS.contains(&dependent.relation()));
    for (index, (_, marker)) in markers.enumerate() {
        let name = if index == 0 {
            "M".into()
        } else {
            format!("M{}", index + 1)
        };
        let (feature, text) = if marker.lemma.is_empty() {
            ("form", &marker.form)
        } else {
            ("lemma", &marker.lemma)
        };
        clauses.push(format!(
            "N -[{}]-> {name}; {name} [{feature}={}]",
            value(&marker.deprel),
            value(text)
        ));
    }
    format!("pattern {{ {} }}", clauses.join("; "))
}
