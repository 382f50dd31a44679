//! The comment on a sentence that espalier cut from running text, and that nobody has worked on yet.

use super::sentence::{Comment, Sentence};
use super::word::Word;

const KEY: &str = "provisional";

/// What may be cut again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Provisional {
    /// The sentence was a line of its own.
    Words,
    Sentences,
}

impl Provisional {
    fn name(self) -> &'static str {
        match self {
            Self::Words => "words",
            Self::Sentences => "words and sentences",
        }
    }

    /// A quick test of a sentence's text. If it fails, the sentence is not provisional.
    pub fn may_be_in(block: &str) -> bool {
        block
            .lines()
            .take_while(|line| line.starts_with('#'))
            .any(|line| line.contains(KEY))
    }
}

impl Comment {
    pub fn is_made_by_cutting(&self) -> bool {
        self.pair()
            .is_some_and(|(key, _)| ["sent_id", "text", KEY].contains(&key))
    }
}

impl Sentence {
    fn mark(&self) -> Option<Provisional> {
        let value = self.meta(KEY)?.trim();
        [Provisional::Words, Provisional::Sentences]
            .into_iter()
            .find(|kind| kind.name() == value)
    }

    /// Another program may have annotated it and left the comment, and then the comment no longer counts.
    pub fn provisional(&self) -> Option<Provisional> {
        let is_bare = |word: &Word| {
            let mut bare = Word::new(&word.form);
            bare.set_space_after(word.space_after());
            *word == bare
        };
        self.mark().filter(|_| {
            self.empty_nodes.is_empty() && self.rows().into_iter().all(|(_, word)| is_bare(word))
        })
    }

    /// Those that cutting a text does not make.
    pub fn comments_of_others(&self) -> impl Iterator<Item = &Comment> {
        self.comments
            .iter()
            .filter(|comment| !comment.is_made_by_cutting())
    }

    pub fn set_provisional(&mut self, kind: Option<Provisional>) {
        match kind {
            Some(kind) => self.set_meta(KEY, kind.name()),
            None if self.mark().is_some() => self
                .comments
                .retain(|comment| comment.pair().is_none_or(|(key, _)| key != KEY)),
            None => {}
        }
    }
}
