//! Level 3: the faults that `rules` finds, in words.

use super::report::Report;
use super::rules::{Fault, LabelFacts, Rule, Shape};
use crate::treebank::feats;
use crate::treebank::row::Row;
use crate::treebank::sentence::Sentence;

pub fn check(sentence: &Sentence, report: &mut Report) {
    let shape = Shape::of(sentence, LabelFacts::of);
    for number in shape.words() {
        let faults = shape
            .faults(number)
            .filter_map(|fault| Some((fault.rule, message(sentence, fault)?)));
        let of_stray_part =
            stray_part_fault(sentence, number).map(|message| (Rule::Goeswith, message.into()));
        for (rule, message) in faults.chain(of_stray_part) {
            report.add(Row::Word(number), 3, rule.code(), message);
        }
    }
}

fn message(sentence: &Sentence, fault: Fault) -> Option<String> {
    let word = sentence.word(fault.word);
    let relation = word.relation();
    let head = sentence.head_word(fault.word);
    let other = fault.other.map(|other| sentence.word(other));
    Some(match fault.rule {
        Rule::RootLabel => "root and head 0 must go together".into(),
        Rule::TagLabel => match feats::value(&word.feats, "ExtPos").unwrap_or(&word.upos) {
            "PROPN" if relation == "fixed" || other.is_some() => {
                "a PROPN can't be part of a fixed expression".into()
            }
            tag => format!("a word tagged {tag} can't be {relation}"),
        },
        Rule::Direction => format!("{relation} must come after its head"),
        Rule::TwoSubjects => format!(
            "\"{}\" already has the subject \"{}\"",
            head?.form, other?.form
        ),
        Rule::TwoObjects => format!(
            "\"{}\" already has the object \"{}\"",
            head?.form, other?.form
        ),
        Rule::ObliqueOnNominal => format!(
            "\"{}\" is no predicate, so this is nmod and not obl",
            head?.form
        ),
        Rule::FunctionWordHead => format!(
            "\"{}\" is {}, which takes no {relation}",
            head?.form,
            head?.relation()
        ),
        Rule::PunctuationCrossing => match other {
            Some(crossed) => format!(
                "this mark makes the arc of \"{}\" non-projective",
                crossed.form
            ),
            None => "punctuation must attach projectively".into(),
        },
        // `stray_part_fault` says which column is amiss.
        Rule::Goeswith | Rule::RepeatedLabel => return None,
    })
}

fn stray_part_fault(sentence: &Sentence, number: usize) -> Option<&'static str> {
    let word = sentence.word(number);
    let (head, first) = word
        .head
        .zip(sentence.head_word(number))
        .filter(|_| word.relation() == "goeswith")?;
    let before = sentence.word(Some(number - 1).filter(|&before| before >= head)?);
    if number - 1 != head && !before.same_arc(word) {
        Some("the parts of a split word must be next to each other")
    } else if !before.space_after() {
        Some("the parts of a split word must have a space between them")
    } else if !word.lemma.is_empty() || !word.feats.is_empty() || word.upos != "X" {
        Some("a later part of a split word has the tag X, and no lemma or features")
    } else if !word.deps.is_empty() && word.deps != format!("{head}:{}", word.deprel) {
        Some("a later part of a split word has no other enhanced arcs")
    } else if !feats::has(&first.feats, "Typo=Yes")
        && sentence.words.iter().any(|word| !word.feats.is_empty())
    {
        Some("the first part of a split word needs Typo=Yes")
    } else {
        None
    }
}
