//! Levels 4 and 5: the lists of the treebank's own language.

use super::report::Report;
use crate::treebank::feats;
use crate::treebank::language::{Language, Languages};
use crate::treebank::row::{NodeId, Row};
use crate::treebank::sentence::Sentence;
use crate::treebank::word::Word;

fn check_features(row: Row, word: &Word, own: &Language, main: &Language, report: &mut Report) {
    for item in feats::items(&word.feats) {
        // That a word is foreign is said in the treebank's language.
        let (name, language) = (
            feats::name(item),
            if feats::name(item) == "Foreign" {
                main
            } else {
                own
            },
        );
        if language.allows_feature(&word.upos, item) {
            continue;
        }
        let values: Vec<&str> = language
            .features_of(&word.upos)
            .filter_map(|item| item.strip_prefix(name)?.strip_prefix('='))
            .collect();
        let (tag, code) = (&word.upos, &language.code);
        let message = match &values[..] {
            _ if !language.knows_feature(name) => format!("{code} has no feature {name}"),
            [] => format!("in {code}, {tag} has no {name}"),
            _ => format!(
                "in {code}, {tag} can't have {item}, only {}",
                values.join(", ")
            ),
        };
        report.add(row, 4, "language-feature", message);
    }
}

fn check_labels(
    sentence: &Sentence,
    id: NodeId,
    word: &Word,
    languages: &Languages,
    report: &mut Report,
) {
    // Between two words of another language, that language's labels are allowed too.
    let shared = |head: Option<&Word>| {
        languages
            .of(word)
            .filter(|_| head.is_some_and(|head| head.attribute("Lang") == word.attribute("Lang")))
    };
    let allows = |head: NodeId, test: &dyn Fn(&Language) -> bool| {
        test(&languages.main) || shared(sentence.row(head.row())).is_some_and(test)
    };
    let code = &languages.main.code;
    if id.empty == 0
        && word.has_arc()
        && !allows(NodeId::word(word.head.unwrap_or(0)), &|language| {
            language.allows_label(&word.deprel)
        })
    {
        report.add(
            id.row(),
            4,
            "language-label",
            format!("{code} has no label {}", word.deprel),
        );
    }
    for edge in word.edges().unwrap_or_default() {
        if !allows(edge.head, &|language| {
            language.allows_enhanced_label(&edge.label)
        }) {
            report.add(
                id.row(),
                4,
                "language-deps",
                format!("{code} has no enhanced label {}", edge.label),
            );
        }
    }
}

pub fn check(sentence: &Sentence, languages: &Languages, report: &mut Report) {
    for (id, word) in sentence.nodes() {
        let (row, own) = (id.row(), languages.of(word));
        for text in [&word.form, &word.lemma]
            .into_iter()
            .filter(|text| text.contains(char::is_whitespace))
        {
            if !own.is_some_and(|language| language.allows_spaces_in(text)) {
                report.add(
                    row,
                    4,
                    "word-with-space",
                    format!("\"{text}\" is not among the words that may hold a space"),
                );
            }
        }
        check_labels(sentence, id, word, languages, report);
        let Some(language) = own else { continue };
        check_features(row, word, language, &languages.main, report);
        let token = sentence.multiword_of(id.word).filter(|_| id.empty == 0);
        if feats::value(&word.feats, "Typo").is_some()
            && token.is_some_and(|token| feats::has(&token.columns.feats, "Typo=Yes"))
        {
            report.add(
                row,
                4,
                "typo-repeated",
                "Typo is on the multiword token already",
            );
        }
        if word.upos == "AUX" && !language.allows_auxiliary(&word.lemma) {
            report.add(
                row,
                5,
                "auxiliary",
                format!("\"{}\" is no auxiliary in {}", word.lemma, language.code),
            );
        }
        if word.relation() == "cop" && !language.allows_copula(&word.lemma) {
            report.add(
                row,
                5,
                "copula",
                format!("\"{}\" is no copula in {}", word.lemma, language.code),
            );
        }
    }
}
