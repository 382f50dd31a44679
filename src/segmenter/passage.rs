//! A finished sentence as the segmenter learns from it: in running text, between its neighbours.

use std::ops::Range;

use crate::import::rules::is_unspaced;
use crate::treebank::{Sentence, Token};

/// So many tokens of each neighbour are kept.
const CONTEXT: usize = 2;

pub struct Passage {
    pub tokens: Vec<Token>,
    /// Those of the sentence itself.
    pub own: Range<usize>,
    pub text: String,
    /// Where each token starts in the text.
    pub starts: Vec<usize>,
}

/// Many treebanks don't say where the spaces were. Then `# text` may, and otherwise custom does.
pub fn spaced_tokens(sentence: &Sentence) -> Vec<Token> {
    let mut tokens: Vec<Token> = sentence.cut().into_iter().map(|(_, token)| token).collect();
    for token in tokens
        .iter_mut()
        .filter(|token| token.form.contains(char::is_whitespace))
    {
        token.form = token
            .form
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .into();
    }
    tokens.retain(|token| !token.form.is_empty());
    if tokens.iter().all(|token| token.space_after) {
        let mut rest = sentence.meta("text");
        for index in 0..tokens.len().saturating_sub(1) {
            let [token, next] = [&tokens[index].form, &tokens[index + 1].form];
            rest = rest.and_then(|rest| rest.trim_start().strip_prefix(token.as_str()));
            let is_closed_up = next.starts_with(['.', ',', ';', ':', '!', '?', ')'])
                || token == "("
                || token.ends_with(is_unspaced)
                || next.starts_with(is_unspaced);
            tokens[index].space_after =
                rest.map_or(!is_closed_up, |rest| rest.starts_with(char::is_whitespace));
        }
    }
    // Many files say nothing true of the space after a sentence, so custom decides that too.
    if let Some(last) = tokens.last_mut() {
        last.space_after = !last.form.ends_with(['。', '！', '？', '」', '』']);
    }
    tokens
}

pub fn starts_of(tokens: &[Token]) -> Vec<usize> {
    let mut next = 0;
    let start = |token: &Token| {
        let start = next;
        next += token.form.len() + usize::from(token.space_after);
        start
    };
    tokens.iter().map(start).collect()
}

impl Passage {
    /// The last sentence is followed by the first, so that even a single one shows how sentences end.
    pub fn all(sentences: &[&Sentence]) -> Vec<Self> {
        let mut cuts: Vec<Vec<Token>> = sentences
            .iter()
            .map(|sentence| spaced_tokens(sentence))
            .collect();
        cuts.retain(|tokens| !tokens.is_empty());
        let passage = |index: usize| {
            let before = &cuts[(index + cuts.len() - 1) % cuts.len()];
            let before = &before[before.len().saturating_sub(CONTEXT)..];
            let after = &cuts[(index + 1) % cuts.len()];
            let tokens = [before, &cuts[index], &after[..after.len().min(CONTEXT)]].concat();
            Self {
                own: before.len()..before.len() + cuts[index].len(),
                text: Token::spell(&tokens),
                starts: starts_of(&tokens),
                tokens,
            }
        };
        (0..cuts.len()).map(passage).collect()
    }

    pub fn own_tokens(&self) -> &[Token] {
        &self.tokens[self.own.clone()]
    }
}
