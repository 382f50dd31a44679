//! How the comments behave when sentences are split or joined.

use super::outcome::Remarks;
use super::sentence::{Comment, Sentence};

#[derive(Clone, Copy, PartialEq)]
enum Behaviour {
    /// Made anew for each sentence.
    Own,
    /// The start of a paragraph or a document.
    Boundary,
    /// It ties the whole sentence to one in another treebank.
    Link,
    /// The sentence in another language or script.
    Rendering,
    /// Where it starts in a recording, and where it ends.
    Start,
    End,
    /// Both, with a comma between.
    Span,
    /// As true of each part of a sentence as of the whole.
    Shared,
    Plain,
}

use Behaviour::*;

const TABLE: [(Behaviour, &[&str]); 8] = [
    (Span, &["sent_timecode"]),
    (Own, &["sent_id", "text", "provisional"]),
    (Boundary, &["newdoc", "newpar"]),
    (Link, &["parallel_id"]),
    (
        Rendering,
        &[
            "translit",
            "translation",
            "gloss",
            "english",
            "phonetic_text",
            "morphemic_text",
        ],
    ),
    (Start, &["time_begin", "start_time", "begin_time"]),
    (End, &["time_end", "end_time"]),
    (
        Shared,
        &[
            "speaker",
            "speaker_id",
            "addressee",
            "sound_url",
            "audio",
            "lang",
            "genre",
            "source",
            "author",
        ],
    ),
];

impl Comment {
    /// The first word, which is the whole key of most comments.
    pub fn kind(&self) -> &str {
        self.line
            .trim_start_matches(['#', ' '])
            .split([' ', '='])
            .next()
            .unwrap_or_default()
    }

    fn behaviour(&self) -> Behaviour {
        let kind = self.kind();
        let is_pair = self.pair().is_some_and(|(key, _)| key == kind);
        match TABLE.iter().find(|(_, kinds)| kinds.contains(&kind)) {
            Some(&(behaviour, _)) if is_pair || behaviour == Boundary => behaviour,
            None if is_pair
                && ["text_", "text[", "translation_"]
                    .iter()
                    .any(|start| kind.starts_with(start)) =>
            {
                Rendering
            }
            _ => Plain,
        }
    }
}

impl Sentence {
    /// Takes over the start of a document or a paragraph from the sentence before it, which is gone. Returns whether
    /// there was any.
    pub fn inherit_boundaries(&mut self, gone: &Self) -> bool {
        let has_own = |kind: &str| self.comments.iter().any(|own| own.kind() == kind);
        let is_inherited = |comment: &Comment| match comment.kind() {
            kind @ ("newdoc" | "newpar") => !has_own(kind) && !has_own("newdoc"),
            kind @ "global.Entity" => !has_own(kind),
            _ => false,
        };
        let mut marks: Vec<Comment> = gone
            .comments
            .iter()
            .map(|comment| Comment::new(&*comment.line))
            .collect();
        if gone
            .tokens()
            .any(|(_, token)| token.attribute("NewPar").is_some())
        {
            marks.retain(|comment| comment.kind() != "newpar");
            marks.push(Comment::new("# newpar"));
        }
        marks.retain(is_inherited);
        let has_any = !marks.is_empty();
        self.comments.splice(..0, marks);
        has_any
    }
    /// Gives the second part of a split sentence its share of the comments, but for its id and text.
    pub(super) fn share_comments(&mut self, second: &mut Self, remarks: &mut Remarks) {
        for comment in &self.comments {
            match comment.behaviour() {
                Shared | End => second.comments.push(Comment::new(&*comment.line)),
                Link | Rendering => remarks.doubt(format!("# {}", comment.kind())),
                Span => {
                    second.comments.push(Comment::new(&*comment.line));
                    remarks.doubt(format!("# {}", comment.kind()));
                }
                _ => {}
            }
        }
        self.comments.retain(|comment| comment.behaviour() != End);
    }

    /// Takes in the comments of a sentence that is appended, but for its id and text.
    pub(super) fn absorb_comments(&mut self, second: &mut Self, remarks: &mut Remarks) {
        let has = |comments: &[Comment], comment: &Comment| {
            comments.iter().any(|other| other.kind() == comment.kind())
        };
        for own in &self.comments {
            if own.behaviour() == Link
                || (matches!(own.behaviour(), Rendering | End) && !has(&second.comments, own))
            {
                remarks.doubt(format!("# {}", own.kind()));
            }
        }
        for comment in std::mem::take(&mut second.comments) {
            let value = comment.pair().map_or("", |(_, value)| value);
            let own = self.meta(comment.kind()).map(String::from);
            match (comment.behaviour(), own) {
                (Own, _) | (Start, Some(_)) => {}
                (Boundary, _) if comment.line.trim_end() == "# newpar" => {
                    let first_token = second.tokens().next().map(|(row, _)| row);
                    if let Some(token) = first_token.and_then(|row| second.row_mut(row)) {
                        token.set_attribute("NewPar", Some("Yes"));
                    }
                }
                (Boundary | Link | Start, _) => remarks.drop(comment.line),
                (Rendering, Some(own)) => {
                    self.set_meta(comment.kind(), &format!("{} {value}", own.trim_end()))
                }
                (End, _) => self.set_meta(comment.kind(), value),
                (Span, Some(own)) => {
                    let (start, end) = (
                        own.split(',').next().unwrap_or(""),
                        value.rsplit(',').next().unwrap_or(""),
                    );
                    self.set_meta(comment.kind(), &format!("{start}, {}", end.trim()));
                }
                _ if self.comments.iter().any(|own| own.line == comment.line) => {}
                (behaviour, own) => {
                    if behaviour == Rendering || (behaviour == Shared && own.is_some()) {
                        remarks.doubt(format!("# {}", comment.kind()));
                    }
                    self.comments.push(comment);
                }
            }
        }
    }
}
