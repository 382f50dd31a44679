//! The text at the start, and what a script does to a file behind the editor's back.

use std::path::Path;

use super::truth::{Truth, contents};
use crate::conll::{Dialect, Format};
use crate::treebank::{Sentence, Word};

/// Every word is a root, so that any split or join leaves a tree that can be accepted.
pub fn word(form: &str, truth: &mut Truth) -> Word {
    Word {
        head: Some(0),
        deprel: "root".into(),
        upos: "X".into(),
        misc: truth.make("w", "").into(),
        ..Word::new(form)
    }
}

fn sentence(forms: &[String], truth: &mut Truth) -> Sentence {
    let sentence = Sentence {
        words: forms.iter().map(|form| word(form, truth)).collect(),
        ..Sentence::default()
    };
    truth.relate(&sentence);
    sentence
}

fn unique_sentence(truth: &mut Truth) -> Sentence {
    let forms: Vec<String> = (0..truth.random.usize(3..7))
        .map(|_| format!("f{}x", truth.number()))
        .collect();
    sentence(&forms, truth)
}

fn text(sentences: &[Sentence]) -> String {
    sentences
        .iter()
        .map(|sentence| Dialect::standard(Format::Conllu).write(sentence))
        .collect()
}

pub fn first_text(truth: &mut Truth) -> String {
    let ids = truth.random.usize(..4);
    let mut sentences = Vec::new();
    for number in 0..truth.random.usize(4..10) {
        let mut sentence = match truth
            .random
            .choice(["Yes", "Yes", "No", "", "", ""])
            .unwrap()
        {
            "" => unique_sentence(truth),
            reply => sentence(&[reply.into(), ".".into()], truth),
        };
        match ids {
            0 => {}
            1 => sentence.set_meta("sent_id", &format!("s{number}")),
            2 => sentence.set_meta("sent_id", &format!("s{}", number % 3)),
            _ if truth.random.bool() => sentence.set_meta("sent_id", &format!("s{number}")),
            _ => {}
        }
        sentences.push(sentence);
    }
    text(&sentences)
}

/// Gives `None` if the file has git's markers in it.
pub fn change(old: &str, truth: &mut Truth) -> Option<String> {
    let document =
        crate::import::read(old.as_bytes(), Path::new("a.conllu"), &Default::default()).unwrap();
    let sentences = document
        .blocks
        .iter()
        .map(|block| document.dialect().read(block).ok());
    let mut sentences: Vec<Sentence> = sentences
        .collect::<Option<_>>()
        .filter(|all: &Vec<_>| !all.is_empty())?;
    let mut has_crlf = old.contains('\r');
    let at = truth.random.usize(..sentences.len());
    let number = truth.random.usize(1..=sentences[at].len());
    let step = truth.random.choice([
        "edit",
        "edit",
        "add",
        "delete",
        "split",
        "join",
        "line ends",
    ])?;
    truth
        .log
        .push(format!("  the script: {step} at {at} {number}"));
    match step {
        "edit" if sentences[at].word(number).lemma.is_empty() => {
            let word = sentences[at].word_mut(number);
            word.lemma = truth.make("m", &word.misc).into();
        }
        "add" => sentences.insert(at, unique_sentence(truth)),
        "delete" if sentences.len() > 2 && truth.may_delete(&sentences[at]) => {
            truth
                .given_up
                .extend(contents(&text(&[sentences.remove(at)])));
        }
        "split" => {
            let (second, _) = sentences[at]
                .split_off(number, &format!("p{}", truth.number()))
                .ok()?;
            sentences.insert(at + 1, second);
        }
        "join" if at > 0 => {
            let second = sentences.remove(at);
            sentences[at - 1].append(second, true);
            truth.relate(&sentences[at - 1]);
        }
        "line ends" => has_crlf = !has_crlf,
        _ => {}
    }
    Some(text(&sentences).replace('\n', if has_crlf { "\r\n" } else { "\n" }))
}
