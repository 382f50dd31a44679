use super::*;
use crate::treebank::{Sentence, Token};

/// A bar is a boundary with no space, and `zum=zu+dem` a multiword token.
fn sentence(text: &str) -> Sentence {
    let mut tokens = Vec::new();
    for chunk in text.split(' ') {
        for piece in chunk.split('|') {
            let (form, words) = piece.split_once('=').unwrap_or((piece, ""));
            tokens.push(Token {
                words: words.split_terminator('+').map(Into::into).collect(),
                ..Token::new(form, false)
            });
        }
        tokens.last_mut().unwrap().space_after = true;
    }
    Sentence::of_tokens(&tokens)
}

fn after(accepted: &[&str]) -> Segmenter {
    let mut segmenter = Segmenter::default();
    accepted
        .iter()
        .for_each(|text| segmenter.learn(&[&sentence(text)]));
    segmenter
}

fn cut(segmenter: &Segmenter, text: &str) -> Vec<String> {
    let piece = |token: &Token| {
        let words = if token.words.is_empty() {
            String::new()
        } else {
            format!("={}", token.words.join("+"))
        };
        format!(
            "{}{words}{}",
            token.form,
            if token.space_after { " " } else { "|" }
        )
    };
    let sentences = segmenter.cut(text, false);
    assert_eq!(
        sentences
            .iter()
            .map(|tokens| Token::spell(tokens))
            .collect::<String>(),
        text
    );
    sentences
        .iter()
        .map(|tokens| {
            tokens
                .iter()
                .map(piece)
                .collect::<String>()
                .trim_end_matches([' ', '|'])
                .into()
        })
        .collect()
}

#[test]
fn one_correction_is_enough_and_goes_no_further_than_it_should() {
    let segmenter = after(&["Wir gehen zum=zu+dem Haus von Dr. Kern|."]);
    assert_eq!(
        cut(&segmenter, "Zum Baum kommt Dr. Roth. Er winkt."),
        ["Zum=Zu+dem Baum kommt Dr. Roth|.", "Er winkt|."]
    );
}

#[test]
fn words_without_spaces_are_learned() {
    let segmenter = after(&["我们|喜欢|学校|。", "学生|喜欢|老师|。"]);
    assert_eq!(
        cut(&segmenter, "老师喜欢我们。学生喜欢学校。"),
        ["老师|喜欢|我们|。", "学生|喜欢|学校|。"]
    );
}

#[test]
fn a_clitic_is_split_off_tokens_that_were_never_seen() {
    let hosts = ["arma", "terra", "nox", "pater"];
    let segmenter = after(
        &hosts
            .map(|host| format!("vidit {host}que={host}+que hodie|."))
            .each_ref()
            .map(String::as_str),
    );
    assert_eq!(
        cut(&segmenter, "vidit Romamque hodie."),
        ["vidit Romamque=Romam+que hodie|."]
    );
}

#[test]
fn an_address_is_never_cut_whatever_was_learned() {
    let segmenter = after(&["and|/|or this|.|That|:|so|.", "a|@|b or c|/|d|."]);
    assert_eq!(
        cut(
            &segmenter,
            "See https://a.example/b or jo@mail.example now."
        ),
        ["See https://a.example/b or jo@mail.example now|."]
    );
}

#[test]
fn the_likeliest_other_cut_comes_first() {
    let segmenter = after(&["我们|喜欢|学校|。"]);
    let alternatives = segmenter.alternatives(&sentence("我|们喜欢|。"), None);
    let forms = |word: usize| match &alternatives[word][0].cut {
        Cut::Tokens(recut) => recut
            .tokens
            .iter()
            .map(|token| token.form.to_string())
            .collect(),
        _ => Vec::new(),
    };
    assert_eq!([forms(0), forms(1)], [["我们", "喜欢"], ["们", "喜欢"]]);
}
